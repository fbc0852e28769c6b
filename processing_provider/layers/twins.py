"""Fields such as ``press_psi``, which repeat a metric one in the units that the reader chose."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from qgis.core import QgsExpression, QgsFields

from ...core.display import Unit
from ...core.fields import FIELDS
from ...core.report.page import alias, for_reader
from .columns import MARKER, free_name, record_of, record_text
from .features import Features, make_field, make_fields

ENTRY = "units"
"""In a layer's record of results, it lists the twins, which the next analysis drops before they go stale."""
_VIRTUAL = "mainstay/twins"
_METRIC = re.compile(r"_(m|mm|lps|ms|m3|m3_yr|diam)$")


class Twin(NamedTuple):
    of: str
    name: str
    alias: str
    unit: Unit


def twins(fields: QgsFields, ours: dict[str, str], meanings: Mapping[str, str] | None = None) -> Iterator[Twin]:
    """``ours`` gives the names that our fields have among those."""
    taken = {name.lower() for name in fields.names()}
    for name in filter(_METRIC.search, FIELDS):
        position, (title, unit) = (
            fields.lookupField(ours.get(name, name)),
            for_reader(alias((meanings or {}).get(name, name))),
        )
        if unit.name and position >= 0 and fields[position].isNumeric():
            wanted = f"{_METRIC.sub('', name)[: 9 - len(unit.suffix)]}_{unit.suffix}"
            yield Twin(fields[position].name(), free_name(wanted, taken), title, unit)


def with_twins(features: Features, added: list[Twin]) -> Features:
    if not added:
        return features
    sources = [(features.fields.lookupField(twin.of), twin.unit) for twin in added]
    rows = [
        [*row, *(unit.of(row[at]) if isinstance(row[at], (int, float)) else None for at, unit in sources)]
        for row in features.rows
    ]
    if (marker := features.fields.lookupField(MARKER)) >= 0:
        record = record_text({ENTRY: {twin.name: "" for twin in added}, **record_of(features)})
        for row in rows:
            row[marker] = record
    fields = [*features.fields, *(make_field(twin.name, float) for twin in added)]
    return replace(features, fields=make_fields(fields), rows=rows)


def add_virtual(layer: Any, added: list[Twin]) -> None:
    """For a layer that is edited, where stored values would fall behind."""
    for twin in added:
        if layer.fields().lookupField(twin.name) < 0:
            value = f"{QgsExpression.quotedColumnRef(twin.of)} / {twin.unit.size!r}"
            layer.addExpressionField(
                f"round({value}, {1 if twin.unit.name == 'in' else 3})", make_field(twin.name, float)
            )
            layer.setCustomProperty(_VIRTUAL, " ".join(one.name for one in added))


def without_twins(features: Features, layer: Any) -> Features:
    record = record_of(features)
    names = {*record.pop(ENTRY, ()), *(layer.customProperty(_VIRTUAL, "").split() if layer is not None else ())}
    if not names:
        return features
    kept = [position for position, field in enumerate(features.fields) if field.name() not in names]
    marker, text = features.fields.lookupField(MARKER), record_text(record)
    rows = [[text if position == marker else row[position] for position in kept] for row in features.rows]
    return replace(features, fields=make_fields(features.fields[position] for position in kept), rows=rows)
