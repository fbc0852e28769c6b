"""What the meters say of a burst: whether a district draws more, and how much."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...hydraulics.demands import Demands
from ...network.model import Network
from ...observed.districts import districts
from ...observed.metered import Metered
from ...types import Bools, Floats
from .evidence import model_error
from .likelihood import OVERALL_DEMAND_CHANGE

_EVIDENT = 3.3
# With no metered reference, the model's demand stands in, and is off by about this share.
_MODEL_ERROR = 0.15
# What no averaging removes, as a share of the district's draw: days differ in more than their total.
_DAY_TO_DAY = 0.01


class Balance(NamedTuple):
    junctions: Bools
    flow_lps: float
    error_lps: float

    @property
    def is_evident(self) -> bool:
        return self.flow_lps > _EVIDENT * self.error_lps

    def rules_out(self, junction: int, flow_lps: float) -> bool:
        """Pressures can misjudge a flow severalfold."""
        return bool(self.junctions[junction]) and self.flow_lps + 2 * self.error_lps < flow_lps / 3


def balances(network: Network, burst: Metered, reference: Metered | None) -> list[Balance]:
    """One for each metered district, the most evident rise first."""
    demands, found = Demands(network), []

    def asked(metered: Metered, junctions: Bools) -> Floats:
        return np.array([demands.at(time)[: len(junctions)][junctions].sum() for time in metered.times])

    earlier = districts(network, reference) if reference else []
    for number, district in enumerate(districts(network, burst)):
        usual, has_reference = asked(burst, district.junctions), False
        if reference and not np.isnan(earlier[number].drawn_lps).all():
            error = earlier[number].drawn_lps - asked(reference, district.junctions)
            usual, has_reference = usual + model_error(reference.times, error[:, None], burst.times)[:, 0], True
        known = ~np.isnan(district.drawn_lps - usual)
        if known.any():
            shape = asked(burst, district.junctions)[known]
            found.append(
                Balance(district.junctions, *_constant_part((district.drawn_lps - usual)[known], shape, has_reference))
            )
    return sorted(found, key=lambda balance: -balance.flow_lps / balance.error_lps)


def _constant_part(surplus: Floats, shape: Floats, has_reference: bool) -> tuple[float, float]:
    """And its standard error. Demand that rises as a whole follows the ``shape``, and a burst does not."""
    mean, terms = max(float(np.abs(shape).mean()), 0.1), np.column_stack([np.ones(len(shape)), shape])
    variance = (0.03 * mean) ** 2
    if len(surplus) > 8:
        left = surplus - terms @ np.linalg.lstsq(terms, surplus, rcond=None)[0]
        likeness = np.clip(left[1:] @ left[:-1] / max(left @ left, 1e-12), 0, 0.95)
        variance = max(left @ left / (len(left) - 2) * (1 + likeness) / (1 - likeness), 1e-6)
    spread = OVERALL_DEMAND_CHANGE if has_reference else _MODEL_ERROR
    covariance = np.linalg.inv(terms.T @ terms / variance + np.diag([0, spread**-2]))
    floor = (_DAY_TO_DAY if has_reference else _MODEL_ERROR / 3) * mean
    return float((covariance @ terms.T @ surplus)[0] / variance), float(np.hypot(np.sqrt(covariance[0, 0]), floor))
