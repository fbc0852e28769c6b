"""What makes a layer easy to edit and to query: value lists, defaults and map tips."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsDefaultValue, QgsEditorWidgetSetup, QgsExpression, QgsFieldConstraints

from ...core.messages import mark, tr
from ...core.network.elements import DEFAULT_ROUGHNESS, STATUSES, VALVE_TYPES

_STATUS_NAMES = {
    "open": mark("Open"),
    "closed": mark("Closed"),
    "cv": mark("Check valve"),
    "active": mark("Regulating"),
}
_NEEDED = ("diam_mm", "elev_m", "head_m", "init_m", "max_m", "diam_m", "valve_type")
_TIP_ROWS = 9
_PREFIXES = {"pipes": "P", "pumps": "PU", "valves": "V", "junctions": "J", "reservoirs": "R", "tanks": "T"}
# Such as new_P1: one more than the highest so far.
_NEXT_ID = (
    "'new_{prefix}' || (coalesce(maximum(to_int(regexp_substr(\"id\", '([0-9]+)$')), "
    "filter:=regexp_match(\"id\", '^new_{prefix}[0-9]+$') > 0), 0) + 1)"
)


def set_form(layer: Any, kind: str, headloss: str) -> None:
    """For a layer of a network."""
    lists = {
        "status": [{tr(_STATUS_NAMES[status]): status} for status in STATUSES.get(kind, ())],
        "valve_type": [{name: name} for name in VALVE_TYPES],
        "overflow": [{tr("no"): 0}, {tr("yes"): 1}],
    }
    defaults = {
        "status": STATUSES.get(kind, ("",))[0],
        "roughness": DEFAULT_ROUGHNESS[headloss],
        "speed": 1,
        "valve_type": VALVE_TYPES[0],
        **dict.fromkeys(("minor_loss", "demand_lps", "min_m", "overflow"), 0),
    }
    for position, name in enumerate(layer.fields().names()):
        if lists.get(name):
            layer.setEditorWidgetSetup(position, QgsEditorWidgetSetup("ValueMap", {"map": lists[name]}))
        if name in defaults:
            layer.setDefaultValueDefinition(position, QgsDefaultValue(QgsExpression.quotedValue(defaults[name])))
        if name == "id" and kind in _PREFIXES:
            layer.setDefaultValueDefinition(position, QgsDefaultValue(_NEXT_ID.format(prefix=_PREFIXES[kind])))
        if name == "diam_mm":
            layer.setDefaultValueDefinition(position, QgsDefaultValue('majority("diam_mm")'))
        if name in _NEEDED:
            constraints = QgsFieldConstraints
            layer.setFieldConstraint(
                position,
                constraints.Constraint.ConstraintNotNull,
                constraints.ConstraintStrength.ConstraintStrengthSoft,
            )


def set_map_tip(layer: Any, names: list[str]) -> None:
    rows = []
    for position in [at for at in map(layer.fields().lookupField, dict.fromkeys(names)) if at >= 0][:_TIP_ROWS]:
        field = layer.fields().at(position)
        column = QgsExpression.quotedColumnRef(field.name())
        if field.isNumeric():
            value = f"round({column}, if(abs({column}) < 100, 2, 0))"
        else:
            value = f"replace(replace(to_string({column}), '&', '&amp;'), '<', '&lt;')"
        title = escape(field.displayName()).replace("[", "&#91;")
        rows.append(f"<tr><td>{title}</td><td><b>[% coalesce(to_string({value}), '–') %]</b></td></tr>")
    layer.setMapTipTemplate(f"<table>{''.join(rows)}</table>")
