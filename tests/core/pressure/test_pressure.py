"""Pressure management, by hand and against plain WNTR."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import VALLEY, Recorder, changed, hazen_williams, load, plain_pressures, round_tank, small, with_pattern

from mainstay import core
from mainstay.core import ManagementOptions, Valve
from mainstay.core.pressure.edits import with_settings


def test_a_prv_leaves_the_valley_just_its_service_pressure():
    log = Recorder()
    result = core.manage_pressure(VALLEY, ManagementOptions(count=1, leakage_exponent=0.5), log)
    station = result.station_table().iloc[0]
    assert (station["pipe"], list(result.pipe_table().index)) == ("AB", ["AC"])
    assert station["setting"] == pytest.approx(38 + hazen_williams(2, 300, 150), abs=0.1)
    assert [station["qmin_lps"], station["qmax_lps"]] == pytest.approx([6, 6], abs=0.01)
    before, after = (plain_pressures(one)[list("ABC")].iloc[0] for one in (VALLEY, result.network))
    assert 28 <= after["C"] < 28.1
    assert result.savings[-1] == pytest.approx(1 - after.mean() / before.mean(), abs=1e-4)
    lengths = np.array([1500, 800, 1200])
    assert result.leakage_saved == pytest.approx(1 - lengths @ after**0.5 / (lengths @ before**0.5), abs=1e-4)
    assert result.junction_table()[["zone", "one_feed"]].fillna(0).values.tolist() == [[0, 0], [1, 1], [1, 1]]
    assert log.warned("single feed", "B, C")
    assert not core.manage_pressure(VALLEY, ManagementOptions(most_closures=0)).changes


def test_an_existing_prv_is_reset_for_the_worst_hour():
    line = small("R-A:100 B-C:1000", {"A": 0.0, "B": 0.0, "C": 5.0}, head=100.0)
    line = replace(
        changed(line, "junctions", "C", pattern="day"),
        valves=(Valve("V", "A", "B", "PRV", 150.0, 70.0),),
        patterns={"day": (1.0, 3.0, 0.5)},
    )
    station = core.manage_pressure(line, ManagementOptions(count=0)).station_table().loc["V"]
    assert (station["kind"], station["before_m"]) == ("reset", 70)
    assert station["setting"] == pytest.approx(28 + hazen_williams(15, 1000, 150), abs=0.1)


@pytest.mark.parametrize("name", ["Net1", "Net3"])
def test_every_limit_holds_through_the_day(name):
    network = load(name)
    result = core.manage_pressure(network, ManagementOptions(count=2, least_customers=1))
    customers, tanks = [j.id for j in network.junctions if j.demand_lps > 0], [tank.id for tank in network.tanks]
    before, after = plain_pressures(network, 24), plain_pressures(result.network, 24)
    assert result.savings[-1] > 0.005
    assert (after[customers] >= before[customers].clip(upper=28) - 0.03).all(axis=None)
    assert (after[tanks].iloc[-1] >= before[tanks].iloc[-1] - 0.3).all()


TWO_VALLEYS = small(
    "R-A:100 A-B:100 A-C:100 C-D:100",
    dict.fromkeys("ABCD", 1.0),
    head=100.0,
    elevations={"A": 70.0, "B": 22.0, "C": 12.0, "D": 12.0},
    diam_mm=300.0,
)


def test_the_prv_that_saves_most_comes_first():
    # Pressures of 30, 78, 88 and 88 m. C and D can lose 60 m each, and B 50 m.
    result = core.manage_pressure(TWO_VALLEYS, ManagementOptions(count=2, least_customers=1, least_flow_lps=0.5))
    stations = result.station_table()
    assert stations[["pipe", "zone", "kind"]].values.tolist() == [["AC", 1, "PRV"], ["AB", 2, "PRV"]]
    assert stations["gain_pct"].tolist() == pytest.approx([100 * 120 / 284, 100 * 50 / 284], abs=0.1)
    assert stations["qmax_lps"].tolist() == pytest.approx([2, 1], abs=0.01)
    assert result.zone_table().values == pytest.approx(np.array([[2, 88, 28], [1, 78, 28]]), abs=0.1)
    assert result.junction_table()["zone"].fillna(0).tolist() == [0, 2, 1, 1]
    assert "from 71.0 m to 28.5 m, by 59.8%" in result.verdict()
    assert "New PRVs: 2. PRVs to reset: 0. Pipes to close: 0." in result.verdict()


def test_a_station_has_the_least_and_greatest_flow_of_the_day():
    result = core.manage_pressure(with_pattern(TWO_VALLEYS, 0.5, 3.0), ManagementOptions(count=1))
    assert result.station_table()[["qmin_lps", "qmax_lps"]].values[0] == pytest.approx([1, 6], abs=0.01)
    table = result.junction_table()
    assert (table["pmin_m"] < table["after_m"]).all() and (table["after_m"] < table["pmax_m"]).all()


def test_a_setting_is_a_pressure_of_the_liquid():
    heavy = TWO_VALLEYS.with_options(specific_gravity=1.2)
    table = core.manage_pressure(heavy, ManagementOptions(count=1)).junction_table()
    assert table.loc["D", ["before_m", "after_m"]].tolist() == pytest.approx([1.2 * 88, 28], abs=0.1)


def test_a_tank_that_drains_over_days_holds_a_setting_up():
    """With less pressure behind it, the tank would lose under 0.25 m on the first day, and far more by the third."""
    line = small("R-A:100 B-C:3000 C-T:10", {"A": 0.0, "B": 0.0, "C": 10.0}, head=100.0)
    line = replace(
        line,
        valves=(Valve("V", "A", "B", "PRV", 150.0, 52 + hazen_williams(10, 3000, 150)),),
        tanks=(round_tank("T", 50.0, 2.0, 4.0, 4000.0),),
    )
    result = core.manage_pressure(line, ManagementOptions(count=0))
    assert plain_pressures(with_settings(line, {"V": 52.0}), 24)["T"].iloc[-1] > 1.75
    assert plain_pressures(result.network, 72)["T"].iloc[-25:].max() > 1.74


def test_a_minutes_peak_holds_a_setting_up_though_the_search_takes_longer_steps(log):
    line = small("R-A:100 B-C:1000", {"A": 0.0, "B": 0.0, "C": 5.0}, head=100.0)
    line = replace(
        changed(line, "junctions", "C", pattern="day"),
        valves=(Valve("V", "A", "B", "PRV", 150.0, 70.0),),
        patterns={"day": (1.0, 3.0, 1.0, 1.0, 1.0)},
    ).with_options(pattern_timestep=60, hydraulic_timestep=60)
    result = core.manage_pressure(line, ManagementOptions(count=0, duration_h=1), log)
    assert result.station_table()["setting"]["V"] == pytest.approx(28 + hazen_williams(15, 1000, 150), abs=0.1)
    assert (result.network.patterns, result.network.options.pattern_timestep) == (line.patterns, 60)
    assert len(result.day.pressures) == 13


def test_a_prv_that_just_misses_the_least_drop_is_not_built():
    drop = core.manage_pressure(VALLEY, ManagementOptions(count=1)).station_table()["drop_m"].iloc[0]
    assert core.manage_pressure(VALLEY, ManagementOptions(count=1, least_drop_m=drop - 0.1)).changes
    stricter = core.manage_pressure(VALLEY, ManagementOptions(count=1, least_drop_m=drop + 0.1))
    assert not (stricter.station_table()["drop_m"] < drop + 0.1).any()
