"""The report on a plan: its projects, and what it and other budgets would do over the years."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..display import Amount, Money, retitled
from ..geometry import Path
from ..messages import listed, mark, tr
from ..report.charts import Series, bars, plot
from ..report.page import Page, alias, priced, shown
from ..report.palette import BLUE, GREEN, GREY, ORANGE, RED, SKY
from ..report.sketch import middle, number_first, pipes_sketch
from ..types import Floats
from .outlook import Outlook, in_years
from .plan import RISK_NAMES, Plan

_MOST_PROJECTS, _NUMBERED = 100, 10
_LAST_YEAR = {"breaks": "breaks_yr", "low": "breaks_lo", "high": "breaks_hi", "nothing": "breaks_0"}
_BUDGET_FACTORS = (0.5, 2.0)
# Where no ageing was stated, the spend that holds today's breaks is given for this much, in % a year.
_EXAMPLE_AGEING = 2.0


def plan_report(plan: Plan, paths: Sequence[Path] = ()) -> Page:
    """``paths`` has one for each pipe, if they have a geometry."""
    page, projects = Page(tr("Renewal plan"), _finding(plan)), plan.project_table()
    if sketch := pipes_sketch(paths, plan.pipes.length_m):
        sketch.lines([paths[pipe] for pipe in np.flatnonzero(plan.selected)], BLUE, 3, tr("Within the budget"))
        firsts = (np.flatnonzero(plan.project == number)[0] for number in projects.index[:_NUMBERED])
        number_first(sketch, [middle(paths[pipe]) for pipe in firsts], tr("Projects"))
        page.map = sketch
    page.advise(tr("Renew them in this order, after checking each against planned roadworks."))
    page.heading(tr("Projects"))
    first = projects.head(_MOST_PROJECTS)
    names = [listed((plan.pipes.ids[pipe] for pipe in np.flatnonzero(plan.project == n)), 3) for n in first.index]
    laid = [None if np.isnan(year) else f"{year:.0f}" for year in first["laid"]]
    first = first.assign(n_pipes=names, laid=laid, material=first["material"].map(lambda name: name or None))
    page.frame(
        first.astype({"plan_year": int}) if plan.options.years > 1 else first.drop(columns="plan_year"), len(projects)
    )
    if plan.expected is None:
        _classes(page, plan)
    elif plan.options.years > 1:
        _years(page, plan)
    else:
        _other_budgets(page, plan, np.nan_to_num(plan.expected))
    return page


def _finding(plan: Plan) -> str:
    years, selected = plan.options.years, plan.selected
    text = mark("{count} pipes ({km:.2f} km) fit the budget of {budget:,.0f}, at a cost of {cost:,.0f}.")
    if years > 1:
        text = mark(
            "In {years} years at {budget:,.0f} a year, {count} pipes ({km:.2f} km) are renewed for {cost:,.0f}."
        )
    finding = tr(
        text,
        years=years,
        count=int(selected.sum()),
        km=plan.pipes.length_m[selected].sum() / 1000,
        budget=Money(plan.budget),
        cost=Money(plan.cost[selected].sum()),
    )
    if plan.expected is None:
        return finding
    (name, unit), risk = retitled(plan.unit), np.nan_to_num(plan.expected)
    finding += " " + tr(
        "As {count} projects they remove {share:.0%} of the risk, which today is {total} {unit}.",
        count=int(np.nan_to_num(plan.project).max()),
        share=plan.removable[selected].sum() / (risk.sum() or 1),
        total=Amount(unit.of(risk.sum())),
        unit=name,
    )
    if years > 1:
        last = plan.year_table().iloc[-1]
        finding += " " + tr(
            "The last year should have {breaks} breaks, between {low} and {high}, against {nothing} with no renewal.",
            **{key: shown(float(last[field])) for key, field in _LAST_YEAR.items()},
        )
    return finding


def _other_budgets(page: Page, plan: Plan, risk: Floats) -> None:
    page.heading(tr("What another budget would remove"))
    spent = np.append(0, np.cumsum(plan.cost[plan.order]))
    removed = np.append(0, 100 * np.cumsum(plan.removable[plan.order]) / (risk.sum() or 1))
    near, last = spent <= max(4 * plan.budget, spent[:2].max()), int(plan.selected.sum())
    lines = [
        Series("", spent[near], removed[near], BLUE),
        Series(tr("This plan"), spent[[last]], removed[[last]], RED, "ring"),
    ]
    page.figure(plot(lines, priced(tr("Budget")), tr("Risk removed (%)")))


def _years(page: Page, plan: Plan) -> None:
    options, cost = plan.options, plan.cost_with_jobs
    outlook, years = Outlook(plan.pipes, options.years, options.ageing_pct), np.arange(1, options.years + 1)
    cases = [
        (tr("No renewal"), 0.0, in_years(plan.order, cost, 0), GREY),
        (tr("This plan"), plan.budget, plan.year, BLUE),
    ]
    for factor, colour in zip(_BUDGET_FACTORS, (SKY, GREEN)):
        budget = factor * plan.budget
        cases.append((tr("Budget × {factor:g}", factor=factor), budget, in_years(plan.order, cost, budget), colour))
    if (oldest := plan.oldest_first) is not None:
        cases.append((tr("Oldest first"), plan.budget, in_years(oldest, cost, plan.budget), ORANGE))
    page.heading(tr("Beside other budgets"))
    page.table(
        ("", priced(tr("Budget")), tr("Breaks in all"), tr("In the last year"), tr("Not delivered in all (m³)")),
        (
            (
                name,
                budget,
                float((breaks := outlook.breaks(year)).sum()),
                float(breaks[-1]),
                float(outlook.water_m3(year).sum()),
            )
            for name, budget, year, _ in cases
        ),
    )
    ageing = options.ageing_pct or _EXAMPLE_AGEING
    holding = Outlook(plan.pipes, options.years, ageing).holding_budget(plan.order, cost)
    if not options.ageing_pct:
        page.text(tr("No ageing is assumed, so today's breaks go on as they are without any spend."))
    page.text(
        tr(
            "If breaks grow by {ageing:g}% a year, holding them at today's number takes {money:,.0f} a year. Ageing is "
            "a scenario: the records cannot tell it.",
            ageing=ageing,
            money=Money(holding),
        )
    )
    table = plan.year_table()
    for field, low, high, measure in (
        ("breaks_yr", "breaks_lo", "breaks_hi", outlook.breaks),
        ("risk_m3_yr", "risk_lo_m3", "risk_hi_m3", outlook.water_m3),
    ):
        lines = [Series(name, years, measure(year), colour) for name, _, year, colour in cases]
        lines += [Series("", years, table[edge].to_numpy(), BLUE, "dashed") for edge in (low, high)]
        page.figure(plot(lines, alias("plan_year"), alias(field), height=260))
    page.text(tr("Nine years in ten should fall between the dashed lines, which allow for chance and for the weather."))
    page.heading(tr("Year by year"))
    page.frame(table)


def _classes(page: Page, plan: Plan) -> None:
    page.heading(tr("Length by class"))
    stacks = [
        (
            name,
            [plan.pipes.length_m[some & (plan.risk_class == level)].sum() / 1000 for level in range(5, 0, -1)],
            colour,
        )
        for name, some, colour in (
            (tr("Within the budget"), plan.selected, BLUE),
            (tr("Left for later"), ~plan.selected, GREY),
        )
    ]
    page.figure(bars([tr(name) for name in reversed(RISK_NAMES)], stacks, unit="km"))
