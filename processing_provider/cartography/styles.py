"""How each output looks. Classes differ in size as well as colour, so that they survive a grey print."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...core.calibration.options import HEAD_SD_BOUNDS_M
from ...core.checks.problems import SEVERITY_NAMES
from ...core.comparison.changes import ADDED, CHANGED, REMOVED, SAME, SPLIT
from ...core.comparison.report import NOTABLE_M
from ...core.display import retitled
from ...core.fields import PRESSURE_FIELDS
from ...core.fire.report import hydrant_classes
from ...core.frames import Table
from ...core.messages import tr
from ...core.network.model import Network
from ...core.report.page import shown
from ...core.report.palette import BLUE, CATEGORIES, DEPTH, GREEN, GREY, HEAT, INK, ORANGE, PALE, PINK, RED, SKY
from ...core.types import Floats
from .symbols import Look, Rule, Style

WIDTHS = (0.3, 0.5, 0.8, 1.15, 1.6)
DOTS = (1.0, 1.5, 2.0, 2.6, 3.3)
_LISTED_ZONES = 14


def _numbers(values: Iterable[Any]) -> Floats:
    return np.array([np.nan if value is None else value for value in values], dtype=float)


def _no_result(field: str, values: Iterable[Any], is_line: bool, label: str = "") -> list[Rule]:
    """A missing result must never look like a small one."""
    if not any(value is None or value != value for value in values):
        return []
    return [
        Rule(
            label or tr("No result"),
            f"{{{field}}} IS NULL",
            Look(BLUE, 0.5, "dash") if is_line else Look(INK, 1.8, "cross_fill"),
        )
    ]


def graded(
    field: str,
    values: Iterable[Any],
    bounds: Sequence[float],
    colours: Sequence[str],
    sizes: Sequence[float],
    unit: str = "",
    missing: str = "",
) -> Style:
    """Classes between rising ``bounds``, the highest first."""
    unit, reader = retitled(unit, field in PRESSURE_FIELDS)
    if reader.name == "in":
        # Up to the next half inch, and a millimetre more, so that 305 mm counts as 12 in.
        bounds = sorted({math.ceil(2 * reader.of(bound) - 0.08) / 2 * reader.size + 1 for bound in bounds})
    elif reader.name:
        bounds = sorted({float(f"{reader.of(bound):.2g}") * reader.size for bound in bounds})
    edges = [None, *bounds, None]
    picks = np.linspace(0, 4, len(bounds) + 1).round().astype(int)
    rules = []
    for low, high, pick in zip(edges, edges[1:], picks):
        tests = [f"{{{field}}} {sign} {edge!r}" for sign, edge in ((">", low), ("<=", high)) if edge is not None]
        text = " – ".join(
            f"{round(reader.of(edge), 1 if reader.name == 'in' else 9):g}" for edge in (low, high) if edge is not None
        )
        sign = "" if len(tests) != 1 else "≤ " if low is None else "> "
        rules.append(
            Rule(
                f"{sign}{text} {unit}".strip() or tr("All"),
                " AND ".join(tests) or f"{{{field}}} IS NOT NULL",
                Look(colours[pick], sizes[pick]),
            )
        )
    return Style([*reversed(rules), *_no_result(field, values, max(sizes) <= max(WIDTHS), missing)])


def round_bounds(values: Iterable[Any], shares: Sequence[float]) -> list[float]:
    known = _numbers(values)
    known = known[known > 0]
    return sorted({float(f"{bound:.2g}") for bound in np.quantile(known, shares)}) if len(known) else []


def by_diameter(diameters: Iterable[Any]) -> Style:
    sizes = np.unique(np.ceil(_numbers(diameters)))
    sizes = sizes[~np.isnan(sizes)]
    bounds = sizes[np.linspace(0, len(sizes), 6)[1:-1].astype(int) - 1] if len(sizes) > 5 else sizes[:-1]
    return graded("diam_mm", diameters, bounds.tolist(), (SKY, *DEPTH[1:]), WIDTHS, "mm", tr("No diameter"))


def designed_pipes(diameters: Iterable[Any]) -> Style:
    in_use = [
        rule._replace(condition=f"{{boundary}} = 0 AND {{length_m}} > 1 AND {rule.condition}")
        for rule in by_diameter(diameters).rules
    ]
    # A former pump or valve is a very short, very wide pipe, but may be drawn long.
    short = Rule(tr("Short link"), "{boundary} = 0 AND {length_m} <= 1", Look(GREY, 0.4))
    return Style([Rule(tr("Boundary pipe"), "{boundary} = 1", Look(INK, 0.5, "dot")), *in_use, short])


def network_layer(kind: str, network: Network) -> Style | None:
    if kind == "pipes":
        return by_diameter(network.graph.diameter)
    looks = {
        "junctions": Look("#5b6670", 1.0),
        "reservoirs": Look(BLUE, 4.0, "triangle"),
        "tanks": Look(GREEN, 3.8 if len(network.tanks) < 5 else 2.4, "square"),
        "pumps": Look(RED, 2.0),
        "valves": Look(PINK, 1.6),
    }
    return Style([Rule("", "", looks[kind])]) if kind in looks else None


def problems() -> Style:
    looks = (Look(HEAT[3], 3.6, "diamond"), Look(ORANGE, 2.8, "triangle"), Look(SKY, 1.6))
    return Style(
        [
            Rule(tr(name), f"{{severity}} = '{value}'", look)
            for (value, name), look in zip(SEVERITY_NAMES.items(), looks)
        ]
    )


def pressure(table: Table, field: str = "press_m") -> Style:
    return graded(
        field,
        table[field],
        (14, 28, 60, 90),
        (HEAT[3], ORANGE, *DEPTH[1::2], DEPTH[4]),
        (3.0, 2.4, 1.6, 1.8, 2.2),
        "m",
        tr("Cut off"),
    )


def velocity(table: Table) -> Style:
    return graded("vel_ms", table["vel_ms"], (0.1, 0.5, 1, 2), HEAT, WIDTHS, "m/s")


def head_uncertainty(table: Table) -> Style:
    return graded("head_sd_m", table["head_sd_m"], HEAD_SD_BOUNDS_M, HEAT, DOTS, "m", tr("Cut off"))


def loss_change(table: Table) -> Style:
    colours, widths = (BLUE, SKY, PALE, ORANGE, HEAT[3]), (1.0, 0.6, 0.3, 0.6, 1.0)
    return graded("loss_pct", table["loss_pct"], (-35, -10, 10, 50), colours, widths, "%")


def fire_flow(table: Table, is_sample: bool = False) -> Style:
    rules = [
        Rule(
            label if passes else tr("{name}, fails", name=label),
            f"{{passes}} = {passes} AND {{avail_lps}} >= {low} AND {{avail_lps}} < {high}",
            Look(colour, 1.8) if passes else Look(colour, 2.8, "triangle"),
        )
        for passes in (0, 1)
        for label, low, high, colour in hydrant_classes()
        if ((table["passes"] == passes) & table["avail_lps"].between(low, high, "left")).any()
    ]
    untried = [Rule(tr("Not tried"), "{need_lps} IS NULL", Look(PALE, 0.8))] if is_sample else []
    unknown = _no_result("passes", table["passes"][table["need_lps"].notna() | (not is_sample)], False)
    return Style(
        [
            *rules,
            *(rule._replace(condition=rule.condition + " AND {need_lps} IS NOT NULL" * is_sample) for rule in unknown),
            *untried,
        ]
    )


def sensor_fit() -> Style:
    shapes = {"logger": "square", "hydrant test": "triangle"}
    return Style([Rule(tr(kind), f"{{kind}} = '{kind}'", Look(BLUE, 3.0, shape)) for kind, shape in shapes.items()])


def suspects() -> Style:
    rules = [
        Rule(tr("Seems shut"), "{chosen} = 1", Look(INK, 1.6)),
        Rule(tr("Would fit as well"), "{chosen} = 0", Look(INK, 1.0, "dot")),
    ]
    return Style(rules, "{id}")


def pagerank(table: Table) -> Style:
    return graded(
        "pagerank",
        table["pagerank"],
        round_bounds(table["pagerank"], (0.5, 0.75, 0.9, 0.97)),
        (PALE, *DEPTH[1:]),
        DOTS,
    )


def renewal(table: Table) -> Style:
    count = int(np.nanmax(_numbers(table["ren_rank"])))
    rules, low = [Rule(tr("Urgent"), "{ren_urgent} = 1", Look(HEAT[4], WIDTHS[4]))], 0
    for level, percent in ((3, 10), (2, 25), (1, 50), (0, 100)):
        high = -(-count * percent // 100)
        label = tr("Top {percent}%", percent=percent) if level else tr("The rest")
        rules.append(
            Rule(
                label,
                f"{{ren_urgent}} = 0 AND {{ren_rank}} > {low} AND {{ren_rank}} <= {high}",
                Look(HEAT[level], WIDTHS[level]),
            )
        )
        low = high
    return Style([*rules, *_no_result("ren_rank", table["ren_rank"], True)], "if({ren_rank} <= 5, {ren_rank}, NULL)")


def classes(
    field: str, values: Iterable[Any], names: Sequence[str], bounds: Sequence[float] = (), unit: str = ""
) -> Style:
    """Five named classes, numbered from 1."""
    unit, reader = retitled(unit)
    texts = [shown(float(f"{reader.of(bound):.3g}")) for bound in bounds]
    spans = [f"≤ {texts[0]}", *(f"{a} – {b}" for a, b in zip(texts, texts[1:])), f"> {texts[-1]}"] if texts else []
    ranges = [f" ({span} {unit}".rstrip() + ")" for span in spans] or [""] * 5
    rules = [
        Rule(tr(names[level]) + ranges[level], f"{{{field}}} = {level + 1}", Look(HEAT[level], WIDTHS[level]))
        for level in range(4, -1, -1)
    ]
    return Style([*rules, *_no_result(field, values, True)])


def break_rate(table: Table) -> Style:
    return graded("break_rate", table["break_rate"], (5, 10, 25, 50), HEAT, WIDTHS, tr("for 100 km a year"))


def upgrades(table: Table) -> Style:
    looks = {"widen": Look(BLUE, 1.6), "reline": Look(ORANGE, 1.2), "keep": Look(PALE, 0.3)}
    rules = [Rule(tr(action), f"{{action}} = '{action}'", look) for action, look in looks.items()]
    return Style([*rules, *_no_result("action", table["action"], True)], "if({order} <= 10, {order}, NULL)")


def new_mains() -> Style:
    return Style([Rule("", "", Look(BLUE, 1.6))], "{order}")


def new_valves() -> Style:
    return Style([Rule("", "", Look(BLUE, 2.0, "diamond"))])


def differences() -> Style:
    looks = {
        ADDED: Look(GREEN, 1.6),
        REMOVED: Look(INK, 1.0, "dot"),
        CHANGED: Look(ORANGE, 1.4),
        SPLIT: Look(GREY, 0.7),
        SAME: Look(PALE, 0.3),
    }
    return Style([Rule(tr(change), f"{{change}} = '{change}'", look) for change, look in looks.items()])


def pressure_change(table: Table) -> Style:
    colours, sizes = (HEAT[3], RED, PALE, SKY, BLUE), (2.8, 2.0, 0.9, 2.0, 2.8)
    bounds = (-3, -NOTABLE_M, NOTABLE_M, 3)
    return graded("change_m", table["change_m"], bounds, colours, sizes, "m", tr("New, gone or cut off"))


def projects() -> Style:
    return Style([Rule("", "", Look(BLUE, 1.6))], "{project}")


def plan(table: Table, names: Sequence[str]) -> Style:
    rest = classes("risk_class", table["risk_class"], names).rules
    chosen = Rule(tr("Within the budget"), "{selected} = 1", Look(BLUE, 1.9))
    return Style(
        [chosen, *(rule._replace(condition=f"{{selected}} = 0 AND {rule.condition}") for rule in rest)],
    )


def valve_importance(field: str, scores: Iterable[Any], unit: str, has_unplaced: bool) -> Style:
    rules = list(graded(field, [], round_bounds(scores, (0.5, 0.8, 0.95)), HEAT, DOTS, unit).rules)
    rules += [
        Rule(tr("Closed"), "{state} = 'closed'", Look(INK, 2.2, "square")),
        Rule(tr("Unusable"), "{state} = 'unusable'", Look(BLUE, 2.6, "cross_fill")),
        Rule(
            tr("No result"), f"{{state}} IN ('open', 'ambiguous') AND {{{field}}} IS NULL", Look(BLUE, 2.0, "diamond")
        ),
    ]
    return Style(
        [
            *rules,
            *([Rule(tr("Not on a pipe"), "{state} = 'unplaced'", Look(PINK, 2.8, "triangle"))] if has_unplaced else []),
        ]
    )


def supply(table: Table, is_line: bool) -> Style:
    looks = {
        "burst": (HEAT[4], 4),
        "no water": (HEAT[3], 3),
        "partly without water": (PINK, 1),
        "low pressure": (ORANGE, 2),
        "unknown": (SKY, 1),
        "normal": (PALE, 0),
    }
    sizes = WIDTHS if is_line else DOTS
    rules = [
        Rule(tr(state), f"{{supply}} = '{state}'", Look(colour, sizes[size]))
        for state, (colour, size) in looks.items()
        if state in set(table["supply"])
    ]
    if "dry_h" in table and (table["dry_h"] > 0).any():
        later = Rule(tr("Loses water later"), "{dry_h} > 0", Look(HEAT[2], sizes[2]))
        rules = [
            later,
            *(rule._replace(condition=f"NOT coalesce({{dry_h}} > 0, FALSE) AND {rule.condition}") for rule in rules),
        ]
    return Style([*rules, *_no_result("supply", table["supply"], is_line)])


def valves_to_shut() -> Style:
    return Style([Rule("", "", Look(BLUE, 3.6, "diamond"))], "{order} || ': ' || {valve}")


def numbered() -> Style:
    return Style([Rule("", "", Look(BLUE, 3.6, "diamond"))], "{order}")


def tanks_emptied() -> Style:
    rules = [
        Rule(tr("Runs empty"), "{empty_h} IS NOT NULL", Look(HEAT[3], 4.4, "square")),
        Rule(tr("Lasts"), "{empty_h} IS NULL", Look(GREEN, 3.2, "square")),
    ]
    return Style(rules, "format_number({empty_h}, 1) || ' h'")


def burst(table: Table, is_line: bool, evident: bool) -> Style:
    sizes = WIDTHS if is_line else DOTS
    if not evident:
        return Style([Rule(tr("No burst is evident"), "TRUE", Look(PALE, sizes[0]))])
    rules = [
        Rule(tr("Best fit"), "{burst_rank} = 1", Look(HEAT[4], sizes[4]) if is_line else Look(HEAT[4], 5.5, "star")),
        Rule(tr("Plausible"), "{plausible} = 1 AND {burst_rank} > 1", Look(HEAT[2], sizes[3])),
        Rule(tr("Unlikely"), "{plausible} = 0 AND {burst_rank} > 1", Look(PALE, sizes[0])),
    ]
    return Style([*rules, *_no_result("burst_rank", table["burst_rank"], is_line)])


def leaks() -> Style:
    rules = [
        Rule(tr("Still running"), "{end} IS NULL", Look(HEAT[3], 4.4)),
        Rule(tr("Repaired"), "{end} IS NOT NULL", Look(GREY, 3.2)),
    ]
    return Style(rules, "{leak}")


def located(table: Table) -> Style:
    return graded("located", table["located"], (25, 50, 75, 90), HEAT[::-1], (1.0, 0.8, 0.6, 0.5, 0.4), "%")


def search_area() -> Style:
    return Style([Rule("", "", Look(ORANGE, 0.3))])


def zones(colours: Sequence[int], size: float, boundaries: bool = False, label: bool = False) -> Style:
    """``colours`` has a palette number for each zone. Many zones share legend entries."""
    members: dict[Any, list[int]] = {}
    for zone, colour in enumerate(colours, 1):
        members.setdefault(zone if len(colours) <= _LISTED_ZONES else colour, []).append(zone)
    inside = "{boundary} = 0 AND " if boundaries else ""
    rules = [
        Rule(
            tr("Zone {number}", number=", ".join(map(str, some[:3])) + ", …" * (len(some) > 3)),
            f"{inside}{{zone}} IN ({', '.join(map(str, some))})",
            Look(CATEGORIES[colours[some[0] - 1]], size),
        )
        for some in members.values()
    ]
    edge = [Rule(tr("Boundary pipe"), "{boundary} = 1", Look(INK, 0.5, "dot"))] if boundaries else []
    return Style([*edge, *rules], "{zone}" if label else "")


def stations() -> Style:
    return Style(
        [
            Rule(tr("booster"), "{kind} = 'booster'", Look(RED, 4.4, "triangle")),
            Rule(tr("PRV"), "{kind} = 'PRV'", Look(INK, 3.8, "diamond")),
        ],
        "{id}",
    )


def prvs() -> Style:
    rules = [
        Rule(tr("New PRVs"), "{kind} = 'PRV'", Look(INK, 4.2, "diamond")),
        Rule(tr("PRVs to reset"), "{kind} = 'reset'", Look(RED, 3.8, "diamond")),
    ]
    return Style(rules, "{id}")


def pipes_to_close() -> Style:
    return Style([Rule("", "", Look(INK, 1.4))])
