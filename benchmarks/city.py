"""Short bursts in a city's real record, with 14 loggers at one minute."""

from __future__ import annotations

import gzip
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mainstay.core import (
    BurstOptions,
    Network,
    Readings,
    ReadingUnit,
    find_leaks,
    locate_burst,
    parse_readings,
    read_inp,
    read_table,
)
from mainstay.core.burst.sudden.alarm import Alarm, scores_near
from mainstay.core.burst.sudden.locate import FALSE_ALARM_SHARE
from mainstay.core.burst.sudden.placing import MODEL_ERROR_SHARE, moments
from mainstay.core.burst.sudden.series import advanced, clock_lags, series_of
from mainstay.core.burst.sudden.window import Window, at_that_time_of_day
from mainstay.core.checks.structure import prepare
from mainstay.core.io.readings.screening import screened
from mainstay.core.io.tables.timestamps import EPOCH
from mainstay.core.network.graph import distances_m
from mainstay.core.numeric import column_means

from .common import QUIET, peak_memory_mb, table, timed

OPTIONS = BurstOptions(unit=ReadingUnit.MPA, skip_islands=True)
# Noise is learnt up to the first date, and bursts are added from then until the second.
LEARNT_UNTIL, TRIED_UNTIL = datetime(2015, 3, 30), datetime(2015, 4, 3)


def _city(data: Path) -> tuple[Network, Readings, Any]:
    folder = data / "bursts" / "city"
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "pressures.csv")).write_bytes(
            gzip.decompress((folder / "pressures_mpa.csv.gz").read_bytes())
        )
        readings = parse_readings(read_table(path, QUIET), feedback=QUIET)
    events = pd.read_csv(folder / "events.csv", dtype={"junction": str}, parse_dates=["start", "end"])
    return (
        prepare(read_inp(folder / "SXDMA.inp", QUIET), QUIET, skip_islands=True),
        readings,
        events.query("phase == 'high'"),
    )


def _seconds(when: Any) -> float:
    return (when - EPOCH).total_seconds()


def discharges(data: Path) -> None:
    network, readings, events = _city(data)

    def row(event: Any) -> tuple[Any, ...]:
        kept = readings.times <= _seconds(event.end)
        so_far = replace(readings, times=readings.times[kept], values=readings.values[kept])
        options = replace(OPTIONS, burst_time=event.start.to_pydatetime())
        result, seconds = timed(lambda: locate_burst(network, so_far, options=options, feedback=QUIET))
        truth = network.node_index[event.junction]
        away = distances_m(network.graph, np.array([truth]))[0]
        fallen = result.sensor_nodes[np.nanargmax(column_means(result.evidence.expected - result.evidence.measured))]
        share = 100 * result.plausible_length_m / network.graph.length.sum()
        found = result.evident, int(result.rank[truth]), bool(result.plausible[truth]), share
        return event.event, *found, away[result.best], away[fallen], result.flow_lps[result.best], seconds

    header = (
        "Event",
        "Evident",
        "Rank",
        "Plausible",
        "Of the length (%)",
        "Miss (m)",
        "Logger's miss",
        "L/s",
        "Seconds",
    )
    table("Five hydrant discharges", header, map(row, events.itertuples()))


def made_bursts(data: Path) -> None:
    for is_whole in (True, False):
        _made_bursts(data, is_whole)


