from __future__ import annotations

from dataclasses import dataclass

from ..failure.options import FailureOptions
from ..fire.options import FireOptions
from ..validation import Check


@dataclass(frozen=True)
class ComparisonOptions:
    """What is compared.

    Parameters
    ----------
    hour : in hours from the model's start. Unset, the first network's peak of demand.
    service_pressure_m : what a customer needs (m).
    fire : also compare fire flows, with these options.
    failure : also compare the expected loss from failures, with these options.
    other_failure : those for the other network, where its valves differ.
    breaks_yr : breaks a year, by pipe id. Unset, pipes fail in proportion to their length.
    skip_islands : leave out parts that have no source, in place of refusing them.
    """

    hour: float | None = None
    service_pressure_m: float = 28.0
    fire: FireOptions | None = None
    failure: FailureOptions | None = None
    other_failure: FailureOptions | None = None
    breaks_yr: dict[str, float] | None = None
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.hours("hour")
        check.numbers("service_pressure_m")
        check.instance("fire", FireOptions)
        check.instance("failure", FailureOptions)
        check.instance("other_failure", FailureOptions)
        check.by_id("breaks_yr")
        check.flags("skip_islands")
