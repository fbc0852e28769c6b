"""New valves, against brute force through the connectivity analysis."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from helpers import Recorder, changed, random_grid, small

from mainstay.core import (
    DemandLaw,
    FailureOptions,
    IsolationValve,
    Layer,
    PlacementOptions,
    failure_consequence,
    place_new_valves,
)
from mainstay.core.failure.isolation.valves import place_valves
from mainstay.core.failure.placement import splitting


def expected_loss(network, options, more=()):
    options = replace(
        options, valves=(*options.valves, *more), law=DemandLaw.CONNECTIVITY, rate_valves=False, repair_hours=0
    )
    result = failure_consequence(network, options, Recorder())
    return sum(result.length_of(segment) * loss.lost_lps for segment, loss in enumerate(result.losses))


def scattered(network, seed, count):
    random = np.random.default_rng(seed)
    pipes = random.choice(len(network.pipes), count, replace=False)
    return tuple(
        IsolationValve(f"V{p}", network.pipes[p].id, float(random.choice([0, 0.4, 1])), closed=p % 7 == 6)
        for p in pipes.tolist()
    )


@pytest.mark.parametrize("seed", range(3))
def test_two_valves_are_the_best_two(seed):
    network = random_grid(seed, side=3)
    options = FailureOptions(valves=scattered(network, seed, 3), redistribute=seed != 1)
    places = [IsolationValve(f"{pipe.id}{end}", pipe.id, end) for pipe in network.pipes for end in (0.0, 1.0)]
    best = min(expected_loss(network, options, pair) for pair in combinations(places, 2))
    found = place_new_valves(network, PlacementOptions(2), options)
    assert expected_loss(network, options, found.valves) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(4))
def test_each_gain_is_what_the_failure_analysis_finds(seed):
    network = changed(random_grid(seed), "pipes", "P8", status="cv")
    options = FailureOptions(valves=scattered(network, seed, 12))
    found, today = place_new_valves(network, PlacementOptions(6), options), expected_loss(network, options)
    after = [expected_loss(network, options, found.valves[: count + 1]) for count in range(6)]
    assert found.valve_table()["total_pct"].tolist() == pytest.approx([100 - 100 * loss / today for loss in after])


def test_the_search_for_large_segments_splits_a_loop(monkeypatch):
    ring = small("R-A:10 A-B:100 B-C:100 C-D:100 D-A:100", {"A": 1.0, "B": 1.0, "C": 1.0, "D": 1.0})
    options = FailureOptions(valves=(IsolationValve("V", "RA", 1.0),))
    exact = place_new_valves(ring, PlacementOptions(3), options)
    monkeypatch.setattr(splitting, "_EXHAUSTIVE", 0)
    searched = place_new_valves(ring, PlacementOptions(3), options)
    assert searched.gains[0] == 0
    assert sum(searched.gains) == pytest.approx(sum(exact.gains))


def test_valves_go_where_pipes_break():
    fork = small("R-A:10 A-B:200 A-C:100", {"A": 5.0, "B": 1.0, "C": 1.0})
    assert place_new_valves(fork, PlacementOptions(1)).valves[0].link == "AB"
    assert place_new_valves(fork, PlacementOptions(1, {"RA": 0, "AB": 0.1, "AC": 0.5})).valves[0].link == "AC"


def test_the_new_valves_read_back_from_their_points():
    network = random_grid(1)
    valves = place_new_valves(network, PlacementOptions(8)).valves
    layer = Layer("new", ["id"], [[valve.id] for valve in valves], [[[valve.xy]] for valve in valves])
    assert list(place_valves(network, layer)[0]) == valves
