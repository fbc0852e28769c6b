from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, legend, plot, svg
from ..report.page import Page, aliases
from ..report.palette import BLUE, GREY, HEAT, INK, RED
from ..report.sketch import network_sketch
from ..units import HOUR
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
        sketch.lines(
            [network.path(network.pipes[p]) for p in np.flatnonzero(result.plausible_pipes)],
            HEAT[2],
            3,
            tr("Plausible"),
        )
        sketch.points(xy[result.sensor_nodes], BLUE, 4, tr("Sensors"))
        sketch.points(xy[[result.best]], INK, 6, tr("Best junction"))
        page.figure(sketch.svg())
    page.heading(tr("The best junctions"))
    page.table(
        aliases("burst_rank", "id", "burst_lps", "misfit_m", "plausible"),
        (
            (
                int(result.rank[j]),
                network.junctions[j].id,
                result.flow_lps[j],
                result.misfit_m[j],
                bool(result.plausible[j]),
            )
            for j in np.argsort(result.rank)[:_TOP]
            if not np.isnan(result.rank[j])
        ),
    )
    page.heading(tr("Convergence of the search"))
    runs, misfits = np.array(result.convergence).T
    page.figure(plot([Series("", runs, misfits, BLUE)], tr("Simulations"), tr("Misfit (m)"), height=220))
    page.heading(tr("Measured and fitted pressure"))
    page.figure(
        svg(
            800,
            20,
            legend([(tr("Measured"), INK), (tr("Without a burst"), GREY), (tr("With the best burst"), RED)], 2, 14),
        )
    )
    hours, evidence = result.times_s / HOUR, result.evidence
    for column, name in enumerate(result.sensor_names):
        ground = network.graph.elevation[result.sensor_nodes[column]]
        measured, expected = evidence.measured[:, column] - ground, evidence.expected[:, column] - ground
        if not np.isnan(measured - expected).all():
            lines = [
                Series("", hours, measured, INK, "dots" if len(hours) < 60 else "line"),
                Series("", hours, expected, GREY, "dashed"),
                Series("", hours, expected + result.effect_m[:, column], RED),
            ]
            page.figure(plot(lines, tr("Hour"), tr("Pressure (m)"), 400, 200, name))
    return page
