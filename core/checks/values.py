"""Values that are missing, impossible or unlikely."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..messages import tr
from ..network.elements import KINDS
from ..network.model import Network
from ..numeric import components
from .problems import ERROR, WARNING, Problem, flag, place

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
_STEEPEST_DROP_M = 30.0
_PLAUSIBLE_ROUGHNESS = {"H-W": (20.0, 200.0), "D-W": (0.0, 30.0), "C-M": (0.005, 0.05)}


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
        if tank.is_fixed:
            text = tr(
                "its diameter is 0, so its level never moves, as in a reservoir. Give it its diameter if it has one."
            )
            yield flag(network, WARNING, "implausible", "tanks", tank, text, "diam_m")
        elif tank.init_m < tank.min_m or tank.init_m > tank.max_m:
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
    yield from _zero_elevations(network)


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


def _zero_elevations(network: Network) -> Iterator[Problem]:
    """Junctions at exactly 0 whose neighbours all stand far higher: a 0 typed for "unknown"."""
    graph, count = network.graph, len(network.junctions)
    levels = np.array([junction.elev_m for junction in network.junctions])
    if not (levels == 0).any():
        return
    between_junctions = (graph.start < count) & (graph.end < count)
    start, end = graph.start[between_junctions], graph.end[between_junctions]
    both_zero = (levels[start] == 0) & (levels[end] == 0)
    patch, lowest = components(count, start[both_zero], end[both_zero]), np.full(count, np.nan)
    for near, far in ((start, end), (end, start)):
        np.fmin.at(lowest, patch[near[~both_zero]], levels[far[~both_zero]])
    for row in np.flatnonzero((levels == 0) & (lowest[patch] > _STEEPEST_DROP_M)):
        text = tr(
            "it is 0, among neighbours at {level:.0f} m or more, so its pressure means nothing. Fill in the true "
            "level.",
            level=lowest[patch[row]],
        )
        yield flag(network, WARNING, "zero_elevation", "junctions", network.junctions[row], text, "elev_m")
