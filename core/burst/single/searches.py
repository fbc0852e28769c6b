"""The three searches of Liu et al.

(2014). Each minimises a function of points in the unit square: junction and flow.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...types import Floats
from ..options import BurstMethod

Costs = Callable[[Floats], Floats]

# As Liu et al. set them. The last two are populations and generations, as on their Net1 and on their Net3.
DISCOVERY = 0.25
CROSSOVER, MUTATION = 0.8, 0.05
TOP_SPEED, ACCELERATION = 0.5, 1.49445
_FOR_NET1 = 20, 50
_FOR_NET3 = {BurstMethod.CUCKOO: (40, 100), BurstMethod.GENETIC: (50, 100), BurstMethod.SWARM: (100, 100)}
_SMALL_NETWORK = 20
# They give none of these, which are the usual values: Yang and Deb's, BLX-0.5's, and Clerc's constriction.
LEVY_EXPONENT, LEVY_SCALE = 1.5, 0.01
BLEND = 0.5
INERTIA = 0.729


def published_settings(method: BurstMethod, junctions: int) -> tuple[int, int]:
    """Population and generations: those of Net1 for a small network, else those of Net3."""
    return _FOR_NET1 if junctions <= _SMALL_NETWORK else _FOR_NET3[method]


def levy_steps(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    """Mantegna's algorithm: u / |v|^(1/b), with u and v normal."""
    b = LEVY_EXPONENT
    ratio = math.gamma(1 + b) * math.sin(math.pi * b / 2) / (math.gamma((1 + b) / 2) * b * 2 ** ((b - 1) / 2))
    return rng.normal(0, ratio ** (1 / b), shape) / np.abs(rng.normal(size=shape)) ** (1 / b)


def cuckoo(costs_of: Costs, size: int, generations: int, rng: np.random.Generator) -> None:
    """Cuckoo search (Yang and Deb 2009): Lévy flights about the best nest, then discovered nests are rebuilt."""
    nests = rng.random((size, 2))
    costs = costs_of(nests)

    def keep_better(eggs: Floats) -> None:
        eggs = np.clip(eggs, 0, 1)
        new = costs_of(eggs)
        better = new <= costs
        nests[better], costs[better] = eggs[better], new[better]

    for _ in range(generations):
        flights = LEVY_SCALE * levy_steps(rng, nests.shape) * (nests - nests[costs.argmin()])
        keep_better(nests + flights * rng.normal(size=nests.shape))
        found = rng.random(nests.shape) < DISCOVERY
        keep_better(nests + found * rng.random((size, 1)) * (rng.permutation(nests) - rng.permutation(nests)))


def genetic(costs_of: Costs, size: int, generations: int, rng: np.random.Generator) -> None:
    """A real-coded genetic algorithm: tournaments of two, blend crossover, uniform mutation, and the best always
    survives.
    """
    people = rng.random((size, 2))
    costs = costs_of(people)
    for _ in range(generations):
        rivals = rng.integers(size, size=(2, 2, size))
        mothers, fathers = people[np.where(costs[rivals[0]] <= costs[rivals[1]], rivals[0], rivals[1])]
        blend = rng.uniform(-BLEND, 1 + BLEND, people.shape) * (rng.random((size, 1)) < CROSSOVER)
        children = np.clip(mothers + blend * (fathers - mothers), 0, 1)
        children = np.where(rng.random(people.shape) < MUTATION, rng.random(people.shape), children)
        children[0] = people[costs.argmin()]
        people, costs = children, costs_of(children)


def swarm(costs_of: Costs, size: int, generations: int, rng: np.random.Generator) -> None:
    """Particle swarm optimisation: v = w v + c r1 (own best - x) + c r2 (swarm's best - x)."""
    places, speeds = rng.random((size, 2)), rng.uniform(-TOP_SPEED, TOP_SPEED, (size, 2))
    bests, costs = places.copy(), costs_of(places)
    for _ in range(generations):
        own, social = rng.random((2, size, 2))
        attraction = own * (bests - places) + social * (bests[costs.argmin()] - places)
        speeds = np.clip(INERTIA * speeds + ACCELERATION * attraction, -TOP_SPEED, TOP_SPEED)
        places = np.clip(places + speeds, 0, 1)
        new = costs_of(places)
        better = new < costs
        bests[better], costs[better] = places[better], new[better]


SEARCHES = {BurstMethod.CUCKOO: cuckoo, BurstMethod.GENETIC: genetic, BurstMethod.SWARM: swarm}
