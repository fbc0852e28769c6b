"""How loggers' and meters' tables are to be read."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum

from ...messages import mark
from ...units import SCALES
from ...validation import Check

UNIT_NAMES = (
    mark("pressure in m"),
    mark("pressure in kPa"),
    mark("pressure in bar"),
    mark("pressure in psi"),
    mark("head in m"),
    mark("pressure in MPa"),
    mark("pressure in ft"),
    mark("head in ft"),
)


class ReadingUnit(IntEnum):
    """What the readings hold: a pressure or a head, in some unit."""

    METRES = 0
    KPA = 1
    BAR = 2
    PSI = 3
    HEAD = 4
    MPA = 5
    FEET = 6
    HEAD_FEET = 7

    @property
    def is_head(self) -> bool:
        return self in (ReadingUnit.HEAD, ReadingUnit.HEAD_FEET)

    @property
    def metres(self) -> float:
        """What one is worth in metres of water."""
        return SCALES["pressure"][("m", "kPa", "bar", "psi", "m", "MPa", "ft", "ft")[self]]


class FlowUnit(IntEnum):
    """Of a meter whose table states none."""

    LPS = 0
    CMH = 1
    GPM = 2


FLOW_UNIT_NAMES = ("L/s", "m³/h", "gpm")


class DateOrder(IntEnum):
    """How to read a date such as 03/04/2024."""

    DETECT = 0
    DAY_FIRST = 1
    MONTH_FIRST = 2


@dataclass(frozen=True)
class ReadingFormat:
    """Settles what a table of readings leaves open. Each may be left empty.

    Parameters
    ----------
    time_column, name_column, value_column : the columns of times, of sensors' names and of readings.
    good_quality : the codes that mark a good reading, parted by commas.
    of_meters : the table holds flows and tank levels, not pressures.
    """

    time_column: str = ""
    name_column: str = ""
    value_column: str = ""
    good_quality: str = ""
    of_meters: bool = False

    def __post_init__(self) -> None:
        for name in ("time_column", "name_column", "value_column", "good_quality"):
            Check(self).instance(name, str)


@dataclass(frozen=True)
class Sensor:
    """A pressure logger.

    Parameters
    ----------
    junction : the id of the junction at which it is read.
    height_m : how far it sits above that junction's elevation, in m.
    """

    junction: str
    height_m: float = 0.0

    def __post_init__(self) -> None:
        check = Check(self)
        check.instance("junction", str)
        check.numbers("height_m", least=-1000, most=1000)


class ReadingOptions:
    """The fields that tell how to read loggers and meters, for the options of any analysis that takes them."""

    unit: ReadingUnit
    sensors: dict[str, Sensor]
    model_start: datetime | None
    hour: float | None
    sample_minutes: float | None
    flow_unit: FlowUnit
    meters: dict[str, str]

    def check_reading(self) -> None:
        check = Check(self)
        check.choice("unit", ReadingUnit)
        check.by_id("sensors", Sensor)
        check.instance("model_start", datetime)
        check.hours("hour")
        check.numbers("sample_minutes")
        check.choice("flow_unit", FlowUnit)
        check.by_id("meters", str)
