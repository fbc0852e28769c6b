"""The features of a network's layers, with what drawing a pipe has added to the network."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...core.io.layers.reader import PIECE_OF
from ...core.network.model import Network
from .columns import share_among_pieces
from .features import Features, cell, line_geometry, point_geometry
from .frame import Frame

# Amounts for a whole pipe, which its pieces share.
_SHARED = ("breaks_yr", "n_breaks", "plan_cost", "risk_m3_yr")


def _set(features: Features, row: int, values: dict[str, Any]) -> None:
    features.rows[row] = list(features.rows[row])
    for name, value in values.items():
        if (position := features.fields.lookupField(name)) >= 0:
            features.rows[row][position] = cell(value, float if isinstance(value, float) else str)


def _copy(features: Features) -> Features:
    return replace(features, rows=list(features.rows), geometries=list(features.geometries), ids=list(features.ids))


def completed(given: dict[str, Features], network: Network, frame: Frame) -> dict[str, Features]:
    """With a row for each element. An end at a new junction stays empty, so that it is found again in a copy."""
    pipes, junctions, move = _copy(given["pipes"]), _copy(given["junctions"]), frame.writer()
    new_junctions = network.junctions[len(junctions.rows) :]
    for junction in new_junctions:
        junctions.rows.append([None] * len(junctions.fields))
        junctions.geometries.append(move(point_geometry(junction.xy)))
        junctions.ids.append(len(junctions.rows))
        _set(junctions, -1, {"id": junction.id, "elev_m": junction.elev_m, "demand_lps": 0.0})
    whole_of = {pipe.id: network.origin[PIECE_OF + pipe.id] for pipe in network.pipes[len(pipes.rows) :]}
    totals = {whole: network.pipes[network.link_index[whole]].length_m for whole in whole_of.values()}
    for piece, whole in whole_of.items():
        totals[whole] += network.pipes[network.link_index[piece]].length_m
        pipes.rows.append(pipes.rows[network.link_index[whole]])
        pipes.geometries.append(line_geometry([]))
        pipes.ids.append(len(pipes.rows))
    unsaved, shares = {junction.id for junction in new_junctions}, []
    for row, pipe in enumerate(network.pipes):
        total = totals.get(whole_of.get(pipe.id, pipe.id))
        shares.append(pipe.length_m / total if total else 1.0)
        if total is not None:
            pipes.geometries[row] = move(line_geometry(network.path(pipe)))
        if total is not None or {pipe.from_node, pipe.to_node} & unsaved:
            ends = {
                end: None if getattr(pipe, end) in unsaved else getattr(pipe, end) for end in ("from_node", "to_node")
            }
            values = {name: getattr(pipe, name) for name in ("id", "length_m", "diam_mm", "minor_loss", "status")}
            _set(pipes, row, {**ends, **values, "fid": None})
    share_among_pieces(pipes, _SHARED, shares)
    return {**given, "pipes": pipes, "junctions": junctions}
