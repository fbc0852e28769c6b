from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.failure import failure_options, failure_parameters

if TYPE_CHECKING:
    from ..layers.frame import Frame


class PlaceLinks(Algorithm):
    ID, GROUP, PAGE = "placelinks", "failure", "links"
    TABLES = ("CATALOGUE", "CODES")
    TITLE = mark("Place link mains")
    TAGS = mark("loop,link,second feed,resilience,outage,new,budget")
    READING = mark("Build the blue mains in the order of their numbers.")
    REDESIGNS = True
    ASIDE = ("OUT_VALVES",)
    HELP = mark(
        "Finds the new mains that, for a budget, most cut the water that failures leave undelivered. Each is sized, "
        "priced and valved at both ends.\n"
        "Pipes fail as often as their field 'breaks_yr' says, or else by length. No link joins two pressure zones."
    )
    SHEET_TABLES = {"OUT_PIPES": "links"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.number(
            "BUDGET", tr("Budget"), tr("In the money of the prices. Unset, 1% of the cost of renewing every pipe.")
        )
        yield p.catalogue()
        yield p.number("JOB_COST", tr("Fixed cost of a job"), tr("For each link, whatever its length."), 0.0)
        yield p.source("STREETS", tr("Streets"), tr("Lines that new mains follow. Unset, they are straight."), p.LINES)
        yield p.source(
            "BARRIERS", tr("Barriers"), tr("Rivers, railways and land that no new main may cross."), p.LINES, p.POLYGONS
        )
        yield from (one for one in failure_parameters() if one.name() not in ("IMPORTANCE_FIELD", "CRITICAL_FIELD"))
        yield p.sink(
            "OUT_PIPES",
            tr("New mains"),
            p.LINES,
            "id order from_node to_node length_m diam_mm cost gain_pct total_pct fed_nodes fed_cust",
        )
        yield p.sink("OUT_VALVES", tr("New valves"), p.POINTS, "valve pipe")
        yield p.network_output(by_default=False)
        yield p.inp_output()
        yield p.report()
        yield QgsProcessingOutputNumber("PLAN_COST", tr("Cost"))
        yield QgsProcessingOutputNumber("GAIN_PCT", tr("Gain (%)"))

    def perform(self, job: Job) -> None:
        from ...core.failure.options import DemandLaw
        from ...core.io.tables.catalogue import read_catalogue
        from ...core.links.links import place_links
        from ...core.links.options import LinkOptions
        from ...core.links.report import links_report
        from ..cartography import styles
        from ..layers.features import LINE, POINT, line_geometry, new_features, point_geometry, table_features
        from ..layers.inputs import read_any_table, read_layer
        from ..layers.outputs import write
        from ..layers.source import read_network
        from .shared.network_outputs import focus_on, with_own_attributes, write_design, write_network

        source, prices = read_network(job), read_any_table(job, "CATALOGUE", ("diameter",))
        streets, frame = read_layer(job, "STREETS", source.frame), source.frame
        links = LinkOptions(
            budget=job.optional_number("BUDGET"),
            catalogue=read_catalogue(prices, job.feedback) if prices else None,
            job_cost=job.number("JOB_COST"),
            breaks_yr=source.forecast(),
            streets=tuple(part for parts in streets.shapes for part in parts) if streets else (),
            barriers=_barriers(job, frame),
        )
        options = failure_options(job, source)[0]
        result = place_links(source.network, links, options, job.analysis)
        table, lines = result.pipe_table(), (line_geometry(result.network.path(pipe)) for pipe in result.pipes)
        write(job, "OUT_PIPES", table_features(table, LINE, lines, frame), styles.new_mains())
        rows, points = ([v.id, v.link] for v in result.valves), (point_geometry(v.xy) for v in result.valves)
        write(job, "OUT_VALVES", new_features(("valve", "pipe"), rows, POINT, points, frame), styles.new_valves())
        focus_on(job, frame, map(result.network.path, result.pipes))
        if options.law == DemandLaw.CONNECTIVITY and any(math.isnan(node.elev_m) for node in result.network.nodes):
            if job.is_set("OUT_INP"):
                job.feedback.warn(tr("No EPANET file was written, since some junctions have no elevation."))
            write_network(job, result.network, frame, with_own_attributes(job, source, result.network))
        else:
            write_design(job, source, result.network)
        job.results.update(PLAN_COST=float(table["cost"].sum()), GAIN_PCT=float(table["gain_pct"].sum()))
        job.report(links_report, result)


def _barriers(job: Job, frame: Frame) -> tuple[Any, ...]:
    """As shapely lines and polygons, in metres."""
    from functools import reduce

    from qgis.core import QgsGeometry, QgsWkbTypes
    from shapely.geometry import MultiLineString, Polygon

    from ..layers.inputs import read_features

    features, shapes = read_features(job, "BARRIERS"), []
    parts_of = frame.reader(features.crs) if features else None
    for geometry in job.feedback.paced(features.geometries) if features and parts_of else ():
        is_area = geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry
        outline = QgsGeometry(geometry.constGet().boundary()) if is_area else geometry
        parts = [part[:, :2].tolist() for part in parts_of(outline) if len(part) > 1 + is_area] if parts_of else []
        if parts and is_area:
            # A ring within another is a hole.
            shapes.append(reduce(lambda a, b: a.symmetric_difference(b), (Polygon(ring).buffer(0) for ring in parts)))
        elif parts:
            shapes.append(MultiLineString(parts))
    return tuple(shapes)
