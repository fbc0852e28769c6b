"""The noise model of every burst analysis: the covariance C of the loggers' errors, for generalised least squares.

    C = what quiet readings show (``LearntNoise``) + what a change of demand could do (``demand_covariance``)

The analyses differ only in what they take as a sample: one step's residuals, the change from one day to the next, or
the difference across a few minutes. Logger siting has no readings yet, and so takes a usual logger's noise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import chdtri

from ..numeric import TINY, centred, column_means, groups
from ..types import Bools, Floats, Ints

ASSUMED_NOISE_M = 0.05
"""The standard deviation of a reading where too few show it. A usual logger's, and our choice."""
LEAST_NOISE_M = 0.005
"""Rounding and the solver leave this much even in exact readings."""
DEMAND_CHANGE, DAILY_DEMAND_CHANGE = 0.10, 0.05
"""The standard deviation of demand between two periods, and between two whole days. Tuned on L-TOWN."""
# Between two periods, heads may also differ by this share of their daily swing. Tuned on L-TOWN.
_SHARE_OF_DAILY_SWING = 0.15
# A daily swing is real if its eigenvalue is this many times what noise could reach.
_CLEAR_OF_NOISE = 3
# The noise of a period is estimated only from this many degrees of freedom and steps.
_ENOUGH_VALUES, _ENOUGH_STEPS = 20, 4
_MOST_AUTOCORRELATION = 0.98
# A sample counts for no more than this many times the median one, or than Gaussian noise passes with this chance.
_OUTLIER, _OUTLIER_CHANCE = 3.0, 0.01
_ROUNDS = 4


def whitener(covariance: Floats) -> Floats:
    """The inverse of the Cholesky factor, which turns such noise into independent values of variance 1."""
    if not len(covariance):
        return covariance
    return solve_triangular(np.linalg.cholesky(covariance), np.eye(len(covariance)), lower=True)


def rows_by_loggers(known: Bools) -> list[tuple[Ints, Bools]]:
    """For each set of loggers that some rows have: those rows, and the set."""
    packed = np.ascontiguousarray(np.packbits(known, axis=1))
    _, first, kind = np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True, return_inverse=True)
    return [(rows, mask) for rows, mask in zip(groups(kind.ravel(), len(first)), known[first]) if mask.any()]


def demand_covariance(sensitivity: Floats, demand: Floats, share: float) -> Floats:
    """S cov(demand) S', with S the ``sensitivity``.

    Demand is off by that ``share`` as a whole, and at each junction.
    """
    local = share * sensitivity * demand
    overall = local.sum(axis=1)
    return np.asarray(np.outer(overall, overall) + local @ local.T, dtype=float)


def swing_covariance(reference_heads: Floats) -> Floats:
    """The patterns of demand that the readings themselves show, as the principal components of their daily swing."""
    steps, sensors = reference_heads.shape
    if steps < _ENOUGH_STEPS:
        return np.zeros((sensors, sensors))
    swings = centred(reference_heads)
    eigenvalues, directions = np.linalg.eigh(swings.T @ swings / steps)
    # Of two sensors, the larger component is taken as the swing.
    is_swing = np.arange(sensors) == 1
    if sensors > 2:
        is_swing = eigenvalues > _CLEAR_OF_NOISE * _noise_edge(sensors, steps) * np.median(eigenvalues[-steps + 1 :])
    return _SHARE_OF_DAILY_SWING**2 * directions * (eigenvalues * is_swing) @ directions.T


def _noise_edge(sensors: int, samples: float) -> float:
    """Marchenko and Pastur's (1 + sqrt(p / n))^2: noise spreads eigenvalues up to this multiple of its variance."""
    return (1 + np.sqrt(sensors / samples)) ** 2


class Guess(NamedTuple):
    """A covariance from before any sample, which counts for so many."""

    covariance: Floats
    samples: float


