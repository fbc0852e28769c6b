"""Every junction ranked as the place of one burst."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..hydraulics.demands import Demands
from ..hydraulics.pool import Pool
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import require, tr
from ..network.model import Network
from ..numeric import ranks
from ..types import Bools, Floats, Ints
from ..units import HOUR
from ..validation import require_known
from .alignment import Aligned, align
from .evidence import Evidence, gather_evidence
from .fitting import LEAST_FLOW_LPS, Fit, Runner, screen_around, search_every_junction
from .location import BurstLocation
from .objective import Objective, chi_square_bound, demand_covariance, estimate_noise
from .options import BurstMethod, BurstOptions
from .readings import Readings
from .searches import SEARCHES, paper_settings
from .simulator import Baseline, BurstEngine

MISS_CHANCE = 0.02
FALSE_ALARM_CHANCE = 0.001
# Exact runs are limited to about this many junction-steps in all; smaller networks get more candidates.
_WORK = 2_000_000
_THREADS_PAY_FROM = 300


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

    @property
    def best(self) -> Fit:
        return min(self.fits.values(), key=lambda fit: fit.cost)


def locate_burst(
    network: AnyNetwork,
    readings: Readings,
    reference: Readings | None = None,
    options: BurstOptions = BurstOptions(),
    feedback: Feedback = LOG,
) -> BurstLocation:
    """Find the junction and the constant flow, in L/s, that best explain the readings (Liu et al. 2014).

    ``reference`` holds the same sensors in a period without the burst, so that errors in the model cancel.

    >>> locate_burst(model, parse_readings(read_table("loggers.csv"))).junction_table().nsmallest(5, "burst_rank")
    """
    network = as_network(network, feedback)
    require_known("sensors", (sensor.junction for sensor in options.sensors.values()), network.node_index)
    network = prepare(network, feedback, skip_islands=options.skip_islands)
    aligned = align(network, readings, reference, options, feedback)
    feedback.info(
        tr(
            "One burst is sought, at a junction, with a constant flow from hour {hour:g} of the model.",
            hour=aligned.onset_s / HOUR,
        )
    )
    if network.options.demand_model == "PDA":
        feedback.info(tr("The model is pressure driven, so the fitted flow is what would escape at full pressure."))
    search = _search(network, aligned, (readings.name, (reference or readings).name), options, feedback)
    result = _judge(network, aligned, search, options, feedback)
    say = feedback.info if result.evident and result.is_narrow else feedback.warn
    say(result.verdict())
    return result


def _search(
    network: Network, aligned: Aligned, tables: tuple[str, str], options: BurstOptions, feedback: Feedback
) -> _Search:
    times = aligned.burst.times
    all_times = np.union1d(times, aligned.reference.times) if aligned.reference else times
    model = network.with_options(report_timestep=aligned.step_s, report_start=0)
    threads = options.threads or int(len(network.nodes) < _THREADS_PAY_FROM)
    with Pool(lambda: BurstEngine(model, aligned.nodes, all_times[-1], aligned.onset_s, feedback), threads) as pool:
        baseline = pool.engine().baseline(all_times, times[-1], feedback.part(0, 0.3))
        modelled = dict(zip(all_times.tolist(), baseline.heads))
        evidence = gather_evidence(network, aligned, modelled, tables, options, feedback)
        objective, variance = _objective(model, evidence, times, baseline, options, feedback)
        without = np.where(objective.known, baseline.heads[np.searchsorted(all_times, times)], np.nan)
        runner = Runner(pool, times, without, pool.engine().lost_supply, feedback)
        history: list[tuple[int, float]] = []
        if options.method == BurstMethod.EVERY_JUNCTION:
            junction_steps = len(network.junctions) * (times[-1] // aligned.step_s + 1)
            budget = options.candidates or int(np.clip(_WORK // junction_steps, 12, 100))
            fits = search_every_junction(objective, runner, baseline.reachable, budget, feedback.part(0.3, 1))
            history = [(runner.count * number // len(fits), fit.cost) for number, fit in enumerate(fits.values(), 1)]
        else:
            fits = _published_search(objective, runner, baseline.reachable, options, history, feedback.part(0.3, 1))
    require(fits, tr("The network is unbalanced with every burst tried. Check the readings' unit, and run 'Simulate'."))
    return _Search(
        evidence=evidence,
        objective=objective,
        variance=variance,
        reachable=baseline.reachable,
        fits=fits,
        history=history,
        simulations=runner.count,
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
    persistent, freedom = objective.lack_of_fit(best.effect)

    def within(chance: float) -> float:
        return max(variance * chi_square_bound(chance), persistent * chi_square_bound(chance, max(freedom, 8)))

    if options.method != BurstMethod.EVERY_JUNCTION and np.nanmin(costs) < best.cost - within(MISS_CHANCE):
        feedback.warn(
            tr(
                "The search seems to have missed a better junction, {id}. Run the default method.",
                id=network.junctions[np.nanargmin(costs)].id,
            )
        )
    if best.flow >= objective.max_flow * 0.999:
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


def _published_search(
    objective: Objective,
    runner: Runner,
    usable: Bools,
    options: BurstOptions,
    history: list[tuple[int, float]],
    feedback: Feedback,
) -> dict[int, Fit]:
    junctions = np.flatnonzero(usable)
    size, generations = paper_settings(options.method, len(junctions))
    size, generations = max(options.population or size, 2), options.generations or generations
    flows, costs = objective.screen()
    top = objective.max_flow = options.max_flow_lps or max(10.0, 3 * float(flows[costs.argmin()]))
    feedback.info(
        tr(
            "Population {size}, {generations} generations, flows up to {flow:.1f} L/s.",
            size=size,
            generations=generations,
            flow=top,
        )
    )
    seen: dict[tuple[int, float], float] = {}
    best: list[Fit] = []
    calls = 1 + generations * (2 if options.method == BurstMethod.CUCKOO else 1)

    def run(engine: BurstEngine, trial: tuple[int, float]) -> Fit | None:
        effect = runner.effect(engine, *trial)
        return None if effect is None else Fit(*trial, objective.cost(effect), effect)

    def costs_of(points: Floats) -> Floats:
        places = junctions[np.minimum((points[:, 0] * len(junctions)).astype(int), len(junctions) - 1)]
        trials = list(zip(places.tolist(), (np.round(points[:, 1] * top / LEAST_FLOW_LPS) * LEAST_FLOW_LPS).tolist()))
        new = [trial for trial in dict.fromkeys(trials) if trial not in seen]
        fits = runner.pool.map(run, new, feedback.part(len(history) / calls, (len(history) + 1) / calls))
        seen.update((trial, fit.cost if fit else np.inf) for trial, fit in zip(new, fits))
        best[:] = sorted([*best, *filter(None, fits)], key=lambda fit: fit.cost)[:1]
        history.append((runner.count, best[0].cost if best else np.inf))
        return np.array([seen[trial] for trial in trials])

    SEARCHES[options.method](costs_of, size, generations, np.random.default_rng(options.seed))
    return {fit.junction: fit for fit in best}
