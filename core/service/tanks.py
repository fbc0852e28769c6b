"""The one rule for what a design must leave in the tanks."""

from __future__ import annotations

import numpy as np

from ..network.model import Network
from ..types import Floats, Ints
from ..units import DAY

PROOF_S = 3 * DAY
"""How long a design is run, since a tank can take days to drain."""
RECOVERY_SLACK_M = 0.25
"""How much lower than today a tank may stand. Our choice: about a twentieth of a usual tank's depth."""
AS_TODAY_M = 0.02
"""What a level or a pressure that misses its limit today may lose. It is the solver's noise at EPANET's accuracy."""
# Of a tank's working depth. Our choice, for fires and for the model's error.
_RESERVE_SHARE = 0.1


def has_storage(network: Network) -> bool:
    return any(not tank.is_fixed for tank in network.tanks)


class TankRule:
    """Tank reserve and recovery, against ``today``'s levels in m, by time and tank. None is for a new network.

    1. No tank falls below its reserve, or below today's lowest level if that is lower.
    2. The same holds of the time after the first day, so a tank that starts empty must still fill.
    3. On the last day it regains today's mean level on that day, less the slack. A design shifts the hours at which
       pumps switch, so levels are not compared hour by hour.

    Of a run of a day or less, only the last moment counts as after the first day.
    """

    def __init__(self, network: Network, times_s: Ints, today: Floats | None) -> None:
        self._later = times_s >= min(DAY, times_s[-1])
        self._last_day = self._later & (times_s >= times_s[-1] - DAY)
        reserve = np.array([tank.min_m + _RESERVE_SHARE * (tank.max_m - tank.min_m) for tank in network.tanks])
        self._lowest = self._lowest_later = self._recovered = reserve
        if today is not None:
            self._lowest = np.minimum(reserve, today.min(axis=0) - AS_TODAY_M)
            self._lowest_later = np.minimum(reserve, today[self._later].min(axis=0) - AS_TODAY_M)
            self._recovered = today[self._last_day].mean(axis=0) - RECOVERY_SLACK_M

    def holds(self, levels: Floats) -> bool:
        keeps_reserve = (levels >= self._lowest).all() and (levels[self._later] >= self._lowest_later).all()
        return bool(keeps_reserve and (levels[self._last_day].max(axis=0) >= self._recovered).all())
