"""A record scanned for leaks, and each leak's beginning, place and end."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...feedback import Feedback
from ...messages import listed, require, tr
from ...network.graph import distances_m
from ...network.model import Network
from ...numeric import column_means
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..options import BurstOptions
from .calibration import Calibration, calibrate
from .hourly import Record
from .leak import Leak
from .replay import Day, Replay
from .tracker import Tracker

# An adjusted model fits its sensors better than it knows its pipes, so the plausible set is drawn wider than the fit
# says.
_PLAUSIBLE_EXCESS, _MARGIN_M = 16.0, 120.0
_SEARCH_M = 250.0
_MOST_RIVALS = 300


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
    leak: Leak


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
        self._rows: list[Ints] = []
        self._hourly: list[Floats] = []
        with Replay(network, record, options, feedback) as replay:
            replay.check(feedback)
            self.calibration: Calibration = calibrate(replay, 24 * options.quiet_days)
            self.has_district = bool(replay.district.any())
            for day in replay.days():
                self._add(day)
                replay.leaks = self.tracker.running()
                feedback.step(0.1 + 0.9 * day.rows[-1] / len(record.period.times))
                if enough and enough(self):
                    break
        if self.tracker.drifting:
            names = (
                f"{record.sensors[sensor]} ({record.when(self._time_of(day))})"
                for sensor, day in self.tracker.drifting.items()
            )
            feedback.warn(
                tr(
                    "Loggers {names} moved alone, and were not trusted from then on. Check them: a leak right at one "
                    "would look the same.",
                    names=listed(names),
                )
            )

    def _add(self, day: Day) -> None:
        self.tracker.add(day)
        self._rows.append(day.rows)
        self._hourly.append(np.column_stack([day.hourly[:, :-1], day.surplus]))

    def _time_of(self, day: int) -> float:
        return float(self.tracker.numbers[day] * DAY)

    def start_of(self, leak: Leak) -> float:
        if leak.is_abrupt:
            return self._hour_of_step(leak, leak.found, 1)
        days = np.array(sorted(day for day in leak.flows if day > leak.before))
        flows = np.array([leak.flows[day] for day in days])
        rising = (np.arange(len(days)) <= np.argmax(flows >= 0.85 * flows.max())) & (flows > 0.1 * flows.max())
        times = np.array([self._time_of(day) for day in days[rising]])
        if len(times) < 4:
            return self._time_of(leak.before + 1)
        # A hole that widens steadily has a flow whose root does too.
        slope, level = np.polyfit(times - times[0], np.sqrt(flows[rising]), 1)
        return float(
            np.clip(times[0] - level / max(slope, 1e-12), max(self._time_of(0), times[0] - 60 * DAY), times[0])
        )

    def _hour_of_step(self, leak: Leak, seen: int, sign: int) -> float:
        """When in the last days before ``seen`` the hourly readings stepped most like this leak."""
        tracker, days = self.tracker, range(max(seen - 3, 0), seen + 1)
        hourly = np.vstack([self._hourly[day] + tracker.signal(day) - tracker.residuals[day] for day in days])
        centred = np.nan_to_num(hourly - column_means(hourly))
        noise = np.diff(centred, axis=0)
        covariance = noise.T @ noise / len(noise)
        weights = np.linalg.solve(
            covariance + np.diag(0.1 * np.diag(covariance) + 1e-8), tracker.response[:, leak.junction]
        )
        before, count = np.cumsum(centred @ weights)[:-1], np.arange(1, len(centred))
        step = int(np.argmax(-sign * before / np.sqrt(count * (len(centred) - count)))) + 1
        return float(self.record.period.times[np.concatenate([self._rows[day] for day in days])[step]])

    def event(self, leak: Leak) -> Event:
        """Its place is the junction from which a search is most likely to find it."""
        graph = self.network.graph
        rivals = np.argsort(leak.excess, kind="stable")[:_MOST_RIVALS]
        rivals = rivals[leak.excess[rivals] < 40]
        distances = distances_m(graph, rivals, 3 * _SEARCH_M)[:, : graph.junction_count]
        chances = np.exp(-((distances[:, rivals] / _SEARCH_M) ** 2)) @ np.exp(-leak.excess[rivals] / 4)
        near = (distances[leak.excess[rivals] <= _PLAUSIBLE_EXCESS] <= _MARGIN_M).any(axis=0)
        plausible = near | (leak.excess <= _PLAUSIBLE_EXCESS)
        junction = int(rivals[np.argmax(chances * plausible[rivals])])
        days = sorted(leak.flows)
        flows = np.array([leak.flows[day] for day in days])
        return Event(
            junction=junction,
            plausible=plausible,
            start_s=self.start_of(leak),
            found_s=float(self.record.period.times[self._rows[leak.found][-1]] + HOUR),
            end_s=None if leak.repaired is None else self._hour_of_step(leak, leak.repaired, -1),
            is_abrupt=leak.is_abrupt,
            flow_lps=float(np.median(flows[flows >= 0.8 * flows.max()])),
            times_s=np.array([self._time_of(day) + DAY / 2 for day in days]),
            flows_lps=flows,
            leak=leak,
        )
