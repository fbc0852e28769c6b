"""The time of each row of readings."""

from __future__ import annotations

import math
import re
from enum import Enum
from typing import Any

import numpy as np

from ...feedback import Feedback
from ...messages import InputError, require, tr
from ...types import Floats
from ...units import DAY, HOUR
from ..tables.columns import role_of, split_header
from ..tables.doubt import rival_columns
from ..tables.layer import Layer
from ..tables.measures import unit_of
from ..tables.text import as_text
from ..tables.timestamps import SPREADSHEET_EPOCH_DAYS, Stamp, epoch_unit, parse_stamp, possible_orders
from .options import DateOrder

MAX_TIMES = 250_000
# Numbers that are dates: a spreadsheet's days from 1982 to 2091, and seconds or less since 1970, from 1985 on.
_SPREADSHEET_DAYS, _LEAST_EPOCH = (30_000, 70_000), 5e8
_COMPACT = re.compile(r"(19|20)\d\d(0[1-9]|1[012])(0[1-9]|[12]\d|3[01])(([01]\d|2[0-4])([0-5]\d){0,2})?")


class Clock(Enum):
    """What the times of readings count from."""

    MODEL_START = 0
    EPOCH = 1
    MIDNIGHT = 2
    SAMPLES = 3
    SNAPSHOT = 4


def time_unit(table: Layer, column: str) -> float | None:
    """The seconds in one, for a column such as ``hour`` or ``time (min)``."""
    header = split_header(column)
    units = (unit_of(text.strip("()[]"), "time") for text in (table.units.get(column, ""), header.unit, header.name))
    return next((unit[1] for unit in units if unit), None)


def read_times(
    table: Layer, columns: list[str], is_long: bool, order: DateOrder, feedback: Feedback
) -> tuple[Floats, Clock]:
    """From the columns that tell most: a date and a time together, else times of day, else elapsed time."""
    if not columns:
        return np.zeros(len(table.rows)), Clock.SNAPSHOT
    for column in columns:
        check_time_count(table, len(set(table.column(column))))
    dates = [column for column in columns if role_of(column) == "date"]
    others = [column for column in columns if column not in dates]
    if dates and others and not any(_has_dates(table, column) for column in others):
        days, clock = _agreed(table, {column: _column_times(table, column, order, feedback) for column in dates})
        if clock != Clock.EPOCH:
            raise _unreadable(table, 0, dates[0])
        return days // DAY * DAY + _time_of_day(table, others, feedback), clock
    times, clock = _agreed(table, {column: _column_times(table, column, order, feedback) for column in others or dates})
    if clock == Clock.MIDNIGHT and not is_long:
        # A step back of over half a day is midnight passing.
        times = times + DAY * np.cumsum(np.diff(times, prepend=times[0]) < -DAY / 2)
    return times, clock


def _unreadable(table: Layer, row: int, column: str) -> InputError:
    return InputError(table.bad_value(row, column, table.column(column)[row], tr("Write it like 2024-03-31 14:30.")))


def check_time_count(table: Layer, count: int) -> None:
    require(
        count <= MAX_TIMES,
        tr(
            "{file} has more than the limit of {limit:,} different times. Shorten it, or average it.",
            file=table.name,
            limit=MAX_TIMES,
        ),
    )


def _agreed(table: Layer, candidates: dict[str, tuple[Floats, Clock]]) -> tuple[Floats, Clock]:
    clocks = {clock for _, clock in candidates.values()}
    best = next(clock for clock in (Clock.EPOCH, Clock.MIDNIGHT, Clock.MODEL_START, Clock.SAMPLES) if clock in clocks)
    rivals = {column: times for column, (times, clock) in candidates.items() if clock == best}
    first, *rest = rivals.values()
    if any(np.abs(times - first).max() > 1 for times in rest):
        raise rival_columns(table, list(rivals), tr("Set '{parameter}'.", parameter=tr("Time column")))
    return first, best


def _is_numeric(table: Layer, column: str) -> bool:
    return re.fullmatch(r"[-+]?\d*[.,]?\d+([eE]\+?\d+)?", as_text(table.column(column)[0])) is not None


def _has_dates(table: Layer, column: str) -> bool:
    if _is_numeric(table, column):
        return table.as_numbers(column, table.column(column)[:1])[0] > 1e7
    return _stamps(table.subset([0]), column, Feedback())[0].date is not None


