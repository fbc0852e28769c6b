"""QGIS layers and files to the core's layers, tables and network."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCsException,
    QgsExpression,
    QgsFeatureRequest,
    QgsPointXY,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProviderRegistry,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime

from ..core.checks.problems import Problem, about, stop_on_errors
from ..core.checks.structure import MAX_LINKS, source_problems
from ..core.io.inp.reader import read_inp
from ..core.io.layers.reader import from_layers
from ..core.io.layers.schema import LayerFormat
from ..core.io.tables.layer import Layer
from ..core.io.tables.reader import SUFFIXES, read_table
from ..core.messages import InputError, require, tr
from ..core.network.edit import reprojected
from ..core.network.model import KIND_NAMES, Network
from .features import Features, network_features
from .frame import Frame
from .job import Job, is_null
from .parameters import FORMULAS, LAYER_UNITS, NETWORK_LAYERS, SCHEMAS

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
    title = job.algorithm.parameterDefinition(name).description()
    source = job.algorithm.parameterAsSource(job.parameters, name, job.context)
    require(source is not None, tr("The value of '{name}' is missing or wrong.", name=title))
    title = source.sourceName() or title
    require(
        source.featureCount() <= MAX_FEATURES,
        tr(
            "Layer '{layer}' has more than the limit of {limit:,} features. Filter it.", layer=title, limit=MAX_FEATURES
        ),
    )
    if getattr(job.parameters.get(name), "selectedFeaturesOnly", False):
        job.hints.append(
            tr(
                "Only the selected features of '{layer}' were used. A selection must hold a whole network: the pipes, "
                "their end nodes and a source.",
                layer=title,
            )
        )
    request = QgsFeatureRequest()
    if condition:
        parsed = QgsExpression(condition)
        known = all(
            source.fields().lookupField(column) >= 0
            for column in parsed.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}
        )
        require(
            known and not parsed.hasParserError(),
            tr(
                "The filter '{text}' does not work on layer '{layer}'. Check its spelling and fields.",
                text=condition,
                layer=title,
            ),
        )
        request.setFilterExpression(condition).setExpressionContext(
            job.algorithm.createExpressionContext(job.parameters, job.context, source)
        )
    features = Features(title, source.fields(), source.wkbType(), source.sourceCrs())
    for feature in job.feedback.paced(
        source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    ):
        features.ids.append(feature.id())
        features.rows.append(feature.attributes())
        features.geometries.append(feature.geometry())
    if condition:
        job.feedback.info(
            tr(
                "The filter keeps {count} of the {total} features of '{layer}'.",
                count=len(features.rows),
                total=source.featureCount(),
                layer=title,
            )
        )
    elif len(features.rows) < source.featureCount():
        job.feedback.warn(
            tr(
                "Layer '{layer}' lists {total} features, but only {count} could be read. The file may be damaged or "
                "in use. Reload it, or restore it from a copy.",
                count=len(features.rows),
                total=source.featureCount(),
                layer=title,
            )
        )
    return features


def frame_of(job: Job, features: Features) -> Frame:
    centres = [
        g.boundingBox().center() for g in features.geometries[:: len(features.geometries) // 200 + 1] if not g.isEmpty()
    ]
    middle = np.median([(point.x(), point.y()) for point in centres], axis=0) if centres else (0.0, 0.0)
    return Frame(features.crs, QgsPointXY(*map(float, middle)), job.context, job.feedback)


def as_layer(job: Job, features: Features, frame: Frame | None) -> Layer:
    """With no frame, only the attributes."""
    layer = Layer(features.name, features.fields.names(), [], feature_ids=features.ids)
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


def read_layer(job: Job, name: str, frame: Frame | None, condition: str | None = None) -> Layer | None:
    features = read_features(job, name, condition)
    return as_layer(job, features, frame) if features else None


def read_any_table(job: Job, name: str, expected: Sequence[str]) -> Layer | None:
    """A CSV or xlsx file goes through our reader even when it is open as a layer, since QGIS may have misread it."""
    if not job.is_set(name):
        return None
    value = job.parameters[name]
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
    if Path(path).suffix.lower() in SUFFIXES:
        return read_table(path, job.feedback, expected, sheet)
    return read_layer(job, name, None)


@dataclass
class Source:
    """The network that an algorithm was given, and the features that it came from."""

    network: Network
    frame: Frame
    given: dict[str, Features] = field(default_factory=dict)
    layers: dict[str, Layer] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def features(self, kind: str) -> Features:
        """Rows are in the order of the network's elements."""
        if kind not in self.given:
            self.given[kind] = network_features(self.network, kind, self.frame)
        return self.given[kind]

    def layer(self, kind: str) -> Layer:
        if kind not in self.layers:
            features = self.features(kind)
            self.layers[kind] = Layer(features.name, features.fields.names(), features.rows)
        return self.layers[kind]

    def numbers_by_id(self, kind: str, name: str | None) -> dict[str, float]:
        """A field's filled values."""
        values = self.layer(kind).numbers(name) if name else []
        return {
            element.id: value for element, value in zip(getattr(self.network, kind), values) if not math.isnan(value)
        }


