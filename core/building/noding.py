"""Lines that nearly touch, made into edges between shared nodes. Geometry only."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..feedback import Feedback
from ..geometry import Point
from ..geometry.index import LineIndex
from ..geometry.lines import between, path_length, point_at
from ..messages import require, tr
from ..numeric import components
from ..types import Bools, Floats, Ints

TOUCHING_M = 0.001
_MOST_PAIRS = 5_000_000


@dataclass(frozen=True)
class Edge:
    line: int
    start: int
    end: int
    path: list[Point]
    span: tuple[float, float]
    """The stretch of the line that it covers, as fractions."""


@dataclass(frozen=True)
class Repair:
    kind: str
    line: int
    xy: Point
    distance: float = 0.0


@dataclass
class Noding:
    nodes: list[Point]
    edges: list[Edge]
    anchor_nodes: list[int | None]
    """For each anchor, its node; none if it is on no line."""
    repairs: list[Repair]
    parts_before: int


def node_lines(
    lines: Sequence[list[Point]], anchors: Sequence[Point], tolerance: float, split_crossings: bool, feedback: Feedback
) -> Noding:
    """``anchors`` are points that become nodes where they lie on a line, and that ends snap to."""
    tolerance = max(tolerance, TOUCHING_M)
    index, count = LineIndex(lines, feedback), 2 * len(lines)
    feedback.step(0.1)
    extra = [*anchors, *(_crossings(lines, index, tolerance) if split_crossings else ())]
    points = np.array([line[end] for line in lines for end in (0, -1)] + extra).reshape(-1, 2)
    # Points in order of position, so that nothing depends on the order of the rows.
    places, place_of = np.unique(points, axis=0, return_inverse=True)
    pairs = cKDTree(places).query_pairs(TOUCHING_M, output_type="ndarray")
    spot_of = components(len(places), pairs[:, 0], pairs[:, 1])[place_of.ravel()]
    spots = np.zeros((spot_of.max() + 1, 2))
    spots[spot_of[np.argsort(place_of.ravel())]] = points[np.argsort(place_of.ravel())]
    ends = spot_of[:count].reshape(-1, 2)
    parts_before = len(np.unique(components(len(spots), ends[:, 0], ends[:, 1])[ends]))
    is_anchor = np.bincount(spot_of[count : count + len(anchors)], minlength=len(spots)) > 0
    cluster = _cluster(spots, ends[index.lengths <= 3 * tolerance], tolerance, feedback)
    # A node stands on an anchor, else where most ends already meet, else nearest the middle.
    size = np.bincount(cluster)
    middle = np.column_stack([np.bincount(cluster, spots[:, axis]) / size for axis in (0, 1)])
    order = np.lexsort(
        (
            np.hypot(*(spots - middle[cluster]).T).round(6),
            -np.bincount(ends.ravel(), minlength=len(spots)),
            ~is_anchor,
            cluster,
        )
    )
    leaders = order[np.diff(cluster[order], prepend=-1) != 0]
    nodes: list[Point] = list(map(tuple, spots[leaders].tolist()))
    feedback.step(0.3)
    cuts, repairs = _tees(lines, index, nodes, cluster[ends], is_anchor[leaders], tolerance, feedback.part(0.3, 0.6))
    edges: list[Edge] = []
    for number, (line, (first, last)) in enumerate(zip(lines, cluster[ends].tolist())):
        if number % 1000 == 0:
            feedback.step(0.6 + 0.4 * number / len(lines))
        for point, node in ((line[0], first), (line[-1], last)):
            if (gap := math.dist(point, nodes[node])) > TOUCHING_M:
                repairs.append(Repair("snapped", number, nodes[node], gap))
        stops = [(0.0, first), *sorted(cuts.get(number, ())), (1.0, last)]
        for (a, start), (b, end) in zip(stops, stops[1:]):
            spans = [(a, start, b, end)]
            if start == end:
                if (b - a) * index.lengths[number] <= 3 * tolerance:
                    repairs.append(Repair("collapsed", number, nodes[start]))
                    continue
                nodes.append(point_at(line, (a + b) / 2))
                repairs.append(Repair("ring", number, nodes[-1]))
                spans = [(a, start, (a + b) / 2, len(nodes) - 1), ((a + b) / 2, len(nodes) - 1, b, end)]
            edges += [
                Edge(number, u, v, [nodes[u], *between(line, f, g)[1:-1], nodes[v]], (f, g)) for f, u, g, v in spans
            ]
    used = sorted({node for edge in edges for node in (edge.start, edge.end)})
    renumbered = {node: number for number, node in enumerate(used)}
    edges = [Edge(edge.line, renumbered[edge.start], renumbered[edge.end], edge.path, edge.span) for edge in edges]
    anchor_nodes = [renumbered.get(node) for node in cluster[spot_of[count : count + len(anchors)]].tolist()]
    return Noding([nodes[node] for node in used], edges, anchor_nodes, repairs, parts_before)


def _crossings(lines: Sequence[list[Point]], index: LineIndex, tolerance: float) -> list[Point]:
    line, along, other, other_along = index.crossings()
    inner = (np.minimum(along, index.lengths[line] - along) > tolerance) & (
        np.minimum(other_along, index.lengths[other] - other_along) > tolerance
    )
    return [
        point_at(lines[number], metres / index.lengths[number]) for number, metres in zip(line[inner], along[inner])
    ]


def _cluster(spots: Floats, short_lines: Ints, tolerance: float, feedback: Feedback) -> Ints:
    """Nearest pairs join first. A cluster stays within twice the tolerance and never swallows a short line."""
    tree = cKDTree(spots)
    require(
        tree.count_neighbors(tree, tolerance) <= 2 * _MOST_PAIRS + len(spots),
        tr(
            "A tolerance of {tolerance:g} m takes in too many ends at once. Lower it, and check the layer's CRS.",
            tolerance=tolerance,
        ),
    )
    pairs = tree.query_pairs(tolerance, output_type="ndarray")
    pairs = pairs[np.lexsort((pairs[:, 1], pairs[:, 0], np.hypot(*(spots[pairs[:, 0]] - spots[pairs[:, 1]]).T)))]
    label = list(range(len(spots)))
    members: dict[int, list[int]] = {}
    apart = defaultdict(list)
    for a, b in short_lines.tolist():
        apart[a].append(b)
        apart[b].append(a)
    for a, b in feedback.paced(pairs.tolist()):
        if label[a] == label[b]:
            continue
        ours, theirs = members.get(label[a], [a]), members.get(label[b], [b])
        if np.ptp(spots[ours + theirs], axis=0).max() <= 2 * tolerance and not any(
            label[far] == label[b] for spot in ours for far in apart.get(spot, ())
        ):
            members[label[a]] = ours + theirs
            for spot in theirs:
                label[spot] = label[a]
    return np.unique(label, return_inverse=True)[1]


def _tees(
    lines: Sequence[list[Point]],
    index: LineIndex,
    nodes: list[Point],
    ends: Ints,
    fixed: Bools,
    tolerance: float,
    feedback: Feedback,
) -> tuple[dict[int, list[tuple[float, int]]], list[Repair]]:
    """Where nodes cut lines. A node that is free to move goes onto the first line that it cuts."""
    hits = index.near(nodes, tolerance)
    rest = index.lengths[hits.line] - hits.along
    own_end = ((ends[hits.line, 0] == hits.point) & (hits.along <= 4 * tolerance)) | (
        (ends[hits.line, 1] == hits.point) & (rest <= 4 * tolerance)
    )
    hits = hits.take(~own_end & (np.minimum(hits.along, rest) > TOUCHING_M))
    found = zip(*(column.tolist() for column in (hits.distance, hits.point, hits.line, hits.along)))
    close = defaultdict(set)
    for a, b in ends[index.lengths <= 3 * tolerance].tolist():
        close[a].add(b)
        close[b].add(a)
    cuts: dict[int, list[tuple[float, int]]] = defaultdict(list)
    repairs, settled = [], set(np.flatnonzero(fixed).tolist())
    for distance, node, line, along in feedback.paced(sorted(found)):
        # The far end of a short stub is near the main too, but is joined through the stub.
        if distance > TOUCHING_M and close[node] & {*ends[line].tolist(), *(cut for _, cut in cuts.get(line, ()))}:
            continue
        share = along / index.lengths[line]
        if any(abs(share - other) * index.lengths[line] <= TOUCHING_M for other, _ in cuts.get(line, ())):
            share = min(share + 2 * TOUCHING_M / index.lengths[line], 1.0)
        elif node not in settled:
            nodes[node] = point_at(lines[line], share)
        settled.add(node)
        cuts[line].append((share, node))
        repairs.append(Repair("split", line, nodes[node], distance))
    return cuts, repairs


def length_of(edge: Edge) -> float:
    return max(path_length(edge.path), TOUCHING_M)
