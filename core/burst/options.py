from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum

from ..io.readings.options import DateOrder as DateOrder
from ..io.readings.options import FlowUnit, ReadingOptions, ReadingUnit, Sensor
from ..io.readings.options import ReadingFormat as ReadingFormat
from ..validation import Check


class BurstMethod(IntEnum):
    """``EVERY_JUNCTION`` screens them all; the others are the paper's three searches."""

    EVERY_JUNCTION = 0
    CUCKOO = 1
    GENETIC = 2
    SWARM = 3


# The name under which scripts have imported it from this module.
Method = BurstMethod


@dataclass(frozen=True)
class BurstOptions(ReadingOptions):
    """How readings are understood and a burst is sought. Heads and noise are in m, and flows in L/s."""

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
    flow_unit: FlowUnit = FlowUnit.LPS
    meters: dict[str, str] = field(default_factory=dict)
    """By the name in the table of flows, a link's or a tank's id. A name that is not here is taken as one."""
    max_leaks: int = 1
    """How many leaks may be fitted together."""
    quiet_days: int = 7
    """A long record's first days, to which the model is adjusted."""
    least_flow_lps: float = 0.5
    """Smaller leaks in a long record are not reported."""

    def __post_init__(self) -> None:
        check = Check(self)
        check.choice("unit", ReadingUnit)
        check.choice("method", BurstMethod)
        check.by_id("sensors", Sensor)
        check.hours("hour")
        check.instance("model_start", datetime)
        if not isinstance(self.burst_time, datetime):
            check.numbers("burst_time")
        check.numbers("sample_minutes", "noise_m", "max_flow_lps")
        check.whole_numbers("seed", "candidates", "population", "generations", "threads")
        check.choice("flow_unit", FlowUnit)
        check.by_id("meters", str)
        check.whole_numbers("max_leaks", least=1, most=10)
        check.whole_numbers("quiet_days", least=2, most=90)
        check.numbers("least_flow_lps")
        check.flags("skip_islands")


@dataclass(frozen=True)
class LoggerOptions:
    """Junctions are given by id."""

    count: int = 10
    existing: tuple[str, ...] = ()
    candidates: tuple[str, ...] | None = None
    """Where a logger can go. Unset, at any junction."""
    burst_lps: float = 5.0
    reach_m: float = 300.0
    """A burst counts as located if it is placed this near, along the pipes."""
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("count", most=100)
        check.items("existing", str)
        check.items("candidates", str)
        check.numbers("burst_lps", "reach_m", least=0.01)
        check.flags("skip_islands")
