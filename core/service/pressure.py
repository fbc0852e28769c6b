"""The one rule for the pressure that a design must leave, step by step."""

from __future__ import annotations

import numpy as np

from ..hydraulics.demands import Demands
from ..network.model import Network
from ..types import Bools, Floats, Ints
from .tanks import AS_TODAY_M

ROUNDING_M = 0.005
"""Kept above a limit, so that it still holds after rounding in another program."""
# What a junction without customers may lose, if its pressure is negative today. Our choice.
_UNSERVED_SLACK_M = 1.0


class PressureRule:
    """At each step a customer keeps the service pressure, or that step's pressure ``today`` if it is lower.

    Other junctions keep zero in the same way. Pressures are in m, by time and junction, and NaN where cut off.
    """

    def __init__(self, today: Floats, customers: Bools, service_m: float) -> None:
        self.customers = customers & ~np.isnan(today).all(axis=0)
        wanted = np.where(customers, service_m, 0.0)
        slack = np.where(customers | (today >= 0), AS_TODAY_M, _UNSERVED_SLACK_M)
        self.needed_m = np.minimum(wanted + ROUNDING_M, today - slack)

    def spare_m(self, pressures: Floats) -> Floats:
        """For each junction, its least pressure beyond what it needs."""
        spare = np.nan_to_num(pressures[:, : len(self.customers)] - self.needed_m, nan=-np.inf)
        return np.where(np.isnan(self.needed_m), np.inf, spare).min(axis=0)

    def shortfall_m(self, pressures: Floats) -> Floats:
        """For each customer, the most that it lacks. One that is cut off lacks all that it needs."""
        return np.maximum(-self.spare_m(np.nan_to_num(pressures)), 0) * self.customers


def customers_in(network: Network, times: Ints) -> Bools:
    return (Demands(network).of_junctions(times) > 0).any(axis=0)
