"""NSGA-II (Deb et al. 2002), seeded from hydraulics and polished at its cheap end. Every solve counts.

Numbers were tuned on the two-loop, Hanoi, Modena and Balerma problems.
"""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..types import Floats, Ints
from .annealing import anneal
from .front import best_front, fittest
from .mending import NEIGHBOURS, Mender
from .problem import Designs, SizingProblem
from .programme import MOST_LINKS, QUICK_SETTLING, SETTLING, Mix, Programme
from .resilient import ResilientSizer
from .seeding import economic_designs, economic_genes, nearest_source_flows

POPULATION, FRONT_SIZE = 100, 400
# The archive is thinned after so many batches, and the search ends after so many generations with nothing new.
_ARCHIVED_BATCHES, _STALLED_GENERATIONS = 10, 30
# Annealing and mending each get this part of the budget. A loop is rerouted for each so many solves of it.
_BUDGET_PART, _SOLVES_A_REROUTING = 4, 600
# A linear programme needs so many designs left to solve. So many of its mixes are kept, each rounded down within these.
_FEWEST_LEFT, _MIXES, _ROUNDINGS = 10, 4, (0.001, 0.15, 0.3, 0.5)
# Prices of resilience, in mean costs of the network: for all sources together, and for each of so many alone.
_PRICES, _PRICES_ALONE, _SOURCES_ALONE = np.geomspace(0.02, 300, 50), np.geomspace(0.5, 1000, 16), 4
# Prices are skipped below so many solves, and above so many pipes.
# Past the first part of a walk, every so many is mended.
_SHORT_SEARCH, _MANY_PIPES, _CHEAP_PART, _MENDED_EVERY = 2000, 2000, 3, 4
# Prices of a metre of pumped head, in costs of the narrowest design.
_HEAD_PRICES = np.geomspace(0.3, 0.001, 10)
# An anneal takes so many solves a pipe, in at most so many rounds. With time for three or more, it can be the hotter.
_SOLVES_A_PIPE, _MOST_ANNEALS, _HOT, _COOL = 100, 8, 0.6, 0.08
# A mate is within so many places by cost. The chances of a two-point crossover, and that a mutation is a child's last.
_MATING_RANGE, _CROSSOVER, _LAST_MUTATION = 6, 0.7, 0.55
# The chances that a mutation steps toward the economic diameter, and that it copies a neighbour. Else it is random.
_TOWARD_ECONOMIC, _LIKE_NEIGHBOUR = 0.3, 0.3


def search_front(problem: SizingProblem, feedback: Feedback) -> tuple[Designs, Designs]:
    """The front, which is empty if nothing was feasible, and the design that came nearest."""
    if not len(problem.sized):
        only = problem.evaluate(np.zeros((1, 0), dtype=int))
        return best_front(only, 1), only
    search = FrontSearch(problem, feedback)
    return search.run(), search.population[:1]


