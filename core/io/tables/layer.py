"""A GIS layer as plain data."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ...geometry import Point
from ...messages import InputError, listed, require, tr
from ..vocabulary.words import vocabulary
from .text import EMPTY_WORDS, THOUSANDS_OR_DECIMALS, as_number, as_text, bare_number, column_key, decimal_mark, folded

_ID_FIELDS = ("id", "name", "code", "valve_id", "node_id", "src_id", "valve_no", "valve_num", "facilityid", "asset_id")


@dataclass
class Layer:
    """Rows of attributes, each with its geometry as parts, each part a list of (x, y) in metres."""

    name: str
    fields: list[str]
    rows: list[list[Any]]
    shapes: list[list[list[Point]]] = field(default_factory=list)
    feature_ids: list[int] = field(default_factory=list)
    heights: list[list[list[float]]] = field(default_factory=list)
    """Z values in the form of ``shapes``, where the layer has them."""
    is_file: bool = False
    """For a table read from a file, ``feature_ids`` are line numbers."""
    units: dict[str, str] = field(default_factory=dict)
    """By field, what a row of units under the header says."""
    decimal: str = ""
    """The decimal mark, where the user has named it."""
    points_may_group: bool = False
    """Whether the file may come from where 1.250 is a thousand and more."""

    def find(self, *names: str) -> str | None:
        """The first of ``names`` that is a field, in any case and also as a shapefile would cut it."""
        known = {name.lower(): name for name in self.fields}
        return next((known[key] for name in names for key in (name.lower(), name.lower()[:10]) if key in known), None)

    def column(self, name: str | None) -> list[Any]:
        """A field's values. With no name, all are empty."""
        if not name:
            return [None] * len(self.rows)
        found = name if name in self.fields else self.find(name)
        if found is None:
            raise InputError(
                tr("Layer '{layer}' has no field '{field}'. Choose one of its fields.", layer=self.name, field=name)
            )
        index = self.fields.index(found)
        return [row[index] for row in self.rows]

    def feature_id(self, row: int) -> int:
        return self.feature_ids[row] if self.feature_ids else row + 1

    def labels(self, id_field: str | None = None) -> list[str]:
        """What to call each feature: its id if it has one, else its number."""
        values = self.column(id_field or self.find(*_ID_FIELDS))
        return [as_text(value) or str(self.feature_id(row)) for row, value in enumerate(values)]

    def point(self, row: int) -> Point | None:
        return self.shapes[row][0][0] if self.shapes and self.shapes[row] else None

    def points(self, row: int) -> list[Point]:
        """One for each part of a multipoint."""
        return [part[0] for part in self.shapes[row]] if self.shapes else []

    def subset(self, rows: list[int]) -> Layer:
        """Those rows, with their own feature ids."""
        return replace(
            self,
            rows=[self.rows[row] for row in rows],
            shapes=self.shapes and [self.shapes[row] for row in rows],
            heights=self.heights and [self.heights[row] for row in rows],
            feature_ids=[self.feature_id(row) for row in rows],
        )

    def single_points(self) -> tuple[Layer, list[int]]:
        """With a row for each point of a multipoint, and the row that each came from."""
        parts = [
            (row, [[point]] if point else [])
            for row in range(len(self.rows))
            for point in (*self.points(row),) or (None,)
        ]
        rows = [row for row, _ in parts]
        return replace(self.subset(rows), shapes=[shape for _, shape in parts], heights=[]), rows

    def numbers(self, name: str | None) -> list[float]:
        """A field as numbers, NaN where empty."""
        return self.as_numbers(name, self.column(name))

    def as_numbers(self, name: str | None, cells: list[Any], largest: float = math.inf) -> list[float]:
        decimal, values = self.decimal_mark(name, cells, largest), []
        for row, value in enumerate(cells):
            try:
                values.append(as_number(value, decimal))
            except ValueError:
                raise InputError(self.bad_value(row, name, value, tr("Enter a plain number."))) from None
        return values

    def decimal_mark(self, name: str | None, cells: list[Any], largest: float = math.inf) -> str:
        """From the user, the column or the rest of a file; else from what is too large to be meant."""
        mark = self.decimal or decimal_mark(cells)
        if not mark and self.is_file:
            mark = decimal_mark(cell for row in self.rows[:1000] for cell in row)
        if mark:
            return mark
        found = (THOUSANDS_OR_DECIMALS.fullmatch(bare_number(cell)) for cell in cells if isinstance(cell, str))
        doubtful = [number for number in found if number and (number[2] == "," or self.points_may_group)]
        for number in doubtful:
            if float(number[1] + number[3]) > largest:
                return number[2]
        if not doubtful:
            return ""
        whole, _, rest = doubtful[0].groups()
        row = next(row for row, cell in enumerate(cells) if bare_number(cell) == doubtful[0][0])
        remedy = tr("Set '{parameter}'.", parameter=tr("Decimal mark")) if self.is_file else tr("Enter a plain number.")
        raise self.two_readings(row, name, cells[row], [whole + rest, f"{float(f'{whole}.{rest}'):g}"], remedy)

    def require_column(self, key: str) -> str:
        """The column of that name, however it is spelled."""
        found = self.match(key)
        if found is None:
            raise self.missing_column(key)
        return found

    def missing_column(self, name: str) -> InputError:
        return InputError(
            tr(
                "Table '{table}' has no column '{column}'; it has {names}. Rename one.",
                table=self.name,
                column=name,
                names=listed(self.fields),
            )
        )

    def match(self, *keys: str) -> str | None:
        known = {column_key(name): name for name in reversed(self.fields)}
        return next((known[key] for key in keys if key in known), None)

    def positive(self, name: str, values: list[float], allow_zero: bool = False) -> list[float]:
        """The ``values`` read from a field, once they are seen to be above zero."""
        for row, value in enumerate(values):
            if not (value > 0 or (allow_zero and value == 0)):
                raise InputError(self.bad_value(row, name, self.column(name)[row], tr("Enter a number above zero.")))
        return values

    def distinct(self, name: str, values: list[float]) -> list[float]:
        require(values, tr("{file} has no rows of data under a header. Check the file.", file=self.name))
        first_row = {value: row for row, value in reversed(list(enumerate(values)))}
        for row, value in enumerate(values):
            if first_row[value] != row:
                raise InputError(self.bad_value(row, name, value, tr("It is listed twice. Remove one.")))
        return values

    def flags(self, name: str | None, true_words: tuple[str, ...] = ()) -> list[bool]:
        """A field as yes or no; empty is no."""
        cells, meanings = self.column(name), {}
        for cell in dict.fromkeys(cells):
            meanings[cell] = "yes" if folded(cell) in true_words else vocabulary("flag").meaning(cell)
            if not meanings[cell] and folded(cell) not in EMPTY_WORDS:
                raise InputError(self.bad_value(cells.index(cell), name, cell, tr("Enter 1 for yes or 0 for no.")))
        return [meanings[cell] == "yes" for cell in cells]

    def two_readings(self, row: int, name: str | None, value: object, readings: list[str], remedy: str) -> InputError:
        """The refusal of a value that could mean either of two things."""
        both = tr("It is ambiguous: {one}, or {other}.", one=readings[0], other=readings[1])
        return InputError(self.bad_value(row, name, value, f"{both} {remedy}"))

    def bad_value(self, row: int, name: str | None, value: object, remedy: str, label: str = "") -> str:
        if self.is_file:
            return tr(
                "{file}, line {line}, column '{field}': cannot use '{value}'. {remedy}",
                file=self.name,
                line=self.feature_id(row),
                field=name,
                value=as_text(value),
                remedy=remedy,
            )
        return tr(
            "Layer '{layer}', feature {feature}, field '{field}': cannot use '{value}'. {remedy}",
            layer=self.name,
            feature=label or self.labels()[row],
            field=name,
            value=as_text(value),
            remedy=remedy,
        )
