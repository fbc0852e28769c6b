"""Every junction ranked as the place of one burst."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..hydraulics.demands import Demands
from ..hydraulics.pool import Pool
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, require, tr
from ..network.model import Network
from ..numeric import ranks
from ..types import Bools, Floats, Ints
from ..units import HOUR
from ..validation import require_known
from .alignment import Aligned, align
from .balance import Balance, balances
from .doubt import FALSE_ALARM_CHANCE, MISS_CHANCE, Explanation, Judge
from .evidence import Evidence, gather_evidence
from .fitting import Fit, Runner, screen_around, search_every_junction
from .in_record import days_around, is_long, locate_in_record
from .location import BurstLocation, FittedLeak
from .meters import Metered, Meters, oriented, without_metered_controls
from .objective import Objective, demand_covariance, estimate_noise
from .options import BurstMethod, BurstOptions
from .published import published_search
from .readings import Readings
from .simulator import Baseline, BurstEngine

# Exact runs are limited to about this many junction-steps in all; smaller networks get more candidates.
_WORK = 2_000_000
_THREADS_PAY_FROM = 300
_FREE_SCALE = 4


@dataclass(frozen=True)
class _Search:
    """What the runs found, before it is judged."""

    evidence: Evidence
    objective: Objective
    variance: float
    reachable: Bools
    fits: dict[int, Fit]
    history: list[tuple[int, float]]
    """Runs used, and a cost met by then."""
    simulations: int
    baseline: Baseline
    balances: list[Balance]

    @property
    def best(self) -> Fit:
        return min(self.fits.values(), key=lambda fit: fit.cost)


def locate_burst(
    network: AnyNetwork,
    readings: Readings,
    reference: Readings | None = None,
    options: BurstOptions = BurstOptions(),
    feedback: Feedback = LOG,
    flows: Readings | None = None,
) -> BurstLocation:
    """Find the junction and the constant flow, in L/s, that best explain the readings (Liu et al. 2014).

    ``reference`` holds the same sensors in a period without the burst, so that errors in the model cancel. ``flows``
    holds meters named by link and levels by tank, through both periods.

    >>> locate_burst(model, parse_readings(read_table("loggers.csv"))).junction_table().nsmallest(5, "burst_rank")
    """
    network = as_network(network, feedback)
    require_known("sensors", (sensor.junction for sensor in options.sensors.values()), network.node_index)
    network = prepare(network, feedback, skip_islands=options.skip_islands)
    result = None
    if is_long(readings, options):
        if reference is None and options.method == BurstMethod.EVERY_JUNCTION:
            result = locate_in_record(network, readings, flows, options, feedback)
        if result is None:
            readings, options = days_around(network, readings, reference, options, feedback)
    result = result or _locate(network, readings, reference, flows, options, feedback)
    (feedback.info if result.evident and result.is_narrow else feedback.warn)(result.verdict())
    return result


def _locate(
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
    metered = _metered(network, aligned, flows, options, feedback) if flows else (None, None)
    search = _search(network, aligned, (readings.name, (reference or readings).name), metered, options, feedback)
    return _with_doubts(_judge(network, aligned, search, options, feedback), search, options)


def _metered(
    network: Network, aligned: Aligned, flows: Readings, options: BurstOptions, feedback: Feedback
) -> tuple[Metered, Metered | None]:
    """In the burst period and in the reference period."""
    meters = Meters(network, flows, options, feedback)
    burst, earlier = meters.during(aligned.burst, aligned.step_s), None
    require(
        not burst.is_empty,
        tr("{file} has no values at the times of the readings. Check its time column.", file=flows.name),
    )
    if aligned.reference:
        is_same_span = (
            aligned.reference.shift == aligned.burst.shift and aligned.reference.times[-1] >= aligned.burst.times[0]
        )
        earlier = None if is_same_span else meters.during(aligned.reference, aligned.step_s)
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
) -> _Search:
    times, (now, earlier) = aligned.burst.times, metered
    end = max(times[-1], aligned.reference.times[-1] if aligned.reference else 0)
    # Both periods must be run alike, or the difference between the two ways would be read as a burst.
    follows = now if earlier or not aligned.reference else None
    model = (without_metered_controls(network, follows) if follows else network).with_options(
        report_timestep=aligned.step_s, report_start=0
    )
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
            before[earlier.is_unsure(network) if earlier else []] = np.nan
            engine.metered = follows
        if now:
            usual, quiet = engine.plain(times, now.links, feedback.part(0, 0))[1], feedback.part(0, 0, quiet=True)
            found = balances(
                network, oriented(network, now, usual, feedback), earlier and oriented(network, earlier, usual, quiet)
            )
            if not found:
                feedback.warn(
                    tr(
                        "The meters enclose no district, so they cannot tell the burst's flow. Meter every inlet and "
                        "tank of one."
                    )
                )
        baseline = engine.baseline(times, times[-1], feedback.part(0.1, 0.3))
        baseline.heads[follows.is_unsure(network) if follows else []] = np.nan
        if found and found[0].is_evident:
            baseline = replace(baseline, reachable=baseline.reachable & found[0].junctions)
            # Pressures may misjudge the flow, and forcing the meters' on them would move the place.
            options = replace(options, max_flow_lps=options.max_flow_lps or _FREE_SCALE * found[0].flow_lps)
        evidence = gather_evidence(network, aligned, (baseline.heads, before), tables, options, feedback)
        objective, variance = _objective(model, evidence, times, baseline, options, feedback)
        without = np.where(objective.known, baseline.heads, np.nan)
        runner = Runner(pool, times, without, pool.engine().lost_supply, feedback)
        history: list[tuple[int, float]] = []
        if options.method == BurstMethod.EVERY_JUNCTION:
            junction_steps = len(network.junctions) * (times[-1] // aligned.step_s + 1)
            budget = options.candidates or int(np.clip(_WORK // junction_steps, 12, 100))
            fits = search_every_junction(objective, runner, baseline.reachable, budget, feedback.part(0.3, 1))
            history = [(runner.count * number // len(fits), fit.cost) for number, fit in enumerate(fits.values(), 1)]
        else:
            fits = published_search(objective, runner, baseline.reachable, options, history, feedback.part(0.3, 1))
    require(fits, tr("The network is unbalanced with every burst tried. Check the readings' unit, and run 'Simulate'."))
    return _Search(
        evidence=evidence,
        objective=objective,
        variance=variance,
        reachable=baseline.reachable,
        fits=fits,
        history=history,
        simulations=runner.count,
        baseline=baseline,
        balances=found,
    )


def _every_junction(search: _Search, method: BurstMethod) -> tuple[Floats, Floats, Bools]:
    """Each junction's flow and cost, and whether they come from exact runs."""
    best = search.best
    flows, costs = screen_around(search.objective, best)
    simulated = np.zeros(len(costs), dtype=bool)
    # A published search leaves most junctions at a poor flow, where the screen's estimate says more.
    for fit in search.fits.values() if method == BurstMethod.EVERY_JUNCTION else [best]:
        flows[fit.junction] = fit.flow
        costs[fit.junction] = fit.cost
        simulated[fit.junction] = True
    flows[~search.reachable] = costs[~search.reachable] = np.nan
    return flows, costs, simulated


