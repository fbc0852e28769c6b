"""What the analyses of loggers' readings share."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from ....core.io.readings.options import FLOW_UNIT_NAMES, UNIT_NAMES, DateOrder, FlowUnit, ReadingFormat, ReadingUnit
from ....core.io.tables.text import as_number
from ....core.io.tables.timestamps import EPOCH, parse_stamp, possible_orders
from ....core.messages import InputError, tr
from ...framework import parameters as p
from ...framework.job import Job

if TYPE_CHECKING:
    from ....core.io.readings.table import Readings
    from ...layers.source import Source


def reading_parameters(required: bool = True) -> Iterator[Any]:
    yield p.source(
        "READINGS",
        tr("Readings"),
        tr("CSV, xlsx or a table: a 'time' column and a column a sensor, or columns 'time', 'sensor' and 'value'."),
        p.TABLE,
        required=required,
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
    yield p.source(
        "FLOWS",
        tr("Flows and tank levels"),
        tr("A table like the readings, with meters named by link and levels by tank."),
        p.TABLE,
    )
    yield p.choice(
        "FLOW_UNIT",
        tr("Unit of the flows"),
        tr("A unit that the table states wins. Levels are in metres."),
        FLOW_UNIT_NAMES,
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
        p.source(
            "METERS",
            tr("Meters"),
            tr("Points named as in the flows. Not needed if meters are named after links and tanks."),
            p.POINTS,
        ),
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
        p.number(
            "SAMPLE_MINUTES",
            tr("Minutes between samples"),
            tr("For readings that are only numbered. Unset, the model's report step."),
            most=1440,
        ),
        p.text("TIME_COLUMN", tr("Time column"), tr("Needed only if several columns could be meant.")),
        p.text("NAME_COLUMN", tr("Sensor column"), tr("Needed only if several columns could be meant.")),
        p.text("VALUE_COLUMN", tr("Value column"), tr("Needed only if several columns could be meant.")),
        p.text(
            "GOOD_QUALITY",
            tr("Quality codes of good readings"),
            tr("Parted by commas. Unset, OPC's codes and words such as good and bad are understood."),
        ),
    )


def reading_settings(job: Job, source: Source) -> dict[str, Any]:
    """The options that every analysis of readings has."""
    from ....core.io.readings.meters import place_meters
    from ....core.io.readings.sensors import place_sensors
    from ...layers.inputs import read_layer

    sensors, meters = (read_layer(job, name, source.frame) for name in ("SENSORS", "METERS"))
    fields = job.text("SENSOR_NAME_FIELD"), job.text("SENSOR_HEIGHT_FIELD")
    return {
        "unit": ReadingUnit(job.choice("READING_UNIT")),
        "flow_unit": FlowUnit(job.choice("FLOW_UNIT")),
        "sensors": place_sensors(source.network, sensors, *fields, job.feedback) if sensors else {},
        "meters": place_meters(source.network, meters, job.feedback) if meters else {},
        "model_start": moment(job, "MODEL_START", allow_hours=False),
        "sample_minutes": job.optional_number("SAMPLE_MINUTES"),
        "skip_islands": job.flag("SKIP_ISLANDS"),
    }


def read_readings(job: Job, name: str, may_be_long: bool) -> Readings | None:
    from ....core.io.readings.table import HEADER_WORDS, parse_readings
    from ....core.io.tables.reader import MAX_CELLS, MAX_RECORD_CELLS
    from ...layers.inputs import read_any_table

    table = read_any_table(job, name, HEADER_WORDS, MAX_RECORD_CELLS if may_be_long else MAX_CELLS)
    if table is None:
        return None
    time, sensor, value = (job.text(column) or "" for column in ("TIME_COLUMN", "NAME_COLUMN", "VALUE_COLUMN"))
    if name == "FLOWS":
        time, sensor, value = (column if column in table.fields else "" for column in (time, sensor, value))
    chosen = ReadingFormat(time, sensor, value, job.text("GOOD_QUALITY") or "", of_meters=name == "FLOWS")
    return parse_readings(table, DateOrder(job.choice("DATE_ORDER")), job.feedback, chosen)


def moment(job: Job, name: str, allow_hours: bool) -> Any:
    text, order = job.text(name), DateOrder(job.choice("DATE_ORDER"))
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
