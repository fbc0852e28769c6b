"""The water balance of metered districts: whether one draws more, and how much."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...hydraulics.demands import Demands
from ...network.model import Network
from ...numeric import TINY
from ...observed.districts import districts
from ...observed.metered import Metered
from ...types import Bools, Floats
from ..noise import DEMAND_CHANGE, variance_inflation
from .evidence import model_error

# In standard errors: a one-sided false alarm in 2,000.
_EVIDENT_SIGMAS = 3.3
# The rest are tuned on simulated districts. Pressures can misjudge a flow by this factor.
_PRESSURE_FLOW_FACTOR = 3
# With no metered reference, the model's demand stands in, and is off by about this share.
_MODEL_ERROR = 0.15
# What no averaging removes, as a share of the district's draw, with a reference and without.
_DAY_TO_DAY, _MODEL_BIAS = 0.01, 0.05
# The scatter of a reading as a share of the draw, unless there are more than this many to show it.
_ASSUMED_SCATTER, _FEW_READINGS = 0.03, 8
_MOST_AUTOCORRELATION, _LEAST_DRAW_LPS, _LEAST_VARIANCE = 0.95, 0.1, 1e-6


class Balance(NamedTuple):
    junctions: Bools
    flow_lps: float
    error_lps: float

    @property
    def is_evident(self) -> bool:
        return self.flow_lps > _EVIDENT_SIGMAS * self.error_lps

    def rules_out(self, junction: int, flow_lps: float) -> bool:
        return bool(self.junctions[junction]) and self.flow_lps + 2 * self.error_lps < flow_lps / _PRESSURE_FLOW_FACTOR


def balances(network: Network, burst: Metered, reference: Metered | None) -> list[Balance]:
    """One for each metered district, the most evident rise first."""
    demands, found = Demands(network), []

    def asked(metered: Metered, junctions: Bools) -> Floats:
        return demands.of_junctions(metered.times)[:, junctions].sum(axis=1)

    earlier = districts(network, reference) if reference else []
    for number, district in enumerate(districts(network, burst)):
        usual, has_reference = asked(burst, district.junctions), False
        if reference and not np.isnan(earlier[number].drawn_lps).all():
            error = earlier[number].drawn_lps - asked(reference, district.junctions)
            usual, has_reference = usual + model_error(reference.times, error[:, None], burst.times)[:, 0], True
        surplus = district.drawn_lps - usual
        if (known := ~np.isnan(surplus)).any():
            shape = asked(burst, district.junctions)[known]
            found.append(Balance(district.junctions, *_constant_part(surplus[known], shape, has_reference)))
    return sorted(found, key=lambda balance: -balance.flow_lps / balance.error_lps)


def _constant_part(surplus: Floats, shape: Floats, has_reference: bool) -> tuple[float, float]:
    """Bayesian linear regression of surplus = burst + k shape, with a prior on k. Returns the burst and its error.

    Demand that rises as a whole follows the ``shape``, and a burst does not.
    """
    mean, terms = max(float(np.abs(shape).mean()), _LEAST_DRAW_LPS), np.column_stack([np.ones(len(shape)), shape])
    variance = (_ASSUMED_SCATTER * mean) ** 2
    if len(surplus) > _FEW_READINGS:
        left = surplus - terms @ np.linalg.lstsq(terms, surplus, rcond=None)[0]
        autocorrelation = np.clip(left[1:] @ left[:-1] / max(left @ left, TINY), 0, _MOST_AUTOCORRELATION)
        variance = max(left @ left / (len(left) - 2) * variance_inflation(autocorrelation), _LEAST_VARIANCE)
    spread, floor = (DEMAND_CHANGE, _DAY_TO_DAY) if has_reference else (_MODEL_ERROR, _MODEL_BIAS)
    covariance = np.linalg.inv(terms.T @ terms / variance + np.diag([0, spread**-2]))
    return float((covariance @ terms.T @ surplus)[0] / variance), float(np.hypot(covariance[0, 0] ** 0.5, floor * mean))
