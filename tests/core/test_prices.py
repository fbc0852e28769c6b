"""The built-in sizes are those in which the network is laid."""

from dataclasses import replace

import pytest
from helpers import load, small, written_in

from mainstay.core import SizingOptions, UpgradeOptions, size_pipes, upgrade_pipes
from mainstay.core.prices import BUILT_IN, BUILT_IN_INCHES, built_in_for

INCHES = {4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 42, 48, 3}


def line(diam_mm):
    return small("R-A:2000 A-B:2000", {"A": 30.0, "B": 30.0}, diam_mm=diam_mm)


@pytest.mark.parametrize(
    ("diam_mm", "units", "is_in_inches"),
    [(152.4, "LPS", True), (305, "LPS", True), (150, "GPM", False), (1e-4, "GPM", True), (1e-4, "LPS", False)],
)
def test_the_pipes_decide_and_else_the_flow_units(diam_mm, units, is_in_inches):
    assert built_in_for(written_in(line(diam_mm), units)) == (BUILT_IN_INCHES if is_in_inches else BUILT_IN)


def test_designs_for_an_inch_network_are_in_whole_inches():
    sized = size_pipes(load("Net1"), SizingOptions(evaluations=200, hour=0)).network
    upgraded = upgrade_pipes(line(152.4), replace(UpgradeOptions(), budget=1e7))
    assert upgraded.order
    assert {round(pipe.diam_mm / 25.4, 6) for pipe in (*sized.pipes, *upgraded.network.pipes)} <= INCHES
