"""The network that an algorithm was given."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProject,
)

from ...core.calibration.status import calibration_status
from ...core.checks.problems import ERROR, Problem, stop_on_errors
from ...core.checks.structure import check_size, source_problems
from ...core.feedback import Feedback
from ...core.io.inp.reader import read_inp
from ...core.io.layers.reader import from_layers
from ...core.io.layers.schema import LayerFormat
from ...core.io.tables.layer import Layer
from ...core.io.tables.text import as_text
from ...core.messages import require, tr
from ...core.network.edit import reprojected
from ...core.network.elements import KIND_NAMES, LINK_KINDS
from ...core.network.model import Network
from ..framework.facts import Reference
from ..framework.job import Job
from ..framework.parameters import FORMULAS, LAYER_UNITS, NETWORK_LAYERS, SCHEMAS
from .completion import completed
from .features import Features, network_features
from .frame import Frame
from .inputs import as_layer, encoding_of, feature_count, frame_of, plain, read_features
from .standing import model_digest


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

    def forecast(self) -> dict[str, float] | None:
        """Breaks a year by pipe, if the pipes have them."""
        return self.numbers_by_id("pipes", self.layer("pipes").find("breaks_yr")) or None


def read_inp_source(job: Job) -> Source:
    path = job.algorithm.parameterAsFile(job.parameters, "INP", job.context)
    crs = job.algorithm.parameterAsCrs(job.parameters, "CRS", job.context)
    job.facts.name = Path(path).stem
    job.facts.network = {
        "INP": {
            "source": str(Path(path).absolute()),
            "crs": crs.authid() if crs.authid().startswith("EPSG") else crs.toWkt(),
            "encoding": encoding_of(job),
        }
    }
    source = recorded_inp(job.facts.network["INP"], job.context, job.feedback)
    job.facts.model = calibration_status(source.network)
    return source


def recorded_inp(reference: Reference, context: Any, feedback: Feedback) -> Source:
    """A file that is recorded by its name alone lies beside the project."""
    path = Path((context.project() or QgsProject.instance()).absolutePath(), reference["source"])
    network = read_inp(path, feedback, reference["encoding"])
    feedback.info(tr("Network: {names}.", names=path.name))
    crs = QgsCoordinateReferenceSystem(reference["crs"]) if reference["crs"] else QgsCoordinateReferenceSystem()
    frame = Frame(crs, QgsPointXY(*np.median(network.graph.xy, axis=0).tolist()), context, feedback)
    return Source(network if frame.is_plain else reprojected(network, frame.to_metres), frame)


def read_network(job: Job, tolerant: bool = False, open_ends: bool = False) -> Source:
    """Unless ``tolerant``, a problem with the geometry is an error. For ``open_ends``, see ``from_layers``."""
    if job.is_set("INP"):
        if job.is_set("PIPES"):
            job.feedback.warn(tr("Both an EPANET file and layers were given. The file was used."))
        return read_inp_source(job)
    choose = tr("Choose a pipes layer and a junctions layer, or an EPANET file.")
    require(job.is_set("PIPES"), choose)
    require(
        job.is_set("JUNCTIONS") or "INP" in job.facts.network,
        choose + " " + tr("If these are a register's raw lines, run 'Build network' on them first."),
    )
    check_size(sum(feature_count(job, kind.upper()) for kind in LINK_KINDS), feature_count(job, "JUNCTIONS"))
    given = {kind: features for kind in NETWORK_LAYERS if (features := read_features(job, kind.upper()))}
    if "INP" in job.facts.network:
        # The pipes are a result from that file.
        base = recorded_inp(job.facts.network["INP"], job.context, job.feedback)
        given.update({kind: one for kind in NETWORK_LAYERS[1:] if (one := base.features(kind)).rows})
    job.feedback.info(
        tr(
            "Network: {names}.",
            names="; ".join(f"{tr(KIND_NAMES[kind])} '{f.name}' ({len(f.rows)})" for kind, f in given.items()),
        )
    )
    frame = frame_of(job, given["pipes"])
    layers = {kind: as_layer(job, features, frame) for kind, features in given.items()}
    network, problems = from_layers(
        layers, replace(layer_format(job), has_crs=frame.crs.isValid()), job.feedback, open_ends
    )
    if not any(problem.severity == ERROR for problem in problems) and any(
        len(getattr(network, kind)) > len(given[kind].rows) for kind in ("pipes", "junctions")
    ):
        is_unedited = job.facts.digests.get("model") == model_digest(given["pipes"])
        given = completed(given, network, frame)
        layers.update({kind: as_layer(job, given[kind], frame) for kind in ("pipes", "junctions")})
        if is_unedited:
            job.facts.digests["model"] = model_digest(given["pipes"])
    if not tolerant:
        # A line that ends nowhere is often a sign that the source's layer was not chosen.
        loose = any(problem.kind == "loose_end" for problem in problems)
        stop_on_errors([*problems, *(source_problems(network) if loose else ())], job.feedback)
    # A network that is only being checked may not hold together.
    job.facts.model = "" if tolerant or open_ends else calibration_status(network)
    return Source(network, frame, given, layers, problems)


def layer_format(job: Job) -> LayerFormat:
    """What the parameters say of the layers, and what other tools recorded in the project."""
    project = job.context.project()
    variables = project.customVariables() if project is not None else {}
    gusnet = {
        name.removeprefix("gusnet_"): as_text(plain(value))
        for name, value in variables.items()
        if name.startswith("gusnet_")
    }

    def qgisred(entry: str) -> str:
        return project.readEntry("QGISRed", entry)[0] if project is not None else ""

    return LayerFormat(
        schema=SCHEMAS[job.choice("SCHEMA")] if job.is_set("SCHEMA") else "",
        units=LAYER_UNITS[job.choice("UNITS")],
        headloss=FORMULAS[job.choice("HEADLOSS")] if job.is_set("HEADLOSS") else "",
        project_units={
            "Gusnet": gusnet.get("flow_unit") or gusnet.get("flow_units", ""),
            "QGISRed": qgisred("project_units"),
        },
        project_headloss={"Gusnet": gusnet.get("headloss_formula", ""), "QGISRed": qgisred("project_headloss")},
        gusnet_options=gusnet,
        from_geometry=job.flag("FROM_GEOMETRY"),
    )
