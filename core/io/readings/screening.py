"""Readings as heads, with faulty sensors and wrong units found out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...feedback import Feedback
from ...messages import InputError, listed, mark, tr
from ...network.model import Network
from ...numeric import column_means
from ...types import Bools, Floats
from ...units import SCALES
from .options import UNIT_NAMES, ReadingOptions, ReadingUnit, Sensor
from .table import Readings

# Our choices, all in m. No logger swings this far from its own median.
_IMPOSSIBLE_M = 150.0
# A spike, or a sensor's distance from the model, is suspect from this.
_FAR_M = 10.0
# Readings this far from the model are in the wrong unit, if another brings them this many times nearer.
_WRONG_UNIT_M, _NEARER = 3, 4
# A spike is also this many times the usual step, and is real if another sensor shows this share of it.
_SPIKE_STEPS, _SHARED_SPIKE = 10, 0.2
# A sensor that never moves is stuck, if the model's head there moves this much.
_MOVING_M = 0.02
_ENOUGH_READINGS = 4
# Sensors are off the model alike if they differ by less than this share of it.
_ALIKE_SHARE = 0.25
# A value is stuck if it repeats at least so often, and if by the sensor's habit that has less than this chance.
_LEAST_REPEATS, _CHANCE_OF_REPEATS = 15, 1e-7


def as_heads(network: Network, sensors: list[Sensor], values: Floats, unit: ReadingUnit) -> Floats:
    """In m, from ``values`` by time and sensor."""
    if unit.is_head:
        return values * unit.metres
    nodes = np.array([network.node_index[sensor.junction] for sensor in sensors])
    return network.heads(values * unit.metres, nodes) + [sensor.height_m for sensor in sensors]


def check_unit(
    network: Network, sensors: list[Sensor], values: Floats, unit: ReadingUnit, modelled: Floats, table: str
) -> None:
    """Refuses readings that are far from the model as stated, and near it in another unit."""
    gaps = []
    for candidate in ReadingUnit:
        gap = np.abs(column_means(as_heads(network, sensors, values, candidate) - modelled))
        gaps.append(float(np.median(gap[~np.isnan(gap)])) if not np.isnan(gap).all() else 0.0)
    best = int(np.argmin(gaps))
    if gaps[unit] > _WRONG_UNIT_M and gaps[best] < gaps[unit] / _NEARER:
        raise InputError(
            tr(
                "{file}: read as {unit}, the readings are {gap:.0f} m from the model. They look like {other}. Set the "
                "unit of the readings.",
                file=table,
                unit=tr(UNIT_NAMES[unit]),
                gap=gaps[unit],
                other=tr(UNIT_NAMES[best]),
            )
        )


def wild_values(metres: Floats) -> Bools:
    """Readings impossibly far from the sensor's usual one, and single spikes that no other sensor shares."""
    spikes, wild = np.full(metres.shape, np.nan), np.zeros(metres.shape, dtype=bool)
    for sensor, series in enumerate(metres.T):
        rows = np.flatnonzero(~np.isnan(series))
        if len(rows) >= _ENOUGH_READINGS:
            wild[rows, sensor] = np.abs(series[rows] - np.median(series[rows])) > _IMPOSSIBLE_M
            rows = rows[~wild[rows, sensor]]
        if len(rows) >= _ENOUGH_READINGS:
            padded = np.pad(series[rows], 1, mode="reflect")
            spike = np.abs(series[rows] - np.median([padded[:-2], series[rows], padded[2:]], axis=0))
            # At either end, the one neighbour may itself be the spike.
            spike[[0, -1]] = np.minimum(spike[[0, -1]], np.abs(series[rows[[0, -1]]] - series[rows[[2, -3]]]))
            spikes[rows, sensor] = spike
            usual = np.median(np.abs(np.diff(series[rows])))
            wild[rows, sensor] |= spike > max(_FAR_M, _SPIKE_STEPS * usual)
    for row, sensor in zip(*np.nonzero(wild & ~np.isnan(spikes))):
        wild[row, sensor] = (spikes[row] > _SHARED_SPIKE * spikes[row, sensor]).sum() == 1
    return wild


def stuck_values(values: Floats) -> Bools:
    """Runs of one value that are too long for the sensor's habit, while most other sensors move. The first is kept."""
    steps = np.diff(values, axis=0)
    repeats, moves, stuck = steps == 0, np.nan_to_num(steps) != 0, np.zeros(values.shape, dtype=bool)
    moving = np.append(0, np.cumsum(moves.sum(axis=1) / np.maximum((~np.isnan(steps)).sum(axis=1) - 1, 1)))
    for sensor in range(values.shape[1]):
        starts, ends = np.flatnonzero(np.diff(repeats[:, sensor], prepend=False, append=False)).reshape(-1, 2).T
        lengths, moved = ends - starts, int(moves[:, sensor].sum())
        habit = (np.minimum(lengths, _LEAST_REPEATS).sum() + 1) / (
            np.minimum(lengths, _LEAST_REPEATS).sum() + moved + 2
        )
        is_long = (lengths >= _LEAST_REPEATS) & (lengths * np.log(habit) < np.log(_CHANCE_OF_REPEATS))
        is_alone = moving[ends] - moving[starts] > lengths / 3
        for start, end in zip(starts[is_long & is_alone], ends[is_long & is_alone]) if moved else ():
            stuck[start + 1 : end + 1, sensor] = values[start, sensor] != 0
    return stuck


