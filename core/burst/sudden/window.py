"""The before-and-during difference that shows a sudden burst. Slid over quiet readings, it gives samples of the noise.

d = mean of the readings during a window - mean of those just before it
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...types import Floats, Ints
from ...units import DAY, HOUR
from ..noise import LEAST_NOISE_M, LearntNoise

BY_THE_MINUTE_S = 120
"""Readings at most this far apart can show a sudden burst."""
LENGTHS_S = (240, 420, 900, 1800)
"""The lengths of burst that are tried, where it is not known."""
# Our choices. A mean needs this share of its readings.
_ENOUGH_READINGS = 0.6
# The period before a window is as long as the window, and at least this, in s.
LEAST_BEFORE_S = 600
ENOUGH_WINDOWS = 30
"""What a logger needs."""
# From so many days on, only windows within this of the same time of day are learnt from, and no more than so many.
_DAYS_FOR_HOURS, _SAME_HOURS_S, _MOST_WINDOWS = 4, 2.5 * HOUR, 20_000


class Window(NamedTuple):
    """In rows. The row of the onset itself belongs to no part, nor does that of the end."""

    before: int
    during: int
    is_whole: bool = False
    """Whether the burst ends with it, so that the readings after it are a reference too."""

    @classmethod
    def lasting(cls, rows: int, step_s: float, is_whole: bool = False) -> Window:
        return cls(max(rows, round(LEAST_BEFORE_S / step_s)), rows, is_whole)

    def differences(self, values: Floats) -> Floats:
        """By onset and logger; NaN where too many readings are missing."""
        padded = np.pad(values, ((self.before + 1, self.during + self.before + 2), (0, 0)), constant_values=np.nan)
        totals, counts = np.nancumsum(padded, axis=0), np.cumsum(~np.isnan(padded), axis=0)

        def mean(first: int, rows: int) -> Floats:
            start, end = slice(first, first + len(values)), slice(first + rows, first + rows + len(values))
            count = counts[end] - counts[start]
            return np.where(
                count >= _ENOUGH_READINGS * rows, (totals[end] - totals[start]) / np.maximum(count, 1), np.nan
            )

        usual = mean(0, self.before)
        if self.is_whole:
            usual = (usual + mean(self.before + self.during + 2, self.before)) / 2
        return mean(self.before + 1, self.during) - usual

    def noise(self, quiet: Floats, least_m: float | None) -> LearntNoise:
        """From ``quiet`` differences. A logger that has too few of them is left out."""
        quiet = np.where((~np.isnan(quiet)).sum(axis=0) >= ENOUGH_WINDOWS, quiet, np.nan)
        floor = (least_m or LEAST_NOISE_M) ** 2 * (1 / self.before + 1 / self.during)
        return LearntNoise(quiet, floor, max(np.count_nonzero(~np.isnan(quiet).all(axis=1)) / self.during, 1.0))


def at_that_time_of_day(clock_s: Floats, time_s: float, step_s: float) -> Ints:
    """The rows to learn from.

    Pumps and demand keep hours, so a record of some days gives those around the same time.
    """
    is_timed, apart = ~np.isnan(clock_s), np.abs((clock_s - time_s + DAY / 2) % DAY - DAY / 2)
    rows = np.flatnonzero(apart <= _SAME_HOURS_S if is_timed.sum() * step_s >= _DAYS_FOR_HOURS * DAY else is_timed)
    return rows[:: len(rows) // _MOST_WINDOWS + 1]
