"""What each PRV has to do through the day, and whether it is worth building."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..network.graph import pressure_zone_labels
from ..network.model import Network
from ..types import Bools
from .day import DayRun
from .options import ManagementOptions

# Cavitation is likely below this index: the outlet's absolute pressure over the drop. It is about a ratio of 3 to 1.
_LEAST_CAVITATION_INDEX, _ATMOSPHERE_M = 0.5, 10.1


class Duty(NamedTuple):
    """The greatest pressures in m and the flows in L/s, of the day."""

    inlet_m: float
    drop_m: float
    least_lps: float
    most_lps: float
    customers: int
    """In its own zone."""
    cavitates: bool
    upstream: tuple[str, ...]
    """The longest series of PRVs that feeds it."""

    def is_worthwhile(self, options: ManagementOptions) -> bool:
        is_used = self.drop_m >= options.least_drop_m and self.most_lps >= options.least_flow_lps
        return is_used and self.customers >= options.least_customers


def duties(network: Network, day: DayRun, customers: Bools) -> dict[str, Duty]:
    """Of every PRV that is at work, by id."""
    graph, zones = network.graph, pressure_zone_labels(network.graph)
    links = np.flatnonzero(graph.of_type("PRV") & graph.one_way & ~graph.closed).tolist()
    pressures = np.nan_to_num(network.pressures(day.heads))

    def upstream(link: int, seen: frozenset[int]) -> tuple[str, ...]:
        zone = zones[graph.start[link]]
        feeding = (k for k in links if zones[graph.end[k]] == zone not in seen and day.flows[:, k].max() > 0)
        return max(((*upstream(k, seen | {zone}), network.links[k].id) for k in feeding), key=len, default=())

    found = {}
    for link in links:
        inlet, outlet = pressures[:, graph.start[link]], pressures[:, graph.end[link]]
        drops = np.nan_to_num(day.heads[:, graph.start[link]] - day.heads[:, graph.end[link]])
        found[network.links[link].id] = Duty(
            inlet_m=float(inlet.max()),
            drop_m=float(drops.max()),
            least_lps=float(day.flows[:, link].min()),
            most_lps=float(day.flows[:, link].max()),
            customers=int((customers & (zones[: len(customers)] == zones[graph.end[link]])).sum()),
            cavitates=bool((outlet + _ATMOSPHERE_M < _LEAST_CAVITATION_INDEX * drops).any()),
            upstream=upstream(link, frozenset({zones[graph.end[link]]})),
        )
    return found
