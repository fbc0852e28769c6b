"""A long record as hourly heads and flows on the model's clock."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from ...feedback import Feedback
from ...hydraulics.demands import whole_days_cycle_s
from ...io.readings.options import Sensor
from ...io.readings.sensors import match_sensors
from ...io.readings.table import Readings
from ...io.readings.times import Clock
from ...io.tables.timestamps import EPOCH
from ...messages import require, tr
from ...network.model import Network
from ...observed.clock import Period, binned, model_times
from ...observed.metered import Metered, Meters
from ...types import Ints
from ...units import DAY, HOUR
from ..options import BurstOptions

MAX_DAYS = 1100


@dataclass(frozen=True)
class Record:
    """``period`` has a row for every hour, and the readings in the options' unit."""

    name: str
    sensors: list[str]
    nodes: Ints
    places: list[Sensor]
    period: Period
    metered: Metered
    is_dated: bool

    def when(self, time_s: float) -> str:
        """A date and time, or hours from the start of a record without dates."""
        seconds = time_s + self.period.shift
        return f"{EPOCH + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S}" if self.is_dated else f"{seconds / HOUR:g}"

    def between(self, network: Network, first_s: float, last_s: float) -> Record:
        """Moved earlier by whole cycles of the patterns, so that the model need not run through what is left out."""
        period, cycle = self.period, whole_days_cycle_s(network)
        rows = (period.times >= first_s) & (period.times <= last_s)
        earlier = int(max(first_s, 0) // cycle * cycle)
        part = Period(period.times[rows] - earlier, period.values[rows], period.shift + earlier)
        return replace(self, period=part, metered=self.metered.rows(rows, earlier))


def hourly_record(
    network: Network, readings: Readings, flows: Readings | None, options: BurstOptions, feedback: Feedback
) -> Record:
    require(
        readings.clock != Clock.SNAPSHOT,
        tr("{file} has several readings a sensor but no times. Add a column named 'time'.", file=readings.name),
    )
    sensors = match_sensors(network, readings, options, feedback)
    times, shift = model_times(network, readings, options, feedback)
    require(
        times[-1] <= MAX_DAYS * DAY,
        tr(
            "{file} passes the limit of {limit:,} days. Shorten it, or check the time column.",
            file=readings.name,
            limit=MAX_DAYS,
        ),
    )
    values = readings.values[:, [readings.sensors.index(name) for name in sensors]]
    found = binned(times, np.where(values == 0, np.nan, values), HOUR)
    hours = np.arange(found.times[0], found.times[-1] + 1, HOUR)
    period = Period(hours, np.full((len(hours), len(sensors)), np.nan), shift)
    period.values[np.searchsorted(hours, found.times)] = found.values
    none, no_columns = np.zeros(0, dtype=int), np.zeros((len(hours), 0))
    metered = Metered(none, none, hours, no_columns, no_columns, np.zeros(0), no_columns)
    if flows:
        metered = Meters(network, flows, options, feedback).during(period, HOUR)
        require(
            not metered.is_empty,
            tr("{file} has no values at the times of the readings. Check its time column.", file=flows.name),
        )
    nodes = np.array([network.node_index[sensor.junction] for sensor in sensors.values()])
    return Record(
        readings.name, list(sensors), nodes, list(sensors.values()), period, metered, readings.clock == Clock.EPOCH
    )
