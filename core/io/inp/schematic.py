"""Schematic positions for nodes that have no coordinates."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...feedback import Feedback
from ...messages import listed, tr
from ...network.edit import with_positions
from ...network.model import Network
from ...numeric import groups
from ...types import Floats

_GOLDEN_ANGLE = 2.399963
_SPACING = 100.0


def place_missing(network: Network, feedback: Feedback) -> Network:
    graph = network.graph
    xy = graph.xy.copy()
    missing = np.isnan(xy[:, 0])
    if not missing.any():
        return network
    feedback.warn(
        tr(
            "These nodes have no coordinates and are drawn schematically, which does not change any length: {names}.",
            names=listed(network.nodes[node].id for node in np.flatnonzero(missing)),
        )
    )
    tails, heads = np.concatenate([graph.start, graph.end]), np.concatenate([graph.end, graph.start])
    neighbours = [heads[edges].tolist() for edges in groups(tails, graph.node_count)]
    drawn = np.hypot(*(xy[graph.start] - xy[graph.end]).T)
    step = float(np.median(drawn[drawn > 0])) / 4 if (drawn > 0).any() else _SPACING
    _place_beside_neighbours(xy, neighbours, step)
    _place_as_trees(xy, neighbours, step)
    return with_positions(replace(network, origin={**network.origin, "schematic": "yes"}), xy)


def _place_beside_neighbours(xy: Floats, neighbours: list[list[int]], step: float) -> None:
    placed = ~np.isnan(xy[:, 0])
    queue = np.flatnonzero(placed).tolist()
    for node in queue:
        for other in neighbours[node]:
            if not placed[other]:
                angle = other * _GOLDEN_ANGLE
                centre = xy[[n for n in neighbours[other] if placed[n]]].mean(axis=0)
                xy[other] = centre + step * np.array([np.cos(angle), np.sin(angle)])
                placed[other] = True
                queue.append(other)


def _place_as_trees(xy: Floats, neighbours: list[list[int]], step: float) -> None:
    """Parts with no position at all: depth to the right, one row a branch. Sources, numbered last, come first."""
    placed = ~np.isnan(xy[:, 0])
    left, row = xy[placed].min(axis=0) if placed.any() else (0.0, 0.0)
    for root in reversed(range(len(xy))):
        stack = [] if placed[root] else [(root, 0)]
        placed[root] = True
        while stack:
            node, depth = stack.pop()
            xy[node] = left + depth * step, row - step
            children = [other for other in dict.fromkeys(neighbours[node]) if not placed[other]]
            placed[children] = True
            stack.extend((child, depth + 1) for child in children)
            if not children:
                row -= step
