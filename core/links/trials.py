"""Today's outages, with any of a list of link mains in use."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import ExitStack

import numpy as np

from ..failure.consequence import Consequences
from ..failure.isolation.outage import Outage
from ..failure.repair.repairs import Repairs
from ..failure.steady.study import Study
from ..feedback import Feedback
from ..types import Floats
from .mains import Main, with_mains


class Trials:
    """One model holds all the mains, and those not in use are shut off like any segment. Use in a ``with`` block.

    Segments go by today's numbers, and mains by their place in the list. Today's junctions and pipes keep theirs.
    """

    def __init__(self, today: Consequences, mains: Sequence[Main], feedback: Feedback) -> None:
        self._measure, self._feedback = today.measure, feedback.quiet()
        network, options = with_mains(today.network, today.options, mains, feedback)
        with ExitStack() as stack:
            self.study = stack.enter_context(Study(network, options, self._feedback))
            self.repairs = stack.enter_context(Repairs(self.study, self._feedback))
            self._stack = stack.pop_all()
        self._intact: dict[tuple[int, ...], Floats] = {(): self.study.pressure}
        segments = self.study.segments
        self._segment = segments.of_piece[[pieces[0] for pieces in today.segments.pieces[: today.segments.with_pipe]]]
        self._of_main = [segments.of_link(len(today.network.pipes) + number)[0] for number in range(len(mains))]

    def __enter__(self) -> Trials:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def _shut(self, segment: int, in_use: Collection[int]) -> list[int]:
        return [int(self._segment[segment]), *(own for main, own in enumerate(self._of_main) if main not in in_use)]

    def outage(self, segment: int, in_use: Collection[int]) -> Outage:
        return self.study.lasting_isolator.isolate(self._shut(segment, in_use))

    def nodes_of(self, segment: int) -> list[int]:
        return self.study.segments.nodes[self._segment[segment]].tolist()

    def head_fall_m(self, segment: int, in_use: Collection[int]) -> Floats:
        """At each junction, at the chosen hour; NaN where it is cut off."""
        shut = self._shut(segment, in_use)
        if (idle := tuple(shut[1:])) not in self._intact:
            self._intact[idle] = self._pressures(shut[1:])
        return self._intact[idle] - self._pressures(shut)

    def _pressures(self, shut: list[int]) -> Floats:
        return self.study.examine(self.study.engine(), self.study.isolator.isolate(shut))[1]

    def loss(self, segment: int, in_use: Collection[int], through_the_repair: bool) -> float:
        """In today's measure: by a run if that is asked for and can tell more, and else from the chosen hour."""
        self._feedback.step()
        study, shut = self.study, self._shut(segment, in_use)
        if through_the_repair and self.repairs.is_dynamic and self._measure.field == "lost_m3":
            return self.repairs.run(shut)[0].lost_m3
        outage = study.isolator.isolate(shut)
        loss, pressure = study.examine(study.engine(), outage)
        if self._measure.field == "out_m":
            return float(study.segments.length[outage.dry][study.isolator.serves[outage.dry]].sum())
        return float(self._measure.of([loss], [self.repairs.from_steady_state(outage, loss, pressure)])[0])

    def node_values(self) -> Floats:
        """What is lost with each node, in today's measure."""
        study, connections = self.study, self.repairs.connections
        graph = study.steady.graph
        if self._measure.field == "out_m":
            return graph.at_nodes(graph.length) / 2
        if self._measure.field == "n_cust":
            return np.bincount(connections.near, minlength=graph.node_count).astype(float)
        water = self.repairs.volumes_m3 if self._measure.field == "lost_m3" else np.maximum(study.demand, 0)
        return np.pad(water, (0, graph.node_count - len(water)))
