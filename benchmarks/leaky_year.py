"""A simulated year of readings with many leaks, from a network that differs from its model."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from mainstay.core import Network, Readings
from mainstay.core.hydraulics import toolkit as en
from mainstay.core.hydraulics.period import PeriodEngine
from mainstay.core.hydraulics.resume import coarsened
from mainstay.core.io.readings.times import Clock
from mainstay.core.io.tables.timestamps import EPOCH
from mainstay.core.types import Floats
from mainstay.core.units import DAY, HOUR

from .common import QUIET

FIRST_DAY = datetime(2019, 1, 1)
_STEP_S, _DAYS, _LEAKS = 1800, 365, 19


def _perturbed(network: Network, random: np.random.Generator) -> Network:
    def off(value: float, share: float) -> float:
        return value * random.uniform(1 - share, 1 + share)

    return replace(
        network,
        pipes=tuple(replace(p, roughness=off(p.roughness, 0.15), diam_mm=off(p.diam_mm, 0.05)) for p in network.pipes),
        junctions=tuple(replace(j, demand_lps=off(j.demand_lps, 0.3)) for j in network.junctions),
        further_demands=tuple(replace(d, demand_lps=off(d.demand_lps, 0.3)) for d in network.further_demands),
    )


def _leak(network: Network, days: Floats, random: np.random.Generator) -> tuple[dict[str, Any], Floats]:
    """Half are abrupt. The rest grow by a power of time from 1 to 2.5, and the larger ones are repaired."""
    start, flow = random.uniform(12, _DAYS - 40), random.uniform(1.3, 7)
    growth = random.choice([0, random.uniform(20, 80)])
    end = start + growth + random.uniform(12, 45) if flow > 4 else _DAYS
    share = np.clip((days - start) / max(growth, 1e-9), 0, 1) ** random.uniform(1, 2.5) * (days < end)
    first, last = (f"{FIRST_DAY + timedelta(days=day):%Y-%m-%d %H:%M:%S}" for day in (start, end))
    pipe = network.pipes[random.integers(len(network.pipes))]
    return {"pipe": pipe.id, "start": first, "end": last, "type": "incipient" if growth else "abrupt"}, flow * share


def leaky_year(
    network: Network, sensors: list[str], meters: list[str], seed: int
) -> tuple[Readings, Readings, list[dict[str, Any]]]:
    """Pressures; flows in m³/h with the tanks' levels; and the leaks."""
    random, times = np.random.default_rng(seed), np.arange(0, _DAYS * DAY, _STEP_S)
    leaks, flows = zip(*(_leak(network, times / DAY, random) for _ in range(_LEAKS)))
    graph, pipes = network.graph, [network.link_index[leak["pipe"]] for leak in leaks]
    drawn = np.zeros((graph.node_count, len(leaks)))
    drawn[graph.start[pipes], range(len(leaks))] = drawn[graph.end[pipes], range(len(leaks))] = 0.5
    ends, by_time = np.flatnonzero(drawn[: graph.junction_count].any(axis=1)), np.array(flows).T
    season = 1 + 0.08 * np.sin(2 * np.pi * times / DAY / 365) + random.normal(0, 0.02, _DAYS)[times // DAY]
    nodes = np.array([network.node_index[name] for name in (*sensors, *(tank.id for tank in network.tanks))])
    with PeriodEngine(coarsened(_perturbed(network, random), _STEP_S), times[-1]) as engine:
        categories = [engine.project.add_constant_demand(int(end)) for end in ends]
        heads = engine.node_reader(en.HEAD, nodes, engine.units.length)
        metered = engine.link_reader(
            en.FLOW, np.array([network.link_index[name] for name in meters]), engine.units.flow
        )

        def before(time_s: int) -> None:
            row = time_s // _STEP_S
            engine.project.set_option(en.DEMAND_MULTIPLIER, season[row])
            bases = drawn[ends] @ by_time[row] / season[row] / engine.units.flow
            for at, category in enumerate(categories):
                engine.project.set_demands(category, ends[at : at + 1], bases[at : at + 1])
            if time_s % (6 * HOUR) == 0:
                engine.isolate(np.zeros(0, dtype=int), random.normal(1, 0.15, graph.node_count).clip(0))

        values = np.zeros((len(times), len(nodes) + len(meters)))
        for step in engine.steps_at(times, QUIET, before):
            values[step.rows] = np.append(heads() - graph.elevation[nodes], 3.6 * metered())
    values[:, : len(sensors)] += random.normal(0, 0.01, (len(times), len(sensors)))
    values[:, len(nodes) :] *= random.normal(1, 0.005, (len(times), len(meters)))
    pressures, others = np.hsplit(values.round(2), [len(sensors)])
    clock = times + (FIRST_DAY - EPOCH).total_seconds()
    names = [*(tank.id for tank in network.tanks), *meters]
    return (
        Readings(sensors, clock, pressures, clock=Clock.EPOCH),
        Readings(names, clock, others, clock=Clock.EPOCH),
        list(leaks),
    )
