"""Follows leaks through a record, a day at a time and without looking ahead."""

from __future__ import annotations

import numpy as np

from ...numeric import column_means
from ...types import Floats
from .comparison import Comparison
from .leak import Leak
from .replay import Day

# Today is compared with this many days back: a burst shows against yesterday, and a slow leak against last season.
_LAGS = (2, 4, 8, 16, 32, 64)
_EVIDENT = 30.0
# The share by which a leak's effect on any one sensor may differ from the model's.
_SHAPE_ERROR = 0.025
# What each day between two spans adds to their difference, as a share of one day's noise.
_SLOW_ERROR = 0.03
_REMEMBERED_DAYS = 90
_SETTLING_DAYS = 10
# The first guess of the noise counts for this many days.
_GUESS_DAYS = 4


class Tracker:
    """Give it each day in turn, solved with the flows that ``running`` gave the day before."""

    def __init__(self, sensors: int, quiet_days: int, least_flow_lps: float) -> None:
        self._sensors, self._quiet_days, self._least = sensors, quiet_days, least_flow_lps
        self.leaks: list[Leak] = []
        self.drifting: dict[int, int] = {}
        """By sensor, the day on which it was seen to move alone."""
        self.numbers: list[int] = []
        self.residuals: list[Floats] = []
        self.modelled: list[dict[int, float]] = []
        """The leaks with which each day was solved."""
        self._steps: list[Floats] = []
        self._swings: list[Floats] = []
        self._suspects = False

    def running(self) -> dict[int, float]:
        flows: dict[int, float] = {}
        for leak in self._active():
            flows[leak.junction] = flows.get(leak.junction, 0.0) + max(leak.flow, 0.0)
        return flows

    def _active(self) -> list[Leak]:
        return [leak for leak in self.leaks if leak.repaired is None]

    def add(self, day: Day) -> None:
        self.modelled.append(self.running())
        self.numbers.append(day.number)
        self.residuals.append(day.residual)
        self.response, self._demand, self._today = day.response, day.demand_lps, len(self.residuals) - 1
        swings = np.nan_to_num(day.hourly - column_means(day.hourly))
        self._swings = [*self._swings[-13:], swings.T @ swings / len(swings)]
        self._learn_noise()
        if self._today >= self._quiet_days:
            self._update_flows()
            self._look_for_a_new_leak()
            for leak in self._active():
                if self._today - leak.found < _SETTLING_DAYS or leak.flow > 1.1 * leak.placed_at:
                    self._place(leak)
        if self._today:
            self._steps = [
                *self._steps[-_REMEMBERED_DAYS:],
                self._unexplained(self._today) - self._unexplained(self._today - 1),
            ]

    def signal(self, day: int) -> Floats:
        """The day's residual, had it been solved without leaks."""
        solved = self.modelled[day]
        return self.residuals[day] + self.response[:, list(solved)] @ np.array(list(solved.values()))

    def _unexplained(self, day: int) -> Floats:
        return self.signal(day) - sum(self.response[:, leak.junction] * leak.flows.get(day, 0.0) for leak in self.leaks)

    def _learn_noise(self) -> None:
        """Of one day's mean: from how recent days differed, and at first from how hours do."""
        self._swing = np.mean(self._swings, axis=0)
        local = self.response * self._demand * 0.05
        self._local = local @ local.T
        guess, steps = self._swing / 12 + self._local, np.nan_to_num(np.reshape(self._steps, (-1, len(local))))
        if len(steps):
            # A day on which something broke must not count as noise.
            sizes = (steps**2 / (np.diag(guess) + 1e-12)).sum(axis=1)
            steps = steps * np.sqrt(np.minimum(4 * np.median(sizes) / np.maximum(sizes, 1e-12), 1))[:, None]
        noise = (steps.T @ steps / 2 + _GUESS_DAYS * guess) / (len(steps) + _GUESS_DAYS)
        floor = np.where(np.arange(len(noise)) < self._sensors, 0.001, 0.02)
        self._noise = noise + np.diag(0.03 * np.diag(noise) + floor**2)

    def compare(self, earlier: list[int], later: list[int], without: Leak | None = None) -> Comparison:
        """Leaks that are known, but for one, may have changed; loggers that drift, too."""
        now, then = (column_means(np.array([self.signal(day) for day in days])) for days in (later, earlier))
        change, gap = now - then, self.numbers[later[-1]] - self.numbers[earlier[-1]]
        covariance = self._noise * (1 / len(earlier) + 1 / len(later)) + _SLOW_ERROR * gap * (
            self._noise + self._swing / 50
        )
        known = []
        for leak in self.leaks:
            own, growth = self.response[:, leak.junction], leak.flow_on(later) - leak.flow_on(earlier)
            covariance = covariance + np.diag((_SHAPE_ERROR * growth * own) ** 2)
            known.append(own * (leak is not without) * leak.leeway(earlier, later))
            if leak is not without:
                others = self.response[:, leak.rivals] - own[:, None]
                change, covariance = change - own * growth, covariance + growth**2 * others @ others.T / others.shape[1]
        known += [np.eye(len(change))[sensor] for sensor in self.drifting]
        return Comparison(change, covariance, np.reshape(known, (-1, len(change))).T)

    def _update_flows(self) -> None:
        today = self._today
        for leak in self._active():
            leak.flows[today] = leak.flows[today - 1]
        self._look_for_a_repair()
        self._refit([today - 1], today)

    def _refit(self, earlier: list[int], day: int) -> None:
        """An abrupt leak keeps its flow, and so cannot take over that of a new one nearby."""
        shifts = self.compare(earlier, [day]).known_amounts()
        for leak, shift in zip(self.leaks, shifts):
            if day in leak.flows and leak.repaired is None and not (leak.is_abrupt and day > leak.found):
                leak.flows[day] = max(leak.flows[day] + shift * leak.leeway(earlier, [day]), 0.0)

    def _look_for_a_repair(self) -> None:
        today, active = self._today, self._active()
        if not active:
            return
        earlier = [today - 3, today - 2] if today > 2 else [0]
        comparison, columns = self.compare(earlier, [today]), self.response[:, [leak.junction for leak in active]]
        amounts, gains = comparison.explanations(columns)
        stopped = (amounts < [-0.6 * leak.flow for leak in active]) & (gains > _EVIDENT / 2)
        if stopped.any():
            leak = active[int(np.argmax(gains * stopped))]
            partly = self.compare(earlier, [today - 1]).explanations(self.response[:, [leak.junction]]).amounts[0]
            leak.flows[today - 1] = float(np.clip(leak.flows.get(today - 1, 0.0) + partly, 0, leak.flow))
            leak.flows[today], leak.repaired = 0.0, today

    def _look_for_a_new_leak(self) -> None:
        """It must be evident on two days running."""
        today, best = self._today, None
        for lag in (lag for lag in _LAGS if lag <= today):
            span = min(max(lag // 4, 1), 7)
            earlier = list(range(max(today - lag - max(span, 3) + 1, 0), today - lag + 1))
            comparison = self.compare(earlier, list(range(today - max(span // 2, 1) + 1, today + 1)))
            # The repair of a leak that was placed a little off looks like a small new one.
            least = max([self._least, *(0.2 * leak.flow_on(earlier) for leak in self.leaks if leak.repaired)])
            amounts, gains = comparison.explanations(self.response)
            gains = np.where(amounts > 0, gains, 0)
            junction, drift = (
                int(gains.argmax()),
                comparison.explanations(np.eye(len(self.response), self._sensors)).gains,
            )
            evidence = gains[junction] / comparison.scale(gains[junction])
            lead = (gains[junction] - drift.max()) / comparison.scale(max(gains[junction], drift.max()))
            if lead < -_EVIDENT / 2 and drift.max() > 2 * _EVIDENT * comparison.scale(drift.max()):
                self.drifting.setdefault(int(drift.argmax()), today)
            elif amounts[junction] >= least and lead > 4 and evidence > (best[0] if best else _EVIDENT):
                best = evidence, junction, earlier[-1], float(amounts[junction])
        was_suspected, self._suspects = self._suspects, best is not None and not self._suspects
        if best is None or not was_suspected:
            return
        _, junction, before, flow = best
        leak = Leak(
            junction, today, before, {today: flow}, np.where(np.arange(self.response.shape[1]) == junction, 0, np.inf)
        )
        self.leaks.append(leak)
        self._place(leak)
        self._trace_back(leak)

    def _place(self, leak: Leak) -> None:
        """From all that has changed since before it began."""
        today = self._today
        earlier = list(range(max(leak.before - 5, 0), leak.before + 1))
        later = [
            day
            for day in range(max(today - 4, leak.found - 1), today + 1)
            if leak.flows.get(day, 0.0) >= 0.9 * leak.flow
        ]
        comparison = self.compare(earlier, later, leak)
        amounts, gains = comparison.explanations(self.response)
        gains = np.where(amounts > 0, gains, 0)
        if gains.any():
            leak.junction, leak.amounts = int(gains.argmax()), amounts
            leak.spans = earlier, later
            leak.excess = (gains.max() - gains) / comparison.scale(gains.max())
            leak.flows[today] = leak.placed_at = float(amounts[leak.junction])
            # What seemed abrupt may be the start of a fast growth.
            leak.is_abrupt &= leak.flow < 1.4 * leak.flows.get(leak.found, leak.flow) + 0.2

    def _trace_back(self, leak: Leak) -> None:
        """Gives the new leak its flows before it was found, and takes back what other leaks had been given of them."""
        earlier, column = list(range(max(leak.before - 5, 0), leak.before + 1)), self.response[:, [leak.junction]]
        for day in range(leak.before + 1, self._today + 1):
            leak.flows[day] = max(float(self.compare(earlier, [day], leak).explanations(column).amounts[0]), 0.0)
            self._refit(earlier, day)
        leak.is_abrupt = leak.flow_on(list(range(self._today - 6, self._today - 2))) < 0.2 * leak.flow
        if leak.is_abrupt:
            leak.before = max(
                day
                for day in range(self._today - 3, self._today)
                if leak.flows.get(day, 0.0) < 0.15 * leak.flow or day == self._today - 3
            )
            leak.flows = {day: flow for day, flow in leak.flows.items() if day > leak.before}
            self._place(leak)
