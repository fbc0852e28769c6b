"""Joins lines to their end nodes, and takes from the geometry what the fields leave empty."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ...checks.problems import ERROR, WARNING, Problem, about
from ...feedback import Feedback
from ...geometry import Point
from ...geometry.lines import joined, path_length
from ...messages import listed, tr
from ...network.edit import fresh_name
from ...network.model import LINK_KINDS, NODE_KINDS
from ..tables.layer import Layer

END_TOLERANCE_M = 0.5
_SAME_PLACE_M = 0.001
Record = dict[str, Any]


def attach_links(
    records: dict[str, list[Record]], layers: dict[str, Layer], open_ends: bool, feedback: Feedback
) -> list[Problem]:
    """Fills in ``from_node``, ``to_node``, ``vertices`` and ``length_m``."""
    attacher = _Attacher(records, open_ends)
    for kind in LINK_KINDS:
        for row, record in feedback.paced(enumerate(records[kind])):
            layer = layers[kind]
            attacher.attach(record, layer.shapes[row] if layer.shapes else [], layer.name, kind == "pipes")
    if attacher.snapped:
        feedback.info(
            tr(
                "End nodes were found from the geometry, within {tolerance} m, for {names}.",
                tolerance=END_TOLERANCE_M,
                names=listed(dict.fromkeys(attacher.snapped)),
            )
        )
    if attacher.measured:
        feedback.info(tr("Lengths were measured from the geometry for {names}.", names=listed(attacher.measured)))
    if attacher.assumed_sources:
        names = listed(source["id"] for source in attacher.assumed_sources)
        feedback.warn(
            tr("Pipes end at nodes that are in no layer given: {names}. They are taken as sources.", names=names)
        )
        records["reservoirs"] += attacher.assumed_sources
    return attacher.problems


class _Attacher:
    def __init__(self, records: dict[str, list[Record]], open_ends: bool) -> None:
        self._open_ends = open_ends
        self.assumed_sources: list[Record] = []
        nodes = [record for kind in NODE_KINDS for record in records[kind]]
        self._junctions = records["junctions"]
        self._taken = {node["id"] for node in nodes}
        self._positions = {node["id"]: node["xy"] for node in nodes if node["xy"]}
        self._placed = [node for node in nodes if node["xy"]]
        self._tree = cKDTree(np.array([node["xy"] for node in self._placed]).reshape(-1, 2))
        self.problems: list[Problem] = []
        self.snapped: list[str] = []
        self.measured: list[str] = []

    def attach(self, record: Record, parts: list[list[Point]], layer: str, is_pipe: bool) -> None:
        def complain(severity: str, kind: str, text: str, xy: Point | None) -> None:
            self.problems.append(Problem(severity, kind, record["id"], about(layer, record["id"], text), xy))

        chains = joined(parts, END_TOLERANCE_M)
        path = [point for chain in chains for point in chain]
        if len(chains) > 1 and not ("from_node" in record and "to_node" in record):
            complain(ERROR, "multipart", tr("the line is in separate parts. Run 'Build network' to split it."), path[0])
        if len(path) > 1 and self._drawn_backwards(record, path):
            path.reverse()
        for field, position in (("from_node", 0), ("to_node", -1)):
            end = path[position] if len(path) > 1 else None
            if self._open_ends and field not in record and not (end and self._nodes_at(end)):
                record[field] = f"({record['id']}, {field})"
            if self._open_ends and field in record and record[field] not in self._taken:
                self._taken.add(record[field])
                self.assumed_sources.append({"id": record[field], "xy": end})
            if field in record:
                named = self._positions.get(record[field])
                if end and named and math.dist(end, named) > END_TOLERANCE_M and (drawn := self._nodes_at(end)):
                    text = tr(
                        "the line ends at {drawn}, but field '{field}' says {named}, which was used. Correct or empty "
                        "the field.",
                        drawn=drawn[0],
                        field=field,
                        named=record[field],
                    )
                    complain(WARNING, "ends_disagree", text, end)
                continue
            found = self._nodes_at(end) if end else []
            if len(found) > 1:
                complain(
                    ERROR,
                    "ambiguous_end",
                    tr(
                        "nodes {names} lie at the same end. Name one in field '{field}'.",
                        names=listed(found),
                        field=field,
                    ),
                    end,
                )
            elif not found:
                text = tr(
                    "no node lies at its end, and field '{field}' is empty. Snap it to a node, add one, or run 'Build "
                    "network'.",
                    field=field,
                )
                complain(ERROR, "loose_end", text, end)
                # A stand-in lets the remaining checks run.
                found = [fresh_name(f"({record['id']})", self._taken)]
                self._junctions.append({"id": found[0], "elev_m": 0.0, "xy": end})
            record[field] = found[0]
            self.snapped.append(record["id"])
        record["vertices"] = tuple(path[1:-1])
        if is_pipe and "length_m" not in record and path:
            record["length_m"] = sum(map(path_length, chains))
            self.measured.append(record["id"])

    def _drawn_backwards(self, record: Record, path: list[Point]) -> bool:
        along = against = 0.0
        for field, near, far in (("from_node", path[0], path[-1]), ("to_node", path[-1], path[0])):
            if named := self._positions.get(record.get(field)):
                along, against = along + math.dist(named, near), against + math.dist(named, far)
        return against < along

    def _nodes_at(self, point: Point) -> list[str]:
        """The nearest node within the tolerance, with any other as near."""
        distances, found = self._tree.query(point, k=2, distance_upper_bound=END_TOLERANCE_M)
        near = [index for d, index in zip(distances, found) if math.isfinite(d) and d <= distances[0] + _SAME_PLACE_M]
        return list(dict.fromkeys(self._placed[index]["id"] for index in near))
