"""Cells as text and as numbers."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable

EMPTY_WORDS = frozenset({"", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "?"})
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_WITH_DECIMALS = re.compile(r"[+-]?(\d*|\d{1,3}(?:\.\d{3})+(?=,)|\d{1,3}(?:,\d{3})+(?=\.))([.,])(\d+)")
THOUSANDS_OR_DECIMALS = re.compile(r"([+-]?[1-9]\d{0,2})([.,])(\d{3})")


def as_text(value: object) -> str:
    """A cell as trimmed text. Whole numbers lose their ``.0``, so that ids stored as reals still match."""
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    return str(value).strip().strip("\u200b\ufeff")


def folded(value: object) -> str:
    """Text for comparing words: lower case, ordinary widths."""
    return unicodedata.normalize("NFKC", as_text(value)).casefold().strip()


def column_key(name: str) -> str:
    """A column's name without case, spacing or brackets: ``Diameter (mm)`` gives ``diameter_mm``."""
    return re.sub(r"[\W_]+", "_", folded(name)).strip("_")


def decimal_mark(values: Iterable[object]) -> str:
    """The decimal mark that texts show beyond doubt, or nothing."""
    marks = set()
    for value in values:
        if isinstance(value, str) and (match := _WITH_DECIMALS.fullmatch(value.strip("€$£¥ "))):
            whole, mark, decimals = match.groups()
            if len(decimals) != 3 or not re.fullmatch(r"[1-9]\d{0,2}", whole):
                marks.add(mark)
    return marks.pop() if len(marks) == 1 else ""


def could_be_thousands(text: str) -> bool:
    return "," in text and THOUSANDS_OR_DECIMALS.fullmatch(text) is not None


def bare_number(value: object) -> str:
    return folded(value).replace("−", "-").lstrip("'").strip("€$£¥ ")


def as_number(value: object, decimal: str = "") -> float:
    """A cell as a number, NaN if it is empty. Raises ``ValueError`` for anything else.

    Unless ``decimal`` names the decimal mark, ``1,234`` is refused: it has two readings.
    """
    if isinstance(value, (int, float)):
        if math.isinf(value):
            raise ValueError(value)
        return float(value)
    text = bare_number(value)
    if text in EMPTY_WORDS:
        return math.nan
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(\D|$))", "", text)
    if not decimal:
        if could_be_thousands(text):
            raise ValueError(value)
        decimal = "," if text.rfind(",") > text.rfind(".") and text.count(",") == 1 else "."
    grouping = "." if decimal == "," else ","
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{grouping}]\d{{3}})+([{decimal}]\d*)?", text):
        text = text.replace(grouping, "")
    text = text.replace(",", ".")
    if not _PLAIN_NUMBER.fullmatch(text) or math.isinf(float(text)):
        raise ValueError(value)
    return float(text)
