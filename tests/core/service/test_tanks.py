"""The rule for tank reserve and recovery, by hand. The tank is 5 m deep, so its reserve is 0.5 m."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import round_tank, small

from mainstay.core.service.tanks import TankRule

NETWORK = replace(small("R-A:100", {"A": 1.0}), tanks=(round_tank("T", 50.0, 3.0, 5.0, 10.0),))
HALF_DAYS = 43_200 * np.arange(7)


@pytest.mark.parametrize(
    ("today", "design", "holds"),
    [
        ([3, 3, 3, 3, 3, 3, 3], [3, 0.51, 3, 3, 3, 3, 3], True),
        ([3, 3, 3, 3, 3, 3, 3], [3, 0.49, 3, 3, 3, 3, 3], False),
        ([3, 0.2, 3, 3, 3, 3, 3], [3, 0.19, 3, 3, 3, 3, 3], True),
        ([3, 0.2, 3, 3, 3, 3, 3], [3, 0.17, 3, 3, 3, 3, 3], False),
        ([0, 1, 3, 3, 3, 3, 3], [0, 0, 0.4, 3, 3, 3, 3], False),
        ([3, 3, 3, 3, 4, 1, 4], [3, 3, 3, 3, 1, 2.8, 1], True),
        ([3, 3, 3, 3, 4, 1, 4], [3, 3, 3, 3, 2.7, 2.7, 2.7], False),
        ([3, 4, 3], [3, 1, 2.8], True),
        ([3, 4, 3], [3, 5, 2.7], False),
        (None, [3, 2, 1, 1, 1, 1, 0.6], True),
        (None, [3, 2, 1, 1, 1, 1, 0.4], False),
    ],
)
def test_reserve_and_recovery(today, design, holds):
    rule = TankRule(NETWORK, HALF_DAYS[: len(design)], today and np.array(today)[:, None])
    assert rule.holds(np.array(design)[:, None]) == holds
