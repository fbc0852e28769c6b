"""The rest of the network that a layer of pipes belongs to: by what it records, its GeoPackage, or its group."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsProviderRegistry, QgsVectorLayer

from ...core.messages import InputError, listed, require, tr
from .facts import facts_of, find_layer, open_file, open_in, reference_to
from .job import Job
from .parameters import NETWORK_LAYERS
from .places import layer_place
from .signs import fits, is_result

OTHERS = tuple(kind.upper() for kind in NETWORK_LAYERS[1:])


def given_layer(job: Job, name: str) -> Any:
    if not job.is_set(name):
        return None
    value = job.parameters.get(name)
    value = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
    return job.algorithm.parameterAsVectorLayer({name: value}, name, job.context)


def complete_network(job: Job) -> None:
    """Notes which network the job is about, and adds to its parameters the layers that pipes alone stand for."""
    pipes = None if job.is_set("INP") else given_layer(job, "PIPES")
    if pipes is None:
        return
    project, own = job.context.project() or QgsProject.instance(), facts_of(pipes)
    job.facts.name, job.facts.model = network_name(pipes, project), own.model
    if own.analysis and "PIPES" in own.network:
        home = find_layer(own.network["PIPES"], job.context, pipes)
        job.home_pipes = None if home is None or home.source() == pipes.source() else home
        job.facts.digests = own.digests
    job.facts.register, job.facts.codes = own.register, own.codes
    if job.algorithm.parameterDefinition("OUT_SETTINGS") and not job.algorithm.parameterDefinition("SETTINGS"):
        # A register's lines, from which a new network is made.
        job.facts.name = pipes.name()
    job.facts.network = own.network or {"PIPES": reference_to(pipes)}
    if not job.algorithm.parameterDefinition("SETTINGS"):
        return
    if any(map(job.is_set, OTHERS)):
        given = {name: given_layer(job, name) for name in ("PIPES", *OTHERS)}
        job.facts.network = {name: reference_to(layer) for name, layer in given.items() if layer is not None}
        if job.home_pipes is not None:
            job.facts.network["PIPES"] = reference_to(job.home_pipes)
        if unused := _named_alike(pipes, project, [name for name in OTHERS if not job.is_set(name)]).values():
            job.feedback.warn(
                tr(
                    "Layers {names} of the same network were not chosen, and are not used. Choose only the pipes to "
                    "take them all.",
                    names=listed(layer.name() for layer in unused),
                )
            )
    elif "INP" not in own.network:
        job.parameters = {**job.parameters, **network_of(pipes, job.context)}
        job.hints.append(tr("The rest of the network can be chosen under the advanced parameters."))


def network_of(layer: Any, context: Any) -> dict[str, Any]:
    """By parameter, the layers other than the pipes. Those without features are left out."""
    project, recorded = context.project() or QgsProject.instance(), facts_of(layer).network
    found = {name: find_layer(reference, context, layer) for name, reference in recorded.items() if name != "INP"}
    pipes = found.pop("PIPES", None)
    if found.get("JUNCTIONS") is not None:
        gone = [recorded[name].get("name", name) for name, one in found.items() if one is None]
        require(
            not gone,
            tr("Layers {names} of the network of '{layer}' are gone.", names=listed(gone), layer=layer.name()),
        )
        return found
    pipes = layer if pipes is None else pipes
    packaged, node = _in_package(pipes, project), project.layerTreeRoot().findLayer(pipes.id())
    if node is None or ("JUNCTIONS" in packaged and node.parent() == project.layerTreeRoot()):
        return packaged
    wanted = [name for name in OTHERS if name not in packaged or "JUNCTIONS" not in packaged]
    return {**packaged, **_by_fields(pipes, layers_in(node.parent()), wanted, "JUNCTIONS" not in packaged)}


def layers_in(group: Any) -> list[Any]:
    layers = (node.layer() for node in group.findLayers() if node.parent() == group)
    return [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isValid()]


def network_name(pipes: Any, project: Any) -> str:
    facts, node = facts_of(pipes), project.layerTreeRoot().findLayer(pipes.id())
    group = node.parent().name() if node is not None and not facts.analysis else ""
    return group or facts.name or (Path(layer_place(pipes).store).stem if _tables(pipes) else pipes.name())


def _tables(layer: Any) -> list[str]:
    path = layer_place(layer).store if layer.providerType() == "ogr" else ""
    if Path(path).suffix.lower() != ".gpkg":
        return []
    return [one.name() for one in QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(path)]


def _table(pipes: Any, name: str, project: Any) -> Any:
    return open_in(project, open_file(f"{layer_place(pipes).store}|layername={name}", name))


def _named_alike(pipes: Any, project: Any, wanted: list[str]) -> dict[str, Any]:
    """Such as ``north_junctions`` for ``north_pipes``."""
    tables, own = {name.lower(): name for name in _tables(pipes)}, layer_place(pipes).table.lower()
    names = {name: tables.get(own.replace("pipes", name.lower())) for name in wanted if "pipes" in own}
    layers = {name: _table(pipes, table, project) for name, table in names.items() if table}
    # A register's isolation valves may well be named "valves".
    return {
        name: layer
        for name, layer in layers.items()
        if layer.featureCount() and (name != "VALVES" or fits(layer, name))
    }


def _in_package(pipes: Any, project: Any) -> dict[str, Any]:
    found = _named_alike(pipes, project, list(OTHERS))
    if "JUNCTIONS" in found:
        return found
    return _by_fields(pipes, [_table(pipes, name, project) for name in _tables(pipes)], list(OTHERS), True)


def _by_fields(pipes: Any, layers: list[Any], wanted: list[str], must_choose: bool) -> dict[str, Any]:
    """Where several networks lie together, nothing says whose a layer is."""
    edited = [layer for layer in layers if layer.featureCount() and not is_result(layer)]
    if not must_choose and sum(fits(layer, "JUNCTIONS") for layer in edited) > 1:
        return {}
    found = {}
    for name in wanted:
        fitting = [layer for layer in edited if fits(layer, name)]
        if len(fitting) > 1:
            raise InputError(
                tr(
                    "Several layers could belong to '{layer}': {names}. Put each network in a group of its own.",
                    layer=pipes.name(),
                    names=listed(layer.name() for layer in fitting),
                )
            )
        if fitting:
            found[name] = fitting[0]
    return found
