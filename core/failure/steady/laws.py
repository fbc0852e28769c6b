"""The share of its demand that a junction gets at a pressure, and the score."""

from __future__ import annotations

import numpy as np

from ...types import Bools, Floats


def wagner(pressure: Floats, least: float, service: float) -> Floats:
    return np.sqrt(np.clip((pressure - least) / (service - least), 0, 1))


def sine(pressure: Floats, least: float, service: float) -> Floats:
    """sin(pi h / 2f) from x to f, and a h^2 below x."""
    h = np.clip(pressure, 0, service)
    a = np.sin(np.pi * least / (2 * service)) / least**2 if least else 0.0
    return np.where(h >= least, np.sin(np.pi * h / (2 * service)), a * h**2)


def severity(pressure: Floats, least: float, service: float) -> Floats:
    """The paper's b."""
    return np.where(pressure >= service, 1.0, np.where(pressure >= least, 2.0, 5.0))


def score_terms(
    importance: Floats, affected: Bools, flow_lost: Floats, weighted_drop: Floats
) -> tuple[float, float, float]:
    """V = [sum_affected g dq + 1/2 sum_others g dq + 1/2 sum_others g b dh] / sum_all g, term by term."""
    others, total = np.where(affected, 0.0, importance), importance.sum()
    return (
        float(((importance - others) * flow_lost).sum() / total),
        float((others * flow_lost).sum() / 2 / total),
        float((others * weighted_drop).sum() / 2 / total),
    )
