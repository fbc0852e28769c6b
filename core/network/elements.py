"""Nodes, links, demands and curves as immutable data. Attribute names are the layers' fields, and carry their units."""

from __future__ import annotations

from dataclasses import dataclass
from math import nan
from typing import Any, Union

from ..geometry import Point
from ..messages import mark

VALVE_TYPES = ("PRV", "PSV", "PBV", "FCV", "TCV", "GPV")
HEADLOSS_FORMULAS = ("H-W", "D-W", "C-M")
EMPTY_LEVEL_M = 0.001
LINK_MAIN = "link_main"
"""The tag of a pipe that serves no customers of its own."""
DEFAULT_ROUGHNESS = {"H-W": 130.0, "D-W": 0.1, "C-M": 0.011}


@dataclass(frozen=True)
class Junction:
    """Elevation in m and base demand in L/s. ``emitter`` is the L/s that escape at 1 m of pressure."""

    id: str
    elev_m: float = nan
    demand_lps: float = 0.0
    pattern: str = ""
    category: str = ""
    emitter: float = 0.0
    tag: str = ""
    xy: Point | None = None


@dataclass(frozen=True)
class Reservoir:
    """A source of fixed head, in m above the datum."""

    id: str
    head_m: float = nan
    pattern: str = ""
    tag: str = ""
    xy: Point | None = None

    @property
    def elev_m(self) -> float:
        return self.head_m


@dataclass(frozen=True)
class Tank:
    """The elevation of its floor, its levels above that and its diameter, in m. ``curve`` names a volume curve."""

    id: str
    elev_m: float = nan
    init_m: float = nan
    min_m: float = 0.0
    max_m: float = nan
    diam_m: float = nan
    min_vol_m3: float = 0.0
    curve: str = ""
    overflow: bool = False
    tag: str = ""
    xy: Point | None = None

    @property
    def is_fixed(self) -> bool:
        """EPANET holds a tank of no diameter at its initial level, like a reservoir."""
        return self.diam_m == 0

    @property
    def is_empty(self) -> bool:
        return not self.is_fixed and self.init_m <= self.min_m + EMPTY_LEVEL_M


@dataclass(frozen=True)
class Pipe:
    """Length in m and diameter in mm. Roughness follows the head loss formula: C, mm, or n.

    ``status`` is ``open``, ``closed`` or ``cv``.
    """

    id: str
    from_node: str
    to_node: str
    length_m: float = nan
    diam_mm: float = nan
    roughness: float = nan
    minor_loss: float = 0.0
    status: str = "open"
    tag: str = ""
    vertices: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Pump:
    """It has a ``curve`` of L/s against m, or a constant power in kW. ``speed`` is relative."""

    id: str
    from_node: str
    to_node: str
    curve: str = ""
    power_kw: float = nan
    speed: float = 1.0
    pattern: str = ""
    status: str = "open"
    tag: str = ""
    vertices: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Valve:
    """A control valve. Its diameter is in mm, and its setting a pressure in m, a flow in L/s or a loss coefficient."""

    id: str
    from_node: str
    to_node: str
    valve_type: str = ""
    diam_mm: float = nan
    setting: float = nan
    curve: str = ""
    minor_loss: float = 0.0
    status: str = "active"
    tag: str = ""
    vertices: tuple[Point, ...] = ()


Node = Union[Junction, Reservoir, Tank]
Link = Union[Pipe, Pump, Valve]
NODE_KINDS: dict[str, Any] = {"junctions": Junction, "reservoirs": Reservoir, "tanks": Tank}
LINK_KINDS: dict[str, Any] = {"pipes": Pipe, "pumps": Pump, "valves": Valve}
KINDS = {**NODE_KINDS, **LINK_KINDS}
KIND_NAMES = {
    "junctions": mark("Junctions"),
    "reservoirs": mark("Reservoirs"),
    "tanks": mark("Tanks"),
    "pipes": mark("Pipes"),
    "pumps": mark("Pumps"),
    "valves": mark("Valves"),
    "settings": mark("Settings"),
}
STATUSES = {"pipes": ("open", "closed", "cv"), "pumps": ("open", "closed"), "valves": ("active", "open", "closed")}


@dataclass(frozen=True)
class Demand:
    """One demand category of a junction, in L/s."""

    junction: str
    demand_lps: float
    pattern: str = ""
    category: str = ""


@dataclass(frozen=True)
class Curve:
    """Points in rising order of x, in the units of its ``kind``."""

    kind: str
    """``pump`` or ``headloss`` (L/s, m), ``volume`` (m, m3) or ``efficiency`` (L/s, %)."""
    points: tuple[Point, ...]
