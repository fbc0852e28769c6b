"""The top rows of any result layer, for a map sheet."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from qgis.core import QgsExpression, QgsPointXY

from ...core.checks.problems import SEVERITY_NAMES
from ...core.display import coordinate
from ...core.messages import mark, tr
from ...core.report.page import aliases, converted, shown
from ..framework.facts import facts_of
from ..framework.sheet_tables import TABLES, SheetTable
from ..layers.columns import MARKER, parse_record
from ..layers.inputs import plain

_NUMBERS = ("order", "zone", "project", "leak", "suspect")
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
        self._declared = facts_of(layer).table
        self.features = [feature for feature in layer.getFeatures() if feature.hasGeometry()]

    def field(self, name: str) -> int:
        position = self._fields.lookupField(self._renamed.get(name, name))
        return self._fields.lookupField("name") if position < 0 and name == "id" else position

    def value(self, feature: Any, name: str) -> Any:
        return plain(feature[position]) if (position := self.field(name)) >= 0 else None

    def ranked(self, table: SheetTable) -> list[Any]:
        key = self.field(table.key.lstrip("-"))
        keyed = [(value, one) for one in self.features if (value := plain(one[key])) not in (None, "normal")]
        keyed.sort(key=lambda pair: (_WORD_ORDER.get(pair[0], 0), pair[0]), reverse=table.key[0] == "-")
        if table.by_size:
            keyed.sort(key=lambda pair: -abs(pair[0]))
        features = [one for _, one in keyed if not table.only or self.value(one, table.only)]
        if table.preferred:
            features = [one for one in features if self.value(one, table.preferred)] or features
        if table.last:
            features.sort(key=lambda one: self.value(one, table.last) is not None)
        if not table.one_of_each:
            return features
        first, group = dict[Any, Any](), self.group_field(table)
        for one in features:
            first.setdefault(self.value(one, group), one)
        return list(first.values())

    def group_field(self, table: SheetTable) -> str:
        """A failure's layer from an earlier release has no causes, and goes by its segments."""
        return table.one_of_each if self.field(table.one_of_each) >= 0 else self.segment_field(table)

    def segment_field(self, table: SheetTable) -> str:
        """A layer of segments has one number for both of a pipe's."""
        return "loss_seg" if table.key == "loss_rank" and self.field("loss_seg") >= 0 else "segment"

    def sheet_table(self) -> SheetTable | None:
        """The one that its output declared.

        A layer from an earlier release, or one saved without its style, has none. It gets the first that its fields
        allow, of its latest analysis if possible.
        """
        fitting = {name: one for name, one in TABLES.items() if self.field(one.key.lstrip("-")) >= 0}
        usable = (one for one in fitting.values() if self.record or one.analysis in ("", "failure", "burst"))
        return fitting.get(self._declared) or min(usable, key=lambda one: one.analysis != self.latest, default=None)

    def table(self, caption: str, columns: str, features: list[Any], count: int) -> Findings:
        top = features[:count]
        names = [name for name in columns.split() if any(self.value(one, name) is not None for one in top)]
        names = [name for name in names if name != "out_m" or "lost_m3" not in names]
        meanings = TABLES[self._declared].meanings if self._declared in TABLES else {}
        header, values = converted(
            aliases(*(meanings.get(name, name) for name in names)),
            ([self.value(one, name) for name in names] for one in top),
        )
        rows = [list(map(_cell, names, row)) for row in values]
        if names and names[0] not in _NUMBERS:
            header, rows = ["#", *header], [[str(number), *row] for number, row in enumerate(rows, 1)]
        is_zones = names[:2] == ["zone", "n_nodes"]
        places = [] if is_zones else [one.geometry().nearestPoint(one.geometry().centroid()).asPoint() for one in top]
        return Findings(caption, header, rows, places, len(features))


def top_findings(layer: Any, count: int) -> Findings:
    """Empty for a layer that is no result."""
    reader = _Reader(layer)
    if (finding := reader.sheet_table()) is None:
        return Findings()
    return reader.table(tr(finding.caption), finding.columns, reader.ranked(finding), count)


def valves_to_shut(marks: dict[str, list[list[Any]]], is_in_degrees: bool) -> Findings:
    """Nothing is cut short. The fallbacks follow the valves, and are numbered on from them."""
    valves, fallbacks = marks["valves"], marks.get("fallbacks", [])
    whens = [tr("now")] * len(valves)
    whens += [tr("if {names} sticks", names=", ".join(map(str, numbers))) for *_, numbers in fallbacks]
    header = ["#", tr("Shut"), *aliases("valve"), "X", "Y"]
    rows = [
        [str(number), when, str(valve), *(coordinate(value, is_in_degrees) for value in (x, y))]
        for number, ((x, y, valve, *_), when) in enumerate(zip(valves + fallbacks, whens), 1)
    ]
    if "fallbacks" not in marks:
        # A plan from an earlier release has only their names.
        header, rows = header + aliases("fallback"), [[*row, mark[4]] for row, mark in zip(rows, valves)]
    places = [QgsPointXY(*mark[:2]) for mark in valves + fallbacks]
    return Findings(tr("Valves to shut"), header, rows, places, len(rows))


def atlas_items(layer: Any, pipes: Any, count: int, rows: int) -> list[AtlasItem]:
    """The first projects, or the worst segments. A project's ``pipes`` are listed if they are at hand."""
    reader = parts = _Reader(layer)
    finding, items = reader.sheet_table(), []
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


def _cell(name: str, value: Any) -> str:
    text = tr(value) if value and name in ("supply", "action", "change") else shown(value)
    text = str(value) if name == "laid" and value else text
    text = text[:10] if name in ("start", "end") else text
    text = tr(SEVERITY_NAMES.get(text, text)) if name == "severity" else text
    # The row already says whose problem it is.
    text = re.split(": |：", text, maxsplit=1)[-1] if name == "message" else text
    return _cut(text, 48 if name in ("message", "closes") else 26)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
