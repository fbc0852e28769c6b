"""Where further loggers tell bursts apart best."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...checks.structure import prepare
from ...feedback import LOG, Feedback
from ...frames import Table, table_by, table_of
from ...hydraulics.demands import Demands, step_times, through_its_cycle
from ...hydraulics.period import PeriodEngine
from ...hydraulics.sensitivity import Jacobian
from ...io.wntr_model.given import AnyNetwork, as_network
from ...messages import InputError, require, tr
from ...network.drawing import spread_out
from ...network.graph import distances_m
from ...network.model import Network
from ...numeric import TINY, column_means
from ...service.baseline import check_baseline
from ...types import Bools, Floats, Ints
from ...units import DAY
from ...validation import require_known
from ..noise import DAILY_DEMAND_CHANGE, demand_covariance, whitener
from ..options import LoggerOptions
from ..single.simulator import ACCURACY

# Tuned on L-TOWN. What a day's mean reading is off by, in m, and the share by which a burst's effect is.
_NOISE_M, _SHAPE_ERROR = 0.006, 0.04
# For time: the places for a logger, the bursts and their rivals that are sampled, and the moments of a day.
_CANDIDATES, _BURSTS, _RIVALS, _MOMENTS = 250, 250, 800, 4
# One or two loggers can tell nothing apart, so the first so many are chosen again beside the rest.
_CHOSEN_AGAIN = 6
# Single precision is slow below this power of e.
_LEAST_EXPONENT = -30


@dataclass(frozen=True)
class Siting:
    """Shares are the expected part of all bursts that is placed within reach."""

    network: Network
    options: LoggerOptions
    junctions: list[int]
    """The new loggers, in order."""
    shares: list[float]
    """With none of them, with the first, and so on."""
    chance: Floats
    """For each junction, that a burst there is placed within reach; NaN where there is no water."""

    def sensor_table(self) -> Table:
        names, shares = [self.network.junctions[j].id for j in self.junctions], 100 * np.array(self.shares)
        return table_by("node", names, order=range(1, len(names) + 1), gain_pct=np.diff(shares), located=shares[1:])

    def pipe_table(self) -> Table:
        graph = self.network.graph
        chance = np.append(self.chance, np.full(graph.node_count - len(self.chance), np.nan))
        ends = np.array([chance[graph.start], chance[graph.end]])[:, : graph.pipe_count]
        return table_of(self.network.pipes, located=100 * column_means(ends))


class _Resolution:
    """The expected posterior chance that a burst is placed within reach, among a sample of rival places.

    A rival counts by exp(-d^2 / 4), with d the Mahalanobis distance from the burst's signature to the rival's best fit.
    """

    def __init__(
        self, effects: Floats, covariance: Floats, bursts: Ints, rivals: Ints, near: Bools, weight: float
    ) -> None:
        """``effects`` go by logger and junction; ``covariance`` is that of the loggers' noise."""
        self._own, self._rivals, self._covariance = effects[:, bursts], effects[:, rivals], covariance
        self._weights = np.where(bursts[:, None] == rivals, 0, weight).astype(np.float32)
        self._near = self._weights * near

    def chances(self, loggers: list[int]) -> Floats:
        whiten = whitener(self._covariance[np.ix_(loggers, loggers)]).astype(np.float32)
        own, rivals = whiten @ self._own[loggers], whiten @ self._rivals[loggers]
        size = (own**2).sum(axis=0)
        # A burst's flow is unknown, so only the direction of its effects tells it from a rival.
        explained = np.maximum(own.T @ (rivals / np.maximum(np.linalg.norm(rivals, axis=0), TINY)), 0) ** 2
        variance = 1 + _SHAPE_ERROR**2 * size / max(len(loggers), 1)
        likelihoods = np.exp(
            np.maximum((explained - size[:, None]) / (4 * variance[:, None]), _LEAST_EXPONENT), dtype=np.float32
        )
        return (1 + (likelihoods * self._near).sum(axis=1)) / (1 + (likelihoods * self._weights).sum(axis=1))

    def share(self, loggers: list[int]) -> float:
        return float(self.chances(loggers).mean())


