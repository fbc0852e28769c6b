"""The default search: a linear screen of every junction, then exact runs for the best."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...feedback import Feedback
from ...hydraulics.pool import Pool
from ...types import Bools, Floats, Ints
from .likelihood import Objective
from .simulator import BurstEngine

_MOST_RUNS_A_FIT = 4
_FLOW_TOLERANCE = 0.01
LEAST_FLOW_LPS = 0.01
_ROUNDS = 4


@dataclass(frozen=True)
class Fit:
    junction: int
    flow: float
    cost: float
    effect: Floats


class Runner:
    """Exact runs, as changes from the run without a burst."""

    def __init__(self, pool: Pool[BurstEngine], times: Ints, without: Floats, watch: bool, feedback: Feedback) -> None:
        self.pool, self._times, self._without, self._watch = pool, times, without, watch
        self._feedback = feedback.part(0, 0)
        self._runs: list[None] = []

    @property
    def count(self) -> int:
        return len(self._runs)

    def effect(self, engine: BurstEngine, junction: int, flow: float) -> Floats | None:
        """None if a step that matters does not balance."""
        self._runs.append(None)
        change = engine.with_burst(junction, flow, self._times, self._watch, self._feedback) - self._without
        return None if (np.isnan(change) & ~np.isnan(self._without)).any() else np.nan_to_num(change)

    def fit(self, objective: Objective, starts: Sequence[tuple[int, float]], feedback: Feedback) -> list[Fit]:
        """Junctions that cannot be simulated are left out of the result."""
        fits = self.pool.map(lambda engine, start: self._fit_flow(engine, objective, *start), starts, feedback)
        return [fit for fit in fits if fit]

    def _fit_flow(self, engine: BurstEngine, objective: Objective, junction: int, flow: float) -> Fit | None:
        tried = [Fit(junction, 0.0, objective.cost(0.0), np.zeros_like(objective.change))]

        def attempt(flow: float) -> bool:
            is_new = all(abs(flow - fit.flow) >= LEAST_FLOW_LPS / 2 for fit in tried)
            effect = self.effect(engine, junction, flow) if is_new else None
            if effect is not None:
                tried.append(Fit(junction, flow, objective.cost(effect), effect))
            return effect is not None

        if not attempt(max(flow, 10 * LEAST_FLOW_LPS)):
            return None
        best = _secant(objective, tried, attempt)
        if any(objective.outlying_steps(fit.effect).any() for fit in tried):
            # A pump that switches across a reading makes the cost jump, and the best flow may lie beyond the jump.
            for _ in range(_MOST_RUNS_A_FIT):
                if not attempt(objective.median_flow(tried[-1].flow, tried[-1].effect)):
                    break
            best = min(best, _secant(objective, tried, attempt), key=lambda fit: fit.cost)
        return best


def _secant(objective: Objective, tried: list[Fit], attempt: Callable[[float], bool]) -> Fit:
    """Each step goes to the best flow on the line through the two best runs."""
    for _ in range(_MOST_RUNS_A_FIT):
        best, other = sorted(tried, key=lambda fit: fit.cost)[:2]
        slope = (best.effect - other.effect) / (best.flow - other.flow)
        weighted = objective.weighted(slope)
        change = (weighted * (objective.change - best.effect)).sum() / max((weighted * slope).sum(), 1e-12)
        flow = float(np.clip(best.flow + change, 0, objective.max_flow))
        if abs(flow - best.flow) <= max(_FLOW_TOLERANCE * flow, LEAST_FLOW_LPS):
            effect = best.effect + (flow - best.flow) * slope
            return Fit(best.junction, flow, objective.cost(effect), effect)
        if not attempt(flow):
            break
    return min(tried, key=lambda fit: fit.cost)


def screen_around(objective: Objective, fit: Fit | None, forgive: bool = False) -> tuple[Floats, Floats]:
    """A burst moves the times at which pumps switch, which no linear screen sees. It does so much alike from
    every junction, so what an exact run shows beyond its linear effect is lent to all.

    With ``forgive``, the few steps that the fit misses badly are taken as explained.
    """
    if fit is None:
        return objective.screen()
    effect = np.where(objective.outlying_steps(fit.effect)[:, None] & forgive, objective.change, fit.effect)
    return objective.screen(effect - objective.linear_effect(fit.junction, fit.flow))


def search_every_junction(
    objective: Objective, runner: Runner, usable: Bools, budget: int, feedback: Feedback
) -> dict[int, Fit]:
    """Exact fits by junction. The screen is redone around the best fit after each round."""
    fits: dict[int, Fit] = {}
    asked = ~usable
    size = -(-budget // _ROUNDS)
    for number in range(2 * _ROUNDS):
        best = min(fits.values(), key=lambda fit: fit.cost, default=None)
        flows, costs = screen_around(objective, best, forgive=number < _ROUNDS)
        order = [junction for junction in np.argsort(costs, kind="stable").tolist() if not asked[junction]][:size]
        if number >= _ROUNDS and best:
            order = [junction for junction in order if costs[junction] < best.cost]
        asked[order] = True
        stage = feedback.part(min(number / _ROUNDS, 1), min((number + 1) / _ROUNDS, 1))
        fits.update((fit.junction, fit) for fit in runner.fit(objective, [(j, float(flows[j])) for j in order], stage))
    return fits
