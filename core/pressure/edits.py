"""A PRV put into a pipe."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ..network.edit import fresh_name
from ..network.elements import DEFAULT_ROUGHNESS, Junction, Pipe, Valve
from ..network.model import Network

# So short a pipe loses no head that matters.
_STUB_M = 0.1


class Site(NamedTuple):
    """A pipe, and the junction at the end through which it feeds a zone."""

    pipe: str
    outlet: str


def with_prvs(network: Network, sites: Iterable[Site]) -> tuple[Network, dict[Site, str]]:
    """Each is fixed open, and so changes nothing yet. Also returns their ids. New elements come last of their kinds."""
    junctions, pipes, valves = list(network.junctions), list(network.pipes), list(network.valves)
    nodes, links, names = set(network.node_index), set(network.link_index), {}
    for site in dict.fromkeys(sites):
        row, at = network.link_index[site.pipe], network.nodes[network.node_index[site.outlet]]
        pipe, name = pipes[row], fresh_name(f"PRV_{site.pipe}", links)
        inlet, outlet = fresh_name(f"{name}_in", nodes), site.outlet
        junctions.append(Junction(inlet, at.elev_m, xy=at.xy))
        pipes[row] = replace(pipe, to_node=inlet) if pipe.to_node == outlet else replace(pipe, from_node=inlet)
        # EPANET lets no two such valves meet.
        regulating = (valve for valve in valves if valve.valve_type in ("PRV", "PSV", "FCV"))
        if any(outlet in (valve.from_node, valve.to_node) for valve in regulating):
            outlet = fresh_name(f"{name}_out", nodes)
            junctions.append(Junction(outlet, at.elev_m, xy=at.xy))
            roughness = DEFAULT_ROUGHNESS[network.options.headloss]
            pipes.append(Pipe(fresh_name(f"{name}_stub", links), outlet, site.outlet, _STUB_M, pipe.diam_mm, roughness))
        valves.append(Valve(name, inlet, outlet, "PRV", pipe.diam_mm, 1.0, status="open"))
        names[site] = name
    return replace(network, junctions=tuple(junctions), pipes=tuple(pipes), valves=tuple(valves)), names


def with_settings(network: Network, settings: dict[str, float]) -> Network:
    valves = (replace(v, setting=settings[v.id], status="active") if v.id in settings else v for v in network.valves)
    return replace(network, valves=tuple(valves))
