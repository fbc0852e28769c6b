"""Logger readings from a wide or a long table."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...feedback import LOG, Feedback
from ...messages import InputError, listed, require, tr
from ...types import Floats, Ints
from ...units import SCALES
from ..tables.layer import Layer
from ..tables.text import as_text, folded
from .columns import Columns, find_columns
from .options import DateOrder, ReadingFormat
from .quality import flagged_rows
from .times import Clock, check_time_count, read_times
from .values import OTHER_QUANTITY, read_values

MAX_SENSORS = 300
MAX_READINGS = 30_000_000
HEADER_WORDS = ("time", "date", "counter", "sensor", "hour", "hours", "minutes", "seconds")


@dataclass(frozen=True)
class Readings:
    """``values`` has a row for each of ``times`` (seconds, or sample numbers) and a column a sensor; gaps are NaN."""

    sensors: list[str]
    times: Floats
    values: Floats
    clock: Clock = Clock.MODEL_START
    name: str = ""
    units: dict[str, str] = field(default_factory=dict)
    """By sensor, the unit that the table states for it, such as ``kPa``. It wins over the options' unit."""


def parse_readings(
    table: Layer,
    date_order: DateOrder = DateOrder.DETECT,
    feedback: Feedback = LOG,
    chosen: ReadingFormat = ReadingFormat(),
) -> Readings:
    """Wide: a column of times and one a sensor. Long: columns of time, sensor and value. A snapshot needs no time.

    Parameters
    ----------
    table : from ``read_table``. Values stay in the unit that they were written in.
    date_order : whether the day or the month comes first.
    feedback : takes the log, and can cancel.
    chosen : the columns and codes to use, where the table leaves them open.
    """
    require(table.rows, tr("{file} has no rows of data under a header. Check the file.", file=table.name))
    columns = find_columns(table, chosen, feedback)
    sensors, sensor_of = _sensors(table, columns)
    times, clock = read_times(table, columns.times, bool(columns.name), date_order, feedback)
    distinct, time_of = np.unique(times, return_inverse=True)
    check_time_count(table, len(distinct))
    require(
        len(distinct) * len(sensors) <= MAX_READINGS,
        tr(
            "{file} passes the limit of {limit:,} times by sensors. Shorten it, or put its sensors on the same times.",
            file=table.name,
            limit=MAX_READINGS,
        ),
    )
    quantity = "metered" if chosen.of_meters else "pressure"
    units: dict[str, str] = {}
    grid = np.full((len(distinct), len(sensors)), np.nan)
    conflicting: set[int] = set()
    for number, column in enumerate(columns.values):
        values, stated = read_values(table, column, columns.unit, quantity, feedback)
        values[flagged_rows(table, columns.qualities_of(column), chosen.good_quality, feedback)] = np.nan
        own, positions = (sensors, sensor_of) if columns.name else ([column], np.zeros(len(values), dtype=int))
        units.update(_in_one_unit(table, values, stated, own, positions, SCALES[quantity], feedback))
        grid[:, number : number + len(own)] = _means(values, time_of, positions, (len(distinct), len(own)), conflicting)
    if conflicting:
        require(
            clock != Clock.SNAPSHOT,
            tr("{file} has several readings a sensor but no times. Add a column named 'time'.", file=table.name),
        )
        lines = listed(sorted(map(table.feature_id, conflicting)))
        feedback.warn(
            tr(
                "{file}: lines {lines} give different readings for the same time, and were averaged.",
                file=table.name,
                lines=lines,
            )
        )
    kept = _merge_spellings(sensors, grid, units)
    return Readings([sensors[column] for column in kept], distinct, grid[:, kept], clock, table.name, units)


def _sensors(table: Layer, columns: Columns) -> tuple[list[str], Ints]:
    """Their names, and in a long table the sensor of each row."""
    names = [as_text(value) for value in table.column(columns.name)] if columns.name else columns.values
    if "" in names:
        raise InputError(table.bad_value(names.index(""), columns.name, "", tr("Fill it in.")))
    position = {name: index for index, name in enumerate(dict.fromkeys(names))}
    require(
        len(position) <= MAX_SENSORS,
        tr("{file} has more than the limit of {limit} sensors. Remove some.", file=table.name, limit=MAX_SENSORS),
    )
    return list(position), np.array([position[name] for name in names])


def _in_one_unit(
    table: Layer,
    values: Floats,
    stated: list[str],
    sensors: list[str],
    sensor_of: Ints,
    scales: dict[str, float],
    feedback: Feedback,
) -> dict[str, str]:
    """Brings each sensor's ``values`` to the first unit stated for it, and returns those units."""
    units: dict[str, str] = {}
    if not any(stated):
        return units
    others, labels = [], np.array(stated)
    for position, unit in dict.fromkeys(zip(sensor_of.tolist(), stated)):
        if unit == OTHER_QUANTITY:
            values[(sensor_of == position) & (labels == unit)] = np.nan
            others.append(sensors[position])
        elif unit and (first := units.setdefault(sensors[position], unit)) != unit:
            values[(sensor_of == position) & (labels == unit)] *= scales[unit] / scales[first]
    if others:
        feedback.warn(
            tr(
                "{file}: readings of {names} whose unit is that of something else were left out.",
                file=table.name,
                names=listed(others),
            )
        )
    return units


def _means(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int], conflicting: set[int]) -> Floats:
    """The values on a grid. Those that share a cell with another value are added to ``conflicting``."""
    known = ~np.isnan(values)
    cell, size = (rows * shape[1] + columns)[known], shape[0] * shape[1]
    counts = np.bincount(cell, minlength=size)
    means = np.where(counts, np.bincount(cell, values[known], size) / np.maximum(counts, 1), np.nan)
    conflicting.update(np.flatnonzero(known)[~np.isclose(means[cell], values[known])].tolist())
    return means.reshape(shape)


def _merge_spellings(sensors: list[str], grid: Floats, units: dict[str, str]) -> list[int]:
    """Names that differ only by case or form are one sensor, unless both have a reading at one time."""
    first: dict[tuple[str, str | None], int] = {}
    kept = []
    for column, name in enumerate(sensors):
        other = first.setdefault((folded(name), units.get(name)), column)
        if other == column or not np.isnan(grid[:, other] + grid[:, column]).all():
            kept.append(column)
        else:
            grid[:, other] = np.fmax(grid[:, other], grid[:, column])
    return kept
