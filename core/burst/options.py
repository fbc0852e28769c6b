from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum

from ..io.readings.options import DateOrder as DateOrder
from ..io.readings.options import FlowUnit, ReadingOptions, ReadingUnit, Sensor
from ..io.readings.options import ReadingFormat as ReadingFormat
from ..types import Floats
from ..validation import Check

_LEAST_MAX_FLOW_LPS = 100.0


class BurstMethod(IntEnum):
    """``EVERY_JUNCTION`` screens them all; the others are the searches of Liu et al. (2014)."""

    EVERY_JUNCTION = 0
    CUCKOO = 1
    GENETIC = 2
    SWARM = 3


# The name under which scripts have imported it from this module.
Method = BurstMethod


@dataclass(frozen=True)
class BurstOptions(ReadingOptions):
    """How readings are understood and a burst is sought.

    Parameters
    ----------
    unit : what the readings hold, where their table does not say.
    method : the search.
    seed : of the stochastic searches.
    sensors : by the name in the readings. A name that is not here is taken as a junction's id.
    burst_time : when the burst began, as a date or in hours from the model's start. Earlier readings are the reference.
    model_start : the date and time of the model's hour 0. Unset, its clock time on the day that each table begins.
    hour : the model's hour for a single snapshot. Unset, the peak of demand.
    sample_minutes : the minutes between readings that are only numbered. Unset, the model's report step.
    noise_m : the standard deviation of a reading, in m. Unset, it is estimated.
    max_flow_lps : the largest burst that is tried, in L/s. Unset, all demand, or 100 if that is more.
    candidates : how many junctions to simulate exactly. 0 chooses by the network's size.
    population, generations : of the stochastic searches. 0 follows Liu et al. (2014).
    skip_islands : leave out parts that have no source, in place of refusing them.
    threads : how many solve at once; 0 chooses by the network's size.
    flow_unit : of meters whose table does not say.
    meters : a link's or a tank's id, by the name in the table of flows. A name that is not here is taken as one.
    max_leaks : how many leaks may be fitted together.
    quiet_days : a long record's first days, to which the model is calibrated.
    least_flow_lps : smaller leaks in a long record are not reported, in L/s.
    burst_minutes : how long a short burst lasted. Unset, it is sought.
    alarms_a_day : the false alarms to accept, in the search for sudden bursts in readings by the minute. 0 seeks none.
    """

    unit: ReadingUnit = ReadingUnit.METRES
    method: BurstMethod = BurstMethod.EVERY_JUNCTION
    seed: int = 1
    sensors: dict[str, Sensor] = field(default_factory=dict)
    burst_time: datetime | float | None = None
    model_start: datetime | None = None
    hour: float | None = None
    sample_minutes: float | None = None
    noise_m: float | None = None
    max_flow_lps: float | None = None
    candidates: int = 0
    population: int = 0
    generations: int = 0
    skip_islands: bool = False
    threads: int = 0
    flow_unit: FlowUnit = FlowUnit.LPS
    meters: dict[str, str] = field(default_factory=dict)
    max_leaks: int = 1
    quiet_days: int = 7
    least_flow_lps: float = 0.5
    burst_minutes: float | None = None
    alarms_a_day: float = 0.5

    def __post_init__(self) -> None:
        self.check_reading()
        check = Check(self)
        check.choice("method", BurstMethod)
        if not isinstance(self.burst_time, datetime):
            check.numbers("burst_time")
        check.numbers("noise_m", "max_flow_lps")
        check.whole_numbers("seed", "candidates", "population", "generations", "threads")
        check.whole_numbers("max_leaks", least=1, most=10)
        check.whole_numbers("quiet_days", least=2, most=90)
        check.numbers("least_flow_lps")
        check.numbers("burst_minutes", least=1, most=120)
        check.numbers("alarms_a_day", most=24)
        check.flags("skip_islands")

    def largest_flow_lps(self, demands_lps: Floats) -> float:
        return self.max_flow_lps or max(float(abs(demands_lps).sum()), _LEAST_MAX_FLOW_LPS)


@dataclass(frozen=True)
class LoggerOptions:
    """What new loggers are sought for.

    Parameters
    ----------
    count : how many to add.
    existing : the ids of the junctions that have one.
    candidates : the ids of those where one can go. Unset, any junction.
    burst_lps : the flow of the bursts to be located, in L/s.
    reach_m : a burst counts as located if it is placed this near along the pipes, in m.
    skip_islands : leave out parts that have no source, in place of refusing them.
    """

    count: int = 10
    existing: tuple[str, ...] = ()
    candidates: tuple[str, ...] | None = None
    burst_lps: float = 5.0
    reach_m: float = 300.0
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("count", most=100)
        check.items("existing", str)
        check.items("candidates", str)
        check.numbers("burst_lps", "reach_m", least=0.01)
        check.flags("skip_islands")
