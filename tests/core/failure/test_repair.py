"""Water not delivered over a repair, by hand and against plain runs."""

from dataclasses import replace

import numpy as np
import pytest
import wntr
from helpers import Recorder, changed, load, small

from mainstay.core import (
    Customer,
    DemandLaw,
    FailureOptions,
    IsolationValve,
    Layer,
    MapBy,
    SimulationOptions,
    Tank,
    failure_consequence,
    shutoff_plan,
    simulate,
    to_wntr,
)
from mainstay.core.failure.isolation.customers import read_customers
from mainstay.core.hydraulics import budget
from mainstay.core.hydraulics.resume import resumed
from mainstay.core.hydraulics.snapshot import snapshot

# The tank holds 100 m³ above its floor, and is full. The town B draws 10 L/s, or 36 m³ an hour.
AREA_M2 = 50.0
TOWN = replace(
    small("R-A:100 A-B:100 B-T:50 B-C:100", {"A": 0.0, "B": 9.0, "C": 1.0}, head=53.0, diam_mm=300.0),
    tanks=(Tank("T", 50.0, 2.0, 0.0, 2.0, (4 * AREA_M2 / np.pi) ** 0.5, xy=(200.0, -50.0)),),
)
PLAIN = FailureOptions(redistribute=False, hour=0)
HOMES = (Customer("school", (200.0, -2.0), True), Customer("farm", (280.0, 41.0)), Customer("far", (9e3, 0.0)))


@pytest.mark.parametrize(("hours", "lost"), [(2, 0), (8, 288 - 100), (24, 864 - 100)])
def test_the_town_lasts_as_long_as_its_tank(hours, lost):
    table = failure_consequence(TOWN, replace(PLAIN, repair_hours=hours)).pipe_table()
    assert table["lost_m3"].to_dict() == pytest.approx({"RA": lost, "AB": lost, "BT": 0, "BC": 3.6 * hours}, abs=0.1)
    assert table["lost_lps"]["RA"] == 0
    assert table["loss_basis"][["RA", "BC"]].tolist() == ["run", "direct"]


def test_classes_are_shares_of_a_days_demand():
    result = failure_consequence(TOWN, PLAIN)
    assert result.measure.bounds == pytest.approx([0.864, 8.64, 43.2, 172.8])
    table = result.pipe_table()
    assert table["loss_class"].to_dict() == {"RA": 5, "AB": 5, "BT": 1, "BC": 3}
    assert table["loss_rank"][["BC", "BT"]].tolist() == [3, 4]
    steady = failure_consequence(TOWN, replace(PLAIN, repair_hours=0)).pipe_table()
    assert steady["lost_m3"].isna().all()
    assert steady["loss_class"].to_dict() == {"RA": 1, "AB": 1, "BT": 1, "BC": 3}
    assert steady["fail_score"].tolist() == table["fail_score"].tolist()


def test_customer_hours_and_critical_customers():
    log = Recorder()
    table = failure_consequence(TOWN, replace(PLAIN, customers=HOMES), log).pipe_table()
    assert table["cust_hours"][["RA", "BC"]].tolist() == pytest.approx([2 * (8 - 100 / 36), 8], abs=0.01)
    assert table[["n_cust", "critical"]].loc[["RA", "BC"]].values.tolist() == [[2, "school"], [1, ""]]
    assert any("far" in warning for warning in log.warnings)


def test_a_field_marks_or_names_critical_customers():
    layer = Layer("homes", ["id", "critical"], [["a", "yes"], ["b", 0], ["c", "Hospital"], ["d", None]])
    assert [c.name for c in read_customers(layer) if c.critical] == ["a", "Hospital (c)"]


@pytest.mark.parametrize(
    "reopening",
    [
        {"controls": ("LINK AB OPEN IF NODE T BELOW 1.5",)},
        {"rules": ("RULE 1", "IF TANK T LEVEL BELOW 1.5", "THEN PIPE AB STATUS IS OPEN")},
    ],
)
def test_no_control_reopens_the_segment(reopening):
    assert failure_consequence(replace(TOWN, **reopening), PLAIN).pipe_table()["lost_m3"]["AB"] == pytest.approx(
        188, abs=0.1
    )


def test_a_control_may_open_a_standby_main():
    standby = replace(TOWN.pipes[0], id="RB", to_node="B", status="closed")
    network = replace(TOWN, pipes=(*TOWN.pipes, standby), controls=("LINK RB OPEN AT TIME 7:00:00",))
    table = failure_consequence(network, replace(PLAIN, hour=2)).pipe_table()
    assert table["lost_m3"]["AB"] == pytest.approx(5 * 36 - 100, abs=0.1)


def test_demand_follows_its_pattern_from_the_chosen_hour():
    line = changed(small("R-A:100", {"A": 10.0}), "junctions", "A", pattern="day")
    line = replace(line, patterns={"day": (1.0, 2.0, 3.0, 0.5)}).with_options(pattern_timestep=1800)
    for law in (DemandLaw.WAGNER, DemandLaw.CONNECTIVITY):
        result = failure_consequence(line, replace(PLAIN, hour=0.5, repair_hours=9, law=law))
        assert result.pipe_table()["lost_m3"]["RA"] == pytest.approx(18 * (4 * 6.5 + 2 + 3))


