"""One leak, as the tracker knows it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...types import Bools, Floats, Ints

_PLAUSIBLE = 9.0
_RIVALS = 10
_GROWTH_LPS_A_DAY = 0.1


@dataclass(eq=False)
class Leak:
    junction: int
    found: int
    """An index of the tracker's days, as are ``before`` and ``repaired``."""
    before: int
    """A day on which it had not begun, or barely."""
    flows: dict[int, float] = field(default_factory=dict)
    """L/s by day."""
    excess: Floats = field(default_factory=lambda: np.zeros(0))
    """For each junction, how much worse it fits than the best."""
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    placed_at: float = 0.0
    """The flow that it had when last placed."""
    repaired: int | None = None
    is_abrupt: bool = False
    spans: tuple[list[int], list[int]] = ([], [])
    """The days, before it and with it, from which it was last placed."""

    @property
    def flow(self) -> float:
        return self.flows[max(self.flows)]

    @property
    def plausible(self) -> Bools:
        return self.excess <= _PLAUSIBLE

    @property
    def rivals(self) -> Ints:
        return np.argsort(self.excess, kind="stable")[: max(int(self.plausible.sum()), _RIVALS)]

    def flow_on(self, days: list[int]) -> float:
        return float(np.mean([self.flows.get(day, 0.0) for day in days]))

    def leeway(self, earlier: list[int], later: list[int]) -> float:
        """By how much its change between those days may differ from what ``flows`` says."""
        most = max(self.flow_on(earlier), self.flow_on(later))
        if not most and (later[-1] <= self.before or self.repaired is not None):
            return 0.0
        is_settled = self.is_abrupt and later[0] > self.found
        return 0.05 + 0.05 * most + (0 if is_settled else _GROWTH_LPS_A_DAY * (later[-1] - earlier[-1]))
