"""What a dialog offers at first: the network of the selected layer, and no guess where there is nothing to go by."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import QgsApplication, QgsLayerTree, QgsProcessingContext, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QThread

from ...core.messages import tr
from .companions import layers_in
from .facts import facts_of, find_layer
from .places import NAME_MARK
from .signs import LINE, POINT, fits, is_result, is_whole_network
from .tree import MAIN_LAYER, shown_results

_VALVES = re.compile(r"valve|vanne|schieber|v[aá]lvula|阀", re.IGNORECASE)
_VALVES_ENTRY = ("Mainstay", "isolation_valves")


def lasting_folder() -> Path:
    """That of the project once it is saved, and else one in the profile."""
    home = QgsProject.instance().absolutePath()
    return Path(home) if home else profile_folder()


def profile_folder() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath(), "mainstay", "networks")


def _is_main_thread() -> bool:
    """A model may run its steps on another, where the project must not be touched."""
    application = QgsApplication.instance()
    return application is not None and QThread.currentThread() == application.thread()


def _selected_node() -> Any:
    iface = qgis.utils.iface
    return iface.layerTreeView().currentNode() if iface is not None else None


def selected_pipes() -> Any:
    """The selected layer, or the pipes of its network or group, or else the topmost network's, if any."""
    root, node = QgsProject.instance().layerTreeRoot(), _selected_node()
    near: list[Any] = []
    if node is not None:
        is_layer = QgsLayerTree.isLayer(node)
        group = node.parent() if is_layer else node
        around = [one.layer() for one in group.findLayers()] if group != root else []
        near = ([node.layer()] if is_layer else []) + sorted(_vectors(around), key=is_result)
    everywhere = sorted(_vectors([one.layer() for one in root.findLayers()]), key=is_result)
    for layer in (*_vectors(near), *everywhere):
        if is_whole_network(layer):
            return layer
        if facts_of(layer).analysis and (pipes := network_pipes(layer)) is not None:
            return pipes
    return None


def _vectors(layers: list[Any]) -> list[Any]:
    return [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isValid()]


def network_pipes(layer: Any) -> Any:
    """The project's layer of pipes from which a result came, if there is one."""
    pipes = find_layer(facts_of(layer).network.get("PIPES", {}), QgsProcessingContext(), layer)
    return pipes if pipes is not None and QgsProject.instance().mapLayer(pipes.id()) is not None else None


def _home_of(pipes: Any) -> Any:
    home = network_pipes(pipes) if facts_of(pipes).analysis else None
    return pipes if home is None else home


def _chosen_valves() -> dict[str, str]:
    """Layers' ids, by the id of a network's pipes."""
    return json.loads(QgsProject.instance().readEntry(*_VALVES_ENTRY, "{}")[0])


def remember_valves(pipes: Any, valves: Any) -> None:
    """In the project, for the next dialog and for the click tool."""
    project = QgsProject.instance()
    if _is_main_thread() and pipes is not None and valves is not None and project.mapLayer(valves.id()) is not None:
        project.writeEntry(*_VALVES_ENTRY, json.dumps({**_chosen_valves(), _home_of(pipes).id(): valves.id()}))


def isolation_valves(pipes: Any, by_name: bool = False) -> Any:
    """The layer that was last chosen with their network.

    Or else that in its group which has our fields, or the one whose name says so.
    """
    home, project = _home_of(pipes), QgsProject.instance()
    if (chosen := project.mapLayer(_chosen_valves().get(home.id(), ""))) is not None:
        return chosen
    node = project.layerTreeRoot().findLayer(home.id())
    layers = [one for one in layers_in(node.parent()) if not facts_of(one).analysis] if node is not None else []
    points = [one for one in layers if one.geometryType() == POINT and not fits(one, "VALVES")]
    named = [one for one in points if by_name and _VALVES.search(one.name())]
    return next((one for one in points if fits(one, "ISOLATION_VALVES")), named[0] if len(named) == 1 else None)


def possible_valves() -> list[Any]:
    """The project's points that are neither results nor nodes, with those named as valves first."""
    layers = _vectors([node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()])
    kinds = ("JUNCTIONS", "RESERVOIRS", "TANKS")
    points = (one for one in layers if one.geometryType() == POINT and not facts_of(one).analysis)
    others = (one for one in points if not any(fits(one, kind) for kind in kinds))
    return sorted(others, key=lambda one: not _VALVES.search(one.name()))


def preselect(algorithm: Any) -> None:
    """Scripts and models are not affected."""
    if not _is_main_thread():
        return
    offers: dict[str, Any] = {}
    if algorithm.name() == "buildnetwork":
        offers = _for_a_register()
    elif algorithm.name() == "mapsheet":
        offers = _for_a_sheet()
    elif algorithm.parameterDefinition("PIPES") and (pipes := selected_pipes()) is not None:
        valves = isolation_valves(pipes)
        offers = {"PIPES": pipes.id(), "ISOLATION_VALVES": None if valves is None else valves.id()}
        if algorithm.parameterDefinition("OTHER_PIPES"):
            offers.update(_for_a_variant(pipes))
    if (package := algorithm.parameterDefinition("OUT_NETWORK")) and package.createByDefault():
        offers["OUT_NETWORK"] = str(lasting_folder() / f"{NAME_MARK}.gpkg")
    for definition in algorithm.parameterDefinitions():
        # Left alone, a required picker would show whatever comes first.
        is_required = definition.type() in ("source", "field") and not definition.flags() & definition.Flag.FlagOptional
        if offer := offers.get(definition.name()) or (is_required and tr("Choose…")):
            definition.setGuiDefaultValueOverride(offer)


def _for_a_variant(pipes: Any) -> dict[str, Any]:
    """Today's network comes first, if the selected one is a copy or a design of it."""
    own = network_pipes(pipes) if facts_of(pipes).analysis else pipes
    today = find_layer(facts_of(own).variant_of, QgsProcessingContext(), own) if own is not None else None
    if today is None or QgsProject.instance().mapLayer(today.id()) is None:
        return {}
    return {"PIPES": today.id(), "OTHER_PIPES": own.id()}


def _for_a_sheet() -> dict[str, Any]:
    """The selected result, or else the one that is shown. After a design, today's network is selected."""
    node = _selected_node()
    selected = _vectors([node.layer()] if node is not None and QgsLayerTree.isLayer(node) else [])
    if selected and facts_of(selected[0]).analysis:
        return {"LAYER": selected[0].id()}
    return {"LAYER": next((group.customProperty(MAIN_LAYER) for group in shown_results(QgsProject.instance())), None)}


def _for_a_register() -> dict[str, Any]:
    node = _selected_node()
    layers = _vectors([node.layer()] if node is not None and QgsLayerTree.isLayer(node) else [])
    if not layers or layers[0].geometryType() != LINE:
        return {}
    return {"PIPES": layers[0].id()}
