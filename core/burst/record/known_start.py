"""One burst with a known start, in a record that is long enough to tell it from the leaks before and after it."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta

import numpy as np

from ...feedback import Feedback
from ...hydraulics.demands import whole_days_cycle_s
from ...io.readings.table import Readings
from ...io.readings.times import Clock
from ...io.tables.timestamps import EPOCH
from ...messages import listed, tr
from ...network.model import Network
from ...numeric import column_means, ranks
from ...observed.clock import model_times, onset_of
from ...service.baseline import check_baseline
from ...units import DAY
from ..options import BurstOptions
from ..single.evidence import Evidence
from ..single.location import BurstLocation, FittedLeak
from .events import Scan
from .hourly import hourly_record
from .leak import Leak

# All tuned on BattLeDIM's L-TOWN. A record is long from this.
LONG_S = 15 * DAY
# So much of it is followed before and after the burst, and it needs at least so much.
_BEFORE_S, _AFTER_S, _LEAST_BEFORE_S, _LEAST_AFTER_S = 370 * DAY, 100 * DAY, 4 * DAY, 2 * DAY
_FOLLOWED_DAYS = 6
# The standard deviation of a fitted start, in days: of a burst; and of a growth, with this share of its length.
_ABRUPT_DAYS, _GROWING_DAYS, _GROWING_SHARE = 0.7, 2, 0.08
# A leak's own start may be this many standard deviations from the given one without comment, and at all.
_CLOSE, _FARTHEST = 1.5, 3.0
# Beyond so many days it is doubted anyway: the leak that was meant may be too faint to have been found.
_MOST_DAYS_APART = 7
# Another leak is a rival within this of the best, in -2 log likelihood.
_RIVAL = 4.0


def is_long(readings: Readings, options: BurstOptions) -> bool:
    timed = readings.clock in (Clock.EPOCH, Clock.MODEL_START)
    return timed and options.burst_time is not None and bool(np.ptp(readings.times) > LONG_S)


def _onset(network: Network, readings: Readings, options: BurstOptions, feedback: Feedback) -> float:
    """On the table's own clock."""
    shift = model_times(network, readings, options, feedback.quiet())[1]
    return onset_of(options.burst_time or 0.0, readings, shift) + shift


