"""The change between two spans of days, and what would explain it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from ...types import Floats


class Explanations(NamedTuple):
    """For each column offered: its best amount, and the misfit that this removes, in units of the noise's variance."""

    amounts: Floats
    gains: Floats


class Comparison:
    """``known`` has a column for each cause that may have changed by any amount. A NaN in ``change`` is a gap."""

    def __init__(self, change: Floats, covariance: Floats, known: Floats) -> None:
        self._seen = ~np.isnan(change)
        spread = covariance + known @ known.T
        factor = np.linalg.cholesky(spread[np.ix_(self._seen, self._seen)])
        self._whiten = solve_triangular(factor, np.eye(len(factor)), lower=True)
        self._change, self._known = self._whiten @ change[self._seen], known
        self.misfit, self.freedom = float(self._change @ self._change), max(len(factor) - known.shape[1], 1)

    def known_amounts(self) -> Floats:
        """In units of the ``known`` columns."""
        return (self._whiten @ self._known[self._seen]).T @ self._change

    def explanations(self, columns: Floats) -> Explanations:
        whitened = self._whiten @ columns[self._seen]
        pull, size = self._change @ whitened, np.maximum((whitened**2).sum(axis=0), 1e-12)
        return Explanations(pull / size, pull**2 / size)

    def scale(self, gain: float) -> float:
        """What is left unexplained shows how much noisier the days were than thought."""
        return max((self.misfit - gain) / self.freedom, 1.0)
