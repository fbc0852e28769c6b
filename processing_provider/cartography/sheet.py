"""A print layout: a map on the left, and its legend and findings on the right. Sizes are in mm."""

from __future__ import annotations

import math
import re
import textwrap
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsLayoutExporter,
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemManualTable,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsPrintLayout,
    QgsProcessingContext,
    QgsRectangle,
    QgsTableCell,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont

from ...core.feedback import LOG
from ...core.messages import InputError, require, tr
from ...core.network.edit import fresh_name
from ...core.report.charts import text_width, ticks
from ...core.report.palette import GREY, INK
from ..layers.frame import Frame
from .findings import top_findings

_MARGIN, _TITLE_HEIGHT, _PANEL, _ROW = 10.0, 13.0, 88.0, 5.2


def in_project(layer: Any, project: Any) -> Any:
    """A layout can only show the project's layers. Processing opens files without their saved style."""
    if project.mapLayer(layer.id()) is not None:
        return layer
    copy = layer.clone()
    if copy.providerType() == "ogr":
        copy.loadDefaultStyle()
    return project.addMapLayer(copy)


def _font(size: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def _text_format(size: float, bold: bool = False, colour: str = INK) -> QgsTextFormat:
    text = QgsTextFormat.fromQFont(_font(size, bold))
    text.setColor(QColor(colour))
    return text


def _literal(text: str) -> str:
    """Layouts evaluate ``[% %]``; a zero-width space keeps a user's text from being run."""
    return text.replace("[%", "[\u200b%")


class Sheet:
    def __init__(
        self, project: Any, layer: Any, others: list[Any], title: str, paper: tuple[float, float], rows: int
    ) -> None:
        self._project, self._title = project, title
        self._layout = QgsPrintLayout(project)
        self._layout.initializeDefaults()
        self._layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*paper))
        top, bottom, panel = _MARGIN + _TITLE_HEIGHT, paper[1] - _MARGIN - 5, paper[0] - _MARGIN - _PANEL
        # Points over lines over areas over rasters, and the result over others of its kind.
        layers = sorted(
            [layer, *others],
            key=lambda one: getattr(k := one.geometryType(), "value", k) if isinstance(one, QgsVectorLayer) else 9,
        )
        self._label(
            title,
            QRectF(_MARGIN, _MARGIN - 1, paper[0] - 2 * _MARGIN, _TITLE_HEIGHT - 1),
            min(18, 1100 / max(len(title), 1) + 2),
            bold=True,
        )
        self._map(layer, layers, QRectF(_MARGIN, top, panel - 5 - _MARGIN, bottom - top))
        table_top = self._legend([layer, *(one for one in layers if one is not layer)], panel, top) + 4
        self._table(layer, rows, QRectF(panel, table_top, _PANEL, bottom - table_top))
        crs = self._view.crs()
        credit = [
            "Mainstay",
            crs.authid(),
            f"1 : {self._view.scale():,.0f}" if crs.isValid() else tr("No CRS: not to scale"),
        ]
        self._label("  ·  ".join(filter(None, credit)), QRectF(_MARGIN, bottom + 1, 200, 5), 7, colour=GREY)

    def _place(self, item: Any, box: QRectF) -> None:
        self._layout.addLayoutItem(item)
        item.attemptSetSceneRect(box)

    def _label(self, text: str, box: QRectF, size: float, bold: bool = False, colour: str = INK) -> None:
        label = QgsLayoutItemLabel(self._layout)
        label.setText(_literal(text))
        if hasattr(label, "setTextFormat"):
            label.setTextFormat(_text_format(size, bold, colour))
        else:
            label.setFont(_font(size, bold))
            label.setFontColor(QColor(colour))
        self._place(label, box)

    def _map(self, layer: Any, layers: list[Any], box: QRectF) -> None:
        view = self._view = QgsLayoutItemMap(self._layout)
        self._place(view, box)
        extent = _focus(layer, layers)
        crs = Frame(layer.crs(), extent.center(), QgsProcessingContext(), LOG).plane
        if crs != layer.crs():
            extent = QgsCoordinateTransform(layer.crs(), crs, self._project).transformBoundingBox(extent)
        view.setCrs(crs)
        view.setLayers(layers)
        view.setKeepLayerSet(True)
        view.setFrameEnabled(True)
        view.setFrameStrokeWidth(QgsLayoutMeasurement(0.2))
        view.zoomToExtent(extent.buffered(0.06 * max(extent.width(), extent.height()) or 100))
        if not crs.isValid():
            return
        step = 10 ** math.floor(math.log10(view.scale())) / 10
        view.setScale(math.ceil(view.scale() / step) * step)
        metres = float(ticks(0, view.scale() * box.width() / 1000, 14)[1])
        bar = QgsLayoutItemScaleBar(self._layout)
        bar.setLinkedMap(view)
        bar.setStyle("Single Box")
        bar.setUnits(
            QgsUnitTypes.DistanceUnit.DistanceKilometers if metres >= 1000 else QgsUnitTypes.DistanceUnit.DistanceMeters
        )
        bar.setUnitLabel("km" if metres >= 1000 else "m")
        bar.setUnitsPerSegment(metres / 1000 if metres >= 1000 else metres)
        bar.setNumberOfSegmentsLeft(0)
        bar.setNumberOfSegments(2)
        bar.setHeight(1.5)
        bar.setLabelBarSpace(1)
        bar.setTextFormat(_text_format(8))
        bar.setBackgroundEnabled(True)
        bar.setBackgroundColor(QColor(255, 255, 255, 200))
        self._place(bar, QRectF(box.left() + 2, box.bottom() - 10, 1, 1))
        bar.resizeToMinimumWidth()
        arrow = QgsLayoutItemPicture(self._layout)
        arrow.setPicturePath(str(Path(__file__).with_name("north.svg")))
        arrow.setLinkedMap(view)
        self._place(arrow, QRectF(box.right() - 11, box.top() + 3, 8, 14))

    def _legend(self, layers: list[Any], left: float, top: float) -> float:
        """Returns where it ends."""
        legend = QgsLayoutItemLegend(self._layout)
        legend.setLinkedMap(self._view)
        legend.setAutoUpdateModel(False)
        root = legend.model().rootGroup()
        root.clear()
        drawn = [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.featureCount()]
        plain = [layer for layer in drawn if layer.renderer().type() == "singleSymbol"]
        # Layers of one symbol get a heading too, or they would read as classes of the layer above.
        for layer in (*(layer for layer in drawn if layer not in plain), *plain):
            group = (
                root
                if layer not in plain or plain == drawn
                else root.findGroup(tr("Other layers")) or root.addGroup(tr("Other layers"))
            )
            name = layer.name()
            group.addLayer(layer).setCustomProperty(
                "legend/title-label", _literal(name if len(name) <= 28 else name[:27] + "…")
            )
        styles = QgsLegendStyle.Style
        for style, font in (
            (styles.Group, _font(9, True)),
            (styles.Subgroup, _font(9, True)),
            (styles.SymbolLabel, _font(8)),
        ):
            legend.setStyleFont(style, font)
        legend.setStyleMargin(styles.Symbol, 1.2)
        legend.setSymbolHeight(3)
        legend.setBoxSpace(0)
        size = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
        if size.height() > 75:
            legend.setColumnCount(2)
            legend.setSplitLayer(len(layers) == 1 or size.height() > 150)
            size = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
        self._place(legend, QRectF(left, top, _PANEL, size.height()))
        return top + size.height()

    def _table(self, layer: Any, count: int, box: QRectF) -> None:
        caption, header, rows = top_findings(layer, max(min(count, int((box.height() - 20) / _ROW)), 0))
        if not rows:
            return
        self._label(caption, QRectF(box.left(), box.top(), box.width(), 6), 9, bold=True)
        table = QgsLayoutItemManualTable.create(self._layout)
        self._layout.addMultiFrame(table)
        words = [max(map(text_width, title.split() if title.isascii() else [title[:4]])) for title in header]
        needs = [max(words[column], *(text_width(row[column]) for row in rows)) + 14 for column in range(len(header))]
        widths = [(box.width() - 2.1 * len(header)) * need / sum(needs) for need in needs]
        titles = [
            textwrap.wrap(title, int(width / (1.35 if title.isascii() else 2.3)), break_long_words=not title.isascii())
            for title, width in zip(header, widths)
        ]
        contents: list[list[Any]] = [[] for _ in range(len(rows) + 1)]
        for column, title in enumerate(titles):
            is_number = all(re.fullmatch(r"[-–\d.,]+", row[column]) for row in rows)
            indent = "" if is_number or not column else "   "
            for cells, lines in zip(contents, [title, *([row[column]] for row in rows)]):
                cells.append(QgsTableCell("\n".join(indent + line for line in lines)))
                cells[-1].setHorizontalAlignment(
                    Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
                )
                cells[-1].setBackgroundColor(QColor("#eceff1" if cells is contents[0] else "#ffffff"))
        table.setTableContents(contents)
        table.setColumnWidths(widths)
        table.setRowHeights([3.2 * max(map(len, titles))])
        table.setContentTextFormat(_text_format(7))
        table.setVerticalGrid(False)
        table.setGridStrokeWidth(0.1)
        table.setGridColor(QColor(GREY))
        frame = QgsLayoutFrame(self._layout, table)
        frame.attemptSetSceneRect(box.adjusted(0, 6, 0, 0))
        table.addFrame(frame)

    def export(self, path: str, dpi: int) -> None:
        suffix, exporter = Path(path).suffix.lower(), QgsLayoutExporter(self._layout)
        require(suffix in (".pdf", ".png"), tr("{file} must end in .pdf or .png.", file=path))
        if suffix == ".pdf":
            settings = QgsLayoutExporter.PdfExportSettings()
            settings.dpi = dpi
            written = exporter.exportToPdf(path, settings) == QgsLayoutExporter.ExportResult.Success
        else:
            written = exporter.renderPageToImage(0, QSize(), dpi).save(path)
        if not written:
            raise InputError(tr("Cannot write {file}. Check the folder, and that the file is not open.", file=path))

    def add_to_project(self) -> str:
        """Under a name of its own, so that a layout that the user has adjusted is never lost."""
        manager = self._project.layoutManager()
        name = fresh_name(self._title, {layout.name() for layout in manager.layouts()})
        self._layout.setName(name)
        manager.addLayout(self._layout)
        return name


def _focus(layer: Any, layers: list[Any]) -> QgsRectangle:
    """The whole layer; for a shut-off, the outage and its surroundings; for a few stations, all that is drawn."""
    if layer.fields().lookupField("supply") >= 0 and layer.fields().lookupField("ms_result") >= 0:
        boxes = [
            f.geometry().boundingBox()
            for f in layer.getFeatures(QgsFeatureRequest().setFilterExpression("supply IN ('burst', 'no water')"))
        ]
        for box in boxes[1:]:
            boxes[0].combineExtentWith(box)
        if boxes and (boxes[0].width() or boxes[0].height()):
            return boxes[0].buffered(0.4 * max(boxes[0].width(), boxes[0].height()))
    extent = layer.extent()
    for other in layers if layer.fields().lookupField("lift_m") >= 0 else ():
        if isinstance(other, QgsVectorLayer) and other.crs() == layer.crs():
            extent.combineExtentWith(other.extent())
    return extent
