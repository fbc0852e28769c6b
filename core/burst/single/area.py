"""The search area around the plausible pipes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from shapely.geometry import Point
from shapely.prepared import prep

from ...feedback import LOG, Feedback
from ...frames import Table, table_by
from ...geometry.polygons import around_paths, polygons_of
from ...network.drawing import typical_length
from ...network.model import Network
from ...types import Bools, Ints
from .location import BurstLocation


@dataclass(frozen=True)
class Area:
    polygon: Any
    best_junction: int
    junctions: int
    length_m: float


def search_areas(result: BurstLocation, feedback: Feedback = LOG) -> list[Area]:
    """Separate patches, the one with the best junction first. There are none if no burst is evident."""
    if not result.evident:
        return []
    network, pipes = result.network, np.flatnonzero(result.plausible_pipes)
    junctions = [j for j in np.flatnonzero(result.plausible).tolist() if network.junctions[j].xy]
    xy, owner, areas = network.graph.xy[junctions], result.best_end[pipes], []
    for polygon in polygons_of(area_around(network, result.plausible, pipes, feedback)):
        feedback.step()
        left, bottom, right, top = polygon.bounds
        boxed = np.flatnonzero((xy >= [left, bottom]).all(axis=1) & (xy <= [right, top]).all(axis=1))
        shape = prep(polygon)
        inside = [junctions[row] for row in boxed if shape.contains(Point(xy[row]))]
        if inside:
            length = float(network.graph.length[pipes[np.isin(owner, inside)]].sum())
            areas.append(Area(polygon, min(inside, key=lambda j: result.rank[j]), len(inside), length))
    return sorted(areas, key=lambda area: result.rank[area.best_junction])


def pipes_at(network: Network, junctions: Bools) -> Ints:
    graph = network.graph
    marked = np.append(junctions, np.zeros(graph.node_count - len(junctions), dtype=bool))
    return np.flatnonzero((marked[graph.start] | marked[graph.end])[: graph.pipe_count])


def area_around(network: Network, junctions: Bools, pipes: Ints, feedback: Feedback) -> Any:
    points = [[junction.xy] for junction, marked in zip(network.junctions, junctions) if marked and junction.xy]
    paths = [network.path(network.pipes[pipe]) for pipe in pipes]
    return around_paths(paths + points, typical_length(network) / 2, feedback)


def area_table(result: BurstLocation, areas: list[Area]) -> Table:
    best = np.array([area.best_junction for area in areas], dtype=int)
    return table_by(
        "burst_rank",
        result.rank[best],
        best_node=[result.network.junctions[junction].id for junction in best],
        burst_lps=result.flow_lps[best],
        n_nodes=[area.junctions for area in areas],
        length_m=[area.length_m for area in areas],
    )
