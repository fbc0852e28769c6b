"""Least-cost sizes by sequential linear programming, with the split pipes of Alperovits and Shamir (1977).

Each pipe is a mix of sizes, which makes head loss linear at fixed flows. Flows may move too, a step at a time, so that
loops and sources settle on a cheap way to share the load. Pumps and valves keep the change of head that they have.

    minimise    sum of share x cost
    subject to  H_start - H_end = sum of share x loss + gradient x move,   continuity of the moves,   bounds on heads

Numbers were tuned on the two-loop, Hanoi, Modena and Balerma problems.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_matrix

from ..feedback import Feedback
from ..hydraulics.friction import area_m2
from ..types import Floats, Ints
from .forest import Forest
from .problem import SizingProblem

# One programme beyond this size cannot be cancelled within a second.
MOST_LINKS = 2000
# How far flows may move in each programme, as a share of themselves.
SETTLING = (0.3, 0.5, 0.5, 0.4, 0.3, 0.3, 0.2, 0.15, 0.1, 0.05, 0.02)
QUICK_SETTLING = SETTLING[::3]
_TRIAL, _FINISHING = (0.3, 0.15), SETTLING[4:]
# A pipe mixes so many neighbouring sizes. Resistance goes as diameter to about this power, under each friction law.
_WINDOW, _RESISTANCE_POWER = 4, -4.9
# Rerouting draws so many loops for each trial, and ends after so many trials that gain less than this share.
_DRAWS_A_TRIAL, _PATIENCE, _LEAST_GAIN = 3, 30, 0.001
# A trial is settled further if it is within this multiple of the best cost.
_PROMISING = 1.01
# A small flow, as a share of all demand.
# Every flow may move by so many of those, and weighs as at least this part of one.
_SMALL_SHARE, _REACH_IN_SMALLS, _LEAST_IN_SMALLS = 0.002, 4, 0.01
# The first guess of a diameter in mm is this times the root of the L/s, which is 1 m/s.
_MM_A_ROOT_LPS = 36
# Pipes are kept to this share of the highest velocity, and losses to so many m, which keeps the programme well scaled.
_VELOCITY_SHARE, _MOST_LOSS_M = 0.99, 1e4
# The dearest design's cost buys so many metres of unexplained head, and so many more for each unit of step.
_SLACK_M, _SLACK_M_A_STEP = 5, 150
# Flow over a pipe's capacity costs this many times that penalty.
_OVER_CAPACITY = 10
_MOST_ITERATIONS = 20_000


@dataclass(frozen=True, order=True)
class Mix:
    cost: float
    place: Floats = field(compare=False)
    """For each sized pipe, the fractional catalogue number with the mix's head loss."""
    flows: Floats = field(compare=False)


@dataclass(frozen=True)
class _Linearised:
    """The network around given flows. ``choices``, ``losses`` and ``capacity`` have a row a sized pipe."""

    flows: Floats
    choices: Ints
    """The catalogue numbers that a pipe may mix."""
    losses: Floats
    capacity: Floats
    gradient: Floats
    drop: Floats
    """The head lost in each link that is not sized."""
    reach: Floats
    """How far each link's flow may move."""
    fast: Ints
    """The sized pipes that could pass the highest velocity."""


class _Layout:
    """Which rows and columns of the programme hold what."""

    def __init__(self, linear: _Linearised, links: int, junctions: int) -> None:
        self.row_count = self.column_count = 0
        self.energy = self._rows(links)
        self.whole_pipe = self._rows(len(linear.choices))
        self.continuity = self._rows(junctions)
        self.velocity = self._rows(len(linear.fast))

        self.shares = self._columns(linear.choices.size)
        self.moves = self._columns(links)
        self.heads = self._columns(junctions)
        # Energy that is left unexplained, in either direction.
        self.excess = self._columns(links)
        self.shortfall = self._columns(links)
        self.lift = self._columns(1)
        # The flow by which a fast pipe is under or over its capacity.
        self.under = self._columns(len(linear.fast))
        self.over = self._columns(len(linear.fast))

    def _rows(self, count: int) -> Ints:
        self.row_count += count
        return np.arange(self.row_count - count, self.row_count)

    def _columns(self, count: int) -> Ints:
        self.column_count += count
        return np.arange(self.column_count - count, self.column_count)


