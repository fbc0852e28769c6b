"""Pareto fronts of two objectives, both minimised, as NSGA-II ranks them (Deb et al. 2002)."""

from __future__ import annotations

from bisect import bisect_right

import numpy as np

from ..types import Floats, Ints
from .problem import Designs

# Our choices. One pass of thinning drops at most this part of a front.
_THINNING_PART = 8
# Where the cheapest design is free, this share of the dearest is added to each cost before its logarithm is taken.
_FREE_OFFSET = 0.01


def front_numbers(first: Floats, second: Floats) -> Ints:
    """Non-dominated sorting: 0 for the best front. Of equal points, only one is in any front."""
    order = np.lexsort((second, first))
    lowest: list[float] = []
    numbers = np.empty(len(order), dtype=int)
    for row, value in zip(order.tolist(), second[order].tolist()):
        numbers[row] = front = bisect_right(lowest, value)
        lowest[front : front + 1] = [value]
    return numbers


def crowding(first: Floats, second: Floats, numbers: Ints) -> Floats:
    """NSGA-II's crowding distance within each front; infinite at its ends."""
    order = np.lexsort((first, numbers))
    x, y, front = first[order] / (np.ptp(first) or 1), second[order] / (np.ptp(second) or 1), numbers[order]
    distance = np.full(len(order), np.inf)
    distance[order[1:-1]] = np.where(front[2:] == front[:-2], x[2:] - x[:-2] + y[:-2] - y[2:], np.inf)
    return distance


def fittest(designs: Designs, count: int) -> Ints:
    """Rows, best first: feasible designs by front and crowding, then the others by how far they miss."""
    numbers, distance = np.zeros(len(designs), dtype=int), np.zeros(len(designs))
    feasible = designs.violation == 0
    if feasible.any():
        numbers[feasible] = front_numbers(designs.cost[feasible], designs.merit[feasible])
        distance[feasible] = crowding(designs.cost[feasible], designs.merit[feasible], numbers[feasible])
    return np.lexsort((-distance, numbers, designs.violation))[:count]


def best_front(designs: Designs, most: int) -> Designs:
    """The feasible designs that none beats, cheapest first, thinned to ``most`` by least hypervolume."""
    rows = np.flatnonzero(designs.violation == 0)
    rows = rows[np.lexsort((designs.merit[rows], designs.cost[rows]))]
    merit = designs.merit[rows]
    rows = rows[merit < np.minimum.accumulate(np.append(np.inf, merit))[:-1]]
    while len(rows) > most:
        area = np.diff(designs.cost[rows])[1:] * -np.diff(designs.merit[rows])[:-1]
        # Only every other design may go in one pass, so that no gap opens.
        count = max(min(len(rows) - most, len(rows) // _THINNING_PART), 1)
        rows = np.delete(rows, 1 + 2 * np.argsort(area[::2], kind="stable")[:count])
    return designs[rows]


def knee(front: Designs) -> int:
    """The design farthest from the line between the front's two ends.

    Cost is on a log scale, or the dearest sizes would drag it.
    """
    log_cost = np.log(front.cost + 1 + (0 if front.cost.min() else _FREE_OFFSET * front.cost.max()))
    cost, merit = ((values - values.min()) / (np.ptp(values) or 1) for values in (log_cost, front.merit))
    return int(np.argmin(cost + merit))