def _time_of_day(table: Layer, columns: list[str], feedback: Feedback) -> Floats:
    """Beside a date: a clock's time, columns of hours and minutes, a part of a day, or digits as in 1430."""
    written = [column for column in columns if not _is_numeric(table, column)]
    if written:
        of_day = {c: np.array([stamp.seconds for stamp in _stamps(table, c, feedback)]) for c in written}
        return _agreed(table, {column: (times, Clock.MIDNIGHT) for column, times in of_day.items()})[0]
    values = [np.array(table.positive(column, table.numbers(column), allow_zero=True)) for column in columns]
    units = [time_unit(table, column) or 0.0 for column in columns]
    if len(columns) > 1 and (not all(units) or len(set(units)) < len(units)):
        raise rival_columns(table, columns, tr("Set '{parameter}'.", parameter=tr("Time column")))
    if all(units) and (len(units) > 1 or values[0].max() * units[0] <= DAY):
        return np.dot(units, values)
    if values[0].max() <= 24:
        return np.round(values[0] * (DAY if values[0].max() < 1 else HOUR))
    digits = values[0] * (100 if values[0].max() <= 2400 else 1)
    hours, minutes, seconds = digits // 10000, digits // 100 % 100, digits % 100
    if (wrong := (hours > 24) | (minutes > 59) | (seconds > 59)).any():
        row = int(np.argmax(wrong))
        raise _unreadable(table, row, columns[0])
    return hours * HOUR + minutes * 60 + seconds


def _column_times(table: Layer, column: str, order: DateOrder, feedback: Feedback) -> tuple[Floats, Clock]:
    if _is_numeric(table, column) and not all(_COMPACT.fullmatch(as_text(cell)) for cell in set(table.column(column))):
        return _numeric_times(table, column, feedback)
    stamps = _stamps(table, column, feedback)
    undated = [stamp.date is None for stamp in stamps]
    if all(undated):
        seconds = np.array([stamp.seconds for stamp in stamps])
        return seconds, Clock.MODEL_START if seconds.max() > DAY else Clock.MIDNIGHT
    orders = possible_orders(stamps)
    if order != DateOrder.DETECT and any(stamp.order_is_open for stamp in stamps):
        orders = [day_first for day_first in orders if day_first == (order == DateOrder.DAY_FIRST)]
    if any(undated):
        raise _unreadable(table, undated.index(True), column)
    if not orders:
        raise _unreadable(table, next((row for row, one in enumerate(stamps) if not possible_orders([one])), 0), column)
    readings = [np.array([stamp.since_epoch(day_first) for stamp in stamps]) for day_first in orders]
    if not np.array_equal(readings[0], readings[-1]):
        row = int(np.argmax(readings[0] != readings[-1]))
        remedy = tr("The date is ambiguous: the day or the month may come first. Set 'Order of dates'.")
        message = table.bad_value(row, column, table.column(column)[row], remedy)
        require(np.ptp(readings[0] - readings[-1]) == 0, message)
        feedback.warn(
            tr(
                "{file}: the date is ambiguous, and was read with the day first. The times of day are not affected.",
                file=table.name,
            )
        )
    return readings[0], Clock.EPOCH


def _stamps(table: Layer, column: str, feedback: Feedback) -> list[Stamp]:
    parsed: dict[Any, Any] = {}
    cells = table.column(column)
    for row, cell in feedback.paced(enumerate(cells)):
        try:
            if cell not in parsed:
                parsed[cell] = parse_stamp(cell)
        except ValueError:
            raise _unreadable(table, row, column) from None
    if any(stamp.zone for stamp in parsed.values()) or re.search(r"(?<![a-z])(utc|gmt)", column.lower()):
        feedback.warn(
            tr(
                "{file}: the time zone was ignored, and the times as written are taken to be on the model's clock.",
                file=table.name,
            )
        )
    return [parsed[cell] for cell in cells]


def _numeric_times(table: Layer, column: str, feedback: Feedback) -> tuple[Floats, Clock]:
    values = np.array(table.positive(column, table.numbers(column), allow_zero=True))
    if role_of(column) == "counter":
        return values, Clock.SAMPLES
    steps, stated = np.diff(np.unique(values)), time_unit(table, column)
    is_days = values.min() > _SPREADSHEET_DAYS[0] and values.max() < _SPREADSHEET_DAYS[1]
    if values.min() > _LEAST_EPOCH:
        seconds_each, unit = epoch_unit(values.max())
        seconds, clock = np.round(values * seconds_each, 3), Clock.EPOCH
    elif stated:
        return values * stated, Clock.MODEL_START
    elif is_days and (steps.min(initial=0.5) < 1 or role_of(column) == "date"):
        seconds, clock, unit = np.round((values - SPREADSHEET_EPOCH_DAYS) * DAY), Clock.EPOCH, tr("spreadsheet dates")
    elif len(steps) and math.gcd(*steps.round().astype(int).tolist()) % 60 == 0 and steps.min() >= 60:
        seconds, clock, unit = values, Clock.MODEL_START, tr("seconds")
    else:
        seconds, clock, unit = values * float(HOUR), Clock.MODEL_START, ""
    say = feedback.warn if unit else feedback.info
    unit = unit or tr("hours from the model's start")
    say(tr("{file}: column '{field}' was read as {unit}.", file=table.name, field=column, unit=unit))
    return seconds, clock
