"""The network as a graph of nodes and pieces of pipe, from which each segment's layout is cut."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ...network.graph import reached_from
from ...numeric import TINY, sums
from ...types import Bools, Floats, Ints
from ..isolation.customers import Connections
from ..steady.study import Study
from .splitting import Layout


class Layouts:
    """Vertices are the pieces, then the nodes. ``weights`` says how often each piece fails."""

    def __init__(self, study: Study, weights: Floats, customers: Connections) -> None:
        graph, segments = study.steady.graph, study.segments
        self._segments, self._pieces = segments, len(segments.link)
        self._count = self._pieces + graph.node_count
        self._weights = np.append(weights, np.zeros(graph.node_count))
        self._segment = np.append(segments.of_piece, segments.of_node)
        start, end = self._pieces + graph.start, self._pieces + graph.end
        inner = segments.before[~segments.valve_closed]
        # Water enters a link from either end. A closed link lets none out, and a one-way link none out backwards.
        forwards, backwards = ~graph.closed, ~graph.closed & ~graph.one_way
        self._tails = np.concatenate([start, end, inner, inner + 1, segments.last[forwards], segments.first[backwards]])
        self._heads = np.concatenate([segments.first, segments.last, inner + 1, inner, end[forwards], start[backwards]])
        self._sources = self._pieces + np.flatnonzero(study.all_sources)
        self._joints = np.column_stack([np.append(segments.first, segments.last), np.append(start, end)])
        self._wet = self._reached(np.zeros(self._count, dtype=bool))
        self._one, self._other, self._amount = _demands(study, customers)
        self._amount = self._amount * (self._wet[self._one] & self._wet[self._other])

    def _reached(self, shut: Bools) -> Bools:
        is_open, root = ~shut[self._tails] & ~shut[self._heads], self._count
        sources = self._sources[~shut[self._sources]]
        arcs = np.append(self._tails[is_open], np.full(len(sources), root)), np.append(self._heads[is_open], sources)
        return reached_from(root, csr_matrix((np.ones(len(arcs[0])), arcs), shape=(root + 1, root + 1)))[:root]

    def cost(self, segment: int) -> float:
        """How often the segment fails, times the demand that is then lost."""
        inside = self._segment == segment
        wet = self._reached(inside)
        return float(self._weights[inside].sum() * self._amount[~(wet[self._one] & wet[self._other])].sum())

    def layout(self, segment: int) -> tuple[Layout, list[tuple[int, int]]]:
        """Also returns each place for a valve: its link, and 0 or 1 for the end."""
        inside = self._segment == segment
        wet, own = self._reached(inside), np.flatnonzero(inside)
        # The layout numbers the segment's own vertices first, then the groups that depend on it for water.
        local = self._merged(~wet & ~inside & self._wet)
        local[local >= 0] += len(own)
        local[own] = np.arange(len(own))
        feeds: list[list[int]] = [[] for _ in range(local.max() + 1)]
        tails, heads = local[self._tails], local[self._heads]
        between = (tails >= 0) & (heads >= 0) & (tails != heads)
        for tail, head in sorted(set(zip(tails[between].tolist(), heads[between].tolist()))):
            feeds[tail].append(head)
        inlets = {*heads[wet[self._tails]].tolist(), *local[self._sources].tolist()} - {-1}
        amounts = defaultdict[tuple[int, int], float](float)
        at_risk = (self._amount > 0) & ((local[self._one] >= 0) | (local[self._other] >= 0))
        ones, others = local[self._one[at_risk]].tolist(), local[self._other[at_risk]].tolist()
        for one, other, amount in zip(ones, others, self._amount[at_risk].tolist()):
            amounts[one, other] += amount
        joints = np.flatnonzero(inside[self._joints[:, 0]])
        is_place = self._segments.length[self._joints[joints, 0]] > 0
        places_first = np.append(joints[is_place], joints[~is_place])
        layout = Layout(
            weights=self._weights[own].tolist(),
            joints=[(one, other) for one, other in local[self._joints[places_first]].tolist()],
            places=int(is_place.sum()),
            feeds=feeds,
            inlets=sorted(inlets),
            demands=[(one, other, amount) for (one, other), amount in amounts.items()],
        )
        links = len(self._segments.first)
        return layout, [(joint % links, joint // links) for joint in joints[is_place].tolist()]

    def _merged(self, dependent: Bools) -> Ints:
        """The strongly connected components of those vertices, each of which is wet or dry as one; -1 for others."""
        among = dependent[self._tails] & dependent[self._heads]
        matrix = csr_matrix((np.ones(among.sum()), (self._tails[among], self._heads[among])), shape=(self._count,) * 2)
        labels = np.full(self._count, -1)
        strong = connected_components(matrix, connection="strong")[1]
        labels[dependent] = np.unique(strong[dependent], return_inverse=True)[1]
        return labels


def _demands(study: Study, customers: Connections) -> tuple[Ints, Ints, Floats]:
    """Amounts, each lost with either of two vertices: L/s; or without demands, customers or else metres."""
    graph, segments = study.steady.graph, study.segments
    pieces, demand = np.arange(len(segments.link)), np.zeros(graph.node_count)
    demand[: graph.junction_count] = np.maximum(study.demand, 0)
    if not demand.any():
        counts = sums(customers.piece, np.ones(len(customers)), len(pieces))
        return pieces, pieces, counts if len(customers) else segments.length
    nodes = np.append(graph.start[segments.link], graph.end[segments.link])
    halves = np.append(segments.first_half, segments.length - segments.first_half) * np.tile(study.isolator.wet, 2)
    halves *= study.options.redistribute
    served = np.bincount(nodes, halves, graph.node_count)
    every = len(pieces) + np.arange(graph.node_count)
    amounts = np.append(demand[nodes] * halves / np.maximum(served[nodes], TINY), demand * (served == 0))
    return np.concatenate([pieces, pieces, every]), np.append(len(pieces) + nodes, every), amounts
