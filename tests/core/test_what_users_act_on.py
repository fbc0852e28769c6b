"""Orders, classes and displayed numbers, each against a value worked by hand."""

import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import Recorder, changed, small, with_pattern

from mainstay.core import (
    BurstOptions,
    Catalogue,
    FailureOptions,
    Layer,
    LoggerOptions,
    Pipe,
    PlacementOptions,
    PlanOptions,
    Readings,
    ScoredPipes,
    Sensor,
    SizingOptions,
    Tank,
    failure_consequence,
    find_leaks,
    locate_burst,
    place_loggers,
    place_new_valves,
    plan_renewal,
    shutoff_plan,
    simulate,
    size_pipes,
)
from mainstay.core.breaks.model import years_on_record
from mainstay.core.burst.single.report import burst_report
from mainstay.core.burst.siting.report import siting_report
from mainstay.core.display import Display, DisplayUnits, Pressure, rounded, showing
from mainstay.core.failure.crew_report import shutoff_report, storage_lines
from mainstay.core.failure.placement.report import placement_report
from mainstay.core.failure.repair import repairs
from mainstay.core.failure.report import consequence_report
from mainstay.core.hydraulics import budget
from mainstay.core.io.readings.meters import place_meters
from mainstay.core.messages import tr
from mainstay.core.prices import formula_price
from mainstay.core.simulation.report import simulation_report
from mainstay.core.sizing.report import sizing_report

CHAIN = small("R-A:100 A-B:200 B-C:700", {"A": 1.0, "B": 2.0, "C": 7.0})


def text_of(page):
    return " ".join(re.sub("<[^>]+>", " ", page.html()).split())


@pytest.mark.parametrize(
    ("sentence", "value", "us", "with_bar"),
    [
        ("{x} m³", 1.0, "264 gal", "1.0 m³"),
        ("{x} L/s", 10.0, "159 gpm", "10.0 L/s"),
        ("{x} m", 100.0, "328 ft", "100.0 m"),
        ("{x} km", 10.0, "6.21 mi", "10.0 km"),
        ("{x} mm", 305.0, "12 in", "305.0 mm"),
        ("{x} m/s", 2.0, "6.56 ft/s", "2.0 m/s"),
        ("{x} m", Pressure(28), "39.8 psi", "2.75 bar"),
    ],
)
def test_every_displayed_unit(sentence, value, us, with_bar):
    for units, expected in ((DisplayUnits.US_CUSTOMARY, us), (DisplayUnits.METRIC_WITH_BAR, with_bar)):
        with showing(Display(units)):
            assert tr(sentence, x=value) == expected


def test_numbers_are_rounded_to_three_digits():
    shown = [rounded(value) for value in (12345.6, 99.94, 1.2345, 0.012345, 7.0, 1e-6, np.nan)]
    assert shown == ["12,346", "99.9", "1.23", "0.0123", "7", "0", "–"]


def test_an_estimated_loss_is_the_share_missed_at_the_hour(monkeypatch):
    monkeypatch.setattr(budget, "REPAIRS", budget.RunBudget(0))
    monkeypatch.setattr(repairs, "_ALWAYS_RUN_THROUGHPUT", np.inf)
    network = with_pattern(small("R-A:100 R-B:9000 A-B:100", {"A": 0.0, "B": 15.0}, head=40), 1.0, 0.5)
    row = failure_consequence(network, FailureOptions(hour=0, redistribute=False)).pipe_table().loc["RA"]
    assert (row["loss_basis"], row["lost_lps"] > 2) == ("estimated", True)
    assert row["lost_m3"] == pytest.approx(row["lost_lps"] * 0.75 * 8 * 3.6, rel=1e-3)


@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_new_valve_is_listed_at_its_own_end_with_its_gain(is_reversed):
    # Today each of the 1,000 m loses 10 L/s. With a valve on BC at B, its 700 m lose 7.
    network = changed(CHAIN, "pipes", "BC", from_node="C", to_node="B") if is_reversed else CHAIN
    result = place_new_valves(network, PlacementOptions(2), FailureOptions(redistribute=False))
    table = result.valve_table()
    assert table[["order", "pipe", "node"]].values.tolist() == [[1, "BC", "B"], [2, "AB", "A"]]
    assert table[["gain_pct", "total_pct"]].values == pytest.approx(np.array([[21, 21], [2, 23]]))
    assert result.valves[0].xy == pytest.approx(network.junctions[1].xy, abs=0.1)
    assert "by 23%, from 10 to 7.70 L/s" in placement_report(result).finding


def test_valve_gains_go_by_each_pipes_breaks_whatever_its_length():
    # Of 10 breaks a year, the 8 on AB and the 1 on BC lose 9 L/s and not 10.
    breaks = PlacementOptions(1, {"RA": 1.0, "AB": 8.0, "BC": 1.0})
    table = place_new_valves(CHAIN, breaks, FailureOptions(redistribute=False)).valve_table()
    assert table[["pipe", "node", "gain_pct"]].values.tolist() == [["AB", "A", pytest.approx(9)]]


