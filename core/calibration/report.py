"""The report on a calibration: its proof, what changed, and what to measure next."""

from __future__ import annotations

import numpy as np

from ..display import Amount
from ..fields import SENSOR_MEANINGS
from ..messages import listed, mark, tr
from ..report.charts import Series, plot
from ..report.page import Page, alias, aliases
from ..report.palette import BLUE, HEAT, INK, ORANGE
from ..report.sketch import Sketch, network_sketch
from ..uncertainty.survey import LOGGER
from ..units import HOUR
from .options import HEAD_SD_BOUNDS_M
from .result import BANDS_M, Calibration

_MOST_ROWS, _MOST_CHARTS = 30, 30


def calibration_report(result: Calibration) -> Page:
    page = Page(tr("Calibration"), result.verdict())
    page.map = _sketch(result)
    _advise(page, result)
    _proof(page, result)
    _changes(page, result)
    _charts(page, result)
    return page


def _sketch(result: Calibration) -> Sketch:
    network, sketch = result.solved, network_sketch(result.solved)
    xy, deviations = network.graph.xy, result.head_sd_m
    for low, high, colour in zip(HEAD_SD_BOUNDS_M[1:], (*HEAD_SD_BOUNDS_M[2:], np.inf), HEAT[2:]):
        name = tr("Uncertain by over {gap:.2g} m", gap=Amount(low))
        sketch.points(xy[: len(deviations)][(deviations > low) & (deviations <= high)], colour, 2, name)
    sketch.points(xy[[one.place for one in result.instruments if one.is_head]], BLUE, 4, tr("Sensors"))
    suspects = [network.path(network.links[k]) for one in result.suspects for k in (one.link, *one.rivals)]
    sketch.lines(suspects, INK, 4, tr("Seems shut"))
    return sketch


def _advise(page: Page, result: Calibration) -> None:
    if result.suspects:
        page.advise(
            tr(
                "Have a crew check the valves on the pipes that seem shut. If all are open, calibrate again without "
                "'Find closed pipes'."
            )
        )
    for advice, text in (
        (result.further_loggers, mark("Further loggers at {names} would remove {share:.0%} of the variance in heads.")),
        (
            result.further_tests,
            mark("Hydrant tests at {names} would remove {share:.0%} of the variance in fire flows."),
        ),
    ):
        names = listed(result.solved.junctions[one.junction].id for one in advice)
        page.advise(tr(text, names=names, share=sum(one.gain for one in advice)))


def _proof(page: Page, result: Calibration) -> None:
    own = result.comparison
    left_out = ~np.isnan(own.held_out)
    cases = (
        (tr("Fitted readings"), own.is_fitted, own.after),
        (tr("Times held out"), ~own.is_fitted, own.after),
        (tr("Sensors held out"), left_out, own.held_out),
    )
    rows = [
        (name, model, int(some.sum()), own.error_m(heads, some), *(100 * s for s in own.within_bands(heads, some)))
        for name, some, after in cases
        if some.any()
        for model, heads in ((tr("before"), own.before), (tr("after"), after))
    ]
    page.heading(tr("How well it fits"))
    bands = (tr("Within {gap:.2g} m, in %", gap=Amount(band)) for band in BANDS_M)
    page.table(("", tr("Model"), tr("Readings"), alias("misfit_m"), *bands), rows)
    page.text(
        tr(
            "A misfit is a root mean square. A sensor that is held out is compared with a fit that never saw it, so "
            "its offset counts against it."
        )
    )
    sensors = result.sensor_table().sort_values("after_m", ascending=False, kind="stable")
    sensors = sensors.assign(kind=sensors["kind"].map(tr)).rename(columns=SENSOR_MEANINGS)
    page.frame(sensors.head(_MOST_ROWS), len(sensors))


def _changes(page: Page, result: Calibration) -> None:
    if result.suspects:
        page.heading(tr("Pipes that seem shut"))
        page.frame(result.suspect_table().query("chosen")[["evidence", "rivals"]])
    page.heading(tr("What changed"))
    pipes = result.pipe_table().assign(length_m=result.network.graph.length)
    groups = pipes.groupby("group").agg(
        n_pipes=("length_m", "size"),
        length_m=("length_m", "sum"),
        old_rough=("old_rough", "median"),
        roughness=("roughness", "median"),
        loss_pct=("loss_pct", "median"),
    )
    page.frame(groups.nlargest(_MOST_ROWS, "length_m"), len(groups))
    page.text(tr("These are medians. Pipes that carry little water near no sensor follow their group."))
    areas = result.junction_table().groupby("area").agg(n_nodes=("area", "size"), demand_pct=("demand_pct", "median"))
    page.frame(areas.loc[areas["demand_pct"].abs().nlargest(_MOST_ROWS).index].round(1), len(areas))
    if settings := sorted(result.changed_settings(), key=lambda row: -abs(row[3] - row[2]))[:_MOST_ROWS]:
        page.table(aliases("id", "kind", "old_set_m", "new_set_m"), settings)


def _charts(page: Page, result: Calibration) -> None:
    own, network = result.comparison, result.solved
    places = np.array([one.place for one in result.instruments])[own.instrument]
    measured, before, after = (network.pressures(heads, places) for heads in (own.measured, own.before, own.after))
    page.heading(tr("Measured against modelled"))
    ends = [measured.min(), measured.max()]
    series = [
        Series(tr("before"), measured, before, ORANGE, "dots"),
        Series(tr("after"), measured, after, BLUE, "dots"),
        Series(tr("Measured"), ends, ends, INK, "dashed"),
    ]
    page.figure(plot(series, alias("measured_m"), alias("press_m")))
    loggers = [number for number in np.unique(own.instrument) if result.instruments[number].kind == LOGGER]
    for number in loggers[:_MOST_CHARTS]:
        rows = np.flatnonzero(own.instrument == number)
        rows = rows[np.argsort(own.time_s[rows], kind="stable")]
        lines = ((before, ORANGE, "line"), (after, BLUE, "line"), (measured, INK, "dots"))
        series = [Series("", own.time_s[rows] / HOUR, values[rows], *look) for values, *look in lines]
        page.figure(plot(series, tr("Hour"), alias("press_m"), 265, 190, result.instruments[number].name))
    if len(loggers) > _MOST_CHARTS:
        page.text(tr("The first {count} of {total:,}.", count=_MOST_CHARTS, total=len(loggers)))