def _made_bursts(data: Path, is_whole: bool, count: int = 300, seed: int = 9200) -> None:
    """The steps of ``locate_burst``, with the noise learnt once. The truth has other roughness and demands."""
    network, readings, _ = _city(data)
    rng, graph = np.random.default_rng(seed), network.graph
    series = series_of(screened(readings, OPTIONS, QUIET), readings.sensors, OPTIONS.unit.metres, 60)
    first, last, window = (
        series.row(_seconds(LEARNT_UNTIL)),
        series.row(_seconds(TRIED_UNTIL)),
        Window.lasting(6, 60, is_whole),
    )
    values = advanced(series.values, clock_lags(series.values[:first], 60))
    later, earlier = np.arange(first + window.before, last), series.times[: first - window.during]
    nodes = np.array([network.node_index[name] for name in readings.sensors])
    truth = replace(
        network,
        pipes=tuple(replace(p, roughness=p.roughness * rng.uniform(0.8, 1.2)) for p in network.pipes),
        junctions=tuple(replace(j, demand_lps=j.demand_lps * rng.uniform(0.8, 1.2)) for j in network.junctions),
    )
    places, rows = rng.integers(0, graph.junction_count, count), rng.choice(later, count)
    times, hours = series.times[rows] - network.options.start_clocktime, (series.times % 86400 // 3600).astype(int)
    effects = {n: moment.exact(int(places[n]), 83.3) for n, moment in moments(truth, nodes, times, QUIET)}
    outcomes: dict[int, tuple[Any, ...]] = {}
    learnt, false = {}, {}
    for n, moment in moments(network, nodes, times, QUIET):
        if (hour := hours[rows[n]]) not in learnt:
            quiet = at_that_time_of_day(earlier, 3600 * (hour + 0.5), 60)
            alarm = Alarm(values[:first], quiet, window, moment.sample(), None, QUIET)
            learnt[hour] = (
                alarm,
                alarm.threshold(FALSE_ALARM_SHARE),
                window.noise(window.differences(values)[quiet], None),
            )
            scores = alarm.scores(alarm.differences(values)[later[hours[later] == hour]])
            false[hour] = np.mean(scores_near(scores) > learnt[hour][1])
        alarm, threshold, noise = learnt[hour]
        near = values[rows[n] - window.before : rows[n] + window.during + window.before + 2].copy()
        near[window.before : window.before + window.during + 1] += effects[n]
        score, onset = alarm.score_near(near, window.before)
        if score <= threshold:
            outcomes[n] = hour, False, *[np.nan] * 4
            continue
        difference = window.differences(near)[onset]
        placed = moment.place(difference, noise, OPTIONS)
        plausible = np.append(
            placed.plausible(MODEL_ERROR_SHARE), np.zeros(graph.node_count - graph.junction_count, bool)
        )
        share = graph.length @ (plausible[graph.start] | plausible[graph.end])[: graph.pipe_count] / graph.length.sum()
        away = distances_m(graph, places[[n]])[0]
        misses = away[placed.best], away[nodes[np.nanargmin(difference)]]
        outcomes[n] = hour, True, plausible[places[n]], share, *misses

    def row(first_hour: int, last_hour: int) -> tuple[Any, ...]:
        found = np.array([one for one in outcomes.values() if first_hour <= one[0] < last_hour], dtype=float)
        evident, quiet = found[found[:, 1] > 0], [false[h] for h in false if first_hour <= h < last_hour]
        shares = (
            found[:, 1].mean(),
            evident[:, 2].mean(),
            np.median(evident[:, 3]),
            evident[:, 3].mean(),
            np.mean(quiet),
        )
        return f"{first_hour} to {last_hour}", len(found), *(100 * np.array(shares)), *np.median(evident[:, 4:], axis=0)

    header = (
        "Hours",
        "Bursts",
        "Evident (%)",
        "Truth plausible",
        "Median length",
        "Mean",
        "Quiet evident",
        "Miss (m)",
        "Logger's",
    )
    known = "with the readings after them" if is_whole else "seen only until they end"
    table(f"Made bursts of 83 L/s and 7 minutes, {known}", header, [row(0, 24), row(7, 22), row(8, 12)])


def blind_scan(data: Path) -> None:
    network, readings, events = _city(data)
    result, seconds = timed(lambda: find_leaks(network, readings, options=OPTIONS, feedback=QUIET))
    listed = result.event_table()
    starts = pd.to_datetime(listed["start"])
    found = [
        event.event for event in events.itertuples() if (abs(starts - event.start) <= pd.Timedelta(minutes=4)).any()
    ]
    sudden = int((listed["kind"] == "sudden").sum())
    row = (
        sudden,
        len(listed) - sudden,
        len(listed) / (np.ptp(readings.times) / 86400),
        str(found),
        seconds,
        peak_memory_mb(),
    )
    table("The whole record, blind", ("Sudden", "Others", "A day", "Events found", "Seconds", "Peak MB"), [row])


BENCHMARKS = (discharges, made_bursts, blind_scan)
