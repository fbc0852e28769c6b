"""The top rows of any result layer, for a map sheet."""

from __future__ import annotations

import heapq
from operator import itemgetter
from typing import Any, NamedTuple

from ...core.messages import mark, tr
from ...core.report.page import aliases, shown
from ..layers.columns import MARKER, parse_record
from ..layers.inputs import plain


class _Finding(NamedTuple):
    analysis: str
    caption: str
    key: str
    """The field to sort by, falling if it starts with a minus."""
    columns: str


_FINDINGS = (
    _Finding("plan", mark("The first pipes"), "plan_rank", "plan_rank id length_m risk plan_cost"),
    _Finding("upgrade", mark("The works, in order"), "order", "order id action old_diam diam_mm cost"),
    _Finding("forecast", mark("The pipes most likely to break"), "-breaks_yr", "id breaks_yr break_rate n_breaks"),
    _Finding("burst", mark("Best fit"), "burst_rank", "burst_rank id best_node burst_lps misfit_m"),
    _Finding("failure", mark("The worst outages"), "loss_rank", "loss_rank id segment lost_m3 cust_hours"),
    _Finding("failure", mark("The worst outages"), "fail_rank", "fail_rank id segment lost_lps fail_score"),
    _Finding("renewal", mark("The first pipes"), "ren_rank", "ren_rank id diam_mm load ren_score"),
    _Finding("renewal", mark("PageRank"), "-pagerank", "id pagerank"),
    _Finding("sizes", mark("The dearest pipes"), "-cost", "id old_diam diam_mm cost"),
    _Finding("simulation", mark("The lowest pressures"), "press_m", "id press_m pmin_m pmax_m"),
    _Finding("simulation", mark("The steepest head losses"), "-loss_m_km", "id flow_lps vel_ms loss_m_km"),
    _Finding("shutoff", mark("Who is affected"), "supply", "id supply after_m"),
    _Finding("", mark("Valves to maintain first"), "valve_rank", "valve_rank valve more_lps more_score"),
    _Finding("", mark("Valves to shut"), "valve", "valve pipe"),
    _Finding("", mark("The largest zones"), "-total_lps", "zone n_nodes relief_m demand_lps tier"),
    _Finding("", mark("Stations"), "-lift_m", "id flow_lps lift_m press_m"),
    _Finding("", mark("Problems"), "severity", "severity kind feature"),
    _Finding("zones", mark("Boundary pipes"), "-boundary", "id zone diam_mm status"),
    _Finding("zones", mark("The highest junctions"), "-elev_m", "id zone elev_m"),
    _Finding("", mark("The widest pipes"), "-diam_mm", "id diam_mm length_m"),
)
_WORD_ORDER = {
    word: place
    for place, word in enumerate(
        ("error", "warning", "info", "burst", "no water", "partly without water", "low pressure", "unknown")
    )
}


def top_findings(layer: Any, count: int) -> tuple[str, list[str], list[list[str]]]:
    """A caption, the header and the rows; all empty for a layer that is no result. The latest analysis wins."""
    fields = layer.fields()
    record = parse_record(layer.uniqueValues(fields.lookupField(MARKER), 5)) if fields.lookupField(MARKER) >= 0 else {}
    latest = next(reversed(record), "")
    for finding in sorted(_FINDINGS, key=lambda finding: finding.analysis != latest):
        renamed = record.get(finding.analysis, {})
        where = {
            name: fields.lookupField(renamed.get(name, name))
            for name in (*finding.columns.split(), finding.key.lstrip("-"))
        }
        if "id" in where and where["id"] < 0:
            where["id"] = fields.lookupField("name")
        key, names = where[finding.key.lstrip("-")], [name for name in finding.columns.split() if where[name] >= 0]
        if key >= 0:
            rows = [
                row
                for feature in layer.getFeatures()
                if _counts((row := list(map(plain, feature.attributes())))[key], finding)
            ]
            if "segment" in names:
                # The pipes of a segment fail together, so one stands for them all.
                rows = list(
                    {row[where["segment"]]: row for row in sorted(rows, key=itemgetter(key), reverse=True)}.values()
                )
            pick = heapq.nlargest if finding.key[0] == "-" else heapq.nsmallest
            top = pick(count, rows, key=lambda row, key=key: (_WORD_ORDER.get(row[key], 0), row[key]))  # type: ignore[misc]
            cells = [[_cell(name, row[where[name]]) for name in names] for row in top]
            return tr(finding.caption), aliases(*names), cells
    return "", [], []


def _counts(value: Any, finding: _Finding) -> bool:
    return value is not None and value != "normal" and (finding.key != "-boundary" or bool(value))


def _cell(name: str, value: Any) -> str:
    text = tr(value) if name == "supply" else shown(value)
    return text if len(text) <= 20 else text[:19] + "…"
