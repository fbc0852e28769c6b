"""The network as one tree a source, with the remaining links as chords."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order, dijkstra, minimum_spanning_tree

from ..network.graph import Graph
from ..types import Floats

_IDLE_LPS = 1e-6


class Forest:
    """All sources count as one root, numbered ``junction_count``."""

    def __init__(self, graph: Graph, weights: Floats, shortest_paths: bool = False) -> None:
        """A minimum spanning tree, or Dijkstra's tree of shortest paths from the sources."""
        root = self.root = graph.junction_count
        self.ends = np.minimum([graph.start, graph.end], root)
        usable = np.flatnonzero(~graph.closed & (self.ends[0] != self.ends[1]))
        usable = usable[np.argsort(-weights[usable], kind="stable")]
        between = dict(zip(map(tuple, np.sort(self.ends[:, usable], axis=0).T.tolist()), usable.tolist()))
        matrix = csr_matrix((weights[list(between.values())], tuple(np.array(list(between)).T)), shape=(root + 1,) * 2)
        if shortest_paths:
            above = dijkstra(matrix, directed=False, indices=root, return_predecessors=True)[1]
            below = np.flatnonzero(above >= 0)
            tree = csr_matrix((np.ones(len(below)), (above[below], below)), shape=matrix.shape)
        else:
            tree = minimum_spanning_tree(matrix)
        order, parent = breadth_first_order(tree, root, directed=False)
        self.order: list[int] = order[1:].tolist()
        """Junctions, each after its parent."""
        self.parent: list[int] = parent.tolist()
        self.link_up = np.full(root + 1, -1)
        pairs = ((node, self.parent[node]) for node in self.order)
        self.link_up[self.order] = [between[min(pair), max(pair)] for pair in pairs]
        self.chords = np.setdiff1d(usable, self.link_up)
        self.source = np.arange(graph.node_count)
        for node in self.order:
            link = self.link_up[node]
            self.source[node] = self.source[graph.start[link] + graph.end[link] - node]

    @classmethod
    def of_busiest(cls, graph: Graph, flows: Floats) -> Forest:
        """Its chords are the links that carry least."""
        return cls(graph, 1 / (np.abs(flows) + _IDLE_LPS))

    def flows(self, demand: Floats) -> Floats:
        """The flows that deliver ``demand`` through the trees alone."""
        carried, flows = np.append(demand, 0.0), np.zeros(self.ends.shape[1])
        for node in reversed(self.order):
            link = self.link_up[node]
            carried[self.parent[node]] += carried[node]
            flows[link] = carried[node] if self.ends[1, link] == node else -carried[node]
        return flows

    def loop(self, chord: int) -> Floats:
        """A unit flow along the chord and back through the trees."""
        demand = np.zeros(self.root + 1)
        demand[self.ends[:, chord]] = 1, -1
        around = self.flows(demand[:-1])
        around[chord] = 1
        return around
