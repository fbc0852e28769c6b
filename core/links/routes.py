"""Which pairs of junctions could be linked, and by what way."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString
from shapely.ops import unary_union
from shapely.prepared import prep

from ..feedback import Feedback
from ..geometry import Path, Point
from ..geometry.lines import path_length
from ..messages import require, tr
from ..network.controls import controlled_links
from ..network.drawing import metres_a_map_unit
from ..network.model import Network
from ..types import Floats, Ints
from .options import LinkOptions

DETOUR = 1.3
"""A link with no street to follow is this much longer than the straight line. A usual figure for town roads."""
# Our choices. Each junction is paired with so many of the nearest, and no link is shorter than this, in m.
_NEIGHBOURS, _SHORTEST_M = 40, 10.0
# Streets can be joined at this spacing, from no farther than the second, in m. A route is at most the third times the
# straight line.
_STREET_SPACING_M, _FARTHEST_FROM_A_STREET_M, _MOST_DETOUR = 20.0, 100.0, 5.0


class Route(NamedTuple):
    vertices: tuple[Point, ...]
    length_m: float


def supply_zones(network: Network) -> Ints:
    """A label for each node. Pumps, control valves, check valves, and shut or controlled links part the zones."""
    graph, controlled = network.graph, controlled_links(network)
    is_free = np.array([link.id not in controlled for link in network.links], dtype=bool)
    return graph.parts(graph.of_type("PIPE", "TCV") & ~graph.closed & is_free)


class Routes:
    """``pairs`` has two junctions of one zone a row. Their ``length_m`` is an estimate until ``route`` finds it."""

    def __init__(self, network: Network, options: LinkOptions, feedback: Feedback) -> None:
        self._xy = network.graph.xy[network.graph.junctions]
        self.scale = _scale(network, feedback)
        self.pairs = _near_pairs(self._xy, supply_zones(network)[network.graph.junctions])
        self._straight = np.hypot(*(self._xy[self.pairs[:, 0]] - self._xy[self.pairs[:, 1]]).T)
        self._barriers = prep(unary_union(options.barriers)) if options.barriers else None
        self._streets = _Streets(options.streets, self, feedback) if options.streets else None
        self.length_m = np.maximum(self._straight * self.scale * (1.0 if self._streets else DETOUR), _SHORTEST_M)
        self._found: dict[int, Route | None] = {}
        if not self._streets:
            text = tr(
                "No streets were given, so the routes are straight lines, priced at {detour:g} times their length. "
                "Check each on the ground.",
                detour=DETOUR,
            )
            feedback.warn(text)

    def is_blocked(self, path: Path) -> bool:
        return self._barriers is not None and self._barriers.intersects(LineString(path))

    def route(self, pair: int) -> Route | None:
        """None if there is no way, and then the pair's length is infinite."""
        if pair not in self._found:
            start, end = map(tuple, self._xy[self.pairs[pair]].tolist())
            vertices = self._streets.between(start, end) if self._streets else ()
            if vertices is None or self.is_blocked([start, *vertices, end]):
                self._found[pair], self.length_m[pair] = None, np.inf
            else:
                along = path_length([start, *vertices, end]) * self.scale
                self.length_m[pair] = max(along, self.length_m[pair])
                self._found[pair] = Route(vertices, float(self.length_m[pair]))
        return self._found[pair]

    def twins(self, pair: int) -> Ints:
        """The pairs whose ends lie near its own."""
        own, ends = self._xy[self.pairs[pair]], self._xy[self.pairs]
        apart = [np.linalg.norm(ends - one, axis=2).max(axis=1) for one in (own, own[::-1])]
        return np.flatnonzero(np.minimum(*apart) <= self._straight[pair] / 2)


def _scale(network: Network, feedback: Feedback) -> float:
    require(
        "schematic" not in network.origin and not np.isnan(network.graph.xy).any(),
        tr("Some nodes have no coordinates, so new mains cannot be routed. Give every node its place."),
    )
    if scale := metres_a_map_unit(network):
        return scale
    drawn = np.array([path_length(network.path(pipe)) for pipe in network.pipes])
    feedback.alert(
        tr("The drawing is too loose to give lengths, so those of the links, and their costs, are only a rough guide.")
    )
    return float(np.median(network.graph.length[drawn > 0] / drawn[drawn > 0])) if drawn.any() else 1.0


def _near_pairs(xy: Floats, zones: Ints) -> Ints:
    pairs = [np.zeros((0, 2), dtype=int)]
    for zone in np.flatnonzero(np.bincount(zones) > 1):
        members = np.flatnonzero(zones == zone)
        near = cKDTree(xy[members]).query(xy[members], min(_NEIGHBOURS + 1, len(members)))[1]
        pairs.append(np.column_stack([np.repeat(members, near.shape[1]), members[near.ravel()]]))
    found = np.unique(np.sort(np.concatenate(pairs), axis=1), axis=0)
    return found[found[:, 0] != found[:, 1]]


class _Streets:
    """Shortest paths along the streets, which meet wherever they cross."""

    def __init__(self, paths: tuple[Path, ...], routes: Routes, feedback: Feedback) -> None:
        self._reach = _FARTHEST_FROM_A_STREET_M / routes.scale
        noded = unary_union(MultiLineString([list(path) for path in paths if len(path) > 1]))
        steps = []
        for line in feedback.paced(getattr(noded, "geoms", [noded])):
            corners = np.array(line.coords)
            for start, end in zip(corners, corners[1:]):
                count = int(np.hypot(*(end - start)) * routes.scale / _STREET_SPACING_M) + 2
                stops = np.linspace(start, end, count).tolist()
                steps += [step for step in zip(stops, stops[1:]) if not routes.is_blocked(step)]
        self._xy, ends = np.unique(np.round(np.reshape(steps, (-1, 2)), 3), axis=0, return_inverse=True)
        require(len(self._xy), tr("No street is clear of the barriers. Check both layers, and their CRS."))
        first, second = np.unique(np.sort(ends.reshape(-1, 2), axis=1), axis=0).T
        lengths = np.hypot(*(self._xy[first] - self._xy[second]).T)
        self._graph = csr_matrix((lengths, (first, second)), shape=(len(self._xy),) * 2)
        self._tree = cKDTree(self._xy)

    def between(self, start: Point, end: Point) -> tuple[Point, ...] | None:
        gaps, (source, target) = self._tree.query([start, end])
        limit = _MOST_DETOUR * path_length([start, end]) + self._reach
        lengths, before = dijkstra(self._graph, directed=False, indices=target, limit=limit, return_predecessors=True)
        if gaps.max() > self._reach or np.isinf(lengths[source]):
            return None
        stops = [source]
        while stops[-1] != target:
            stops.append(before[stops[-1]])
        return tuple(map(tuple, self._xy[stops].tolist()))
