from __future__ import annotations

from dataclasses import dataclass

from ..validation import Check


@dataclass(frozen=True)
class ManagementOptions:
    """What may be built, and what customers must keep.

    Parameters
    ----------
    count : the most new PRVs.
    service_pressure_m : what every junction with demand keeps (m), or that step's pressure today if that is lower.
    duration_h : the hours that are run.
    fire_flow_lps : a junction that gives this flow (L/s) today at the peak still must.
    fire_pressure_m : the residual pressure (m) at which it must give it.
    most_closures : the most pipes closed for one PRV.
    reset_existing : also lower the settings of the PRVs that are there.
    leakage_exponent : leakage is taken to go as pressure to this power.
    skip_islands : leave out parts that have no source, in place of refusing them.
    least_drop_m, least_flow_lps : a new PRV must at some time take off so much pressure (m), and pass so much (L/s).
    least_customers : the junctions with demand that its zone must have.
    most_in_series : the most new PRVs through which water passes one after another.
    most_closed_m : the most pipe (m) that is closed for one PRV.
    robust : the pressures must also hold on nine in ten drawn models.
    """

    count: int = 5
    service_pressure_m: float = 28.0
    duration_h: float = 24.0
    fire_flow_lps: float | None = None
    fire_pressure_m: float = 14.0
    most_closures: int = 8
    reset_existing: bool = True
    leakage_exponent: float = 1.0
    skip_islands: bool = False
    least_drop_m: float = 5.0
    least_flow_lps: float = 1.0
    least_customers: int = 2
    most_in_series: int = 2
    most_closed_m: float = 3000.0
    robust: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("count", most=100)
        check.whole_numbers("most_closures", most=50)
        check.numbers("service_pressure_m", "fire_flow_lps", "fire_pressure_m")
        check.hours("duration_h")
        check.numbers("leakage_exponent", least=0.3, most=3)
        check.flags("reset_existing", "skip_islands", "robust")
        check.numbers("least_drop_m", "least_flow_lps", "most_closed_m")
        check.whole_numbers("least_customers", "most_in_series", least=1)
