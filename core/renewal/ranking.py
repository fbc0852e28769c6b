"""Pipes ranked for renewal (MPR-Pipe)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..frames import Table, table_of
from ..hydraulics.demands import chosen_time, step_times
from ..hydraulics.friction import LARGE_FROM_MM, LARGE_PIPE_MS, SMALL_PIPE_MS, economic_velocity
from ..hydraulics.simulation import Simulation, run, with_duration
from ..io.tables.columns import required_column
from ..io.tables.layer import Layer
from ..io.tables.measures import measures
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, mark, require, tr
from ..network.controls import controlled_links
from ..network.edit import canonical
from ..network.model import Network
from ..numeric import components, ranks
from ..service.baseline import tell_baseline
from ..types import Bools, Floats
from ..units import water_power_kw
from ..validation import require_known
from .options import RenewalOptions, Score, Weight
from .pagerank import pagerank

LEAST_FLOW_LPS = 0.001
LOAD_CLASSES = (mark("low"), mark("economic"), mark("overloaded"))
# Steps are solved side by side as one graph, up to this many nodes at once.
_BATCH_NODES = 30_000
_LARGEST_SCORE = 1e30


@dataclass(frozen=True)
class Ranking:
    """Pipes ranked for renewal. Values are means over the time steps.

    Arrays follow ``network``, which is sorted by id. Use the tables to join with any other result.
    """

    network: Network
    steps: int
    score: Floats
    rank: Floats
    urgent: Bools
    load: Floats
    load_class: list[str]
    power_w_m: Floats
    pagerank: Floats
    given: Network
    """The same network in the order of its own rows, which the tables follow."""

    def pipe_table(self) -> Table:
        """Score and rank, load as a multiple of the economic flow, and dissipated power in W/m."""
        table = table_of(
            self.network.pipes,
            ren_score=self.score,
            ren_rank=self.rank.astype(int),
            ren_urgent=self.urgent,
            load=self.load,
            load_class=self.load_class,
            power_w_m=self.power_w_m,
        )
        return table.loc[[pipe.id for pipe in self.given.pipes]]

    def junction_table(self) -> Table:
        table = table_of(self.network.nodes, pagerank=self.pagerank)
        return table.loc[[junction.id for junction in self.given.junctions]]


def rank_renewal(network: AnyNetwork, options: RenewalOptions = RenewalOptions(), feedback: Feedback = LOG) -> Ranking:
    """Simulate the network, and rank first the pipes that are both central and heavily loaded (MPR-Pipe).

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the hours, the weight and the score, and economic velocities (m/s).
    feedback : takes the log and the progress, and can cancel.

    >>> rank_renewal(model).pipe_table().nsmallest(10, "ren_rank")
    """
    given = as_network(network, feedback)
    require_known("pipe_velocity", options.pipe_velocity, given.link_index)
    given = prepare(given, feedback, skip_islands=options.skip_islands)
    network = with_duration(canonical(given), options.duration_h, options.hour, feedback)
    if options.demand_factor != 1:
        feedback.info(tr("Every demand is multiplied by {factor:g}.", factor=options.demand_factor))
        network = network.with_options(demand_multiplier=network.options.demand_multiplier * options.demand_factor)
    times = step_times(network) if options.hour is None else np.array([chosen_time(network, options.hour, feedback)])
    if not options.velocity_table and any(pipe.id not in options.pipe_velocity for pipe in network.pipes):
        feedback.info(
            tr(
                "Economic velocity, where none is given: {small:g} m/s under {size:g} mm, else {large:g} m/s.",
                small=SMALL_PIPE_MS,
                size=LARGE_FROM_MM,
                large=LARGE_PIPE_MS,
            )
        )
    simulation = run(network, times, feedback.part(0, 0.7))
    tell_baseline(simulation, feedback)
    ranking = rank_simulation(simulation, options, feedback.part(0.7, 1))
    if not ranking.load.max() > 1e-4:
        feedback.warn(tr("Almost no water flows, so the ranking means nothing. Check the demands."))
    return replace(ranking, given=given)


def rank_simulation(
    simulation: Simulation, options: RenewalOptions = RenewalOptions(), feedback: Feedback = LOG
) -> Ranking:
    """Rank the pipes from hydraulics already solved."""
    network, graph = simulation.network, simulation.network.graph
    solved = simulation.balanced
    flow, speed, loss = simulation.pipe_flow_lps[solved], simulation.velocity_ms[solved], simulation.head_loss_m[solved]
    weight = {
        Weight.UNIT_HEAD_LOSS: loss / graph.length,
        Weight.FLOW: np.abs(flow),
        Weight.VELOCITY: speed,
        Weight.HEAD_LOSS: loss,
    }[options.weight]
    node_rank = _node_ranks(simulation, weight, options.damping, feedback)
    pipes = graph.pipe_count
    load = speed / _economic_velocities(network, options)
    scores = pipe_score((node_rank[:, graph.start[:pipes]] + node_rank[:, graph.end[:pipes]]) / 2, load, options.score)
    if scores.max() >= _LARGEST_SCORE:
        names = listed(network.pipes[pipe].id for pipe in np.flatnonzero(scores.max(axis=0) >= _LARGEST_SCORE))
        feedback.warn(
            tr(
                "The published score overflows for {names} and was capped. Check their diameters, or use the product.",
                names=names,
            )
        )
    score, mean_load = scores.mean(axis=0), load.mean(axis=0)
    classes = (mean_load >= options.low_load).astype(int) + (mean_load > max(options.high_load, options.low_load))
    return Ranking(
        network=network,
        steps=len(flow),
        score=score,
        rank=ranks(score, [pipe.id for pipe in network.pipes]),
        urgent=urgency(scores, options.urgent_top_percent, options.urgent_steps_percent),
        load=mean_load,
        load_class=[LOAD_CLASSES[index] for index in classes.tolist()],
        power_w_m=1000 * water_power_kw(np.abs(flow), loss).mean(axis=0) / graph.length,
        pagerank=node_rank.mean(axis=0),
        given=network,
    )


def pipe_score(base: Floats, load: Floats, score: Score) -> Floats:
    if score == Score.PRODUCT:
        return base * load
    with np.errstate(over="ignore"):
        return np.minimum(base**load, _LARGEST_SCORE)


def urgency(scores: Floats, top_percent: float, steps_percent: float) -> Bools:
    """Pipes among the top in more than that share of the steps (or in all of them)."""
    top = min(max(math.ceil(scores.shape[1] * top_percent / 100 - 1e-9), 1), scores.shape[1])
    threshold = np.partition(scores, -top, axis=1)[:, [-top]]
    share = ((scores >= threshold) & (scores > 0)).mean(axis=0)
    return (share > steps_percent / 100) | (share == 1)


def _node_ranks(simulation: Simulation, weight: Floats, damping: float, feedback: Feedback) -> Floats:
    graph = simulation.network.graph
    flows, nodes, pipes = simulation.flow_lps[simulation.balanced], graph.node_count, graph.pipe_count
    valves = np.flatnonzero(graph.of_type("TCV"))
    controlled = controlled_links(simulation.network) if len(valves) else set()
    stays_open = np.array(
        [(v := simulation.network.links[i]).status != "closed" and v.id not in controlled for i in valves], dtype=bool
    )
    result, batch = np.empty((len(flows), nodes)), max(_BATCH_NODES // nodes, 1)
    for first in range(0, len(flows), batch):
        feedback.step(first / len(flows))
        flow, weights = flows[first : first + batch], weight[first : first + batch]
        offset = nodes * np.arange(len(flow))[:, None]
        start, end = graph.start + offset, graph.end + offset
        # The two ends of an open isolation valve count as one node. EPANET reports exactly 0 for a closed one.
        is_open = (flow[:, valves] != 0) | stays_open
        merged = components(nodes * len(flow), start[:, valves][is_open], end[:, valves][is_open])
        start, end, flow = merged[start[:, :pipes]], merged[end[:, :pipes]], flow[:, :pipes]
        edge = (np.abs(flow) >= LEAST_FLOW_LPS) & (weights > 0) & (start != end)
        upstream, downstream = np.where(flow > 0, start, end)[edge], np.where(flow > 0, end, start)[edge]
        rank = pagerank(merged.max() + 1, upstream, downstream, weights[edge], damping, feedback)
        result[first : first + batch] = rank[merged].reshape(-1, nodes)
    return result


def _economic_velocities(network: Network, options: RenewalOptions) -> Floats:
    diameters = network.graph.diameter
    velocities = economic_velocity(diameters)
    if options.velocity_table:
        sizes, speeds = np.array(sorted(options.velocity_table)).T
        velocities = speeds[np.maximum(np.searchsorted(sizes, diameters + 1e-6, side="right") - 1, 0)]
    velocities = np.array(
        [options.pipe_velocity.get(pipe.id, v) for pipe, v in zip(network.pipes, velocities.tolist())]
    )
    bad = [pipe.id for pipe, value in zip(network.pipes, velocities) if not 0 < value < 20]
    require(
        not bad,
        tr(
            "The economic velocity of pipes {names} is not between 0 and 20 m/s. Correct the table or the field.",
            names=listed(bad),
        ),
    )
    return velocities


def read_velocities(table: Layer, feedback: Feedback = LOG) -> tuple[tuple[float, float], ...]:
    """A table of ``diameter_mm`` and ``velocity_ms``; each row holds from its diameter up to the next."""
    size, speed = required_column(table, "diameter"), required_column(table, "velocity")
    diameters = table.distinct(size, table.positive(size, measures(table, size, "diameter", feedback), allow_zero=True))
    return tuple(sorted(zip(diameters, table.positive(speed, measures(table, speed, "velocity", feedback)))))