class LearntNoise:
    """The ``covariance`` of samples whose mean is zero. They go by row and logger, with NaN for a gap.

    It is fitted by expectation-maximisation, with outlying samples weighted down so that incidents do not count as
    noise. Few samples understate its small components. So it is either averaged with a ``guess``, or the components
    under the Marchenko-Pastur edge are pooled as the loggers' own noise, and kept above the variance ``floor``.
    """

    def __init__(
        self, samples: Floats, floor: Floats | float, independent: float | None = None, guess: Guess | None = None
    ) -> None:
        """Samples that overlap count as fewer ``independent`` ones."""
        self.usable = ~np.isnan(samples).all(axis=0) | (guess is not None)
        self.samples = samples[~np.isnan(samples).all(axis=1)]
        self.independent = len(self.samples) if independent is None else independent
        self._floor, self._guess = floor, guess
        # To begin with, a gap is what the other loggers show, unless they may be of other kinds.
        others = 0.0 if guess else column_means(self.samples.T)[:, None]
        filled, sets = np.where(np.isnan(self.samples), others, self.samples), rows_by_loggers(~np.isnan(self.samples))
        self._regularise(np.zeros((samples.shape[1],) * 2) if guess else filled.T @ filled)
        for _ in range(_ROUNDS if sets else 0):
            self._improve(filled, sets)

    def _improve(self, filled: Floats, sets: list[tuple[Ints, Bools]]) -> None:
        """Fills each gap with its conditional mean, and adds the variance that this leaves out."""
        sizes, unexplained = np.zeros(len(filled)), np.zeros(self.covariance.shape)
        for rows, known in sets:
            whiten, lacking = self.whitener(known), self.usable & ~known
            white, across = filled[rows][:, known] @ whiten.T, whiten @ self.covariance[np.ix_(known, lacking)]
            sizes[rows] = (white**2).mean(axis=1)
            filled[np.ix_(rows, lacking)] = white @ across
            among = np.ix_(lacking, lacking)
            unexplained[among] += len(rows) * (self.covariance[among] - across.T @ across)
        freedom = int(self.usable.sum())
        limit = max(_OUTLIER, chdtri(freedom, _OUTLIER_CHANCE) / chdtri(freedom, 0.5))
        weights = np.minimum(1, limit * np.median(sizes) / np.maximum(sizes, TINY))
        self._regularise((filled * weights[:, None]).T @ filled + unexplained)

    def _regularise(self, products: Floats) -> None:
        self.covariance = self._floor * np.eye(len(products))
        if guess := self._guess:
            self.covariance += (products + guess.samples * guess.covariance) / (len(self.samples) + guess.samples)
        elif self.usable.any():
            usable = np.ix_(self.usable, self.usable)
            eigenvalues, self.directions = np.linalg.eigh(products[usable] / len(self.samples))
            self.is_own = np.ones(len(eigenvalues), dtype=bool)
            """Which of the principal components were pooled."""
            edge = _noise_edge(len(eigenvalues), max(self.independent, 1))
            for _ in eigenvalues:
                self.is_own &= eigenvalues <= edge * np.maximum(eigenvalues[self.is_own].mean(), self._floor)
            self.variances = np.where(self.is_own, eigenvalues[self.is_own].mean(), eigenvalues)
            self.covariance[usable] = self.directions * np.maximum(self.variances, self._floor) @ self.directions.T

    def whitener(self, known: Bools) -> Floats:
        return whitener(self.covariance[np.ix_(known, known)])


class PeriodNoise(NamedTuple):
    variance: float
    """Of one reading in m², inflated for autocorrelation."""
    covariance: Floats
    """Between sensors, in units of ``variance``."""


def variance_inflation(autocorrelation: Floats) -> Floats:
    """(1 + r) / (1 - r): how much less the mean of a first-order autoregressive series is worth than of white noise."""
    return (1 + autocorrelation) / (1 - autocorrelation)


def period_noise(errors: Floats, stated_m: float | None) -> PeriodNoise:
    """From a fit's ``errors``, by time and sensor. Each principal component is inflated by its autocorrelation."""
    steps, counts = len(errors), (~np.isnan(errors)).sum(axis=0)
    freedom, covariance = int(np.maximum(counts - 1, 0).sum()), np.eye(len(counts))
    floor = (stated_m or (LEAST_NOISE_M if freedom >= _ENOUGH_VALUES else ASSUMED_NOISE_M)) ** 2
    if freedom < _ENOUGH_VALUES or steps < _ENOUGH_STEPS:
        return PeriodNoise(floor, covariance)
    noise = LearntNoise((errors - column_means(errors)) * np.sqrt(counts.sum() / freedom), floor, steps - 1)
    series, is_own = centred(errors)[:, noise.usable] @ noise.directions, noise.is_own
    lagged, power = (series[1:] * series[:-1]).sum(axis=0), (series**2).sum(axis=0) + TINY**2
    autocorrelation = np.where(is_own, lagged[is_own].sum() / power[is_own].sum(), lagged / power)
    inflated = noise.variances * np.minimum(variance_inflation(autocorrelation.clip(0, _MOST_AUTOCORRELATION)), steps)
    variance = max(float(inflated[is_own].max()), floor)
    shared = noise.directions * np.maximum(inflated / variance, 1) @ noise.directions.T
    covariance[np.ix_(noise.usable, noise.usable)] = shared
    return PeriodNoise(variance, covariance)
