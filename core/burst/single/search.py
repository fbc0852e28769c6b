"""Sets up the runs and the likelihood for one burst, and searches the junctions."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...feedback import Feedback
from ...hydraulics import budget
from ...hydraulics.demands import Demands
from ...hydraulics.pool import Pool
from ...io.readings.table import Readings
from ...messages import require, tr
from ...network.model import Network
from ...observed.metered import Metered, Meters, oriented, without_metered_controls
from ...service.baseline import check_baseline
from ...types import Ints
from ...units import HOUR
from ..noise import DEMAND_CHANGE, demand_covariance, period_noise, swing_covariance
from ..options import BurstMethod, BurstOptions
from .alignment import Aligned, align
from .balance import balances
from .evidence import Evidence, gather_evidence
from .fitting import Runner, search_every_junction
from .judging import SearchOutcome, judged
from .likelihood import Likelihood
from .location import BurstLocation
from .published import published_search
from .signatures import Signatures
from .simulator import Baseline, BurstEngine

# Where meters give the flow, pressures may still fit one this many times as large.
# Forcing the meters' would move the place.
_FREE_SCALE = 4
# In smaller networks Python's share of a run is too large for threads to pay.
_THREADS_PAY_FROM = 300


def locate_in_period(
    network: Network,
    readings: Readings,
    reference: Readings | None,
    flows: Readings | None,
    options: BurstOptions,
    feedback: Feedback,
) -> BurstLocation:
    aligned = align(network, readings, reference, options, feedback)
    feedback.info(
        tr(
            "A burst is sought at a junction, with a constant flow from hour {hour:g} of the model.",
            hour=aligned.onset_s / HOUR,
        )
    )
    if network.options.demand_model == "PDA":
        feedback.info(tr("The model is pressure driven, so the fitted flow is what would escape at full pressure."))
    check_baseline(network, aligned.burst.times[0], aligned.burst.times[-1], feedback)
    metered = _metered(network, aligned, flows, options, feedback) if flows else (None, None)
    search = _search(network, aligned, (readings.name, (reference or readings).name), metered, options, feedback)
    return judged(network, aligned, search, options, feedback)


def _metered(
    network: Network, aligned: Aligned, flows: Readings, options: BurstOptions, feedback: Feedback
) -> tuple[Metered, Metered | None]:
    """Up to the end of the burst period, and in the reference period."""
    meters = Meters(network, flows, options, feedback)
    burst, earlier, first_s = meters.up_to(aligned.burst, aligned.step_s), None, aligned.burst.times[0]
    require(
        not burst.rows(burst.times >= first_s).is_empty,
        tr("{file} has no values at the times of the readings. Check its time column.", file=flows.name),
    )
    if (reference := aligned.reference) and (reference.shift != aligned.burst.shift or reference.times[-1] < first_s):
        earlier = meters.during(reference, aligned.step_s)
    if not earlier or earlier.is_empty:
        feedback.warn(
            tr(
                "{file} does not cover a reference period, so the meters are compared with the model's demand.",
                file=flows.name,
            )
        )
    return burst, None if not earlier or earlier.is_empty else earlier


def _search(
    network: Network,
    aligned: Aligned,
    tables: tuple[str, str],
    metered: tuple[Metered | None, Metered | None],
    options: BurstOptions,
    feedback: Feedback,
) -> SearchOutcome:
    times, (so_far, earlier) = aligned.burst.times, metered
    now = so_far and so_far.rows(so_far.times >= times[0])
    end = max(times[-1], aligned.reference.times[-1] if aligned.reference else 0)
    # Both periods must be run alike, or the difference between the two ways would be read as a burst.
    follows = so_far if earlier or not aligned.reference else None
    model = without_metered_controls(network, follows) if follows else network
    model = model.with_options(report_timestep=aligned.step_s, report_start=0)
    threads = options.threads or int(len(network.nodes) < _THREADS_PAY_FROM)

    def open_engine() -> BurstEngine:
        engine = BurstEngine(model, aligned.nodes, end, aligned.onset_s, feedback)
        engine.metered = follows
        return engine

    with Pool(open_engine, threads) as pool:
        engine, before, found = pool.engine(), np.zeros(0), []
        if aligned.reference:
            engine.metered = earlier
            before = engine.plain(aligned.reference.times, np.zeros(0, dtype=int), feedback.part(0, 0.1))[0]
            before[earlier.is_switching(network) if earlier else []] = np.nan
            engine.metered = follows
        if now:
            usual = engine.plain(times, now.links, feedback.part(0, 0))[1]
            earlier = earlier and oriented(network, earlier, usual, feedback.quiet())
            found = balances(network, oriented(network, now, usual, feedback), earlier)
            if not found:
                feedback.warn(
                    tr(
                        "The meters enclose no district, so they cannot tell the burst's flow. Meter every inlet and "
                        "tank of one."
                    )
                )
        baseline = engine.baseline(times, times[-1], feedback.part(0.1, 0.3))
        baseline.heads[now.is_switching(network) if now and follows else []] = np.nan
        if found and found[0].is_evident:
            baseline = replace(baseline, reachable=baseline.reachable & found[0].junctions)
            options = replace(options, max_flow_lps=options.max_flow_lps or _FREE_SCALE * found[0].flow_lps)
        evidence = gather_evidence(network, aligned, (baseline.heads, before), tables, options, feedback)
        likelihood, variance = _likelihood(model, evidence, times, baseline, options, feedback)
        without = np.where(likelihood.known, baseline.heads, np.nan)
        runner = Runner(pool, times, without, pool.engine().lost_supply, feedback)
        history: list[tuple[int, float]] = []
        signatures = Signatures(
            likelihood, baseline, lambda lps: engine.baseline(times, times[-1], feedback.quiet(), lps).responses
        )
        if options.method == BurstMethod.EVERY_JUNCTION:
            steps = times[-1] // aligned.step_s + 1
            most_fits = options.candidates or budget.BURST_FITS.runs(len(network.junctions) * steps)
            fits = search_every_junction(
                likelihood, runner, baseline.reachable, most_fits, signatures.refine, feedback.part(0.3, 1)
            )
            history = [(runner.count * number // len(fits), fit.cost) for number, fit in enumerate(fits.values(), 1)]
        else:
            fits = published_search(likelihood, runner, baseline.reachable, options, history, feedback.part(0.3, 1))
        if fits:
            signatures.refine(min(fits.values(), key=lambda fit: fit.cost))
    require(fits, tr("The network is unbalanced with every burst tried. Check the readings' unit, and run 'Simulate'."))
    return SearchOutcome(
        evidence=evidence,
        likelihood=signatures.likelihood,
        variance=variance,
        fits=fits,
        history=history,
        simulations=runner.count,
        baseline=signatures.baseline,
        balances=found,
        is_driven=bool(follows and len(follows.tanks)),
    )


def _likelihood(
    network: Network, evidence: Evidence, times: Ints, baseline: Baseline, options: BurstOptions, feedback: Feedback
) -> tuple[Likelihood, float]:
    """Feasible GLS: the covariance is estimated from the residuals of the best fit so far, twice over.

    What a change of demand could have done counts for little. With no reference or calibration, it is ordinary least
    squares.
    """
    demand = Demands(network).of_junctions(baseline.response_times).mean(axis=0)
    max_flow = options.largest_flow_lps(demand)
    change = evidence.measured - evidence.expected
    likelihood, variance = Likelihood(change, times, baseline, max_flow), 0.0
    if evidence.allows_for_errors:
        lasting = demand_covariance(baseline.responses.mean(axis=0, dtype=float), demand, DEMAND_CHANGE)
        if evidence.reference is not None:
            lasting += swing_covariance(evidence.reference)
        if evidence.model_covariance is not None:
            lasting += evidence.model_covariance
        effect = np.zeros_like(change)
        for _ in range(2):
            feedback.step()
            noise = period_noise(change - effect, options.noise_m)
            variance = noise.variance
            # What lasts through the period is not averaged away by more readings.
            likelihood = Likelihood(
                change, times, baseline, max_flow, noise.covariance + len(times) * lasting / variance
            )
            flows, costs = likelihood.screen()
            effect = likelihood.linear_effect(int(costs.argmin()), flows[costs.argmin()])
    return likelihood, variance
