from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..messages import listed, tr
from ..report.charts import bars
from ..report.page import Page, aliases
from ..report.palette import BLUE, HEAT, INK, ORANGE, PALE, RED, SKY
from ..report.sketch import Sketch
from ..types import Values
from ..units import HOUR
from .consequence import CLASS_NAMES, Consequences, piece_paths
from .shutoff import LOW, NO_WATER, NORMAL, ShutoffPlan

_TOP = 12


def consequence_report(result: Consequences) -> Page:
    losses = result.losses
    worst = _largest([loss.score for loss in losses], _TOP)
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
    _segment_table(page, tr("The worst segments"), result, worst)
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
    _segment_table(page, tr("The most demand lost"), result, _largest([loss.lost_lps for loss in losses]))
    page.heading(tr("Length by class (km)"))
    classes = result.classify(result.score)
    lengths = [result.network.graph.length[classes == level].sum() / 1000 for level in range(5, 0, -1)]
    page.figure(bars([tr(name) for name in reversed(CLASS_NAMES)], [(tr("Length (km)"), lengths, HEAT[3])]))
    if result.valves:
        _valve_sections(page, result)
    return page


def _largest(values: Values, count: int = 8) -> list[int]:
    """The positions of the largest values above zero."""
    known = np.nan_to_num(values)
    return [position for position in np.argsort(-known, kind="stable")[:count].tolist() if known[position] > 0]


def _segment_table(page: Page, title: str, result: Consequences, segments: list[int]) -> None:
    page.heading(title)
    losses = result.losses
    page.table(
        aliases("segment", "n_pipes", "length_m", "n_valves", "lost_lps", "fail_score"),
        (
            (
                s + 1,
                listed(result.pipes_of(s), 3),
                result.length_of(s),
                len(losses[s].valves),
                losses[s].lost_lps,
                losses[s].score,
            )
            for s in segments
        ),
    )


def _valve_sections(page: Page, result: Consequences) -> None:
    exposure = [
        result.length_of(s) * loss.lost_lps * (len(result.pipes_of(s)) > 1) for s, loss in enumerate(result.losses)
    ]
    if _largest(exposure):
        _segment_table(page, tr("Where valves are too few"), result, _largest(exposure))
        page.text(
            tr(
                "Segments of several pipes, by length times demand lost: long enough to fail often, and costly each "
                "time."
            )
        )
    more = np.nan_to_num(result.valve_more_score)
    if more.any():
        page.heading(tr("Valves to maintain first"))
        page.table(
            aliases("valve", "pipe", "more_score", "more_lps"),
            ((result.valves[v].id, result.valves[v].link, more[v], result.valve_more_lps[v]) for v in _largest(more)),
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
