"""The scale at which a network is drawn."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry import Point
from ..geometry.index import LineIndex
from ..geometry.lines import common_scale, path_length
from ..numeric import TINY
from ..types import Ints
from .elements import LINK_MAIN
from .model import Network


def typical_length(network: Network) -> float:
    """The drawn length of a typical pipe, long pipes counting for more."""
    lengths = np.sort([path_length(network.path(link)) for link in network.links])
    return float(lengths[np.searchsorted(np.cumsum(lengths), 0.35 * lengths.sum())]) or 1.0


def metres_a_map_unit(network: Network) -> float | None:
    """From the pipes' lengths. None for a schematic, whose lines do not follow them."""
    pipes = network.pipes[:: len(network.pipes) // 2000 + 1]
    scale = common_scale([pipe.length_m for pipe in pipes], [path_length(network.path(pipe)) for pipe in pipes])
    return None if "schematic" in network.origin else scale


def spread_out(network: Network, junctions: Ints, most: int) -> Ints:
    """Farthest-point sampling: so many, each as far as can be from those before it."""
    if len(junctions) <= most:
        return junctions
    xy, gaps, chosen = np.nan_to_num(network.graph.xy[junctions]), np.full(len(junctions), np.inf), [0]
    while len(chosen) < most:
        gaps = np.minimum(gaps, np.hypot(*(xy - xy[chosen[-1]]).T))
        gaps[chosen] = -1
        chosen.append(int(gaps.argmax()))
    return junctions[chosen]


MAX_DISTANCE_M = 200.0
"""The longest service connection that is believed. Our choice."""


def nearest_pipes(network: Network, points: Sequence[Point | None]) -> list[tuple[int, float] | None]:
    """For each point the pipe and the position along it, from 0 to 1; None if no pipe is near."""
    nodes = network.node_index
    known = [pipe.from_node in nodes and pipe.to_node in nodes and pipe.tag != LINK_MAIN for pipe in network.pipes]
    index = LineIndex([network.path(pipe) if ok else () for pipe, ok in zip(network.pipes, known)])
    placed = {row: point for row, point in enumerate(points) if point}
    rows = list(placed)
    found: list[tuple[int, float] | None] = [None] * len(points)
    for point, line, distance, along in zip(*index.nearest(list(placed.values()))):
        if distance <= MAX_DISTANCE_M:
            found[rows[point]] = int(line), float(along / max(index.lengths[line], TINY))
    return found
