"""What capital and pumping cost in a year."""

from __future__ import annotations

from .options import SizingOptions

_HOURS_A_YEAR = 8760


def annual_share(options: SizingOptions) -> float:
    """The capital recovery factor and upkeep, i (1+i)^t / ((1+i)^t - 1) + p/100 (He and Yuan 2012)."""
    i, t = options.interest_percent / 100, options.payback_years
    return (i / (1 - (1 + i) ** -t) if i else 1 / t) + options.upkeep_percent / 100


def energy_cost(peak_kw: float, load_factor: float, options: SizingOptions) -> float:
    """A year's pumping. ``load_factor`` is the mean demand over that of the design hour."""
    return peak_kw * load_factor / options.pump_efficiency * _HOURS_A_YEAR * options.energy_price
