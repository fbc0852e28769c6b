"""QGIS layers and files to the core's layers, tables and network."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCsException,
    QgsExpression,
    QgsExpressionContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsPointXY,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProviderRegistry,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

from ...core.checks.problems import about
from ...core.checks.structure import MAX_LINKS
from ...core.io.tables.layer import Layer
from ...core.io.tables.reader import MAX_CELLS, SUFFIXES, read_table
from ...core.io.vocabulary.codes import read_codes
from ...core.messages import InputError, require, tr
from ..framework.companions import given_layer
from ..framework.job import Job, is_null
from ..framework.parameters import DECIMAL_MARKS, ENCODINGS
from .features import NO_GEOMETRY, Features, layer_features
from .frame import Frame, known
from .standing import as_it_is_now
from .twins import without_twins

MAX_FEATURES = 4 * MAX_LINKS
_PLAIN = (str, int, float, bool, type(None))


def plain(value: Any) -> Any:
    if isinstance(value, _PLAIN):
        return value
    if is_null(value):
        return None
    if isinstance(value, QDateTime):
        return value.toString("yyyy-MM-dd HH:mm:ss")
    if isinstance(value, QDate):
        return value.toString("yyyy-MM-dd")
    return timedelta(milliseconds=value.msecsSinceStartOfDay()) if isinstance(value, QTime) else str(value)


def read_features(job: Job, name: str, condition: str | None = None) -> Features | None:
    """None if the parameter is unset. Features that fail the ``condition`` expression are left out, and counted."""
    if not job.is_set(name):
        return None
    features = _features(job, name, job.parameters.get(name), given_layer(job, name), condition)
    if name != "PIPES":
        return features
    return as_it_is_now(job, features, lambda layer: _features(job, name, layer, layer, None), bool(condition))


def _features(job: Job, name: str, value: Any, layer: Any, condition: str | None) -> Features:
    title = job.algorithm.parameterDefinition(name).description()
    source = job.algorithm.parameterAsSource({name: value}, name, job.context)
    require(source is not None, tr("The value of '{name}' is missing or wrong.", name=title))
    title = source.sourceName() or title
    require(
        source.featureCount() <= MAX_FEATURES,
        tr(
            "Layer '{layer}' has more than the limit of {limit:,} features. Filter it.", layer=title, limit=MAX_FEATURES
        ),
    )
    if getattr(value, "selectedFeaturesOnly", False):
        job.hints.append(
            tr(
                "Only the selected features of '{layer}' were used. A selection must hold a whole network: the pipes, "
                "their end nodes and a source.",
                layer=title,
            )
        )
    request = QgsFeatureRequest()
    if condition:
        _checked_filter(condition, source.fields(), title)
        request.setFilterExpression(condition).setExpressionContext(
            job.algorithm.createExpressionContext(job.parameters, job.context, source)
        )
    features = Features(title, source.fields(), source.wkbType(), known(source.sourceCrs()))
    placeholders = _placeholders(layer)
    for feature in job.feedback.paced(
        source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    ):
        features.ids.append(feature.id())
        features.rows.append(feature.attributes() if feature.id() >= 0 else _saved_values(feature, placeholders))
        features.geometries.append(feature.geometry())
    if condition:
        _log_filter(job, len(features.rows), source.featureCount(), title)
    elif len(features.rows) < source.featureCount() and not getattr(value, "filterExpression", ""):
        job.feedback.warn(
            tr(
                "Layer '{layer}' lists {total} features, but only {count} could be read. The file may be damaged or "
                "in use. Reload it, or restore it from a copy.",
                count=len(features.rows),
                total=source.featureCount(),
                layer=title,
            )
        )
    return without_twins(features, layer)


def _checked_filter(condition: str, fields: QgsFields, title: str) -> QgsExpression:
    parsed = QgsExpression(condition)
    known = all(
        fields.lookupField(column) >= 0 for column in parsed.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}
    )
    require(
        known and not parsed.hasParserError(),
        tr(
            "The filter '{text}' does not work on layer '{layer}'. Check its spelling and fields.",
            text=condition,
            layer=title,
        ),
    )
    return parsed


def _placeholders(layer: Any) -> dict[int, str]:
    """By field, the text that stands in a new feature until its layer is saved, such as "Autogenerate"."""
    if layer is None or not layer.isEditable():
        return {}
    return {
        field: layer.dataProvider().defaultValueClause(field) for field in range(len(layer.dataProvider().fields()))
    }


def _saved_values(feature: QgsFeature, placeholders: dict[int, str]) -> list[Any]:
    return [
        None
        if type(value).__name__ == "QgsUnsetAttributeValue"
        or (isinstance(value, str) and value == placeholders.get(field))
        else value
        for field, value in enumerate(feature.attributes())
    ]


def frame_of(job: Job, features: Features) -> Frame:
    centres = [
        g.boundingBox().center() for g in features.geometries[:: len(features.geometries) // 200 + 1] if not g.isEmpty()
    ]
    middle = np.median([(point.x(), point.y()) for point in centres], axis=0) if centres else (0.0, 0.0)
    return Frame(features.crs, QgsPointXY(*map(float, middle)), job.context, job.feedback)


def as_layer(job: Job, features: Features, frame: Frame | None) -> Layer:
    """With no frame, only the attributes."""
    layer = Layer(features.name, features.fields.names(), [], feature_ids=features.ids)
    if features.table:
        return features.table
    parts_of = frame.reader(features.crs) if frame else None
    has_z = QgsWkbTypes.hasZ(features.wkb_type)
    for number, (row, geometry) in job.feedback.paced(enumerate(zip(features.rows, features.geometries))):
        layer.rows.append([value if isinstance(value, _PLAIN) else plain(value) for value in row])
        if parts_of:
            try:
                parts = parts_of(geometry)
            except QgsCsException:
                text = tr("The coordinates do not fit the CRS {crs}. Assign the right one.", crs=features.crs.authid())
                raise InputError(about(features.name, features.ids[number], text)) from None
            layer.shapes.append([list(map(tuple, part[:, :2].tolist())) for part in parts])
            if has_z:
                layer.heights.append(
                    [part[:, 2].tolist() if part.shape[1] > 2 else [0.0] * len(part) for part in parts]
                )
    return layer


def longest_parts(layer: Layer) -> list[Any]:
    """A path for each row, to sketch it by; none if the layer has no geometry."""
    return [max(parts, key=len, default=[]) for parts in layer.shapes]


def read_layer(job: Job, name: str, frame: Frame | None, condition: str | None = None) -> Layer | None:
    features = read_features(job, name, condition)
    return as_layer(job, features, frame) if features else None


def read_any_table(job: Job, name: str, expected: Sequence[str], most_cells: int = MAX_CELLS) -> Layer | None:
    """A CSV or xlsx file goes through our reader even when it is open as a layer, since QGIS may have misread it."""
    if not job.is_set(name):
        return None
    value = job.parameters[name]
    # Sources have had a filter since QGIS 3.32.
    limit, condition = getattr(value, "featureLimit", -1), getattr(value, "filterExpression", "")
    if isinstance(value, QgsProcessingFeatureSourceDefinition) and not value.selectedFeaturesOnly:
        value = value.source.staticValue()
    path, sheet = (value, "") if isinstance(value, str) and os.path.isfile(value) else ("", "")
    if not path and not isinstance(value, QgsProcessingFeatureSourceDefinition):
        layer = job.algorithm.parameterAsVectorLayer({name: value}, name, job.context)
        if (
            layer is not None
            and layer.providerType() in ("ogr", "delimitedtext")
            and not layer.subsetString()
            and not layer.isModified()
        ):
            source = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
            path, sheet = source.get("path") or "", source.get("layerName") or ""
    decimal = DECIMAL_MARKS[job.choice("DECIMAL_MARK")]
    if Path(path).suffix.lower() in SUFFIXES:
        table = read_table(path, job.feedback, expected, sheet, encoding_of(job), decimal, most_cells)
        table = _filtered(job, table, condition) if condition else table
        if 0 <= limit < len(table.rows):
            _log_filter(job, limit, len(table.rows), table.name)
            table = table.subset(list(range(limit)))
        return table
    layer = read_layer(job, name, None)
    return layer and replace(layer, decimal=decimal)


def _filtered(job: Job, table: Layer, condition: str) -> Layer:
    features = layer_features(table)
    expression, context = _checked_filter(condition, features.fields, table.name), QgsExpressionContext()
    feature, kept = QgsFeature(features.fields), []
    for row, values in job.feedback.paced(enumerate(features.rows)):
        feature.setAttributes(values)
        context.setFeature(feature)
        if expression.evaluate(context):
            kept.append(row)
    _log_filter(job, len(kept), len(table.rows), table.name)
    return table.subset(kept)


def read_table_or_features(
    job: Job, name: str, expected: Sequence[str], condition: str | None = None
) -> Features | None:
    """A layer's features, or those of a file without geometry as our own reader finds them."""
    source = job.algorithm.parameterAsSource(job.parameters, name, job.context) if job.is_set(name) else None
    if source is not None and source.wkbType() != NO_GEOMETRY:
        return read_features(job, name, condition)
    table = read_any_table(job, name, expected)
    if table is None or not table.is_file:
        return read_features(job, name, condition)
    return layer_features(_filtered(job, table, condition) if condition else table)


def encoding_of(job: Job) -> str:
    return list(ENCODINGS)[job.choice("ENCODING")]


def read_code_table(job: Job) -> dict[str, str]:
    table = read_any_table(job, "CODES", ("code", "meaning"))
    return read_codes(table) if table else {}


def feature_count(job: Job, name: str) -> int:
    """Without reading them; 0 if unset or unknown."""
    source = job.algorithm.parameterAsSource(job.parameters, name, job.context) if job.is_set(name) else None
    return max(source.featureCount(), 0) if source is not None else 0


def _log_filter(job: Job, count: int, total: int, layer: str) -> None:
    job.feedback.info(
        tr("The filter keeps {count} of the {total} features of '{layer}'.", count=count, total=total, layer=layer)
    )
