"""The model run alongside a record: tanks and pumps as they were, demand as metered, and the leaks known so far."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...feedback import Feedback
from ...hydraulics import toolkit as en
from ...hydraulics.period import PeriodEngine
from ...hydraulics.resume import coarsened
from ...hydraulics.sensitivity import Jacobian
from ...io.readings.screening import as_heads, check_unit
from ...network.model import Network
from ...numeric import TINY, column_means
from ...observed.districts import District, districts, smoothed
from ...observed.metered import drive, oriented, without_metered_controls
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..options import BurstOptions
from ..single.simulator import ACCURACY
from .hourly import Record

# Tuned on BattLeDIM's L-TOWN. Sensitivities are taken at these usable hours of a day, and a day needs so many hours.
_LINEARISED_HOURS, _FEWEST_HOURS = (2, 10, 18), 6
# Units and the meters' directions are checked on so many hours.
_CHECKED_HOURS = 48
# Demand is scaled to the meters within these multiples of the model's.
_SCALES = (0.05, 5)
# A change of all demand is told from a leak only from so many hours, over which demand varies by this share.
_HOURS_FOR_TREND, _LEAST_VARIATION = 12, 0.15
# Hourly residuals are winsorised at this many median absolute deviations.
_SPIKE = 3.0
# A logger that never moves in a day is stuck if its residual then varies by this much, in m.
_STUCK_M = 0.02


@dataclass(frozen=True)
class ReplayedHour:
    """Observations are the sensors' heads, the flows of meters not on pumps, what each lesser district draws, and last
    the main district's surplus."""

    row: int
    residual: Floats
    """Measured less modelled."""
    asked_lps: float
    """The district's usual demand."""
    supplied: Bools


@dataclass(frozen=True)
class ReplayedDay:
    number: int
    rows: Ints
    hourly: Floats
    raw: Floats
    """As ``hourly``, before spikes and a change of all demand were taken out."""
    residual: Floats
    response: Floats
    """By observation and junction, for a leak of 1 L/s."""
    demand_lps: Floats


