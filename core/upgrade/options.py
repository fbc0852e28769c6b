from __future__ import annotations

from dataclasses import dataclass

from ..prices import Catalogue
from ..validation import Check


@dataclass(frozen=True)
class UpgradeOptions:
    """The money, the works that it can buy, and the demand to design for.

    Parameters
    ----------
    budget : in the catalogue's money. Unset, a twentieth of the cost of renewing every pipe.
    catalogue : diameters (mm) and prices a metre. Unset, common sizes priced by He and Yuan's formula.
    service_pressure_m : the pressure (m) below which a junction has a deficit.
    demand_factor : every demand is multiplied by this.
    hour : in hours from the model's start. Unset, the peak of demand.
    new_roughness : of a new or relined pipe, unless the old one is smoother. Unset, C 130, 0.1 mm or n 0.011.
    reline_share : what relining costs, as a share of a new pipe of that size.
    skip_islands : leave out parts that have no source, in place of refusing them.
    least_gain_pct : no work is proposed that removes less of the deficit than this.
    robust : aim for the service pressure on nine in ten drawn models, not on the model alone.
    """

    budget: float | None = None
    catalogue: Catalogue | None = None
    service_pressure_m: float = 28.0
    demand_factor: float = 1.0
    hour: float | None = None
    new_roughness: float | None = None
    reline_share: float = 0.6
    skip_islands: bool = False
    least_gain_pct: float = 0.1
    robust: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("budget", "service_pressure_m")
        check.instance("catalogue", Catalogue)
        check.numbers("demand_factor", least=0.01, most=100)
        check.hours("hour")
        check.numbers("new_roughness", least=1e-6)
        check.numbers("reline_share", least=0.01, most=1)
        check.numbers("least_gain_pct", most=100)
        check.flags("skip_islands", "robust")
