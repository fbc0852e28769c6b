"""Readings moved onto the model's clock and averaged within its time steps."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from scipy.sparse import csr_matrix

from ..feedback import Feedback
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..io.readings.options import ReadingOptions
from ..io.readings.table import Readings
from ..io.readings.times import Clock
from ..io.tables.timestamps import EPOCH
from ..messages import require, tr
from ..network.model import Network
from ..types import Floats, Ints
from ..units import DAY, HOUR

# A logger's clock may run this early: as a share of a step, and in seconds. Our choices.
_EARLY_SHARE, _EARLY_S = 0.05, 30


@dataclass(frozen=True)
class Period:
    """Readings as given, averaged within the model's steps. ``times`` are seconds from the model's start."""

    times: Ints
    values: Floats
    shift: float = 0.0
    """What was taken off the table's own times."""


def model_times(
    network: Network, readings: Readings, options: ReadingOptions, feedback: Feedback
) -> tuple[Floats, float]:
    """Seconds from the model's start, and what was taken off the table's own times to get them."""
    times, model = readings.times, network.options
    if readings.clock == Clock.SNAPSHOT:
        running = through_its_cycle(network, options.hour, feedback)
        time = chosen_time(running, options.hour, feedback)
        if options.hour is None and running.options.duration:
            feedback.warn(
                tr(
                    "{file} has no times, so it is taken as a snapshot at the peak, hour {hour:g}. Set the hour if "
                    "that is wrong.",
                    file=readings.name,
                    hour=time / HOUR,
                )
            )
        return times + time, 0.0
    if readings.clock == Clock.SAMPLES:
        minutes = options.sample_minutes or model.report_timestep / 60
        say = feedback.info if options.sample_minutes else feedback.warn
        say(
            tr(
                "{file} only numbers its rows. They are taken as {minutes:g} minutes apart, from the model's start.",
                file=readings.name,
                minutes=minutes,
            )
        )
        first_number = 1 if times[0] == 1 else 0
        return (times - first_number) * minutes * 60, 0.0
    if readings.clock == Clock.MODEL_START:
        return times, 0.0
    used = {demand.pattern for demand in network.demands if demand.demand_lps}
    spans = (len(values) * model.pattern_timestep for name, values in network.patterns.items() if name in used)
    cycle = math.lcm(DAY, *spans)
    if options.model_start and readings.clock == Clock.EPOCH:
        start = (options.model_start - EPOCH).total_seconds()
        start += (times[0] - start) // cycle * cycle
    else:
        start = model.start_clocktime + (times[0] - model.start_clocktime + 2 * _EARLY_S) // DAY * DAY
        if cycle > DAY:
            feedback.warn(
                tr(
                    "The model's patterns differ from day to day, and {file} is taken to begin on its first day. Set "
                    "the model's start date if that is wrong.",
                    file=readings.name,
                )
            )
    when = EPOCH + timedelta(seconds=start)
    shown = when if readings.clock == Clock.EPOCH else when.time()
    feedback.info(tr("{file}: the model's hour 0 is {time}.", file=readings.name, time=shown))
    return np.maximum(times - start, 0), start


def onset_of(burst_time: datetime | float, readings: Readings, shift: float) -> float:
    if not isinstance(burst_time, datetime):
        return burst_time * HOUR
    require(
        readings.clock == Clock.EPOCH,
        tr("{file} has no dates, so give the burst time in hours from the model's start.", file=readings.name),
    )
    return (burst_time - EPOCH).total_seconds() - shift


def step_starts(times: Floats, step: int) -> Ints:
    return ((times + min(_EARLY_SHARE * step, _EARLY_S)) // step).astype(int) * step


def binned(times: Floats, values: Floats, step: int, shift: float = 0.0) -> Period:
    steps, row = np.unique(step_starts(times, step), return_inverse=True)
    gather = csr_matrix((np.ones(len(row)), (row, np.arange(len(row)))), shape=(len(steps), len(row)))
    totals, counts = gather @ np.nan_to_num(values), gather @ ~np.isnan(values)
    return Period(steps, np.where(counts, totals / np.maximum(counts, 1), np.nan), shift)
