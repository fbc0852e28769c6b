"""From what the runs found to an answer: the ranking, what is plausible, and what else could explain it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...feedback import Feedback
from ...messages import listed, tr
from ...network.model import Network
from ...numeric import ranks
from ...types import Bools, Floats
from ..noise import period_noise
from ..options import BurstMethod, BurstOptions
from .alignment import Aligned
from .balance import Balance
from .evidence import Evidence
from .fitting import BurstFit, screen_around
from .hypotheses import FALSE_ALARM_CHANCE, MISS_CHANCE, Explanation, Hypotheses
from .likelihood import Likelihood
from .location import BurstLocation, FittedLeak
from .simulator import Baseline

# The share of outlying steps from which the user is told of them. Tuned on C-Town.
_OFTEN = 0.25
# A fitted flow this near its limit has run into it.
_AT_THE_LIMIT = 0.999


@dataclass(frozen=True)
class SearchOutcome:
    """What the runs found, before it is judged."""

    evidence: Evidence
    likelihood: Likelihood
    variance: float
    fits: dict[int, BurstFit]
    history: list[tuple[int, float]]
    """Runs used, and a cost met by then."""
    simulations: int
    baseline: Baseline
    balances: list[Balance]
    is_driven: bool
    """Whether tanks were set to their measured levels."""

    @property
    def best(self) -> BurstFit:
        return min(self.fits.values(), key=lambda fit: fit.cost)


def judged(
    network: Network, aligned: Aligned, search: SearchOutcome, options: BurstOptions, feedback: Feedback
) -> BurstLocation:
    variance = _noise_variance(search, options.noise_m)
    hypotheses = Hypotheses(search.likelihood, search.best, variance, search.baseline.reachable)
    result = _as_one_burst(network, aligned, search, hypotheses, options, feedback)
    return _with_doubts(result, search, hypotheses, options)


def _every_junction(search: SearchOutcome, method: BurstMethod) -> tuple[Floats, Floats, Bools]:
    """Each junction's flow and cost, and whether they come from exact runs."""
    best = search.best
    flows, costs = screen_around(search.likelihood, best)
    simulated = np.zeros(len(costs), dtype=bool)
    # A stochastic search leaves most junctions at a poor flow, where the screen's estimate says more.
    for fit in search.fits.values() if method == BurstMethod.EVERY_JUNCTION else [best]:
        flows[fit.junction] = fit.flow
        costs[fit.junction] = fit.cost
        simulated[fit.junction] = True
    dry = ~search.baseline.reachable
    flows[dry] = costs[dry] = np.nan
    return flows, costs, simulated


def _noise_variance(search: SearchOutcome, stated_m: float | None) -> float:
    if search.evidence.allows_for_errors:
        return search.variance
    errors = search.likelihood.residuals(search.best.effect)
    noise = period_noise(errors, stated_m)
    return noise.variance * float(np.trace(noise.covariance)) / errors.shape[1]


def _as_one_burst(
    network: Network,
    aligned: Aligned,
    search: SearchOutcome,
    hypotheses: Hypotheses,
    options: BurstOptions,
    feedback: Feedback,
) -> BurstLocation:
    """A junction is plausible unless the likelihood-ratio test rejects it against the best one.

    A burst is evident if the same test, at a stricter level, rejects no burst at all.
    """
    likelihood, best = search.likelihood, search.best
    flows, costs, simulated = _every_junction(search, options.method)
    critical_cost = partial(hypotheses.critical_cost, effect=best.effect)
    plausible = costs <= best.cost + critical_cost(MISS_CHANCE)
    if search.evidence.reference is not None:
        plausible |= hypotheses.with_uncertain_pipes(search.baseline, aligned.burst.times, search.evidence.pipe_error)
        if network.tanks and (network.controls or network.rules):
            plausible |= hypotheses.with_other_switching(costs)
            if (outlying := hypotheses.share_of_outliers()) > _OFTEN and not search.is_driven:
                feedback.warn(
                    tr(
                        "For {share:.0%} of the time, pumps or tanks seem not to have run as the model does. That "
                        "widens the area, and may hide a burst. Give the tanks' levels and the pumps' flows.",
                        share=outlying,
                    )
                )

    if options.method != BurstMethod.EVERY_JUNCTION and np.nanmin(costs) < best.cost - critical_cost(MISS_CHANCE):
        feedback.warn(
            tr(
                "The search seems to have missed a better junction, {id}. Run the default method.",
                id=network.junctions[np.nanargmin(costs)].id,
            )
        )
    if best.flow >= likelihood.max_flow * _AT_THE_LIMIT and not (search.balances and search.balances[0].is_evident):
        feedback.warn(
            tr(
                "The fitted flow is at its limit of {flow:.1f} L/s. Check the readings, or raise the limit.",
                flow=likelihood.max_flow,
            )
        )
    order = -np.maximum(costs, best.cost)
    order[best.junction] = np.inf
    runs = [used for used, _ in search.history]
    least_misfits = likelihood.misfit_m(np.minimum.accumulate([cost for _, cost in search.history]))
    return BurstLocation(
        network=network,
        best=best.junction,
        flow_lps=flows,
        misfit_m=likelihood.misfit_m(costs),
        rank=ranks(order, [junction.id for junction in network.junctions]),
        plausible=plausible,
        simulated=simulated,
        evident=likelihood.cost(0.0) > best.cost + critical_cost(FALSE_ALARM_CHANCE),
        no_burst_misfit_m=float(likelihood.misfit_m(likelihood.cost(0.0))),
        noise_m=float(np.sqrt(hypotheses.variance)),
        simulations=search.simulations,
        convergence=list(zip(runs, least_misfits.tolist())),
        sensor_names=aligned.names,
        sensor_nodes=aligned.nodes,
        times_s=aligned.burst.times,
        evidence=search.evidence,
        effect_m=best.effect,
        leaks=[FittedLeak(best.junction, best.flow)],
    )


