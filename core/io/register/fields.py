"""Which of a register's fields holds what: by its name, and where that leaves a choice, by what it holds."""

from __future__ import annotations

import re
from collections import Counter

from ...messages import mark, tr
from ..tables.columns import split_header
from ..tables.diameters import size_and_unit
from ..tables.doubt import rival_columns
from ..tables.layer import Layer
from ..tables.text import as_text
from ..tables.years import year_of
from ..vocabulary.materials import material_of
from ..vocabulary.words import name_key, vocabulary, word_key

PARAMETERS = {
    "id": mark("Pipe id field"),
    "material": mark("Material field"),
    "year": mark("Year laid field"),
    "diameter": mark("Diameter field"),
    "length": mark("Length field"),
}
"""By role, the parameter that chooses its field."""
# A network's own fields win over any other.
_OWN = {"diameter": "diam_mm", "length": "length_m"}
# A shapefile cuts a name to so many letters.
_CUT = 10
# A field whose name only hints at its role must hold this share of fitting values, among so many rows.
_FITTING_SHARE, _SAMPLED_ROWS = 0.5, 2000
# A word in a field's name that shows it to be about something else.
_OTHER_SUBJECTS = {"end", "rehabilitation", "rehab", "lined", "lining", "external", "outer", "outside", "fk", "node"}


def named(layer: Layer, role: str, topic: str = "register field") -> list[str]:
    """The fields whose whole name says so, apart from a unit or a cut; in the vocabulary's order."""
    words = [word.replace(" ", "") for word, meanings in vocabulary(topic).words.items() if role in meanings.values()]
    places = {}
    for field in layer.fields:
        keys = [word_key(name).replace(" ", "") for name in (field, split_header(field).name)]
        is_cut = len(field) == _CUT
        found = [
            n
            for n, word in enumerate(words)
            if word in keys or (is_cut and len(keys[0]) > 7 and word.startswith(keys[0]))
        ]
        if found:
            places[field] = found[0]
    return sorted(places, key=places.__getitem__)


def _fits(role: str, cell: object) -> bool:
    if role == "material":
        return material_of(cell) is not None
    if role == "year":
        return 1800 <= year_of(cell) <= 2200
    try:
        return size_and_unit(cell)[0] > 0
    except ValueError:
        return False


def _fitting_share(layer: Layer, field: str, role: str) -> float:
    cells = Counter(layer.column(field)[:_SAMPLED_ROWS])
    return sum(count for cell, count in cells.items() if _fits(role, cell)) / max(sum(cells.values()), 1)


def field_for(layer: Layer, role: str) -> tuple[str | None, bool]:
    """For any role but the id. Also says whether its name leaves no doubt."""
    if own := layer.find(_OWN.get(role, role)):
        return own, True
    found = [field for field in named(layer, role) if any(map(as_text, layer.column(field)))]
    if role in ("material", "diameter") and any(layer.column(field) != layer.column(found[0]) for field in found[1:]):
        raise rival_columns(layer, found, tr("Set '{parameter}'.", parameter=tr(PARAMETERS[role])))
    if found or role == "length":
        return next(iter(found), None), True
    words = vocabulary("register field")
    # Of several such words the last counts: material_diameter is a diameter.
    hints = {field: words.meanings_within(name_key(field)) for field in layer.fields}
    hinted = [f for f, roles in hints.items() if [r for r in roles if r != "id"][-1:] == [role]]
    shares = {f: _fitting_share(layer, f, role) for f in hinted if not _OTHER_SUBJECTS & set(name_key(f).split())}
    best = max(shares, key=shares.__getitem__, default=None)
    return (best if best and shares[best] >= _FITTING_SHARE else None), False


def id_fields(layer: Layer) -> list[str]:
    """The fields that could name the pipes, the likeliest first. One whose values repeat gives way."""
    like = [f for f in layer.fields if re.search(r"(id|\bno|number|code|key|ref)$", name_key(f)) and f.lower() != "fid"]

    def distinct_share(field: str) -> float:
        return len(set(map(as_text, layer.column(field))) - {""}) / max(len(layer.rows), 1)

    exact = named(layer, "id")
    shares = {field: distinct_share(field) for field in dict.fromkeys([*exact, *like])}
    usable = [field for field, share in shares.items() if share > 0.9 or (share and field in exact)]
    return sorted(usable, key=lambda field: shares[field] < (1 if field in exact else 0.999))


def kinds_by_row(layer: Layer, topic: str) -> tuple[list[str], list[str]]:
    """What a field of types or owners calls each feature in that topic, or nothing; and the fields that said so."""
    kinds, fields, words = [""] * len(layer.rows), [], vocabulary(topic)
    for field in layer.fields:
        subjects = vocabulary("kind field").meanings_within(name_key(field))
        is_run_together = any(word in field.lower() for word in ("type", "func"))
        if "unrelated" in subjects or not (subjects or is_run_together):
            continue
        cells = layer.column(field)
        texts = {cell for cell in cells if isinstance(cell, str) and not vocabulary("service").meaning(cell)}
        meanings = {text: found[0] for text in texts if (found := words.meanings_within(text))}
        if meanings:
            fields.append(field)
            kinds = [kind or meanings.get(cell, "") for kind, cell in zip(kinds, cells)]
    return kinds, fields