@pytest.mark.parametrize("name", ["Net1", "Net3"])
def test_a_resumed_run_goes_on_as_the_whole_one_does(name):
    rule = (
        "RULE 1",
        "IF SYSTEM TIME >= 2:00:00",
        "AND SYSTEM TIME < 9:00:00",
        "THEN PIPE 111 STATUS IS CLOSED",
        "ELSE PIPE 111 STATUS IS OPEN",
    )
    network = replace(load(name), rules=rule)
    later = resumed(network, snapshot(network, 5 * 3600, Recorder()), 5 * 3600, 12 * 3600, 3600)
    whole, rest = simulate(network, SimulationOptions(0, 17)), simulate(later, SimulationOptions(0, 12))
    assert rest.head_m == pytest.approx(whole.head_m[5:], abs=0.02)


@pytest.mark.skipif(
    wntr.sim.aml.evaluator.Evaluator.__name__ == "_missing", reason="WNTR has no compiled simulator for this Python"
)
def test_volumes_agree_with_wntrs_own_simulator():
    def delivered(closed):
        model = to_wntr(load("Net1"))
        options = model.options.hydraulic
        options.demand_model, options.minimum_pressure, options.required_pressure = "PDA", 70, 90
        model.options.time.duration = 6 * 3600
        for name in closed:
            model.get_link(name).initial_status = "Closed"
        model.reset_initial_values()
        return 3600 * wntr.sim.WNTRSimulator(model).run_sim().node["demand"][model.junction_name_list].iloc[:-1].sum()

    options = replace(PLAIN, repair_hours=6, min_pressure_m=70, service_pressure_m=90)
    table, intact = failure_consequence(load("Net1"), options).pipe_table(), delivered([])
    for pipe in ("111", "121", "112"):
        assert table["lost_m3"][pipe] == pytest.approx((intact - delivered([pipe])).clip(lower=0).sum(), rel=0.02)


def test_screening_keeps_the_worst_and_says_what_it_estimated(monkeypatch):
    monkeypatch.setattr(budget, "REPAIRS", budget.RunBudget(0, least=25))
    options, log = FailureOptions(repair_hours=24), Recorder()
    screened = failure_consequence(load("Net3"), options, log).pipe_table()
    every = failure_consequence(load("Net3"), replace(options, run_all=True, threads=1)).pipe_table()
    assert "estimated" not in set(every["loss_basis"])
    assert (screened["loss_basis"] == "estimated").sum() > 30
    assert any("were estimated" in warning for warning in log.warnings)
    serious = every["loss_class"] >= 4
    assert serious.sum() > 5
    assert screened["lost_m3"][serious].tolist() == every["lost_m3"][serious].tolist()


def test_a_valve_is_rated_by_the_water_that_its_failure_loses():
    valves = (IsolationValve("spur", "BC", 0.0), IsolationValve("tank", "BT", 0.0), IsolationValve("main", "AB", 1.0))
    result = failure_consequence(TOWN, replace(PLAIN, valves=valves))
    assert result.valve_table()["more_m3"].to_dict() == pytest.approx(
        {"spur": 288 - 28.8, "tank": 288, "main": 100}, abs=0.1
    )
    assert result.valve_table()["valve_rank"].tolist() == [2, 1, 3]
    by_score = failure_consequence(TOWN, replace(PLAIN, valves=valves, map_by=MapBy.SCORE)).valve_table()
    assert by_score["more_score"].idxmax() == by_score["valve_rank"].idxmin()


def test_a_register_without_demands_says_unknown():
    bare = small("R-A:100 A-B:300 A-C:50", dict.fromkeys("ABC", 0.0))
    options = FailureOptions(law=DemandLaw.CONNECTIVITY)
    result = failure_consequence(bare, options)
    assert result.pipe_table()[["lost_m3", "lost_lps"]].isna().all(axis=None)
    assert (result.measure.unit, result.pipe_table()["loss_rank"].tolist()) == ("m of pipe", [1, 2, 3])
    result = failure_consequence(bare, replace(options, customers=(Customer("x", (290.0, 51.0)),)))
    assert (result.measure.unit, result.pipe_table()["loss_rank"]["AB"]) == ("customers", 3)


def test_the_crew_learns_how_long_storage_lasts_and_what_to_shut_instead():
    plan = shutoff_plan(TOWN, "AB", replace(PLAIN, repair_hours=2, customers=HOMES))
    assert plan.empty_after_h == pytest.approx({"T": 100 / 36}, abs=0.01)
    assert plan.junction_table()["dry_h"].tolist() == pytest.approx([np.nan, 100 / 36, 100 / 36], abs=0.01, nan_ok=True)
    assert plan.customer_dry_after_h[1] == pytest.approx(100 / 36, abs=0.01)
    assert plan.shortfall.lost_m3 == pytest.approx(0, abs=0.01)
    valves = plan.valve_table()
    assert valves["fallback"].to_dict() == {"AB @ A": "RA @ A", "AB @ B": "BT @ B"}
    assert valves["more_lps"].tolist() == pytest.approx([0, 10])
