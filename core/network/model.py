"""The whole network as immutable data."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..geometry import Point
from ..messages import tr
from ..units import Units
from .elements import KIND_NAMES, Curve, Demand, Junction, Link, Node, Pipe, Pump, Reservoir, Tank, Valve
from .record import CalibrationRecord

if TYPE_CHECKING:
    from ..types import Floats, Ints
    from .graph import Graph


@dataclass(frozen=True)
class Options:
    """EPANET's options and times, with its defaults. Times are in seconds."""

    flow_units: str = "LPS"
    """The units that INP files are written in. The model itself is always metric."""
    headloss: str = "H-W"
    specific_gravity: float = 1.0
    viscosity: float = 1.0
    trials: int = 200
    accuracy: float = 0.001
    extra_trials: int = 10
    """Trials after link statuses are frozen; -1 is EPANET's ``Unbalanced Stop``."""
    default_pattern: str = ""
    demand_multiplier: float = 1.0
    demand_model: str = "DDA"
    minimum_pressure: float = 0.0
    required_pressure: float = 0.1
    pressure_exponent: float = 0.5
    emitter_exponent: float = 0.5
    checkfreq: int = 2
    maxcheck: int = 10
    damplimit: float = 0.0
    headerror: float = 0.0
    flowchange: float = 0.0
    htol: float = 0.0
    qtol: float = 0.0
    rqtol: float = 0.0
    duration: int = 0
    hydraulic_timestep: int = 3600
    pattern_timestep: int = 3600
    pattern_start: int = 0
    report_timestep: int = 3600
    report_start: int = 0
    rule_timestep: int = 0
    start_clocktime: int = 0

    @property
    def file_flow_units(self) -> str:
        """EPANET 2.2 has no CMS."""
        return "LPS" if self.flow_units == "CMS" else self.flow_units

    @property
    def file_units(self) -> Units:
        return Units.epanet(self.file_flow_units)

    @property
    def longest_step(self) -> int:
        return min(self.hydraulic_timestep, self.pattern_timestep, self.report_timestep)


TIME_OPTIONS = (
    "duration",
    "hydraulic_timestep",
    "pattern_timestep",
    "pattern_start",
    "report_timestep",
    "report_start",
    "rule_timestep",
    "start_clocktime",
)
OPTION_QUANTITIES = {
    "minimum_pressure": "pressure",
    "required_pressure": "pressure",
    "headerror": "length",
    "flowchange": "flow",
}


@dataclass(frozen=True)
class Network:
    """A water network in m, mm, L/s and kW. It is immutable: ``dataclasses.replace`` gives a changed copy.

    Nodes are numbered junctions, reservoirs, tanks; links are numbered pipes, pumps, valves.
    """

    junctions: tuple[Junction, ...] = ()
    reservoirs: tuple[Reservoir, ...] = ()
    tanks: tuple[Tank, ...] = ()
    pipes: tuple[Pipe, ...] = ()
    pumps: tuple[Pump, ...] = ()
    valves: tuple[Valve, ...] = ()
    further_demands: tuple[Demand, ...] = ()
    patterns: dict[str, tuple[float, ...]] = field(default_factory=dict)
    curves: dict[str, Curve] = field(default_factory=dict)
    controls: tuple[str, ...] = ()
    """Lines in EPANET's syntax and our units; so are ``rules``."""
    rules: tuple[str, ...] = ()
    options: Options = Options()
    title: str = ""
    origin: dict[str, str] = field(default_factory=dict, compare=False)
    """The user's names for messages: ``pipes`` gives the layer's, ``pipes.diam_mm`` the field's."""
    carried: tuple[tuple[str, str], ...] = ()
    """Lines of an INP file that have no effect on hydraulics, each with its section, for an export to hand back."""
    calibration: CalibrationRecord | None = None

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        return (*self.junctions, *self.reservoirs, *self.tanks)

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return (*self.pipes, *self.pumps, *self.valves)

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node.id: index for index, node in enumerate(self.nodes)}

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {link.id: index for index, link in enumerate(self.links)}

    @cached_property
    def graph(self) -> Graph:
        # Not at the top, since the plugin starts without numpy and scipy.
        from .graph import Graph

        return Graph(self.nodes, self.links)

    @cached_property
    def demands(self) -> tuple[Demand, ...]:
        """Every demand category, each junction's own first, with the default pattern filled in."""
        default = self.options.default_pattern
        own = (Demand(j.id, j.demand_lps, j.pattern or default, j.category) for j in self.junctions)
        return (
            *own,
            *(Demand(d.junction, d.demand_lps, d.pattern or default, d.category) for d in self.further_demands),
        )

    def multiplier(self, pattern: str, time_s: float) -> float:
        values = self.patterns.get(pattern)
        if not values:
            return 1.0
        return values[int((time_s + self.options.pattern_start) // self.options.pattern_timestep) % len(values)]

    def tank_at(self, node: int) -> Tank:
        return self.tanks[node - len(self.nodes)]

    def pressures(self, heads_m: Floats | float, nodes: Ints | slice | int = slice(None)) -> Floats:
        """Metres of water, from the heads at those ``nodes``, which run along the last axis."""
        return (heads_m - self.graph.elevation[nodes]) * self.options.specific_gravity

    def heads(self, pressures_m: Floats | float, nodes: Ints | slice | int = slice(None)) -> Floats:
        """The inverse of ``pressures``."""
        return self.graph.elevation[nodes] + pressures_m / self.options.specific_gravity

    def path(self, link: Link) -> list[Point]:
        """The link's line, from its first node to its second."""
        start, end = (self.nodes[self.node_index[name]].xy for name in (link.from_node, link.to_node))
        return [point for point in (start, *link.vertices, end) if point is not None]

    def layer_name(self, kind: str) -> str:
        return self.origin.get(kind) or tr(KIND_NAMES[kind])

    def with_options(self, **changes: Any) -> Network:
        return replace(self, options=replace(self.options, **changes))
