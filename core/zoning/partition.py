"""Connected groups of junctions within a relief. Pure graph work: heights, edges and labels."""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from ..feedback import Feedback
from ..numeric import components
from ..types import Bools, Floats, Ints

SLACK_M = 1e-9
_MOST_BANDS = 4000


@dataclass(frozen=True)
class Terrain:
    height: Floats
    start: Ints
    end: Ints

    def connected(self, labels: Ints) -> Ints:
        """Labels from 0, split wherever a group is not connected."""
        same = labels[self.start] == labels[self.end]
        return components(len(self.height), self.start[same], self.end[same])

    def extents(self, labels: Ints) -> tuple[Floats, Floats]:
        low, high = np.full(labels.max() + 1, np.inf), np.full(labels.max() + 1, -np.inf)
        order = np.argsort(self.height)
        low[labels[order[::-1]]], high[labels[order]] = self.height[order[::-1]], self.height[order]
        return low, high

    def quality(self, labels: Ints) -> tuple[int, int]:
        """Zones, then boundary links; less is better."""
        return int(labels.max()) + 1, int((labels[self.start] != labels[self.end]).sum())


def merge_in_order(low: Floats, high: Floats, pairs: Iterable[tuple[int, int]], relief: float) -> Ints:
    """He and Yuan's method, a union-find: merge the groups at each pair's two ends whenever the result still fits."""
    parent, low, high = list(range(len(low))), low.tolist(), high.tolist()

    def root(group: int) -> int:
        while parent[group] != group:
            parent[group] = parent[parent[group]]
            group = parent[group]
        return group

    for a, b in pairs:
        a, b = root(a), root(b)
        if a != b and max(high[a], high[b]) - min(low[a], low[b]) <= relief + SLACK_M:
            parent[b], low[a], high[a] = a, min(low[a], low[b]), max(high[a], high[b])
    return np.unique([root(group) for group in range(len(parent))], return_inverse=True)[1]


def published(terrain: Terrain, relief: float) -> Ints:
    return merge_in_order(terrain.height, terrain.height, zip(terrain.start.tolist(), terrain.end.tolist()), relief)


