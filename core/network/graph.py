"""The network as arrays, and searches over them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from ..numeric import components, mask_of, sums
from ..types import Bools, Floats, Ints
from .elements import Junction, Link, Node, Pipe, Tank


class Graph:
    """Arrays in the network's own numbering of nodes and links."""

    def __init__(self, nodes: Sequence[Node], links: Sequence[Link]) -> None:
        index = {node.id: number for number, node in enumerate(nodes)}
        pipes = [link for link in links if isinstance(link, Pipe)]
        self.node_count, self.link_count = len(nodes), len(links)
        self.junction_count = sum(isinstance(node, Junction) for node in nodes)
        self.pipe_count = len(pipes)
        self.start = np.array([index[link.from_node] for link in links], dtype=int)
        self.end = np.array([index[link.to_node] for link in links], dtype=int)
        self.elevation = np.array([node.elev_m for node in nodes], dtype=float)
        self.xy = np.array([node.xy or (np.nan, np.nan) for node in nodes], dtype=float).reshape(-1, 2)
        self.length = np.array([pipe.length_m for pipe in pipes], dtype=float)
        self.diameter = np.array([pipe.diam_mm for pipe in pipes], dtype=float)
        self.closed = np.array([link.status == "closed" for link in links], dtype=bool)
        self.is_source = np.arange(self.node_count) >= self.junction_count
        self.junctions = slice(0, self.junction_count)
        self.tanks = slice(self.node_count - sum(isinstance(node, Tank) for node in nodes), self.node_count)
        self.link_type = np.array(
            ["CV" if pipe.status == "cv" else "PIPE" for pipe in pipes]
            + [getattr(link, "valve_type", "PUMP") for link in links[len(pipes) :]],
            dtype="U4",
        )
        active = np.array([link.status == "active" for link in links], dtype=bool)
        self.one_way = self.of_type("CV", "PUMP") | (self.of_type("PRV", "PSV") & active)

    def of_type(self, *types: str) -> Bools:
        return np.isin(self.link_type, types)

    def parts(self, through: Bools | Ints | slice = slice(None)) -> Ints:
        """Each node's connected part, ``through`` those links, or else those of any kind or status."""
        return components(self.node_count, self.start[through], self.end[through])

    def at_nodes(self, pipe_values: Floats) -> Floats:
        """For each node, the sum of a value over the pipes that meet there."""
        pipes, count = self.pipe_count, self.node_count
        return sums(self.start[:pipes], pipe_values, count) + sums(self.end[:pipes], pipe_values, count)

    def outflow(self, flows: Floats, links: Ints | slice = slice(None)) -> Floats:
        """For each node, what it sends into the ``links`` less what it takes from them."""
        flows, count = flows[links], self.node_count
        return sums(self.start[links], flows, count) - sums(self.end[links], flows, count)


class Reach:
    """Which nodes water can get to. Built once and asked many times, from any thread."""

    def __init__(self, graph: Graph, one_way: Bools | None = None) -> None:
        self._graph = graph
        links, root = np.arange(graph.link_count), graph.node_count
        back = ~(graph.one_way if one_way is None else one_way)
        tails = np.concatenate([graph.start, graph.end[back]])
        order = np.argsort(tails, kind="stable")
        self._heads = np.concatenate([graph.end, graph.start[back]])[order].astype(np.int32)
        self._links = np.concatenate([links, links[back]])[order]
        self._offsets = np.searchsorted(tails[order], np.arange(root + 1)).astype(np.int32)

    def from_nodes(self, roots: Bools, closed: Bools) -> Bools:
        """Nodes downstream of the ``roots`` mask when the links in the ``closed`` mask are shut."""
        root = self._graph.node_count
        # An extra vertex feeds the roots, and shut links point back at it.
        heads = np.concatenate([self._heads, np.flatnonzero(roots)], dtype=np.int32)
        heads[: len(self._links)][closed.take(self._links)] = root
        offsets = np.append(self._offsets, np.int32(len(heads)))
        matrix = csr_matrix((np.ones(len(heads)), heads, offsets), shape=(root + 1, root + 1))
        return reached_from(root, matrix)[:root]

    def supplied(self, sources: Bools, closed: Bools, inflows: Bools) -> Bools:
        """As ``from_nodes``, with junctions of negative demand feeding wherever a fixed head backs them."""
        reached = self.from_nodes(sources, closed)
        if (inflows & ~reached).any():
            part = self._graph.parts(~closed)
            backed = np.isin(part, part[self._graph.is_source])
            reached = self.from_nodes(sources | (inflows & backed), closed)
        return reached


def reached_from(root: int, arcs: csr_matrix) -> Bools:
    """Breadth-first search of a directed graph."""
    return mask_of(breadth_first_order(arcs, root, return_predecessors=False), arcs.shape[0])


def distances_m(graph: Graph, nodes: Ints, limit: float = np.inf) -> Floats:
    """From each of those nodes to every node, along the links; infinite beyond the limit."""
    lengths = np.append(graph.length, np.full(graph.link_count - graph.pipe_count, 1e-6))
    # Of parallel links, a sparse matrix would add the lengths up.
    order = np.argsort(lengths, kind="stable")
    shortest = order[np.unique(np.column_stack([graph.start, graph.end])[order], axis=0, return_index=True)[1]]
    matrix = csr_matrix(
        (lengths[shortest], (graph.start[shortest], graph.end[shortest])), shape=(graph.node_count,) * 2
    )
    return dijkstra(matrix, directed=False, indices=nodes, limit=limit)


def pressure_zone_labels(graph: Graph) -> Ints:
    """A label for each node: what hangs together through open links other than pumps and working PRVs."""
    joins = ~(graph.closed | graph.of_type("PUMP") | (graph.of_type("PRV") & graph.one_way))
    return graph.parts(joins)
