from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.breaks.options import ForecastOptions
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.register import chosen_codes, chosen_fields, diameter_unit, register_parameters


class ForecastBreaks(Algorithm):
    ID, GROUP, PAGE = "forecastbreaks", "renewal", "renewal"
    TABLES = ("PIPES", "BREAKS", "CODES")
    TITLE = mark("Forecast breaks")
    TAGS = mark("breaks,bursts,history,rate,material,age")
    READING = mark("The darker and thicker a pipe, the more often it is expected to break.")
    HELP = mark(
        "Expects a number of breaks a year for every pipe, from its material, size, year laid and own history. It "
        "needs no geometry and no hydraulics.\n"
        "With few or no records it leans on published rates. The report tests the method on your own last years."
    )
    SHEET_TABLES = {"OUT_PIPES": "breaks"}

    def declare(self) -> Iterator[Any]:
        usual = tr("Unset, a field with one of the usual names.")
        yield p.source("PIPES", tr("Pipes"), tr("Lines, or a table with their lengths."), p.TABLE, required=True)
        yield p.field("ID_FIELD", tr("Pipe id field"), tr("Unset, the field that the breaks match best."), "PIPES")
        yield p.field("MATERIAL_FIELD", tr("Material field"), usual, "PIPES")
        yield p.field("YEAR_FIELD", tr("Year laid field"), usual, "PIPES")
        yield p.source(
            "BREAKS", tr("Breaks"), tr("A row for each: points, or a table with the pipe or the coordinates."), p.TABLE
        )
        yield p.field(
            "BREAK_PIPE_FIELD",
            tr("Pipe of the break"),
            tr("Unset, a field named 'pipe', else the nearest pipe."),
            "BREAKS",
        )
        yield p.field("BREAK_DATE_FIELD", tr("Date of the break"), tr("A year or a date."), "BREAKS")
        yield from p.advanced(
            *register_parameters(),
            p.expression(
                "BREAK_FILTER",
                tr("Break filter"),
                tr("Only breaks for which this is true are used. It can leave out service pipes."),
                "BREAKS",
            ),
            p.number(
                "FIRST_YEAR",
                tr("First year of the records"),
                tr("Unset, the year from which they seem complete."),
                least=1800,
                most=2200,
                whole=True,
            ),
            p.number(
                "LAST_YEAR",
                tr("Last year of the records"),
                tr("Unset, that of the latest break."),
                least=1800,
                most=2200,
                whole=True,
            ),
            p.number(
                "TOLERANCE",
                tr("Snapping tolerance (m)"),
                tr("A break farther than this from any pipe is not used."),
                ForecastOptions.tolerance_m,
                most=1000,
            ),
        )
        yield p.sink("OUT_PIPES", tr("Forecast of breaks"), p.ANY_GEOMETRY, "breaks_yr break_rate n_breaks")
        yield p.report()
        yield QgsProcessingOutputNumber("BREAKS_YR", tr("Breaks a year"))

    def perform(self, job: Job) -> None:
        from ...core.breaks.forecast import forecast_breaks
        from ...core.breaks.matching import with_points
        from ...core.breaks.report import forecast_report
        from ..cartography import styles
        from ..layers.columns import with_results
        from ..layers.features import NO_GEOMETRY
        from ..layers.inputs import as_layer, frame_of, longest_parts, read_table_or_features
        from ..layers.outputs import write

        pipes = read_table_or_features(job, "PIPES", ("material", "diameter"))
        if pipes is None:
            return
        breaks = read_table_or_features(job, "BREAKS", ("date", "pipe"), job.text("BREAK_FILTER"))
        frame = frame_of(job, pipes) if pipes.wkb_type != NO_GEOMETRY else None
        layer = as_layer(job, pipes, frame)
        fields: dict[str, Any] = {f"{role}_field": name for role, name in chosen_fields(job, layer).items()}
        options = ForecastOptions(
            **fields,
            diameter_unit=diameter_unit(job),
            in_service_only=job.flag("IN_SERVICE_ONLY"),
            break_pipe_field=job.text("BREAK_PIPE_FIELD"),
            break_date_field=job.text("BREAK_DATE_FIELD"),
            first_year=job.optional_whole("FIRST_YEAR"),
            last_year=job.optional_whole("LAST_YEAR"),
            tolerance_m=job.number("TOLERANCE"),
            codes=chosen_codes(job),
        )
        records = as_layer(job, breaks, frame if breaks.wkb_type != NO_GEOMETRY else None) if breaks else None
        records = with_points(records, frame.point_in_metres) if records and frame else records
        result = forecast_breaks(layer, records, options, job.analysis)
        table = result.pipe_table()
        write(job, "OUT_PIPES", with_results(pipes, "forecast", table, job.feedback), styles.break_rate(table))
        job.results["BREAKS_YR"] = float(result.breaks_yr.sum())
        job.report(partial(forecast_report, paths=longest_parts(layer)), result)
