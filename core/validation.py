"""Refuses options that cannot mean anything, when they are made."""

from __future__ import annotations

import math
from collections.abc import Collection, Container, Iterable, Mapping
from enum import IntEnum
from numbers import Integral, Real
from typing import Any, NoReturn

from .messages import InputError, listed, require, tr
from .units import MAX_HOURS


class Check:
    """Use in the ``__post_init__`` of a frozen dataclass. A value may be None where that is its default."""

    def __init__(self, options: Any) -> None:
        self._options = options

    def _given(self, names: Iterable[str]) -> list[tuple[str, Any]]:
        values = ((name, getattr(self._options, name)) for name in names)
        return [
            (n, value) for n, value in values if value is not None or getattr(type(self._options), n, 0) is not None
        ]

    def refuse(self, name: str, value: object, wanted: str) -> NoReturn:
        option = name if self._options is None else f"{type(self._options).__name__}.{name}"
        raise InputError(
            tr("{option} cannot be {value}. Give {wanted}.", option=option, value=repr(value), wanted=wanted)
        )

    def choice(self, name: str, kind: type[IntEnum]) -> None:
        """A member's number stands for it, as in Processing."""
        value = getattr(self._options, name)
        is_foreign = isinstance(value, (IntEnum, bool)) and not isinstance(value, kind)
        if is_foreign or not isinstance(value, Integral) or int(value) not in list(kind):
            members = listed(f"{kind.__name__}.{member.name}" for member in kind)
            self.refuse(name, value, tr("one of {names}", names=members))
        object.__setattr__(self._options, name, kind(int(value)))

    def word(self, name: str, words: Collection[str]) -> None:
        if (value := getattr(self._options, name)) not in list(words):
            self.refuse(name, value, tr("one of {names}", names=listed(words)))

    def numbers(self, *names: str, least: float = 0, most: float = math.inf) -> None:
        for name, value in self._given(names):
            self.number(name, value, least, most)

    def number(self, name: str, value: Any, least: float = 0, most: float = math.inf) -> None:
        if not isinstance(value, Real) or not least <= float(value) <= most:
            wanted = tr("a number from {least:g} to {most:g}", least=least, most=most)
            self.refuse(name, value, tr("a number of {least:g} or more", least=least) if math.isinf(most) else wanted)

    def whole_numbers(self, *names: str, least: int = 0, most: float = math.inf) -> None:
        for name, value in self._given(names):
            self.number(name, value, least, most)
            if value % 1 != 0:
                self.refuse(name, value, tr("a whole number"))
            object.__setattr__(self._options, name, int(value))

    def hours(self, *names: str) -> None:
        self.numbers(*names, most=MAX_HOURS)

    def flags(self, *names: str) -> None:
        for name, value in self._given(names):
            if value not in (True, False):
                self.refuse(name, value, tr("one of {names}", names="True, False"))

    def instance(self, name: str, kind: type) -> None:
        for _, value in self._given([name]):
            if not isinstance(value, kind):
                self.refuse(name, value, tr("an instance of {kind}", kind=kind.__name__))

    def items(self, name: str, kind: type, collect: type = tuple) -> None:
        """Any iterable but a text will do, and is stored as ``collect`` makes it."""
        for _, value in self._given([name]):
            items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [None]
            if not all(isinstance(item, kind) for item in items):
                self.refuse(name, value, tr("a list of {kind}", kind=kind.__name__))
            object.__setattr__(self._options, name, collect(items))

    def by_id(self, name: str, kind: type = Real) -> None:
        """A dict, or a pandas series."""
        for _, value in self._given([name]):
            pairs: Mapping[Any, Any] = dict(value.items()) if hasattr(value, "items") else {None: None}
            if not all(isinstance(key, str) and isinstance(item, kind) for key, item in pairs.items()):
                self.refuse(
                    name, listed(pairs.items(), 3), tr("a dict of {kind} by id, with ids as text", kind=kind.__name__)
                )
            object.__setattr__(self._options, name, pairs)


def require_known(option: str, names: Iterable[str], known: Container[str]) -> None:
    unknown = sorted(name for name in names if name not in known)
    require(
        not unknown,
        tr(
            "The option '{option}' names {names}, which the network lacks. Correct the ids.",
            option=option,
            names=listed(unknown),
        ),
    )
