"""Adjacent pipes grouped into projects that are worth a contractor's visit."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ..feedback import Feedback
from ..numeric import components
from ..types import Floats, Ints
from .options import PlanOptions

# A year's buying ends once so many stretches in a row no longer fit.
_MOST_PASSED_OVER = 2000
# A stretch is grown by at most so many pipes to spread the cost of its job.
_MOST_FOR_A_JOB = 30


def neighbours_of(ends: Sequence[Sequence[Hashable]]) -> list[list[int]]:
    meeting: dict[Hashable, list[int]] = defaultdict(list)
    for pipe, own in enumerate(ends):
        for end in own:
            meeting[end].append(pipe)
    return [sorted({other for end in own for other in meeting[end]} - {pipe}) for pipe, own in enumerate(ends)]


def stretches(neighbours: list[list[int]], years: Floats) -> Ints:
    """A label for each pipe, the same for those of one year that hang together. NaN is no year."""
    chosen, own = np.flatnonzero(~np.isnan(years)).tolist(), years.tolist()
    pairs = [(pipe, other) for pipe in chosen for other in neighbours[pipe] if own[other] == own[pipe]]
    return components(len(years), *np.array(pairs, dtype=int).reshape(-1, 2).T)


class _Stretch(NamedTuple):
    minus_worth: float
    """Benefit for the money, negated so that a heap gives the best first."""
    seed: int
    pipes: list[int]
    price: float


class Buyer:
    """Lazy greedy selection of stretches of pipe, by benefit for the money. A pipe with a NaN benefit is never bought.

    A stretch is at least ``least_m`` long and pays ``job_cost``, unless it joins one of the same year.
    """

    def __init__(
        self,
        benefit: Floats,
        cost: Floats,
        length: Floats,
        neighbours: list[list[int]],
        options: PlanOptions,
        feedback: Feedback,
    ) -> None:
        self._benefit, self._cost, self._length = benefit.tolist(), np.maximum(cost, 1e-9).tolist(), length.tolist()
        self._neighbours, self._options, self._feedback = neighbours, options, feedback
        self._free = set(np.flatnonzero(~np.isnan(benefit)).tolist())
        self._this_year: set[int] = set()
        self._queue = [self._stretch(seed) for seed in feedback.paced(sorted(self._free))]
        heapq.heapify(self._queue)

    def buy_a_year(self, budget: float, needs_benefit: bool = True) -> list[int]:
        """The pipes, in order. A stretch that no longer fits is passed over until the next year."""
        self._this_year, bought, passed, misses = set(), list[int](), list[_Stretch](), 0
        while self._queue and misses < _MOST_PASSED_OVER:
            self._feedback.step()
            promised = heapq.heappop(self._queue)
            if promised.seed not in self._free:
                continue
            stretch = self._stretch(promised.seed)
            if stretch.minus_worth > promised.minus_worth:
                heapq.heappush(self._queue, stretch)
            elif stretch.price > budget or (needs_benefit and not self._benefit[stretch.seed] > 0):
                passed.append(stretch)
                misses += 1
            else:
                budget -= stretch.price
                misses = 0
                bought += stretch.pipes
                self._free.difference_update(stretch.pipes)
                self._this_year.update(stretch.pipes)
                for other in {other for pipe in stretch.pipes for other in self._neighbours[pipe]} & self._free:
                    heapq.heappush(self._queue, self._stretch(other))
        for stretch in passed:
            heapq.heappush(self._queue, stretch)
        return bought

    def _stretch(self, seed: int) -> _Stretch:
        """The seed with its best neighbours, until they are long enough and no more would help to bear the job."""
        pipes, length, benefit, cost = [seed], self._length[seed], self._benefit[seed], self._cost[seed]
        around, least_m, job = set(self._neighbours[seed]), self._options.least_project_m, self._options.job_cost
        while around.isdisjoint(self._this_year) and (length < least_m or (job and len(pipes) < _MOST_FOR_A_JOB)):
            free = sorted(pipe for pipe in around if pipe in self._free and pipe not in pipes)
            if not free:
                break
            best = max(free, key=lambda pipe: self._worth(pipe, benefit, cost + job, least_m - length))
            if length >= least_m and self._benefit[best] * (cost + job) <= benefit * self._cost[best]:
                break
            pipes.append(best)
            length += self._length[best]
            benefit += self._benefit[best]
            cost += self._cost[best]
            around.update(self._neighbours[best])
        price = cost + job * around.isdisjoint(self._this_year)
        return _Stretch(-benefit / price, seed, pipes, price)

    def _worth(self, pipe: int, benefit: float, cost: float, wanted_m: float) -> float:
        """Of the stretch, were all that it still lacks like this pipe."""
        times = max(wanted_m / max(self._length[pipe], 1e-9), 1.0)
        return (benefit + times * self._benefit[pipe]) / (cost + times * self._cost[pipe])
