"""Regularised Gauss-Newton calibration to a quiet period, of resistances, demands and loggers' offsets; and shut pipes.

With the parameters x in units of their priors' standard deviations, and the residuals r and their Jacobian J in units
of the noise, each step goes to the maximum of the linearised posterior (Tarantola 2005):

    x = J' (J J' + I)^-1 (r + J x)

Numbers were tuned on BattLeDIM's L-TOWN.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ...hydraulics.friction import Friction
from ...messages import require, tr
from ...numeric import TINY, column_means
from ...types import Floats
from .replay import Replay, ReplayedHour

# The priors' standard deviations: on a log scale, but for the offset in m.
_EACH_PIPE, _ALL_PIPES, _EACH_DEMAND, _OFFSET_M = 0.25, 0.3, 0.3, 0.3
_ROUNDS, _MOST_LOG_CHANGE = 3, 1.5
_FEWEST_HOURS, _LEAST_NOISE = 12, 0.01
# A pipe is taken as shut if that removes this much misfit, and this share of it: a poor model gains from any change.
_SHUT_GAIN, _SHUT_SHARE = 30.0, 0.08
# So many pipes are tried at a time, and so many may be found.
_SUSPECTS, _MOST_SHUT = 12, 4
_MOST_VALUES, _MOST_OBSERVATIONS = 20_000_000, 1500
# Roughness goes as resistance to this power.
_POWERS = {"H-W": -1 / 1.852, "C-M": 0.5, "D-W": 4.0}


class Calibration(NamedTuple):
    """By sensor, in m. Errors are root mean squares; those after leave the offset out."""

    before_m: Floats
    after_m: Floats
    offset_m: Floats
    shut: list[int]
    """The pipes that the model has open, and that the readings show to be shut."""


def calibrate(replay: Replay, hours: int) -> Calibration:
    """Leaves the ``replay`` adjusted. Many adjustments fit alike, so this takes the smallest."""
    sensors, adjustment = len(replay.record.nodes), _Adjustment(replay, hours)
    first = adjustment.residuals
    for _ in range(_ROUNDS):
        adjustment.improve()
    while len(adjustment.shut) < _MOST_SHUT and adjustment.shuts_a_pipe():
        for _ in range(_ROUNDS - 1):
            adjustment.improve()
    residuals = adjustment.residuals[:, :sensors]
    offset = column_means(residuals)
    before, after = (np.sqrt(column_means(np.square(errors))) for errors in (first[:, :sensors], residuals - offset))
    return Calibration(before, after, offset, adjustment.shut)


class _Adjustment:
    """Values are in units of how far each is expected to be off: each pipe, all pipes, each demand, each offset."""

    def __init__(self, replay: Replay, hours: int) -> None:
        self._replay, self._hours, self._sensors = replay, hours, len(replay.record.nodes)
        graph, found = replay.graph, list(replay.hours(hours))
        require(
            len(found) >= _FEWEST_HOURS,
            tr(
                "{file} has too few readings in its first {days} days to adjust the model to. Lengthen the quiet "
                "period.",
                file=replay.record.name,
                days=hours // 24,
            ),
        )
        self.residuals: Floats = np.array([hour.residual for hour in found])
        self.shut: list[int] = []
        self._observed = self.residuals.shape[1] - 1
        wanted = min(_MOST_OBSERVATIONS, _MOST_VALUES // (graph.pipe_count + graph.junction_count)) // self._observed
        self._rows = {found[at].row for at in np.linspace(0, len(found) - 1, max(wanted, 2)).round().astype(int)}
        self._values: Floats = np.zeros(graph.pipe_count + 1 + graph.junction_count + self._sensors)
        self._shares: Floats = np.ones(graph.node_count)

    def improve(self) -> None:
        replay, terms = self._replay, self._linearise()
        network, pipes = replay.network, replay.graph.pipe_count
        self._values = terms.T @ cho_solve(self._spread, self._target)
        resistance = np.clip(
            _EACH_PIPE * self._values[:pipes] + _ALL_PIPES * self._values[pipes], -_MOST_LOG_CHANGE, _MOST_LOG_CHANGE
        )
        adjusted = np.exp(_POWERS[network.options.headloss] * resistance) * [pipe.roughness for pipe in network.pipes]
        replay.set_roughness(adjusted)
        replay.jacobian.friction = Friction(network, adjusted)
        demands = np.clip(_EACH_DEMAND * self._values[pipes + 1 : -self._sensors], -_MOST_LOG_CHANGE, _MOST_LOG_CHANGE)
        self._shares[: len(demands)] = np.exp(demands)
        replay.isolate(np.array(self.shut, dtype=int), self._shares)
        self.residuals = np.array([hour.residual for hour in replay.hours(self._hours)])

    def _linearise(self) -> Floats:
        # What a smooth adjustment cannot follow from hour to hour is noise.
        steps = np.diff(self.residuals[:, : self._observed], axis=0)
        self._noise = np.maximum(np.sqrt(column_means(np.square(steps))), _LEAST_NOISE)
        self._known, rows, misses = {}, [], []
        for hour in self._replay.hours(self._hours):
            if hour.row in self._rows:
                known = self._known[hour.row] = ~np.isnan(hour.residual[: self._observed] + self._noise)
                rows.append((_terms(self._replay, hour, self._sensors) / self._noise[:, None])[known])
                misses.append((hour.residual[: self._observed] / self._noise)[known])
        terms = np.vstack(rows)
        # The replay has every adjustment but the offsets.
        self._made = terms[:, : -self._sensors] @ self._values[: -self._sensors]
        self._target = np.concatenate(misses) + self._made
        self._spread = cho_factor(terms @ terms.T + np.eye(len(terms)))
        return terms

    def shuts_a_pipe(self) -> bool:
        """A valve that was left shut is beyond any roughness, and would misplace every leak near it."""
        replay, graph = self._replay, self._replay.graph
        by_pipe = self._linearise()[:, : graph.pipe_count]
        weights = cho_solve(self._spread, self._target)
        # The score test: what each pipe would gain if its resistance were free to rise.
        scores, information = weights @ by_pipe, (by_pipe * cho_solve(self._spread, by_pipe)).sum(axis=0)
        gains = np.maximum(scores, 0) ** 2 / np.maximum(information, TINY)
        gains[replay.controlled[replay.controlled < graph.pipe_count]] = 0
        gains[~graph.of_type("PIPE")[: graph.pipe_count]] = 0
        today = float(weights @ self._target)
        enough = max(_SHUT_GAIN, _SHUT_SHARE * today)
        suspects = [pipe for pipe in np.argsort(-gains)[:_SUSPECTS].tolist() if gains[pipe] > enough]
        misfit, pipe = min(((self._misfit_without(pipe), pipe) for pipe in suspects), default=(np.inf, 0))
        is_shut = bool(misfit < today - enough)
        if is_shut:
            self.shut.append(pipe)
        replay.isolate(np.array(self.shut, dtype=int), self._shares)
        return is_shut

    def _misfit_without(self, pipe: int) -> float:
        self._replay.isolate(np.array([*self.shut, pipe]), self._shares)
        hours = [hour for hour in self._replay.hours(self._hours) if hour.row in self._known]
        if len(hours) < len(self._known):
            return np.inf
        misses = [(hour.residual[: self._observed] / self._noise)[self._known[hour.row]] for hour in hours]
        target = np.concatenate(misses) + self._made
        return np.inf if np.isnan(target).any() else float(target @ cho_solve(self._spread, target))


def _terms(replay: Replay, hour: ReplayedHour, sensors: int) -> Floats:
    """How each observation moves with each adjustment, in units of how far that is expected to be off."""
    graph = replay.graph
    by_demand, by_lift = replay.responses(hour)
    losses = replay.jacobian.friction.loss_m(replay.flows()[: graph.pipe_count], graph.diameter)
    by_pipe = -by_lift[:, : graph.pipe_count] * losses
    offsets = _OFFSET_M * np.eye(len(by_demand), sensors)
    return np.column_stack(
        [_EACH_PIPE * by_pipe, _ALL_PIPES * by_pipe.sum(axis=1), _EACH_DEMAND * by_demand * replay.demand_lps, offsets]
    )
