"""Loggers, meters and hydrant tests as occasions: those to fit, and those to hold out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from datetime import time as time_of_day
from typing import NamedTuple

import numpy as np

from ..feedback import Feedback
from ..hydraulics.demands import Demands, check_hour, pattern_cycle_s, whole_days_cycle_s
from ..hydraulics.sensitivity import tank_area_m2
from ..io.readings.hydrants import HydrantTest
from ..io.readings.options import ReadingOptions, Sensor
from ..io.readings.screening import as_heads, screened
from ..io.readings.sensors import match_sensors
from ..io.readings.table import Readings
from ..io.readings.times import Clock
from ..io.tables.timestamps import EPOCH
from ..messages import listed, require, tr
from ..network import tokens as tk
from ..network.controls import controlled_links
from ..network.model import Network
from ..observed.clock import Period, binned, model_times, step_starts
from ..observed.districts import tank_volumes_m3
from ..observed.metered import Metered, Meters
from ..observed.thresholds import FULL_WITHIN_M
from ..types import Floats, Ints
from ..uncertainty.states import states_at
from ..uncertainty.survey import GAUGE, LOGGER, METER, TANK_FLOW, Instrument, Occasion
from ..units import DAY, HOUR

MOST_DAYS = 14
"""Of a longer record, the first so many are used, since a network changes."""
# Readings are averaged by the hour, or by the quarter if they come more often.
_QUARTER = HOUR // 4
# Noise, our choices: of a logger's mean and of a gauge, in m; of a meter, in L/s and as a share; of a level, in m.
_LOGGER_SD_M, _GAUGE_SD_M, _METER_SD_LPS, _METER_SD, _LEVEL_SD_M = 0.05, 0.15, 0.1, 0.015, 0.02
# A tank's flow from its levels is also off by this share.
_TANK_FLOW_SD = 0.05
# The share by which all demand differs from the model's: in an hour; and where the hour or the pattern is unknown.
HOURLY_DEMAND_SD, _UNKNOWN_DEMAND_SD = 0.06, 0.35
# Of more than two days the last quarter is held out. Of less, every third reading is. At most so many are compared.
_HELD_SHARE, _HELD_EVERY, _MOST_HELD = 0.25, 3, 32

# Doubtful times are left out only while so many remain.
_FEWEST_ROWS = 4


class Measurements(NamedTuple):
    instruments: list[Instrument]
    fitted: list[Occasion]
    """Readings, and then the hydrant tests in their own order."""
    held_out: list[Occasion]
    unmetered_switches: list[int]
    """The pumps and valves that levels or pressures switch, which the model may have on at the wrong times."""


def gather(
    network: Network,
    readings: Readings | None,
    flows: Readings | None,
    tests: Sequence[HydrantTest],
    options: ReadingOptions,
    most_rows: int,
    feedback: Feedback,
) -> Measurements:
    """At most ``most_rows`` times of the readings are fitted."""
    sensors, period, step, sampled = _period(network, readings, flows, options, feedback)
    is_dated = any(table and table.clock == Clock.EPOCH for table in (readings, flows))
    timed = [_test_time(network, test, period if is_dated else None, options) for test in tests]
    if untimed := [test.node for test, time in zip(tests, timed) if time is None]:
        feedback.warn(
            tr("The tests at {names} have no time, and are taken to be at average demand.", names=listed(untimed))
        )
    test_times = np.array([_average_time(network) if time is None else time for time in timed], dtype=int)
    metered = Meters(network, flows, options, feedback).up_to(period, step) if flows else None
    if flows and metered:
        require(
            not metered.is_empty,
            tr("{file} has no values at the times of the readings. Check its time column.", file=flows.name),
        )

    # An open hydrant disturbs the loggers. A pump that starts within a step, or a tank at a limit, leaves no one state.
    usable = ~np.isnan(period.values).all(axis=1) | (not sensors)
    chosen = usable & ~np.isin(period.times, test_times // step * step if is_dated else [])
    chosen = chosen if chosen.any() else usable
    if metered:
        doubts = metered.is_at_a_limit(network), metered.is_pump_unsure(network), metered.is_switching(network)
        for is_doubtful, least in zip(doubts, (_FEWEST_ROWS, _FEWEST_ROWS, 1.5 * most_rows)):
            steady = chosen & ~np.isin(period.times, metered.times[is_doubtful])
            chosen = steady if steady.sum() >= least else chosen
    rows, held = _chosen_rows(network, period.times, np.flatnonzero(chosen), most_rows)
    times = np.union1d(period.times[np.append(rows, held)], test_times // step * step).astype(int)
    states = dict(zip(times.tolist(), states_at(network, times, step, metered, feedback)))

    instruments = [Instrument(LOGGER, name, network.node_index[sensor.junction]) for name, sensor in sensors.items()]
    values = as_heads(network, list(sensors.values()), period.values, options.unit) if sensors else period.values
    noise = np.full(values.shape, _LOGGER_SD_M)
    for instrument, series, series_sd in _flow_series(network, metered) if metered else ():
        instruments.append(instrument)
        values = np.column_stack([values, series[-len(values) :]])
        noise = np.column_stack([noise, series_sd[-len(noise) :]])
    demands = Demands(network)
    demand_sd = HOURLY_DEMAND_SD if pattern_cycle_s(network) else _UNKNOWN_DEMAND_SD

    def reading(row: int) -> Occasion:
        state = states[period.times[row]]._replace(demand_lps=demands.of_junctions(sampled(row)).mean(axis=0))
        whole = Occasion(
            state._replace(time_s=int(sampled(row)[0])), np.arange(values.shape[1]), values[row], noise[row], demand_sd
        )
        return whole.only(~np.isnan(values[row] + noise[row]))

    fitted, held_out = ([one for one in map(reading, some) if len(one.measured)] for some in (rows, held))
    for test, time, stated in zip(tests, test_times.tolist(), timed):
        gauge, state = network.node_index[test.gauge or test.node], states[time // step * step]
        fitted.append(
            Occasion(
                state=state._replace(time_s=time, demand_lps=demands.of_junctions([time])[0]),
                instruments=np.full(2, len(instruments)),
                measured=network.heads(np.array([test.static_m, test.residual_m]), gauge),
                noise_sd=np.full(2, _GAUGE_SD_M),
                demand_sd=_UNKNOWN_DEMAND_SD if stated is None else demand_sd,
                hydrant=network.node_index[test.node],
                flow_lps=test.flow_lps,
            )
        )
        instruments.append(Instrument(GAUGE, test.node, gauge))
    return Measurements(instruments, fitted, held_out, _unmetered_switches(network, metered))


def _period(
    network: Network, readings: Readings | None, flows: Readings | None, options: ReadingOptions, feedback: Feedback
) -> tuple[dict[str, Sensor], Period, int, Callable[[int], Floats]]:
    """The loggers, their readings by step, that step, and a function from a row to a few of its readings' times."""
    sensors: dict[str, Sensor] = {}
    times, shift, values = np.zeros(0), 0.0, np.zeros((0, 0))
    if table := (readings and screened(readings, options, feedback)) or flows:
        sensors = match_sensors(network, table, options, feedback) if readings else {}
        times, shift = model_times(network, table, options, feedback)
        check_hour(times[0] / HOUR)
        values = table.values[:, [table.sensors.index(name) for name in sensors]]
        if times[-1] - times[0] > MOST_DAYS * DAY:
            feedback.warn(tr("Only the first {days} days of {file} were used.", days=MOST_DAYS, file=table.name))
            times, values = (some[times - times[0] <= MOST_DAYS * DAY] for some in (times, values))
    step = _QUARTER if len(times) > 1 and np.median(np.diff(times)) < HOUR else HOUR
    period = binned(times, np.where(values == 0, np.nan, values), step, shift)

    def sampled(row: int) -> Floats:
        own = times[step_starts(times, step) == period.times[row]]
        return np.maximum(own[:: len(own) // 4 + 1], period.times[row])

    return sensors, period, step, sampled


def _test_time(network: Network, test: HydrantTest, dated: Period | None, options: ReadingOptions) -> int | None:
    """Seconds from the model's start. A test on a day without readings is put at its time of day, or of the week."""
    if not isinstance(test.time, (datetime, time_of_day)):
        return None if test.time is None else round(test.time * HOUR)
    if isinstance(test.time, datetime):
        moment = test.time.replace(tzinfo=None)
        seconds = (moment - EPOCH).total_seconds()
        if dated and dated.times[0] <= seconds - dated.shift < dated.times[-1] + HOUR:
            return int(seconds - dated.shift)
        if options.model_start:
            return int((moment - options.model_start).total_seconds() % whole_days_cycle_s(network))
    return (test.time.hour * HOUR + test.time.minute * 60 - network.options.start_clocktime) % DAY


def _average_time(network: Network) -> int:
    hours = np.arange(0, DAY, HOUR)
    totals = Demands(network).of_junctions(hours).sum(axis=1)
    return int(hours[np.abs(totals - totals.mean()).argmin()])


def _chosen_rows(network: Network, times: Ints, rows: Ints, most: int) -> tuple[Ints, Ints]:
    """Those to fit, spread from the least demand to the greatest; and those to hold out."""
    if not len(rows):
        return rows, rows
    first, span = times[rows[0]], np.ptp(times[rows])
    totals = Demands(network).totals(times[rows])
    is_held = np.arange(len(rows)) % _HELD_EVERY == _HELD_EVERY - 1
    if span > 2 * DAY:
        is_held = times[rows] > first + (1 - _HELD_SHARE) * span
    else:
        # The peak teaches most.
        is_held[totals.argmax()] = False
    by_demand = rows[~is_held][np.argsort(totals[~is_held], kind="stable")]
    # Head loss goes with the square of demand, so busy hours are sampled more closely.
    places = np.sqrt(np.linspace(0, 1, most)) * (len(by_demand) - 1)
    fitted = np.sort(by_demand if len(by_demand) <= most else by_demand[np.unique(places.round().astype(int))])
    held = rows[is_held] if span > 2 * DAY else np.setdiff1d(rows, fitted)
    return fitted, held[:: len(held) // (_MOST_HELD + 1) + 1]


def _flow_series(network: Network, metered: Metered) -> Iterator[tuple[Instrument, Floats, Floats]]:
    """Each meter, and the one pipe of each tank with a level, with its flows and their standard deviations."""
    graph = network.graph
    for link, flows in zip(metered.links.tolist(), metered.flows.T):
        yield Instrument(METER, network.links[link].id, link), flows, _METER_SD_LPS + _METER_SD * np.abs(flows)
    for node, levels in zip(metered.tanks.tolist(), metered.levels.T):
        links, tank = np.flatnonzero((graph.start == node) | (graph.end == node)), network.tank_at(node)
        if len(links) == 1 and links[0] not in metered.links and not tank.is_fixed and len(levels) > 2:
            seconds = np.diff(metered.times)
            rates = 1000 * np.diff(tank_volumes_m3(network, tank, levels)) / seconds
            rates[np.maximum(levels[1:], levels[:-1]) > tank.max_m - FULL_WITHIN_M] = np.nan
            rates[np.minimum(levels[1:], levels[:-1]) < tank.min_m + FULL_WITHIN_M] = np.nan
            after, before = np.append(rates, np.nan), np.append(np.nan, rates)
            blur = 1000 * tank_area_m2(network, tank, tank.elev_m + tank.init_m) * _LEVEL_SD_M / np.median(seconds)
            # Where the rate changes from one step to the next, the flow at the moment is less sure.
            noise = np.sqrt(2 * blur**2 + (_TANK_FLOW_SD * after) ** 2 + (after - before) ** 2 / 4)
            yield (
                Instrument(TANK_FLOW, tank.id, int(links[0])),
                np.where(graph.end[links[0]] == node, after, -after),
                noise,
            )


def _unmetered_switches(network: Network, metered: Metered | None) -> list[int]:
    by_state = replace(network, controls=tuple(line for line in network.controls if tk.split(line)[3] == "IF"))
    switched = controlled_links(by_state) - {pump.id for pump in network.pumps if pump.pattern}
    links = sorted(network.link_index[name] for name in switched)
    return [link for link in links if not metered or link not in metered.links]
