"""Upgrades, by hand and by brute force."""

from itertools import product

import numpy as np
import pytest
from helpers import PRICES, VALLEY, Recorder, changed, hazen_williams, plain_pressures, small, written_in

from mainstay import core
from mainstay.core import UpgradeOptions
from mainstay.core.network.edit import with_diameters
from mainstay.core.upgrade.upgrade import verdict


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


def test_works_come_in_order_of_gain_for_the_money():
    # Both branches lack pressure alike, but the one to B has half the length and more demand.
    thin = small("R-A:600 R-B:300", {"A": 4.0, "B": 6.0}, head=30.0, diam_mm=80.0)
    result = core.upgrade_pipes(thin, UpgradeOptions(1e6, PRICES))
    lacking = {"RA": 4 * (hazen_williams(4, 600, 80) - 2), "RB": 6 * (hazen_williams(6, 300, 80) - 2)}
    table, total = result.pipe_table(), sum(lacking.values())
    assert table["order"].to_dict() == {"RB": 1, "RA": 2}
    assert table["gain_pct"].to_dict() == pytest.approx({k: 100 * v / total for k, v in lacking.items()}, abs=0.1)
    assert table[["action", "old_diam", "diam_mm", "cost"]].values.tolist() == [
        ["widen", 80, 150, 18_000],
        ["widen", 80, 150, 9_000],
    ]
    after = [30 - hazen_williams(4, 600, 150), 30 - hazen_williams(6, 300, 150)]
    assert result.junction_table()["after_m"].tolist() == pytest.approx(after, abs=0.01)
    assert "2 pipes, for 27,000, remove 100.0% of the pressure deficit" in verdict(result)
    assert "fall from 2 to 0" in verdict(result)


@pytest.mark.parametrize("flow_units", ["LPS", "GPM"])
@pytest.mark.parametrize(("formula", "rough", "smooth"), [("H-W", 60, 130), ("D-W", 9.0, 0.1), ("C-M", 0.02, 0.011)])
def test_relining_makes_a_pipe_smoother_under_every_formula(formula, rough, smooth, flow_units):
    line = changed(small("R-A:1000", {"A": 13.0}, head=36.0), "pipes", "RA", roughness=float(rough))
    result = core.upgrade_pipes(
        written_in(line.with_options(headloss=formula), flow_units), UpgradeOptions(1e6, PRICES)
    )
    row = result.pipe_table().loc["RA"]
    assert (row["action"], row["roughness"], row["cost"]) == ("reline", smooth, pytest.approx(18_000))
    assert result.pressure_after_m == pytest.approx(plain_pressures(result.network)["A"].values, abs=0.01)


def test_the_default_budget_is_a_twentieth_of_renewing_everything():
    assert core.upgrade_pipes(VALLEY, UpgradeOptions(catalogue=PRICES)).budget == pytest.approx(1800 * 30 / 20)


def test_the_design_demand_is_multiplied():
    result = core.upgrade_pipes(small("R-A:1000", {"A": 10.0}, head=30.0), UpgradeOptions(0, demand_factor=2))
    assert result.deficits.tolist() == pytest.approx([20 * (hazen_williams(20, 1000, 150) - 2)], rel=1e-3)
