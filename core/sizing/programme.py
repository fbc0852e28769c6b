"""Least-cost sizes by a sequence of linear programmes over the catalogue.

Each pipe is a mix of sizes, which makes head loss linear at fixed flows. Flows may move too, a step at a time, so that
loops and sources settle on a cheap way to share the load. Pumps and valves keep the change of head that they have.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_matrix

from ..feedback import Feedback
from ..hydraulics.friction import area_m2
from ..types import Array
from .forest import Forest
from .problem import Problem

# One programme beyond this size cannot be cancelled within a second.
MOST_LINKS = 2000
# How far flows may move in each programme, as a share of themselves.
SETTLING = (0.3, 0.5, 0.5, 0.4, 0.3, 0.3, 0.2, 0.15, 0.1, 0.05, 0.02)
_TRIAL = (0.3, 0.15)
_WINDOW = 4
_PATIENCE = 30


@dataclass(frozen=True, order=True)
class Mix:
    cost: float
    place: Array = field(compare=False)
    """For each sized pipe, the fractional catalogue number with the mix's head loss."""
    flows: Array = field(compare=False)


class Programme:
    def __init__(self, problem: Problem, heads: Array, flows: Array, head_price: float, feedback: Feedback) -> None:
        """``head_price`` is the cost of a metre of head for each L/s drawn."""
        graph = problem.graph
        self._problem, self._flows, self._head_price, self._feedback = problem, flows, head_price, feedback
        self._carrying = np.flatnonzero(~(graph.closed | (graph.one_way & (flows == 0))))
        self._equipment_drop = (heads[graph.start] - heads[graph.end])[graph.pipe_count :]
        self._across = problem.incidence.T.tocsr()[self._carrying]
        self._is_reservoir = np.arange(graph.node_count - graph.junction_count) < len(problem.network.reservoirs)
        self._source_heads = np.where(
            self._is_reservoir, graph.elevation[graph.junction_count :], heads[graph.junction_count :]
        )
        self._small = 0.002 * problem.demand.sum()

    def settle(self, steps: tuple[float, ...], flows: Array | None = None, place: Array | None = None) -> Mix | None:
        """One programme for each step, from the given flows or else from those of the first design."""
        mix = Mix(0.0, place, self._flows if flows is None else flows)
        for step in steps:
            self._feedback.step()
            solved = self._solve(mix.flows, mix.place, step)
            if solved is None:
                return None
            mix = solved
        return mix

    def reroute(self, start: Mix, trials: int, rng: np.random.Generator) -> list[Mix]:
        """Cost is least with one pipe of each loop nearly idle, and small steps never change which. So try others."""
        graph, sized, resistance = self._problem.graph, self._problem.sized, self._problem.sizes**-4.9
        numbers, fixed = np.arange(len(resistance)), ~graph.of_type("PIPE", "TCV")
        best = self.settle(_TRIAL, start.flows, start.place) or start
        found: list[Mix] = []
        tried: set[tuple[int, int, int]] = set()
        forest = Forest(graph, 1 / (np.abs(best.flows) + 1e-6))
        last_gain = 0
        for _ in range(3 * trials):
            if len(tried) >= min(trials, last_gain + _PATIENCE) or not len(forest.chords):
                break
            chord = rng.choice(forest.chords)
            around = forest.loop(chord)
            members = np.setdiff1d(np.flatnonzero(around), [chord])
            idle = members[
                np.argsort(np.abs(best.flows[members]), kind="stable")[int(len(members) * rng.random() ** 2)]
            ]
            if around[fixed].any() or (len(found), chord, idle) in tried:
                continue
            tried.add((len(found), chord, idle))
            flows = best.flows - best.flows[idle] * around[idle] * around
            growth = ((np.abs(flows) + self._small) / (np.abs(best.flows) + self._small))[sized]
            trial = self.settle(
                _TRIAL[:1],
                flows,
                np.interp(-np.interp(best.place, numbers, resistance) / growth**2, -resistance, numbers),
            )
            trial = (
                self.settle(_TRIAL[1:], trial.flows, trial.place) if trial and trial.cost < 1.01 * best.cost else None
            )
            if trial and trial.cost < (cost := best.cost):
                best, forest = trial, Forest(graph, 1 / (np.abs(trial.flows) + 1e-6))
                found.append(trial)
                last_gain = len(tried) if trial.cost < 0.999 * cost else last_gain
        return [mix for some in found[-2:] if (mix := self.settle(SETTLING[4:], some.flows, some.place))]

    def _solve(self, flows: Array, place: Array | None, step: float) -> Mix | None:
        problem, carrying = self._problem, self._carrying
        graph, sized, sizes = problem.graph, problem.sized, problem.sizes
        junctions, pipes, count = graph.junction_count, graph.pipe_count, len(carrying)
        choices = np.tile(np.arange(len(sizes)), (len(sized), 1))
        if place is not None and len(sizes) > _WINDOW:
            choices = np.clip(place.astype(int) - 1, 0, len(sizes) - _WINDOW)[:, None] + np.arange(_WINDOW)
        flow, diameters = flows[:pipes], graph.diameter.copy()
        losses = np.take_along_axis(
            (np.sign(flow) * problem.friction.loss_m(flow, sizes[:, None])).T[sized], choices, axis=1
        )
        diameters[sized] = np.interp(
            place if place is not None else np.searchsorted(sizes, 36 * np.abs(flow[sized]) ** 0.5),
            np.arange(len(sizes)),
            sizes,
        )
        gradient = np.append(
            problem.friction.gradient(np.maximum(np.abs(flow), self._small * step), diameters),
            np.zeros(graph.link_count - pipes),
        )
        drop = np.append(np.sign(flow) * problem.friction.loss_m(flow, diameters), self._equipment_drop)
        drop[sized] = 0
        reach = step * (np.abs(flows) + 4 * self._small) * graph.of_type("PIPE", "CV", "TCV", "PRV")
        costs = np.take_along_axis(problem.costs, choices, axis=1)
        # Unexplained energy is cheap while flows move far, and dear as they settle.
        penalty = problem.costs[:, -1].sum() / (5 + 150 * step)
        capacity = 1000 * area_m2(sizes[choices]) * 0.99 * (problem.options.max_velocity_ms or np.inf)
        fast = np.flatnonzero((capacity[:, 0] < (np.abs(flows) + reach)[sized]) & np.isin(sized, carrying))

        # Rows: each link's energy, each pipe's shares, each junction's continuity, each fast pipe's velocity.
        # Columns: shares, changes of flow, heads, energy left unexplained in either direction, the lift,
        # and the flow by which a fast pipe is under or over its capacity.
        row_of = np.full(graph.link_count, -1)
        row_of[carrying] = each = np.arange(count)
        owner, shares = np.repeat(np.arange(len(sized)), choices.shape[1]), np.arange(choices.size)
        flowing, across = row_of[sized[owner]] >= 0, self._across[:, :junctions].tocoo()
        moves, heads, slack = len(shares), len(shares) + count, len(shares) + count + junctions
        limit, spare = (
            count + len(sized) + junctions + np.arange(len(fast)),
            slack + 2 * count + 1 + np.arange(len(fast)),
        )
        entries = (
            (row_of[sized[owner]][flowing], shares[flowing], -np.clip(losses, -1e4, 1e4).ravel()[flowing]),
            (each, moves + each, -gradient[carrying]),
            (across.row, heads + across.col, across.data),
            (each, slack + each, np.ones(count)),
            (each, slack + count + each, -np.ones(count)),
            (each, np.full(count, slack + 2 * count), self._across[:, junctions:] @ self._is_reservoir),
            (count + owner, shares, np.ones(len(shares))),
            (count + len(sized) + across.col, moves + across.row, across.data),
            (np.repeat(limit, choices.shape[1]), shares.reshape(choices.shape)[fast].ravel(), capacity[fast].ravel()),
            (limit, moves + row_of[sized[fast]], -np.sign(flow[sized[fast]])),
            (limit, spare, -np.ones(len(fast))),
            (limit, spare + len(fast), np.ones(len(fast))),
        )
        rows, columns, values = map(np.concatenate, zip(*entries))
        right = np.concatenate(
            [
                drop[carrying] - self._across[:, junctions:] @ self._source_heads,
                np.ones(len(sized)),
                np.zeros(junctions),
                np.abs(flow[sized[fast]]),
            ]
        )
        lift = np.inf if problem.is_pumped else 0.0
        least = np.where(graph.one_way, np.maximum(-reach, np.minimum(-flows, 0)), -reach)
        lower = np.concatenate(
            [
                np.zeros(len(shares)),
                least[carrying],
                problem.floor,
                np.zeros(2 * count),
                [-lift],
                np.zeros(2 * len(fast)),
            ]
        )
        upper = np.concatenate(
            [
                np.full(len(shares), np.inf),
                reach[carrying],
                np.maximum(problem.ceiling, problem.floor),
                np.full(2 * count, np.inf),
                [lift],
                np.full(2 * len(fast), np.inf),
            ]
        )
        # Unexplained energy in a pipe that carries little disturbs little.
        slack_cost = (
            penalty * (np.abs(flows) + 0.01 * self._small)[carrying] / problem.demand.sum()
            + abs(self._head_price) * problem.demand.sum()
        )
        by_head, by_lift = (
            (problem.demand, 0.0) if problem.boosted is None else (-problem.boosted, problem.demand.sum())
        )
        objective = np.concatenate(
            [
                costs.ravel(),
                np.zeros(count),
                self._head_price * by_head,
                slack_cost,
                slack_cost,
                [self._head_price * by_lift],
                np.repeat([0, 10 * penalty / problem.demand.sum()], len(fast)),
            ]
        )
        scale = problem.costs.mean()
        matrix = csr_matrix((values, (rows, columns)), shape=(len(right), len(objective)))
        result = linprog(
            objective / scale,
            A_eq=matrix,
            b_eq=right,
            bounds=np.column_stack([lower, upper]),
            method="highs-ds",
            options={"maxiter": 20_000},
        )
        if result.status != 0:
            return None
        resistance, moved = sizes**-4.9, flows.copy()
        moved[carrying] += result.x[moves:heads]
        place = np.interp(
            -(result.x[:moves].reshape(choices.shape) * resistance[choices]).sum(axis=1),
            -resistance,
            np.arange(len(sizes)),
        )
        return Mix(result.fun * scale, np.round(place, 6), moved)
