"""Seeds along the front: the sizes that minimise cost less a price times the resilience's numerator."""

from __future__ import annotations

import numpy as np

from ..types import Floats, Ints
from .forest import Forest
from .problem import SizingProblem

# Flow goes as head loss to this power (Hazen-Williams), scaled from the loss at any reference flow.
_FLOW_POWER, _REFERENCE_LPS = 0.54, 10.0


class ResilientSizer:
    """With flows held, a pipe acts on that numerator through the power it dissipates and the uniformity at its ends.

    Uniformity ties each pipe to the one that feeds it, so on a forest dynamic programming finds the best sizes.
    """

    def __init__(self, problem: SizingProblem, flows: Floats) -> None:
        graph = problem.graph
        self._problem, self._forest = problem, Forest.of_busiest(graph, flows)
        self._options = problem.bores
        self._costs = np.zeros_like(self._options)
        self._costs[problem.sized] = problem.costs
        flow = np.abs(flows[: graph.pipe_count])
        self._dissipated = (flow * problem.friction.loss_m(flow, self._options.T)).T
        self._chords = self._forest.chords[self._forest.chords < graph.pipe_count]
        source = self._forest.source
        self._divides = self._chords[source[graph.start[self._chords]] != source[graph.end[self._chords]]]
        outlets = np.flatnonzero(graph.is_source[graph.start] | graph.is_source[graph.end])
        self.gates = np.concatenate([np.flatnonzero(np.isin(problem.sized, some)) for some in (outlets, self._divides)])
        """The genes of the pipes at sources, and of those between their trees."""

    def genes(self, heads: Floats, price: float) -> Ints:
        """``heads`` are those of a nearby design."""
        problem, forest = self._problem, self._forest
        graph, options, pipes = problem.graph, self._options, problem.graph.pipe_count
        worth = np.zeros(graph.node_count)
        surplus = np.maximum(heads[graph.junctions] - problem.required, 0)
        worth[graph.junctions] = price * problem.demand * surplus / problem.degree
        total = self._costs + price * self._dissipated
        # Between two sources' trees the head is given, and a wider pipe only lets more water fall through it.
        drop = np.abs(heads[graph.start] - heads[graph.end])[self._divides, None]
        unit_loss = problem.friction.loss_m(np.full(pipes, _REFERENCE_LPS), options.T).T[self._divides]
        dissipated = drop * _REFERENCE_LPS * (drop / unit_loss) ** _FLOW_POWER
        total[self._divides] = self._costs[self._divides] + price * dissipated

        # Each chord is tied to the feeder at its first end; tree pipes follow, leaves first.
        ties = [(chord, graph.start[chord]) for chord in self._chords.tolist()]
        ties += [(forest.link_up[n], forest.parent[n]) for n in reversed(forest.order) if forest.link_up[n] < pipes]
        answers = []
        for pipe, node in ties:
            feeder = forest.link_up[min(node, forest.root)]
            if 0 <= feeder < pipes:
                ratio = options[pipe] / options[feeder][:, None]
                joint = total[pipe] - worth[node] * np.minimum(ratio, 1 / ratio)
                total[feeder] += joint.min(axis=1)
                answers.append((pipe, feeder, joint.argmin(axis=1)))
        choice = total.argmin(axis=1)
        for pipe, feeder, answer in reversed(answers):
            choice[pipe] = answer[choice[feeder]]
        return choice[problem.sized]
