"""Where customers are connected, and who is without water in an outage."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...feedback import Feedback
from ...io.tables.layer import Layer
from ...io.tables.text import EMPTY_WORDS, as_text, folded
from ...io.vocabulary.words import vocabulary
from ...messages import listed, tr
from ...network.drawing import MAX_DISTANCE_M, nearest_pipes
from ...network.model import Network
from ...numeric import mask_of
from ...types import Bools, Floats
from ..options import Customer
from .outage import Outage
from .segments import Segments


def read_customers(layer: Layer, critical_field: str | None = None) -> tuple[Customer, ...]:
    """One for each point. A yes in the field makes a customer critical; so does other text, which names it."""
    layer = layer.single_points()[0]
    cells = layer.column(critical_field or layer.find("critical"))
    flags = {cell: "no" if folded(cell) in EMPTY_WORDS else vocabulary("flag").meaning(cell) for cell in set(cells)}
    names = layer.labels(layer.find("name"))
    customers = []
    for row, (name, cell) in enumerate(zip(names, cells)):
        if isinstance(cell, str) and not flags[cell] and as_text(cell) != name:
            name = f"{as_text(cell)} ({name})"
        customers.append(Customer(name, layer.point(row), flags[cell] != "no"))
    return tuple(customers)


class Connections:
    """Each customer draws from the nearest place on the nearest pipe, at the pressure of its nearer junction."""

    def __init__(self, network: Network, segments: Segments, customers: Sequence[Customer], feedback: Feedback) -> None:
        graph = network.graph
        places = nearest_pipes(network, [customer.xy for customer in customers]) if customers else []
        self.rows = [row for row, place in enumerate(places) if place]
        """Which of the customers are near a pipe. All else is in their order."""
        found = [place for place in places if place]
        self.piece = np.array([segments.piece_at(*place) for place in feedback.paced(found)], dtype=int)
        pipe, is_late = segments.link[self.piece], np.array([position >= 0.5 for _, position in found], dtype=bool)
        self.near = np.where(is_late, graph.end[pipe], graph.start[pipe])
        self._far = np.where(is_late, graph.start[pipe], graph.end[pipe])
        self.nodes = np.union1d(self.near, self._far)
        self._piece_count = len(segments.link)
        self._critical = [(n, customers[row].name) for n, row in enumerate(self.rows) if customers[row].critical]
        if customers:
            feedback.info(tr("Each customer is taken to be connected to the nearest pipe."))
        if far := [customer.name for customer, place in zip(customers, places) if not place]:
            feedback.warn_of_data(
                tr(
                    "Customers {names} are over {distance:g} m from any pipe, and are not counted.",
                    names=listed(far),
                    distance=MAX_DISTANCE_M,
                )
            )

    def __len__(self) -> int:
        return len(self.rows)

    def on_dry_pipe(self, outage: Outage) -> Bools:
        return mask_of(outage.dry, self._piece_count)[self.piece]

    def of_nodes(self, outage: Outage, values: Floats, when_dry: float) -> Floats:
        """For each customer, the value at the junction that serves it. ``values`` may leave out the sources."""
        node = np.where(outage.live[self.near], self.near, self._far)
        node = np.where(node < len(values), node, np.where(outage.live[self._far], self._far, self.near))
        return np.where(self.on_dry_pipe(outage), when_dry, np.append(values, np.nan)[np.minimum(node, len(values))])

    def critical_among(self, affected: Bools) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for number, name in self._critical if affected[number]))
