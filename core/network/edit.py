"""Changed copies of a network."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ..types import Floats
from . import tokens as tk
from .controls import mentioned, rule_blocks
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
    """Leaves out the nodes with their links and demands, the links, and every control or rule that names any."""
    gone_nodes = set(nodes)
    gone_links = set(links) | {k.id for k in network.links if k.from_node in gone_nodes or k.to_node in gone_nodes}
    kept: dict[str, Any] = {
        kind: tuple(e for e in getattr(network, kind) if e.id not in (gone_nodes if kind in NODE_KINDS else gone_links))
        for kind in KINDS
    }
    demands = tuple(demand for demand in network.further_demands if demand.junction not in gone_nodes)
    return without_controls_on(replace(network, **kept, further_demands=demands), gone_nodes, gone_links)


def without_controls_on(network: Network, nodes: set[str], links: set[str]) -> Network:
    def stays(lines: list[str]) -> bool:
        named_nodes, named_links = mentioned(lines)
        return not (named_nodes & nodes or named_links & links)

    return replace(
        network,
        controls=tuple(line for line in network.controls if stays([line])),
        rules=tuple(line for block in rule_blocks(network.rules) if stays(block) for line in block),
    )


def without_actions_on(network: Network, links: set[str]) -> Network:
    """Nothing opens those links any more. Rules go on acting on other links, and on watching these."""
    rules, clause = [], ""
    for line in network.rules:
        lead, *rest = tk.split(line)
        clause = lead if lead not in ("AND", "OR") else clause
        acts_on_one = clause in ("THEN", "ELSE") and rest[1] in links
        rules.append(tk.join([lead, *rest[:2], "STATUS", "IS", "CLOSED"]) if acts_on_one else line)
    return replace(
        network,
        controls=tuple(line for line in network.controls if tk.split(line)[1] not in links),
        rules=tuple(rules),
        pumps=tuple(replace(pump, pattern="") if pump.id in links else pump for pump in network.pumps),
    )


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
