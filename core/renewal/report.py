from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..display import Amount, Money, retitled
from ..geometry import Path
from ..messages import listed, tr
from ..report.charts import Series, bars, plot
from ..report.page import Page, aliases, priced
from ..report.palette import BLUE, GREY, HEAT, RED
from ..report.sketch import middle, network_sketch, number_first, pipes_sketch
from ..types import Floats
from .plan import RISK_NAMES, Plan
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


def _projects_page(plan: Plan, risk: Floats, finding: str) -> Page:
    name, unit = retitled(plan.unit)
    projects, total = plan.project_table(), risk.sum() or 1.0
    finding += " " + tr(
        "As {count} projects they remove {share:.0%} of the risk, which today is {total} {unit}.",
        count=len(projects),
        share=risk[plan.selected].sum() / total,
        total=Amount(unit.of(risk.sum())),
        unit=name,
    )
    page = Page(tr("Renewal plan"), finding)
    page.heading(tr("Projects"))
    first = [
        listed((plan.pipes.ids[pipe] for pipe in np.flatnonzero(plan.project == number)), 4)
        for number in projects.index[:100]
    ]
    page.frame(projects.head(100).assign(n_pipes=first).dropna(axis=1, how="all"), len(projects))
    page.heading(tr("What another budget would remove"))
    order = np.argsort(plan.rank)[: np.count_nonzero(~np.isnan(plan.rank))]
    spent, removed = np.append(0, np.cumsum(plan.cost[order])), np.append(0, 100 * np.cumsum(risk[order]) / total)
    near, last = spent <= max(4 * plan.budget, spent[1]), int(plan.selected.sum())
    lines = [
        Series("", spent[near], removed[near], BLUE),
        Series(tr("This plan"), spent[[last]], removed[[last]], RED, "ring"),
    ]
    page.figure(plot(lines, priced(tr("Budget")), tr("Risk removed (%)")))
    return page


def plan_report(plan: Plan, paths: Sequence[Path] = ()) -> Page:
    """``paths`` has one for each pipe, if they have a geometry."""
    finding = tr(
        "{count} pipes ({km:.2f} km) fit the budget of {budget:,.0f}, at a cost of {cost:,.0f}.",
        count=int(plan.selected.sum()),
        km=plan.pipes.length_m[plan.selected].sum() / 1000,
        budget=Money(plan.budget),
        cost=Money(plan.cost[plan.selected].sum()),
    )
    by_loss = plan.expected is not None
    page = (
        _projects_page(plan, np.nan_to_num(plan.expected), finding)
        if plan.expected is not None
        else _risk_page(plan, finding)
    )
    if sketch := pipes_sketch(paths, plan.pipes.length_m):
        sketch.lines([paths[pipe] for pipe in np.flatnonzero(plan.selected)], BLUE, 3, tr("Within the budget"))
        order = plan.project if by_loss else np.where(plan.selected, plan.rank, np.nan)
        first = [np.flatnonzero(order == number) for number in range(1, 11)]
        number_first(sketch, [middle(paths[some[0]]) for some in first if len(some)], tr("In order of rank"))
        page.map = sketch
    page.advise(tr("Renew them in this order, after checking each against planned roadworks."))
    return page


def _risk_page(plan: Plan, finding: str) -> Page:
    page = Page(tr("Renewal plan"), finding)
    page.heading(tr("Length by class"))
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
    page.figure(bars([tr(name) for name in reversed(RISK_NAMES)], stacks, unit="km"))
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
