"""District metered areas, and the water that each draws."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.elements import Tank
from ..network.model import Network
from ..types import Bools, Floats
from .metered import Metered


@dataclass(frozen=True)
class District:
    """Junctions whose every way in and out is metered, so that what they draw is known."""

    junctions: Bools
    drawn_lps: Floats
    """At each time."""
    stores: bool
    """A tank's flow is known only from the levels before and after, so with one ``drawn_lps`` is ``smoothed``."""


def districts(network: Network, metered: Metered) -> list[District]:
    """Those that the meters enclose. Each draws its metered inflow, less its outflow and what its tanks gain."""
    graph = network.graph
    joins = ~(graph.closed & graph.of_type("PIPE"))
    joins[metered.links] = False
    label = graph.parts(joins)
    unknown = np.setdiff1d(np.flatnonzero(graph.is_source), metered.tanks)
    found = []
    for part in np.setdiff1d(label[: graph.junction_count], label[unknown]).tolist():
        inward = (label[graph.end[metered.links]] == part) * 1.0 - (label[graph.start[metered.links]] == part)
        drawn = metered.flows[:, inward != 0] @ inward[inward != 0]
        tanks = np.flatnonzero((label[metered.tanks] == part) & (len(metered.times) > 1))
        drawn = smoothed(drawn) if len(tanks) else drawn
        for column in tanks:
            stored = tank_volumes_m3(network, network.tank_at(metered.tanks[column]), metered.levels[:, column])
            drawn = drawn - 1000 * np.gradient(stored, metered.times)
        found.append(District(label[: graph.junction_count] == part, drawn, bool(len(tanks))))
    return found


def smoothed(flows: Floats) -> Floats:
    """The trapezoidal mean from the time before to the time after, to match a central difference of volumes."""
    return np.convolve(np.pad(flows, 1, mode="edge"), [0.25, 0.5, 0.25], mode="valid")


def tank_volumes_m3(network: Network, tank: Tank, levels: Floats) -> Floats:
    if not tank.curve:
        return np.pi / 4 * tank.diam_m**2 * levels
    heights, volumes = np.array(network.curves[tank.curve].points).T
    return np.interp(levels, heights, volumes)
