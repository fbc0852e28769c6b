"""Which part of a network a layer is, by its fields."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import QgsVectorLayer, QgsWkbTypes

from .facts import facts_of

POINT, LINE, NONE = (
    QgsWkbTypes.GeometryType.PointGeometry,
    QgsWkbTypes.GeometryType.LineGeometry,
    QgsWkbTypes.GeometryType.NullGeometry,
)


class Sign(NamedTuple):
    """Fields, in lower case, that give a layer away."""

    has: set[str]
    lacks: set[str] = set()


_GEOMETRY = {"PIPES": LINE, "PUMPS": LINE, "VALVES": LINE, "SETTINGS": NONE}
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
    return has_sign and layer.geometryType() == _GEOMETRY.get(parameter, POINT)


def is_whole_network(layer: QgsVectorLayer) -> bool:
    """The pipes to close have the same fields, but are only a few."""
    return fits(layer, "PIPES") and facts_of(layer).analysis != "managepressure"


def is_result(layer: QgsVectorLayer) -> bool:
    return layer.fields().lookupField("ms_result") >= 0
