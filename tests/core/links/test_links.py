"""Link mains, against hand calculations and a second run of every failure."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import changed, darcy, plain_pressures, random_grid, small, written_in
from scipy.cluster.hierarchy import DisjointSet
from shapely.geometry import LineString

from mainstay.core import (
    Catalogue,
    DemandLaw,
    FailureOptions,
    InputError,
    IsolationValve,
    LinkOptions,
    Valve,
    failure_consequence,
    place_links,
)
from mainstay.core.links.report import links_report

PRICES = Catalogue((100.0, 150.0, 200.0), (1.0, 2.0, 3.0))
PLAIN = FailureOptions(redistribute=False)
PLACES = {"R": (0, 0), "A": (0, 100), "B": (0, 1100), "C": (100, 1100), "D": (100, 100)}


def hook():
    """A main that goes out for 1 km and comes back, to end 100 m from where it began."""
    network = small("R-A:100 A-B:1000 B-C:100 C-D:1000", {"A": 0, "B": 1, "C": 1, "D": 2})
    moved = {k: tuple(replace(n, xy=PLACES[n.id]) for n in getattr(network, k)) for k in ("junctions", "reservoirs")}
    return replace(network, **moved)


def branched(grid):
    """Without the pipes that close its loops."""
    parts = DisjointSet(grid.node_index)
    kept = [pipe for pipe in grid.pipes if parts.merge(pipe.from_node, pipe.to_node)]
    return replace(grid, pipes=tuple(kept))


def weighted_loss(network, options):
    return failure_consequence(network, options).pipe_table()["lost_m3"].to_numpy() @ network.graph.length


@pytest.mark.parametrize("variant", [lambda n: n, lambda n: written_in(n, "GPM"), darcy])
def test_the_loop_is_closed_and_its_gain_is_that_by_hand(variant, log):
    result = place_links(variant(hook()), LinkOptions(135, PRICES), PLAIN, log)
    (row,) = result.pipe_table().itertuples()
    assert (row.from_node, row.to_node, row.diam_mm, row.fed_nodes) == ("A", "D", 100, 3)
    assert (row.length_m, row.cost) == pytest.approx((130, 130), rel=1e-4)
    # In m x L/s: 100 x 4 + 1000 x 4 + 100 x 3 + 1000 x 2, of which only the first is left.
    assert row.gain_pct == pytest.approx(100 * 6300 / 6700, abs=0.1)
    assert result.pipes[0].roughness == variant(hook()).pipes[0].roughness
    assert log.warned("straight lines")
    assert "by 94%" in links_report(result).finding


def test_the_budget_and_the_job_cost_are_kept():
    result = place_links(hook(), LinkOptions(135, PRICES, job_cost=10), PLAIN)
    assert not result.picks
    assert "No link main" in links_report(result).finding


def test_a_link_takes_no_share_of_the_customers():
    result = place_links(hook(), LinkOptions(135, PRICES))
    assert failure_consequence(result.network).pipe_table().loc["LINK1", "lost_m3"] == 0


def test_a_link_is_as_wide_as_the_flow_that_it_rescues():
    result = place_links(changed(hook(), "junctions", "D", demand_lps=13.0), LinkOptions(270, PRICES), PLAIN)
    assert result.pipe_table()["diam_mm"].tolist() == [150]


def test_streets_are_followed_and_barriers_avoided():
    direct, round_about = [(0, 100), (100, 100)], [(0, 100), (0, 40), (100, 40), (100, 100)]
    links = LinkOptions(230, PRICES, streets=(direct, round_about))
    assert place_links(hook(), links, PLAIN).pipe_table()["length_m"].tolist() == pytest.approx([100])
    links = replace(links, barriers=(LineString([(50, 60), (50, 1200)]),))
    assert place_links(hook(), links, PLAIN).pipe_table()["length_m"].tolist() == pytest.approx([220])
    assert not place_links(hook(), replace(links, streets=()), PLAIN).picks


def test_no_link_joins_two_pressure_zones():
    network = hook()
    zoned = replace(
        network, pipes=network.pipes[:2] + network.pipes[3:], valves=(Valve("V", "B", "C", "PRV", 150, 59.9),)
    )
    ends = place_links(zoned, LinkOptions(1400, PRICES), PLAIN).pipe_table()[["from_node", "to_node"]]
    assert [set(pair) in ({"A", "B"}, {"C", "D"}) for pair in ends.values.tolist()] == [True]


def test_a_link_that_would_lower_pressures_is_rejected(log):
    network = changed(changed(hook(), "junctions", "D", demand_lps=6.0, emitter=4.0), "pipes", "RA", diam_mm=110.0)
    network = changed(network, "junctions", "A", demand_lps=0.1)
    result = place_links(network, LinkOptions(270, PRICES), PLAIN, log)
    assert [pick for pick in result.picks if pick.main.start == "A"] == []
    assert any("were rejected" in line for line in log.notes)


def test_a_forecast_decides_which_failures_count():
    breaks = {"RA": 0.0, "AB": 0.0, "BC": 0.0, "CD": 0.5}
    result = place_links(hook(), LinkOptions(135, PRICES, breaks_yr=breaks), PLAIN)
    assert (result.before, result.after) == pytest.approx((0.5 * 2 * 28.8, 0), abs=0.01)


def test_given_valves_gain_two_for_each_link():
    valves = tuple(IsolationValve(f"{p.id}{end}", p.id, end) for p in hook().pipes for end in (0.0, 1.0))
    result = place_links(hook(), LinkOptions(135, PRICES), replace(PLAIN, valves=valves))
    assert result.gains.sum() == pytest.approx(6300 / 6700, abs=0.001)
    assert [valve.xy for valve in result.valves] == [PLACES["A"], PLACES["D"]]


def test_a_register_is_linked_by_connectivity():
    network = hook()
    bare = replace(network, junctions=tuple(replace(j, elev_m=np.nan, demand_lps=0.0) for j in network.junctions))
    options = FailureOptions(law=DemandLaw.CONNECTIVITY)
    result = place_links(bare, LinkOptions(270, PRICES), options)
    assert (result.pipe_table()["to_node"].tolist(), result.unit) == (["D"], "m of pipe")
    with pytest.raises(InputError, match="sources"):
        place_links(replace(bare, reservoirs=(), pipes=bare.pipes[1:]), LinkOptions(270, PRICES), options)


def test_a_loose_drawing_is_warned_of(log):
    network = changed(changed(hook(), "pipes", "AB", length_m=300.0), "pipes", "BC", length_m=400.0)
    place_links(network, LinkOptions(135, PRICES), PLAIN, log)
    assert log.warned("too loose")


@pytest.mark.parametrize("seed", range(2))
def test_more_budget_gains_no_less_and_harms_nobody(seed):
    network, options, gains = branched(random_grid(seed, 5)), FailureOptions(), []
    for share in (0.1, 0.3):
        result = place_links(network, LinkOptions(share * network.graph.length.sum(), PRICES), options)
        gains.append(result.gains.sum())
        assert result.pipe_table()["cost"].sum() <= result.budget
        assert gains[-1] == pytest.approx(1 - weighted_loss(result.network, options) / weighted_loss(network, options))
        assert (plain_pressures(network) - plain_pressures(result.network)).max().max() <= 1
    assert gains[1] >= gains[0] > 0
