"""Zones that one PRV could feed: minimum cuts around junctions with head to spare.

For a trial outlet head H, the zone maximises

    sum over its customers of (today's mean head - H)  -  price x (pipes cut at its boundary)

which is a minimum source-sink cut (Picard 1976), found by maximum flow. Numbers were tuned on C-Town, ky4 and L-TOWN.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow

from ..feedback import Feedback
from ..network.controls import controlled_links
from ..network.graph import Reach, reached_from
from ..network.model import Network
from ..numeric import groups, mask_of
from ..types import Bools, Floats, Ints
from .day import DayRun
from .edits import Site

# So many heads are tried, and for each head and price so many zones are kept.
_LEVELS, _ZONES_A_CUT = 40, 12
# What cutting a pipe costs, in metres of head at a customer.
_CUT_PRICES_M = (3, 20, 60, 150, 400, 1200)
# Capacities that no cut can afford: of a junction that is barred, and of a link that cannot be cut.
_BARRED, _UNCUTTABLE = 10**8, 10**7
# A first guess of the head lost inside a zone, and the least gain that is worth a trial.
_FRICTION_M, _LEAST_GAIN_M = 0.5, 1.0
# The two busiest boundary pipes are tried as the inlet, and the second is expected to gain this much less.
_INLET_SHARES = (1.0, 0.9)


@dataclass(frozen=True)
class Candidate:
    site: Site
    closed: tuple[str, ...]
    members: Ints
    """The junctions of the zone."""
    head_m: float
    """A first guess of the outlet's head."""
    gain_m: float
    """An estimate of the pressure saved, summed over customers."""

    @property
    def key(self) -> tuple[Site, tuple[str, ...]]:
        return self.site, self.closed


