"""Demands from junction fields, customer points or a total. Nothing is lost on the way."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..checks.problems import WARNING
from ..feedback import Feedback
from ..geometry.index import LineIndex
from ..io.tables.layer import Layer
from ..io.tables.measures import measures
from ..messages import listed, require, tr
from ..network.model import Network
from ..numeric import sums
from ..types import Floats, Ints
from ..units import SCALES
from .draft import Draft
from .options import BuildOptions

FAR_CUSTOMER_M = 200.0


def allocate_demands(
    network: Network,
    draft: Draft,
    junctions: Layer | None,
    customers: Layer | None,
    options: BuildOptions,
    feedback: Feedback,
) -> Floats:
    """L/s for each junction. Whatever the fields leave of a given total goes to the customers, or along the pipes."""
    graph, scale = network.graph, SCALES["flow"][options.demand_unit]
    count = graph.junction_count
    demand, tree = np.zeros(count), cKDTree(graph.xy[:count])
    if junctions and options.junction_demand_field:
        own = {row: network.node_index.get(name, count) for name, row in draft.junction_rows.items()}
        for row, value in enumerate(_amounts(junctions, options.junction_demand_field, options, feedback)):
            if value:
                demand[own[row] if own.get(row, count) < count else tree.query(junctions.point(row))[1]] += value
    weights = graph.at_nodes(graph.length)[:count]
    if customers and customers.rows:
        amounts = _amounts(customers, options.customer_demand_field, options, feedback)
        customers, features = customers.single_points()
        if len(features) > len(amounts):
            feedback.info(tr("Each point of a multipoint is a customer, with an equal share of the feature's demand."))
        amounts = (amounts / np.bincount(features) if options.customer_demand_field else amounts)[features]
        rows = np.flatnonzero(amounts)
        served = sums(_serving(network, tree, customers, rows, draft, feedback), amounts[rows], count)
        if options.customer_demand_field:
            demand += served
        else:
            require(
                options.total_demand, tr("Give the customers' demand field, or a total demand to share among them.")
            )
            weights = served
    if options.total_demand is not None:
        rest = options.total_demand * scale - demand.sum()
        require(
            rest >= -1e-9,
            tr(
                "The fields hold {sum:g} {unit}, more than the total demand. Raise the total, or leave it out.",
                sum=demand.sum() / scale,
                unit=options.demand_unit,
            ),
        )
        demand += max(rest, 0) * weights / weights.sum()
    if demand.any():
        feedback.info(tr("{flow:.3f} L/s of demand was allocated, as a constant flow.", flow=demand.sum()))
    else:
        feedback.warn(tr("No demand was given, so none is drawn. Only zones and connectivity can be analysed."))
    return demand


def _amounts(layer: Layer, field: str | None, options: BuildOptions, feedback: Feedback) -> Floats:
    """L/s, or 1 for each feature. A unit in the field's name counts, unless another than the usual one was chosen."""
    chosen = None if options.demand_unit == BuildOptions.demand_unit else options.demand_unit
    values = np.array(measures(layer, field, "flow", feedback, chosen)) if field else np.ones(len(layer.rows))
    names = layer.labels()
    if np.isnan(values).any():
        feedback.warn(
            tr(
                "Layer '{layer}': field '{field}' is empty for {names}, which count as 0.",
                layer=layer.name,
                field=field,
                names=listed(names[r] for r in np.flatnonzero(np.isnan(values))),
            )
        )
    values = np.nan_to_num(values)
    nowhere = [names[row] for row in np.flatnonzero(values) if not layer.point(row)]
    require(
        not nowhere,
        tr(
            "Layer '{layer}': features {names} have demand but no geometry. Place them, or filter them out.",
            layer=layer.name,
            names=listed(nowhere),
        ),
    )
    return values


def _serving(
    network: Network, junctions: cKDTree, customers: Layer, rows: Ints, draft: Draft, feedback: Feedback
) -> Ints:
    """For each customer, the nearer end of the nearest pipe."""
    graph, points = network.graph, np.reshape([customers.point(row) for row in rows], (-1, 2))
    index = LineIndex([network.path(pipe) for pipe in feedback.paced(network.pipes)], feedback)
    hits, names = index.nearest(points), customers.labels()
    for row, distance in zip(rows[hits.distance > FAR_CUSTOMER_M], hits.distance[hits.distance > FAR_CUSTOMER_M]):
        draft.note(
            WARNING,
            "far_customer",
            customers,
            names[row],
            tr("it is {distance:.0f} m from the nearest pipe, which was given its demand.", distance=distance),
            customers.point(row),
        )
    node = np.where(hits.along <= index.lengths[hits.line] / 2, graph.start[hits.line], graph.end[hits.line])
    return np.where(node < graph.junction_count, node, junctions.query(points)[1])
