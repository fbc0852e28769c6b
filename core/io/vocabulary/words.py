"""Looks words up in the vocabularies, and in the user's own table of codes."""

from __future__ import annotations

import configparser
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from ..tables.text import as_text, folded

FIRST_LANGUAGE = "en"
Codes = Mapping[str, str]
"""By a user's code, or by ``field=code``, the word that it stands for."""


def word_key(value: object) -> str:
    """Without case, accents, width or punctuation."""
    plain = "".join(c for c in unicodedata.normalize("NFD", folded(value)) if not unicodedata.combining(c))
    if re.fullmatch(r"-?[\d.]+", plain):
        return plain
    # Initials are one word, so that C.I. is CI.
    return re.sub(r"(?<=\b[a-z]) (?=[a-z]\b)", "", " ".join(re.findall(r"[^\W_]+", plain)))


def name_key(name: str) -> str:
    """The same for a field's name, whose words may be run together as in ``TagName``."""
    return word_key(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID$)", " ", name))


def unit_key(text: str) -> str:
    """Units keep their signs."""
    return " ".join(re.sub(r"[_.]", " ", folded(text)).split())


@cache
def _languages() -> dict[str, configparser.ConfigParser]:
    files = sorted(Path(__file__).parent.glob("*.ini"), key=lambda path: (path.stem != FIRST_LANGUAGE, path.stem))
    languages = {}
    for path in files:
        parser = languages[path.stem] = configparser.ConfigParser(interpolation=None, delimiters=("=",))
        parser.optionxform = str  # type: ignore[assignment,method-assign]
        parser.read(path, encoding="utf-8")
    return languages


class Vocabulary:
    """The words of one topic, in every language."""

    def __init__(self, topic: str) -> None:
        self._key = unit_key if topic == "unit" else word_key
        self.words: dict[str, dict[str, str]] = {}
        """By word and language, the meaning. English comes first."""
        for language, parser in _languages().items():
            for meaning, words in parser[topic].items() if topic in parser else ():
                for word in words.split(","):
                    self.words.setdefault(self._key(word), {})[language] = meaning
        self._unspaced = {word.replace(" ", ""): meanings for word, meanings in reversed(self.words.items())}
        if topic == "unit":
            self._unspaced = {}
        self.meanings = {meaning for by_language in self.words.values() for meaning in by_language.values()}
        # A single letter is a code only when it stands alone.
        phrases = sorted((word for word in self.words if len(word) > 1 or not word.isascii()), key=len, reverse=True)
        self._inside = re.compile(
            "|".join(rf"(?<![a-z]){re.escape(w)}(?![a-z])" if w.isascii() else w for w in phrases)
        )

    def meaning(self, value: object, language: str = FIRST_LANGUAGE) -> str | None:
        """Of the whole value. Where languages differ, that of ``language``."""
        key = self._key(as_text(value))
        by_language = self.words.get(key) or self._unspaced.get(key.replace(" ", ""), {})
        return by_language.get(language) or next(iter(by_language.values()), None)

    def meanings_within(self, value: object, language: str = FIRST_LANGUAGE) -> list[str]:
        """Of the longest words and phrases that stand in a text, in their order."""
        found = (self.meaning(word, language) for word in self._inside.findall(self._key(as_text(value))))
        return list(dict.fromkeys(filter(None, found)))

    def language_of(self, values: Iterable[object]) -> str:
        """The language that alone knows most of the values, if it alone knows at least three."""
        known = (self.words.get(key, {}) for key in {self._key(as_text(value)) for value in values})
        votes = Counter(next(iter(languages)) for languages in known if len(languages) == 1)
        del votes[FIRST_LANGUAGE]
        return next((language for language, count in votes.most_common(1) if count >= 3), FIRST_LANGUAGE)

    def coded(self, codes: Codes, field: str) -> dict[str, str]:
        """By ``word_key``, the meanings in this topic of the user's codes for a field."""
        meanings = {}
        for entry, word in sorted(codes.items(), key=lambda pair: "=" in pair[0]):
            own_field, _, code = entry.rpartition("=")
            meaning = word if word in self.meanings else self.meaning(word)
            if meaning and word_key(own_field) in ("", word_key(field)):
                meanings[word_key(code)] = meaning
        return meanings


vocabulary = cache(Vocabulary)
