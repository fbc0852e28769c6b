from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.burst.options import BurstOptions
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.readings import read_readings, reading_parameters, reading_settings

_FIELDS = "leak node start end found kind burst_lps leak_m3 length_m minutes strength"


class FindLeaks(Algorithm):
    ID, GROUP, PAGE = "findleaks", "burst", "leaks"
    TABLES = ("READINGS", "FLOWS")
    TITLE = mark("Find leaks")
    SCOPE = mark("all, in a long record")
    TAGS = mark("leaks,record,history,events,loggers,timeline")
    READING = mark("Each leak is somewhere in the area around its number.")
    HELP = mark(
        "Goes through weeks or months of readings, and lists each leak that began: when, how, its flow, its place and "
        "its repair.\n"
        "The model is first adjusted to a quiet period at the start. Give inlet flows and tank levels if you have them."
    )
    SHEET_TABLES = {"OUT_EVENTS": "leaks", "OUT_AREA": "leaks"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield from reading_parameters()
        yield p.number(
            "ALARMS_A_DAY",
            tr("False alarms a day"),
            tr("For sudden bursts, in readings that come by the minute. 0 seeks none."),
            BurstOptions.alarms_a_day,
            most=24,
        )
        yield from p.advanced(
            p.number(
                "QUIET_DAYS",
                tr("Quiet period (days)"),
                tr("The record's first days, in which no leak began."),
                BurstOptions.quiet_days,
                2,
                90,
                True,
            ),
            p.number(
                "LEAST_FLOW", tr("Least leak (L/s)"), tr("Smaller ones are not reported."), BurstOptions.least_flow_lps
            ),
        )
        yield p.sink("OUT_EVENTS", tr("Leaks"), p.POINTS, _FIELDS)
        yield p.sink("OUT_AREA", tr("Search area"), p.POLYGONS, _FIELDS)
        yield p.report()
        yield QgsProcessingOutputNumber("LEAK_COUNT", tr("Leaks"))

    def perform(self, job: Job) -> None:
        from ...core.burst.record.leaks import find_leaks
        from ...core.burst.record.report import leaks_report
        from ...core.burst.single.area import area_around, pipes_at
        from ..cartography import styles
        from ..layers.features import MULTI_POLYGON, POINT, area_geometry, point_geometry, table_features, with_dates
        from ..layers.outputs import write
        from ..layers.source import read_network

        source = read_network(job)
        options = BurstOptions(
            **reading_settings(job, source),
            quiet_days=job.whole("QUIET_DAYS"),
            least_flow_lps=job.number("LEAST_FLOW"),
            alarms_a_day=job.number("ALARMS_A_DAY"),
        )
        readings, flows = (read_readings(job, name, True) for name in self.TABLES)
        if readings is None:
            return
        result = find_leaks(source.network, readings, flows, options, job.analysis)
        network, table = result.network, result.event_table()
        points = (point_geometry(network.junctions[event.junction].xy) for event in result.all_events)
        areas = (
            area_geometry(area_around(network, event.plausible, pipes_at(network, event.plausible), job.feedback))
            for event in result.all_events
        )
        dates = ("start", "end", "found") if result.record.is_dated else ()
        for name, kind, shapes, style in (
            ("OUT_EVENTS", POINT, points, styles.leaks()),
            ("OUT_AREA", MULTI_POLYGON, areas, styles.search_area()),
        ):
            if job.is_set(name):
                features = with_dates(table_features(table, kind, shapes, source.frame), dates)
                write(job, name, features, replace(style, span=dates[:2]))
        job.results["LEAK_COUNT"] = len(result.all_events)
        job.report(leaks_report, result)
