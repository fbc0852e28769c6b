from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..io.vocabulary.codes import check_codes
from ..io.vocabulary.words import Codes
from ..messages import require, tr
from ..units import DIAMETER_UNITS
from ..validation import Check


@dataclass(frozen=True)
class ForecastOptions:
    """How the pipes and the breaks are read. An unset field is looked for by its usual names.

    Parameters
    ----------
    id_field, material_field, year_field, diameter_field, length_field : of the pipes.
    break_pipe_field : the id of each break's pipe. Without it, each goes to the nearest pipe.
    break_date_field : each break's date or year.
    first_year, last_year : of the records to use. Unset, the years in which they seem complete.
    tolerance_m : how far (m) a break may lie from its nearest pipe.
    codes : by a code of the register's own, or by ``field=code``, the word that it stands for.
    diameter_unit : ``mm``, ``in``, ``m`` or ``cm``. Unset, from the field's name or the sizes.
    service_field, in_service_only : says whether a pipe is in service; and whether to leave out those that are not.
    """

    id_field: str | None = None
    material_field: str | None = None
    year_field: str | None = None
    diameter_field: str | None = None
    length_field: str | None = None
    break_pipe_field: str | None = None
    break_date_field: str | None = None
    first_year: int | None = None
    last_year: int | None = None
    tolerance_m: float = 20.0
    codes: Codes = field(default_factory=dict)
    diameter_unit: str | None = None
    service_field: str | None = None
    in_service_only: bool = True

    def __post_init__(self) -> None:
        check = Check(self)
        check.whole_numbers("first_year", "last_year", least=1800, most=2200)
        check.numbers("tolerance_m")
        check.instance("codes", Mapping)
        check.flags("in_service_only")
        if self.diameter_unit is not None:
            check.word("diameter_unit", DIAMETER_UNITS)
        check_codes(self.codes)
        require(
            (self.first_year or 0) <= (self.last_year or 2200),
            tr("The first year is after the last. Correct one of them."),
        )
