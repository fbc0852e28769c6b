"""The link or tank on which each meter is read."""

from __future__ import annotations

import numpy as np

from ...feedback import LOG, Feedback
from ...geometry.index import LineIndex
from ...messages import listed, require, tr
from ...network.model import Network
from ..tables.layer import Layer
from .sensors import SENSOR_REACH_M

_AT_A_TANK_M = 15.0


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
        is_level = tank and gaps[tank] <= min(_AT_A_TANK_M, hits.distance[0] + 0.5)
        placed[name] = tank if is_level else network.links[hits.line[0]].id
    feedback.info(
        tr("Meters are read on: {names}.", names=listed((f"{name} → {own}" for name, own in placed.items()), 60))
    )
    return placed
