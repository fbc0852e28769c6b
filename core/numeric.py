"""Ranks, groups and classes of plain arrays."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from .types import Bools, Floats, Ints, Values

TINY = 1e-12
"""Keeps a divisor from zero."""
_MOST_POINTS = 1000


def components(count: int, start: Ints, end: Ints) -> Ints:
    """A label for each of ``count`` vertices, numbered in order of first appearance."""
    matrix = csr_matrix((np.ones(len(start)), (start, end)), shape=(count, count))
    return connected_components(matrix, directed=False)[1]


def mask_of(positions: Ints | list[int], count: int) -> Bools:
    mask = np.zeros(count, dtype=bool)
    mask[positions] = True
    return mask


def groups(labels: Ints, count: int) -> list[Ints]:
    """For each label below ``count``, the positions that hold it."""
    order = np.argsort(labels, kind="stable")
    bounds = np.searchsorted(labels[order], np.arange(count + 1))
    return [order[a:b] for a, b in zip(bounds[:-1], bounds[1:])]


def sums(labels: Ints, values: Values | Bools, count: int) -> Floats:
    """For each label below ``count``, the sum of the values that hold it."""
    return np.bincount(labels, values, count).astype(float, copy=False)


def ranks(values: Floats, names: list[str]) -> Floats:
    """1 for the largest value, ties in order of name; NaN stays NaN."""
    by_name = np.array(sorted(range(len(names)), key=names.__getitem__), dtype=int)
    order = by_name[np.argsort(-values[by_name], kind="stable")]
    result = np.empty(len(values))
    result[order] = np.arange(1, len(values) + 1)
    return np.where(np.isnan(values), np.nan, result)


def percentile(values: Floats) -> Floats:
    """The share of known values below each, with ties sharing the middle."""
    known = np.sort(values[~np.isnan(values)])
    middle = (np.searchsorted(known, values, "left") + np.searchsorted(known, values, "right")) / 2
    return np.where(np.isnan(values), np.nan, middle / max(len(known), 1))


def column_means(values: Floats) -> Floats:
    """Over the rows that have a value; NaN for a column with none."""
    counts = (~np.isnan(values)).sum(axis=0)
    return np.where(counts, np.nansum(values, axis=0) / np.maximum(counts, 1), np.nan)


def centred(values: Floats) -> Floats:
    """Less each column's mean, and 0 for NaN."""
    return np.nan_to_num(values - column_means(values))


def classes_of(values: Floats, upper_bounds: Values) -> Floats:
    """From 1. A value on a bound is in the lower class, and NaN stays NaN."""
    return np.where(np.isnan(values), np.nan, np.searchsorted(upper_bounds, values) + 1)


def equal_intervals(values: Floats, count: int = 5) -> list[float]:
    return [float(values.max(initial=0) * step / count) for step in range(1, count)]


def natural_breaks(values: Floats, count: int = 5) -> list[float]:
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
