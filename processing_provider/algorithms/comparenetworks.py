from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFile

from ...core.comparison.other import OfTheOther
from ...core.messages import InputError, mark, require, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.companions import OTHERS, complete_network
from ..framework.job import Job, Log
from .shared.failure import repair_hours, valve_options, valve_parameters

if TYPE_CHECKING:
    from ...core.comparison.options import ComparisonOptions
    from ..layers.source import Source


class CompareNetworks(Algorithm):
    ID, GROUP, PAGE = "comparenetworks", "model", "what-if"
    TABLES = ("CODES",)
    TITLE = mark("Compare networks")
    TAGS = mark("scenario,variant,what if,compare,difference")
    READING = mark("Blue junctions gain pressure in the other network, and red ones lose it.")
    HELP = mark(
        "Sets a variant or a design beside today's network: what was added, removed and changed, and who gains and "
        "loses pressure.\n"
        "Elements are matched by id. Fire flow and the loss from failures are compared on request."
    )
    SHEET_TABLES = {"OUT_JUNCTIONS": "compared pressures", "OUT_PIPES": "differences"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.source("OTHER_PIPES", tr("The other network's pipes"), tr("They bring the rest of it."), p.LINES)
        kinds = tr("EPANET files (*.inp)") + ";;* (*)"
        other = QgsProcessingParameterFile("OTHER_INP", tr("Or its EPANET file"), optional=True, fileFilter=kinds)
        yield p.described(other, tr("It is taken to be in the first network's CRS."))
        yield p.hour()
        yield p.service_pressure()
        yield p.flag("FIRE", tr("Compare fire flow"), tr("At every junction of both. Slower."))
        yield p.flag("FAILURE", tr("Compare the loss from failures"), tr("Runs every failure in both. Slow."))
        fire_flow = p.number("FIRE_FLOW", tr("Fire flow (L/s)"), tr("What a junction should give."), 32.0, most=1000)
        valves = (one for one in valve_parameters() if one.name() != "HOUR")
        yield from p.advanced(fire_flow, p.fire_pressure(), repair_hours(), *valves)
        yield p.sink("OUT_PIPES", tr("What differs"), p.LINES, "id change kind details flow_0_lps flow_lps change_lps")
        yield p.sink(
            "OUT_JUNCTIONS",
            tr("Change in pressure"),
            p.POINTS,
            "id before_m after_m change_m pmin_0_m pmin_m change details fire_0_lps avail_lps",
        )
        yield p.report()

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """The other network's layers must be found on this thread too."""

        super().prepareAlgorithm(parameters, context, feedback)
        log = self._job.feedback if self._job else Log(feedback)
        swapped = {**dict.fromkeys(OTHERS), "PIPES": parameters.get("OTHER_PIPES"), "INP": parameters.get("OTHER_INP")}
        self._other = Job(self, {**parameters, **swapped}, context, OfTheOther(log))
        try:
            with OfTheOther.errors():
                complete_network(self._other)
        except InputError as error:
            self._refusal = self._refusal or error
        return True

    def perform(self, job: Job) -> None:
        from ...core.comparison.changes import REMOVED
        from ...core.comparison.compare import compare_networks
        from ...core.comparison.report import comparison_report
        from ..cartography import styles
        from ..layers.features import LINE, POINT, line_geometry, point_geometry, table_features
        from ..layers.outputs import write
        from ..layers.source import read_network

        require(
            job.is_set("OTHER_PIPES") or job.is_set("OTHER_INP"),
            tr("Choose the other network: its pipes, or its EPANET file."),
        )
        source = read_network(job)
        other = self._read_other(job, source)
        result = compare_networks(source.network, other.network, _options(job, source, other), job.analysis)
        old, new = result.before.network, result.after.network
        links, junctions = result.pipe_table(), result.junction_table()
        owners = (old if change == REMOVED else new for change in links["change"])
        lines = (line_geometry(own.path(own.links[own.link_index[name]])) for own, name in zip(owners, links.index))
        write(job, "OUT_PIPES", table_features(links, LINE, lines, source.frame), styles.differences())
        places = {junction.id: junction.xy for junction in (*old.junctions, *new.junctions)}
        points = (point_geometry(places[name]) for name in junctions.index)
        features = table_features(junctions, POINT, points, source.frame)
        write(job, "OUT_JUNCTIONS", features, styles.pressure_change(junctions))
        job.facts.name = f"{job.facts.name} → {self._other.facts.name}"
        job.report(comparison_report, result)

    def _read_other(self, job: Job, source: Source) -> Source:
        """In the first network's frame."""
        from dataclasses import replace

        from ...core.network.edit import reprojected
        from ..layers.source import read_network

        self._other.context = job.context
        self._other.parameters["CRS"] = source.frame.crs
        with OfTheOther.errors():
            other = read_network(self._other)
        moved = reprojected(other.network, lambda xy: source.frame.to_metres(other.frame.to_map(xy, source.frame.crs)))
        return replace(other, network=moved, frame=source.frame)


def _options(job: Job, source: Source, other: Source) -> ComparisonOptions:
    from dataclasses import replace

    from ...core.comparison.options import ComparisonOptions
    from ...core.fire.options import FireOptions

    service_m = job.number("SERVICE_PRESSURE")
    options = ComparisonOptions(job.optional_number("HOUR"), service_m, skip_islands=job.flag("SKIP_ISLANDS"))
    if job.flag("FIRE"):
        options = replace(options, fire=FireOptions(job.number("FIRE_FLOW"), job.number("FIRE_PRESSURE")))
    if not job.flag("FAILURE"):
        return options
    if job.is_set("ISOLATION_VALVES"):
        job.feedback.warn(
            tr("Both networks have the same isolation valves. Add those of any new mains to their layer.")
        )
    failures = [
        replace(valve_options(job, one)[0], repair_hours=job.number("REPAIR_HOURS"), service_pressure_m=service_m)
        for one in (source, other)
    ]
    return replace(options, failure=failures[0], other_failure=failures[1], breaks_yr=source.forecast())
