"""A print layout: a map on the left, and its legend and findings on the right. Sizes are in mm."""

from __future__ import annotations

import math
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
    QgsLayoutTableColumn,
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

from ..core.feedback import LOG
from ..core.messages import InputError, require, tr
from ..core.network.edit import fresh_name
from ..core.palette import GREY, INK
from ..core.report.charts import ticks
from .base import ROOT
from .findings import top_findings
from .frame import Frame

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
    def __init__(self, project: Any, layer: Any, others: list[Any], title: str, paper: tuple[float, float], rows: int) -> None:
        self._project, self._title = project, title
        self._layout = QgsPrintLayout(project)
        self._layout.initializeDefaults()
        self._layout.pageCollection().page(0).setPageSize(QgsLayoutSize(*paper))
        top, bottom, panel = _MARGIN + _TITLE_HEIGHT, paper[1] - _MARGIN - 5, paper[0] - _MARGIN - _PANEL
        # Points over lines over areas over rasters, and the result over others of its kind.
        layers = sorted([layer, *others], key=lambda one: getattr(k := one.geometryType(), "value", k) if isinstance(one, QgsVectorLayer) else 9)
        self._label(title, QRectF(_MARGIN, _MARGIN - 1, paper[0] - 2 * _MARGIN, _TITLE_HEIGHT - 1), min(18, 1100 / max(len(title), 1) + 2), bold=True)
        self._map(layer, layers, QRectF(_MARGIN, top, panel - 5 - _MARGIN, bottom - top))
        table_top = self._legend([layer, *(one for one in layers if one is not layer)], panel, top) + 4
        self._table(layer, rows, QRectF(panel, table_top, _PANEL, bottom - table_top))
        crs = self._view.crs()
        credit = ["Mainstay", crs.authid(), f"1 : {self._view.scale():,.0f}" if crs.isValid() else tr("No CRS: not to scale")]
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
        extent = _focus(layer)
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
        step = 10 ** math.floor(math.log10(view.scale())) / 2
        view.setScale(math.ceil(view.scale() / step) * step)
        metres = float(ticks(0, view.scale() * box.width() / 1000, 14)[1])
        bar = QgsLayoutItemScaleBar(self._layout)
        bar.setLinkedMap(view)
        bar.setStyle("Single Box")
        bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceKilometers if metres >= 1000 else QgsUnitTypes.DistanceUnit.DistanceMeters)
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
        arrow.setPicturePath(str(ROOT / "processing_provider" / "north.svg"))
        arrow.setLinkedMap(view)
        self._place(arrow, QRectF(box.right() - 11, box.top() + 3, 8, 14))

    def _legend(self, layers: list[Any], left: float, top: float) -> float:
        """Returns where it ends."""
        legend = QgsLayoutItemLegend(self._layout)
        legend.setLinkedMap(self._view)
        legend.setAutoUpdateModel(False)
        root = legend.model().rootGroup()
        root.clear()
        for layer in layers:
            if isinstance(layer, QgsVectorLayer) and layer.featureCount():
                name = layer.name()
                root.addLayer(layer).setCustomProperty("legend/title-label", _literal(name if len(name) <= 28 else name[:27] + "…"))
        styles = QgsLegendStyle.Style
        for style, font in ((styles.Subgroup, _font(9, True)), (styles.SymbolLabel, _font(8))):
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
        needs = [max(9, *(len(row[column]) for row in rows)) for column in range(len(header))]
        widths = [(box.width() - 2.2 * len(header)) * need / sum(needs) for need in needs]
        is_number = [all(row[column].lstrip("-–").replace(",", "").replace(".", "").isdigit() or row[column] == "–" for row in rows) for column in range(len(header))]
        sides = [Qt.AlignmentFlag.AlignRight if numeric else Qt.AlignmentFlag.AlignLeft for numeric in is_number]
        columns = []
        for text, width, side in zip(header, widths, sides):
            letters = int(width / (1.45 if text.isascii() or "³" in text else 2.3))
            columns.append(QgsLayoutTableColumn("\n".join(textwrap.wrap(text, letters, break_long_words=not text.isascii()))))
            columns[-1].setHAlignment(side)
        contents = [[QgsTableCell(text) for text in row] for row in rows]
        for cells in contents:
            for cell, side in zip(cells, sides):
                cell.setHorizontalAlignment(side)
        table.setTableContents(contents)
        table.setHeaders(columns)
        table.setIncludeTableHeader(True)
        table.setColumnWidths(widths)
        table.setHeaderTextFormat(_text_format(6.5))
        table.setContentTextFormat(_text_format(7.5))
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


def _focus(layer: Any) -> QgsRectangle:
    """The whole layer; for a shut-off, the outage and its surroundings."""
    if layer.fields().lookupField("supply") >= 0 and layer.fields().lookupField("ms_result") >= 0:
        boxes = [f.geometry().boundingBox() for f in layer.getFeatures(QgsFeatureRequest().setFilterExpression("supply IN ('burst', 'no water')"))]
        for box in boxes[1:]:
            boxes[0].combineExtentWith(box)
        if boxes and (boxes[0].width() or boxes[0].height()):
            return boxes[0].buffered(0.6 * max(boxes[0].width(), boxes[0].height()))
    return layer.extent()
