"""The risk of each pipe, and the pipes that a budget buys."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table, table_by
from ..messages import InputError, mark, require, tr
from ..numeric import mask_of, percentile, ranks
from ..prices import DEFAULT_BUDGET_SHARE, formula_price, note_built_in_prices
from ..types import Bools, Floats
from .options import Basis, PlanOptions
from .projects import Buyer, neighbours_of, stretches
from .scored import PipeResult, ScoredPipes

RISK_NAMES = (mark("Very low"), mark("Low"), mark("Medium"), mark("High"), mark("Very high"))
RISK_BOUNDS = (0.1, 0.25, 0.45, 0.7)
# Less than this, in m³ or L/s, is the solver's noise.
_NOTHING_LOST = 0.005


@dataclass(frozen=True)
class Plan:
    """A renewal plan. Risk runs from 0 to 1, costs are in the money of the prices, and arrays follow ``pipes.ids``."""

    pipes: ScoredPipes
    risk: Floats
    risk_class: Floats
    rank: Floats
    cost: Floats
    selected: Bools
    budget: float
    project: Floats
    """Numbered from 1, the best first; NaN for a pipe that is not selected."""
    expected: Floats | None
    """What each pipe is expected to cost a year, in the ``unit``; None in a plan by percentiles."""
    unit: str

    def project_table(self) -> Table:
        pipes = self.pipe_table().assign(length_m=self.pipes.length_m, n_pipes=1, breaks_yr=self.pipes.breaks_yr)
        columns = pipes[["n_pipes", "length_m", "plan_cost", "breaks_yr", "risk_m3_yr"]].astype(float)
        table = columns.groupby(self.project).sum(min_count=1)
        return table_by("project", map(int, table.index), **{name: table[name].to_numpy() for name in table})

    def pipe_table(self) -> Table:
        pipes = self.pipes
        return table_by(
            "id",
            pipes.ids,
            risk=self.risk,
            risk_class=self.risk_class,
            plan_rank=self.rank,
            plan_cost=self.cost,
            selected=self.selected,
            project=self.project,
            risk_m3_yr=np.nan if pipes.breaks_yr is None or pipes.lost_m3 is None else pipes.breaks_yr * pipes.lost_m3,
        )


@overload
def plan_renewal(pipes: ScoredPipes, options: PlanOptions = ..., feedback: Feedback = ...) -> Plan: ...
@overload
def plan_renewal(
    pipes: PipeResult, consequences: PipeResult, options: PlanOptions = ..., feedback: Feedback = ...
) -> Plan: ...
def plan_renewal(pipes: ScoredPipes | PipeResult, *arguments: Any, **keywords: Any) -> Plan:
    """The pipes that a budget buys, in order of risk: need times consequence, each as a percentile.

    With ``ScoredPipes.breaks_yr``, risk is breaks a year times water not delivered, and pipes are bought as projects.

    Parameters
    ----------
    pipes : ``ScoredPipes``, or the result of ``rank_renewal``.
    arguments, keywords : after a ranking, the result of ``failure_consequence``, which is joined to it by id. Then
        ``options``, with the budget in the money of the prices, and ``feedback``.

    >>> plan_renewal(rank_renewal(model), failure_consequence(model), PlanOptions(budget=1e6)).pipe_table()
    """
    if isinstance(pipes, ScoredPipes):
        return _plan(pipes, *arguments, **keywords)
    return _plan_from_results(pipes, *arguments, **keywords)


def _plan_from_results(
    ranking: PipeResult,
    consequences: PipeResult | None = None,
    options: PlanOptions = PlanOptions(),
    feedback: Feedback = LOG,
) -> Plan:
    if consequences is None or not (hasattr(ranking, "pipe_table") and hasattr(consequences, "pipe_table")):
        raise InputError(tr("Give the result of rank_renewal, and then that of failure_consequence."))
    return _plan(ScoredPipes.joined(ranking, consequences), options, feedback)


def _plan(pipes: ScoredPipes, options: PlanOptions = PlanOptions(), feedback: Feedback = LOG) -> Plan:
    has_forecast = pipes.breaks_yr is not None and not np.isnan(pipes.breaks_yr).all()
    require(
        has_forecast or options.basis != Basis.EXPECTED_LOSS,
        tr("The pipes have no forecast. Run 'Forecast breaks' on them first."),
    )
    by_loss = has_forecast and options.basis != Basis.PERCENTILES
    risk, unit = (
        _expected_loss(pipes, options, feedback) if by_loss else (_percentile_risk(pipes, options, feedback), "")
    )
    if np.isnan(risk).any():
        feedback.warn(
            tr(
                "Pipes {names} lack a score, so they have no risk and are not in the plan. Judge them separately.",
                names=pipes.names(np.isnan(risk)),
            )
        )
    if pipes.cost_per_m is None:
        note_built_in_prices(feedback)
    prices = [formula_price(size) for size in pipes.diam_mm] if pipes.cost_per_m is None else pipes.cost_per_m
    cost = pipes.length_m * prices
    unpriced = ~(cost >= 0) & ~np.isnan(risk)
    require(
        not unpriced.any(),
        tr("Pipes {names} lack a length, a diameter or a price. Fill it in.", names=pipes.names(unpriced)),
    )
    budget = options.budget
    if budget is None:
        budget = DEFAULT_BUDGET_SHARE * float(np.nansum(cost))
        feedback.info(tr("No budget was given, so it is 5% of the cost of renewing every pipe."))
    neighbours = neighbours_of(pipes.ends or [()] * len(risk))
    expected = risk if by_loss else None
    if by_loss:
        rank, selected = _buy_projects(pipes, risk, cost, neighbours, budget, options, feedback)
        risk, classes = percentile(risk / np.maximum(cost, 1e-9)), _fifths(risk, cost)
    else:
        rank, selected = _buy_by_risk(pipes, risk, cost, neighbours, budget, options, feedback)
        classes = np.where(np.isnan(risk), np.nan, np.searchsorted(RISK_BOUNDS, risk) + 1)
    if not selected.any():
        feedback.warn(tr("The budget buys nothing. Raise it, or check the prices."))
    label, project = stretches(neighbours, selected), np.full(len(risk), np.nan)
    numbers: dict[int, int] = {}
    for pipe in np.flatnonzero(selected)[np.argsort(rank[selected])]:
        project[pipe] = numbers.setdefault(label[pipe], len(numbers) + 1)
    return Plan(
        pipes=pipes,
        risk=risk,
        risk_class=classes,
        rank=rank,
        cost=cost,
        selected=selected,
        budget=budget,
        project=project,
        expected=expected,
        unit=unit,
    )


def _expected_loss(pipes: ScoredPipes, options: PlanOptions, feedback: Feedback) -> tuple[Floats, str]:
    breaks = np.asarray(pipes.breaks_yr)
    require(
        not (breaks < 0).any(), tr("Breaks a year must be zero or more, and somewhere above zero. Correct the field.")
    )
    feedback.info(tr("Renewing a pipe is taken to remove all of its risk."))
    if pipes.lost_m3 is None or np.isnan(pipes.lost_m3).all():
        feedback.warn(
            tr(
                "The pipes do not say how much water their failure loses, so the plan goes by breaks alone. Run "
                "'Failure consequence' to weigh them."
            )
        )
        return breaks, tr("breaks a year")
    if not options.repair_cost:
        return breaks * pipes.lost_m3, tr("m³ a year")
    feedback.info(
        tr(
            "A break costs {cost:,.0f} to repair, and {value:g} for each m³ not delivered.",
            cost=options.repair_cost,
            value=options.water_value,
        )
    )
    return breaks * (options.repair_cost + options.water_value * pipes.lost_m3), tr("in money a year")


def _buy_projects(
    pipes: ScoredPipes,
    risk: Floats,
    cost: Floats,
    neighbours: list[list[int]],
    budget: float,
    options: PlanOptions,
    feedback: Feedback,
) -> tuple[Floats, Bools]:
    if not any(neighbours) and options.least_project_m and len(risk) > 1:
        feedback.warn(tr("Nothing says which pipes are adjacent, so each is a project of its own, however short."))
    # Among pipes whose failure loses nothing, those that break most come first.
    benefit = risk + 1e-9 * np.asarray(pipes.breaks_yr)
    buyer = Buyer(benefit, cost, pipes.length_m, neighbours, options.least_project_m)
    bought = list(buyer.buy(budget, feedback))
    order = [*bought, *buyer.buy(np.inf, feedback)]
    rank = np.full(len(risk), np.nan)
    rank[order] = np.arange(1, len(order) + 1)
    return rank, rank <= len(bought)


def _fifths(risk: Floats, cost: Floats) -> Floats:
    """Class 5 is the fifth of all risk that is cheapest to remove, and so on down."""
    order = np.argsort(-np.nan_to_num(risk / np.maximum(cost, 1e-9)), kind="stable")
    known, classes = np.nan_to_num(risk[order]), np.empty(len(risk))
    before = (np.cumsum(known) - known) / (known.sum() or 1)
    classes[order] = np.where(known > 0, np.maximum(5 - np.floor(5 * before), 1), 1)
    return np.where(np.isnan(risk), np.nan, classes)


def _percentile_risk(pipes: ScoredPipes, options: PlanOptions, feedback: Feedback) -> Floats:
    need = percentile(pipes.renewal_score)
    conditions = []
    if pipes.year_laid is not None:
        conditions.append(
            percentile(-np.where((pipes.year_laid >= 1700) & (pipes.year_laid <= 2200), pipes.year_laid, np.nan))
        )
    if pipes.breaks is not None:
        conditions.append(percentile(pipes.own_breaks() / np.maximum(pipes.length_m, 1.0)))
        feedback.info(tr("Breaks count per metre, and an empty count is taken as none."))
    if conditions:
        unknown = np.isnan(conditions).any(axis=0)
        if unknown.any():
            feedback.warn(
                tr(
                    "Pipes {names} have no plausible year, and are taken to be of middling age.",
                    names=pipes.names(unknown),
                )
            )
        need += options.condition_weight * (np.nan_to_num(conditions, nan=0.5).mean(axis=0) - need)
    consequence = percentile(pipes.failure_score)
    if pipes.lost_lps is not None:
        # The consequence score can rate a total outage below a wide drop in pressure.
        consequence = np.maximum(consequence, np.where(pipes.lost_lps > 0, percentile(pipes.lost_lps), 0))
        feedback.info(tr("A pipe's consequence is the higher of its percentiles by failure score and by demand lost."))
    risk = need * consequence
    require(
        not np.isnan(risk).all(),
        tr("No pipe has both scores. Run the renewal ranking, then failure consequence on its output."),
    )
    return risk


def _buy_by_risk(
    pipes: ScoredPipes,
    risk: Floats,
    cost: Floats,
    neighbours: list[list[int]],
    budget: float,
    options: PlanOptions,
    feedback: Feedback,
) -> tuple[Floats, Bools]:
    """Projects are bought in order of their mean risk, weighted by cost."""
    # The score counts a fall in pressure that nobody would notice.
    lost = pipes.lost_lps if pipes.lost_m3 is None or np.isnan(pipes.lost_m3).all() else pipes.lost_m3
    is_harmless = np.zeros(len(risk), dtype=bool)
    if lost is not None and (lost > _NOTHING_LOST).any():
        is_harmless = lost <= _NOTHING_LOST
        feedback.info(tr("A pipe whose failure loses no water ranks last, and is renewed only to complete a project."))
    rank, risk = ranks(risk - is_harmless, pipes.ids), risk * ~is_harmless
    # The rank breaks ties, so that the order of the rows does not.
    benefit = risk * (1 - 1e-12 * rank) * np.maximum(cost, 1e-9)
    buyer = Buyer(benefit, cost, pipes.length_m, neighbours, options.least_project_m)
    selected = mask_of(list(buyer.buy(budget, feedback, needs_benefit=True)), len(risk))
    spent_before = np.cumsum(np.where(selected, cost, 0)[np.argsort(rank)])[np.argsort(np.argsort(rank))]
    passed_over = (cost > budget) & (risk > 0) & (spent_before < budget / 2)
    if passed_over.any():
        feedback.warn(
            tr(
                "Pipes {names} each cost more than the whole budget, and were passed over.",
                names=pipes.names(passed_over),
            )
        )
    return rank, selected
