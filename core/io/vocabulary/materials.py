"""Pipe materials from a register's names and codes."""

from __future__ import annotations

import re

from ...feedback import Feedback
from ...messages import listed, tr
from ..tables.doubt import certain
from ..tables.layer import Layer
from ..tables.text import EMPTY_WORDS, as_text, folded
from .words import FIRST_LANGUAGE, Codes, vocabulary, word_key

# "Galvanised steel" names one material, not two.
_NARROWS = {
    "galvanised": {"steel", "cast iron"},
    "ductile iron": {"cast iron"},
    "asbestos cement": {"concrete"},
    "pvc": {"plastic"},
    "polyethylene": {"plastic"},
}


def material_of(value: object, language: str = FIRST_LANGUAGE) -> str | None:
    """None unless the text names exactly one. A liner, as in "HDPE in CI", counts in place of its host."""
    words = vocabulary("material")
    whole = words.meaning(value, language)
    found = [whole] if whole else words.meanings_within(re.split(r" in | dans ", folded(value))[0], language)
    named = set(found) - {"lining", "unknown"}
    named -= {wider for material in named for wider in _NARROWS.get(material, ())}
    return named.pop() if len(named) == 1 else None


def is_blank(value: object) -> bool:
    """Empty, or a word for "not known"."""
    return folded(value) in EMPTY_WORDS or vocabulary("material").meaning(value) == "unknown"


def read_materials(layer: Layer, field: str | None, codes: Codes, feedback: Feedback) -> list[str | None]:
    """Each feature's material, by its name in the vocabulary."""
    words, texts = vocabulary("material"), [as_text(value) for value in layer.column(field)]
    distinct, own = dict.fromkeys(texts), words.coded(codes, field or "")
    language = words.language_of(distinct)
    found = {text: material_of(own.get(word_key(text), text), language) for text in distinct}
    for text, material in found.items():
        if word_key(text) not in own and material != material_of(text):
            feedback.warn(
                tr(
                    "Layer '{layer}', field '{field}': '{value}' was read as {meaning}, in the language of the other "
                    "codes. In English it is {other}. A table of codes settles it.",
                    layer=layer.name,
                    field=field,
                    value=text,
                    meaning=material,
                    other=material_of(text),
                )
            )
    if known := [f"{text} → {material}" for text, material in found.items() if material]:
        certain(feedback, layer, field, listed(known, 40))
    return [found[text] for text in texts]
