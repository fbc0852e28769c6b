"""Simulated annealing (Kirkpatrick et al. 1983) at the cheap end of the front, with an adaptive penalty.

Numbers were tuned on the two-loop, Hanoi, Modena and Balerma problems.
"""

from __future__ import annotations

import math

import numpy as np

from ..numeric import TINY
from ..types import Floats, Ints
from .problem import SizingProblem

# Random numbers are drawn for so many moves at a time, and up to so many moves are tried for each solve.
_BATCH, _MOVES_A_SOLVE = 2000, 20
# A move's kind is a random number. Below the first it only narrows a pipe, and above the second only widens one.
_ONLY_NARROW, _ONLY_WIDEN = 0.2, 0.8
# Below these, it widens a neighbour of the narrowed pipe, or else a wide pipe; and narrows a wide one.
_WIDEN_NEIGHBOUR, _WIDEN_WIDE, _NARROW_WIDE = 0.45, 0.6, 0.7
# The temperature goes as (the first + the share of solves left) to the power of the second.
_LAST_HEAT, _COOLING = 0.03, 1.5
# The penalty for a metre, in typical steps of cost: at first, at least and at most; and its growth and decay a move.
_FIRST_PENALTY, _LEAST_PENALTY, _MOST_PENALTY = 3, 1e-3, 1e4
_PENALTY_GROWTH, _PENALTY_DECAY = 1.004, 0.992


def anneal(
    problem: SizingProblem, start: Ints, solves: int, heat: float, neighbours: list[list[int]], rng: np.random.Generator
) -> Ints | None:
    """The cheapest feasible design met while annealing from ``start``, if any.

    A move narrows one pipe, widens one, or does both. Missed limits are paid for at a rate that rises while the
    walk is infeasible and falls while it is not, which keeps it on the edge where cheap designs lie.
    The Metropolis rule, change in cost + rate x change in violation <= -T ln(u), is solved for the violation
    that a move may have, so that many need no solve.
    """
    costs, top, count = problem.costs.tolist(), len(problem.sizes) - 1, len(start)
    genes, current = start.astype(int), start.tolist()
    end = problem.solves + min(solves, problem.left) - problem.solves_a_design
    if problem.solves > end:
        return None
    cost, violation = float(problem.cost(genes)), problem.violation(genes, math.inf)
    best, least = (genes.copy(), cost) if violation == 0 else (None, math.inf)
    typical = _typical_step(problem.costs, genes)
    rate = _FIRST_PENALTY * typical
    known: dict[int, float] = {}
    for _ in range(_MOVES_A_SOLVE * solves // _BATCH + 1):
        wide = [pipe for pipe, gene in enumerate(current) if gene] or [0]
        for kind, first, second, chance in rng.random((_BATCH, 4)).tolist():
            if problem.solves > end:
                return best
            down = wide[int(first * len(wide))] if kind < _NARROW_WIDE else int(first * count)
            near = neighbours[down] if kind < _WIDEN_NEIGHBOUR else wide if kind < _WIDEN_WIDE else None
            up = near[int(second * len(near))] if near else int(second * count)
            moves = [(down, -1)] if kind <= _ONLY_WIDEN else []
            if kind >= _ONLY_NARROW:
                moves.append((up, 1))
            if up == down or not all(0 <= current[pipe] + change <= top for pipe, change in moves):
                continue
            trial_cost = cost + sum(costs[p][current[p] + change] - costs[p][current[p]] for p, change in moves)
            temperature = typical * heat * (_LAST_HEAT + (end - problem.solves) / solves) ** _COOLING
            allowed = (cost - trial_cost - temperature * math.log(chance + TINY**2)) / rate + violation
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
                genes, current = trial, trial.tolist()
                cost, violation = trial_cost, missed
            rate *= _PENALTY_GROWTH if violation else _PENALTY_DECAY
            rate = min(max(rate, _LEAST_PENALTY * typical), _MOST_PENALTY * typical)
    return best


def _typical_step(costs: Floats, genes: Ints) -> float:
    """What one size costs over the next. In a built network the sizes at hand may all be free."""
    steps = np.abs(np.diff(costs))
    if not steps.any():
        return 1.0
    return float(steps[np.arange(len(genes)), np.maximum(genes, 1) - 1].mean() or steps.mean())
