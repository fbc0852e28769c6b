"""What a column holds and in what unit, from its header."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...messages import tr
from ..vocabulary.words import name_key, vocabulary
from .doubt import rival_columns
from .layer import Layer
from .text import column_key

_BRACKETS = re.compile(r"\s*[(\[（【](.*?)[)\]）】]\s*")
_CURRENCY_CODES = "usd|euros?|eur|gbp|cad|aud|nzd|chf|cny|rmb|yuan|dollars?|jpy|inr|mxn|brl|zar|kes|sek|nok|dkk|pln"
_CURRENCY = rf"[$€£¥￥₹]|元|(?<![a-z])(?:{_CURRENCY_CODES})(?![a-z])"
CURRENCY = re.compile(_CURRENCY)
PER = re.compile(r"/|(?<![a-z])(?:per|pro|je|par|por|au)(?![a-z])|每")
# The names that the manual gives. Each wins over any other column that could be meant.
_OWN_NAMES = {
    "diameter": ("diameter_mm", "diam_mm"),
    "price": ("cost_per_m",),
    "velocity": ("velocity_ms",),
    "age": ("age_years",),
}


class Header(NamedTuple):
    name: str
    unit: str
    """As it is written, which may be no unit that is known."""


def split_header(header: str) -> Header:
    """``Price (EUR/m)``, ``cost_per_ft`` and ``DIAM_IN`` each hold a name and a unit."""
    if found := _BRACKETS.search(header):
        return Header(_BRACKETS.sub(" ", header).strip(), found[1].strip())
    spaced = re.sub(r"[_,]", " ", header)
    found = re.search(rf"(?<=.)(?:{_CURRENCY}|{PER.pattern})", spaced.lower())
    if found and vocabulary("column").meaning(name_key(spaced[: found.start()])) == "price":
        return Header(header[: found.start()].rstrip(" _,"), spaced[found.start() :])
    for gap in re.finditer(r"[ /]+", spaced):
        if gap.start() and vocabulary("unit").meaning(spaced[gap.end() :]):
            return Header(header[: gap.start()], spaced[gap.end() :])
    return Header(header, "")


def role_of(header: str) -> str | None:
    """Such as ``diameter``, ``price`` or ``time``."""
    words = vocabulary("column")
    name = re.sub(r" (in|en)$", "", name_key(split_header(header).name))
    return words.meaning(name_key(header)) or words.meaning(name) or words.meaning(name.replace(" ", ""))


def column_for(table: Layer, role: str) -> str | None:
    """The one column that holds it, if any."""
    own = [field for field in table.fields if column_key(field) in _OWN_NAMES.get(role, (role,))]
    found = own or [field for field in table.fields if role_of(field) == role]
    if any(table.column(field) != table.column(found[0]) for field in found[1:]):
        name = _OWN_NAMES.get(role, (role,))[0]
        raise rival_columns(table, found, tr("Remove the others, or name the right one '{name}'.", name=name))
    return found[0] if found else None


def required_column(table: Layer, role: str, name: str = "") -> str:
    found = column_for(table, role)
    if found is None:
        raise table.missing_column(name or _OWN_NAMES.get(role, (role,))[0])
    return found
