"""The risk of each pipe, and the pipes that a budget buys."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table, table_by
from ..messages import InputError, mark, require, tr
from ..numeric import TINY, percentile
from ..prices import DEFAULT_BUDGET_SHARE, formula_price, note_built_in_prices
from ..types import Bools, Floats, Ints
from .options import Basis, PlanOptions
from .outlook import Outlook, avoidable_breaks
from .projects import Buyer, neighbours_of, stretches
from .risk import expected_loss, fifths_of_risk, percentile_risk, rank_and_benefit
from .scored import PipeResult, ScoredPipes

RISK_NAMES = (mark("Very low"), mark("Low"), mark("Medium"), mark("High"), mark("Very high"))
RISK_BOUNDS = (0.1, 0.25, 0.45, 0.7)
# A programme over years with no budget spends this share of the cost of renewing everything, each year.
_YEARLY_SHARE = 0.01
_PROJECT_FIELDS = (
    "n_pipes",
    "length_m",
    "plan_cost",
    "breaks_yr",
    "risk_m3_yr",
    "plan_year",
    "material",
    "diam_mm",
    "laid",
    "n_breaks",
)
_YEAR_FIELDS = (
    "breaks_yr",
    "breaks_lo",
    "breaks_hi",
    "breaks_0",
    "risk_m3_yr",
    "risk_lo_m3",
    "risk_hi_m3",
    "risk_0_m3",
)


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
    options: PlanOptions
    year: Floats
    """From 1; NaN for a pipe that is not selected."""
    order: Ints
    """The pipes as they are bought, and then as more money would buy them."""
    removable: Floats
    """The part of ``expected`` that a new pipe would not have."""

    @property
    def cost_with_jobs(self) -> Floats:
        """Pipes outside the plan take the same share for their jobs as those in it."""
        jobs = self.options.job_cost * np.nan_to_num(self.project).max()
        return np.where(
            self.selected, self.cost, self.cost * (1 + jobs / max(self.cost[self.selected].sum() - jobs, TINY))
        )

    @property
    def oldest_first(self) -> Ints | None:
        """Pipes of unknown age come last."""
        laid = self.pipes.year_laid
        if laid is None or np.isnan(laid).all():
            return None
        return np.sort(self.order)[np.argsort(laid[np.sort(self.order)], kind="stable")]

    def _bought(self) -> Table:
        pipes = self.pipes
        past = None if pipes.breaks is None else pipes.own_breaks()
        numbers = {"length_m": pipes.length_m, "diam_mm": pipes.diam_mm, "laid": pipes.year_laid, "n_breaks": past}
        table = self.pipe_table().assign(n_pipes=1, breaks_yr=pipes.breaks_yr, **numbers).astype(float)
        return table.assign(material=pipes.materials or "")[self.selected]

    def project_table(self) -> Table:
        """``material``, ``diam_mm`` and ``laid`` are those of each one's longest pipe."""
        bought = self._bought().sort_values("length_m", ascending=False, kind="stable").groupby("project")
        table = bought[["n_pipes", "length_m", "plan_cost", "breaks_yr", "risk_m3_yr", "n_breaks"]].sum(min_count=1)
        table = bought[["plan_year", "material", "diam_mm", "laid"]].first().join(table.round({"n_breaks": 1}))
        return table_by("project", map(int, table.index), **{name: table[name].to_numpy() for name in _PROJECT_FIELDS})

    def year_table(self) -> Table:
        """What each year renews; and with a forecast, its breaks and water not delivered, and those with no renewal."""
        years = range(1, self.options.years + 1)
        totals = (
            self._bought().groupby("plan_year")[["n_pipes", "length_m", "plan_cost"]].sum().reindex(years).fillna(0)
        )
        outlook, never = Outlook(self.pipes, len(years), self.options.ageing_pct), np.full(len(self.year), np.nan)
        expected = {**outlook.table(self.year), "breaks_0": outlook.breaks(never), "risk_0_m3": outlook.water_m3(never)}
        known = np.nan if self.expected is None else 1.0
        return table_by(
            "plan_year",
            years,
            **{name: totals[name].to_numpy() for name in totals},
            **{name: known * expected[name] for name in _YEAR_FIELDS},
        ).astype({"n_pipes": int})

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
            plan_year=self.year,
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
    risk, unit = expected_loss(pipes, options, feedback) if by_loss else (percentile_risk(pipes, options, feedback), "")
    is_wanted = np.ones(len(risk), dtype=bool) if pipes.is_left_out is None else pipes.is_left_out == 0
    if (unscored := np.isnan(risk) & is_wanted).any():
        text = tr(
            "Pipes {names} lack a score, so they have no risk and are not in the plan. Judge them separately.",
            names=pipes.names(unscored),
        )
        feedback.warn(text)
    cost = _costs(pipes, is_wanted & ~unscored, feedback)
    expected, risk = risk if by_loss else None, np.where(is_wanted & (cost >= 0), risk, np.nan)
    budget = options.budget
    if budget is None:
        share = DEFAULT_BUDGET_SHARE if options.years == 1 else _YEARLY_SHARE
        budget = share * float(np.nansum(cost[is_wanted]))
        feedback.info(tr("No budget was given, so it is {share:.0%} of the cost of renewing every pipe.", share=share))
    neighbours = neighbours_of(pipes.ends or [()] * len(risk))
    if not any(neighbours) and options.least_project_m and len(risk) > 1:
        feedback.warn(tr("Nothing says which pipes are adjacent, so each is a project of its own, however short."))
    removable = np.zeros(len(risk))
    if by_loss:
        breaks = np.asarray(pipes.breaks_yr)
        avoidable = avoidable_breaks(breaks, pipes.length_m)
        removable = np.nan_to_num(risk * avoidable / np.maximum(breaks, TINY))
        # Among pipes whose failure loses nothing, those that break most come first.
        rank, benefit = np.full(len(risk), np.nan), removable + 1e-9 * avoidable + 0 * risk
        risk, classes = percentile(risk / np.maximum(cost, 1e-9)), fifths_of_risk(risk, cost)
    else:
        rank, benefit = rank_and_benefit(pipes, risk, cost, feedback)
        classes = np.where(np.isnan(risk), np.nan, np.searchsorted(RISK_BOUNDS, risk) + 1)
    buyer = Buyer(benefit, cost, pipes.length_m, neighbours, options, feedback)
    year, order = np.full(len(risk), np.nan), list[int]()
    for number in range(1, options.years + 1):
        order += (bought := buyer.buy_a_year(budget))
        year[bought] = number
        feedback.step(0.7 * number / options.years)
    _tell_of_the_budget(pipes, benefit, cost + options.job_cost, year, budget, feedback)
    project = _projects(neighbours, year, order)
    order += buyer.buy_a_year(np.inf, needs_benefit=False)
    if by_loss:
        rank[order] = np.arange(1, len(order) + 1)
    selected, members = ~np.isnan(year), np.nan_to_num(project).astype(int)
    jobs = options.job_cost * pipes.length_m / np.bincount(members, np.nan_to_num(pipes.length_m)).clip(TINY)[members]
    return Plan(
        pipes=pipes,
        risk=risk,
        risk_class=classes,
        rank=rank,
        cost=cost + np.where(selected, jobs, 0),
        selected=selected,
        budget=budget,
        project=project,
        expected=expected,
        unit=unit,
        options=options,
        year=year,
        order=np.array(order, dtype=int),
        removable=removable,
    )


