from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from qgis.core import QgsGeometry, QgsProcessingOutputNumber, QgsProcessingParameterPoint

from ...core.display import coordinate
from ...core.messages import mark, require, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.failure import failure_options, failure_parameters


class ShutoffPlan(Algorithm):
    ID, GROUP, PAGE = "shutoffplan", "failure", "failure"
    TABLES = ("CODES",)
    TITLE = mark("Shut-off plan")
    TAGS = mark("isolate,valves,outage,customers,crew")
    READING = mark("Shut the blue valves. The grey ones are for when one sticks. The cross marks the burst.")
    ASIDE = ("OUT_JUNCTIONS",)
    HELP = mark(
        "For one burst: the valves to shut, what is left without water or under low pressure, and a page for the "
        "crew.\n"
        "Click the burst on the map, or give the pipe's id. Only valves that can feed the burst are listed, each with "
        "a fallback. It also says how long the tanks last."
    )
    SHEET_TABLES = {
        "OUT_VALVES": "valves to shut",
        "OUT_PIPES": "supply",
        "OUT_JUNCTIONS": "supply",
        "OUT_CUSTOMERS": "supply",
    }

    def declare(self) -> Iterator[Any]:
        yield p.described(
            QgsProcessingParameterPoint("POINT", tr("Place of the burst"), optional=True),
            tr("Click the map near the pipe."),
        )
        yield p.text("PIPE_ID", tr("Or the pipe's id"), tr("Used if no place is given."))
        yield from p.network()
        yield from failure_parameters()
        yield p.sink("OUT_VALVES", tr("Valves to shut"), p.POINTS, "valve pipe order fallback more_lps")
        yield p.sink("OUT_PIPES", tr("Supply in pipes"), p.LINES, "supply")
        yield p.sink("OUT_JUNCTIONS", tr("Supply at junctions"), p.POINTS, "supply before_m after_m dry_h")
        yield p.sink("OUT_CUSTOMERS", tr("Customers affected"), p.ANY_GEOMETRY, "supply dry_h")
        yield p.sink("OUT_TANKS", tr("How long storage lasts"), p.POINTS, "empty_h", by_default=False)
        yield p.report()
        yield QgsProcessingOutputNumber("VALVE_COUNT", tr("Valves to shut"))
        yield QgsProcessingOutputNumber("LOST_LPS", tr("Demand lost (L/s)"))
        yield QgsProcessingOutputNumber("LOST_M3", tr("Water not delivered (m³)"))

    def perform(self, job: Job) -> None:
        import numpy as np

        from ...core.failure.crew_report import crew_focus, shutoff_report, storage_lines
        from ...core.failure.shutoff import NORMAL, customer_supply, shutoff_plan, worst_supply
        from ...core.frames import table_by
        from ...core.numeric import groups
        from ..cartography import styles
        from ..layers.columns import with_results
        from ..layers.features import POINT, cell, point_geometry, table_features
        from ..layers.inputs import as_layer, read_features
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network
        from .shared.network_outputs import focus_on

        require(job.is_set("POINT") or job.is_set("PIPE_ID"), tr("Click the burst on the map, or give the pipe's id."))
        source = read_network(job)
        where: str | tuple[float, float]
        if job.is_set("POINT"):
            point = QgsGeometry.fromPointXY(
                self.parameterAsPoint(job.parameters, "POINT", job.context, source.frame.crs)
            )
            x, y = source.frame.reader(source.frame.crs)(point)[0][0].tolist()
            where = x, y
        else:
            where = (job.text("PIPE_ID") or "").strip()
        plan = shutoff_plan(source.network, where, failure_options(job, source)[0], job.analysis)
        job.feedback.info(tr("Valves to shut") + ": " + ", ".join(valve.id for valve in plan.valves))
        for line in storage_lines(plan):
            job.feedback.info(line)
        points = (point_geometry(valve.xy) for valve in plan.valves)
        write(
            job, "OUT_VALVES", table_features(plan.valve_table(), POINT, points, source.frame), styles.valves_to_shut()
        )
        write_results(job, source, "pipes", "shutoff", plan.pipe_table(), partial(styles.supply, is_line=True))
        write_results(job, source, "junctions", "shutoff", plan.junction_table(), partial(styles.supply, is_line=False))
        write_results(job, source, "tanks", "shutoff", plan.tank_table(), lambda _: styles.tanks_emptied())
        listed = None
        if customers := read_features(job, "CUSTOMERS"):
            layer = as_layer(job, customers, source.frame)
            taps, owners = layer.single_points()
            each = customer_supply(plan, taps.labels(), list(map(taps.point, range(len(owners)))), job.feedback)
            members = groups(np.array(owners, dtype=int), len(layer.rows))
            supply = [worst_supply([each[point] for point in own]) for own in members]
            dry_h = np.array([np.fmin.reduce(plan.customer_dry_after_h[own]) for own in members])
            listed = list(zip(layer.labels(), supply))
            rows = [row for row, state in enumerate(supply) if state != NORMAL or dry_h[row] < plan.repair_hours]
            states = table_by("id", rows, supply=[supply[row] for row in rows], dry_h=dry_h[rows])
            write(
                job,
                "OUT_CUSTOMERS",
                with_results(customers.subset(rows), "shutoff", states, job.feedback),
                styles.supply(states, False),
            )

        def on_map(xy: tuple[float, float]) -> list[float]:
            return source.frame.to_map(np.array([xy]))[0].tolist()

        if burst := plan.burst_xy:
            focus_on(job, source.frame, [crew_focus(plan)])
            job.facts.marks = {
                "burst": [on_map(burst)],
                "valves": [
                    [*on_map(valve.xy or burst), valve.id, valve.link, ", ".join(other.valves)]
                    for valve, other in zip(plan.valves, plan.fallbacks)
                ],
                "fallbacks": [
                    [
                        *on_map(valve.xy or burst),
                        valve.id,
                        [number for number, other in enumerate(plan.fallbacks, 1) if valve.id in other.valves],
                    ]
                    for valve in plan.fallback_valves
                ],
            }
        job.results.update(
            VALVE_COUNT=len(plan.valves),
            LOST_LPS=cell(plan.loss.lost_lps, float),
            LOST_M3=cell(plan.shortfall.lost_m3, float),
        )

        def coordinates(xy: tuple[float, float]) -> list[str]:
            return [coordinate(value, source.frame.crs.isGeographic()) for value in on_map(xy)]

        job.report(partial(shutoff_report, customers=listed, coordinates=coordinates), plan)
