"""The network that an algorithm was given."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from qgis.core import (
    QgsPointXY,
)

from ...core.checks.problems import Problem, stop_on_errors
from ...core.checks.structure import source_problems
from ...core.io.inp.reader import read_inp
from ...core.io.layers.reader import from_layers
from ...core.io.layers.schema import LayerFormat
from ...core.io.tables.layer import Layer
from ...core.messages import require, tr
from ...core.network.edit import reprojected
from ...core.network.model import KIND_NAMES, Network
from ..framework.job import Job
from ..framework.parameters import FORMULAS, LAYER_UNITS, NETWORK_LAYERS, SCHEMAS
from .features import Features, network_features
from .frame import Frame
from .inputs import as_layer, frame_of, read_features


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
