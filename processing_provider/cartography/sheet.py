"""A sheet that stands alone: the map and its warnings on the left, and the findings on the right. Sizes are in mm."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsPointXY,
    QgsRectangle,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QRectF

from ...core.feedback import Feedback
from ...core.messages import require, tr
from ...core.report.palette import BLUE, GREY, INK, PINK, RED
from ..framework.facts import facts_of
from ..layers.frame import known
from .findings import Findings, atlas_items, top_findings, valves_to_shut
from .layout import TABLE_ROW, Pages, points_height, stoppable
from .map_frame import MapFrame
from .subject import OUTAGE, Subject, restyled
from .symbols import Look, Rule, Style

_MARGIN, _HEAD, _PANEL = 10.0, 15.0, 88.0
_MOST_FOR_WARNINGS, _LEAST_FOR_NOTES = 36.0, 22.0
_MOST_FOR_HEADLINE, _MOST_FOR_READING = 60.0, 11.0
# What a table takes beside its rows, and the width of one that goes on over further pages.
_TABLE_FRAME, _REST_WIDTH = 21.0, 150.0
_LEAST_VIEW_M = 300.0
_AMBER = "#8a4b00"


class Sheet:
    def __init__(self, project: Any, subject: Subject, title: str, paper: tuple[float, float], rows: int) -> None:
        self.pages, self._subject, self._title, self._rows = Pages(project, paper), subject, title, rows
        top, bottom, panel = _MARGIN + _HEAD, paper[1] - _MARGIN - 2, paper[0] - _MARGIN - _PANEL
        width = panel - 5 - _MARGIN
        warnings = min(points_height(subject.facts.warnings, width), _MOST_FOR_WARNINGS)
        self._map = QRectF(_MARGIN, top, width, bottom - top - warnings - 1.5 * bool(warnings))
        self._warnings = QRectF(_MARGIN, bottom - warnings, width, warnings)
        self._panel = QRectF(panel, top, _PANEL, bottom - top)

    def add_overview(self) -> None:
        subject, layer = self._subject, self._subject.layer
        valves = subject.facts.marks.get("valves")
        is_in_degrees = known(layer.crs()).isGeographic()
        findings = valves_to_shut(subject.facts.marks, is_in_degrees) if valves else top_findings(layer, self._rows)
        extent = self._extent(findings.places)
        looks = subject.looks()
        if findings.places:
            # The table's numbers take the place of the layers' own.
            ours = (one for one in subject.layers if one is layer or facts_of(one).analysis)
            labelled = (one for one in ours if one.labelsEnabled() and not _is_of_zones(one))
            looks.update({one.id(): restyled(one) for one in labelled})
        if self._is_close(extent):
            pipes = subject.pipes
            looks[pipes.id()] = subject.faint(0.35, True) if pipes is subject.backdrop else restyled(pipes, None, True)
        listed = self._add_page(self._title, subject.facts.headline, findings, extent, looks, with_legend=True)
        if valves:
            self._add_rest_of(findings, listed)

    def _add_rest_of(self, findings: Findings, listed: int) -> None:
        """A crew needs every valve."""
        box = QRectF(_MARGIN, self._panel.top(), _REST_WIDTH, self._panel.height())
        a_page = int((box.height() - _TABLE_FRAME) / TABLE_ROW)
        for first in range(listed, len(findings.rows), a_page):
            self._start_page(f"{self._title} · {findings.caption}")
            self.pages.table(findings.header, findings.rows[first : first + a_page], box)

    def add_atlas(self, count: int, feedback: Feedback) -> None:
        """A page for each of the first projects or the worst segments."""
        subject, items = self._subject, atlas_items(self._subject.layer, self._subject.pipes, count, self._rows)
        require(items, tr("An atlas needs a renewal plan with projects, or a failure result. Choose one."))
        for item in stoppable(items, feedback):
            rules = [Rule("", item.condition, Look(RED, 2.0)), Rule("", "ELSE", Look(GREY, 0.4))]
            extent = self._widened(_extent_of(subject.layer, item.condition))
            is_close = self._is_close(extent)
            plain = {one.id(): subject.faint(0.4, is_close) for one in (subject.pipes,) if one is not None}
            hidden = {
                one.id(): restyled(one, Style([Rule("", "FALSE", Look(GREY, 0))]))
                for one in subject.layers
                if facts_of(one).analysis
            }
            looks = {
                **subject.looks(),
                **hidden,
                **plain,
                subject.layer.id(): restyled(subject.layer, Style(rules), is_close),
            }
            self._add_page(f"{self._title} · {item.title}", item.headline, item.findings, extent, looks, False)

    def _is_close(self, extent: QgsRectangle) -> bool:
        return self._subject.pipes is not None and extent.area() < self._subject.pipes.extent().area() / 8

    def _extent(self, places: list[Any]) -> QgsRectangle:
        """The whole network, or what the result asks for. It takes in every row of the table."""
        subject, layer = self._subject, self._subject.layer
        part = None
        if subject.facts.focus:
            points = [*(QgsPointXY(*xy) for xy in subject.facts.focus), *places]
            part = self._widened(_around([QgsRectangle(point, point) for point in points]))
        elif min(map(layer.fields().lookupField, ("supply", "ms_result"))) >= 0 and any(layer.getFeatures(OUTAGE)):
            part = self._widened(_extent_of(layer, OUTAGE))
        pipes = (
            [subject.pipes] if subject.pipes is not None and known(subject.pipes.crs()) == known(layer.crs()) else []
        )
        whole = _around([one.extent() for one in (layer, *pipes)])
        is_smaller = part is not None and max(part.width(), part.height()) < max(whole.width(), whole.height())
        return part if is_smaller or (part is not None and not pipes) else whole

    def _widened(self, extent: QgsRectangle) -> QgsRectangle:
        """With some of its surroundings."""
        crs, metres = known(self._subject.layer.crs()), QgsUnitTypes.DistanceUnit.DistanceMeters
        each = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres) if crs.isValid() else self._subject.metres_each
        size = max(extent.width(), extent.height())
        least = _LEAST_VIEW_M / each if each else min(self._subject.layer.extent().width() / 40, 5 * size or math.inf)
        return extent.buffered(max(0.2 * size, (least - size) / 2))

    def _start_page(self, title: str) -> None:
        pages, facts = self.pages, self._subject.facts
        width, about = pages.paper[0] - 2 * _MARGIN, (replace(facts, name="") if facts.name in title else facts).about
        pages.add_page()
        pages.text(title, QRectF(_MARGIN, _MARGIN - 2, width, 9), min(17, 1000 / max(len(title), 1) + 2), bold=True)
        line = "  ·  ".join(filter(None, (about, facts.model)))
        pages.text(line, QRectF(_MARGIN, _MARGIN + 7, width, 8), 8, colour="#555555")

    def _legend(self, frame: MapFrame) -> tuple[Any, float]:
        subject = self._subject
        drawn = (one for one in subject.layers if isinstance(one, QgsVectorLayer) and frame.shows(one))
        others = [one for one in drawn if one not in (subject.backdrop, subject.layer, *subject.connectors)]
        listed = [one for one in (subject.layer, *others) if not _is_of_zones(one)]
        return self.pages.legend(frame.view, listed)

    def _add_page(
        self, title: str, headline: str, findings: Findings, extent: Any, looks: dict[str, str], with_legend: bool
    ) -> int:
        """The panel gives the answer and what to do, and then the legend. Returns how many rows fitted."""
        pages, panel, facts = self.pages, self._panel, self._subject.facts
        self._start_page(title)
        frame = MapFrame(pages, self._subject, self._map, extent, looks)

        def below(top: float, height: float = 0) -> QRectF:
            return QRectF(panel.left(), top, _PANEL, height or panel.bottom() - top)

        top = pages.text(headline, below(panel.top(), _MOST_FOR_HEADLINE), 8.5, bold=True) + 2 * bool(headline)
        reading = facts.reading if with_legend else tr("The orange pipes are those of this page.")
        # There is nothing to read in a design without works.
        reading = "" if findings.caption and not findings.rows and self._rows else reading
        top = pages.text(reading, below(top, _MOST_FOR_READING), 7.5) + 3
        legend, legend_height = self._legend(frame) if with_legend else (None, 0.0)
        is_for_crew = "valves" in facts.marks
        notes = [] if is_for_crew else facts.notes
        kept = _TABLE_FRAME + legend_height + _LEAST_FOR_NOTES * bool(notes)
        listed = findings.first(int((panel.bottom() - top - kept) / TABLE_ROW))
        if listed.rows:
            top = pages.text(listed.caption, below(top, 5), 8.5, bold=True) + 1
            top = pages.table(listed.header, listed.rows, below(top))
            if listed.total > len(listed.rows):
                cut = tr("The first {count} of {total:,}.", count=len(listed.rows), total=listed.total)
                top = pages.text(cut, below(top + 1, 4), 7, colour="#555555")
        if legend is not None:
            pages.place(legend, below(top + 2, legend_height))
        pages.points(tr("Assumptions"), notes, below(top + legend_height + 6), "#444444")
        pages.points(tr("Warnings"), facts.warnings, self._warnings, _AMBER)
        self._mark(frame, findings if is_for_crew else listed)
        credit = "  ·  ".join(filter(None, ("Mainstay", self._subject.layer.crs().authid(), frame.scale)))
        pages.text(credit, QRectF(_MARGIN, panel.bottom() + 1, pages.paper[0] - 2 * _MARGIN, 4), 7, colour=GREY)
        return len(listed.rows)

    def _mark(self, frame: MapFrame, findings: Findings) -> None:
        marks = self._subject.facts.marks
        frame.inset(findings.places)
        for x, y in marks.get("sensors", ()):
            frame.mark(QgsPointXY(x, y), "", PINK, 3.4, is_round=False)
        for x, y in marks.get("burst", ()):
            frame.mark(QgsPointXY(x, y), "×", INK, 4.0)
        for x, y, *_ in marks.get("fallbacks", ()):
            frame.mark(QgsPointXY(x, y), "", GREY, 2.2)
        for x, y, *_ in marks.get("valves", ()):
            frame.mark(QgsPointXY(x, y), "", BLUE, 2.2)
        colours = [BLUE] * len(marks["valves"]) + [GREY] * len(marks.get("fallbacks", ())) if "valves" in marks else []
        frame.number(findings.places, [row[0] for row in findings.rows], colours or [INK] * len(findings.places))


def _is_of_zones(layer: Any) -> bool:
    """Zones bear their numbers on the map, and need no legend."""
    return layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry and layer.fields().lookupField("zone") >= 0


def _around(boxes: list[QgsRectangle]) -> QgsRectangle:
    """QGIS's own union would take a point at the origin for no rectangle at all."""
    return QgsRectangle(
        min(box.xMinimum() for box in boxes),
        min(box.yMinimum() for box in boxes),
        max(box.xMaximum() for box in boxes),
        max(box.yMaximum() for box in boxes),
    )


def _extent_of(layer: Any, condition: str) -> QgsRectangle:
    return _around(
        [one.geometry().boundingBox() for one in layer.getFeatures(condition) if one.hasGeometry()] or [layer.extent()]
    )
