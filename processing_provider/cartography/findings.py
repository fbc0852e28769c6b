"""The top rows of any result layer, for a map sheet."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from qgis.core import QgsExpression, QgsPointXY

from ...core.checks.problems import SEVERITY_NAMES
from ...core.messages import mark, tr
from ...core.report.page import aliases, converted, shown
from ..layers.columns import MARKER, parse_record
from ..layers.inputs import plain


class _Finding(NamedTuple):
    analysis: str
    caption: str
    key: str
    """The field to sort by, falling if it starts with a minus."""
    columns: str


_FINDINGS = (
    _Finding("plan", mark("The first pipes"), "plan_rank", "id project length_m plan_cost"),
    _Finding("upgrade", mark("The works, in order"), "order", "order id action diam_mm cost"),
    _Finding(
        "forecast", mark("The pipes most likely to break"), "-breaks_yr", "id breaks_yr break_rate length_m n_breaks"
    ),
    _Finding("burst", mark("Best fit"), "burst_rank", "id best_node burst_lps misfit_m"),
    _Finding("failure", mark("The worst outages"), "loss_rank", "id lost_m3 cust_hours out_m n_valves"),
    _Finding("failure", mark("The worst outages"), "fail_rank", "id lost_lps fail_score"),
    _Finding("renewal", mark("The first pipes"), "ren_rank", "id diam_mm load ren_score"),
    _Finding("renewal", mark("PageRank"), "-pagerank", "id pagerank"),
    _Finding("sizes", mark("The dearest pipes"), "-cost", "id old_diam diam_mm cost"),
    _Finding("simulation", mark("The lowest pressures"), "press_m", "id press_m pmin_m pmax_m"),
    _Finding("simulation", mark("The steepest head losses"), "-loss_m_km", "id flow_lps vel_ms loss_m_km"),
    _Finding("shutoff", mark("Who is affected"), "supply", "id supply after_m"),
    _Finding("", mark("Valves to maintain first"), "valve_rank", "valve more_lps more_score"),
    _Finding("loggers", mark("The hardest to place"), "located", "id located"),
    _Finding("manage", mark("The lowest pressures"), "pmin_m", "id zone before_m after_m pmin_m"),
    _Finding("manage", mark("Pipes to close"), "zone", "id zone diam_mm"),
    _Finding("upgrade", mark("The lowest pressures"), "after_m", "id before_m after_m"),
    _Finding("", mark("Projects"), "project", "project n_pipes length_m plan_cost"),
    _Finding("", mark("Leaks"), "-burst_lps", "leak node start end burst_lps"),
    _Finding("", mark("Stations"), "-qmax_lps", "zone id after_m qmax_lps gain_pct"),
    _Finding("", mark("Fit them in this order"), "order", "order pipe node gain_pct"),
    _Finding("", mark("Valves to shut"), "valve", "valve pipe"),
    _Finding("", mark("The largest zones"), "-n_nodes", "zone n_nodes relief_m demand_lps tier before_m after_m"),
    _Finding("", mark("Stations"), "-lift_m", "zone id flow_lps lift_m press_m"),
    _Finding("", mark("One problem of each kind"), "severity", "severity feature message"),
    _Finding("zones", mark("Boundary pipes"), "-boundary", "id zone diam_mm status"),
    _Finding("zones", mark("The highest junctions"), "-elev_m", "id zone elev_m"),
    _Finding("", mark("The widest pipes"), "-diam_mm", "id diam_mm length_m"),
)
# More would make the print too small.
_ROW_LETTERS = 58
_NUMBERS = ("order", "zone", "project", "leak")
_WORD_ORDER = {
    word: place
    for place, word in enumerate(
        ("error", "warning", "info", "burst", "no water", "partly without water", "low pressure", "unknown")
    )
}


class Findings(NamedTuple):
    """Each row begins with the number that marks its place on the map. Zones bear their own, and have no places."""

    caption: str = ""
    header: list[str] = []
    rows: list[list[str]] = []
    places: list[QgsPointXY] = []
    total: int = 0

    def first(self, count: int) -> Findings:
        return self._replace(rows=self.rows[: max(count, 0)], places=self.places[: max(count, 0)])


class AtlasItem(NamedTuple):
    title: str
    headline: str
    condition: str
    findings: Findings


class _Reader:
    """A layer's features by the names of our fields, whatever those are called in it."""

    def __init__(self, layer: Any) -> None:
        self._fields, marker = layer.fields(), layer.fields().lookupField(MARKER)
        self.record = parse_record(layer.uniqueValues(marker, 5)) if marker >= 0 else {}
        self.latest = next(reversed(self.record), "")
        self._renamed = {old: new for renames in self.record.values() for old, new in renames.items() if new}
        self.features = [feature for feature in layer.getFeatures() if feature.hasGeometry()]

    def field(self, name: str) -> int:
        position = self._fields.lookupField(self._renamed.get(name, name))
        return self._fields.lookupField("name") if position < 0 and name == "id" else position

    def value(self, feature: Any, name: str) -> Any:
        return plain(feature[position]) if (position := self.field(name)) >= 0 else None

    def ranked(self, finding: _Finding) -> list[Any]:
        key = self.field(finding.key.lstrip("-"))
        keyed = [(value, one) for one in self.features if _counts(value := plain(one[key]), finding)]
        keyed.sort(key=lambda pair: (_WORD_ORDER.get(pair[0], 0), pair[0]), reverse=finding.key[0] == "-")
        features = [one for _, one in keyed]
        if finding.analysis == "burst":
            return [one for one in features if self.value(one, "plausible")] or features
        if finding.columns.startswith("leak"):
            return sorted(features, key=lambda one: self.value(one, "end") is not None)
        if finding.columns.startswith("zone id"):
            return sorted(features, key=lambda one: self.value(one, "zone") or 0)
        if finding.analysis == "failure":
            # The pipes of a segment fail together, so one stands for them all.
            return self._one_of_each(features, self.segment_field(finding))
        return self._one_of_each(features, "kind") if finding.key == "severity" else features

    def _one_of_each(self, features: list[Any], name: str) -> list[Any]:
        first: dict[Any, Any] = {}
        for one in features:
            first.setdefault(self.value(one, name), one)
        return list(first.values())

    def segment_field(self, finding: _Finding) -> str:
        return "loss_seg" if finding.key == "loss_rank" and self.field("loss_seg") >= 0 else "segment"

    def finding(self) -> _Finding | None:
        """That of the latest analysis wins."""
        fitting = (one for one in _FINDINGS if self.field(one.key.lstrip("-")) >= 0)
        usable = (one for one in fitting if self.record or not one.analysis or one.analysis in ("failure", "burst"))
        return min(usable, key=lambda one: one.analysis != self.latest, default=None)

    def table(self, caption: str, columns: str, features: list[Any], count: int) -> Findings:
        top = features[:count]
        names = [name for name in columns.split() if any(self.value(one, name) is not None for one in top)]
        names = [name for name in names if name != "out_m" or "lost_m3" not in names]
        header, values = converted(aliases(*names), ([self.value(one, name) for name in names] for one in top))
        rows = [list(map(_cell, names, row)) for row in values]
        if names and names[0] not in _NUMBERS:
            header, rows = ["#", *header], [[str(number), *row] for number, row in enumerate(rows, 1)]
        is_zones = names[:2] == ["zone", "n_nodes"]
        places = [] if is_zones else [one.geometry().nearestPoint(one.geometry().centroid()).asPoint() for one in top]
        return Findings(caption, header, rows, places, len(features))


