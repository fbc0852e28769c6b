"""Demands through time, without solving."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from ..feedback import LOG, Feedback
from ..messages import require, tr
from ..network.model import Network
from ..numeric import sums
from ..types import Floats, Ints
from ..units import DAY, HOUR, MAX_HOURS


class Demands:
    def __init__(self, network: Network) -> None:
        self._network = network
        names = {name: number for number, name in enumerate(dict.fromkeys(d.pattern for d in network.demands))}
        self._patterns = list(names)
        self._pattern = np.array([names[d.pattern] for d in network.demands], dtype=int)
        self.junction = np.array([network.node_index[d.junction] for d in network.demands], dtype=int)
        self.base = np.array([d.demand_lps for d in network.demands], dtype=float)

    def at(self, time_s: float) -> Floats:
        """Each node's demand in L/s; zero at sources."""
        network = self._network
        multipliers = np.array([network.multiplier(name, time_s) for name in self._patterns])
        values = self.base * multipliers[self._pattern] * network.options.demand_multiplier
        return sums(self.junction, values, len(network.nodes))

    def totals(self, times_s: Iterable[float]) -> Floats:
        """What all customers draw at each time, in L/s."""
        return np.array([np.maximum(self.at(time), 0).sum() for time in times_s])

    def of_junctions(self, times_s: Iterable[float]) -> Floats:
        """L/s by time and junction."""
        return np.array([self.at(time)[: len(self._network.junctions)] for time in times_s])


MAX_VALUES = 100_000_000
"""Of steps times nodes and links, in one run's result."""
# Between coarse reports, the run is looked at no more often than this, unless its patterns change sooner.
_FINEST_LOOK_S = 900


def report_times(network: Network) -> Ints:
    options = network.options
    check_hour(options.duration / HOUR)
    times = np.arange(0, options.duration + 1, options.report_timestep)
    return times[times >= min(options.report_start, times[-1])]


def step_times(network: Network, feedback: Feedback = LOG) -> Ints:
    """The times at which to judge a run: the reporting times, and those that coarse or late reports leave out."""
    options, reported = network.options, report_times(network)
    step = options.report_timestep
    if step > min(options.pattern_timestep, HOUR):
        step = min(step, options.pattern_timestep, max(options.hydraulic_timestep, _FINEST_LOOK_S))
    # A late start of reports skips a warm-up, but must leave a whole cycle of demand.
    start = min(reported[0], max(options.duration - pattern_cycle_s(network), 0))
    steps = np.arange(0, options.duration + 1, step)
    times = np.union1d(reported, steps[steps >= start])
    if len(times) > max(len(reported), MAX_VALUES // (len(network.nodes) + len(network.links))):
        feedback.warn(tr("The run is too long to look between its reporting times. Shorten it to see every step."))
        return reported
    return times


def check_hour(hour: float) -> None:
    require(
        0 <= hour <= MAX_HOURS,
        tr("{hour:g} hours is outside the limit of 0 to {limit}. Shorten the run.", hour=hour, limit=MAX_HOURS),
    )


def chosen_time(network: Network, hour: float | None, feedback: Feedback) -> int:
    """``hour`` in seconds, or with none the time of the greatest total demand."""
    if hour is not None:
        check_hour(hour)
        if hour * HOUR > network.options.duration:
            feedback.info(tr("The run is extended beyond the model's duration to hour {hour:g}.", hour=hour))
        return round(hour * HOUR)
    times = step_times(network, feedback)
    totals = Demands(network).totals(times)
    peak = int(times[np.argmax(totals >= totals.max() * (1 - 1e-9))])
    if totals.any():
        feedback.info(
            tr("Using hour {hour:g}, the peak of demand ({flow:.1f} L/s).", hour=peak / HOUR, flow=totals.max())
        )
    return peak


def heaviest_start(network: Network, length_s: int, peak_s: int) -> int:
    """The step of the run from which most water is drawn within that length of time; ``peak_s`` if none beats it."""
    options, starts = network.options, step_times(network, LOG.quiet())
    if not length_s or not pattern_cycle_s(network):
        return peak_s
    step = options.pattern_timestep
    edges = np.arange(-(options.pattern_start % step), starts[-1] + length_s + step, step)
    drawn = np.append(0, np.cumsum(Demands(network).totals(np.maximum(edges[:-1], 0))))
    starts = np.append(peak_s, starts)
    volumes = np.interp(starts + length_s, edges, drawn) - np.interp(starts, edges, drawn)
    return int(starts[np.argmax(volumes >= volumes.max() * (1 - 1e-9))])


def pattern_cycle_s(network: Network) -> int:
    """How long demands take to repeat, or the longest pattern if that is over a week; 0 if they never change."""
    used = {demand.pattern for demand in network.demands if demand.demand_lps}
    spans = [
        len(values) * network.options.pattern_timestep
        for name, values in network.patterns.items()
        if name in used and len(set(values)) > 1
    ]
    if not spans:
        return 0
    return math.lcm(*spans) if math.lcm(*spans) <= 7 * DAY else max(spans)


def through_its_cycle(network: Network, hour: float | None, feedback: Feedback) -> Network:
    """A model of duration 0 holds one moment, often the night. With no hour chosen, it runs through its patterns."""
    if hour is not None or network.options.duration or not (cycle := min(pattern_cycle_s(network), MAX_HOURS * HOUR)):
        return network
    feedback.info(
        tr(
            "The model's duration is 0 but its demands have patterns, so it is run through their {hours:g} hours. Set "
            "the hour to 0 for its own single state.",
            hours=cycle / HOUR,
        )
    )
    options = network.options
    return network.with_options(duration=cycle, report_timestep=min(options.report_timestep, options.pattern_timestep))


def daily_demand_m3(network: Network) -> float:
    """What all customers ask for in an average day."""
    means = {name: float(np.mean(values)) for name, values in network.patterns.items() if values}
    flow = sum(max(demand.demand_lps * means.get(demand.pattern, 1.0), 0) for demand in network.demands)
    return flow * network.options.demand_multiplier * DAY / 1000


def whole_days_cycle_s(network: Network) -> int:
    return math.lcm(DAY, pattern_cycle_s(network) or DAY)
