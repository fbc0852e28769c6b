"""Changed copies of a network."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ..types import Floats
from . import tokens as tk
from .controls import controlled_links, mentioned, rule_blocks
from .elements import KINDS, LINK_KINDS, NODE_KINDS
from .model import Network


def with_positions(network: Network, xy: Floats) -> Network:
    points = iter(map(tuple, xy.tolist()))
    moved: dict[str, Any] = {
        kind: tuple(replace(node, xy=next(points)) for node in getattr(network, kind)) for kind in NODE_KINDS
    }
    return replace(network, **moved)


def reprojected(network: Network, transform: Callable[[Floats], Floats]) -> Network:
    """``transform`` takes and returns rows of (x, y)."""
    bends = np.array([point for link in network.links for point in link.vertices], dtype=float).reshape(-1, 2)
    points = iter(map(tuple, transform(bends).tolist()))
    moved: dict[str, Any] = {
        kind: tuple(
            replace(link, vertices=tuple(next(points) for _ in link.vertices)) if link.vertices else link
            for link in getattr(network, kind)
        )
        for kind in LINK_KINDS
    }
    return with_positions(replace(network, **moved), transform(network.graph.xy))


def with_diameters(network: Network, diameters_mm: Floats) -> Network:
    return replace(network, pipes=tuple(replace(p, diam_mm=float(d)) for p, d in zip(network.pipes, diameters_mm)))


def with_lift(network: Network, lift_m: float, time_s: int = 0) -> Network:
    """Every reservoir higher by ``lift_m`` at that time, whatever its pattern."""
    raised = (
        replace(r, head_m=r.head_m + float(lift_m) / (network.multiplier(r.pattern, time_s) or 1))
        for r in network.reservoirs
    )
    return replace(network, reservoirs=tuple(raised))


def without(network: Network, nodes: Collection[str] = (), links: Collection[str] = ()) -> Network:
    """Leaves out the nodes with their links and demands, the links, every action on them, and what watches them."""
    gone_nodes = set(nodes)
    gone_links = set(links) | {k.id for k in network.links if k.from_node in gone_nodes or k.to_node in gone_nodes}
    kept: dict[str, Any] = {
        kind: tuple(e for e in getattr(network, kind) if e.id not in (gone_nodes if kind in NODE_KINDS else gone_links))
        for kind in KINDS
    }
    demands = tuple(demand for demand in network.further_demands if demand.junction not in gone_nodes)
    network = without_actions_on(replace(network, **kept, further_demands=demands), gone_links)

    def stays(lines: list[str]) -> bool:
        named_nodes, named_links = mentioned(lines)
        return not (named_nodes & gone_nodes or named_links & gone_links)

    return replace(
        network,
        controls=tuple(line for line in network.controls if stays([line])),
        rules=tuple(line for block in rule_blocks(network.rules) if stays(block) for line in block),
    )


def without_actions_on(network: Network, links: set[str]) -> Network:
    """No control, rule or speed pattern acts on those links any more. Rules keep their premises and other actions."""
    return replace(
        network,
        controls=tuple(line for line in network.controls if tk.split(line)[1] not in links),
        rules=tuple(line for rule in rule_blocks(network.rules) for line in _rule_without(network, rule, links)),
        pumps=tuple(replace(pump, pattern="") if pump.id in links else pump for pump in network.pumps),
    )


def _rule_without(network: Network, rule: list[str], links: set[str]) -> list[str]:
    clauses: dict[str, list[list[str]]] = {}
    for words in map(tk.split, rule):
        if words[0] not in ("AND", "OR"):
            clause = clauses.setdefault(words[0], [])
        clause.append(words)
    then, otherwise = ([one[1:] for one in clauses.get(lead, ()) if one[2] not in links] for lead in ("THEN", "ELSE"))
    if not then and not otherwise:
        return []
    if not then:
        # A rule needs a THEN. EPANET does nothing for this one, which must not take a pipe from another rule.
        acted_on = controlled_links(network)
        idle = min(network.pipes, key=lambda pipe: (pipe.status == "cv", pipe.id in acted_on, pipe.status != "open"))
        then = [["PIPE", idle.id, "STATUS", "IS", "ACTIVE"]]
    for lead, actions in (("THEN", then), ("ELSE", otherwise)):
        clauses[lead] = [["AND" if number else lead, *action] for number, action in enumerate(actions)]
    return [tk.join(words) for clause in clauses.values() for words in clause]


def canonical(network: Network) -> Network:
    """The same network with rows sorted and plain pipes drawn from the lower id.

    EPANET's answer moves within its tolerance with row order and drawing direction; on this copy it cannot.
    """
    directed = mentioned(network.rules)[1]
    pipes = tuple(
        replace(pipe, from_node=pipe.to_node, to_node=pipe.from_node, vertices=pipe.vertices[::-1])
        if pipe.from_node > pipe.to_node and pipe.status != "cv" and pipe.id not in directed
        else pipe
        for pipe in network.pipes
    )
    network = replace(network, pipes=pipes)
    ordered: dict[str, Any] = {kind: tuple(sorted(getattr(network, kind), key=lambda e: e.id)) for kind in KINDS}
    return replace(network, **ordered)


def fresh_name(wanted: str, taken: set[str]) -> str:
    """``wanted``, numbered if it is taken; the result is added to ``taken``."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    taken.add(name)
    return name


def with_status(network: Network, names: set[str], status: str) -> Network:
    changed: dict[str, Any] = {
        kind: tuple(replace(link, status=status) if link.id in names else link for link in getattr(network, kind))
        for kind in LINK_KINDS
    }
    return replace(network, **changed) if names else network
