from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ...core.zoning.options import ZONE_FIELDS, ZoningMethod, ZoningOptions
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.zoning import write_zones, zoning_parameters


class PressureZones(Algorithm):
    ID, GROUP, PAGE = "pressurezones", "zones", "zones"
    TITLE = mark("Pressure zones")
    SCOPE = mark("from the terrain alone")
    TAGS = mark("zones,terrain,relief,hills")
    READING = mark("One head can serve each numbered zone. Dotted pipes cross a boundary.")
    ASIDE = ("OUT_JUNCTIONS",)
    HELP = mark(
        "Divides the network into connected zones whose highest and lowest ground differ by at most the relief.\n"
        "It needs only elevations and connections. Real terrain leaves some tiny zones; a least zone size merges them."
    )
    SHEET_TABLES = {"OUT_JUNCTIONS": "heights", "OUT_PIPES": "boundaries", "OUT_ZONES": "zones"}

    def declare(self) -> Iterator[Any]:
        yield from p.network(islands=False)
        yield p.number(
            "MAX_RELIEF",
            tr("Greatest relief in a zone (m)"),
            tr("Usually 30 to 40 m."),
            ZoningOptions.max_relief_m,
            0.01,
            10000,
        )
        yield p.number(
            "ZONE_COUNT",
            tr("Or the number of zones"),
            tr("If set, the least relief that gives this many is used."),
            most=10000,
            whole=True,
        )
        yield from zoning_parameters()
        yield p.flag(
            "KEEP_BOUNDARIES",
            tr("Respect existing boundaries"),
            tr("No zone reaches across a pump, a PRV or a closed pipe."),
        )
        yield from p.advanced(p.seed())
        yield p.sink("OUT_JUNCTIONS", tr("Junctions by zone"), p.POINTS, "zone")
        yield p.sink("OUT_PIPES", tr("Pipes by zone"), p.LINES, "zone boundary")
        yield p.sink("OUT_ZONES", tr("Pressure zones"), p.POLYGONS, " ".join(ZONE_FIELDS))
        yield p.report()
        yield QgsProcessingOutputNumber("ZONES", tr("Zones"))

    def perform(self, job: Job) -> None:
        from ...core.report.sketch import zone_colours
        from ...core.zoning.report import zoning_report
        from ...core.zoning.zones import pressure_zones
        from ..cartography import styles
        from ..layers.outputs import write_results
        from ..layers.source import read_network

        source = read_network(job, open_ends=True)
        options = ZoningOptions(
            max_relief_m=job.number("MAX_RELIEF"),
            zone_count=job.optional_whole("ZONE_COUNT"),
            min_zone_size=job.whole("MIN_ZONE_SIZE"),
            method=ZoningMethod(job.choice("METHOD")),
            seed=job.whole("SEED"),
            keep_boundaries=job.flag("KEEP_BOUNDARIES"),
            curve=job.is_set("OUT_REPORT"),
        )
        zoning = pressure_zones(source.network, options, job.analysis)
        colours = zone_colours(zoning.network, zoning.node_zone)
        write_results(job, source, "junctions", "zones", zoning.junction_table(), lambda _: styles.zones(colours, 1.6))
        write_results(job, source, "pipes", "zones", zoning.pipe_table(), lambda _: styles.zones(colours, 0.6, True))
        write_zones(job, zoning.network, zoning.node_zone, zoning.zone_table(), source.frame)
        job.results["ZONES"] = len(zoning.zones)
        job.report(zoning_report, zoning)
