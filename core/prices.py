"""What a metre of pipe costs."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TypeVar

from .feedback import Feedback
from .messages import tr
from .network.model import Network
from .types import Floats
from .units import SCALES
from .validation import Check

_COMMON_SIZES_MM = (80, 100, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200)
_COMMON_SIZES_IN = (3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 42, 48)
_INCH_MM = SCALES["diameter"]["in"]
LEAST_REAL_MM = 10
"""A narrower pipe only holds the place of a size."""
SAME_SIZE_MM = 0.5
Size = TypeVar("Size", float, Floats)
NO_WIDER = 1.03
"""A size up to this multiple of a pipe's is the same size under another name, as 152.4 mm is 150."""
DEFAULT_BUDGET_SHARE = 0.05
"""Of the cost of renewing every pipe."""


@dataclass(frozen=True)
class Catalogue:
    """Commercial pipe sizes.

    Parameters
    ----------
    diameters_mm : internal diameters in mm, rising.
    cost_per_m : the price of a metre of each.
    """

    diameters_mm: tuple[float, ...]
    cost_per_m: tuple[float, ...]

    def __post_init__(self) -> None:
        check = Check(self)
        check.items("diameters_mm", Real)
        check.items("cost_per_m", Real)
        sizes = self.diameters_mm
        if not sizes or not all(low < high < math.inf for low, high in zip((0, *sizes), sizes)):
            check.refuse("diameters_mm", sizes, tr("diameters above zero, from the narrowest to the widest"))
        if len(self.cost_per_m) != len(sizes) or not all(0 <= price < math.inf for price in self.cost_per_m):
            check.refuse("cost_per_m", self.cost_per_m, tr("a price of zero or more for each diameter"))

    def next_size_up(self, diameter_mm: float) -> int:
        """A diameter's place in the catalogue, to within half a mm; the widest for one beyond it."""
        return min(bisect_left(self.diameters_mm, diameter_mm - SAME_SIZE_MM), len(self.diameters_mm) - 1)

    def prices_of(self, diameters_mm: Iterable[float], feedback: Feedback) -> list[float]:
        """A metre of the next size up; NaN for no diameter."""
        sizes = list(diameters_mm)
        if any(size - SAME_SIZE_MM > self.diameters_mm[-1] for size in sizes):
            feedback.warn(tr("Some pipes are wider than any in the catalogue, and were given its highest price."))
        return [math.nan if math.isnan(size) else self.cost_per_m[self.next_size_up(size)] for size in sizes]


def note_built_in_prices(feedback: Feedback) -> None:
    feedback.info(tr("Prices are from He and Yuan's formula, in yuan of 2012. Give your own for real costs."))


def formula_price(diameter_mm: Size) -> Size:
    """a + b D^alpha, in yuan a metre with D in m (He and Yuan 2012)."""
    return 38.901 + 410.98 * (diameter_mm / 1000) ** 1.0166


def _priced(sizes_mm: Sequence[float]) -> Catalogue:
    return Catalogue(tuple(map(float, sizes_mm)), tuple(map(formula_price, sizes_mm)))


BUILT_IN = _priced(_COMMON_SIZES_MM)
BUILT_IN_INCHES = _priced([round(size * _INCH_MM, 1) for size in _COMMON_SIZES_IN])


def built_in_for(network: Network) -> Catalogue:
    """Inch sizes if most pipes are whole inches wide. A network with no sizes yet goes by its flow units."""
    sizes = [pipe.diam_mm for pipe in network.pipes if pipe.diam_mm >= LEAST_REAL_MM]
    whole = sum(abs(size - round(size / _INCH_MM) * _INCH_MM) <= SAME_SIZE_MM for size in sizes)
    is_in_inches = whole > len(sizes) / 2 if sizes else network.options.file_units.diameter == _INCH_MM
    return BUILT_IN_INCHES if is_in_inches else BUILT_IN
