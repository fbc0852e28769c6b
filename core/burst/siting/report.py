"""The report on where to put loggers."""

from __future__ import annotations

import numpy as np

from ...messages import tr
from ...report.charts import Series, plot
from ...report.page import Page, alias
from ...report.palette import BLUE, GREY, HEAT
from ...report.sketch import network_sketch
from .siting import Siting


def siting_report(result: Siting) -> Page:
    finding = tr(
        "With {count} new loggers, about {after:.0%} of bursts could be placed within {reach:g} m. Without them it is "
        "{before:.0%}.",
        count=len(result.junctions),
        after=result.shares[-1],
        reach=result.options.reach_m,
        before=result.shares[0],
    )
    network = result.network
    page, sketch = Page(tr("Where to put loggers"), finding), network_sketch(network)
    poor = [network.path(pipe) for pipe, located in zip(network.pipes, result.pipe_table()["located"]) if located < 50]
    sketch.lines(poor, HEAT[2], 2, tr("A burst here is more likely misplaced"))
    existing = [network.node_index[name] for name in result.options.existing]
    sketch.points(network.graph.xy[existing], GREY, 5, tr("Sensors"))
    numbers = [str(number + 1) for number in range(len(result.junctions))]
    sketch.points(network.graph.xy[result.junctions], BLUE, 9, tr("New loggers"), numbers)
    page.map = sketch
    page.heading(tr("Fit them in this order"))
    page.frame(result.sensor_table())
    curve = Series("", range(len(result.shares)), 100 * np.array(result.shares), BLUE)
    page.figure(plot([curve], tr("New loggers"), alias("located")))
    page.advise(tr("These shares are estimates from the model, for a day of readings and a reference day."))
    return page
