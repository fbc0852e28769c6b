"""Pipes that should have about the same roughness, from the fields of their layer."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..feedback import Feedback
from ..io.tables.layer import Layer
from ..io.tables.text import as_text
from ..io.tables.years import read_years
from ..io.vocabulary.materials import is_blank, read_materials
from ..io.vocabulary.roles import YEAR_NAMES, field_for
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
        material_field, year_field = (
            material_field or field_for(pipes, "material"),
            year_field or pipes.find(*YEAR_NAMES),
        )
        texts = map(as_text, pipes.column(material_field))
        meanings = read_materials(pipes, material_field, {}, feedback.quiet())
        materials = [meaning or ("" if is_blank(text) else text) for meaning, text in zip(meanings, texts)]
        ages = map(_age, read_years(pipes, year_field, feedback))
        names = [f"{material} {age}".strip() for material, age in zip(materials, ages)]
        fields = [field for field in (material_field, year_field) if field]
    if not any(names):
        return None
    feedback.info(tr("Pipes are grouped by size, and by fields {names}.", names=listed(fields)))
    return dict(zip(ids, names))


def _age(year: float) -> str:
    if math.isnan(year):
        return ""
    first = int(year // _YEARS_A_GROUP * _YEARS_A_GROUP)
    return f"{first}-{first + _YEARS_A_GROUP - 1}"
