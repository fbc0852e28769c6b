"""A year with many leaks, small districts with an inlet meter, and placed loggers."""

from __future__ import annotations

import csv
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from mainstay.core import (
    BurstOptions,
    Demand,
    FlowUnit,
    LoggerOptions,
    ReadingFormat,
    Readings,
    find_leaks,
    locate_burst,
    parse_readings,
    place_loggers,
    read_inp,
    read_table,
)
from mainstay.core.hydraulics.resume import coarsened
from mainstay.core.hydraulics.simulation import run
from mainstay.core.network.edit import with_status
from mainstay.core.network.graph import Reach
from tests.helpers import random_grid

from .burst import DAY, distances, simulated_day
from .common import QUIET, network_file, peak_memory_mb, table, timed
from .leaky_year import leaky_year

OPTIONS = BurstOptions(flow_unit=FlowUnit.CMH)
REACH_M = 300


def _year(data: Path, seed: int | None = None) -> tuple[Any, Readings, Readings, list[dict[str, Any]]]:
    """BattLeDIM's, or with a ``seed`` a simulated one from the same sensors."""
    network, folder = read_inp(network_file(data, "L-TOWN"), QUIET), data / "bursts" / "2019"
    pressures = parse_readings(read_table(folder / "pressures_m.csv.gz", QUIET), feedback=QUIET)
    flows = parse_readings(
        read_table(folder / "flows_m3h_level_m.csv.gz", QUIET), feedback=QUIET, chosen=ReadingFormat(of_meters=True)
    )
    with (folder / "leaks.csv").open() as file:
        leaks: list[dict[str, Any]] = list(csv.DictReader(file))
    if seed is not None:
        pressures, flows, leaks = leaky_year(network, pressures.sensors, ["p227", "p235", "PUMP_1"], seed)
    for leak in leaks:
        pipe = network.pipes[network.link_index[leak["pipe"]]]
        leak["metres"] = distances(network, [network.node_index[pipe.from_node], network.node_index[pipe.to_node]])
    return network, pressures, flows, leaks


def blind(data: Path) -> None:
    def row(seed: int | None) -> tuple[Any, ...]:
        network, pressures, flows, leaks = _year(data, seed)
        result, seconds = timed(partial(find_leaks, network, pressures, flows, OPTIONS, QUIET))
        left, days = [leak for leak in leaks if leak["start"] >= "2019"], []
        new = len(left)
        for event, found in sorted(zip(result.events, result.event_table()["found"]), key=lambda pair: pair[1]):
            running = (leak for leak in left if leak["start"] <= found <= leak["end"])
            leak = min(running, key=lambda leak: leak["metres"][event.junction], default=None)
            if leak and leak["metres"][event.junction] <= REACH_M:
                left = [other for other in left if other is not leak]
                delay = datetime.fromisoformat(found) - datetime.fromisoformat(leak["start"])
                days += [delay / timedelta(days=1)] * (leak["type"] == "abrupt")
        hits = new - len(left)
        name = "BattLeDIM" if seed is None else f"seed {seed}"
        return name, new, hits, len(result.events) - hits, max(days), seconds, peak_memory_mb()

    header = ("Record", "New leaks", "Within 300 m", "False or misplaced", "Slowest abrupt (days)", "Seconds", "MB")
    table("A year, blind", header, map(row, (None, 3, 4)))


def known_starts(data: Path) -> None:
    network, pressures, flows, leaks = _year(data)

    def row(leak: dict[str, Any]) -> tuple[Any, ...]:
        options = replace(OPTIONS, burst_time=datetime.fromisoformat(leak["start"]))
        found, seconds = timed(partial(locate_burst, network, pressures, None, options, QUIET, flows))
        holds = bool((leak["metres"][: len(found.plausible)][found.plausible] < 1).any())
        return (
            leak["pipe"],
            leak["type"],
            float(leak["metres"][found.best]),
            found.evident,
            found.is_narrow,
            holds,
            seconds,
        )

    header = ("Pipe", "Kind", "Distance (m)", "Evident", "Narrow", "Plausible", "Seconds")
    table("The year, with start times", header, (row(leak) for leak in leaks if leak["start"] >= "2019"))


