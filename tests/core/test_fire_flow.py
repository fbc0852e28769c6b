"""Available fire flow, by hand and against plain WNTR."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import Recorder, changed, darcy, hazen_williams, plain_pressures, random_grid, small, written_in

from mainstay.core import Demand, FireOptions, Layer, fire_flow
from mainstay.core.fire.hydrants import hydrant_junctions, required_flows

LINE = small("R-A:500 A-B:400", {"A": 6.0, "B": 8.0}, elevations={"A": 10.0, "B": 35.0})


def table_for(network, **options):
    return fire_flow(network, FireOptions(**options), Recorder()).junction_table()


@pytest.mark.parametrize("units", ["LPS", "GPM"])
def test_a_customer_on_a_hill_limits_the_hydrant_below(units):
    row = table_for(written_in(LINE, units)).loc["A"]
    spare_m = 60 - 35 - 14 - hazen_williams(8, 400, 150)
    assert hazen_williams(14 + row["avail_lps"], 500, 150) == pytest.approx(spare_m, abs=0.1)
    assert row["resid_m"] == pytest.approx(50 - hazen_williams(46, 500, 150), abs=0.02)
    assert (row["limit_node"], row["passes"]) == ("B", 0)
    assert row["resid_m"] > 14


@pytest.mark.parametrize("seed", range(3))
def test_each_flow_leaves_just_the_fire_pressure(seed):
    network = darcy(random_grid(seed, side=4)) if seed else random_grid(seed, side=4)
    result = fire_flow(network, FireOptions(max_flow_lps=2000), Recorder())
    for name, row in result.junction_table().iterrows():
        pressures = (
            plain_pressures(replace(network, further_demands=(Demand(name, row["avail_lps"]),))).iloc[0].drop("R")
        )
        assert pressures.min() == pytest.approx(14, abs=0.1)
        assert pressures[row["limit_node"]] == pytest.approx(14, abs=0.1)
        assert row["passes"] == (row["avail_lps"] >= 32)
    assert result.solves <= 4 * len(network.junctions)
    assert result.junction_table().equals(table_for(network, max_flow_lps=2000, threads=1))


def test_the_search_stops_at_the_most_that_is_sought():
    row = table_for(LINE, flow_lps=5, max_flow_lps=10).loc["A"]
    assert (row["avail_lps"], row["limit_node"], row["passes"]) == (10, "", 1)


def test_a_required_flow_may_be_a_junctions_own():
    table = table_for(LINE, junctions=("A",), required_lps={"A": 10.0})
    assert table[["need_lps", "passes"]].to_dict("index") == {"A": {"need_lps": 10, "passes": 1}}


def test_a_customer_who_lacks_the_pressure_anyway_limits_nobody(log):
    table = fire_flow(changed(LINE, "junctions", "B", elev_m=50.0), feedback=log).junction_table()
    assert list(table["limit_node"]) == ["A", "B"]
    assert table["avail_lps"]["B"] == 0
    assert log.warned("Customers at B", "even without a fire")


def test_a_junction_that_is_cut_off_gives_nothing_and_has_no_pressure():
    row = table_for(changed(LINE, "pipes", "AB", status="closed")).loc["B"]
    assert (row["avail_lps"], row["passes"]) == (0, 0)
    assert np.isnan(row["resid_m"])


def test_hydrants_go_to_the_nearer_end_of_their_pipe(log):
    hydrants = Layer(
        "H", ["id", "need_gpm"], [["H1", 1000], ["H2", None], ["H3", 5]], [[[(110, 46)]], [[(105, 48)]], [[(9e4, 0)]]]
    )
    places = hydrant_junctions(LINE, hydrants, log)
    assert places == ["A", "A", ""]
    assert log.warned("H3", "not tried")
    assert required_flows(hydrants, "need_gpm", places, 32, log) == {"A": pytest.approx(63.09, abs=0.01)}


def test_a_pumps_inlet_is_not_ranked_among_the_weakest():
    line = small("R-S:10 S-A:500 A-B:3000", {"S": 0.0, "A": 1.0, "B": 1.0}, elevations={"S": 55.0})
    table = fire_flow(line).junction_table()
    assert table["avail_lps"]["S"] == 0
    assert table["fire_rank"].dropna().to_dict() == {"B": 1, "A": 2}
    assert fire_flow(line, FireOptions(junctions=("S", "B"))).junction_table()["fire_rank"]["S"] == 1
