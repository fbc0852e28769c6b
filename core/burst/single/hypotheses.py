"""Likelihood-ratio tests of one burst against several leaks, a drifting logger, and a model that is wrong.

Tuned numbers were set on simulated bursts in L-TOWN, and those for switching on C-Town.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numeric import column_means
from ...types import Bools, Floats, Ints
from .fitting import BurstFit
from .likelihood import Likelihood, chi_square_bound
from .location import FittedLeak
from .simulator import Baseline

MISS_CHANCE = 0.02
"""The significance level of the plausible set."""
FALSE_ALARM_CHANCE = 0.001
"""That of an alarm."""
# That of a second cause, which is picked from many candidates.
_SECOND_CAUSE_CHANCE = FALSE_ALARM_CHANCE / 10
# With few sensors the F distribution's tail would leave every junction plausible.
_LEAST_FREEDOM = 8
# A further leak needs two sensors of its own, for its place and flow, beyond this many.
_SPARE_SENSORS = 4
# It must be at least this share of the largest, and leave less than this share of the junctions plausible.
_LEAST_SHARE, _WIDEST_SHARE = 0.15, 0.5
_MOST_EXCHANGES = 6
# A logger's drift in m: the most that explains readings alone, and its range beside a burst.
_MOST_DRIFT_M, _DRIFT_BESIDE_M = 0.5, (0.02, 2.0)
# A drift beside a burst needs this many sensors, and is tried for this many of them. A ramp needs this many steps.
_SENSORS_FOR_DRIFT, _DRIFT_SUSPECTS, _STEPS_FOR_RAMP = 5, 5, 4
# A step is an outlier beyond this many standard deviations. Were all so, the critical value would grow this many times.
_OUTLIER_SIGMAS, _OUTLIER_INFLATION = 4, 6


@dataclass(frozen=True)
class Explanation:
    leaks: list[FittedLeak]
    cost: float
    effect: Floats
    plausible: Bools
    """For any of the leaks."""


class Hypotheses:
    """Each is fitted linearly. The effect of the ``best`` exact run's switching is added to all."""

    def __init__(self, likelihood: Likelihood, best: BurstFit, variance: float, usable: Bools) -> None:
        self._likelihood, self._best, self.variance, self._usable = likelihood, best, variance, usable
        self._nonlinear = likelihood.switching(best.junction, best.flow, best.effect)
        self._sensors = int(likelihood.known.any(axis=0).sum())

    def critical_cost(self, chance: float, effect: Floats, fitted: int = 2) -> float:
        """The difference in cost that is significant, given the noise, or the lack of fit if that is larger."""
        persistent, freedom = self._likelihood.lack_of_fit(effect, fitted)
        by_lack_of_fit = persistent * chi_square_bound(chance, max(freedom, _LEAST_FREEDOM))
        return max(self.variance * chi_square_bound(chance), by_lack_of_fit)

    def _units(self, junctions: list[int]) -> list[Floats]:
        return [self._likelihood.linear_effect(junction) for junction in junctions]

    def _costs_beside(self, effects: list[Floats]) -> Floats:
        return np.where(self._usable, self._likelihood.screen_beside(effects, self._nonlinear)[1], np.inf)

    def _fit(self, effects: list[Floats]) -> tuple[Floats, Floats]:
        """The amount of each, and their whole effect."""
        amounts = self._likelihood.amounts(effects, self._nonlinear)
        return amounts, self._nonlinear + np.tensordot(amounts, effects, 1)

    def several(self, most: int, is_evident: bool, metered_lps: float | None) -> Explanation | None:
        """Forward selection: leaks are added while each is significant. None if a second is not."""
        places, cost, found = [self._best.junction], self._best.cost, None
        while len(places) < most and self._sensors >= 2 * len(places) + _SPARE_SENSORS:
            trial = min((self._exchanged([*places, new]) for new in self._starts(places)), key=lambda one: one.cost)
            flows = np.array([leak.flow_lps for leak in trial.leaks])
            # Doubting a burst takes less evidence than an alarm. A leak that could be anywhere is only more demand.
            adds_up = metered_lps is not None and abs(flows.sum() - metered_lps) < abs(self._best.flow - metered_lps)
            is_likely = flows.min() > 0 and (adds_up or (is_evident and trial.plausible.mean() < _WIDEST_SHARE))
            critical = self.critical_cost(
                MISS_CHANCE if is_likely else _SECOND_CAUSE_CHANCE, trial.effect, 2 * len(flows)
            )
            is_significant = cost - trial.cost > max(critical, self.variance * chi_square_bound(_SECOND_CAUSE_CHANCE))
            if not is_significant or np.abs(flows).min() < _LEAST_SHARE * np.abs(flows).max() or flows[0] <= 0:
                break
            places, cost, found = [leak.junction for leak in trial.leaks], trial.cost, trial
        return found

    def _starts(self, places: list[int]) -> list[int]:
        """The best further leak, and the best further one that flows out."""
        flows, costs = self._likelihood.screen_beside(self._units(places), self._nonlinear)
        costs = np.where(self._usable, costs, np.inf)
        return sorted({int(costs.argmin()), int(np.where(flows > 0, costs, np.inf).argmin())})

    def _exchanged(self, places: list[int]) -> Explanation:
        """Coordinate descent: each leak in turn moves to where it fits best beside the others."""
        costs = np.zeros((len(places), len(self._usable)))
        for _ in range(_MOST_EXCHANGES):
            before = list(places)
            for number in range(len(places)):
                costs[number] = self._costs_beside(self._units(places[:number] + places[number + 1 :]))
                places[number] = int(costs[number].argmin())
            if places == before:
                break
        flows, effect = self._fit(self._units(places))
        # Each leak's place is as unsure as the others' are.
        slack = len(places) * self.critical_cost(MISS_CHANCE, effect, 2 * len(places))
        plausible = (costs <= costs.min(axis=1, keepdims=True) + slack)[flows > 0].any(axis=0)
        leaks = sorted(map(FittedLeak, places, flows.tolist()), key=lambda leak: -leak.flow_lps)
        return Explanation(leaks, self._likelihood.cost(effect), effect, plausible)

    def _drifts(self) -> dict[int, list[Floats]]:
        """By sensor, the effects of a step and of a ramp in its readings."""
        known = self._likelihood.known
        shapes = [np.ones(len(known))]
        if len(known) >= _STEPS_FOR_RAMP:
            shapes.append(np.linspace(-1, 1, len(known)))
        columns, sensors = np.eye(known.shape[1]), np.flatnonzero(known.any(axis=0)).tolist()
        return {
            sensor: [np.where(known, np.outer(shape, columns[sensor]), 0) for shape in shapes] for sensor in sensors
        }

    def drift_alone(self, several: Explanation | None) -> int | None:
        """The logger whose drift explains the readings about as well as the burst does, or as several do."""
        fits = []
        for sensor, effects in self._drifts().items():
            amounts = self._likelihood.amounts(effects)
            if abs(amounts[0]) <= _MOST_DRIFT_M:
                fits.append((self._likelihood.cost(np.tensordot(amounts, effects, 1)), sensor))
        cost, sensor = min(fits, default=(np.inf, 0))
        rival, leaks = (several.cost, len(several.leaks)) if several else (self._best.cost, 1)
        return sensor if cost <= rival + leaks * self.variance * chi_square_bound(MISS_CHANCE) else None

    def drift_as_well(self) -> tuple[int, Explanation] | None:
        """A burst and one drifting logger, if that fits significantly better than the burst alone."""
        if self._sensors < _SENSORS_FOR_DRIFT:
            return None
        drifts, bias = self._drifts(), np.abs(column_means(self._likelihood.residuals(self._best.effect)))
        suspects = sorted(drifts, key=lambda sensor: -bias[sensor])[:_DRIFT_SUSPECTS]
        screens = {sensor: self._costs_beside(drifts[sensor]) for sensor in suspects}
        sensor = min(screens, key=lambda sensor: screens[sensor].min())
        costs, place = screens[sensor], int(screens[sensor].argmin())
        (flow, step_m, *_), effect = self._fit([*self._units([place]), *drifts[sensor]])
        is_better = self._best.cost - costs[place] > self.critical_cost(_SECOND_CAUSE_CHANCE, effect, fitted=3)
        if not is_better or flow <= 0 or not _DRIFT_BESIDE_M[0] < abs(step_m) <= _DRIFT_BESIDE_M[1]:
            return None
        plausible = costs <= costs[place] + self.critical_cost(MISS_CHANCE, effect, fitted=3)
        return sensor, Explanation([FittedLeak(place, float(flow))], float(costs[place]), effect, plausible)

    def share_of_outliers(self) -> float:
        """Of the steps, those that the best fit misses by far, as it does when a pump runs at another time."""
        squares = np.nansum(self._likelihood.residuals(self._best.effect) ** 2, axis=1)
        return float(np.mean(squares > _OUTLIER_SIGMAS**2 * self.variance * self._likelihood.known.sum(axis=1)))

    def with_other_switching(self, costs: Floats) -> Bools:
        """The junctions that fit, given that in outlying steps a burst's effect is not what the model says."""
        inflation = 1 + _OUTLIER_INFLATION * self.share_of_outliers()
        return costs <= self._best.cost + inflation * self.critical_cost(MISS_CHANCE, self._best.effect)

    def with_uncertain_pipes(self, baseline: Baseline, times: Ints, error: float) -> Bools:
        """The junctions that fit if the burst's effect on each sensor may be off by that share."""
        likelihood = self._likelihood
        typical = np.nan_to_num(column_means(np.where(likelihood.known, self._best.effect, np.nan)))
        covariance = likelihood.covariance + len(times) * np.diag((error * typical) ** 2) / self.variance
        wider = Likelihood(likelihood.residuals(0.0), times, baseline, likelihood.max_flow, covariance)
        costs = np.where(self._usable, wider.screen(self._nonlinear)[1], np.inf)
        return costs <= costs.min() + self.variance * chi_square_bound(MISS_CHANCE)
