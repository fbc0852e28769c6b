"""Readings at their own step, with the loggers' clocks set alike."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...feedback import Feedback
from ...io.readings.table import Readings
from ...io.readings.times import Clock
from ...messages import listed, tr
from ...numeric import TINY
from ...types import Floats
from ...units import DAY, HOUR

# Our choices. Clocks are compared over lags up to this, in s, on at least so many pairs of readings.
_MOST_LAG_S, _ENOUGH_PAIRS = 360, 60
# A lag is believed if the logger's steps then agree with the others' by this correlation, and by so many standard
# errors.
_LEAST_CORRELATION, _LEAST_SIGMAS = 0.15, 5
_ROUNDS, _GAP_S = 3, 2 * HOUR
# Lags are found on at most this much of a record.
_LAG_SPAN_S = 7 * DAY


class Series(NamedTuple):
    """``values`` are in m, a row every ``step_s`` from ``first_s`` on the table's clock, and NaN for a gap."""

    first_s: float
    step_s: float
    values: Floats

    def row(self, time_s: float) -> int:
        return round((time_s - self.first_s) / self.step_s)

    @property
    def times(self) -> Floats:
        return self.first_s + self.step_s * np.arange(len(self.values))


def usual_step_s(readings: Readings) -> float:
    """Between one sensor's readings; infinite for a table without times."""
    steps = [np.diff(readings.times[~np.isnan(column)]) for column in readings.values.T]
    medians = [np.median(some) for some in steps if len(some)]
    is_timed = readings.clock in (Clock.EPOCH, Clock.MODEL_START, Clock.MIDNIGHT)
    return float(np.median(medians)) if medians and is_timed else np.inf


def series_of(readings: Readings, names: list[str], metres: float, step_s: float) -> Series:
    """A reading of exactly 0 is a gap. A sensor that the table lacks has nothing else."""
    rows = np.rint((readings.times - readings.times[0]) / step_s).astype(int)
    values = np.full((rows[-1] + 1, len(names)), np.nan)
    for column, name in enumerate(names):
        if name in readings.sensors:
            own = readings.values[:, readings.sensors.index(name)]
            is_read = np.nan_to_num(own) != 0
            counts = np.bincount(rows[is_read], minlength=len(values))
            totals = np.bincount(rows[is_read], own[is_read], len(values))
            values[counts > 0, column] = metres * totals[counts > 0] / counts[counts > 0]
    return Series(float(readings.times[0]), step_s, values)


def stacked(some: list[Series]) -> tuple[Floats, Floats]:
    """Their times and their values, one after another, with a gap between that no window spans."""
    gap = np.full((int(_GAP_S / some[0].step_s), some[0].values.shape[1]), np.nan)
    times = [part for one in some for part in (gap[:, 0], one.times)]
    return np.concatenate(times), np.concatenate([part for one in some for part in (gap, one.values)])


def advanced(values: Floats, lags: Floats) -> Floats:
    """Each column moved earlier by its lag, to the nearest row."""
    moved = np.full(values.shape, np.nan)
    for column, lag in enumerate(np.rint(lags).astype(int).tolist()):
        rows = np.arange(max(-lag, 0), min(len(values), len(values) - lag))
        moved[rows, column] = values[rows + lag, column]
    return moved


def clock_lags(values: Floats, step_s: float) -> Floats:
    """In steps, how late each logger is against the middle one; 0 where that cannot be told.

    It is the peak of the cross-correlation between its changes and the mean of the others', since the loggers of a
    network share the swings of its pumps and its demand.
    """
    values, reach = values[-int(_LAG_SPAN_S / step_s) :], int(_MOST_LAG_S / step_s)
    changes, lags = np.diff(values, axis=0), np.zeros(values.shape[1])
    if reach < 2 or values.shape[1] < 3 or len(changes) < _ENOUGH_PAIRS:
        return lags
    scale = np.sqrt(np.nansum(changes**2, axis=0) / np.maximum((~np.isnan(changes)).sum(axis=0), 1))
    changes, is_found = np.clip(changes / np.maximum(scale, TINY), -4, 4), np.zeros(len(lags), dtype=bool)
    for _ in range(_ROUNDS):
        for logger in range(len(lags)):
            others = np.delete(np.nan_to_num(advanced(changes, lags)), logger, axis=1).sum(axis=1)
            own, pairs = np.nan_to_num(changes[:, logger]), (~np.isnan(changes[:, logger])).sum()
            padded = np.pad(own, reach + 1)
            fits = np.correlate(padded, others, "valid") / max(np.linalg.norm(own) * np.linalg.norm(others), TINY)
            peak = int(fits[1:-1].argmax()) + 1
            is_found[logger] = fits[peak] > max(_LEAST_CORRELATION, _LEAST_SIGMAS / np.sqrt(max(pairs, 1)))
            low, top, high = fits[peak - 1 : peak + 2]
            between = np.clip((high - low) / 2 / max(2 * top - low - high, TINY), -0.5, 0.5)
            lags[logger] = peak - reach - 1 + between if is_found[logger] else 0.0
    return np.where(is_found, lags - np.median(lags[is_found]), 0.0) if is_found.any() else lags


def tell_lags(names: list[str], lags: Floats, step_s: float, feedback: Feedback) -> None:
    minutes = [f"{name} ({lag * step_s / 60:+.1f})" for name, lag in zip(names, lags)]
    if (np.abs(lags) > 0.5).any():
        text = tr("The loggers' clocks differ, and were set alike. Minutes late: {names}.", names=listed(minutes, 60))
        feedback.warn(text)
    else:
        feedback.info(tr("The loggers' clocks agree within half a step, as far as the readings show."))
