"""The default search for the maximum likelihood: a linear screen of every junction, then exact runs for the best."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...feedback import Feedback
from ...hydraulics.pool import Pool
from ...numeric import TINY
from ...types import Bools, Floats, Ints
from .likelihood import Likelihood
from .simulator import BurstEngine

# Our choices. A fit ends after so many runs, or when its flow moves by less than this share.
_MOST_RUNS_A_FIT, _FLOW_TOLERANCE = 4, 0.01
# While each run still halves the cost, as where the effect is far from linear, a fit goes on for up to so many.
_MOST_WHILE_GAINING = 12
LEAST_FLOW_LPS = 0.01
"""Flows are told apart to this. A fit begins at ten times as much or more, where the solver shows an effect."""
_LEAST_FIRST_FLOW_LPS = 10 * LEAST_FLOW_LPS
# The budget is spent in so many rounds. As many more are run only for junctions that may still beat the best.
_ROUNDS = 4


@dataclass(frozen=True)
class BurstFit:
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
        """One entry a run. Threads may append to a list at once, but not add to a number."""

    @property
    def count(self) -> int:
        return len(self._runs)

    def effect(self, engine: BurstEngine, junction: int, flow: float) -> Floats | None:
        """None if a step that matters does not balance."""
        self._runs.append(None)
        change = engine.with_burst(junction, flow, self._times, self._watch, self._feedback) - self._without
        return None if (np.isnan(change) & ~np.isnan(self._without)).any() else np.nan_to_num(change)

    def fit(self, likelihood: Likelihood, starts: Sequence[tuple[int, float]], feedback: Feedback) -> list[BurstFit]:
        """Junctions that cannot be simulated are left out of the result."""
        fits = self.pool.map(lambda engine, start: self._fit_flow(engine, likelihood, *start), starts, feedback)
        return [fit for fit in fits if fit]

    def _fit_flow(self, engine: BurstEngine, likelihood: Likelihood, junction: int, flow: float) -> BurstFit | None:
        tried = [BurstFit(junction, 0.0, likelihood.cost(0.0), np.zeros_like(likelihood.change))]

        def attempt(flow: float) -> bool:
            is_new = all(abs(flow - fit.flow) >= LEAST_FLOW_LPS / 2 for fit in tried)
            effect = self.effect(engine, junction, flow) if is_new else None
            if effect is not None:
                tried.append(BurstFit(junction, flow, likelihood.cost(effect), effect))
            return effect is not None

        if not attempt(max(flow, _LEAST_FIRST_FLOW_LPS)):
            return None
        best = _secant(likelihood, tried, attempt)
        if any(likelihood.outlying_steps(fit.effect).any() for fit in tried):
            # A pump that switches across a reading makes the cost jump, and the best flow may lie beyond the jump.
            for _ in range(_MOST_RUNS_A_FIT):
                if not attempt(likelihood.median_flow(tried[-1].flow, tried[-1].effect)):
                    break
            best = min(best, _secant(likelihood, tried, attempt), key=lambda fit: fit.cost)
        return best


def _secant(likelihood: Likelihood, tried: list[BurstFit], attempt: Callable[[float], bool]) -> BurstFit:
    """Gauss-Newton on the flow, with the secant through the two best runs as its slope s: dq = s' P e / s' P s."""
    for runs in range(_MOST_WHILE_GAINING):
        best, other = sorted(tried, key=lambda fit: fit.cost)[:2]
        if runs >= _MOST_RUNS_A_FIT and best.cost > other.cost / 2:
            break
        slope = (best.effect - other.effect) / (best.flow - other.flow)
        weighted = likelihood.weighted(slope)
        change = (weighted * (likelihood.change - best.effect)).sum() / max((weighted * slope).sum(), TINY)
        flow = float(np.clip(best.flow + change, 0, likelihood.max_flow))
        if abs(flow - best.flow) <= max(_FLOW_TOLERANCE * flow, LEAST_FLOW_LPS):
            effect = best.effect + (flow - best.flow) * slope
            return BurstFit(best.junction, flow, likelihood.cost(effect), effect)
        # A step that reaches a flow which did worse has overshot, and goes only half the way to it.
        passed = [fit.flow for fit in tried if 0 < (fit.flow - best.flow) / (flow - best.flow) < 1 + _FLOW_TOLERANCE]
        if passed:
            flow = (best.flow + min(passed, key=lambda one: abs(one - best.flow))) / 2
        if not attempt(flow):
            break
    return min(tried, key=lambda fit: fit.cost)


def screen_around(likelihood: Likelihood, fit: BurstFit | None, forgive: bool = False) -> tuple[Floats, Floats]:
    """The linear screen, with the effect of the ``fit``'s switching added to every junction's own.

    With ``forgive``, the few steps that the fit misses badly are taken as explained.
    """
    if fit is None:
        return likelihood.screen()
    effect = np.where(likelihood.outlying_steps(fit.effect)[:, None] & forgive, likelihood.change, fit.effect)
    return likelihood.screen(likelihood.switching(fit.junction, fit.flow, effect))


def search_every_junction(
    likelihood: Likelihood,
    runner: Runner,
    usable: Bools,
    most_fits: int,
    refine: Callable[[BurstFit], Likelihood],
    feedback: Feedback,
) -> dict[int, BurstFit]:
    """Exact fits by junction. The screen is redone around the best fit after each round.

    ``refine`` gives the likelihood with signatures at that fit's flow.
    """
    fits: dict[int, BurstFit] = {}
    asked = ~usable
    size = math.ceil(most_fits / _ROUNDS)
    for number in range(2 * _ROUNDS):
        best = min(fits.values(), key=lambda fit: fit.cost, default=None)
        if best and number <= _ROUNDS:
            likelihood = refine(best)
        flows, costs = screen_around(likelihood, best, forgive=number < _ROUNDS)
        order = [junction for junction in np.argsort(costs, kind="stable").tolist() if not asked[junction]][:size]
        if number >= _ROUNDS and best:
            order = [junction for junction in order if costs[junction] < best.cost]
        asked[order] = True
        stage = feedback.part(min(number / _ROUNDS, 1), min((number + 1) / _ROUNDS, 1))
        fits.update((fit.junction, fit) for fit in runner.fit(likelihood, [(j, float(flows[j])) for j in order], stage))
    return fits
