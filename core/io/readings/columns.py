"""Which columns of a table of readings hold the times, the sensors' names, the values and their quality."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...feedback import Feedback
from ...messages import require, tr
from ..tables.columns import role_of, split_header
from ..tables.doubt import rival_columns
from ..tables.layer import Layer
from ..tables.measures import unit_of
from ..tables.text import as_text, column_key, folded
from ..vocabulary.words import name_key, vocabulary
from .options import ReadingFormat
from .quality import quality_sense
from .times import time_unit

_SAMPLED_ROWS = 20_000


@dataclass(frozen=True)
class Columns:
    times: list[str]
    values: list[str]
    """One in a long table, and one for each sensor in a wide one."""
    qualities: list[str]
    name: str | None = None
    """A wide table has none."""
    unit: str | None = None

    def qualities_of(self, column: str) -> list[str]:
        """In a wide table, a quality column belongs to the sensor that it names, or else to all."""
        if self.name:
            return self.qualities
        owners = {quality: [v for v in self.values if _names(quality, v)] for quality in self.qualities}
        return [quality for quality, named in owners.items() if column in named or not named]


def sensor_names(header: str, role: str = "value") -> list[str]:
    """What a column may call its sensor: ``J2 avg pressure (bar)`` may stand for ``J2``."""
    names = [header, split_header(header).name]
    while found := re.fullmatch(r"(.+?)[ _.:/-]+([^ _.:/-]+)", names[-1]):
        if role_of(found[2]) not in ("value", role) and vocabulary("statistic").meaning(found[2]) != "mean":
            break
        names.append(found[1])
    return names


def _names(quality: str, column: str) -> bool:
    return f" {name_key(sensor_names(column)[-1])} " in f" {name_key(quality)} "


def _roles(column: str) -> list[str | None]:
    """Of the whole name, or else of each of its words."""
    whole = role_of(column)
    return [whole] if whole else [vocabulary("column").meaning(word) for word in _words(column)] or [None]


def _words(column: str) -> list[str]:
    return name_key(split_header(column).name).split()


def find_columns(table: Layer, chosen: ReadingFormat, feedback: Feedback) -> Columns:
    key = table.match("fid")
    fields = [f for f in table.fields if f != key and (f[0] != "#" or any(map(as_text, table.column(f))))]
    times = _time_columns(table, fields, chosen)
    qualities = [field for field in fields if quality_sense(field) and field != chosen.value_column]
    unit = next((field for field in fields if _roles(field)[-1] == "unit"), None)
    rest = [f for f in fields if f not in (*times, *qualities, unit)]
    rest = [f for f in rest if not tells_time(table, f) and role_of(f) != "counter"]
    naming = {"sensor", "meter"} if chosen.of_meters else {"sensor"}
    names = [f for f in rest if set(_roles(f)) <= naming]
    values = [f for f in rest if _holds_values(f, chosen.of_meters)]
    if not (names and values):
        names, values = _by_content(table, times, rest, values) or (names, values)
    names = [_named(table, chosen.name_column)] if chosen.name_column else names
    values = [_named(table, chosen.value_column)] if chosen.value_column else values
    if names and values and (chosen.name_column or not (times and all(_numbers_rows(table, name) for name in names))):
        name, value = _name_column(table, names), _value_column(table, values)
        feedback.info(
            tr(
                "{file}: sensors are named in column '{name}', and their readings are in '{value}'.",
                file=table.name,
                name=name,
                value=value,
            )
        )
        return Columns(times, [value], qualities, name, unit)
    if not times and fields and (fields[0].startswith("#") or ":" in as_text(table.column(fields[0])[0])):
        times = fields[:1]
    sensors = [field for field in rest if field not in (*times, *names)]
    if names and not all(_numbers_rows(table, name) or len(set(table.column(name))) == 1 for name in names):
        raise table.missing_column("value")
    require(sensors, tr("{file} has no column of readings. Check its separators.", file=table.name))
    return Columns(times, sensors, qualities, None, unit)


def _by_content(
    table: Layer, times: list[str], rest: list[str], values: list[str]
) -> tuple[list[str], list[str]] | None:
    """The name and value columns of a long table whose headers do not tell them.

    A column names the sensors if it holds no numbers, or if it tells apart the rows that share a time.
    """
    sample = table.subset(list(range(min(len(table.rows), _SAMPLED_ROWS))))
    moments = list(zip(*map(sample.column, times)))

    def holds_numbers(column: str) -> bool:
        return any(re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d+)?", as_text(cell)) for cell in sample.column(column))

    def names_sensors(column: str) -> bool:
        cells = list(map(as_text, sample.column(column)))
        tells_apart = len(set(zip(moments, cells))) > 0.9 * len(cells) > 1.4 * len(set(moments))
        return all(cells) and len(set(cells)) <= len(cells) / 2 and (tells_apart or not holds_numbers(column))

    names = sorted((f for f in rest if moments and f not in values and names_sensors(f)), key=holds_numbers)[:1]
    numeric = [field for field in rest if field not in names and holds_numbers(field)]
    worded = [field for field in numeric if "value" in _roles(field)]
    values = [field for field in values if field in numeric] or worded or numeric
    return (names, values) if names and len(values) == 1 else None


def _named(table: Layer, name: str) -> str:
    return name if name in table.fields else table.require_column(column_key(name))


def tells_time(table: Layer, column: str) -> bool:
    is_elapsed = unit_of(split_header(column).name, "time") and folded(column) not in ("min", "s")
    return role_of(column) in ("time", "date") or bool(is_elapsed and time_unit(table, column))


def _time_columns(table: Layer, fields: list[str], chosen: ReadingFormat) -> list[str]:
    if chosen.time_column:
        dates = [field for field in fields if role_of(field) == "date"]
        column = _named(table, chosen.time_column)
        return [column] if column in dates else [*dates, column]
    like = [f for f in fields if {"time", "date"} & set(_roles(f)) or re.match(r"date|time|zeit|时间", column_key(f))]
    return [f for f in fields if tells_time(table, f)] or like or [f for f in fields if role_of(f) == "counter"][:1]


def _holds_values(column: str, of_meters: bool) -> bool:
    roles = [role for role, word in zip(_roles(column), _words(column)) if not vocabulary("statistic").meaning(word)]
    wanted = ("value", "flow") if of_meters else ("value",)
    return not roles or roles[0] in wanted or role_of(column) in wanted


def _numbers_rows(table: Layer, column: str) -> bool:
    """A running number, beside times that all differ, names no sensor."""
    cells = [as_text(cell) for cell in table.column(column)]
    first = 0 if cells[:1] == ["0"] else 1
    return len(cells) > 1 and cells == [str(first + row) for row in range(len(cells))]


def _name_column(table: Layer, names: list[str]) -> str:
    """Columns that group the rows alike are names for the same sensors; the vocabulary's order then decides."""
    if len(names) > 1:
        counts = {name: len(set(table.column(name))) for name in names}
        repeating = [name for name in names if 1 < counts[name] < len(table.rows)]
        names = repeating or [name for name in names if counts[name] > 1 and not _numbers_rows(table, name)] or names
        if any(counts[name] != len(set(zip(*map(table.column, names)))) for name in names[:1] + names[-1:]):
            raise rival_columns(table, names, tr("Set '{parameter}'.", parameter=tr("Sensor column")))
    order = list(vocabulary("column").words)
    return min(names, key=lambda name: order.index(_words(name)[0]) if _words(name)[0] in order else len(order))


def _value_column(table: Layer, values: list[str]) -> str:
    """A mean wins over a least or a greatest value, and a plain column over those too."""

    def statistic(column: str) -> list[str]:
        return vocabulary("statistic").meanings_within(name_key(column))

    values = [v for v in values if "mean" in statistic(v)] or [v for v in values if not statistic(v)] or values
    if any(table.column(column) != table.column(values[0]) for column in values[1:]):
        raise rival_columns(table, values, tr("Set '{parameter}'.", parameter=tr("Value column")))
    return values[0]
