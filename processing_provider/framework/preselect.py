"""Offers the project's network layers in a dialog."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QThread

_POINT, _LINE, _NONE = (
    QgsWkbTypes.GeometryType.PointGeometry,
    QgsWkbTypes.GeometryType.LineGeometry,
    QgsWkbTypes.GeometryType.NullGeometry,
)
# A parameter's geometry, and sets of fields that give its layer away.
_SIGNS = {
    "PIPES": (_LINE, "diam_mm roughness", "diameter roughness", "diameter roughcoeff"),
    "JUNCTIONS": (_POINT, "elev_m demand_lps", "elevation base_demand", "elevation base_deman", "elevation basedem"),
    "RESERVOIRS": (_POINT, "head_m !elev_m !elevation !flow_lps", "base_head", "totalhead"),
    "TANKS": (_POINT, "init_m max_m", "init_level", "inilevel"),
    "PUMPS": (_LINE, "power_kw speed", "pump_type", "idhfcurve"),
    "VALVES": (_LINE, "valve_type", "valvetype setting", "type setting"),
    "SETTINGS": (_NONE, "section name value"),
    "ISOLATION_VALVES": (_POINT, "closed unusable"),
}


def _fits(layer: Any, geometry: Any, *signs: str) -> bool:
    names = {field.name().lower() for field in layer.fields()}
    return layer.geometryType() == geometry and any(
        all((word[1:] not in names) if word[0] == "!" else (word in names) for word in sign.split()) for sign in signs
    )


def preselect(algorithm: Any) -> None:
    """The topmost fitting layer, preferring the group that holds the network. Scripts and models are not affected."""
    application = QgsApplication.instance()
    if (
        application is None
        or QThread.currentThread() != application.thread()
        or not algorithm.parameterDefinition("SETTINGS")
    ):
        return
    nodes = [
        node for node in QgsProject.instance().layerTreeRoot().findLayers() if isinstance(node.layer(), QgsVectorLayer)
    ]
    # Results are valid inputs, but the layers that the user edits come first.
    nodes.sort(key=lambda node: node.layer().fields().lookupField("ms_result") >= 0)
    home = next((node.parent() for node in nodes if _fits(node.layer(), *_SIGNS["PIPES"])), None)
    for name, signs in _SIGNS.items():
        definition = algorithm.parameterDefinition(name)
        found = next((node.layer() for node in nodes if node.parent() == home and _fits(node.layer(), *signs)), None)
        if definition and found is not None:
            definition.setGuiDefaultValueOverride(found.id())
            # What is filled in for the user must be in plain view, or it could linger from another network.
            if definition.flags() & definition.Flag.FlagAdvanced:
                definition.setFlags(definition.flags() ^ definition.Flag.FlagAdvanced)
