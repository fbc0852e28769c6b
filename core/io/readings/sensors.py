"""The junction at which each pressure logger is read."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ...feedback import LOG, Feedback
from ...messages import InputError, listed, require, tr
from ...network.model import Network
from ..tables.layer import Layer
from ..tables.measures import measures
from ..tables.text import folded
from .columns import sensor_names
from .options import ReadingOptions, Sensor
from .table import Readings

SENSOR_REACH_M = 100.0


def nearest_junctions(network: Network, layer: Layer) -> list[tuple[float, str]]:
    """For each point, the distance in m and the id."""
    junctions = [junction for junction in network.junctions if junction.xy]
    tree = cKDTree(np.reshape([junction.xy for junction in junctions], (-1, 2)))
    found = (tree.query(point) if point else (math.inf, 0) for point in map(layer.point, range(len(layer.rows))))
    return [(distance, junctions[row].id if distance < math.inf else "") for distance, row in found]


def place_sensors(
    network: Network,
    layer: Layer,
    name_field: str | None = None,
    height_field: str | None = None,
    feedback: Feedback = LOG,
) -> dict[str, Sensor]:
    """Each point is read at its nearest junction."""
    names = layer.labels(name_field or layer.find("sensor", "name", "id"))
    heights = np.nan_to_num(measures(layer, height_field or layer.find("height_m", "offset_m"), "length", feedback))
    sensors = {}
    for row, (name, (distance, junction)) in enumerate(zip(names, nearest_junctions(network, layer))):
        if name in sensors:
            raise InputError(layer.bad_value(row, name_field or "id", name, tr("It is listed twice. Remove one.")))
        require(
            distance <= SENSOR_REACH_M,
            tr(
                "Layer '{layer}': sensor {name} is not within {distance:g} m of a junction. Move it, or check the CRS.",
                layer=layer.name,
                name=name,
                distance=SENSOR_REACH_M,
            ),
        )
        sensors[name] = Sensor(junction, float(heights[row]))
    places = (f"{name} → {s.junction}" + (f" ({s.height_m:+g} m)" if s.height_m else "") for name, s in sensors.items())
    feedback.info(tr("Sensors are read at their nearest junctions: {names}.", names=listed(places, 60)))
    return sensors


def junctions_near(network: Network, layer: Layer, feedback: Feedback) -> tuple[str, ...]:
    """The junction nearest to each point. Points far from any are left out, and named."""
    layer = layer.single_points()[0]
    nearest = nearest_junctions(network, layer)
    if far := [name for name, (distance, _) in zip(layer.labels(), nearest) if distance > SENSOR_REACH_M]:
        feedback.warn(
            tr(
                "Layer '{layer}': points {names} are not within {distance:g} m of a junction, and were left out.",
                layer=layer.name,
                names=listed(far),
                distance=SENSOR_REACH_M,
            )
        )
    return tuple(junction for distance, junction in nearest if distance <= SENSOR_REACH_M)


def match_sensors(
    network: Network, readings: Readings, options: ReadingOptions, feedback: Feedback
) -> dict[str, Sensor]:
    known = {**{junction.id: Sensor(junction.id) for junction in network.junctions}, **options.sensors}
    loosely: dict[str, Sensor | None] = {}
    for name, sensor in known.items():
        loosely[folded(name)] = sensor if loosely.get(folded(name), sensor) == sensor else None
    matched = {}
    for name in readings.sensors:
        found = next(filter(None, (known.get(one) or loosely.get(folded(one)) for one in sensor_names(name))), None)
        if found and found.junction in network.node_index:
            matched[name] = found
    unknown = listed(name for name in readings.sensors if name not in matched)
    require(
        matched,
        tr(
            "{file}: no sensor ({names}) is named after a junction. Rename them, or give a sensor layer.",
            file=readings.name,
            names=unknown,
        ),
    )
    if unknown:
        feedback.warn(
            tr(
                "{file}: unknown sensors {names} are not junctions of the network and were left out. Rename them, or "
                "give a sensor layer.",
                file=readings.name,
                names=unknown,
            )
        )
    return matched
