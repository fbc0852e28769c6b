"""The units and the currency in which readers see numbers. Calculations and released fields stay metric.

A number and its unit change together or not at all: in a sentence where the unit follows the placeholder, and in a
column or on an axis whose title ends with it. Metres become feet unless they are marked as a pressure.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
from numbers import Real
from typing import Any, NamedTuple

from .units import FOOT, SCALES

_UNIT = r"(L/s|km|mm|m³|m/s|m)(?![A-Za-z³]|/[a-z])"
_IN_A_TITLE = re.compile(rf"(?:^|(?<=[(（])){_UNIT}")
IN_A_SENTENCE = re.compile(rf"\{{(\w+)(?::[^}}]*)?\}} {_UNIT}")


class DisplayUnits(IntEnum):
    METRIC = 0
    US_CUSTOMARY = 1
    METRIC_WITH_BAR = 2


class Display(NamedTuple):
    units: DisplayUnits = DisplayUnits.METRIC
    currency: str = ""


class Unit(NamedTuple):
    name: str = ""
    size: float = 1.0
    """What one of it is worth in the metric unit that it stands in for."""
    suffix: str = ""
    """Of a field in this unit."""

    def of(self, metric: Any) -> Any:
        if self.name != "in":
            return metric / self.size
        # 305 mm is a rounding of 12 in.
        inches = metric / self.size
        nominal = (2 * inches + 0.5) // 1 / 2
        return inches + (nominal - inches) * (abs(nominal - inches) < 0.005 * inches)


_US = {
    "m": Unit("ft", FOOT, "ft"),
    "km": Unit("mi", SCALES["length"]["mi"] / 1000, "mi"),
    "mm": Unit("in", SCALES["diameter"]["in"], "in"),
    "L/s": Unit("gpm", SCALES["flow"]["gpm"], "gpm"),
    "m³": Unit("gal", SCALES["flow"]["gpm"] * 60 / 1000, "gal"),
    "m/s": Unit("ft/s", FOOT, "fps"),
}
_PRESSURES = {
    DisplayUnits.US_CUSTOMARY: Unit("psi", SCALES["pressure"]["psi"], "psi"),
    DisplayUnits.METRIC_WITH_BAR: Unit("bar", SCALES["pressure"]["bar"], "bar"),
}
_WRITTEN_FIRST = ("$", "€", "£", "¥", "₹")
_current: ContextVar[Display | None] = ContextVar("display", default=None)


def current() -> Display:
    return _current.get() or Display()


@contextmanager
def showing(display: Display) -> Iterator[None]:
    """For the text that this thread writes meanwhile."""
    token = _current.set(display)
    try:
        yield
    finally:
        _current.reset(token)


def rounded(value: float) -> str:
    """To about three significant digits."""
    if not math.isfinite(value):
        return "–"
    if abs(value) >= 100 or abs(value) < 5e-5 or value == round(value):
        return f"{round(value):,}"
    return f"{value:.{min(2 - math.floor(math.log10(abs(value))), 4)}f}"


def coordinate(value: float, is_in_degrees: bool = False) -> str:
    """To about a decimetre."""
    return f"{value:.6f}" if is_in_degrees else f"{value:.1f}"


class Amount(float):
    """Rounded for a reader, unless its placeholder says how."""

    def __format__(self, spec: str) -> str:
        return float.__format__(self, spec) if spec else rounded(float(self))


class Pressure(Amount):
    """In metres of water."""


class Money(Amount):
    def __format__(self, spec: str) -> str:
        amount, currency = super().__format__(spec), current().currency
        return currency + amount if currency in _WRITTEN_FIRST else f"{amount} {currency}".rstrip()


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def stand_in(metric: str, is_pressure: bool = False) -> Unit:
    """It has no name if the metric unit stays."""
    units = current().units
    if is_pressure and metric == "m":
        return _PRESSURES.get(units, Unit())
    return _US[metric] if units == DisplayUnits.US_CUSTOMARY else Unit()


def retitled(title: str, is_pressure: bool = False) -> tuple[str, Unit]:
    """A unit such as ``L/s``, or a title such as ``Flow (L/s)``, as the reader wants it; and its values' unit."""
    match = _IN_A_TITLE.search(title)
    unit = stand_in(match[1], is_pressure) if match else Unit()
    return (title[: match.start()] + unit.name + title[match.end() :] if match and unit.name else title), unit


def filled(template: str, values: dict[str, object]) -> str:
    converted = dict(values)

    def swap(match: re.Match[str]) -> str:
        value = values[match[1]]
        unit = stand_in(match[2], isinstance(value, Pressure))
        if not unit.name or not isinstance(value, Real):
            return match[0]
        converted[f"{match[1]}_shown"] = rounded(unit.of(float(value)))
        return f"{{{match[1]}_shown}} {unit.name}"

    if current().units != DisplayUnits.METRIC:
        template = IN_A_SENTENCE.sub(swap, template)
    return template.format(**converted)
