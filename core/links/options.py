from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..geometry import Path
from ..prices import Catalogue
from ..validation import Check


@dataclass(frozen=True)
class LinkOptions:
    """What link mains may cost, and where they may go.

    Parameters
    ----------
    budget : in the money of the prices. Unset, 1% of the cost of renewing every pipe.
    catalogue : sizes and prices. Unset, He and Yuan's, in yuan.
    job_cost : for each link, whatever its length.
    breaks_yr : breaks a year, by pipe id. Unset, pipes fail in proportion to their length.
    streets : lines of (x, y) in m, which links follow. With none, links are straight.
    barriers : shapely lines and polygons in m, which no link touches.
    """

    budget: float | None = None
    catalogue: Catalogue | None = None
    job_cost: float = 0.0
    breaks_yr: dict[str, float] | None = None
    streets: tuple[Path, ...] = ()
    barriers: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("budget", "job_cost")
        check.instance("catalogue", Catalogue)
        check.by_id("breaks_yr")
        check.items("streets", object)
        check.items("barriers", object)
