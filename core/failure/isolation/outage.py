"""What loses its water when segments are shut off. Graph search only."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...network.elements import LINK_MAIN
from ...network.graph import Reach
from ...network.model import Network
from ...numeric import TINY, mask_of, sums
from ...types import Bools, Floats, Ints
from .segments import Segments


@dataclass(frozen=True)
class Outage:
    live: Bools
    """Nodes that still have a path from a source."""
    closed: Bools
    """Links that carry nothing."""
    shut: Bools
    """Links that the valves shut, whether or not they carried water at the hour."""
    dry: Ints
    """The pieces that lose their water."""
    share: Floats
    """For each node, the share of its pipes, by length, that still has water."""
    valves: list[int]
    """The valves to shut."""
    is_lasting: bool
    """False if a pump, a control or a tank that is now empty could bring water back to a part of it."""


class Isolator:
    """Finds a segment's outage: itself, and its unintended isolation, which is all that has no other path to water."""

    def __init__(
        self, network: Network, segments: Segments, sources: Bools, may_open: Bools, all_sources: Bools
    ) -> None:
        """``may_open`` links and ``all_sources`` could start to feed in a repair, so valves shut them out too."""
        graph = self._graph = network.graph
        self._segments, self._sources, self._all_sources = segments, sources, all_sources
        self._reach = Reach(graph)
        self._inflows = np.zeros(graph.node_count, dtype=bool)
        self._inflows[: graph.junction_count] = [junction.demand_lps < 0 for junction in network.junctions]
        self._idle = graph.closed & may_open
        self._differs = bool(self._idle.any() or (sources != all_sources).any())
        self._start, self._end = graph.start[segments.link], graph.end[segments.link]
        self.live = self._reach.supplied(sources, graph.closed, self._inflows)
        self.closed = graph.closed | ~self.live[graph.start] | ~self.live[graph.end]
        self.wet = self._wet(self.live)
        self.serves = np.array([link.tag != LINK_MAIN for link in network.links])[segments.link]
        """The pieces along which customers are connected."""
        self._served = self._near_halves(np.flatnonzero(self.wet))

    def _wet(self, live: Bools) -> Bools:
        return (live[self._start] & self._segments.open_to_start) | (live[self._end] & self._segments.open_to_end)

    def _near_halves(self, pieces: Ints) -> Floats:
        """For each node, the length of those pieces that lies in the near half of its pipes."""
        pieces = pieces[self.serves[pieces]]
        first, count = self._segments.first_half[pieces], self._graph.node_count
        second = self._segments.length[pieces] - first
        return sums(self._start[pieces], first, count) + sums(self._end[pieces], second, count)

    def isolate(self, shut: Sequence[int]) -> Outage:
        graph, segments = self._graph, self._segments
        pieces = np.concatenate([segments.pieces[segment] for segment in shut])
        inside = mask_of(np.concatenate([segments.nodes[segment] for segment in shut]), graph.node_count)
        shut_links = mask_of(segments.link[pieces], graph.link_count)
        closed = graph.closed | shut_links
        live = self._reach.supplied(self._sources & ~inside, closed, self._inflows & ~inside)
        could_feed = live
        if self._differs:
            closed_for_good = closed & ~self._idle | shut_links
            could_feed = self._reach.supplied(self._all_sources & ~inside, closed_for_good, self._inflows & ~inside)

        wet = self._wet(live)
        wet[pieces] = False
        # By link, its first and last piece that is shut. Those outside them keep the water of their own end.
        spans: dict[int, tuple[int, int]] = {}
        for piece, link in sorted(zip(pieces.tolist(), segments.link[pieces].tolist())):
            spans[link] = (spans.get(link, (piece,))[0], piece)
        for link, (low, high) in spans.items():
            before, after = slice(segments.first[link], low), slice(high + 1, segments.last[link] + 1)
            wet[before] = segments.open_to_start[before] & live[graph.start[link]]
            wet[low:high] = False
            wet[after] = segments.open_to_end[after] & live[graph.end[link]]
        dry = np.flatnonzero(self.wet & ~wet)
        share = np.clip(1 - self._near_halves(dry) / np.maximum(self._served, TINY), 0, 1)
        share[share > 1 - TINY] = 1.0
        bounding = {valve for segment in shut for valve in segments.bounding[segment].tolist()}
        valves = [valve for valve in sorted(bounding) if self._feeds(valve, spans, could_feed)]
        return Outage(
            live=live,
            closed=closed | ~live[graph.start] | ~live[graph.end],
            shut=shut_links,
            dry=dry,
            share=share * live,
            valves=valves,
            is_lasting=bool((could_feed == live).all()),
        )

    def _feeds(self, valve: int, spans: dict[int, tuple[int, int]], live: Bools) -> bool:
        """Whether water can reach the outage through that valve, which must then be shut."""
        graph, segments = self._graph, self._segments
        before = segments.before[valve]
        link = segments.link[before]
        low, high = spans[link]
        if before + 1 == low:
            return bool(live[graph.start[link]] and segments.open_to_start[low])
        # A burst in a check-valve pipe may lie downstream of the check valve, where water does come back.
        held_back = graph.one_way[link] and not segments.length[low : high + 1].any()
        return bool(before == high and live[graph.end[link]] and segments.open_to_end[high] and not held_back)
