import itertools
from dataclasses import replace

import numpy as np
import pytest
import wntr
from helpers import changed, hazen_williams, load, random_grid, small, wntr_run

from mainstay.core import Catalogue, InputError, SizingOptions, size_pipes, write_inp
from mainstay.core.hydraulics.engine import Engine
from mainstay.core.hydraulics.pool import Pool
from mainstay.core.prices import formula_price
from mainstay.core.sizing.costs import annual_share
from mainstay.core.sizing.front import best_front, front_numbers
from mainstay.core.sizing.mending import Mender
from mainstay.core.sizing.options import Pick, Supply
from mainstay.core.sizing.problem import Designs, SizingProblem

SIZES = Catalogue((80.0, 100.0, 150.0, 200.0), (10.0, 14.0, 25.0, 41.0))
CHAIN = small("R-A:800 A-B:600 B-C:500", {"A": 6.0, "B": 5.0, "C": 4.0}, head=50)
OPTIONS = SizingOptions(SIZES, evaluations=1500, pick=Pick.CHEAPEST)


def chain_by_hand():
    for sizes in itertools.product(range(4), repeat=3):
        d = np.take(SIZES.diameters_mm, sizes)
        yield (
            np.take(SIZES.cost_per_m, sizes) @ [800, 600, 500],
            d,
            np.cumsum(hazen_williams(np.array([15, 9, 4]), np.array([800, 600, 500]), d)),
        )


def unbeaten(points):
    return sorted(p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points))


def afresh(network):
    write_inp(network, "design.inp")
    return wntr_run(wntr.network.WaterNetworkModel("design.inp"))


def test_the_resilience_front_equals_brute_force():
    points = []
    for cost, d, losses in chain_by_hand():
        uniformity = [d[:2].mean() / d[:2].max(), d[1:].mean() / d[1:].max(), 1]
        if losses.max() <= 22:
            points.append((cost, -(uniformity * (22 - losses)) @ [6, 5, 4] / (15 * 22)))
    front = size_pipes(CHAIN, OPTIONS).front
    assert np.column_stack([front.capital, -front.resilience]) == pytest.approx(np.array(unbeaten(points)), abs=1e-3)


def test_the_pumped_front_equals_brute_force():
    designs = list(chain_by_hand())
    least = min(losses[-1] for *_, losses in designs)
    points = [
        (cost, round(9.81e-3 * (losses[-1] - losses) @ [6, 5, 4], 9))
        for cost, _, losses in designs
        if losses[-1] <= least + 100
    ]
    result = size_pipes(CHAIN, replace(OPTIONS, supply=Supply.PUMPED))
    assert np.column_stack([result.front.capital, result.front.surplus_kw]) == pytest.approx(
        np.array(unbeaten(points)), abs=3e-3
    )
    assert afresh(result.network).node["pressure"].iloc[0]["C"] == pytest.approx(28, abs=0.01)


@pytest.mark.slow
def test_the_two_loop_problem():
    # Alperovits and Shamir's network, whose cheapest design costs 419,000.
    demands = dict(zip("ABCDEF", np.array([100, 100, 120, 270, 330, 200]) / 3.6))
    network = small(
        "R-A:1000 A-B:1000 A-C:1000 C-D:1000 C-E:1000 E-F:1000 B-D:1000 D-F:1000",
        demands,
        210,
        dict(zip("ABCDEF", (150, 160, 155, 150, 165, 160))),
    )
    inches, prices = (
        (1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24),
        (2, 5, 8, 11, 16, 23, 32, 50, 60, 90, 130, 170, 300, 550),
    )
    options = replace(
        OPTIONS,
        catalogue=Catalogue(tuple(25.4 * inch for inch in inches), prices),
        service_pressure_m=30,
        evaluations=50_000,
    )
    assert size_pipes(network, options).capital_cost == 419_000


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("supply", Supply)
def test_designs_meet_every_limit_in_plain_wntr(seed, supply):
    network = random_grid(seed, side=5)
    options = replace(
        OPTIONS,
        supply=supply,
        seed=seed,
        max_velocity_ms=1.0,
        max_pressure_m=84,
        keep=frozenset({"Main"}),
        evaluations=800,
    )
    result = size_pipes(network, options)
    assert result.front.solves <= 800
    assert (result.network.pipes[0].diam_mm, result.pipe_cost[0]) == (250, 0)
    for design in (1, len(result.front.capital)):
        applied = size_pipes(network, replace(options, design=design))
        assert (applied.network.graph.diameter == result.front.diameters_mm[design - 1]).all()
        solved = afresh(applied.network)
        assert solved.node["pressure"].iloc[0].drop("R").between(28, 84).all()
        assert solved.link["velocity"].iloc[0].max() <= 1


def test_a_seed_that_misses_a_limit_is_mended(log):
    options = replace(OPTIONS, max_velocity_ms=0.6)
    with Pool(lambda: Engine(CHAIN), 1) as pool:
        problem = SizingProblem(CHAIN, options, SIZES, pool, log)
        # 9 L/s runs at 1.15 m/s in 100 mm, and at 0.51 m/s in 150 mm.
        seed, met = np.array([[3, 1, 1]]), []
        assert problem.genes_at_faults(seed[0]).tolist() == [1]

        def admit(genes):
            met.append(problem.evaluate(genes))
            return met[-1]

        neighbours = np.array([[1] * 6, [0, 2] * 3, [1] * 6])
        mender = Mender(problem, admit, neighbours, np.random.default_rng(1))
        mender.note(problem.evaluate(seed), np.array([0]), 1e5)
        poor = replace(problem.evaluate(np.array([[3, 3, 3]])), merit=np.zeros(1))
        mender.mend_near_misses(lambda: poor, 1000)
    assert best_front(Designs.joined(met), 10).genes[0].tolist() == [3, 2, 1]


def test_a_design_also_keeps_the_tank_filled(log):
    result = size_pipes(load("Net1"), SizingOptions(evaluations=1000, pick=Pick.CHEAPEST), log)
    assert (
        afresh(result.network).node["pressure"][[j.id for j in result.network.junctions if j.demand_lps]].min().min()
        >= 28
    )
    assert result.capital_cost == pytest.approx(result.front.capital[0])


def test_nothing_feasible_names_the_junction_and_the_shortfall():
    shortfall = 28 + 40 - (50 - sum(hazen_williams(q, length, 200) for q, length in ((15, 800), (9, 600), (4, 500))))
    with pytest.raises(
        InputError, match=rf"junctions C \({shortfall:.1f}\d m\)".replace(f"{shortfall:.1f}", f"{shortfall:.2f}"[:-1])
    ):
        size_pipes(changed(CHAIN, "junctions", "C", elev_m=40.0), OPTIONS)


def test_costs_by_hand():
    assert formula_price(1000) == pytest.approx(449.881)
    assert annual_share(SizingOptions(interest_percent=10, payback_years=2, upkeep_percent=3)) == pytest.approx(
        0.121 / 0.21 + 0.03
    )


@pytest.mark.parametrize("seed", range(5))
def test_non_dominated_sorting(seed):
    points = list(map(tuple, np.random.default_rng(seed).random((40, 2))))
    numbers, left = front_numbers(*np.array(points).T), points
    for number in range(numbers.max() + 1):
        assert sorted(point for point, n in zip(points, numbers) if n == number) == unbeaten(left)
        left = [point for point, n in zip(points, numbers) if n > number]
