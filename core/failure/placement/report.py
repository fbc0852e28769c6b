from __future__ import annotations

import numpy as np

from ...display import Amount, retitled
from ...messages import tr
from ...report.charts import Series, plot
from ...report.page import Page, alias
from ...report.palette import BLUE, GREY
from ...report.sketch import network_sketch, number_first
from .placement import Placement


def placement_report(result: Placement) -> Page:
    table, (name, unit) = result.valve_table(), retitled(result.unit)
    finding = tr(
        "{count} new valves cut what an average failure shuts off by {gain:.0%}, from {before} to {after} {unit}.",
        count=len(table),
        gain=sum(result.gains),
        before=Amount(unit.of(result.mean_loss)),
        after=Amount(unit.of(result.mean_loss * (1 - sum(result.gains)))),
        unit=name,
    )
    page, sketch = Page(tr("Where to add valves"), finding), network_sketch(result.network)
    sketch.points([valve.xy for valve in result.existing if valve.xy], GREY, 2, tr("Isolation valves"))
    number_first(sketch, [valve.xy or (np.nan, np.nan) for valve in result.valves], tr("New valves"), BLUE)
    page.map = sketch
    page.heading(tr("Fit them in this order"))
    page.frame(table)
    page.advise(
        tr(
            "Each goes on its pipe, next to its junction. A valve with no gain of its own closes a loop together with "
            "the next."
        )
    )
    page.figure(
        plot([Series("", range(len(table) + 1), [0, *table["total_pct"]], BLUE)], tr("New valves"), alias("total_pct"))
    )
    return page
