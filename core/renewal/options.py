from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum

from ..validation import Check

MAX_YEARS = 100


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
    """How pipes are ranked. A load is a pipe's flow over its economic flow.

    Parameters
    ----------
    hour : the one hour to rank at, from the model's start. Unset, every step counts.
    duration_h : the hours to run. Unset, the model's own.
    weight : what shares importance among the pipes at a junction.
    score : how importance and load are put together.
    damping : PageRank's d.
    urgent_top_percent, urgent_steps_percent : urgent is to rank in this top part, in over this part of the steps.
    low_load, high_load : a load is classed as low below the first, and as overloaded above the second.
    velocity_table : economic velocities, as pairs of the diameter (mm) from which each holds and the velocity (m/s).
    pipe_velocity : economic velocities (m/s) by pipe id; these win over the table.
    skip_islands : leave out parts that have no source, in place of refusing them.
    demand_factor : every demand is multiplied by this.
    """

    hour: float | None = None
    duration_h: float | None = None
    weight: Weight = Weight.UNIT_HEAD_LOSS
    score: Score = Score.PRODUCT
    damping: float = 0.85
    urgent_top_percent: float = 5.0
    urgent_steps_percent: float = 75.0
    low_load: float = 0.5
    high_load: float = 1.0
    velocity_table: tuple[tuple[float, float], ...] = ()
    pipe_velocity: dict[str, float] = field(default_factory=dict)
    skip_islands: bool = False
    demand_factor: float = 1.0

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
    """What a plan may spend, and what it weighs. Money is that of the prices.

    Parameters
    ----------
    budget : unset, a twentieth of the cost of renewing everything.
    condition_weight : the share of age and breaks, where given, in the need for renewal.
    basis : what risk is made of.
    least_project_m : the shortest project, in m.
    repair_cost : of one break.
    water_value : what a m³ not delivered is worth, to weigh it against ``repair_cost``.
    years : of the programme. The ``budget`` is one year's.
    job_cost : the fixed cost of each project, whatever its length.
    ageing_pct : by how much the breaks of a pipe that is not renewed grow each year. It is a scenario.
    """

    budget: float | None = None
    condition_weight: float = 0.5
    basis: Basis = Basis.DETECT
    least_project_m: float = 100.0
    repair_cost: float = 0.0
    water_value: float = 10.0
    years: int = 1
    job_cost: float = 0.0
    ageing_pct: float = 0.0

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("budget", "least_project_m", "repair_cost", "job_cost")
        check.whole_numbers("years", least=1, most=MAX_YEARS)
        check.numbers("ageing_pct", most=20)
        check.numbers("water_value", least=1e-6)
        check.choice("basis", Basis)
        check.numbers("condition_weight", most=1)
