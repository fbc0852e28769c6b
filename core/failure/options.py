from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from ..geometry import Point


class DemandLaw(IntEnum):
    WAGNER = 0
    SINE = 1
    CONNECTIVITY = 2


class ModelValves(IntEnum):
    """Whether the model's TCV links are isolation valves."""

    AUTOMATIC = 0
    ALWAYS = 1
    NEVER = 2


class Classes(IntEnum):
    NATURAL_BREAKS = 0
    EQUAL_INTERVALS = 1
    OWN_BOUNDS = 2


@dataclass(frozen=True)
class IsolationValve:
    id: str
    link: str
    position: float
    """From 0 at the link's first node to 1 at its second."""
    closed: bool = False
    unusable: bool = False
    xy: Point | None = None
    ambiguous: bool = False
    """It lay on several pipes, and this one was assumed."""


@dataclass(frozen=True)
class FailureOptions:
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
