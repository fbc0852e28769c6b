"""Ground levels for the nodes. No data stays no data."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import spsolve

from ..network.graph import Array, components
from ..tables.layer import Point
from .noding import Noding, length_of

# Placeholders that registers and rasters use for an unknown level.
_LOWEST_M, _HIGHEST_M = -500.0, 9000.0


def plausible(levels: Array) -> Array:
    levels = np.asarray(levels, dtype=float)
    return np.where((levels > _LOWEST_M) & (levels < _HIGHEST_M), levels, np.nan)


def from_z(noding: Noding, lines: Sequence[list[Point]], heights: Sequence[list[float]]) -> Array:
    """The mean Z of the lines at each node. A Z of exactly 0 is what 2D data gets in a 3D layer, so it is no data."""
    total, count = np.zeros((2, len(noding.nodes)))
    for edge in noding.edges:
        z = heights[edge.line]
        if any(z):
            levels = plausible([value or np.nan for value in z])
            along = np.append(0, np.cumsum(np.hypot(*np.diff(lines[edge.line], axis=0).T)))
            for node, level in zip((edge.start, edge.end), np.interp(np.array(edge.span) * along[-1], along, levels)):
                if not np.isnan(level):
                    total[node] += level
                    count[node] += 1
    return np.where(count, total / np.maximum(count, 1), np.nan)


def interpolated(noding: Noding, levels: Array) -> Array:
    """Unknown levels filled in along the pipes, linearly between known ones, in every part that has any."""
    start, end = np.array([(edge.start, edge.end) for edge in noding.edges]).T
    part, known = components(len(levels), start, end), ~np.isnan(levels)
    wanted = ~known & np.isin(part, part[known])
    if not wanted.any():
        return levels
    weights = csr_matrix(([1 / length_of(edge) for edge in noding.edges], (start, end)), shape=(len(levels),) * 2)
    weights = weights + weights.T
    laplacian = (diags(np.asarray(weights.sum(axis=1)).ravel()) - weights).tocsr()[wanted]
    result = levels.copy()
    result[wanted] = spsolve(laplacian[:, wanted].tocsc(), -laplacian[:, known] @ levels[known])
    return result
