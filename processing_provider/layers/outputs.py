"""Writes features to an algorithm's sinks."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsFeature, QgsFeatureSink

from ...core.frames import Table
from ...core.messages import InputError, listed, tr
from ..framework.job import Job
from ..framework.sheet_tables import TABLES
from .columns import with_results
from .delivery import Form, Output, Styling
from .features import NO_GEOMETRY, Features, make_fields
from .source import Source
from .twins import twins, with_twins

_FORMULA = re.compile(r"\s*[=+@-].", re.DOTALL)
_SIGNED_NUMBER = re.compile(r"[-+][\d.,]+([eE][-+]?\d+)?")


def write(job: Job, name: str, features: Features, style: Styling | None = None, form: Form | None = None) -> None:
    """A ``form`` marks a layer of a network."""
    if not job.is_set(name):
        return
    value = job.parameters[name]
    target = value.sink.staticValue() if hasattr(value, "sink") else value
    if isinstance(target, str):
        job.claim(target)
    title, features = job.algorithm.parameterDefinition(name).description(), _key_first(features)
    table = job.sheet_tables.get(name, "")
    meanings = TABLES[table].meanings if table else {}
    added = list(twins(features.fields, features.ours, meanings))
    features = features if form else with_twins(features, added)
    sink, destination = job.algorithm.parameterAsSink(
        job.parameters,
        name,
        job.context,
        features.fields,
        features.wkb_type,
        features.crs,
        QgsFeatureSink.SinkFlag.RegeneratePrimaryKey,
        {"fileEncoding": "UTF-8"},
    )
    try:
        if sink is None:
            raise InputError(tr("The value of '{name}' is missing or wrong.", name=title))
        for number, (row, geometry) in job.feedback.paced(enumerate(zip(features.rows, features.geometries))):
            feature = QgsFeature(features.fields)
            feature.setAttributes(row)
            feature.setGeometry(geometry)
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise InputError(
                    tr(
                        "Row {row} of '{name}' could not be written: {cause} Choose a GeoPackage.",
                        row=number + 1,
                        name=title,
                        cause=sink.lastError(),
                    )
                )
        sink.flushBuffer()
    finally:
        # Closes the file, also when an error keeps this frame alive.
        del sink
    if (temporary := job.context.getMapLayer(destination)) is not None:
        # QGIS 3.22 takes a temporary layer without a CRS to be in degrees.
        temporary.setCrs(features.crs)
    elif destination.lower().endswith(".shp") and features.wkb_type == NO_GEOMETRY:
        destination = destination[:-3] + "dbf"
    if Path(destination.split("|")[0]).suffix.lower() in (".csv", ".tsv"):
        _warn_of_formulas(job, features, destination)
    job.results[name] = destination
    reference = {"id": destination, "source": "" if temporary is not None else destination, "name": title}
    is_drawn = features.wkb_type != NO_GEOMETRY and name not in job.algorithm.ASIDE
    output = Output(reference, style, features.ours, job.facts, form, added, is_drawn, is_empty=not features.rows)
    output.table, output.meanings = table, meanings
    output.place = [*job.sheet_tables, name].index(name)
    job.styled.append(replace(output, analysis=tr(job.algorithm.TITLE), redesigns=job.algorithm.REDESIGNS))


def _warn_of_formulas(job: Job, features: Features, destination: str) -> None:
    texts = (value for row in features.rows for value in row if isinstance(value, str))
    formulas = dict.fromkeys(text for text in texts if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text))
    if formulas:
        job.feedback.warn(
            tr(
                "{file} holds text that a spreadsheet would run as a formula: {values}. Save it as xlsx, which keeps "
                "it as text.",
                file=Path(destination).name,
                values=listed(formulas, 3),
            )
        )


def _key_first(features: Features) -> Features:
    """Adding a layer to a GeoPackage shifts every value by a column unless ``fid`` is the first field."""
    key = features.fields.lookupField("fid")
    if key <= 0:
        return features
    order = [key, *range(key), *range(key + 1, len(features.fields))]
    fields = make_fields(features.fields[position] for position in order)
    return replace(features, fields=fields, rows=[[row[position] for position in order] for row in features.rows])


def write_results(
    job: Job,
    source: Source,
    kind: str,
    analysis: str,
    table: Table,
    style: Callable[[Table], Styling],
    overwrite: Sequence[str] = (),
) -> None:
    """Every input feature with its row of the ``table``; those left out of the analysis get NULL.

    ``style`` is called with the table as written. Where a field in ``overwrite`` has no result, it keeps its value.
    """
    name = f"OUT_{kind.upper()}"
    if not job.is_set(name):
        return
    elements = getattr(source.network, kind)
    table = table.reindex([element.id for element in elements])
    for field in overwrite:
        table[field] = table[field].where(table[field].notna(), [getattr(element, field) for element in elements])
    write(job, name, with_results(source.features(kind), analysis, table, job.feedback, overwrite), style(table))
