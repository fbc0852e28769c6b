"""One sudden burst at a known time, against the minutes just before it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...feedback import Feedback
from ...hydraulics.demands import whole_days_cycle_s
from ...io.readings.options import Sensor
from ...io.readings.screening import as_heads, check_unit, tell_of_gaps_to_model
from ...io.readings.sensors import match_sensors
from ...io.readings.table import Readings
from ...messages import listed, require, tr
from ...network.model import Network
from ...numeric import column_means, ranks
from ...observed.clock import model_times, onset_of
from ...service.baseline import check_baseline
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..noise import LearntNoise
from ..options import BurstOptions
from ..single.evidence import Evidence
from ..single.location import BurstLocation, FittedLeak
from .alarm import Alarm
from .placing import error_share, moments
from .series import Series, advanced, clock_lags, series_of, stacked, tell_lags, usual_step_s
from .window import BY_THE_MINUTE_S, ENOUGH_WINDOWS, LEAST_BEFORE_S, LENGTHS_S, Window, at_that_time_of_day

FALSE_ALARM_SHARE = 0.005
"""Of quiet windows, this share would be taken for a burst."""
# Our choices. Readings up to this far apart will do if they end within the second of the burst.
_COARSEST_S, _SHORT_S = 300, 2 * HOUR
# Noise is learnt from at most this much of each table, and is doubted with less than the second in all.
_MOST_QUIET_S, _LITTLE_QUIET_S = 30 * DAY, DAY


class _Loggers(NamedTuple):
    """Their readings with the clocks set alike, and the quiet readings from before the row ``onset``."""

    names: list[str]
    nodes: Ints
    places: list[Sensor]
    lags: Floats
    series: Series
    onset: int
    quiet_times_s: Floats
    quiet: Floats


class _Trial(NamedTuple):
    """One length of burst."""

    window: Window
    noise: LearntNoise
    difference: Floats

    @property
    def known(self) -> Bools:
        return self.noise.usable & ~np.isnan(self.difference)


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
    loggers = _loggers(network, readings, reference, onset_s, step_s, options, feedback)
    rows, values = at_that_time_of_day(loggers.quiet_times_s, onset_s, step_s), loggers.series.values
    trials = [
        _Trial(
            one,
            one.noise(one.differences(loggers.quiet)[rows], options.noise_m),
            one.differences(values)[loggers.onset],
        )
        for one in _windows(after_s, step_s, options)
    ]
    if not (trials := [trial for trial in trials if trial.known.any()]):
        text = tr(
            "A short burst needs readings from just before it, and {count} or more quiet ones to learn the noise from.",
            count=2 * ENOUGH_WINDOWS,
        )
        require(options.burst_minutes is None, text)
        return None
    model_s = (onset_s - shift) % whole_days_cycle_s(network)
    # Several lengths share the chance of a false alarm, though not equally, since their windows overlap.
    chance = FALSE_ALARM_SHARE / np.sqrt(len(trials))
    for _, moment in moments(network, loggers.nodes, np.array([model_s]), feedback.part(0, 0.6)):
        alarms = (Alarm(loggers.quiet, rows, one.window, moment.sample(), options.noise_m, feedback) for one in trials)
        found = [(*one.score_near(values, loggers.onset), one.threshold(chance)) for one in alarms]
        best = int(np.argmax([score / threshold for score, _, threshold in found]))
        (score, onset, threshold), trial, modelled = found[best], trials[best], moment.heads
        moved = trial._replace(difference=trial.window.differences(values)[onset])
        # Readings that end with the burst may leave a later window without some loggers.
        is_moved = score > threshold and (moved.known >= trial.known).all()
        trial, onset = (moved, onset) if is_moved else (trial, loggers.onset)
        placed = moment.place(trial.difference, trial.noise, options)
    is_evident = score > threshold
    if not is_short and not is_evident:
        return None
    check_baseline(network, int(model_s), int(model_s), feedback)
    _tell_noise(trial, loggers, feedback)
    if late_s := (onset - loggers.onset) * step_s:
        feedback.info(tr("The fall begins {minutes:+g} minutes from the time given.", minutes=late_s / 60))
    offsets, evidence = _evidence(
        network, loggers._replace(onset=onset), trial.window, modelled, readings.name, options, feedback
    )
    share = error_share(network, loggers.nodes, model_s, placed, trial.noise, feedback.part(0.6, 1))
    # Misfits are shown in m, by the noise that a logger has of its own.
    noise_m = float(np.sqrt(np.linalg.eigvalsh(trial.noise.covariance[np.ix_(trial.known, trial.known)]).min()))
    misfits = noise_m * np.sqrt(np.maximum(placed.chi_squared - np.append(placed.gains, 0), 0) / trial.known.sum())
    is_best = np.arange(len(placed.gains)) == placed.best
    return BurstLocation(
        network=network,
        best=placed.best,
        flow_lps=placed.flows_lps,
        misfit_m=misfits[:-1],
        rank=ranks(placed.gains + is_best, [junction.id for junction in network.junctions]),
        plausible=placed.plausible(share),
        simulated=is_best,
        evident=is_evident,
        no_burst_misfit_m=float(misfits[-1]),
        noise_m=noise_m,
        simulations=placed.solves,
        convergence=[],
        sensor_names=loggers.names,
        sensor_nodes=loggers.nodes,
        times_s=np.rint(model_s + late_s + offsets * step_s).astype(int),
        evidence=evidence,
        effect_m=np.outer(offsets > 0, placed.effect_m),
        leaks=[FittedLeak(placed.best, float(placed.flows_lps[placed.best]))],
    )


def _loggers(
    network: Network,
    readings: Readings,
    reference: Readings | None,
    onset_s: float,
    step_s: float,
    options: BurstOptions,
    feedback: Feedback,
) -> _Loggers:
    sensors = match_sensors(network, readings, options, feedback)

    def series_before(table: Readings, last_s: float) -> Series:
        kept = (table.times >= last_s - _MOST_QUIET_S) & (table.times <= last_s)
        part = replace(table, times=table.times[kept], values=table.values[kept])
        return series_of(part, list(sensors), options.unit.metres, step_s)

    own = series_before(readings, onset_s + DAY)
    onset = own.row(onset_s)
    calm = [own._replace(values=own.values[:onset])]
    if reference is not None and usual_step_s(reference) <= 1.5 * step_s:
        calm.insert(0, series_before(reference, reference.times[-1]))
    times_s, quiet = stacked(calm)
    lags = clock_lags(quiet, step_s)
    return _Loggers(
        names=list(sensors),
        nodes=np.array([network.node_index[sensor.junction] for sensor in sensors.values()]),
        places=list(sensors.values()),
        lags=lags,
        series=own._replace(values=advanced(own.values, lags)),
        onset=onset,
        quiet_times_s=times_s,
        quiet=advanced(quiet, lags),
    )


def _evidence(
    network: Network,
    loggers: _Loggers,
    window: Window,
    modelled: Floats,
    table: str,
    options: BurstOptions,
    feedback: Feedback,
) -> tuple[Ints, Evidence]:
    """The window's rows, counted from the onset, and their heads. Those are checked against the ``modelled`` ones."""
    onset, values = loggers.onset, loggers.series.values
    offsets = np.arange(max(-window.before, -onset), min(window.during + 1, len(values) - onset))
    raw = values[onset + offsets] / options.unit.metres
    check_unit(network, loggers.places, raw, options.unit, modelled, table)
    heads = as_heads(network, loggers.places, raw, options.unit)
    tell_of_gaps_to_model(column_means(heads) - modelled, loggers.names, table, feedback)
    return offsets, Evidence(heads, np.tile(column_means(heads[offsets < 0]), (len(heads), 1)), heads[offsets < 0])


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
    shift = model_times(network, readings, options, feedback)[1]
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
    is_whole = options.burst_minutes is not None and after_s >= 60 * options.burst_minutes + max(
        lengths[0], LEAST_BEFORE_S
    )
    return [
        Window.lasting(rows, step_s, is_whole)
        for rows in sorted({max(round(length / step_s), 1) for length in lengths})
    ]


def _tell_noise(trial: _Trial, loggers: _Loggers, feedback: Feedback) -> None:
    step_s = loggers.series.step_s
    tell_lags(loggers.names, loggers.lags, step_s, feedback)
    text = tr(
        "The first {during:g} minutes of the burst were set against the {before:g} before it. The noise and the "
        "alarm's threshold were learnt from {hours:,.0f} hours of earlier readings, of which {share:.1%} would raise "
        "an alarm.",
        during=trial.window.during * step_s / 60,
        before=trial.window.before * step_s / 60,
        hours=len(trial.noise.samples) * step_s / HOUR,
        share=FALSE_ALARM_SHARE,
    )
    feedback.info(text)
    if np.count_nonzero(~np.isnan(loggers.quiet_times_s)) * step_s < _LITTLE_QUIET_S:
        feedback.warn(tr("With under a day of quiet readings, false alarms may be commoner than stated. Give more."))
    if unused := [name for name, ok in zip(loggers.names, trial.known) if not ok]:
        feedback.warn(
            tr("Sensors {names} have too few readings around the burst, and were left out.", names=listed(unused))
        )
