"""How far a modelled change in heads is from the measured one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numeric import column_means
from ...types import Bools, Floats, Ints
from .simulator import Baseline

ASSUMED_NOISE_M = 0.05
LEAST_NOISE_M = 0.005
# How demand may differ between the reference and the burst period, as standard deviations.
OVERALL_DEMAND_CHANGE = 0.10
LOCAL_DEMAND_CHANGE = 0.10
SHARE_OF_DAILY_SWING = 0.15
_ENOUGH_VALUES = 20


class Objective:
    """The sum over times of e' P e, where e is the measured minus the modelled change at the sensors.

    With no ``covariance`` P is the identity, and this is the paper's sum of squares. A covariance is given relative
    to the sensors' own noise, so that costs stay in square metres.
    """

    def __init__(
        self, change: Floats, times: Ints, baseline: Baseline, max_flow: float, covariance: Floats | None = None
    ) -> None:
        self.known = ~np.isnan(change)
        self.change, self.max_flow = np.nan_to_num(change), max_flow
        self.covariance = np.eye(change.shape[1]) if covariance is None else covariance
        masks, kind = np.unique(self.known, axis=0, return_inverse=True)
        self._groups = []
        for number, mask in enumerate(masks):
            precision = np.zeros_like(self.covariance)
            precision[np.ix_(mask, mask)] = np.linalg.inv(self.covariance[np.ix_(mask, mask)])
            self._groups.append((np.flatnonzero(kind.ravel() == number), precision))
        self._responses = baseline.responses
        self._slot = np.maximum(np.searchsorted(baseline.response_times, times, "right") - 1, 0)
        self._curvature = np.zeros(baseline.responses.shape[2])
        for slot, response in enumerate(baseline.responses):
            weights = sum(np.count_nonzero(self._slot[rows] == slot) * matrix for rows, matrix in self._groups)
            self._curvature += ((weights @ response) * response).sum(axis=0)

    def weighted(self, errors: Floats) -> Floats:
        result = np.empty_like(errors)
        for rows, precision in self._groups:
            result[rows] = errors[rows] @ precision
        return result

    def cost(self, effect: Floats | float) -> float:
        error = self.change - effect
        return float((self.weighted(error) * error).sum())

    def outlying_steps(self, effect: Floats) -> Bools:
        """Steps far worse than the typical one, if together they hold most of the cost."""
        error = self.change - effect
        costs = (self.weighted(error) * error).sum(axis=1)
        outlying = costs > max(10 * np.median(costs), LEAST_NOISE_M**2)
        return outlying & (costs[outlying].sum() > costs.sum() / 2)

    def median_flow(self, flow: float, effect: Floats) -> float:
        """The median of the flows that suit each step alone, if the effect scales with the flow."""
        weighted = self.weighted(effect)
        size = (weighted * effect).sum(axis=1)
        ratios = (weighted * self.change).sum(axis=1)[size > 0] / size[size > 0]
        return float(np.clip(flow * np.median(ratios), 0, self.max_flow)) if len(ratios) else flow

    def misfit_m(self, cost: Floats | float) -> Floats:
        return np.sqrt(np.maximum(cost, 0) / self.known.sum())

    def linear_effect(self, junction: int, flow: float) -> Floats:
        return flow * self._responses[self._slot, :, junction].astype(float)

    def screen(self, beyond_linear: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """Every junction's best flow and its cost, if effects were linear but for a part that all share."""
        target = self.change - beyond_linear
        weighted = self.weighted(target)
        pull = self._pull(weighted)
        flow = np.clip(pull / np.maximum(self._curvature, 1e-12), 0, self.max_flow)
        return flow, (weighted * target).sum() - 2 * flow * pull + flow**2 * self._curvature

    def _pull(self, weighted: Floats) -> Floats:
        by_slot = np.zeros(self._responses.shape[:2])
        np.add.at(by_slot, self._slot, weighted)
        return np.sum([row @ response for row, response in zip(by_slot, self._responses)], axis=0)

    def amounts(self, effects: list[Floats], beyond_linear: Floats | float = 0.0) -> Floats:
        """The multiples of those effects that together fit best."""
        weighted = [self.weighted(effect) for effect in effects]
        gram = np.array([[(one * other).sum() for other in effects] for one in weighted])
        return np.linalg.lstsq(gram, [(one * (self.change - beyond_linear)).sum() for one in weighted], rcond=1e-9)[0]

    def screen_beside(self, effects: list[Floats], beyond_linear: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """As ``screen``, with any multiples of those effects as well, and flows of either sign."""
        left = self.change - beyond_linear - np.tensordot(self.amounts(effects, beyond_linear), effects, 1)
        weighted = [self.weighted(effect) for effect in effects]
        gram = np.array([[(one * other).sum() for other in effects] for one in weighted])
        shared = np.array([self._pull(one) for one in weighted])
        curvature = self._curvature - (shared * (np.linalg.pinv(gram, 1e-9) @ shared)).sum(axis=0)
        curvature, pull = np.maximum(curvature, 1e-4 * self._curvature + 1e-12), self._pull(self.weighted(left))
        flow = np.clip(pull / curvature, -self.max_flow, self.max_flow)
        return flow, (self.weighted(left) * left).sum() - 2 * flow * pull + flow**2 * curvature

    def lack_of_fit(self, effect: Floats, fitted: int = 2) -> tuple[float, int]:
        """The variance implied by errors that persist through the period, and its degrees of freedom."""
        mean = np.nan_to_num(column_means(np.where(self.known, self.change - effect, np.nan)))
        persistent = np.where(self.known, mean, 0)
        freedom = max(int(self.known.any(axis=0).sum()) - fitted, 1)
        return float((self.weighted(persistent) * persistent).sum()) / freedom, freedom


@dataclass(frozen=True)
class Noise:
    variance: float
    """Of one reading, allowing for its likeness to the one before."""
    covariance: Floats
    """Of all that varies through the period, in units of ``variance``."""


def estimate_noise(errors: Floats, stated_m: float | None) -> Noise:
    """From how the errors of a fit vary about their means.

    Shapes that many sensors share are found as principal directions.
    """
    steps, sensors = errors.shape
    freedom = int((~np.isnan(errors)).sum() - (~np.isnan(errors)).any(axis=0).sum())
    floor = (stated_m or (LEAST_NOISE_M if freedom >= _ENOUGH_VALUES else ASSUMED_NOISE_M)) ** 2
    if freedom < _ENOUGH_VALUES or steps < 4:
        return Noise(floor, np.eye(sensors))
    varying = np.nan_to_num(errors - column_means(errors))
    sizes, directions = np.linalg.eigh(varying.T @ varying * sensors / freedom)
    # Pure noise spreads eigenvalues up to the Marchenko-Pastur edge; what passes it is a real shape.
    edge, is_noise = (1 + np.sqrt(sensors / (steps - 1))) ** 2, np.ones(sensors, dtype=bool)
    for _ in range(sensors):
        is_noise &= sizes <= edge * max(sizes[is_noise].mean(), floor)
    series = varying @ directions
    lagged, power = (series[1:] * series[:-1]).sum(axis=0), (series**2).sum(axis=0) + 1e-30
    likeness = np.clip(np.where(is_noise, lagged[is_noise].sum() / power[is_noise].sum(), lagged / power), 0, 0.98)
    lasting = np.where(is_noise, sizes[is_noise].mean(), sizes) * np.minimum((1 + likeness) / (1 - likeness), steps)
    variance = max(float(lasting[is_noise].max()), floor)
    return Noise(variance, directions * np.maximum(lasting / variance, 1) @ directions.T)


def demand_covariance(response: Floats, demand: Floats, reference_heads: Floats) -> Floats:
    """How heads may differ between two periods without any burst, in square metres.

    Demand may change as a whole or junction by junction. The model gives those shapes; the reference readings give
    them too, as the directions in which they swing through the day, free of the model's errors.
    """
    local = response * demand
    overall = local.sum(axis=1)
    covariance = OVERALL_DEMAND_CHANGE**2 * np.outer(overall, overall) + LOCAL_DEMAND_CHANGE**2 * local @ local.T
    if len(reference_heads) > 3:
        swings = np.nan_to_num(reference_heads - column_means(reference_heads))
        sizes, directions = np.linalg.eigh(swings.T @ swings / len(swings))
        edge = (1 + np.sqrt(len(sizes) / len(swings))) ** 2
        clear = (
            sizes > 3 * edge * np.median(sizes[-len(swings) + 1 :]) if len(sizes) > 2 else np.arange(len(sizes)) == 1
        )
        covariance += SHARE_OF_DAILY_SWING**2 * directions * (sizes * clear) @ directions.T
    return covariance


def chi_square_bound(chance: float, freedom: float = np.inf) -> float:
    """What two fitted values (the place and the flow) gain by luck with that ``chance``, in units of the variance."""
    return float(-2 * np.log(chance) if np.isinf(freedom) else freedom * (chance ** (-2 / freedom) - 1))
