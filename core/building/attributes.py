"""Diameters and roughness from an asset register's fields."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from ..io.tables.layer import Layer
from ..io.tables.text import EMPTY_WORDS, as_number, folded
from ..messages import InputError, tr

_EMPTY_CODES = (0.0, 9999.0)
_NUMBER = r"\d+(?:[.,]\d+)?"
_UNITS = {
    '"': 25.4,
    "''": 25.4,
    "”": 25.4,
    "′′": 25.4,
    "in": 25.4,
    "inch": 25.4,
    "inches": 25.4,
    "mm": 1.0,
    "cm": 10.0,
    "m": 1000.0,
}
# Pressure classes, wall ratios and resin grades carry numbers that are no diameter.
_RATINGS = re.compile(rf"(?<![a-z])(pn|sdr|sn|dr|class|cl|sch|k)[ -]?{_NUMBER}|{_NUMBER} ?(bar|mpa|psi)")
_GRADES = re.compile(r"(?<![a-z])(hd|md)?pe[ -]?(100|80|63)(?!\d)|c-?900")


def diameter_mm(value: object, unit_mm: float) -> float:
    """NaN if empty.

    A unit in the text wins over ``unit_mm``. Raises ``ValueError`` unless there is exactly one size.
    """
    try:
        size, scale = as_number(value), unit_mm
    except ValueError:
        size, scale = _size_in_text(folded(value), unit_mm)
    return math.nan if size in _EMPTY_CODES or size < 0 else size * scale


def _size_in_text(text: str, unit_mm: float) -> tuple[float, float]:
    if text in ("unknown", "inconnu", "未知"):
        return math.nan, 1.0
    text = _RATINGS.sub(" ", text.replace("⁄", "/"))
    if re.search(r"\d", _GRADES.sub(" ", text)):
        text = _GRADES.sub(" ", text)
    # "1½" has been folded to "11/2".
    if fraction := re.fullmatch(r"\D*?(\d*?)[ -]?([1357])/([248])(?!\d)\D*", text):
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]), 25.4
    if walled := re.fullmatch(rf"\D*({_NUMBER}) ?[x×*] ?({_NUMBER})\D*", text):
        outside, wall = as_number(walled[1]), as_number(walled[2])
        if wall < outside / 4:
            return outside - 2 * wall, 1.0
    sizes = re.findall(rf"({_NUMBER}) ?([a-z]+|\"|''|”|′′)?", text)
    if len(sizes) != 1:
        raise ValueError(text)
    size, unit = as_number(sizes[0][0]), sizes[0][1]
    return size, _UNITS.get(unit, 1.0 if re.search(r"d[ne] ?\d", text) else unit_mm)


@dataclass(frozen=True)
class RoughnessTable:
    """Hazen-Williams C by material, as (age in years, C) points that are interpolated."""

    by_material: dict[str, list[tuple[float, float]]]

    def material(self, text: object) -> str | None:
        """The longest name in the table that stands in the text as a whole word."""
        name = folded(text)
        if name in self.by_material or name in EMPTY_WORDS:
            return name if name in self.by_material else None
        found = [known for known in self.by_material if re.search(rf"(?<![a-z]){re.escape(known)}(?![a-z])", name)]
        return max(found, key=len, default=None)

    def roughness(self, material: str, age: float) -> float:
        ages, values = zip(*sorted(self.by_material[material]))
        return float(np.interp(age, ages, values))


_TYPICAL = {
    "pvc, upvc, pvc-u, polyvinyl chloride, ppr, grp, plastic, 塑料": (150, 145, 140),
    "pe, hdpe, mdpe, ldpe, pead, pehd, peld, polyethylene, polyéthylène, 聚乙烯": (150, 145, 140),
    "di, dip, dci, fd, ductile, ductile iron, ductile cast iron, fonte ductile, 球墨铸铁": (140, 125, 110),
    "ci, cip, fg, iron, cast iron, fonte, 铸铁": (130, 90, 65),
    "st, steel, acier, 钢": (140, 110, 90),
    "gi, gs, galvanised, galvanized, galvanised steel, galvanized steel, 镀锌": (120, 90, 70),
    "ac, fc, asbestos, asbestos cement, fibre cement, eternit, 石棉": (140, 130, 120),
    "concrete, rc, pccp, 混凝土": (130, 120, 110),
    "cu, copper, 铜": (135, 130, 125),
}
BUILT_IN_ROUGHNESS = RoughnessTable(
    {name: list(zip((0.0, 40.0, 80.0), map(float, c))) for names, c in _TYPICAL.items() for name in names.split(", ")}
)
MATERIAL_COLUMNS = ("material", "材质", "管材")


def read_roughness(table: Layer) -> RoughnessTable:
    """A table of ``material``, ``roughness`` and, if it varies, ``age_years``."""
    materials = table.column(table.require_column(*MATERIAL_COLUMNS))
    values = table.positive_numbers(table.require_column("roughness", "c", "hazen_williams_c", "粗糙系数"))
    ages = np.nan_to_num(table.numbers(table.match("age_years", "age", "管龄"))).tolist()
    by_material: dict[str, list[tuple[float, float]]] = {}
    for row, (material, age, value) in enumerate(zip(materials, ages, values)):
        points = by_material.setdefault(folded(material), [])
        if not folded(material) or any(age == known for known, _ in points):
            remedy = tr("It is listed twice. Remove one.") if folded(material) else tr("Fill it in.")
            raise InputError(table.bad_value(row, table.require_column(*MATERIAL_COLUMNS), material, remedy))
        points.append((age, value))
    return RoughnessTable(by_material)
