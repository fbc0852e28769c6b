from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from ..sizing.options import Pick, SizingOptions
from ..validation import Check

MOST_ZONES = 20
# The columns of the three result tables.
ZONE_FIELDS = ("zone", "n_nodes", "low_m", "high_m", "relief_m", "exceeds", "demand_lps", "total_lps", "tier", "fed_by")
COMPARISON_FIELDS = (
    "zones",
    "feasible",
    "chosen",
    "relief_m",
    "surplus_kw",
    "pump_kw",
    "capital",
    "annual",
    "stations",
    "lift_m",
    "pmax_m",
)
STATION_FIELDS = ("id", "kind", "zone", "fed_by", "flow_lps", "lift_m", "press_m", "power_kw")


class ZoningMethod(IntEnum):
    """``PUBLISHED`` merges along the links in the order of their rows."""

    FEWEST_ZONES = 0
    PUBLISHED = 1


# The name under which scripts have imported it from this module.
Method = ZoningMethod


@dataclass(frozen=True)
class ZoningOptions:
    """How junctions are grouped.

    Parameters
    ----------
    max_relief_m : the most that a zone's highest ground may be above its lowest, in m.
    zone_count : if set, the least relief that gives this many zones is used in place of ``max_relief_m``.
    min_zone_size : the fewest junctions in a zone.
    method : ours, or He and Yuan's.
    seed : of the search.
    curve : also sweep relief against the number of zones.
    keep_boundaries : no zone reaches across a pump, a valve that holds a pressure, or a closed link.
    """

    max_relief_m: float = 35.0
    zone_count: int | None = None
    min_zone_size: int = 1
    method: ZoningMethod = ZoningMethod.FEWEST_ZONES
    seed: int = 1
    curve: bool = True
    keep_boundaries: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("max_relief_m", least=0.001)
        check.whole_numbers("zone_count", "min_zone_size", "seed")
        check.choice("method", ZoningMethod)
        check.flags("curve", "keep_boundaries")


@dataclass(frozen=True)
class DesignOptions:
    """What zoned designs are compared. Costs are in the catalogue's money.

    Parameters
    ----------
    max_zones : every number of zones up to this is designed.
    min_zone_size : the fewest junctions in a zone.
    method : of zoning.
    sizing : limits and prices. Its solves are shared among the zone counts, and supply is always pumped.
    booster_cost, booster_cost_per_kw : the capital cost of a booster station, and of each kW of it.
    prv_cost : that of a PRV station.
    more_zones : go beyond ``max_zones``, unless that was lowered, if no design keeps within today's greatest pressure.
    """

    max_zones: int = 5
    min_zone_size: int = 1
    method: ZoningMethod = ZoningMethod.FEWEST_ZONES
    sizing: SizingOptions = SizingOptions(pick=Pick.LEAST_ANNUAL_COST)
    booster_cost: float = 100_000.0
    booster_cost_per_kw: float = 3_000.0
    prv_cost: float = 30_000.0
    more_zones: bool = True

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("max_zones", least=1, most=MOST_ZONES)
        check.whole_numbers("min_zone_size")
        check.choice("method", ZoningMethod)
        check.flags("more_zones")
        check.instance("sizing", SizingOptions)
        check.numbers("booster_cost", "booster_cost_per_kw", "prv_cost")
