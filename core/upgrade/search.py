"""The works that remove most deficit for a budget. Estimates choose what to try, and a solve proves each step."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..feedback import Feedback
from ..types import Bools, Floats, Ints
from .works import KEEP, RELINE, DeficitEngine

_SHORTLIST = 12
# Solves are rationed by links, not by the clock, so that every computer gives the same answer.
_WORK = 1.1e7
_MOST_SOLVES = 12_000
# Works that remove less than this share of the deficit are not worth a street's closure.
_LEAST_GAIN = 1e-4
_GOOD_ENOUGH = 0.7


def changed(plan: Ints, pipe: int, choice: int) -> Ints:
    plan = plan.copy()
    plan[pipe] = choice
    return plan


def by_sorting(engine: DeficitEngine, score: Floats, choice: int, budget: float) -> Ints:
    """The same works on each pipe in order of score, while the budget lasts."""
    plan, costs = np.zeros(len(score), dtype=int), engine.works.cost[choice]
    for pipe in np.argsort(-score, kind="stable").tolist():
        if costs[pipe] <= budget:
            plan[pipe], budget = choice, budget - costs[pipe]
    return plan


class Search:
    def __init__(self, engine: DeficitEngine, budget: float, feedback: Feedback) -> None:
        self._engine, self._works, self._budget, self._feedback = engine, engine.works, budget, feedback
        self._nothing = np.zeros(len(engine.works.pipes), dtype=int)
        self._least = _LEAST_GAIN * engine.deficit(self._nothing)
        self._ration = min(_WORK / engine.graph.link_count, _MOST_SOLVES)
        self._shortlist = _SHORTLIST * (2 if self._ration == _MOST_SOLVES else 1)

    def best(self, scores: Sequence[Floats]) -> Ints:
        """Never worse than sorting by any of the ``scores``."""
        engine = self._engine
        sorts = (
            by_sorting(engine, score, choice, self._budget) for score in scores for choice in range(RELINE, RELINE + 4)
        )
        sort = min(sorts, key=engine.deficit)
        best = min(self._filled(self._nothing), sort, key=self._merit)
        # Pipes in series gain only together, which a sort finds and single steps do not.
        for start, shares in ((best, (0.1, 0.3)), (sort, (0.5, 0.25, 0.1)), (None, (0.05, 0.2, 0.4, 0.1))):
            plan = best if start is None else start
            for share in shares:
                if engine.solves < self._ration:
                    plan = min(plan, self._filled(self._thinned(plan, share)), key=self._merit)
            best = min(best, plan, key=self._merit)
        return self._without_waste(best)

    def _merit(self, plan: Ints) -> tuple[float, float]:
        return self._engine.deficit(plan), self._works.cost_of(plan)

    def _filled(self, plan: Ints) -> Ints:
        """Adds the steps that remove most for the money, until none fits or helps."""
        engine, deficit = self._engine, self._engine.deficit(plan)
        tried = np.zeros(self._works.cost.shape, dtype=bool)
        while deficit > 0:
            self._feedback.step(min(engine.solves / self._ration, 1))
            steps = []
            for pipe, choice in self._candidates(plan, tried):
                gain = deficit - engine.deficit(changed(plan, pipe, choice))
                tried[choice, pipe] = gain <= self._least
                steps.append((gain / self._extra(plan, pipe, choice), pipe, choice))
            if not steps:
                break
            steps.sort(reverse=True)
            wanted = steps[0][0] * (_GOOD_ENOUGH if engine.solves < self._ration / 2 else 0.2)
            for ratio, pipe, choice in steps:
                trial = changed(plan, pipe, choice)
                if (
                    ratio >= wanted
                    and not tried[choice, pipe]
                    and choice > plan[pipe]
                    and self._works.cost_of(trial) <= self._budget
                ):
                    after = engine.deficit(trial)
                    if deficit - after > self._least and deficit - after >= wanted * self._extra(plan, pipe, choice):
                        plan, deficit = trial, after
        return plan

    def _extra(self, plan: Ints, pipe: int, choice: int) -> float:
        return max(float(self._works.cost[choice, pipe] - self._works.cost[plan[pipe], pipe]), 1e-9)

    def _candidates(self, plan: Ints, tried: Bools) -> Iterator[tuple[int, int]]:
        works, gains = self._works, self._engine.estimates(plan)
        extra = works.cost - works.cost[plan, works.pipes]
        is_open = (extra <= self._budget - works.cost_of(plan)) & ~tried & (gains > self._least / 3)
        is_open &= np.arange(len(extra))[:, None] > plan
        ratios = np.where(is_open, gains / np.maximum(extra, 1e-9), 0)
        for pipe in np.argsort(-ratios.max(axis=0), kind="stable")[: self._shortlist].tolist():
            # A wider pipe draws more flow, which the estimate does not see.
            choice = int(ratios[:, pipe].argmax())
            yield from ((pipe, one) for one in range(choice, min(choice + 2, len(extra))) if is_open[one, pipe])

    def _retreats(self, plan: Ints) -> list[tuple[float, int, int]]:
        """For each pipe with works, the step back that adds least deficit for the money saved."""
        deficit, retreats = self._engine.deficit(plan), []
        for pipe in np.flatnonzero(plan).tolist():
            cheaper = [
                one
                for one in {KEEP, plan[pipe] - 1}
                if self._works.cost[one, pipe] < self._works.cost[plan[pipe], pipe]
            ]
            trials = [changed(plan, pipe, one) for one in cheaper]
            costs = [
                ((self._engine.deficit(trial) - deficit) / self._extra(trial, pipe, plan[pipe]), pipe, int(trial[pipe]))
                for trial in trials
            ]
            retreats += sorted(costs)[:1]
        return sorted(retreats)

    def _thinned(self, plan: Ints, share: float) -> Ints:
        """Gives back that share of the money, where it does least."""
        target = (1 - share) * self._works.cost_of(plan)
        for _, pipe, choice in self._retreats(plan):
            if self._works.cost_of(plan) > target:
                plan = changed(plan, pipe, choice)
        return plan

    def _without_waste(self, plan: Ints) -> Ints:
        deficit = self._engine.deficit(plan)
        for pipe in np.flatnonzero(plan).tolist():
            for choice in range(plan[pipe]) if not deficit else (KEEP,):
                trial = changed(plan, pipe, choice)
                if self._works.cost_of(trial) < self._works.cost_of(plan) and self._engine.deficit(trial) <= deficit:
                    plan = trial
                    break
        return plan

    def in_order(self, plan: Ints) -> list[tuple[int, float]]:
        """Each pipe with the deficit that is left once it is done; the most for the money first."""
        done, steps, works = self._nothing, [], self._works
        left = np.flatnonzero(plan).tolist()
        while left:
            ratios = self._engine.estimates(done)[plan[left], left] / np.maximum(works.cost[plan[left], left], 1e-9)
            for pipe in [left[row] for row in np.argsort(-ratios, kind="stable")[: len(left) // 12 + 1]]:
                done = changed(done, pipe, plan[pipe])
                steps.append((pipe, self._engine.deficit(done)))
                left.remove(pipe)
        return steps
