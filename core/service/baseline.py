"""Whether today's model can be believed at all: the one check that every hydraulic analysis makes first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..hydraulics.demands import Demands, pattern_cycle_s
from ..hydraulics.simulation import Simulation, run
from ..messages import InputError, listed, tr
from ..network.model import Network
from ..numeric import sums
from ..types import Floats, Ints
from ..units import DAY, HOUR

# All our choices. Customers' pressure is broken below the first, in m, and absurd above the second. No junction of any
# kind has more than the third.
_LEAST_M, _MOST_M, _MOST_ANYWHERE_M = -1.0, 400.0, 1000.0
# A tank is dry within this of its floor, and still if it moves less, in m.
_LEVEL_M = 0.01
# Tanks and patterns are judged only over a run of this length.
_LONG_RUN_S = 12 * HOUR
# A longer run is looked at by the hour, and no further than this.
_MOST_S = 7 * DAY
_NAMED = 3


class Finding(NamedTuple):
    kind: str
    nodes: list[int]
    """Where it is, the worst first."""
    message: str
    is_grave: bool = True
    """Whether it puts every figure in doubt."""


def check_baseline(
    network: Network, first_s: int, last_s: int, feedback: Feedback, needs_pattern: bool = False
) -> None:
    """Runs a prepared network as it is, and tells what is wrong with it between those times."""
    times = np.union1d(np.arange(first_s, min(last_s, first_s + _MOST_S), HOUR), [min(last_s, first_s + _MOST_S)])
    # A model that does not balance is for the analysis to refuse, in its own words.
    with suppress(InputError):
        tell_baseline(run(network, times.astype(int), feedback.quiet()), feedback, needs_pattern)


def tell_baseline(simulation: Simulation, feedback: Feedback, needs_pattern: bool = False) -> None:
    for finding in baseline_findings(simulation, needs_pattern):
        (feedback.alert if finding.is_grave else feedback.warn)(finding.message)


def baseline_findings(simulation: Simulation, needs_pattern: bool = False) -> list[Finding]:
    """``needs_pattern`` is for an analysis whose answer rests on the difference between day and night."""
    network, rows = simulation.network, simulation.balanced
    own = Simulation(network, simulation.times_s[rows], simulation.head_m[rows], simulation.flow_lps[rows], rows[rows])
    demands = Demands(network).of_junctions(own.times_s)
    findings = [*_pressures(own, demands), *_intakes(own, demands), *_tanks(own)]
    if demands.any() and not pattern_cycle_s(network) and (needs_pattern or np.ptp(own.times_s) >= _LONG_RUN_S):
        message = tr("The model has no demand pattern, so night and peak are not seen. Give the demands a pattern.")
        findings.append(Finding("no_pattern", [int(demands[0].argmax())], message, needs_pattern))
    return findings


def _named(network: Network, nodes: Iterable[int]) -> str:
    return listed((network.nodes[node].id for node in nodes), _NAMED)


def _pressures(run: Simulation, demands: Floats) -> Iterator[Finding]:
    network = run.network
    pressures = np.nan_to_num(run.pressure_m[:, : demands.shape[1]])
    at_customers = np.where(demands > 0, pressures, 0)
    absurd = np.where((at_customers > _MOST_M) | (pressures > _MOST_ANYWHERE_M), pressures, 0)
    if absurd.any():
        nodes = np.argsort(-absurd.max(axis=0), kind="stable")[: absurd.any(axis=0).sum()].tolist()
        row = int(absurd[:, nodes[0]].argmax())
        message = tr(
            "The model is broken: pressure reaches {pressure:,.0f} m at hour {hour:g}, at {names}.",
            pressure=Pressure(absurd.max()),
            hour=round(run.times_s[row] / HOUR, 2),
            names=_named(network, nodes),
        )
        yield Finding("absurd_pressure", nodes, f"{message} {_cause_of_excess(run, row, nodes[0])}")
    lowest = at_customers.min(axis=0)
    if (lowest < _LEAST_M).any():
        nodes = np.argsort(lowest, kind="stable")[: (lowest < _LEAST_M).sum()].tolist()
        row = int(at_customers[:, nodes[0]].argmin())
        message = tr(
            "The model is broken: customers have negative pressure, down to {pressure:,.1f} m at hour {hour:g}, at "
            "{names}.",
            pressure=Pressure(lowest.min()),
            hour=round(run.times_s[row] / HOUR, 2),
            names=_named(network, nodes),
        )
        yield Finding("negative_pressure", nodes, f"{message} {_cause_of_lack(run, row, nodes[0])}")


def _upstream(run: Simulation, row: int, node: int) -> tuple[Ints, Floats, int]:
    """Following the greatest inflow: the links that feed that node, the head lost in each, and where they begin."""
    graph, flows, heads = run.network.graph, run.flow_lps[row], run.head_m[row]
    tails, ends = np.where(flows > 0, graph.start, graph.end), np.where(flows > 0, graph.end, graph.start)
    feeds = {int(ends[link]): link for link in np.argsort(np.abs(flows), kind="stable").tolist() if flows[link]}
    path = []
    while node in feeds and not graph.is_source[node]:
        path.append(feeds.pop(node))
        node = int(tails[path[-1]])
    links = np.array(path, dtype=int)
    return links, np.nan_to_num(heads[tails[links]] - heads[ends[links]]), node


def _cause_of_excess(run: Simulation, row: int, node: int) -> str:
    network, graph = run.network, run.network.graph
    rises = np.nan_to_num(run.head_m[row, graph.end] - run.head_m[row, graph.start]) * graph.of_type("PUMP")
    if rises.max() > run.pressure_m[row, node] / 2:
        return tr(
            "Pump {id} is the likely cause. Give it a curve, and a control that stops it when its tank is full.",
            id=network.links[rises.argmax()].id,
        )
    return tr("Check their elevations, the sources' heads, and any negative demands.")


def _cause_of_lack(run: Simulation, row: int, node: int) -> str:
    network = run.network
    links, losses, source = _upstream(run, row, node)
    # With no head lost on the way, the pressure would be this.
    if not len(links) or run.pressure_m[row, node] + np.maximum(losses, 0).sum() < 0:
        return tr(
            "They lie above the head that {id} gives them. Check their elevations, and look for a missing pump.",
            id=network.nodes[source].id,
        )
    return tr(
        "Most head is lost in link {id}. Check its size or setting, and the unit of the demands.",
        id=network.links[links[losses.argmax()]].id,
    )


def _intakes(run: Simulation, demands: Floats) -> Iterator[Finding]:
    network, graph, flows = run.network, run.network.graph, run.flow_lps.mean(axis=0)
    intakes = sums(graph.end, flows, graph.node_count) - sums(graph.start, flows, graph.node_count)
    drawn, put_in = (float(np.maximum(sign * demands, 0).sum(axis=1).mean()) for sign in (1, -1))
    for node in range(graph.junction_count, graph.tanks.start):
        if intakes[node] > drawn > 0:
            message = tr(
                "The model is broken: reservoir {id} takes in {flow:,.1f} L/s, and customers draw only "
                "{drawn:,.1f} L/s.",
                id=network.nodes[node].id,
                flow=intakes[node],
                drawn=drawn,
            )
            cause = tr("Check its head against the other sources, and look for a missing pump or check valve.")
            if put_in > intakes[node] / 2:
                inflows = np.argsort(demands.mean(axis=0), kind="stable")[: (demands.mean(axis=0) < 0).sum()]
                cause = tr("Check the negative demands at {names}.", names=_named(network, inflows))
            yield Finding("reservoir_intake", [node], f"{message} {cause}")


def _tanks(run: Simulation) -> Iterator[Finding]:
    network, first = run.network, run.network.graph.tanks.start
    levels = (run.head_m - network.graph.elevation)[:, first:]
    moving = np.array([not tank.is_fixed for tank in network.tanks], dtype=bool)
    # A tank may well begin the run empty.
    is_dry = (levels < [tank.min_m + _LEVEL_M for tank in network.tanks]) & moving & (run.times_s > HOUR)[:, None]
    if dry := (first + np.flatnonzero(is_dry.any(axis=0))).tolist():
        message = tr(
            "The model is in doubt: tanks {names} are dry at hour {hour:g}. Check the pumps and controls that fill "
            "them, and the demands.",
            names=_named(network, dry),
            hour=round(run.times_s[is_dry.any(axis=1).argmax()] / HOUR, 2),
        )
        yield Finding("dry_tank", dry, message)
    is_still = (np.ptp(levels, axis=0) < _LEVEL_M) & moving & ~is_dry.any(axis=0)
    if is_still.any() and np.ptp(run.times_s) >= _LONG_RUN_S:
        still = (first + np.flatnonzero(is_still)).tolist()
        message = tr(
            "The model is in doubt: the level in tanks {names} never moves. Check their pipes, "
            "diameters and elevations.",
            names=_named(network, still),
        )
        yield Finding("still_tank", still, message, is_grave=is_still.sum() == moving.sum())
