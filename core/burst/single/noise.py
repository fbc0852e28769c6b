"""The covariance of the errors between measured and modelled heads, for generalised least squares."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...numeric import TINY, centred
from ...types import Floats

ASSUMED_NOISE_M = 0.05
"""The standard deviation of a reading where too few show it. A usual logger's, and our choice."""
LEAST_NOISE_M = 0.005
"""Rounding and the solver leave this much even in exact readings."""
# How demand may differ between the reference and the burst period, as standard deviations. Tuned on L-TOWN.
OVERALL_DEMAND_CHANGE = 0.10
_LOCAL_DEMAND_CHANGE = 0.10
_SHARE_OF_DAILY_SWING = 0.15
# A daily swing is real if its eigenvalue is this many times what noise could reach.
_CLEAR_OF_NOISE = 3
# A covariance is estimated only from this many degrees of freedom and steps.
_ENOUGH_VALUES, _ENOUGH_STEPS = 20, 4
_MOST_AUTOCORRELATION = 0.98


class Noise(NamedTuple):
    variance: float
    """Of one reading in m², inflated for autocorrelation."""
    covariance: Floats
    """Between sensors, in units of ``variance``."""


def variance_inflation(autocorrelation: Floats) -> Floats:
    """(1 + r) / (1 - r): how much less the mean of a first-order autoregressive series is worth than of white noise."""
    return (1 + autocorrelation) / (1 - autocorrelation)


def _noise_edge(sensors: int, steps: int) -> float:
    """(1 + sqrt(p / n))^2: pure noise spreads a covariance's eigenvalues up to this multiple of its variance."""
    return (1 + np.sqrt(sensors / steps)) ** 2


def estimate_noise(errors: Floats, stated_m: float | None) -> Noise:
    """Principal components of a fit's ``errors``, by time and sensor, about their means.

    Components under the Marchenko-Pastur edge are pooled as the sensors' own noise. The others are patterns that many
    sensors share. Each is inflated by its lag-one autocorrelation.
    """
    steps, sensors = errors.shape
    freedom = int((~np.isnan(errors)).sum() - (~np.isnan(errors)).any(axis=0).sum())
    floor = (stated_m or (LEAST_NOISE_M if freedom >= _ENOUGH_VALUES else ASSUMED_NOISE_M)) ** 2
    if freedom < _ENOUGH_VALUES or steps < _ENOUGH_STEPS:
        return Noise(floor, np.eye(sensors))
    varying = centred(errors)
    eigenvalues, directions = np.linalg.eigh(varying.T @ varying * sensors / freedom)
    is_noise = np.ones(sensors, dtype=bool)
    for _ in range(sensors):
        is_noise &= eigenvalues <= _noise_edge(sensors, steps - 1) * max(eigenvalues[is_noise].mean(), floor)
    series = varying @ directions
    lagged, power = (series[1:] * series[:-1]).sum(axis=0), (series**2).sum(axis=0) + TINY**2
    autocorrelation = np.where(is_noise, lagged[is_noise].sum() / power[is_noise].sum(), lagged / power)
    inflation = np.minimum(variance_inflation(autocorrelation.clip(0, _MOST_AUTOCORRELATION)), steps)
    inflated = np.where(is_noise, eigenvalues[is_noise].mean(), eigenvalues) * inflation
    variance = max(float(inflated[is_noise].max()), floor)
    return Noise(variance, directions * np.maximum(inflated / variance, 1) @ directions.T)


def demand_covariance(sensitivity: Floats, demand: Floats, reference_heads: Floats) -> Floats:
    """How heads may differ between two periods without any burst, in m²: S cov(demand) S', with S the ``sensitivity``.

    Demand may change as a whole or junction by junction. The reference readings give such patterns too, as the
    principal components of their swing through the day, free of the model's errors.
    """
    local = sensitivity * demand
    overall = local.sum(axis=1)
    covariance = OVERALL_DEMAND_CHANGE**2 * np.outer(overall, overall) + _LOCAL_DEMAND_CHANGE**2 * local @ local.T
    steps, sensors = reference_heads.shape
    if steps >= _ENOUGH_STEPS:
        swings = centred(reference_heads)
        eigenvalues, directions = np.linalg.eigh(swings.T @ swings / steps)
        # Of two sensors, the larger component is taken as the swing.
        is_swing = np.arange(sensors) == 1
        if sensors > 2:
            is_swing = eigenvalues > _CLEAR_OF_NOISE * _noise_edge(sensors, steps) * np.median(
                eigenvalues[-steps + 1 :]
            )
        covariance += _SHARE_OF_DAILY_SWING**2 * directions * (eigenvalues * is_swing) @ directions.T
    return covariance
