from __future__ import annotations

from dataclasses import dataclass

from ..prices import Catalogue
from ..validation import Check


@dataclass(frozen=True)
class UpgradeOptions:
    """Pressures are in m, and the budget in the money of the catalogue."""

    budget: float | None = None
    """Unset, a twentieth of the cost of renewing every pipe."""
    catalogue: Catalogue | None = None
    service_pressure_m: float = 28.0
    demand_factor: float = 1.0
    hour: float | None = None
    """Unset, the peak of demand."""
    new_roughness: float | None = None
    """Of a new or relined pipe, unless the old one is smoother. Unset, 130, 0.1 mm or 0.011, by the formula."""
    reline_share: float = 0.6
    """What relining costs, as a share of a new pipe of that size."""
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("budget", "service_pressure_m")
        check.instance("catalogue", Catalogue)
        check.numbers("demand_factor", least=0.01, most=100)
        check.hours("hour")
        check.numbers("new_roughness", least=1e-6)
        check.numbers("reline_share", least=0.01, most=1)
        check.flags("skip_islands")
