"""A negative-binomial regression of breaks, drawn towards published rates, and each pipe's own history on top."""

from __future__ import annotations

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln

from ..feedback import Feedback
from ..numeric import TINY, sums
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
# Tuned on Kitchener's records, as are the values of z that are tried, on this top share of the length.
_HALF_LIFE_YEARS = 10.0
_ZS, _TOP_SHARE, _FEWEST_FOR_Z = np.geomspace(2, 40, 27), 0.05, 50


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
    """They begin after the year in which a pipe was laid."""
    return np.maximum(end - np.fmax(assets.year + 1, begin), 0)


def forecast(assets: Assets, records: Records, feedback: Feedback) -> Floats:
    """Each asset's breaks a year: the mean of its gamma posterior, rate x (k + breaks) / (k + rate x years)."""
    rates, shape = _regression(assets, records, feedback)
    shapes = _shapes_by_test(assets, records, rates, feedback)
    return _with_history(assets, records, rates, shape if shapes is None else shapes)


def _with_history(assets: Assets, records: Records, rates: Floats, k: float | Floats) -> Floats:
    """Old breaks, and the years around them, count for less. Breaks without dates cannot be faded."""
    years, weights = years_on_record(assets, records.begin, records.end), np.ones(len(records.asset))
    if records.is_dated:
        decay = np.log(2) / _HALF_LIFE_YEARS
        # A break counts as the mean of its year does, so that a pipe at its expected rate stays there.
        latest, earliest = np.maximum(records.end - records.year - 1, 0), records.end - records.year
        weights = (np.exp(-decay * latest) - np.exp(-decay * earliest)) / decay / np.maximum(earliest - latest, TINY)
        years = (1 - np.exp(-decay * years)) / decay
    return rates * (k + sums(records.asset, weights, len(rates))) / np.maximum(k + rates * years, TINY)


def _shapes_by_test(assets: Assets, records: Records, rates: Floats, feedback: Feedback) -> Floats | None:
    """k = z x the root of a pipe's rate, since those that break most differ least among themselves.

    z is the least at which, in a test on the last years of the records, the top pipes are not promised more than their
    share. None if the records are too few for that.
    """
    earlier = records.split()
    if not earlier or np.count_nonzero(records.year >= earlier.end) < _FEWEST_FOR_Z:
        return None
    old, lengths = _regression(assets, earlier, feedback)[0], assets.length_m * ~(assets.year >= earlier.end)
    later = np.bincount(records.asset[records.year >= earlier.end], minlength=len(rates)) * (lengths > 0)
    for z in _ZS:
        expected = _with_history(assets, earlier, old, z * np.sqrt(old)) * (lengths > 0)
        order = np.argsort(-expected / np.maximum(lengths, TINY), kind="stable")
        top = order[np.cumsum(lengths[order]) <= _TOP_SHARE * lengths.sum()]
        if expected[top].sum() / expected.sum() <= later[top].sum() / max(later.sum(), 1):
            break
    return z * np.sqrt(rates)


def _regression(assets: Assets, records: Records, feedback: Feedback) -> tuple[Floats, float]:
    """Breaks a year by what kind of pipe each is, and the negative binomial's shape."""
    prior, years = published_rates(assets), years_on_record(assets, records.begin, records.end)
    counts = np.bincount(records.asset, minlength=len(prior))
    seen = prior * years > 0
    if not seen.any():
        return prior, _SHAPES[1]
    terms, shape = _terms(assets), _SHAPES[1]
    weights = np.zeros(terms.shape[1])
    for _ in range(3):
        weights = _fit(terms[seen], (prior * years)[seen], counts[seen], shape, weights, feedback)
        rates = prior * np.exp(terms @ weights)
        shape = _shape(counts[seen], (rates * years)[seen])
    return rates, shape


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
