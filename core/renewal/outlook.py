"""Breaks and water not delivered, year by year, under a programme of renewal.

A pipe is renewed in the middle of its year. Until then its rate grows by the stated ageing; after, it is a new pipe's.
"""

from __future__ import annotations

import numpy as np
from scipy.special import gammaincinv

from ..numeric import TINY
from ..types import Floats, Ints
from .scored import ScoredPipes

NEW_PIPE_BREAKS_A_KM = 0.01
"""A year: about what three utilities' newest pipes show."""
# Weather moves all pipes' rates together. This is its coefficient of variation, with the forecast's own error.
_YEARLY_VARIATION = 0.3
_BAND = (0.05, 0.95)


class Outlook:
    def __init__(self, pipes: ScoredPipes, years: int, ageing_pct: float) -> None:
        self._rates = np.nan_to_num(pipes.breaks_yr if pipes.breaks_yr is not None else np.zeros(len(pipes.ids)))
        self._new_rates = self._rates - avoidable_breaks(self._rates, np.nan_to_num(pipes.length_m))
        self._lost = np.full(len(pipes.ids), np.nan) if pipes.lost_m3 is None else pipes.lost_m3
        self._growth = (1 + ageing_pct / 100) ** np.arange(years)

    def _total(self, renewed_in: Floats, weights: Floats) -> Floats:
        """By year, the sum over pipes of their breaks times those weights."""
        years = len(self._growth)
        slots = np.nan_to_num(renewed_in, nan=years + 1).clip(max=years + 1).astype(int) - 1
        old, new = (np.bincount(slots, rates * weights, years + 1)[:years] for rates in (self._rates, self._new_rates))
        return self._growth * (self._rates @ weights - old.cumsum() + old / 2) + new.cumsum() - new / 2

    def breaks(self, renewed_in: Floats) -> Floats:
        """``renewed_in`` has each pipe's year, from 1, and NaN for never."""
        return self._total(renewed_in, np.ones(len(renewed_in)))

    def water_m3(self, renewed_in: Floats, power: int = 1) -> Floats:
        unknown = np.nan if np.isnan(self._lost).all() else 0.0
        return self._total(renewed_in, np.power(np.nan_to_num(self._lost), power)) + unknown

    def table(self, renewed_in: Floats) -> dict[str, Floats]:
        """With the bands within which nine years in ten should fall."""
        breaks, water = self.breaks(renewed_in), self.water_m3(renewed_in)
        columns = {"breaks_yr": breaks, "risk_m3_yr": water}
        columns["breaks_lo"], columns["breaks_hi"] = band(breaks, breaks)
        columns["risk_lo_m3"], columns["risk_hi_m3"] = band(water, self.water_m3(renewed_in, 2))
        return columns

    def holding_budget(self, order: Ints, cost: Floats) -> float:
        """The least yearly spend, on pipes in that order, with which the last year has no more breaks than today."""
        low, high, today = 0.0, float(cost[order].sum()), self._rates.sum() * (1 + 1e-9)
        if self.breaks(in_years(order, cost, low))[-1] <= today:
            return 0.0
        while high - low > 0.002 * high:
            middle = (low + high) / 2
            low, high = (low, middle) if self.breaks(in_years(order, cost, middle))[-1] <= today else (middle, high)
        return high


def avoidable_breaks(breaks_yr: Floats, length_m: Floats) -> Floats:
    """Those beyond a new pipe's."""
    return np.maximum(breaks_yr - NEW_PIPE_BREAKS_A_KM * length_m / 1000, 0)


def band(mean: Floats, chance_variance: Floats) -> tuple[Floats, Floats]:
    """Of a gamma distribution, with the variance of chance and that of the year."""
    variance = np.maximum(chance_variance + (_YEARLY_VARIATION * mean) ** 2, TINY)
    low, high = (gammaincinv(mean**2 / variance + TINY, share) * variance / np.maximum(mean, TINY) for share in _BAND)
    return low, high


def in_years(order: Ints, cost: Floats, budget: float) -> Floats:
    """Each pipe's year, if they are bought in that order with so much a year."""
    years = np.full(len(cost), np.nan)
    if budget > 0:
        years[order] = np.maximum(np.ceil(np.cumsum(cost[order]) / budget - 1e-9), 1)
    return years
