from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, bars, plot
from ..report.page import Page, aliases
from ..report.palette import BLUE, GREY
from .plan import RISK_NAMES, Plan
from .ranking import LOAD_CLASSES, Ranking

_TOP = 20


def ranking_report(result: Ranking) -> Page:
    pipes, length = result.network.pipes, result.network.graph.length
    order = np.argsort(result.rank)
    page = Page(
        tr("Pipes ranked for renewal"),
        tr(
            "Pipe {first} ranks first. {urgent} of {count} pipes ({km:.2f} km) are urgent. Time steps used: {steps}.",
            first=pipes[order[0]].id,
            urgent=int(result.urgent.sum()),
            count=len(pipes),
            km=length[result.urgent].sum() / 1000,
            steps=result.steps,
        ),
    )
    page.text(
        tr(
            "The ranking is hydraulic: it finds pipes that are both central and heavily loaded. It knows nothing of "
            "their condition."
        )
    )
    page.heading(tr("The first pipes"))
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
    page.figure(bars([tr(name) for name in LOAD_CLASSES], [(tr("Length (km)"), kilometres, BLUE)]))
    return page


def plan_report(plan: Plan) -> Page:
    page = Page(
        tr("Renewal plan"),
        tr(
            "{count} pipes ({km:.2f} km) fit the budget of {budget:,.0f}, at a cost of {cost:,.0f}.",
            count=int(plan.selected.sum()),
            km=plan.pipes.length_m[plan.selected].sum() / 1000,
            budget=plan.budget,
            cost=plan.cost[plan.selected].sum(),
        ),
    )
    page.heading(tr("Length by risk class (km)"))
    stacks = [
        (
            name,
            [plan.pipes.length_m[chosen & (plan.risk_class == level)].sum() / 1000 for level in range(5, 0, -1)],
            colour,
        )
        for name, chosen, colour in (
            (tr("Within the budget"), plan.selected, BLUE),
            (tr("Left for later"), ~plan.selected, GREY),
        )
    ]
    page.figure(bars([tr(name) for name in reversed(RISK_NAMES)], stacks))
    page.heading(tr("The first pipes"))
    page.table(
        aliases("plan_rank", "pipe", "length_m", "risk", "risk_class", "plan_cost"),
        (
            (
                int(plan.rank[i]),
                plan.pipes.ids[i],
                plan.pipes.length_m[i],
                plan.risk[i],
                tr(RISK_NAMES[int(plan.risk_class[i]) - 1]),
                plan.cost[i],
            )
            for i in [i for i in np.argsort(plan.rank) if plan.selected[i]][:100]
        ),
    )
    return page
