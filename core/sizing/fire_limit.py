"""Widens a design until the junctions that must give a fire flow do."""

from __future__ import annotations

import numpy as np

from ..hydraulics.friction import Friction
from ..numeric import TINY
from ..service.fire import FIRE_MARGIN_M, FireEngine
from ..types import Floats, Ints

# Tuned on Net3, C-Town and ky4. Later passes try so many junctions, and each is mended in at most so many steps.
_CRITICAL, _STEPS = 30, 60
# A step takes the pipes that give what is lacking, or else this share of all that one size more could.
_STEP_SHARE = 0.7
# Wider pipes cannot mend a junction if they would give under this share of what it lacks, and under so many m.
_HOPELESS_SHARE, _HOPELESS_M = 0.05, 0.05


class FireLimit:
    """A design is one choice a pipe, from the tables ``bores`` and ``costs``, which go by pipe and choice."""

    def __init__(self, engine: FireEngine, bores: Floats, costs: Floats, needed_m: Floats) -> None:
        """``needed_m`` goes by junction, and is NaN where nothing is asked."""
        self._engine, self._bores, self._costs, self._needed = engine, bores, costs, needed_m
        self._pipes, self._friction = np.arange(len(bores)), Friction(engine.network)
        self._critical = np.flatnonzero(~np.isnan(needed_m))

    def widened(self, design: Ints, thorough: bool) -> Ints:
        """Only a ``thorough`` pass tries every junction. Later passes try those that it found critical."""
        junctions = np.flatnonzero(~np.isnan(self._needed)) if thorough else self._critical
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
        before = None
        for _ in range(_STEPS):
            spare = engine.residual_m(junction) - self._needed[junction]
            if spare >= 0 or not np.isfinite(spare):
                break
            flows, present = engine.flows()[: len(design)], self._bores[self._pipes, design]
            if before is None:
                engine.solve_with_retries()
                before = engine.flows()[: len(design)]
            wider = np.minimum((self._bores <= present[:, None]).sum(axis=1), top)
            # A pipe matters by the share of the fire flow that it carries.
            share = np.clip(np.sign(flows) * (flows - before) / np.abs(flows - before).max(), 0, 1)
            loss_if_wider = self._friction.loss_m(flows, self._bores[self._pipes, wider])
            gains = share * (self._friction.loss_m(flows, present) - loss_if_wider)
            if gains.sum() < min(-spare * _HOPELESS_SHARE, _HOPELESS_M):
                break
            extra = self._costs[self._pipes, wider] - self._costs[self._pipes, design]
            order = np.argsort(-gains / np.maximum(extra, TINY), kind="stable")
            enough = int(np.searchsorted(np.cumsum(gains[order]), min(-spare, _STEP_SHARE * gains.sum()))) + 1
            design[order[:enough]] = wider[order[:enough]]
            engine.set_diameters(self._bores[self._pipes, design])
        return spare
