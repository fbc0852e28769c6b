"""Layers to a WNTR model, for the Python console and for scripts that run in QGIS."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingContext, QgsProject

from ..core.checks.structure import prepare
from ..core.feedback import LOG, Feedback
from ..core.io.wntr_model.build import to_wntr
from ..core.messages import listed, require, tr
from .framework import parameters as p
from .framework.base import Algorithm
from .framework.companions import complete_network
from .framework.job import Job
from .framework.packages import import_on_main_thread
from .layers.source import read_network

if TYPE_CHECKING:
    from wntr.network import WaterNetworkModel


class _NetworkOnly(Algorithm):
    def declare(self) -> Iterator[Any]:
        return p.network()


def model_from_layers(
    pipes: Any, junctions: Any = None, *, feedback: Feedback = LOG, **others: Any
) -> WaterNetworkModel:
    """A ``wntr.network.WaterNetworkModel`` of the layers, checked as every algorithm checks them.

    Each layer is a ``QgsVectorLayer``, a layer's name in the project, or a path. Pipes alone bring their network.
    ``others`` are the algorithms' network
    parameters in either case: ``reservoirs``, ``tanks``, ``pumps``, ``valves``, ``settings``, ``skip_islands`` and so
    on. The model is in m and m3/s, and its coordinates are those of the pipes' CRS.

    >>> mainstay.model_from_layers("Pipes")
    """
    import_on_main_thread(feedback)
    algorithm, context = _NetworkOnly(), QgsProcessingContext()
    algorithm.initAlgorithm()
    context.setProject(QgsProject.instance())
    parameters = {"PIPES": pipes, "JUNCTIONS": junctions, **{name.upper(): value for name, value in others.items()}}
    known = [definition.name() for definition in algorithm.parameterDefinitions()]
    unknown = [name for name in others if name.upper() not in known]
    require(
        not unknown,
        tr("{names} is not among {known}. Correct the name.", names=listed(unknown), known=", ".join(known).lower()),
    )
    job = Job(algorithm, parameters, context, feedback)
    complete_network(job)
    source = read_network(job)
    network = prepare(source.network, feedback, skip_islands=job.flag("SKIP_ISLANDS"))
    return to_wntr(source.frame.on_map(network), feedback)
