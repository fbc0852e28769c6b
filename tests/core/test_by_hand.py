"""The numbers that users see, each against a value worked by hand."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import changed, hazen_williams, small

from mainstay import core
from mainstay.core.burst.single.likelihood import chi_square_bound
from mainstay.core.io.tables.timestamps import parse_stamp
from mainstay.core.network import tokens
from mainstay.core.sizing.front import knee
from mainstay.core.units import FLOWS, PRESSURES

LINE = small("R-A:500 A-B:400", {"A": 2.0, "B": 8.0}, elevations={"A": 10.0, "B": 15.0})


def test_units():
    assert [FLOWS[unit] for unit in ("LPM", "MLD", "CMH", "CMD", "GPM", "CFS", "MGD", "IMGD", "AFD")] == pytest.approx(
        [0.0166667, 11.57407, 0.2777778, 0.01157407, 0.0630902, 28.31685, 43.81264, 52.61678, 14.27641], rel=1e-5
    )
    assert [PRESSURES[unit] for unit in ("PSI", "KPA", "BAR")] == pytest.approx([0.7034, 0.10202, 10.202], rel=1e-4)


def test_minutes_have_sixty_seconds():
    assert [tokens.seconds(text.split()) for text in ("90 MIN", "1:02:03", "2 DAYS", "30 SEC", "1:30 PM")] == [
        5400,
        3723,
        172800,
        30,
        48600,
    ]
    assert tokens.clock(3723) == "1:02:03"
    assert parse_stamp("01:02:03").seconds == 3723
    for column, seconds in (("minutes", 900), ("seconds", 15), ("hours", 54000)):
        assert core.parse_readings(core.Layer("log", [column, "A"], [[0, 1], [15, 2]])).times.tolist() == [0, seconds]


def test_numbered_samples_are_minutes_apart():
    readings = core.Readings(["A"], np.arange(3.0), np.array([[48.0], [48.1], [48.2]]), core.Clock.SAMPLES)
    found = core.locate_burst(LINE, readings, options=core.BurstOptions(sample_minutes=120))
    assert found.times_s.tolist() == [0, 7200, 14400]


def test_the_simulation_tables():
    network = replace(changed(LINE, "junctions", "B", pattern="day"), patterns={"day": (0.5, 1.0)})
    result = core.simulate(network.with_options(specific_gravity=1.1))
    peak = 60 - hazen_williams(10, 500, 150) - hazen_williams(8, 400, 150)
    night = 60 - hazen_williams(6, 500, 150) - hazen_williams(4, 400, 150)
    assert result.junction_table().loc["B"].to_dict() == pytest.approx(
        {"head_m": peak, "press_m": 1.1 * (peak - 15), "pmin_m": 1.1 * (peak - 15), "pmax_m": 1.1 * (night - 15)},
        abs=0.003,
    )
    assert result.pipe_table().loc["RA"].to_dict() == pytest.approx(
        {"flow_lps": 10, "vel_ms": 0.56588, "loss_m_km": hazen_williams(10, 1000, 150)}, rel=1e-3
    )


@pytest.mark.parametrize(
    ("diam_mm", "flow_lps", "load", "load_class"),
    [(399, 30, 0.31991, "low"), (400, 100, 0.69198, "economic"), (400, 150, 1.03797, "overloaded")],
)
def test_load_against_the_economic_velocity(diam_mm, flow_lps, load, load_class):
    row = core.rank_renewal(small("R-A:100", {"A": flow_lps}, diam_mm=diam_mm)).pipe_table().loc["RA"]
    assert (row["load"], row["load_class"], row["ren_rank"]) == (pytest.approx(load, rel=1e-4), load_class, 1)


def scored(count, **more):
    rising = np.arange(count, dtype=float)
    values = {
        "renewal_score": rising,
        "failure_score": rising,
        "length_m": np.full(count, 100.0),
        "diam_mm": np.full(count, 1000.0),
    }
    return core.ScoredPipes(list("abcdefghij")[:count], **{**values, **more})


def test_risk_classes_costs_and_the_default_budget():
    # Each risk is the square of 0.05, 0.15, ... 0.95.
    plan = core.plan_renewal(scored(10))
    assert plan.pipe_table()["risk_class"].tolist() == [1, 1, 1, 2, 2, 3, 3, 4, 5, 5]
    assert plan.pipe_table()["plan_rank"].tolist() == list(range(10, 0, -1))
    assert (plan.cost[0], plan.budget) == pytest.approx((44988.1, 0.05 * 449881))


def test_breaks_count_by_the_metre_and_age_by_the_year():
    # The short pipe has fewer breaks, but more a metre. Its need is 0.5 + 0.4 (0.75 - 0.5).
    same, options = np.ones(2), core.PlanOptions(condition_weight=0.4)
    pipes = scored(2, renewal_score=same, failure_score=same, length_m=np.array([10.0, 1000.0]))
    assert core.plan_renewal(replace(pipes, breaks=np.array([1.0, 3.0])), options).risk == pytest.approx([0.3, 0.2])
    assert core.plan_renewal(replace(pipes, year_laid=np.array([2000, 1950])), options).risk == pytest.approx(
        [0.2, 0.3]
    )


def test_a_pipe_is_priced_at_the_next_size_up(log):
    catalogue = core.Catalogue((100, 150), (10, 25))
    assert catalogue.prices_of([80, 100.4, 101, 900, np.nan], log) == pytest.approx(
        [10, 10, 25, 25, np.nan], nan_ok=True
    )
    assert log.warned("wider than any")


@pytest.mark.parametrize(("low_head", "severity"), [(40.0, 1), (20.0, 2), (4.0, 5)])
def test_the_weight_of_lost_pressure(low_head, severity):
    # A sees 60 m until its main fails, and then the lower source's head, through a check valve.
    network = small("R-S:1 S-A:1 L-A:1", {"S": 0.0, "A": 0.001}, diam_mm=1000.0)
    network = replace(
        changed(network, "pipes", "LA", status="cv"), reservoirs=(*network.reservoirs, core.Reservoir("L", low_head))
    )
    row = core.failure_consequence(network, core.FailureOptions(redistribute=False)).pipe_table().loc["SA"]
    assert row["t_pressure"] == pytest.approx(severity * (60 - low_head) / 2, rel=1e-3)
    assert row["lost_lps"] == pytest.approx(0.001 * (1 - np.sqrt(np.clip((low_head - 6) / 22, 0, 1))), abs=1e-6)


def test_segments_and_what_a_stuck_valve_adds():
    network = small("R-A:100 A-B:200 B-C:300", {"A": 1.0, "B": 2.0, "C": 4.0})
    valves = [core.IsolationValve(name, link, 0.0) for name, link in (("U", "RA"), ("V", "AB"), ("W", "BC"))]
    options = core.FailureOptions(
        valves, law=core.DemandLaw.CONNECTIVITY, redistribute=False, classes=2, class_bounds=(1, 2.5, 2.9, 9)
    )
    result = core.failure_consequence(network, options)
    segments = result.segment_table()
    # The score is the sum of the squares of the demands lost, over their total of 7.
    assert segments["fail_score"].tolist() == pytest.approx([21 / 7, 20 / 7, 16 / 7])
    assert segments[["fail_class", "fail_rank", "out_m", "length_m", "n_valves", "n_pipes"]].to_numpy().tolist() == [
        [4, 1, 600, 100, 1, 1],
        [3, 2, 500, 200, 1, 1],
        [2, 3, 300, 300, 1, 1],
    ]
    rated = result.valve_table().loc[["V", "W"]]
    assert rated[["more_score", "more_lps", "valve_rank"]].to_numpy() == pytest.approx(
        np.array([[1 / 7, 1, 2], [4 / 7, 2, 1]])
    )


def test_a_shutoff_shows_low_pressure_before_and_after():
    network = small("R-A:100 R-B:4000 A-B:100", {"A": 0.0, "B": 15.0}, head=40)
    row = core.shutoff_plan(network, "RA", core.FailureOptions(redistribute=False)).junction_table().loc["B"]
    drawn = 15 * np.sqrt((row["after_m"] - 6) / 22)
    assert row["supply"] == "low pressure"
    assert row["after_m"] == pytest.approx(40 - hazen_williams(drawn, 4000, 150), abs=0.02)
    assert 39 < row["before_m"] < 40


PRICED = core.SizingOptions(
    core.Catalogue((150,), (20,)),
    evaluations=100,
    interest_percent=0,
    payback_years=10,
    upkeep_percent=2,
    energy_price=0.5,
    pump_efficiency=0.8,
)


def test_a_pumped_design():
    result = core.size_pipes(small("R-A:1000", {"A": 10.0}, head=10), replace(PRICED, supply=core.Supply.PUMPED))
    lift = 28 + hazen_williams(10, 1000, 150) - 10
    row = result.front_table().loc[1]
    assert row[["capital", "annual", "lift_m", "pump_kw"]].tolist() == pytest.approx(
        [20_000, 2400, lift, 0.0981 * lift], rel=1e-3
    )
    assert result.pipe_table().loc["RA"].tolist() == [150, 150, 20_000]


@pytest.mark.parametrize(("head", "kind"), [(10, "booster"), (90, "PRV")])
def test_what_a_zoned_design_costs(head, kind):
    network = small("R-A:1000", {"A": 10.0}, head=head)
    network = replace(changed(network, "junctions", "A", pattern="day"), patterns={"day": (1.0, 0.25)}).with_options(
        duration=3600
    )
    design = core.design_zones(
        network, core.DesignOptions(1, sizing=PRICED, booster_cost=5000, booster_cost_per_kw=700, prv_cost=900)
    )
    lift = 28.02 + hazen_williams(10, 1001, 150) - head
    power = 0.0981 * max(lift, 0)
    capital = 20_000 + (5000 + 700 * power if kind == "booster" else 900)
    energy = power * 0.625 / 0.8 * 8760 * 0.5
    row, station = design.comparison_table().loc[1], design.station_table().iloc[0]
    assert row[["pump_kw", "capital", "annual"]].tolist() == pytest.approx(
        [power, capital, 0.12 * capital + energy], rel=1e-3
    )
    assert (station["kind"], station["flow_lps"], station["lift_m"]) == (kind, 10, pytest.approx(lift, abs=0.01))


def test_the_zone_table():
    network = small("R-A:9 A-B:9 B-C:9", {"A": 1.0, "B": 2.0, "C": 4.0}, elevations={"A": 3, "B": 30, "C": 70})
    table = core.pressure_zones(network.with_options(demand_multiplier=2), core.ZoningOptions(curve=False)).zone_table()
    columns = ["n_nodes", "low_m", "high_m", "relief_m", "demand_lps", "total_lps", "tier"]
    assert table[columns].to_numpy().tolist() == [[2, 3, 30, 27, 6, 14, 1], [1, 70, 70, 0, 8, 8, 2]]


def test_chi_square_bounds():
    # From tables: chi-square of 2 degrees at 95%, and twice F(2, 10) at 95%.
    assert (chi_square_bound(0.05), chi_square_bound(0.05, 10)) == pytest.approx((5.991, 2 * 4.103), abs=2e-3)


def burst_at_b(noise_m):
    """Exact readings of a burst of 5 L/s at B. Also returns the sums of squares left by A, and by no burst."""
    drop_a = hazen_williams(15, 500, 150) - hazen_williams(10, 500, 150)
    further = hazen_williams(13, 400, 150) - hazen_williams(8, 400, 150)
    pressure = core.simulate(changed(LINE, "junctions", "B", demand_lps=13.0)).pressure_m[:, :2]
    found = core.locate_burst(
        LINE, core.Readings(["A", "B"], np.zeros(1), pressure), None, core.BurstOptions(noise_m=noise_m)
    )
    return found, further**2 / 2, drop_a**2 + (drop_a + further) ** 2


@pytest.mark.parametrize("margin", [0.97, 1.03])
def test_the_plausible_set_ends_at_98_percent_and_evidence_at_99_9(margin):
    found, at_a, without = burst_at_b(0.05)
    assert found.junction_table()["misfit_m"].tolist() == pytest.approx([np.sqrt(at_a / 2), 0], abs=2e-3)
    assert (found.flow_lps[1], found.no_burst_misfit_m) == pytest.approx((5, np.sqrt(without / 2)), rel=2e-3)
    assert burst_at_b(margin * np.sqrt(at_a / 7.824))[0].plausible.tolist() == [margin > 1, True]
    assert burst_at_b(margin * np.sqrt(without / 13.816))[0].evident == (margin < 1)


def test_a_burst_is_sought_within_200_m_of_a_pipe():
    assert core.shutoff_plan(LINE, (-190.0, 0.0)).pipe_id == "RA"
    with pytest.raises(core.InputError, match="200 m"):
        core.shutoff_plan(LINE, (-210.0, 0.0))


def test_a_minor_loss_costs_its_velocity_heads():
    plain, lossy = (core.simulate(changed(LINE, "pipes", "RA", minor_loss=k)).junction_table() for k in (0.0, 20.0))
    speed = 0.010 / (np.pi / 4 * 0.15**2)
    assert plain["press_m"]["B"] - lossy["press_m"]["B"] == pytest.approx(20 * speed**2 / 2 / 9.81, rel=0.01)


def test_the_knee_is_the_bend_of_the_front():
    assert knee(SimpleNamespace(cost=np.array([10.0, 12.0, 100.0]), merit=np.array([1.0, 0.1, 0.0]))) == 1


def test_a_pump_adds_to_the_power_that_resilience_is_measured_against():
    pumped = replace(
        small("A-B:400", {"A": 0.0, "B": 10.0}, head=20.0),
        pumps=(core.Pump("PU", "R", "A", curve="c"),),
        curves={"c": core.Curve("pump", ((10.0, 40.0),))},
    )
    sizing = core.size_pipes(pumped, core.SizingOptions(catalogue=core.Catalogue((150.0,), (1.0,)), evaluations=100))
    spare = 20 + 40 - 28
    assert sizing.front_table()["resilience"].iloc[0] == pytest.approx(
        1 - hazen_williams(10, 400, 150) / spare, abs=1e-3
    )


def test_a_boundary_pipe_belongs_to_the_lower_numbered_zone():
    hill = small("R-A:100 A-B:100", {"A": 1.0, "B": 1.0}, head=150.0, elevations={"B": 100.0})
    zoning = core.pressure_zones(hill, core.ZoningOptions(max_relief_m=30))
    assert sorted(zoning.junction_table()["zone"]) == [1, 2]
    assert zoning.pipe_table().loc["AB"].to_dict() == {"zone": 1, "boundary": 1}


def test_a_pipe_takes_the_burst_rank_of_its_better_end():
    heads = 60 - np.cumsum([hazen_williams(15, 500, 150), hazen_williams(13, 400, 150)])
    readings = core.Readings(["A", "B"], np.zeros(1), heads[None])
    found = core.locate_burst(LINE, readings, None, core.BurstOptions(unit=core.ReadingUnit.HEAD, noise_m=0.01))
    assert found.pipe_table()["burst_rank"].to_dict() == {"RA": 2, "AB": 1}
