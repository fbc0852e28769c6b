"""A matched filter: how well a place and a course in time explain what the known leaks leave of some days' readings.

It is the generalised likelihood-ratio test (Willsky and Jones 1976). For a signature s and a residual y, both whitened,

    amount = s' y / s' s,    gain = (s' y)^2 / s' s, which is twice the log of the likelihood ratio.

The noise's covariance is a Kronecker product, of one over the days and one over the observations, and a signature is a
course times a place's response. So every place is tried with every course by a few products of small matrices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...numeric import TINY
from ...types import Floats
from ..noise import whitener


class Nuisance(NamedTuple):
    """A nuisance parameter: a way in which a known leak may be off, scaled to one standard deviation of its prior."""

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


class Matching:
    """``left`` is by day and observation. It and all effects are given with the observations' noise whitened."""

    def __init__(self, left: Floats, over_days: Floats, nuisances: list[Nuisance]) -> None:
        self._whiten = whitener(over_days)
        left = self._whiten @ left
        self._effects = np.reshape([one.effect for one in nuisances], (-1, left.shape[1])).T
        self._courses = self._whiten @ np.hstack([np.zeros((len(left), 0)), *(one.courses for one in nuisances)])
        self._owner = np.repeat(np.arange(len(nuisances)), [one.courses.shape[1] for one in nuisances])
        each = self._effects[:, self._owner]
        # The nuisances are marginalised out, by the Woodbury identity.
        overlap = (each.T @ each) * (self._courses.T @ self._courses)
        self._root = whitener(np.eye(len(overlap)) + overlap)
        shifts = self._root.T @ self._root @ ((self._courses.T @ left) * each.T).sum(axis=1)
        self._left = left - (self._courses * shifts) @ each.T
        self.misfit = float((self._left**2).sum() + shifts @ shifts)

    def matches(self, effects: Floats, courses: Floats, largest: float = np.inf) -> Matches:
        """``effects`` has a column for each place. ``largest`` is the standard deviation of the prior on amounts."""
        courses = self._whiten @ courses
        projections, lengths = self._left.T @ courses, np.maximum((courses**2).sum(axis=0), TINY)
        count = self._effects.shape[1]
        owned = (courses.T @ self._courses)[:, :, None] * (self._owner[:, None] == np.arange(count))
        taken = self._root @ owned
        taken = (taken.transpose(0, 2, 1) @ taken).reshape(len(lengths), -1)
        alike = effects.T @ self._effects
        pairs = (alike[:, :, None] * alike[:, None, :]).reshape(len(alike), -1)
        information = np.maximum(np.outer((effects**2).sum(axis=0), lengths) - pairs @ taken.T, TINY) + largest**-2
        projection = effects.T @ projections
        misfits = (projections**2).sum(axis=0) / lengths
        return Matches(projection / information, projection**2 / information, misfits, len(effects))
