"""How well a place and a course in time explain what the known leaks leave of some days' readings.

The noise's covariance is one over the days times one over the observations, and a leak's effect is a course times a
place's response. So every place is tried with every course by a few products of small matrices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from ...types import Floats


class Freedom(NamedTuple):
    """A way in which a known leak may be other than it is thought, scaled to one standard deviation."""

    effect: Floats
    """By observation."""
    courses: Floats
    """By day, with a column for each that may vary on its own."""


class Matches(NamedTuple):
    """By place and course. Misfits are in units of the noise's variance."""

    amounts: Floats
    gains: Floats
    """The misfit that the best amount removes."""
    misfits: Floats
    """By course alone: what a free amount at every observation would remove."""
    observations: int

    def scale(self, place: int, course: int) -> float:
        """What is left unexplained shows how much noisier the days were than thought."""
        return max(float(self.misfits[course] - self.gains[place, course]) / self.observations, 1.0)


def whitener(covariance: Floats) -> Floats:
    if not len(covariance):
        return covariance
    return solve_triangular(np.linalg.cholesky(covariance), np.eye(len(covariance)), lower=True)


class Matching:
    """``left`` is by day and observation. It and all effects are given with the observations' noise whitened."""

    def __init__(self, left: Floats, over_days: Floats, freedoms: list[Freedom]) -> None:
        self._whiten = whitener(over_days)
        left = self._whiten @ left
        self._effects = np.reshape([one.effect for one in freedoms], (-1, left.shape[1])).T
        self._courses = self._whiten @ np.hstack([np.zeros((len(left), 0)), *(one.courses for one in freedoms)])
        self._owner = np.repeat(np.arange(len(freedoms)), [one.courses.shape[1] for one in freedoms])
        each = self._effects[:, self._owner]
        overlap = (each.T @ each) * (self._courses.T @ self._courses)
        self._root = whitener(np.eye(len(overlap)) + overlap)
        shifts = self._root.T @ self._root @ ((self._courses.T @ left) * each.T).sum(axis=1)
        self._left = left - (self._courses * shifts) @ each.T
        self.misfit = float((self._left**2).sum() + shifts @ shifts)

    def matches(self, effects: Floats, courses: Floats, largest: float = np.inf) -> Matches:
        """``effects`` has a column for each place. Amounts far over ``largest`` are unlikely."""
        courses = self._whiten @ courses
        pulls, lengths = self._left.T @ courses, np.maximum((courses**2).sum(axis=0), 1e-12)
        count = self._effects.shape[1]
        owned = (courses.T @ self._courses)[:, :, None] * (self._owner[:, None] == np.arange(count))
        taken = self._root @ owned
        taken = (taken.transpose(0, 2, 1) @ taken).reshape(len(lengths), -1)
        alike = effects.T @ self._effects
        pairs = (alike[:, :, None] * alike[:, None, :]).reshape(len(alike), -1)
        sizes = np.maximum(np.outer((effects**2).sum(axis=0), lengths) - pairs @ taken.T, 1e-12) + largest**-2
        pull = effects.T @ pulls
        return Matches(pull / sizes, pull**2 / sizes, (pulls**2).sum(axis=0) / lengths, len(effects))
