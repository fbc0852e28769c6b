"""A pipe's roughness for a change in its resistance, under each friction law and within physical bounds."""

from __future__ import annotations

import numpy as np

from ..types import Floats

# From badly tuberculated iron to new plastic: Hazen-Williams C, Darcy-Weisbach mm, and Manning's n.
BOUNDS = {"H-W": (30.0, 160.0), "D-W": (0.001, 40.0), "C-M": (0.008, 0.05)}
# No roughness height is more than this share of its pipe's bore.
_MOST_OF_BORE = 0.15
# Darcy-Weisbach resistance depends on the flow.
# It is taken at this velocity in m/s, in water of this viscosity in m²/s.
_VELOCITY_MS, _VISCOSITY = 0.5, 1e-6
# The bounds are rounded over this much of the log resistance, so that a fit can find its way back from one.
_SOFTNESS = 0.04


def _log_resistance(formula: str, roughness: Floats | float, diameter_mm: Floats) -> Floats:
    """Up to a constant for each pipe."""
    if formula != "D-W":
        return (-1.852 if formula == "H-W" else 2.0) * np.log(roughness + 0 * diameter_mm)
    return -2 * np.log(-np.log10(roughness / diameter_mm / 3.7 + _smooth_term(diameter_mm)))


def _smooth_term(diameter_mm: Floats) -> Floats:
    """Of the Swamee-Jain formula."""
    return 5.74 / (_VELOCITY_MS * diameter_mm / 1000 / _VISCOSITY) ** 0.9


def roughened(formula: str, roughness: Floats, diameter_mm: Floats, log_factor: Floats) -> Floats:
    """The roughness that multiplies each pipe's head loss by exp(``log_factor``), as far as the bounds allow.

    A pipe that is beyond a bound already is taken no further beyond it.
    """
    own, (least, most) = _log_resistance(formula, roughness, diameter_mm), BOUNDS[formula]
    roughest = np.minimum(most, _MOST_OF_BORE * diameter_mm) if formula == "D-W" else most
    ends = [_log_resistance(formula, bound, diameter_mm) - own for bound in (least, roughest)]
    low, high = np.minimum(np.minimum(*ends), 0), np.maximum(np.maximum(*ends), 0)

    def saturated(value: Floats | float) -> Floats:
        return _SOFTNESS * (np.logaddexp(0, (value - low) / _SOFTNESS) - np.logaddexp(0, (value - high) / _SOFTNESS))

    change = np.clip(saturated(log_factor) - saturated(0.0), low, high)
    if formula != "D-W":
        return roughness * np.exp(change / (-1.852 if formula == "H-W" else 2.0))
    height = 3.7 * diameter_mm * (10 ** -np.exp(-(own + change) / 2) - _smooth_term(diameter_mm))
    return np.where(change == 0, roughness, np.maximum(height, np.minimum(roughness, least)))
