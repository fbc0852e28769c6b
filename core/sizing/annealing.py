"""Local search at the cheap end of the front."""

from __future__ import annotations

import math

import numpy as np

from ..types import Floats, Ints
from .problem import Problem

_BATCH = 2000


def anneal(
    problem: Problem, start: Ints, solves: int, heat: float, neighbours: list[list[int]], rng: np.random.Generator
) -> Ints | None:
    """The cheapest feasible design met while annealing from ``start``, if any.

    A move narrows one pipe, widens one, or does both. Missed limits are paid for at a rate that rises while the
    walk is infeasible and falls while it is not, which keeps it on the edge where cheap designs lie.
    """
    costs, top, count = problem.costs.tolist(), len(problem.sizes) - 1, len(start)
    genes, current = start.astype(int), start.tolist()
    end = problem.solves + min(solves, problem.left) - problem.solves_a_design
    if problem.solves > end:
        return None
    cost, violation = float(problem.cost(genes)), problem.violation(genes, math.inf)
    best, least = (genes.copy(), cost) if violation == 0 else (None, math.inf)
    typical = _typical_step(problem.costs, genes)
    rate = 3 * typical
    known: dict[int, float] = {}
    for _ in range(20 * solves // _BATCH + 1):
        wide = [pipe for pipe, gene in enumerate(current) if gene] or [0]
        for kind, first, second, luck in rng.random((_BATCH, 4)).tolist():
            if problem.solves > end:
                return best
            down = wide[int(first * len(wide))] if kind < 0.7 else int(first * count)
            near = neighbours[down] if kind < 0.45 else wide if kind < 0.6 else None
            up = near[int(second * len(near))] if near else int(second * count)
            moves = [(down, -1)] if kind < 0.2 else [(up, 1)] if kind > 0.8 else [(down, -1), (up, 1)]
            if up == down or not all(0 <= current[pipe] + change <= top for pipe, change in moves):
                continue
            trial_cost = cost + sum(
                costs[pipe][current[pipe] + change] - costs[pipe][current[pipe]] for pipe, change in moves
            )
            temperature = typical * heat * (0.03 + (end - problem.solves) / solves) ** 1.5
            allowed = (cost - trial_cost - temperature * math.log(luck + 1e-300)) / rate + violation
            if allowed < 0:
                continue
            trial = genes.copy()
            for pipe, change in moves:
                trial[pipe] += change
            key = hash(trial.tobytes())
            missed = known.get(key)
            if missed is None:
                missed = problem.violation(trial, allowed)
                if not problem.options.max_velocity_ms or missed <= allowed:
                    known[key] = missed
            if missed == 0 and trial_cost < least:
                best, least = trial, trial_cost
            if missed <= allowed:
                genes, current, cost, violation = trial, trial.tolist(), trial_cost, missed
            rate = min(max(rate * (1.004 if violation else 0.992), 1e-3 * typical), 1e4 * typical)
    return best


def _typical_step(costs: Floats, genes: Ints) -> float:
    """What one size costs over the next. In a built network the sizes at hand may all be free."""
    steps = np.abs(np.diff(costs))
    if not steps.any():
        return 1.0
    return float(steps[np.arange(len(genes)), np.maximum(genes, 1) - 1].mean() or steps.mean())
