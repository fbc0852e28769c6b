"""Break forecasts on seeded records, and plans by expected loss."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import Recorder

from mainstay.core import (
    Basis,
    ForecastOptions,
    InputError,
    Layer,
    PlanOptions,
    ScoredPipes,
    forecast_breaks,
    plan_renewal,
)
from mainstay.core.breaks.forecast import gain_curve

RATES = {"CI": 40.0, "DI": 8.0, "PVC": 3.0}
FIELDS = ["id", "material", "year", "diam_mm", "length_m"]
SPAN = ForecastOptions(first_year=2000, last_year=2019)


def seeded(seed, count=4000):
    """Rates for 100 km a year go by material, and halve as the diameter doubles."""
    random, pipes, breaks, rates = np.random.default_rng(seed), [], [], []
    for number in range(count):
        material, size, length = (
            str(random.choice(list(RATES))),
            float(random.choice([100, 200])),
            random.uniform(50, 300),
        )
        laid = int(random.integers(1940, 2012))
        pipes.append([f"P{number}", material, laid, size, length])
        rates.append(RATES[material] * 100 / size * length / 1e5)
        for _ in range(random.poisson(rates[-1] * 20)):
            if (moment := random.uniform(2000, 2020)) > laid + 0.5:
                breaks.append([f"P{number}", f"{int(moment)}-{random.integers(1, 13):02}-{random.integers(1, 29):02}"])
    return Layer("mains", FIELDS, pipes), Layer("breaks", ["pipe", "date"], breaks), np.array(rates)


@pytest.mark.parametrize("seed", range(2))
def test_known_rates_are_recovered(seed):
    pipes, breaks, true = seeded(seed)
    result = forecast_breaks(pipes, breaks)
    found, kinds = result.pipe_table()["breaks_yr"].to_numpy(), np.array([f"{row[1]}{row[3]}" for row in pipes.rows])
    for kind in set(kinds):
        assert found[kinds == kind].sum() == pytest.approx(true[kinds == kind].sum(), rel=0.1 if "CI" in kind else 0.3)
    test = result.back_test
    assert test.first_year == 2015
    assert test.expected == pytest.approx(test.observed, rel=0.12)
    assert test.caught["Forecast"][50] > test.caught["Age"][50] + 0.2


def test_without_records_it_leans_on_published_rates():
    log, rows = (
        Recorder(),
        [["a", "CI", 1950, 100, 1609.344], ["b", "CI", 1950, 200, 1609.344], ["c", "PVC", 1990, 100, 1609.344]],
    )
    table = forecast_breaks(Layer("mains", FIELDS, rows), feedback=log).pipe_table()
    assert table["breaks_yr"].tolist() == pytest.approx([0.286 * 4 / 3, 0.286 * 2 / 3, 0.029])
    assert table["break_rate"]["c"] == pytest.approx(2.9 / 1.609344)
    assert log.warned("published rates")


def test_every_record_is_accounted_for():
    pipes = Layer(
        "mains", FIELDS, [["a", "CI", 1950, 100, 100], ["b", "CI", 2010, 100, 100], ["c", "CI", 1950, 100, 100]]
    )
    rows = [
        ["a", "2005-03-01 08:00"],
        ["a", "2005-03-01 17:00"],
        ["b", "2005-03-01"],
        ["z", "2006-01-01"],
        ["a", None],
        ["a", "1990-01-01"],
        ["a", "2007"],
        ["a", "2007"],
    ]
    result = forecast_breaks(pipes, Layer("breaks", ["pipe", "date"], rows), SPAN)
    assert list(result.records.fates.values()) == [["1", "7", "8"], ["5"], ["6"], ["4"], ["3"], ["2"]]
    assert result.breaks_yr[0] > 2 * result.breaks_yr[2]
    with pytest.raises(InputError, match="0% of the ids"):
        forecast_breaks(pipes, Layer("breaks", ["pipe", "date"], rows[3:4]))


def test_sparse_early_records_do_not_thin_the_rates():
    pipes, breaks, _ = seeded(0, 800)
    breaks.rows.append([next(row[0] for row in pipes.rows if row[2] < 1970), "1975-01-01"])
    assert forecast_breaks(pipes, breaks).records.begin == 2000


def test_the_pieces_of_a_pipe_share_its_history_and_points_find_them():
    lines = [[[(0.0, 0.0), (300.0, 0.0)]], [[(300.0, 0.0), (400.0, 0.0)]], [[(0.0, 90.0), (400.0, 90.0)]]]
    pipes = Layer("mains", ["id", "src_id"], [["7_1", "7"], ["7_2", "7"], ["8", "8"]], lines)
    places = [[[(350.0, 5.0)]], [[(50.0, 88.0)]], [[(50.0, 45.0)]]]
    breaks = Layer("breaks", ["pipe", "date"], [[None, 2005], [7, 2006], [None, 2007]], places)
    table = forecast_breaks(pipes, breaks, SPAN).pipe_table()
    assert table["n_breaks"].tolist() == [1.5, 0.5, 0]
    assert table["break_rate"]["7_1"] == pytest.approx(table["break_rate"]["7_2"])


def test_a_gain_curve_by_hand():
    curve = gain_curve(np.array([1.0, 3.0, 1.0]), np.array([30.0, 10.0, 60.0]), np.array([2, 2, 0]))
    assert curve[[10, 20, 110, 200]] == pytest.approx([0.25, 0.5, 0.75, 1])


def street(breaks, lengths, lost=None):
    nothing, count = np.full(len(breaks), np.nan), len(breaks)
    ends = [(number, number + 1) for number in range(count)]
    return ScoredPipes(
        list("abcdef")[:count],
        nothing,
        nothing,
        lengths,
        nothing,
        np.ones(count),
        breaks_yr=breaks,
        lost_m3=lost,
        ends=ends,
    )


def chosen(pipes, budget, **options):
    table = plan_renewal(pipes, PlanOptions(budget, **options)).pipe_table()
    return "".join(table.index[table["selected"]])


def test_the_budget_buys_the_most_expected_loss_for_the_money():
    pipes = street([0.5, 0.1, 0.1, 0.2], [100, 100, 100, 200], [10, 0, 300, 200])
    plan = plan_renewal(pipes, PlanOptions(300))
    assert plan.pipe_table()["risk_m3_yr"].tolist() == pytest.approx([5, 0, 30, 40])
    assert plan.rank.tolist() == [3, 4, 1, 2]
    assert plan.project_table().loc[1].tolist()[:5] == pytest.approx([2, 300, 300, 0.3, 70])
    assert chosen(pipes, 200) == "ac"
    assert chosen(pipes, 100, repair_cost=10_000) == "a"
    assert chosen(pipes, 100, repair_cost=10_000, water_value=1000) == "c"
    assert chosen(replace(pipes, lost_m3=None), 100) == "a"


def test_a_short_pipe_is_bought_only_with_its_neighbours():
    pipes = street([0.01, 0.3, 0.04, 0.001, 0.001, 0.4], [90, 12, 90, 100, 100, 100])
    assert chosen(pipes, 102, least_project_m=0) == "bc"
    assert chosen(pipes, 102) == "f"
    assert chosen(pipes, 202) == "bcf"
    assert plan_renewal(pipes, PlanOptions(202)).project_table()["length_m"].tolist() == [100, 102]


def test_the_basis_can_be_chosen():
    pipes = replace(street([0.5, 0.1], [100, 100]), renewal_score=[1, 2], failure_score=[1, 2])
    assert (chosen(pipes, 100), chosen(pipes, 100, basis=Basis.PERCENTILES)) == ("a", "b")
    with pytest.raises(InputError, match="no forecast"):
        chosen(replace(pipes, breaks_yr=None), 100, basis=Basis.EXPECTED_LOSS)


def test_a_count_copied_to_pieces_is_counted_once():
    pipes = replace(street([0.0] * 3, [30, 10, 50]), breaks=[4, 4, 1], sources=["7", "7", "8"])
    assert pipes.own_breaks().tolist() == [3, 1, 1]
