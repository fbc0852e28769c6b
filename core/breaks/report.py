from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..display import Amount
from ..geometry import Path
from ..messages import tr
from ..numeric import sums
from ..report.charts import Series, plot
from ..report.page import Page, alias, shown
from ..report.palette import BLUE, GREY, HEAT, ORANGE
from ..report.sketch import pipes_sketch
from .forecast import FORECAST, SHARES, BackTest, Forecast, gain_curve
from .model import years_on_record


def forecast_report(result: Forecast, paths: Sequence[Path] = ()) -> Page:
    """``paths`` has one for each row, if they have a geometry."""
    assets, rates = result.assets, result.breaks_yr
    top = gain_curve(rates / np.maximum(assets.length_m, 1e-9), assets.length_m, 1e6 * rates)
    finding = tr(
        "Expect about {count} breaks a year in {km} km of pipe. The worst 5% of the length should have {share:.0%} of "
        "them.",
        count=shown(float(rates.sum())),
        km=Amount(assets.length_m.sum() / 1000),
        share=np.interp(0.05, SHARES, top),
    )
    page = Page(tr("Forecast of breaks"), finding)
    if sketch := pipes_sketch(paths, assets.row_length_m):
        order = np.argsort(-np.nan_to_num(result.pipe_table()["break_rate"].to_numpy()), kind="stable")
        before = np.cumsum(np.append(0, np.nan_to_num(assets.row_length_m)[order]))
        for percent, colour, width in ((25, HEAT[1], 1.5), (5, HEAT[3], 3)):
            worst = order[before[:-1] < before[-1] * percent / 100]
            sketch.lines([paths[row] for row in worst], colour, width, tr("Top {percent}%", percent=percent))
        page.map = sketch
    page.advise(tr("Run 'Plan renewal' on this layer to turn the forecast into projects."))
    page.heading(tr("The pipes most likely to break"))
    page.frame(result.pipe_table().assign(length_m=assets.row_length_m).nlargest(15, "breaks_yr"))
    page.heading(tr("A test on your own records"))
    if result.back_test:
        _back_test(page, result.back_test)
    else:
        page.text(tr("The records are too few or too short to test the forecast on."))
    _rates(page, result, tr("Material"), [name or "–" for name in assets.material])
    _rates(
        page, result, tr("Decade laid"), ["–" if np.isnan(year) else f"{year // 10 * 10:.0f}" for year in assets.year]
    )
    if result.records.fates:
        page.heading(tr("What became of the records"))
        page.table(["", tr("Count")], ((tr(fate), len(names)) for fate, names in result.records.fates.items()))
    return page


def _back_test(page: Page, test: BackTest) -> None:
    page.text(
        tr(
            "With the records from {year} on hidden, the method expected {expected:,.0f} breaks in those years. There "
            "were {observed:,}.",
            year=test.first_year,
            expected=test.expected,
            observed=test.observed,
        )
    )
    rows = [
        (tr(name), *(100 * np.interp((0.05, 0.1, 0.25), SHARES, curve)).tolist()) for name, curve in test.caught.items()
    ]
    page.table(
        [tr("Breaks caught (%), ranking by"), *(tr("Top {percent}%", percent=share) for share in (5, 10, 25))], rows
    )
    if max(rows, key=lambda row: row[2])[0] != tr(FORECAST):
        page.text(tr("Here a simpler ranking did better than the forecast. Treat the forecast with care."))
    lines = [
        Series(tr(name), 100 * SHARES, 100 * curve, colour)
        for (name, curve), colour in zip(test.caught.items(), (BLUE, ORANGE, GREY))
    ]
    page.figure(plot(lines, tr("Share of length (%)"), tr("Share of later breaks (%)")))


def _rates(page: Page, result: Forecast, title: str, labels: list[str]) -> None:
    assets, records = result.assets, result.records
    names, group = np.unique(labels, return_inverse=True)
    exposure = assets.length_m * years_on_record(assets, records.begin, records.end)
    length, metre_years, expected = (
        sums(group, values, len(names)) for values in (assets.length_m, exposure, result.breaks_yr)
    )
    counts = np.bincount(group[records.asset], minlength=len(names))
    page.heading(title)
    page.table(
        [
            title,
            tr("Length (km)"),
            alias("n_breaks"),
            tr("On record, for 100 km a year"),
            tr("Forecast, for 100 km a year"),
        ],
        (
            (
                name,
                length[g] / 1000,
                int(counts[g]),
                1e5 * counts[g] / metre_years[g] if metre_years[g] else None,
                1e5 * expected[g] / length[g],
            )
            for g, name in enumerate(names.tolist())
            if length[g]
        ),
    )
