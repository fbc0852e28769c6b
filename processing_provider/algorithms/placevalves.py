from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.failure.options import PlacementOptions
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.failure import valve_options, valve_parameters


class PlaceValves(Algorithm):
    ID, GROUP, PAGE = "placevalves", "failure", "failure"
    TABLES = ("CODES",)
    TITLE = mark("Place valves")
    TAGS = mark("isolation,valves,segments,outage,new")
    READING = mark("Fit the new valves in the order of their numbers.")
    HELP = mark(
        "Finds where new isolation valves most cut the demand that an average failure shuts off, and the order in "
        "which to fit them.\n"
        "Pipes fail as often as their field 'breaks_yr' says, or else by length. It needs only connectivity."
    )
    SHEET_TABLES = {"OUT_VALVES": "fittings"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.number("COUNT", tr("New valves"), tr("How many to add."), PlacementOptions.count, 1, 500, whole=True)
        yield from valve_parameters()
        yield p.sink("OUT_VALVES", tr("New valves"), p.POINTS, "valve order pipe node diam_mm gain_pct total_pct")
        yield p.report()
        yield QgsProcessingOutputNumber("GAIN_PCT", tr("Gain (%)"))

    def perform(self, job: Job) -> None:
        from ...core.failure.placement.placement import place_new_valves
        from ...core.failure.placement.report import placement_report
        from ..cartography import styles
        from ..layers.features import POINT, point_geometry, table_features
        from ..layers.outputs import write
        from ..layers.source import read_network

        source = read_network(job)
        placement = PlacementOptions(job.whole("COUNT"), source.forecast())
        result = place_new_valves(source.network, placement, valve_options(job, source)[0], job.analysis)
        points = (point_geometry(valve.xy) for valve in result.valves)
        write(job, "OUT_VALVES", table_features(result.valve_table(), POINT, points, source.frame), styles.numbered())
        job.results["GAIN_PCT"] = 100 * float(sum(result.gains))
        job.report(placement_report, result)
