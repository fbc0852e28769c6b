"""Finds the lines near points, and where lines cross."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..feedback import LOG, Feedback
from ..types import Bools, Floats, Ints, Points
from . import Path


class Hits(NamedTuple):
    """One row each time that a line passes near a point."""

    point: Ints
    line: Ints
    distance: Floats
    along: Floats
    """Metres from the line's start to the nearest place on it."""

    def take(self, rows: Ints | Bools) -> Hits:
        return Hits(self.point[rows], self.line[rows], self.distance[rows], self.along[rows])

    def nearest(self) -> Hits:
        """Only each point's nearest line."""
        order = np.lexsort((self.line, self.distance, self.point))
        return self.take(order[np.diff(self.point[order], prepend=-1) != 0])


class LineIndex:
    """Finds lines near many points at once. Shapely 1.8, which Debian 12 ships, can only ask point by point."""

    def __init__(self, paths: Sequence[Path], feedback: Feedback = LOG) -> None:
        self._feedback = feedback
        counts = np.array([len(path) for path in paths], dtype=int)
        points = np.array([point for path in feedback.paced(paths) for point in path], dtype=float).reshape(-1, 2)
        owner = np.repeat(np.arange(len(paths)), counts)
        first = np.flatnonzero(owner[1:] == owner[:-1])
        self.line, self.start, self.span = owner[first], points[first], points[first + 1] - points[first]
        self.size = np.hypot(*self.span.T)
        self.lengths = np.bincount(self.line, self.size, len(paths))
        self.offset = np.cumsum(self.size) - self.size - (np.cumsum(self.lengths) - self.lengths)[self.line]
        # Long segments are entered at several places, so that one search radius suits all.
        self._reach = max(float(self.size.mean()) / 2, 1e-6) if len(first) else 1.0
        pieces = np.maximum(np.ceil(self.size / (2 * self._reach)).astype(int), 1)
        self._segment = np.repeat(np.arange(len(first)), pieces)
        share = (np.arange(pieces.sum()) - np.repeat(np.cumsum(pieces) - pieces, pieces) + 0.5) / pieces[self._segment]
        feedback.step()
        self._tree = cKDTree(self.start[self._segment] + share[:, None] * self.span[self._segment], balanced_tree=False)

    def near(self, points: Points, radius: Floats | float) -> Hits:
        """Each time that a line passes within ``radius`` of a point. The radius may differ from point to point."""
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        radius = np.broadcast_to(radius, len(points))
        found: list[list[int]] = []
        for block in (slice(first, first + 2000) for first in range(0, len(points), 2000)):
            self._feedback.step()
            found.extend(self._tree.query_ball_point(points[block], radius[block] + self._reach * 1.001))
        point = np.repeat(np.arange(len(points)), np.array([len(entries) for entries in found], dtype=int))
        segment = self._segment[np.array([entry for entries in found for entry in entries], dtype=int)]
        offset, span, size = points[point] - self.start[segment], self.span[segment], self.size[segment]
        share = np.clip((offset * span).sum(axis=1) / np.maximum(size**2, 1e-300), 0, 1)
        distance = np.hypot(*(offset - share[:, None] * span).T)
        hits = Hits(point, self.line[segment], distance, self.offset[segment] + share * size).take(
            distance <= radius[point]
        )
        hits = hits.take(np.lexsort((hits.along, hits.line, hits.point)))
        is_new = (np.diff(hits.point, prepend=-1) != 0) | (np.diff(hits.line, prepend=-1) != 0)
        passes = np.cumsum(is_new | (np.diff(hits.along, prepend=0) > 4 * radius[hits.point]))
        order = np.lexsort((hits.distance, passes))
        return hits.take(order[np.diff(passes[order], prepend=0) != 0])

    def nearest(self, points: Points) -> Hits:
        """Each point's nearest line, however far."""
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        return self.near(points, self._tree.query(points)[0] + 1e-6).nearest()

    def crossings(self) -> tuple[Ints, Floats, Ints, Floats]:
        """Where two lines cross: each line, and the metres along each."""
        pairs = self._segment[self._tree.query_pairs(2.002 * self._reach, output_type="ndarray")]
        a, b = np.unique(pairs[self.line[pairs[:, 0]] != self.line[pairs[:, 1]]], axis=0).reshape(-1, 2).T

        def cross(u: Floats, v: Floats) -> Floats:
            return u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]

        turn, gap = cross(self.span[a], self.span[b]), self.start[b] - self.start[a]
        turn = np.where(np.abs(turn) > 1e-9 * self.size[a] * self.size[b], turn, np.nan)
        on_a, on_b = cross(gap, self.span[b]) / turn, cross(gap, self.span[a]) / turn
        met = (np.abs(on_a - 0.5) <= 0.5 + 1e-9) & (np.abs(on_b - 0.5) <= 0.5 + 1e-9)
        along_a, along_b = self.offset[a] + on_a * self.size[a], self.offset[b] + on_b * self.size[b]
        return self.line[a][met], along_a[met], self.line[b][met], along_b[met]