def _district(seed: int, burst_lps: float, drift_m: float) -> tuple[int, Any]:
    """About 10 km. The truth has each roughness off by up to 30%, and one valve closed."""
    random, network = np.random.default_rng(seed), random_grid(seed, side=8, relief=10)
    day = tuple(1 + 0.5 * np.sin((np.arange(24) - 9) * np.pi / 12))
    junctions = tuple(replace(j, demand_lps=0.4 * j.demand_lps, pattern="day") for j in network.junctions)
    network = replace(network, junctions=junctions, patterns={"day": day, "flat": (1.0,)}).with_options(duration=DAY)
    graph = network.graph
    loops = [
        k
        for k in range(graph.link_count)
        if Reach(graph).from_nodes(graph.is_source, np.arange(graph.link_count) == k).all()
    ]
    truth = replace(
        network, pipes=tuple(replace(p, roughness=p.roughness * random.uniform(0.7, 1.3)) for p in network.pipes)
    )
    truth = with_status(truth, {network.pipes[random.choice(loops)].id}, "closed")
    sensors, place = (
        random.choice(len(junctions), random.integers(3, 7), replace=False),
        int(random.integers(len(junctions))),
    )
    factor, times = random.uniform(0.95, 1.05), np.arange(0, DAY, 900)
    burst = replace(truth, further_demands=(Demand(junctions[place].id, burst_lps / factor, "flat"),)).with_options(
        demand_multiplier=factor
    )
    days = [run(one, times, QUIET) for one in (truth, burst)]
    pressures = np.vstack([one.pressure_m[:, sensors] for one in days]) + random.normal(
        0, 0.05, (2 * len(times), len(sensors))
    )
    pressures[len(times) :, 0] += drift_m * random.choice([-1, 1])
    inflow = np.vstack([one.flow_lps[:, :1] for one in days]) * random.normal(1, 0.02, (2 * len(times), 1))
    clock = np.append(times, times + DAY).astype(float)
    readings = Readings([junctions[sensor].id for sensor in sensors], clock, pressures)
    return place, locate_burst(
        network, readings, None, BurstOptions(burst_time=24.0), QUIET, Readings(["Main"], clock, inflow)
    )


def districts(_: Path, count: int = 60) -> None:
    def row(drift_m: float) -> tuple[Any, ...]:
        flows = np.random.default_rng(0).uniform(2, 8, count)
        found = [(flow, *_district(seed, flow, drift_m)) for seed, flow in enumerate(flows)]
        outcomes = [
            (one.evident, abs(one.flow_lps[one.best] / flow - 1), one.plausible[place], one.plausible.mean())
            for flow, place, one in found
        ]
        evident, error, held, share = 100 * np.array(outcomes).T
        alarms = 100 * np.mean([_district(1000 + seed, 0.0, drift_m)[1].evident for seed in range(count // 2)])
        return drift_m, evident.mean(), float(np.median(error)), held.mean(), float(np.median(share)), float(alarms)

    header = (
        "Drift (m)",
        "Evident (%)",
        "Median flow error (%)",
        "Truth plausible (%)",
        "Median plausible junctions (%)",
        "False alarms (%)",
    )
    table(f"{count} simulated districts", header, map(row, (0.0, 0.1)))


def loggers(data: Path, bursts: int = 120) -> None:
    network, random = read_inp(network_file(data, "L-TOWN"), QUIET), np.random.default_rng(1)
    names = [junction.id for junction in network.junctions]
    siting = place_loggers(network, LoggerOptions(10), QUIET)

    # Half-hourly steps and four exact runs make enough bursts affordable.
    coarse = coarsened(network, 1800)

    def located(sensors: Any) -> float:
        found = (simulated_day(coarse, list(sensors()), seed, True, False, is_quick=True) for seed in range(bursts))
        return 100 * float(np.mean([distances(network, [true])[one.best] <= REACH_M for true, one in found]))

    shares = (
        located(lambda: siting.sensor_table().index),
        located(lambda: random.choice(names, 10, replace=False).tolist()),
    )
    seconds = timed(partial(place_loggers, read_inp(network_file(data, "BWSN_Network_2"), QUIET), feedback=QUIET))[1]
    header = ("Expected (%)", "Placed (%)", "At random (%)", "BWSN_Network_2, seconds")
    table(f"Ten loggers: {bursts} bursts within 300 m", header, [(100 * siting.shares[-1], *shares, seconds)])


BENCHMARKS = (blind, known_starts, districts, loggers)