def days_around(
    network: Network, readings: Readings, reference: Readings | None, options: BurstOptions, feedback: Feedback
) -> tuple[Readings, BurstOptions]:
    """The day on either side of the burst."""
    onset = _onset(network, readings, options, feedback)
    near = np.abs(readings.times - onset) <= DAY
    if not near.any():
        return readings, options
    feedback.info(tr("{file} is long, so the day before the burst and the day after were used.", file=readings.name))
    part = replace(readings, times=readings.times[near], values=readings.values[near])
    if readings.clock != Clock.EPOCH:
        return part, options
    start = model_times(network, readings, options, feedback.quiet())[1]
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
    times = part.period.times
    if not len(times) or onset - times[0] < _LEAST_BEFORE_S or times[-1] - onset < _LEAST_AFTER_S:
        return None

    start = onset / DAY

    def is_settled(scan: Scan) -> bool:
        abrupt = (leak for leak in scan.tracker.leaks if leak.course.is_abrupt and _z_score(leak, start) <= _CLOSE)
        return any(abrupt) and scan.tracker.window.now > start + _FOLLOWED_DAYS

    quiet = min(options.quiet_days, int((onset - times[0]) // DAY) - 1)
    check_baseline(network, 0, DAY, feedback, needs_pattern=True)
    scan = Scan(network, part, replace(options, quiet_days=quiet), feedback, is_settled)
    found, doubt = _beginning_at(scan, start)
    if not found:
        return None
    feedback.info(
        tr(
            "{file} is long, so other leaks in it were followed too. The burst was placed from the days between "
            "{earlier} and {later}.",
            file=readings.name,
            earlier=part.when(scan.tracker.window.days[0] * DAY),
            later=part.when(scan.tracker.window.now * DAY),
        )
    )
    return _location(scan, found, doubt, options.max_leaks)


def _start_error(leak: Leak) -> float:
    """In days, how well its start is known: a growing leak shows only when it is weeks old."""
    return (
        _ABRUPT_DAYS
        if leak.course.is_abrupt
        else _GROWING_DAYS + _GROWING_SHARE * (leak.course.full - leak.course.start)
    )


def _z_score(leak: Leak, start: float) -> float:
    return abs(leak.course.start - start) / _start_error(leak)


def _beginning_at(scan: Scan, start: float) -> tuple[list[Leak], str]:
    """The likeliest leak to have begun then, and its rivals; and any reason for doubt."""
    tracker = scan.tracker
    near = (leak for leak in tracker.leaks if _z_score(leak, start) <= _FARTHEST and leak.course.end > start + 1)
    costs = {leak: _z_score(leak, start) ** 2 + 2 * np.log(_start_error(leak)) for leak in near}
    found = sorted((leak for leak in costs if costs[leak] <= min(costs.values()) + _RIVAL), key=costs.__getitem__)
    if len(found) > 1:
        names = listed(scan.network.junctions[scan.event(leak).junction].id for leak in found[1:])
        return found, tr("Another leak, near {names}, began at about that time and may be the one meant.", names=names)
    if found and (_z_score(found[0], start) > _CLOSE or abs(found[0].course.start - start) > _MOST_DAYS_APART):
        began = scan.record.when(found[0].course.start * DAY)
        return found, tr("This leak seems to have begun at {time}, and may not be the one meant.", time=began)
    if not found and (faint := tracker.add_beginning_at(start)):
        return [faint], tr("The leak is faint beside the others in the record, and may be misplaced.")
    return found, ""


def _location(scan: Scan, leaks: list[Leak], doubt: str, most: int) -> BurstLocation:
    network, window, sensors = scan.network, scan.tracker.window, len(scan.record.sensors)
    leak, events = leaks[0], [scan.event(one) for one in leaks]
    best, before = events[0].junction, window.days < leak.course.start - 1
    shown = (window.days >= leak.course.start - _FOLLOWED_DAYS - 1) & (window.days + 1 <= leak.course.end)
    shown[before.sum() - 1] = True
    effect = window.explained([leak])[shown, :sensors]
    others = window.explained([one for one in scan.tracker.changes if one is not leak])[shown, :sensors]
    changes = window.signal[shown, :sensors]
    changes, others = (values - column_means(values[before[shown]]) for values in (changes, others))
    latest = np.nan_to_num(changes - others)[-1][:, None]
    left = latest - window.response[:sensors, : window.junctions] * np.maximum(leak.amounts, 0)
    order = -leak.excess
    order[[event.junction for event in events[:most]]] = np.arange(len(events[:most]), 0, -1)
    return BurstLocation(
        network=network,
        best=best,
        flow_lps=np.maximum(leak.amounts, 0),
        misfit_m=np.sqrt((left**2).mean(axis=0)),
        rank=ranks(order, [junction.id for junction in network.junctions]),
        plausible=np.any([event.plausible for event in events], axis=0),
        simulated=np.arange(len(order)) == leak.place,
        evident=True,
        no_burst_misfit_m=float(np.sqrt(np.nanmean((changes - others)[-1] ** 2))),
        noise_m=float(np.nanmedian(scan.calibration.after_m)),
        simulations=1,
        convergence=[],
        sensor_names=scan.record.sensors,
        sensor_nodes=scan.record.nodes,
        times_s=(window.days[shown] * DAY).astype(int),
        evidence=Evidence(changes, others, None),
        effect_m=effect,
        leaks=[FittedLeak(event.junction, event.flow_lps) for event in events[:most]],
        doubt=doubt,
    )
