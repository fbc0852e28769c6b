"""The page that a crew takes to a burst."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..display import Amount, coordinate
from ..geometry import Path, Point
from ..messages import listed, tr
from ..report.page import Page, aliases
from ..report.palette import BLUE, GREY, HEAT, INK, ORANGE
from ..report.sketch import network_sketch
from ..units import HOUR
from .consequence import piece_paths
from .options import IsolationValve
from .shutoff import LOW, NO_WATER, NORMAL, ShutoffPlan, shut_the_outlet

# An outage of more pieces than this would hide the valves on the map.
_LARGE_OUTAGE = 60


def storage_lines(plan: ShutoffPlan) -> list[str]:
    """When each tank empties, and who loses water from then until the next does."""
    if not plan.empty_after_h and plan.lookahead_h and plan.network.tanks:
        return [tr("The outage empties no tank within {hours:g} hours.", hours=round(plan.lookahead_h, 1))]
    lines, times = [], [*plan.empty_after_h.values(), np.inf]
    for (tank, hours), until in zip(plan.empty_after_h.items(), times[1:]):
        dry = np.flatnonzero((plan.dry_after_h > 0) & (plan.dry_after_h >= hours) & (plan.dry_after_h < until))
        line = tr("Tank {tank} is empty after {hours:.1f} hours.", tank=tank, hours=hours)
        if len(dry):
            line += " " + tr(
                "From {hours:.1f} hours, {count} more junctions lose their water: {names}.",
                hours=plan.dry_after_h[dry].min(),
                count=len(dry),
                names=listed((plan.network.junctions[j].id for j in dry), 6),
            )
        lines.append(line)
    return lines


def _dry_paths(plan: ShutoffPlan) -> Sequence[Path]:
    return piece_paths(plan.network, plan.segments, plan.dry_pieces)


def crew_focus(plan: ShutoffPlan) -> list[Point]:
    """The burst and its valves, and the outage unless it is so large that they would be lost in it."""
    network = plan.network
    out = _dry_paths(plan) if len(plan.dry_pieces) < _LARGE_OUTAGE else []
    paths = [network.path(network.pipes[network.link_index[plan.pipe_id]]), *out]
    return [valve.xy for valve in (*plan.valves, *plan.fallback_valves) if valve.xy] + [
        point for path in paths for point in path
    ]


def _as_they_are(xy: Point) -> list[str]:
    return list(map(coordinate, xy))


def shutoff_report(
    plan: ShutoffPlan,
    customers: Sequence[tuple[str, str]] | None = None,
    coordinates: Callable[[Point], list[str]] = _as_they_are,
) -> Page:
    """``customers`` holds each one's name and supply.

    ``coordinates`` gives a point's x and y as the crew knows them.
    """
    network = plan.network
    dry = [j for j, state in zip(network.junctions, plan.junction_supply) if state == NO_WATER]
    low = [j for j, state in zip(network.junctions, plan.junction_supply) if state == LOW]
    finding = tr(
        "Valves to shut: {count}. Without water: {length:,.0f} m of pipe and {dry} junctions.",
        count=len(plan.valves),
        length=plan.loss.dry_m,
        dry=len(dry),
    )
    if not np.isnan(plan.loss.lost_lps):
        finding += " " + tr(
            "Demand lost at hour {hour:g}: {flow:.2f} L/s.", hour=round(plan.time_s / HOUR, 2), flow=plan.loss.lost_lps
        )
    if not np.isnan(plan.shortfall.lost_m3):
        finding += " " + tr(
            "Over a repair of {hours:g} hours, {volume} m³ is not delivered.",
            hours=plan.repair_hours,
            volume=Amount(plan.shortfall.lost_m3),
        )
    finding += " " + " ".join(storage_lines(plan)[:1])
    time_s = None if np.isnan(plan.loss.lost_lps) else plan.time_s
    page = Page(tr("Shut-off plan for pipe {id}", id=plan.pipe_id), finding, time_s)
    spare = list(enumerate(plan.fallback_valves, len(plan.valves) + 1))
    if plan.burst_xy:
        sketch = network_sketch(network, crew_focus(plan))
        low_paths = [network.path(pipe) for pipe, state in zip(network.pipes, plan.pipe_supply) if state == LOW]
        sketch.lines(low_paths, ORANGE, 2.5, tr(LOW))
        sketch.lines(_dry_paths(plan), HEAT[3], 4, tr(NO_WATER))
        sketch.points([plan.burst_xy], INK, 9, tr("burst"), ["×"])
        for title, numbered, colour in (
            (tr("Fallback valves"), spare, GREY),
            (tr("Valves to shut"), list(enumerate(plan.valves, 1)), BLUE),
        ):
            located = {str(number): valve.xy for number, valve in numbered if valve.xy}
            sketch.points(list(located.values()), colour, 9, title, list(located))
        page.map = sketch
    page.heading(tr("Valves to shut"))
    diameters = {link.id: getattr(link, "diam_mm", None) for link in network.links}
    header = ["#", *aliases("valve", "pipe", "diam_mm"), "X", "Y", tr("Done")]

    def row(number: int, valve: IsolationValve) -> list[object]:
        place = coordinates(valve.xy) if valve.xy else ["–", "–"]
        return [number, valve.id, valve.link, diameters[valve.link], *place, "☐"]

    page.table(
        [*header, *aliases("fallback", "more_lps")],
        (
            [*row(number, valve), ", ".join(other.valves) or tr("no others"), other.more_lps]
            for number, (valve, other) in enumerate(zip(plan.valves, plan.fallbacks), 1)
        ),
    )
    if plan.sources_to_shut:
        page.text(shut_the_outlet(plan.sources_to_shut))
    if spare:
        page.heading(tr("Fallback valves"))
        page.table(header, (row(*pair) for pair in spare))
    if plan.empty_after_h:
        page.heading(tr("How long storage lasts"))
        for line in storage_lines(plan):
            page.text(line)
    page.heading(tr("Who is affected"))
    if plan.shortfall.critical:
        page.text(tr("Critical customers") + ": " + ", ".join(plan.shortfall.critical))
    rows = [
        (tr("Junctions"), tr(state), len(some), listed((j.id for j in some), 12))
        for state, some in ((NO_WATER, dry), (LOW, low))
    ]
    if customers:
        for state in dict.fromkeys([NO_WATER, LOW, *(state for _, state in customers if state != NORMAL)]):
            names = [name for name, supply in customers if supply == state]
            rows.append((tr("Customers"), tr(state), len(names), listed(names, 12)))
    page.table(["", *aliases("supply"), tr("Count"), tr("Names")], rows)
    return page
