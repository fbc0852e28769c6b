"""The sudden bursts in a record, found without knowing when any began."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.signal import find_peaks

from ...feedback import Feedback
from ...io.readings.table import Readings
from ...messages import tr
from ...network.model import Network
from ...numeric import TINY, column_means
from ...types import Bools, Floats, Ints
from ...units import DAY, HOUR
from ..noise import LearntNoise
from ..options import BurstOptions
from ..record.hourly import Record
from .alarm import Alarm, level_passed_by
from .placing import MODEL_ERROR_SHARE, Placed, error_share, moments
from .series import Series, advanced, clock_lags, series_of, tell_lags, usual_step_s
from .window import BY_THE_MINUTE_S, LENGTHS_S, Window, at_that_time_of_day

# Our choices. Two events are at least this far apart, and one is followed for this long, in s.
_APART_S, _FOLLOWED_S = 900, 3 * HOUR
# The strongest so many are placed, and the first few of them on drawn models.
_MOST_EVENTS, _MOST_DRAWN = 400, 3
_PART_OF_DAY_S = 3 * HOUR
# Gaussian noise seldom passes this score, so a clean record gives fewer false alarms than were allowed.
_LEAST_SCORE = 25.0


class Sudden(NamedTuple):
    """Times are seconds from the model's start, and the flow is in L/s."""

    junction: int
    plausible: Bools
    start_s: float
    end_s: float | None
    """None if it still ran when it was last followed."""
    found_s: float
    flow_lps: float
    strength: float
    """Its score over the threshold."""


def sudden_bursts(
    network: Network, readings: Readings, record: Record, options: BurstOptions, feedback: Feedback
) -> list[Sudden] | None:
    """None unless the readings come by the minute. The threshold is learnt from the record itself."""
    step_s = usual_step_s(readings)
    if step_s > BY_THE_MINUTE_S or not options.alarms_a_day:
        return None
    names, nodes, shift = record.sensors, record.nodes, record.period.shift
    series = series_of(readings, names, options.unit.metres, step_s)
    lags = clock_lags(series.values, step_s)
    tell_lags(names, lags, step_s, feedback)
    values, windows = advanced(series.values, lags), [Window.lasting(round(s / step_s), step_s) for s in LENGTHS_S[:3]]
    scaled = _scores(network, nodes, series._replace(values=values), shift, windows, options, feedback)
    days = np.count_nonzero(~np.isnan(values).all(axis=1)) * step_s / DAY
    if not scaled.any():
        return None
    peaks = find_peaks(scaled.max(axis=0), distance=max(_APART_S / step_s, 1))[0]
    heights = scaled.max(axis=0)[peaks]
    share = options.alarms_a_day * days / max(len(peaks), 1)
    threshold = max(level_passed_by(heights, share, len(peaks)), _LEAST_SCORE) if len(peaks) else np.inf
    peaks = peaks[np.argsort(-heights, kind="stable")][: min(int((heights > threshold).sum()), _MOST_EVENTS)]
    text = tr(
        "Sudden bursts were sought at {rate:g} false alarms a day, so chance alone could give {count:.0f} in these "
        "{days:.1f} days. Trust the strongest.",
        rate=options.alarms_a_day,
        count=options.alarms_a_day * days,
        days=days,
    )
    feedback.warn(text)
    if not len(peaks):
        return []
    differences, chosen = [window.differences(values) for window in windows], []
    for row, length in zip(peaks, scaled[:, peaks].argmax(axis=0)):
        quiet = differences[length][at_that_time_of_day(series.times, series.times[row], step_s)]
        chosen.append((windows[length], windows[length].noise(quiet, options.noise_m), differences[length][row]))
    times, placed = series.times[peaks] - shift, dict[int, Placed]()
    for number, moment in moments(network, nodes, times, feedback):
        _, noise, difference = chosen[number]
        placed[number] = moment.place(difference, noise, options)
    found = []
    for number, (row, (window, noise, _)) in enumerate(zip(peaks.tolist(), chosen)):
        one, start_s = placed[number], float(times[number])
        error = (
            error_share(network, nodes, start_s, one, noise, feedback) if number < _MOST_DRAWN else MODEL_ERROR_SHARE
        )
        rows = _length(values, row, round(_FOLLOWED_S / step_s), one.effect_m, window, noise)
        found.append(
            Sudden(
                junction=one.best,
                plausible=one.plausible(error),
                start_s=start_s,
                end_s=None if rows is None else start_s + rows * step_s,
                found_s=start_s + window.during * step_s,
                flow_lps=float(one.flows_lps[one.best]),
                strength=float(scaled[:, row].max() / threshold),
            )
        )
    return [event for event in found if event.flow_lps >= options.least_flow_lps]


def _scores(
    network: Network,
    nodes: Ints,
    series: Series,
    shift: float,
    windows: list[Window],
    options: BurstOptions,
    feedback: Feedback,
) -> Floats:
    """By length and onset. Each part of the day has its own signatures and its own noise."""
    middles, times = np.arange(_PART_OF_DAY_S / 2, DAY, _PART_OF_DAY_S), series.times - shift
    samples = {part: moment.sample() for part, moment in moments(network, nodes, middles, feedback.quiet())}
    scores = np.zeros((len(windows), len(times)))
    for part, middle in enumerate(middles):
        feedback.step(part / len(middles))
        own, quiet = times % DAY // _PART_OF_DAY_S == part, at_that_time_of_day(times, middle, series.step_s)
        for length, window in enumerate(windows) if own.any() else ():
            alarm = Alarm(series.values, quiet, window, samples[part], options.noise_m, feedback)
            scores[length, own] = alarm.scores(alarm.differences(series.values)[own])
    return scores


def _length(
    values: Floats, onset: int, most_rows: int, effect: Floats, window: Window, noise: LearntNoise
) -> int | None:
    """The rows for which the readings stay nearer to the burst's effect than to none; None if that is all of them."""
    before = column_means(values[max(onset - window.before, 0) : onset])
    known = noise.usable & ~np.isnan(before)
    whitener, changes = noise.whitener(known), (values[onset + 1 : onset + 1 + most_rows] - before)[:, known]
    white = whitener @ effect[known]
    # A gap counts for neither.
    shares = np.where(np.isnan(changes), effect[known] / 2, changes) @ whitener.T @ white / max(white @ white, TINY)
    last = int(np.cumsum(shares - 0.5).argmax()) + 1
    return last + 1 if last < len(shares) - window.during else None
