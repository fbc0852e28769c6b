import itertools
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import wntr
from helpers import by_id, changed, load, random_grid, shuffled, small, wntr_run
from shapely.geometry import Point

from mainstay.core import (
    DesignOptions,
    InputError,
    SizingOptions,
    ZoningOptions,
    design_zones,
    pressure_zones,
    write_inp,
)
from mainstay.core.sizing.options import Pick
from mainstay.core.zoning.options import ZoningMethod
from mainstay.core.zoning.outlines import zone_outlines

QUICK = ZoningOptions(max_relief_m=20, curve=False)


def zones_of(zoning):
    graph = nx.Graph((link.from_node, link.to_node) for link in zoning.network.links)
    for number in range(1, len(zoning.zones) + 1):
        members = [junction for junction, zone in zip(zoning.network.junctions, zoning.node_zone) if zone == number]
        assert nx.is_connected(graph.subgraph(junction.id for junction in members))
        yield len(members), np.ptp([junction.elev_m for junction in members])


@pytest.mark.parametrize("seed", range(8))
def test_zones_are_connected_within_the_relief_and_ignore_row_order(seed):
    network = random_grid(seed, side=7, relief=80)
    ours, paper = pressure_zones(network, QUICK), pressure_zones(network, replace(QUICK, method=ZoningMethod.PUBLISHED))
    assert all(relief <= 20 + 1e-9 for zoning in (ours, paper) for _, relief in zones_of(zoning))
    assert len(ours.zones) <= len(paper.zones)
    other = pressure_zones(shuffled(network, seed), QUICK)
    assert by_id(network.junctions, ours.node_zone) == by_id(other.network.junctions, other.node_zone)


@pytest.mark.parametrize("seed", range(6))
def test_fewest_zones_equals_brute_force(seed):
    network = random_grid(seed, side=3, relief=70)
    height, edges, fewest = (
        by_id(network.junctions, network.graph.elevation),
        [(p.from_node, p.to_node) for p in network.pipes[1:]],
        9,
    )
    for kept in itertools.product((False, True), repeat=len(edges)):
        graph = nx.Graph(list(itertools.compress(edges, kept)))
        graph.add_nodes_from(height)
        parts = list(nx.connected_components(graph))
        if all(np.ptp([height[node] for node in part]) <= 20 for part in parts):
            fewest = min(fewest, len(parts))
    assert len(pressure_zones(network, QUICK).zones) == fewest


def test_the_published_method_on_ky4():
    assert len(pressure_zones(load("ky4"), ZoningOptions(method=ZoningMethod.PUBLISHED, curve=False)).zones) == 21


@pytest.mark.parametrize("method", ZoningMethod)
@pytest.mark.parametrize("count", [1, 2, 3, 6])
def test_a_wanted_count(town, count, method):
    zoning = pressure_zones(town.network, replace(QUICK, zone_count=count, method=method))
    assert len(zoning.zones) == count
    assert max(relief for _, relief in zones_of(zoning)) == pytest.approx(zoning.relief_m)


def test_a_least_size_marks_zones_that_exceed(log):
    zoning = pressure_zones(random_grid(2, side=7, relief=120), replace(QUICK, min_zone_size=6), log)
    assert [(size >= 6, relief > 20) for size, relief in zones_of(zoning)] == [
        (True, zone.exceeds) for zone in zoning.zones
    ]
    assert log.warned("exceed")


def test_tiers_and_demand_passed_on():
    network = small("R-A:9 A-B:9 B-C:9", {"A": 1.0, "B": 2.0, "C": 4.0}, elevations={"B": 50, "C": 100})
    zoning = pressure_zones(replace(network, pipes=tuple(replace(pipe, diam_mm=np.nan) for pipe in network.pipes)))
    assert [(zone.tier, zone.fed_by, zone.total_lps) for zone in zoning.zones] == [(1, None, 7), (2, 1, 6), (3, 2, 4)]
    assert zoning.boundary.tolist() == [False, True, True]
    assert zoning.curve[-1] == (100, 1)
    with pytest.raises(InputError, match="feature B, field 'elev_m'"):
        pressure_zones(changed(network, "junctions", "B", elev_m=np.nan))


@pytest.mark.parametrize("seed", range(3))
def test_outlines_hold_their_junctions_and_do_not_overlap(seed):
    zoning = pressure_zones(random_grid(seed, relief=80), QUICK)
    outlines = zone_outlines(zoning.network, zoning.node_zone)
    assert all(outline.is_valid for outline in outlines)
    assert all(outlines[zone - 1].contains(Point(j.xy)) for j, zone in zip(zoning.network.junctions, zoning.node_zone))
    assert max(a.intersection(b).area for a, b in itertools.combinations(outlines, 2)) < 1e-3


def solved_afresh(network):
    write_inp(network, "design.inp")
    model = wntr.network.WaterNetworkModel("design.inp")
    results = wntr_run(model)
    serving = [junction.id for junction in network.junctions if junction.demand_lps > 0]
    return (
        results.node["pressure"].iloc[0][serving],
        results.node["demand"].iloc[0][serving] * 1000,
        results.link["velocity"].iloc[0][model.pipe_name_list],
    )


@pytest.mark.slow
def test_the_papers_effect_on_the_example(town):
    design = design_zones(
        town.network, DesignOptions(4, sizing=SizingOptions(evaluations=4000, pick=Pick.LEAST_ANNUAL_COST))
    )
    one, best = design.schemes[1], design.best
    assert best.surplus_kw < 0.5 * one.surplus_kw
    assert best.pump_kw < 0.8 * one.pump_kw
    assert best.highest_pressure_m < 0.65 * one.highest_pressure_m
    for scheme in design.schemes.values():
        pressure, demand, _ = solved_afresh(scheme.network)
        assert (len(pressure), demand.sum()) == (192, pytest.approx(62 * 1.6, rel=1e-3))
        assert 28 <= pressure.min() < 28.1
        assert scheme.surplus_kw == pytest.approx(9.81 * (demand * (pressure - 28)).sum() / 1000, rel=1e-3)


def test_a_source_on_the_hilltop_gets_prvs():
    network = small("R-A:300 A-B:300 B-C:300", {"A": 5.0, "B": 5.0, "C": 5.0}, head=170, elevations={"A": 100, "B": 50})
    design = design_zones(
        network, DesignOptions(3, sizing=SizingOptions(evaluations=300, max_pressure_m=80, max_velocity_ms=1.0))
    )
    assert 1 in design.failures
    assert {station.kind for station in design.best.stations} == {"PRV"}
    pressure, _, speed = solved_afresh(design.best.network)
    assert pressure.between(28, 80).all()
    assert speed.max() <= 1


def test_pumps_tanks_and_several_sources_are_explained(log):
    design = design_zones(load("Net3"), DesignOptions(2, sizing=SizingOptions(evaluations=1000)), log)
    assert log.warned("pumps and valves", "335")
    assert log.warned("tanks", "1, 2, 3")
    assert log.warned("Every source")
    assert all(solved_afresh(scheme.network)[0].min() >= 28 for scheme in design.schemes.values())
