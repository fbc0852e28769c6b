"""How uncertain each head still is, and where a further logger or hydrant test would teach most."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..hydraulics.friction import area_m2
from ..network.drawing import spread_out
from ..network.model import Network
from ..numeric import TINY, column_means
from ..types import Floats
from ..uncertainty.posterior import Posterior
from ..uncertainty.states import State
from ..uncertainty.survey import Occasion

# Heads are solved for so many drawn models, which gives their standard deviation to about a tenth.
_DRAWS = 60
# So many places are tried for a logger and for a test, and so many of each are advised.
_LOGGER_PLACES, _TEST_PLACES, _ADVISED = 80, 20, 3
# A further test is taken to draw what gives 1 m/s in the widest pipe at its hydrant, within these flows in L/s.
_TEST_FLOWS = (5.0, 30.0)
# The noise in a day of a logger's readings beside its offset, in m; and in a test's drop, as a share.
_LOGGER_NOISE_M, _DROP_NOISE = 0.2, 0.08


class Advice(NamedTuple):
    junction: int
    gain: float
    """The share of the remaining variance that it would remove, after those before it."""


def head_deviations_m(posterior: Posterior, state: State, seed: int) -> Floats:
    """The root mean square of each junction's head about the model's, over drawn models. NaN where it is cut off."""
    engine, prior = posterior.survey.engine, posterior.survey.prior

    def heads(x: Floats, shut: list[int], opened: list[int]) -> Floats:
        engine.adjust(prior.errors(x), shut, opened)
        supplied = engine.solve(state)
        return np.where(False if supplied is None else supplied, engine.heads(), np.nan)[engine.graph.junctions]

    own = heads(np.zeros(prior.size), [], [])
    return np.sqrt(column_means(np.array([(heads(*draw) - own) ** 2 for draw in posterior.draws(_DRAWS, seed)])))


def places_to_try(network: Network) -> list[int]:
    """Well spread among the junctions that have a demand."""
    drawing = np.unique([network.node_index[demand.junction] for demand in network.demands if demand.demand_lps > 0])
    return spread_out(network, drawing if len(drawing) else np.arange(len(network.junctions)), _LOGGER_PLACES).tolist()


def further_loggers(posterior: Posterior, state: State, places: list[int]) -> list[Advice]:
    """For the heads at the ``places``, at each of which the posterior's survey has a logger."""
    jacobian = posterior.survey.logger_jacobian(state, places)
    # An instrument's offset is no error in a head.
    jacobian[:, -len(posterior.survey.instruments) :] = 0
    return _greedy(places, posterior.covariance(jacobian), _LOGGER_NOISE_M**2)


def further_tests(posterior: Posterior, state: State, places: list[int]) -> list[Advice]:
    """For the relative fall in pressure under a fire flow, which is what sets the flow that is available."""
    survey, graph, places = posterior.survey, posterior.survey.network.graph, places[:_TEST_PLACES]
    tests = []
    for place, logger in zip(places, survey.loggers_at(places)):
        widest = graph.diameter[((graph.start == place) | (graph.end == place))[: graph.pipe_count]].max(initial=0)
        flow = float(np.clip(1000 * area_m2(widest), *_TEST_FLOWS))
        tests.append(Occasion(state, np.full(2, logger), np.zeros(2), np.zeros(2), 0, place, flow))
    linear = survey.linearised(tests, np.zeros(survey.prior.size))
    drops = np.fmax(linear.modelled[::2] - linear.modelled[1::2], 1.0)
    relative = (linear.jacobian[::2] - linear.jacobian[1::2]) / drops[:, None]
    return _greedy(places, posterior.covariance(relative), _DROP_NOISE**2)


def _greedy(places: list[int], covariance: Floats, noise: float) -> list[Advice]:
    """Greedy A-optimal design: each is the measurement that lowers the trace of the covariance most."""
    total, advice = max(np.trace(covariance), TINY), list[Advice]()
    is_free = np.ones(len(places), dtype=bool)
    for _ in range(min(_ADVISED, len(places))):
        gains = (covariance**2).sum(axis=0) / (np.diag(covariance) + noise)
        best = int(np.where(is_free, gains, -1).argmax())
        advice.append(Advice(places[best], float(gains[best] / total)))
        covariance = covariance - np.outer(covariance[best], covariance[best]) / (covariance[best, best] + noise)
        is_free[best] = False
    return advice
