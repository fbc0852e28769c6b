"""First designs, from hydraulics in place of chance."""

from __future__ import annotations

import numpy as np

from ..hydraulics.friction import area_m2, economic_velocity
from ..types import Floats, Ints
from .forest import Forest
from .problem import Designs, SizingProblem

# Our choices. Multiples of the economic velocity, each iterated so many times, within this part of the budget a round.
_ITERATIONS, _BUDGET_PART = 3, 6
# So that a junction without demand is still reached by some flow.
_TRICKLE_LPS = 1e-4
_SPEEDS = (0.15, 0.3, 0.5, 0.75, 1.0, 1.4, 2.0, 3.0)


def economic_genes(problem: SizingProblem, flows: Floats, speed: Floats | float = 1.0) -> Ints:
    """The smallest size that carries each flow within ``speed`` times its economic velocity."""
    capacity = np.maximum.accumulate(1000 * area_m2(problem.sizes) * economic_velocity(problem.sizes))
    return np.minimum(np.searchsorted(capacity, np.abs(flows) / speed), len(capacity) - 1)


def economic_designs(problem: SizingProblem) -> Designs:
    """Every pipe alike, today's sizes, then economic diameters iterated at a range of velocities."""
    count, room = len(problem.sizes), max(problem.left // (_BUDGET_PART * problem.solves_a_design), 1)
    uniform = np.repeat(np.arange(count)[::-1][:room, None], len(problem.sized), axis=1)
    designs = latest = problem.evaluate(np.vstack([uniform, problem.today]))
    speeds = np.array(_SPEEDS)[:room, None]
    flows = np.repeat(latest.flows[:1], len(speeds), axis=0)
    for _ in range(_ITERATIONS):
        latest = problem.evaluate(economic_genes(problem, np.nan_to_num(flows[:, problem.sized]), speeds))
        designs, flows = designs + latest, latest.flows
    return designs


def nearest_source_flows(problem: SizingProblem, only: int | None = None) -> Floats:
    """Every junction served by the shortest way from the nearest source.

    With ``only``, that source serves all but the junctions right at the others.
    """
    graph = problem.graph
    lengths = np.append(graph.length, np.ones(graph.link_count - graph.pipe_count))
    if only is not None:
        resting = graph.is_source & (np.arange(graph.node_count) != only)
        outlets = resting[graph.start] | resting[graph.end]
        beside = np.append(graph.start[outlets], graph.end[outlets])
        lengths += lengths.sum() * ((np.isin(graph.start, beside) | np.isin(graph.end, beside)) & ~outlets)
    demands = np.array([junction.demand_lps or _TRICKLE_LPS for junction in problem.network.junctions])
    return Forest(graph, lengths, shortest_paths=True).flows(demands)
