"""Bursts in networks whose pumps and inlets follow their tanks."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import changed, load, wntr_run

from mainstay.core import BurstOptions, Readings, find_leaks, locate_burst, to_wntr
from mainstay.core.burst.single.fitting import BurstFit
from mainstay.core.burst.single.hypotheses import Hypotheses
from mainstay.core.burst.single.likelihood import Likelihood
from mainstay.core.burst.single.simulator import Baseline
from mainstay.core.observed.thresholds import touched_levels

SENSORS = ["10", "11", "13", "21", "22", "23", "31", "32"]
AT_48 = BurstOptions(burst_time=48.0)


def recorded(network, burst_lps=0.0):
    """Three days of pressures and of the tank's level, with a burst at 31 on the third."""
    model, random = to_wntr(network), np.random.default_rng(0)
    model.options.time.duration, model.options.hydraulic.accuracy = 71 * 3600, 1e-5
    model.add_pattern("burst", [0.0] * 24 + [1.0] * 12)
    model.get_node("31").add_demand(burst_lps / 1000, "burst")
    pressure = wntr_run(model).node["pressure"]
    times, values = pressure.index.to_numpy(float), pressure[[*SENSORS, "2"]].to_numpy(float)
    values += random.normal(0, 0.005, values.shape)
    return Readings(SENSORS, times, values[:, :-1]), Readings(["2"], times, values[:, -1:])


def worst_gap_m(found):
    return np.nanmax(np.abs(found.evidence.measured - found.evidence.expected))


def test_a_level_that_turns_just_short_of_a_control_has_touched_it():
    network = replace(load("Net1"), controls=("LINK 9 CLOSED IF NODE 2 ABOVE 42", "LINK 9 OPEN IF NODE 2 BELOW 33"))
    levels = np.array([39, 40, 41, 41.7, 41, 40, 39, 40, 39, 37, 35, 33.5, 34, 35])
    touched = touched_levels(network, network.tanks[0], levels)
    assert np.flatnonzero(~np.isnan(touched)).tolist() == [3, 11]
    assert 42 < touched[3] < 42.01 and 32.99 < touched[11] < 33


def test_a_rule_has_levels_too():
    rules = ("RULE 1", "IF TANK 2 LEVEL >= 42", "THEN PUMP 9 STATUS IS CLOSED")
    network = replace(load("Net1"), controls=(), rules=rules)
    touched = touched_levels(network, network.tanks[0], np.array([40, 41, 41.7, 41, 40]))
    assert np.flatnonzero(~np.isnan(touched)).tolist() == [2]


def test_a_tank_may_not_quite_be_full_at_its_first_and_last_full_reading():
    network = replace(load("Net1"), controls=())
    top = network.tanks[0].max_m
    touched = touched_levels(network, network.tanks[0], top - np.array([1, 0.02, 0, 0.01, 0.02, 0.5]))
    assert np.flatnonzero(touched == top).tolist() == [1, 4]


def test_a_pump_without_a_meter_follows_the_measured_level():
    """The true tank is narrower, so the model's would not reach a control's level by itself."""
    network = load("Net1")
    readings, levels = recorded(changed(network, "tanks", "2", init_m=40.0, diam_m=11.0))
    found = locate_burst(network, readings, None, AT_48, flows=levels)
    assert worst_gap_m(found) < 0.1 and not found.evident
    assert np.isnan(found.evidence.expected).any(axis=1).sum() <= 6


def test_a_tank_that_reads_full_has_its_inlet_shut():
    network = replace(load("Net1"), controls=())
    readings, levels = recorded(changed(network, "tanks", "2", init_m=31.0))
    assert (levels.values[48:] > network.tanks[0].max_m - 0.02).sum() > 6
    assert worst_gap_m(locate_burst(network, readings, None, replace(AT_48, burst_time=24.0), flows=levels)) < 0.1


@pytest.mark.parametrize("has_levels", [False, True])
def test_pumps_out_of_step_with_the_model_widen_the_area_and_ask_for_levels(has_levels, log):
    network = load("Net1")
    readings, levels = recorded(changed(network, "tanks", "2", init_m=40.0), burst_lps=6)
    found = locate_burst(network, readings, None, AT_48, log, levels if has_levels else None)
    assert found.plausible[network.node_index["31"]]
    assert log.warned("Give the tanks' levels") != has_levels
    if has_levels:
        assert (found.best_id, found.is_narrow) == ("31", True)
        assert found.flow_lps[found.best] == pytest.approx(6, rel=0.05)


@pytest.mark.parametrize(("astray", "expected"), [(0, [True, False, False]), (4, [True, True, False])])
def test_steps_astray_let_worse_fits_be_plausible(astray, expected):
    """Luck gains 7.8 variances, and four times that if half of the steps are astray."""
    times, change, usable = np.arange(8), np.zeros((8, 2)), np.ones(3, dtype=bool)
    change[:astray] = np.resize([[10.0], [-10.0]], (astray, 1))
    likelihood = Likelihood(change, times, Baseline(change, times, np.ones((8, 2, 3)), usable), 1.0)
    hypotheses = Hypotheses(likelihood, BurstFit(0, 0.0, 100.0, np.zeros((8, 2))), 1.0, usable)
    assert hypotheses.with_other_switching(100 + np.array([7.0, 30.0, 33.0])).tolist() == expected


def test_the_meter_of_a_pump_that_seldom_runs_is_not_taken_to_be_in_another_unit(log):
    network = changed(load("Net1"), "tanks", "2", overflow=True).with_options(demand_multiplier=0.3)
    model = to_wntr(network)
    model.options.time.duration = 10 * 86400
    results = wntr_run(model)
    pressure, flow = results.node["pressure"], 1000 * results.link["flowrate"]["9"].to_numpy(float)
    times = pressure.index.to_numpy(float)
    assert (flow > 1).mean() < 0.3
    readings = Readings(SENSORS, times, pressure[SENSORS].to_numpy(float))
    flows = Readings(["9", "2"], times, np.column_stack([flow, pressure["2"]]))
    assert not find_leaks(network, readings, flows, feedback=log).events
