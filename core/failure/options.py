from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from numbers import Real

from ..geometry import Point
from ..messages import require, tr
from ..validation import Check

MAX_REPAIR_HOURS = 168
# EPANET refuses pressure limits that are closer.
_LEAST_RANGE_M = 0.1


class MapBy(IntEnum):
    """What the map, the report and the valves' rank go by."""

    LOSS = 0
    SCORE = 1


class DemandLaw(IntEnum):
    """How much of its demand a junction draws at a low pressure. ``CONNECTIVITY`` ignores pressure."""

    WAGNER = 0
    SINE = 1
    CONNECTIVITY = 2


class ModelValves(IntEnum):
    """Whether the model's TCV links are isolation valves."""

    AUTOMATIC = 0
    ALWAYS = 1
    NEVER = 2


class Classes(IntEnum):
    """How the consequence score is put into five classes."""

    NATURAL_BREAKS = 0
    EQUAL_INTERVALS = 1
    OWN_BOUNDS = 2


@dataclass(frozen=True)
class IsolationValve:
    """A valve along a link.

    Parameters
    ----------
    id : its name.
    link : the id of the link that it shuts.
    position : from 0 at the link's first node to 1 at its second.
    closed : its normal state.
    unusable : it cannot be shut.
    xy : where it is drawn, in m.
    ambiguous : it lay on several pipes, and this one was assumed.
    """

    id: str
    link: str
    position: float
    closed: bool = False
    unusable: bool = False
    xy: Point | None = None
    ambiguous: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.instance("id", str)
        check.instance("link", str)
        check.numbers("position", most=1)
        check.flags("closed", "unusable")

    @property
    def state(self) -> str:
        if self.closed:
            return "closed"
        if self.unusable:
            return "unusable"
        return "ambiguous" if self.ambiguous else "open"


@dataclass(frozen=True)
class Customer:
    """A connection, served by the nearest pipe.

    Parameters
    ----------
    name : what the results call it.
    xy : its place, in m.
    critical : name it in the results.
    """

    name: str
    xy: Point | None
    critical: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.instance("name", str)
        check.flags("critical")


@dataclass(frozen=True)
class FailureOptions:
    """How failures are isolated, solved and ranked.

    Parameters
    ----------
    valves : the isolation valves. With none here or in the model, every pipe has one at each end.
    model_valves : whether the model's TCV links are isolation valves too.
    hour : when the repair begins, in hours from the model's start. Unset, the peak of demand.
    service_pressure_m : the pressure (m) at which a junction gets all its demand.
    min_pressure_m : the pressure (m) at which it gets none, under Wagner's law.
    law : how demand falls with pressure.
    redistribute : a junction at the edge of an outage loses the share of its demand that lies along dry pipe.
    importance : the score's weights, by junction id. Unset, each junction's demand.
    classes : how the score is put into five classes.
    class_bounds : four rising scores, for ``Classes.OWN_BOUNDS``.
    rate_valves : also solve, for every valve, the case that it fails to close.
    skip_islands : leave out parts that have no source, in place of refusing them.
    threads : how many solve at once; 0 is one a core.
    repair_hours : how long a segment stays shut. With 0, only the steady state at ``hour`` is solved.
    run_all : run every segment that could affect storage through the repair, however long that takes.
    customers : connections, to count and to name.
    map_by : what the map, the report and the valves' rank go by.
    """

    valves: tuple[IsolationValve, ...] | None = None
    model_valves: ModelValves = ModelValves.AUTOMATIC
    hour: float | None = None
    service_pressure_m: float = 28.0
    min_pressure_m: float = 6.0
    law: DemandLaw = DemandLaw.WAGNER
    redistribute: bool = True
    importance: dict[str, float] | None = None
    classes: Classes = Classes.NATURAL_BREAKS
    class_bounds: tuple[float, ...] = ()
    rate_valves: bool = True
    skip_islands: bool = False
    threads: int = 0
    repair_hours: float = 8.0
    run_all: bool = False
    customers: tuple[Customer, ...] = ()
    map_by: MapBy = MapBy.LOSS

    def __post_init__(self) -> None:
        check = Check(self)
        check.items("valves", IsolationValve)
        check.choice("model_valves", ModelValves)
        check.choice("law", DemandLaw)
        check.choice("classes", Classes)
        check.hours("hour")
        check.numbers("service_pressure_m", "min_pressure_m")
        check.by_id("importance")
        check.items("class_bounds", Real)
        check.flags("redistribute", "rate_valves", "skip_islands", "run_all")
        check.whole_numbers("threads")
        check.numbers("repair_hours", most=MAX_REPAIR_HOURS)
        check.items("customers", Customer)
        check.choice("map_by", MapBy)
        require(
            self.min_pressure_m <= self.service_pressure_m - _LEAST_RANGE_M,
            tr("The service pressure must be above the least supply pressure. Correct one of them."),
        )
        is_rising = len(self.class_bounds) == 4 and list(self.class_bounds) == sorted(set(self.class_bounds))
        require(
            is_rising or self.classes != Classes.OWN_BOUNDS,
            tr("Give four rising class bounds, such as 0.6 1.2 1.8 2.4."),
        )


@dataclass(frozen=True)
class PlacementOptions:
    """What new valves are sought for.

    Parameters
    ----------
    count : how many to add.
    breaks_yr : breaks a year, by pipe id. Unset, pipes fail in proportion to their length.
    """

    count: int = 10
    breaks_yr: dict[str, float] | None = None

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("count", least=1, most=500)
        check.by_id("breaks_yr")
