"""What outages are ranked by, and its classes, which mean the same on every network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...display import retitled
from ...messages import mark, tr
from ...numeric import classes_of
from ...types import Floats
from ...units import DAY, HOUR
from ..options import FailureOptions
from ..steady.study import Loss, Study
from .repairs import Shortfall

CLASS_SHARES = (0.001, 0.01, 0.05, 0.2)
"""The bounds between the five classes, as shares of a day's supply. Our choice, in steps of about five."""
_UNITS = {"lost_m3": "m³", "lost_lps": "L/s", "n_cust": mark("customers"), "out_m": mark("m of pipe")}


@dataclass(frozen=True)
class Measure:
    field: str
    """Water not delivered; with no repair time, demand lost; with no demands, customers or else length."""
    a_day: float
    """The amount that stands for a whole day without any supply; or all the customers, or all the length."""

    @property
    def unit(self) -> str:
        return tr(_UNITS[self.field])

    @property
    def is_of_water(self) -> bool:
        return self.field in ("lost_m3", "lost_lps")

    @property
    def bounds(self) -> list[float]:
        return [share * self.a_day for share in CLASS_SHARES]

    def of(self, losses: Sequence[Loss], shortfalls: Sequence[Shortfall]) -> Floats:
        if self.field in ("lost_lps", "out_m"):
            return np.array([loss.lost_lps if self.field == "lost_lps" else loss.dry_m for loss in losses], dtype=float)
        return np.array([one.lost_m3 if self.field == "lost_m3" else one.customers for one in shortfalls], dtype=float)

    def classify(self, amounts: Floats) -> Floats:
        """From 1, very slight, to 5, very severe."""
        return classes_of(amounts, self.bounds)

    def explanation(self) -> str:
        name, unit = retitled(self.unit)
        text = mark("Classes of loss part at {shares} of a day's supply, which here is {bounds} {unit}.")
        if not self.is_of_water:
            text = mark("Classes part at {shares} of the whole network, which here is {bounds} {unit}.")
        return tr(
            text,
            shares=", ".join(f"{100 * share:g}%" for share in CLASS_SHARES),
            bounds=", ".join(f"{float(f'{unit.of(bound):.3g}'):.10g}" for bound in self.bounds),
            unit=name,
        )


def measure_for(study: Study, customers: int) -> Measure:
    """With no repair time, the classes are those of a repair of the usual length."""
    days = (study.options.repair_hours or FailureOptions.repair_hours) * HOUR / DAY
    if not study.daily_m3 and customers:
        return Measure("n_cust", customers)
    if not study.daily_m3:
        return Measure("out_m", float(study.steady.graph.length.sum()))
    if study.options.repair_hours:
        return Measure("lost_m3", study.daily_m3)
    return Measure("lost_lps", study.daily_m3 * 1000 / DAY / days)
