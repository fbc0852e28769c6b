from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, bars, plot
from ..report.page import Page, aliases
from ..report.palette import BLUE, GREY, HEAT
from ..report.sketch import middle, network_sketch, number_first
from .ranking import LOAD_CLASSES, Ranking

_TOP = 20


def ranking_report(result: Ranking) -> Page:
    pipes, length = result.network.pipes, result.network.graph.length
    order = np.argsort(result.rank)
    page = Page(
        tr("Pipes ranked for renewal"),
        tr(
            "Pipe {first} ranks first. {urgent} of {count} pipes ({km:.2f} km) are urgent.",
            first=pipes[order[0]].id,
            urgent=int(result.urgent.sum()),
            count=len(pipes),
            km=length[result.urgent].sum() / 1000,
        ),
    )
    page.map = sketch = network_sketch(result.network)
    paths = [result.network.path(pipes[i]) for i in order[: max(len(order) // 10, _TOP)]]
    sketch.lines(paths[: len(order) // 10], HEAT[2], 2, tr("Top {percent}%", percent=10))
    sketch.lines([result.network.path(pipes[i]) for i in np.flatnonzero(result.urgent)], HEAT[4], 3.5, tr("Urgent"))
    number_first(sketch, list(map(middle, paths[:5])), tr("The first pipes"), BLUE)
    page.advise(
        tr(
            "The ranking is hydraulic: it finds pipes that are both central and heavily loaded. It knows nothing of "
            "their condition."
        )
    )
    page.heading(tr("The first pipes"))
    page.text(tr("Time steps used: {steps}.", steps=result.steps))
    page.table(
        aliases("ren_rank", "pipe", "diam_mm", "length_m", "ren_score", "load", "power_w_m", "ren_urgent"),
        (
            (
                int(result.rank[i]),
                pipes[i].id,
                pipes[i].diam_mm,
                length[i],
                result.score[i],
                result.load[i],
                result.power_w_m[i],
                bool(result.urgent[i]),
            )
            for i in order[:_TOP]
        ),
    )
    power = (result.power_w_m * length)[order]
    if power.sum() > 0:
        page.heading(tr("How much of the friction loss the first pipes hold"))
        shares = [np.append(0, 100 * np.cumsum(values) / values.sum()) for values in (length[order], power)]
        lines = [
            Series(tr("In order of rank"), shares[0], shares[1], BLUE),
            Series(tr("At random"), [0, 100], [0, 100], GREY, "dashed"),
        ]
        page.figure(plot(lines, tr("Share of length (%)"), tr("Share of dissipated power (%)")))
    page.heading(tr("Load class"))
    classes = np.array(result.load_class)
    kilometres = [length[classes == name].sum() / 1000 for name in LOAD_CLASSES]
    page.figure(bars([tr(name) for name in LOAD_CLASSES], [(tr("Length"), kilometres, BLUE)], unit="km"))
    return page
