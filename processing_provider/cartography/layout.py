"""A print layout's pages, and the text, legends and tables on them. Sizes are in mm."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from qgis.core import (
    QgsFillSymbol,
    QgsLayoutExporter,
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemManualTable,
    QgsLayoutItemPage,
    QgsLayoutItemPolyline,
    QgsLayoutItemShape,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsLineSymbol,
    QgsPrintLayout,
    QgsTableCell,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QCoreApplication, QMarginsF, QPointF, QRectF, QSize, QSizeF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter, QPolygonF

from ...core.feedback import Feedback
from ...core.messages import require, tr
from ...core.network.edit import fresh_name
from ...core.report.palette import GREY, INK

Item = TypeVar("Item")
_MM_A_POINT = 25.4 / 72
_LEADING = 1.3
TABLE_SIZE, TABLE_ROW = 7, 4.2
_POINT_SIZE = 6.5
_POINT_LINE = _POINT_SIZE * _MM_A_POINT * _LEADING
# Latin text breaks between words, and Chinese anywhere but before its punctuation.
_PIECES = re.compile(r"[\u2e80-\uffff][，。；：、）”]*|[^\s\u2e80-\uffff]{1,40}[，。；：、）”]*\s*|\s+")


def _font(size: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def text_format(size: float, bold: bool = False, colour: str = INK) -> QgsTextFormat:
    text = QgsTextFormat.fromQFont(_font(size, bold))
    text.setColor(QColor(colour))
    return text


def _literal(text: str) -> str:
    """Layouts evaluate ``[% %]``; a zero-width space keeps a user's text from being run."""
    return text.replace("[%", "[\u200b%")


def _width(text: str, size: float, bold: bool = False) -> float:
    font = _font(size, bold)
    font.setPixelSize(200)
    return QFontMetricsF(font).horizontalAdvance(text) / 200 * size * _MM_A_POINT


def _wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    lines = [""]
    for piece in _PIECES.findall(text):
        if lines[-1] and _width(lines[-1] + piece.rstrip(), size, bold) > width:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]


def _point_height(line: str, width: float) -> float:
    return min(len(_wrapped(line, width - 4.5, _POINT_SIZE)), 4) * _POINT_LINE + 0.3


def points_height(lines: list[str], width: float) -> float:
    """With their heading."""
    return sum(_point_height(line, width) for line in lines) + 2 * _POINT_LINE * bool(lines)


def stoppable(items: Sequence[Item], feedback: Feedback) -> Iterator[Item]:
    """Layouts are made on the window's own thread, which must be given time to notice a click on Cancel."""
    for done, item in enumerate(items):
        QCoreApplication.processEvents()
        feedback.step(done / len(items))
        yield item


