"""One sudden burst at a known time, against the minutes just before it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...feedback import Feedback
from ...hydraulics.demands import Demands, whole_days_cycle_s
from ...io.readings.screening import as_heads, check_unit, screened, without_faults
from ...io.readings.sensors import match_sensors
from ...io.readings.table import Readings
from ...messages import listed, require, tr
from ...network.model import Network
from ...numeric import column_means, ranks
from ...observed.clock import model_times, onset_of
from ...service.baseline import check_baseline
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..options import BurstOptions
from ..single.evidence import Evidence
from ..single.location import BurstLocation, FittedLeak
from ..single.search import LEAST_MAX_FLOW_LPS
from .alarm import Alarm
from .noise import ENOUGH_WINDOWS, LearntNoise, Window, at_that_time_of_day
from .placing import Placed, error_share, moments
from .series import advanced, clock_lags, series_of, stacked, tell_lags, usual_step_s

FALSE_ALARM_SHARE = 0.007
"""Of quiet windows, this share would be taken for a burst."""
BY_THE_MINUTE_S = 120
"""Readings at most this far apart can show a sudden burst."""
LENGTHS_S = (240, 420, 900, 1800)
"""The lengths of burst that are tried, where it is not known."""
# Our choices. Readings up to this far apart will do if they end within the second of the burst.
_COARSEST_S, _SHORT_S = 300, 2 * HOUR
# Noise is learnt from at most this much of each table, and is doubted with less than the second in all.
_MOST_QUIET_S, _LITTLE_QUIET_S = 30 * DAY, DAY


class Trial(NamedTuple):
    """One length of burst, tried."""

    noise: LearntNoise
    difference: Floats
    placed: Placed
    margin: float
    """Its score over the alarm's threshold."""
    quiet_s: float


def max_flow_lps(network: Network, options: BurstOptions) -> float:
    demand = np.abs(Demands(network).of_junctions([0])).sum()
    return options.max_flow_lps or max(float(demand), LEAST_MAX_FLOW_LPS)


def locate_sudden(
    network: Network, readings: Readings, reference: Readings | None, options: BurstOptions, feedback: Feedback
) -> BurstLocation | None:
    """None if the readings do not suit it; or if they go on for hours and show no sudden burst."""
    step_s = usual_step_s(readings)
    if step_s > _COARSEST_S or (joined := _with_onset(network, readings, reference, options, feedback)) is None:
        return None
    readings, reference, onset_s, shift = joined
    after_s = readings.times[-1] - onset_s
    is_short = after_s <= _SHORT_S or options.burst_minutes is not None
    if after_s < step_s or onset_s <= readings.times[0] or not (is_short or step_s <= BY_THE_MINUTE_S):
        return None
    quiet, near = feedback.quiet(), np.abs(readings.times - onset_s + _MOST_QUIET_S / 2) <= _MOST_QUIET_S / 2 + DAY
    part = replace(readings, times=readings.times[near], values=readings.values[near])
    sensors = match_sensors(network, part, options, quiet)
    names, nodes = list(sensors), np.array([network.node_index[sensor.junction] for sensor in sensors.values()])
    own = series_of(screened(part, options, quiet), names, options.unit.metres, step_s)
    onset = own.row(onset_s)
    calm = [own._replace(values=own.values[:onset])]
    if reference is not None and usual_step_s(reference) <= 1.5 * step_s:
        kept = reference.times >= reference.times[-1] - _MOST_QUIET_S
        other = screened(replace(reference, times=reference.times[kept], values=reference.values[kept]), options, quiet)
        calm.insert(0, series_of(other, names, options.unit.metres, step_s))
    clock_s, quiet_values = stacked(calm)
    lags = clock_lags(quiet_values, step_s)
    own, quiet_values = own._replace(values=advanced(own.values, lags)), advanced(quiet_values, lags)
    windows = _windows(after_s, step_s, options)
    rows = at_that_time_of_day(clock_s, onset_s, step_s)
    noises = [LearntNoise(window.differences(quiet_values)[rows], window, options.noise_m) for window in windows]
    tests = [(noise, noise.window.differences(own.values)[onset]) for noise in noises]
    if not (tests := [(noise, one) for noise, one in tests if (noise.usable & ~np.isnan(one)).any()]):
        text = tr(
            "A short burst needs readings from just before it, and {count} or more quiet ones to learn the noise from.",
            count=2 * ENOUGH_WINDOWS,
        )
        require(options.burst_minutes is None, text)
        return None
    model_s = (onset_s - shift) % whole_days_cycle_s(network)
    for _, moment in moments(network, nodes, np.array([model_s]), feedback.part(0, 0.6)):
        # Several lengths share the chance of a false alarm, though not equally, since their windows overlap.
        chance, margins = FALSE_ALARM_SHARE / np.sqrt(len(tests)), []
        for noise, _ in tests:
            alarm = Alarm(quiet_values, rows, noise.window, moment.sample(), options.noise_m, feedback)
            margins.append(float(alarm.scores(alarm.differences(own.values)[[onset]])[0] / alarm.threshold(chance)))
        (noise, difference), modelled = tests[int(np.argmax(margins))], moment.heads
        placed = moment.place(difference, noise, max_flow_lps(network, options))
        trial = Trial(noise, difference, placed, max(margins), np.count_nonzero(~np.isnan(clock_s)) * step_s)
    if not is_short and trial.margin <= 1:
        return None
    match_sensors(network, screened(part, options, feedback), options, feedback)
    model_times(network, readings, options, feedback)
    check_baseline(network, int(model_s), int(model_s), feedback)
    window = trial.noise.window
    rows = np.arange(max(onset - window.before, 0), min(onset + window.during + 1, len(own.values)))
    raw, places = own.values[rows] / options.unit.metres, list(sensors.values())
    check_unit(network, places, raw, options.unit, modelled, readings.name)
    heads = as_heads(network, places, raw, options.unit)
    without_faults(raw[:1] * np.nan, column_means(heads)[None], modelled[None], names, readings.name, feedback)
    tell_lags(names, lags, step_s, feedback)
    _tell_noise(trial, names, step_s, feedback)
    share = error_share(network, nodes, model_s, trial.placed, trial.noise, feedback.part(0.6, 1))
    before = np.tile(column_means(heads[rows < onset]), (len(rows), 1))
    times = np.rint(model_s + (rows - onset) * step_s).astype(int)
    return _location(
        network, trial, share, Evidence(heads, before, heads[rows < onset]), times, names, nodes, rows > onset
    )


