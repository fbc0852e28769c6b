"""Readings moved onto the model's clock, junctions and time steps."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from ..feedback import LOG, Feedback
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..io.tables.layer import Layer
from ..io.tables.measures import measures
from ..io.tables.text import folded
from ..io.tables.timestamps import EPOCH
from ..messages import InputError, listed, require, tr
from ..network.model import Network
from ..types import Floats, Ints
from ..units import DAY, HOUR, SCALES
from .loggers.columns import sensor_names
from .loggers.times import Clock
from .options import BurstOptions, Sensor
from .readings import Readings
from .screening import wild_values

MAX_STEPS = 10_000
SENSOR_REACH_M = 100.0
_FINEST_STEP_S = 900


@dataclass(frozen=True)
class Period:
    """Readings as given, averaged within the model's steps. ``times`` are seconds from the model's start."""

    times: Ints
    values: Floats
    shift: float = 0.0
    """What was taken off the table's own times."""


@dataclass(frozen=True)
class Aligned:
    names: list[str]
    sensors: list[Sensor]
    nodes: Ints
    """Each sensor's junction."""
    step_s: int
    onset_s: int
    burst: Period
    reference: Period | None


def place_sensors(
    network: Network,
    layer: Layer,
    name_field: str | None = None,
    height_field: str | None = None,
    feedback: Feedback = LOG,
) -> dict[str, Sensor]:
    """Each point is read at its nearest junction."""
    names = layer.labels(name_field or layer.find("sensor", "name", "id"))
    heights = np.nan_to_num(measures(layer, height_field or layer.find("height_m", "offset_m"), "length", feedback))
    junctions = [junction for junction in network.junctions if junction.xy]
    tree, sensors = cKDTree(np.reshape([junction.xy for junction in junctions], (-1, 2))), {}
    for row, name in enumerate(names):
        distance, nearest = tree.query(layer.point(row)) if layer.point(row) else (math.inf, 0)
        if name in sensors:
            raise InputError(layer.bad_value(row, name_field or "id", name, tr("It is listed twice. Remove one.")))
        require(
            distance <= SENSOR_REACH_M,
            tr(
                "Layer '{layer}': sensor {name} is not within {distance:g} m of a junction. Move it, or check the CRS.",
                layer=layer.name,
                name=name,
                distance=SENSOR_REACH_M,
            ),
        )
        sensors[name] = Sensor(junctions[nearest].id, float(heights[row]))
    feedback.info(
        tr(
            "Sensors are read at their nearest junctions: {names}.",
            names=listed(
                (f"{name} → {s.junction}" + f" ({s.height_m:+g} m)" * bool(s.height_m) for name, s in sensors.items()),
                60,
            ),
        )
    )
    return sensors


def junctions_near(network: Network, layer: Layer, feedback: Feedback) -> tuple[str, ...]:
    """The junction nearest to each point. Points far from any are left out, and named."""
    layer, junctions = layer.single_points()[0], [junction for junction in network.junctions if junction.xy]
    points = [layer.point(row) or (1e30, 1e30) for row in range(len(layer.rows))]
    distances, nearest = cKDTree(np.reshape([junction.xy for junction in junctions], (-1, 2))).query(
        np.reshape(points, (-1, 2))
    )
    if far := [name for name, distance in zip(layer.labels(), distances) if distance > SENSOR_REACH_M]:
        feedback.warn(
            tr(
                "Layer '{layer}': points {names} are not within {distance:g} m of a junction, and were left out.",
                layer=layer.name,
                names=listed(far),
                distance=SENSOR_REACH_M,
            )
        )
    return tuple(junctions[row].id for row in nearest[distances <= SENSOR_REACH_M])


def align(
    network: Network, readings: Readings, reference: Readings | None, options: BurstOptions, feedback: Feedback
) -> Aligned:
    readings = screened(readings, options, feedback)
    reference = reference and screened(reference, options, feedback)
    sensors = match_sensors(network, readings, options, feedback)
    names = list(sensors)
    times, shift = model_times(network, readings, options, feedback)
    values, step = readings.values[:, [readings.sensors.index(name) for name in names]], _step(network, times)
    onset, earlier = 0.0, None
    if options.burst_time is not None:
        onset = onset_of(options.burst_time, readings, shift)
        after = times >= onset
        require(
            after.any() and (reference or not after.all()),
            tr("The burst time must lie within the readings of {file}. Correct it.", file=readings.name),
        )
        # The step in which the burst begins belongs to neither period.
        before, onset = times < onset // step * step, math.ceil(onset / step) * step
        after = times >= onset if (times >= onset).any() else after
        earlier = binned(times[before], values[before], step, shift) if before.any() else None
        times, values = times[after], values[after]
    if reference is not None:
        columns = {
            sensor: reference.sensors.index(name)
            for name, sensor in match_sensors(network, reference, options, feedback).items()
        }
        padded = np.column_stack([reference.values, np.full(len(reference.times), np.nan)])
        wanted = [
            reference.sensors.index(name) if name in reference.sensors else columns.get(sensor, -1)
            for name, sensor in sensors.items()
        ]
        reference_times, reference_shift = model_times(network, reference, options, feedback)
        earlier = binned(reference_times, padded[:, wanted], step, reference_shift)
    burst = binned(times, values, step, shift)
    last = max(burst.times[-1], earlier.times[-1] if earlier else 0)
    require(
        last / step <= MAX_STEPS,
        tr(
            "The readings run to hour {hour:g} of the model, past the limit of {limit:,} time steps. Shorten them, "
            "give "
            "the time of the burst, or check the time column.",
            hour=last / HOUR,
            limit=MAX_STEPS,
        ),
    )
    return Aligned(
        names=names,
        sensors=list(sensors.values()),
        nodes=np.array([network.node_index[sensor.junction] for sensor in sensors.values()]),
        step_s=step,
        onset_s=int(min(onset, burst.times[0])),
        burst=burst,
        reference=earlier,
    )


