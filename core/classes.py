"""Bounds between classes of a value."""

from __future__ import annotations

import numpy as np

from .network.graph import Array

_MOST_POINTS = 1000


def equal_intervals(values: Array, count: int = 5) -> list[float]:
    return [float(values.max(initial=0) * step / count) for step in range(1, count)]


def natural_breaks(values: Array, count: int = 5) -> list[float]:
    """Upper bounds of all classes but the last, giving the least variance within classes (Fisher's method)."""
    points, weights = np.unique(values, return_counts=True)
    if len(points) <= count:
        return equal_intervals(values, count)
    totals = [np.append(0, np.cumsum(weights * points**power)) for power in (0, 1, 2)]
    cuts = np.arange(len(points) + 1)
    if len(points) > _MOST_POINTS:
        # Cuts are tried at even steps of rank and of value.
        by_value = np.searchsorted(points, np.linspace(points[0], points[-1], _MOST_POINTS // 2))
        cuts = np.union1d(np.linspace(0, len(points), _MOST_POINTS // 2).round().astype(int), by_value)
    size, total, squares = (t[cuts][None, :] - t[cuts][:, None] for t in totals)
    spread = np.where(size > 0, squares - total**2 / np.maximum(size, 1), np.inf)
    best, choices = spread[0], []
    for _ in range(count - 1):
        options = best[:, None] + spread
        choices.append(options.argmin(axis=0))
        best = options.min(axis=0)
    bounds, cut = [], len(cuts) - 1
    for choice in reversed(choices):
        cut = choice[cut]
        bounds.append(float(points[cuts[cut] - 1]))
    return bounds[::-1]
