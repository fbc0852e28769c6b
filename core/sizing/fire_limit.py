"""Widens a design until it keeps the rule for fire flow."""

from __future__ import annotations

import numpy as np

from ..hydraulics.sensitivity import Jacobian
from ..numeric import TINY
from ..service.fire import FIRE_MARGIN_M, FireEngine, FireRule
from ..types import Floats, Ints

# Tuned on Net3, C-Town and ky4. Later passes try so many junctions, and each is mended in at most so many steps.
_CRITICAL, _STEPS = 30, 60
# A step takes the pipes that give what is lacking, or else this share of all that one size more could.
_STEP_SHARE = 0.7
# Wider pipes cannot mend a junction if they would give under this share of what it lacks, and under so many m.
_HOPELESS_SHARE, _HOPELESS_M = 0.05, 0.05

_NO_LINKS = np.zeros(0, dtype=int)


class FireLimit:
    """A design is one choice a pipe, from the tables ``bores`` and ``costs``, which go by pipe and choice."""

    def __init__(self, engine: FireEngine, bores: Floats, costs: Floats, rule: FireRule) -> None:
        self._engine, self._bores, self._costs, self._rule = engine, bores, costs, rule
        self._pipes, self._jacobian = np.arange(len(bores)), Jacobian(engine)
        self._critical = rule.fires

    def widened(self, design: Ints, thorough: bool) -> Ints:
        """Only a ``thorough`` pass tries every junction. Later passes try those that it found critical."""
        junctions = self._rule.fires if thorough else self._critical
        design, margins = design.copy(), np.zeros(len(junctions))
        self._engine.set_diameters(self._bores[self._pipes, design])
        for row, junction in enumerate(junctions.tolist()):
            margins[row] = self._mend(design, junction)
        # Widening one way can draw water from another, so the nearest misses are tried again.
        for row in np.flatnonzero(margins < 2 * FIRE_MARGIN_M):
            margins[row] = self._mend(design, int(junctions[row]))
        if thorough:
            self._critical = junctions[np.argsort(margins, kind="stable")[:_CRITICAL]]
        return design

    def _mend(self, design: Ints, junction: int) -> float:
        """Widens first the pipes that save most head for the money. Returns the pressure to spare."""
        engine, top = self._engine, self._bores.shape[1] - 1
        for _ in range(_STEPS):
            spare, limiting = self._rule.least_spare(engine, junction)
            if spare >= 0 or not np.isfinite(spare):
                break
            flows, present = engine.flows()[: len(design)], self._bores[self._pipes, design]
            wider = np.minimum((self._bores <= present[:, None]).sum(axis=1), top)
            # What a metre less loss in each pipe gives the junction that is short, by the adjoint.
            self._jacobian.diameters_mm, friction = present, self._jacobian.friction
            worth = self._jacobian.factorised(engine.live).responses(np.array([limiting]), _NO_LINKS).by_lift[0]
            saved = friction.loss_m(flows, present) - friction.loss_m(flows, self._bores[self._pipes, wider])
            gains = np.maximum(worth[: len(design)] * saved, 0)
            if gains.sum() < min(-spare * _HOPELESS_SHARE, _HOPELESS_M):
                break
            extra = self._costs[self._pipes, wider] - self._costs[self._pipes, design]
            order = np.argsort(-gains / np.maximum(extra, TINY), kind="stable")
            enough = int(np.searchsorted(np.cumsum(gains[order]), min(-spare, _STEP_SHARE * gains.sum()))) + 1
            design[order[:enough]] = wider[order[:enough]]
            engine.set_diameters(self._bores[self._pipes, design])
        return spare
