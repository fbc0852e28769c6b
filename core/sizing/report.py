"""The report on pipe sizes."""

from __future__ import annotations

import numpy as np

from ..display import Money
from ..messages import tr
from ..prices import NO_WIDER
from ..report.charts import Series, plot
from ..report.page import Page, alias, aliases
from ..report.palette import BLUE, HEAT, RED
from ..report.sketch import network_sketch
from .sizing import Sizing

_MOST_ROWS = 15


def sizing_report(result: Sizing) -> Page:
    front, chosen = result.front, result.chosen
    finding = tr("The design that was applied changes no pipe. Designs found: {count}.", count=len(front.capital))
    if result.capital_cost:
        finding = tr(
            "The pipes cost {cost:,.0f} in the design that was applied, number {design} of {count}. The cheapest "
            "design costs {least:,.0f}.",
            design=chosen + 1,
            count=len(front.capital),
            cost=Money(result.capital_cost),
            least=Money(front.capital[0]),
        )
    page = Page(tr("Pipe sizes"), " ".join([finding, *result.cautions]), result.time_s)
    network, growth = result.network, result.network.graph.diameter / result.old_diam_mm
    page.map = sketch = network_sketch(network)
    for title, some, colour in (
        (tr("Narrower"), growth * NO_WIDER < 1, HEAT[1]),
        (tr("Wider"), growth > NO_WIDER, BLUE),
    ):
        sketch.lines([network.path(network.pipes[pipe]) for pipe in np.flatnonzero(some)], colour, 2, title)
    works = result.pipe_table().assign(length_m=network.graph.length).query("cost > 0")
    if len(works):
        page.heading(tr("The dearest pipes"))
        page.frame(works.nlargest(_MOST_ROWS, "cost")[["length_m", "old_diam", "diam_mm", "cost"]], len(works))
    merit, name = (front.surplus_kw, "surplus_kw") if result.is_pumped else (front.resilience, "resilience")
    page.heading(tr("The front"))
    marks = [
        Series(tr("Designs"), front.annual, merit, BLUE, "dots"),
        Series(tr("Chosen"), front.annual[[chosen]], merit[[chosen]], RED, "ring"),
    ]
    page.figure(plot(marks, alias("annual"), alias(name)))
    page.text(tr("Hydraulic solves") + f": {front.solves:,}")
    page.advise(tr("To apply another design, run again with the same settings and its number as 'Design to apply'."))
    rows = np.union1d(np.linspace(0, len(merit) - 1, 10).round().astype(int), [chosen]).tolist()
    page.table(
        aliases("design", "capital", "annual", name, "lift_m", "chosen"),
        ((r + 1, front.capital[r], front.annual[r], merit[r], front.lift_m[r], r == chosen) for r in rows),
    )
    page.heading(tr("Pipes by diameter"))
    pipes = result.pipe_table().assign(n_pipes=1, length_m=network.graph.length)
    page.frame(pipes.groupby("diam_mm")[["n_pipes", "length_m", "cost"]].sum())
    return page
