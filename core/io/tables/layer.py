"""A GIS layer as plain data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ...geometry import Point
from ...messages import InputError, listed, require, tr
from .text import as_flag, as_number, as_text, column_key, could_be_thousands, decimal_mark

DIAMETER_COLUMNS = ("diameter_mm", "diam_mm", "diameter", "dn", "管径", "管径_mm")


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
        values = self.column(id_field or self.find("id", "name", "code", "valve_id", "node_id", "src_id"))
        return [as_text(value) or str(self.feature_id(row)) for row, value in enumerate(values)]

    def point(self, row: int) -> Point | None:
        return self.shapes[row][0][0] if self.shapes and self.shapes[row] else None

    def numbers(self, name: str | None) -> list[float]:
        """A field as numbers, NaN where empty."""
        cells, values = self.column(name), []
        decimal = self.decimal_mark(cells)
        for row, value in enumerate(cells):
            try:
                values.append(as_number(value, decimal))
            except ValueError:
                raise InputError(self.bad_value(row, name, value, tr("Enter a plain number."))) from None
        return values

    def decimal_mark(self, cells: list[Any]) -> str:
        """From the column itself, else from the rest of a file. Values that all read like ``45,123`` are decimals."""
        mark = decimal_mark(cells)
        if not mark and self.is_file:
            mark = decimal_mark(cell for row in self.rows[:1000] for cell in row)
        texts = [text for text in map(as_text, cells) if text] if not mark else []
        return "," if len(texts) > 2 and all(map(could_be_thousands, texts)) and self.is_file else mark

    def require_column(self, *keys: str) -> str:
        """The column that goes by one of ``keys``, however it is spelled."""
        found = self.match(*keys)
        if found is None:
            message = tr(
                "Table '{table}' has no column '{column}'; it has {names}. Rename one.",
                table=self.name,
                column=keys[0],
                names=listed(self.fields),
            )
            raise InputError(message)
        return found

    def match(self, *keys: str) -> str | None:
        known = {column_key(name): name for name in reversed(self.fields)}
        return next((known[key] for key in keys if key in known), None)

    def positive_numbers(self, name: str, allow_zero: bool = False) -> list[float]:
        values = self.numbers(name)
        for row, value in enumerate(values):
            if not (value > 0 or (allow_zero and value == 0)):
                raise InputError(self.bad_value(row, name, self.column(name)[row], tr("Enter a number above zero.")))
        return values

    def distinct_numbers(self, name: str, allow_zero: bool = False) -> list[float]:
        values = self.positive_numbers(name, allow_zero)
        require(values, tr("{file} has no rows of data under a header. Check the file.", file=self.name))
        first_row = {value: row for row, value in reversed(list(enumerate(values)))}
        for row, value in enumerate(values):
            if first_row[value] != row:
                raise InputError(self.bad_value(row, name, value, tr("It is listed twice. Remove one.")))
        return values

    def flags(
        self, name: str | None, true_words: tuple[str, ...] = (), false_words: tuple[str, ...] = ()
    ) -> list[bool]:
        values = []
        for row, value in enumerate(self.column(name)):
            try:
                values.append(as_flag(value, true_words, false_words))
            except ValueError:
                raise InputError(self.bad_value(row, name, value, tr("Enter 1 for yes or 0 for no."))) from None
        return values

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
