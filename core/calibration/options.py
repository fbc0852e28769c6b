from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime

from ..io.readings.options import FlowUnit, ReadingOptions, ReadingUnit, Sensor
from ..validation import Check


@dataclass(frozen=True)
class CalibrationOptions(ReadingOptions):
    """How measurements are understood, and pipes grouped.

    Parameters
    ----------
    unit : what the readings hold, where their table does not say.
    sensors : by the name in the readings. A name that is not here is taken as a junction's id.
    flow_unit : of meters whose table does not say.
    meters : a link's or a tank's id, by the name in the table of flows. A name that is not here is taken as one.
    model_start : the date and time of the model's hour 0. Unset, its clock time on the day that the readings begin.
    hour : the model's hour for a single snapshot. Unset, the peak of demand.
    sample_minutes : the minutes between readings that are only numbered. Unset, the model's report step.
    groups : by pipe id, a name such as its material and age. Unset, pipes of one roughness are a group. Each size of
        pipe is a group as well.
    find_closures : look for pipes and valves that seem shut, and shut them in the calibrated network.
    seed : of the models drawn to map the uncertainty.
    skip_islands : leave out parts that have no source, in place of refusing them.
    """

    unit: ReadingUnit = ReadingUnit.METRES
    sensors: dict[str, Sensor] = field(default_factory=dict)
    flow_unit: FlowUnit = FlowUnit.LPS
    meters: dict[str, str] = field(default_factory=dict)
    model_start: datetime | None = None
    hour: float | None = None
    sample_minutes: float | None = None
    groups: dict[str, str] | None = None
    find_closures: bool = True
    seed: int = 1
    skip_islands: bool = False

    def __post_init__(self) -> None:
        self.check_reading()
        check = Check(self)
        check.by_id("groups", str)
        check.whole_numbers("seed")
        check.flags("find_closures", "skip_islands")


HEAD_SD_BOUNDS_M = (0.25, 0.5, 1.0, 2.0)
"""Between the classes of a map."""
