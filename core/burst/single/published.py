"""The stochastic searches of Liu et al. (2014), run on our likelihood. Every point that they try is an exact run."""

from __future__ import annotations

import numpy as np

from ...feedback import Feedback
from ...messages import tr
from ...types import Bools, Floats
from ..options import BurstMethod, BurstOptions
from .fitting import LEAST_FLOW_LPS, BurstFit, Runner
from .likelihood import Likelihood
from .searches import SEARCHES, published_settings
from .simulator import BurstEngine

# The source gives no range of flows. Ours is this many times the linear screen's flow, and at least so many L/s.
_RANGE_FACTOR, _LEAST_RANGE_LPS = 3, 10.0


def published_search(
    likelihood: Likelihood,
    runner: Runner,
    usable: Bools,
    options: BurstOptions,
    history: list[tuple[int, float]],
    feedback: Feedback,
) -> dict[int, BurstFit]:
    junctions = np.flatnonzero(usable)
    size, generations = published_settings(options.method, len(junctions))
    size, generations = max(options.population or size, 2), options.generations or generations
    flows, costs = likelihood.screen()
    top = likelihood.max_flow = options.max_flow_lps or max(
        _LEAST_RANGE_LPS, _RANGE_FACTOR * float(flows[costs.argmin()])
    )
    feedback.info(
        tr(
            "Population {size}, {generations} generations, flows up to {flow:.1f} L/s.",
            size=size,
            generations=generations,
            flow=top,
        )
    )
    seen: dict[tuple[int, float], float] = {}
    best: list[BurstFit] = []
    calls = 1 + generations * (2 if options.method == BurstMethod.CUCKOO else 1)

    def run(engine: BurstEngine, trial: tuple[int, float]) -> BurstFit | None:
        effect = runner.effect(engine, *trial)
        return None if effect is None else BurstFit(*trial, likelihood.cost(effect), effect)

    def costs_of(points: Floats) -> Floats:
        places = junctions[np.minimum((points[:, 0] * len(junctions)).astype(int), len(junctions) - 1)]
        rounded_flows = np.round(points[:, 1] * top / LEAST_FLOW_LPS) * LEAST_FLOW_LPS
        trials = list(zip(places.tolist(), rounded_flows.tolist()))
        new = [trial for trial in dict.fromkeys(trials) if trial not in seen]
        fits = runner.pool.map(run, new, feedback.part(len(history) / calls, (len(history) + 1) / calls))
        seen.update((trial, fit.cost if fit else np.inf) for trial, fit in zip(new, fits))
        best[:] = sorted([*best, *filter(None, fits)], key=lambda fit: fit.cost)[:1]
        history.append((runner.count, best[0].cost if best else np.inf))
        return np.array([seen[trial] for trial in trials])

    SEARCHES[options.method](costs_of, size, generations, np.random.default_rng(options.seed))
    return {fit.junction: fit for fit in best}