def test_expected_loss_has_five_classes_of_equal_risk():
    risk = np.array([1.0, 21, 19, 20, 22, 17, 0])
    pipes = ScoredPipes(
        list("abcdefg"), risk, risk, np.full(7, 100.0), np.full(7, 100.0), breaks_yr=risk / 2, lost_m3=np.full(7, 2.0)
    )
    table = plan_renewal(pipes, PlanOptions(budget=2.5 * 100 * formula_price(100))).pipe_table()
    assert table["risk_class"].tolist() == [1, 4, 2, 3, 5, 1, 1]
    assert table["plan_rank"].tolist() == [6, 2, 4, 3, 1, 5, 7]
    assert table["selected"].tolist() == [False, True, False, False, True, False, False]
    assert table["risk_m3_yr"].tolist() == risk.tolist()


def test_a_pipe_is_on_record_from_the_year_after_it_was_laid():
    assets = SimpleNamespace(year=np.array([1990, 2004, 2010, np.nan]))
    assert years_on_record(assets, 2000, 2010).tolist() == [10, 5, 0, 10]


def test_a_logger_above_its_junction_reads_that_much_less_in_a_record():
    times, pressure = 3600.0 * np.arange(5 * 24), simulate(CHAIN).pressure_m[0, 1:3]
    readings = Readings(["high", "C"], times, np.tile(pressure - [2, 0], (len(times), 1)))
    result = find_leaks(CHAIN, readings, options=BurstOptions(sensors={"high": Sensor("B", 2.0)}, quiet_days=2))
    assert result.sensor_table().values == pytest.approx(0, abs=0.005)


def test_the_failure_report_names_the_worst_first():
    page = consequence_report(failure_consequence(CHAIN, FailureOptions(redistribute=False)))
    assert "at RA. Over a repair of 8 hours, 288 m³ of water would not be delivered: 33.3% of a day's" in page.finding
    assert "severe or worse in 1.0 km of the 1.0 km" in page.finding
    assert "1 1 RA, AB 100 1 288 direct 3 3 BC 700 1 202 direct" in text_of(page)


def test_the_crews_report_counts_what_is_without_water():
    page = shutoff_report(shutoff_plan(CHAIN, "AB", FailureOptions(redistribute=False)))
    assert "Valves to shut: 1. Without water: 900 m of pipe and 2 junctions." in page.finding
    assert "hour 0: 9.00 L/s. Over a repair of 8 hours, 259 m³ is not delivered." in page.finding
    assert "1 AB @ A AB 150 100.0 50.0 ☐ RA @ A 1" in text_of(page)
    assert "Junctions no water 2 B, C" in text_of(page)


def test_the_sizing_report_adds_up_each_diameter():
    page = sizing_report(size_pipes(CHAIN, SizingOptions(Catalogue((150,), (20,)), evaluations=100)))
    assert "The pipes cost 20,000 in the design that was applied, number 1 of 1." in page.finding
    assert "150 3 1,000 20,000" in text_of(page)


def test_the_simulation_report_gives_the_range_and_the_lowest_first():
    hill = small("R-A:1 A-B:1 B-C:1", dict.fromkeys("ABC", 0.1), elevations={"A": 10.0, "B": 35.0, "C": 20.0})
    page = simulation_report(simulate(hill))
    assert page.finding == "At hour 0, pressure runs from 25.0 m to 50.0 m."
    assert re.search(r"B 35 25\S* .* C 20 40\S* .* A 10 50", text_of(page))


def test_the_burst_report_lists_the_best_junction_first():
    heads = simulate(changed(CHAIN, "junctions", "B", demand_lps=8.0)).pressure_m[:, :3]
    page = burst_report(
        locate_burst(CHAIN, Readings(list("ABC"), np.zeros(1), heads), options=BurstOptions(noise_m=0.01))
    )
    assert "a burst of 6.00 L/s at junction B. Plausible junctions: 1, on 0.90 km" in page.finding
    assert re.search(r"Plausible 1 B 6\S* \S+ yes 2 ", text_of(page))


def test_a_crew_is_told_who_loses_water_after_each_tank():
    plan = SimpleNamespace(
        network=CHAIN, lookahead_h=24, empty_after_h={"T1": 2.0, "T2": 6.0}, dry_after_h=np.array([0, 2.5, 7.0])
    )
    first, second = storage_lines(plan)
    assert first.endswith("From 2.5 hours, 1 more junctions lose their water: B.")
    assert second.endswith("From 7.0 hours, 1 more junctions lose their water: C.")


def test_a_pattern_start_moves_the_pattern_earlier():
    network = replace(CHAIN, patterns={"p": (1.0, 2.0, 3.0, 4.0)}).with_options(pattern_start=3600)
    assert [network.multiplier("p", time) for time in (0, 3600)] == [2, 3]


def test_a_meter_beside_a_tank_is_its_level_and_one_further_along_is_a_flow():
    tank, pipe = Tank("T", 50.0, 2.0, 0.0, 4.0, 5.0, xy=(400.0, 50.0)), Pipe("CT", "C", "T", 100.0, 100.0, 130.0)
    network = replace(CHAIN, tanks=(tank,), pipes=(*CHAIN.pipes, pipe))
    points = Layer("meters", ["name"], [["level"], ["flow"]], [[[(400.0, 50.0)]], [[(350.0, 50.0)]]])
    assert place_meters(network, points, Recorder()) == {"level": "T", "flow": "CT"}


def test_new_loggers_are_numbered_from_one_on_their_map():
    svg = siting_report(place_loggers(CHAIN, LoggerOptions(count=2), Recorder())).map.svg()
    assert sorted(re.findall(r'font-size="11">(-?\d+)<', svg)) == ["1", "2"]
