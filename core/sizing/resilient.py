"""Seeds along the front: the sizes that minimise cost less a price times the resilience's numerator."""

from __future__ import annotations

import numpy as np

from ..types import Floats, Ints
from .forest import Forest
from .problem import Problem


class ResilientSizer:
    """With flows held, a pipe acts on that numerator through the power it dissipates and the uniformity at its ends.

    Uniformity ties each pipe to the one that feeds it, so on a forest dynamic programming finds the best sizes.
    """

    def __init__(self, problem: Problem, flows: Floats) -> None:
        graph = problem.graph
        self._problem, self._forest = problem, Forest(graph, 1 / (np.abs(flows) + 1e-6))
        self._options = problem.bores
        self._costs = np.zeros_like(self._options)
        self._costs[problem.sized] = problem.costs
        flow = np.abs(flows[: graph.pipe_count])
        self._dissipated = (flow * problem.friction.loss_m(flow, self._options.T)).T
        self._chords = self._forest.chords[self._forest.chords < graph.pipe_count]
        source = self._forest.source
        self._divides = self._chords[source[graph.start[self._chords]] != source[graph.end[self._chords]]]
        self._degree = np.maximum(graph.at_nodes(np.ones(graph.pipe_count)), 1)
        outlets = np.flatnonzero(graph.is_source[graph.start] | graph.is_source[graph.end])
        self.gates = np.concatenate(
            [np.flatnonzero(np.isin(problem.sized, pipes)) for pipes in (outlets, self._divides)]
        )
        """The genes of the pipes at sources, and of those between their trees."""

    def genes(self, heads: Floats, price: float) -> Ints:
        """``heads`` are those of a nearby design."""
        problem, forest = self._problem, self._forest
        graph, options, pipes = problem.graph, self._options, problem.graph.pipe_count
        worth = np.zeros(graph.node_count)
        worth[: graph.junction_count] = (
            price * problem.demand * np.maximum(heads[: graph.junction_count] - problem.required, 0)
        )
        worth /= self._degree
        total = self._costs + price * self._dissipated
        # Between two sources' trees the head is given, and a wider pipe only lets more water fall through it.
        drop = np.abs(heads[graph.start] - heads[graph.end])[self._divides, None]
        unit_loss = problem.friction.loss_m(np.full(pipes, 10.0), options.T).T[self._divides]
        total[self._divides] = self._costs[self._divides] + price * drop * 10 * (drop / unit_loss) ** 0.54

        # Each chord is tied to the feeder at its first end; tree pipes follow, leaves first.
        ties = [(chord, graph.start[chord]) for chord in self._chords.tolist()]
        ties += [
            (forest.link_up[node], forest.parent[node])
            for node in reversed(forest.order)
            if forest.link_up[node] < pipes
        ]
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
