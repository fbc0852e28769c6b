"""A diameter from text such as ``DN50``, ``12-inch``, ``1½"`` or ``PVC110-PN16``."""

from __future__ import annotations

import math
import re

from ...units import SCALES
from ..vocabulary.materials import is_blank
from ..vocabulary.words import vocabulary
from .text import as_number, folded

_EMPTY_CODES = (0.0, 9999.0)
_NUMBER = r"\d+(?:[.,]\d+)?"
# Pressure classes, wall ratios and resin grades carry numbers that are no diameter.
_RATINGS = re.compile(rf"(?<![a-z])(pn|sdr|sn|dr|class|cl|sch|k)[ -]?{_NUMBER}|{_NUMBER} ?(bar|mpa|psi)")
_GRADES = re.compile(r"(?<![a-z])(hd|md)?pe[ -]?(100|80|63)(?!\d)|c-?900")
_SIZE_WORDS = {
    "dn",
    "de",
    "d",
    "ø",
    "φ",
    "⌀",
    "od",
    "id",
    "nb",
    "nw",
    "dia",
    "diam",
    "nps",
    "ips",
    "dips",
    "pipe",
    "main",
    "管",
}


def diameter_mm(value: object, unit_mm: float) -> float:
    """NaN if empty. A unit in the text wins over ``unit_mm``. Raises ``ValueError`` unless it holds one size."""
    size, unit, _ = size_and_unit(value)
    return math.nan if size in _EMPTY_CODES or size < 0 else size * SCALES["diameter"].get(unit, unit_mm)


def size_and_unit(value: object) -> tuple[float, str, list[str]]:
    """The number, its unit if the text has one, and any words that may be a unit but are not known."""
    try:
        return as_number(value), "", []
    except ValueError:
        if is_blank(value):
            return math.nan, "", []
    text = _RATINGS.sub(" ", folded(value).replace("⁄", "/"))
    if re.search(r"\d", _GRADES.sub(" ", text)):
        text = _GRADES.sub(" ", text)
    # "1½" has been folded to "11/2".
    if fraction := re.fullmatch(r"\D*?(\d*?)[ -]?([1357])/([248])(?!\d)\D*", text):
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]), "in", []
    if walled := re.fullmatch(rf"\D*({_NUMBER}) ?[x×*] ?({_NUMBER})\D*", text):
        outside, wall = as_number(walled[1]), as_number(walled[2])
        if wall < outside / 4:
            return outside - 2 * wall, "mm", []
    sizes = re.findall(rf"({_NUMBER})[ -]?(英寸|毫米|厘米|[^\W\d_]+|''|′′|[\"”“])?", text)
    if len(sizes) != 1:
        raise ValueError(text)
    size, word = as_number(sizes[0][0]), sizes[0][1]
    if (unit := vocabulary("unit").meaning(word)) in SCALES["diameter"]:
        return size, str(unit), []
    if prefix := re.search(r"(d[ne]|nps) ?\d", text):
        return size, "in" if prefix[1] == "nps" else "mm", []
    is_known = not word or word in _SIZE_WORDS or vocabulary("material").meanings_within(text)
    return size, "", [] if is_known else [word]
