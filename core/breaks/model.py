"""A negative-binomial regression of breaks, drawn towards published rates, and each pipe's own history on top."""

from __future__ import annotations

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln

from ..feedback import Feedback
from ..numeric import sums
from ..types import Floats, Ints
from .assets import Assets
from .records import Records

# Breaks for 100 miles a year, from Utah State University's survey of the USA and Canada (Barfuss, 2023).
_PUBLISHED = {"cast iron": 28.6, "asbestos cement": 10.3, "steel": 9.2, "ductile iron": 5.1, "pvc": 2.9}
_PUBLISHED_MEAN = 11.1
_AKIN = {"polyethylene": "pvc", "plastic": "pvc"}
_METRES_IN_100_MILES = 160_934.4
# How far each kind of term is expected to stray from the published rates, on a log scale.
_SPREAD_LEVEL, _SPREAD_MATERIAL, _SPREAD_SIZE, _SPREAD_DECADE = 1.0, 0.7, 0.5, 0.3
_SHAPES = (0.1, 1.0)


def published_rates(assets: Assets) -> Floats:
    """Breaks a year. Narrow pipes get more than wide ones, and each material's mean is the published one."""
    names, material = np.unique(assets.material, return_inverse=True)
    rates = np.array([_PUBLISHED.get(_AKIN.get(name, name), _PUBLISHED_MEAN) for name in names]) / _METRES_IN_100_MILES
    weighted = assets.length_m * np.exp(-_log_size(assets))
    means = sums(material, weighted, len(names)) / np.maximum(sums(material, assets.length_m, len(names)), 1e-9)
    return weighted * (rates / np.maximum(means, 1e-9))[material]


def _log_size(assets: Assets) -> Floats:
    """About the middle size, which stands in for an unknown one."""
    sizes = np.log(assets.diam_mm)
    return np.zeros(len(sizes)) if np.isnan(sizes).all() else np.clip(np.nan_to_num(sizes - np.nanmedian(sizes)), -1, 2)


def _terms(assets: Assets) -> Floats:
    """A column for each term, scaled by its spread, so that all take the same ridge."""
    names, material = np.unique(assets.material, return_inverse=True)
    common = np.argsort(-sums(material, assets.length_m, len(names)), kind="stable")[:30]
    kinds = [(material == kind) * 1.0 for kind in common]
    lengths = np.log(np.maximum(assets.length_m, 5.0))
    lengths -= np.average(lengths, weights=assets.length_m)
    columns = [_SPREAD_LEVEL * np.ones(len(lengths)), _SPREAD_SIZE * _log_size(assets), _SPREAD_SIZE * lengths]
    columns += [_SPREAD_MATERIAL * kind for kind in (*kinds, np.isnan(assets.year) * 1.0)]
    dated = ~np.isnan(assets.year)
    for decade in np.unique(assets.year[dated] // 10 * 10):
        # The rate may change over each decade laid: for all pipes, and for each of the main materials.
        ramp = np.clip((assets.year - decade) / 10, 0, 1)
        for among in (dated, *(dated & (kind > 0) for kind in kinds[:3])):
            if assets.length_m[among].sum() > 0:
                columns.append(
                    _SPREAD_DECADE * np.where(among, ramp - np.average(ramp[among], weights=assets.length_m[among]), 0)
                )
    return np.column_stack(columns)


def years_on_record(assets: Assets, begin: float, end: float) -> Floats:
    """A pipe is taken to be laid in the middle of its year."""
    return np.maximum(end - np.fmax(assets.year + 0.5, begin), 0)


def forecast(assets: Assets, records: Records, feedback: Feedback) -> Floats:
    """Each asset's breaks a year."""
    prior, years = published_rates(assets), years_on_record(assets, records.begin, records.end)
    counts = np.bincount(records.asset, minlength=len(prior))
    seen = prior * years > 0
    if not seen.any():
        return prior
    terms, shape = _terms(assets), _SHAPES[1]
    weights = np.zeros(terms.shape[1])
    for _ in range(3):
        weights = _fit(terms[seen], (prior * years)[seen], counts[seen], shape, weights, feedback)
        rates = prior * np.exp(terms @ weights)
        shape = _shape(counts[seen], (rates * years)[seen])
    return rates * (shape + counts) / (shape + rates * years)


def _fit(terms: Floats, exposure: Floats, counts: Ints, shape: float, weights: Floats, feedback: Feedback) -> Floats:
    """Fisher scoring, with a unit ridge."""
    for _ in range(50):
        feedback.step()
        means = exposure * np.exp(terms @ weights)
        damping = shape / (shape + means)
        information = terms.T @ (terms * (means * damping)[:, None]) + np.eye(len(weights))
        step = np.linalg.solve(information, terms.T @ ((counts - means) * damping) - weights)
        weights = weights + step / max(np.abs(terms @ step).max(), 1.0)
        if np.abs(step).max() < 1e-6:
            break
    return weights


def _shape(counts: Ints, means: Floats) -> float:
    """The smaller it is, the more pipes differ beyond what the terms explain, and the more a pipe's history counts."""

    def misfit(shape: float) -> float:
        likelihood = (
            gammaln(counts + shape) - gammaln(shape) + shape * np.log(shape) - (counts + shape) * np.log(shape + means)
        )
        return -float(likelihood.sum()) + np.log(shape) ** 2

    return float(minimize_scalar(misfit, bounds=_SHAPES, method="bounded").x)
