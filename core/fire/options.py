from __future__ import annotations

from dataclasses import dataclass, field

from ..validation import Check

CLASS_BOUNDS_LPS = (31.5, 63.0, 94.6)
"""Between the usual hydrant classes C, B, A and AA: 500, 1,000 and 1,500 gpm."""


@dataclass(frozen=True)
class FireOptions:
    """What a fire asks, and where.

    Parameters
    ----------
    flow_lps : the flow (L/s) that is required.
    pressure_m : what the flowing junction keeps (m), and every customer who has that much without a fire.
    max_flow_lps : no more than this is sought (L/s), unless more is required.
    junctions : the ids of those to try. Unset, all.
    required_lps : flows by junction id, which win over ``flow_lps``.
    hour : in hours from the model's start. Unset, the peak of demand.
    skip_islands : leave out parts that have no source, in place of refusing them.
    threads : how many solve at once; 0 is one a core.
    """

    flow_lps: float = 32.0
    pressure_m: float = 14.0
    max_flow_lps: float = 200.0
    junctions: tuple[str, ...] | None = None
    required_lps: dict[str, float] = field(default_factory=dict)
    hour: float | None = None
    skip_islands: bool = False
    threads: int = 0

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("flow_lps", "pressure_m")
        check.numbers("max_flow_lps", least=1)
        check.items("junctions", str)
        check.by_id("required_lps")
        check.hours("hour")
        check.flags("skip_islands")
        check.whole_numbers("threads")