def screened(readings: Readings, options: BurstOptions, feedback: Feedback) -> Readings:
    """In the options' unit and without wild values, which averaging would hide."""
    scales = [SCALES["pressure"].get(readings.units.get(name, ""), options.unit.metres) for name in readings.sensors]
    if readings.units:
        stated = listed(dict.fromkeys(readings.units.values()))
        feedback.info(tr("{file} states its units, and was read in them: {units}.", file=readings.name, units=stated))
    wild = wild_values(readings.values * scales) & (readings.values != 0)
    if wild.any():
        found = (
            f"{readings.sensors[sensor]} ({readings.values[row, sensor]:g})" for row, sensor in zip(*np.nonzero(wild))
        )
        feedback.warn(
            tr(
                "{file}: {count} wild readings were taken as gaps: {values}.",
                file=readings.name,
                count=int(wild.sum()),
                values=listed(found),
            )
        )
    return replace(readings, values=np.where(wild, np.nan, readings.values * (np.array(scales) / options.unit.metres)))


def match_sensors(network: Network, readings: Readings, options: BurstOptions, feedback: Feedback) -> dict[str, Sensor]:
    known = {**{junction.id: Sensor(junction.id) for junction in network.junctions}, **options.sensors}
    loosely: dict[str, Sensor | None] = {}
    for name, sensor in known.items():
        loosely[folded(name)] = sensor if loosely.get(folded(name), sensor) == sensor else None
    matched = {}
    for name in readings.sensors:
        found = next(filter(None, (known.get(one) or loosely.get(folded(one)) for one in sensor_names(name))), None)
        if found and found.junction in network.node_index:
            matched[name] = found
    unknown = listed(name for name in readings.sensors if name not in matched)
    require(
        matched,
        tr(
            "{file}: no sensor ({names}) is named after a junction. Rename them, or give a sensor layer.",
            file=readings.name,
            names=unknown,
        ),
    )
    if unknown:
        feedback.warn(
            tr(
                "{file}: unknown sensors {names} are not junctions of the network and were left out. Rename them, or "
                "give a sensor layer.",
                file=readings.name,
                names=unknown,
            )
        )
    return matched


def model_times(
    network: Network, readings: Readings, options: BurstOptions, feedback: Feedback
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
        return (times - (times[0] == 1)) * minutes * 60, 0.0
    if readings.clock == Clock.MODEL_START:
        return times, 0.0
    used = {demand.pattern for demand in network.demands if demand.demand_lps}
    cycle = math.lcm(
        DAY, *(len(values) * model.pattern_timestep for name, values in network.patterns.items() if name in used)
    )
    if options.model_start and readings.clock == Clock.EPOCH:
        start = (options.model_start - EPOCH).total_seconds()
        start += (times[0] - start) // cycle * cycle
    else:
        start = model.start_clocktime + (times[0] - model.start_clocktime + 60) // DAY * DAY
        if cycle > DAY:
            feedback.warn(
                tr(
                    "The model's patterns differ from day to day, and {file} is taken to begin on its first day. Set "
                    "the model's start date if that is wrong.",
                    file=readings.name,
                )
            )
    when = EPOCH + timedelta(seconds=start)
    feedback.info(
        tr(
            "{file}: the model's hour 0 is {time}.",
            file=readings.name,
            time=when if readings.clock == Clock.EPOCH else when.time(),
        )
    )
    return np.maximum(times - start, 0), start


def onset_of(burst_time: datetime | float, readings: Readings, shift: float) -> float:
    if not isinstance(burst_time, datetime):
        return burst_time * HOUR
    require(
        readings.clock == Clock.EPOCH,
        tr("{file} has no dates, so give the burst time in hours from the model's start.", file=readings.name),
    )
    return (burst_time - EPOCH).total_seconds() - shift


def _step(network: Network, times: Floats) -> int:
    """The model's own step, or a finer one where tanks move between frequent readings."""
    step = network.options.longest_step
    if len(times) > 1 and network.tanks:
        spacing = max(round(float(np.median(np.diff(times))) / 60) * 60, _FINEST_STEP_S)
        return spacing if step % spacing == 0 else step
    return step


def binned(times: Floats, values: Floats, step: int, shift: float = 0.0) -> Period:
    # A logger's clock may run a little early.
    steps, row = np.unique((times + min(step / 20, 30)) // step, return_inverse=True)
    gather = csr_matrix((np.ones(len(row)), (row, np.arange(len(row)))), shape=(len(steps), len(row)))
    totals, counts = gather @ np.nan_to_num(values), gather @ ~np.isnan(values)
    return Period(steps.astype(int) * step, np.where(counts, totals / np.maximum(counts, 1), np.nan), shift)
