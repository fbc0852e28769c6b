"""Pipes that should have about the same roughness, from the fields of their layer."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..feedback import Feedback
from ..io.register.register import Register
from ..io.tables.layer import Layer
from ..io.tables.text import as_text
from ..messages import listed, tr

# Pipes laid within such a span of years are of one age.
_YEARS_A_GROUP = 20


def pipe_groups(
    pipes: Layer,
    ids: Sequence[str],
    group_field: str | None,
    material_field: str | None,
    year_field: str | None,
    feedback: Feedback,
) -> dict[str, str] | None:
    """By the ``ids`` of the rows: the group's own field, or else material and age. None if nothing tells them."""
    if group_field:
        fields, names = [group_field], list(map(as_text, pipes.column(group_field)))
    else:
        register = Register(pipes, {"material": material_field, "year": year_field}, {}, feedback)
        names = [f"{material} {_age(year)}".strip() for material, year in zip(register.materials, register.years)]
        fields = [field for field in map(register.field, ("material", "year")) if field]
    if not any(names):
        return None
    feedback.info(tr("Pipes are grouped by size, and by fields {names}.", names=listed(fields)))
    return dict(zip(ids, names))


def _age(year: float) -> str:
    if math.isnan(year):
        return ""
    first = int(year // _YEARS_A_GROUP * _YEARS_A_GROUP)
    return f"{first}-{first + _YEARS_A_GROUP - 1}"
