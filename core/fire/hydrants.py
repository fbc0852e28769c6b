"""Hydrants as points: the junction of each, and the flow that is required of it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..feedback import Feedback
from ..io.tables.layer import Layer
from ..io.tables.measures import measures
from ..messages import InputError, listed, tr
from ..network.drawing import MAX_DISTANCE_M, nearest_pipes
from ..network.model import Network

# The user is told of hydrants that are further from their junction than this, in m.
_FAR_M = 50.0


def hydrant_junctions(network: Network, hydrants: Layer, feedback: Feedback) -> list[str]:
    """The nearer end of each one's nearest pipe. Empty for one that is not near a pipe."""
    points = [parts[0][0] if parts and parts[0] else None for parts in hydrants.shapes]
    graph, places, far, lost = network.graph, [], [], []
    for label, found in zip(hydrants.labels(), nearest_pipes(network, points)):
        ends = [(graph.start[found[0]], found[1]), (graph.end[found[0]], 1 - found[1])] if found else []
        shares = {node: share for node, share in ends if node < graph.junction_count}
        node = min(shares, key=shares.__getitem__, default=None)
        places.append("" if node is None else network.junctions[node].id)
        if node is None or not found:
            lost.append(label)
        elif shares[node] * graph.length[found[0]] > _FAR_M:
            far.append(label)
    if lost:
        feedback.warn(
            tr(
                "Layer '{layer}': hydrants {names} are over {distance:g} m from any pipe, and were not tried. Move "
                "them, or check the CRS.",
                layer=hydrants.name,
                names=listed(lost),
                distance=MAX_DISTANCE_M,
            )
        )
    if far:
        feedback.warn(
            tr(
                "Hydrants {names} are over {distance:g} m along their pipe from the junction at which they were tried, "
                "and may give less. Split the pipes there.",
                names=listed(far),
                distance=_FAR_M,
            )
        )
    return places


def required_flows(
    layer: Layer, field: str | None, junctions: Sequence[str], usual_lps: float, feedback: Feedback
) -> dict[str, float]:
    """By the junction of each row. Of several at one junction, the greatest counts."""
    required: dict[str, float] = {}
    flows = measures(layer, field, "flow", feedback) if field else []
    for row, (junction, flow) in enumerate(zip(junctions, flows)):
        if flow < 0:
            raise InputError(layer.bad_value(row, field or "", flow, tr("Enter a number above zero.")))
        if junction:
            required[junction] = max(required.get(junction, 0.0), usual_lps if math.isnan(flow) else flow)
    return required
