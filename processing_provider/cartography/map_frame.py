"""A map on a sheet, with its scale bar, inset and numbered marks. Sizes are in mm."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsProcessingContext,
    QgsUnitTypes,
)
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor

from ...core.display import retitled
from ...core.feedback import LOG
from ...core.messages import tr
from ...core.report.charts import ticks
from ...core.report.palette import RED
from ..layers.frame import Frame, known
from .layout import Pages, text_format
from .subject import Subject

_APART = 5.0


class MapFrame:
    """``extent`` and every place are in the CRS of the subject's layer. ``looks`` has other styles by layer id."""

    def __init__(self, pages: Pages, subject: Subject, box: QRectF, extent: Any, looks: dict[str, str]) -> None:
        self._pages, self._subject, self._box = pages, subject, box
        crs = known(subject.layer.crs())
        self._crs = Frame(crs, extent.center(), QgsProcessingContext(), LOG).plane
        self._transform = QgsCoordinateTransform(crs, self._crs, pages.project)
        self.view = self._view(box, extent, subject.layers, looks)
        self._taken: list[QPointF] = []
        self._metres_each = subject.metres_each
        if self._crs.isValid():
            step = 10 ** math.floor(math.log10(self.view.scale())) / 10
            self.view.setScale(math.ceil(self.view.scale() / step) * step)
            self._metres_each = QgsUnitTypes.fromUnitToUnitFactor(
                self._crs.mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters
            )
            arrow = QgsLayoutItemPicture(pages.layout)
            arrow.setPicturePath(str(Path(__file__).with_name("north.svg")))
            arrow.setLinkedMap(self.view)
            pages.place(arrow, QRectF(box.right() - 9, box.top() + 2, 6, 11))
        if self._metres_each:
            self._scale_bar(self._metres_each)

    @property
    def scale(self) -> str:
        if not self._metres_each:
            return tr("No CRS: not to scale")
        ratio = float(f"{1000 * self.view.extent().width() * self._metres_each / self._box.width():.2g}")
        return (
            f"1 : {ratio:,.0f}"
            if self._crs.isValid()
            else tr("About 1 : {ratio:,.0f}, by the pipes' lengths", ratio=ratio)
        )

    def _view(self, box: QRectF, extent: Any, layers: list[Any], looks: dict[str, str]) -> Any:
        view = QgsLayoutItemMap(self._pages.layout)
        self._pages.place(view, box)
        view.setCrs(self._crs if self._crs.isValid() else self._subject.layer.crs())
        view.setLayers(layers)
        view.setKeepLayerSet(True)
        view.setLayerStyleOverrides(looks)
        view.setKeepLayerStyles(True)
        view.setFrameEnabled(True)
        view.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
        extent = self._transform.transformBoundingBox(extent)
        view.zoomToExtent(extent.buffered(0.06 * max(extent.width(), extent.height()) or 100))
        return view

    def _scale_bar(self, metres_each: float) -> None:
        metres, units = self.view.extent().width() * metres_each, QgsUnitTypes.DistanceUnit
        is_long = metres > 12_000
        name, unit = retitled("km" if is_long else "m")
        size = unit.size * (1000 if is_long else 1)
        length = float(ticks(0, metres / size, 14)[1])
        bar = QgsLayoutItemScaleBar(self._pages.layout)
        bar.setLinkedMap(self.view)
        bar.setStyle("Single Box")
        if self._crs.isValid():
            kinds = {"m": "Meters", "km": "Kilometers", "ft": "Feet", "mi": "Miles"}
            bar.setUnits(getattr(units, f"Distance{kinds[name]}"))
            bar.setUnitsPerSegment(length)
        else:
            bar.setUnits(units.DistanceUnknownUnit)
            bar.setMapUnitsPerScaleBarUnit(size / metres_each)
            bar.setUnitsPerSegment(length * size / metres_each)
        bar.setUnitLabel(name)
        bar.setNumberOfSegmentsLeft(0)
        bar.setNumberOfSegments(2)
        bar.setHeight(1.5)
        bar.setLabelBarSpace(1)
        bar.setTextFormat(text_format(7))
        bar.setBackgroundEnabled(True)
        bar.setBackgroundColor(QColor(255, 255, 255, 200))
        self._pages.place(bar, QRectF(self._box.left() + 2, self._box.bottom() - 9, 1, 1))
        bar.resizeToMinimumWidth()

    def shows(self, layer: Any) -> bool:
        if known(layer.crs()) != known(self._subject.layer.crs()):
            return True
        back = QgsCoordinateTransform(self._crs, known(layer.crs()), self._pages.project)
        return any(layer.getFeatures(QgsFeatureRequest(back.transformBoundingBox(self.view.extent())).setLimit(1)))

    def inset(self, avoiding: Sequence[Any]) -> None:
        """The whole network, if the map shows a small part, in the corner that hides the fewest of those places."""
        pipes, box = self._subject.pipes, self._box
        if pipes is None or known(pipes.crs()) != known(self._subject.layer.crs()):
            return
        whole, part = self._transform.transformBoundingBox(pipes.extent()), self.view.extent()
        if whole.intersect(part).area() > whole.area() / 2:
            return
        corners = [QRectF(box.left() + 1, box.top() + 1, 42, 34), QRectF(box.right() - 43, box.bottom() - 35, 42, 34)]
        corner = min(corners, key=lambda one: sum(one.contains(self._on_paper(place)) for place in avoiding))
        overview = self._view(corner, pipes.extent(), [pipes], {pipes.id(): self._subject.in_small()}).overview()
        overview.setLinkedMap(self.view)
        outline = {"color": "213,94,0,70", "outline_color": RED, "outline_width": "0.5"}
        overview.setFrameSymbol(QgsFillSymbol.createSimple(outline))
        overview.setEnabled(True)

    def _on_paper(self, place: Any) -> QPointF:
        point, extent, box = self._transform.transform(place), self.view.extent(), self._box
        return QPointF(
            box.left() + box.width() * (point.x() - extent.xMinimum()) / extent.width(),
            box.top() + box.height() * (extent.yMaximum() - point.y()) / extent.height(),
        )

    def mark(self, place: Any, text: str, colour: str, across: float, is_round: bool = True) -> None:
        if self._box.contains(point := self._on_paper(place)):
            self._pages.badge(point, text, colour, across, is_round)
            self._taken.append(point)

    def number(self, places: Sequence[Any], texts: Sequence[str], colours: Sequence[str]) -> None:
        """Each beside its place, clear of the others, with a line to it."""
        points = list(map(self._on_paper, places))
        inside, spots = self._box.adjusted(3, 3, -3, -3), []
        self._taken += points
        for point in points:
            around = (
                point + QPointF(math.cos(turn * math.pi / 6 - 0.8), math.sin(turn * math.pi / 6 - 0.8)) * reach
                for reach in range(7, 40, 3)
                for turn in range(12)
            )
            spots.append(next((spot for spot in around if inside.contains(spot) and self._is_clear(spot)), point))
            self._taken.append(spots[-1])
            self._pages.line(point, spots[-1])
        for spot, text, colour in zip(spots, texts, colours):
            self._pages.badge(spot, text, colour)

    def _is_clear(self, spot: QPointF) -> bool:
        return all(math.hypot(spot.x() - other.x(), spot.y() - other.y()) >= _APART for other in self._taken)
