from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ...core.sizing.options import Pick
from ...core.zoning.options import (
    COMPARISON_FIELDS,
    MOST_ZONES,
    STATION_FIELDS,
    ZONE_FIELDS,
    DesignOptions,
    ZoningMethod,
)
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.zoning import sizing_options, sizing_parameters, write_zones, zoning_parameters


class DesignZones(Algorithm):
    ID, GROUP, PAGE = "designzones", "zones", "zones"
    TABLES = ("CATALOGUE",)
    TITLE = mark("Design zoned supply")
    SCOPE = mark("a new network, with stations")
    TAGS = mark("zones,booster,PRV,design,energy")
    READING = mark("Each numbered zone is fed through one station. Dotted pipes cross a boundary.")
    ASIDE = ("OUT_JUNCTIONS",)
    REDESIGNS = True
    HELP = mark(
        "Lays a network out anew. For one that is in the ground, use 'Manage pressure'.\n"
        "For one to several zones: divides the network, closes the boundaries but for one transfer point a zone, "
        "places boosters or PRVs, and sizes the pipes. Recommends the design of least annual cost.\n"
        "Stations are placed afresh: existing pumps and valves become pipes, and tanks are not counted on. "
        "The design is a steady state at the hour of peak demand."
    )
    SHEET_TABLES = {"OUT_PIPES": "pipes", "OUT_STATIONS": "stations", "OUT_ZONES": "zones"}

    def declare(self) -> Iterator[Any]:
        usual = DesignOptions
        yield from p.network()
        yield p.number(
            "MAX_ZONES",
            tr("Most zones to compare"),
            tr("Every number of zones up to this is designed."),
            usual.max_zones,
            1,
            MOST_ZONES,
            True,
        )
        yield from sizing_parameters(Pick.LEAST_ANNUAL_COST)
        yield from p.advanced(
            *zoning_parameters(),
            p.flag(
                "MORE_ZONES",
                tr("More zones if the terrain needs them"),
                tr("If no design keeps within today's greatest pressure. Not when fewer than 5 are compared."),
                True,
            ),
            p.number(
                "BOOSTER_COST",
                tr("Cost of a booster station"),
                tr("In the money of the catalogue."),
                usual.booster_cost,
            ),
            p.number(
                "BOOSTER_COST_KW",
                tr("Further cost of a booster for each kW"),
                tr("In the money of the catalogue."),
                usual.booster_cost_per_kw,
            ),
            p.number("PRV_COST", tr("Cost of a PRV station"), tr("In the money of the catalogue."), usual.prv_cost),
        )
        yield p.sink("OUT_COMPARISON", tr("Comparison"), p.TABLE, " ".join(COMPARISON_FIELDS))
        yield p.sink("OUT_STATIONS", tr("Stations"), p.POINTS, " ".join(STATION_FIELDS))
        yield p.sink("OUT_ZONES", tr("Pressure zones"), p.POLYGONS, " ".join(ZONE_FIELDS))
        yield from p.network_sinks()
        yield p.inp_output()
        yield p.report()
        yield QgsProcessingOutputNumber("ZONES", tr("Zones"))

    def perform(self, job: Job) -> None:
        from ...core.zoning.design import design_zones
        from ...core.zoning.report import design_report
        from ..cartography import styles
        from ..layers.columns import with_results
        from ..layers.features import POINT, point_geometry, table_features
        from ..layers.outputs import write
        from ..layers.source import read_network
        from .shared.network_outputs import with_own_attributes, write_inp_file, write_network

        source = read_network(job)
        options = DesignOptions(
            max_zones=job.whole("MAX_ZONES"),
            min_zone_size=job.whole("MIN_ZONE_SIZE"),
            method=ZoningMethod(job.choice("METHOD")),
            sizing=sizing_options(job, source),
            booster_cost=job.number("BOOSTER_COST"),
            booster_cost_per_kw=job.number("BOOSTER_COST_KW"),
            prv_cost=job.number("PRV_COST"),
            more_zones=job.flag("MORE_ZONES"),
        )
        design = design_zones(source.network, options, job.analysis)
        best, frame = design.best, source.frame

        def complete(kind: str, features: Any, style: Any) -> tuple[Any, Any]:
            if kind not in ("pipes", "junctions"):
                return features, style
            features = with_own_attributes(job, source, best.network)(kind, features, style)[0]
            if kind == "junctions":
                return with_results(features, "zones", design.junction_table(), job.feedback), style
            zones = design.pipe_table()[["zone", "boundary"]]
            return with_results(features, "zones", zones, job.feedback), styles.designed_pipes(
                best.network.graph.diameter
            )

        write(job, "OUT_COMPARISON", table_features(design.comparison_table()))
        points = (point_geometry(station.xy) for station in best.stations)
        write(job, "OUT_STATIONS", table_features(design.station_table(), POINT, points, frame), styles.stations())
        write_zones(job, best.zoning.network, best.zoning.node_zone, best.zoning.zone_table(), frame)
        write_network(job, best.network, frame, complete)
        write_inp_file(job, best.network, frame)
        job.results["ZONES"] = design.recommended
        job.report(design_report, design)
