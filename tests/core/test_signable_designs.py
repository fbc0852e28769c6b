"""What an engineer asks before signing a design, each against plain WNTR or by hand."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import (
    DATA,
    PRICES,
    VALLEY,
    Recorder,
    changed,
    hazen_williams,
    plain_pressures,
    random_grid,
    small,
    written_in,
)

from mainstay.core import (
    DemandLaw,
    FailureOptions,
    ManagementOptions,
    Pick,
    Pipe,
    PlanOptions,
    Reservoir,
    ScoredPipes,
    SizingOptions,
    UpgradeOptions,
    draw_models,
    failure_consequence,
    manage_pressure,
    plan_renewal,
    read_inp,
    simulate,
    size_pipes,
    upgrade_pipes,
)
from mainstay.core.failure.report import consequence_report
from mainstay.core.hydraulics.age import water_age_h


def engine_case(name):
    return read_inp(DATA / "engine_cases" / f"{name}.inp", Recorder())


def managed(network, log=None, **options):
    return manage_pressure(network, ManagementOptions(**options), log or Recorder())


def test_one_bad_hour_is_not_made_permanent():
    today = engine_case("one_bad_hour")
    result = managed(today, least_customers=1)
    before, after = (plain_pressures(one, 24)[["B", "WORKS"]] for one in (today, result.network))
    assert result.changes
    assert (after >= before.clip(upper=28) - 0.03).all(axis=None)


@pytest.mark.parametrize("least", [{"least_drop_m": 75}, {"least_flow_lps": 8}, {"least_customers": 4}])
def test_a_prv_under_a_least_value_is_not_proposed(least):
    assert managed(VALLEY).changes
    assert not managed(VALLEY, **least).changes


@pytest.mark.parametrize("units", ["LPS", "GPM"])
def test_a_station_has_its_inlet_pressure_and_its_pipes(units, log):
    result = managed(written_in(VALLEY, units), log, count=1, service_pressure_m=15)
    row, (valve,) = result.station_table().iloc[0], result.network.valves
    pressures = plain_pressures(result.network).iloc[0]
    assert row["inlet_m"] == pytest.approx(pressures[valve.from_node], abs=0.02)
    assert row["drop_m"] == pytest.approx(pressures[valve.from_node] - pressures[valve.to_node], abs=0.02)
    assert row["closes"] == ", ".join(pipe.id for pipe in result.network.pipes if pipe.status == "closed")
    assert row["cavitates"] == (row["setting"] + 10.1 < row["drop_m"] / 2) == log.warned("cavitate")


def test_prvs_in_series_are_limited_and_flagged(log):
    names = "ABCDEFGH"
    heights = {name: 120.0 - 40 * (number // 2) for number, name in enumerate(names)}
    steps = small(" ".join(f"{a}-{b}:100" for a, b in zip("R" + names, names)), dict.fromkeys(names, 2.0), 150, heights)
    assert sorted(managed(steps, log, most_in_series=3).station_table()["in_series"]) == [1, 2, 3]
    assert log.warned("fed through other PRVs")
    assert managed(steps, most_in_series=1).station_table()["in_series"].max() == 1


def test_water_age_is_the_time_of_travel():
    line = small("R-A:1000 A-B:2000", {"A": 1.0, "B": 0.5})
    hours = np.array([1000 / 1.5, 1000 / 1.5 + 2000 / 0.5]) * np.pi * 0.075**2 * 1000 / 3600
    for units in ("LPS", "GPM"):
        assert water_age_h(written_in(line, units), 10, Recorder()) == pytest.approx(hours, rel=0.01)


def test_a_closure_that_ages_the_water_is_named(log):
    loop = small("R-A:100 A-B:100 B-C:6000 A-C:100", {"A": 1.0, "B": 4.0, "C": 0.5}, 100, {"A": 70.0})
    table = managed(loop, log, count=1).junction_table()
    assert table["age_h"]["C"] - table["age_0_h"]["C"] == pytest.approx(6000 * np.pi * 0.075**2 / 0.5 / 3.6, rel=0.1)
    assert log.warned("over a day older at C")


LONG_ZONE = small("R-A:100 A-B:100 B-C:1500", {"A": 1.0, "B": 1.0, "C": 20.0}, 100, {"A": 70.0})


def test_a_design_that_model_error_would_break_says_so_and_can_be_made_robust():
    plain, robust = managed(LONG_ZONE, count=1), managed(LONG_ZONE, count=1, robust=True)
    assert plain.verdict().startswith("New PRVs: 1.")
    assert "NOT safe under model error" in plain.verdict()
    assert "Calibrate" in plain.verdict()
    assert "NOT safe" not in robust.verdict() + managed(VALLEY).verdict()
    truths = draw_models(LONG_ZONE, 40, 5, Recorder())

    def holds(design, truth):
        setting = design.network.valves[0].setting
        flow = truth.junctions[2].demand_lps
        loss = hazen_williams(flow, 1500, 150, truth.pipes[2].roughness)
        return min(setting, simulate(truth).pressure_m[0, 1]) - loss >= min(28, simulate(truth).pressure_m[0, 2]) - 0.5

    assert sum(holds(robust, truth) for truth in truths) >= 34
    assert sum(holds(plain, truth) for truth in truths) < 30


def test_robust_sizing_buys_a_margin(log):
    network, options = random_grid(2, side=3), SizingOptions(PRICES, evaluations=800, pick=Pick.CHEAPEST)
    plain, robust = size_pipes(network, options, log), size_pipes(network, replace(options, robust=True), Recorder())
    assert log.warned("NOT safe under model error")
    assert robust.capital_cost > plain.capital_cost
    lowest = [simulate(truth).pressure_m[0, :9].min() for truth in draw_models(robust.network, 30, 5, Recorder())]
    assert np.mean(np.array(lowest) > 27.5) >= 0.85


def test_a_built_network_gets_only_what_a_limit_needs():
    network = changed(random_grid(2, side=3), "junctions", "J2_2", elev_m=70.0)
    options = SizingOptions(PRICES, built=True, evaluations=500)
    result = size_pipes(network, options, Recorder())
    assert result.capital_cost == 0
    assert "Upgrade pipes" in result.cautions[0]
    assert result.front_table()["resilience"].between(0, 1).all()
    assert size_pipes(network, replace(options, pick=Pick.KNEE), Recorder()).capital_cost > 0


def test_works_that_gain_next_to_nothing_are_not_bought(log):
    hill = small("R-A:1000 A-B:1000", {"A": 0.5, "B": 0.5}, elevations={"B": 58.0})
    assert not upgrade_pipes(hill, UpgradeOptions(budget=1e9, least_gain_pct=0.5), log).order
    assert log.warned("by 0.5%")
    assert upgrade_pipes(hill, UpgradeOptions(budget=1e9, least_gain_pct=0.01), log).order


def test_upgrades_give_a_range_and_a_robust_plan_does_more():
    options = UpgradeOptions(budget=1e9, service_pressure_m=90)
    network = changed(LONG_ZONE, "junctions", "A", elev_m=0.0)
    plain, robust = (upgrade_pipes(network, replace(options, robust=one), Recorder()) for one in (False, True))
    assert plain.gain_range[0] < robust.gain_range[0] <= 1
    assert robust.cost.sum() > plain.cost.sum()


def test_works_leave_nobody_shorter():
    """Widening the way to B would draw water past A, which is at its limit."""
    network = small("R-A:1000 A-B:1000", {"A": 0.1, "B": 20.0}, 60, {"A": 26.0, "B": 15.0})
    pipe = Pipe("SB", "S", "B", 300.0, 150.0, 130.0)
    network = replace(network, reservoirs=(*network.reservoirs, Reservoir("S", 40.0)), pipes=(*network.pipes, pipe))
    today = plain_pressures(network).iloc[0][["A", "B"]]
    for budget in (1.3e5, 1e6):
        after = plain_pressures(upgrade_pipes(network, UpgradeOptions(budget=budget), Recorder()).network).iloc[0]
        assert (after[["A", "B"]] >= today.clip(upper=28) - 0.03).all()


def test_a_plan_without_a_forecast_buys_projects_that_matter():
    ids, ends = list("abcd"), [("1", "2"), ("2", "3"), ("3", "4"), ("8", "9")]
    scores = {"renewal_score": np.array([3.0, 1, 2, 4]), "failure_score": np.array([3.0, 2, 1, 4])}
    pipes = ScoredPipes(
        ids,
        length_m=np.array([10.0, 95, 500, 100]),
        diam_mm=np.full(4, 100.0),
        lost_m3=np.array([9.0, 5, 0, 0]),
        ends=ends,
        **scores,
    )
    table = plan_renewal(pipes, PlanOptions(budget=1e9, least_project_m=100), Recorder()).pipe_table()
    assert list(table["selected"]) == [True, True, False, False]
    cheap = PlanOptions(budget=table["plan_cost"]["a"] * 2, least_project_m=100)
    assert not plan_renewal(pipes, cheap, Recorder()).selected.any()


def test_a_repair_takes_the_heaviest_window_and_the_score_the_peak():
    result = failure_consequence(engine_case("evening_peak"), feedback=Recorder())
    row = result.pipe_table().loc["P1"]
    assert (row["lost_m3"], row["lost_lps"]) == pytest.approx((432, 20), rel=1e-3)
    assert (result.repair_start_s, result.time_s) == (7 * 3600, 21 * 3600)
    chosen = failure_consequence(engine_case("evening_peak"), FailureOptions(hour=21), Recorder())
    assert chosen.pipe_table()["lost_m3"]["P1"] == pytest.approx(129.6, rel=1e-3)


def test_a_run_of_pipes_is_one_cause_and_twin_branches_are_two():
    network = small("R-A:100 A-B:100 B-C:100 C-D:100 C-E:100", {"A": 0.0, "B": 0.1, "C": 0.0, "D": 5.0, "E": 5.0})
    result = failure_consequence(network, feedback=Recorder())
    assert list(result.pipe_table()["cause"]) == [1, 1, 1, 2, 3]
    assert consequence_report(result).html().partition("<table")[2].partition("</table>")[0].count("<tr>") == 4


@pytest.mark.parametrize("lacking", ["sources", "demands"])
def test_severity_is_not_claimed_without_sources_or_demands(lacking, log):
    grid = random_grid(1)
    if lacking == "sources":
        grid = replace(grid, reservoirs=(), pipes=grid.pipes[1:])
    else:
        grid = replace(grid, junctions=tuple(replace(j, demand_lps=0.0) for j in grid.junctions))
    finding = consequence_report(failure_consequence(grid, FailureOptions(law=DemandLaw.CONNECTIVITY), log)).finding
    assert "is severe" not in finding
    assert ("No source" if lacking == "sources" else "no demands") in finding
    assert any("a day's supply" in note for note in log.notes) == (lacking == "sources")