def _noise_variance(search: _Search, stated_m: float | None) -> float:
    if search.evidence.reference is not None:
        return search.variance
    errors = np.where(search.objective.known, search.objective.change - search.best.effect, np.nan)
    noise = estimate_noise(errors, stated_m)
    return noise.variance * float(np.trace(noise.covariance)) / errors.shape[1]


def _judge(
    network: Network, aligned: Aligned, search: _Search, options: BurstOptions, feedback: Feedback
) -> BurstLocation:
    objective, best = search.objective, search.best
    flows, costs, simulated = _every_junction(search, options.method)
    variance = _noise_variance(search, options.noise_m)
    within = partial(Judge(objective, best, variance, search.reachable).within, effect=best.effect)

    if options.method != BurstMethod.EVERY_JUNCTION and np.nanmin(costs) < best.cost - within(MISS_CHANCE):
        feedback.warn(
            tr(
                "The search seems to have missed a better junction, {id}. Run the default method.",
                id=network.junctions[np.nanargmin(costs)].id,
            )
        )
    if best.flow >= objective.max_flow * 0.999 and not (search.balances and search.balances[0].is_evident):
        feedback.warn(
            tr(
                "The fitted flow is at its limit of {flow:.1f} L/s. Check the readings, or raise the limit.",
                flow=objective.max_flow,
            )
        )
    order = -np.maximum(costs, best.cost)
    order[best.junction] = np.inf
    runs = [used for used, _ in search.history]
    least_misfits = objective.misfit_m(np.minimum.accumulate([cost for _, cost in search.history]))
    return BurstLocation(
        network=network,
        best=best.junction,
        flow_lps=flows,
        misfit_m=objective.misfit_m(costs),
        rank=ranks(order, [junction.id for junction in network.junctions]),
        plausible=costs <= best.cost + within(MISS_CHANCE),
        simulated=simulated,
        evident=objective.cost(0.0) > best.cost + within(FALSE_ALARM_CHANCE),
        no_burst_misfit_m=float(objective.misfit_m(objective.cost(0.0))),
        noise_m=float(np.sqrt(variance)),
        simulations=search.simulations,
        convergence=list(zip(runs, least_misfits.tolist())),
        sensor_names=aligned.names,
        sensor_nodes=aligned.nodes,
        times_s=aligned.burst.times,
        evidence=search.evidence,
        effect_m=best.effect,
        leaks=[FittedLeak(best.junction, best.flow)],
    )


