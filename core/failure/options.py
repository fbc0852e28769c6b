from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from numbers import Real

from ..geometry import Point
from ..messages import require, tr
from ..validation import Check

MAX_REPAIR_HOURS = 168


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
    """How the published score is put into five classes."""

    NATURAL_BREAKS = 0
    EQUAL_INTERVALS = 1
    OWN_BOUNDS = 2


@dataclass(frozen=True)
class IsolationValve:
    """A valve along a link. ``closed`` is its normal state, and an ``unusable`` one cannot be shut."""

    id: str
    link: str
    position: float
    """From 0 at the link's first node to 1 at its second."""
    closed: bool = False
    unusable: bool = False
    xy: Point | None = None
    ambiguous: bool = False
    """It lay on several pipes, and this one was assumed."""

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
    """A connection, served by the nearest pipe. A ``critical`` one is named in the results."""

    name: str
    xy: Point | None
    critical: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.instance("name", str)
        check.flags("critical")


@dataclass(frozen=True)
class FailureOptions:
    """Pressures are in m. ``hour`` counts from the model's start; unset, it is the peak of demand."""

    valves: tuple[IsolationValve, ...] | None = None
    """With none here or in the model, every pipe has one at each end."""
    model_valves: ModelValves = ModelValves.AUTOMATIC
    hour: float | None = None
    service_pressure_m: float = 28.0
    min_pressure_m: float = 6.0
    law: DemandLaw = DemandLaw.WAGNER
    redistribute: bool = True
    importance: dict[str, float] | None = None
    """By junction id. Unset, a junction's importance is its demand."""
    classes: Classes = Classes.NATURAL_BREAKS
    class_bounds: tuple[float, ...] = ()
    rate_valves: bool = True
    """Also solve, for every valve, the case that it fails to close."""
    skip_islands: bool = False
    threads: int = 0
    repair_hours: float = 8.0
    """How long a segment stays shut. With 0, only the steady state at ``hour`` is solved."""
    run_all: bool = False
    """Run every segment that could affect storage through the repair, however long that takes."""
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
            self.min_pressure_m <= self.service_pressure_m - 0.1,
            tr("The service pressure must be above the least supply pressure. Correct one of them."),
        )
        if self.classes == Classes.OWN_BOUNDS:
            bounds = self.class_bounds
            require(
                len(bounds) == 4 and all(low < high for low, high in zip(bounds, bounds[1:])),
                tr("Give four rising class bounds, such as 0.6 1.2 1.8 2.4."),
            )


@dataclass(frozen=True)
class PlacementOptions:
    """How many valves to add, and how likely each pipe is to fail."""

    count: int = 10
    breaks_yr: dict[str, float] | None = None
    """By pipe id. Unset, pipes fail in proportion to their length."""

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("count", least=1, most=500)
        check.by_id("breaks_yr")
