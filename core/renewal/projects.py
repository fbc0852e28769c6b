"""Adjacent pipes grouped into projects that are worth a contractor's visit."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from ..feedback import Feedback
from ..numeric import components
from ..types import Bools, Floats, Ints


def neighbours_of(ends: Sequence[Sequence[Hashable]]) -> list[list[int]]:
    meeting: dict[Hashable, list[int]] = defaultdict(list)
    for pipe, own in enumerate(ends):
        for end in own:
            meeting[end].append(pipe)
    return [sorted({other for end in own for other in meeting[end]} - {pipe}) for pipe, own in enumerate(ends)]


def stretches(neighbours: list[list[int]], chosen: Bools) -> Ints:
    """A label for each pipe, the same for chosen pipes that hang together."""
    pairs = [(pipe, other) for pipe in np.flatnonzero(chosen).tolist() for other in neighbours[pipe] if chosen[other]]
    return components(len(chosen), *np.array(pairs, dtype=int).reshape(-1, 2).T)


class Buyer:
    """Buys stretches of pipe in order of benefit for the money. A pipe with a NaN benefit is never bought."""

    def __init__(
        self, benefit: Floats, cost: Floats, length: Floats, neighbours: list[list[int]], least_m: float
    ) -> None:
        self._benefit, self._cost, self._length = benefit.tolist(), np.maximum(cost, 1e-9).tolist(), length.tolist()
        self._neighbours, self._least_m = neighbours, least_m
        self._free = set(np.flatnonzero(~np.isnan(benefit)).tolist())
        self._bought: set[int] = set()

    def buy(self, budget: float, feedback: Feedback, needs_benefit: bool = False) -> Iterator[int]:
        """A stretch that no longer fits is passed over. A later call goes on from what is already bought."""
        queue = [self._entry(seed) for seed in feedback.paced(sorted(self._free))]
        heapq.heapify(queue)
        while queue:
            feedback.step()
            promised, seed, _ = heapq.heappop(queue)
            if seed not in self._free or (needs_benefit and not self._benefit[seed]):
                continue
            entry = self._entry(seed)
            price = sum(self._cost[pipe] for pipe in entry[2])
            if entry[0] > promised:
                heapq.heappush(queue, entry)
            elif price <= budget:
                budget -= price
                self._free.difference_update(entry[2])
                self._bought.update(entry[2])
                yield from entry[2]
                for other in {other for pipe in entry[2] for other in self._neighbours[pipe]} & self._free:
                    heapq.heappush(queue, self._entry(other))

    def _entry(self, seed: int) -> tuple[float, int, list[int]]:
        """The seed with its best neighbours, until they are long enough or join what is already bought."""
        pipes, length = [seed], self._length[seed]
        around = set(self._neighbours[seed])
        while length < self._least_m and not around & self._bought and (free := (around & self._free) - set(pipes)):
            benefit, cost = (sum(values[pipe] for pipe in pipes) for values in (self._benefit, self._cost))
            best = max(sorted(free), key=lambda pipe: self._worth(pipe, benefit, cost, self._least_m - length))
            pipes.append(best)
            length += self._length[best]
            around.update(self._neighbours[best])
        return -sum(self._benefit[pipe] for pipe in pipes) / sum(self._cost[pipe] for pipe in pipes), seed, pipes

    def _worth(self, pipe: int, benefit: float, cost: float, wanted_m: float) -> float:
        """Of the stretch, were all that it still lacks like this pipe."""
        times = max(wanted_m / max(self._length[pipe], 1e-9), 1.0)
        return (benefit + times * self._benefit[pipe]) / (cost + times * self._cost[pipe])
