"""Sequential change detection: follows leaks through a record, a day at a time and without looking ahead.

Each day, likelihood-ratio tests look for repairs and then for a new leak, and recent leaks are fitted again. Gains and
thresholds are in chi-squared, and times in days. All were tuned on BattLeDIM's L-TOWN and on years simulated like it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .leak import Course, Leak, courses_from, courses_near, new_courses, shares
from .matching import Matches, Matching
from .replay import ReplayedDay
from .window import Window

# The gain that a new leak needs; one whose start is given, or a repair; and a known leak or repair, to be kept.
_TO_DETECT, _TO_CONFIRM, _TO_KEEP = 40.0, 20.0, 10.0
# Two leaks stay apart if they gain this much more than one.
_DISTINCT = 30.0
# Penalties, as in an information criterion: a growth has more to adjust than a step, and a drift is rarer than a leak.
_GROWTH_COST, _STEADY_GROWTH_COST, _DRIFT_COST = 6.0, 6.0, 4.0
# The standard deviation of the prior on a leak's flow.
_LARGEST_LPS = 30.0
# For so long a leak is fitted again each day, and a repair judged afresh.
_SETTLING_DAYS, _REPAIR_DAYS = 10, 5
# On these days after a leak is found, it is tried as one with each that has changed within so many.
_REVIEW_DAYS, _MERGING_DAYS = (0, 1, 2, 4, 8, 16, 32), 30
# A leak can be fitted only with this much of the window before it is full, and is detected once it is this old.
_LEAD_DAYS, _LEAST_AGE = 3, 0.75
# A repair is timed to this, comes this long after the start or more, and stops at least this share of the flow.
_REPAIR_STEP, _SHORTEST_LIFE, _LEAST_STOPPED = 0.25, 0.5, 0.6


class Detection(NamedTuple):
    leak: Leak
    gain: float
    scale: float

    @property
    def evidence(self) -> float:
        """The test statistic, with the noise rescaled to what is left unexplained."""
        return self.gain / self.scale


class Tracker:
    """Give it each day in turn, solved with the flows that ``running`` gave the day before."""

    def __init__(self, sensors: int, quiet_days: int, least_flow_lps: float) -> None:
        self._quiet_days, self._least = quiet_days, least_flow_lps
        self.window = Window(sensors)
        self.changes: list[Leak] = []
        self._seen = 0

    @property
    def leaks(self) -> list[Leak]:
        return [one for one in self.changes if one.place < self.window.junctions and one.flow > 0]

    @property
    def drifts(self) -> list[Leak]:
        return [one for one in self.changes if one.place >= self.window.junctions]

    def running(self) -> dict[int, float]:
        flows: dict[int, float] = {}
        for leak in self.leaks:
            if leak.course.end > self.window.now:
                flows[leak.place] = flows.get(leak.place, 0.0) + leak.flow
        return flows

    def add(self, day: ReplayedDay) -> None:
        yesterday = self.window.now
        self.window.add(day, self.running(), self.changes)
        self._seen += 1
        if self._seen <= self._quiet_days:
            return
        now = self.window.now
        for leak in self.changes:
            start, full, power, _ = leak.course
            if full == yesterday and not leak.course.is_abrupt:
                leak.course = leak.course._replace(full=now)
                leak.flow *= ((now - start) / (full - start)) ** power
        self._look_for_repairs()
        self._look_for_a_new_leak()
        self._settle(_SETTLING_DAYS)
        for leak in list(self.changes):
            if leak in self.changes and day.number - leak.found in _REVIEW_DAYS:
                self._review(leak)

    def _review(self, leak: Leak) -> None:
        """What was found as a change of its own may be a part of another's onset or growth."""
        window = self.window
        together, merges = window.matching(self.changes).misfit, []
        for other in self.changes:
            if (
                other is leak
                or other.course.full < window.days[0] + _LEAD_DAYS
                or window.now - self._moved(other) > _MERGING_DAYS
            ):
                continue
            first, second = sorted((leak, other), key=lambda one: one.found)
            courses = courses_near(first.course, window.now) + courses_near(second.course, window.now)
            apart = window.matching(self.changes, first, second)
            matches = apart.matches(window.effects, shares(courses, window.days), _LARGEST_LPS)
            if fit := self._best(matches, courses, 1):
                merges.append((apart.misfit - together - fit.gain, first, second, fit.leak))
        loss, first, second, merged = min(merges, key=lambda merge: merge[0], default=(np.inf, leak, leak, leak))
        if loss < _DISTINCT:
            found = first.found if merged.course.start < first.found + 1 else second.found
            self.changes[self.changes.index(first)] = replace(merged, found=found)
            self.changes.remove(second)

    @staticmethod
    def _moved(leak: Leak) -> float:
        """When it last grew or ended, or was found."""
        return max(leak.course.full if leak.course.end == np.inf else leak.course.end, leak.found)

    def _settle(self, days: float) -> None:
        """Fits again each leak that was found, grew or ended in those last days."""
        now = self.window.now
        for leak in list(self.changes):
            course = leak.course
            if now - self._moved(leak) <= days and course.full > self.window.days[0] + _LEAD_DAYS:
                courses = courses_near(course, now)
                fit = self._best(self._matches(courses, leak), courses, np.sign(leak.flow))
                if fit and fit.evidence > _TO_KEEP:
                    self.changes[self.changes.index(leak)] = replace(fit.leak, found=leak.found)
                elif now - leak.found <= _SETTLING_DAYS:
                    self.changes.remove(leak)

    def add_beginning_at(self, start: float) -> Leak | None:
        """A leak besides those known, which needs less evidence because its start is given."""
        courses = courses_from(start, self.window.now)
        fit = self._best(self._matches(courses), courses, 1)
        if not fit or fit.evidence < _TO_CONFIRM or fit.leak.place >= self.window.junctions:
            return None
        self.changes.append(fit.leak)
        return fit.leak

    def _matches(self, courses: list[Course], *without: Leak) -> Matches:
        matching = self.window.matching(self.changes, *without)
        return matching.matches(self.window.effects, shares(courses, self.window.days), _LARGEST_LPS)

    def _best(self, matches: Matches, courses: list[Course], sign: float) -> Detection | None:
        """The place and course of greatest penalised gain, with a flow of that ``sign``."""
        junctions = self.window.junctions
        costs = np.array([0 if c.is_abrupt else _GROWTH_COST + _STEADY_GROWTH_COST * (c.power == 1) for c in courses])
        gains = matches.gains - costs
        gains[junctions:] -= _DRIFT_COST
        gains[:junctions][sign * matches.amounts[:junctions] <= 0] = 0
        place, course = np.unravel_index(gains.argmax(), gains.shape)
        if gains[place, course] <= 0:
            return None
        scale, each = matches.scale(int(place), int(course)), gains[:junctions].argmax(axis=1)
        own = gains[np.arange(junctions), each]
        excess, amounts = (own.max() - own) / scale, matches.amounts[np.arange(junctions), each]
        flow, today = float(matches.amounts[place, course]), int(self.window.days[-1])
        leak = Leak(int(place), courses[course], flow, today, excess, amounts)
        return Detection(leak, float(gains[place, course]), scale)

    def _look_for_repairs(self) -> None:
        """Recent ones are judged afresh each day: what stopped may have been another leak, or none."""
        window, since = self.window, self.window.now - _REPAIR_DAYS
        ended = [leak for leak in self.leaks if since < leak.course.end < np.inf]
        for leak in ended:
            leak.course = leak.course._replace(end=np.inf)
        self.changes = [one for one in self.changes if one.flow > 0 or one.course.start <= since or one in self.drifts]
        while running := [leak for leak in self.leaks if leak.course.end == np.inf]:
            matching = window.matching(self.changes)
            ends = [(*self._best_end(leak, matching), leak) for leak in running]
            gain, scale, end, leak = max(ends, key=lambda found: found[0])
            if gain / scale < (_TO_KEEP if ended else _TO_CONFIRM):
                return
            leak.course = leak.course._replace(end=end, full=min(leak.course.full, end))

    def _best_end(self, leak: Leak, matching: Matching) -> tuple[float, float, float]:
        """The misfit removed if all of its flow stopped, the scale of what is left, and the time."""
        window, now = self.window, self.window.now
        ends = np.arange(
            now - _REPAIR_STEP, max(now - _REPAIR_DAYS - 1, leak.course.start + _SHORTEST_LIFE), -_REPAIR_STEP
        )
        if not len(ends):
            return 0.0, 1.0, np.inf
        stopped = leak.flow * shares([leak.course._replace(end=end) for end in ends], window.days)
        matches = matching.matches(window.effects[:, [leak.place]], stopped - leak.flows(window.days)[:, None])
        amounts = matches.amounts[0]
        # The gain is a parabola in the amount, and is wanted at 1, not at its top.
        at_one = matches.gains[0] * (1 - (1 - 1 / np.maximum(amounts, _LEAST_STOPPED)) ** 2)
        gains = np.where(amounts > _LEAST_STOPPED, at_one, 0)
        best = int(gains.argmax())
        return float(gains[best]), matches.scale(0, best), float(ends[best])

    def _look_for_a_new_leak(self) -> None:
        courses = new_courses(self.window.now)
        matches = self._matches(courses)
        fits = [fit for sign in (1, -1) if (fit := self._best(matches, courses, sign))]
        fit = max(fits, key=lambda one: one.gain, default=None)
        if not fit or fit.evidence < _TO_DETECT or self.window.now - fit.leak.course.start < _LEAST_AGE:
            return
        if fit.leak.place >= self.window.junctions or abs(fit.leak.flow) >= self._least:
            self.changes.append(fit.leak)
            self._settle(self.window.now - fit.leak.course.start + _SETTLING_DAYS)