def _with_doubts(result: BurstLocation, search: _Search, options: BurstOptions) -> BurstLocation:
    """Weighs the single burst against the meters, against several leaks, and against a drifting logger."""
    has_reference = search.evidence.reference is not None
    judge = Judge(search.objective, search.best, result.noise_m**2, search.reachable)
    if has_reference:
        result = replace(
            result,
            plausible=result.plausible
            | judge.with_uncertain_pipes(search.baseline, result.times_s, search.evidence.pipe_error),
        )
    metered = next((balance for balance in search.balances if balance.is_evident), None)
    several = None
    if has_reference or options.max_leaks > 1:
        several = judge.several(max(options.max_leaks, 2), result.evident, metered.flow_lps if metered else None)
    drifting = judge.drift_as_well() if has_reference else None
    if not metered and (result.evident or several):
        if any(balance.rules_out(*(several or result).leaks[0]) for balance in search.balances):
            return replace(
                result,
                evident=False,
                doubt=tr(
                    "The pressures changed, but the meters show no more water drawn. Look for a valve that was moved, "
                    "or a logger that drifts."
                ),
            )
        if has_reference and (sensor := judge.drift_alone(several)) is not None:
            return replace(
                result,
                evident=False,
                doubt=tr(
                    "A drift of logger {name} explains the readings as well as a burst does. Check it.",
                    name=result.sensor_names[sensor],
                ),
            )
    if drifting and (not several or drifting[1].cost <= several.cost + judge.within(MISS_CHANCE, several.effect, 4)):
        doubt = tr(
            "The readings fit better if logger {name} has drifted, which would put the burst at junction {id}. Check "
            "the logger.",
            name=result.sensor_names[drifting[0]],
            id=result.network.junctions[drifting[1].leaks[0].junction].id,
        )
        result = replace(result, plausible=result.plausible | drifting[1].plausible, doubt=doubt)
    elif several and options.max_leaks > 1:
        result = _with_leaks(result, several, search.objective)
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


def _with_leaks(result: BurstLocation, several: Explanation, objective: Objective) -> BurstLocation:
    places = [leak.junction for leak in several.leaks if leak.flow_lps > 0]
    order, flows, misfits = (
        -result.rank + len(result.rank) * several.plausible,
        result.flow_lps.copy(),
        result.misfit_m.copy(),
    )
    order[places] = 2 * len(order) - np.arange(len(places))
    flows[places], misfits[places] = (
        [leak.flow_lps for leak in several.leaks[: len(places)]],
        objective.misfit_m(several.cost),
    )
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


def _objective(
    network: Network, evidence: Evidence, times: Ints, baseline: Baseline, options: BurstOptions, feedback: Feedback
) -> tuple[Objective, float]:
    """With a reference, errors are weighted so that what demand or the tanks could have done counts for little."""
    demands = Demands(network)
    demand = np.mean([demands.at(time) for time in baseline.response_times], axis=0)[: len(network.junctions)]
    max_flow = options.max_flow_lps or max(float(np.abs(demand).sum()), 100.0)
    change = evidence.measured - evidence.expected
    objective, variance = Objective(change, times, baseline, max_flow), 0.0
    if evidence.reference is not None:
        lasting = demand_covariance(baseline.responses.mean(axis=0, dtype=float), demand, evidence.reference)
        effect = np.zeros_like(change)
        for _ in range(2):
            feedback.step()
            noise = estimate_noise(change - effect, options.noise_m)
            variance = noise.variance
            objective = Objective(change, times, baseline, max_flow, noise.covariance + len(times) * lasting / variance)
            flows, costs = objective.screen()
            effect = objective.linear_effect(int(costs.argmin()), flows[costs.argmin()])
    return objective, variance
