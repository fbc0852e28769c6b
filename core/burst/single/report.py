"""The report on one burst."""

from __future__ import annotations

import numpy as np

from ...messages import tr
from ...report.charts import Series, legend, plot, svg
from ...report.page import Page
from ...report.palette import BLUE, GREY, HEAT, INK, RED
from ...report.sketch import network_sketch
from ...units import HOUR
from .location import BurstLocation

_TOP = 15


def burst_report(result: BurstLocation) -> Page:
    network = result.network
    page = Page(tr("Burst location"), result.verdict())
    page.text(
        tr(
            "Misfit without a burst: {without:.3f} m. With the best burst: {best:.3f} m. Noise allowed for: "
            "{noise:.3f} m. Simulations: {count}.",
            without=result.no_burst_misfit_m,
            best=result.misfit_m[result.best],
            noise=result.noise_m,
            count=result.simulations,
        )
    )
    xy = network.graph.xy
    if result.evident and not np.isnan(xy).any():
        sketch = network_sketch(network)
        plausible = [network.path(network.pipes[pipe]) for pipe in np.flatnonzero(result.plausible_pipes)]
        sketch.lines(plausible, HEAT[2], 3, tr("Plausible"))
        sketch.points(xy[result.sensor_nodes], BLUE, 4, tr("Sensors"))
        sketch.points(xy[[result.best]], INK, 6, tr("Best junction"))
        page.map = sketch
        page.advise(tr("Search all the plausible pipes, from the best junction outward."))
    page.heading(tr("The best junctions"))
    best = result.junction_table().dropna(subset="burst_rank").nsmallest(_TOP, "burst_rank").reset_index()
    page.frame(best.astype({"burst_rank": int}).set_index("burst_rank")[["id", "burst_lps", "misfit_m", "plausible"]])
    if result.convergence:
        page.heading(tr("Convergence of the search"))
        runs, misfits = np.array(result.convergence).T
        page.figure(plot([Series("", runs, misfits, BLUE)], tr("Simulations"), tr("Misfit (m)"), height=220))
    page.heading(tr("The change in pressure, measured and fitted"))
    page.text(tr("Each is the difference from what would be expected without the burst."))
    page.figure(svg(800, 20, legend([(tr("Measured"), INK), (tr("With the best burst"), RED)], 2, 14)))
    hours, change = result.times_s / HOUR, result.evidence.measured - result.evidence.expected
    for column, name in enumerate(result.sensor_names):
        if not np.isnan(change[:, column]).all():
            lines = [
                Series("", hours, change[:, column], INK, "dots" if len(hours) < 60 else "line"),
                Series("", hours[[0, -1]], [0, 0], GREY, "dashed"),
                Series("", hours, np.where(np.isnan(change), np.nan, result.effect_m)[:, column], RED),
            ]
            page.figure(plot(lines, tr("Hour"), tr("Change (m)"), 400, 200, name))
    return page
