"""Burst location: the paper's cases, real leaks, simulated bursts and speed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import wntr

from mainstay.core import Clock, locate_burst, parse_readings, read_inp, read_table, to_wntr
from mainstay.core.burst.options import BurstMethod, BurstOptions
from mainstay.core.hydraulics.simulation import run
from mainstay.core.io.readings.options import ReadingUnit
from mainstay.core.io.readings.table import Readings
from mainstay.core.network.edit import with_status
from mainstay.core.network.elements import Demand
from mainstay.core.network.graph import distances_m
from mainstay.core.network.model import Network

from .common import QUIET, network_file, peak_memory_mb, plain_wntr, table, timed

PAPER_CASES = {
    "Net1": ("13 31", "22 23 32 12 21"),
    "Net3": ("111 209", "145 119 163 267 199 215 139 205 191 263"),
}
PAPER_HITS = {BurstMethod.CUCKOO: (15, 26), BurstMethod.GENETIC: (13, 16), BurstMethod.SWARM: (13, 20)}
START_HOURS = {"p158": 2.7, "p232": 15.8, "p461": 20.3, "p628": 7.7}
DAY = 86400
# Two junctions cannot be told apart if both fit exact readings this well.
TIE_M = 2e-4


def _wntr_readings(model: Any, sensors: list[str], junction: str, flow: float) -> Readings:
    model.options.time.duration = DAY
    model.add_pattern("burst", [1.0])
    model.get_node(junction).add_demand(flow / 1000 / model.options.hydraulic.demand_multiplier, "burst")
    pressure = plain_wntr(model).node["pressure"][sensors]
    return Readings(sensors, pressure.index.to_numpy(float), pressure.to_numpy(float))


def _paper_rows(data: Path, method: BurstMethod, seeds: int) -> Iterator[tuple[Any, ...]]:
    for column, (name, (sensors, junctions)) in enumerate(PAPER_CASES.items()):
        path = str(network_file(data, name))
        network, outcomes = read_inp(path, QUIET), []
        for junction in junctions.split():
            for flow in (2.0, 4.0, 8.0):
                readings = _wntr_readings(wntr.network.WaterNetworkModel(path), sensors.split(), junction, flow)
                misfit, true = locate_burst(network, readings, feedback=QUIET).misfit_m, network.node_index[junction]
                for seed in range(1, seeds + 1):
                    found = locate_burst(network, readings, None, BurstOptions(method=method, seed=seed), QUIET)
                    tied = found.best == true or max(misfit[true], misfit[found.best]) <= TIE_M
                    outcomes.append(
                        (found.best == true, tied, abs(found.flow_lps[found.best] / flow - 1), found.simulations)
                    )
        exact, tied, error, runs = np.array(outcomes).T
        paper = PAPER_HITS[method][column] if method in PAPER_HITS else None
        yield (
            method.name.lower(),
            name,
            len(exact) // seeds,
            exact.sum() / seeds,
            tied.sum() / seeds,
            paper,
            100 * error.max(),
            runs.mean(),
        )


_PAPER_HEADER = (
    "Method",
    "Network",
    "Cases",
    "Exact hits",
    "First or tied",
    "Paper's hits",
    "Worst flow error (%)",
    "Simulations a case",
)


def paper_cases(data: Path) -> None:
    table("The paper's cases, default method", _PAPER_HEADER, _paper_rows(data, BurstMethod.EVERY_JUNCTION, 1))


def published_searches(data: Path) -> None:
    table(
        "The paper's searches, mean of 3 seeds",
        _PAPER_HEADER,
        (row for method in PAPER_HITS for row in _paper_rows(data, method, 3)),
    )


def distances(network: Network, nodes: list[int]) -> Any:
    return distances_m(network.graph, np.array(nodes)).min(axis=0)


def real_leaks(data: Path) -> None:
    # The source of these readings took the pump's effect out, and began each at its own hour.
    network, rows = (
        with_status(replace(read_inp(network_file(data, "L-TOWN"), QUIET), controls=()), {"PUMP_1"}, "closed"),
        [],
    )
    network = replace(network, tanks=tuple(replace(tank, diam_m=0.0) for tank in network.tanks))
    for path in sorted((data / "bursts").glob("*_leak_head_m.csv")):
        pipe = network.pipes[network.link_index[path.name.split("_")[0]]]
        tables = [
            parse_readings(read_table(p, QUIET), feedback=QUIET)
            for p in (path, str(path).replace("_leak_", "_reference_"))
        ]
        tables = [
            replace(one, times=3600 * START_HOURS[pipe.id] + 300.0 * np.arange(len(one.times)), clock=Clock.MODEL_START)
            for one in tables
        ]
        found, seconds = timed(
            partial(locate_burst, network, tables[0], tables[1], BurstOptions(unit=ReadingUnit.HEAD), QUIET)
        )
        ends = [network.node_index[pipe.from_node], network.node_index[pipe.to_node]]
        rows.append(
            (
                pipe.id,
                distances(network, ends)[found.best],
                found.flow_lps[found.best],
                found.evident,
                bool(found.plausible[ends].any()),
                found.plausible_length_m / 1000,
                seconds,
            )
        )
    mean = ("mean", np.mean([row[1] for row in rows]), *[None] * 5)
    table(
        "L-Town leaks",
        ("Pipe", "From its nearer end (m)", "Flow (L/s)", "Evident", "Plausible", "Plausible pipe (km)", "Seconds"),
        [*rows, mean],
    )


def scaled(network: Network, factors: Any) -> Network:
    return replace(
        network,
        junctions=tuple(replace(j, demand_lps=j.demand_lps * f) for j, f in zip(network.junctions, factors)),
        further_demands=tuple(
            replace(d, demand_lps=d.demand_lps * factors[network.node_index[d.junction]])
            for d in network.further_demands
        ),
    )


def simulated_day(
    network: Network, sensors: list[str], seed: int, has_burst: bool, drift: bool, is_quick: bool = False
) -> tuple[int, Any]:
    """The truth differs from the model by up to 10% in each roughness and each junction's demand."""
    random, count = np.random.default_rng(seed), len(network.junctions)
    pipes = tuple(
        replace(p, roughness=p.roughness * f)
        for p, f in zip(network.pipes, random.uniform(0.9, 1.1, len(network.pipes)))
    )
    factors = random.uniform(0.9, 1.1, count)
    before = after = scaled(replace(network, pipes=pipes), factors)
    junction, flow = int(random.integers(count)), random.uniform(2, 8)
    if drift:
        after = scaled(replace(network, pipes=pipes), random.uniform(0.9, 1.1, count) * random.uniform(0.95, 1.05))
    if has_burst:
        burst = Demand(network.junctions[junction].id, flow, "burst")
        after = replace(
            after, further_demands=(*after.further_demands, burst), patterns={**after.patterns, "burst": (1.0,)}
        )
    times, columns = np.arange(0, DAY + 1, 1800 if is_quick else 300), [network.node_index[name] for name in sensors]
    readings = [
        Readings(
            sensors,
            times.astype(float),
            run(day.with_options(accuracy=1e-4), times, QUIET).pressure_m[:, columns]
            + random.normal(0, 0.05, (len(times), len(sensors))),
        )
        for day in (after, before)
    ]
    return junction, locate_burst(network, readings[0], readings[1], BurstOptions(candidates=4 * is_quick), QUIET)


