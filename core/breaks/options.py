from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..io.vocabulary.codes import check_codes
from ..io.vocabulary.words import Codes
from ..messages import require, tr
from ..validation import Check


@dataclass(frozen=True)
class ForecastOptions:
    """The fields of the pipes and of the breaks; each is looked for by its usual names if unset."""

    id_field: str | None = None
    material_field: str | None = None
    year_field: str | None = None
    diameter_field: str | None = None
    length_field: str | None = None
    break_pipe_field: str | None = None
    """Without it, each break goes to the nearest pipe within ``tolerance_m``."""
    break_date_field: str | None = None
    first_year: int | None = None
    """Of the records to use. Unset, the year from which they seem complete."""
    last_year: int | None = None
    tolerance_m: float = 20.0
    codes: Codes = field(default_factory=dict)

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("first_year", "last_year", least=1800, most=2200)
        check.numbers("tolerance_m")
        check.instance("codes", Mapping)
        check_codes(self.codes)
        require(
            (self.first_year or 0) <= (self.last_year or 2200),
            tr("The first year is after the last. Correct one of them."),
        )