class TreeSearch:
    """Fewest zones, by solving the problem exactly on one random spanning tree after another.

    Each tree spans every current zone, so its best cut is never worse than the current one. A zone lives in a band
    of heights one relief deep; sets of bands are held as the bits of an integer.
    """

    def __init__(self, terrain: Terrain, relief: float, seed: int) -> None:
        self._terrain, self._relief = terrain, relief
        self._rng = np.random.default_rng(seed)
        floors = np.unique(terrain.height)
        if len(floors) > _MOST_BANDS:
            floors = np.union1d(
                floors[:: len(floors) // _MOST_BANDS + 1],
                floors[np.unique((floors - floors[0]) // relief, return_index=True)[1]],
            )
        first = np.searchsorted(floors, terrain.height - relief - SLACK_M)
        last = np.searchsorted(floors, terrain.height, "right")
        self._bands = [(1 << b) - (1 << a) for a, b in zip(first.tolist(), last.tolist())]
        pairs = np.sort(np.column_stack([terrain.start, terrain.end]), axis=1)
        self._start, self._end = np.unique(pairs, axis=0).reshape(-1, 2).T
        self._rise = np.abs(terrain.height[self._start] - terrain.height[self._end]) / relief
        self._roots = np.unique(terrain.connected(np.zeros(len(terrain.height), dtype=int)), return_index=True)[1]

    def run(self, rounds: int, feedback: Feedback) -> Ints:
        terrain = self._terrain
        best = labels = merge_in_order(
            terrain.height, terrain.height, self._pairs(np.argsort(self._rise, kind="stable")), self._relief
        )
        least = terrain.quality(best)
        for number in range(rounds):
            feedback.step(number / rounds)
            # Now and then the tree may ignore a few zones, which shakes the search out of a rut.
            loosened = self._rng.random(labels.max() + 1) < (0.1 if number % 4 == 3 else 0)
            trial = self._merged(terrain.connected(self._cut(*self._tree(labels, loosened))))
            if trial.max() <= labels.max():
                labels = trial
                if terrain.quality(labels) < least:
                    best, least = labels, terrain.quality(labels)
        return best

    def _pairs(self, edges: Ints, labels: Ints | None = None) -> Iterable[tuple[int, int]]:
        start, end = self._start[edges], self._end[edges]
        return (
            zip(start.tolist(), end.tolist()) if labels is None else zip(labels[start].tolist(), labels[end].tolist())
        )

    def _tree(self, labels: Ints, loosened: Bools) -> tuple[list[int], list[int]]:
        """Vertices from the root down, and each one's parent. An extra root joins the separate parts."""
        count, a, b = len(labels), labels[self._start], labels[self._end]
        weight = (
            1
            + self._rng.random(len(a))
            + 8 * self._rng.random() * np.minimum(self._rise, 1)
            + 10 * ((a != b) & ~loosened[a] & ~loosened[b])
        )
        rows, columns = np.append(self._start, self._roots), np.append(self._end, np.full(len(self._roots), count))
        tree = minimum_spanning_tree(
            csr_matrix((np.append(weight, np.ones(len(self._roots))), (rows, columns)), shape=(count + 1,) * 2)
        )
        top = int(self._rng.integers(count + 1))
        order, parent = breadth_first_order(tree, top, directed=False)
        return order.tolist(), parent.tolist()

    def _cut(self, order: list[int], parent: list[int]) -> Ints:
        """Each vertex's band. Upward, a vertex keeps the bands that let most of its children share its zone."""
        wanted = [*self._bands, 0]
        shared: dict[int, list[int]] = {}
        for vertex in order[::-1]:
            if vertex in shared:
                wanted[vertex] = shared.pop(vertex)[-1]
            above = parent[vertex]
            if above >= 0 and (common := wanted[vertex] & wanted[above]):
                # Entry k holds the bands that more than k children want.
                levels = shared.setdefault(above, [])
                for depth, bands in enumerate(levels):
                    levels[depth], common = bands | common, bands & common
                if common:
                    levels.append(common)
        band = [0] * len(wanted)
        for vertex in order:
            choices, inherited = wanted[vertex], band[parent[vertex]] if parent[vertex] >= 0 else -1
            if inherited >= 0 and choices >> inherited & 1:
                band[vertex] = inherited
            elif choices:
                lowest = (choices & -choices).bit_length() - 1
                skip = lowest + int(self._rng.random() * (choices.bit_length() - lowest))
                rest = choices >> skip
                band[vertex] = skip + (rest & -rest).bit_length() - 1
        return np.array(band[:-1])

    def _merged(self, labels: Ints) -> Ints:
        between = self._rng.permutation(np.flatnonzero(labels[self._start] != labels[self._end]))
        return merge_in_order(*self._terrain.extents(labels), self._pairs(between, labels), self._relief)[labels]


def absorb_small(terrain: Terrain, labels: Ints, least_size: int) -> Ints:
    """Each zone under the least size, smallest first, joins the neighbour that gives the least relief."""
    low, high = terrain.extents(labels)
    size, owner = np.bincount(labels), np.arange(labels.max() + 1)
    neighbours: list[set[int]] = [set() for _ in size]
    for a, b in zip(labels[terrain.start].tolist(), labels[terrain.end].tolist()):
        if a != b:
            neighbours[a].add(b)
            neighbours[b].add(a)
    queue = sorted((int(count), zone) for zone, count in enumerate(size) if count < least_size)
    while queue:
        count, zone = heapq.heappop(queue)
        if count != size[zone] or not neighbours[zone]:
            continue
        host = min((max(high[zone], high[n]) - min(low[zone], low[n]), -size[n], n) for n in neighbours[zone])[2]
        low[host], high[host] = min(low[host], low[zone]), max(high[host], high[zone])
        size[host], size[zone], owner[owner == zone] = size[host] + count, 0, host
        for other in neighbours[zone]:
            neighbours[other].discard(zone)
            if other != host:
                neighbours[other].add(host)
                neighbours[host].add(other)
        if size[host] < least_size:
            heapq.heappush(queue, (int(size[host]), host))
    return terrain.connected(owner[labels])
