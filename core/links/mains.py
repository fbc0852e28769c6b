"""A network with link mains in it, and whether they harm it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..failure.isolation.valves import gather_valves
from ..failure.options import FailureOptions, IsolationValve
from ..feedback import Feedback
from ..hydraulics.demands import pattern_cycle_s
from ..hydraulics.simulation import run
from ..messages import InputError
from ..network.edit import fresh_name
from ..network.elements import DEFAULT_ROUGHNESS, LINK_MAIN, Junction, Pipe, Valve
from ..network.model import Network
from ..service.pressure import customers_in
from ..service.tanks import AS_TODAY_M, TankRule, has_storage
from ..units import DAY, HOUR
from .routes import Route

# Our choices, in m: what a customer's lowest pressure may lose, and what it may lose if it is short of the service
# pressure today. A link shifts the hours at which pumps switch, which alone moves it by tenths.
_MOST_FALL_M, _MOST_FALL_IF_SHORT_M = 1.0, 0.5


class Main(NamedTuple):
    pair: int
    start: str
    end: str
    route: Route
    diam_mm: float
    cost: float


def with_mains(
    network: Network, options: FailureOptions, mains: Sequence[Main], feedback: Feedback
) -> tuple[Network, FailureOptions]:
    """They come last among the pipes.

    Each is valved at both ends, in the way that the network's own valves are given.
    """
    is_assumed = gather_valves(network, options, feedback.quiet())[1]
    links, nodes = set(network.link_index), set(network.node_index)
    pipes, junctions, throttles, points = list[Pipe](), list[Junction](), list[Valve](), list[IsolationValve]()
    roughness = DEFAULT_ROUGHNESS[network.options.headloss]
    for number, main in enumerate(mains, 1):
        name, ends = fresh_name(f"LINK{number}", links), [main.start, main.end]
        for side, end in enumerate((main.start, main.end) if not is_assumed else ()):
            valve, node = f"{name}_V{side + 1}", network.nodes[network.node_index[end]]
            if options.valves is not None:
                points.append(IsolationValve(valve, name, float(side), xy=node.xy))
                continue
            ends[side] = fresh_name(valve, nodes)
            junctions.append(Junction(ends[side], node.elev_m, xy=node.xy))
            throttles.append(Valve(fresh_name(valve, links), end, ends[side], "TCV", main.diam_mm, 0.0))
        length_m, vertices = main.route.length_m, main.route.vertices
        pipes.append(Pipe(name, ends[0], ends[1], length_m, main.diam_mm, roughness, tag=LINK_MAIN, vertices=vertices))
    linked = replace(
        network,
        pipes=(*network.pipes, *pipes),
        junctions=(*network.junctions, *junctions),
        valves=(*network.valves, *throttles),
    )
    return linked, options if options.valves is None else replace(options, valves=(*options.valves, *points))


class Guard:
    """Through a day, the intact network must keep its customers' lowest pressures and its tanks' reserve."""

    def __init__(self, running: Network, options: FailureOptions, feedback: Feedback) -> None:
        self._running, self._options, self._feedback = running, options, feedback.quiet()
        changes = has_storage(running) or pattern_cycle_s(running)
        self._times = np.arange(0, DAY + 1 if changes else 1, HOUR)
        today = run(running, self._times, self._feedback)
        self._rows, self._customers = today.balanced, np.flatnonzero(customers_in(running, self._times))
        lowest = np.fmin.reduce(today.pressure_m[:, self._customers])
        service_m = options.service_pressure_m
        kept = np.maximum(lowest - _MOST_FALL_M, np.minimum(service_m, lowest - AS_TODAY_M))
        self._needed = np.where(lowest >= service_m, kept, lowest - _MOST_FALL_IF_SHORT_M)
        levels = (today.head_m - running.graph.elevation)[self._rows, running.graph.tanks]
        self._tanks = TankRule(running, self._times[self._rows], levels)

    def allows(self, mains: Sequence[Main]) -> bool:
        network = with_mains(self._running, self._options, mains, self._feedback)[0]
        try:
            day = run(network, self._times, self._feedback)
        except InputError:
            return False
        is_short = np.fmin.reduce(day.pressure_m[:, self._customers]) < self._needed
        levels = (day.head_m - network.graph.elevation)[self._rows, network.graph.tanks]
        return bool(day.balanced[self._rows].all() and not is_short.any() and self._tanks.holds(levels))
