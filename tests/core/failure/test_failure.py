import itertools
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import wntr
from helpers import by_id, changed, hazen_williams, load, random_grid, small, wntr_model, wntr_run
from scipy.optimize import brentq

from mainstay.core import (
    FailureOptions,
    InputError,
    IsolationValve,
    Junction,
    Layer,
    MapBy,
    Valve,
    failure_consequence,
    shutoff_plan,
)
from mainstay.core.failure.isolation.segments import Segments
from mainstay.core.failure.isolation.valves import place_valves
from mainstay.core.failure.options import Classes, DemandLaw
from mainstay.core.failure.shutoff import customer_supply
from mainstay.core.failure.steady import solver
from mainstay.core.failure.steady.laws import sine
from mainstay.core.failure.steady.solver import ScenarioEngine
from mainstay.core.failure.steady.study import Study
from mainstay.core.feedback import LOG
from mainstay.core.hydraulics import toolkit as en
from mainstay.core.hydraulics.toolkit import TRIALS
from mainstay.core.numeric import natural_breaks

PLAIN = FailureOptions(hour=0, redistribute=False)
TREE = small("R-A:100 A-B:200 B-C:300", {"A": 1.0, "B": 2.0, "C": 4.0})


def lost(network, options=PLAIN):
    result = failure_consequence(network, options)
    return by_id(result.network.pipes, result.lost_lps)


def valves(*places, **flags):
    return tuple(IsolationValve(f"{link}@{position}", link, position, **flags) for link, position in places)


@pytest.mark.parametrize("seed", range(5))
def test_segments_equal_wntrs(seed):
    network, random = load("Net3"), np.random.default_rng(seed)
    ends = [(link, end) for link in network.links for end in (0, 1) if random.random() < 0.3]
    ours = Segments(network, valves(*((link.id, end) for link, end in ends)))
    layer = pd.DataFrame(
        [(link.id, (link.from_node, link.to_node)[end]) for link, end in ends], columns=["link", "node"]
    )
    nodes, links, _ = wntr.metrics.valve_segments(wntr_model("Net3").to_graph(), layer)
    middles = np.flatnonzero(ours.finish > ours.begin)
    pairs = {
        *zip(ours.of_node, nodes[list(network.node_index)]),
        *zip(ours.of_piece[middles], links[list(network.link_index)]),
    }
    assert len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})


