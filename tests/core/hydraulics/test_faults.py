"""Where EPANET 2.2 makes water from nothing, or says one thing for two."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import case, changed, hazen_williams, load, small

from mainstay.core import (
    Curve,
    FailureOptions,
    Junction,
    Network,
    Pipe,
    Pump,
    RenewalOptions,
    Reservoir,
    SimulationOptions,
    SizingOptions,
    Tank,
    Valve,
    failure_consequence,
    rank_renewal,
    simulate,
    size_pipes,
)
from mainstay.core.feedback import LOG
from mainstay.core.hydraulics.snapshot import snapshot


def heads(network, hour=None):
    return simulate(network, SimulationOptions(hour)).junction_table()["head_m"]


def test_net3s_empty_tanks_give_nothing(log):
    network = changed(load("Net3"), "pipes", "60", status="closed")
    result = simulate(network, SimulationOptions(0, 48), log)
    graph = network.graph
    for row in range(len(result.times_s)):
        given = graph.outflow(result.flow_lps[row])[-3:]
        is_empty = result.pressure_m[row, -3:] <= [tank.min_m + 1e-3 for tank in network.tanks]
        assert (given[is_empty] < 0.01).all()
    assert (result.pressure_m[20, -3:] <= [tank.min_m + 1e-3 for tank in network.tanks]).all()
    assert log.warned("empty tanks")
    assert not log.warned("does not add up")


def tank_and_customer(outlet, level_m=1.0):
    """The tank holds 36 m3 a metre, so 10 L/s lower it by a metre an hour."""
    tank = Tank("T", 50.0, level_m, 0.0, 5.0, np.sqrt(4 * 36 / np.pi))
    links = {"pipes": (Pipe("AB", "A", "B", 100.0, 200.0, 130.0),), "valves": ()}
    kind = "pipes" if isinstance(outlet, Pipe) else "valves"
    links[kind] += (outlet,)
    return Network((Junction("A", 0.0), Junction("B", 0.0, 10.0)), tanks=(tank,), **links)


WIDE = Pipe("Out", "T", "A", 1.0, 2500.0, 150.0)


@pytest.mark.parametrize(
    "outlet",
    [
        WIDE,
        replace(WIDE, from_node="A", to_node="T"),
        replace(WIDE, status="cv"),
        Valve("Out", "T", "A", "TCV", 900.0, 0.0),
    ],
)
@pytest.mark.parametrize("controls", [(), ("LINK Out OPEN IF NODE T BELOW 4",)])
def test_an_outlet_without_head_loss_runs_dry(outlet, controls, log):
    network = replace(tank_and_customer(outlet, 2.5), controls=controls if outlet.status != "cv" else ())
    result = simulate(network, SimulationOptions(0, 5), log)
    runs_dry = np.isnan(result.head_m[:, 1]).tolist() == [False] * 3 + [True] * 3
    # A valve that a control keeps opening cannot be shut, and then the mass balance must say so.
    assert runs_dry != log.warned("does not add up", "T", "90 m³")
    assert runs_dry or (isinstance(outlet, Valve) and controls)


def test_a_tank_with_a_moment_of_water_left_does_not_last_the_hour(log):
    network = tank_and_customer(replace(WIDE, diam_mm=500.0, length_m=500.0), level_m=0.0004)
    result = simulate(changed(network, "junctions", "B", demand_lps=60.0), SimulationOptions(0, 2), log)
    assert np.isnan(result.head_m[:, 1]).tolist() == [False, True, True]
    assert not log.warned("does not add up")


@pytest.mark.parametrize("inlet", [Pipe("In", "R", "T", 100.0, 150.0, 130.0), Pump("In", "R", "T", power_kw=5.0)])
def test_a_full_tank_takes_no_more_from_a_reservoir(inlet, log):
    network = changed(tank_and_customer(replace(WIDE, diam_mm=200.0), 5.0), "junctions", "B", demand_lps=0.0)
    kind = "pipes" if isinstance(inlet, Pipe) else "pumps"
    network = replace(network, reservoirs=(Reservoir("R", 70.0 if kind == "pipes" else 40.0),))
    result = simulate(replace(network, **{kind: (*getattr(network, kind), inlet)}), SimulationOptions(0, 2), log)
    assert result.flow_lps[:, 2] == pytest.approx(0, abs=1e-3)
    assert not log.warned("does not add up")


def test_the_mass_balance_names_a_tank_whose_curve_holds_nothing(log):
    network = changed(tank_and_customer(replace(WIDE, diam_mm=200.0)), "tanks", "T", curve="V")
    simulate(replace(network, curves={"V": Curve("volume", ((0.0, 0.0), (5.0, 0.001)))}), SimulationOptions(0, 1), log)
    assert log.warned("does not add up", "tanks T", "36 m³")


def test_a_failure_gets_no_water_from_an_empty_tank():
    network = small("R-A:100 A-B:100 R-B:30000", {"A": 0.0, "B": 10.0})
    with_tank = replace(
        network, tanks=(Tank("T", 50.0, 0.0, 0.0, 5.0, 10.0),), pipes=(*network.pipes, replace(WIDE, to_node="B"))
    )
    options = FailureOptions(redistribute=False)
    without = failure_consequence(network, options).lost_lps[0]
    assert without > 1
    assert failure_consequence(with_tank, options).lost_lps[0] == pytest.approx(without, rel=0.01)


def test_what_flows_into_an_empty_tank_does_not_show_as_a_wild_head():
    result = simulate(case("empty_tank_with_inlet"))
    assert np.isnan(result.head_m[:, 1]).tolist() == [False] + [True] * 6


def test_a_demand_forced_through_a_flow_limit_has_no_pressure(log):
    network = small("R-A:100 B-C:100", {"A": 0.0, "B": 0.0, "C": 10.0})
    table = simulate(replace(network, valves=(Valve("V", "A", "B", "FCV", 150.0, 4.0),)), feedback=log).junction_table()
    assert table["press_m"].isna().tolist() == [False, True, True]
    assert log.warned("B, C", "cannot be given their demand")


@pytest.mark.parametrize(("name", "head", "lost"), [("fcv_set_to_zero", 49.24, 10), ("prv_zero_then_open", 81.46, 5)])
def test_a_valve_set_to_zero_is_frozen_as_it_stands(name, head, lost):
    assert heads(snapshot(case(name), 7200, LOG))["J2"] == pytest.approx(head, abs=0.01)
    assert failure_consequence(case(name), FailureOptions(hour=2)).pipe_table()["lost_lps"]["P3"] == pytest.approx(
        lost, abs=0.01
    )


def test_a_rule_that_sets_a_valve_to_zero():
    rule = ("RULE 1", "IF SYSTEM TIME >= 1:00:00", "THEN VALVE V1 SETTING IS 0")
    (valve,) = snapshot(replace(case("fcv_set_to_zero"), controls=(), rules=rule), 7200, LOG).valves
    assert (valve.status, valve.setting) == ("active", 0)


def test_an_emitter_under_negative_pressure_feeds_nothing(log):
    network = case("emitter_backflow")
    flows = simulate(network, feedback=log).pipe_table()["flow_lps"]
    assert flows.tolist() == pytest.approx([6, 1.917, 1.917, 2.083], abs=0.002)
    assert any("Emitters at J2" in note for note in log.notes)
    dry = changed(network, "junctions", "J2", emitter=0.0)
    assert failure_consequence(network).score == pytest.approx(failure_consequence(dry).score, abs=1e-3)


def test_an_emitter_draws_again_once_it_has_pressure():
    network = changed(small("R-A:100", {"A": 0.0}, head=20, elevations={"A": 15.0}), "junctions", "A", emitter=1.0)
    network = replace(changed(network, "reservoirs", "R", pattern="tide"), patterns={"tide": (0.5, 1.2)})
    assert simulate(network, SimulationOptions(0, 1)).flow_lps[:, 0] == pytest.approx([0, 3], abs=0.01)


NIGHT_FIRST = replace(
    changed(small("R-A:1000", {"A": 10.0}, head=40), "junctions", "A", pattern="day"),
    patterns={"day": (0.2, 1.0, 2.0, 0.8)},
)


def test_a_model_of_duration_0_is_analysed_at_the_peak_of_its_patterns():
    assert heads(NIGHT_FIRST)["A"] == pytest.approx(40 - hazen_williams(20, 1000, 150), abs=0.01)
    assert heads(NIGHT_FIRST, 0)["A"] == pytest.approx(40 - hazen_williams(2, 1000, 150), abs=0.01)
    assert failure_consequence(NIGHT_FIRST).lost_lps == pytest.approx([20])
    assert (rank_renewal(NIGHT_FIRST).steps, rank_renewal(NIGHT_FIRST, RenewalOptions(duration_h=0)).steps) == (5, 1)
    sized = size_pipes(NIGHT_FIRST, SizingOptions(evaluations=100, pick=1))
    assert (sized.network.pipes[0].diam_mm, sized.network.options.duration) == (150, 0)


def test_ky4s_peak(log):
    simulate(load("ky4"), feedback=log)
    assert any("the peak of demand (11" in note for note in log.notes)


@pytest.mark.parametrize(
    ("name", "junction", "head"),
    [("pump_epanet1_power", "J2", 150.25), ("tank_dia0", "J3", 95.50), ("opt_short", "J3", 98.48)],
)
def test_files_that_epanet_runs_are_run(name, junction, head):
    assert heads(case(name))[junction] == pytest.approx(head, abs=0.01)
