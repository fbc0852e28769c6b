from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum

from ..messages import mark

UNIT_NAMES = (
    mark("pressure in m"),
    mark("pressure in kPa"),
    mark("pressure in bar"),
    mark("pressure in psi"),
    mark("head in m"),
)


class BurstMethod(IntEnum):
    EVERY_JUNCTION = 0
    CUCKOO = 1
    GENETIC = 2
    SWARM = 3


# The name under which scripts have imported it from this module.
Method = BurstMethod


class ReadingUnit(IntEnum):
    METRES = 0
    KPA = 1
    BAR = 2
    PSI = 3
    HEAD = 4


class DateOrder(IntEnum):
    DETECT = 0
    DAY_FIRST = 1
    MONTH_FIRST = 2


@dataclass(frozen=True)
class Sensor:
    junction: str
    height_m: float = 0.0
    """How far the logger sits above the junction's elevation."""


@dataclass(frozen=True)
class BurstOptions:
    unit: ReadingUnit = ReadingUnit.METRES
    method: BurstMethod = BurstMethod.EVERY_JUNCTION
    seed: int = 1
    sensors: dict[str, Sensor] = field(default_factory=dict)
    """By the name in the readings. A name that is not here is taken as a junction's id."""
    burst_time: datetime | float | None = None
    """When the burst began, as the readings give time. Earlier readings are then the reference."""
    model_start: datetime | None = None
    """The date and time of the model's hour 0. Unset, its start clock time on the day that each table begins."""
    hour: float | None = None
    """The model's hour for a single snapshot. Unset, the peak of demand."""
    sample_minutes: float | None = None
    """For readings that are only numbered. Unset, the model's report step."""
    noise_m: float | None = None
    """The standard deviation of a reading. Unset, it is estimated."""
    max_flow_lps: float | None = None
    candidates: int = 0
    """How many junctions to simulate exactly. 0 chooses by the network's size."""
    population: int = 0
    """For the published searches; with 0, this and ``generations`` follow the paper."""
    generations: int = 0
    skip_islands: bool = False
    threads: int = 0
