"""A programme over years, by hand."""

import re
from dataclasses import replace

import numpy as np
import pytest
from helpers import Recorder, small

from mainstay.core import ForecastOptions, Layer, PlanOptions, ScoredPipes, forecast_breaks, plan_renewal
from mainstay.core.failure.isolation.valves import place_valves
from mainstay.core.io.register.register import Register
from mainstay.core.renewal.plan_report import plan_report


def chain(rates, length=1000.0, gap=True):
    """Pipes at 1 a metre that lose 10 m³ a break, adjacent unless there is a ``gap``."""
    count, same = len(rates), np.ones(len(rates))
    ends = [(2 * n, 2 * n + 1) if gap else (n, n + 1) for n in range(count)]
    more = {"breaks_yr": rates, "lost_m3": 10 * same, "ends": ends, "year_laid": 1950 - np.arange(count)}
    return ScoredPipes([f"P{n}" for n in range(count)], same, same, length * same, 100 * same, same, **more)


def test_each_year_buys_the_best_that_is_left_and_new_pipe_still_breaks():
    plan = plan_renewal(chain([1.0, 3.0, 2.0, 0.5]), PlanOptions(budget=1000, years=3, ageing_pct=10), Recorder())
    assert list(plan.pipe_table()["plan_year"].fillna(0)) == [3, 1, 2, 0]
    years = plan.year_table()
    breaks = [5 + 0.005, 1.1 * 2.5 + 0.015, 1.21 * 1 + 0.025]
    assert list(years["breaks_yr"]) == pytest.approx(breaks)
    assert list(years["risk_m3_yr"]) == pytest.approx(10 * np.array(breaks))
    assert list(years["breaks_0"]) == pytest.approx([6.5, 7.15, 7.865])
    assert list(years["plan_cost"]) == [1000] * 3


def test_the_band_holds_nine_years_in_ten():
    years = plan_renewal(chain([20.0] * 5), PlanOptions(budget=0, years=2), Recorder()).year_table()
    random = np.random.default_rng(1)
    counts = random.poisson(100 * random.gamma(1 / 0.09, 0.09, 20_000))
    assert np.mean((counts >= years["breaks_lo"][1]) & (counts <= years["breaks_hi"][1])) == pytest.approx(
        0.9, abs=0.015
    )


@pytest.mark.parametrize("seed", range(5))
def test_no_year_passes_its_budget_and_each_project_pays_one_job(seed):
    pipes = chain(np.random.default_rng(seed).gamma(0.5, 0.05, 200), 40.0, gap=False)
    options = PlanOptions(budget=700, years=6, job_cost=90, least_project_m=0)
    plan = plan_renewal(pipes, options, Recorder())
    projects = plan.project_table()
    assert plan.year_table()["plan_cost"].between(500, 700 + 1e-6).all()
    assert list(projects["plan_cost"]) == pytest.approx(list(projects["length_m"] + 90))
    assert projects["plan_year"].is_monotonic_increasing
    free = plan_renewal(pipes, replace(options, job_cost=0), Recorder()).project_table()
    assert projects["length_m"].mean() > 1.3 * free["length_m"].mean()


def test_the_report_gives_the_spend_that_holds_todays_breaks():
    # Growth of 10% is undone by renewing an eleventh of the pipe that breaks alike, by the middle of the second year.
    plan = plan_renewal(chain([1.0] * 1000, 1.0), PlanOptions(budget=50, years=2, ageing_pct=10), Recorder())
    page = plan_report(plan).html()
    assert int(re.search(r"takes (\d+)", page)[1]) == pytest.approx(1000 / 11 / 1.5, abs=1)
    assert "Oldest first" in page


def forecast_of(years, laid=1950):
    pipes = Layer("pipes", ["id", "material", "year", "length_m"], [[name, "CI", laid, 500] for name in "AB"])
    breaks = Layer("breaks", ["pipe", "year"], [[name, year] for name, own in zip("AB", years) for year in own])
    return forecast_breaks(pipes, breaks, ForecastOptions(first_year=1990, last_year=2020), Recorder()).pipe_table()


def test_old_breaks_count_for_less_and_those_of_the_laying_year_not_at_all():
    table = forecast_of([(1991, 1992), (2019, 2020)])
    assert table["breaks_yr"]["B"] > 1.8 * table["breaks_yr"]["A"]
    assert list(forecast_of([(2000, 2001), (2001,)], laid=2000)["n_breaks"]) == [1, 1]


def test_only_isolation_valves_are_used_unless_overruled(log):
    kinds = ["Gate", "Air release", "vidange", "Hydrant", "PRV", "Remote control gate"]
    layer = Layer(
        "valves", ["id", "VALVETYPE"], [[f"V{n}", kind] for n, kind in enumerate(kinds)], [[[(50.0, 25.0)]]] * 6
    )
    network = small("R-A:100", {"A": 1.0})
    assert [valve.id for valve in place_valves(network, layer, feedback=log)[0]] == ["V0", "V5"]
    assert log.warned("V1, V2, V3, V4", "left out")
    assert len(place_valves(network, layer, feedback=log, every_kind=True)[0]) == 6


def test_every_state_that_is_not_understood_is_named(log):
    states = ["Active", "Destroyed", "SHUT-DOWN", "Active", "Mothballed"]
    register = Register(
        Layer("pipes", ["id", "Lifecycle"], [[f"P{n}", state] for n, state in enumerate(states)]), {}, {}, log
    )
    assert list(register.out_of_service) == [False, True, True, False, False]
    assert log.warned("Mothballed")
