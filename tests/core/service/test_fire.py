"""Fire flow, by hand and against plain WNTR."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import PRICES, VALLEY, Recorder, changed, fire_pressures, hazen_williams, random_grid, small, written_in

from mainstay import core
from mainstay.core import ManagementOptions, Pick, SizingOptions
from mainstay.core.service.fire import FireEngine, needed_pressures, warn_of_lost_fire_flow


def test_a_fire_flow_holds_the_setting_up():
    log = Recorder()
    free = core.manage_pressure(VALLEY, ManagementOptions(count=1), log)
    kept = core.manage_pressure(VALLEY, ManagementOptions(count=1, fire_flow_lps=50))
    assert fire_pressures(free.network, 50)[2] < 14 and 15 <= fire_pressures(kept.network, 50)[2] < 15.3


def test_the_fire_engine_agrees_with_plain_runs():
    with FireEngine(VALLEY, 40.0, Recorder()) as engine:
        assert engine.residuals_m(np.arange(3)) == pytest.approx(fire_pressures(VALLEY, 40), abs=0.01)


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
        residuals = engine.residuals_m(np.array([0, 1, 0]))
    assert residuals == pytest.approx([at_a, at_a - 5 - hazen_williams(28, 400, 150), at_a], abs=0.02)


def test_a_junction_that_is_cut_off_gives_no_fire_flow():
    line = changed(small("R-A:500 A-B:400", {"A": 1.0, "B": 1.0}), "pipes", "AB", status="closed")
    with FireEngine(line, 20.0, Recorder()) as engine:
        assert engine.residual_m(1) == -np.inf


def test_a_metre_is_kept_in_hand_where_today_has_it():
    today = np.array([30, 14.5, 14, 13.9, -np.inf])
    assert needed_pressures(today, 14) == pytest.approx([15, 14.49, 14, np.nan, np.nan], nan_ok=True)
    assert needed_pressures(today, 14, everywhere=True) == pytest.approx([14.01] * 4 + [np.nan], nan_ok=True)


def test_lost_fire_flow_is_counted_and_named(log):
    today = small("R-A:100 A-B:400 B-C:9000", dict.fromkeys("ABC", 1.0))
    assert warn_of_lost_fire_flow(today, changed(today, "pipes", "AB", diam_mm=80.0), 0, 32, 14, log) == ["B"]
    assert log.warned("of 3 junctions tried, 2 give 32 L/s at 14 m today, and 1 of those still do", "lost at B")
