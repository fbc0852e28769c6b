"""Logger readings from a wide or a long table."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from ..feedback import LOG, Feedback
from ..io.tables.layer import Layer
from ..io.tables.text import as_number, as_text, column_key
from ..io.tables.timestamps import parse_stamp, possible_orders
from ..messages import InputError, listed, require, tr
from ..types import Floats
from ..units import DAY, HOUR
from .options import DateOrder

MAX_SENSORS = 300
_STAMPS = (
    "timestamp",
    "datetime",
    "date_time",
    "time_stamp",
    "time",
    "t",
    "zeit",
    "uhrzeit",
    "zeitstempel",
    "heure",
    "时间",
    "时刻",
    "日期时间",
    "采集时间",
)
_DATES = ("date", "datum", "day", "日期")
_SECONDS_EACH = {
    **dict.fromkeys(("hour", "hours", "time_h", "time_hours", "time_hr", "t_h", "h", "小时"), HOUR),
    **dict.fromkeys(("minutes", "minute", "time_min", "t_min"), 60),
    **dict.fromkeys(("seconds", "time_s", "time_sec", "t_s"), 1),
}
_COUNTERS = ("sample", "step", "index", "序号")
_NAMES = (
    "sensor",
    "sensor_id",
    "sensor_name",
    "logger",
    "logger_id",
    "junction",
    "junction_id",
    "node",
    "node_id",
    "site",
    "tag",
    "name",
    "id",
    "测点",
    "传感器",
    "节点",
)
_VALUES = re.compile(r"(value|reading|pressure|press|head|p|druck|wert|压力|水压|读数)(_.*)?")
TIME_COLUMNS = (*_STAMPS, *_DATES, *_SECONDS_EACH, *_COUNTERS)
HEADER_WORDS = (*TIME_COLUMNS, *_NAMES)
_FAULT_CODES = (9999.0, 99999.0, -99.0, -999.0, -9999.0, -99999.0, 65535.0, -32768.0)


class Clock(Enum):
    """What the times of readings count from."""

    MODEL_START = 0
    EPOCH = 1
    MIDNIGHT = 2
    SAMPLES = 3
    SNAPSHOT = 4


@dataclass(frozen=True)
class Readings:
    """``values`` has a row for each of ``times`` (seconds, or sample numbers) and a column a sensor; gaps are NaN."""

    sensors: list[str]
    times: Floats
    values: Floats
    clock: Clock = Clock.MODEL_START
    name: str = ""


def parse_readings(table: Layer, date_order: DateOrder = DateOrder.DETECT, feedback: Feedback = LOG) -> Readings:
    """Wide: a column of times and one a sensor. Long: columns of time, sensor and value. A snapshot needs no time."""
    require(table.rows, tr("{file} has no rows of data under a header. Check the file.", file=table.name))
    name_column = table.match(*_NAMES)
    value_column = next((column for column in table.fields if _VALUES.fullmatch(column_key(column))), None)
    is_long = bool(name_column and value_column)
    time_columns = _time_columns(table, is_long)
    times, clock = _times(table, time_columns, date_order, feedback)
    if is_long:
        names = [as_text(value) for value in table.column(name_column)]
        if "" in names:
            raise InputError(table.bad_value(names.index(""), name_column, "", tr("Fill it in.")))
        position = {name: index for index, name in enumerate(dict.fromkeys(names))}
        sensors, columns = list(position), np.array([position[name] for name in names])
        values = _values(table, str(value_column), feedback)
    else:
        skipped = (*time_columns, table.match("fid"), table.match(*_COUNTERS))
        sensors = [
            name
            for name in table.fields
            if name not in skipped and (name[0] != "#" or any(map(as_text, table.column(name))))
        ]
        require(sensors, tr("{file} has no column of readings. Check its separators.", file=table.name))
        values = np.concatenate([_values(table, name, feedback) for name in sensors[: MAX_SENSORS + 1]])
        columns, times = np.repeat(np.arange(len(sensors)), len(times)), np.tile(times, len(sensors))
    require(
        len(sensors) <= MAX_SENSORS,
        tr("{file} has more than the limit of {limit} sensors. Remove some.", file=table.name, limit=MAX_SENSORS),
    )
    distinct, rows = np.unique(times, return_inverse=True)
    known = ~np.isnan(values)
    cell, size = (rows * len(sensors) + columns)[known], len(distinct) * len(sensors)
    counts = np.bincount(cell, minlength=size)
    means = np.where(counts, np.bincount(cell, values[known], size) / np.maximum(counts, 1), np.nan)
    conflicting = np.flatnonzero(known)[~np.isclose(means[cell], values[known])]
    if len(conflicting):
        require(
            clock != Clock.SNAPSHOT,
            tr("{file} has several readings a sensor but no times. Add a column named 'time'.", file=table.name),
        )
        lines = listed(sorted({table.feature_id(row % len(table.rows)) for row in conflicting.tolist()}))
        feedback.warn(
            tr(
                "{file}: lines {lines} give different readings for the same time, and were averaged.",
                file=table.name,
                lines=lines,
            )
        )
    return Readings(sensors, distinct, means.reshape(len(distinct), len(sensors)), clock, table.name)


def _values(table: Layer, column: str, feedback: Feedback) -> Floats:
    """Loggers write words and codes for faults; those are gaps."""
    feedback.step()
    cells = table.column(column)
    decimal, values, faults = table.decimal_mark(cells), np.full(len(cells), np.nan), {}
    for row, cell in feedback.paced(enumerate(cells)):
        try:
            values[row] = as_number(cell, decimal)
        except ValueError:
            if re.fullmatch(r"[-+\d.,\s]+", as_text(cell)):
                raise InputError(table.bad_value(row, column, cell, tr("Enter a plain number."))) from None
            faults[row] = as_text(cell)
    for row in np.flatnonzero(np.isin(values, _FAULT_CODES)).tolist():
        faults[row], values[row] = as_text(cells[row]), np.nan
    if faults:
        feedback.warn(
            tr(
                "{file}, column '{field}': {count} values such as '{value}' are not readings and were taken as gaps.",
                file=table.name,
                field=column,
                count=len(faults),
                value=next(iter(faults.values())),
            )
        )
    return values


def _time_columns(table: Layer, is_long: bool) -> list[str]:
    named = [column for column in (table.match(*_DATES), table.match(*_STAMPS, *_SECONDS_EACH)) if column]
    like = [column for column in table.fields if re.match(r"(date|time|zeit|datum|时间)", column_key(column))]
    found = named or like[:1] or [column for column in [table.match(*_COUNTERS)] if column]
    first = next((column for column in table.fields if column != "fid"), "")
    if not found and not is_long and (first.startswith("#") or ":" in as_text(table.column(first)[0])):
        return [first]
    return found


def _times(table: Layer, columns: list[str], order: DateOrder, feedback: Feedback) -> tuple[Floats, Clock]:
    if not columns:
        return np.zeros(len(table.rows)), Clock.SNAPSHOT
    cells = table.column(columns[-1])
    if (
        len(columns) == 1
        and re.fullmatch(r"[-+]?[\d.,]{1,11}|\d+[.,]\d+", as_text(cells[0]))
        and as_text(cells[0]).count(".") < 2
    ):
        return _numeric_times(table, columns[0], feedback)
    parts = [_stamps(table, column, feedback) for column in columns]
    if len(parts) == 2:
        parts = [[date._replace(seconds=clock.seconds, zone=clock.zone) for date, clock in zip(*parts)]]
    stamps = parts[0]
    undated = [stamp.date is None for stamp in stamps]
    if all(undated):
        return _clock_times(np.array([stamp.seconds for stamp in stamps]), table)
    orders = possible_orders(stamps)
    if order != DateOrder.DETECT and any(stamp.order_is_open for stamp in stamps):
        orders = [day_first for day_first in orders if day_first == (order == DateOrder.DAY_FIRST)]
    if any(undated) or not orders:
        row = (
            undated.index(True)
            if any(undated)
            else next((r for r, s in enumerate(stamps) if not possible_orders([s])), 0)
        )
        raise InputError(
            table.bad_value(row, columns[0], table.column(columns[0])[row], tr("Write it like 2024-03-31 14:30."))
        )
    readings = [np.array([stamp.since_epoch(day_first) for stamp in stamps]) for day_first in orders]
    if not np.array_equal(readings[0], readings[-1]):
        row = int(np.argmax(readings[0] != readings[-1]))
        remedy = tr("The date is ambiguous: the day or the month may come first. Set 'Order of dates'.")
        message = table.bad_value(row, columns[0], table.column(columns[0])[row], remedy)
        require(np.ptp(readings[0] - readings[-1]) == 0, message)
        feedback.warn(
            tr(
                "{file}: the date is ambiguous, and was read with the day first. The times of day are not affected.",
                file=table.name,
            )
        )
    if any(stamp.zone for stamp in stamps):
        feedback.warn(
            tr(
                "{file}: the time zone was ignored, and the times as written are taken to be on the model's clock.",
                file=table.name,
            )
        )
    return readings[0], Clock.EPOCH


def _stamps(table: Layer, column: str, feedback: Feedback) -> list[Any]:
    parsed: dict[Any, Any] = {}
    cells = table.column(column)
    for row, cell in feedback.paced(enumerate(cells)):
        try:
            if cell not in parsed:
                parsed[cell] = parse_stamp(cell)
        except ValueError:
            raise InputError(table.bad_value(row, column, cell, tr("Write it like 2024-03-31 14:30."))) from None
    return [parsed[cell] for cell in cells]


def _clock_times(seconds: Floats, table: Layer) -> tuple[Floats, Clock]:
    """Times of day alone. In a wide table, a step back of over half a day is midnight passing."""
    if seconds.max() > DAY:
        return seconds, Clock.MODEL_START
    if table.match(*_NAMES) is None:
        seconds = seconds + DAY * np.cumsum(np.diff(seconds, prepend=seconds[0]) < -DAY / 2)
    return seconds, Clock.MIDNIGHT


def _numeric_times(table: Layer, column: str, feedback: Feedback) -> tuple[Floats, Clock]:
    values, key = np.array(table.positive_numbers(column, allow_zero=True), dtype=float), column_key(column)
    if key in _COUNTERS:
        return values, Clock.SAMPLES
    if key in _SECONDS_EACH:
        return values * float(_SECONDS_EACH[key]), Clock.MODEL_START
    steps = np.diff(np.unique(values))
    if values.min() > 5e8:
        seconds, clock, unit = values, Clock.EPOCH, tr("seconds since 1970, in UTC")
    elif values.min() > 30000 and values.max() < 70000 and steps.min(initial=0.5) < 1:
        seconds, clock, unit = np.round((values - 25569) * DAY), Clock.EPOCH, tr("spreadsheet dates")
    elif len(steps) and math.gcd(*steps.round().astype(int).tolist()) % 60 == 0 and steps.min() >= 60:
        seconds, clock, unit = values, Clock.MODEL_START, tr("seconds")
    else:
        feedback.info(
            tr(
                "{file}: column '{field}' was read as {unit}.",
                file=table.name,
                field=column,
                unit=tr("hours from the model's start"),
            )
        )
        return values * float(HOUR), Clock.MODEL_START
    feedback.warn(tr("{file}: column '{field}' was read as {unit}.", file=table.name, field=column, unit=unit))
    return seconds, clock
