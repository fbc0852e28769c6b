"""Renewal need and failure consequence combined into a risk, and the pipes that a budget buys."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol, overload

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table, table_by
from ..messages import InputError, listed, mark, require, tr
from ..network.model import Network
from ..numeric import percentile, ranks
from ..prices import Catalogue, formula_price
from ..types import Bools, Floats
from ..validation import Check
from .options import PlanOptions

RISK_NAMES = (mark("Very low"), mark("Low"), mark("Medium"), mark("High"), mark("Very high"))
RISK_BOUNDS = (0.1, 0.25, 0.45, 0.7)
_DEFAULT_BUDGET_SHARE = 0.05


class PipeResult(Protocol):
    @property
    def network(self) -> Network: ...

    def pipe_table(self) -> Table: ...


@dataclass(frozen=True)
class ScoredPipes:
    """What a plan needs: one value for each of ``ids``, NaN where it is unknown. Lengths are in m, diameters in mm."""

    ids: list[str]
    renewal_score: Floats
    failure_score: Floats
    length_m: Floats
    diam_mm: Floats
    cost_per_m: Floats | None = None
    year_laid: Floats | None = None
    breaks: Floats | None = None
    lost_lps: Floats | None = None

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            if values is None or name == "ids":
                continue
            if hasattr(values, "reindex") and not values.index.difference(self.ids).size:
                # A pandas series is joined by id, not by position.
                values = values.reindex(self.ids)
            if len(values) != len(self.ids):
                Check(self).refuse(name, listed(values, 3), tr("one value for each pipe"))
            object.__setattr__(self, name, np.asarray(values, dtype=float))

    @classmethod
    def joined(
        cls,
        ranking: PipeResult,
        consequences: PipeResult,
        catalogue: Catalogue | None = None,
        year_laid: Mapping[str, float] | None = None,
        breaks: Mapping[str, float] | None = None,
        feedback: Feedback = LOG,
    ) -> ScoredPipes:
        """From the results of ``rank_renewal`` and ``failure_consequence``. Everything is joined by pipe id."""
        ranked, failed = ranking.pipe_table(), consequences.pipe_table()
        require(
            "ren_score" in ranked and "fail_score" in failed,
            tr("Give the result of rank_renewal, and then that of failure_consequence."),
        )
        ids = list(ranked.index)
        failed = failed.reindex(ids)
        pipes = [ranking.network.pipes[ranking.network.link_index[name]] for name in ids]

        def by_id(values: Mapping[str, float] | None) -> Floats | None:
            return None if values is None else np.array([values.get(name, np.nan) for name in ids], dtype=float)

        diameters = np.array([pipe.diam_mm for pipe in pipes])
        return cls(
            ids=ids,
            renewal_score=ranked["ren_score"].to_numpy(),
            failure_score=failed["fail_score"].to_numpy(),
            length_m=np.array([pipe.length_m for pipe in pipes]),
            diam_mm=diameters,
            cost_per_m=np.array(catalogue.prices_of(diameters, feedback)) if catalogue else None,
            year_laid=by_id(year_laid),
            breaks=by_id(breaks),
            lost_lps=failed["lost_lps"].to_numpy(),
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

    def pipe_table(self) -> Table:
        return table_by(
            "id",
            self.pipes.ids,
            risk=self.risk,
            risk_class=self.risk_class,
            plan_rank=self.rank,
            plan_cost=self.cost,
            selected=self.selected,
        )


@overload
def plan_renewal(pipes: ScoredPipes, options: PlanOptions = ..., feedback: Feedback = ...) -> Plan: ...
@overload
def plan_renewal(
    pipes: PipeResult, consequences: PipeResult, options: PlanOptions = ..., feedback: Feedback = ...
) -> Plan: ...
def plan_renewal(pipes: ScoredPipes | PipeResult, *arguments: Any, **keywords: Any) -> Plan:
    """The pipes that a budget buys, in order of risk: need times consequence, each as a percentile.

    Give the results of ``rank_renewal`` and ``failure_consequence``, which are joined by id, or ``ScoredPipes``.
    Costs are in the money of the prices.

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
    return Plan(pipes=pipes, risk=risk, risk_class=classes, rank=rank, cost=cost, selected=selected, budget=budget)
