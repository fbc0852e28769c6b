"""The report on upgrades."""

from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page, priced
from ..report.palette import BLUE, GREEN, HEAT, ORANGE
from ..report.sketch import network_sketch
from .upgrade import ACTIONS, Upgrade, verdict


def upgrade_report(result: Upgrade) -> Page:
    page, network = Page(tr("Upgrades for pressure"), verdict(result), result.time_s), result.network
    if not result.deficits[0]:
        return page
    sketch, xy = network_sketch(network), network.graph.xy[: len(network.junctions)]
    was_short, is_short = result.short
    sketch.points(xy[was_short & ~is_short], GREEN, 2.5, tr("Pressure restored"))
    sketch.points(xy[is_short], HEAT[3], 2.5, tr("Still short of pressure"))
    for action, colour in zip(ACTIONS[1:], (ORANGE, BLUE)):
        paths = [network.path(pipe) for pipe, own in zip(network.pipes, result.actions) if own == action]
        sketch.lines(paths, colour, 3.5, tr(action))
    page.map = sketch
    if result.order:
        table = result.pipe_table().assign(length_m=network.graph.length).iloc[result.order]
        columns = ["order", "action", "length_m", "old_diam", "diam_mm", "cost", "gain_pct"]
        table = table.assign(action=table["action"].map(tr))[columns]
        page.heading(tr("The works, in order"))
        page.frame(table.head(60), len(table))
        page.heading(tr("What a smaller budget would remove"))
        removed = 100 - 100 * result.deficits / result.deficits[0]
        curve = Series("", np.append(0, np.cumsum(table["cost"])), removed, BLUE)
        page.figure(plot([curve], priced(tr("Budget")), tr("Deficit removed (%)")))
    page.advise(tr("Simulate the upgraded network over several days, to see that its tanks still fill."))
    return page
