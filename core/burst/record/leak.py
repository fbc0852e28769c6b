"""One leak, and how its flow goes through time. Times are in days on the model's clock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...types import Floats, Ints

_PLAUSIBLE = 9.0
_RIVALS = 10
_AGES = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 8, 10, 13, 16, 20)
_GROWTHS = (6, 9, 12, 16, 20, 25, 32, 40, 50, 62, 76, 92)
_NUDGES = (0, -1, 1, -3, 3, -7, 7)
_SHORTEST_GROWTH = 4.0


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
    """By day and course, the mean share of the full flow."""
    start, full, power, end = np.reshape(courses, (-1, 4)).T
    growing = np.clip((days[:, None] + 0.5 - start) / np.maximum(full - start, 1), 0, 1) ** power
    running = np.where(full == start, np.clip(days[:, None] + 1 - start, 0, 1), growing)
    return running * np.clip(end - days[:, None], 0, 1)


def new_courses(now: float) -> list[Course]:
    """Those that a leak not yet found may have taken."""
    return [Course(now - age, now - age) for age in _AGES] + [Course(now - age, now) for age in _GROWTHS]


def courses_near(course: Course, now: float) -> list[Course]:
    start, latest = course.start, min(now, course.end)
    steps = {start + quarter / 4 for quarter in range(-6, 7)} | {course.full - days for days in range(1, 9)}
    starts = {start + days for days in (*_NUDGES, -14, 14)}
    fulls = {min(course.full + days, latest) for days in _NUDGES} | {latest}
    return [Course(at, at, end=course.end) for at in sorted(steps) if at < latest] + [
        Course(first, last, power, course.end)
        for first in sorted(starts)
        for last in sorted(fulls)
        for power in (2.0, 1.0)
        if last - first >= _SHORTEST_GROWTH
    ]


def courses_from(start: float, now: float) -> list[Course]:
    """Those that begin at a known time."""
    fulls = [*np.arange(start + _SHORTEST_GROWTH, now, 3), now]
    return [Course(start, start)] + [Course(start, full, power) for full in fulls for power in (2.0, 1.0)]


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
    """For each junction, how much worse it fits than the best."""
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    """For each junction, the flow that fits it."""

    @property
    def rivals(self) -> Ints:
        return np.argsort(self.excess, kind="stable")[: max(int((self.excess <= _PLAUSIBLE).sum()), _RIVALS)]

    def flows(self, days: Floats) -> Floats:
        return self.flow * shares([self.course], days)[:, 0]
