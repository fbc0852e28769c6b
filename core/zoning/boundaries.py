"""Moves zone boundaries to where they cross the fewest links."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from ..feedback import Feedback
from ..types import Ints
from .partition import SLACK_M, Terrain

_PASSES = 3


def shorten_boundaries(terrain: Terrain, labels: Ints, relief: float, feedback: Feedback) -> Ints:
    """Re-cuts each pair of neighbouring zones by a minimum cut through the junctions that fit both."""
    for _ in range(_PASSES):
        before = terrain.quality(labels)
        pairs = np.sort(np.column_stack([labels[terrain.start], labels[terrain.end]]), axis=1)
        pairs, counts = np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0, return_counts=True)
        for a, b in pairs[counts > 1].tolist():
            feedback.step()
            labels = _recut(terrain, labels, a, b, relief)
        if terrain.quality(labels) == before:
            break
    return labels


def _recut(terrain: Terrain, labels: Ints, a: int, b: int, relief: float) -> Ints:
    inside = (labels == a) | (labels == b)
    nodes, edges = np.flatnonzero(inside), inside[terrain.start] & inside[terrain.end]
    local = Terrain(
        terrain.height[nodes], np.searchsorted(nodes, terrain.start[edges]), np.searchsorted(nodes, terrain.end[edges])
    )
    side = (labels[nodes] == b).astype(int)
    if local.height[side == 0].mean() > local.height[side == 1].mean():
        a, b, side = b, a, 1 - side
    # The lower zone reaches up from its lowest junction and the upper down from its highest.
    low, high = local.extents(side)
    only_lower, only_upper = local.height < high[1] - relief - SLACK_M, local.height > low[0] + relief + SLACK_M
    if not only_lower.any() or not only_upper.any() or low[1] < low[0] or high[0] > high[1]:
        return labels
    source, sink = len(nodes), len(nodes) + 1
    vertex = np.where(only_lower, source, np.where(only_upper, sink, np.arange(len(nodes))))
    tails, heads = vertex[np.append(local.start, local.end)], vertex[np.append(local.end, local.start)]
    tails, heads = tails[tails != heads].astype(np.int32), heads[tails != heads].astype(np.int32)
    capacity = csr_matrix((np.ones(len(tails), dtype=np.int32), (tails, heads)), shape=(sink + 1, sink + 1))
    spare = (capacity - maximum_flow(capacity, source, sink).flow) > 0
    for start, matrix in ((source, spare), (sink, spare.T)):
        trial = (
            np.isin(vertex, breadth_first_order(matrix, start, return_predecessors=False)) == (start == sink)
        ).astype(int)
        if local.quality(local.connected(trial)) < local.quality(side):
            labels = labels.copy()
            labels[nodes] = np.where(trial, b, a)
            break
    return labels