def top_findings(layer: Any, count: int) -> Findings:
    """Empty for a layer that is no result."""
    reader = _Reader(layer)
    if (finding := reader.finding()) is None:
        return Findings()
    return reader.table(tr(finding.caption), finding.columns, reader.ranked(finding), count)


def valves_to_shut(marks: list[list[Any]]) -> Findings:
    room = max(_ROW_LETTERS - max(len(str(valve)) + len(str(pipe)) for _, _, valve, pipe, _ in marks), 20)
    rows = [
        [str(number), _cell("", valve), _cell("", pipe), _cut(fallback or "–", room)]
        for number, (_, _, valve, pipe, fallback) in enumerate(marks, 1)
    ]
    places = [QgsPointXY(*mark[:2]) for mark in marks]
    return Findings(tr("Valves to shut"), ["#", *aliases("valve", "pipe", "fallback")], rows, places, len(rows))


def atlas_items(layer: Any, pipes: Any, count: int, rows: int) -> list[AtlasItem]:
    """The first projects, or the worst segments. A project's ``pipes`` are listed if they are at hand."""
    reader = parts = _Reader(layer)
    finding, items = reader.finding(), []
    if finding and finding.analysis == "failure":
        key, title, totals = (
            reader.segment_field(finding),
            mark("Outage {number}"),
            "lost_m3 cust_hours lost_lps out_m n_valves",
        )
        groups, columns = [reader.value(one, key) for one in reader.ranked(finding)[:count]], "id diam_mm length_m"
    else:
        key, title, totals = "project", mark("Project {number}"), "length_m plan_cost breaks_yr risk_m3_yr"
        groups = sorted({reader.value(one, key) for one in reader.features} - {None})[:count]
        columns = "id diam_mm length_m plan_cost"
        parts = _Reader(pipes) if pipes is not None and pipes.fields().lookupField(key) >= 0 else reader
    for number, group in enumerate(groups, 1):
        members = [one for one in reader.features if reader.value(one, key) == group]
        listed = [one for one in parts.features if parts.value(one, key) == group]
        listed.sort(key=lambda one: -(parts.value(one, "length_m") or 0))
        values = {name: [v for one in members if (v := reader.value(one, name)) is not None] for name in totals.split()}
        known = {name: (sum if key == "project" else max)(some) for name, some in values.items() if some}
        header, (amounts,) = converted(aliases(*known), [list(known.values())])
        condition = f"{QgsExpression.quotedColumnRef(layer.fields().at(reader.field(key)).name())} = {int(group)}"
        items.append(
            AtlasItem(
                title=tr(title, number=number),
                headline=" ".join(f"{name}: {shown(amount)}." for name, amount in zip(header, amounts)),
                condition=condition,
                findings=parts.table(tr("Pipes"), columns, listed, rows),
            )
        )
    return items


def _counts(value: Any, finding: _Finding) -> bool:
    return value is not None and value != "normal" and (finding.key not in ("-boundary", "-cost") or bool(value))


def _cell(name: str, value: Any) -> str:
    text = tr(value) if value and name in ("supply", "action") else shown(value)
    text = text[:10] if name in ("start", "end") else text
    text = tr(SEVERITY_NAMES.get(text, text)) if name == "severity" else text
    # The row already says whose problem it is.
    text = re.split(": |：", text, maxsplit=1)[-1] if name == "message" else text
    return _cut(text, 48 if name == "message" else 26)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
