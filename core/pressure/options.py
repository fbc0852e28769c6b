from __future__ import annotations

from dataclasses import dataclass

from ..validation import Check


@dataclass(frozen=True)
class ManagementOptions:
    """Pressures are in m, and flows in L/s."""

    count: int = 5
    """The most new PRVs."""
    service_pressure_m: float = 28.0
    duration_h: float = 24.0
    fire_flow_lps: float | None = None
    """A junction that gives this today at the peak, at ``fire_pressure_m``, still must."""
    fire_pressure_m: float = 14.0
    most_closures: int = 8
    """Pipes closed for one PRV."""
    reset_existing: bool = True
    leakage_exponent: float = 1.0
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("count", most=100)
        check.whole_numbers("most_closures", most=50)
        check.numbers("service_pressure_m", "fire_flow_lps", "fire_pressure_m")
        check.hours("duration_h")
        check.numbers("leakage_exponent", least=0.3, most=3)
        check.flags("reset_existing", "skip_islands")
