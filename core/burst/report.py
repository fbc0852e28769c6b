from __future__ import annotations

import numpy as np

from ..display import retitled
from ..messages import tr
from ..report.charts import Series, Span, legend, plot, svg, timeline
from ..report.page import Page, alias, aliases
from ..report.palette import BLUE, GREY, HEAT, INK, RED
from ..report.sketch import network_sketch
from ..units import HOUR
from .leaks import Leaks
from .location import BurstLocation
from .siting import Siting

_TOP = 15


def burst_report(result: BurstLocation) -> Page:
    network = result.network
    page = Page(tr("Burst location"), result.verdict())
    page.text(
        tr(
            "Misfit without a burst: {without:.3f} m. With the best burst: {best:.3f} m. Noise allowed for: "
            "{noise:.3f} m. Simulations: {count}.",
            without=result.no_burst_misfit_m,
            best=result.misfit_m[result.best],
            noise=result.noise_m,
            count=result.simulations,
        )
    )
    xy = network.graph.xy
    if result.evident and not np.isnan(xy).any():
        sketch = network_sketch(network)
        sketch.lines(
            [network.path(network.pipes[p]) for p in np.flatnonzero(result.plausible_pipes)],
            HEAT[2],
            3,
            tr("Plausible"),
        )
        sketch.points(xy[result.sensor_nodes], BLUE, 4, tr("Sensors"))
        sketch.points(xy[[result.best]], INK, 6, tr("Best junction"))
        page.map = sketch
        page.advise(tr("Search all the plausible pipes, from the best junction outward."))
    page.heading(tr("The best junctions"))
    page.table(
        aliases("burst_rank", "id", "burst_lps", "misfit_m", "plausible"),
        (
            (
                int(result.rank[j]),
                network.junctions[j].id,
                result.flow_lps[j],
                result.misfit_m[j],
                bool(result.plausible[j]),
            )
            for j in np.argsort(result.rank)[:_TOP]
            if not np.isnan(result.rank[j])
        ),
    )
    if result.convergence:
        page.heading(tr("Convergence of the search"))
        runs, misfits = np.array(result.convergence).T
        page.figure(plot([Series("", runs, misfits, BLUE)], tr("Simulations"), tr("Misfit (m)"), height=220))
    page.heading(tr("The change in pressure, measured and fitted"))
    page.text(tr("Each is the difference from what would be expected without the burst."))
    page.figure(svg(800, 20, legend([(tr("Measured"), INK), (tr("With the best burst"), RED)], 2, 14)))
    hours, change = result.times_s / HOUR, result.evidence.measured - result.evidence.expected
    for column, name in enumerate(result.sensor_names):
        if not np.isnan(change[:, column]).all():
            lines = [
                Series("", hours, change[:, column], INK, "dots" if len(hours) < 60 else "line"),
                Series("", hours[[0, -1]], [0, 0], GREY, "dashed"),
                Series("", hours, np.where(np.isnan(change), np.nan, result.effect_m)[:, column], RED),
            ]
            page.figure(plot(lines, tr("Hour"), tr("Change (m)"), 400, 200, name))
    return page


def leaks_report(result: Leaks) -> Page:
    page, network, table = Page(tr("Leaks in the record"), result.verdict()), result.network, result.event_table()
    if result.events:
        sketch = network_sketch(network)
        for is_running, colour, name in ((False, GREY, tr("Repaired")), (True, HEAT[3], tr("Still running"))):
            some = [(n, event) for n, event in enumerate(result.events, 1) if (event.end_s is None) == is_running]
            sketch.points(
                network.graph.xy[[event.junction for _, event in some]], colour, 8, name, [str(n) for n, _ in some]
            )
        page.map = sketch
        page.advise(
            tr("Send a crew to the leaks that still run, the largest first. Each has its search area in the layer.")
        )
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
        short = {name: table[name].map(lambda text: text and text[:16]) for name in ("start", "end")}
        page.frame(table.assign(kind=table["kind"].map(tr), **short).drop(columns="found"))
    page.heading(tr("How well the adjusted model fits the quiet period"))
    page.frame(result.sensor_table())
    return page


def siting_report(result: Siting) -> Page:
    finding = tr(
        "With {count} new loggers, about {after:.0%} of bursts could be placed within {reach:g} m. Without them it is "
        "{before:.0%}.",
        count=len(result.junctions),
        after=result.shares[-1],
        reach=result.options.reach_m,
        before=result.shares[0],
    )
    network = result.network
    page, sketch = Page(tr("Where to put loggers"), finding), network_sketch(network)
    poor = [network.path(pipe) for pipe, located in zip(network.pipes, result.pipe_table()["located"]) if located < 50]
    sketch.lines(poor, HEAT[2], 2, tr("A burst here is more likely misplaced"))
    sketch.points(
        network.graph.xy[[network.node_index[name] for name in result.options.existing]], GREY, 5, tr("Sensors")
    )
    sketch.points(
        network.graph.xy[result.junctions],
        BLUE,
        9,
        tr("New loggers"),
        [str(n + 1) for n in range(len(result.junctions))],
    )
    page.map = sketch
    page.heading(tr("Fit them in this order"))
    page.frame(result.sensor_table())
    page.figure(
        plot(
            [Series("", range(len(result.shares)), 100 * np.array(result.shares), BLUE)],
            tr("New loggers"),
            alias("located"),
        )
    )
    page.advise(tr("These shares are estimates from the model, for a day of readings and a reference day."))
    return page