class ZoneFinder:
    """``least_m`` is the head that each node must keep, and ``customers`` says which count."""

    def __init__(self, network: Network, day: DayRun, least_m: Floats, customers: Bools, own_pipes: int) -> None:
        graph = self._graph = network.graph
        self._network, self._day, self._customers = network, day, customers
        controlled = np.isin([link.id for link in network.links], list(controlled_links(network)))
        self._is_open = ~graph.closed | controlled | graph.of_type("PUMP")
        self._regulates = graph.of_type("PRV") & graph.one_way & self._is_open
        pumps = graph.of_type("PUMP")
        self._joins = np.flatnonzero(self._is_open & ~self._regulates & ~pumps)
        at_source = graph.is_source[graph.start] | graph.is_source[graph.end]
        at_tank = np.maximum(graph.start, graph.end) >= graph.tanks.start
        self._can_cut = graph.of_type("PIPE") & ~controlled & ~at_tank & (np.arange(graph.link_count) < own_pipes)
        self._can_close = self._can_cut & ~at_source
        self._mean = np.nanmean(np.where(np.isnan(day.heads).all(axis=0), 0, day.heads), axis=0)
        # A PRV that is there already needs its own outlet's head.
        self._least = least_m.copy()
        np.maximum.at(self._least, graph.start[self._regulates], self._mean[graph.end[self._regulates]])
        self._outside = graph.is_source.copy()
        self._outside[graph.end[self._regulates]] = True
        self._outside[graph.end[pumps]] = True
        self._suctions = mask_of(graph.start[pumps], graph.node_count) & ~self._outside
        self._reach = Reach(graph)
        self._reservoirs = graph.is_source.copy()
        self._reservoirs[graph.tanks] = not network.reservoirs
        self._fed = self._reach.from_nodes(self._reservoirs, ~self._is_open)

    def candidates(self, most_closures: int, feedback: Feedback) -> list[Candidate]:
        """The most promising first."""
        found: dict[bytes, list[Candidate]] = {}
        for level in np.unique(np.quantile(self._least[self._customers], np.linspace(0, 1, _LEVELS + 1)[1:])):
            # A pump may do with less suction, but a zone without one is surer to hold.
            for price, spared in product(_CUT_PRICES_M, {False, bool(self._suctions.any())}):
                feedback.step()
                for zone in self._zones(level + _FRICTION_M, price, self._suctions & spared):
                    if zone.tobytes() not in found:
                        found[zone.tobytes()] = self._around(zone, most_closures)
        distinct = {candidate.key: candidate for some in found.values() for candidate in some}
        return sorted(distinct.values(), key=lambda one: (-one.gain_m, len(one.closed), one.key))

    def _zones(self, head_m: float, price_m: int, spared: Bools) -> list[Ints]:
        """The connected sets that gain most at that head, less the price of their boundaries."""
        graph, links = self._graph, self._joins
        source, sink = graph.node_count, graph.node_count + 1
        barred = self._outside | spared | (self._least > head_m)
        gains = np.round(np.maximum(self._mean - head_m, 0) * self._customers * ~barred).astype(int)
        if not gains.any():
            return []
        prices, nodes = np.where(self._can_cut[links], price_m, _UNCUTTABLE), np.arange(graph.node_count)
        tails = np.concatenate([graph.start[links], graph.end[links], np.full(len(nodes), source), nodes[barred]])
        heads = np.concatenate([graph.end[links], graph.start[links], nodes, np.full(barred.sum(), sink)])
        capacity = np.concatenate([prices, prices, gains, np.full(barred.sum(), _BARRED)]).astype(np.int32)
        matrix = csr_matrix((capacity, (tails, heads)), shape=(sink + 1,) * 2)
        result = maximum_flow(matrix, source, sink)
        spare = matrix - (result.flow if hasattr(result, "flow") else result.residual)
        inside = reached_from(source, spare > 0)
        within = links[inside[graph.start[links]] & inside[graph.end[links]]]
        label = graph.parts(within)
        members = np.flatnonzero(inside[:source])
        numbers = np.unique(label[members], return_inverse=True)[1]
        zones = [members[rows] for rows in groups(numbers, int(numbers.max(initial=-1)) + 1)]
        return sorted(zones, key=lambda zone: -gains[zone].sum())[:_ZONES_A_CUT]

    def _around(self, zone: Ints, most_closures: int) -> list[Candidate]:
        """The zone with each inlet that could feed it, and its other boundary pipes closed."""
        graph = self._graph
        inside, joined = mask_of(zone, graph.node_count), mask_of(self._joins, graph.link_count)
        # Whatever is fed only through the zone belongs to it.
        is_cut = joined & (inside[graph.start] != inside[graph.end])
        label = graph.parts(joined & ~is_cut)
        at_a_cut = np.isin(label, label[np.append(graph.start[is_cut], graph.end[is_cut])])
        inside |= at_a_cut & ~np.isin(label, label[self._outside])
        cuts = np.flatnonzero(joined & (inside[graph.start] != inside[graph.end]))
        head = float(self._least[inside].max()) + _FRICTION_M
        gain = float(np.maximum(self._mean - head, 0)[inside & self._customers].sum())
        if not 0 < len(cuts) <= most_closures + 1 or not self._can_cut[cuts].all() or gain < _LEAST_GAIN_M:
            return []
        inflows = self._day.mean_flows[cuts] * np.where(inside[graph.end[cuts]], 1, -1)
        candidates = []
        for share, inlet in zip(_INLET_SHARES, cuts[np.argsort(-inflows, kind="stable")].tolist()):
            others = cuts[cuts != inlet]
            outlet = int(graph.end[inlet] if inside[graph.end[inlet]] else graph.start[inlet])
            if self._can_close[others].all() and self._leaves_all_fed(inlet, others, outlet):
                site = Site(self._network.pipes[inlet].id, self._network.nodes[outlet].id)
                closed = tuple(self._network.pipes[pipe].id for pipe in others.tolist())
                candidates.append(Candidate(site, closed, np.flatnonzero(inside), head, gain * share))
        return candidates

    def _leaves_all_fed(self, inlet: int, others: Ints, outlet: int) -> bool:
        """All that reservoirs reach today they still reach, with water passing the inlet only inwards."""
        graph, closed = self._graph, ~self._is_open
        closed[others] = closed[inlet] = True
        roots = self._reach.from_nodes(self._reservoirs, closed)
        roots[outlet] |= roots[graph.start[inlet] + graph.end[inlet] - outlet]
        return bool(self._reach.from_nodes(roots, closed)[self._fed].all())
