"""What must hold before a network is analysed. Every analysis and 'Check network' use these."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..feedback import Feedback
from ..messages import listed, require, tr
from ..network.edit import without
from ..network.elements import LINK_KINDS, NODE_KINDS
from ..network.model import Network
from ..numeric import groups
from .problems import ERROR, WARNING, Problem, flag, stop_on_errors
from .values import HYDRAULICS, unit_problems, value_problems

MAX_LINKS = 500_000
MAX_JUNCTIONS = 1_000_000


def check_size(links: int, junctions: int = 0) -> None:
    require(
        links <= MAX_LINKS,
        tr("The network has more than the limit of {limit:,} links. Analyse it in parts.", limit=MAX_LINKS),
    )
    require(
        junctions <= MAX_JUNCTIONS,
        tr("The network has more than the limit of {limit:,} junctions. Analyse it in parts.", limit=MAX_JUNCTIONS),
    )


def prepare(network: Network, feedback: Feedback, needs: str = HYDRAULICS, skip_islands: bool = False) -> Network:
    """The network ready for analysis, or an ``InputError`` naming what to mend. Doubts are logged as warnings."""
    check_size(len(network.links), len(network.junctions))
    stop_on_errors(list(structure_problems(network)), feedback)
    if needs == HYDRAULICS:
        stop_on_errors(list(source_problems(network)), feedback)
        if not skip_islands:
            stop_on_errors([p for p in island_problems(network) if p.severity == ERROR], feedback)
        network = _without_islands(network, feedback)
    feedback.step()
    stop_on_errors(
        [*value_problems(network, needs), *(unit_problems(network) if needs == HYDRAULICS else ())], feedback
    )
    return network


def structure_problems(network: Network) -> Iterator[Problem]:
    if not network.junctions or not network.pipes:
        yield Problem(
            ERROR,
            "empty",
            "",
            tr("The network has no junctions or no pipes. Check the layers, and any filter or selection on them."),
        )
    for kinds in (NODE_KINDS, LINK_KINDS):
        counts = Counter(element.id for kind in kinds for element in getattr(network, kind))
        for kind in kinds:
            for element in getattr(network, kind):
                if counts[element.id] > 1:
                    text = tr(
                        "duplicate id, used {count} times. Give each feature its own id.", count=counts[element.id]
                    )
                    if kind == "pipes" and "pipes" in network.origin:
                        text += " " + tr("For a pipe that was split, tick 'Take ends and lengths from the geometry'.")
                    yield flag(network, ERROR, "duplicate_id", kind, element, text, "id")
    for kind in LINK_KINDS:
        for link in getattr(network, kind):
            for field in ("from_node", "to_node"):
                if getattr(link, field) not in network.node_index:
                    text = tr(
                        "there is no node '{name}'. Add it, or the layer that holds it, or correct the name.",
                        name=getattr(link, field),
                    )
                    yield flag(network, ERROR, "unknown_node", kind, link, text, field)
            if link.from_node == link.to_node:
                yield flag(
                    network, ERROR, "same_ends", kind, link, tr("both ends are at one node. Split it or delete it.")
                )


def source_problems(network: Network) -> Iterator[Problem]:
    if not network.reservoirs and not network.tanks:
        yield Problem(
            ERROR,
            "no_source",
            "",
            tr("The network has no source. Add a reservoirs layer with 'id' and 'head_m', or a tanks layer."),
        )


def _islands(network: Network) -> list[Any]:
    """The nodes of each part that has no source, and each source that has no link."""
    graph = network.graph
    part = graph.parts()
    members = groups(part, part.max() + 1)
    return [nodes for nodes in members if len(nodes) == 1 or not graph.is_source[nodes].any()]


def island_problems(network: Network) -> Iterator[Problem]:
    graph = network.graph
    drawing = {demand.junction for demand in network.demands if demand.demand_lps}
    links_from = groups(graph.start, graph.node_count)
    for nodes in _islands(network):
        first = network.nodes[nodes[0]]
        links = [network.links[link].id for node in nodes for link in links_from[node]]
        if links or first.id in drawing:
            message = tr(
                "Layer '{layer}': junctions {nodes} (pipes: {links}) form an island, not connected to any source. "
                "Connect them, give them a source, or tick 'Leave out islands'.",
                layer=network.layer_name("junctions"),
                nodes=listed(network.nodes[node].id for node in nodes),
                links=listed(links, 5) or "0",
            )
            yield Problem(ERROR, "island", first.id, message, first.xy)
        else:
            yield Problem(
                WARNING, "lone_node", first.id, tr("No link reaches these nodes: {names}.", names=first.id), first.xy
            )


def _without_islands(network: Network, feedback: Feedback) -> Network:
    names = [network.nodes[node].id for nodes in _islands(network) for node in nodes]
    if not names:
        return network
    kept = without(network, names)
    require(
        kept.junctions,
        tr(
            "No junction is connected to a source. Connect {names} to the pipes.",
            names=listed(node.id for node in network.nodes[len(network.junctions) :]),
        ),
    )
    feedback.warn_of_data(
        tr(
            "Left out as islands, with empty results: nodes {names}, with {pipes} pipes and {demand:.2f} L/s of base "
            "demand.",
            names=listed(names),
            pipes=len(network.pipes) - len(kept.pipes),
            demand=sum(d.demand_lps for d in network.demands) - sum(d.demand_lps for d in kept.demands),
        )
    )
    return kept
