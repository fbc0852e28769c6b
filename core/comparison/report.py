"""Who gains and who loses."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..display import Amount, Pressure, retitled
from ..frames import Table
from ..messages import listed, mark, tr
from ..network.elements import KIND_NAMES
from ..report.charts import Series, plot
from ..report.page import Page, aliases
from ..report.palette import BLUE, GREEN, GREY, INK, ORANGE, RED
from ..report.sketch import Sketch, network_sketch
from ..units import HOUR
from .changes import ADDED, CHANGED, REMOVED, SAME, SPLIT
from .compare import Comparison

NOTABLE_M = 0.5
"""A smaller change of pressure is neither a gain nor a loss. Our choice."""
_ROWS, _MOST_CHANGES, _MOST_TANKS = 10, 50, 12


def comparison_report(result: Comparison) -> Page:
    table = result.junction_table()
    customers = table.loc[result.customers] if result.customers else table
    gaining, losing = (customers[sign * customers["change_m"] >= NOTABLE_M] for sign in (1, -1))
    sentences = [_harm(result, customers), _works(result), _pressures(gaining, losing), _fires(result), _loss(result)]
    page = Page(tr("Two networks compared"), " ".join(filter(None, sentences)), result.time_s)
    page.map = _sketch(result, gaining, losing)
    columns = ["before_m", "after_m", "change_m", "pmin_0_m", "pmin_m", "fire_0_lps", "avail_lps"]
    for title, some, rising in ((tr("Who loses"), losing, True), (tr("Who gains"), gaining, False)):
        if len(some):
            page.heading(title)
            page.frame(some.sort_values("change_m", ascending=rising, kind="stable").head(_ROWS)[columns], len(some))
    rows = [
        (tr(KIND_NAMES[kind]), name, tr(one.change), one.details or None)
        for kind, changes in result.changes.items()
        for name, one in changes.items()
        if one.change != SAME
    ]
    if rows:
        page.heading(tr("What differs"))
        page.table(aliases("kind", "id", "change", "details"), rows[:_MOST_CHANGES])
    if len(rows) > _MOST_CHANGES:
        page.text(
            tr("The first {count} of {total:,} rows. The layer has them all.", count=_MOST_CHANGES, total=len(rows))
        )
    _tanks(page, result)
    return page


def _harm(result: Comparison, customers: Table) -> str:
    service_m, sentences = result.options.service_pressure_m, []
    cut_off = customers.index[customers["before_m"].notna() & customers["after_m"].isna()]
    if len(cut_off):
        sentences.append(tr("Junctions {names} lose their supply.", names=listed(cut_off, 3)))
    was_short, is_short = customers["pmin_0_m"] < service_m, customers["pmin_m"] < service_m
    if (was_short != is_short).any():
        text = tr(
            "Customers' junctions under {pressure:g} m at some hour go from {before:,} to {after:,}; {newly:,} are "
            "newly so.",
            pressure=Pressure(service_m),
            before=int(was_short.sum()),
            after=int(is_short.sum()),
            newly=int((is_short & ~was_short).sum()),
        )
        sentences.append(text)
    return " ".join(sentences)


def _works(result: Comparison) -> str:
    counts = Counter(change.change for *_, change in result.link_changes())
    return tr(
        "Links added: {added:,}; removed: {removed:,}; changed: {changed:,}.",
        added=counts[ADDED],
        removed=counts[REMOVED],
        changed=counts[CHANGED],
    )


def _pressures(gaining: Table, losing: Table) -> str:
    texts = (
        (mark("Pressure rises at {count:,} customers' junctions, by up to {change:.1f} m at {id}."), gaining),
        (mark("Pressure falls at {count:,} customers' junctions, by up to {change:.1f} m at {id}."), losing),
    )
    sentences = [
        tr(text, count=len(some), change=Pressure(some["change_m"].abs().max()), id=some["change_m"].abs().idxmax())
        for text, some in texts
        if len(some)
    ]
    return " ".join(sentences) or tr("No customer's pressure changes by {change:g} m.", change=Pressure(NOTABLE_M))


def _fires(result: Comparison) -> str:
    if not result.fires:
        return ""
    before, after = result.fires[0].junction_table()["passes"].align(result.fires[1].junction_table()["passes"])
    return tr(
        "{gained:,} junctions gain their fire flow, and {lost:,} lose it.",
        gained=int(((before == 0) & (after == 1)).sum()),
        lost=int(((before == 1) & (after == 0)).sum()),
    )


def _loss(result: Comparison) -> str:
    if not result.loss:
        return ""
    text = mark("The loss from an average failure goes from {before} to {after} {unit}.")
    if result.loss.is_yearly:
        text = mark("The loss expected from a year's failures goes from {before} to {after} {unit}.")
    name, unit = retitled(result.loss.unit)
    return tr(text, before=Amount(unit.of(result.loss.before)), after=Amount(unit.of(result.loss.after)), unit=name)


def _sketch(result: Comparison, gaining: Table, losing: Table) -> Sketch:
    old, new = result.before.network, result.after.network
    sketch = network_sketch(new)
    for some, colour, name in ((gaining, BLUE, tr("Gains pressure")), (losing, RED, tr("Loses pressure"))):
        sketch.points([xy for node in some.index if (xy := new.nodes[new.node_index[node]].xy)], colour, 2.5, name)
    for change, colour, network in (
        (SPLIT, GREY, new),
        (CHANGED, ORANGE, new),
        (REMOVED, INK, old),
        (ADDED, GREEN, new),
    ):
        names = [name for _, name, one in result.link_changes() if one.change == change]
        sketch.lines([network.path(network.links[network.link_index[name]]) for name in names], colour, 3, tr(change))
    return sketch


def _tanks(page: Page, result: Comparison) -> None:
    """Those whose lowest level moves most come first."""
    runs = result.before, result.after
    levels = [
        dict(
            zip(
                (tank.id for tank in run.network.tanks),
                (run.head_m - run.network.graph.elevation).T[run.network.graph.tanks],
            )
        )
        for run in runs
    ]
    names = [name for name in levels[0] if name in levels[1]]
    if not names or len(result.before.times_s) < 2:
        return
    ranges = {name: [float(f(own[name])) for f in (np.nanmin, np.nanmax) for own in levels] for name in names}
    names.sort(key=lambda name: -abs(ranges[name][1] - ranges[name][0]))
    page.heading(tr("Tanks"))
    header = [tr("Lowest before (m)"), tr("Lowest after (m)"), tr("Highest before (m)"), tr("Highest after (m)")]
    page.table([*aliases("id"), *header], ([name, *ranges[name]] for name in names))
    page.text(tr("The first network is dashed."))
    for name in names[:_MOST_TANKS]:
        series = [
            Series("", run.times_s / HOUR, own[name], colour, style)
            for run, own, colour, style in zip(runs, levels, (GREY, BLUE), ("dashed", "line"))
        ]
        page.figure(plot(series, tr("Hour"), tr("Level (m)"), 265, 180, name))
