"""One burst with a known start, in a record that is long enough to tell it from the leaks before and after it."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta

import numpy as np

from ..feedback import Feedback
from ..io.tables.timestamps import EPOCH
from ..messages import listed, tr
from ..network.model import Network
from ..numeric import column_means, ranks
from ..units import DAY
from .alignment import model_times, onset_of
from .evidence import Evidence
from .location import BurstLocation, FittedLeak
from .options import BurstOptions
from .readings import Clock, Readings
from .record.events import Scan
from .record.hourly import hourly_record, whole_days_cycle_s
from .record.leak import Leak

LONG_S = 15 * DAY
_BEFORE_S, _AFTER_S, _SHORT_S = 60 * DAY, 100 * DAY, DAY
# How far a leak's own start may be from the one given, in days; and for how many days it is then followed.
_ABRUPT, _GROWING = (1.5, 6), (25.0, 20)


def is_long(readings: Readings, options: BurstOptions) -> bool:
    timed = readings.clock in (Clock.EPOCH, Clock.MODEL_START)
    return timed and options.burst_time is not None and bool(np.ptp(readings.times) > LONG_S)


def _onset(network: Network, readings: Readings, options: BurstOptions, feedback: Feedback) -> float:
    """On the table's own clock."""
    shift = model_times(network, readings, options, feedback.part(0, 0, quiet=True))[1]
    return onset_of(options.burst_time or 0.0, readings, shift) + shift


def days_around(
    network: Network, readings: Readings, reference: Readings | None, options: BurstOptions, feedback: Feedback
) -> tuple[Readings, BurstOptions]:
    """The day on either side of the burst."""
    onset = _onset(network, readings, options, feedback)
    near = np.abs(readings.times - onset) <= _SHORT_S
    if not near.any():
        return readings, options
    feedback.info(tr("{file} is long, so the day before the burst and the day after were used.", file=readings.name))
    part = replace(readings, times=readings.times[near], values=readings.values[near])
    if readings.clock != Clock.EPOCH:
        return part, options
    start = model_times(network, readings, options, feedback.part(0, 0, quiet=True))[1]
    if reference is None:
        # Later by whole cycles of the patterns, so that the model need not run through what is left out.
        start += max(part.times[0] - start, 0) // whole_days_cycle_s(network) * whole_days_cycle_s(network)
    return part, replace(options, model_start=EPOCH + timedelta(seconds=float(start)))


def locate_in_record(
    network: Network, readings: Readings, flows: Readings | None, options: BurstOptions, feedback: Feedback
) -> BurstLocation | None:
    """None if too little comes before the burst, or no leak is found to begin then."""
    record = hourly_record(network, readings, flows, options, feedback)
    onset = _onset(network, readings, options, feedback) - record.period.shift
    part = record.between(network, onset - _BEFORE_S, onset + _AFTER_S)
    onset += record.period.shift - part.period.shift
    if not len(part.period.times) or onset - part.period.times[0] < 4 * DAY or part.period.times[-1] - onset < 2 * DAY:
        return None

    def miss(scan: Scan, leak: Leak) -> float:
        """In units of what is allowed for its kind."""
        is_later = scan.tracker.numbers[leak.found] >= onset // DAY
        return (
            abs(scan.start_of(leak) - onset) / DAY / (_ABRUPT if leak.is_abrupt else _GROWING)[0]
            if is_later
            else np.inf
        )

    def is_settled(scan: Scan) -> bool:
        today = len(scan.tracker.numbers)
        followed = (
            leak for leak in scan.tracker.leaks if today - leak.found > (_ABRUPT if leak.is_abrupt else _GROWING)[1]
        )
        return any(miss(scan, leak) <= (1 if leak.is_abrupt else 0.15) for leak in followed)

    quiet = min(options.quiet_days, int((onset - part.period.times[0]) // DAY) - 1)
    scan = Scan(network, part, replace(options, quiet_days=quiet), feedback, is_settled)
    leaks = sorted(
        (leak for leak in scan.tracker.leaks if miss(scan, leak) <= 1),
        key=lambda leak: (not leak.is_abrupt, miss(scan, leak)),
    )
    if not leaks:
        return None
    earlier, later = (part.when(scan.tracker.numbers[days[-1]] * DAY) for days in leaks[0].spans)
    feedback.info(
        tr(
            "{file} is long, so other leaks in it were followed too. The burst was placed from the days up to "
            "{later}, against those up to {earlier}.",
            file=readings.name,
            later=later,
            earlier=earlier,
        )
    )
    rivals = [leak for leak in leaks[1:] if not leaks[0].is_abrupt and miss(scan, leak) < miss(scan, leaks[0]) + 0.5]
    return _location(scan, leaks[0], rivals, options.max_leaks)


def _location(scan: Scan, leak: Leak, rivals: list[Leak], most: int) -> BurstLocation:
    network, tracker, sensors = scan.network, scan.tracker, len(scan.record.sensors)
    events = [scan.event(one) for one in (leak, *rivals)]
    best, (earlier, later) = events[0].junction, leak.spans
    days = list(range(earlier[0], later[-1] + 1))
    changes = np.array([tracker.signal(day) for day in days])[:, :sensors]
    changes -= column_means(changes[: len(earlier)])
    effects = [
        np.outer(
            [one.flows.get(day, 0.0) - one.flow_on(earlier) for day in days], tracker.response[:sensors, one.junction]
        )
        for one in tracker.leaks
    ]
    effect, others = effects[tracker.leaks.index(leak)], sum(effects) - effects[tracker.leaks.index(leak)]
    left = np.nan_to_num(changes - others)[-1][:, None] - tracker.response[:sensors] * np.maximum(leak.amounts, 0)
    order = -leak.excess
    order[[event.junction for event in events[:most]]] = np.arange(len(events[:most]), 0, -1)
    names = listed(network.junctions[event.junction].id for event in events[1:])
    return BurstLocation(
        network=network,
        best=best,
        flow_lps=np.maximum(leak.amounts, 0),
        misfit_m=np.sqrt((left**2).mean(axis=0)),
        rank=ranks(order, [junction.id for junction in network.junctions]),
        plausible=np.any([event.plausible for event in events], axis=0),
        simulated=np.arange(len(order)) == leak.junction,
        evident=True,
        no_burst_misfit_m=float(np.sqrt(np.nanmean((changes - others)[-1] ** 2))),
        noise_m=float(np.nanmedian(scan.calibration.after_m)),
        simulations=1,
        convergence=[],
        sensor_names=scan.record.sensors,
        sensor_nodes=scan.record.nodes,
        times_s=np.array([tracker.numbers[day] * DAY for day in days]),
        evidence=Evidence(changes, others + np.zeros(changes.shape), None),
        effect_m=effect,
        leaks=[FittedLeak(event.junction, event.flow_lps) for event in events[:most]],
        doubt=tr("Another leak, near {names}, began at about that time and may be the one meant.", names=names)
        if rivals
        else "",
    )
