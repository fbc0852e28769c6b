"""Columns of numbers in our units, whatever unit their header, their row of units or their cells give."""

from __future__ import annotations

import math
import re

from ...feedback import LOG, Feedback
from ...messages import InputError, tr
from ...units import SCALES
from ..vocabulary.words import vocabulary
from .columns import CURRENCY, PER, split_header
from .diameters import size_and_unit
from .doubt import certain
from .layer import Layer
from .text import as_number, as_text, folded

_NUMBER_AND_UNIT = re.compile(r"(\D*?)([-+−]?\d(?:[\d.,'’ ]*\d)?)(.*)")
_MULTIPLES = {"k": 1e3, "t": 1e3, "thousand": 1e3, "000": 1e3, "1000": 1e3, "千": 1e3, "万": 1e4}
# Nothing real is larger, which settles whether 1,250 has a decimal mark.
_LARGEST = {"velocity": 100.0, "age": 500.0}


def unit_of(text: str, quantity: str) -> tuple[str, float] | None:
    """A unit's name, and what it is worth in ours."""
    if quantity != "price":
        name = vocabulary("unit").meaning(text)
        return (name, SCALES[quantity][name]) if name and name in SCALES[quantity] else None
    money, *per = PER.split(folded(text).replace("_", " "), maxsplit=1)
    if not per and vocabulary("unit").meaning(money):
        money, per = "", [money]
    rest = re.sub(r"[\s']|^(in|us|ca?|au?|nz|r)(?![a-z])", "", CURRENCY.sub(" ", money).strip())
    # Any three letters may be a currency's code.
    multiple = _MULTIPLES.get(rest, 1.0 if re.fullmatch(r"([a-z]{3})?", rest) else None)
    count, length = re.findall(r"\s*(\d*)\s*(.*)", per[0] if per else "m")[0]
    name = vocabulary("unit").meaning(length)
    if multiple is None or name not in SCALES["price"]:
        return None
    return text if per else "", multiple * SCALES["price"][name] / (int(count or 1) or 1)


def stated_unit(layer: Layer, field: str, quantity: str) -> tuple[str, float] | None:
    """From the row of units or the header. In a table, a unit that is not known is refused."""
    texts = [text for text in (layer.units.get(field, ""), split_header(field).unit) if text.strip("-– ")]
    units = [unit_of(text.strip("()[]（）"), quantity) for text in texts]
    for text, unit in zip(texts, units):
        if unit is None and layer.is_file and not (quantity == "diameter" and folded(text) in ("dn", "id", "od")):
            remedy = tr("Use one of: {words}.", words=", ".join(SCALES[quantity]))
            raise InputError(
                tr(
                    "{file}, column '{field}': the unit '{unit}' is not known here. {remedy}",
                    file=layer.name,
                    field=field,
                    unit=text,
                    remedy=remedy,
                )
            )
    # A bare currency says less than a price for a length.
    known = sorted(filter(None, units), key=lambda unit: not unit[0])
    if len(known) == 2 and known[1][0] and not math.isclose(known[0][1], known[1][1]):
        raise InputError(
            tr(
                "{file}, column '{field}' is ambiguous: its header says '{one}', and its row of units '{other}'. "
                "Correct one.",
                file=layer.name,
                field=field,
                one=texts[1],
                other=texts[0],
            )
        )
    return known[0] if known else None


def column_scale(layer: Layer, field: str, quantity: str, chosen: str | None, feedback: Feedback) -> float:
    """What the column's numbers are worth in our unit. A unit ``chosen`` by a parameter wins over a stated one."""
    stated = stated_unit(layer, field, quantity)
    if chosen and stated and stated[0] != chosen:
        feedback.warn(
            tr(
                "Layer '{layer}': field '{field}' was read in {chosen}, as you chose, although its name says {stated}.",
                layer=layer.name,
                field=field,
                chosen=chosen,
                stated=stated[0],
            )
        )
    if chosen:
        return SCALES[quantity][chosen]
    if stated and stated[1] != 1:
        certain(feedback, layer, field, stated[0] or f"× {stated[1]:g}")
    return stated[1] if stated else 1.0


def measures(
    layer: Layer, field: str | None, quantity: str, feedback: Feedback = LOG, chosen: str | None = None
) -> list[float]:
    """A field in our unit of the quantity, NaN where it is empty. A unit in a cell wins over the column's."""
    if not field:
        return layer.numbers(None)
    scale, cells = column_scale(layer, field, quantity, chosen, feedback), layer.column(field)
    numbers, scales = list(cells), [scale] * len(cells)
    named: dict[str, None] = {}
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and re.search(r"[^-+\d.,\s]", cell):
            try:
                numbers[row], unit = _split_cell(cell, quantity)
            except ValueError:
                raise InputError(layer.bad_value(row, field, cell, tr("Enter a plain number."))) from None
            if unit:
                named[unit[0]] = None
                scales[row] = unit[1]
    if named:
        certain(feedback, layer, field, ", ".join(named))
    values = layer.as_numbers(field, numbers, _LARGEST.get(quantity, math.inf))
    return [value * own_scale for value, own_scale in zip(values, scales)]


def _split_cell(cell: str, quantity: str) -> tuple[object, tuple[str, float] | None]:
    try:
        as_number(cell, ".")
        return cell, None
    except ValueError:
        pass
    if quantity == "diameter":
        size, name, strange = size_and_unit(cell)
        if strange:
            raise ValueError(cell)
        return size, (name, SCALES[quantity][name]) if name else None
    parts = _NUMBER_AND_UNIT.fullmatch(as_text(cell))
    unit = unit_of(f"{parts[1]} {parts[3]}".strip(), quantity) if parts else None
    if not parts or unit is None:
        raise ValueError(cell)
    return parts[2], unit if unit[0] or unit[1] != 1 else None
