"""What must hold before a network is analysed. Every analysis and 'Check network' use these."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..feedback import Feedback
from ..messages import listed, require, tr
from ..tables.layer import Point
from .edit import without
from .graph import groups
from .model import KINDS, LINK_KINDS, NODE_KINDS, Network
from .problems import ERROR, WARNING, Problem, stop_on_errors

MAX_LINKS = 500_000
# What an analysis needs of the network.
CONNECTIONS, TERRAIN, HYDRAULICS = "connections", "terrain", "hydraulics"

_NEEDED: dict[str, tuple[str, ...]] = {
    "junctions": ("elev_m",),
    "reservoirs": ("head_m",),
    "tanks": ("elev_m", "init_m", "max_m"),
    "pipes": ("length_m", "diam_mm", "roughness"),
    "valves": ("diam_mm",),
}
_POSITIVE = ("length_m", "diam_mm", "roughness")
_NOT_NEGATIVE = {"junctions": "emitter", "pipes": "minor_loss", "valves": "minor_loss", "pumps": "speed"}
_PLAUSIBLE_ROUGHNESS = {"H-W": (20.0, 200.0), "D-W": (0.0, 30.0), "C-M": (0.005, 0.05)}


def prepare(network: Network, feedback: Feedback, needs: str = HYDRAULICS, skip_islands: bool = False) -> Network:
    """The network ready for analysis, or an ``InputError`` naming what to mend. Doubts are logged as warnings."""
    require(
        len(network.links) <= MAX_LINKS,
        tr("The network has more than the limit of {limit:,} links. Analyse it in parts.", limit=MAX_LINKS),
    )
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


def place(network: Network, element: Any) -> Point | None:
    """Where to mark a node or a link."""
    if hasattr(element, "xy"):
        return element.xy
    ends = [
        network.nodes[network.node_index[name]].xy if name in network.node_index else None
        for name in (element.from_node, element.to_node)
    ]
    path = [point for point in (ends[0], *element.vertices, ends[1]) if point]
    if not path:
        return None
    (x1, y1), (x2, y2) = path[(len(path) - 1) // 2], path[len(path) // 2]
    return (x1 + x2) / 2, (y1 + y2) / 2


def flag(network: Network, severity: str, kind: str, layer: str, element: Any, text: str, field: str = "") -> Problem:
    """A problem whose message starts with the layer, the feature and the field."""
    values = {"layer": network.layer_name(layer), "feature": element.id, "text": text}
    if field:
        name = network.origin.get(f"{layer}.{field}", field)
        message = tr("Layer '{layer}', feature {feature}, field '{field}': {text}", field=name, **values)
    else:
        message = tr("Layer '{layer}', feature {feature}: {text}", **values)
    return Problem(severity, kind, element.id, message, place(network, element))


def structure_problems(network: Network) -> Iterator[Problem]:
    if not network.junctions or not network.links:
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
    feedback.warn(
        tr(
            "Left out as islands, with empty results: nodes {names}, with {pipes} pipes and {demand:.2f} L/s of base "
            "demand.",
            names=listed(names),
            pipes=len(network.pipes) - len(kept.pipes),
            demand=sum(d.demand_lps for d in network.demands) - sum(d.demand_lps for d in kept.demands),
        )
    )
    return kept


def value_problems(network: Network, needs: str = HYDRAULICS) -> Iterator[Problem]:
    needed = {TERRAIN: {"junctions": ("elev_m",)}, CONNECTIONS: {"pipes": ("length_m",)}}.get(needs) or _NEEDED
    for kind, fields in needed.items():
        for field in fields:
            for element in getattr(network, kind):
                value = getattr(element, field)
                if math.isnan(value):
                    yield flag(
                        network, ERROR, "missing_value", kind, element, tr("the value is empty. Fill it in."), field
                    )
                elif value <= 0 and field in _POSITIVE:
                    text = tr("{value:g} must be above zero. Correct it.", value=value)
                    yield flag(
                        network,
                        ERROR,
                        "zero_length" if field == "length_m" else "bad_value",
                        kind,
                        element,
                        text,
                        field,
                    )
    if needs == HYDRAULICS:
        yield from _equipment_problems(network)
        yield from _reference_problems(network)


def _equipment_problems(network: Network) -> Iterator[Problem]:
    for kind, field in _NOT_NEGATIVE.items():
        for element in getattr(network, kind):
            if getattr(element, field) < 0:
                yield flag(network, ERROR, "bad_value", kind, element, tr("the value is negative. Correct it."), field)
    empty = tr("the value is empty. Fill it in.")
    for tank in network.tanks:
        if tank.init_m < tank.min_m or tank.init_m > tank.max_m:
            yield flag(
                network,
                ERROR,
                "bad_value",
                "tanks",
                tank,
                tr("the level must lie between the lowest and the highest. Correct it."),
                "init_m",
            )
        if not tank.curve and not tank.diam_m >= 0:
            yield flag(network, ERROR, "missing_value", "tanks", tank, empty, "diam_m")
    for pump in network.pumps:
        if not pump.curve and not pump.power_kw > 0 and pump.status != "closed":
            yield flag(
                network,
                ERROR,
                "missing_value",
                "pumps",
                pump,
                tr("the pump has neither a curve nor a power. Give it one."),
                "curve",
            )
    for valve in network.valves:
        if not valve.valve_type:
            yield flag(network, ERROR, "missing_value", "valves", valve, empty, "valve_type")
        elif not valve.curve if valve.valve_type == "GPV" else math.isnan(valve.setting) and valve.status == "active":
            yield flag(
                network,
                ERROR,
                "missing_value",
                "valves",
                valve,
                empty,
                "curve" if valve.valve_type == "GPV" else "setting",
            )
        ends = (network.node_index[valve.from_node], network.node_index[valve.to_node])
        if valve.valve_type in ("PRV", "PSV", "FCV") and max(ends) >= len(network.junctions):
            yield flag(
                network,
                ERROR,
                "bad_valve",
                "valves",
                valve,
                tr("this valve may not touch a reservoir or a tank. Put a short pipe between them."),
            )


def _reference_problems(network: Network) -> Iterator[Problem]:
    for kind in KINDS:
        for field, defined in (("pattern", network.patterns), ("curve", network.curves)):
            for element in getattr(network, kind):
                name = getattr(element, field, "")
                if name and name not in defined:
                    text = tr(
                        "'{name}' is not in the settings table. Choose the table that holds it, or correct the name.",
                        name=name,
                    )
                    yield flag(network, ERROR, "undefined", kind, element, text, field)


def unit_problems(network: Network) -> Iterator[Problem]:
    """Whole columns that look to be in another unit."""
    formula = network.options.headloss
    low, high = _PLAUSIBLE_ROUGHNESS[formula]
    suspects = (
        ("pipes", "diam_mm", 15.0, 3000.0, WARNING, tr("Are the diameters in inches or metres? They must be in mm.")),
        ("pipes", "length_m", 0.5, 20000.0, WARNING, tr("Are the lengths in metres, and is the CRS right?")),
        (
            "pipes",
            "roughness",
            low,
            high,
            ERROR if formula == "H-W" else WARNING,
            tr("It does not suit the head loss formula {formula}. Set the right formula.", formula=formula),
        ),
        ("junctions", "demand_lps", -1000.0, 1000.0, WARNING, tr("Are the demands in L/s?")),
    )
    for kind, field, low, high, severity, remedy in suspects:
        values = [value for element in getattr(network, kind) if (value := getattr(element, field)) > 0]
        if values and not low <= np.median(values) <= high:
            message = tr(
                "Layer '{layer}', field '{field}': the typical value is {value:g}. {remedy}",
                layer=network.layer_name(kind),
                field=network.origin.get(f"{kind}.{field}", field),
                value=np.median(values),
                remedy=remedy,
            )
            yield Problem(severity, "wrong_unit", "", message, place(network, getattr(network, kind)[0]))
    yield from _implausible_values(network)


def _implausible_values(network: Network) -> Iterator[Problem]:
    low, high = _PLAUSIBLE_ROUGHNESS[network.options.headloss]
    for kind, field, least, most in (
        ("pipes", "diam_mm", 10.0, 5000.0),
        ("pipes", "roughness", low, high),
        ("pipes", "length_m", 0.0, 100_000.0),
        ("junctions", "elev_m", -500.0, 6000.0),
    ):
        elements = getattr(network, kind)
        odd = [e for e in elements if (v := getattr(e, field)) > most or (v < least and (v > 0 or least < 0))]
        for element in odd:
            text = tr("{value:g} is implausible. Check it.", value=getattr(element, field))
            yield flag(network, WARNING, "implausible", kind, element, text, field)