def _costs(pipes: ScoredPipes, is_wanted: Bools, feedback: Feedback) -> Floats:
    """NaN for the few that cannot be priced."""
    if pipes.cost_per_m is None:
        note_built_in_prices(feedback)
    prices = [formula_price(size) for size in pipes.diam_mm] if pipes.cost_per_m is None else pipes.cost_per_m
    cost = np.where(pipes.length_m > 0, pipes.length_m * prices, np.nan)
    unpriced = ~(cost >= 0) & is_wanted
    require(
        unpriced.sum() <= is_wanted.sum() / 2,
        tr("Pipes {names} lack a length, a diameter or a price. Fill it in.", names=pipes.names(unpriced)),
    )
    if unpriced.any():
        text = tr(
            "Pipes {names} lack a length, a diameter or a price, and were set aside. Judge them separately.",
            names=pipes.names(unpriced),
        )
        feedback.warn(text)
    return np.where(cost >= 0, cost, np.nan)


def _tell_of_the_budget(
    pipes: ScoredPipes, benefit: Floats, price: Floats, year: Floats, budget: float, feedback: Feedback
) -> None:
    worth, selected = benefit / np.maximum(price, 1e-9), ~np.isnan(year)
    if not selected.any():
        feedback.warn(tr("The budget buys nothing. Raise it, or check the prices."))
    elif (too_dear := (price > budget) & (worth > np.median(worth[selected]))).any():
        names = pipes.names(too_dear)
        feedback.warn(tr("Pipes {names} each cost more than the whole budget, and were passed over.", names=names))


def _projects(neighbours: list[list[int]], year: Floats, order: list[int]) -> Floats:
    label, project, numbers = stretches(neighbours, year), np.full(len(year), np.nan), dict[int, int]()
    for pipe in order:
        project[pipe] = numbers.setdefault(label[pipe], len(numbers) + 1)
    return project
