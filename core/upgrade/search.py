"""The works that remove most deficit for a budget: greedy by gain for the cost, then ruin and recreate.

First-order estimates choose what to try, and a solve proves each step. Numbers were tuned on aged copies of Net3,
Modena, C-Town, L-TOWN and ky4.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..feedback import Feedback
from ..hydraulics import budget
from ..numeric import TINY
from ..types import Bools, Floats, Ints
from .works import KEEP, RELINE, WIDEN, DeficitEngine

# So many pipes are solved in a round, or twice as many where the budget of runs is at its most.
_SHORTLIST = 12
# An estimate may be this many times too low.
_ESTIMATE_SLACK = 3
# A round takes each step within this share of its best gain for the cost; or the second, once half the runs are spent.
_GOOD_ENOUGH, _GOOD_ENOUGH_LATE = 0.7, 0.2
# The shares of the money that are given back and spent again: from the best plan, the best sort, and the best again.
_RUIN_SHARES = ((0.1, 0.3), (0.5, 0.25, 0.1), (0.05, 0.2, 0.4, 0.1))
# The sorts try relining, and widening by one to three sizes.
_SORTED_CHOICES = range(RELINE, WIDEN + 3)
# While the works are put in order, estimates are renewed after each such part of those that are left.
_ORDERING_PARTS = 12
# A step that costs nothing is taken to cost this.
_FREE = 1e-9


def changed(plan: Ints, pipe: int, choice: int) -> Ints:
    plan = plan.copy()
    plan[pipe] = choice
    return plan


def by_sorting(engine: DeficitEngine, score: Floats, choice: int, money: float) -> Ints:
    """The same works on each pipe in order of score, while the budget lasts."""
    plan, costs = np.zeros(len(score), dtype=int), engine.works.cost[choice]
    for pipe in np.argsort(-score, kind="stable").tolist():
        if costs[pipe] <= money:
            plan[pipe] = choice
            money -= costs[pipe]
    return plan


class WorksSearch:
    def __init__(self, engine: DeficitEngine, money: float, least_share: float, feedback: Feedback) -> None:
        """Works that remove less than ``least_share`` of the deficit are not worth a street's closure."""
        self._engine, self._works, self._money, self._feedback = engine, engine.works, money, feedback
        self._nothing = np.zeros(len(engine.works.pipes), dtype=int)
        self._least = max(least_share, TINY) * engine.harmless_deficit(self._nothing)
        self._run_budget = budget.UPGRADES.runs(engine.graph.link_count)
        self._shortlist = _SHORTLIST * (2 if self._run_budget == budget.UPGRADES.most else 1)

    def best(self, scores: Sequence[Floats]) -> Ints:
        """Never worse than sorting by any of the ``scores``."""
        engine = self._engine
        sorts = (by_sorting(engine, score, choice, self._money) for score in scores for choice in _SORTED_CHOICES)
        sort = min((*sorts, self._nothing), key=engine.harmless_deficit)
        best = min(self._filled(self._nothing), sort, key=self._merit)
        # Pipes in series gain only together, which a sort finds and single steps do not.
        for start, shares in zip((best, sort, None), _RUIN_SHARES):
            plan = best if start is None else start
            for share in shares:
                if engine.solves < self._run_budget:
                    plan = min(plan, self._filled(self._thinned(plan, share)), key=self._merit)
            best = min(best, plan, key=self._merit)
        return self._without_waste(best)

    def _merit(self, plan: Ints) -> tuple[float, float]:
        return self._engine.harmless_deficit(plan), self._works.cost_of(plan)

    def _filled(self, plan: Ints) -> Ints:
        """Adds the steps that remove most for the money, until none fits or helps."""
        engine, deficit = self._engine, self._engine.harmless_deficit(plan)
        tried = np.zeros(self._works.cost.shape, dtype=bool)
        while deficit > 0:
            self._feedback.step(min(engine.solves / self._run_budget, 1))
            steps = []
            for pipe, choice in self._candidates(plan, tried):
                gain = deficit - engine.harmless_deficit(changed(plan, pipe, choice))
                tried[choice, pipe] = gain <= self._least
                steps.append((gain / self._extra(plan, pipe, choice), pipe, choice))
            if not steps:
                break
            steps.sort(reverse=True)
            wanted = steps[0][0] * (_GOOD_ENOUGH if engine.solves < self._run_budget / 2 else _GOOD_ENOUGH_LATE)
            for ratio, pipe, choice in steps:
                trial = changed(plan, pipe, choice)
                is_open = not tried[choice, pipe] and choice > plan[pipe]
                if is_open and ratio >= wanted and self._works.cost_of(trial) <= self._money:
                    after = engine.harmless_deficit(trial)
                    if deficit - after > self._least and deficit - after >= wanted * self._extra(plan, pipe, choice):
                        plan, deficit = trial, after
        return plan

    def _extra(self, plan: Ints, pipe: int, choice: int) -> float:
        return max(float(self._works.cost[choice, pipe] - self._works.cost[plan[pipe], pipe]), _FREE)

    def _candidates(self, plan: Ints, tried: Bools) -> Iterator[tuple[int, int]]:
        works, gains = self._works, self._engine.estimates(plan)
        extra = works.cost - works.cost[plan, works.pipes]
        is_open = (extra <= self._money - works.cost_of(plan)) & ~tried & (gains > self._least / _ESTIMATE_SLACK)
        is_open &= np.arange(len(extra))[:, None] > plan
        ratios = np.where(is_open, gains / np.maximum(extra, _FREE), 0)
        for pipe in np.argsort(-ratios.max(axis=0), kind="stable")[: self._shortlist].tolist():
            # A wider pipe draws more flow, which the estimate does not see.
            choice = int(ratios[:, pipe].argmax())
            yield from ((pipe, one) for one in range(choice, min(choice + 2, len(extra))) if is_open[one, pipe])

    def _retreats(self, plan: Ints) -> list[tuple[float, int, int]]:
        """For each pipe with works, the step back that adds least deficit for the money saved."""
        deficit, costs, retreats = self._engine.harmless_deficit(plan), self._works.cost, []
        for pipe in np.flatnonzero(plan).tolist():
            steps = []
            for choice in {KEEP, int(plan[pipe]) - 1}:
                if costs[choice, pipe] < costs[plan[pipe], pipe]:
                    trial = changed(plan, pipe, choice)
                    steps.append(
                        (
                            (self._engine.harmless_deficit(trial) - deficit) / self._extra(trial, pipe, plan[pipe]),
                            pipe,
                            choice,
                        )
                    )
            retreats += sorted(steps)[:1]
        return sorted(retreats)

    def _thinned(self, plan: Ints, share: float) -> Ints:
        """Gives back that share of the money, where it does least."""
        target = (1 - share) * self._works.cost_of(plan)
        for _, pipe, choice in self._retreats(plan):
            if self._works.cost_of(plan) > target:
                trial = changed(plan, pipe, choice)
                plan = trial if np.isfinite(self._engine.harmless_deficit(trial)) else plan
        return plan

    def _without_waste(self, plan: Ints) -> Ints:
        deficit = self._engine.harmless_deficit(plan)
        for pipe in np.flatnonzero(plan).tolist():
            for choice in range(plan[pipe]) if not deficit else (KEEP,):
                trial = changed(plan, pipe, choice)
                if (
                    self._works.cost_of(trial) < self._works.cost_of(plan)
                    and self._engine.harmless_deficit(trial) <= deficit
                ):
                    plan = trial
                    break
        return plan

    def in_order(self, plan: Ints) -> list[tuple[int, float]]:
        """Each pipe with the deficit that is left once it is done; the most for the money first."""
        done, steps, works = self._nothing, [], self._works
        left = np.flatnonzero(plan).tolist()
        while left:
            ratios = self._engine.estimates(done)[plan[left], left] / np.maximum(works.cost[plan[left], left], _FREE)
            for pipe in [left[row] for row in np.argsort(-ratios, kind="stable")[: len(left) // _ORDERING_PARTS + 1]]:
                done = changed(done, pipe, plan[pipe])
                steps.append((pipe, self._engine.deficit(done)))
                left.remove(pipe)
        return steps

    def worthwhile(self, plan: Ints) -> tuple[Ints, list[tuple[int, float]]]:
        """The plan without the works that gain too little in their turn or do harm, and its order."""
        while True:
            steps = self.in_order(plan)
            gains = -np.diff([self._engine.deficit(self._nothing), *(left for _, left in steps)])
            idle = [pipe for (pipe, _), gain in zip(steps, gains) if gain < self._least]
            if not idle and np.isfinite(self._engine.harmless_deficit(plan)):
                return plan, steps
            plan = np.where(np.isin(self._works.pipes, idle[-(len(idle) // 2 + 1) :] or [steps[-1][0]]), KEEP, plan)
