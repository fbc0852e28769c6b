"""The report on fire flow."""

from __future__ import annotations

from ..display import retitled
from ..messages import tr
from ..report.charts import bars
from ..report.page import Page
from ..report.palette import BLUE, FIRE_RED, GREEN, ORANGE, SKY
from ..report.sketch import network_sketch
from .fireflow import FireFlows
from .options import CLASS_BOUNDS_LPS

_MOST_ROWS = 25


def hydrant_classes() -> list[tuple[str, float, float, str]]:
    """Each with its label, the flows in L/s that bound it, and its usual colour. The weakest is first."""
    name, unit = retitled("L/s")
    texts = [f"{float(f'{unit.of(bound):.2g}'):,g}" for bound in CLASS_BOUNDS_LPS]
    labels = (f"C: < {texts[0]}", f"B: {texts[0]} – {texts[1]}", f"A: {texts[1]} – {texts[2]}", f"AA: ≥ {texts[2]}")
    edges = (0.0, *CLASS_BOUNDS_LPS, 1e9)
    return list(zip((f"{label} {name}" for label in labels), edges, edges[1:], (FIRE_RED, ORANGE, GREEN, SKY)))


def fire_report(result: FireFlows) -> Page:
    page, table, network = (
        Page(tr("Available fire flow"), result.verdict(), result.time_s),
        result.junction_table(),
        result.network,
    )
    page.map = sketch = network_sketch(network)
    xy, flows, counts = network.graph.xy[result.junctions], table["avail_lps"].to_numpy(), {}
    for label, low, high, colour in reversed(hydrant_classes()):
        members = (flows >= low) & (flows < high)
        sketch.points(xy[members], colour, 2.5, label)
        counts[label] = int(members.sum())
    failing, bottlenecks = table.query("passes == 0 and fire_rank > 0"), result.bottlenecks()
    if len(failing):
        page.advise(
            tr(
                "Test the weakest hydrants on site. One that limits itself needs a wider main or a loop; one that "
                "another junction limits needs more pressure there."
            )
        )
        page.heading(tr("The furthest from their required flow"))
        worst = failing.nsmallest(_MOST_ROWS, "fire_rank").drop(columns=["passes", "fire_rank"])
        page.frame(worst.assign(resid_m=worst["resid_m"].where(worst["resid_m"] >= 0)), len(failing))
        if (worst["resid_m"] < 0).any():
            page.text(tr("No pressure is given where the required flow cannot be drawn at all."))
    if len(bottlenecks):
        page.heading(tr("Customers who limit other junctions"))
        page.frame(bottlenecks.head(_MOST_ROWS), len(bottlenecks))
    page.heading(tr("Junctions by hydrant class"))
    page.figure(bars(list(counts), [(tr("Junctions"), list(counts.values()), BLUE)]))
    return page