def _with_doubts(
    result: BurstLocation, search: SearchOutcome, hypotheses: Hypotheses, options: BurstOptions
) -> BurstLocation:
    """Weighs the single burst against the meters, against several leaks, and against a drifting logger."""
    has_reference = search.evidence.reference is not None
    metered = next((balance for balance in search.balances if balance.is_evident), None)
    several = None
    if has_reference or options.max_leaks > 1:
        several = hypotheses.several(max(options.max_leaks, 2), result.evident, metered.flow_lps if metered else None)
    drifting = hypotheses.drift_as_well() if has_reference else None
    if not metered and (result.evident or several):
        if any(balance.rules_out(*(several or result).leaks[0]) for balance in search.balances):
            doubt = tr(
                "The pressures changed, but the meters show no more water drawn. Look for a valve that was moved, "
                "or a logger that drifts."
            )
            return replace(result, evident=False, doubt=doubt)
        if has_reference and (sensor := hypotheses.drift_alone(several)) is not None:
            name = result.sensor_names[sensor]
            doubt = tr("A drift of logger {name} explains the readings as well as a burst does. Check it.", name=name)
            return replace(result, evident=False, doubt=doubt)
    if drifting and (
        not several
        or drifting[1].cost <= several.cost + hypotheses.critical_cost(MISS_CHANCE, several.effect, fitted=4)
    ):
        doubt = tr(
            "The readings fit better if logger {name} has drifted, which would put the burst at junction {id}. Check "
            "the logger.",
            name=result.sensor_names[drifting[0]],
            id=result.network.junctions[drifting[1].leaks[0].junction].id,
        )
        result = replace(result, plausible=result.plausible | drifting[1].plausible, doubt=doubt)
    elif several and options.max_leaks > 1:
        result = _with_leaks(result, several, search.likelihood)
    elif several:
        names = listed(result.network.junctions[leak.junction].id for leak in several.leaks)
        doubt = tr(
            "Two changes, near {names}, explain the readings better than one burst. Raise 'Most leaks' to fit them "
            "together.",
            names=names,
        )
        result = replace(result, evident=True, plausible=result.plausible | several.plausible, doubt=doubt)
    if metered and len(result.leaks) == 1:
        flows = np.where(np.isnan(result.flow_lps), np.nan, metered.flow_lps)
        leaks = [FittedLeak(result.best, metered.flow_lps)]
        return replace(result, evident=True, flow_lps=flows, leaks=leaks, metered_lps=metered.flow_lps)
    return result


def _with_leaks(result: BurstLocation, several: Explanation, likelihood: Likelihood) -> BurstLocation:
    places = [leak.junction for leak in several.leaks if leak.flow_lps > 0]
    # The leaks rank first, then the junctions that are plausible for any of them.
    order = -result.rank + len(result.rank) * several.plausible
    order[places] = 2 * len(order) - np.arange(len(places))
    flows, misfits = result.flow_lps.copy(), result.misfit_m.copy()
    flows[places] = [leak.flow_lps for leak in several.leaks[: len(places)]]
    misfits[places] = likelihood.misfit_m(several.cost)
    return replace(
        result,
        best=places[0],
        flow_lps=flows,
        misfit_m=misfits,
        rank=ranks(order, [junction.id for junction in result.network.junctions]),
        plausible=several.plausible,
        evident=True,
        effect_m=several.effect,
        leaks=several.leaks,
    )
