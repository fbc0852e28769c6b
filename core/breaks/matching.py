"""Each break's pipe: by id, where the ids agree well enough, and else by its place."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..feedback import Feedback
from ..geometry import Point
from ..geometry.index import LineIndex
from ..io.register.fields import id_fields, named
from ..io.register.register import Register
from ..io.tables.layer import Layer
from ..io.tables.text import as_text, folded
from ..messages import require, tr
from ..types import Ints
from .options import ForecastOptions

# A join that matches less than this share of the breaks is doubted.
_POOR_MATCH = 0.5


def _loose(name: str) -> str:
    """Spreadsheets drop leading zeros, and people change case."""
    return re.sub(r"(?<!\d)0+(?=\d)|\s", "", folded(name))


def _joined(names: list[str], *keys: list[str]) -> Ints:
    """For each name the first row with that key, or -1. A loose match counts if no other key is as like it."""
    exact: dict[str, int] = {}
    for some in keys:
        for row, key in enumerate(some):
            exact.setdefault(key, row)
    exact.pop("", None)
    loose: dict[str, int] = {}
    for key, row in exact.items() if not set(names) <= {"", *exact} else ():
        loose[_loose(key)] = row if loose.get(_loose(key), row) == row else -1
    return np.array([exact.get(name, loose.get(_loose(name), -1)) for name in names], dtype=int)


def _by_id(breaks: Layer, register: Register, chosen: str | None, feedback: Feedback) -> tuple[str | None, Ints]:
    """The pair of fields that matches most breaks, unless the user chose them. Returns the breaks' field, and rows."""
    pipes, own = register.layer, register.field("id")
    alike = [field for field in breaks.fields if field == own and field.lower() not in ("id", "name")]
    fields = [chosen] if chosen else [*named(breaks, "pipe", "break field"), *alike]
    keys: dict[str | None, list[str]] = {own: register.ids} if own else {}
    if "id" not in register.chosen:
        keys.update({field: list(map(as_text, pipes.column(field))) for field in id_fields(pipes) if field != own})
    if not keys and fields and not any(register.sources):
        # A line's number in a file is nothing that a break could know.
        require(
            not pipes.is_file,
            tr(
                "Layer '{layer}' has no field that names its pipes, so breaks cannot be joined. Set 'Pipe id field'.",
                layer=pipes.name,
            ),
        )
        feedback.warn(
            tr("Breaks were joined to the pipes' feature numbers. If they mean a field, set 'Pipe id field'.")
        )
        keys = {None: register.ids}
    joins = {
        (field, key): _joined(list(map(as_text, breaks.column(field))), names, register.sources)
        for field in fields
        for key, names in (keys or {"src_id": register.sources}).items()
    }
    if not joins:
        return None, np.full(len(breaks.rows), -1)
    (field, key), rows = max(joins.items(), key=lambda join: (join[1] >= 0).sum())
    filled = [name for name in map(as_text, breaks.column(field)) if name]
    text = tr(
        "{share:.0%} of the ids in field '{field}' of the breaks match field '{key}' of the pipes.",
        share=(rows >= 0).sum() / max(len(filled), 1),
        field=field,
        key=key or "#",
    )
    if (rows >= 0).sum() >= _POOR_MATCH * len(filled):
        feedback.info(text)
    else:
        advice = tr(
            "The breaks have '{one}', and the pipes '{other}'. Check 'Pipe id field' and 'Pipe of the break'.",
            one=filled[0],
            other=(keys.get(key) or register.sources)[0],
        )
        require((rows >= 0).any() or any(breaks.shapes), f"{text} {advice}")
        feedback.alert(f"{text} {advice}")
    return field, rows


def coordinate_fields(breaks: Layer) -> tuple[str, str, bool] | None:
    """The columns of a table that hold a place, and whether they are named as degrees."""
    for first, second in (("x", "y"), ("longitude", "latitude")):
        across, up = (named(breaks, role, "break field") for role in (first, second))
        if across and up:
            return across[0], up[0], first != "x"
    return None


def with_points(breaks: Layer, to_metres: Callable[[float, float, bool], Point | None]) -> Layer:
    """A table with a point from its coordinate columns, if it has any. 0, 0 is no place."""
    fields = None if any(breaks.shapes) else coordinate_fields(breaks)
    if not fields:
        return breaks
    pairs = list(zip(*map(breaks.numbers, fields[:2])))
    points = (to_metres(x, y, fields[2]) if abs(x) + abs(y) > 0 else None for x, y in pairs)
    return replace(breaks, shapes=[[[point]] if point else [] for point in points])


def rows_of(breaks: Layer, register: Register, options: ForecastOptions, feedback: Feedback) -> Ints:
    """Each break's row of the register; -1 for none."""
    pipes = register.layer
    breaks = (
        with_points(breaks, lambda x, y, is_degrees: None if is_degrees else (x, y)) if any(pipes.shapes) else breaks
    )
    field, rows = _by_id(breaks, register, options.break_pipe_field, feedback)
    names = list(map(as_text, breaks.column(field)))
    placed = [row for row, name in enumerate(names) if not (name and (rows >= 0).any()) and breaks.point(row)]
    require(
        field or (placed and any(pipes.shapes)),
        tr(
            "Layer '{layer}' cannot be matched to the pipes. Set 'Pipe of the break', or give points and lines.",
            layer=breaks.name,
        ),
    )
    if placed and any(pipes.shapes):
        owners = [row for row, parts in enumerate(pipes.shapes) for _ in parts]
        index = LineIndex([part for parts in pipes.shapes for part in parts], feedback)
        hits = index.near([breaks.shapes[row][0][0] for row in placed], options.tolerance_m).nearest()
        rows[np.array(placed)[hits.point]] = np.array(owners)[hits.line]
        feedback.info(
            tr("Breaks without a pipe's id go to the nearest pipe within {distance:g} m.", distance=options.tolerance_m)
        )
        if len(hits.point) < _POOR_MATCH * len(placed):
            text = tr(
                "Only {count:,} of {total:,} breaks lie near a pipe. Check their CRS, and the tolerance.",
                count=len(hits.point),
                total=len(placed),
            )
            feedback.alert(text)
    return rows
