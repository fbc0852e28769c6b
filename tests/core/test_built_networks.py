"""Pressure management, upgrades and fire flow, by hand and against plain WNTR."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from helpers import Recorder, changed, hazen_williams, load, random_grid, small, wntr_run

from mainstay import core
from mainstay.core import (
    Catalogue,
    DesignOptions,
    ManagementOptions,
    Pick,
    SizingOptions,
    UpgradeOptions,
    Valve,
    ZoningOptions,
)
from mainstay.core.network.edit import with_diameters
from mainstay.core.service.fire import FireEngine

PRICES = Catalogue((50.0, 80.0, 100.0, 150.0, 200.0), (10.0, 16.0, 20.0, 30.0, 45.0))
# A stands high. B and C lie in the valley, on a loop from A.
VALLEY = small(
    "R-A:100 A-B:500 B-C:300 A-C:900", {"A": 1.0, "B": 4.0, "C": 2.0}, head=100.0, elevations={"A": 70.0, "C": 10.0}
)


def pressures(network, hours=0):
    return wntr_run(core.to_wntr(network.with_options(duration=3600 * hours))).node["pressure"]


def fire_pressures(network, flow):
    """A plain run for each junction."""
    burning = (changed(network, "junctions", j.id, demand_lps=j.demand_lps + flow) for j in network.junctions)
    return np.array([pressures(one)[j.id].iloc[0] for j, one in zip(network.junctions, burning)])


def test_a_prv_leaves_the_valley_just_its_service_pressure():
    log = Recorder()
    result = core.manage_pressure(VALLEY, ManagementOptions(count=1, leakage_exponent=0.5), log)
    station = result.station_table().iloc[0]
    assert (station["pipe"], list(result.pipe_table().index)) == ("AB", ["AC"])
    assert station["setting"] == pytest.approx(38 + hazen_williams(2, 300, 150), abs=0.1)
    assert [station["qmin_lps"], station["qmax_lps"]] == pytest.approx([6, 6], abs=0.01)
    before, after = (pressures(one)[list("ABC")].iloc[0] for one in (VALLEY, result.network))
    assert 28 <= after["C"] < 28.1
    assert result.savings[-1] == pytest.approx(1 - after.mean() / before.mean(), abs=1e-4)
    lengths = np.array([1500, 800, 1200])
    assert result.leakage_saved == pytest.approx(1 - lengths @ after**0.5 / (lengths @ before**0.5), abs=1e-4)
    assert result.junction_table()[["zone", "one_feed"]].fillna(0).values.tolist() == [[0, 0], [1, 1], [1, 1]]
    assert log.warned("single feed", "B, C")
    assert not core.manage_pressure(VALLEY, ManagementOptions(most_closures=0)).changes


def test_a_fire_flow_holds_the_setting_up():
    log = Recorder()
    free = core.manage_pressure(VALLEY, ManagementOptions(count=1), log)
    kept = core.manage_pressure(VALLEY, ManagementOptions(count=1, fire_flow_lps=50))
    assert fire_pressures(free.network, 50)[2] < 14 <= fire_pressures(kept.network, 50)[2] < 14.3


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
    result = core.manage_pressure(network, ManagementOptions(count=2))
    customers, tanks = [j.id for j in network.junctions if j.demand_lps > 0], [tank.id for tank in network.tanks]
    before, after = pressures(network, 24), pressures(result.network, 24)
    assert result.savings[-1] > 0.005
    assert (after[customers].min() >= before[customers].min().clip(upper=28) - 0.03).all()
    assert (after[tanks].iloc[-1] >= before[tanks].iloc[-1] - 0.3).all()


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


def test_in_a_built_network_keeping_is_free_and_today_is_enough():
    starved = changed(changed(VALLEY, "junctions", "A", elev_m=90.0), "pipes", "BC", diam_mm=40.0)
    with pytest.raises(core.InputError, match="The network is built"):
        core.size_pipes(starved, SizingOptions(PRICES, evaluations=300))
    sizing = core.size_pipes(starved, SizingOptions(PRICES, evaluations=300, built=True))
    assert sizing.front.capital[0] == 0
    assert sizing.front.diameters_mm[0].tolist() == starved.graph.diameter.tolist()
    table = sizing.pipe_table()
    assert ((table["cost"] > 0) == (table["diam_mm"] > table["old_diam"])).all()


@pytest.mark.parametrize("diam_mm", [150.0, 200.0])
def test_a_built_network_in_which_the_next_size_is_free_too_is_sized(diam_mm):
    network = replace(VALLEY, pipes=tuple(replace(pipe, diam_mm=diam_mm) for pipe in VALLEY.pipes))
    assert core.size_pipes(network, SizingOptions(PRICES, evaluations=300, built=True)).front.capital[0] == 0


def test_every_design_on_the_front_holds_over_the_whole_run():
    network = load("Net1")
    sizing = core.size_pipes(network, SizingOptions(evaluations=1500))
    assert sizing.capital_cost == pytest.approx(sizing.front.capital[sizing.chosen])
    customers, tank = [j.id for j in network.junctions if j.demand_lps > 0], network.tanks[0]
    for design in sizing.front.diameters_mm[:3]:
        run = pressures(with_diameters(network, design), 72)
        assert run[customers].min().min() > 27.99
        assert run[tank.id].min() > tank.min_m + 1


def test_zones_can_respect_the_boundaries_that_exist():
    flat = replace(
        small("R-A:100 B-C:100 C-D:100", dict.fromkeys("ABCD", 1.0)), valves=(Valve("V", "A", "B", "PRV", 150.0, 30.0),)
    )
    flat = changed(flat, "pipes", "CD", status="closed")
    assert len(core.pressure_zones(flat).zones) == 1
    assert core.pressure_zones(flat, ZoningOptions(keep_boundaries=True)).junction_table()["zone"].tolist() == [
        1,
        2,
        2,
        3,
    ]


def test_a_design_that_raises_todays_pressure_says_so_first():
    hill = small("R-A:100 A-B:100", {"A": 1.0, "B": 1.0}, head=70.0, elevations={"B": 40.0})
    options = DesignOptions(max_zones=1, sizing=SizingOptions(PRICES, service_pressure_m=40, evaluations=200))
    assert core.design_zones(hill, options).reason.startswith(
        "Every design raises the customers' greatest pressure above today's 70 m"
    )
    assert core.design_zones(hill, replace(options, max_zones=2)).recommended == 2


def deficit(network):
    pressure = core.simulate(network).junction_table()["press_m"]
    return sum(j.demand_lps * max(28 - pressure[j.id], 0) for j in network.junctions)


@pytest.mark.parametrize("budget", [9000, 20000])
def test_upgrades_match_brute_force(budget):
    thin = small("R-A:300 A-B:400 A-C:200", {"A": 2.0, "B": 4.0, "C": 6.0}, head=45.0, diam_mm=80.0)
    choices = [
        sizes
        for sizes in product(PRICES.diameters_mm[1:], repeat=3)
        if sum(pipe.length_m * PRICES.prices_of([size], None)[0] * (size > 80) for pipe, size in zip(thin.pipes, sizes))
        <= budget
    ]
    best = min(deficit(with_diameters(thin, np.array(sizes))) for sizes in choices)
    result = core.upgrade_pipes(thin, UpgradeOptions(budget, PRICES))
    assert [result.deficits[0], result.deficits[-1]] == pytest.approx([deficit(thin), best], abs=0.01)
    assert deficit(result.network) == pytest.approx(best, abs=0.01)
    assert result.cost.sum() <= budget
    assert result.pipe_table()["gain_pct"].sum() == pytest.approx(100 - 100 * best / deficit(thin), abs=0.01)


def test_a_rough_pipe_is_relined_where_that_is_enough():
    rough = changed(small("R-A:1000", {"A": 15.0}, head=35.0), "pipes", "RA", roughness=60.0)
    row = core.upgrade_pipes(rough, UpgradeOptions(1e6, PRICES)).pipe_table().loc["RA"]
    assert row[["action", "diam_mm", "roughness", "cost"]].tolist() == ["reline", 150, 130, 18000]


def test_without_a_deficit_it_says_where_one_begins():
    line, log = small("R-A:1000", {"A": 10.0}, head=40.0), Recorder()
    result = core.upgrade_pipes(line, UpgradeOptions(demand_factor=1.5), log)
    assert result.deficit_begins == pytest.approx((12 / hazen_williams(10, 1000, 150)) ** (1 / 1.852), abs=0.01)
    assert not result.order
    assert log.warned("no pressure deficit")


def test_a_ranking_at_a_raised_demand():
    plain, raised = (core.rank_renewal(VALLEY, core.RenewalOptions(demand_factor=factor)) for factor in (1, 2))
    assert raised.load == pytest.approx(2 * plain.load, rel=1e-3)
