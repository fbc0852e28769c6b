"""The noise of real loggers, learnt by sliding the same before-and-during difference over quiet readings.

d = mean of the readings during a window - mean of those just before it
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...numeric import TINY, groups
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..single.noise import LEAST_NOISE_M

# Our choices. A mean needs this share of its readings.
_ENOUGH_READINGS = 0.6
# The period before a window is as long as the window, and at least this, in s.
_LEAST_BEFORE_S = 600
# A window counts for no more than this many times the median one, so that incidents do not inflate the covariance.
_OUTLIER = 3.0
_ROUNDS = 5
ENOUGH_WINDOWS = 30
"""What a logger needs."""
# From so many days on, only windows within this of the same time of day are learnt from, and no more than so many.
_DAYS_FOR_HOURS, _SAME_HOURS_S, _MOST_WINDOWS = 4, 2.5 * HOUR, 20_000


class Window(NamedTuple):
    """In rows. The row of the onset itself belongs to neither part."""

    before: int
    during: int

    @classmethod
    def lasting(cls, rows: int, step_s: float) -> Window:
        return cls(max(rows, round(_LEAST_BEFORE_S / step_s)), rows)

    def differences(self, values: Floats) -> Floats:
        """By onset and logger; NaN where too many readings are missing."""
        padded = np.pad(values, ((self.before + 1, self.during + 1), (0, 0)), constant_values=np.nan)
        totals, counts = np.nancumsum(padded, axis=0), np.cumsum(~np.isnan(padded), axis=0)

        def mean(first: int, rows: int) -> Floats:
            start, end = slice(first, first + len(values)), slice(first + rows, first + rows + len(values))
            count = counts[end] - counts[start]
            return np.where(
                count >= _ENOUGH_READINGS * rows, (totals[end] - totals[start]) / np.maximum(count, 1), np.nan
            )

        return mean(self.before + 1, self.during) - mean(0, self.before)


class LearntNoise:
    """``covariance`` is that of the ``quiet`` differences, in m². Only the ``usable`` loggers have enough of them.

    It is fitted by expectation-maximisation, since loggers have gaps, with outlying windows weighted down.
    """

    def __init__(self, quiet: Floats, window: Window, least_m: float | None = None) -> None:
        self.usable = (~np.isnan(quiet)).sum(axis=0) >= ENOUGH_WINDOWS
        quiet = np.where(self.usable, quiet, np.nan)
        self.quiet, self.window = quiet[~np.isnan(quiet).all(axis=1)], window
        self.independent = max(len(self.quiet) / window.during, 1.0)
        floor = (least_m or LEAST_NOISE_M) ** 2 * (1 / window.before + 1 / window.during)
        values = np.where(self.usable, self.quiet, 0.0)
        # To begin with, a gap is what the other loggers show.
        means = np.nansum(self.quiet, axis=1) / (~np.isnan(self.quiet)).sum(axis=1)
        filled, unexplained = np.where(np.isnan(values), means[:, None], values), np.zeros((quiet.shape[1],) * 2)
        self.covariance = self._shrunk(filled.T @ filled, floor)
        sets = self._sets(self.quiet)
        for _ in range(_ROUNDS if sets else 0):
            sizes, unexplained[:] = np.zeros(len(filled)), 0
            for rows, known in sets:
                whitener, lacking = self.whitener(known), self.usable & ~known
                white, across = filled[rows][:, known] @ whitener.T, whitener @ self.covariance[np.ix_(known, lacking)]
                sizes[rows] = (white**2).mean(axis=1)
                filled[np.ix_(rows, lacking)] = white @ across
                among = np.ix_(lacking, lacking)
                unexplained[among] += len(rows) * (self.covariance[among] - across.T @ across)
            weights = np.minimum(1, _OUTLIER * np.median(sizes) / np.maximum(sizes, TINY))
            self.covariance = self._shrunk((filled * weights[:, None]).T @ filled + unexplained, floor)

    def _shrunk(self, products: Floats, floor: float) -> Floats:
        """The loggers share most of their noise. Shrinking toward the diagonal would hide what they do not share."""
        covariance, usable = floor * np.eye(len(products)), np.ix_(self.usable, self.usable)
        if count := int(self.usable.sum()):
            eigenvalues, directions = np.linalg.eigh(products[usable] / len(self.quiet))
            share = count / (self.independent + count)
            eigenvalues = (1 - share) * eigenvalues.clip(0) + share * np.median(eigenvalues.clip(0))
            covariance[usable] = directions * np.maximum(eigenvalues, floor) @ directions.T
        return covariance

    def whitener(self, known: Bools) -> Floats:
        """W, with W' W the inverse of the covariance of the ``known`` loggers."""
        return np.linalg.inv(np.linalg.cholesky(self.covariance[np.ix_(known, known)]))

    def _sets(self, differences: Floats) -> list[tuple[Ints, Bools]]:
        known = ~np.isnan(differences) & self.usable
        packed = np.ascontiguousarray(np.packbits(known, axis=1))
        _, first, kind = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True)
        return [(rows, mask) for rows, mask in zip(groups(kind.ravel(), len(first)), known[first]) if mask.any()]

    def by_loggers(self, differences: Floats) -> list[tuple[Ints, Bools, Floats]]:
        """For each set of loggers that some windows have: those rows, the set, and its whitener."""
        return [(rows, known, self.whitener(known)) for rows, known in self._sets(differences)]


def at_that_time_of_day(clock_s: Floats, time_s: float, step_s: float) -> Ints:
    """The rows to learn from.

    Pumps and demand keep hours, so a record of some days gives those around the same time.
    """
    is_timed, apart = ~np.isnan(clock_s), np.abs((clock_s - time_s + DAY / 2) % DAY - DAY / 2)
    rows = np.flatnonzero(apart <= _SAME_HOURS_S if is_timed.sum() * step_s >= _DAYS_FOR_HOURS * DAY else is_timed)
    return rows[:: len(rows) // _MOST_WINDOWS + 1]
