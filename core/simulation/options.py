from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class SimulationOptions:
    hour: float | None = None
    """The hour of interest. Unset, the peak of demand."""
    duration_h: float | None = None
    """Unset, the model's own."""
    skip_islands: bool = False