def without_faults(
    raw: Floats, heads: Floats, modelled: Floats, names: list[str], table: str, feedback: Feedback
) -> Floats:
    """The heads, with NaN for drop-outs and for sensors that cannot be used."""
    heads = np.where(np.isnan(modelled), np.nan, heads)

    def drop(mask: Bools, message: str) -> None:
        if mask.any():
            heads[np.broadcast_to(mask, heads.shape)] = np.nan
            some = np.flatnonzero(mask.reshape(-1, len(names)).any(axis=0))
            feedback.warn(tr(message, file=table, names=listed(names[sensor] for sensor in some)))

    def spread(values: Floats) -> Floats:
        return np.fmax.reduce(values) - np.fmin.reduce(values)

    counts = (~np.isnan(heads)).sum(axis=0)
    drop(counts == 0, mark("{file}: sensors {names} have no readings, or are cut off in the model, and were left out."))
    flat = (counts >= _ENOUGH_READINGS) & (spread(raw) == 0) & (spread(modelled) > _MOVING_M)
    drop(flat, mark("{file}: sensors {names} are flat-lined, and were left out."))
    drop(
        (raw == 0) & (modelled - heads > _FAR_M),
        mark("{file}: sensors {names} drop to exactly 0 at times; those readings were taken as gaps."),
    )
    tell_of_gaps_to_model(column_means(heads - modelled), names, table, feedback)
    return heads


def tell_of_gaps_to_model(gap: Floats, names: list[str], table: str, feedback: Feedback) -> None:
    """``gap`` is each sensor's mean head less the model's. If all are off alike, the model is blamed."""
    if np.isnan(gap).all():
        return
    apart = np.abs(gap - np.nanmedian(gap))
    far = (apart > _FAR_M) & (np.abs(gap) > _FAR_M) & ((~np.isnan(gap)).sum() > 2)
    is_alike = (~np.isnan(gap)).sum() > 2 and np.nanmedian(apart) < _ALIKE_SHARE * abs(np.nanmedian(gap))
    if is_alike and abs(np.nanmedian(gap)) > _FAR_M / 2:
        text = tr(
            "{file}: the sensors all read about {gap:+.0f} m from the model, so the model is at fault. Check its "
            "sources' heads and its pumps.",
            file=table,
            gap=np.nanmedian(gap),
        )
        feedback.warn(text)
    if far.any() or (np.nanmedian(np.abs(gap)) > _FAR_M and not is_alike):
        suspects = np.flatnonzero(far if far.any() else np.abs(gap) > _FAR_M)
        feedback.warn(
            tr(
                "{file}: sensors {names} are over {gap:g} m from the model. They were used: check their unit, "
                "height and junction.",
                file=table,
                names=listed(names[sensor] for sensor in suspects),
                gap=_FAR_M,
            )
        )


def wild_message(table: str, wild: Bools, values: str) -> str:
    return tr(
        "{file}: {count} wild readings were taken as gaps: {values}.", file=table, count=wild.sum(), values=values
    )


def screened(readings: Readings, options: ReadingOptions, feedback: Feedback) -> Readings:
    """In the options' unit and without wild or stuck values, which averaging would hide."""
    scales = [SCALES["pressure"].get(readings.units.get(name, ""), options.unit.metres) for name in readings.sensors]
    if readings.units:
        stated = listed(dict.fromkeys(readings.units.values()))
        feedback.info(tr("{file} states its units, and was read in them: {units}.", file=readings.name, units=stated))
    wild = wild_values(readings.values * scales) & (readings.values != 0)
    if wild.any():
        found = (f"{readings.sensors[sensor]} ({readings.values[row, sensor]:g})" for row, sensor in np.argwhere(wild))
        feedback.warn(wild_message(readings.name, wild, listed(found)))
    stuck = stuck_values(readings.values)
    if stuck.any():
        counts = (f"{name} ({count:,})" for name, count in zip(readings.sensors, stuck.sum(axis=0)) if count)
        text = tr(
            "{file}: readings stuck at one value were taken as gaps: {names}.", file=readings.name, names=listed(counts)
        )
        feedback.warn(text)
    return replace(
        readings, values=np.where(wild | stuck, np.nan, readings.values * (np.array(scales) / options.unit.metres))
    )
