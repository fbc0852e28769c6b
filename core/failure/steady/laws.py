"""Pressure-driven demand, and the consequence score. Sources are listed in docs/sources.md.

Throughout, h is a junction's pressure, x the ``least`` supply pressure and f the ``service`` pressure, all in m.
"""

from __future__ import annotations

import numpy as np

from ...types import Bools, Floats

# The score's weights on lost pressure: at or above f, from x to f, and below x. From the two-level consequence model.
_SEVERITIES = (1.0, 2.0, 5.0)


def wagner(pressure: Floats, least: float, service: float) -> Floats:
    """The share of demand that is met: sqrt((h - x) / (f - x)) between x and f (Wagner, Shamir and Marks 1988)."""
    return np.sqrt(np.clip((pressure - least) / (service - least), 0, 1))


def sine(pressure: Floats, least: float, service: float) -> Floats:
    """The two-level consequence model's share: sin(pi h / 2f) from x to f, and a h^2 below x, which a joins to it."""
    h = np.clip(pressure, 0, service)
    a = np.sin(np.pi * least / (2 * service)) / least**2 if least else 0.0
    return np.where(h >= least, np.sin(np.pi * h / (2 * service)), a * h**2)


def severity(pressure: Floats, least: float, service: float) -> Floats:
    """b, the weight of a metre of pressure that is lost at a junction which is left with that ``pressure``."""
    return np.select([pressure >= service, pressure >= least], _SEVERITIES[:2], _SEVERITIES[2])


def score_terms(
    importance: Floats, affected: Bools, flow_lost: Floats, weighted_drop: Floats
) -> tuple[float, float, float]:
    """The three terms of the two-level consequence model's score.

        V = [sum_affected g dq + 1/2 sum_others g dq + 1/2 sum_others g b dh] / sum_all g

    g is the ``importance``, dq the ``flow_lost`` in L/s, and b dh the ``weighted_drop`` in m.
    """
    others, total = np.where(affected, 0.0, importance), importance.sum()
    return (
        float(((importance - others) * flow_lost).sum() / total),
        float((others * flow_lost).sum() / 2 / total),
        float((others * weighted_drop).sum() / 2 / total),
    )
