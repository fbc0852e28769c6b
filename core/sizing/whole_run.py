"""The search sees one hour. A design must also keep its tanks filled, serve other hours, and give fire flows."""

from __future__ import annotations

import sys
from contextlib import ExitStack

import numpy as np

from ..feedback import Feedback
from ..hydraulics import budget
from ..hydraulics.engine import Engine
from ..hydraulics.friction import area_m2, velocity
from ..hydraulics.period import PeriodEngine, Step
from ..hydraulics.snapshot import snapshot
from ..network.edit import with_lift
from ..network.model import Network
from ..service.fire import FireEngine, FireRule
from ..service.pressure import ROUNDING_M, PressureRule, customers_in
from ..service.tanks import AS_TODAY_M, TankRule
from ..types import Floats, Ints
from .fire_limit import FireLimit
from .front import best_front
from .problem import Designs, SizingProblem

# Tuned on Net3, C-Town and ky4.
# A design that fails is widened to carry today's peak flows within each of these in turn.
_SPEEDS_MS = (2.0, 1.4, 1.0, 0.7, 0.45, 0.25, 0.1, 0.0)
# The least and the most designs that are proven, how often each is mended, and the batches in which it is trimmed.
_DESIGNS, _MENDINGS, _BATCHES = (6, 60), 3, 6
# A limit that is missed by less than this, in m or m/s, is met.
_ROUNDING = 1e-3


