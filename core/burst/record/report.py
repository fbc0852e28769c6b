"""The report on the leaks in a long record."""

from __future__ import annotations

import numpy as np

from ...display import retitled
from ...messages import tr
from ...report.charts import Span, timeline
from ...report.page import Page
from ...report.palette import GREY, HEAT
from ...report.sketch import network_sketch
from .leaks import Leaks


def leaks_report(result: Leaks) -> Page:
    page, network, table = Page(tr("Leaks in the record"), result.verdict()), result.network, result.event_table()
    table = table.assign(
        kind=table["kind"].map(tr), **{n: table[n].map(lambda t: t and t[:16]) for n in ("start", "end")}
    )
    if result.all_events:
        sketch = network_sketch(network)
        for is_running, colour, name in ((False, GREY, tr("Repaired")), (True, HEAT[3], tr("Still running"))):
            some = [(n, event) for n, event in enumerate(result.all_events, 1) if (event.end_s is None) == is_running]
            places = network.graph.xy[[event.junction for _, event in some]]
            sketch.points(places, colour, 8, name, [str(number) for number, _ in some])
        page.map = sketch
        page.advise(
            tr("Send a crew to the leaks that still run, the largest first. Each has its search area in the layer.")
        )
    if result.sudden:
        page.heading(tr("Sudden bursts, the strongest first"))
        page.frame(table.tail(len(result.sudden)).drop(columns=["found", "kind", "end"]))
    if result.events:
        page.heading(tr("Timeline"))
        times, (flow, unit) = result.record.period.times, retitled("L/s")
        spans = [
            Span(
                f"{number}: {network.junctions[event.junction].id}",
                event.times_s,
                event.flows_lps,
                GREY if event.end_s else HEAT[3],
                f"{unit.of(event.flow_lps):.1f} {flow}",
            )
            for number, event in enumerate(result.events, 1)
        ]
        marks = {float(time): result.record.when(time).split()[0] for time in np.linspace(times[0], times[-1], 7)}
        page.figure(timeline(spans, marks))
        page.frame(table.head(len(result.events)).drop(columns="found"))
    if result.calibration:
        page.heading(tr("How well the adjusted model fits the quiet period"))
        page.frame(result.sensor_table())
    return page
