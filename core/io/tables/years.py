"""The year in which each pipe was laid, from a field of years, dates or counts of time."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from datetime import date, timedelta
from statistics import median

from ...feedback import Feedback
from ...messages import tr
from ...units import DAY, HOUR
from .doubt import certain
from .layer import Layer
from .text import as_text, folded
from .timestamps import EPOCH, SPREADSHEET_EPOCH_DAYS, epoch_unit, parse_stamp

_EMPTY_CODES = (0, -1, 9999, -9999, 99999)
_COMPACT = re.compile(r"(1[789]|2[01])\d\d((0\d|1[012])([0-3]\d(\d{6})?)?)?")
# Midnight on 1 January is still the old year in UTC, anywhere east of Greenwich.
_EARLIEST_ZONE_S = 14 * HOUR


def read_years(layer: Layer, field: str | None, feedback: Feedback) -> list[float]:
    """NaN where there is none. Whether numbers count time since 1970 or 1900 is judged from the whole field."""
    cells = layer.column(field)
    counts = {cell: count for cell in set(cells) if (count := _count_of_time(cell)) is not None}
    seconds_each, origin, years = 0.0, 0.0, {}
    if counts and max(map(abs, counts.values())) > 1e8:
        seconds_each, reading = epoch_unit(max(map(abs, counts.values())))
    elif counts and 2200 < median(counts.values()) < 80_000 and _are_most(counts, cells):
        seconds_each, origin, reading = DAY, SPREADSHEET_EPOCH_DAYS, tr("spreadsheet dates")
    if seconds_each:
        certain(feedback, layer, field, reading)
        years = {cell: _year_at((count - origin) * seconds_each) for cell, count in counts.items()}
    years = {cell: years[cell] if cell in years else year_of(cell) for cell in set(cells)}
    short = {cell: year for cell in dict.fromkeys(cells) if math.isnan(years[cell]) and (year := _two_digit_year(cell))}
    if short:
        cell, year = next(iter(short.items()))
        feedback.warn(
            tr(
                "Layer '{layer}', field '{field}' has years of two digits: '{value}' was read as {year}. If that is "
                "wrong, write the years in full.",
                layer=layer.name,
                field=field,
                value=cell,
                year=year,
            )
        )
    return [float(short.get(cell, years[cell])) for cell in cells]


def _two_digit_year(cell: object) -> int | None:
    """Of a date such as 7-Feb-16, in the last hundred years."""
    try:
        day = parse_stamp(cell).date if isinstance(cell, str) else None
    except ValueError:
        return None
    return day and day[0] - 100 * (day[0] > date.today().year)


def year_of(value: object) -> float:
    """The year that is written in a number, a date or a text; NaN if there is none."""
    if isinstance(value, float) and 1700 < value < 2200:
        return value
    text = folded(value)
    if _COMPACT.fullmatch(text):
        return float(text[:4])
    found = re.search(r"(?<!\d)(\d{4})(\d{4})?(?!\d)", text)
    return float(found[1]) if found else math.nan


def _count_of_time(cell: object) -> float | None:
    """A number that is neither a year, a date without separators nor a code for "unknown"."""
    found = re.fullmatch(r"(?:/date\()?(-?\d+(?:\.\d+)?(?:e\+\d+)?)(?:\)/)?", folded(cell))
    if not found or _COMPACT.fullmatch(found[1].partition(".")[0]) or float(found[1]) in _EMPTY_CODES:
        return None
    return float(found[1])


def _are_most(counts: dict[object, float], cells: Sequence[object]) -> bool:
    """A slip such as 19850 among years is no spreadsheet date."""
    filled = [cell for cell in cells if as_text(cell) not in ("", *map(str, _EMPTY_CODES))]
    return sum(cell in counts for cell in filled) > len(filled) / 2


def _year_at(seconds: float) -> float:
    try:
        return float((EPOCH + timedelta(seconds=seconds + _EARLIEST_ZONE_S)).year)
    except OverflowError:
        return math.nan
