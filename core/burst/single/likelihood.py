"""The Gaussian likelihood of a burst, as a generalised least squares (GLS) cost.

    cost = sum over times of e' P e,    e = measured change in heads - the burst's effect on them

P is the inverse of the errors' covariance between sensors, given relative to their own variance so that costs stay in
m². So cost / variance is -2 log likelihood, up to a constant. With P = I it is the sum of squares of Liu et al. (2014).
"""

from __future__ import annotations

import numpy as np

from ...numeric import TINY, column_means
from ...types import Bools, Floats, Ints
from ..noise import LEAST_NOISE_M, rows_by_loggers
from .simulator import Baseline

# A step is an outlier if it costs this many times the median step. Our choice.
_OUTLIER_FROM = 10
# Effects are collinear below this share of the largest singular value.
_RCOND = 1e-9
# A junction keeps this share of its information beside effects that mimic it, so that its flow stays finite.
_LEAST_INFORMATION = 1e-4


class Likelihood:
    """``change`` and each effect are in m, by time and sensor. A ``nonlinear`` part is an effect taken as given."""

    def __init__(
        self, change: Floats, times: Ints, baseline: Baseline, max_flow: float, covariance: Floats | None = None
    ) -> None:
        self.known = ~np.isnan(change)
        self.change, self.max_flow = np.nan_to_num(change), max_flow
        self.covariance = np.eye(change.shape[1]) if covariance is None else covariance
        # Times at which the same sensors have readings share one P.
        self._groups = []
        for rows, mask in rows_by_loggers(self.known):
            precision = np.zeros_like(self.covariance)
            precision[np.ix_(mask, mask)] = np.linalg.inv(self.covariance[np.ix_(mask, mask)])
            self._groups.append((rows, precision))
        self._responses, self._times, self._may_switch = baseline.responses, times, baseline.may_switch
        self._slot = np.maximum(np.searchsorted(baseline.response_times, times, "right") - 1, 0)
        self._information = np.zeros(baseline.responses.shape[2])
        """s' P s for each junction, with s its effect for 1 L/s: the Fisher information of its flow."""
        for slot, response in enumerate(baseline.responses):
            weights = sum(np.count_nonzero(self._slot[rows] == slot) * matrix for rows, matrix in self._groups)
            self._information += ((weights @ response) * response).sum(axis=0)

    def weighted(self, errors: Floats) -> Floats:
        """P e."""
        result = np.zeros_like(errors)
        for rows, precision in self._groups:
            result[rows] = errors[rows] @ precision
        return result

    def cost(self, effect: Floats | float) -> float:
        error = self.change - effect
        return float((self.weighted(error) * error).sum())

    def residuals(self, effect: Floats | float) -> Floats:
        """NaN where there is no reading."""
        return np.where(self.known, self.change - effect, np.nan)

    def outlying_steps(self, effect: Floats) -> Bools:
        """Steps far worse than the typical one, if together they hold most of the cost."""
        error = self.change - effect
        costs = (self.weighted(error) * error).sum(axis=1)
        outlying = costs > max(_OUTLIER_FROM * np.median(costs), LEAST_NOISE_M**2)
        return outlying & (costs[outlying].sum() > costs.sum() / 2)

    def median_flow(self, flow: float, effect: Floats) -> float:
        """A robust estimate: the median of the flows that suit each step alone, if the effect scales with the flow."""
        weighted = self.weighted(effect)
        size = (weighted * effect).sum(axis=1)
        ratios = (weighted * self.change).sum(axis=1)[size > 0] / size[size > 0]
        return float(np.clip(flow * np.median(ratios), 0, self.max_flow)) if len(ratios) else flow

    def misfit_m(self, cost: Floats | float) -> Floats:
        """The root mean square."""
        return np.sqrt(np.maximum(cost, 0) / self.known.sum())

    def linear_effect(self, junction: int, flow: float = 1.0, responses: Floats | None = None) -> Floats:
        return flow * (self._responses if responses is None else responses)[self._slot, :, junction].astype(float)

    def with_responses(self, baseline: Baseline) -> Likelihood:
        return Likelihood(self.residuals(0.0), self._times, baseline, self.max_flow, self.covariance)

    def switching(self, junction: int, flow: float, effect: Floats) -> Floats:
        """The part of a burst's exact effect that comes from pumps and valves switching at other times.

        That is much alike wherever the burst is. It is what the linear effect leaves, beyond what it leaves as a rule.
        """
        left = effect - self.linear_effect(junction, flow)
        return (left - np.median(left, axis=0)) * self._may_switch

    def screen(self, nonlinear: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """Every junction's GLS flow and its cost, with effects linear in the flow: q = s' P y / s' P s."""
        return self._fit_each(self.change - nonlinear, np.maximum(self._information, TINY), 0.0)

    def screen_beside(self, effects: list[Floats], nonlinear: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """As ``screen``, with flows of either sign, once any multiples of those effects are projected out."""
        left = self.change - nonlinear - np.tensordot(self.amounts(effects, nonlinear), effects, 1)
        overlaps = np.array([self._projections(self.weighted(effect)) for effect in effects])
        mimicked = (overlaps * (np.linalg.pinv(self._normal_matrix(effects), _RCOND) @ overlaps)).sum(axis=0)
        information = np.maximum(self._information - mimicked, _LEAST_INFORMATION * self._information + TINY)
        return self._fit_each(left, information, -self.max_flow)

    def _fit_each(self, target: Floats, information: Floats, least_flow: float) -> tuple[Floats, Floats]:
        weighted = self.weighted(target)
        projection = self._projections(weighted)
        flow = np.clip(projection / information, least_flow, self.max_flow)
        return flow, (weighted * target).sum() - 2 * flow * projection + flow**2 * information

    def _projections(self, weighted: Floats) -> Floats:
        """s' P y for each junction, given P y."""
        by_slot = np.zeros(self._responses.shape[:2])
        np.add.at(by_slot, self._slot, weighted)
        return np.sum([row @ response for row, response in zip(by_slot, self._responses)], axis=0)

    def _normal_matrix(self, effects: list[Floats]) -> Floats:
        return np.array([[(one * other).sum() for other in effects] for one in map(self.weighted, effects)])

    def amounts(self, effects: list[Floats], nonlinear: Floats | float = 0.0) -> Floats:
        """The multiples of those effects that together fit best, from the normal equations E' P E a = E' P y."""
        right = [(self.weighted(effect) * (self.change - nonlinear)).sum() for effect in effects]
        return np.linalg.lstsq(self._normal_matrix(effects), right, rcond=_RCOND)[0]

    def lack_of_fit(self, effect: Floats, fitted: int = 2) -> tuple[float, int]:
        """The mean square of the errors that persist through the period, and its degrees of freedom."""
        persistent = np.where(self.known, np.nan_to_num(column_means(self.residuals(effect))), 0)
        freedom = max(int(self.known.any(axis=0).sum()) - fitted, 1)
        return float((self.weighted(persistent) * persistent).sum()) / freedom, freedom


def chi_square_bound(chance: float, freedom: float = np.inf) -> float:
    """The likelihood-ratio test's critical value for two fitted values, the place and the flow.

    It is chi-squared's, -2 ln(chance); or with a variance estimated on ``freedom`` degrees, twice the F distribution's.
    """
    return float(-2 * np.log(chance) if np.isinf(freedom) else freedom * (chance ** (-2 / freedom) - 1))
