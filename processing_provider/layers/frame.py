"""Between map coordinates and the plane metres that the core works in."""

from __future__ import annotations

import math
import struct
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsUnitTypes,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QTransform

from ...core.feedback import Feedback
from ...core.messages import InputError, tr
from ...core.network.edit import reprojected
from ...core.network.model import Network
from ...core.types import Floats

_TRUE_TO_SCALE = 0.01
_COLLECTIONS = (4, 5, 11)  # WKB's multi-point, multi-line and multi-curve
_METRES = QgsUnitTypes.DistanceUnit.DistanceMeters


def known(crs: Any) -> Any:
    """A GeoPackage without a CRS reads as an undefined one, whose unit would be taken for degrees."""
    return QgsCoordinateReferenceSystem() if crs.description().startswith("Undefined ") else crs


class Frame:
    """A projected CRS that is true to scale is used as it is. Any other gives way to a local transverse Mercator."""

    def __init__(self, crs: Any, centre: QgsPointXY, context: Any, feedback: Feedback) -> None:
        crs = known(crs)
        self.crs, self.feedback, self._context = crs, feedback, context.transformContext()
        self.plane = crs
        """The CRS in which lengths are right."""
        self._scale = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), _METRES) if crs.isValid() else 1.0
        if not crs.isValid():
            feedback.info(tr("The network has no CRS, so its coordinates are taken as metres."))
        elif crs.isGeographic() or self._is_distorted(centre):
            if crs.isGeographic() and not (abs(centre.x()) <= 360 and abs(centre.y()) <= 90):
                raise InputError(
                    tr("The coordinates do not fit the CRS {crs}. Assign the right one.", crs=crs.authid())
                )
            place = self._degrees(centre)
            self.plane = QgsCoordinateReferenceSystem.fromProj(
                f"+proj=tmerc +lat_0={place.y():.2f} +lon_0={place.x():.2f} +datum=WGS84 +units=m"
            )
            self._scale = 1.0
            feedback.info(
                tr(
                    "The CRS {crs} is not true to scale here, so distances are measured on the ellipsoid.",
                    crs=crs.authid(),
                )
            )

    @property
    def is_plain(self) -> bool:
        """Whether map coordinates are already metres."""
        return self.plane is self.crs and self._scale == 1

    def _transform(self, source: Any, target: Any) -> Any:
        return (
            QgsCoordinateTransform(source, target, self._context)
            if source.isValid() and target.isValid() and source != target
            else None
        )

    def _degrees(self, point: QgsPointXY) -> QgsPointXY:
        transform = self._transform(self.crs, QgsCoordinateReferenceSystem("EPSG:4326"))
        return transform.transform(point) if transform else point

    def _is_distorted(self, centre: QgsPointXY) -> bool:
        ruler = QgsDistanceArea()
        ruler.setSourceCrs(self.crs, self._context)
        ruler.setEllipsoid("WGS84")
        try:
            if not self.crs.bounds().isEmpty() and not self.crs.bounds().buffered(3).contains(self._degrees(centre)):
                return False
            steps = [
                ruler.measureLine(centre, QgsPointXY(centre.x() + dx, centre.y() + dy))
                for dx, dy in ((100, 0), (0, 100))
            ]
        except QgsCsException:
            return False
        return any(step > 0 and abs(step / (100 * self._scale) - 1) > _TRUE_TO_SCALE for step in steps)

    def point_in_metres(self, x: float, y: float, is_degrees: bool) -> tuple[float, float] | None:
        """From a table's coordinates, which are in this CRS unless they are, or can only be, longitude and latitude."""
        in_range = abs(x) <= 180 and abs(y) <= 90
        is_wgs84 = in_range and self.crs.isValid() and (is_degrees or not self.crs.isGeographic())
        try:
            parts = self.reader(QgsCoordinateReferenceSystem("EPSG:4326") if is_wgs84 else self.crs)(
                QgsGeometry.fromPointXY(QgsPointXY(x, y))
            )
        except QgsCsException:
            return None
        return float(parts[0][0, 0]), float(parts[0][0, 1])

    def reader(self, crs: Any) -> Any:
        """A function from a geometry in ``crs`` to its parts, each an array of x and y in metres and any z."""
        transforms = [t for t in (self._transform(known(crs), self.crs), self._transform(self.crs, self.plane)) if t]

        def parts(geometry: QgsGeometry) -> list[Floats]:
            if geometry.isNull() or geometry.isEmpty():
                return []
            geometry = (
                geometry.pointOnSurface()
                if geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry
                else QgsGeometry(geometry)
            )
            if QgsWkbTypes.isCurvedType(geometry.wkbType()):
                geometry = QgsGeometry(geometry.constGet().segmentize())
            for transform in transforms:
                geometry.transform(transform)
            arrays = _wkb_parts(bytes(geometry.asWkb()), 0)[0]
            return [
                array * [self._scale, self._scale, 1][: array.shape[1]]
                for array in arrays
                if len(array) and math.isfinite(array[:, :2].sum())
            ]

        return parts

    def to_metres(self, points: Floats) -> Floats:
        return _moved(points, self._transform(self.crs, self.plane)) * self._scale

    def to_map(self, points: Floats, crs: Any = None) -> Floats:
        """Into the network's CRS, or on into another."""
        points = _moved(
            np.asarray(points, dtype=float).reshape(-1, 2) / self._scale, self._transform(self.plane, self.crs)
        )
        return points if crs is None else _moved(points, self._transform(self.crs, crs))

    def on_map(self, network: Network) -> Network:
        return network if self.is_plain else reprojected(network, self.to_map)

    def writer(self) -> Any:
        """A function that moves a geometry from metres into the network's CRS."""
        back, scaling = self._transform(self.plane, self.crs), QTransform.fromScale(1 / self._scale, 1 / self._scale)

        def move(geometry: QgsGeometry) -> QgsGeometry:
            if back or self._scale != 1:
                geometry.transform(back or scaling)
            return geometry

        return move


def _moved(points: Floats, transform: Any) -> Floats:
    if transform is None:
        return points
    moved = np.full(np.shape(points), np.nan)
    for row, (x, y) in enumerate(points.tolist()):
        try:
            point = transform.transform(x, y)
        except QgsCsException:
            continue
        moved[row] = point.x(), point.y()
    return moved


def _wkb_parts(data: bytes, offset: int) -> tuple[list[Floats], int]:
    """Reading the bytes is many times quicker than asking QGIS for each vertex."""
    (code,) = struct.unpack_from("<I", data, offset + 1)
    kind, extras = (code & 0xFFFF) % 1000, (code & 0xFFFF) // 1000
    has_z = extras in (1, 3) or bool(code & 0x80000000)
    width, offset = 2 + has_z + (extras >= 2), offset + 5
    count = 1
    if kind != 1:
        (count,), offset = struct.unpack_from("<I", data, offset), offset + 4
    if kind <= 2:
        return [
            np.frombuffer(data, "<f8", count * width, offset).reshape(count, width)[:, : 2 + has_z]
        ], offset + 8 * count * width
    parts = []
    for _ in range(count if kind in _COLLECTIONS else 0):
        more, offset = _wkb_parts(data, offset)
        parts += more
    return parts, offset
