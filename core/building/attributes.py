"""Hazen-Williams C by material and age."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..io.tables.columns import column_for, required_column
from ..io.tables.layer import Layer
from ..io.tables.measures import measures
from ..io.tables.text import folded
from ..io.vocabulary.materials import material_of
from ..messages import InputError, tr


@dataclass(frozen=True)
class RoughnessTable:
    """Hazen-Williams C by material, as (age in years, C) points that are interpolated."""

    by_material: dict[str, list[tuple[float, float]]]

    def material(self, text: object, meaning: str | None = None) -> str | None:
        """The table's name for a register's text: the same words, or else other words for the same material."""
        name, meaning = folded(text).rstrip("."), meaning or material_of(text)
        if name in self.by_material:
            return name
        same = [known for known in self.by_material if meaning and material_of(known) == meaning]
        own = [known for known in self.by_material if material_of(known) is None]
        inside = [known for known in same + own if re.search(rf"(?<![a-z]){re.escape(known)}(?![a-z])", name)]
        return max(inside, key=len) if inside else same[0] if len(same) == 1 else None

    def roughness(self, material: str, age: float) -> float:
        ages, values = zip(*sorted(self.by_material[material]))
        return float(np.interp(age, ages, values))


_AGES = (0.0, 40.0, 80.0)
_TYPICAL = {
    "pvc": (150, 145, 140),
    "polyethylene": (150, 145, 140),
    "plastic": (150, 145, 140),
    "ductile iron": (140, 125, 110),
    "cast iron": (130, 90, 65),
    "steel": (140, 110, 90),
    "galvanised": (120, 90, 70),
    "asbestos cement": (140, 130, 120),
    "concrete": (130, 120, 110),
    "copper": (135, 130, 125),
    "lead": (135, 130, 125),
}
BUILT_IN_ROUGHNESS = RoughnessTable({name: list(zip(_AGES, map(float, c))) for name, c in _TYPICAL.items()})


def read_roughness(table: Layer) -> RoughnessTable:
    """A table of ``material``, ``roughness`` and, if it varies, ``age_years``."""
    material_column, value_column = required_column(table, "material"), required_column(table, "roughness")
    values = table.positive(value_column, table.numbers(value_column))
    ages = np.nan_to_num(measures(table, column_for(table, "age"), "age")).tolist()
    by_material: dict[str, list[tuple[float, float]]] = {}
    for row, (material, age, value) in enumerate(zip(table.column(material_column), ages, values)):
        points = by_material.setdefault(folded(material).rstrip("."), [])
        if not folded(material) or any(age == known for known, _ in points):
            remedy = tr("It is listed twice. Remove one.") if folded(material) else tr("Fill it in.")
            raise InputError(table.bad_value(row, material_column, material, remedy))
        points.append((age, value))
    return RoughnessTable(by_material)
