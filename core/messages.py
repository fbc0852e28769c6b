"""Text that users see: its translation, and the error that carries it."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .display import filled

_translate: Callable[[str], str] = str


class InputError(Exception):
    """Input that cannot be used. The message names the cause and the remedy."""


def set_translator(translate: Callable[[str], str]) -> None:
    """Route every message through ``translate``. The plugin passes Qt's."""
    global _translate
    _translate = translate


def tr(text: str, /, **values: object) -> str:
    """Translate ``text``, then fill its ``{placeholders}``, in the units of the ``display``."""
    translated = _translate(text)
    return filled(translated, values) if values else translated


def mark(text: str) -> str:
    """List ``text`` for translation where it is defined; ``tr`` translates it where it is shown."""
    return text


def listed(names: Iterable[object], most: int = 10) -> str:
    """The first few names, and how many more there are."""
    texts = [str(name) for name in names]
    shown = ", ".join(texts[:most])
    return shown if len(texts) <= most else tr("{names} and {count} more", names=shown, count=len(texts) - most)


def require(condition: object, message: str) -> None:
    if not condition:
        raise InputError(message)
