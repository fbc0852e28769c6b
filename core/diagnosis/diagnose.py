"""Everything that is wrong or doubtful in a network, as problems to map."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..checks.problems import ERROR, WARNING, Problem, flag
from ..checks.structure import island_problems, prepare, source_problems, structure_problems
from ..checks.values import unit_problems, value_problems
from ..feedback import LOG, Feedback
from ..geometry.index import LineIndex
from ..geometry.lines import point_at
from ..hydraulics.demands import step_times, through_its_cycle
from ..hydraulics.simulation import run
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import InputError, listed, tr
from ..network.controls import controlled_links
from ..network.edit import without
from ..network.elements import Pipe
from ..network.graph import Reach
from ..network.model import Network
from ..numeric import groups
from ..service.baseline import baseline_findings
from ..units import HOUR


def check_network(
    network: AnyNetwork, near_miss_m: float = 1.0, solve: bool = True, feedback: Feedback = LOG
) -> list[Problem]:
    """Everything that is wrong or doubtful.

    Errors stop an analysis; warnings do not. The network is solved only if nothing but islands is wrong.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    near_miss_m : a dead end this near another pipe, in m, is a near miss.
    solve : also run the network, and check its pressures.
    feedback : takes the log and the progress, and can cancel.
    """
    network = as_network(network, feedback)
    problems = list(structure_problems(network))
    known = network.node_index
    if loose := [
        link.id for link in feedback.paced(network.links) if link.from_node not in known or link.to_node not in known
    ]:
        network = without(network, links=loose)
    if not network.junctions or not network.pipes:
        return problems
    sourceless = list(source_problems(network))
    stages = [
        iter(sourceless),
        value_problems(network),
        unit_problems(network),
        _near_misses(network, near_miss_m, feedback),
        _duplicates(network, feedback),
    ]
    for number, stage in enumerate(stages if sourceless else [*stages, island_problems(network), _starved(network)]):
        problems += feedback.paced(stage)
        feedback.step(0.07 * number)
    problems = _with_one_for_elevations(problems, network)
    if solve and all(problem.severity != ERROR or problem.kind == "island" for problem in problems):
        problems += _hydraulic_problems(network, feedback)
    elif solve:
        feedback.info(tr("Pressures will be checked once the errors are mended."))
    return problems


def _with_one_for_elevations(problems: list[Problem], network: Network) -> list[Problem]:
    """Where most junctions lack an elevation, that is one problem with the network."""
    missing = [problem for problem in problems if (problem.kind, problem.field) == ("missing_value", "elev_m")]
    if len(missing) <= max(len(network.junctions) / 2, 1):
        return problems
    message = tr(
        "{count:,} of {total:,} junctions have no 'elev_m', so only connectivity can be analysed. Build the network "
        "with an elevation field, Z values or a DEM.",
        count=len(missing),
        total=len(network.junctions),
    )
    merged = set(missing)
    return [
        *(one for one in problems if one not in merged),
        Problem(ERROR, "no_elevations", "", message, missing[0].xy),
    ]


def _near_misses(network: Network, distance_m: float, feedback: Feedback) -> Iterator[Problem]:
    """Dead ends close to a pipe that they do not join."""
    graph = network.graph
    tails, heads = np.append(graph.start, graph.end), np.append(graph.end, graph.start)
    degree, neighbour = np.bincount(tails, minlength=graph.node_count), np.arange(graph.node_count)
    neighbour[tails] = heads
    ends = np.flatnonzero((degree <= 1) & ~graph.is_source & ~np.isnan(graph.xy[:, 0]))
    if "schematic" in network.origin or not distance_m:
        return
    hits = LineIndex([network.path(pipe) for pipe in feedback.paced(network.pipes)], feedback).near(
        graph.xy[ends], distance_m
    )
    beside = neighbour[ends[hits.point]]
    for point, line, distance, _ in zip(
        *hits.take((graph.start[hits.line] != beside) & (graph.end[hits.line] != beside)).nearest()
    ):
        text = tr(
            "it is a dead end {distance:.2f} m from pipe {id}. If they should meet, run 'Build network' with a larger "
            "tolerance.",
            distance=distance,
            id=network.pipes[line].id,
        )
        yield flag(network, WARNING, "near_miss", "junctions", network.nodes[ends[point]], text)


def _duplicates(network: Network, feedback: Feedback) -> Iterator[Problem]:
    first_between: dict[frozenset[str], Pipe] = {}
    for pipe in feedback.paced(network.pipes):
        twin = first_between.setdefault(frozenset((pipe.from_node, pipe.to_node)), pipe)
        if twin is not pipe and abs(twin.length_m - pipe.length_m) <= 0.01 * pipe.length_m:
            paths = network.path(pipe), network.path(twin)
            if not all(paths) or math.dist(point_at(paths[0], 0.5), point_at(paths[1], 0.5)) < 0.1:
                yield flag(
                    network,
                    WARNING,
                    "duplicate_pipe",
                    "pipes",
                    pipe,
                    tr("it lies on top of pipe {id}. Delete it unless both exist.", id=twin.id),
                )


def _starved(network: Network) -> Iterator[Problem]:
    """Areas that are connected to a source, but only against a one-way link or through a closed one."""
    graph, controlled = network.graph, controlled_links(network)
    closed = graph.closed & np.array([link.id not in controlled for link in network.links])
    demand = np.bincount(
        [network.node_index[d.junction] for d in network.demands],
        [d.demand_lps for d in network.demands],
        graph.node_count,
    )
    part = graph.parts()
    dry = ~Reach(graph).supplied(graph.is_source, closed, demand < 0) & np.isin(part, part[graph.is_source])
    within = dry[graph.start] & dry[graph.end]
    area = graph.parts(within)
    blocking = np.flatnonzero(dry[graph.start] != dry[graph.end])
    blocked = area[np.where(dry[graph.start[blocking]], graph.start[blocking], graph.end[blocking])]
    for nodes, rows in zip(groups(area, area.max() + 1), groups(blocked, area.max() + 1)):
        if len(rows):
            links = blocking[rows]
            message = tr(
                "Junctions {nodes} ({flow:.2f} L/s) get no water: links {links} are closed or point away from them. "
                "Open or reverse one.",
                nodes=listed(network.nodes[node].id for node in nodes),
                flow=demand[nodes].sum(),
                links=listed(network.links[link].id for link in links),
            )
            one_way = links[~closed[links]]
            yield Problem(
                WARNING,
                "one_way" if len(one_way) else "closed_off",
                network.links[[*one_way, *links][0]].id,
                message,
                network.nodes[nodes[0]].xy,
            )


def _hydraulic_problems(network: Network, feedback: Feedback) -> list[Problem]:
    quiet = feedback.part(0.5, 1, quiet=True)
    try:
        network = through_its_cycle(prepare(network, quiet, skip_islands=True), None, quiet)
        times = step_times(network)
        result = run(network, times, quiet)
    except InputError as error:
        return [Problem(ERROR, "unsolved", "", str(error), network.junctions[0].xy)]
    problems = []
    if not result.balanced.all():
        hours = listed(f"{time / HOUR:g}" for time in times[~result.balanced])
        problems.append(
            Problem(
                WARNING,
                "unsolved",
                "",
                tr("The network is unbalanced at hour {hours}. Run 'Simulate' to find where.", hours=hours),
                network.junctions[0].xy,
            )
        )
    pressure = np.nan_to_num(result.pressure_m[:, : len(network.junctions)])
    for junction in np.flatnonzero(pressure.min(axis=0) < -0.01):
        row = pressure[:, junction].argmin()
        text = tr(
            "pressure is {pressure:.1f} m at hour {hour:g}. Check its elevation, and the diameters and heads upstream.",
            pressure=pressure[row, junction],
            hour=times[row] / HOUR,
        )
        problems.append(flag(network, WARNING, "negative_pressure", "junctions", network.junctions[junction], text))
    for finding in baseline_findings(result):
        if finding.is_grave:
            feedback.alert(finding.message)
        # Negative pressures have each their own problem already, so only the worst gets the cause as well.
        nodes = finding.nodes[:1] if finding.kind == "negative_pressure" else finding.nodes
        kind = "broken_baseline" if finding.kind == "negative_pressure" else finding.kind
        problems += [Problem(WARNING, kind, network.nodes[n].id, finding.message, network.nodes[n].xy) for n in nodes]
    return problems
