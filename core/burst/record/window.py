"""A moving window of daily residuals, their covariance, and how far each known leak may be off.

Numbers were tuned on BattLeDIM's L-TOWN, and on years simulated like it.
"""

from __future__ import annotations

from collections import deque

import numpy as np

from ...numeric import centred
from ...types import Floats
from ..noise import DAILY_DEMAND_CHANGE, Guess, LearntNoise, demand_covariance, whitener
from .leak import Leak, shares
from .matching import Matching, Nuisance
from .replay import ReplayedDay

_DAYS = 130
# The share by which a leak's effect may differ from the model's, and from a straight line through its flow.
_SHAPE_ERROR, _CURVE_ERROR = 0.15, 0.4
# More sensors do not spread that error any thinner than over this many.
_ERROR_DIRECTIONS = 36
# The model's error is a random walk. This is its daily step, as a share of one day's noise.
_SLOW_ERROR = 0.03
# The first guess of the noise counts for this many days.
_GUESS_DAYS = 4
# It has the hourly scatter of so many days, as so many independent hours a day.
_SWING_DAYS, _INDEPENDENT_HOURS = 14, 12
# The covariance is shrunk toward its diagonal by this share, and has floors: in m for heads, and in L/s for flows.
_SHRINKAGE, _LEAST_HEAD_NOISE, _LEAST_FLOW_NOISE = 0.03, 0.001, 0.02
# The variance of each observation's constant offset: so large that it is free.
_FREE_OFFSET = 1e6
# A known leak's standard deviations: of its flow, as a share; in days, of an abrupt change, a growth's start and its
# end.
_FLOW_ERROR, _TIME_ERROR, _START_ERROR, _FULL_ERROR = 0.2, 0.25, 5, 2
# Of its growth's power, as a share. Its place is in doubt for so many days, along so many principal directions.
_POWER_ERROR, _UNSURE_DAYS, _PLACE_DIRECTIONS = 0.1, 30, 2
# A leak whose share of its full flow changes less than this in the window is a part of the offset.
_UNCHANGING = 0.01


class Window:
    def __init__(self, sensors: int) -> None:
        self._sensors, self.junctions, self.now = sensors, 0, 0.0
        self._numbers: deque[int] = deque(maxlen=_DAYS)
        self._residuals: deque[Floats] = deque(maxlen=_DAYS)
        self._modelled: deque[dict[int, float]] = deque(maxlen=_DAYS)
        self._swings: deque[Floats] = deque(maxlen=_SWING_DAYS)

    def add(self, day: ReplayedDay, modelled: dict[int, float], known: list[Leak]) -> None:
        """``modelled`` has the leaks with which the day was solved."""
        self._numbers.append(day.number)
        self._residuals.append(day.residual)
        self._modelled.append(modelled)
        swings = centred(day.hourly)
        self._swings.append(swings.T @ swings / len(swings))
        self.days = np.array(self._numbers, dtype=float)
        self.now, self.junctions = day.number + 1.0, len(day.demand_lps)
        self.response = np.hstack([day.response, np.eye(len(day.response), self._sensors)])
        """By observation and place."""
        self.solved = np.array([self.response[:, list(m)] @ np.array(list(m.values())) for m in self._modelled])
        self.signal = np.array(self._residuals) + self.solved
        """By day and observation, the residual had the day been solved without leaks."""
        self._seen = ~np.isnan(day.residual)
        self._whiten = whitener(self._noise(day, known)[np.ix_(self._seen, self._seen)])
        self.effects = self._whiten @ self.response[self._seen]

    def explained(self, leaks: list[Leak]) -> Floats:
        flows = shares([leak.course for leak in leaks], self.days) * [leak.flow for leak in leaks]
        return flows @ self.response[:, [leak.place for leak in leaks]].T

    def _noise(self, day: ReplayedDay, known: list[Leak]) -> Floats:
        """The covariance of one day's mean, from the changes between successive days."""
        guess = np.mean(list(self._swings), axis=0) / _INDEPENDENT_HOURS
        guess += demand_covariance(day.response, day.demand_lps, DAILY_DEMAND_CHANGE)
        samples = np.diff((self.signal - self.explained(known))[:-1], axis=0) / np.sqrt(2)
        floor = np.where(np.arange(len(guess)) < self._sensors, _LEAST_HEAD_NOISE, _LEAST_FLOW_NOISE) ** 2.0
        covariance = LearntNoise(samples, floor, guess=Guess(guess, _GUESS_DAYS)).covariance
        return covariance + _SHRINKAGE * np.diag(np.diag(covariance))

    def _whitened(self, values: Floats) -> Floats:
        """Gaps are bridged."""
        values = values[:, self._seen]
        for column in np.flatnonzero(np.isnan(values).any(axis=0)):
            gaps = np.isnan(values[:, column])
            values[gaps, column] = np.interp(self.days[gaps], self.days[~gaps], values[~gaps, column])
        return values @ self._whiten.T

    def matching(self, known: list[Leak], *without: Leak) -> Matching:
        """For what the ``known`` leaks leave, but for those to do ``without``."""
        others, count = [leak for leak in known if leak not in without], min(len(self.effects), _ERROR_DIRECTIONS)
        elapsed = self.days - self.days[0]
        over_days = np.eye(len(elapsed)) + _SLOW_ERROR * np.minimum.outer(elapsed, elapsed) + _FREE_OFFSET
        sizes = [leak.flows(self.days) * np.linalg.norm(self.effects[:, leak.place]) for leak in known]
        errors = np.reshape(sizes, (-1, len(elapsed)))
        over_days += _SHAPE_ERROR**2 / count * errors.T @ errors
        unsolved = self._whitened(self.explained([k for k in known if k.place < self.junctions]) - self.solved)
        over_days += np.diag(_CURVE_ERROR**2 / count * (unsolved**2).sum(axis=1))
        nuisances = [nuisance for leak in others for nuisance in self._nuisances(leak)]
        return Matching(self._whitened(self.signal - self.explained(others)), over_days, nuisances)

    def _nuisances(self, leak: Leak) -> list[Nuisance]:
        course, own = leak.course, leak.flow * self.effects[:, leak.place]
        start, full, power, end = course
        usual = shares([course], self.days)
        if np.ptp(usual) < _UNCHANGING:
            return []
        if course.is_abrupt:
            varied = [course._replace(start=start + _TIME_ERROR, full=full + _TIME_ERROR)]
        else:
            varied = [course._replace(start=start - _START_ERROR), course._replace(full=full - _FULL_ERROR)]
            varied.append(course._replace(power=(1 - _POWER_ERROR) * power))
        if end < np.inf:
            varied.append(course._replace(end=end - _TIME_ERROR))
        nuisances = [Nuisance(own, np.hstack([_FLOW_ERROR * usual, shares(varied, self.days) - usual]))]
        if leak.place < self.junctions and self.now - full < _UNSURE_DAYS:
            elsewhere = self.effects[:, leak.rivals] * leak.amounts[leak.rivals] - own[:, None]
            directions, sizes, _ = np.linalg.svd(elsewhere / np.sqrt(elsewhere.shape[1]), full_matrices=False)
            nuisances += [Nuisance(effect, usual) for effect in (directions * sizes).T[:_PLACE_DIRECTIONS]]
        return nuisances