def read_inp_source(job: Job) -> Source:
    path = job.algorithm.parameterAsFile(job.parameters, "INP", job.context)
    network = read_inp(path, job.feedback)
    job.feedback.info(tr("Network: {names}.", names=Path(path).name))
    crs = job.algorithm.parameterAsCrs(job.parameters, "CRS", job.context)
    frame = Frame(crs, QgsPointXY(*np.median(network.graph.xy, axis=0).tolist()), job.context, job.feedback)
    return Source(network if frame.is_plain else reprojected(network, frame.to_metres), frame)


def read_network(job: Job, tolerant: bool = False, open_ends: bool = False) -> Source:
    """Unless ``tolerant``, a problem with the geometry is an error. For ``open_ends``, see ``from_layers``."""
    if job.is_set("INP"):
        if job.is_set("PIPES"):
            job.feedback.warn(tr("Both an EPANET file and layers were given. The file was used."))
        return read_inp_source(job)
    require(
        job.is_set("PIPES") and job.is_set("JUNCTIONS"),
        tr("Choose a pipes layer and a junctions layer, or an EPANET file."),
    )
    given = {kind: features for kind in NETWORK_LAYERS if (features := read_features(job, kind.upper()))}
    job.feedback.info(
        tr(
            "Network: {names}.",
            names="; ".join(f"{tr(KIND_NAMES[kind])} '{f.name}' ({len(f.rows)})" for kind, f in given.items()),
        )
    )
    frame = frame_of(job, given["pipes"])
    layers = {kind: as_layer(job, features, frame) for kind, features in given.items()}
    network, problems = from_layers(layers, _layer_format(job), job.feedback, open_ends)
    if not tolerant:
        # A line that ends nowhere is often a sign that the source's layer was not chosen.
        loose = any(problem.kind == "loose_end" for problem in problems)
        stop_on_errors([*problems, *(source_problems(network) if loose else ())], job.feedback)
    return Source(network, frame, given, layers, problems)


def _layer_format(job: Job) -> LayerFormat:
    project, units, formulas = job.context.project(), {}, {}
    if project is not None:
        variables = project.customVariables()
        units = {
            "Gusnet": str(variables.get("gusnet_flow_unit", "")),
            "QGISRed": project.readEntry("QGISRed", "project_units")[0],
        }
        formulas = {
            "Gusnet": str(variables.get("gusnet_headloss_formula", "")),
            "QGISRed": project.readEntry("QGISRed", "project_headloss")[0],
        }
    return LayerFormat(
        SCHEMAS[job.choice("SCHEMA")],
        LAYER_UNITS[job.choice("UNITS")],
        FORMULAS[job.choice("HEADLOSS")],
        units,
        formulas,
    )