@pytest.mark.parametrize(("name", "service"), [("Net3", 35.0), ("ky4", 45.0)])
@pytest.mark.slow
def test_lost_demand_agrees_with_plain_wntr(name, service):
    def delivered(closed=None):
        model = wntr_model(name)
        hydraulic = model.options.hydraulic
        hydraulic.demand_model, hydraulic.minimum_pressure, hydraulic.required_pressure = "PDA", 6, service
        if closed:
            model.get_link(closed).initial_status = "Closed"
        return wntr_run(model).node["demand"].iloc[0][model.junction_name_list] * 1000

    ours, before = lost(load(name), replace(PLAIN, service_pressure_m=service)), delivered()
    losing = sorted((pipe for pipe in ours if ours[pipe] > 0.1), key=ours.get)
    for pipe in losing[:: len(losing) // 6] + losing[-1:]:
        assert ours[pipe] == pytest.approx((before - delivered(pipe)).clip(lower=0).sum(), rel=0.01)


def test_scored_by_hand_with_redistribution_and_the_sine_law():
    # With the short pipe out, A keeps 3/4 of its demand, and all water comes down the long pipe to B.
    network = changed(small("R-A:100 A-B:300 R-B:3000", {"A": 8.0, "B": 12.0}, head=40), "pipes", "AB", diam_mm=1000.0)
    network = changed(network, "pipes", "RA", diam_mm=1000.0)

    def share(head):
        return np.sin(np.pi * head / 56)

    network = changed(network, "pipes", "RB", diam_mm=120.0)
    head = brentq(lambda h: 40 - hazen_williams(18 * share(h), 3000, 120) - h, 1, 28)
    assert 6 < head < 28
    terms = np.array([8 * (8 - 6 * share(head)), 12 * 12 * (1 - share(head)) / 2, 12 * 2 * (40 - head) / 2]) / 20
    result = failure_consequence(network, FailureOptions(law=DemandLaw.SINE))
    assert result.losses[result.worst[0]].terms == pytest.approx(terms, rel=0.003)


def test_sine_law_by_hand():
    assert sine(np.array([-1, 3, 6, 14, 30.0]), 6, 28) == pytest.approx([0, 0.33028 / 4, 0.33028, 0.70711, 1], abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_every_junction_ends_on_the_sine_curve(seed):
    network = changed(random_grid(seed), "reservoirs", "R", head_m=30.0 + 2 * seed)
    demand, live = np.array([junction.demand_lps for junction in network.junctions]), np.ones(36, dtype=bool)
    with ScenarioEngine(network, FailureOptions(law=DemandLaw.SINE)) as engine:
        pressure, _ = engine.solve(network.graph.closed, demand, live)
        assert engine.node_reader(en.DEMAND, np.arange(36))() == pytest.approx(
            demand * sine(pressure, 6, 28), abs=0.002
        )
    assert (pressure < 6).any()


@pytest.mark.parametrize("name", ["Net3", "ky10"])
def test_skipping_a_solve_changes_nothing(name):
    with Study(load(name), FailureOptions(hour=0), LOG) as study:
        engine, skipped = study.pool.engine(), 0
        for segment in range(0, study.segments.with_pipe, 3):
            outage = study.isolator.isolate([segment])
            quick = study.examine(engine, outage, may_skip=True)[0]
            if not quick.solved:
                skipped += 1
                assert quick.score == pytest.approx(study.examine(engine, outage)[0].score, abs=1e-4)
    assert skipped > 3


@pytest.mark.slow
def test_one_thread_or_two():
    one, two = (failure_consequence(load("ky4"), FailureOptions(threads=threads)).score for threads in (1, 2))
    assert (one == two).all()


@pytest.mark.parametrize("law", DemandLaw)
def test_outage_includes_what_lies_downstream(law):
    assert lost(TREE, replace(PLAIN, law=law)) == pytest.approx({"RA": 7, "AB": 6, "BC": 4})
    assert lost(TREE, FailureOptions(law=law)) == pytest.approx({"RA": 7, "AB": 6 + 2 / 3, "BC": 4 + 1.2})


def test_a_control_cannot_reopen_the_failed_pipe():
    assert lost(replace(TREE, controls=("LINK AB OPEN IF NODE A ABOVE 1",)))["AB"] == pytest.approx(6)


def test_check_valves_are_closed_and_limit_paths():
    ring = small("R-A:100 A-B:200 B-R:20000", {"A": 9.0, "B": 12.0})
    assert lost(changed(ring, "pipes", "RA", status="cv"))["RA"] == pytest.approx(lost(ring)["RA"], rel=1e-3)
    assert 1 < lost(ring)["RA"] < 20
    assert lost(changed(ring, "pipes", "BR", status="cv"))["RA"] == pytest.approx(21)


def test_a_pumps_suction(town):
    network = replace(town.network, tanks=(), controls=(), pipes=town.network.pipes[:-1])
    suction = replace(network.pipes[0], id="Suction", from_node="Works", to_node="Inlet", diam_mm=400.0, vertices=())
    network = replace(
        changed(network, "pumps", "High_lift", from_node="Inlet"),
        junctions=(*network.junctions, Junction("Inlet", 200.0)),
        pipes=(*network.pipes, suction),
    )
    assert lost(network)["Suction"] == pytest.approx(0.45 * 62, rel=1e-3)


def test_an_unbalanced_scenario_is_retried_and_then_has_no_score(log, monkeypatch):
    # Five trials balance the intact network, but not every closure.
    network, too_few = load("Net3"), {TRIALS: 5}
    expected = failure_consequence(network, PLAIN).score
    monkeypatch.setattr(solver, "_ATTEMPTS", (too_few, {}))
    assert (failure_consequence(network, PLAIN).score == expected).all()
    monkeypatch.setattr(solver, "_ATTEMPTS", (too_few,))
    result = failure_consequence(network, PLAIN, log)
    failed = np.flatnonzero(np.isnan(result.score))
    assert np.isnan([result.rank[failed], result.lost_lps[failed], result.classify(result.score)[failed]]).all()
    assert log.warned(network.pipes[failed[0]].id, "unbalanced")


def test_valves_along_pipes():
    result = failure_consequence(TREE, FailureOptions(valves(("RA", 0.0), ("AB", 0.25), ("BC", 0.5))))
    assert [result.length_of(s) for s in range(3)] == pytest.approx([150, 300, 150])
    assert [[result.segments.valves[v].id for v in loss.valves] for loss in result.losses] == [
        ["RA@0.0"],
        ["AB@0.25"],
        ["BC@0.5"],
    ]
    # A's near halves are 50 m and 100 m, of which the last 50 m are dry.
    assert [loss.lost_lps for loss in result.losses] == pytest.approx([7, 6 + 1 / 3, 4])
    assert result.worst.tolist() == [0, 0, 1]
    assert result.valve_more_lps[1:] == pytest.approx([2 / 3, 2 + 1 / 3])


def test_unusable_and_closed_valves():
    ring = small("R-A:100 A-B:200 B-R:300", {"A": 1.0, "B": 2.0})
    usual = valves(("RA", 0.0), ("RA", 1.0), ("AB", 0.0), ("BR", 1.0), ("BR", 0.0))
    assert lost(ring, replace(PLAIN, valves=usual))["RA"] == pytest.approx(0)
    assert lost(ring, replace(PLAIN, valves=(usual[0], replace(usual[1], unusable=True), *usual[2:])))[
        "RA"
    ] == pytest.approx(1)
    result = failure_consequence(ring, replace(PLAIN, valves=(*usual[:4], replace(usual[4], closed=True))))
    assert (result.lost_lps[0], len(result.losses[result.worst[0]].valves)) == (pytest.approx(3), 1)


def test_tcv_links_are_valves_only_where_they_are_many():
    def with_valve(network):
        last = network.pipes[-1]
        pipes = (*network.pipes[:-1], replace(last, from_node="X"))
        return replace(
            network,
            junctions=(*network.junctions, Junction("X", 0.0)),
            pipes=pipes,
            valves=(Valve("V", last.from_node, "X", "TCV", 150.0, 0.0),),
        )

    assert len(failure_consequence(with_valve(TREE)).losses) == 2
    assert len(failure_consequence(with_valve(load("Net3"))).losses) == 117


@pytest.mark.parametrize("seed", range(8))
def test_the_valves_listed_are_enough_and_each_is_needed(seed):
    network, random = random_grid(seed), np.random.default_rng(seed)
    given = valves(
        ("Main", 0.0),
        *(
            (pipe.id, share)
            for pipe in network.pipes
            for share in (0.0, 0.4, 1.0)
            if random.random() < 0.25 and pipe.id != "Main"
        ),
    )

    def is_fed(pipe_id, shut):
        graph = nx.Graph()
        for pipe in network.pipes:
            nx.add_path(
                graph, [pipe.from_node, *((pipe.id, share) for share in (0.0, 0.2, 0.4, 0.7, 1.0)), pipe.to_node]
            )
        graph.remove_nodes_from((valve.link, valve.position) for valve in shut)
        return any(nx.has_path(graph, "R", (pipe_id, share)) for share in (0.2, 0.7))

    for pipe in network.pipes[::7]:
        shut = shutoff_plan(network, pipe.id, FailureOptions(given, law=DemandLaw.CONNECTIVITY)).valves
        assert not is_fed(pipe.id, shut)
        assert all(is_fed(pipe.id, [other for other in shut if other is not valve]) for valve in shut)


def test_placing_valves(log):
    network = changed(random_grid(1), "pipes", "Main", diam_mm=50.0)
    points = {"along": (0.3, 25.0), "tee": (0.0, 0.0), "far": (50.0, 50.0)}
    placed, unplaced = place_valves(
        network, Layer("v", ["id"], [[name] for name in points], [[[xy]] for xy in points.values()]), feedback=log
    )
    assert [(v.link, v.position, v.ambiguous) for v in placed] == [
        ("P0", pytest.approx(0.25), False),
        ("Main", 1.0, True),
    ]
    assert unplaced == [("far", (50.0, 50.0))]
    assert log.warned("ambiguous", "tee → Main")
    assert log.warned("far", "not within")


def test_shutoff_plan_by_point_with_customers():
    options = FailureOptions(valves(("RA", 0.0), ("AB", 0.5), ("BC", 0.5)))
    plan = shutoff_plan(TREE, (190.0, 5.0), options)
    assert (plan.pipe_id, [valve.id for valve in plan.valves]) == ("AB", ["AB@0.5"])
    assert plan.junction_supply == ["normal", "no water", "no water"]
    assert customer_supply(plan, "wxyz", [(110.0, 48.0), (195.0, 0.0), (9e3, 9e3), None]) == [
        "normal",
        "no water",
        "unknown",
        "unknown",
    ]
    with pytest.raises(InputError, match="no pipe with the id 'nope'"):
        shutoff_plan(TREE, "nope")


def test_connectivity_needs_no_source_elevation_or_demand(log):
    bare = replace(
        TREE,
        reservoirs=(),
        junctions=tuple(Junction(name) for name in "RABC"),
        pipes=tuple(replace(p, diam_mm=np.nan) for p in TREE.pipes),
    )
    assert failure_consequence(bare, FailureOptions(law=DemandLaw.CONNECTIVITY), log).score == pytest.approx(
        [0.1, 0.2, 0.3]
    )
    assert log.warned("no source")


def test_importance_and_classes():
    result = failure_consequence(
        TREE, replace(PLAIN, importance={"A": 1, "B": 0, "C": 1}, classes=Classes.EQUAL_INTERVALS)
    )
    assert result.score == pytest.approx([2.5, 2, 2])
    assert result.class_bounds == pytest.approx([0.5, 1, 1.5, 2])


@pytest.mark.parametrize("seed", range(5))
def test_natural_breaks_equal_brute_force(seed):
    values = np.sort(np.random.default_rng(seed).exponential(size=14))
    best = min(
        itertools.combinations(range(1, 14), 4),
        key=lambda cuts: sum(part.var() * len(part) for part in np.split(values, cuts)),
    )
    assert natural_breaks(values) == values[np.array(best) - 1].tolist()


def test_a_total_outage_with_a_low_score_is_pointed_out(log):
    network = small("R-S:10 S-A:100 A-B:100 S-B:90000", {"S": 0.0, "A": 1.0, "B": 1.0}, head=100)
    failure_consequence(
        changed(network, "pipes", "SB", diam_mm=80.0),
        replace(PLAIN, classes=Classes.EQUAL_INTERVALS, map_by=MapBy.SCORE),
        log,
    )
    assert log.warned("RS", "classed as slight")
