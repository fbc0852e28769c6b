from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum

from ..messages import require, tr
from ..prices import Catalogue
from ..validation import Check

LEAST_EVALUATIONS = 100


class Supply(IntEnum):
    """When ``PUMPED``, the reservoirs' head becomes what the critical junction needs."""

    FIXED_HEADS = 0
    PUMPED = 1


class Pick(IntEnum):
    """Which design of the front is applied."""

    KNEE = 0
    CHEAPEST = 1
    LEAST_ANNUAL_COST = 2
    """With pumping energy; under fixed heads this is the cheapest."""
    AUTOMATIC = 3
    """For a built network the cheapest, which does only what a limit needs; else the knee."""


@dataclass(frozen=True)
class SizingOptions:
    """Limits and prices for a design.

    Parameters
    ----------
    catalogue : diameters (mm) and prices a metre. Unset, common sizes priced by He and Yuan's formula.
    service_pressure_m : the least pressure (m) at a junction with demand.
    max_pressure_m : the highest pressure (m) at any junction.
    junction_max_pressure_m : the same by junction id; these win.
    max_velocity_ms : the highest velocity (m/s) in any pipe.
    keep : the ids of pipes that stay as they are, at no cost.
    supply : whether the reservoirs' heads are fixed, or rise to what the design needs.
    hour : the design hour, from the model's start. Unset, the peak, and the design must hold through the run.
    evaluations : how many hydraulic solves the search may make.
    seed : of the search.
    pick : which design of the front is applied.
    design : the number of a design on the front, to apply in place of ``pick``.
    interest_percent, payback_years, upkeep_percent : turn a capital cost into a yearly one. Rates are a year's.
    energy_price : for a kWh, in the catalogue's money.
    pump_efficiency : from 0 to 1.
    skip_islands : leave out parts that have no source, in place of refusing them.
    threads : how many solve at once; 0 chooses by the network's size.
    fire_flow_lps : a junction that gives this flow (L/s) today still must.
    fire_pressure_m : the residual pressure (m) at which it must give it.
    fire_everywhere : ask the fire flow of every junction, as for a new network.
    built : keeping a pipe is free, and no junction is asked for more pressure than it has today.
    robust : pass over designs that do not keep their pressures on nine in ten drawn models.
    """

    catalogue: Catalogue | None = None
    service_pressure_m: float = 28.0
    max_pressure_m: float | None = None
    junction_max_pressure_m: dict[str, float] = field(default_factory=dict)
    max_velocity_ms: float | None = None
    keep: frozenset[str] = frozenset()
    supply: Supply = Supply.FIXED_HEADS
    hour: float | None = None
    evaluations: int = 20_000
    seed: int = 1
    pick: Pick = Pick.AUTOMATIC
    design: int | None = None
    interest_percent: float = 6.0
    payback_years: float = 20.0
    upkeep_percent: float = 2.5
    energy_price: float = 0.6
    pump_efficiency: float = 0.75
    skip_islands: bool = False
    threads: int = 0
    fire_flow_lps: float | None = None
    fire_pressure_m: float = 14.0
    fire_everywhere: bool = False
    built: bool = False
    robust: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.instance("catalogue", Catalogue)
        check.choice("supply", Supply)
        check.choice("pick", Pick)
        check.numbers("service_pressure_m", "max_pressure_m", "max_velocity_ms")
        check.numbers("interest_percent", "upkeep_percent", "energy_price")
        check.numbers("payback_years", least=0.1)
        check.numbers("pump_efficiency", least=0.01, most=1)
        check.whole_numbers("evaluations", least=LEAST_EVALUATIONS)
        check.whole_numbers("seed", "design", "threads")
        check.by_id("junction_max_pressure_m")
        check.items("keep", str, frozenset)
        check.hours("hour")
        check.flags("skip_islands", "fire_everywhere", "built", "robust")
        check.numbers("fire_flow_lps", "fire_pressure_m")
        require(
            self.fire_flow_lps or not self.fire_everywhere, tr("Give the fire flow that every junction is to have.")
        )

    def highest_pressure_m(self, junction: str) -> float:
        return self.junction_max_pressure_m.get(junction, self.max_pressure_m or float("inf"))
