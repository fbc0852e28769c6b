"""Break forecasts on a city's records, and upgrades against simple sorts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.ensemble import HistGradientBoostingRegressor

from mainstay.core import (
    ForecastOptions,
    Layer,
    PlanOptions,
    RenewalOptions,
    ScoredPipes,
    UpgradeOptions,
    forecast_breaks,
    plan_renewal,
    rank_renewal,
    read_inp,
    read_table,
    simulate,
    to_wntr,
    upgrade_pipes,
)
from mainstay.core.breaks.forecast import gain_curve
from mainstay.core.breaks.model import years_on_record
from mainstay.core.hydraulics.demands import chosen_time
from mainstay.core.hydraulics.snapshot import snapshot, supplied_state
from mainstay.core.prices import built_in_for, formula_price
from mainstay.core.renewal.outlook import in_years
from mainstay.core.renewal.plan_report import plan_report
from mainstay.core.types import Floats

from .common import QUIET, network_file, peak_memory_mb, plain_wntr, table, timed


def _boosted(result: Any, cut: int) -> Any:
    """Breaks a metre: trained on the last five years from what was known before them, then moved on five years."""
    assets, records = result.assets, result.records

    def features(until: int) -> Any:
        past = np.bincount(records.asset[records.year <= until], minlength=len(assets.year))
        each = past / np.maximum(years_on_record(assets, records.begin, until + 1), 1)
        return np.column_stack(
            [np.unique(assets.material, return_inverse=True)[1], assets.diam_mm, assets.year, assets.length_m, each]
        )

    later, known = (
        np.bincount(records.asset[records.year > cut - 5], minlength=len(assets.year)),
        assets.year <= cut - 5,
    )
    model = HistGradientBoostingRegressor(loss="poisson", max_depth=4, random_state=1).fit(
        features(cut - 5)[known], later[known]
    )
    return model.predict(features(cut)) / np.maximum(assets.length_m, 5)


def _kitchener(data: Path) -> tuple[Layer, Layer, ForecastOptions]:
    mains, breaks = (
        read_table(data / "breaks" / f"kitchener_{name}.csv", QUIET) for name in ("mains", "breaks_to_2018")
    )
    breaks = breaks.subset([row for row, kind in enumerate(breaks.column("Type of Asset Broken")) if kind == "MAIN"])
    return mains, breaks, ForecastOptions(first_year=1997)


def kitchener(data: Path) -> None:
    mains, breaks, options = _kitchener(data)
    every = forecast_breaks(mains, breaks, options, QUIET).records

    def row(cut: int) -> tuple[Any, ...]:
        result, seconds = timed(lambda: forecast_breaks(mains, breaks, replace(options, last_year=cut), QUIET))
        assets = result.assets
        lengths, each = assets.length_m * ~(assets.year > cut), np.maximum(assets.length_m, 1e-9)
        later = np.bincount(every.asset[(every.year > cut) & (every.year <= cut + 5)], minlength=len(each)) * (
            lengths > 0
        )
        past = np.bincount(result.records.asset, minlength=len(each))
        scores = result.breaks_yr / each, np.nan_to_num(-assets.year, nan=-3000), past / each, _boosted(result, cut)
        error = 100 * (5 * result.breaks_yr[lengths > 0].sum() / later.sum() - 1)
        caught = [100 * gain_curve(score, lengths, later)[10] for score in scores]
        promised = 5 * result.breaks_yr * (lengths > 0)
        ratio = gain_curve(scores[0], lengths, promised)[10] * promised.sum() / (caught[0] / 100 * later.sum())
        return cut, int(later.sum()), *caught, error, float(ratio), seconds

    rows = [row(2008), row(2013)]
    pooled = np.average([one[2:8] for one in rows], axis=0, weights=[one[1] for one in rows])
    header = (
        "Trained to",
        "Later breaks",
        "Forecast",
        "Age",
        "Past breaks",
        "Gradient boosting",
        "Total off by (%)",
        "Top 5%: promised over real",
        "Seconds",
    )
    table(
        "Kitchener: % of the next five years' breaks in the top 5% of length",
        header,
        [*rows, ("pooled", None, *pooled, None)],
    )


def programme(data: Path) -> None:
    mains, breaks, options = _kitchener(data)
    every = forecast_breaks(mains, breaks, options, QUIET).records
    known = forecast_breaks(mains, breaks, replace(options, last_year=2008), QUIET)
    assets, table_of_pipes = known.assets, known.pipe_table()
    laid, lengths = assets.year[assets.of_row], assets.row_length_m
    exists, unit = ~(laid > 2008) & (lengths > 0), np.ones(len(laid))
    pipes = ScoredPipes(
        assets.ids,
        unit,
        unit,
        lengths,
        assets.diam_mm[assets.of_row],
        breaks_yr=table_of_pipes["breaks_yr"].to_numpy() * exists,
        is_left_out=1.0 - exists,
    )
    # Each job costs as much as 50 m of pipe of the usual size.
    plan = plan_renewal(pipes, PlanOptions(years=10, job_cost=50 * formula_price(150)), QUIET)
    later = (every.year > 2008) & np.isin(every.asset, assets.of_row[exists])
    row_of = np.unique(assets.of_row, return_index=True)[1]

    def avoided(years: Floats) -> float:
        """A pipe is renewed in the middle of its year."""
        return float(np.clip(np.nan_to_num(every.year - 2008 - years[row_of[every.asset]] + 0.5), 0, 1)[later].sum())

    def sorted_by(score: Floats) -> Floats:
        order = np.flatnonzero(exists)[np.argsort(-np.nan_to_num(score[exists], nan=np.inf), kind="stable")]
        return in_years(
            order,
            np.where(plan.selected, formula_price(pipes.diam_mm) * lengths, plan.cost) + plan.options.job_cost,
            plan.budget,
        )

    years = plan.year_table()
    promise = float((years["breaks_0"] - years["breaks_yr"]).sum())
    cases = {
        "ours": plan.year,
        "oldest first": sorted_by(-laid),
        "past breaks a metre": sorted_by(table_of_pipes["n_breaks"].to_numpy() / lengths),
    }
    rows = [
        (name, 100 * avoided(own) / later.sum(), promise / avoided(own) if own is plan.year else None)
        for name, own in cases.items()
    ]
    table(
        "Kitchener, planned in 2008 at 1% a year, to 2018",
        ("Plan", "Real breaks avoided (%)", "Promised over real"),
        rows,
    )


def large_programme(_: Path) -> None:
    count, side, random = 100_000, 224, np.random.default_rng(1)
    ends = [(pipe // 2, pipe // 2 + (side if pipe % 2 else 1)) for pipe in range(count)]
    unit, rates = np.ones(count), random.gamma(0.3, 0.03, count)
    pipes = ScoredPipes(
        list(map(str, range(count))),
        unit,
        unit,
        random.uniform(10, 150, count),
        150 * unit,
        year_laid=random.uniform(1900, 2020, count),
        breaks_yr=rates,
        lost_m3=random.gamma(1, 50, count),
        ends=ends,
    )
    options = PlanOptions(years=20, job_cost=5000, ageing_pct=2)
    seconds = timed(lambda: plan_report(plan_renewal(pipes, options, QUIET)).html())[1]
    table("100,000 pipes over 20 years, with the report", ("Seconds", "MB"), [(seconds, peak_memory_mb())])


def _deficit(network: Any) -> float:
    """By plain WNTR."""
    model = to_wntr(network, QUIET)
    pressure = plain_wntr(model).node["pressure"].iloc[0]
    return float(sum(max(j.demand_lps, 0) * max(28 - pressure[j.id], 0) for j in network.junctions))


def _stressed(path: Path) -> Any:
    """At the peak, with pipes aged at random, and demand raised until a quarter of it lacks pressure."""
    network, random = read_inp(path, QUIET), np.random.default_rng(1)
    steady = snapshot(network, chosen_time(network, None, QUIET), QUIET)
    steady = replace(
        steady, pipes=tuple(replace(p, roughness=p.roughness * random.uniform(0.6, 0.9)) for p in steady.pipes)
    )
    for factor in 1.1 ** np.arange(1, 40):
        raised = supplied_state(steady, float(factor))[0]
        demand = np.maximum([junction.demand_lps for junction in raised.junctions], 0)
        if demand[simulate(raised, feedback=QUIET).junction_table()["press_m"] < 28].sum() > demand.sum() / 4:
            break
    return raised


def _sorted(network: Any, score: Any, steps: int, budget: float) -> Any:
    pipes, sizes = list(network.pipes), built_in_for(network)
    for row in np.argsort(-np.nan_to_num(score), kind="stable"):
        size = min(sizes.next_size_up(pipes[row].diam_mm) + steps, len(sizes.diameters_mm) - 1)
        if (cost := pipes[row].length_m * sizes.cost_per_m[size]) <= budget:
            wider = max(sizes.diameters_mm[size], pipes[row].diam_mm)
            pipes[row], budget = (
                replace(pipes[row], diam_mm=wider, roughness=max(pipes[row].roughness, 130.0)),
                budget - cost,
            )
    return replace(network, pipes=tuple(pipes))


def upgrades(data: Path) -> None:
    def rows(name: str) -> Iterator[tuple[Any, ...]]:
        network = _stressed(network_file(data, name))
        value, today = (
            network.graph.length @ built_in_for(network).prices_of(network.graph.diameter, QUIET),
            _deficit(network),
        )
        flows = simulate(network, feedback=QUIET).pipe_table()
        scores = (
            flows["loss_m_km"],
            flows["vel_ms"],
            rank_renewal(network, RenewalOptions(), QUIET).pipe_table()["ren_score"],
        )
        for share in (0.05,) if name == "Net6" else (0.02, 0.05):
            result, seconds = timed(partial(upgrade_pipes, network, UpgradeOptions(share * value), QUIET))
            sorts = [
                min(_deficit(_sorted(network, score.to_numpy(), steps, share * value)) for steps in (1, 2))
                for score in scores
            ]
            left = [100 * deficit / today for deficit in (_deficit(result.network), *sorts)]
            yield name, 100 * share, *left, 100 - 100 * left[0] / max(min(left[1:]), 1e-9), seconds, peak_memory_mb()

    header = (
        "Network",
        "Budget (%)",
        "Ours",
        "By unit head loss",
        "By velocity",
        "By the ranking",
        "Less than the best sort (%)",
        "Seconds",
        "MB",
    )
    names = ("Net3", "Modena", "C-Town", "L-TOWN", "ky4", "Net6")
    table("% of the pressure deficit left, by plain WNTR", header, (row for name in names for row in rows(name)))


BENCHMARKS = (kitchener, programme, large_programme, upgrades)
