"""Sizing and zoning of networks that are in the ground."""

from dataclasses import replace

import pytest
from helpers import (
    PRICES,
    VALLEY,
    changed,
    load,
    plain_pressures,
    small,
)

from mainstay import core
from mainstay.core import (
    DesignOptions,
    SizingOptions,
    Valve,
    ZoningOptions,
)
from mainstay.core.network.edit import with_diameters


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
        run = plain_pressures(with_diameters(network, design), 72)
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


def test_a_ranking_at_a_raised_demand():
    plain, raised = (core.rank_renewal(VALLEY, core.RenewalOptions(demand_factor=factor)) for factor in (1, 2))
    assert raised.load == pytest.approx(2 * plain.load, rel=1e-3)
