"""The plan for one burst."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..feedback import LOG, Feedback
from ..fields import MAX_TEXT
from ..frames import Table, table_by, table_of
from ..geometry import Point
from ..geometry.lines import point_at
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import InputError, listed, mark, require, tr
from ..network.drawing import MAX_DISTANCE_M, nearest_pipes
from ..network.model import Network
from ..types import Floats, Ints
from ..units import HOUR
from .isolation.outage import Outage
from .isolation.segments import Segments
from .options import FailureOptions, IsolationValve
from .repair.engine import RepairRun
from .repair.repairs import Repairs, Shortfall
from .steady.study import Loss, Study

FAILED, NO_WATER, PART_DRY = mark("burst"), mark("no water"), mark("partly without water")
LOW, NORMAL, UNKNOWN = mark("low pressure"), mark("normal"), mark("unknown")
LOOKAHEAD_H = 24
"""How long storage is followed, in case the repair overruns."""
# Our choices. A junction that is already short counts as low only if it loses this much more.
_NOTICEABLE_DROP_M = 0.1
# Running dry is the outage's doing if it comes this much sooner than with nothing shut.
_SOONER_H = 0.01


class Fallback(NamedTuple):
    """What to do if a valve will not shut."""

    valves: list[str]
    """To shut as well. A source's name stands for its outlet."""
    more_lps: float
    more_dry_m: float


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
    repair_hours: float
    shortfall: Shortfall
    fallbacks: list[Fallback]
    """For each valve."""
    lookahead_h: float
    """For how long storage was followed; 0 if it was not."""
    empty_after_h: dict[str, float]
    """By id, the tanks that the outage empties."""
    dry_after_h: Floats
    """For each junction, when it loses its water; NaN if it does not."""
    customer_dry_after_h: Floats
    """The same for each of the options' customers."""

    @cached_property
    def fallback_valves(self) -> list[IsolationValve]:
        """Each once, in the order in which they are named. A source's outlet is given as a valve on its first link."""
        graph, by_id = self.network.graph, {valve.id: valve for valve in self.segments.valves}
        for node in np.flatnonzero(graph.is_source).tolist():
            source, links = self.network.nodes[node], np.flatnonzero((graph.start == node) | (graph.end == node))
            if len(links):
                link = int(links[0])
                position = float(graph.end[link] == node)
                by_id.setdefault(
                    source.id, IsolationValve(source.id, self.network.links[link].id, position, xy=source.xy)
                )
        names = dict.fromkeys(name for fallback in self.fallbacks for name in fallback.valves)
        return [by_id[name] for name in names if name in by_id]

    def valve_table(self) -> Table:
        """The valves to shut, each with its fallback."""
        return table_by(
            "valve",
            (valve.id for valve in self.valves),
            pipe=[valve.link for valve in self.valves],
            order=range(1, len(self.valves) + 1),
            fallback=[", ".join(fallback.valves)[:MAX_TEXT] for fallback in self.fallbacks],
            more_lps=[fallback.more_lps for fallback in self.fallbacks],
        )

    def tank_table(self) -> Table:
        """When each tank is empty, in hours from the shut-off; NaN if it lasts."""
        tanks = self.network.tanks
        return table_of(tanks, empty_h=[self.empty_after_h.get(tank.id, np.nan) for tank in tanks])

    def pipe_table(self) -> Table:
        return table_of(self.network.pipes, supply=self.pipe_supply)

    def junction_table(self) -> Table:
        return table_of(
            self.network.junctions,
            supply=self.junction_supply,
            before_m=self.pressure_before_m,
            after_m=self.pressure_after_m,
            dry_h=self.dry_after_h,
        )


def shutoff_plan(
    network: AnyNetwork, where: str | Point, options: FailureOptions = FailureOptions(), feedback: Feedback = LOG
) -> ShutoffPlan:
    """The valves to shut for one burst. Also who loses water, and how long the tanks last.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    where : a pipe's id, or a point (x, y) near the burst, in m.
    options : the valves, the hour, the repair time (h) and the pressures (m) that customers need.
    feedback : takes the log and the progress, and can cancel.

    >>> shutoff_plan(model, "P84").valve_table()
    """
    network = as_network(network, feedback)
    found = find_pipe(network, where)
    with Study(network, options, feedback) as study, Repairs(study, feedback, LOOKAHEAD_H * HOUR) as repairs:
        return plan_for(study, repairs, *found, feedback)


