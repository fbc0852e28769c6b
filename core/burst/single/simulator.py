"""Heads at the sensors, with and without a burst."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...feedback import LOG, Feedback
from ...hydraulics import toolkit as en
from ...hydraulics.period import PeriodEngine, Step
from ...hydraulics.sensitivity import TYPICAL_CHANGE_LPS, Linearised
from ...messages import InputError, tr
from ...network.model import Network
from ...observed.metered import Metered, drive
from ...types import Bools, Floats, Ints

# Differences between runs are centimetres, so the runs must be finer than a model usually asks.
ACCURACY = 1e-4
FINITE_SHARES = (0.485, 0.15)
"""Linearised at the first share of a burst's flow, a still pipe loses what it does with all of it.

The second suits loops.
"""
# For memory and time: the sensitivities held, and the steps at which they are computed.
_MOST_RESPONSES = 20_000_000
_MOST_LINEARISATIONS = 100


@dataclass(frozen=True)
class Baseline:
    """The run without a burst."""

    heads: Floats
    """A row for each time asked for; NaN where a sensor is cut off or the step did not balance."""
    response_times: Ints
    responses: Floats
    """The sensitivity matrix: metres of head for 1 L/s, by response time, sensor and junction."""
    reachable: Bools
    """Junctions that ever have water to lose."""
    may_switch: bool = True
    """Whether the network has anything that a burst could make switch."""


class BurstEngine(PeriodEngine):
    def __init__(self, network: Network, sensors: Ints, end_s: int, onset_s: int, feedback: Feedback = LOG) -> None:
        super().__init__(network, end_s, ACCURACY, feedback)
        self._sensors, self._onset = sensors, onset_s
        self._sensor_heads = self.node_reader(en.HEAD, sensors, self.units.length)
        self.metered: Metered | None = None
        """If set, tanks and pumps follow it."""

    def _drive(self, time_s: int) -> None:
        if self.metered:
            drive(self, self.metered, time_s)

    def _heads_in(self, step: Step) -> Floats:
        return np.where(step.supplied[self._sensors] & step.balanced, self._sensor_heads(), np.nan)

    def plain(self, times: Ints, links: Ints, feedback: Feedback) -> tuple[Floats, Floats]:
        """Without a burst: heads at the sensors, and those links' mean flows."""
        read = self.flow_reader(links)
        heads, flows = np.full((len(times), len(self._sensors)), np.nan), np.zeros((len(times), len(links)))
        for step in self.steps_at(times, feedback, self._drive):
            heads[step.rows] = self._heads_in(step)
            flows[step.rows] = read()
        return heads, flows.mean(axis=0)

    def baseline(
        self, times: Ints, last_s: int, feedback: Feedback, typical_lps: float = TYPICAL_CHANGE_LPS
    ) -> Baseline:
        """Responses run from the onset to ``last_s``. A still pipe resists as if it carried ``typical_lps``."""
        count, step_s = self.graph.junction_count, self.network.options.report_timestep
        most = int(np.clip(_MOST_RESPONSES // (count * len(self._sensors)), 2, _MOST_LINEARISATIONS))
        grid = np.arange(self._onset, last_s + 1, step_s)
        grid = grid[:: math.ceil(len(grid) / most)]
        wanted = np.union1d(times, grid)
        heads = np.full((len(wanted), len(self._sensors)), np.nan)
        responses = np.zeros((len(grid), len(self._sensors), count), dtype=np.float32)
        linear = Linearised(self, self._sensors, self.metered.tanks.tolist() if self.metered else (), typical_lps)
        reachable, failed = np.zeros(count, dtype=bool), []
        slots = {time: slot for slot, time in enumerate(grid.tolist())}
        for step in self.steps_at(wanted, feedback, self._drive):
            heads[step.rows] = self._heads_in(step)
            if not step.balanced:
                failed.append(step.time)
                continue
            due = [slots[time] for time in wanted[step.rows].tolist() if time in slots]
            if due:
                responses[due] = linear.response(step.time, step.supplied)
                reachable |= step.supplied[:count]
        if failed:
            if not reachable.any():
                raise InputError(self.unbalanced_message(failed))
            feedback.warn(self.unbalanced_message(failed) + " " + tr("Those steps are left out."))
        self.report_run(failed, feedback)
        may_switch = bool(self.network.tanks or self.network.controls or self.network.rules)
        return Baseline(heads[np.searchsorted(wanted, times)], grid, responses, reachable, may_switch)

    def with_burst(self, junction: int, flow_lps: float, times: Ints, watch: bool, feedback: Feedback) -> Floats:
        """Heads at the sensors with a constant extra demand from the onset; NaN in steps that do not balance."""

        def begin(time: int) -> None:
            self._drive(time)
            self.set_extra_demand(junction, flow_lps if time >= self._onset else 0.0)

        heads = np.full((len(times), len(self._sensors)), np.nan)
        try:
            for step in self.steps_at(times, feedback, begin, watch):
                heads[step.rows] = self._sensor_heads() if step.balanced else np.nan
        finally:
            self.set_extra_demand(junction, 0.0)
        return heads
