"""Whether a change is a burst: a matched filter, with its threshold from the quiet windows themselves.

    z = s' P d / sqrt(s' P s),  for a junction's signature s, with P the inverse of the covariance of d

Real noise has far heavier tails than a Gaussian, and heavier at some junctions than at others. So each junction's z is
scaled by its own tail, and the score is the square of the largest. Numbers were tuned on a city's record.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.special import ndtri

from ...feedback import Feedback
from ...numeric import TINY
from ...types import Floats, Ints
from ..noise import rows_by_loggers
from .series import advanced
from .window import Window

# Slow swings that all loggers share hide less of a step in such short windows, which are taken beside the whole one.
_SHORT_WINDOWS = (Window(1, 1), Window(3, 3))
# They need this many quiet windows for each logger, and are too slow for more loggers than the second.
_WINDOWS_A_LOGGER, _MOST_LOGGERS = 100, 40
# A junction's tail is measured at this quantile, given so many windows.
_TAIL_QUANTILE, _WINDOWS_FOR_TAILS = 0.98, 1000
# A threshold is read off the scores if so many independent windows lie beyond it.
_ENOUGH_BEYOND = 4
# A given time may be off by so many rows. A burst that begins beside it needs this many times the score.
_OFF_BY_ROWS, _OFF_TIME_COST = 2, 3.0
_BLOCK = 5000


class Alarm:
    """Learnt from the ``quiet`` rows of the ``values``. ``signatures`` go by logger and place."""

    def __init__(
        self, values: Floats, quiet: Ints, window: Window, signatures: Floats, least_m: float | None, feedback: Feedback
    ) -> None:
        loggers, self._feedback = values.shape[1], feedback
        has_enough = len(quiet) >= _WINDOWS_A_LOGGER * loggers and loggers <= _MOST_LOGGERS
        short = [one for one in _SHORT_WINDOWS if has_enough and one.during < window.during]
        self._windows, self._ends = [window, *short], short if window.is_whole else []
        self._noise = window.noise(self.differences(values)[quiet], least_m)
        self._signatures = np.tile(signatures, (len(self._windows) + len(self._ends), 1))
        self._scales = np.ones(signatures.shape[1])
        if len(self._noise.samples) >= _WINDOWS_FOR_TAILS:
            tails = np.quantile(np.vstack([z for _, z in self._matches(self._noise.samples)]), _TAIL_QUANTILE, axis=0)
            self._scales = np.maximum(tails / ndtri(_TAIL_QUANTILE), 0.5)

    def differences(self, values: Floats) -> Floats:
        """By onset: each window's, and then those at the burst's end, with their signs turned."""
        later = np.full(values.shape[1], self._windows[0].during + 1)
        falls = [window.differences(values) for window in self._windows]
        return np.hstack(falls + [-advanced(window.differences(values), later) for window in self._ends])

    def _matches(self, differences: Floats) -> Iterator[tuple[Ints, Floats]]:
        for rows, known in rows_by_loggers(~np.isnan(differences) & self._noise.usable):
            whitener = self._noise.whitener(known)
            directions = whitener @ self._signatures[known]
            filters = whitener.T @ directions / np.maximum(np.linalg.norm(directions, axis=0), TINY) / self._scales
            for block in np.array_split(rows, len(rows) // _BLOCK + 1):
                self._feedback.step()
                yield block, differences[block][:, known] @ filters

    def scores(self, differences: Floats) -> Floats:
        scores = np.zeros(len(differences))
        for rows, matches in self._matches(differences):
            scores[rows] = matches.max(axis=1).clip(0) ** 2
        return scores

    def score_near(self, values: Floats, onset: int) -> tuple[float, int]:
        """The best score of a burst at about that row, and the row at which it begins."""
        rows = np.arange(max(onset - _OFF_BY_ROWS, 0), min(onset + _OFF_BY_ROWS + 1, len(values)))
        scores = self.scores(self.differences(values)[rows]) / np.where(rows == onset, 1, _OFF_TIME_COST)
        return float(scores.max()), int(rows[scores.argmax()]) if scores.any() else onset

    def threshold(self, chance: float) -> float:
        """The ``score_near`` that this share of quiet windows pass."""
        noise = self._noise
        # The covariance was fitted to these very windows, which makes their scores too small.
        optimism = 1 + 2 * int(noise.usable.sum()) / noise.independent
        return optimism * level_passed_by(scores_near(self.scores(noise.samples)), chance, noise.independent)


def scores_near(scores: Floats) -> Floats:
    """``score_near`` for each of a run of onsets, from their own scores."""
    return np.maximum(scores, maximum_filter1d(scores, 2 * _OFF_BY_ROWS + 1) / _OFF_TIME_COST)


def level_passed_by(scores: Floats, share: float, independent: float) -> float:
    """Their own quantile as far as enough lie beyond it, and from there on an exponential tail."""
    seen = min(max(share, _ENOUGH_BEYOND / independent), max(share, 0.5))
    start = float(np.quantile(scores, max(1 - seen, 0)))
    # A few real incidents do not stretch the median excess. No tail is shorter than chi-squared's.
    mean_excess = max(float(np.median(scores[scores >= start] - start)) / np.log(2), 2.0)
    return start + float(np.minimum(mean_excess, max(start / 2, 2.0)) * np.log(seen / share))