def simulated_rows(data: Path, drift: bool, bursts: int, quiet_days: int, first_seed: int = 1000) -> tuple[Any, ...]:
    network = read_inp(network_file(data, "L-TOWN"), QUIET)
    sensors = [
        name for kind, name in read_table(data / "bursts" / "sensors.csv", QUIET).rows if kind == "pressure_sensors"
    ]
    outcomes = []
    for seed in range(first_seed, first_seed + bursts):
        true, found = simulated_day(network, sensors, seed, True, drift)
        outcomes.append(
            (
                distances(network, [true])[found.best] <= 300,
                found.plausible[true],
                found.evident,
                found.plausible_length_m / 1000,
            )
        )
    alarms = sum(
        simulated_day(network, sensors, first_seed + bursts + day, False, drift)[1].evident for day in range(quiet_days)
    )
    near, held, evident, length = np.array(outcomes).T
    label = "redrawn, and 5% overall" if drift else "the same"
    return (
        label,
        bursts,
        100 * near.mean(),
        100 * held.mean(),
        100 * evident.mean(),
        np.median(length),
        f"{alarms} of {quiet_days}",
    )


def simulated_bursts(data: Path) -> None:
    header = (
        "Demand errors on the two days",
        "Bursts",
        "Within 300 m (%)",
        "Truth plausible (%)",
        "Evident (%)",
        "Median plausible pipe (km)",
        "False alarms",
    )
    table(
        "Simulated L-Town bursts", header, (simulated_rows(data, *case) for case in ((False, 200, 50), (True, 100, 50)))
    )


