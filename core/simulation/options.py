from __future__ import annotations

from dataclasses import dataclass

from ..validation import Check


@dataclass(frozen=True)
class SimulationOptions:
    """Times are in hours from the model's start."""

    hour: float | None = None
    """The hour of interest. Unset, the peak of demand."""
    duration_h: float | None = None
    """Unset, the model's own."""
    skip_islands: bool = False

    def __post_init__(self) -> None:
        check = Check(self)
        check.hours("hour", "duration_h")
        check.flags("skip_islands")
