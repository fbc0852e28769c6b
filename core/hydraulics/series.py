"""Pipes in series joined into one, which gives the same flows and heads from fewer equations."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..network.controls import mentioned
from ..network.model import Network
from ..numeric import groups
from ..types import Bools, Floats, Ints
from .friction import Friction


class Joined(NamedTuple):
    network: Network
    junctions: Ints
    """The junctions that are left, by their old numbers."""
    links: Ints
    """For each old link, the one that it is now a part of."""
    signs: Floats
    """For each old link, -1 if it is drawn against that one."""


def joined_in_series(network: Network, wanted: Bools) -> Joined:
    """Takes out each junction that only passes water from one plain pipe to another, unless it is ``wanted``."""
    graph = network.graph
    passes = _only_passes(network, wanted)
    ends = np.concatenate([graph.start, graph.end])
    meeting = [rows % graph.link_count for rows in groups(ends, graph.node_count)]
    resistance = Friction(network).loss_m(np.ones(graph.pipe_count), graph.diameter)
    pipes, owner, signs = list(network.pipes), np.arange(graph.link_count), np.ones(graph.link_count)
    left = np.ones(graph.node_count, dtype=bool)
    for first in np.flatnonzero(passes[graph.start] != passes[graph.end]).tolist():
        if owner[first] != first:
            continue
        origin = graph.end[first] if passes[graph.start[first]] else graph.start[first]
        chain, nodes = [first], [origin, graph.start[first] + graph.end[first] - origin]
        while passes[nodes[-1]]:
            chain.append(int(meeting[nodes[-1]].sum()) - chain[-1])
            nodes.append(graph.start[chain[-1]] + graph.end[chain[-1]] - nodes[-1])
        # EPANET refuses a pipe from a node to itself.
        if nodes[-1] == origin:
            continue
        left[nodes[1:-1]], owner[chain] = False, first
        signs[chain] = np.where(graph.start[chain] == nodes[:-1], 1, -1)
        pipes[first] = replace(
            pipes[first],
            from_node=network.nodes[origin].id,
            to_node=network.nodes[nodes[-1]].id,
            length_m=float(graph.length[first] * resistance[chain].sum() / resistance[first]),
        )
    stays, junctions = owner == np.arange(graph.link_count), np.flatnonzero(left[: graph.junction_count])
    smaller = replace(
        network,
        junctions=tuple(network.junctions[junction] for junction in junctions),
        pipes=tuple(pipe for pipe, is_kept in zip(pipes, stays) if is_kept),
    )
    return Joined(smaller, junctions, (np.cumsum(stays) - 1)[owner], signs)


def _only_passes(network: Network, wanted: Bools) -> Bools:
    graph = network.graph
    passes = np.zeros(graph.node_count, dtype=bool)
    # Darcy-Weisbach losses follow no single power of the flow, so their resistances do not add.
    if network.options.headloss == "D-W":
        return passes
    nodes, links = mentioned((*network.controls, *network.rules))
    nodes |= {demand.junction for demand in network.further_demands}
    passes[: graph.junction_count] = [not (j.demand_lps or j.emitter or j.id in nodes) for j in network.junctions]
    passes[: graph.junction_count] &= ~wanted
    plain = ~(graph.is_source[graph.start] | graph.is_source[graph.end]) & graph.of_type("PIPE") & ~graph.closed
    plain[: graph.pipe_count] &= np.array([not (p.minor_loss or p.id in links) for p in network.pipes], dtype=bool)
    passes[graph.start[~plain]] = passes[graph.end[~plain]] = False
    return passes & (np.bincount(np.append(graph.start, graph.end), minlength=graph.node_count) == 2)
