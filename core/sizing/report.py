from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page, alias, aliases
from ..report.palette import BLUE, RED
from ..units import HOUR
from .sizing import Sizing


def sizing_report(result: Sizing) -> Page:
    front, chosen = result.front, result.chosen
    page = Page(
        tr("Pipe sizes"),
        tr(
            "Design {design} of {count} was applied, at a capital cost of {cost:,.0f}. The cheapest costs "
            "{least:,.0f}. Design hour: {hour:g}. Solves: {solves:,}.",
            design=chosen + 1,
            count=len(front.capital),
            cost=result.capital_cost,
            least=front.capital[0],
            hour=result.time_s / HOUR,
            solves=front.solves,
        ),
    )
    merit, name = (front.surplus_kw, "surplus_kw") if result.is_pumped else (front.resilience, "resilience")
    page.heading(tr("The front"))
    marks = [
        Series(tr("Designs"), front.annual, merit, BLUE, "dots"),
        Series(tr("Chosen"), front.annual[[chosen]], merit[[chosen]], RED, "ring"),
    ]
    page.figure(plot(marks, alias("annual"), alias(name)))
    page.text(tr("To apply another design, run again with the same settings and its number as 'Design to apply'."))
    rows = np.union1d(np.linspace(0, len(merit) - 1, 10).round().astype(int), [chosen]).tolist()
    page.table(
        aliases("design", "capital", "annual", name, "lift_m", "chosen"),
        ((r + 1, front.capital[r], front.annual[r], merit[r], front.lift_m[r], r == chosen) for r in rows),
    )
    page.heading(tr("Pipes by diameter"))
    graph = result.network.graph
    page.table(
        aliases("diam_mm", "n_pipes", "length_m", "cost"),
        (
            (
                size,
                int((graph.diameter == size).sum()),
                graph.length[graph.diameter == size].sum(),
                result.pipe_cost[graph.diameter == size].sum(),
            )
            for size in np.unique(graph.diameter)
        ),
    )
    return page
