"""Where a sudden fall of pressure comes from. Tanks have no time to move, so one steady state is enough."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ...feedback import Feedback
from ...hydraulics.demands import whole_days_cycle_s
from ...hydraulics.period import Step
from ...hydraulics.sensitivity import Jacobian
from ...messages import require, tr
from ...network.model import Network
from ...numeric import TINY
from ...service.drawn import drawn_deviations
from ...types import Bools, Floats, Ints
from ..noise import LearntNoise
from ..options import BurstOptions
from ..single.simulator import FINITE_SHARES, BurstEngine

MODEL_ERROR_SHARE = 0.25
"""The share of a burst's gain that its own junction may lose to the errors of an uncalibrated model. Tuned on made
bursts in a city's record."""
# What it may lose to noise: chi-squared at 80%, with one degree of freedom.
_NOISE_SLACK = 1.64
# A calibrated model's share is the largest of so many draws, and no less than this.
_DRAWS, _LEAST_ERROR_SHARE = 8, 0.05
# For the threshold, so many of the junctions' signatures stand for all.
_SAMPLED = 600
_FLOW_ROUNDS = 3


class Placed(NamedTuple):
    """By junction: the flow that fits it in L/s, and its gain; NaN for one without water."""

    flows_lps: Floats
    gains: Floats
    best: int
    effect_m: Floats
    """Of the best burst, on each logger."""
    chi_squared: float
    """Of no burst at all."""
    solves: int

    def plausible(self, error_share: float) -> Bools:
        """The model's error grows with the signal, and so the area does not shrink to nothing as a burst grows."""
        best = self.gains[self.best]
        return self.gains >= best - _NOISE_SLACK - error_share * best


class Moment:
    """The model at one step of a run, while that step is current."""

    def __init__(self, engine: BurstEngine, nodes: Ints, step: Step) -> None:
        self._engine, self._nodes, self._supplied = engine, nodes, step.supplied
        self._demands = engine.demands.at(step.time)
        self.heads, self._solves = engine.heads()[nodes], 0
        self.has_water = step.supplied[engine.graph.junctions]
        self.small = self.signatures(None)
        """By logger and junction, m for each L/s of a small burst."""

    def signatures(self, typical_lps: float | None) -> Floats:
        jacobian = Jacobian(self._engine, typical_lps) if typical_lps else Jacobian(self._engine)
        return jacobian.factorised(self._supplied).responses(self._nodes, np.zeros(0, dtype=int)).by_demand

    def sample(self) -> Floats:
        wet = np.flatnonzero(self.has_water)
        return self.small[:, wet[:: len(wet) // _SAMPLED + 1]]

    def exact(self, junction: int, flow_lps: float) -> Floats:
        """The effect on the loggers' heads; NaN if the network does not balance."""
        self._engine.set_extra_demand(junction, flow_lps)
        self._solves += 1
        effect = self._engine.heads()[self._nodes] - self.heads if self._engine.solve_again() else np.nan * self.heads
        self._engine.set_extra_demand(junction, 0.0)
        self._engine.solve_again()
        return effect

    def place(self, difference: Floats, noise: LearntNoise, options: BurstOptions) -> Placed:
        """The best junction's flow is fitted exactly. All are then ranked by their signatures at such a flow."""
        known = ~np.isnan(difference) & noise.usable & self._supplied[self._nodes]
        whitener, max_flow_lps = noise.whitener(known), options.largest_flow_lps(self._demands)
        target = whitener @ difference[known]

        def screen(signatures: Floats, most_lps: float) -> tuple[Floats, Floats]:
            white = whitener @ signatures[known]
            projection, information = target @ white, np.maximum((white**2).sum(axis=0), TINY)
            flows = np.clip(projection / information, 0, most_lps)
            return flows, np.where(self.has_water, 2 * flows * projection - flows**2 * information, np.nan)

        def fitted(junction: int, flow: float) -> tuple[float, Floats]:
            effect = flow * self.small[:, junction]
            for round_ in range(_FLOW_ROUNDS if flow > 0 else 0):
                if np.isnan(exact := self.exact(junction, flow)).any():
                    break
                effect, white = exact, whitener @ exact[known]
                ratio = float(np.clip(target @ white / max(white @ white, TINY), 1e-3, 1e3))
                if round_ < _FLOW_ROUNDS - 1:
                    # The effect goes with between the flow and its square, and this is the power of that.
                    linear = flow * whitener @ self.small[known, junction]
                    power = 2 - float(np.clip(linear @ white / max(white @ white, TINY), 0, 1))
                    flow = min(flow * ratio ** (1 / power), max_flow_lps)
            return flow, effect

        flows, gains = screen(self.small, np.inf)
        best = int(np.nanargmax(gains))
        flow, effect = fitted(best, min(flows[best], max_flow_lps))
        choices = [self.small, *(self.signatures(share * flow) for share in FINITE_SHARES if flow > 0)]
        signatures = min(choices, key=lambda one: np.linalg.norm(whitener @ (flow * one[:, best] - effect)[known]))
        flows, gains = screen(signatures, max_flow_lps)
        best = int(np.nanargmax(gains))
        flows[best], effect = fitted(best, flows[best])
        return Placed(
            np.where(self.has_water, flows, np.nan), gains, best, effect, float(target @ target), self._solves
        )


def moments(network: Network, nodes: Ints, times_s: Floats, feedback: Feedback) -> Iterator[tuple[int, Moment]]:
    """For each time its place in the list, and the model then.

    A later moment for the same place replaces an earlier.
    """
    step_s = network.options.longest_step
    times = (np.asarray(times_s) % whole_days_cycle_s(network) // step_s * step_s).astype(int)
    wanted, found = np.unique(times), set[int]()
    with BurstEngine(network, nodes, int(wanted[-1]), 0, feedback) as engine:
        for step in engine.steps_at(wanted, feedback):
            places = np.flatnonzero(np.isin(times, wanted[step.rows])).tolist()
            if step.balanced and places:
                found.update(places)
                yield from zip(places, repeat(Moment(engine, nodes, step)))
    require(len(found) == len(times), tr("The network is unbalanced at these times. Run 'Simulate' to find where."))


def error_share(
    network: Network, nodes: Ints, time_s: float, placed: Placed, noise: LearntNoise, feedback: Feedback
) -> float:
    """For a calibrated model: the most that the best junction would lose of its gain, were a drawn model the truth."""
    if not (network.calibration and network.calibration.survey) or placed.flows_lps[placed.best] <= 0:
        return MODEL_ERROR_SHARE
    whitener, shares = noise.whitener(noise.usable), [_LEAST_ERROR_SHARE]
    own = whitener @ placed.effect_m[noise.usable]
    for deviation in drawn_deviations(network, _DRAWS, 1, feedback.quiet()):
        for _, moment in moments(deviation.applied(network), nodes, np.array([time_s]), feedback.quiet()):
            drawn = whitener @ moment.exact(placed.best, placed.flows_lps[placed.best])[noise.usable]
            shares.append(1 - (own @ drawn) ** 2 / max((own @ own) * (drawn @ drawn), TINY))
    feedback.info(tr("The area allows for the uncertainty that the calibration left."))
    return float(np.nanmax(shares))
