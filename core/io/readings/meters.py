"""The link or tank on which each meter is read."""

from __future__ import annotations

import numpy as np

from ...feedback import LOG, Feedback
from ...geometry.index import LineIndex
from ...messages import listed, require, tr
from ...network.elements import Tank
from ...network.model import Network
from ...types import Floats
from ...units import SCALES
from ..tables.layer import Layer
from ..tables.text import folded
from .columns import sensor_names
from .options import FLOW_UNIT_NAMES, ReadingOptions
from .screening import wild_message
from .sensors import SENSOR_REACH_M
from .table import Readings

# A point is a tank's level gauge within this, unless a link is nearer by more than the other. Our choices.
_AT_A_TANK_M, _NEARER_M = 15.0, 0.5


# A level may read this far beyond a tank, in m and as a share of its depth. If this share do not, the unit is wrong.
_LEVEL_SLACK_M, _LEVEL_SLACK_SHARE, _MOST_IMPOSSIBLE = 0.5, 0.1, 0.2


def place_meters(network: Network, layer: Layer, feedback: Feedback = LOG) -> dict[str, str]:
    """By each point's name, the id of the tank that it stands on, or else of the nearest link."""
    names, placed = layer.labels(layer.find("meter", "name", "id")), {}
    index = LineIndex([network.path(link) for link in network.links])
    for row, name in enumerate(names):
        point = layer.point(row)
        hits = index.near([point] if point else [], SENSOR_REACH_M).nearest()
        require(
            len(hits.line),
            tr(
                "Layer '{layer}': meter {name} is not within {distance:g} m of a link. Move it, or check the CRS.",
                layer=layer.name,
                name=name,
                distance=SENSOR_REACH_M,
            ),
        )
        gaps = {tank.id: float(np.hypot(*np.subtract(tank.xy, point))) for tank in network.tanks if tank.xy and point}
        tank = min(gaps, key=gaps.__getitem__, default="")
        is_level = tank and gaps[tank] <= min(_AT_A_TANK_M, hits.distance[0] + _NEARER_M)
        placed[name] = tank if is_level else network.links[hits.line[0]].id
    places = (f"{name} → {own}" for name, own in placed.items())
    feedback.info(tr("Meters are read on: {names}.", names=listed(places, 60)))
    return placed


def match_meters(
    network: Network, table: Readings, options: ReadingOptions, feedback: Feedback
) -> tuple[dict[int, Floats], dict[int, Floats]]:
    """The table's columns: flows in L/s by link, and levels in m by the tank's node."""
    tanks = {folded(tank.id): tank for tank in network.tanks}
    links = {folded(link.id): link.id for link in network.links}
    flows, levels, unknown = {}, {}, []
    for name, values in zip(table.sensors, table.values.T):
        names, unit = [options.meters.get(one, one) for one in sensor_names(name, "flow")], table.units.get(name)
        link = next(filter(None, (one if one in network.link_index else links.get(folded(one)) for one in names)), None)
        tank = next(filter(None, (tanks.get(folded(one)) for one in names)), None)
        require(
            not (link and tank) or unit,
            tr(
                "{file}: '{name}' is ambiguous: a link and a tank have that id. Add its unit, as in '{name} (m)'.",
                file=table.name,
                name=name,
            ),
        )
        if tank and unit in (None, *SCALES["elevation"]):
            metres = values * SCALES["elevation"][unit or "m"]
            levels[network.node_index[tank.id]] = _possible_levels(tank, metres, table.name, feedback)
        elif link and unit in (None, *SCALES["flow"]):
            flows[network.link_index[link]] = values * SCALES["flow"][unit or FLOW_UNIT_NAMES[options.flow_unit]]
        else:
            unknown.append(name)
    require(
        flows or levels,
        tr(
            "{file}: no meter ({names}) is named after a link or a tank. Rename them, or give a meter layer.",
            file=table.name,
            names=listed(unknown),
        ),
    )
    if unknown:
        feedback.warn(
            tr(
                "{file}: meters {names} are not links or tanks of the network, and were left out.",
                file=table.name,
                names=listed(unknown),
            )
        )
    return flows, levels


def _possible_levels(tank: Tank, levels: Floats, table: str, feedback: Feedback) -> Floats:
    impossible = (levels < -_LEVEL_SLACK_M) | (levels > (1 + _LEVEL_SLACK_SHARE) * tank.max_m + _LEVEL_SLACK_M)
    require(
        impossible.mean() < _MOST_IMPOSSIBLE,
        tr(
            "{file}: the levels of tank {id} do not fit between its floor and its top, {top:g} m. Give them in "
            "metres above the floor, or state their unit.",
            file=table,
            id=tank.id,
            top=tank.max_m,
        ),
    )
    if impossible.any():
        feedback.warn(wild_message(table, impossible, tank.id))
    return np.where(impossible, np.nan, levels)
