from __future__ import annotations

from dataclasses import dataclass

from ..validation import Check


@dataclass(frozen=True)
class SimulationOptions:
    """What is run.

    Parameters
    ----------
    hour : the hour of interest, from the model's start. Unset, the peak of demand.
    duration_h : the hours to run. Unset, the model's own.
    skip_islands : leave out parts that have no source, in place of refusing them.
    """

    hour: float | None = None
    duration_h: float | None = None
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.hours("hour", "duration_h")
        check.flags("skip_islands")
