from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.burst.options import LoggerOptions
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class PlaceLoggers(Algorithm):
    ID, GROUP, PAGE = "placeloggers", "burst", "leaks"
    TITLE = mark("Place loggers")
    TAGS = mark("loggers,sensors,placement,hydrants,burst")
    READING = mark(
        "Fit the loggers in the order of their numbers. A burst in a dark pipe would still be hard to place."
    )
    HELP = mark(
        "Finds where further pressure loggers best tell bursts apart, given those in place, and maps where a burst "
        "could still not be placed."
    )
    SHEET_TABLES = {"OUT_SENSORS": "fittings", "OUT_PIPES": "located"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.number("COUNT", tr("New loggers"), tr("How many to add."), LoggerOptions.count, most=100, whole=True)
        yield p.source("SENSORS", tr("Loggers in place"), tr("Points, each read at its nearest junction."), p.POINTS)
        yield p.source(
            "CANDIDATES", tr("Possible places"), tr("Points such as hydrants. Unset, any junction."), p.POINTS
        )
        yield from p.advanced(
            p.number(
                "BURST_FLOW",
                tr("Burst flow (L/s)"),
                tr("The size of burst to plan for."),
                LoggerOptions.burst_lps,
                0.01,
            ),
            p.number("REACH", tr("Counts as located within (m)"), tr("Along the pipes."), LoggerOptions.reach_m, 1),
        )
        yield p.sink("OUT_SENSORS", tr("New loggers"), p.POINTS, "node order gain_pct located")
        yield p.sink("OUT_PIPES", tr("How well a burst could be placed"), p.LINES, "located")
        yield p.report()
        yield QgsProcessingOutputNumber("LOCATED_PCT", tr("Bursts located (%)"))

    def perform(self, job: Job) -> None:
        from ...core.burst.siting.report import siting_report
        from ...core.burst.siting.siting import place_loggers
        from ...core.io.readings.sensors import junctions_near
        from ..cartography import styles
        from ..layers.features import POINT, point_geometry, table_features
        from ..layers.inputs import read_layer
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network

        source = read_network(job)
        existing, places = (read_layer(job, name, source.frame) for name in ("SENSORS", "CANDIDATES"))
        options = LoggerOptions(
            count=job.whole("COUNT"),
            existing=junctions_near(source.network, existing, job.feedback) if existing else (),
            candidates=junctions_near(source.network, places, job.feedback) if places else None,
            burst_lps=job.number("BURST_FLOW"),
            reach_m=job.number("REACH"),
            skip_islands=job.flag("SKIP_ISLANDS"),
        )
        result = place_loggers(source.network, options, job.analysis)
        points = (point_geometry(result.network.junctions[junction].xy) for junction in result.junctions)
        write(job, "OUT_SENSORS", table_features(result.sensor_table(), POINT, points, source.frame), styles.numbered())
        write_results(job, source, "pipes", "loggers", result.pipe_table(), styles.located)
        job.results["LOCATED_PCT"] = 100 * result.shares[-1]
        job.report(siting_report, result)