class WholeRun:
    """Use in a ``with`` block. A design here is a choice for every pipe of the ``network``, sized or not."""

    def __init__(self, network: Network, problem: SizingProblem, times: Ints, time_s: int, feedback: Feedback) -> None:
        self._network, self._problem, self._times, self._time_s = network, problem, times, time_s
        self._feedback, self._options = feedback.quiet(), problem.options
        self._stack, self._pipes = ExitStack(), np.arange(len(network.pipes))
        self.sized = np.array([network.link_index[problem.network.pipes[pipe].id] for pipe in problem.sized], dtype=int)
        self.bores = np.tile(network.graph.diameter[:, None], len(problem.sizes))
        self.costs = np.zeros(self.bores.shape)
        self.bores[self.sized], self.costs[self.sized] = problem.bores[problem.sized], problem.costs
        self._today = self.spread(problem.today)
        self._fires: list[tuple[FireEngine, FireLimit]] = []
        self._engine: PeriodEngine | None = None
        self._most_steps = budget.steps_for_designs(self._options.evaluations, network)
        self._runs = budget.for_designs(self._options.evaluations).runs_through_time(network, len(times))

    def __enter__(self) -> WholeRun:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def spread(self, genes: Ints) -> Ints:
        design = np.zeros(len(self._pipes), dtype=int)
        design[self.sized] = genes
        return design

    def sound(self, front: Designs) -> Designs:
        """A spread of the front's designs, each widened until it holds. Empty if none can be made to."""
        self._open()
        rows = np.unique(np.linspace(0, len(front) - 1, np.clip(self._runs // 2, *_DESIGNS)).round().astype(int))
        base, found = np.zeros(len(self._pipes), dtype=int), [front[:0]]
        for row in rows.tolist():
            is_first, design = len(found) == 1, front[[row]]
            for _ in range(_MENDINGS):
                wanted, lift = self.spread(design.genes[0]), float(design.lift[0])
                mended = self._mended(wanted, base, lift, is_first)
                if mended is None or design.violation[0]:
                    break
                if (mended == wanted).all():
                    found.append(design)
                    base = mended if is_first else base
                    break
                design = self._problem.evaluate(mended[None, self.sized])
        self._most_steps = sys.maxsize
        if len(found) == 1 and not self._fires and self._holds(self._today, 0.0):
            # Any other design moves the hours at which pumps switch, and with them someone's pressure.
            found.append(self._problem.evaluate(self._problem.today[None]))
        sound = Designs.joined(found)
        return best_front(sound, len(sound))

    def _open(self) -> None:
        network, options = self._network, self._options
        for time in {self._time_s, 0} if options.fire_flow_lps else ():
            steady = snapshot(network, time, self._feedback)
            engine = self._stack.enter_context(FireEngine(steady, options.fire_flow_lps or 0, self._feedback))
            rule = FireRule(engine, options.fire_pressure_m, options.fire_everywhere)
            self._fires.append((engine, FireLimit(engine, self.bores, self.costs, rule)))
        if not self._times[-1]:
            return
        period = PeriodEngine(network.with_options(demand_model="DDA"), self._times[-1], feedback=self._feedback)
        self._engine = self._stack.enter_context(period)
        self._highest = np.array([options.highest_pressure_m(junction.id) for junction in network.junctions])
        flows = period.sampled(self._times, lambda _: np.abs(period.flows()), self._feedback)
        self._busiest = np.zeros(len(self._pipes)) if flows is None else flows.max(axis=0)[: len(self._pipes)]
        unknown = np.full((1, len(network.junctions)), np.inf)
        pressures, misses, levels = self._run(period, network.graph.diameter, 0.0) or (unknown, np.zeros(1), None)
        # What today's network misses through the run, a design may miss too. A warning will say so.
        self._allowed = np.where(misses > 0, misses + AS_TODAY_M, _ROUNDING)
        self._pressure = PressureRule(pressures, customers_in(network, self._times), options.service_pressure_m)
        self._tanks = TankRule(network, self._times, levels)

    def _run(self, engine: PeriodEngine, diameters: Floats, lift: float) -> tuple[Floats, Floats, Floats] | None:
        """Pressures through time; by how much each highest pressure and velocity is passed; and tank levels."""
        graph, options = self._network.graph, self._options
        self._set(engine, diameters, lift)

        def read(step: Step) -> Floats:
            speeds = velocity(engine.flows()[: len(diameters)], diameters) if options.max_velocity_ms else np.zeros(0)
            return np.append(np.where(step.lasting, engine.heads(), np.nan), speeds)

        values = engine.sampled(self._times, read, self._feedback)
        if values is None:
            return None
        heads, speeds = np.hsplit(values, [graph.node_count])
        pressure = self._network.pressures(heads)[:, graph.junctions]
        too_fast = np.nan_to_num(speeds).max(axis=0) - (options.max_velocity_ms or 0)
        misses = np.append(np.nan_to_num(pressure).max(axis=0) - self._highest, too_fast)
        return pressure, misses, (heads - graph.elevation)[:, graph.tanks]

    def _set(self, engine: Engine, diameters: Floats, lift: float) -> None:
        engine.set_diameters(diameters)
        if self._problem.is_pumped:
            raised = with_lift(engine.network, lift, self._time_s).reservoirs
            engine.set_reservoir_heads(np.array([reservoir.head_m for reservoir in raised]))

    def _is_today(self, design: Ints) -> bool:
        return bool((self.bores[self._pipes, design] == self._network.graph.diameter).all())

    def _holds(self, design: Ints, lift: float) -> bool:
        if self._engine is None or (self._is_today(design) and not lift):
            return True
        if self._engine.steps_solved > self._most_steps:
            return False
        run = self._run(self._engine, self.bores[self._pipes, design], lift)
        if run is None or self._pressure.shortfall_m(run[0]).max() > ROUNDING_M:
            return False
        return bool((run[1] <= self._allowed).all()) and self._tanks.holds(run[2])

    def _mended(self, design: Ints, base: Ints, lift: float, thorough: bool) -> Ints | None:
        """``base`` is the cheapest design that holds, whose fire flows were all tried."""
        if self._fires and not thorough:
            design = np.maximum(design, base)
        for engine, limit in self._fires:
            self._set(engine, self.bores[self._pipes, design], lift)
            design = limit.widened(design, thorough)
        if self._holds(design, lift):
            return design
        if not thorough and self._holds(np.maximum(design, base), lift):
            return np.maximum(design, base)
        capacity = 1000 * area_m2(self.bores)
        for speed in _SPEEDS_MS:
            needed = (capacity * speed < self._busiest[:, None] + 1e-9).sum(axis=1)
            wider = np.maximum(design, np.minimum(needed, self._today))
            if self._holds(wider, lift):
                return self._trimmed(wider, design, lift) if thorough else wider
        return None

    def _trimmed(self, design: Ints, least: Ints, lift: float) -> Ints:
        """Group testing: gives back what widening it can, a size at a time, and halves a batch that fails."""
        is_free, runs = np.ones(len(design), dtype=bool), self._runs
        while runs > 0 and len(pipes := np.flatnonzero(is_free & (design > least))):
            saving = self.costs[pipes, design[pipes]] - self.costs[pipes, design[pipes] - 1]
            speed = velocity(self._busiest[pipes], self.bores[pipes, design[pipes]])
            slow_and_dear_first = pipes[np.argsort(speed**2 / np.maximum(saving, 1e-9), kind="stable")]
            batches = np.array_split(slow_and_dear_first, min(len(pipes), _BATCHES))
            while batches and runs > 0:
                batch = batches.pop(0)
                runs -= 1
                trial = design - np.isin(self._pipes, batch)
                if self._holds(trial, lift):
                    design = trial
                elif len(batch) > 1 + len(pipes) // self._runs:
                    batches += np.array_split(batch, 2)
                else:
                    is_free[batch] = False
        return design
