"""Lines as lists of points."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from . import Path, Point


def path_length(path: Path) -> float:
    return sum(map(math.dist, path, path[1:]))


def joined(parts: list[list[Point]], tolerance: float) -> list[list[Point]]:
    """The parts of a multi-line, with those that follow on from each other made one."""
    chains: list[list[Point]] = []
    for part in parts:
        if chains and math.dist(chains[-1][-1], part[0]) <= tolerance:
            chains[-1] = chains[-1] + part[1:]
        else:
            chains.append(list(part))
    return chains


def between(path: Path, start: float, end: float) -> list[Point]:
    """The stretch of ``path`` between two fractions of its length."""
    if (start, end) == (0, 1) or len(path) < 2:
        return list(path)
    points = np.array(path)
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    first, last = start * along[-1], end * along[-1]
    stops = np.concatenate([[first], along[(along > first + 1e-9) & (along < last - 1e-9)], [last]])
    return list(zip(np.interp(stops, along, points[:, 0]).tolist(), np.interp(stops, along, points[:, 1]).tolist()))


def point_at(path: Path, fraction: float) -> Point:
    return between(path, fraction, fraction)[0]


def common_scale(true_lengths: Sequence[float], drawn_lengths: Sequence[float]) -> float | None:
    """True length over drawn length, if two thirds of the lines agree on it within a fifth."""
    ratios = [true / drawn for true, drawn in zip(true_lengths, drawn_lengths) if true > 0 and drawn > 0]
    if not ratios:
        return None
    scale = median(ratios)
    return scale if sum(abs(ratio / scale - 1) <= 0.2 for ratio in ratios) >= 2 / 3 * len(ratios) else None
