"""Joins lines to their end nodes, and takes from the geometry what the fields leave empty."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...checks.problems import ERROR, WARNING, Problem, about
from ...feedback import Feedback
from ...geometry import Point
from ...geometry.lines import joined, path_length
from ...messages import listed, tr
from ...network.edit import fresh_name
from ...network.elements import LINK_KINDS, NODE_KINDS
from ..tables.layer import Layer
from .drawn import tie_in
from .edits import DrawnPipe, edit_remedy
from .lengths import measure_pipes
from .rows import Record

END_TOLERANCE_M = 0.5
_SAME_PLACE_M = 0.001
_SLOPPY_M, _SLOPPY_SHARE = 3.0, 0.1
GUSNET_REACH = 0.1


class Joining(NamedTuple):
    open_ends: bool
    from_geometry: bool
    reach: float
    """An end may be this share of its line's length from its node."""
    has_crs: bool


def attach_links(
    records: dict[str, list[Record]], layers: dict[str, Layer], joining: Joining, feedback: Feedback
) -> tuple[list[Problem], dict[str, str]]:
    """Fills in ``from_node``, ``to_node``, ``vertices`` and ``length_m``. Also returns what ``tie_in`` does."""
    attacher = _Attacher(records, joining)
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
    name = layers["pipes"].name
    problems = attacher.problems + measure_pipes(attacher.lines, name, joining.has_crs, joining.from_geometry, feedback)
    if attacher.assumed_sources:
        names = listed(source["id"] for source in attacher.assumed_sources)
        feedback.warn(
            tr("Pipes end at nodes that are in no layer given: {names}. They are taken as sources.", names=names)
        )
        records["reservoirs"] += attacher.assumed_sources
    if attacher.stretched:
        feedback.warn(
            tr(
                "The ends of {names} lie off their nodes, and were joined to the nearest within a tenth of the line's "
                "length, as Gusnet does.",
                names=listed(dict.fromkeys(attacher.stretched)),
            )
        )
    return problems, tie_in(records, attacher.drawn, END_TOLERANCE_M, name, feedback) if attacher.drawn else {}


class _Attacher:
    def __init__(self, records: dict[str, list[Record]], joining: Joining) -> None:
        self._open_ends, self._from_geometry, self._reach, _ = joining
        named = sum("from_node" in pipe and "to_node" in pipe for pipe in records["pipes"])
        # Where pipes name their ends as a rule, one that does not has been drawn since.
        self._takes_drawn = 2 * named >= len(records["pipes"]) and not self._open_ends
        self.drawn: list[Record] = []
        self.lines: list[tuple[Record, DrawnPipe]] = []
        self._new_ends: list[Record] = []
        self.stretched: list[str] = []
        self.assumed_sources: list[Record] = []
        nodes = [record for kind in NODE_KINDS for record in records[kind]]
        self._junctions = records["junctions"]
        self._taken = {node["id"] for node in nodes}
        self._positions = {node["id"]: node["xy"] for node in nodes if node["xy"]}
        self._placed = [node for node in nodes if node["xy"]]
        self._tree = cKDTree(np.array([node["xy"] for node in self._placed]).reshape(-1, 2))
        self.problems: list[Problem] = []
        self.snapped: list[str] = []

    def attach(self, record: Record, parts: list[list[Point]], layer: str, is_pipe: bool) -> None:
        def complain(severity: str, kind: str, text: str, xy: Point | None) -> None:
            self.problems.append(Problem(severity, kind, record["id"], about(layer, record["id"], text), xy))

        chains = joined(parts, END_TOLERANCE_M)
        path = [point for chain in chains for point in chain]
        if len(chains) > 1 and not ("from_node" in record and "to_node" in record):
            complain(ERROR, "multipart", tr("the line is in separate parts. Run 'Build network' to split it."), path[0])
        if len(path) > 1 and self._drawn_backwards(record, path):
            path.reverse()
        is_drawn = is_pipe and self._takes_drawn and len(chains) == 1 and len(path) > 1
        has_found_an_end = False
        for field, position in (("from_node", 0), ("to_node", -1)):
            end = path[position] if len(path) > 1 else None
            reach = max(END_TOLERANCE_M, self._reach * path_length(path))
            named = self._positions.get(record.get(field))
            if self._from_geometry and end and not (named and math.dist(end, named) <= END_TOLERANCE_M):
                record.pop(field, None)
            if self._open_ends and field not in record and not (end and self._nodes_at(end, reach)):
                record[field] = f"({record['id']}, {field})"
            if self._open_ends and field in record and record[field] not in self._taken:
                self._taken.add(record[field])
                self.assumed_sources.append({"id": record[field], "xy": end})
            if field in record:
                if end and named and (text := self._disagreement(end, named, path, field, record[field])):
                    complain(WARNING, "ends_disagree", text, end)
                continue
            found = self._nodes_at(end, reach) if end else []
            if end and found and not self._nodes_at(end):
                self.stretched.append(record["id"])
            has_found_an_end = True
            if end and not found and is_drawn:
                found = [self._new_junction(end)]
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
        if is_pipe and path:
            stated, length = record.get("length_m", math.nan), sum(map(path_length, chains))
            self.lines.append((record, DrawnPipe(record["id"], stated, length, (path[0], path[-1]), has_found_an_end)))
        if is_drawn and has_found_an_end:
            self.drawn.append(record)

    def _new_junction(self, xy: Point) -> str:
        for junction in self._new_ends:
            if math.dist(junction["xy"], xy) <= END_TOLERANCE_M:
                return junction["id"]
        self._new_ends.append({"id": fresh_name(f"NEW{len(self._new_ends) + 1}", self._taken), "xy": xy})
        self._junctions.append(self._new_ends[-1])
        return self._new_ends[-1]["id"]

    def _disagreement(self, end: Point, named: Point, path: list[Point], field: str, node: str) -> str | None:
        gap = math.dist(end, named)
        if gap > END_TOLERANCE_M and (drawn := self._nodes_at(end)):
            text = tr(
                "the line ends at {drawn}, but field '{field}' says {named}, which was used.",
                drawn=drawn[0],
                field=field,
                named=node,
            )
        elif gap > max(_SLOPPY_M, _SLOPPY_SHARE * path_length(path)):
            text = tr(
                "the line ends {gap:.0f} m from {named}, which field '{field}' names and which was used.",
                gap=gap,
                field=field,
                named=node,
            )
        else:
            return None
        return f"{text} {edit_remedy()}"

    def _drawn_backwards(self, record: Record, path: list[Point]) -> bool:
        along = against = 0.0
        for field, near, far in (("from_node", path[0], path[-1]), ("to_node", path[-1], path[0])):
            if named := self._positions.get(record.get(field)):
                along, against = along + math.dist(named, near), against + math.dist(named, far)
        return against < along

    def _nodes_at(self, point: Point, tolerance: float = END_TOLERANCE_M) -> list[str]:
        """The nearest node within the tolerance, with any other as near."""
        distances, found = self._tree.query(point, k=2, distance_upper_bound=tolerance)
        near = [index for d, index in zip(distances, found) if math.isfinite(d) and d <= distances[0] + _SAME_PLACE_M]
        return list(dict.fromkeys(self._placed[index]["id"] for index in near))
