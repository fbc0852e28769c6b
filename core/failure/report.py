from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..messages import listed, tr
from ..palette import BLUE, HEAT, INK, ORANGE, PALE, RED, SKY
from ..report.charts import bars
from ..report.page import Page, aliases
from ..report.sketch import Sketch
from ..units import HOUR
from .consequence import CLASS_NAMES, Consequences, piece_paths
from .shutoff import LOW, NO_WATER, NORMAL, ShutoffPlan

_TOP = 12


def consequence_report(result: Consequences) -> Page:
    losses = result.losses
    scores = np.array([loss.score for loss in losses])
    worst = [s for s in np.argsort(-scores, kind="stable")[:_TOP].tolist() if not np.isnan(scores[s])]
    finding = tr(
        "{scored} of {count} pipes were scored, in {segments} segments, at hour {hour:g}.",
        scored=int((~np.isnan(result.score)).sum()),
        count=len(result.worst),
        segments=len(losses),
        hour=result.time_s / HOUR,
    )
    if worst:
        finding += " " + tr(
            "The worst is segment {segment} (pipes {names}), which loses {flow:.1f} L/s.",
            segment=worst[0] + 1,
            names=listed(result.pipes_of(worst[0]), 3),
            flow=losses[worst[0]].lost_lps,
        )
    page = Page(tr("Consequence of pipe failure"), finding)
    page.heading(tr("The worst segments"))
    page.table(
        aliases("segment", "n_pipes", "length_m", "n_valves", "lost_lps", "fail_score"),
        (
            (
                s + 1,
                listed(result.pipes_of(s), 3),
                result.length_of(s),
                len(losses[s].valves),
                losses[s].lost_lps,
                scores[s],
            )
            for s in worst
        ),
    )
    page.heading(tr("The three terms of their scores, each on its own scale"))
    for name, values, colour in zip(
        (tr("Flow lost in the outage"), tr("Flow lost elsewhere"), tr("Pressure lost elsewhere")),
        np.array([losses[s].terms for s in worst]).T,
        (RED, ORANGE, SKY),
    ):
        page.figure(bars([str(s + 1) for s in worst], [(name, values, colour)], 266))
    page.text(
        tr("Loss in the outage calls for more valves or a second feed. Loss elsewhere calls for a parallel main.")
    )
    page.heading(tr("Length by class (km)"))
    classes = result.classify(result.score)
    lengths = [result.network.graph.length[classes == level].sum() / 1000 for level in range(5, 0, -1)]
    page.figure(bars([tr(name) for name in reversed(CLASS_NAMES)], [(tr("Length (km)"), lengths, HEAT[3])]))
    if result.valves:
        _valve_sections(page, result)
    return page


def _valve_sections(page: Page, result: Consequences) -> None:
    losses = result.losses
    exposure = np.nan_to_num(
        [result.length_of(s) * loss.lost_lps * (len(result.pipes_of(s)) > 1) for s, loss in enumerate(losses)]
    )
    if exposure.any():
        page.heading(tr("Where valves are too few"))
        page.text(
            tr(
                "Segments of several pipes, by length times demand lost: long enough to fail often, and costly each "
                "time."
            )
        )
        page.table(
            aliases("segment", "n_pipes", "length_m", "n_valves", "lost_lps"),
            (
                (s + 1, listed(result.pipes_of(s), 3), result.length_of(s), len(losses[s].valves), losses[s].lost_lps)
                for s in np.argsort(-exposure, kind="stable")[:8].tolist()
                if exposure[s]
            ),
        )
    more = np.nan_to_num(result.valve_more_score)
    if more.any():
        page.heading(tr("Valves to maintain first"))
        page.table(
            aliases("valve", "pipe", "more_score", "more_lps"),
            (
                (result.valves[v].id, result.valves[v].link, more[v], result.valve_more_lps[v])
                for v in np.argsort(-more, kind="stable")[:8]
                if more[v]
            ),
        )


def shutoff_report(plan: ShutoffPlan, customers: Sequence[tuple[str, str]] | None = None) -> Page:
    """``customers`` holds each one's name and supply."""
    network = plan.network
    dry, low = (
        [j for j, state in zip(network.junctions, plan.junction_supply) if state == wanted]
        for wanted in (NO_WATER, LOW)
    )
    finding = tr(
        "Valves to shut: {count}. Without water: {length:,.0f} m of pipe and {dry} junctions.",
        count=len(plan.valves),
        length=plan.loss.dry_m,
        dry=len(dry),
    )
    if not np.isnan(plan.loss.lost_lps):
        finding += " " + tr(
            "Demand lost at hour {hour:g}: {flow:.2f} L/s.", hour=plan.time_s / HOUR, flow=plan.loss.lost_lps
        )
    page = Page(tr("Shut-off plan for pipe {id}", id=plan.pipe_id), finding)
    out = piece_paths(network, plan.segments, plan.dry_pieces)
    located = [(number, valve.xy) for number, valve in enumerate(plan.valves, 1) if valve.xy]
    if plan.burst_xy:
        focus = [xy for _, xy in located] + network.path(network.pipes[network.link_index[plan.pipe_id]])
        sketch = Sketch(focus + ([point for path in out for point in path] if len(out) < 60 else []), height=360)
        sketch.lines([network.path(link) for link in network.links], PALE, 1.5)
        sketch.lines(
            [network.path(p) for p, state in zip(network.pipes, plan.pipe_supply) if state == LOW], ORANGE, 2.5, tr(LOW)
        )
        sketch.lines(out, HEAT[3], 4, tr(NO_WATER))
        sketch.points([plan.burst_xy], INK, 9, tr("burst"), ["×"])
        sketch.points([xy for _, xy in located], BLUE, 9, tr("Valves to shut"), [str(number) for number, _ in located])
        page.figure(sketch.svg("schematic" not in network.origin))
    page.heading(tr("Valves to shut"))
    diameters = {link.id: getattr(link, "diam_mm", None) for link in network.links}
    page.table(
        ["#", *aliases("valve", "pipe", "diam_mm"), tr("Done")],
        ((n, v.id, v.link, diameters[v.link], "☐") for n, v in enumerate(plan.valves, 1)),
    )
    if plan.sources_to_shut:
        page.text(
            tr(
                "No valve separates the burst from {names}. Shut the outlet there too.",
                names=listed(plan.sources_to_shut),
            )
        )
    page.heading(tr("Who is affected"))
    rows = [
        (tr("Junctions"), tr(state), len(some), listed((j.id for j in some), 12))
        for state, some in ((NO_WATER, dry), (LOW, low))
    ]
    for state in (
        dict.fromkeys([NO_WATER, LOW, *(state for _, state in customers if state != NORMAL)]) if customers else ()
    ):
        names = [name for name, supply in customers or () if supply == state]
        rows.append((tr("Customers"), tr(state), len(names), listed(names, 12)))
    page.table(["", *aliases("supply"), tr("Count"), tr("Names")], rows)
    return page
