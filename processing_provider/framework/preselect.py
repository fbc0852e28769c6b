"""Offers the project's network layers in a dialog."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QThread

_POINT, _LINE, _NONE = (
    QgsWkbTypes.GeometryType.PointGeometry,
    QgsWkbTypes.GeometryType.LineGeometry,
    QgsWkbTypes.GeometryType.NullGeometry,
)


class Sign(NamedTuple):
    """Fields, in lower case, that give a layer away."""

    has: set[str]
    lacks: set[str] = set()


_GEOMETRY = {"PIPES": _LINE, "PUMPS": _LINE, "VALVES": _LINE, "SETTINGS": _NONE}
_SIGNS = {
    "PIPES": (Sign({"diam_mm", "roughness"}), Sign({"diameter", "roughness"}), Sign({"diameter", "roughcoeff"})),
    "JUNCTIONS": (
        Sign({"elev_m", "demand_lps"}),
        Sign({"elevation", "base_demand"}),
        Sign({"elevation", "base_deman"}),
        Sign({"elevation", "basedem"}),
    ),
    "RESERVOIRS": (
        Sign(has={"head_m"}, lacks={"elev_m", "elevation", "flow_lps"}),
        Sign({"base_head"}),
        Sign({"totalhead"}),
    ),
    "TANKS": (Sign({"init_m", "max_m"}), Sign({"init_level"}), Sign({"inilevel"})),
    "PUMPS": (Sign({"power_kw", "speed"}), Sign({"pump_type"}), Sign({"idhfcurve"}), Sign({"pumpcurvid"})),
    "VALVES": (Sign({"valve_type"}), Sign({"valvetype", "setting"}), Sign({"type", "setting"})),
    "SETTINGS": (Sign({"section", "name", "value"}),),
    "ISOLATION_VALVES": (Sign({"closed", "unusable"}),),
}


def fits(layer: QgsVectorLayer, parameter: str) -> bool:
    names = {field.name().lower() for field in layer.fields()}
    has_sign = any(sign.has <= names and not sign.lacks & names for sign in _SIGNS[parameter])
    return has_sign and layer.geometryType() == _GEOMETRY.get(parameter, _POINT)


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
    home = next((node.parent() for node in nodes if fits(node.layer(), "PIPES")), None)
    for name in _SIGNS:
        definition = algorithm.parameterDefinition(name)
        found = next((node.layer() for node in nodes if node.parent() == home and fits(node.layer(), name)), None)
        if definition and found is not None:
            definition.setGuiDefaultValueOverride(found.id())
            # What is filled in for the user must be in plain view, or it could linger from another network.
            if definition.flags() & definition.Flag.FlagAdvanced:
                definition.setFlags(definition.flags() ^ definition.Flag.FlagAdvanced)
