"""What else could explain the readings: several leaks, a drifting logger, or pipes that differ from the model's."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numeric import column_means
from ...types import Bools, Floats, Ints
from .fitting import Fit
from .likelihood import Objective, chi_square_bound
from .location import FittedLeak
from .simulator import Baseline

MISS_CHANCE = 0.02
FALSE_ALARM_CHANCE = 0.001
MOST_DRIFT_M = 0.5
_LEAST_SHARE = 0.15
_EXCHANGES = 6
# A step is astray if it misses by this many times the noise. Were all so, luck could gain this many times more.
_ASTRAY_FROM, _ASTRAY_LUCK = 4, 6


@dataclass(frozen=True)
class Explanation:
    leaks: list[FittedLeak]
    cost: float
    effect: Floats
    plausible: Bools
    """For any of the leaks."""


class Judge:
    """Linear fits around the best exact one, whose effect beyond the linear is lent to all."""

    def __init__(self, objective: Objective, best: Fit, variance: float, usable: Bools) -> None:
        self._objective, self._best, self.variance, self._usable = objective, best, variance, usable
        self._beyond = best.effect - objective.linear_effect(best.junction, best.flow)
        self._sensors = int(objective.known.any(axis=0).sum())

    def within(self, chance: float, effect: Floats, fitted: int = 2) -> float:
        """What luck can gain, given the noise and any misfit that persists."""
        persistent, freedom = self._objective.lack_of_fit(effect, fitted)
        return max(self.variance * chi_square_bound(chance), persistent * chi_square_bound(chance, max(freedom, 8)))

    def _unit(self, junction: int) -> Floats:
        return self._objective.linear_effect(junction, 1.0)

    def _beside(self, effects: list[Floats]) -> Floats:
        return np.where(self._usable, self._objective.screen_beside(effects, self._beyond)[1], np.inf)

    def several(self, most: int, is_evident: bool, metered_lps: float | None) -> Explanation | None:
        """Leaks are added while each gains more than luck could. None if a second does not."""
        places, cost, found = [self._best.junction], self._best.cost, None
        while len(places) < most and self._sensors >= 2 * len(places) + 4:
            trials = (self._exchanged([*places, int(new)]) for new in self._starts(places))
            trial = min(trials, key=lambda one: one.cost)
            flows = np.array([leak.flow_lps for leak in trial.leaks])
            # Doubting a burst takes less evidence than an alarm does. A leak that could be anywhere is only more
            # demand.
            adds_up = metered_lps is not None and abs(flows.sum() - metered_lps) < abs(self._best.flow - metered_lps)
            is_likely = flows.min() > 0 and (adds_up or (is_evident and trial.plausible.mean() < 0.5))
            chance = MISS_CHANCE if is_likely else FALSE_ALARM_CHANCE / 10
            luck = max(
                self.within(chance, trial.effect, 2 * len(flows)),
                self.variance * chi_square_bound(FALSE_ALARM_CHANCE / 10),
            )
            if cost - trial.cost <= luck or np.abs(flows).min() < _LEAST_SHARE * np.abs(flows).max() or flows[0] <= 0:
                break
            places, cost, found = [leak.junction for leak in trial.leaks], trial.cost, trial
        return found

    def _starts(self, places: list[int]) -> list[int]:
        """The best further leak, and the best further one that flows out."""
        flows, costs = self._objective.screen_beside(list(map(self._unit, places)), self._beyond)
        costs = np.where(self._usable, costs, np.inf)
        return sorted({int(costs.argmin()), int(np.where(flows > 0, costs, np.inf).argmin())})

    def _exchanged(self, places: list[int]) -> Explanation:
        """Each leak in turn moves to where it fits best beside the others."""
        objective, screens = self._objective, {}
        for _ in range(_EXCHANGES):
            before = list(places)
            for number in range(len(places)):
                screens[number] = self._beside([self._unit(other) for other in places[:number] + places[number + 1 :]])
                places[number] = int(screens[number].argmin())
            if places == before:
                break
        effects = list(map(self._unit, places))
        flows = objective.amounts(effects, self._beyond)
        effect = self._beyond + np.tensordot(flows, effects, 1)
        # Each leak's place is as unsure as the others' are.
        slack = len(places) * self.within(MISS_CHANCE, effect, 2 * len(places))
        near = [screens[number] <= screens[number].min() + slack for number in range(len(places)) if flows[number] > 0]
        leaks = sorted(map(FittedLeak, places, flows.tolist()), key=lambda leak: -leak.flow_lps)
        return Explanation(
            leaks, objective.cost(effect), effect, np.any([np.zeros(len(self._usable), dtype=bool), *near], axis=0)
        )

    def _drifts(self) -> list[tuple[int, list[Floats]]]:
        """For each logger, a step and a ramp."""
        known = self._objective.known
        shapes = [np.ones(len(known)), *([np.linspace(-1, 1, len(known))] if len(known) > 3 else [])]
        columns = np.eye(known.shape[1])
        return [
            (sensor, [np.where(known, np.outer(shape, columns[sensor]), 0.0) for shape in shapes])
            for sensor in np.flatnonzero(known.any(axis=0))
        ]

    def drift_alone(self, several: Explanation | None) -> int | None:
        """The logger whose drift explains the readings about as well as the burst does, or as several do."""
        fits = []
        for sensor, effects in self._drifts():
            amounts = self._objective.amounts(effects)
            if abs(amounts[0]) <= MOST_DRIFT_M:
                fits.append((self._objective.cost(np.tensordot(amounts, effects, 1)), int(sensor)))
        cost, sensor = min(fits, default=(np.inf, 0))
        rival, leaks = (several.cost, len(several.leaks)) if several else (self._best.cost, 1)
        return sensor if cost <= rival + leaks * self.variance * chi_square_bound(MISS_CHANCE) else None

    def drift_as_well(self) -> tuple[int, Explanation] | None:
        """A burst and one drifting logger, if that gains more than luck could."""
        if self._sensors < 5:
            return None
        left = np.abs(
            np.nan_to_num(
                column_means(np.where(self._objective.known, self._objective.change - self._best.effect, np.nan))
            )
        )
        suspects = sorted(self._drifts(), key=lambda drift: -left[drift[0]])[:5]
        costs, sensor, effects = min(
            ((self._beside(own), int(sensor), own) for sensor, own in suspects), key=lambda one: one[0].min()
        )
        place = int(costs.argmin())
        amounts = self._objective.amounts([self._unit(place), *effects], self._beyond)
        effect = self._beyond + np.tensordot(amounts, [self._unit(place), *effects], 1)
        is_better = self._best.cost - costs[place] > self.within(FALSE_ALARM_CHANCE / 10, effect, 3)
        if not is_better or amounts[0] <= 0 or not 0.02 < abs(amounts[1]) <= 4 * MOST_DRIFT_M:
            return None
        plausible = costs <= costs[place] + self.within(MISS_CHANCE, effect, 3)
        return sensor, Explanation([FittedLeak(place, float(amounts[0]))], float(costs[place]), effect, plausible)

    def share_astray(self) -> float:
        """Of the steps, those that the best fit misses by far, as it does when a pump runs at another time."""
        known = self._objective.known
        squares = np.where(known, self._objective.change - self._best.effect, 0) ** 2
        return float(np.mean(squares.sum(axis=1) > _ASTRAY_FROM**2 * self.variance * known.sum(axis=1)))

    def with_other_switching(self, costs: Floats) -> Bools:
        """The junctions that fit, given that in steps astray a burst's effect is not what the model says."""
        luck = (1 + _ASTRAY_LUCK * self.share_astray()) * self.within(MISS_CHANCE, self._best.effect)
        return costs <= self._best.cost + luck

    def with_uncertain_pipes(self, baseline: Baseline, times: Ints, error: float) -> Bools:
        """The junctions that fit if the burst's effect on each sensor may be off by that share."""
        objective = self._objective
        typical = np.nan_to_num(column_means(np.where(objective.known, self._best.effect, np.nan)))
        covariance = objective.covariance + len(times) * np.diag((error * typical) ** 2) / self.variance
        wider = Objective(
            np.where(objective.known, objective.change, np.nan), times, baseline, objective.max_flow, covariance
        )
        costs = np.where(self._usable, wider.screen(self._beyond)[1], np.inf)
        return costs <= costs.min() + self.variance * chi_square_bound(MISS_CHANCE)
