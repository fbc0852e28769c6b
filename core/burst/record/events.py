"""A record scanned for leaks, and each leak's beginning, place and end."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...feedback import Feedback
from ...messages import listed, require, tr
from ...network.graph import distances_m
from ...network.model import Network
from ...numeric import centred
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..noise import LEAST_NOISE_M, LearntNoise
from ..options import BurstOptions
from .hourly import Record
from .leak import Leak
from .quiet import fitted_to_quiet_days
from .replay import Replay
from .tracker import Tracker

# Tuned on BattLeDIM's L-TOWN. A calibrated model fits its sensors better than it knows its pipes, so the plausible set
# reaches to this chi-squared and so many metres beyond, and the likelihood is tempered by this factor.
_PLAUSIBLE_EXCESS, _MARGIN_M, _TEMPERING = 16.0, 120.0, 2
# A crew finds a leak at a distance d with the chance exp(-(d / this)^2), and none beyond three times as far.
_SEARCH_M = 250.0
# So many places are weighed, up to this chi-squared.
_MOST_RIVALS, _MOST_EXCESS = 300, 40
# A step's hour is sought within so many days.
_STEP_DAYS = 2
# The user is told if less than this share of the days could be used, and of a drift from this.
_ENOUGH_DAYS, _NOTICED_DRIFT_M = 0.8, 0.03


@dataclass(frozen=True)
class Event:
    """A leak. Times are seconds on the record's clock, and flows in L/s."""

    junction: int
    plausible: Bools
    start_s: float
    found_s: float
    end_s: float | None
    is_abrupt: bool
    flow_lps: float
    times_s: Floats
    flows_lps: Floats


class Scan:
    """Runs through the record, or until ``enough`` says so."""

    def __init__(
        self,
        network: Network,
        record: Record,
        options: BurstOptions,
        feedback: Feedback,
        enough: Callable[[Scan], bool] | None = None,
    ) -> None:
        self.network, self.record = network, record
        span = len(record.period.times) / 24
        require(
            span >= options.quiet_days + 2,
            tr(
                "{file} covers {days:.1f} days, and needs two more than the quiet period. Shorten that, or use "
                "'Locate burst'.",
                file=record.name,
                days=span,
            ),
        )
        self.tracker = Tracker(len(record.sensors), options.quiet_days, options.least_flow_lps)
        self._days: dict[int, tuple[Ints, Floats]] = {}
        """By day, its rows of the record, and their residuals had they been solved without leaks."""
        with Replay(network, record, options, feedback) as replay:
            replay.check(feedback)
        calibrated, self.calibration = fitted_to_quiet_days(network, replay.record, options, feedback)
        with Replay(calibrated, record, options, feedback) as replay:
            replay.check(feedback.quiet())
            for day in replay.days():
                self.tracker.add(day)
                self._days[day.number] = day.rows, day.raw + self.tracker.window.solved[-1]
                replay.leaks = self.tracker.running()
                feedback.step(0.1 + 0.9 * day.rows[-1] / len(record.period.times))
                if enough and enough(self):
                    span = day.rows[-1] / 24
                    break
        self._tell_of_gaps(int(span), feedback)
        self._tell_of_other_changes(options.least_flow_lps, feedback)

    def _tell_of_gaps(self, days: int, feedback: Feedback) -> None:
        if len(self._days) < _ENOUGH_DAYS * days:
            feedback.warn(
                tr(
                    "Only {used} of {days} days had enough hours with readings and with no pump switching. Leaks may "
                    "be missed, or dated late.",
                    used=len(self._days),
                    days=days,
                )
            )

    def _tell_of_other_changes(self, least_lps: float, feedback: Feedback) -> None:
        network, record = self.network, self.record
        if self.calibration.shut:
            feedback.warn(
                tr(
                    "The quiet period fits much better with pipes {names} shut, so they were taken as shut. Look for "
                    "a closed valve there, or along the same main.",
                    names=listed(network.links[link].id for link in self.calibration.shut),
                )
            )
        if drifts := [
            f"{record.sensors[drift.place - len(network.junctions)]} ({record.when(drift.course.start * DAY)})"
            for drift in self.tracker.drifts
            if abs(drift.flow) >= _NOTICED_DRIFT_M
        ]:
            feedback.warn(
                tr(
                    "Loggers {names} moved alone, and were not trusted from then on. Check them: a leak right at one "
                    "would look the same.",
                    names=listed(drifts),
                )
            )
        if falls := [
            f"{network.junctions[one.place].id} ({record.when(one.course.start * DAY)}, {-one.flow:.1f} L/s)"
            for one in self.tracker.changes
            if one.place < len(network.junctions) and one.flow <= -least_lps
        ]:
            feedback.info(
                tr(
                    "Less water is drawn near {names}. An older leak may have been repaired there, or a valve moved.",
                    names=listed(falls),
                )
            )

    def _hour_of_step(self, leak: Leak, day: float, sign: int) -> float:
        """The change point, by the standardised CUSUM, of the hourly readings projected on this leak's signature."""
        near = [own for number, own in self._days.items() if abs(number + 0.5 - day) <= _STEP_DAYS]
        if not near:
            return day * DAY
        rows, hourly = (np.concatenate(parts) for parts in zip(*near))
        covariance = LearntNoise(np.diff(centred(hourly), axis=0), LEAST_NOISE_M**2).covariance
        weights = np.linalg.solve(covariance, self.tracker.window.response[:, leak.place])
        cusum, count = np.cumsum(centred(hourly) @ weights)[:-1], np.arange(1, len(hourly))
        step = int(np.argmax(-sign * cusum / np.sqrt(count * (len(hourly) - count)))) + 1
        return float(self.record.period.times[rows[step]])

    def event(self, leak: Leak) -> Event:
        """Its place is the junction from which a search is most likely to find it."""
        graph = self.network.graph
        rivals = np.argsort(leak.excess, kind="stable")[:_MOST_RIVALS]
        rivals = rivals[leak.excess[rivals] < _MOST_EXCESS]
        distances = distances_m(graph, rivals, 3 * _SEARCH_M)[:, : graph.junction_count]
        posterior = np.exp(-leak.excess[rivals] / 2 / _TEMPERING)
        chances = np.exp(-((distances[:, rivals] / _SEARCH_M) ** 2)) @ posterior
        near = (distances[leak.excess[rivals] <= _PLAUSIBLE_EXCESS] <= _MARGIN_M).any(axis=0)
        plausible = near | (leak.excess <= _PLAUSIBLE_EXCESS)
        junction = int(rivals[np.argmax(chances * plausible[rivals])])
        course = leak.course
        start = max(course.start, min(self._days))
        days = np.arange(np.floor(start), min(course.end, self.tracker.window.now))
        return Event(
            junction=junction,
            plausible=plausible,
            start_s=self._hour_of_step(leak, start, 1) if course.is_abrupt else start * DAY,
            found_s=float(self.record.period.times[self._days[leak.found][0][-1]] + HOUR),
            end_s=None if course.end == np.inf else self._hour_of_step(leak, course.end, -1),
            is_abrupt=course.is_abrupt,
            flow_lps=leak.flow,
            times_s=(days + 0.5) * DAY,
            flows_lps=leak.flows(days),
        )
