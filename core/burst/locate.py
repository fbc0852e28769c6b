"""Every junction ranked as the place of one burst."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..hydraulics.demands import Demands
from ..hydraulics.pool import Pool
from ..messages import require, tr
from ..network.model import Network
from ..numeric import ranks
from ..types import Array
from .alignment import align
from .evidence import Evidence, gather_evidence
from .fitting import LEAST_FLOW_LPS, Fit, Runner, screen_around, search_every_junction
from .objective import Objective, chi_square_bound, demand_covariance, estimate_noise
from .options import BurstOptions, Method
from .readings import Readings
from .searches import SEARCHES, paper_settings
from .simulator import Baseline, BurstEngine

MISS_CHANCE = 0.02
FALSE_ALARM_CHANCE = 0.001
WIDE_SHARE = 0.25
# Exact runs are limited to about this many junction-steps in all; smaller networks get more candidates.
_WORK = 2_000_000
_THREADS_PAY_FROM = 300


@dataclass(frozen=True)
class BurstLocation:
    """Arrays follow ``network.junctions``, and hold NaN for a junction that never has water."""

    network: Network
    best: int
    flow_lps: Array
    misfit_m: Array
    rank: Array
    plausible: Array
    simulated: Array
    """Whether the values come from exact runs, not from the linear screen."""
    evident: bool
    """False if no burst explains the readings about as well."""
    no_burst_misfit_m: float
    noise_m: float
    simulations: int
    convergence: list[tuple[int, float]]
    """Runs used, and the least misfit by then."""
    sensor_names: list[str]
    sensor_nodes: Array
    times_s: Array
    evidence: Evidence
    effect_m: Array

    @property
    def best_id(self) -> str:
        return self.network.junctions[self.best].id

    @property
    def best_end(self) -> Array:
        """For each pipe, its better ranked end junction; -1 if neither has a rank."""
        graph = self.network.graph
        rank = np.full(graph.node_count, np.inf)
        rank[: graph.junction_count] = np.nan_to_num(self.rank, nan=np.inf)
        start, end = graph.start[: graph.pipe_count], graph.end[: graph.pipe_count]
        better = np.where(rank[start] <= rank[end], start, end)
        return np.where(np.isinf(rank[better]), -1, better)

    @property
    def plausible_pipes(self) -> Array:
        return np.append(self.plausible, False)[self.best_end]

    @property
    def plausible_length_m(self) -> float:
        return float(self.network.graph.length[self.plausible_pipes].sum())

    @property
    def is_narrow(self) -> bool:
        return bool(
            self.plausible.sum() <= 2 or self.plausible_length_m <= WIDE_SHARE * self.network.graph.length.sum()
        )

    def verdict(self) -> str:
        if not self.evident:
            return tr(
                "No burst is evident: the readings are explained about as well without one. Do not send a crew on "
                "this ranking."
            )
        found = tr(
            "The best fit is a burst of {flow:.2f} L/s at junction {id}. Plausible junctions: {count}, on {km:.2f} km "
            "of pipe.",
            flow=self.flow_lps[self.best],
            id=self.best_id,
            count=int(self.plausible.sum()),
            km=self.plausible_length_m / 1000,
        )
        return found if self.is_narrow else tr("The sensors cannot narrow the burst down.") + " " + found


def locate_burst(
    network: Network,
    readings: Readings,
    reference: Readings | None = None,
    options: BurstOptions = BurstOptions(),
    feedback: Feedback = LOG,
) -> BurstLocation:
    """Find the junction and the constant flow that best explain the readings."""
    network = prepare(network, feedback, skip_islands=options.skip_islands)
    aligned = align(network, readings, reference, options, feedback)
    sensors = np.array([network.node_index[sensor.junction] for sensor in aligned.sensors])
    times = aligned.burst.times
    all_times = np.union1d(times, aligned.reference.times) if aligned.reference else times
    model = network.with_options(report_timestep=aligned.step_s, report_start=0)
    feedback.info(
        tr(
            "One burst is sought, at a junction, with a constant flow from hour {hour:g} of the model.",
            hour=aligned.onset_s / 3600,
        )
    )
    if network.options.demand_model == "PDA":
        feedback.info(tr("The model is pressure driven, so the fitted flow is what would escape at full pressure."))
    threads = options.threads or int(len(network.nodes) < _THREADS_PAY_FROM)
    with Pool(lambda: BurstEngine(model, sensors, all_times[-1], aligned.onset_s), threads) as pool:
        baseline = pool.engine().baseline(all_times, times[-1], feedback.part(0, 0.3))
        modelled = dict(zip(all_times.tolist(), baseline.heads))
        evidence = gather_evidence(
            network, aligned, modelled, (readings.name, (reference or readings).name), options, feedback
        )
        objective, variance = _objective(model, evidence, times, baseline, options, feedback)
        without = np.where(objective.known, baseline.heads[np.searchsorted(all_times, times)], np.nan)
        runner = Runner(pool, times, without, pool.engine().lost_supply, feedback)
        history: list[tuple[int, float]] = []
        if options.method == Method.EVERY_JUNCTION:
            budget = options.candidates or int(
                np.clip(_WORK // (len(network.junctions) * (times[-1] // aligned.step_s + 1)), 12, 100)
            )
            fits = search_every_junction(objective, runner, baseline.reachable, budget, feedback.part(0.3, 1))
            history = [(runner.count * number // len(fits), fit.cost) for number, fit in enumerate(fits.values(), 1)]
        else:
            fits = _published_search(objective, runner, baseline.reachable, options, history, feedback.part(0.3, 1))
    require(fits, tr("The network is unbalanced with every burst tried. Check the readings' unit, and run 'Simulate'."))

    best = min(fits.values(), key=lambda fit: fit.cost)
    flows, costs = screen_around(objective, best)
    simulated = np.zeros(len(costs), dtype=bool)
    for fit in fits.values():
        # A published search leaves most junctions at a poor flow, where the screen's estimate says more.
        if fit is best or options.method == Method.EVERY_JUNCTION:
            flows[fit.junction], costs[fit.junction], simulated[fit.junction] = fit.flow, fit.cost, True
    flows[~baseline.reachable] = costs[~baseline.reachable] = np.nan
    if evidence.reference is None:
        errors = np.where(objective.known, objective.change - best.effect, np.nan)
        noise = estimate_noise(errors, options.noise_m)
        variance = noise.variance * float(np.trace(noise.covariance)) / len(sensors)
    persistent, freedom = objective.lack_of_fit(best.effect)

    def within(chance: float) -> float:
        return max(variance * chi_square_bound(chance), persistent * chi_square_bound(chance, max(freedom, 8)))

    if options.method != Method.EVERY_JUNCTION and np.nanmin(costs) < best.cost - within(MISS_CHANCE):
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
    result = BurstLocation(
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
        simulations=runner.count,
        convergence=list(
            zip(
                [runs for runs, _ in history],
                objective.misfit_m(np.minimum.accumulate([cost for _, cost in history])).tolist(),
            )
        ),
        sensor_names=aligned.names,
        sensor_nodes=sensors,
        times_s=times,
        evidence=evidence,
        effect_m=best.effect,
    )
    (feedback.info if result.evident and result.is_narrow else feedback.warn)(result.verdict())
    return result


def _objective(
    network: Network, evidence: Evidence, times: Array, baseline: Baseline, options: BurstOptions, feedback: Feedback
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
    usable: Array,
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
    calls = 1 + generations * (2 if options.method == Method.CUCKOO else 1)

    def run(engine: BurstEngine, trial: tuple[int, float]) -> Fit | None:
        effect = runner.effect(engine, *trial)
        return None if effect is None else Fit(*trial, objective.cost(effect), effect)

    def costs_of(points: Array) -> Array:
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
