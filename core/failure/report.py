"""The report on every pipe's failure."""

from __future__ import annotations

import numpy as np

from ..display import Amount, retitled
from ..geometry import Point
from ..geometry.lines import path_length, point_at
from ..messages import listed, tr
from ..report.charts import bars
from ..report.page import Page, aliases
from ..report.palette import HEAT, ORANGE, RED, SKY
from ..report.sketch import network_sketch, number_first
from ..types import Floats, Values
from ..units import HOUR
from .consequence import CLASS_NAMES, SEVERE, Consequences, piece_paths

_TOP = 12


def consequence_report(result: Consequences) -> Page:
    page = _loss_page(result) if result.by_loss else _score_page(result)
    page.advise(
        tr("Loss in the outage calls for more valves or a second feed. Loss elsewhere calls for a parallel main.")
    )
    if result.valves:
        _valve_sections(page, result)
    return page


def _loss_page(result: Consequences) -> Page:
    amounts, measure, hours = result.amounts, result.measure, result.options.repair_hours
    worst, classes = _worst_causes(result, amounts), measure.classify(amounts)
    lengths = np.array([result.length_of(segment) for segment in range(len(amounts))]) / 1000
    is_known = measure.is_of_water and not result.lacks_sources
    finding = tr("No failure leaves anyone short of water.") if is_known else ""
    if worst:
        name, unit = retitled(measure.unit)
        finding = tr(
            "The worst failure is at {names}: it affects {amount} {unit}.",
            names=listed(result.pipes_of(worst[0]), 3),
            amount=Amount(unit.of(amounts[worst[0]])),
            unit=name,
        )
        if measure.field == "lost_m3":
            finding = tr(
                "The worst failure is at {names}. Over a repair of {hours:g} hours, {amount} m³ of water would "
                "not be delivered: {share:.1%} of a day's demand.",
                names=listed(result.pipes_of(worst[0]), 3),
                hours=hours,
                amount=Amount(amounts[worst[0]]),
                share=amounts[worst[0]] / measure.a_day,
            )
    if result.lacks_sources:
        finding += " " + tr("No source is known, so each outage is its segment alone. Real ones may be far larger.")
    elif not is_known:
        finding += " " + tr("There are no demands, so how severe a failure is cannot be told.")
    elif (classes >= SEVERE).any():
        finding += " " + tr(
            "A failure is severe or worse in {severe:,.1f} km of the {total:,.1f} km of pipe.",
            severe=lengths[classes >= SEVERE].sum(),
            total=lengths.sum(),
        )
    elif worst and not np.isnan(amounts).any():
        finding += " " + tr("No failure in the {total:,.1f} km of pipe is severe.", total=lengths.sum())
    page = Page(
        tr("Consequence of pipe failure"), finding.strip(), result.repair_start_s if measure.is_of_water else None
    )
    sketch = network_sketch(result.network)
    for level, name in enumerate(CLASS_NAMES):
        pieces = [piece for one in np.flatnonzero(classes == level + 1) for piece in result.segments.pieces[one]]
        paths = piece_paths(result.network, result.segments, np.array(pieces))
        sketch.lines(paths, HEAT[level], 0.8 + 0.9 * level, tr(name))
    number_first(sketch, [_middle(result, segment) for segment in worst[:5]], tr("The worst outages"))
    page.map = sketch
    _segment_table(page, tr("The worst segments"), result, worst, by_cause=True)
    named = [segment for segment in _largest(amounts, len(amounts)) if result.shortfalls[segment].critical]
    if named:
        page.heading(tr("Critical customers"))
        page.table(
            aliases("segment", "n_pipes", "critical"),
            ((s + 1, listed(result.pipes_of(s), 3), listed(result.shortfalls[s].critical, 8)) for s in named[:30]),
        )
    _class_lengths(page, classes, lengths)
    return page


def _middle(result: Consequences, segment: int) -> Point:
    paths = piece_paths(result.network, result.segments, result.segments.pieces[segment])
    return point_at(max(paths, key=path_length), 0.5)