def plan_for(study: Study, repairs: Repairs, pipe_id: str, position: float | None, feedback: Feedback) -> ShutoffPlan:
    network, segments = study.network, study.segments
    require(
        pipe_id in network.link_index,
        tr("Pipe {id} is in an island that was left out. Connect it, or choose connectivity only.", id=pipe_id),
    )
    pipe = network.link_index[pipe_id]
    candidates = segments.of_link(pipe)
    if position is not None:
        candidates = [int(segments.of_piece[segments.piece_at(pipe, position)])]
    outage = study.isolator.isolate(candidates)
    loss, pressure = study.examine(study.engine(), outage)
    if len(candidates) > 1:
        feedback.warn(
            tr(
                "Pipe {id} has a valve along it, and this plan isolates all of it. Click the burst on the map for a "
                "smaller outage.",
                id=pipe_id,
            )
        )
    if study.unfed[network.graph.start[pipe]]:
        feedback.warn(tr("No source is known for this part of the network, so more pipes may go dry than are shown."))
    unsure = np.isnan(loss.score)
    if unsure:
        feedback.warn(
            tr(
                "The network is unbalanced with this outage, so pressures elsewhere are unknown. The valves and the "
                "area without water still hold."
            )
        )
    if sources := [name for segment in candidates for name in study.sources_inside(segment)]:
        feedback.warn(shut_the_outlet(sources))
    valves = [segments.valves[valve] for valve in outage.valves]
    if guessed := [valve.id for valve in valves if valve.ambiguous]:
        feedback.warn(tr("Confirm on site which pipe valves {names} shut.", names=listed(guessed)))

    dry, pipes, junctions = _supply(study, outage, pressure, bool(unsure))
    pipes[pipe] = FAILED
    shortfall = repairs.from_steady_state(outage, loss, pressure)
    empty_after, lookahead_h = dict[str, float](), 0.0
    dry_after, lasting = np.where(outage.live[: len(pressure)], np.nan, 0.0), outage
    if repairs.is_dynamic:
        shortfall, run, lasting = repairs.run(candidates)
        if not run.balanced:
            # Following every junction ahead takes a larger model, which may not balance where the repair's own does.
            with Repairs(study, feedback.quiet()) as alone:
                shortfall = alone.assess([candidates], feedback.quiet())[1][0]
        lookahead_h = min(run.followed_h, repairs.intact.followed_h)
        empty_after, sooner = _running_dry(network, run, repairs.intact, lookahead_h)
        dry_after = sooner if lookahead_h else dry_after
        if lookahead_h < LOOKAHEAD_H:
            text = tr("The network is unbalanced from {hours:.1f} hours into the outage.", hours=lookahead_h)
            feedback.warn(text + " " + tr("How long storage lasts beyond that is unknown."))
    customers = np.full(len(study.options.customers), np.nan)
    customers[repairs.connections.rows] = repairs.connections.of_nodes(lasting, dry_after, 0.0)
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
        pipe_supply=pipes,
        junction_supply=junctions,
        pressure_before_m=study.pressure,
        pressure_after_m=pressure,
        repair_hours=study.options.repair_hours,
        shortfall=shortfall,
        fallbacks=[_fallback(study, candidates, loss, valve) for valve in feedback.paced(outage.valves)],
        lookahead_h=lookahead_h,
        empty_after_h=empty_after,
        dry_after_h=dry_after,
        customer_dry_after_h=customers,
    )


def shut_the_outlet(sources: list[str]) -> str:
    return tr("No valve separates the burst from {names}. Shut the outlet there too.", names=listed(sources))


def _supply(study: Study, outage: Outage, pressure: Floats, unsure: bool) -> tuple[Ints, list[str], list[str]]:
    """The pieces without water, and the state of each pipe and each junction, as the valves are shut."""
    network, segments, options = study.network, study.segments, study.options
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
    return dry, pipes.tolist(), nodes[:count].tolist()


def _running_dry(
    network: Network, run: RepairRun, intact: RepairRun, until_h: float
) -> tuple[dict[str, float], Floats]:
    """When tanks empty, the first one first, and when junctions lose their water, where the outage is the cause."""

    def sooner(hours: Floats, usual: Floats) -> Floats:
        return np.where((hours <= until_h) & (hours < np.nan_to_num(usual, nan=np.inf) - _SOONER_H), hours, np.nan)

    tanks = (tank.id for tank in network.tanks if not tank.is_fixed)
    times = zip(tanks, sooner(run.empty_at_h, intact.empty_at_h).tolist())
    emptied = [(name, hours) for name, hours in times if not np.isnan(hours)]
    return dict(sorted(emptied, key=lambda pair: pair[1])), sooner(run.dry_at_h, intact.dry_at_h)


def _fallback(study: Study, shut: list[int], loss: Loss, valve: int) -> Fallback:
    segments = study.segments
    beyond = [segment for segment in segments.sides[valve].tolist() if segment not in shut]
    wider = study.examine(study.engine(), study.isolator.isolate([*shut, *beyond]), may_skip=True)[0]
    names = [segments.valves[other].id for other in wider.valves if other not in loss.valves]
    names += [name for segment in beyond for name in study.sources_inside(segment)]
    return Fallback(names, max(wider.lost_lps - loss.lost_lps, 0.0), wider.dry_m - loss.dry_m)


def find_pipe(network: Network, where: str | Point) -> tuple[str, float | None]:
    if isinstance(where, str):
        require(
            any(pipe.id == where for pipe in network.pipes),
            tr(
                "Layer '{layer}' has no pipe with the id '{id}'. Check the id, or click the map.",
                layer=network.layer_name("pipes"),
                id=where,
            ),
        )
        return where, None
    found = nearest_pipes(network, [where])[0]
    if found is None:
        raise InputError(
            tr(
                "No pipe lies within {distance:g} m of the point. Click nearer, and check the point's CRS.",
                distance=MAX_DISTANCE_M,
            )
        )
    return network.pipes[found[0]].id, found[1]


def customer_supply(
    plan: ShutoffPlan, names: Sequence[str], points: Sequence[Point | None], feedback: Feedback = LOG
) -> list[str]:
    """Each customer is taken to be connected at the nearest place on the nearest pipe."""
    network, dry = plan.network, set(plan.dry_pieces.tolist())
    supply = []
    for found in nearest_pipes(network, points):
        if found is None:
            supply.append(UNKNOWN)
        elif plan.segments.piece_at(*found) in dry:
            supply.append(NO_WATER)
        else:
            start, end = network.graph.start[found[0]], network.graph.end[found[0]]
            nearer_first = (start, end) if found[1] < 0.5 else (end, start)
            states = [plan.junction_supply[node] for node in nearer_first if node < len(network.junctions)]
            supply.append(next((state for state in states if state != NO_WATER), NORMAL))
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
