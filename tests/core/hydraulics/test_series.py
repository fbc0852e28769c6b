"""Pipes joined in series give what the whole network gives."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import changed, random_grid, shuffled, small

from mainstay.core import Demand, FailureOptions, Tank, failure_consequence
from mainstay.core.failure.repair import engine as repair_engine
from mainstay.core.hydraulics.engine import Engine
from mainstay.core.hydraulics.series import joined_in_series


def half_empty(seed):
    network, random = shuffled(random_grid(seed), seed), np.random.default_rng(seed)
    return replace(
        network,
        junctions=tuple(replace(j, demand_lps=5 * j.demand_lps * (random.random() < 0.3)) for j in network.junctions),
        pipes=tuple(replace(p, roughness=random.uniform(80, 140)) for p in network.pipes),
    )


def solved(network):
    with Engine(network, 1e-6) as engine:
        assert engine.solve_afresh()
        return engine.heads(), engine.flows()


@pytest.mark.parametrize("seed", range(6))
def test_heads_and_flows_are_the_same(seed):
    network = half_empty(seed)
    joined = joined_in_series(network, np.zeros(len(network.junctions), dtype=bool))
    assert len(joined.junctions) < len(network.junctions) - 3
    (heads, flows), (fewer_heads, fewer_flows) = solved(network), solved(joined.network)
    assert fewer_heads[: len(joined.junctions)] == pytest.approx(heads[joined.junctions], abs=1e-3)
    assert fewer_flows[joined.links] * joined.signs == pytest.approx(flows, abs=2e-3)


LINE = small("R-A:100 A-B:100 B-C:100", {"A": 0.0, "B": 0.0, "C": 1.0})


@pytest.mark.parametrize(
    ("change", "stays"),
    [
        ({}, False),
        ({"junctions": changed(LINE, "junctions", "B", emitter=0.1).junctions}, True),
        ({"further_demands": (Demand("B", 1.0),)}, True),
        ({"controls": ("LINK RA CLOSED IF NODE B ABOVE 500",)}, True),
        ({"controls": ("LINK BC CLOSED AT TIME 5",)}, True),
        ({"pipes": (*LINE.pipes[:2], replace(LINE.pipes[2], minor_loss=2.0))}, True),
        ({"pipes": (*LINE.pipes[:2], replace(LINE.pipes[2], status="cv"))}, True),
        ({"options": replace(LINE.options, headloss="D-W")}, True),
    ],
)
def test_a_junction_that_matters_stays(change, stays):
    joined = joined_in_series(replace(LINE, **change), np.zeros(3, dtype=bool))
    assert ("B" in joined.network.node_index) == stays


def test_a_wanted_junction_and_a_ring_stay():
    assert len(joined_in_series(LINE, np.array([False, True, False])).junctions) == 3
    ring = small("R-A:100 A-B:100 B-C:100 C-A:100", {"A": 1.0, "B": 0.0, "C": 0.0})
    assert len(joined_in_series(ring, np.zeros(3, dtype=bool)).junctions) == 3


def test_losses_over_a_repair_are_the_same(monkeypatch):
    network = half_empty(1)
    tank = Tank("T", 75.0, 1.0, 0.0, 3.0, 8.0, xy=(600.0, 600.0))
    riser = replace(network.pipes[0], id="Riser", from_node="J5_5", to_node="T")
    network = replace(network, tanks=(tank,), pipes=(*network.pipes, riser))
    joined = failure_consequence(network, FailureOptions(hour=0)).pipe_table()
    monkeypatch.setattr(repair_engine, "joined_in_series", lambda whole, wanted: joined_in_series(whole, wanted | True))
    whole = failure_consequence(network, FailureOptions(hour=0)).pipe_table()
    assert (whole["loss_basis"] == "run").sum() > 10
    assert joined["lost_m3"].to_numpy() == pytest.approx(whole["lost_m3"].to_numpy(), rel=0.005, abs=0.05)
