"""The model adjusted to a quiet period: pipes' resistances, junctions' demands and loggers' offsets."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...hydraulics.friction import Friction
from ...messages import require, tr
from ...numeric import column_means
from ...types import Floats
from .replay import Hour, Replay

# How far each is expected to be off: on a log scale, but for the offset in m.
_EACH_PIPE, _ALL_PIPES, _EACH_DEMAND, _OFFSET_M = 0.25, 0.3, 0.3, 0.3
_ROUNDS = 3
_MOST_VALUES, _MOST_OBSERVATIONS = 20_000_000, 1500
# Roughness goes as resistance to this power.
_POWERS = {"H-W": -1 / 1.852, "C-M": 0.5, "D-W": 4.0}


class Calibration(NamedTuple):
    """By sensor, in m. Errors are root mean squares; those after leave the offset out."""

    before_m: Floats
    after_m: Floats
    offset_m: Floats


def calibrate(replay: Replay, hours: int) -> Calibration:
    """Leaves the ``replay`` adjusted. Many adjustments fit alike, so this takes the smallest."""
    network, graph, sensors = replay.network, replay.graph, len(replay.record.nodes)
    roughness, pipes = np.array([pipe.roughness for pipe in network.pipes]), graph.pipe_count
    first: Floats = np.array([hour.residual for hour in replay.hours(hours)])
    residuals = first
    require(
        len(first) >= 12,
        tr(
            "{file} has too few readings in its first {days} days to adjust the model to. Lengthen the quiet period.",
            file=replay.record.name,
            days=hours // 24,
        ),
    )
    observed = first.shape[1] - 1
    wanted = min(_MOST_OBSERVATIONS, _MOST_VALUES // (pipes + graph.junction_count)) // observed
    chosen = set(np.linspace(0, len(first) - 1, max(wanted, 2)).round().astype(int).tolist())
    values: Floats = np.zeros(pipes + 1 + graph.junction_count + sensors)
    for _ in range(_ROUNDS):
        # What a smooth adjustment cannot follow from hour to hour is noise.
        noise = np.maximum(np.sqrt(column_means(np.square(np.diff(residuals, axis=0)))), 0.01)[:observed]
        rows, misses = [], []
        for number, hour in enumerate(replay.hours(hours)):
            if number in chosen:
                known = ~np.isnan(hour.residual[:observed] + noise)
                rows.append((_terms(replay, hour, sensors) / noise[:, None])[known])
                misses.append((hour.residual[:observed] / noise)[known])
        terms = np.vstack(rows)
        # The replay has every adjustment but the offsets.
        target = np.concatenate(misses) + terms[:, :-sensors] @ values[:-sensors]
        values = np.dot(terms.T, np.linalg.solve(terms @ terms.T + np.eye(len(terms)), target))
        resistance = np.clip(_EACH_PIPE * values[:pipes] + _ALL_PIPES * values[pipes], -1.5, 1.5)
        adjusted = roughness * np.exp(_POWERS[network.options.headloss] * resistance)
        replay.set_roughness(adjusted)
        replay.jacobian.friction = Friction(network, adjusted)
        shares = np.exp(np.clip(_EACH_DEMAND * values[pipes + 1 : -sensors], -1.5, 1.5))
        replay.isolate(np.zeros(0, dtype=int), np.append(shares, np.ones(graph.node_count - len(shares))))
        residuals = np.array([hour.residual for hour in replay.hours(hours)])
    offset = column_means(residuals[:, :sensors])
    before, after = (
        np.sqrt(column_means(np.square(errors))) for errors in (first[:, :sensors], residuals[:, :sensors] - offset)
    )
    return Calibration(before, after, offset)


def _terms(replay: Replay, hour: Hour, sensors: int) -> Floats:
    """How each observation moves with each adjustment, in units of how far that is expected to be off."""
    graph = replay.graph
    by_demand, by_lift = replay.responses(hour)
    by_pipe = -by_lift[:, : graph.pipe_count] * replay.jacobian.friction.loss_m(
        replay.flows()[: graph.pipe_count], graph.diameter
    )
    offsets = _OFFSET_M * np.eye(len(by_demand), sensors)
    return np.column_stack(
        [_EACH_PIPE * by_pipe, _ALL_PIPES * by_pipe.sum(axis=1), _EACH_DEMAND * by_demand * replay.demand_lps, offsets]
    )
