"""Adds result fields to a user's features, replacing our earlier ones and never theirs.

A field named ``ms_result`` records which analyses have written to a layer, and any name that had to change, as in
``renewal;zones zone=zone_2``. It survives every format, which layer metadata does not.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ...core.feedback import Feedback
from ...core.fields import FIELDS
from ...core.frames import Table
from ...core.messages import tr
from .features import Features, cell, make_field, make_fields

MARKER = "ms_result"
Record = dict[str, dict[str, str]]


def parse_record(values: Iterable[Any]) -> Record:
    """By analysis, oldest first, the fields that it renamed."""
    text = next((value for value in values if isinstance(value, str) and value), "")
    entries = [entry.split() for entry in text.split(";") if entry.strip()]
    return {name: dict(pair.partition("=")[::2] for pair in renames) for name, *renames in entries}


def record_text(record: Record) -> str:
    return ";".join(
        " ".join([name, *(f"{old}={new}" if new else old for old, new in renames.items())])
        for name, renames in record.items()
    )


def record_of(features: Features) -> Record:
    position = features.fields.lookupField(MARKER)
    return parse_record(row[position] for row in features.rows) if position >= 0 else {}


def free_name(wanted: str, taken: set[str]) -> str:
    """At most 10 characters, as a shapefile needs. ``taken`` is in lower case, and gains the result."""
    name, number = wanted, 1
    while name.lower() in taken:
        number += 1
        name = f"{wanted[: 9 - len(str(number))]}_{number}"
    taken.add(name.lower())
    return name


def with_results(
    features: Features,
    analysis: str,
    table: Table,
    feedback: Feedback,
    overwrite: Sequence[str] = (),
) -> Features:
    """The table has a row for each feature. Columns in ``overwrite`` are inputs that it is meant to change."""
    columns, record = list(table.columns), record_of(features)
    earlier = [record[analysis].get(name, name) for name in columns] if analysis in record else []
    dropped = {name.lower() for name in (*earlier, *overwrite, MARKER)}
    kept = [position for position, field in enumerate(features.fields) if field.name().lower() not in dropped]
    taken = {features.fields[position].name().lower() for position in kept}
    names = {name: free_name(name, taken) for name in columns}
    renamed = {name: new for name, new in names.items() if new != name}
    for name, new in renamed.items():
        feedback.warn(
            tr(
                "Layer '{layer}' has its own field '{field}', which was kept. The result is in '{new}'.",
                layer=features.name,
                field=name,
                new=new,
            )
        )
    record.pop(analysis, None)
    record[analysis] = renamed
    marker = record_text(record)
    types = [FIELDS[name].type for name in columns]
    fields = [
        *(features.fields[position] for position in kept),
        *map(make_field, names.values(), types),
        make_field(MARKER, str),
    ]
    rows = [
        [*(row[position] for position in kept), *map(cell, values, types), marker]
        for row, values in feedback.paced(zip(features.rows, table.itertuples(index=False)))
    ]
    return replace(features, fields=make_fields(fields), rows=rows, ours={**features.ours, **names, MARKER: MARKER})


def with_attributes(
    features: Features, source: Features, rows: Sequence[int | None], feedback: Feedback, drop_clashes: bool = False
) -> Features:
    """Our features with the attributes of the ``rows`` of ``source`` that they came from."""
    # A GeoPackage numbers its rows afresh, so the source's own numbers need another name.
    ours = {"fid", *(name.lower() for name in features.fields.names())}
    taken, fields, kept = ours | {name.lower() for name in source.fields.names()}, list(features.fields), []
    for position, field in enumerate(source.fields):
        name = field.name()
        if name.lower() in ours:
            if drop_clashes:
                continue
            field.setName(free_name(name, taken))
            feedback.info(
                tr(
                    "Field '{field}' of layer '{layer}' is kept as '{new}', since the network uses its name.",
                    field=name,
                    layer=source.name,
                    new=field.name(),
                )
            )
        fields.append(field)
        kept.append(position)
    joined = [
        own + [None if row is None else source.rows[row][position] for position in kept]
        for own, row in feedback.paced(zip(features.rows, rows))
    ]
    return replace(features, fields=make_fields(fields), rows=joined)


def share_among_pieces(features: Features, names: Sequence[str], shares: Sequence[float]) -> None:
    """An amount for a whole pipe must not be copied to each of its pieces."""
    for position in (features.fields.lookupField(name) for name in names):
        for row, share in zip(features.rows, shares) if position >= 0 else ():
            if isinstance(row[position], float):
                row[position] *= share