def _class_lengths(page: Page, classes: Floats, lengths_km: Floats) -> None:
    page.heading(tr("Length by class"))
    totals = [lengths_km[classes == level].sum() for level in range(5, 0, -1)]
    page.figure(bars([tr(name) for name in reversed(CLASS_NAMES)], [(tr("Length"), totals, HEAT[3])], unit="km"))


def _score_page(result: Consequences) -> Page:
    losses = result.losses
    worst = _worst_causes(result, [loss.score for loss in losses])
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
    page = Page(tr("Consequence of pipe failure"), finding, result.time_s)
    page.map = sketch = network_sketch(result.network)
    number_first(sketch, [_middle(result, segment) for segment in worst], tr("The worst outages"))
    _segment_table(page, tr("The worst segments"), result, worst, by_cause=True)
    page.heading(tr("The three terms of their scores, each on its own scale"))
    for name, values, colour in zip(
        (tr("Flow lost in the outage"), tr("Flow lost elsewhere"), tr("Pressure lost elsewhere")),
        np.array([losses[s].terms for s in worst]).T,
        (RED, ORANGE, SKY),
    ):
        page.figure(bars([str(s + 1) for s in worst], [(name, values, colour)], 266))
    _segment_table(page, tr("The most demand lost"), result, _largest([loss.lost_lps for loss in losses]))
    _class_lengths(page, result.classify(result.score), result.network.graph.length / 1000)
    return page


def _largest(values: Values, count: int = 8) -> list[int]:
    """The positions of the largest values above zero."""
    known = np.nan_to_num(values)
    return [position for position in np.argsort(-known, kind="stable")[:count].tolist() if known[position] > 0]


def _worst_causes(result: Consequences, values: Values) -> list[int]:
    """The worst segment of each of the worst causes."""
    leads: dict[int, int] = {}
    for segment in sorted(_largest(values, len(values)), key=lambda one: (-values[one], result.first_pipes[one])):
        leads.setdefault(result.causes[segment], segment)
    return list(leads.values())[:_TOP]


def _segment_table(page: Page, title: str, result: Consequences, segments: list[int], by_cause: bool = False) -> None:
    """``by_cause``, each row names the pipes of all the segments that fail as it does."""
    table, pipes_of = result.segment_table().iloc[segments], result.pipes_with_cause_of if by_cause else result.pipes_of
    table = table.assign(
        n_pipes=[listed(pipes_of(segment), 3) for segment in segments], loss_basis=table["loss_basis"].map(tr)
    )
    by_loss = ["loss_rank", "n_pipes", "length_m", "n_valves", result.measure.field, "cust_hours", "loss_basis"]
    columns = by_loss if result.by_loss else ["n_pipes", "length_m", "n_valves", "lost_lps", "fail_score"]
    page.heading(title)
    page.frame(table[columns].dropna(axis=1, how="all"))
    if by_cause and any(pipes_of(segment) != result.pipes_of(segment) for segment in segments):
        page.text(tr("Pipes in a run that fail alike share a row. Its figures are those of the first one's segment."))


def _valve_sections(page: Page, result: Consequences) -> None:
    exposure = [result.length_of(s) * amount * (len(result.pipes_of(s)) > 1) for s, amount in enumerate(result.amounts)]
    if _largest(exposure):
        _segment_table(page, tr("Where valves are too few"), result, _largest(exposure))
        page.text(
            tr(
                "Segments of several pipes, by length times loss: long enough to fail often, and costly each time. "
                "'Place valves' says where to add some."
            )
        )
    first = _largest(result.valve_more_loss if result.by_loss else result.valve_more_score)
    if first:
        more = "more_score" if not result.by_loss else "more_m3" if result.measure.field == "lost_m3" else "more_loss"
        page.heading(tr("Valves to maintain first"))
        page.frame(result.valve_table().iloc[first][["pipe", more, "more_lps"]].dropna(axis=1, how="all"))
