"""Demands through time, without solving."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..messages import require, tr
from ..network.model import Network
from ..types import Array
from ..units import HOUR

MAX_HOURS = 8784


class Demands:
    def __init__(self, network: Network) -> None:
        self._network = network
        names = {name: number for number, name in enumerate(dict.fromkeys(d.pattern for d in network.demands))}
        self._patterns = list(names)
        self._pattern = np.array([names[d.pattern] for d in network.demands], dtype=int)
        self.junction = np.array([network.node_index[d.junction] for d in network.demands], dtype=int)
        self.base = np.array([d.demand_lps for d in network.demands], dtype=float)

    def at(self, time_s: float) -> Array:
        """Each node's demand in L/s; zero at sources."""
        network = self._network
        multipliers = np.array([network.multiplier(name, time_s) for name in self._patterns])
        values = self.base * multipliers[self._pattern] * network.options.demand_multiplier
        return np.bincount(self.junction, values, len(network.nodes))


def report_times(network: Network) -> Array:
    options = network.options
    check_hour(options.duration / HOUR)
    times = np.arange(0, options.duration + 1, options.report_timestep)
    return times[times >= min(options.report_start, times[-1])]


def check_hour(hour: float) -> None:
    require(
        0 <= hour <= MAX_HOURS,
        tr("{hour:g} hours is outside the limit of 0 to {limit}. Shorten the run.", hour=hour, limit=MAX_HOURS),
    )


def chosen_time(network: Network, hour: float | None, feedback: Feedback) -> int:
    """``hour`` in seconds, or with none the reporting time of the greatest total demand."""
    if hour is not None:
        check_hour(hour)
        if hour * HOUR > network.options.duration:
            feedback.info(tr("The run is extended beyond the model's duration to hour {hour:g}.", hour=hour))
        return round(hour * HOUR)
    times, demands = report_times(network), Demands(network)
    totals = np.array([np.maximum(demands.at(time), 0).sum() for time in times])
    peak = int(times[np.argmax(totals >= totals.max() * (1 - 1e-9))])
    feedback.info(tr("Using hour {hour:g}, the peak of demand ({flow:.1f} L/s).", hour=peak / HOUR, flow=totals.max()))
    warn_if_patterns_are_unused(network, feedback)
    return peak


def warn_if_patterns_are_unused(network: Network, feedback: Feedback) -> None:
    used = {demand.pattern for demand in network.demands if demand.demand_lps}
    if not network.options.duration and any(len(set(network.patterns.get(name, ()))) > 1 for name in used):
        feedback.warn(
            tr(
                "The model's duration is 0, so only the first value of each demand pattern is used. Set the hour or "
                "the duration to see the rest of the day."
            )
        )
