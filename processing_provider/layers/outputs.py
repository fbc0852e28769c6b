"""Writes features to an algorithm's sinks, and sees that they arrive styled."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Protocol

from qgis.core import QgsFeature, QgsFeatureSink, QgsProcessingLayerPostProcessorInterface, QgsVectorLayer

from ...core.fields import FIELDS
from ...core.frames import Table
from ...core.messages import InputError, listed, tr
from ...core.report.page import alias
from ..framework.job import Job
from .columns import with_results
from .features import NO_GEOMETRY, Features, make_fields
from .source import Source

_STYLE_NAME = "Mainstay"
_FORMULA = re.compile(r"\s*[=+@-].", re.DOTALL)
_SIGNED_NUMBER = re.compile(r"[-+][\d.,]+([eE][-+]?\d+)?")
# Names that are ours beyond doubt, even in a layer that we did not write.
_DISTINCTIVE = {name for name in FIELDS if "_" in name}
# QGIS does not keep a post-processor's Python half alive.
_waiting: dict[str, _Styler] = {}


class Styling(Protocol):
    def apply(self, layer: QgsVectorLayer, names: dict[str, str]) -> None:
        """``names`` gives, for each of our fields, the name that it has in the layer."""


@dataclass
class Output:
    destination: str
    style: Styling | None
    names: dict[str, str]

    def apply(self, layer: QgsVectorLayer) -> None:
        actual = {
            **{name.lower(): name for name in layer.fields().names() if name.lower() in _DISTINCTIVE},
            **self.names,
        }
        for name, here in actual.items():
            if (position := layer.fields().lookupField(here)) >= 0:
                layer.setFieldAlias(position, alias(name))
        if self.style and layer.isSpatial():
            self.style.apply(layer, self.names)

    def deliver(self, context: Any, feedback: Any) -> None:
        """On the main thread. A file gets its style saved with it, since a headless run has no post-processor."""
        if (temporary := context.getMapLayer(self.destination)) is not None:
            self.apply(temporary)
        elif Path(self.destination.split("|")[0]).is_file():
            layer = QgsVectorLayer(self.destination, "", "ogr")
            if layer.isValid():
                self.apply(layer)
                save_style(layer)
        if context.willLoadLayerOnCompletion(self.destination):
            _waiting[self.destination] = _Styler(self)
            context.layerToLoadOnCompletionDetails(self.destination).setPostProcessor(_waiting[self.destination])


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, output: Output) -> None:
        super().__init__()
        self._output = output

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self._output.apply(layer)
        layer.triggerRepaint()
        _waiting.pop(self._output.destination, None)


def save_style(layer: QgsVectorLayer) -> None:
    path = Path(layer.source().split("|")[0])
    if path.suffix.lower() not in (".gpkg", ".sqlite"):
        layer.saveNamedStyle(str(path.with_suffix(".qml")))
        return
    # Saving over a style of the same name would open a question box, even headless.
    related, ids, names, *_ = layer.listStylesInDatabase()
    for style_id, name in list(zip(ids, names))[: max(related, 0)]:
        if name == _STYLE_NAME:
            layer.deleteStyleFromDatabase(style_id)
    getattr(layer, "saveStyleToDatabaseV2", layer.saveStyleToDatabase)(_STYLE_NAME, "", True, "")


def write(job: Job, name: str, features: Features, style: Styling | None = None) -> None:
    if not job.is_set(name):
        return
    value = job.parameters[name]
    target = value.sink.staticValue() if hasattr(value, "sink") else value
    if isinstance(target, str):
        job.claim(target)
    title, features = job.algorithm.parameterDefinition(name).description(), _key_first(features)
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
    job.styled.append(Output(destination, style, features.ours))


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
