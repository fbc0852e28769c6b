from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputBoolean, QgsProcessingOutputNumber, QgsProcessingOutputString

from ...core.burst.options import UNIT_NAMES, BurstMethod, BurstOptions, DateOrder, ReadingFormat, ReadingUnit
from ...core.io.tables.text import as_number
from ...core.io.tables.timestamps import EPOCH, parse_stamp, possible_orders
from ...core.messages import InputError, mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job

_AREA_FIELDS = "burst_rank best_node burst_lps n_nodes length_m"


class LocateBurst(Algorithm):
    ID, GROUP, PAGE = "locateburst", "burst", "burst"
    TABLES = ("READINGS", "REFERENCE")
    TITLE = mark("Locate burst")
    TAGS = mark("burst,leak,loggers,pressure,sensors")
    HELP = mark(
        "Ranks every junction as the place of one burst, by how well it explains the pressure loggers' readings, "
        "and outlines the area that the readings cannot rule out.\n"
        "Give a reference period from before the burst if you can: errors in the model then cancel. "
        "The log and the report say when no burst is evident."
    )

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.source(
            "READINGS",
            tr("Readings"),
            tr("CSV, xlsx or a table: a 'time' column and a column a sensor, or columns 'time', 'sensor' and 'value'."),
            p.TABLE,
            required=True,
        )
        yield p.source(
            "REFERENCE", tr("Reference readings"), tr("The same sensors in a period without the burst."), p.TABLE
        )
        yield p.text(
            "BURST_TIME",
            tr("Or when the burst began"),
            tr("Such as 2024-03-31 14:30, or hours. Earlier readings are then the reference."),
        )
        yield p.choice(
            "READING_UNIT",
            tr("Unit of the readings"),
            tr("A unit that the table states wins. Readings that look like another unit are refused."),
            [tr(name) for name in UNIT_NAMES],
        )
        yield p.source(
            "SENSORS",
            tr("Sensors"),
            tr("Points named as in the readings. Not needed if sensors are named after junctions."),
            p.POINTS,
        )
        yield from p.advanced(
            p.field(
                "SENSOR_NAME_FIELD",
                tr("Sensor name field"),
                tr("Unset, a field named 'sensor', 'name' or 'id'."),
                "SENSORS",
            ),
            p.field(
                "SENSOR_HEIGHT_FIELD",
                tr("Sensor height field"),
                tr("Metres above the junction's elevation. Unset, a field named 'height_m' or 'offset_m'."),
                "SENSORS",
            ),
            p.choice(
                "METHOD",
                tr("Method"),
                tr("The paper's three searches are far slower, and may miss."),
                [tr("Every junction"), tr("Cuckoo search"), tr("Genetic algorithm"), tr("Particle swarm")],
            ),
            p.seed(),
            p.choice(
                "DATE_ORDER",
                tr("Order of dates"),
                tr("For dates such as 03/04/2024."),
                [tr("Detect"), tr("Day first"), tr("Month first")],
            ),
            p.text(
                "MODEL_START",
                tr("Date and time of the model's start"),
                tr("For weekly patterns. Unset, each table begins on the model's first day."),
            ),
            p.hour(tr("For a single snapshot without a time. Unset, the hour of peak demand.")),
            p.number(
                "SAMPLE_MINUTES",
                tr("Minutes between samples"),
                tr("For readings that are only numbered. Unset, the model's report step."),
                most=1440,
            ),
            p.number(
                "NOISE",
                tr("Sensor noise (m)"),
                tr("The standard deviation of a reading. Unset, it is estimated."),
                most=100,
            ),
            p.number(
                "MAX_FLOW", tr("Greatest burst flow (L/s)"), tr("Unset, it follows from the network and the readings.")
            ),
            p.number(
                "CANDIDATES",
                tr("Junctions to simulate exactly"),
                tr("0 chooses by the size of the network."),
                0,
                whole=True,
            ),
            p.number(
                "POPULATION",
                tr("Population"),
                tr("For the published searches. 0 follows the paper."),
                0,
                most=10000,
                whole=True,
            ),
            p.number(
                "GENERATIONS",
                tr("Generations"),
                tr("For the published searches. 0 follows the paper."),
                0,
                most=100000,
                whole=True,
            ),
            p.text("TIME_COLUMN", tr("Time column"), tr("Needed only if several columns could be meant.")),
            p.text("NAME_COLUMN", tr("Sensor column"), tr("Needed only if several columns could be meant.")),
            p.text("VALUE_COLUMN", tr("Value column"), tr("Needed only if several columns could be meant.")),
            p.text(
                "GOOD_QUALITY",
                tr("Quality codes of good readings"),
                tr("Parted by commas. Unset, OPC's codes and words such as good and bad are understood."),
            ),
            p.threads(),
        )
        yield p.sink(
            "OUT_JUNCTIONS", tr("Burst ranking"), p.POINTS, "burst_rank burst_lps misfit_m plausible simulated"
        )
        yield p.sink("OUT_PIPES", tr("Pipes to search"), p.LINES, "burst_rank burst_lps misfit_m plausible")
        yield p.sink("OUT_AREA", tr("Search area"), p.POLYGONS, _AREA_FIELDS)
        yield p.report()
        yield QgsProcessingOutputString("BEST_NODE", tr("Best junction"))
        yield QgsProcessingOutputNumber("BEST_FLOW", tr("Fitted burst flow (L/s)"))
        yield QgsProcessingOutputBoolean("BURST_EVIDENT", tr("A burst is evident"))
        yield QgsProcessingOutputNumber("SIMULATIONS", tr("Simulations"))

    def perform(self, job: Job) -> None:

        from ...core.burst.alignment import place_sensors
        from ...core.burst.area import area_table, search_areas
        from ...core.burst.locate import locate_burst
        from ...core.burst.readings import HEADER_WORDS, parse_readings
        from ...core.burst.report import burst_report
        from ..cartography import styles
        from ..layers.features import MULTI_POLYGON, area_geometry, table_features
        from ..layers.inputs import read_any_table, read_layer
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network

        source, order = read_network(job), DateOrder(job.choice("DATE_ORDER"))
        chosen = ReadingFormat(
            *(job.text(name) or "" for name in ("TIME_COLUMN", "NAME_COLUMN", "VALUE_COLUMN", "GOOD_QUALITY"))
        )
        tables = [
            parse_readings(table, order, job.feedback, chosen)
            for name in self.TABLES
            if (table := read_any_table(job, name, HEADER_WORDS))
        ]
        sensors = read_layer(job, "SENSORS", source.frame)
        options = BurstOptions(
            unit=ReadingUnit(job.choice("READING_UNIT")),
            method=BurstMethod(job.choice("METHOD")),
            seed=job.whole("SEED"),
            sensors=place_sensors(
                source.network, sensors, job.text("SENSOR_NAME_FIELD"), job.text("SENSOR_HEIGHT_FIELD"), job.feedback
            )
            if sensors
            else {},
            burst_time=_moment(job, "BURST_TIME", order, allow_hours=True),
            model_start=_moment(job, "MODEL_START", order, allow_hours=False),
            hour=job.optional_number("HOUR"),
            sample_minutes=job.optional_number("SAMPLE_MINUTES"),
            noise_m=job.optional_number("NOISE"),
            max_flow_lps=job.optional_number("MAX_FLOW"),
            candidates=job.whole("CANDIDATES"),
            population=job.whole("POPULATION"),
            generations=job.whole("GENERATIONS"),
            skip_islands=job.flag("SKIP_ISLANDS"),
            threads=job.whole("THREADS"),
        )
        result = locate_burst(source.network, tables[0], tables[1] if len(tables) > 1 else None, options, job.analysis)
        style = partial(styles.burst, evident=result.evident)
        write_results(job, source, "junctions", "burst", result.junction_table(), partial(style, is_line=False))
        write_results(job, source, "pipes", "burst", result.pipe_table(), partial(style, is_line=True))
        if job.is_set("OUT_AREA"):
            areas = search_areas(result, job.feedback)
            shapes = (area_geometry(area.polygon) for area in areas)
            features = table_features(area_table(result, areas), MULTI_POLYGON, shapes, source.frame)
            write(job, "OUT_AREA", features, styles.search_area())
        job.results.update(
            BEST_NODE=result.best_id,
            BEST_FLOW=float(result.flow_lps[result.best]),
            BURST_EVIDENT=bool(result.evident),
            SIMULATIONS=result.simulations,
        )
        job.report(burst_report, result)


def _moment(job: Job, name: str, order: DateOrder, allow_hours: bool) -> Any:
    text = job.text(name)
    if text is None:
        return None
    try:
        if allow_hours and len(text) < 8 and ":" not in text:
            return as_number(text)
        stamp = parse_stamp(text)
        orders = possible_orders([stamp]) if order == DateOrder.DETECT else [order == DateOrder.DAY_FIRST]
        (seconds,) = {stamp.since_epoch(day_first) for day_first in orders}
        if stamp.date is not None:
            return EPOCH + timedelta(seconds=seconds)
    except ValueError:
        pass
    title = job.algorithm.parameterDefinition(name).description()
    raise InputError(
        tr("The value of '{name}' is missing or wrong.", name=title) + " " + tr("Write it like 2024-03-31 14:30.")
    )
