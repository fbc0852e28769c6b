"""One leak, and how its flow goes through time. Times are in days on the model's clock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from ...types import Floats, Ints

# All tuned on BattLeDIM's L-TOWN. A leak's rivals are the places within this chi-squared of it, and at least so many.
_PLAUSIBLE, _RIVALS = 9.0, 10
# In days: how long ago a new leak may have burst, or have begun to grow.
_AGES = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 8, 10, 13, 16, 20)
_GROWTHS = (6, 9, 12, 16, 20, 25, 32, 40, 50, 62, 76, 92)
_SHORTEST_GROWTH, _GROWTH_STEP = 4.0, 3
# How far a refit may move a burst's time, a growth's end and its start; and how long before that end it may have burst.
_BURST_SHIFTS = [quarter / 4 for quarter in range(-6, 7)]
_END_SHIFTS = (0, -1, 1, -3, 3, -7, 7)
_START_SHIFTS = (*_END_SHIFTS, -14, 14)
_BEFORE_END = range(1, 9)
_POWERS = (2.0, 1.0)


class Course(NamedTuple):
    """The flow rises from ``start`` until it is ``full``, at once if those are equal, and stops at ``end``."""

    start: float
    full: float
    power: float = 2.0
    """2 for a hole that widens steadily, and 1 for a flow that does."""
    end: float = np.inf

    @property
    def is_abrupt(self) -> bool:
        return self.full == self.start


def shares(courses: Sequence[Course], days: Floats) -> Floats:
    """By day and course, the mean share of the full flow: ((t - start) / (full - start))^power while it grows."""
    start, full, power, end = np.reshape(courses, (-1, 4)).T
    growing = np.clip((days[:, None] + 0.5 - start) / np.maximum(full - start, 1), 0, 1) ** power
    running = np.where(full == start, np.clip(days[:, None] + 1 - start, 0, 1), growing)
    return running * np.clip(end - days[:, None], 0, 1)


def new_courses(now: float) -> list[Course]:
    """Those that a leak not yet found may have taken."""
    return [Course(now - age, now - age) for age in _AGES] + [Course(now - age, now) for age in _GROWTHS]


def courses_near(course: Course, now: float) -> list[Course]:
    """Those to try when a known leak is fitted again."""
    latest = min(now, course.end)
    bursts = {course.start + days for days in _BURST_SHIFTS} | {course.full - days for days in _BEFORE_END}
    starts = sorted({course.start + days for days in _START_SHIFTS})
    fulls = sorted({min(course.full + days, latest) for days in _END_SHIFTS} | {latest})
    abrupt = [Course(at, at, end=course.end) for at in sorted(bursts) if at < latest]
    growing = (Course(start, full, power, course.end) for start, full, power in product(starts, fulls, _POWERS))
    return abrupt + [one for one in growing if one.full - one.start >= _SHORTEST_GROWTH]


def courses_from(start: float, now: float) -> list[Course]:
    """Those that begin at a known time."""
    fulls = [*np.arange(start + _SHORTEST_GROWTH, now, _GROWTH_STEP), now]
    return [Course(start, start)] + [Course(start, full, power) for full in fulls for power in _POWERS]


@dataclass(eq=False)
class Leak:
    """Or any other change that is followed like one: a logger's drift, or an older leak's repair."""

    place: int
    """A junction or, counting on from the last of them, a sensor."""
    course: Course
    flow: float
    """When full, in L/s; for a sensor, in m."""
    found: int
    """The day on which it first showed."""
    excess: Floats = field(default_factory=lambda: np.zeros(0))
    """For each junction, how much worse it fits than the best, in chi-squared."""
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    """For each junction, the flow that fits it."""

    @property
    def rivals(self) -> Ints:
        return np.argsort(self.excess, kind="stable")[: max(int((self.excess <= _PLAUSIBLE).sum()), _RIVALS)]

    def flows(self, days: Floats) -> Floats:
        return self.flow * shares([self.course], days)[:, 0]
