"""Fire flow, by hand and against plain WNTR."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import (
    DATA,
    PRICES,
    VALLEY,
    Recorder,
    changed,
    fire_pressures,
    hazen_williams,
    plain_pressures,
    random_grid,
    small,
    written_in,
)

from mainstay import core
from mainstay.core import Demand, ManagementOptions, Pick, SizingOptions, read_inp
from mainstay.core.hydraulics import budget
from mainstay.core.service.fire import FireEngine, FireRule, lost_fire_flow


def test_a_fire_flow_holds_the_setting_up():
    log = Recorder()
    free = core.manage_pressure(VALLEY, ManagementOptions(count=1), log)
    kept = core.manage_pressure(VALLEY, ManagementOptions(count=1, fire_flow_lps=50))
    assert fire_pressures(free.network, 50)[2] < 14 and 15 <= fire_pressures(kept.network, 50)[2] < 15.3


def test_the_fire_engine_agrees_with_plain_runs():
    with FireEngine(VALLEY, 40.0, Recorder()) as engine:
        assert [engine.pressures_m(j)[j] for j in range(3)] == pytest.approx(fire_pressures(VALLEY, 40), abs=0.01)


def test_sizing_keeps_a_fire_flow_or_says_that_it_is_lost():
    network, log = random_grid(2, side=3), Recorder()
    options = SizingOptions(PRICES, evaluations=1500, pick=Pick.CHEAPEST)
    today, free = fire_pressures(network, 32) >= 14, core.size_pipes(network, options, log)
    assert (fire_pressures(free.network, 32)[today] < 14).any()
    assert log.warned("Fire flow", "Set 'Fire flow'")
    kept = core.size_pipes(network, replace(options, fire_flow_lps=32))
    assert (fire_pressures(kept.network, 32)[today] >= 14).all()
    assert kept.capital_cost == pytest.approx(kept.front.capital[0])
    assert free.capital_cost < kept.capital_cost < network.graph.length @ PRICES.prices_of(network.graph.diameter, log)
    every = core.size_pipes(network, replace(options, fire_flow_lps=60, fire_everywhere=True))
    assert (fire_pressures(every.network, 60) >= 14).all()


@pytest.mark.parametrize("flow_units", ["LPS", "GPM", "CMH"])
def test_a_fire_flow_comes_on_top_of_the_demand(flow_units):
    line = small("R-A:500 A-B:400", {"A": 6.0, "B": 8.0}, elevations={"A": 10.0, "B": 15.0})
    at_a = 50 - hazen_williams(34, 500, 150)
    with FireEngine(written_in(line, flow_units), 20.0, Recorder()) as engine:
        residuals = [engine.pressures_m(j)[j] for j in (0, 1, 0)]
    assert residuals == pytest.approx([at_a, at_a - 5 - hazen_williams(28, 400, 150), at_a], abs=0.02)


def test_a_junction_that_is_cut_off_gives_no_fire_flow():
    line = changed(small("R-A:500 A-B:400", {"A": 1.0, "B": 1.0}), "pipes", "AB", status="closed")
    with FireEngine(line, 20.0, Recorder()) as engine:
        assert engine.pressures_m(1)[1] == -np.inf


HILL = read_inp(DATA / "engine_cases" / "fire_below_a_hill.inp")


@pytest.mark.parametrize(("elevation", "spare_m"), [(28.0, None), (44.2, 0.01)])
def test_a_metre_is_kept_in_hand_where_today_has_it(elevation, spare_m):
    today = changed(HILL, "junctions", "HILL", elev_m=elevation)
    left_m = 60 - elevation - hazen_williams(34.2, 1500, 300) - hazen_williams(0.2, 500, 50)
    with FireEngine(today, 32.0, Recorder()) as engine:
        rule = FireRule(engine, 14.0)
        assert list(rule.fires) == [0]
        assert rule.least_spare(engine, 0) == (pytest.approx(spare_m or left_m - 15, abs=0.005), 1)


def test_sizing_keeps_a_customer_on_a_hill_in_pressure_during_a_fire_below():
    design = core.size_pipes(HILL, SizingOptions(pick=Pick.CHEAPEST, fire_flow_lps=32, evaluations=500)).network
    assert plain_pressures(replace(design, further_demands=(Demand("A", 32.0),))).iloc[0]["HILL"] >= 14


def test_lost_fire_flow_is_counted_and_named(log):
    today = small("R-A:100 A-B:400 B-C:9000", dict.fromkeys("ABC", 1.0))
    warning = lost_fire_flow(today, changed(today, "pipes", "AB", diam_mm=80.0), 0, 32, 14, log)
    assert "lost at 1 junctions: a fire at B would leave B, C under 14 m" in warning
    assert log.warnings == [warning]
    assert "tried at all 3 junctions" in log.notes[0]
    assert "at A would leave HILL under" in lost_fire_flow(
        HILL, changed(HILL, "pipes", "P1", diam_mm=150.0), 0, 32, 14, log
    )


def test_a_sample_is_called_one(log, monkeypatch):
    monkeypatch.setattr(budget, "FIRE_CHECKS", budget.RunBudget(0, least=2))
    assert not lost_fire_flow(VALLEY, VALLEY, 0, None, 14, log)
    assert "a sample: the 2 of 3" in log.notes[0]
