"""NSGA-II, seeded from hydraulics and polished at its cheap end. Every solve counts toward the budget."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..types import Floats, Ints
from .annealing import anneal
from .front import best_front, fittest
from .mending import Mender
from .problem import Designs, Problem
from .programme import MOST_LINKS, SETTLING, Mix, Programme
from .resilient import ResilientSizer
from .seeding import economic_designs, economic_genes, nearest_source_flows

POPULATION = 100
FRONT_SIZE = 400
_SOLVES_A_REROUTING = 600
_STALLED_GENERATIONS = 30


def search_front(problem: Problem, feedback: Feedback) -> tuple[Designs, Designs]:
    """The front, which is empty if nothing was feasible, and the design that came nearest."""
    if not len(problem.sized):
        only = problem.evaluate(np.zeros((1, 0), dtype=int))
        return best_front(only, 1), only
    search = Search(problem, feedback)
    return search.run(), search.population[:1]


class Search:
    def __init__(self, problem: Problem, feedback: Feedback) -> None:
        self.problem, self._feedback = problem, feedback.part(0, 0)
        self._rng = np.random.default_rng(problem.options.seed)
        self._seen: set[int] = set()
        self.population = economic_designs(problem)
        self._archive = [self.population]
        graph, gene = problem.graph, {pipe: gene for gene, pipe in enumerate(problem.sized.tolist())}
        meeting = problem.meeting.tolist()
        self._neighbours = [
            [
                gene[p]
                for node in (graph.start[pipe], graph.end[pipe])
                if node < len(meeting)
                for p in meeting[node]
                if p != pipe and p in gene
            ]
            or [gene[pipe]]
            for pipe in gene
        ]
        self._neighbour_table = np.array([(some * 6)[:6] for some in self._neighbours])
        self._mender = Mender(problem, self._admit, self._neighbour_table, self._rng)

    def run(self) -> Designs:
        problem, budget = self.problem, self.problem.options.evaluations
        if problem.is_pumped:
            self._seed_pumped()
            self._evolve(budget // 2)
            if not len(self._front()):
                self._polish([self.population.genes[0]], budget // 4)
        else:
            starts = self._seed_cheap_end()
            self._polish(starts, budget // 4)
            cheapest = self.population[np.lexsort((self.population.cost, self.population.violation))[:1]]
            self._seed_resilient(cheapest.genes[0], np.nan_to_num(cheapest.flows[0]), np.geomspace(0.02, 300, 50))
            # Sources at different heads waste power on each other, so the dearest designs may draw on one alone.
            for source in np.flatnonzero(problem.graph.is_source)[:4]:
                self._seed_resilient(
                    cheapest.genes[0], nearest_source_flows(problem, source), np.geomspace(0.5, 1000, 16)
                )
            self._mender.mend_near_misses(self._front, budget // 4)
        self._evolve(budget)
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
        if len(self._archive) > 10:
            self._front()
        return designs

    def _programme_from(self, genes: Ints, head_price: float) -> Programme | None:
        problem = self.problem
        if (
            problem.graph.link_count > MOST_LINKS
            or problem.left < 10 * problem.solves_a_design
            or len(problem.sizes) < 2
        ):
            return None
        heads, flows, _ = problem.solve(problem.diameters(genes[None]))
        return None if np.isnan(heads).any() else Programme(problem, heads[0], flows[0], head_price, self._feedback)

    def _admit_rounded(self, mix: Mix) -> None:
        self._admit(np.array([np.ceil(mix.place - allowance) for allowance in (0.001, 0.15, 0.3, 0.5)], dtype=int))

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
        mixes = sorted(mixes)[:4]
        for mix in mixes:
            self._admit_rounded(mix)
        return [np.ceil(mix.place - 0.5).astype(int) for mix in mixes]

    def _seed_resilient(self, genes: Ints, flows: Floats, prices: Floats) -> None:
        """Walk up the front from a cheap design, at a rising price for resilience."""
        problem = self.problem
        sizer, walk = ResilientSizer(problem, flows.astype(float)), []
        for share in prices[:: 1 + 2000 // problem.options.evaluations + len(genes) // 2000]:
            if problem.left < 2:
                return
            heads, solved_flows, _ = problem.solve(problem.diameters(genes[None]))
            if np.isnan(heads).any():
                return
            price = share * problem.costs.mean(axis=1).sum()
            genes = sizer.genes(heads[0], price / max(problem.spare_power(heads, solved_flows)[0], 1e-9))
            walk.append((self._admit(genes), price))
        for seed, price in [(seed, price) for seed, price in walk[len(walk) // 3 :] if len(seed)][::4]:
            self._mender.note(seed, sizer.gates, price)

    def _seed_pumped(self) -> None:
        problem = self.problem
        genes = np.full(len(problem.sized), len(problem.sizes) - 1)
        for share in np.geomspace(0.3, 0.001, 10):
            programme = self._programme_from(genes, share * problem.costs[:, 0].sum() / max(problem.demand.sum(), 1e-9))
            if programme and (mix := programme.settle(SETTLING[::3])):
                genes = np.round(mix.place).astype(int)
                self._admit_rounded(mix)

    def _polish(self, starts: list[Ints], solves: int) -> None:
        """Short anneals from several starts, then a long one from the best.

        Small networks have time for hotter, more varied walks.
        """
        problem = self.problem
        end = problem.solves + solves
        rounds = int(np.clip(solves // (100 * len(problem.sized)), 1, 8))
        heat = 0.6 if rounds > 2 else 0.08
        for number in range(rounds):
            cheapest = self._front().genes[:1] if len(self._front()) else self.population.genes[:1]
            is_last = number == rounds - 1 and rounds > 1
            start = starts[number] if number < len(starts) and not is_last else cheapest[0]
            found = anneal(
                problem, start, (end - problem.solves) // (rounds - number), heat, self._neighbours, self._rng
            )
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
        fathers = by_cost[np.clip(np.argsort(by_cost)[mothers] + rng.integers(-6, 7, count), 0, len(parents) - 1)]
        cuts = np.sort(rng.integers(length + 1, size=(2, count, 1)), axis=0)
        crossed = (np.arange(length) >= cuts[0]) & (np.arange(length) < cuts[1]) & (rng.random((count, 1)) < 0.7)
        children = np.where(crossed, parents.genes[fathers], parents.genes[mothers])

        child = np.repeat(np.arange(count), rng.geometric(0.55, count))
        gene, kind = rng.integers(length, size=len(child)), rng.random(len(child))
        now = children[child, gene]
        carried = np.nan_to_num(parents.flows[mothers[child], self.problem.sized[gene]])
        # The paper's mutation: a step toward the economic diameter for the flow that the pipe carries.
        toward_economic = np.sign(economic_genes(self.problem, carried) - now)
        like_neighbour = children[child, self._neighbour_table[gene, rng.integers(6, size=len(child))]] - now
        step = np.where(kind < 0.3, toward_economic, np.where(kind < 0.6, like_neighbour, 0))
        step = np.where(step == 0, np.where(now == 0, 1, rng.choice([-1, 1], len(child))), step)
        children[child, gene] = np.clip(now + step, 0, len(self.problem.sizes) - 1)
        return children