def _with_onset(
    network: Network, readings: Readings, reference: Readings | None, options: BurstOptions, feedback: Feedback
) -> tuple[Readings, Readings | None, float, float] | None:
    """The readings, the reference, the burst's time on the readings' clock, and the model's start on it.

    A reference that runs up to the readings is joined to them.
    """
    if reference is not None and _runs_up_to(reference, readings):
        times, values = np.append(reference.times, readings.times), np.vstack([reference.values, readings.values])
        whole, reference = replace(readings, times=times, values=values), None
    elif options.burst_time is None:
        return None
    else:
        whole = readings
    shift = model_times(network, readings, options, feedback.quiet())[1]
    onset = readings.times[0] if options.burst_time is None else onset_of(options.burst_time, readings, shift) + shift
    return whole, reference, onset, shift


def _runs_up_to(reference: Readings, readings: Readings) -> bool:
    is_alike = (reference.sensors, reference.clock, reference.units) == (
        readings.sensors,
        readings.clock,
        readings.units,
    )
    return is_alike and 0 < readings.times[0] - reference.times[-1] <= 3 * _COARSEST_S


def _windows(after_s: float, step_s: float, options: BurstOptions) -> list[Window]:
    """Readings that end soon after the burst are taken to end with it."""
    lengths: list[float] = [length for length in LENGTHS_S if length <= after_s]
    if options.burst_minutes is not None:
        lengths = [min(60 * options.burst_minutes - step_s, after_s)]
    elif after_s <= LENGTHS_S[2]:
        lengths = [after_s]
    return [Window.lasting(rows, step_s) for rows in sorted({max(round(length / step_s), 1) for length in lengths})]


def _tell_noise(trial: Trial, names: list[str], step_s: float, feedback: Feedback) -> None:
    noise = trial.noise
    text = tr(
        "The first {during:g} minutes of the burst were set against the {before:g} before it. The noise and the "
        "alarm's threshold were learnt from {hours:,.0f} hours of earlier readings, of which {share:.1%} would raise "
        "an alarm.",
        during=noise.window.during * step_s / 60,
        before=noise.window.before * step_s / 60,
        hours=len(noise.quiet) * step_s / HOUR,
        share=FALSE_ALARM_SHARE,
    )
    feedback.info(text)
    if trial.quiet_s < _LITTLE_QUIET_S:
        feedback.warn(tr("With under a day of quiet readings, false alarms may be commoner than stated. Give more."))
    if unused := [name for name, ok in zip(names, noise.usable & ~np.isnan(trial.difference)) if not ok]:
        feedback.warn(
            tr("Sensors {names} have too few readings around the burst, and were left out.", names=listed(unused))
        )


def _location(
    network: Network,
    trial: Trial,
    share: float,
    evidence: Evidence,
    times_s: Ints,
    names: list[str],
    nodes: Ints,
    is_during: Bools,
) -> BurstLocation:
    placed, noise = trial.placed, trial.noise
    known = noise.usable & ~np.isnan(trial.difference)
    # Misfits are shown in m, by the noise that a logger has of its own.
    noise_m = float(np.sqrt(np.linalg.eigvalsh(noise.covariance[np.ix_(known, known)]).min()))
    misfits = noise_m * np.sqrt(np.maximum(placed.chi_squared - np.append(placed.gains, 0), 0) / known.sum())
    return BurstLocation(
        network=network,
        best=placed.best,
        flow_lps=placed.flows_lps,
        misfit_m=misfits[:-1],
        rank=ranks(placed.gains + (np.arange(len(placed.gains)) == placed.best), [j.id for j in network.junctions]),
        plausible=placed.plausible(share),
        simulated=np.arange(len(placed.gains)) == placed.best,
        evident=trial.margin > 1,
        no_burst_misfit_m=float(misfits[-1]),
        noise_m=noise_m,
        simulations=placed.solves,
        convergence=[],
        sensor_names=names,
        sensor_nodes=nodes,
        times_s=times_s,
        evidence=evidence,
        effect_m=np.outer(is_during, placed.effect_m),
        leaks=[FittedLeak(placed.best, float(placed.flows_lps[placed.best]))],
    )