class Replay(PeriodEngine):
    """``leaks`` gives L/s by junction, and may be changed between steps."""

    def __init__(self, network: Network, record: Record, options: BurstOptions, feedback: Feedback) -> None:
        model = coarsened(without_metered_controls(network, record.metered), HOUR).with_options(demand_model="DDA")
        super().__init__(model, record.period.times[-1], ACCURACY, feedback)
        self.record, self._feedback, self._options = record, feedback.part(0, 0), options
        self.leaks: dict[int, float] = {}
        self._ever_leaked: set[int] = set()
        self.jacobian = Jacobian(self)
        self._heads = self.node_reader(en.HEAD, record.nodes, self.units.length)
        self._measured = as_heads(network, record.places, record.period.values, options.unit)
        self._measured[record.metered.is_switching(network)] = np.nan
        self._columns = np.setdiff1d(np.arange(len(record.metered.links)), record.metered.pumps(network))
        self.meter_links = record.metered.links[self._columns]
        self._flows = self.flow_reader(self.meter_links)
        self.district = np.zeros(self.graph.junction_count, dtype=bool)
        self._drawn = np.full(len(self._measured), np.nan)
        self._scaled_to, self._peaking = self._drawn, np.ones(len(self._drawn))
        self._lesser: list[District] = []
        self.demand_lps, self._asked = np.zeros(self.graph.junction_count), 0.0

    def check(self, feedback: Feedback) -> None:
        """Refuses readings in another unit, turns meters the right way, and finds the largest metered district."""
        record, times = self.record, self.record.period.times[:_CHECKED_HOURS]
        every_flow = self.flow_reader(record.metered.links)
        steps = self.steps_at(times, self._feedback, partial(drive, self, record.metered))
        rows = [np.append(self._heads(), every_flow()) for step in steps if step.time in times]
        heads, flows = np.hsplit(np.array(rows)[: len(times)], [len(record.nodes)])
        check_unit(
            self.network, record.places, record.period.values[: len(heads)], self._options.unit, heads, record.name
        )
        self.record = replace(record, metered=oriented(self.network, record.metered, flows.mean(axis=0), feedback))
        demand = self.demands.of_junctions(times).mean(axis=0)
        found = districts(self.network, self.record.metered)
        self._lesser = sorted(found, key=lambda one: demand[one.junctions].sum())
        if found and demand[self._lesser[-1].junctions].sum() > demand.sum() / 2:
            main = self._lesser.pop()
            self.district, self._drawn = main.junctions, main.drawn_lps
            self._scaled_to = main.drawn_lps
            if main.stores:
                self._scale_by_day(main)

    def _scale_by_day(self, district: District) -> None:
        """Levels tell a tank's flow too roughly for an hour, but well for a day."""
        times, count = self.record.period.times, len(district.junctions)
        usual = np.array([self.demands.at(time)[:count] @ district.junctions for time in times])
        self._drawn = district.drawn_lps + usual - smoothed(usual)
        known, day = ~np.isnan(self._drawn), times // DAY - times[0] // DAY
        hours, drawn, asked = (np.bincount(day, np.where(known, values, 0))[day] for values in (1, self._drawn, usual))
        self._scaled_to = np.where(known, drawn / np.maximum(hours, 1), np.nan)
        self._peaking = usual * hours / np.maximum(asked, TINY)

    def _set(self, time_s: int) -> None:
        row, count = (time_s - self.record.period.times[0]) // HOUR, len(self.district)
        drive(self, self.record.metered, time_s)
        usual = self.demands.at(time_s)[:count] * self.shares[:count]
        self._asked, scale = float(usual[self.district].sum()), 1.0
        if 0 <= row < len(self._drawn) and not np.isnan(self._drawn[row]) and self._asked > 0:
            used = (self._scaled_to[row] - self._leaking(self.district)) * self._peaking[row]
            scale = float(np.clip(used / self._asked, *_SCALES))
        self.demand_lps, multiplier = scale * usual, scale * self.network.options.demand_multiplier
        self.project.set_option(en.DEMAND_MULTIPLIER, multiplier)
        self._ever_leaked.update(self.leaks)
        for junction in self._ever_leaked:
            self.set_extra_demand(junction, self.leaks.get(junction, 0.0), multiplier)

    def _leaking(self, junctions: Bools) -> float:
        return sum(flow for junction, flow in self.leaks.items() if junctions[junction])

    def hours(self, count: int | None = None) -> Iterator[ReplayedHour]:
        """Those that balance and have readings. While one is current, the engine holds its solution."""
        times = self.record.period.times[:count]
        for step in self.steps_at(times, self._feedback, self._set):
            row = step.rows.start
            if step.time == times[row] and step.balanced and not np.isnan(self._measured[row]).all():
                heads = np.where(step.supplied[self.record.nodes], self._measured[row] - self._heads(), np.nan)
                flows = self.record.metered.flows[row, self._columns] - self._flows()
                drawn = [
                    one.drawn_lps[row] - self.demand_lps[one.junctions].sum() - self._leaking(one.junctions)
                    for one in self._lesser
                ]
                surplus = self._drawn[row] - self._leaking(self.district) - self._asked
                yield ReplayedHour(row, np.concatenate([heads, flows, drawn, [surplus]]), self._asked, step.supplied)

    def responses(self, hour: ReplayedHour) -> tuple[Floats, Floats]:
        """Of the observations but the last, to a leak at each junction and to a metre less loss in each link.

        The metered district draws what it does, so whatever leaks there, its customers are taken to draw less.
        """
        by_demand, by_lift, *_ = self.jacobian.factorised(hour.supplied).responses(self.record.nodes, self.meter_links)
        by_demand = np.vstack([by_demand, *(one.junctions for one in self._lesser)])
        by_lift = np.pad(by_lift, ((0, len(self._lesser)), (0, 0)))
        if hour.asked_lps > 0 and not np.isnan(self._drawn[hour.row]):
            by_demand -= np.outer(by_demand @ self.demand_lps / self.demand_lps[self.district].sum(), self.district)
        return by_demand, by_lift

    def days(self) -> Iterator[ReplayedDay]:
        """Each is complete before the next is solved, so a change to ``leaks`` holds from the day after."""
        first, hours = self.record.period.times[0] // HOUR, list[ReplayedHour]()
        responses, demands = list[Floats](), list[Floats]()
        for hour in self.hours():
            if hours and (first + hour.row) * HOUR // DAY != (first + hours[0].row) * HOUR // DAY:
                yield from self._day(hours, responses, demands)
                hours, responses, demands = [], [], []
            if len(hours) in _LINEARISED_HOURS:
                responses.append(self.responses(hour)[0])
                demands.append(self.demand_lps)
            hours.append(hour)
            if (first + hour.row + 1) * HOUR % DAY == 0:
                yield from self._day(hours, responses, demands)
                hours, responses, demands = [], [], []
        yield from self._day(hours, responses, demands)

    def _day(self, hours: list[ReplayedHour], responses: list[Floats], demands: list[Floats]) -> Iterator[ReplayedDay]:
        if len(hours) < _FEWEST_HOURS:
            return
        hourly, asked = np.array([hour.residual for hour in hours]), np.array([hour.asked_lps for hour in hours])
        raw, known = hourly.copy(), ~np.isnan(hourly[:, -1])
        if known.sum() >= _HOURS_FOR_TREND and asked[known].std() > _LEAST_VARIATION * asked[known].mean():
            # Demand that rises as a whole follows its pattern. A leak does not.
            hourly[:, -1] -= np.polyfit(asked[known], hourly[known, -1], 1)[0] * asked
        hourly = _without_spikes(hourly)
        residual = np.where((~np.isnan(hourly)).sum(axis=0) >= len(hours) / 2, column_means(hourly), np.nan)
        rows = np.array([hour.row for hour in hours])
        is_flat = np.fmax.reduce(self._measured[rows]) == np.fmin.reduce(self._measured[rows])
        should_move = np.nan_to_num(hourly[:, : len(is_flat)]).std(axis=0) > _STUCK_M
        residual[np.flatnonzero(is_flat & should_move)] = np.nan
        number = int(self.record.period.times[rows[0]] // DAY)
        response = np.vstack([np.mean(responses, axis=0), self.district])
        yield ReplayedDay(number, rows, hourly, raw, residual, response, np.mean(demands, axis=0))


def _without_spikes(hourly: Floats) -> Floats:
    """A large customer's draw of a few hours is no leak."""
    known = np.where(np.isnan(hourly).all(axis=0), 0, hourly)
    middle = np.nanmedian(known, axis=0)
    reach = _SPIKE * np.nanmedian(np.abs(known - middle), axis=0)
    return np.clip(hourly, middle - reach, middle + reach)
