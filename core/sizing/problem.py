"""Designs, as one catalogue number a pipe, solved and scored."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from time import perf_counter

import numpy as np
from scipy.sparse import csr_matrix

from ..feedback import Feedback
from ..hydraulics.engine import Engine
from ..hydraulics.friction import Friction, velocity
from ..hydraulics.pool import Pool
from ..network.graph import Graph
from ..network.model import Network
from ..numeric import TINY
from ..prices import NO_WIDER, SAME_SIZE_MM, Catalogue
from ..service.tanks import AS_TODAY_M
from ..types import Bools, Floats, Ints
from ..units import water_power_kw
from .options import SizingOptions, Supply

# Limits are met by this much, so that a design still meets them after rounding in another program.
MARGIN_M = 0.002
# Any pipes will do under a high enough head, so pumped designs may need only this much more than the widest pipes do.
MOST_EXTRA_LIFT_M = 100.0
FAILED = 1e9
"""The violation of a design that does not balance."""
# Our choices. 1 m/s too fast counts as so many metres of violation, and the limit is met by this much.
_METRES_A_MS, _MARGIN_MS = 10.0, 1e-4
# The lift is found in so many solves, aiming this far above what is needed, and accepting up to the next.
_LIFT_ROUNDS, _LIFT_AIM_M, _LIFT_TOLERANCE_M = 8, 0.02, 0.05
# The critical head's rise for a metre of lift: below the first it does not follow, and steps assume at least the
# second.
_DEAD_SLOPE, _LEAST_SLOPE = 0.01, 0.1
# Merits are rounded to so many decimals, so that the solver's last digits do not rank designs.
_MERIT_DECIMALS = 7


@dataclass(frozen=True)
class Designs:
    """A row a design. ``merit`` is minimised: power in kW, or minus the resilience."""

    genes: Ints
    cost: Floats
    merit: Floats
    violation: Floats
    """Metres by which limits are missed, summed; 0 is feasible."""
    lift: Floats
    flows: Floats

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, rows: Ints | Bools | slice | list[int]) -> Designs:
        return Designs(*(getattr(self, item.name)[rows] for item in fields(self)))

    def __add__(self, other: Designs) -> Designs:
        return Designs.joined([self, other])

    @staticmethod
    def joined(several: list[Designs]) -> Designs:
        return Designs(*(np.concatenate([getattr(some, item.name) for some in several]) for item in fields(Designs)))


def _choices(graph: Graph, sized: Ints, catalogue: Catalogue, built: bool) -> tuple[Floats, Floats, Floats]:
    """The sizes; by pipe and size, the diameter; and by sized pipe and size, the cost.

    In a built network, every size up to the present one stands for keeping the pipe.
    """
    sizes, prices = np.array(catalogue.diameters_mm), np.array(catalogue.cost_per_m)
    present = graph.diameter[sized, None]
    if built and present.min(initial=np.inf) * NO_WIDER < sizes[0]:
        sizes, prices = np.append(present.min(), sizes), np.append(0, prices)
    is_kept = built & (sizes <= present * NO_WIDER)
    bores = np.tile(graph.diameter[:, None], len(sizes))
    bores[sized] = np.where(is_kept, present, sizes)
    return sizes, bores, np.where(is_kept, 0, graph.length[sized, None] * prices)


class SizingProblem:
    """``network`` is steady and demand driven, with every junction supplied."""

    def __init__(
        self,
        network: Network,
        options: SizingOptions,
        catalogue: Catalogue,
        pool: Pool[Engine],
        feedback: Feedback,
        boosted: Floats | None = None,
    ) -> None:
        """Given ``boosted``, the L/s that each junction sends to a booster, the merit is pumping power."""
        self.boosted = boosted
        graph = self.graph = network.graph
        self.network, self.options, self._pool, self._feedback = network, options, pool, feedback
        self.sized = np.flatnonzero([pipe.id not in options.keep for pipe in network.pipes])
        self.sizes, self.bores, self.costs = _choices(graph, self.sized, catalogue, options.built)
        self.friction, self.is_pumped = Friction(network), options.supply == Supply.PUMPED
        self.solves, self.epanet_seconds = 0, 0.0
        count = graph.junction_count
        self.demand = np.maximum([junction.demand_lps for junction in network.junctions], 0)
        self.required = network.heads(options.service_pressure_m, graph.junctions)
        self.floor = np.where(self.demand > 0, self.required + MARGIN_M, -np.inf)
        limits = [options.highest_pressure_m(j.id) for j in network.junctions]
        self.ceiling = network.heads(np.array(limits), graph.junctions) - MARGIN_M
        self.most_lift = np.inf
        # Unless something holds a pressure or a level, raising the reservoirs raises every head alike.
        has_emitters = any(junction.emitter for junction in network.junctions)
        self._shifts = not (network.tanks or graph.of_type("PRV", "PSV").any() or has_emitters)
        self._reservoirs = np.arange(count, count + len(network.reservoirs))
        self._pumps = np.flatnonzero(graph.of_type("PUMP"))
        self._rows = np.arange(len(self.sized))
        links = np.arange(graph.link_count)
        self.incidence = csr_matrix(
            (np.repeat([1.0, -1.0], len(links)), (np.append(graph.start, graph.end), np.tile(links, 2))),
            shape=(graph.node_count, len(links)),
        )
        """Times the flows, it gives each node's net outflow into links."""
        self._source_incidence = self.incidence[count:]
        self.meeting = self._pipes_meeting()
        self.degree = np.maximum(graph.at_nodes(np.ones(graph.pipe_count))[:count], 1)

        narrower = self.bores[self.sized] < graph.diameter[self.sized, None] - SAME_SIZE_MM
        self.today = np.minimum(narrower.sum(axis=1), len(self.sizes) - 1)
        """The first choice that is as wide as the present pipe."""
        self._ease_limits()

    def _ease_limits(self) -> None:
        """To what the widest pipes, or today's, can give."""
        graph, count, ground = self.graph, self.graph.junction_count, self.graph.elevation[self.graph.junctions]
        heads, _, lift = self.solve(
            self.diameters(np.stack([np.full_like(self.today, len(self.sizes) - 1), self.today]))
        )
        widest, today = heads[:, :count]
        if self.options.built:
            self.floor = np.fmin(self.floor, today - lift[1] * self._shifts - AS_TODAY_M)
            # Resilience counts the head beyond what is asked, and would mean nothing where that is negative.
            self.required = np.where(self.demand > 0, np.fmin(self.required, self.floor), self.required)
        # Junctions without demand must not fall below zero, unless the widest pipes leave them there, or today's do
        # while serving every customer. A pump's suction may.
        clear = widest >= ground + MARGIN_M
        if (today >= self.floor).all():
            clear &= today >= ground + MARGIN_M
        clear[[node for node in graph.start[self._pumps] if node < count]] = False
        self.floor = np.where((self.demand == 0) & clear, ground + MARGIN_M, self.floor)
        self.most_lift = np.nan_to_num(lift[0]) + MOST_EXTRA_LIFT_M
        if self.is_pumped and self._shifts and not len(self._pumps):
            # At night next to no head is lost, so the reservoirs' own must be within every limit.
            self.most_lift = min(self.most_lift, self.ceiling.min() - graph.elevation[self._reservoirs].max())

    def _pipes_meeting(self) -> Ints:
        """A row a junction, padded with ``pipe_count``."""
        graph = self.graph
        ends = np.append(graph.start[: graph.pipe_count], graph.end[: graph.pipe_count])
        pipes = np.tile(np.arange(graph.pipe_count), 2)
        order = np.argsort(ends, kind="stable")
        slot = np.arange(len(order)) - np.searchsorted(ends[order], ends[order])
        table = np.full((graph.node_count, slot.max() + 1), graph.pipe_count)
        table[ends[order], slot] = pipes[order]
        return table[: graph.junction_count]

    @property
    def left(self) -> int:
        return self.options.evaluations - self.solves

    @property
    def solves_a_design(self) -> int:
        return _LIFT_ROUNDS if self.is_pumped and not self._shifts else 1

    def diameters(self, genes: Ints) -> Floats:
        if len(self.sized) == self.graph.pipe_count:
            return self.bores[self.sized, genes]
        result = np.broadcast_to(self.graph.diameter, (*genes.shape[:-1], self.graph.pipe_count)).copy()
        result[..., self.sized] = self.bores[self.sized, genes]
        return result

    def solve(self, diameters: Floats) -> tuple[Floats, Floats, Floats]:
        """Heads, flows and the lift at the reservoirs, a row a design; NaN where one does not balance."""
        self._feedback.step(self.solves / self.options.evaluations)
        if self._pool.size == 1 or len(diameters) == 1:
            engine = self._pool.engine()
            solutions = [self._solve_one(engine, row) for row in self._feedback.paced(diameters, every=8)]
        else:
            solutions = self._pool.map(self._solve_one, list(diameters), self._feedback.part(0, 0))
        heads, flows, lift, solves, seconds = map(np.array, zip(*solutions))
        self.solves += int(solves.sum())
        self.epanet_seconds += float(seconds.sum())
        return heads, flows, lift

    def _solve_one(
        self, engine: Engine, diameters: Floats, with_flows: bool = True
    ) -> tuple[Floats, Floats, float, int, float]:
        started, lift, solves = perf_counter(), 0.0, 1
        engine.set_diameters(diameters)
        if self.is_pumped and not self._shifts:
            balanced, heads, lift, solves = self._find_lift(engine)
        else:
            balanced = engine.solve_afresh()
            heads = engine.heads()
        flows = engine.flows() if with_flows else np.empty(0)
        seconds = perf_counter() - started
        if self.is_pumped and self._shifts:
            lift = float((self.floor - heads[: len(self.floor)]).max()) + 1e-9  # so that rounding leaves no violation
            heads += lift
        return heads if balanced else heads * np.nan, flows, lift, solves, seconds

    def _find_lift(self, engine: Engine) -> tuple[bool, Floats, float, int]:
        """By the secant method, the reservoirs' head at which the critical junction is just served."""
        lift, previous = 0.0, None
        for solves in range(1, _LIFT_ROUNDS + 1):
            engine.set_reservoir_heads(self.graph.elevation[self._reservoirs] + lift)
            balanced = engine.solve_afresh()
            heads = engine.heads()
            short = float((self.floor - heads[: len(self.floor)]).max())
            # Tanks could stand in for the reservoirs for an hour, so with tanks the head is never lowered.
            enough = short <= 0 and (short >= -_LIFT_TOLERANCE_M or (bool(self.network.tanks) and lift <= 0))
            if not balanced or enough or solves == _LIFT_ROUNDS:
                break
            slope = (previous[1] - short) / (lift - previous[0]) if previous else 1.0
            if slope < _DEAD_SLOPE:
                break
            previous = lift, short
            lift += (short + _LIFT_AIM_M) / min(max(slope, _LEAST_SLOPE), 1.0)
            lift = max(lift, 0) if self.network.tanks else lift
        return balanced, heads, lift, solves

    def evaluate(self, genes: Ints) -> Designs:
        diameters = self.diameters(genes)
        heads, flows, lift = self.solve(diameters)
        if self.boosted is not None:
            saved_at_boosters = water_power_kw(self.boosted, heads[:, : len(self.demand)]).sum(axis=1)
            merit = water_power_kw(self.demand.sum(), lift) - saved_at_boosters
        else:
            merit = self.surplus_kw(heads) if self.is_pumped else -self.resilience(heads, flows, diameters)
        violation = self._pressure_violation(heads, lift) + self._velocity_violation(flows, diameters)
        violation = np.where(np.isfinite(violation + merit), violation, FAILED)
        merit = np.nan_to_num(merit).round(_MERIT_DECIMALS)
        return Designs(genes.astype(np.int16), self.cost(genes), merit, violation, lift, flows.astype(np.float32))

    def violation(self, genes: Ints, limit: float) -> float:
        """Of one design, with the least work: it may stop at any value above ``limit``."""
        engine, diameters = self._pool.engine(), self.diameters(genes)
        heads, _, lift, solves, seconds = self._solve_one(engine, diameters, with_flows=False)
        violation = float(self._pressure_violation(heads, lift))
        if self.options.max_velocity_ms and violation <= limit:
            started, flows = perf_counter(), engine.flows()
            seconds += perf_counter() - started
            violation += float(self._velocity_violation(flows, diameters))
        self.solves += solves
        self.epanet_seconds += seconds
        self._feedback.step(self.solves / self.options.evaluations if self.solves % 100 == 0 else None)
        return FAILED if math.isnan(violation) else violation

    def genes_at_faults(self, genes: Ints) -> Ints:
        """The sized pipes that run too fast, or meet a junction whose pressure is out of bounds."""
        diameters = self.diameters(genes[None])
        heads, flows, _ = self.solve(diameters)
        heads = heads[0, : len(self.floor)]
        fast = velocity(flows[0, : self.graph.pipe_count], diameters[0]) > (self.options.max_velocity_ms or np.inf)
        pipes = np.append(np.flatnonzero(fast), self.meeting[(heads < self.floor) | (heads > self.ceiling)])
        return np.flatnonzero(np.isin(self.sized, pipes))

    def cost(self, genes: Ints) -> Floats:
        return self.costs[self._rows, genes].sum(axis=-1)

    def _pressure_violation(self, heads: Floats, lift: Floats | float) -> Floats:
        heads = heads[..., : len(self.floor)]
        violation = np.maximum(np.maximum(self.floor - heads, heads - self.ceiling), 0).sum(axis=-1)
        return violation + np.maximum(lift - self.most_lift, 0) if self.is_pumped else violation

    def _velocity_violation(self, flows: Floats, diameters: Floats) -> Floats | float:
        if not self.options.max_velocity_ms:
            return 0.0
        excess = velocity(flows[..., : self.graph.pipe_count], diameters) - (self.options.max_velocity_ms - _MARGIN_MS)
        return _METRES_A_MS * np.maximum(excess, 0).sum(axis=-1)

    def surplus_kw(self, heads: Floats) -> Floats:
        """He and Yuan's surplus energy: Es = sum rho g Q_i (H_i - H_min)."""
        return water_power_kw(self.demand, heads[:, : len(self.demand)] - self.required).sum(axis=1)

    def uniformity(self, diameters: Floats) -> Floats:
        """U_j: the mean over the largest diameter at each junction."""
        padded = np.concatenate([diameters, np.zeros((len(diameters), 1))], axis=1)
        total = largest = padded[:, self.meeting[:, 0]]
        for column in self.meeting.T[1:]:
            more = padded[:, column]
            total, largest = total + more, np.maximum(largest, more)
        return np.where(largest > 0, total / self.degree / np.maximum(largest, 1e-9), 1.0)

    def spare_power(self, heads: Floats, flows: Floats) -> Floats:
        """sum Q_r H_r + pump power - sum q_j Hreq_j, in L/s times m."""
        graph = self.graph
        supplied = ((self._source_incidence @ flows.T).T * heads[:, graph.junction_count :]).sum(axis=1)
        gains = heads[:, graph.end[self._pumps]] - heads[:, graph.start[self._pumps]]
        pumped = (flows[:, self._pumps] * gains).sum(axis=1)
        return supplied + pumped - (self.demand * self.required).sum()

    def resilience(self, heads: Floats, flows: Floats, diameters: Floats) -> Floats:
        """Prasad and Park's (2004) In = sum U_j q_j (H_j - Hreq_j) / (sum Q_r H_r - sum q_j Hreq_j)."""
        surplus = self.demand * (heads[:, : len(self.demand)] - self.required)
        # Only an inflow at a junction, or a design that misses its limits, can leave less power than the surplus.
        spare = np.maximum(self.spare_power(heads, flows), np.abs(surplus).sum(axis=1) + TINY)
        return (self.uniformity(diameters) * surplus).sum(axis=1) / spare
