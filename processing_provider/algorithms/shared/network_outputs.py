"""A whole network as layers or an INP file, and its problems."""

from __future__ import annotations

from typing import Any

from ....core.checks.problems import ERROR, INFO, SEVERITY_NAMES, Problem, summary
from ....core.io.wntr_model.export import write_inp
from ....core.messages import tr
from ....core.network.model import Network
from ...cartography import styles
from ...framework.job import Job
from ...framework.parameters import NETWORK_LAYERS
from ...layers.features import POINT, network_features, new_features, point_geometry
from ...layers.frame import Frame
from ...layers.outputs import write


def write_network(job: Job, network: Network, frame: Frame, complete: Any = None) -> None:
    """``complete`` may add to a layer's features and change its style."""
    for kind in NETWORK_LAYERS:
        if job.is_set(name := f"OUT_{kind.upper()}"):
            features, style = network_features(network, kind, frame), styles.network_layer(kind, network)
            write(job, name, *(complete(kind, features, style) if complete else (features, style)))


def write_inp_file(job: Job, network: Network, frame: Frame) -> None:
    if path := job.output_file("OUT_INP"):
        write_inp(frame.on_map(network), path, job.feedback)


def write_problems(job: Job, problems: list[Problem], frame: Frame) -> None:
    for line in summary(problem for problem in problems if problem.severity != INFO):
        job.feedback.warn(line)
    problems = sorted(problems, key=lambda problem: list(SEVERITY_NAMES).index(problem.severity))
    job.results["ERROR_COUNT"] = errors = sum(problem.severity == ERROR for problem in problems)
    job.feedback.info(
        tr("Errors: {errors}. Warnings and notes: {others}.", errors=errors, others=len(problems) - errors)
    )
    if job.is_set("OUT_PROBLEMS"):
        rows = ((p.severity, p.kind, p.feature, p.message) for p in problems)
        features = new_features(
            ("severity", "kind", "feature", "message"), rows, POINT, (point_geometry(p.xy) for p in problems), frame
        )
        write(job, "OUT_PROBLEMS", features, styles.problems())
