"""Zone polygons that do not overlap."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial import Voronoi, cKDTree
from shapely.geometry import MultiPolygon
from shapely.ops import polygonize

from ..feedback import LOG, Feedback
from ..geometry.lines import between, path_length, point_at
from ..geometry.polygons import around_paths, polygons_of
from ..network.drawing import typical_length
from ..network.model import Network
from ..types import Ints

_MOST_SAMPLES = 30_000


def zone_outlines(network: Network, node_zone: Ints, feedback: Feedback = LOG) -> list[Any]:
    """For zones 1, 2, ...: the land near the zone's pipes that is nearer to them than to any other zone's."""
    graph, count, reach = network.graph, int(node_zone.max()), typical_length(network)
    lines: list[list[Any]] = [[] for _ in range(count + 1)]
    samples = {node.xy: int(zone) for node, zone in zip(network.junctions, node_zone) if node.xy}
    for xy, zone in samples.items():
        lines[zone] += [[xy]] if not lines[zone] else []
    paths = [network.path(link) for link in network.links]
    spacing = max(reach / 2, sum(map(path_length, paths)) / _MOST_SAMPLES)
    for number, (path, a, b) in enumerate(zip(paths, node_zone[graph.start].tolist(), node_zone[graph.end].tolist())):
        if number % 500 == 0:
            feedback.step(0.2 * number / len(paths))
        if len(path) > 1:
            for zone, stretch in ((a, path),) if a == b else ((a, between(path, 0, 0.5)), (b, between(path, 0.5, 1))):
                lines[zone].append(stretch)
            pieces = int(path_length(path) / spacing)
            for share in (np.arange(pieces) + 0.5) / max(pieces, 1):
                samples.setdefault(point_at(path, share), a if share < 0.5 else b)
    cells = _nearest_cells(samples, count, reach, feedback) if samples else [[]] * (count + 1)
    outlines = []
    for zone in range(1, count + 1):
        feedback.step(0.3 + 0.7 * zone / count)
        near = around_paths(lines[zone], reach, feedback)
        outlines.append(MultiPolygon([part for cell in cells[zone] for part in polygons_of(cell.intersection(near))]))
    return outlines


def _nearest_cells(samples: dict[Any, int], count: int, reach: float, feedback: Feedback) -> list[list[Any]]:
    """Voronoi cells, joined by zone. Far corner points close the outer cells."""
    points = np.array(list(samples))
    centre, radius = points.mean(axis=0), 4 * (np.ptp(points, axis=0).max() + reach)
    points = np.vstack([points - centre, radius * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])])
    # A fixed, tiny shake keeps the points of a regular grid from sharing a circle.
    points += np.random.default_rng(0).normal(0, 1e-5 * reach, points.shape)
    zones = np.array([*samples.values(), 0, 0, 0, 0])
    diagram = Voronoi(points)
    feedback.step()
    borders = np.flatnonzero(zones[diagram.ridge_points[:, 0]] != zones[diagram.ridge_points[:, 1]])
    corners, tree = diagram.vertices + centre, cKDTree(points + centre)
    cells: list[list[Any]] = [[] for _ in range(count + 1)]
    for cell in polygonize(
        [
            corners[diagram.ridge_vertices[ridge]].tolist()
            for ridge in borders
            if -1 not in diagram.ridge_vertices[ridge]
        ]
    ):
        cells[zones[tree.query(cell.representative_point().coords[0])[1]]].append(
            cell if cell.is_valid else cell.buffer(0)
        )
    return cells
