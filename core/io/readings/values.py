"""A column of readings as numbers, with its unit and without the logger's codes for faults."""

from __future__ import annotations

import re

import numpy as np

from ...feedback import Feedback
from ...messages import InputError, tr
from ...types import Floats
from ..tables.columns import split_header
from ..tables.doubt import unknown
from ..tables.layer import Layer
from ..tables.measures import unit_of
from ..tables.text import as_number, as_text
from ..vocabulary.words import vocabulary

_FAULT_CODES = {9999, 9999.9, 9999.99, 99999, 999999, 32767, 65535}
_FAULT_CODES |= {-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -32768}
# No pressure or head is this large in any unit.
_LEAST, _MOST = -900.0, 1e5
_LARGEST_WITH_DECIMALS = 3000.0
_WITH_UNIT = re.compile(r"([-+]?[\d.,]+) ?(\D.*)")
OTHER_QUANTITY = "?"


def read_values(
    table: Layer, column: str, unit_column: str | None, quantity: str, feedback: Feedback
) -> tuple[Floats, list[str]]:
    """The numbers, NaN for gaps, and each one's unit: empty if none is stated, or ``OTHER_QUANTITY``."""
    feedback.step()
    cells = table.column(column)
    own = table.units.get(column, "").strip("()[]-– ") or split_header(column).unit
    units = [as_text(cell) or own for cell in table.column(unit_column)] if unit_column else [own] * len(cells)
    for row, cell in enumerate(cells):
        parts = isinstance(cell, str) and cell[-1:].isalpha() and _WITH_UNIT.fullmatch(cell.strip())
        if parts and unit_of(parts[2], quantity):
            cells[row], units[row] = parts.groups()
    known = {text: _unit(text, quantity) for text in set(units)}
    strange = (text for text in units if known[text] is None)
    outcome = tr("They are no unit that is known, so the unit that you chose applies.")
    unknown(feedback, table, unit_column or column, strange, outcome)
    values = _without_codes(table, column, cells, _LEAST if quantity == "pressure" else -_MOST, feedback)
    return values, [known[text] or "" for text in units]


def _unit(text: str, quantity: str) -> str | None:
    if unit := unit_of(text, quantity):
        return unit[0]
    if vocabulary("unit").meaning(text) or re.fullmatch(r"°.|deg ?[cf]|%|m?[av]", text.lower()):
        return OTHER_QUANTITY
    return None if text else ""


def _without_codes(table: Layer, column: str, cells: list[object], least: float, feedback: Feedback) -> Floats:
    distinct = list(dict.fromkeys(cells))
    decimal, numbers, faults = table.decimal_mark(column, cells, _LARGEST_WITH_DECIMALS), {}, []
    for cell in feedback.paced(distinct):
        try:
            numbers[cell] = as_number(cell, decimal)
        except ValueError:
            if re.fullmatch(r"[-+\d.,\s]+", as_text(cell)):
                remedy = tr("Enter a plain number.")
                raise InputError(table.bad_value(cells.index(cell), column, cell, remedy)) from None
            numbers[cell] = np.inf
        if numbers[cell] in _FAULT_CODES or numbers[cell] < least or numbers[cell] > _MOST:
            numbers[cell] = np.inf
            faults.append(as_text(cell))
    values = np.array([numbers[cell] for cell in cells])
    if faults:
        feedback.warn(
            tr(
                "{file}, column '{field}': {count} values such as '{value}' are not readings and were taken as gaps.",
                file=table.name,
                field=column,
                count=int(np.isinf(values).sum()),
                value=faults[0],
            )
        )
    return np.where(np.isinf(values), np.nan, values)
