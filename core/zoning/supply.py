"""Zones supplied in series: the bare network, its transfer points, and one small network a zone."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..feedback import Feedback
from ..messages import listed, tr
from ..network.edit import fresh_name
from ..network.elements import DEFAULT_ROUGHNESS, Junction, Node, Pipe, Reservoir
from ..network.model import Network
from .zones import Zoning

STUB_M = 1.0
_MOST_CANDIDATES = 40


def bare_network(steady: Network, widest_mm: float, feedback: Feedback) -> Network:
    """Junctions and open pipes, with each source behind one stub, where its station will stand.

    The stubs are the last pipes, in the order of the reservoirs. Everything that is changed is logged.
    """
    graph = steady.graph
    tails, heads = np.append(graph.start, graph.end), np.append(graph.end, graph.start)
    beside = np.full(graph.node_count, -np.inf)
    np.maximum.at(beside, tails[~graph.is_source[heads]], graph.elevation[heads[~graph.is_source[heads]]])
    ground = {
        node.id: float(node.elev_m if np.isinf(level) else min(node.elev_m, level))
        for node, level in zip(steady.nodes, beside)
    }
    sources = steady.reservoirs or tuple(Reservoir(t.id, t.elev_m + t.init_m, xy=t.xy) for t in steady.tanks)
    idle_tanks = steady.tanks if steady.reservoirs else ()
    nodes, links = set(steady.node_index), set(steady.link_index)
    outlet = {source.id: fresh_name(f"{source.id}_out", nodes) for source in sources}
    junctions = [
        replace(junction, emitter=0.0, demand_lps=max(junction.demand_lps, 0.0)) for junction in steady.junctions
    ]
    storage: tuple[Node, ...] = (*idle_tanks, *sources)
    junctions += [Junction(outlet.get(node.id, node.id), ground[node.id], xy=node.xy) for node in storage]
    roughness = DEFAULT_ROUGHNESS[steady.options.headloss]
    equipment = steady.links[len(steady.pipes) :]
    pipes = [
        *steady.pipes,
        *(Pipe(k.id, k.from_node, k.to_node, STUB_M, widest_mm, roughness, vertices=k.vertices) for k in equipment),
    ]
    pipes = [
        replace(
            p, from_node=outlet.get(p.from_node, p.from_node), to_node=outlet.get(p.to_node, p.to_node), status="open"
        )
        for p in pipes
    ]
    pipes += [
        Pipe(fresh_name(f"{s.id}_stub", links), s.id, outlet[s.id], STUB_M, widest_mm, roughness) for s in sources
    ]

    changes = (
        (
            equipment,
            tr(
                "Stations are placed afresh, so existing pumps and valves become short plain pipes: {names}.",
                names=listed(k.id for k in equipment),
            ),
        ),
        (
            idle_tanks,
            tr(
                "The sources must meet the design hour alone, so tanks become plain junctions: {names}.",
                names=listed(t.id for t in idle_tanks),
            ),
        ),
        (
            not steady.reservoirs,
            tr(
                "There is no reservoir, so the tanks are the sources, at their levels: {names}.",
                names=listed(s.id for s in sources),
            ),
        ),
        (
            closed := [p.id for p in steady.pipes if p.status != "open"],
            tr("Closed and check-valve pipes are taken as open: {names}.", names=listed(closed)),
        ),
        (
            odd := [j.id for j in steady.junctions if j.emitter or j.demand_lps < 0],
            tr("Emitters and inflows are left out of the design: {names}.", names=listed(odd)),
        ),
    )
    for applies, message in changes:
        if applies:
            feedback.warn(message)
    if len(sources) > 1:
        feedback.warn(
            tr("Every source gets a station and can give any flow. Sources in one zone are brought to the same head.")
        )
    return Network(
        tuple(junctions),
        tuple(sources),
        pipes=tuple(pipes),
        options=replace(steady.options, demand_model="DDA"),
        title=steady.title,
        origin=steady.origin,
    )


@dataclass(frozen=True)
class Inlet:
    """Water enters a zone from ``upstream``, through a station, at ``outlet``."""

    upstream: str
    outlet: str
    pipe: str | None
    """The boundary pipe that starts at the outlet; none at a source."""


def choose_inlets(zoning: Zoning) -> dict[int, list[Inlet]]:
    """By zone, in order of tier.

    Of the pipes from its feeding zone, a zone takes the one that moves its water the least way.
    """
    network, zone_of = zoning.network, zoning.node_zone
    graph, taken = network.graph, set(network.node_index)
    inside = ~zoning.boundary
    lengths = csr_matrix(
        (graph.length[inside], (graph.start[inside], graph.end[inside])), shape=(graph.node_count,) * 2
    )
    weight = np.append(
        [junction.demand_lps + 1e-9 for junction in network.junctions], np.zeros(len(network.reservoirs))
    )
    inlets: dict[int, list[Inlet]] = {}
    travelled = np.zeros(graph.node_count)
    for number, zone in sorted(enumerate(zoning.zones, 1), key=lambda pair: pair[1].tier or 0):
        members = zone_of == number
        if zone.fed_by is None:
            stubs = [p for p in network.pipes[-len(network.reservoirs) :] if members[network.node_index[p.to_node]]]
            inlets[number] = [Inlet(stub.from_node, stub.to_node, None) for stub in stubs]
            entries = [network.node_index[stub.to_node] for stub in stubs]
        else:
            feeding = zone_of == zone.fed_by
            links = np.flatnonzero(
                (members[graph.start] & feeding[graph.end]) | (members[graph.end] & feeding[graph.start])
            )
            near = np.where(feeding[graph.start[links]], graph.start[links], graph.end[links])
            best = np.argsort(travelled[near], kind="stable")[:_MOST_CANDIDATES]
            links, near = links[best], near[best]
            far = graph.start[links] + graph.end[links] - near
            onward = (
                dijkstra(lengths, directed=False, indices=far)[:, members] @ weight[members] / weight[members].sum()
            )
            choice = int(np.argmin(travelled[near] + graph.length[links] + onward))
            inlets[number] = [
                Inlet(
                    network.nodes[near[choice]].id, fresh_name(f"Z{number}_in", taken), network.pipes[links[choice]].id
                )
            ]
            entries = [far[choice]]
        travelled[members] = dijkstra(lengths, directed=False, indices=entries, min_only=True)[members]
    return inlets


def zone_network(zoning: Zoning, number: int, inlets: dict[int, list[Inlet]]) -> Network:
    """The zone alone: its inlets as reservoirs at one head, and what it passes on as demand."""
    network, own = zoning.network, inlets[number]
    passed: dict[str, float] = {}
    for other, zone in enumerate(zoning.zones, 1):
        if zone.fed_by == number:
            passed[inlets[other][0].upstream] = passed.get(inlets[other][0].upstream, 0.0) + zone.total_lps
    junctions = [
        replace(j, demand_lps=j.demand_lps + passed.get(j.id, 0.0))
        for j, z in zip(network.junctions, zoning.node_zone)
        if z == number
    ]
    pipes = [
        pipe
        for pipe, z, crosses in zip(network.pipes, zoning.link_zone, zoning.boundary)
        if z == number and not crosses
    ]
    reservoirs = [
        Reservoir(inlet.outlet if inlet.pipe else inlet.upstream, zoning.zones[number - 1].high_m) for inlet in own
    ]
    pipes += [from_outlet(network.pipes[network.link_index[inlet.pipe]], inlet) for inlet in own if inlet.pipe]
    return Network(tuple(junctions), tuple(reservoirs), pipes=tuple(pipes), options=network.options)


def from_outlet(pipe: Pipe, inlet: Inlet) -> Pipe:
    return (
        replace(pipe, from_node=inlet.outlet)
        if pipe.from_node == inlet.upstream
        else replace(pipe, to_node=inlet.outlet)
    )
