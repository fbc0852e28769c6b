"""Pipes that were drawn into a network: their ends get junctions, and split the pipes on which they lie."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ...feedback import Feedback
from ...geometry import Point
from ...geometry.index import LineIndex
from ...geometry.lines import between
from ...messages import listed, tr
from ...network.edit import fresh_name
from ...network.elements import LINK_KINDS, NODE_KINDS
from .rows import Record

# A new end in the open takes its elevation from so many of the nearest junctions, by inverse distance squared.
_NEIGHBOURS = 3


def tie_in(
    records: dict[str, list[Record]], drawn: list[Record], tolerance_m: float, layer: str, feedback: Feedback
) -> dict[str, str]:
    """Joins the ``drawn`` pipes to the rest. New pieces are appended; returns the id of the pipe that each is from."""
    nodes = {node["id"]: node for kind in NODE_KINDS for node in records[kind]}
    links, new_ids = [link for kind in LINK_KINDS for link in records[kind]], {pipe["id"] for pipe in drawn}
    old_ends = {link[end] for link in links if link["id"] not in new_ids for end in ("from_node", "to_node")}
    ends = dict.fromkeys(pipe[end] for pipe in drawn for end in ("from_node", "to_node"))
    junctions = {junction["id"] for junction in records["junctions"]}
    fresh = [nodes[name] for name in ends if name not in old_ends and name in junctions and nodes[name]["xy"]]
    unlevelled = [node for node in fresh if "elev_m" not in node]
    pieces = _split(records, nodes, fresh, tolerance_m, layer, feedback) if fresh else {}
    _level(records["junctions"], [node for node in fresh if "elev_m" not in node])
    if levelled := [node for node in unlevelled if "elev_m" in node]:
        text = tr(
            "Layer '{layer}': new pipes end at new junctions, whose elevations were interpolated: {names}. To set one, "
            "draw a junction there.",
            layer=layer,
            names=listed(f"{node['id']} ({node['elev_m']:.1f} m)" for node in levelled),
        )
        feedback.warn(text)
    _size(records["pipes"], drawn, layer, feedback)
    return pieces


def _path(pipe: Record, nodes: dict[str, Record]) -> list[Point]:
    start, end = (nodes.get(pipe[field], {}).get("xy") for field in ("from_node", "to_node"))
    return [start, *pipe["vertices"], end] if start and end else []


def _split(
    records: dict[str, list[Record]],
    nodes: dict[str, Record],
    fresh: list[Record],
    tolerance_m: float,
    layer: str,
    feedback: Feedback,
) -> dict[str, str]:
    """The first piece keeps the pipe's id, and with it its status, its minor loss and its controls."""
    pipes, taken = records["pipes"], {link["id"] for kind in LINK_KINDS for link in records[kind]}
    index = LineIndex([_path(pipe, nodes) for pipe in pipes], feedback)
    hits = index.near([node["xy"] for node in fresh], tolerance_m)
    is_other = [fresh[n]["id"] not in (pipes[k]["from_node"], pipes[k]["to_node"]) for n, k in zip(*hits[:2])]
    hits, parents = hits.take(np.array(is_other, dtype=bool)).nearest(), {}
    for line in np.unique(hits.line).tolist():
        own, whole = hits.take(hits.line == line), dict(pipes[line])
        order = np.argsort(own.along, kind="stable")
        cuts, inner = (own.along[order] / index.lengths[line]).tolist(), [fresh[n] for n in own.point[order]]
        names, stops = [whole["from_node"], *(node["id"] for node in inner), whole["to_node"]], [0.0, *cuts, 1.0]
        # A reservoir has a head, which is not its ground.
        levels = [level for name in (names[0], names[-1]) if (level := nodes[name].get("elev_m")) is not None]
        for node, cut in zip(inner, cuts) if levels else ():
            node.setdefault("elev_m", levels[0] + cut * (levels[-1] - levels[0]))
        for number, (start, end) in enumerate(zip(stops, stops[1:])):
            piece = pipes[line]
            if number:
                piece = {**whole, "id": fresh_name(whole["id"], taken), "minor_loss": 0.0, "status": "open"}
                pipes.append(piece)
                parents[piece["id"]] = whole["id"]
            piece["from_node"], piece["to_node"] = names[number : number + 2]
            piece["vertices"] = tuple(between(_path(whole, nodes), start, end)[1:-1])
            piece["length_m"] = whole.get("length_m", math.nan) * (end - start)
    if parents:
        split = listed(dict.fromkeys(parents.values()))
        feedback.info(
            tr("Layer '{layer}': pipes {names} are split where new pipes end on them.", layer=layer, names=split)
        )
    return parents


def _level(junctions: list[Record], wanting: list[Record]) -> None:
    known = [junction for junction in junctions if "elev_m" in junction and junction["xy"]]
    if wanting and known:
        tree, levels = cKDTree([one["xy"] for one in known]), np.array([one["elev_m"] for one in known])
        for node in wanting:
            gaps, near = tree.query(node["xy"], list(range(1, min(_NEIGHBOURS, len(known)) + 1)))
            node["elev_m"] = float(np.average(levels[near], weights=1 / np.maximum(gaps, 1e-3) ** 2))


def _size(pipes: list[Record], drawn: list[Record], layer: str, feedback: Feedback) -> None:
    """Without a diameter, a new pipe is as wide as the narrower of the mains that it joins."""
    unsized, sized = [pipe for pipe in drawn if "diam_mm" not in pipe], []
    widest: dict[str, float] = {}
    for pipe in pipes if unsized else ():
        for end in (pipe["from_node"], pipe["to_node"]) if "diam_mm" in pipe else ():
            widest[end] = max(widest.get(end, 0.0), pipe["diam_mm"])
    for pipe in unsized:
        if sizes := [widest[end] for end in (pipe["from_node"], pipe["to_node"]) if end in widest]:
            pipe["diam_mm"] = min(sizes)
            sized.append(f"{pipe['id']} ({pipe['diam_mm']:.0f} mm)")
    if sized:
        text = tr(
            "Layer '{layer}': new pipes without a diameter were given that of the pipes they join: {names}.",
            layer=layer,
            names=listed(sized),
        )
        feedback.warn(text)
