"""K-fold cross-validation over the loggers and the hydrant tests."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ..types import Floats
from ..uncertainty.survey import Occasion
from .fitting import Estimate, Fitter

FOLDS = 5
# With fewer loggers and tests than this, leaving one out says little.
FEWEST_TO_HOLD_OUT = 3
# As in the search for closures: one is kept only if it gains this much without the fold's instruments.
_CLOSURE_COST = 9.0


class FoldFit(NamedTuple):
    misfit: float
    x: Floats
    shut: tuple[int, ...]


class Folds:
    """Each fold's fit is one Gauss-Newton step from the whole fit, without its instruments.

    That step does not depend on where it starts, but for the linearisation. Give ``offer`` the fit with no closure and
    then with each, since a closure may rest on the very instrument that is left out.
    """

    def __init__(self, fitter: Fitter) -> None:
        self._fitter = fitter
        heads = np.intersect1d(np.flatnonzero(fitter.survey.is_head), fitter.instruments)
        count = min(FOLDS, len(heads)) if len(heads) >= FEWEST_TO_HOLD_OUT else 0
        self.members = [heads[first::count] for first in range(count)]
        self.fits: list[FoldFit | None] = [None] * count

    def offer(self, estimate: Estimate, is_final: bool = False) -> None:
        """The ``final`` one replaces the fits that have its closures."""
        fitter = self._fitter
        target, covariance = fitter.signal(estimate)
        covariance += fitter.noise(estimate)
        for number, (members, earlier) in enumerate(zip(self.members, self.fits)):
            kept, weights = ~np.isin(fitter.instruments, members), np.zeros(len(target))
            weights[kept] = cho_solve(cho_factor(covariance[np.ix_(kept, kept)]), target[kept])
            misfit = float(weights @ target) + _CLOSURE_COST * len(estimate.shut)
            if not earlier or misfit < earlier.misfit or (is_final and earlier.shut == estimate.shut):
                self.fits[number] = FoldFit(misfit, fitter.solution(estimate, weights), estimate.shut)

    def modelled(self, occasions: list[Occasion]) -> Floats:
        """What each head is by the fit that never saw its instrument, solved in full. NaN for flows."""
        instruments = np.concatenate([one.instruments for one in occasions])
        owner = np.repeat(np.arange(len(occasions)), [len(one.instruments) for one in occasions])
        modelled = np.full(len(instruments), np.nan)
        for members, fit in zip(self.members, self.fits):
            own = np.isin(instruments, members)
            wanted = np.unique(owner[own])
            if fit:
                values = self._fitter.survey.modelled([occasions[number] for number in wanted], fit.x, fit.shut)
                modelled[own] = values[own[np.isin(owner, wanted)]]
        return modelled
