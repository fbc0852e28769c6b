"""When a measured tank level set off a control or shut an inlet, which readings seldom catch in the act."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..network import tokens as tk
from ..network.controls import is_enabled, rule_blocks
from ..network.elements import Tank
from ..network.model import Network
from ..types import Floats

FULL_WITHIN_M = 0.03
"""A tank that reads this near its top is full. Tuned on C-Town, as are the rest."""
_SIDES = {"ABOVE": 1, ">": 1, ">=": 1, "BELOW": -1, "<": -1, "<=": -1}
_LEVEL_NOISE_M = 0.02
# More than one, since the speed changes with demand.
_STEPS_SHORT = 1.5
_JUST_PAST_M = 0.001


def thresholds(network: Network, tank: Tank) -> Iterator[tuple[int, float]]:
    """1 for a rise or -1 for a fall, and the level."""
    for words in (tk.split(line) for line in network.controls if is_enabled([line])):
        if words[3] == "IF" and words[5] == tank.id:
            yield _SIDES[words[6]], float(words[7])
    for block in filter(is_enabled, rule_blocks(network.rules)):
        for words in map(tk.split, block):
            if words[1:4] in (["TANK", tank.id, "LEVEL"], ["NODE", tank.id, "LEVEL"]) and words[4] in _SIDES:
                yield _SIDES[words[4]], float(words[5])


def touched_levels(network: Network, tank: Tank, levels: Floats) -> Floats:
    """Where the level turns just short of a threshold, a level just past that. Elsewhere NaN.

    A tank turns because its control acts, which is nearly always between two readings. The first and last readings
    of a full tank count too, since it may not quite be full then.
    """
    is_full = np.pad(levels >= tank.max_m - FULL_WITHIN_M, 1, mode="edge")
    touched = np.where(is_full[1:-1] & ~(is_full[:-2] & is_full[2:]), tank.max_m, np.nan)
    # It may be turning at the last reading.
    levels = np.append(levels, levels[-2] if len(levels) > 1 else np.nan)
    for side, threshold in thresholds(network, tank):
        toward, short = side * np.diff(levels), side * (threshold - levels[1:-1])
        turns = (toward[:-1] >= 0) & (toward[1:] < 0)
        # The step in which it turns shows only a part of its speed.
        speeds = np.pad(np.abs(toward), 1)
        slower = np.minimum(np.fmax(speeds[:-3], speeds[1:-2]), np.fmax(speeds[2:-1], speeds[3:]))
        reach = _STEPS_SHORT * slower + _LEVEL_NOISE_M
        is_touched = turns & (short > -_LEVEL_NOISE_M) & (short <= reach)
        touched[1:][is_touched] = threshold + side * _JUST_PAST_M
    return touched
