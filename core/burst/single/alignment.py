"""The readings of one burst, parted into the period with it and the reference period."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...feedback import Feedback
from ...io.readings.options import Sensor
from ...io.readings.sensors import match_sensors
from ...io.readings.table import Readings
from ...messages import require, tr
from ...network.model import Network
from ...observed.clock import Period, binned, model_times, onset_of
from ...types import Floats, Ints
from ...units import HOUR
from ..options import BurstOptions

MAX_STEPS = 10_000
# Our choice: tanks move little in a quarter of an hour.
_FINEST_STEP_S = 900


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


def align(
    network: Network, readings: Readings, reference: Readings | None, options: BurstOptions, feedback: Feedback
) -> Aligned:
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
        before = times < onset // step * step
        onset = math.ceil(onset / step) * step
        after = times >= onset if (times >= onset).any() else after
        earlier = binned(times[before], values[before], step, shift) if before.any() else None
        times, values = times[after], values[after]
    if reference is not None:
        matched = match_sensors(network, reference, options, feedback)
        columns = {sensor: reference.sensors.index(name) for name, sensor in matched.items()}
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
            "give the time of the burst, or check the time column.",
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


def _step(network: Network, times: Floats) -> int:
    """The model's own step, or a finer one where tanks move between frequent readings."""
    step = network.options.longest_step
    if len(times) > 1 and network.tanks:
        spacing = max(round(float(np.median(np.diff(times))) / 60) * 60, _FINEST_STEP_S)
        return spacing if step % spacing == 0 else step
    return step
