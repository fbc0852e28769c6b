"""What pipes and pumping cost."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..messages import tr
from ..network.graph import Array
from ..tables.layer import DIAMETER_COLUMNS, Layer
from .options import Catalogue, SizingOptions

COST_COLUMNS = ("cost_per_m", "cost_m", "cost", "price_per_m", "price", "unit_cost", "单价")
_COMMON_SIZES_MM = (80, 100, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200)
_HOURS_A_YEAR = 8760


def formula_price(diameter_mm: Array) -> Array:
    """a + b D^alpha, in yuan a metre."""
    return 38.901 + 410.98 * (diameter_mm / 1000) ** 1.0166


BUILT_IN = Catalogue(tuple(map(float, _COMMON_SIZES_MM)), tuple(map(formula_price, _COMMON_SIZES_MM)))


def read_catalogue(table: Layer) -> Catalogue:
    """A table of ``diameter_mm`` and ``cost_per_m``."""
    diameters = table.distinct_numbers(table.require_column(*DIAMETER_COLUMNS))
    return Catalogue(*zip(*sorted(zip(diameters, table.positive_numbers(table.require_column(*COST_COLUMNS))))))


def next_size_up(catalogue: Catalogue, diameters_mm: Array) -> Array:
    """Each diameter's place in the catalogue, to within half a mm; the widest for one beyond it."""
    return np.minimum(np.searchsorted(catalogue.diameters_mm, diameters_mm - 0.5), len(catalogue.diameters_mm) - 1)


def price_of(catalogue: Catalogue, diameters_mm: Array, feedback: Feedback) -> Array:
    """A metre of the next catalogue size up; NaN for no diameter."""
    if (diameters_mm - 0.5 > catalogue.diameters_mm[-1]).any():
        feedback.warn(tr("Some pipes are wider than any in the catalogue, and were given its highest price."))
    return np.where(
        np.isnan(diameters_mm), np.nan, np.take(catalogue.cost_per_m, next_size_up(catalogue, diameters_mm))
    )


def annual_share(options: SizingOptions) -> float:
    """i (1+i)^t / ((1+i)^t - 1) + p/100: the part of a capital cost that falls on each year."""
    i, t = options.interest_percent / 100, options.payback_years
    return (i / (1 - (1 + i) ** -t) if i else 1 / t) + options.upkeep_percent / 100


def energy_cost(peak_kw: Array, load_factor: float, options: SizingOptions) -> Array:
    """A year's pumping. ``load_factor`` is the mean demand over that of the design hour."""
    return peak_kw * load_factor / options.pump_efficiency * _HOURS_A_YEAR * options.energy_price
