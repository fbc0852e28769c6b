"""A whole network as layers or an INP file, and its problems."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ....core.checks.problems import ERROR, INFO, SEVERITY_NAMES, Problem, summary
from ....core.geometry import Point
from ....core.io.wntr_model.export import write_inp
from ....core.messages import mark, require, tr
from ....core.network.elements import KIND_NAMES
from ....core.network.model import Network
from ...cartography import styles
from ...framework.facts import Facts
from ...framework.job import Job
from ...framework.parameters import NETWORK_LAYERS
from ...framework.places import Place, layer_place
from ...layers.columns import with_attributes
from ...layers.delivery import Form, Output
from ...layers.features import POINT, Features, network_features, new_features, point_geometry
from ...layers.frame import Frame
from ...layers.outputs import write
from ...layers.package import package_path, write_package
from ...layers.source import Source
from ...layers.twins import twins

Completion = Callable[[str, Features, Any], tuple[Features, Any]]
"""Adds to a layer's features, or changes its style."""


def write_network(job: Job, network: Network, frame: Frame, complete: Completion | None = None) -> None:
    """As one GeoPackage and as single layers, whichever are wanted."""
    is_packaged = job.is_set("OUT_NETWORK")
    # Elsewhere, sinks of these names hold results.
    sinks = [kind for kind in NETWORK_LAYERS if job.is_set(f"OUT_{kind.upper()}") and _has_network_sinks(job)]
    layers: dict[str, tuple[Features, Any]] = {}
    for kind in NETWORK_LAYERS if is_packaged else sinks:
        features, style = network_features(network, kind, frame), styles.network_layer(kind, network)
        layers[kind] = complete(kind, features, style) if complete else (features, style)
    facts = _network_facts(job, job.facts.name)
    for kind in sinks:
        write(job, f"OUT_{kind.upper()}", *layers[kind], Form(kind, network.options.headloss))
        job.styled[-1].facts = facts
        if layers[kind][0].rows:
            facts.network[kind.upper()] = job.styled[-1].reference
    if is_packaged:
        _write_package(job, layers, network.options.headloss)


def _network_facts(job: Job, name: str) -> Facts:
    own = job.facts
    original = own.variant_of or (own.network.get("PIPES", {}) if job.algorithm.REDESIGNS else {})
    return Facts(
        name,
        variant_of=original,
        units=own.units,
        date=own.date,
        model=own.model,
        register=own.register,
        codes=own.codes,
    )


def _has_network_sinks(job: Job) -> bool:
    return job.algorithm.parameterDefinition("OUT_SETTINGS") is not None


def _write_package(job: Job, layers: dict[str, tuple[Features, Any]], headloss: str) -> None:
    redesigns = job.algorithm.REDESIGNS
    title = job.algorithm.NETWORK_NAME or (mark("{name} designed") if redesigns else "")
    name = tr(title, name=job.facts.name) if title else job.facts.name
    path = package_path(job.algorithm.parameterAsFileOutput(job.parameters, "OUT_NETWORK", job.context), name)
    job.claim(str(path))
    project = job.context.project()
    files = (layer for layer in project.mapLayers().values() if layer.providerType() == "ogr") if project else ()
    require(
        not any(Place(str(path)).replaces(layer_place(layer)) for layer in files),
        tr("Cannot write {file}. Check the folder, and that the file is not open.", file=path),
    )
    sources = write_package(path, {kind: features for kind, (features, _) in layers.items()}, job.feedback)
    job.results["OUT_NETWORK"] = str(path)
    job.feedback.log_only(tr("The network is saved in {file}.", file=path))
    facts = _network_facts(job, name if path.stem == "OUT_NETWORK" else path.stem)
    for kind, (features, style) in layers.items():
        output = Output(
            reference={"id": sources[kind], "source": sources[kind], "name": tr(KIND_NAMES[kind])},
            style=style,
            names=features.ours,
            facts=facts,
            form=Form(kind, headloss),
            twins=list(twins(features.fields, features.ours)),
            is_empty=not features.rows,
            is_packaged=True,
            redesigns=redesigns,
        )
        job.styled.append(output)
    if not redesigns:
        job.facts.name, job.facts.network = facts.name, {"PIPES": {"source": sources["pipes"]}}


def with_own_attributes(job: Job, source: Source, network: Network) -> Completion:
    """For a design: its pipes and junctions keep the fields that the user had added."""

    def complete(kind: str, features: Features, style: Any) -> tuple[Features, Any]:
        if kind not in ("pipes", "junctions"):
            return features, style
        row_of = {element.id: row for row, element in enumerate(getattr(source.network, kind))}
        rows = [row_of.get(element.id) for element in getattr(network, kind)]
        return with_attributes(features, source.features(kind), rows, job.feedback, drop_clashes=True), style

    return complete


def focus_on(job: Job, frame: Frame, paths: Iterable[Sequence[Point]]) -> None:
    """The sheet then zooms to these works."""
    if points := [point for path in paths for point in path]:
        on_map = frame.to_map(np.array(points))
        job.facts.focus = [on_map.min(axis=0).tolist(), on_map.max(axis=0).tolist()]


def write_design(job: Job, source: Source, network: Network) -> None:
    write_network(job, network, source.frame, with_own_attributes(job, source, network))
    write_inp_file(job, network, source.frame)


def write_inp_file(job: Job, network: Network, frame: Frame) -> None:
    if path := job.output_file("OUT_INP"):
        write_inp(frame.on_map(network), path, job.feedback)


def write_problems(job: Job, problems: list[Problem], frame: Frame) -> None:
    for line in summary(problem for problem in problems if problem.severity != INFO):
        job.feedback.warn(line)
    problems = sorted(problems, key=lambda problem: list(SEVERITY_NAMES).index(problem.severity))
    job.results["ERROR_COUNT"] = errors = sum(problem.severity == ERROR for problem in problems)
    job.facts.headline = tr(
        "Errors: {errors}. Warnings and notes: {others}.", errors=errors, others=len(problems) - errors
    )
    job.feedback.info(job.facts.headline)
    if job.is_set("OUT_PROBLEMS"):
        rows = ((p.severity, p.kind, p.feature, p.message) for p in problems)
        features = new_features(
            ("severity", "kind", "feature", "message"), rows, POINT, (point_geometry(p.xy) for p in problems), frame
        )
        write(job, "OUT_PROBLEMS", features, styles.problems())
