"""One segment as a small graph, and the new valves that split it best."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...feedback import Feedback

# Our choices, for time. Up to this many sets of places are all tried.
_EXHAUSTIVE = 1500
# On loops, about this many places of each are paired, and this many pairs are tried.
_PLACES_A_LOOP, _MOST_PAIRS = 40, 150
# Gains that are as near as these shares are equal but for rounding: against a bound, and against each other.
_BOUND_ROUNDING, _GAIN_ROUNDING = 1e-6, 1e-9
Part = frozenset[int]
Cuts = frozenset[int]
# By vertex, from the root outward: its parent, and the joint to it.
_Tree = dict[int, tuple[int, int]]


class Layout(NamedTuple):
    """Vertices are the segment's pieces of pipe and nodes, then whatever outside it depends on it for water."""

    weights: list[float]
    """For each of the segment's own vertices, how often it fails."""
    joints: list[tuple[int, int]]
    """Between its own vertices. Those that can take a valve come first."""
    places: int
    feeds: list[list[int]]
    """For every vertex, those that it passes water to."""
    inlets: list[int]
    demands: list[tuple[int, int, float]]
    """Each is lost if either vertex is dry. -1 is a vertex that never is."""


class Splitter:
    """The cost of a part is how often it fails times the demand that is then lost.

    A small segment is searched exhaustively. In a large one valves are added greedily, singly or in pairs, and then
    each is moved while that helps.
    """

    def __init__(self, layout: Layout, feedback: Feedback) -> None:
        self._layout, self._feedback = layout, feedback
        self._around: list[list[tuple[int, int]]] = [[] for _ in layout.weights]
        for joint, (one, other) in enumerate(layout.joints):
            self._around[one].append((other, joint))
            self._around[other].append((one, joint))
        self._whole = frozenset(range(len(layout.weights)))
        self._part_cost = cache(self._cost_of_part)
        self._best_cut = cache(self._find_best_cut)
        self._best: list[Cuts] = [frozenset()]

    def cost(self, cuts: Cuts) -> float:
        return sum(map(self._part_cost, self._parts(self._whole, cuts)))

    def best(self, count: int) -> Cuts:
        """At most that many places: the best there are in a small segment, and a good set in a large one."""
        while len(self._best) <= count:
            self._best.append(self._search(len(self._best)))
        return self._best[count]

    def _search(self, count: int) -> Cuts:
        places = self._layout.places
        if count > 1 and math.comb(places, count) <= _EXHAUSTIVE:
            return min([self._best[-1], *map(frozenset, combinations(range(places), count))], key=self._rounded_cost)
        # A loop is split only by two valves at once.
        grown = (self._extended(self._best[count - size], size) for size in (1, 2) if size <= count)
        found = min(grown, key=self._rounded_cost)
        while count > 1:
            moves = (self._extended(found - {place}, 1) for place in sorted(found))
            moved = min(moves, key=self._rounded_cost, default=found)
            if self._rounded_cost(moved) >= self._rounded_cost(found):
                break
            found = moved
        return min(self._best[-1], found, key=self._rounded_cost)

    def _rounded_cost(self, cuts: Cuts) -> float:
        """So that a valve is not added for a gain in the last digit."""
        return float(f"{self.cost(cuts):.11g}")

    def _extended(self, cuts: Cuts, size: int) -> Cuts:
        options = [
            self._best_cut(part, frozenset(j for j in cuts if part.issuperset(self._layout.joints[j])), size)
            for part in self._parts(self._whole, cuts)
        ]
        return cuts | max(options, key=lambda option: option[0])[1]

    def _find_best_cut(self, part: Part, cuts: Cuts, size: int) -> tuple[float, Cuts]:
        """The gain, and the places, by branch and bound. Of equal gains, the first places win."""
        tree = self._tree(part, cuts)
        alike = self._cut_classes(part, cuts, tree)
        bridges = alike.pop(0, [])
        if size == 1:
            bounds = self._gain_upper_bounds(part, tree)
            options = [(bounds[joint], frozenset([joint])) for joint in bridges]
        else:
            loops = (joints[:: len(joints) // _PLACES_A_LOOP + 1] for joints in alike.values())
            pairs = [pair for joints in loops for pair in combinations(joints, 2)]
            options = [(math.inf, frozenset(pair)) for pair in pairs[:: len(pairs) // _MOST_PAIRS + 1]]
        gains: dict[Cuts, float] = {}
        best = 0.0
        for gain_upper_bound, new in sorted(options, key=lambda option: -option[0]):
            if gain_upper_bound < best * (1 - _BOUND_ROUNDING):
                break
            self._feedback.step()
            gains[new] = self._part_cost(part) - sum(map(self._cost_of_part, self._parts(part, cuts | new)))
            best = max(best, gains[new])
        winners = (new for _, new in options if gains.get(new, 0.0) > best * (1 - _GAIN_ROUNDING))
        return best, next(winners, frozenset())

    def _tree(self, part: Part, cuts: Cuts) -> _Tree:
        """A breadth-first spanning tree."""
        order, tree = [min(part)], {min(part): (-1, -1)}
        for vertex in order:
            for other, joint in self._around[vertex]:
                if other in part and joint not in cuts and other not in tree:
                    tree[other] = vertex, joint
                    order.append(other)
        return tree

    def _cut_classes(self, part: Part, cuts: Cuts, tree: _Tree) -> dict[int, list[int]]:
        """The places, by label. One labelled 0 parts it in two, and so do any two that share a label.

        Cycle-space sampling (Pritchard and Thurimella 2011): each loop gets a random number, and each joint the
        exclusive-or of the loops through it.
        """
        labels, below = {}, defaultdict[int, int](int)
        for vertex, (_, upward) in tree.items():
            for other, joint in self._around[vertex]:
                if other in part and joint not in cuts and joint not in (upward, tree[other][1]):
                    labels[joint] = random.Random(joint).getrandbits(60)  # nosec B311
                    below[vertex] ^= labels[joint]
        for vertex, (parent, upward) in reversed(list(tree.items())[1:]):
            labels[upward] = below[vertex]
            below[parent] ^= below[vertex]
        alike = defaultdict[int, list[int]](list)
        for joint in sorted(labels):
            if joint < self._layout.places:
                alike[labels[joint]].append(joint)
        return alike

    def _gain_upper_bounds(self, part: Part, tree: _Tree) -> dict[int, float]:
        """By joint of the tree, no less than what a valve there gains, if it is on no loop.

        A side that fails loses at least its own demand, and all that the part does if the other has no supply left.
        """
        layout, wet = self._layout, self._wet(part)
        fed = {other for vertex in wet - {-1} for other in layout.feeds[vertex]}.union(layout.inlets)
        # By vertex: its failures, its inlets and its demand; then the same of the whole subtree below it.
        totals = np.zeros((len(layout.weights), 3))
        for vertex in part:
            totals[vertex, :2] = layout.weights[vertex], vertex in fed
        for one, other, amount in layout.demands:
            if one in part or other in part:
                totals[one if one in part else other, 2] += amount
        branches = list(tree.items())[1:]
        for vertex, (parent, _) in reversed(branches):
            totals[parent] += totals[vertex]
        below = totals[[vertex for vertex, _ in branches]]
        above, lost, gains = totals[min(part)] - below, self._lost(wet), np.zeros(len(branches))
        for (failures, _, demand), (_, other_inlets, _) in ((below.T, above.T), (above.T, below.T)):
            gains += failures * (lost - demand) * (other_inlets > 0)
        return dict(zip((joint for _, (_, joint) in branches), gains.tolist()))

    def _parts(self, whole: Part, cuts: Cuts) -> Iterator[Part]:
        left = set(whole)
        while left:
            part = [min(left)]
            left.remove(part[0])
            for vertex in part:
                for other, joint in self._around[vertex]:
                    if other in left and joint not in cuts:
                        left.remove(other)
                        part.append(other)
            yield frozenset(part)

    def _cost_of_part(self, part: Part) -> float:
        weight = sum(self._layout.weights[vertex] for vertex in sorted(part))
        return weight * self._lost(self._wet(part)) if weight else 0.0

    def _wet(self, shut: Part) -> set[int]:
        queue = [vertex for vertex in self._layout.inlets if vertex not in shut]
        wet = {-1, *queue}
        for vertex in queue:
            for other in self._layout.feeds[vertex]:
                if other not in wet and other not in shut:
                    wet.add(other)
                    queue.append(other)
        return wet

    def _lost(self, wet: set[int]) -> float:
        return sum(amount for one, other, amount in self._layout.demands if one not in wet or other not in wet)
