"""A run's layers in the layer tree: a group for a network, and one on top for results."""

from __future__ import annotations

from typing import Any, NamedTuple

import qgis.utils
from qgis.PyQt.QtCore import QTimer

from ...core.network.edit import fresh_name
from ..framework.facts import facts_of
from ..framework.preselect import network_pipes
from ..framework.signs import fits
from .snapping import snap_to

_RESULTS = "mainstay/results"


class Arrival(NamedTuple):
    layer_id: str
    analysis: str
    is_network: bool
    is_drawn: bool
    redesigns: bool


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
    for group in root.findGroups():
        if group.customProperty(_RESULTS):
            group.setItemVisibilityChecked(False)
            group.setExpanded(False)
    for is_network in (True, False):
        if some := [arrival for arrival in present if arrival.is_network == is_network]:
            _group(project, some, is_network)
    _select(project, present)


def _group(project: Any, arrivals: list[Arrival], is_network: bool) -> None:
    root = project.layerTreeRoot()
    name = facts_of(project.mapLayer(arrivals[-1].layer_id)).name
    title = name if is_network else ": ".join(filter(None, (name, arrivals[-1].analysis)))
    group = root.insertGroup(0, fresh_name(title, {one.name() for one in root.findGroups()}))
    if is_network:
        snap_to(project, [project.mapLayer(arrival.layer_id) for arrival in arrivals])
    else:
        group.setCustomProperty(_RESULTS, 1)
    # Of one kind, the later output is drawn over the earlier.
    for arrival in sorted(arrivals, key=lambda one: -drawing_order(project.mapLayer(one.layer_id)))[::-1]:
        layer, loose = project.mapLayer(arrival.layer_id), root.findLayer(arrival.layer_id)
        if name and name not in layer.name() and len(project.mapLayersByName(layer.name())) > 1:
            layer.setName(f"{layer.name()} ({name})")
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(arrival.is_drawn)
        node.setExpanded(arrival.is_drawn and not is_network)
        loose.parent().removeChildNode(loose)


def _select(project: Any, arrivals: list[Arrival]) -> None:
    """What is selected decides which network the next dialog offers."""
    layers = [project.mapLayer(arrival.layer_id) for arrival in reversed(arrivals) if arrival.is_drawn]
    chosen = next((layer for layer in layers if fits(layer, "PIPES")), layers[-1] if layers else None)
    if any(arrival.redesigns for arrival in arrivals):
        results = (project.mapLayer(arrival.layer_id) for arrival in arrivals if not arrival.is_network)
        chosen = next((pipes for pipes in map(network_pipes, results) if pipes is not None), chosen)
    if qgis.utils.iface is not None and chosen is not None:
        qgis.utils.iface.setActiveLayer(chosen)