class Pages:
    """Items go on the latest page."""

    def __init__(self, project: Any, paper: tuple[float, float]) -> None:
        self.project, self.paper, self._top = project, paper, 0.0
        self.layout = QgsPrintLayout(project)

    def add_page(self) -> None:
        page, pages = QgsLayoutItemPage(self.layout), self.layout.pageCollection()
        page.setPageSize(QgsLayoutSize(*self.paper))
        pages.addPage(page)
        self._top = page.pos().y()

    def place(self, item: Any, box: QRectF) -> None:
        self.layout.addLayoutItem(item)
        item.attemptSetSceneRect(box.translated(0, self._top))

    def text(self, text: str, box: QRectF, size: float, bold: bool = False, colour: str = INK) -> float:
        """Wrapped, and cut short if the box is too low. Returns where it ends."""
        line = size * _MM_A_POINT * _LEADING
        lines, most = _wrapped(text, box.width() - 2, size, bold), int(box.height() / line)
        if not text or most < 1:
            return box.top()
        lines = lines if len(lines) <= most else [*lines[: most - 1], lines[most - 1][:-2] + "…"]
        height = len(lines) * line
        self.place(
            self._label("\n".join(lines), size, bold, colour), QRectF(box.left(), box.top(), box.width(), height + 2)
        )
        return box.top() + height

    def points(self, heading: str, lines: list[str], box: QRectF, colour: str) -> None:
        """A list of as many as fit whole, which says how many did not."""
        if not lines or box.height() < 3 * _POINT_LINE:
            return
        top = self.text(heading, box, _POINT_SIZE, True, colour)
        for done, line in enumerate(lines):
            height = _point_height(line, box.width())
            if top + height + _POINT_LINE * (done + 1 < len(lines)) > box.bottom() + 0.01:
                more = tr("And {count} more, in the log and the report.", count=len(lines) - done)
                self.text(more, QRectF(box.left(), top, box.width(), 2 * _POINT_LINE), _POINT_SIZE, colour=colour)
                return
            self.text("•", QRectF(box.left(), top, 4, height), _POINT_SIZE, colour=colour)
            self.text(line, QRectF(box.left() + 2.5, top, box.width() - 2.5, height), _POINT_SIZE, colour=colour)
            top += height

    def _label(self, text: str, size: float, bold: bool, colour: str) -> Any:
        label = QgsLayoutItemLabel(self.layout)
        label.setText(_literal(text))
        if hasattr(label, "setTextFormat"):
            label.setTextFormat(text_format(size, bold, colour))
        else:
            label.setFont(_font(size, bold))
            label.setFontColor(QColor(colour))
        return label

    def badge(self, centre: QPointF, text: str, colour: str, across: float = 4.6, is_round: bool = True) -> None:
        shape, kinds = QgsLayoutItemShape(self.layout), QgsLayoutItemShape.Shape
        shape.setShapeType(kinds.Ellipse if is_round else kinds.Triangle)
        shape.setSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_color": "#fff", "outline_width": "0.25"}))
        box = QRectF(centre.x() - across / 2, centre.y() - across / 2, across, across)
        self.place(shape, box)
        if text:
            label = self._label(text, 7 if len(text) < 3 else 5, True, "#ffffff")
            label.setHAlign(Qt.AlignmentFlag.AlignHCenter)
            label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
            self.place(label, box.adjusted(-2, 0, 2, 0))

    def line(self, start: QPointF, end: QPointF) -> None:
        line = QgsLayoutItemPolyline(QPolygonF([point + QPointF(0, self._top) for point in (start, end)]), self.layout)
        line.setSymbol(QgsLineSymbol.createSimple({"line_color": INK, "line_width": "0.25"}))
        self.layout.addLayoutItem(line)
        line.refresh()

    def legend(self, view: Any, layers: list[Any]) -> tuple[Any, float]:
        """The item, still to be placed, and its height."""
        legend = QgsLayoutItemLegend(self.layout)
        legend.setLinkedMap(view)
        legend.setAutoUpdateModel(False)
        root = legend.model().rootGroup()
        root.clear()
        drawn = [layer for layer in layers if layer.isSpatial() and layer.featureCount()]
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
                "legend/title-label", _literal(name if len(name) <= 36 else name[:35] + "…")
            )
        styles = QgsLegendStyle.Style
        for style, font in (
            (styles.Group, _font(8, True)),
            (styles.Subgroup, _font(8, True)),
            (styles.SymbolLabel, _font(7)),
        ):
            legend.setStyleFont(style, font)
        legend.setStyleMargin(styles.Symbol, 0.8)
        legend.setSymbolHeight(2.6)
        legend.setSymbolWidth(5)
        legend.setBoxSpace(0)
        size = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
        if size.height() > 52:
            legend.setColumnCount(2)
            legend.setSplitLayer(len(layers) == 1 or size.height() > 100)
            size = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
        return legend, size.height()

    def table(self, header: list[str], rows: list[list[str]], box: QRectF) -> float:
        """Returns where it ends."""
        table = QgsLayoutItemManualTable.create(self.layout)
        self.layout.addMultiFrame(table)
        words = [_wrapped(title, 11, TABLE_SIZE) for title in header]
        needs = [
            max(_width(text, TABLE_SIZE) for text in (*own, *(row[column] for row in rows))) + 2
            for column, own in enumerate(words)
        ]
        size = TABLE_SIZE * min((box.width() - 1.4 * len(header)) / sum(needs), 1)
        widths = [(box.width() - 1.4 * len(header)) * need / sum(needs) for need in needs]
        titles = [_wrapped(title, width - 1.5, size) for title, width in zip(header, widths)]
        contents: list[list[Any]] = [[] for _ in range(len(rows) + 1)]
        for column, title in enumerate(titles):
            is_number = all(re.fullmatch(r"[-–\d.,]+", row[column]) for row in rows)
            indent = "" if is_number or not column else "  "
            for cells, lines in zip(contents, [title, *([row[column]] for row in rows)]):
                cells.append(QgsTableCell("\n".join(indent + line for line in lines)))
                cells[-1].setHorizontalAlignment(
                    Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
                )
                cells[-1].setBackgroundColor(QColor("#eceff1" if cells is contents[0] else "#ffffff"))
        table.setTableContents(contents)
        table.setColumnWidths(widths)
        table.setCellMargin(0.65)
        table.setRowHeights([3.0 * max(map(len, titles)), *[TABLE_ROW - 1.4] * len(rows)])
        table.setContentTextFormat(text_format(size))
        table.setVerticalGrid(False)
        table.setGridStrokeWidth(0.1)
        table.setGridColor(QColor(GREY))
        frame = QgsLayoutFrame(self.layout, table)
        frame.attemptSetSceneRect(box.translated(0, self._top))
        table.addFrame(frame)
        return box.top() + 3.0 * max(map(len, titles)) + 1.5 + TABLE_ROW * len(rows)

    def export(self, path: str, dpi: int, feedback: Feedback) -> None:
        """A PNG holds one page, so further ones are numbered."""
        file, exporter = Path(path), QgsLayoutExporter(self.layout)
        require(file.suffix.lower() in (".pdf", ".png"), tr("{file} must end in .pdf or .png.", file=path))
        count = self.layout.pageCollection().pageCount()
        if file.suffix.lower() == ".png":
            files = [file, *(file.with_name(f"{file.stem}_{number}{file.suffix}") for number in range(2, count + 1))]
            pages = stoppable(range(count), feedback)
            written = all(exporter.renderPageToImage(page, QSize(), dpi).save(str(files[page])) for page in pages)
        elif count > 1:
            written = self._print(path, dpi, stoppable(range(count), feedback))
        else:
            settings = QgsLayoutExporter.PdfExportSettings()
            settings.dpi = dpi
            written = exporter.exportToPdf(path, settings) == QgsLayoutExporter.ExportResult.Success
        require(written, tr("Cannot write {file}. Check the folder, and that the file is not open.", file=path))

    def _print(self, path: str, dpi: int, pages: Iterable[int]) -> bool:
        """A page at a time, since QGIS's own export of a PDF cannot be stopped."""
        writer, painter = QPdfWriter(path), QPainter()
        writer.setPageSize(
            QPageSize(QSizeF(*self.paper), QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        writer.setPageMargins(QMarginsF())
        writer.setResolution(dpi)
        self.layout.renderContext().setDpi(dpi)
        if not painter.begin(writer):
            return False
        try:
            for page in pages:
                if page:
                    writer.newPage()
                QgsLayoutExporter(self.layout).renderPage(painter, page)
        finally:
            painter.end()
        return True

    def add_to_project(self, title: str) -> str:
        """Under a name of its own, so that a layout that the user has adjusted is never lost."""
        manager = self.project.layoutManager()
        name = fresh_name(title, {layout.name() for layout in manager.layouts()})
        self.layout.setName(name)
        manager.addLayout(self.layout)
        return name
