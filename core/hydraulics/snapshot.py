"""One moment of a run as a steady-state network."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..feedback import Feedback
from ..messages import InputError, tr
from ..network.elements import Link, Pump, Valve
from ..network.graph import Reach
from ..network.model import Network
from ..types import Bools
from .demands import Demands
from .opening import NEXT_TO_ZERO
from .period import PeriodEngine


def at_demands_of(network: Network, time_s: int) -> Network:
    """Patterns replaced by their values at that time, and no controls. Needs no solve."""
    demands = Demands(network).at(time_s).tolist()
    return replace(
        network,
        junctions=tuple(replace(j, demand_lps=d, pattern="") for j, d in zip(network.junctions, demands)),
        reservoirs=tuple(
            replace(r, head_m=r.head_m * network.multiplier(r.pattern, time_s), pattern="") for r in network.reservoirs
        ),
        pumps=tuple(replace(pump, pattern="") for pump in network.pumps),
        further_demands=(),
        patterns={},
        controls=(),
        rules=(),
    ).with_options(duration=0, report_start=0, default_pattern="", demand_multiplier=1.0)


def snapshot(network: Network, time_s: int, feedback: Feedback) -> Network:
    """The network with demands, tank levels and link statuses as the run leaves them at that time."""
    frozen = at_demands_of(network, time_s)
    if not (network.tanks or network.controls or network.rules or any(pump.pattern for pump in network.pumps)):
        return frozen
    with PeriodEngine(network, time_s, feedback=feedback) as engine:
        for step in engine.steps_at(np.array([time_s]), feedback):
            last = step
            heads = engine.heads()
            shut, settings = engine.control_state()
    if not last.balanced:
        raise InputError(engine.unbalanced_message([last.time]))
    engine.report_run([], feedback)
    if network.controls or network.rules:
        feedback.info(tr("For the state at that hour, tanks, pumps and valves are held as the run leaves them."))
    links: Any = list(frozen.links)
    for index, is_shut, setting in zip(engine.controlled.tolist(), shut.tolist(), settings.tolist()):
        scale = engine.units.setting(getattr(links[index], "valve_type", ""))
        links[index] = _as_controlled(links[index], is_shut, setting * scale)
    levels = heads[network.graph.tanks].tolist()
    pipes, pumps = len(network.pipes), len(network.pipes) + len(network.pumps)
    return replace(
        frozen,
        pipes=tuple(links[:pipes]),
        pumps=tuple(links[pipes:pumps]),
        valves=tuple(links[pumps:]),
        tanks=tuple(
            t if t.is_fixed else replace(t, init_m=min(max(h - t.elev_m, t.min_m), t.max_m))
            for t, h in zip(network.tanks, levels)
        ),
    )


def _as_controlled(link: Link, shut: bool, setting: float) -> Link:
    if shut:
        return replace(link, status="closed")
    if isinstance(link, Pump):
        return replace(link, status="open" if setting else "closed", speed=setting or 1.0)
    if isinstance(link, Valve) and link.valve_type != "GPV" and setting:
        return replace(link, status="active", setting=setting if abs(setting) > 2 * NEXT_TO_ZERO else 0.0)
    return replace(link, status="open")


def supplied_state(steady: Network, factor: float = 1.0) -> tuple[Network, Bools]:
    """A snapshot with its demands times ``factor`` and none where water cannot get; and the nodes where it can."""
    graph = steady.graph
    sources, inflows = graph.is_source.copy(), np.zeros(graph.node_count, dtype=bool)
    sources[graph.tanks] = [not tank.is_empty for tank in steady.tanks]
    inflows[: graph.junction_count] = [junction.demand_lps < 0 for junction in steady.junctions]
    live = Reach(graph).supplied(sources, graph.closed, inflows) | graph.is_source
    junctions = (
        replace(j, demand_lps=j.demand_lps * factor * wet, emitter=j.emitter * wet)
        for j, wet in zip(steady.junctions, live.tolist())
    )
    return replace(steady, junctions=tuple(junctions)).with_options(demand_model="DDA"), live
