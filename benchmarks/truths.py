"""Seeded truths that differ from a model as real networks do, and what a utility would measure in them."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from mainstay.core import HydrantTest, Network, Readings, read_inp
from mainstay.core.hydraulics.demands import Demands, pattern_cycle_s
from mainstay.core.hydraulics.simulation import run
from mainstay.core.hydraulics.snapshot import snapshot
from mainstay.core.network.controls import controlled_links
from mainstay.core.network.edit import with_status
from mainstay.core.network.graph import Reach
from mainstay.core.numeric import mask_of
from mainstay.core.service.fire import FireEngine
from mainstay.core.uncertainty.roughness import roughened
from mainstay.core.units import DAY, HOUR
from mainstay.examples.town import DAILY_PATTERN

from .burst import scaled
from .common import QUIET, network_file

DAY_PATTERN = tuple(value / 1.6 for value in DAILY_PATTERN)
LOGGERS, TESTS = 15, 8
_TRIED_PIPES = 20
# Junctions share so many series of random demand.
_HABITS = 300


def model_of(data: Path, name: str) -> Network:
    """Run for a day. A model without a pattern gets one whose peak is its own demand."""
    network = read_inp(network_file(data, name), QUIET).with_options(duration=DAY, report_start=0)
    if pattern_cycle_s(network):
        return network
    network = replace(
        network,
        patterns={**network.patterns, "day": DAY_PATTERN},
        junctions=tuple(replace(junction, pattern="day") for junction in network.junctions),
        further_demands=tuple(replace(demand, pattern="day") for demand in network.further_demands),
    )
    return network.with_options(pattern_timestep=HOUR, hydraulic_timestep=HOUR, report_timestep=HOUR)


def truth_of(model: Network, seed: int) -> tuple[Network, list[str]]:
    """Roughness is off by 20 to 40% by size and 10% by pipe, and demand by 15% by area and 30% by junction.

    PRVs are off by 1 to 4 m. Also returns the one to three pipes that are wrongly shut.
    """
    random, graph = np.random.default_rng(seed), model.graph
    sizes = np.searchsorted(np.quantile(graph.diameter, (0.3, 0.6, 0.85)), graph.diameter)
    by_size = 1 + random.uniform(0.2, 0.4, 4) * random.choice([-1, 1], 4)
    factors = by_size[sizes] * random.normal(1, 0.1, len(sizes))
    if model.options.headloss == "H-W":
        roughness = np.minimum([pipe.roughness for pipe in model.pipes] * factors, 160)
    else:
        roughness = roughened(
            model.options.headloss,
            np.array([p.roughness for p in model.pipes]),
            graph.diameter,
            -1.852 * np.log(factors),
        )
    xy = graph.xy[graph.junctions]
    areas = np.linalg.norm(xy[:, None] - random.choice(xy, 6, replace=False), axis=2).argmin(axis=1)
    shares = np.exp(random.normal(0, 0.15, 6)[areas] + random.normal(-0.045, 0.3, len(xy)))
    shifts = random.uniform(1, 4, len(model.valves)) * random.choice([-1, 1], len(model.valves))
    valves = (replace(v, setting=v.setting + m) if v.valve_type == "PRV" else v for v, m in zip(model.valves, shifts))
    pipes = (replace(pipe, roughness=float(value)) for pipe, value in zip(model.pipes, roughness))
    truth = scaled(replace(model, pipes=tuple(pipes), valves=tuple(valves)), shares)

    reach, closed, wanted = Reach(graph), graph.closed & graph.of_type("PIPE"), random.integers(1, 4)
    sources = mask_of(np.arange(len(model.reservoirs)) + graph.junction_count, graph.node_count)
    fed, controlled, shut = reach.from_nodes(sources, closed), controlled_links(model), list[str]()
    # A busier pipe is likelier to be picked, or few closures would be worth finding.
    times = np.arange(0, DAY + 1, HOUR)
    today = run(truth, times, QUIET)
    weights = np.sqrt(np.nanmean(np.abs(today.flow_lps[:, : graph.pipe_count]), axis=0) + 0.01)
    for pipe in random.choice(graph.pipe_count, _TRIED_PIPES, replace=False, p=weights / weights.sum()).tolist():
        trial, name = closed | mask_of([pipe], len(closed)), model.pipes[pipe].id
        is_plain = model.pipes[pipe].status == "open" and name not in controlled
        if len(shut) < wanted and is_plain and reach.from_nodes(sources, trial)[fed].all():
            # Customers who lost their water would have said so.
            pressures = run(with_status(truth, {*shut, name}, "closed"), times, QUIET).pressure_m
            if (pressures > np.minimum(today.pressure_m.min(axis=0) - 1, 0)).all():
                closed = trial
                shut.append(name)
    return with_status(truth, set(shut), "closed"), shut


def measured_in(truth: Network, seed: int) -> tuple[Readings, Readings, list[HydrantTest]]:
    """A day of hourly pressures with 5 cm of noise and 20 cm of offset; meters and levels; and hydrant tests.

    In each hour all demand is off its pattern by 5%, and a junction's by 20% more.
    """
    random, graph, times = np.random.default_rng([seed, 1]), truth.graph, np.arange(0, DAY, HOUR)
    hourly = random.normal(1, 0.05, 25) * random.normal(1, 0.2, (_HABITS, 25))
    steps = np.arange(0, DAY + 1, truth.options.pattern_timestep)
    shapes = {name: [truth.multiplier(name, t) for t in steps] for name in {d.pattern for d in truth.demands}}
    patterns = dict(truth.patterns)

    def with_habit(demand: Any, junction: str) -> Any:
        habit = truth.node_index[junction] % _HABITS
        name = f"habit{habit}_{sorted(shapes).index(demand.pattern)}" if demand.demand_lps else demand.pattern
        if demand.demand_lps:
            patterns[name] = tuple(shapes[demand.pattern] * hourly[habit, steps // HOUR])
        return replace(demand, pattern=name)

    junctions = tuple(with_habit(junction, junction.id) for junction in truth.junctions)
    further = tuple(with_habit(demand, demand.junction) for demand in truth.further_demands)
    day = replace(truth, junctions=junctions, further_demands=further, patterns=patterns)
    result = run(day.with_options(accuracy=1e-4), times, QUIET)
    drawing = np.flatnonzero(Demands(truth).of_junctions(times).sum(axis=0) > 0)
    loggers, hydrants = np.split(random.choice(drawing, LOGGERS + TESTS, replace=False), [LOGGERS])
    pressure = result.pressure_m[:, loggers] + random.normal(0, 0.2, LOGGERS) + random.normal(0, 0.05, (24, LOGGERS))
    is_reservoir = graph.is_source & (np.arange(graph.node_count) < graph.tanks.start)
    links = np.flatnonzero(graph.of_type("PUMP") | is_reservoir[graph.start] | is_reservoir[graph.end])
    flows = result.flow_lps[:, links] * random.normal(1, 0.01, len(links)) * random.normal(1, 0.01, (24, len(links)))
    levels = (result.head_m - graph.elevation)[:, graph.tanks] + random.normal(0, 0.01, (24, len(truth.tanks)))
    names = [truth.links[link].id for link in links] + [tank.id for tank in truth.tanks]
    units = dict(zip(names, ["L/s"] * len(links) + ["m"] * len(truth.tanks)))
    tests = []
    for junction, hour in zip(hydrants.tolist(), random.integers(9, 16, TESTS).tolist()):
        steady, flow = snapshot(day, hour * HOUR, QUIET), 30.0
        with FireEngine(steady, 0, QUIET) as engine:
            static = engine.pressures_m(junction, 0.0)[junction]
            # The crew opens the hydrant only as far as leaves 10 m, or half of the pressure.
            while flow > 1 and (residual := engine.pressures_m(junction, flow)[junction]) < min(10, static / 2):
                flow *= 0.7
        static, residual = np.array([static, residual]) + random.normal(0, 0.2) + random.normal(0, 0.1, 2)
        if flow > 1 and static > 2:
            tests.append(
                HydrantTest(
                    truth.junctions[junction].id, flow * random.normal(1, 0.03), static, min(residual, static), hour
                )
            )
    return (
        Readings([truth.junctions[j].id for j in loggers], times.astype(float), pressure, name="loggers"),
        Readings(names, times.astype(float), np.hstack([flows, levels]), name="meters", units=units),
        tests,
    )
