"""Features held in memory, and those made from a network."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsLineString,
    QgsMultiLineString,
    QgsPoint,
    QgsWkbTypes,
)
from qgis.PyQt import QtCore

from ...core.fields import FIELDS
from ...core.frames import Table
from ...core.geometry import Point
from ...core.io.layers.rows import attribute_names, to_rows
from ...core.io.layers.settings_table import COLUMNS, settings_rows
from ...core.io.tables.layer import Layer
from ...core.messages import tr
from ...core.network.elements import KIND_NAMES, NODE_KINDS
from ...core.network.model import Network
from .frame import Frame

POINT, LINE, NO_GEOMETRY = QgsWkbTypes.Type.Point, QgsWkbTypes.Type.LineString, QgsWkbTypes.Type.NoGeometry
MULTI_LINE, MULTI_POLYGON = QgsWkbTypes.Type.MultiLineString, QgsWkbTypes.Type.MultiPolygon


@dataclass
class Features:
    name: str
    fields: QgsFields
    wkb_type: Any
    crs: Any
    rows: list[list[Any]] = field(default_factory=list)
    geometries: list[QgsGeometry] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    ours: dict[str, str] = field(default_factory=dict)
    """For each of our fields, the name that it has here."""
    table: Layer | None = None
    """The file's table that these were made from, which knows its units and its decimal mark."""

    def subset(self, rows: Sequence[int]) -> Features:
        return replace(self, rows=[self.rows[row] for row in rows], geometries=[self.geometries[row] for row in rows])


def make_field(name: str, python_type: type) -> QgsField:
    kind = {str: "String", float: "Double", datetime: "DateTime"}.get(python_type, "Int")
    if Qgis.QGIS_VERSION_INT >= 33800:
        return QgsField(name, getattr(QtCore.QMetaType.Type, kind if kind in ("Double", "Int") else f"Q{kind}"))
    return QgsField(name, getattr(QtCore.QVariant, kind))


def make_fields(fields: Iterable[QgsField]) -> QgsFields:
    result = QgsFields()
    for one in fields:
        result.append(one)
    return result


def cell(value: Any, python_type: type) -> Any:
    """QGIS silently refuses numpy's numbers, and must get NULL for NaN."""
    if value is None or value != value or (python_type is str and not value):
        return None
    return int(value) if python_type in (int, bool) else python_type(value)


def point_geometry(point: Point | None) -> QgsGeometry:
    return QgsGeometry(QgsPoint(*map(float, point))) if point is not None else QgsGeometry()


def line_geometry(path: Sequence[Point]) -> QgsGeometry:
    return QgsGeometry(QgsLineString(*map(list, zip(*path)))) if len(path) > 1 else QgsGeometry()


def lines_geometry(paths: Iterable[Sequence[Point]]) -> QgsGeometry:
    lines = QgsMultiLineString()
    for path in paths:
        if len(path) > 1:
            lines.addGeometry(QgsLineString(*map(list, zip(*path))))
    return QgsGeometry(lines)


def area_geometry(shape: Any) -> QgsGeometry:
    geometry = QgsGeometry()
    if not shape.is_empty:
        geometry.fromWkb(shape.wkb)
        geometry.convertToMultiType()
    return geometry


def new_features(
    names: Sequence[str],
    rows: Iterable[Sequence[Any]],
    wkb_type: Any = NO_GEOMETRY,
    geometries: Iterable[QgsGeometry] = (),
    frame: Frame | None = None,
) -> Features:
    """``names`` are from the field table, and ``geometries`` are in the frame's metres."""
    types = [FIELDS[name].type for name in names]
    features = Features(
        "", make_fields(map(make_field, names, types)), wkb_type, frame.crs if frame else QgsCoordinateReferenceSystem()
    )
    features.ours = {name: name for name in names}
    paced = frame.feedback.paced if frame else iter
    features.rows = [list(map(cell, row, types)) for row in paced(rows)]
    features.geometries = (
        list(map(frame.writer(), paced(geometries))) if frame else [QgsGeometry()] * len(features.rows)
    )
    return features


def layer_features(layer: Layer, crs: Any = None) -> Features:
    """A plain layer of points, lines or neither. A field is of numbers only if all its values are."""
    kinds = [{type(row[column]) for row in layer.rows} - {type(None)} for column in range(len(layer.fields))]
    types = [int if some == {int} else float if some and some <= {int, float} else str for some in kinds]
    rows = [[cell(value, kind) for value, kind in zip(row, types)] for row in layer.rows]
    kind = NO_GEOMETRY if not layer.shapes else POINT if len(layer.shapes[0][0]) == 1 else LINE
    shapes = [point_geometry(parts[0][0]) if kind == POINT else line_geometry(parts[0]) for parts in layer.shapes]
    fields = make_fields(map(make_field, layer.fields, types))
    table = layer if layer.is_file else None
    return Features(
        layer.name,
        fields,
        kind,
        crs or QgsCoordinateReferenceSystem(),
        rows,
        shapes or [QgsGeometry()] * len(rows),
        layer.feature_ids,
        table=table,
    )


def table_features(
    table: Table, wkb_type: Any = NO_GEOMETRY, geometries: Iterable[QgsGeometry] = (), frame: Frame | None = None
) -> Features:
    """A result's table, with its index as the first field."""
    return new_features([table.index.name, *table.columns], table.itertuples(), wkb_type, geometries, frame)


def with_dates(features: Features, names: Sequence[str]) -> Features:
    """Those fields, which hold text such as 2024-03-31 14:30:00, as real dates and times."""
    dated = [field.name() in names for field in features.fields]
    fields = (
        make_field(field.name(), datetime) if is_date else field for field, is_date in zip(features.fields, dated)
    )

    def moment(text: str) -> QtCore.QDateTime:
        # QGIS's time slider counts in UTC, which also has no hour that daylight saving skips.
        return QtCore.QDateTime.fromString(text.replace(" ", "T") + "Z", QtCore.Qt.DateFormat.ISODate)

    moments = cache(moment)
    rows = [
        [moments(value) if is_date and value else value for value, is_date in zip(row, dated)] for row in features.rows
    ]
    return replace(features, fields=make_fields(fields), rows=rows)


def network_features(network: Network, kind: str, frame: Frame) -> Features:
    if kind == "settings":
        features = new_features(COLUMNS, settings_rows(network))
    elif kind in NODE_KINDS:
        features = new_features(
            attribute_names(kind),
            to_rows(network, kind),
            POINT,
            (point_geometry(n.xy) for n in getattr(network, kind)),
            frame,
        )
    else:
        features = new_features(
            attribute_names(kind),
            to_rows(network, kind),
            LINE,
            (line_geometry(network.path(k)) for k in getattr(network, kind)),
            frame,
        )
    features.name, features.ids = tr(KIND_NAMES[kind]), list(range(1, len(features.rows) + 1))
    return features
