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
)
from qgis.PyQt.QtCore import QRectF

from ...core.messages import require, tr
from ...core.report.palette import BLUE, GREY, INK, PINK, RED
from ..framework.facts import facts_of
from ..layers.frame import known
from .findings import Findings, atlas_items, top_findings, valves_to_shut
from .layout import TABLE_ROW, Pages, points_height
from .map_frame import MapFrame
from .subject import OUTAGE, Subject, restyled
from .symbols import Look, Rule, Style

_MARGIN, _HEAD, _PANEL = 10.0, 15.0, 88.0
_MOST_FOR_WARNINGS, _LEAST_FOR_NOTES = 36.0, 22.0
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
        findings = valves_to_shut(valves) if valves else top_findings(layer, self._rows)
        extent = self._extent(findings.places)
        looks = subject.looks()
        if findings.places:
            # The table's numbers take the place of the layers' own.
            ours = (one for one in subject.layers if one is layer or facts_of(one).analysis)
            labelled = (one for one in ours if one.labelsEnabled() and one.fields().lookupField("n_nodes") < 0)
            looks.update({one.id(): restyled(one) for one in labelled})
        if self._is_close(extent):
            pipes = subject.pipes
            looks[pipes.id()] = subject.faint(0.35, True) if pipes is subject.backdrop else restyled(pipes, None, True)
        self._add_page(self._title, subject.facts.headline, findings, extent, looks, with_legend=True)

    def add_atlas(self, count: int) -> None:
        """A page for each of the first projects or the worst segments."""
        subject, items = self._subject, atlas_items(self._subject.layer, self._subject.pipes, count, self._rows)
        require(items, tr("An atlas needs a renewal plan with projects, or a failure result. Choose one."))
        for item in items:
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
        if subject.facts.focus:
            points = [*(QgsPointXY(*xy) for xy in subject.facts.focus), *places]
            return self._widened(_around([QgsRectangle(point, point) for point in points]))
        if min(map(layer.fields().lookupField, ("supply", "ms_result"))) >= 0 and any(layer.getFeatures(OUTAGE)):
            return self._widened(_extent_of(layer, OUTAGE))
        whole = (
            [subject.pipes] if subject.pipes is not None and known(subject.pipes.crs()) == known(layer.crs()) else []
        )
        return _around([one.extent() for one in (layer, *whole)])

    def _widened(self, extent: QgsRectangle) -> QgsRectangle:
        """With some of its surroundings."""
        crs, metres = known(self._subject.layer.crs()), QgsUnitTypes.DistanceUnit.DistanceMeters
        each = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres) if crs.isValid() else self._subject.metres_each
        size = max(extent.width(), extent.height())
        least = _LEAST_VIEW_M / each if each else min(self._subject.layer.extent().width() / 40, 5 * size or math.inf)
        return extent.buffered(max(0.2 * size, (least - size) / 2))

    def _add_page(
        self, title: str, headline: str, findings: Findings, extent: Any, looks: dict[str, str], with_legend: bool
    ) -> None:
        pages, subject, panel, facts = self.pages, self._subject, self._panel, self._subject.facts
        width = pages.paper[0] - 2 * _MARGIN
        pages.add_page()
        pages.text(title, QRectF(_MARGIN, _MARGIN - 2, width, 9), min(17, 1000 / max(len(title), 1) + 2), bold=True)
        pages.text(
            "  ·  ".join(
                filter(None, ((replace(facts, name="") if facts.name in title else facts).about, facts.model))
            ),
            QRectF(_MARGIN, _MARGIN + 7, width, 8),
            8,
            colour="#555555",
        )
        frame = MapFrame(pages, subject, self._map, extent, looks)

        def below(top: float, height: float = 0) -> QRectF:
            return QRectF(panel.left(), top, _PANEL, height or panel.bottom() - top)

        top = pages.text(headline, below(panel.top(), 42), 8.5, bold=True) + 3 * bool(headline)
        if with_legend:
            drawn = (one for one in subject.layers if isinstance(one, QgsVectorLayer) and frame.shows(one))
            listed = [one for one in drawn if one not in (subject.backdrop, subject.layer, *subject.connectors)]
            # Zones bear their numbers on the map.
            listed = [
                one for one in (subject.layer, *listed) if min(map(one.fields().lookupField, ("zone", "n_nodes"))) < 0
            ]
            top = pages.legend(frame.view, listed, below(top)) + 2
            top = pages.text(facts.reading, below(top, 11), 7.5) + 3
        else:
            top = pages.text(tr("The orange pipes are those of this page."), below(top, 11), 7.5) + 3
        findings = findings.first(int((panel.bottom() - top - 21 - _LEAST_FOR_NOTES * bool(facts.notes)) / TABLE_ROW))
        if findings.rows:
            top = pages.text(findings.caption, below(top, 5), 8.5, bold=True) + 1
            top = pages.table(findings.header, findings.rows, below(top))
            if findings.total > len(findings.rows):
                cut = tr("The first {count} of {total:,}.", count=len(findings.rows), total=findings.total)
                top = pages.text(cut, below(top + 1, 4), 7, colour="#555555")
        pages.points(tr("Assumptions"), facts.notes, below(top + 4), "#444444")
        pages.points(tr("Warnings"), facts.warnings, self._warnings, _AMBER)
        frame.inset(findings.places)
        for x, y in facts.marks.get("sensors", ()):
            frame.mark(QgsPointXY(x, y), "", PINK, 3.4, is_round=False)
        for x, y in facts.marks.get("burst", ()):
            frame.mark(QgsPointXY(x, y), "×", INK, 4.0)
        frame.number(findings.places, [row[0] for row in findings.rows], BLUE if "valves" in facts.marks else INK)
        credit = "  ·  ".join(filter(None, ("Mainstay", subject.layer.crs().authid(), frame.scale)))
        pages.text(credit, QRectF(_MARGIN, panel.bottom() + 1, width, 4), 7, colour=GREY)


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
