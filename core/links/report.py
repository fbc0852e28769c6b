from __future__ import annotations

from ..display import Amount, Money, retitled
from ..messages import mark, tr
from ..report.charts import Series, plot
from ..report.page import Page, alias
from ..report.palette import BLUE, INK
from ..report.sketch import middle, network_sketch, number_first
from .links import Links

_NUMBERED = 15


def links_report(result: Links) -> Page:
    table, page = result.pipe_table(), Page(tr("Where to add link mains"), _finding(result))
    sketch, paths = network_sketch(result.network), [result.network.path(pipe) for pipe in result.pipes]
    sketch.lines(paths, BLUE, 3, tr("New mains"))
    number_first(sketch, [middle(path) for path in paths[:_NUMBERED]], "", INK)
    page.map = sketch
    if not paths:
        page.advise(tr("Try a larger budget, or 'Place valves'."))
        return page
    page.advise(tr("Build them in this order, each with a valve at both ends. Check each route on the ground."))
    page.heading(tr("New mains"))
    page.frame(table)
    page.text(
        tr(
            "The gain of them all is from running every failure again. Each link's share of it is from its trials on "
            "the outages that it helps."
        )
    )
    spent, gained = [0, *table["cost"].cumsum()], [0, *table["total_pct"]]
    series = [Series("", spent, gained, BLUE), Series("", spent, gained, BLUE, "dots")]
    page.figure(plot(series, alias("cost"), alias("total_pct")))
    return page


def _finding(result: Links) -> str:
    if not result.picks:
        return tr("No link main within the budget of {budget:,.0f} lessens the loss.", budget=Money(result.budget))
    table, (name, unit) = result.pipe_table(), retitled(result.unit)
    works = tr(
        "{count} new mains, {length:,.0f} m in all, cost {cost:,.0f}.",
        count=len(table),
        length=table["length_m"].sum(),
        cost=Money(table["cost"].sum()),
    )
    text = mark("They cut the loss from an average failure by {gain:.0%}, from {before} to {after} {unit}.")
    if result.is_yearly:
        text = mark("They cut the loss expected in a year by {gain:.0%}, from {before} to {after} {unit}.")
    before, after = Amount(unit.of(result.before)), Amount(unit.of(result.after))
    return f"{works} {tr(text, gain=result.gains.sum(), before=before, after=after, unit=name)}"
