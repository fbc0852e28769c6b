"""The paper's three searches. Each minimises a function of points in the unit square: junction and flow."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...types import Floats
from ..options import BurstMethod

Costs = Callable[[Floats], Floats]

DISCOVERY = 0.25
LEVY_EXPONENT = 1.5
CROSSOVER, MUTATION = 0.8, 0.05
TOP_SPEED, PULL = 0.5, 1.49445
_SMALL_NETWORK = 20


def paper_settings(method: BurstMethod, junctions: int) -> tuple[int, int]:
    """Population and generations: those of Net1 for a small network, else those of Net3."""
    if junctions <= _SMALL_NETWORK:
        return 20, 50
    return {BurstMethod.CUCKOO: 40, BurstMethod.GENETIC: 50, BurstMethod.SWARM: 100}[method], 100


def levy_steps(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    """Mantegna's algorithm."""
    b = LEVY_EXPONENT
    sigma = (math.gamma(1 + b) * math.sin(math.pi * b / 2) / (math.gamma((1 + b) / 2) * b * 2 ** ((b - 1) / 2))) ** (
        1 / b
    )
    return rng.normal(0, sigma, shape) / np.abs(rng.normal(size=shape)) ** (1 / b)


def cuckoo(costs_of: Costs, size: int, generations: int, rng: np.random.Generator) -> None:
    nests = rng.random((size, 2))
    costs = costs_of(nests)

    def keep_better(eggs: Floats) -> None:
        eggs = np.clip(eggs, 0, 1)
        new = costs_of(eggs)
        better = new <= costs
        nests[better], costs[better] = eggs[better], new[better]

    for _ in range(generations):
        keep_better(
            nests + 0.01 * levy_steps(rng, nests.shape) * (nests - nests[costs.argmin()]) * rng.normal(size=nests.shape)
        )
        found = rng.random(nests.shape) < DISCOVERY
        keep_better(nests + found * rng.random((size, 1)) * (rng.permutation(nests) - rng.permutation(nests)))


def genetic(costs_of: Costs, size: int, generations: int, rng: np.random.Generator) -> None:
    """Tournaments of two, blend crossover, uniform mutation, and the best always survives."""
    people = rng.random((size, 2))
    costs = costs_of(people)
    for _ in range(generations):
        rivals = rng.integers(size, size=(2, 2, size))
        mothers, fathers = people[np.where(costs[rivals[0]] <= costs[rivals[1]], rivals[0], rivals[1])]
        blend = rng.uniform(-0.5, 1.5, people.shape) * (rng.random((size, 1)) < CROSSOVER)
        children = np.clip(mothers + blend * (fathers - mothers), 0, 1)
        children = np.where(rng.random(people.shape) < MUTATION, rng.random(people.shape), children)
        children[0] = people[costs.argmin()]
        people, costs = children, costs_of(children)


def swarm(costs_of: Costs, size: int, generations: int, rng: np.random.Generator) -> None:
    places, speeds = rng.random((size, 2)), rng.uniform(-TOP_SPEED, TOP_SPEED, (size, 2))
    bests, costs = places.copy(), costs_of(places)
    for _ in range(generations):
        own, social = rng.random((2, size, 2))
        # 0.729 is the inertia that goes with c = 1.49445 (Clerc's constriction).
        speeds = np.clip(
            0.729 * speeds + PULL * (own * (bests - places) + social * (bests[costs.argmin()] - places)),
            -TOP_SPEED,
            TOP_SPEED,
        )
        places = np.clip(places + speeds, 0, 1)
        new = costs_of(places)
        better = new < costs
        bests[better], costs[better] = places[better], new[better]


SEARCHES = {BurstMethod.CUCKOO: cuckoo, BurstMethod.GENETIC: genetic, BurstMethod.SWARM: swarm}
