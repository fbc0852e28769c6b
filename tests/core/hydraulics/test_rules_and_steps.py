"""Rules with a link taken out, coarse reports, pumps into full tanks, and the loop through time."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import VALLEY, case, changed, hazen_williams, load, round_tank, small, written_in

from mainstay.core import (
    FailureOptions,
    IsolationValve,
    SimulationOptions,
    check_network,
    failure_consequence,
    rank_renewal,
    shutoff_plan,
    simulate,
)
from mainstay.core.hydraulics import budget
from mainstay.core.hydraulics.demands import report_times, step_times
from mainstay.core.hydraulics.period import PeriodEngine
from mainstay.core.hydraulics.snapshot import snapshot
from mainstay.core.network.controls import controlled_links
from mainstay.core.network.edit import without, without_actions_on
from mainstay.core.observed.metered import Metered, without_metered_controls

PLAIN = FailureOptions(hour=0, redistribute=False)


def test_a_rule_keeps_its_other_actions_when_one_link_is_shut():
    network = case("rule_with_two_actions")
    valves = [
        IsolationValve(f"{p.id}{end}", p.id, end, p.id == "TIE" and not end) for p in network.pipes for end in (0, 1)
    ]
    lost = failure_consequence(network, replace(PLAIN, valves=valves)).pipe_table()["lost_m3"]
    assert lost["AB"] == pytest.approx(11 * 3.6 * 2, abs=0.1)


@pytest.mark.parametrize(
    ("taken", "actions"),
    [
        ({"RA"}, ["THEN PIPE AB STATUS IS OPEN", "ELSE PIPE BC STATUS IS OPEN"]),
        ({"BC"}, ["THEN PIPE RA STATUS IS CLOSED", "AND PIPE AB STATUS IS OPEN"]),
        ({"RA", "AB"}, ["THEN PIPE AC STATUS IS ACTIVE", "ELSE PIPE BC STATUS IS OPEN"]),
    ],
)
def test_only_the_actions_on_a_link_are_taken_out(taken, actions):
    premises = ["RULE 1", "IF PIPE RA FLOW > 5", "OR SYSTEM TIME >= 2:00:00"]
    every = ["THEN PIPE RA STATUS IS CLOSED", "AND PIPE AB STATUS IS OPEN", "ELSE PIPE BC STATUS IS OPEN"]
    network = replace(VALLEY, rules=(*premises, *every, "PRIORITY 2"))
    assert without_actions_on(network, taken).rules == (*premises, *actions, "PRIORITY 2")
    assert controlled_links(without_actions_on(network, taken)) == {"RA", "AB", "BC"} - taken
    assert without_actions_on(network, {"RA", "AB", "BC"}).rules == ()


def test_a_rule_that_is_left_with_only_its_else_still_acts():
    rule = ("RULE 1", "IF SYSTEM TIME < 2:00:00", "THEN PIPE AB STATUS IS OPEN", "ELSE PIPE AC STATUS IS CLOSED")
    flows = simulate(without_actions_on(replace(VALLEY, rules=rule), {"AB"}), SimulationOptions(0, 3)).flow_lps
    assert (flows[:, 3] > 0).tolist() == [True, True, False, False]
    assert flows[:, 0] == pytest.approx(7, abs=0.01)


def test_a_removed_link_takes_its_actions_and_the_rules_that_watch_it():
    network = case("rule_with_two_actions")
    assert without(network, links=["TIE"]).rules == network.rules[:3]
    watching = replace(network, rules=("RULE 1", "IF PIPE TIE FLOW > 1", *network.rules[2:]))
    assert without(watching, links=["TIE"]).rules == ()


def test_a_metered_pump_leaves_its_rule_to_the_other_links():
    rule = ("RULE 1", "IF SYSTEM TIME >= 2:00:00", "THEN PUMP U STATUS IS CLOSED", "AND PIPE P3 STATUS IS CLOSED")
    network, nothing = replace(case("patterned_pump_into_tank"), rules=rule), np.zeros((0, 1))
    metered = Metered(np.array([3]), np.zeros(0, int), np.zeros(0, int), nothing, nothing, np.ones(1), nothing)
    assert controlled_links(without_metered_controls(network, metered)) == {"P3"}


@pytest.mark.parametrize(
    "reports", [{}, {"report_timestep": 86_400}, {"report_timestep": 3600, "report_start": 43_200}]
)
def test_coarse_or_late_reports_hide_neither_the_peak_nor_its_pressure(reports, log):
    network = case("peak_between_reports").with_options(**reports)
    result = simulate(network, feedback=log)
    assert result.times_s[result.row] == 8 * 3600
    assert set(result.times_s) == {*report_times(network), 8 * 3600}
    expected = [50 - hazen_williams(flow, 1500, 125, 100) for flow in (20, 20, 3)]
    assert result.junction_table().loc["J1", ["press_m", "pmin_m", "pmax_m"]].tolist() == pytest.approx(
        expected, abs=0.05
    )
    assert simulate(network, SimulationOptions(hour=0)).junction_table()["pmin_m"]["J1"] == pytest.approx(
        -6.6, abs=0.05
    )
    assert log.warned("Pressure is negative")
    assert "negative_pressure" in [problem.kind for problem in check_network(network)]
    assert rank_renewal(network).steps == 25


def test_a_warm_up_before_a_whole_day_of_reports_is_still_skipped():
    network = case("peak_between_reports").with_options(duration=172_800, report_start=86_400)
    assert step_times(network).tolist() == list(range(86_400, 172_801, 3600))


def test_a_pump_into_a_full_tank_is_not_frozen_off():
    plan = shutoff_plan(case("pump_into_full_tank"), "P1", FailureOptions(redistribute=False))
    assert plan.shortfall.lost_m3 == pytest.approx(288, abs=0.1)


@pytest.mark.parametrize("flow_units", ["LPS", "GPM"])
@pytest.mark.parametrize("controls", [(), ("LINK U OPEN IF NODE T BELOW 5",)])
def test_a_pump_into_a_full_tank_gives_what_is_drawn(controls, flow_units, log):
    result = simulate(
        written_in(replace(case("patterned_pump_into_tank"), controls=controls), flow_units), feedback=log
    )
    assert result.flow_lps[:, 3] == pytest.approx(10, abs=0.01)
    assert result.pressure_m[:, -1] == pytest.approx(2, abs=0.001)
    assert all("never moves" in warning or "no demand pattern" in warning for warning in log.warnings)


@pytest.mark.parametrize("reopening", ["pattern", "control"])
def test_a_pump_between_tanks_moves_only_the_water_that_fits(reopening, log):
    network = case("patterned_pump_into_tank")
    network = replace(network, reservoirs=(), tanks=(round_tank("R", 5.0, 5.0, 6.0, 1000.0), *network.tanks))
    if reopening == "control":
        network = replace(changed(network, "pumps", "U", pattern=""), controls=("LINK U OPEN IF NODE R ABOVE 1",))
    levels = simulate(network, feedback=log).pressure_m[:, -2:]
    assert (levels[0] - levels[-1]) @ [1000, 16 * np.pi] == pytest.approx(864, abs=1)
    assert levels[:, 1].min() > 1
    assert all("no demand pattern" in warning for warning in log.warnings)
    assert snapshot(network, 0, log).pumps[0].status == "open"


def test_the_steps_of_a_run_add_up_to_its_duration():
    with PeriodEngine(load("Net1"), 86_400) as engine:
        steps = [(step.time, engine.end_step()) for step in engine.steps()]
    starts, lengths = np.array(steps).T
    assert (starts[1:] == np.cumsum(lengths)[:-1]).all()
    # EPANET's own report of this file has the pump stop at 12:32:34.
    assert (lengths.sum(), 12 * 3600 + 32 * 60 + 34 in starts) == (86_400, True)


def test_a_look_ahead_that_does_not_balance_costs_only_the_look_ahead(monkeypatch, log):
    """From hour 10 on, EPANET's solves are taken as unbalanced."""
    network = replace(
        small("R-A:100 A-B:100 B-T:50", {"A": 0.0, "B": 10.0}, 53.0), tanks=(round_tank("T", 50, 2, 2, 50),)
    )
    solve_step = PeriodEngine.solve_step
    monkeypatch.setattr(PeriodEngine, "solve_step", lambda engine: solve_step(engine) and engine.project.time < 36_000)
    plan = shutoff_plan(network, "AB", PLAIN, log)
    assert plan.shortfall.lost_m3 == failure_consequence(network, PLAIN).pipe_table()["lost_m3"]["AB"] > 150
    assert (plan.lookahead_h, plan.empty_after_h) == (10, pytest.approx({"T": 100 / 36}, abs=0.01))
    assert log.warned("unbalanced from 10.0 hours")


def test_a_budget_of_runs_shrinks_with_the_work_within_its_bounds():
    runs = budget.RunBudget(1e6, least=3, most=50)
    assert [runs.runs(work) for work in (1, 30_000, 1e9)] == [50, 33, 3]
    assert runs.runs_through_time(VALLEY, 100) == 1e6 // (100 * 504)
