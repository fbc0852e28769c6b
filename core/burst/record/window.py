"""The latest days of a record, their noise, and how far each known leak may be off."""

from __future__ import annotations

from collections import deque

import numpy as np

from ...numeric import column_means
from ...types import Floats
from .leak import Leak, shares
from .matching import Freedom, Matching, whitener
from .replay import Day

_DAYS = 130
# The share by which a leak's effect may differ from the model's, and from a straight line through its flow.
_SHAPE_ERROR, _CURVE_ERROR = 0.15, 0.4
# More sensors do not spread that error any thinner than over this many.
_ERROR_DIRECTIONS = 36
# What each day adds to the model's error for good, as a share of one day's noise.
_SLOW_ERROR = 0.03
# The first guess of the noise counts for this many days.
_GUESS_DAYS = 4
_FLOW_ERROR = 0.2


class Window:
    def __init__(self, sensors: int) -> None:
        self._sensors, self.junctions, self.now = sensors, 0, 0.0
        self._numbers: deque[int] = deque(maxlen=_DAYS)
        self._residuals: deque[Floats] = deque(maxlen=_DAYS)
        self._modelled: deque[dict[int, float]] = deque(maxlen=_DAYS)
        self._swings: deque[Floats] = deque(maxlen=14)

    def add(self, day: Day, modelled: dict[int, float], known: list[Leak]) -> None:
        """``modelled`` has the leaks with which the day was solved."""
        self._numbers.append(day.number)
        self._residuals.append(day.residual)
        self._modelled.append(modelled)
        swings = np.nan_to_num(day.hourly - column_means(day.hourly))
        self._swings.append(swings.T @ swings / len(swings))
        self.days, self.now, self.junctions = (
            np.array(self._numbers, dtype=float),
            day.number + 1.0,
            len(day.demand_lps),
        )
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

    def _noise(self, day: Day, known: list[Leak]) -> Floats:
        """Of one day's mean: from how earlier days differed, and at first from how hours do."""
        local = day.response * day.demand_lps * 0.05
        guess = np.mean(list(self._swings), axis=0) / 12 + local @ local.T
        steps = np.nan_to_num(np.diff((self.signal - self.explained(known))[:-1], axis=0))
        floor = np.diag(np.where(np.arange(len(guess)) < self._sensors, 0.001, 0.02) ** 2)
        noise = guess
        for _ in range(2 if len(steps) else 0):
            # A day on which something broke must not count as noise.
            sizes = ((whitener(noise + 0.03 * np.diag(np.diag(noise)) + floor) @ steps.T) ** 2).sum(axis=0)
            usual = steps * np.sqrt(np.minimum(3 * np.median(sizes) / np.maximum(sizes, 1e-12), 1))[:, None]
            noise = (usual.T @ usual / 2 + _GUESS_DAYS * guess) / (len(steps) + _GUESS_DAYS)
        return noise + 0.03 * np.diag(np.diag(noise)) + floor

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
        over_days = np.eye(len(elapsed)) + _SLOW_ERROR * np.minimum.outer(elapsed, elapsed) + 1e6
        errors = np.array(
            [leak.flows(self.days) * np.linalg.norm(self.effects[:, leak.place]) for leak in known]
        ).reshape(-1, len(elapsed))
        over_days += _SHAPE_ERROR**2 / count * errors.T @ errors
        unsolved = self._whitened(self.explained([k for k in known if k.place < self.junctions]) - self.solved)
        over_days += np.diag(_CURVE_ERROR**2 / count * (unsolved**2).sum(axis=1))
        freedoms = [freedom for leak in others for freedom in self._freedoms(leak)]
        return Matching(self._whitened(self.signal - self.explained(others)), over_days, freedoms)

    def _freedoms(self, leak: Leak) -> list[Freedom]:
        course, own = leak.course, leak.flow * self.effects[:, leak.place]
        start, full, power, end = course
        usual = shares([course], self.days)
        if np.ptp(usual) < 0.01:
            return []
        if course.is_abrupt:
            varied = [course._replace(start=start + 0.25, full=full + 0.25)]
        else:
            varied = [
                course._replace(start=start - 5),
                course._replace(full=full - 2),
                course._replace(power=0.9 * power),
            ]
        varied += [course._replace(end=end - 0.25)] if end < np.inf else []
        freedoms = [Freedom(own, np.hstack([_FLOW_ERROR * usual, shares(varied, self.days) - usual]))]
        if leak.place < self.junctions and self.now - full < 30:
            elsewhere = self.effects[:, leak.rivals] * leak.amounts[leak.rivals] - own[:, None]
            directions, sizes, _ = np.linalg.svd(elsewhere / np.sqrt(elsewhere.shape[1]), full_matrices=False)
            freedoms += [Freedom(effect, usual) for effect in (directions * sizes).T[:2]]
        return freedoms