def place_loggers(network: AnyNetwork, options: LoggerOptions = LoggerOptions(), feedback: Feedback = LOG) -> Siting:
    """The junctions at which further pressure loggers best tell one burst's place from another's.

    Greedy selection with exchanges, on the sensitivities of heads to demands.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : how many to add and where they may go, the burst's flow (L/s), and the reach (m).
    feedback : takes the log and the progress, and can cancel.

    >>> place_loggers(model, LoggerOptions(count=10, existing=("J1",))).sensor_table()
    """
    network = prepare(as_network(network, feedback), feedback, skip_islands=options.skip_islands)
    index, count = network.node_index, len(network.junctions)
    require_known("existing", options.existing, index)
    require_known("candidates", options.candidates or (), index)
    existing = sorted({index[name] for name in options.existing})
    allowed = np.array([index[name] for name in (index if options.candidates is None else options.candidates)], int)
    allowed = np.setdiff1d(allowed[allowed < count], existing)
    nodes = np.append(existing, spread_out(network, allowed, max(_CANDIDATES, options.count))).astype(int)
    require(len(nodes), tr("There is no place for a logger. Check the candidates."))
    check_baseline(network, 0, min(network.options.duration, DAY), feedback)
    effects, demand, wet = _effects(network, nodes, feedback.part(0, 0.2))
    covariance = _NOISE_M**2 * np.eye(len(nodes)) + demand_covariance(effects, demand, DAILY_DEMAND_CHANGE)
    effects, junctions = (effects * options.burst_lps).astype(np.float32), np.flatnonzero(wet)
    feedback.info(
        tr(
            "Bursts of {flow:g} L/s are taken to be equally likely at every junction, and to count as located within "
            "{reach:g} m.",
            flow=options.burst_lps,
            reach=options.reach_m,
        )
    )
    by_place = junctions[np.lexsort(network.graph.xy[junctions].T)]
    rivals, bursts = (
        by_place[np.linspace(0, len(by_place) - 1, min(size, len(by_place))).astype(int)] for size in (_RIVALS, _BURSTS)
    )
    near = np.isfinite(distances_m(network.graph, rivals, options.reach_m)).T

    def resolution_of(some: Ints) -> _Resolution:
        weight = len(junctions) / len(rivals)
        return _Resolution(effects, covariance, some, rivals, near[some], weight)

    free = [row for row in range(len(existing), len(nodes)) if wet[nodes[row]]]
    fixed, sample = list(range(len(existing))), resolution_of(bursts)
    chosen = _choose(sample, fixed, free, options.count, feedback.part(0.2, 0.95))
    if len(chosen) < options.count:
        feedback.warn(tr("There are only {count} places for a new logger.", count=len(chosen)))
    chance = np.full(count, np.nan)
    for some in np.array_split(junctions, len(junctions) // 1000 + 1):
        feedback.step()
        chance[some] = resolution_of(some).chances(fixed + chosen)
    shares = [sample.share(fixed + chosen[:size]) for size in range(len(chosen) + 1)]
    return Siting(network, options, nodes[chosen].tolist(), shares, chance)


def _choose(resolution: _Resolution, fixed: list[int], free: list[int], count: int, feedback: Feedback) -> list[int]:
    def best_beside(others: list[int], among: list[int]) -> int:
        feedback.step()
        return max(
            (row for row in among if row not in others), key=lambda row: resolution.share([*fixed, *others, row])
        )

    chosen: list[int] = []
    for done in range(min(count, len(free))):
        feedback.step(0.6 * done / count)
        chosen.append(best_beside(chosen, free))
    for place in range(min(len(chosen), _CHOSEN_AGAIN)):
        chosen[place] = best_beside(chosen[:place] + chosen[place + 1 :], free)
    ordered: list[int] = []
    while len(ordered) < len(chosen):
        ordered.append(best_beside(ordered, chosen))
    return ordered


def _effects(network: Network, nodes: Ints, feedback: Feedback) -> tuple[Floats, Floats, Bools]:
    """At those nodes, the mean m for 1 L/s at each junction; the mean demands; and the wet junctions."""
    network = through_its_cycle(network, None, feedback)
    times, count = step_times(network), len(network.junctions)
    times = times[times <= times[0] + DAY]
    times = np.unique(times[((np.arange(_MOMENTS) + 0.5) / _MOMENTS * len(times)).astype(int)])
    effects, wet, seen = np.zeros((len(nodes), count)), np.zeros(count, dtype=bool), set[int]()
    with PeriodEngine(network, times[-1], ACCURACY, feedback) as engine:
        jacobian = Jacobian(engine)
        for step in engine.steps_at(times, feedback):
            if step.balanced and step.rows.start not in seen:
                seen.add(step.rows.start)
                batches = feedback.paced(np.array_split(nodes, len(nodes) // 100 + 1))
                system = jacobian.factorised(step.supplied)
                response = np.vstack([system.responses(some, nodes[:0]).by_demand for some in batches])
                effects, wet = effects + response, wet | step.supplied[:count]
    if not wet.any() and engine.unsettled:
        raise InputError(engine.unbalanced_message(list(engine.unsettled)))
    require(wet.any(), tr("There is no place for a logger. Check the candidates."))
    return effects / len(seen), Demands(network).of_junctions(times).mean(axis=0), wet
