"""Each pipe's risk: its expected loss where there is a forecast, and else a product of percentiles."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..messages import require, tr
from ..numeric import percentile, ranks
from ..types import Floats
from .options import PlanOptions
from .outlook import NEW_PIPE_BREAKS_A_KM
from .scored import ScoredPipes

# Less than this, in m³ or L/s, is the solver's noise.
_NOTHING_LOST = 0.005


def expected_loss(pipes: ScoredPipes, options: PlanOptions, feedback: Feedback) -> tuple[Floats, str]:
    breaks = np.asarray(pipes.breaks_yr)
    require(
        not (breaks < 0).any(), tr("Breaks a year must be zero or more, and somewhere above zero. Correct the field.")
    )
    text = tr(
        "New pipe is given a break rate of {rate:g} for 100 km a year. Old pipes' breaks grow by {ageing:g}% a year.",
        rate=100 * NEW_PIPE_BREAKS_A_KM,
        ageing=options.ageing_pct,
    )
    feedback.info(text)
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


def fifths_of_risk(risk: Floats, cost: Floats) -> Floats:
    """Class 5 is the fifth of all risk that is cheapest to remove, and so on down."""
    order = np.argsort(-np.nan_to_num(risk / np.maximum(cost, 1e-9)), kind="stable")
    known, classes = np.nan_to_num(risk[order]), np.empty(len(risk))
    before = (np.cumsum(known) - known) / (known.sum() or 1)
    classes[order] = np.where(known > 0, np.maximum(5 - np.floor(5 * before), 1), 1)
    return np.where(np.isnan(risk), np.nan, classes)


def percentile_risk(pipes: ScoredPipes, options: PlanOptions, feedback: Feedback) -> Floats:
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


def rank_and_benefit(pipes: ScoredPipes, risk: Floats, cost: Floats, feedback: Feedback) -> tuple[Floats, Floats]:
    """Each pipe's rank, and a benefit by which projects come in order of their mean risk, weighted by cost."""
    # The score counts a fall in pressure that nobody would notice.
    lost = pipes.lost_lps if pipes.lost_m3 is None or np.isnan(pipes.lost_m3).all() else pipes.lost_m3
    is_harmless = np.zeros(len(risk), dtype=bool)
    if lost is not None and (lost > _NOTHING_LOST).any():
        is_harmless = lost <= _NOTHING_LOST
        feedback.info(tr("A pipe whose failure loses no water ranks last, and is renewed only to complete a project."))
    rank = ranks(risk - is_harmless, pipes.ids)
    # The rank breaks ties, so that the order of the rows does not.
    return rank, risk * ~is_harmless * (1 - 1e-12 * rank) * np.maximum(cost, 1e-9)
