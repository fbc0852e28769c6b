"""A run's layers in the layer tree: a group for a network, and one on top for results."""

from __future__ import annotations

from typing import Any, NamedTuple

import qgis.utils
from qgis.PyQt.QtCore import QTimer

from ...core.network.edit import fresh_name
from ..framework.facts import facts_of
from ..framework.preselect import network_pipes
from ..framework.signs import is_whole_network
from ..framework.tree import MAIN_LAYER, RESULTS, fade_networks, shown_results
from .snapping import snap_to

_AROUND = 0.04


class Arrival(NamedTuple):
    layer_id: str
    analysis: str
    is_network: bool
    is_drawn: bool
    redesigns: bool
    place: int


def drawing_order(layer: Any) -> int:
    """Points over lines over areas over rasters."""
    kind = layer.geometryType() if hasattr(layer, "geometryType") else 9
    return getattr(kind, "value", kind)


def arrange(project: Any, arrivals: list[Arrival], may_wait: bool = True) -> None:
    root = project.layerTreeRoot()
    present = [arrival for arrival in arrivals if root.findLayer(arrival.layer_id) is not None]
    if may_wait and len(present) < len(arrivals):
        # Some versions of QGIS add the nodes after the post-processors have run.
        QTimer.singleShot(0, lambda: arrange(project, arrivals, may_wait=False))
        return
    if not present:
        return
    for group in shown_results(project):
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)
    network, results = ([one for one in present if one.is_network == wanted] for wanted in (True, False))
    if network:
        # A design's network would bury its works, and is there to be switched on.
        _group(project, network, True).setItemVisibilityChecked(not (results and network[0].redesigns))
        _zoom_to_new(project, network)
    if results:
        group, main = _group(project, results, False), _main_layer(project, results)
        group.setCustomProperty(RESULTS, 1)
        group.setCustomProperty(MAIN_LAYER, "" if main is None else main.id())
    _select(project, present)
    fade_networks(project)


def _group(project: Any, arrivals: list[Arrival], is_network: bool) -> Any:
    root = project.layerTreeRoot()
    name = facts_of(project.mapLayer(arrivals[-1].layer_id)).name
    title = name if is_network else ": ".join(filter(None, (name, arrivals[-1].analysis)))
    group = root.insertGroup(0, fresh_name(title, {one.name() for one in root.findGroups()}))
    if is_network:
        snap_to(project, [project.mapLayer(arrival.layer_id) for arrival in arrivals])
    # Of one kind, the later output is drawn over the earlier.
    for arrival in sorted(arrivals, key=lambda one: -drawing_order(project.mapLayer(one.layer_id)))[::-1]:
        layer, loose = project.mapLayer(arrival.layer_id), root.findLayer(arrival.layer_id)
        if name and name not in layer.name() and len(project.mapLayersByName(layer.name())) > 1:
            layer.setName(f"{layer.name()} ({name})")
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(arrival.is_drawn)
        node.setExpanded(arrival.is_drawn and not is_network)
        loose.parent().removeChildNode(loose)
    return group


def _main_layer(project: Any, arrivals: list[Arrival]) -> Any:
    """The one that has every pipe, or else the first that is drawn."""
    layers = [
        project.mapLayer(arrival.layer_id)
        for arrival in sorted(arrivals, key=lambda one: one.place)
        if arrival.is_drawn
    ]
    return next(filter(is_whole_network, layers), layers[0] if layers else None)


def _zoom_to_new(project: Any, network: list[Arrival]) -> None:
    """A copy of a network lies where the user is already looking."""
    pipes, iface = _main_layer(project, network), qgis.utils.iface
    if iface is None or pipes is None or facts_of(pipes).variant_of:
        return
    layer_id, canvas = pipes.id(), iface.mapCanvas()

    def zoom() -> None:
        if (layer := project.mapLayer(layer_id)) is not None:
            extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
            canvas.setExtent(extent.buffered(_AROUND * max(extent.width(), extent.height())))
            canvas.refresh()

    # The canvas takes its CRS from a project's first layer a moment later.
    QTimer.singleShot(0, zoom)


def _select(project: Any, arrivals: list[Arrival]) -> None:
    """What is selected decides which network the next dialog offers."""
    chosen = _main_layer(project, arrivals)
    if any(arrival.redesigns for arrival in arrivals):
        results = (project.mapLayer(arrival.layer_id) for arrival in arrivals if not arrival.is_network)
        chosen = next((pipes for pipes in map(network_pipes, results) if pipes is not None), chosen)
    if qgis.utils.iface is not None and chosen is not None:
        qgis.utils.iface.setActiveLayer(chosen)