class Programme:
    def __init__(
        self, problem: SizingProblem, heads: Floats, flows: Floats, head_price: float, feedback: Feedback
    ) -> None:
        """``head_price`` is the cost of a metre of head for each L/s drawn."""
        graph = problem.graph
        self._problem, self._flows, self._head_price, self._feedback = problem, flows, head_price, feedback
        self._carrying = np.flatnonzero(~(graph.closed | (graph.one_way & (flows == 0))))
        self._equipment_drop = (heads[graph.start] - heads[graph.end])[graph.pipe_count :]
        self._across = problem.incidence.T.tocsr()[self._carrying]
        self._is_reservoir = np.arange(graph.node_count - graph.junction_count) < len(problem.network.reservoirs)
        self._source_heads = np.where(self._is_reservoir, graph.elevation[graph.is_source], heads[graph.is_source])
        self._resistance = problem.sizes**_RESISTANCE_POWER
        self._small = _SMALL_SHARE * problem.demand.sum()

    def settle(self, steps: tuple[float, ...], flows: Floats | None = None, place: Floats | None = None) -> Mix | None:
        """One programme for each step, from the given flows or else from those of the first design."""
        flows, mix = self._flows if flows is None else flows, None
        for step in steps:
            self._feedback.step()
            mix = self._solve(flows, place, step)
            if mix is None:
                return None
            flows, place = mix.flows, mix.place
        return mix

    def reroute(self, start: Mix, trials: int, rng: np.random.Generator) -> list[Mix]:
        """Cost is least with one pipe of each loop nearly idle, and small steps never change which. So try others."""
        graph, resistance = self._problem.graph, self._resistance
        best = self.settle(_TRIAL, start.flows, start.place) or start
        found: list[Mix] = []
        tried: set[tuple[int, int, int]] = set()
        forest, last_gain = Forest.of_busiest(graph, best.flows), 0
        for _ in range(_DRAWS_A_TRIAL * trials):
            if len(tried) >= min(trials, last_gain + _PATIENCE) or not len(forest.chords):
                break
            chord = rng.choice(forest.chords)
            around = forest.loop(chord)
            members = np.setdiff1d(np.flatnonzero(around), [chord])
            quietest_first = members[np.argsort(np.abs(best.flows[members]), kind="stable")]
            idle = quietest_first[int(len(members) * rng.random() ** 2)]
            if around[~graph.of_type("PIPE", "TCV")].any() or (len(found), chord, idle) in tried:
                continue
            tried.add((len(found), chord, idle))
            flows = best.flows - best.flows[idle] * around[idle] * around
            # Each pipe starts at the size that keeps its head loss under its new flow.
            growth = ((np.abs(flows) + self._small) / (np.abs(best.flows) + self._small))[self._problem.sized]
            place = self._place_of(np.interp(best.place, np.arange(len(resistance)), resistance) / growth**2)
            trial = self.settle(_TRIAL[:1], flows, place)
            if trial and trial.cost < _PROMISING * best.cost:
                trial = self.settle(_TRIAL[1:], trial.flows, trial.place)
            if trial and trial.cost < best.cost:
                last_gain = len(tried) if trial.cost < (1 - _LEAST_GAIN) * best.cost else last_gain
                best, forest = trial, Forest.of_busiest(graph, trial.flows)
                found.append(trial)
        return [mix for some in found[-2:] if (mix := self.settle(_FINISHING, some.flows, some.place))]

    def _place_of(self, resistance: Floats) -> Floats:
        """The fractional catalogue number with that resistance."""
        return np.interp(-resistance, -self._resistance, np.arange(len(self._resistance)))

    def _solve(self, flows: Floats, place: Floats | None, step: float) -> Mix | None:
        problem = self._problem
        linear = self._linearise(flows, place, step)
        layout = _Layout(linear, links=len(self._carrying), junctions=problem.graph.junction_count)
        matrix, right = self._equations(linear, layout)
        scale = problem.costs.mean() or 1.0
        result = linprog(
            self._objective(linear, layout, step) / scale,
            A_eq=matrix,
            b_eq=right,
            bounds=self._bounds(linear, layout),
            method="highs-ds",
            options={"maxiter": _MOST_ITERATIONS},
        )
        if result.status != 0:
            return None
        moved = flows.copy()
        moved[self._carrying] += result.x[layout.moves]
        mixed = (result.x[layout.shares].reshape(linear.choices.shape) * self._resistance[linear.choices]).sum(axis=1)
        return Mix(result.fun * scale, np.round(self._place_of(mixed), 6), moved)

    def _linearise(self, flows: Floats, place: Floats | None, step: float) -> _Linearised:
        problem = self._problem
        graph, sized, sizes = problem.graph, problem.sized, problem.sizes
        choices = np.tile(np.arange(len(sizes)), (len(sized), 1))
        if place is not None and len(sizes) > _WINDOW:
            choices = np.clip(place.astype(int) - 1, 0, len(sizes) - _WINDOW)[:, None] + np.arange(_WINDOW)
        flow = flows[: graph.pipe_count]
        every_loss = (np.sign(flow) * problem.friction.loss_m(flow, problem.bores.T)).T[sized]
        guess = place if place is not None else np.searchsorted(sizes, _MM_A_ROOT_LPS * np.abs(flow[sized]) ** 0.5)
        diameters = graph.diameter.copy()
        diameters[sized] = np.interp(guess, np.arange(len(sizes)), sizes)
        gradient = np.zeros(graph.link_count)
        gradient[: len(flow)] = problem.friction.gradient(np.maximum(np.abs(flow), self._small * step), diameters)
        drop = np.append(np.sign(flow) * problem.friction.loss_m(flow, diameters), self._equipment_drop)
        drop[sized] = 0
        reach = step * (np.abs(flows) + _REACH_IN_SMALLS * self._small) * graph.of_type("PIPE", "CV", "TCV", "PRV")
        capacity = 1000 * area_m2(sizes[choices]) * _VELOCITY_SHARE * (problem.options.max_velocity_ms or np.inf)
        may_be_fast = capacity[:, 0] < (np.abs(flows) + reach)[sized]
        return _Linearised(
            flows=flows,
            choices=choices,
            losses=np.take_along_axis(every_loss, choices, axis=1).clip(-_MOST_LOSS_M, _MOST_LOSS_M),
            capacity=capacity,
            gradient=gradient,
            drop=drop,
            reach=reach,
            fast=np.flatnonzero(may_be_fast & np.isin(sized, self._carrying)),
        )

    def _equations(self, linear: _Linearised, layout: _Layout) -> tuple[csr_matrix, Floats]:
        graph, sized, carrying = self._problem.graph, self._problem.sized, self._carrying
        fast, width = linear.fast, linear.choices.shape[1]
        row_of = np.full(graph.link_count, -1)
        row_of[carrying] = layout.energy
        owner = np.repeat(np.arange(len(sized)), width)
        flowing = row_of[sized[owner]] >= 0
        at_junctions = self._across[:, : graph.junction_count].tocoo()
        at_sources = self._across[:, graph.junction_count :]
        fast_shares = layout.shares.reshape(linear.choices.shape)[fast].ravel()
        # Each entry is rows, columns and their coefficients.
        entries: tuple[tuple[Ints, Ints, Floats | float], ...] = (
            (row_of[sized[owner]][flowing], layout.shares[flowing], -linear.losses.ravel()[flowing]),
            (layout.energy, layout.moves, -linear.gradient[carrying]),
            (layout.energy[at_junctions.row], layout.heads[at_junctions.col], at_junctions.data),
            (layout.energy, layout.excess, 1.0),
            (layout.energy, layout.shortfall, -1.0),
            (layout.energy, np.repeat(layout.lift, len(carrying)), at_sources @ self._is_reservoir),
            (layout.whole_pipe[owner], layout.shares, 1.0),
            (layout.continuity[at_junctions.col], layout.moves[at_junctions.row], at_junctions.data),
            (np.repeat(layout.velocity, width), fast_shares, linear.capacity[fast].ravel()),
            (layout.velocity, layout.moves[row_of[sized[fast]]], -np.sign(linear.flows[sized[fast]])),
            (layout.velocity, layout.under, -1.0),
            (layout.velocity, layout.over, 1.0),
        )
        rows = np.concatenate([some for some, _, _ in entries])
        columns = np.concatenate([some for _, some, _ in entries])
        values = np.concatenate([np.broadcast_to(value, len(some)) for some, _, value in entries])
        right = np.zeros(layout.row_count)
        right[layout.energy] = linear.drop[carrying] - at_sources @ self._source_heads
        right[layout.whole_pipe] = 1
        right[layout.velocity] = np.abs(linear.flows[sized[fast]])
        return csr_matrix((values, (rows, columns)), shape=(layout.row_count, layout.column_count)), right

    def _bounds(self, linear: _Linearised, layout: _Layout) -> Floats:
        problem, reach = self._problem, linear.reach
        lower, upper = np.zeros(layout.column_count), np.full(layout.column_count, np.inf)
        least = np.where(problem.graph.one_way, np.maximum(-reach, np.minimum(-linear.flows, 0)), -reach)
        lower[layout.moves] = least[self._carrying]
        upper[layout.moves] = reach[self._carrying]
        lower[layout.heads] = problem.floor
        upper[layout.heads] = np.maximum(problem.ceiling, problem.floor)
        lower[layout.lift] = -np.inf if problem.is_pumped else 0
        upper[layout.lift] = np.inf if problem.is_pumped else 0
        return np.column_stack([lower, upper])

    def _objective(self, linear: _Linearised, layout: _Layout, step: float) -> Floats:
        problem, demand = self._problem, self._problem.demand.sum()
        # Unexplained energy is cheap while flows move far, and dear as they settle.
        penalty = problem.costs[:, -1].sum() / (_SLACK_M + _SLACK_M_A_STEP * step)
        # In a pipe that carries little it disturbs little.
        carried = (np.abs(linear.flows) + _LEAST_IN_SMALLS * self._small)[self._carrying]
        objective = np.zeros(layout.column_count)
        objective[layout.shares] = np.take_along_axis(problem.costs, linear.choices, axis=1).ravel()
        objective[layout.excess] = penalty * carried / demand + abs(self._head_price) * demand
        objective[layout.shortfall] = objective[layout.excess]
        objective[layout.over] = _OVER_CAPACITY * penalty / demand
        if problem.boosted is None:
            objective[layout.heads] = self._head_price * problem.demand
        else:
            objective[layout.heads] = self._head_price * -problem.boosted
            objective[layout.lift] = self._head_price * demand
        return objective
