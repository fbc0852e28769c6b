"""A broken model is named, with its place and its likely cause, by every analysis."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import Recorder, changed, load, small

from mainstay.core import (
    HydrantTest,
    Pipe,
    Readings,
    Reservoir,
    SizingOptions,
    Tank,
    calibrate,
    check_network,
    failure_consequence,
    locate_burst,
    manage_pressure,
    place_loggers,
    rank_renewal,
    simulate,
    size_pipes,
    upgrade_pipes,
)

SOUND = replace(
    small("R-A:100 A-B:500 B-C:300 A-C:900", {"A": 1.0, "B": 4.0, "C": 2.0}),
    patterns={"day": (0.5, 1.5) * 12},
).with_options(duration=24 * 3600)
SOUND = replace(SOUND, junctions=tuple(replace(j, pattern="day") for j in SOUND.junctions))
TOO_HIGH = changed(SOUND, "junctions", "C", elev_m=75.0)


class Alerts(Recorder):
    def __init__(self):
        super().__init__()
        self.alerts = []

    def alert(self, message):
        self.alerts.append(message)


def alerts_of(analysis, network):
    analysis(network, feedback=(log := Alerts()))
    return " ".join(log.alerts)


def with_node(network, kind, node, status="open"):
    pipe = Pipe("Link", "C", node.id, 50.0, 150.0, 130.0, status=status)
    return replace(network, **{kind: (*getattr(network, kind), node)}, pipes=(*network.pipes, pipe))


BROKEN = {
    "high ground": (TOO_HIGH, "negative_pressure", "at C. They lie above the head that R"),
    "narrow pipe": (changed(SOUND, "pipes", "RA", diam_mm=40.0), "negative_pressure", "lost in link RA"),
    "absurd": (changed(SOUND, "reservoirs", "R", head_m=900.0), "absurd_pressure", "reaches 900 m"),
    "intake": (with_node(SOUND, "reservoirs", Reservoir("Low", 40.0, xy=(9, 9))), "reservoir_intake", "Low takes in"),
    "dry": (with_node(SOUND, "tanks", Tank("T", 70.0, 2.0, 0.0, 4.0, 5.0, xy=(9, 9))), "dry_tank", "T are dry"),
    "still": (
        with_node(SOUND, "tanks", Tank("T", 50.0, 2.0, 0.0, 4.0, 5.0, xy=(9, 9)), "closed"),
        "still_tank",
        "T never moves",
    ),
}


@pytest.mark.parametrize("case", BROKEN)
@pytest.mark.parametrize("units", ["LPS", "GPM"])
def test_each_fault_is_named_and_mapped(case, units):
    network, kind, words = BROKEN[case]
    network = network.with_options(flow_units=units)
    assert words in alerts_of(simulate, network)
    problems = check_network(network, feedback=Recorder())
    assert any(problem.kind == kind and problem.xy for problem in problems)
    assert any(words in problem.message for problem in problems)


def calibrated(network, feedback):
    return calibrate(network, tests=[HydrantTest("A", 10, 59.9, 59.5, 1)], feedback=feedback)


def burst_located(network, feedback):
    return locate_burst(network, Readings(["A", "B"], np.arange(2) * 3600.0, np.full((2, 2), 59.5)), feedback=feedback)


def sized(network, feedback):
    return size_pipes(network, SizingOptions(built=True, evaluations=100), feedback)


@pytest.mark.parametrize(
    "analysis",
    [
        rank_renewal,
        failure_consequence,
        manage_pressure,
        upgrade_pipes,
        place_loggers,
        calibrated,
        burst_located,
        sized,
    ],
)
def test_every_analysis_checks(analysis):
    assert "negative pressure" in alerts_of(analysis, TOO_HIGH)
    assert not alerts_of(analysis, SOUND)


def test_a_pattern_is_missed_only_where_a_day_matters():
    steady = replace(SOUND, patterns={"day": (1.0,)}).with_options(duration=0)
    assert "no demand pattern" in alerts_of(manage_pressure, steady)
    assert not alerts_of(simulate, steady)


@pytest.mark.parametrize("name", ["Net1", "Net2", "Net3", "ky4"])
def test_sound_networks_raise_no_alert(name):
    assert not alerts_of(simulate, load(name))
