from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum

from ..validation import Check


class Weight(IntEnum):
    """What shares importance among the pipes at a junction."""

    UNIT_HEAD_LOSS = 0
    FLOW = 1
    VELOCITY = 2
    HEAD_LOSS = 3


class Score(IntEnum):
    """``PRODUCT`` is importance times load; ``PUBLISHED`` is importance to the power of load."""

    PRODUCT = 0
    PUBLISHED = 1


class Basis(IntEnum):
    """What a plan goes by. ``DETECT`` is expected loss wherever the pipes have a forecast."""

    DETECT = 0
    EXPECTED_LOSS = 1
    PERCENTILES = 2


@dataclass(frozen=True)
class RenewalOptions:
    """How pipes are ranked. Times are in hours, velocities in m/s, and loads are multiples of the economic flow."""

    hour: float | None = None
    """Unset, every reporting step counts."""
    duration_h: float | None = None
    weight: Weight = Weight.UNIT_HEAD_LOSS
    score: Score = Score.PRODUCT
    damping: float = 0.85
    urgent_top_percent: float = 5.0
    urgent_steps_percent: float = 75.0
    low_load: float = 0.5
    """Below this a pipe's load is classed as low, and above ``high_load`` as overloaded."""
    high_load: float = 1.0
    velocity_table: tuple[tuple[float, float], ...] = ()
    """Economic velocities as (diameter in mm from which it holds, m/s)."""
    pipe_velocity: dict[str, float] = field(default_factory=dict)
    """Economic velocities by pipe id; these win over the table."""
    skip_islands: bool = False
    demand_factor: float = 1.0
    """Every demand is multiplied by this."""

    def __post_init__(self) -> None:
        check = Check(self)
        check.hours("hour", "duration_h")
        check.choice("weight", Weight)
        check.choice("score", Score)
        check.numbers("damping", least=0.01, most=0.99)
        check.numbers("urgent_top_percent", "urgent_steps_percent", most=100)
        check.numbers("low_load", "high_load")
        check.by_id("pipe_velocity")
        check.flags("skip_islands")
        check.numbers("demand_factor", least=0.01, most=100)


@dataclass(frozen=True)
class PlanOptions:
    """The budget is in the money of the prices."""

    budget: float | None = None
    """Unset, a twentieth of the cost of renewing everything."""
    condition_weight: float = 0.5
    """The share of age and breaks, where given, in the need for renewal."""
    basis: Basis = Basis.DETECT
    least_project_m: float = 100.0
    repair_cost: float = 0.0
    """Of one break."""
    water_value: float = 10.0
    """What a m³ not delivered is worth, to weigh it against ``repair_cost``."""

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("budget", "least_project_m", "repair_cost")
        check.numbers("water_value", least=1e-6)
        check.choice("basis", Basis)
        check.numbers("condition_weight", most=1)