def _two_days_with_pumps(network: Network, seed: int) -> tuple[int, Readings, Readings]:
    """A burst of 4 to 10 L/s on the second. Roughness and demand are off by up to 10%, and there are 25 sensors."""
    random = np.random.default_rng(seed)
    customers = sorted({demand.junction for demand in network.demands if demand.demand_lps > 0})
    *sensors, place = random.choice(customers, 26, replace=False).tolist()
    pipes = tuple(replace(pipe, roughness=pipe.roughness * random.uniform(0.9, 1.1)) for pipe in network.pipes)
    model = to_wntr(scaled(replace(network, pipes=pipes), random.uniform(0.9, 1.1, len(network.junctions))), QUIET)
    model.options.time.duration, model.options.time.report_timestep = 2 * DAY - 900, 900
    model.options.hydraulic.accuracy = 1e-4
    model.add_pattern("burst", [0.0] * 24 + [1.0] * 24)
    model.get_node(place).add_demand(random.uniform(4, 10) / 1000, "burst")
    results, pumps, tanks = plain_wntr(model), model.pump_name_list, model.tank_name_list
    pressures, levels = (results.node["pressure"][names].to_numpy(float) for names in (sensors, tanks))
    flows, times = 1000 * results.link["flowrate"][pumps].to_numpy(float), np.arange(0.0, 2 * DAY, 900)
    metered = np.hstack([flows * random.normal(1, 0.01, flows.shape), levels + random.normal(0, 0.01, levels.shape)])
    return (
        network.node_index[place],
        Readings(sensors, times, pressures + random.normal(0, 0.04, pressures.shape)),
        Readings(pumps + tanks, times, metered),
    )


def switching_pumps(data: Path, bursts: int = 25) -> None:
    network, options = read_inp(network_file(data, "C-Town"), QUIET), BurstOptions(burst_time=24.0)
    cases = [_two_days_with_pumps(network, seed) for seed in range(100, 100 + bursts)]

    def row(is_metered: bool) -> tuple[Any, ...]:
        outcomes = []
        for true, readings, flows in cases:
            found = locate_burst(network, readings, None, options, QUIET, flows if is_metered else None)
            is_sure, is_near = found.evident and found.is_narrow, distances(network, [true])[found.best] <= 300
            outcomes.append((found.evident, found.evident and is_near, is_sure, is_sure and not found.plausible[true]))
        return is_metered, *np.sum(outcomes, axis=0).tolist()

    header = ("Levels and pump flows given", "Evident", "Within 300 m", "Narrow", "Narrow, without the truth")
    table(f"{bursts} bursts on C-Town", header, map(row, (False, True)))


def large_network(data: Path) -> None:
    network, random = read_inp(network_file(data, "BWSN_Network_2"), QUIET), np.random.default_rng(1)
    drawing = [junction.id for junction in network.junctions if junction.demand_lps > 0]
    *sensors, true = random.choice(drawing, 31, replace=False).tolist()
    readings = _wntr_readings(to_wntr(network, QUIET), sensors, true, 20.0)
    found, seconds = timed(lambda: locate_burst(network, readings, None, BurstOptions(), QUIET))
    row = (
        seconds,
        peak_memory_mb(),
        found.rank[network.node_index[true]],
        bool(found.plausible[network.node_index[true]]),
    )
    table(
        "BWSN_Network_2, 30 sensors, 24 hours, 20 L/s", ("Seconds", "Peak MB", "Rank of the truth", "Plausible"), [row]
    )


BENCHMARKS = (paper_cases, real_leaks, large_network, simulated_bursts, switching_pumps, published_searches)
