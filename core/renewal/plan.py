"""Renewal need and failure consequence combined into a risk, and the pipes that a budget buys."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..feedback import LOG, Feedback
from ..messages import listed, mark, require, tr
from ..numeric import percentile, ranks
from ..prices import formula_price
from ..types import Bools, Floats
from .options import PlanOptions

RISK_NAMES = (mark("Very low"), mark("Low"), mark("Medium"), mark("High"), mark("Very high"))
RISK_BOUNDS = (0.1, 0.25, 0.45, 0.7)
_DEFAULT_BUDGET_SHARE = 0.05


@dataclass(frozen=True)
class ScoredPipes:
    """One value a pipe in each array, NaN where it is unknown."""

    ids: list[str]
    renewal_score: Floats
    failure_score: Floats
    length_m: Floats
    diam_mm: Floats
    cost_per_m: Floats | None = None
    year_laid: Floats | None = None
    breaks: Floats | None = None
    lost_lps: Floats | None = None


@dataclass(frozen=True)
class Plan:
    pipes: ScoredPipes
    risk: Floats
    risk_class: Floats
    rank: Floats
    cost: Floats
    selected: Bools
    budget: float


def plan_renewal(pipes: ScoredPipes, options: PlanOptions = PlanOptions(), feedback: Feedback = LOG) -> Plan:
    """Risk is need times consequence, each as a percentile. Pipes are bought in order of risk while they fit."""

    def names(mask: Bools) -> str:
        return listed(pipes.ids[pipe] for pipe in np.flatnonzero(mask))

    need = percentile(pipes.renewal_score)
    conditions = []
    if pipes.year_laid is not None:
        conditions.append(
            percentile(-np.where((pipes.year_laid >= 1700) & (pipes.year_laid <= 2200), pipes.year_laid, np.nan))
        )
    if pipes.breaks is not None:
        conditions.append(percentile(np.nan_to_num(pipes.breaks) / np.maximum(pipes.length_m, 1.0)))
        feedback.info(tr("Breaks count per metre, and an empty count is taken as none."))
    if conditions:
        unknown = np.isnan(conditions).any(axis=0)
        if unknown.any():
            feedback.warn(
                tr("Pipes {names} have no plausible year, and are taken to be of middling age.", names=names(unknown))
            )
        need += options.condition_weight * (np.nan_to_num(conditions, nan=0.5).mean(axis=0) - need)
    consequence = percentile(pipes.failure_score)
    if pipes.lost_lps is not None:
        # The published score can rate a total outage below a wide drop in pressure.
        consequence = np.maximum(consequence, np.where(pipes.lost_lps > 0, percentile(pipes.lost_lps), 0))
        feedback.info(tr("A pipe's consequence is the higher of its percentiles by failure score and by demand lost."))
    risk = need * consequence
    require(
        not np.isnan(risk).all(),
        tr("No pipe has both scores. Run the renewal ranking, then failure consequence on its output."),
    )
    if np.isnan(risk).any():
        feedback.warn(
            tr(
                "Pipes {names} lack a score, so they have no risk and are not in the plan. Judge them separately.",
                names=names(np.isnan(risk)),
            )
        )
    if pipes.cost_per_m is None:
        feedback.info(tr("Prices are from the paper's formula, in yuan of 2012. Give your own for real costs."))
    prices = [formula_price(size) for size in pipes.diam_mm] if pipes.cost_per_m is None else pipes.cost_per_m
    cost = pipes.length_m * prices
    unpriced = ~(cost >= 0) & ~np.isnan(risk)
    require(
        not unpriced.any(), tr("Pipes {names} lack a length, a diameter or a price. Fill it in.", names=names(unpriced))
    )
    budget = options.budget
    if budget is None:
        budget = _DEFAULT_BUDGET_SHARE * float(np.nansum(cost))
        feedback.info(tr("No budget was given, so it is 5% of the cost of renewing every pipe."))
    rank, selected, left = ranks(risk, pipes.ids), np.zeros(len(risk), dtype=bool), budget
    passed_over = np.zeros(len(risk), dtype=bool)
    for pipe in np.argsort(rank)[: np.count_nonzero(~np.isnan(risk))]:
        selected[pipe] = cost[pipe] <= left
        left -= cost[pipe] * selected[pipe]
        passed_over[pipe] = cost[pipe] > budget and left > budget / 2
    if passed_over.any():
        feedback.warn(
            tr("Pipes {names} each cost more than the whole budget, and were passed over.", names=names(passed_over))
        )
    classes = np.where(np.isnan(risk), np.nan, np.searchsorted(RISK_BOUNDS, risk) + 1)
    return Plan(pipes, risk, classes, rank, cost, selected, budget)
