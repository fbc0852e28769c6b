"""The parts of the network that valves can shut off one from another."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...network.model import Network
from ...numeric import components, groups, mask_of
from ..options import IsolationValve


class Segments:
    """Working valves cut each link into pieces, and what hangs together between valves is a segment.

    Segments are the connected components of the graph of pieces and nodes (Jun and Loganathan 2007).
    A valve at a link's end leaves a piece of no length on the node's side. Pieces are in order along each link.
    """

    def __init__(self, network: Network, valves: Sequence[IsolationValve]) -> None:
        graph = network.graph
        self.valves = sorted(
            (v for v in valves if v.closed or not v.unusable),
            key=lambda v: (network.link_index[v.link], v.position, v.id),
        )
        valve_link = np.array([network.link_index[valve.link] for valve in self.valves], dtype=int)
        positions = np.array([valve.position for valve in self.valves])
        counts = np.bincount(valve_link, minlength=graph.link_count) + 1
        self.link = np.repeat(np.arange(graph.link_count), counts)
        self.last = np.cumsum(counts) - 1
        self.first = self.last - counts + 1
        self.before = np.arange(len(valve_link)) + valve_link
        """For each valve, the piece before it; the next piece is after it."""
        self.begin, self.finish = np.zeros(len(self.link)), np.ones(len(self.link))
        self.finish[self.before] = self.begin[self.before + 1] = positions
        lengths = np.append(graph.length, np.zeros(graph.link_count - graph.pipe_count))[self.link]
        self.length = (self.finish - self.begin) * lengths
        self.first_half = (np.minimum(self.finish, 0.5) - np.minimum(self.begin, 0.5)) * lengths

        pieces = len(self.link)
        label = components(
            pieces + graph.node_count, np.append(self.first, self.last), pieces + np.append(graph.start, graph.end)
        )
        # Segments with pipe in them come first, so that users see them numbered without gaps.
        has_pipe = np.bincount(label[:pieces], self.length, label.max() + 1) > 0
        label = np.argsort(np.argsort(~has_pipe, kind="stable"))[label]
        self.count, self.with_pipe = int(label.max()) + 1, int(has_pipe.sum())
        self.of_piece, self.of_node = label[:pieces], label[pieces:]
        self.pieces, self.nodes = groups(self.of_piece, self.count), groups(self.of_node, self.count)
        self.sides = np.column_stack([self.of_piece[self.before], self.of_piece[self.before + 1]])
        """For each valve, the two segments that it parts. ``bounding`` has each segment's valves."""
        self.bounding = [ends // 2 for ends in groups(self.sides.ravel(), self.count)]
        self.valve_closed = np.array([valve.closed for valve in self.valves], dtype=bool)

        # A piece is open to an end of its link if no closed valve lies between them.
        shut_so_far = np.cumsum(mask_of(self.before[self.valve_closed] + 1, pieces))
        self.open_to_start = shut_so_far == shut_so_far[self.first][self.link]
        self.open_to_end = shut_so_far == shut_so_far[self.last][self.link]

    def of_link(self, link: int) -> list[int]:
        """The segments that hold some length of a pipe."""
        pieces = range(self.first[link], self.last[link] + 1)
        return list(dict.fromkeys(int(self.of_piece[piece]) for piece in pieces if self.length[piece] > 0))

    def piece_at(self, link: int, position: float) -> int:
        pieces = [piece for piece in range(self.first[link], self.last[link] + 1) if self.length[piece] > 0]
        return next((piece for piece in pieces if position <= self.finish[piece]), pieces[-1])
