"""Local search around the resilient seeds, whose held flows can leave them just outside a limit.

Numbers were tuned on the two-loop, Hanoi, Modena and Balerma problems.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..types import Ints
from .problem import Designs, SizingProblem

NEIGHBOURS = 6
"""The table of adjoining genes has so many for each."""
# So many designs are mended, each by so many mutants a round.
_MENDED, _BATCH = 5, 20
# The resilience that a metre of violation is worth: in choosing what to mend, and from the first round to the last.
_RESILIENCE_A_METRE, _STRICTNESS = 0.001, (0.002, 0.5)
# A mutant has one more change with this chance. A change copies a neighbour with the next, or else steps so many sizes.
_ANOTHER_CHANGE, _COPYING = 0.5, 0.3
_STEPS = (-3, -2, -1, -1, 1, 1, 2, 3)


class Mender:
    """``admit`` solves designs and enters them in the search. ``neighbours`` has each gene's adjoining ones."""

    def __init__(
        self, problem: SizingProblem, admit: Callable[[Ints], Designs], neighbours: Ints, rng: np.random.Generator
    ) -> None:
        self._problem, self._admit, self._neighbours, self._rng = problem, admit, neighbours, rng
        self._near_misses: list[tuple[Designs, Ints, float]] = []

    def _best_of(self, design: Designs, genes: Ints, price: float, strictness: float) -> Designs:
        rivals = design + self._admit(genes)
        return rivals[[int(np.argmin(rivals.cost + price * (rivals.merit + strictness * rivals.violation)))]]

    def note(self, design: Designs, gates: Ints, price: float) -> None:
        """``gates`` are the pipes that share the load among sources, of which held flows say least."""
        if design.violation[0]:
            self._near_misses.append((design, gates, price))

    def mend_near_misses(self, front_now: Callable[[], Designs], solves: int) -> None:
        """Selection drops a design that misses a limit, however good. Those farthest above the front get a search."""
        for _ in range(_MENDED):
            front = front_now()
            if not len(front) or not self._near_misses:
                return
            seeds = Designs.joined([seed for seed, _, _ in self._near_misses])
            gains = np.interp(seeds.cost, front.cost, front.merit) - seeds.merit - _RESILIENCE_A_METRE * seeds.violation
            if gains.max() <= 0:
                return
            self._mend(*self._near_misses.pop(int(np.argmax(gains))), solves // _MENDED)

    def _mend(self, design: Designs, gates: Ints, price: float, solves: int) -> None:
        """Change a few pipes at a time, at the gates and around the faults, at a rising price for missing a limit."""
        problem, rng, near = self._problem, self._rng, gates
        for strictness in np.geomspace(*_STRICTNESS, solves // (_BATCH + 1)):
            if problem.left <= _BATCH:
                return
            if design.violation[0]:
                faults = problem.genes_at_faults(design.genes[0])
                near = np.concatenate([gates, faults, self._neighbours[faults].ravel()])
                near = np.append(near, self._neighbours[near, rng.integers(NEIGHBOURS, size=len(near))])
            if not len(near):
                return
            genes = np.repeat(design.genes, _BATCH, axis=0)
            child = np.repeat(np.arange(_BATCH), rng.geometric(1 - _ANOTHER_CHANGE, _BATCH))
            gene, beside = rng.choice(near, len(child)), rng.integers(NEIGHBOURS, size=len(child))
            stepped = genes[child, gene] + rng.choice(_STEPS, len(child))
            copied = genes[child, self._neighbours[gene, beside]]
            genes[child, gene] = np.where(
                rng.random(len(child)) < _COPYING, copied, stepped.clip(0, len(problem.sizes) - 1)
            )
            design = self._best_of(design, genes, price, strictness)
