"""The most that one junction can give: a safeguarded secant search, on a power law for each watched junction.

drop = a x flow^n,    so the flow that uses up a margin is    flow x (margin / drop)^(1 / n)
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..service.fire import FireEngine
from ..types import Bools, Floats
from .options import FireOptions

# A flow is found once the least spare pressure is within this many m of zero; or within this share of that junction's
# margin, if that is less, but not finer than the solver.
_WITHIN_M, _WITHIN_SHARE, _FINEST_M = 0.06, 0.02, 0.005
# The exponent: at first, and its bounds. It is under 1.85 where pipes carry other water already.
_FIRST_EXPONENT, _EXPONENTS = 1.7, (0.8, 4.0)
# Where a valve or pump switches, pressure jumps. Then the search bisects, until the flow is known to this share.
_SECANT_SOLVES, _BRACKET_SHARE, _MOST_SOLVES = 5, 0.004, 20
# A smaller drop, in m, is the solver's noise.
_LEAST_DROP_M = 1e-4


class Available(NamedTuple):
    flow_lps: float
    """NaN if the network did not balance with the required flow."""
    residual_m: float
    """At the junction, with the required flow."""
    limit: int
    """The junction that would first fall under the fire pressure; -1 if none does at the most that is sought."""
    passes: float
    solves: int


def available(
    engine: FireEngine, junction: int, static_m: Floats, protected: Bools, required_lps: float, options: FireOptions
) -> Available:
    if not engine.live[junction]:
        return Available(0.0, np.nan, junction, False, 0)
    watched = np.union1d(np.flatnonzero(protected), [junction])
    margins, most = static_m[watched] - options.pressure_m, max(options.max_flow_lps, required_lps)
    flow = required_lps or most
    pressures = engine.pressures_m(junction, flow)
    if np.isinf(pressures[junction]):
        return Available(np.nan, np.nan, -1, np.nan, 1)
    residual = float(pressures[junction] if required_lps else static_m[junction])
    if static_m[junction] < options.pressure_m:
        return Available(0.0, residual, junction, False, 1)
    passes = not required_lps or bool(pressures[watched].min() >= options.pressure_m)
    low, high, limit, earlier = 0.0, np.inf, -1, None
    for solves in range(1, _MOST_SOLVES + 1):
        drops = static_m[watched] - pressures[watched]
        spare = margins - drops
        worst = int(spare.argmin())
        if spare[worst] >= 0 and flow == most:
            return Available(most, residual, -1, passes, solves)
        is_found = abs(spare[worst]) <= np.clip(_WITHIN_SHARE * margins[worst], _FINEST_M, _WITHIN_M)
        # The answer must be on the same side of the required flow as the verdict.
        if is_found and (flow >= required_lps) == passes:
            return Available(flow, residual, int(watched[worst]), passes, solves)
        if spare[worst] >= 0:
            low = flow
        else:
            high, limit = flow, int(watched[worst]) if np.isfinite(spare[worst]) else junction
        if high - low < _BRACKET_SHARE * min(high, most):
            break
        guess = min(_by_power_law(flow, drops, margins, earlier), most)
        earlier = (flow, drops) if np.isfinite(spare[worst]) else earlier
        flow = guess if low < guess < high and solves < _SECANT_SOLVES else most if high > most else (low + high) / 2
        pressures = engine.pressures_m(junction, flow)
    return Available(low, residual, limit, passes, solves)


def _by_power_law(flow: float, drops: Floats, margins: Floats, earlier: tuple[float, Floats] | None) -> float:
    if not np.isfinite(drops).all():
        return 0.0
    drops, exponents = np.maximum(drops, _LEAST_DROP_M), np.full(len(drops), _FIRST_EXPONENT)
    if earlier:
        exponents = np.clip(
            np.log(drops / np.maximum(earlier[1], _LEAST_DROP_M)) / np.log(flow / earlier[0]), *_EXPONENTS
        )
    return flow * float(((margins / drops) ** (1 / exponents)).min())
