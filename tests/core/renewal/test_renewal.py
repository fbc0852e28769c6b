from dataclasses import replace

import numpy as np
import pytest
from helpers import by_id, hazen_williams, load, random_grid, shuffled, small, wntr_model, wntr_run
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import spsolve

from mainstay.core import (
    InputError,
    Junction,
    PlanOptions,
    RenewalOptions,
    ScoredPipes,
    Valve,
    plan_renewal,
    rank_renewal,
)
from mainstay.core.renewal.options import Score, Weight
from mainstay.core.renewal.pagerank import pagerank
from mainstay.core.renewal.ranking import urgency


def direct(count, edges):
    weights = np.zeros((count, count))
    for a, b, weight in edges:
        weights[a, b] += weight
    inward = weights.T / np.maximum(weights.sum(axis=1), 1e-300)
    outward = weights / np.maximum(weights.sum(axis=0), 1e-300)
    return spsolve(csc_matrix(np.eye(count) - 0.425 * (inward + outward)), np.full(count, 0.15))


@pytest.mark.parametrize("seed", range(10))
def test_pagerank_equals_a_direct_solve(seed):
    random = np.random.default_rng(seed)
    start, weight = random.integers(30, size=60), random.uniform(0.01, 5, 60)
    end = (start + random.integers(1, 30, size=60)) % 30
    assert pagerank(30, start, end, weight) == pytest.approx(direct(30, zip(start, end, weight)), abs=1e-7)


def test_a_chain_worked_by_hand():
    # R = B = 0.15 + 0.425 A and A = 0.15 + 0.425 (R + B), so A = 0.2775 / 0.63875.
    middle = 0.2775 / 0.63875
    base, load_ = (middle + 0.15 + 0.425 * middle) / 2, 0.020 / (np.pi / 4 * 0.15**2 * 0.75)
    network = small("R-A:500 A-B:400", {"A": 12.0, "B": 8.0})
    result = rank_renewal(network)
    assert by_id(result.network.nodes, result.pagerank)["A"] == pytest.approx(middle)
    assert by_id(result.network.pipes, result.score)["RA"] == pytest.approx(base * load_, rel=1e-4)
    assert by_id(result.network.pipes, result.load_class) == {"RA": "overloaded", "AB": "economic"}
    assert by_id(result.network.pipes, result.power_w_m)["RA"] == pytest.approx(
        9.81 * 20 * hazen_williams(20, 1, 150), rel=1e-3
    )
    published = rank_renewal(network, RenewalOptions(score=Score.PUBLISHED))
    assert by_id(published.network.pipes, published.score)["RA"] == pytest.approx(base**load_, rel=1e-4)


@pytest.mark.parametrize("weight", Weight)
def test_net1_against_plain_wntr(weight):
    model, result = wntr_model("Net1", 24), rank_renewal(load("Net1"), RenewalOptions(weight=weight))
    solved, index, ranks = wntr_run(model), result.network.node_index, []
    for time in solved.node["head"].index:
        edges = []
        for name, pipe in model.pipes():
            flow, ends = solved.link["flowrate"].at[time, name], (pipe.start_node_name, pipe.end_node_name)
            unit_loss = solved.link["headloss"].at[time, name]
            value = (unit_loss, abs(flow), solved.link["velocity"].at[time, name], unit_loss * pipe.length)[weight]
            if abs(flow) >= 1e-6:
                edges.append((*(index[end] for end in (ends if flow > 0 else ends[::-1])), value))
        ranks.append(direct(len(index), edges))
    assert result.pagerank == pytest.approx(np.mean(ranks, axis=0), rel=2e-3)


@pytest.mark.parametrize("seed", range(4))
def test_row_order_and_drawing_direction_change_nothing(seed):
    network = load("Net3") if seed == 0 else random_grid(seed)
    first, second = rank_renewal(network), rank_renewal(shuffled(network, seed))
    assert by_id(first.network.pipes, zip(first.score, first.rank)) == by_id(
        second.network.pipes, zip(second.score, second.rank)
    )


def test_an_open_isolation_valve_does_not_cut_the_graph():
    whole = small("R-A:500 A-B:400", {"A": 12.0, "B": 8.0})
    cut = replace(
        whole,
        junctions=(*whole.junctions, Junction("A2", 0.0)),
        pipes=(whole.pipes[0], replace(whole.pipes[1], from_node="A2")),
        valves=(Valve("V", "A", "A2", "TCV", 150.0, 0.0),),
    )
    assert rank_renewal(cut).score == pytest.approx(rank_renewal(whole).score, rel=1e-4)


def test_velocity_table_and_field():
    network = small("R-A:500 A-B:400", {"A": 0.0, "B": 8.0})
    result = rank_renewal(
        network, RenewalOptions(velocity_table=((0, 9.0), (150, 0.5), (200, 9.0)), pipe_velocity={"AB": 2.0})
    )
    speed = 0.008 / (np.pi / 4 * 0.15**2)
    assert by_id(result.network.pipes, result.load) == pytest.approx({"RA": speed / 0.5, "AB": speed / 2}, rel=1e-4)
    with pytest.raises(InputError, match="AB"):
        rank_renewal(network, RenewalOptions(pipe_velocity={"AB": 0.0}))


def test_urgent_is_more_than_18_of_24_steps():
    scores = np.full((24, 40), 0.1)
    scores[:19, 0] = scores[:18, 1] = scores[19:, 2] = scores[18:, 3] = 5
    assert np.flatnonzero(urgency(scores, 5, 75)).tolist() == [0]


def test_plan_by_hand(log):
    scores = np.array([[4, 3, 2, 1, 9], [4, 3, 2, 1, np.nan], [100, 300, 50, 40, 10], [100] * 5, [1] * 5], dtype=float)
    plan = plan_renewal(ScoredPipes(list("abcde"), *scores), PlanOptions(budget=150), log)
    assert plan.risk[:4] == pytest.approx([0.7 * 0.875, 0.5 * 0.625, 0.3 * 0.375, 0.1 * 0.125])
    assert plan.selected.tolist() == [True, False, True, False, False]
    assert np.isnan(plan.risk_class[4])
    assert log.warned("e", "lack a score")


def test_a_large_outage_with_a_low_score_still_counts():
    same, score, lost = np.ones(4), np.array([1, 2, 3, np.nan]), np.array([90, 0, 0, 0.0])
    plan = plan_renewal(ScoredPipes(list("abcd"), same, score, 100 * same, 100 * same, lost_lps=lost))
    assert plan.risk == pytest.approx([0.5 * 7 / 8, 0.5 * 3 / 6, 0.5 * 5 / 6, np.nan], nan_ok=True)


def test_age_and_breaks_raise_the_risk():
    same = np.ones(3)
    plan = plan_renewal(
        ScoredPipes(
            list("abc"), same, same, 100 * same, 100 * same, None, np.array([2000, 1950, 1950.0]), np.array([0, 0, 3.0])
        )
    )
    assert plan.rank.tolist() == [3, 2, 1]
