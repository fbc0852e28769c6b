"""The plan for one burst."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..geometry import Point
from ..geometry.index import LineIndex
from ..geometry.lines import point_at
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import InputError, listed, mark, require, tr
from ..network.model import Network
from ..types import Floats, Ints
from .options import FailureOptions, IsolationValve
from .segments import Segments
from .study import Loss, Study

FAILED, NO_WATER, LOW, NORMAL, UNKNOWN = (
    mark("burst"),
    mark("no water"),
    mark("low pressure"),
    mark("normal"),
    mark("unknown"),
)
PART_DRY = mark("partly without water")
MAX_DISTANCE_M = 200.0
_NOTICEABLE_DROP_M = 0.1


@dataclass(frozen=True)
class ShutoffPlan:
    """The valves to shut for one burst, and who is affected. Pressures are in m, and flows in L/s."""

    network: Network
    time_s: int
    pipe_id: str
    burst_xy: Point | None
    valves: list[IsolationValve]
    sources_to_shut: list[str]
    loss: Loss
    segments: Segments
    dry_pieces: Ints
    pipe_supply: list[str]
    junction_supply: list[str]
    pressure_before_m: Floats
    pressure_after_m: Floats

    def valve_table(self) -> Table:
        """The valves to shut."""
        return table_by("valve", (valve.id for valve in self.valves), pipe=[valve.link for valve in self.valves])

    def pipe_table(self) -> Table:
        return table_of(self.network.pipes, supply=self.pipe_supply)

    def junction_table(self) -> Table:
        return table_of(
            self.network.junctions,
            supply=self.junction_supply,
            before_m=self.pressure_before_m,
            after_m=self.pressure_after_m,
        )


def shutoff_plan(
    network: AnyNetwork, where: str | Point, options: FailureOptions = FailureOptions(), feedback: Feedback = LOG
) -> ShutoffPlan:
    """The valves to shut for one burst. ``where`` is a pipe's id, or a point (x, y) near the burst, in m.

    >>> shutoff_plan(model, "P84").valve_table()
    """
    network = as_network(network, feedback)
    pipe_id, position = _find_pipe(network, where)
    with Study(network, options, feedback) as study:
        network, segments = study.network, study.segments
        require(
            pipe_id in network.link_index,
            tr("Pipe {id} is in an island that was left out. Connect it, or choose connectivity only.", id=pipe_id),
        )
        pipe = network.link_index[pipe_id]
        candidates = (
            segments.of_link(pipe) if position is None else [int(segments.of_piece[segments.piece_at(pipe, position)])]
        )
        outage = study.isolator.isolate(candidates)
        loss, pressure = study.examine(study.pool.engine() if study.hydraulic else None, outage)
    if len(candidates) > 1:
        feedback.warn(
            tr(
                "Pipe {id} has a valve along it, and this plan isolates all of it. Click the burst on the map for a "
                "smaller outage.",
                id=pipe_id,
            )
        )
    unsure = np.isnan(loss.lost_lps)
    if unsure:
        feedback.warn(
            tr(
                "The network is unbalanced with this outage, so pressures elsewhere are unknown. The valves and the "
                "area without water still hold."
            )
        )
    if sources := [name for segment in candidates for name in study.sources_inside(segment)]:
        feedback.warn(
            tr("No valve separates the burst from {names}. Shut the outlet there too.", names=listed(sources))
        )
    valves = [segments.valves[valve] for valve in outage.valves]
    if guessed := [valve.id for valve in valves if valve.ambiguous]:
        feedback.warn(tr("Confirm on site which pipe valves {names} shut.", names=listed(guessed)))

    graph, count, service = network.graph, len(network.junctions), options.service_pressure_m
    low = (pressure < service) & ((study.pressure >= service) | (study.pressure - pressure > _NOTICEABLE_DROP_M))
    nodes = np.full(graph.node_count, UNKNOWN if unsure else NORMAL, dtype=object)
    nodes[:count][low] = LOW
    nodes[~outage.live] = NO_WATER
    pipes = np.full(graph.pipe_count, UNKNOWN if unsure else NORMAL, dtype=object)
    pipes[((nodes[graph.start] == LOW) | (nodes[graph.end] == LOW))[: graph.pipe_count]] = LOW
    dry = np.union1d(outage.dry, np.flatnonzero(~study.isolator.wet))
    dry = dry[segments.length[dry] > 0]
    dry_m = np.bincount(segments.link[dry], segments.length[dry], graph.pipe_count)
    pipes[dry_m > 0] = PART_DRY
    pipes[dry_m >= graph.length * (1 - 1e-9)] = NO_WATER
    pipes[pipe] = FAILED
    path = network.path(network.pipes[pipe])
    return ShutoffPlan(
        network=network,
        time_s=study.time_s,
        pipe_id=pipe_id,
        burst_xy=point_at(path, 0.5 if position is None else position) if path else None,
        valves=valves,
        sources_to_shut=sources,
        loss=loss,
        segments=segments,
        dry_pieces=dry,
        pipe_supply=pipes.tolist(),
        junction_supply=nodes[:count].tolist(),
        pressure_before_m=study.pressure,
        pressure_after_m=pressure,
    )


def _find_pipe(network: Network, where: str | Point) -> tuple[str, float | None]:
    if isinstance(where, str):
        if not any(pipe.id == where for pipe in network.pipes):
            raise InputError(
                tr(
                    "Layer '{layer}' has no pipe with the id '{id}'. Check the id, or click the map.",
                    layer=network.layer_name("pipes"),
                    id=where,
                )
            )
        return where, None
    found = _nearest_pipes(network, [where])[0]
    if found is None:
        raise InputError(
            tr(
                "No pipe lies within {distance:g} m of the point. Click nearer, and check the point's CRS.",
                distance=MAX_DISTANCE_M,
            )
        )
    return network.pipes[found[0]].id, found[1]


def _nearest_pipes(network: Network, points: Sequence[Point | None]) -> list[tuple[int, float] | None]:
    known = [pipe.from_node in network.node_index and pipe.to_node in network.node_index for pipe in network.pipes]
    index = LineIndex([network.path(pipe) if ok else () for pipe, ok in zip(network.pipes, known)])
    placed = {row: point for row, point in enumerate(points) if point}
    rows = list(placed)
    found: list[tuple[int, float] | None] = [None] * len(points)
    for point, line, distance, along in zip(*index.nearest(list(placed.values()))):
        if distance <= MAX_DISTANCE_M:
            found[rows[point]] = int(line), float(along / max(index.lengths[line], 1e-12))
    return found


def customer_supply(
    plan: ShutoffPlan, names: Sequence[str], points: Sequence[Point | None], feedback: Feedback = LOG
) -> list[str]:
    """Each customer is taken to be connected at the nearest place on the nearest pipe."""
    network, dry = plan.network, set(plan.dry_pieces.tolist())
    supply = []
    for found in _nearest_pipes(network, points):
        if found is None:
            supply.append(UNKNOWN)
        elif plan.segments.piece_at(*found) in dry:
            supply.append(NO_WATER)
        else:
            ends = (network.graph.start[found[0]], network.graph.end[found[0]])[:: 1 if found[1] < 0.5 else -1]
            states = [plan.junction_supply[node] for node in ends if node < len(network.junctions)]
            supply.append(next((state for state in states if state != NO_WATER), NORMAL))
    feedback.info(tr("Each customer is taken to be connected to the nearest pipe."))
    if unknown := [name for name, state in zip(names, supply) if state == UNKNOWN]:
        feedback.warn(
            tr(
                "The supply of customers {names} is unknown: they are over {distance:g} m from any pipe, or pressures "
                "are unknown.",
                names=listed(unknown),
                distance=MAX_DISTANCE_M,
            )
        )
    return supply


def worst_supply(states: Sequence[str]) -> str:
    """Of a customer with several connections."""
    return min(states, key=(NO_WATER, LOW, UNKNOWN, NORMAL).index)