class FrontSearch:
    def __init__(self, problem: SizingProblem, feedback: Feedback) -> None:
        self.problem, self._feedback = problem, feedback.part(0, 0)
        self._rng = np.random.default_rng(problem.options.seed)
        self._seen: set[int] = set()
        self.population = economic_designs(problem)
        self._archive = [self.population]
        graph, gene = problem.graph, {pipe: gene for gene, pipe in enumerate(problem.sized.tolist())}
        meeting = problem.meeting.tolist()
        self._neighbours = []
        for pipe in gene:
            ends = (node for node in (graph.start[pipe], graph.end[pipe]) if node < len(meeting))
            adjoining = [gene[other] for node in ends for other in meeting[node] if other != pipe and other in gene]
            self._neighbours.append(adjoining or [gene[pipe]])
        self._neighbour_table = np.array([np.resize(some, NEIGHBOURS) for some in self._neighbours])
        self._mender = Mender(problem, self._admit, self._neighbour_table, self._rng)

    def run(self) -> Designs:
        problem, solves = self.problem, self.problem.options.evaluations
        if problem.is_pumped:
            self._seed_pumped()
            self._evolve(solves // 2)
            if not len(self._front()):
                self._polish([self.population.genes[0]], solves // _BUDGET_PART)
        else:
            starts = self._seed_cheap_end()
            self._polish(starts, solves // _BUDGET_PART)
            cheapest = self.population[np.lexsort((self.population.cost, self.population.violation))[:1]]
            self._seed_resilient(cheapest.genes[0], np.nan_to_num(cheapest.flows[0]), _PRICES)
            # Sources at different heads waste power on each other, so the dearest designs may draw on one alone.
            for source in np.flatnonzero(problem.graph.is_source)[:_SOURCES_ALONE]:
                self._seed_resilient(cheapest.genes[0], nearest_source_flows(problem, source), _PRICES_ALONE)
            self._mender.mend_near_misses(self._front, solves // _BUDGET_PART)
        self._evolve(solves)
        return self._front()

    def _front(self) -> Designs:
        self._archive = [best_front(Designs.joined(self._archive), FRONT_SIZE)]
        return self._archive[0]

    def _admit(self, genes: Ints) -> Designs:
        """Solve the designs not met before, as far as the budget goes, and let them compete."""
        genes = np.asarray(genes, dtype=np.int16).reshape(-1, len(self.problem.sized))
        fresh = {key: row for row, one in enumerate(genes) if (key := hash(one.tobytes())) not in self._seen}
        rows = list(fresh.values())[: max(self.problem.left // self.problem.solves_a_design, 0)]
        self._seen.update(fresh)
        designs = self.problem.evaluate(genes[rows]) if rows else self.population[:0]
        everyone = self.population + designs
        self.population = everyone[fittest(everyone, POPULATION)]
        self._archive.append(designs[designs.violation == 0])
        if len(self._archive) > _ARCHIVED_BATCHES:
            self._front()
        return designs

    def _programme_from(self, genes: Ints, head_price: float) -> Programme | None:
        problem = self.problem
        has_room = problem.left >= _FEWEST_LEFT * problem.solves_a_design
        if problem.graph.link_count > MOST_LINKS or not has_room or len(problem.sizes) < 2:
            return None
        heads, flows, _ = problem.solve(problem.diameters(genes[None]))
        return None if np.isnan(heads).any() else Programme(problem, heads[0], flows[0], head_price, self._feedback)

    def _admit_rounded(self, mix: Mix) -> None:
        self._admit(np.array([np.ceil(mix.place - allowance) for allowance in _ROUNDINGS], dtype=int))

    def _seed_cheap_end(self) -> list[Ints]:
        """Rounded solutions of the linear programmes, the most promising first."""
        problem = self.problem
        programme = self._programme_from(economic_genes(problem, self.population.flows[0, problem.sized]), 0.0)
        if programme is None:
            return []
        mixes = [mix for flows in (None, nearest_source_flows(problem)) if (mix := programme.settle(SETTLING, flows))]
        if not mixes:
            return []
        mixes += programme.reroute(min(mixes), problem.options.evaluations // _SOLVES_A_REROUTING, self._rng)
        mixes = sorted(mixes)[:_MIXES]
        for mix in mixes:
            self._admit_rounded(mix)
        return [np.ceil(mix.place - 0.5).astype(int) for mix in mixes]

    def _seed_resilient(self, genes: Ints, flows: Floats, prices: Floats) -> None:
        """Walk up the front from a cheap design, at a rising price for resilience."""
        problem = self.problem
        sizer, walk = ResilientSizer(problem, flows.astype(float)), []
        for share in prices[:: 1 + _SHORT_SEARCH // problem.options.evaluations + len(genes) // _MANY_PIPES]:
            if problem.left < 2:
                return
            heads, solved_flows, _ = problem.solve(problem.diameters(genes[None]))
            if np.isnan(heads).any():
                return
            price = share * problem.costs.mean(axis=1).sum()
            genes = sizer.genes(heads[0], price / max(problem.spare_power(heads, solved_flows)[0], 1e-9))
            walk.append((self._admit(genes), price))
        for seed, price in [(seed, price) for seed, price in walk[len(walk) // _CHEAP_PART :] if len(seed)][
            ::_MENDED_EVERY
        ]:
            self._mender.note(seed, sizer.gates, price)

    def _seed_pumped(self) -> None:
        problem = self.problem
        genes = np.full(len(problem.sized), len(problem.sizes) - 1)
        for share in _HEAD_PRICES:
            programme = self._programme_from(genes, share * problem.costs[:, 0].sum() / max(problem.demand.sum(), 1e-9))
            if programme and (mix := programme.settle(QUICK_SETTLING)):
                genes = np.round(mix.place).astype(int)
                self._admit_rounded(mix)

    def _polish(self, starts: list[Ints], solves: int) -> None:
        """Short anneals from several starts, then a long one from the best.

        Small networks have time for hotter, more varied walks.
        """
        problem = self.problem
        end = problem.solves + solves
        rounds = int(np.clip(solves // (_SOLVES_A_PIPE * len(problem.sized)), 1, _MOST_ANNEALS))
        heat = _HOT if rounds > 2 else _COOL
        for number in range(rounds):
            cheapest = self._front().genes[:1] if len(self._front()) else self.population.genes[:1]
            is_last = number == rounds - 1 and rounds > 1
            start = starts[number] if number < len(starts) and not is_last else cheapest[0]
            share = (end - problem.solves) // (rounds - number)
            found = anneal(problem, start, share, heat, self._neighbours, self._rng)
            if found is not None:
                self._admit(found)

    def _evolve(self, until: int) -> None:
        stalled = 0
        while self.problem.solves + self.problem.solves_a_design <= until and stalled < _STALLED_GENERATIONS:
            self._feedback.step()
            stalled = 0 if len(self._admit(self._children())) else stalled + 1

    def _children(self) -> Ints:
        """Parents win tournaments of two and mate with designs of like cost, since unlike networks cross badly."""
        rng, parents = self._rng, self.population
        count, length = POPULATION, parents.genes.shape[1]
        mothers = rng.integers(len(parents), size=(2, count)).min(axis=0)
        by_cost = np.argsort(parents.cost, kind="stable")
        places = np.argsort(by_cost)[mothers] + rng.integers(-_MATING_RANGE, _MATING_RANGE + 1, count)
        fathers = by_cost[places.clip(0, len(parents) - 1)]
        cuts = np.sort(rng.integers(length + 1, size=(2, count, 1)), axis=0)
        crossed = (np.arange(length) >= cuts[0]) & (np.arange(length) < cuts[1]) & (rng.random((count, 1)) < _CROSSOVER)
        children = np.where(crossed, parents.genes[fathers], parents.genes[mothers])

        child = np.repeat(np.arange(count), rng.geometric(_LAST_MUTATION, count))
        gene, kind = rng.integers(length, size=len(child)), rng.random(len(child))
        now = children[child, gene]
        carried = np.nan_to_num(parents.flows[mothers[child], self.problem.sized[gene]])
        # He and Yuan's mutation: a step toward the economic diameter for the flow that the pipe carries.
        toward_economic = np.sign(economic_genes(self.problem, carried) - now)
        like_neighbour = children[child, self._neighbour_table[gene, rng.integers(NEIGHBOURS, size=len(child))]] - now
        step = np.select(
            [kind < _TOWARD_ECONOMIC, kind < _TOWARD_ECONOMIC + _LIKE_NEIGHBOUR], [toward_economic, like_neighbour]
        )
        step = np.where(step == 0, np.where(now == 0, 1, rng.choice([-1, 1], len(child))), step)
        children[child, gene] = np.clip(now + step, 0, len(self.problem.sizes) - 1)
        return children
