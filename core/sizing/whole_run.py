"""The search sees one hour. A design must also keep its tanks filled, serve other hours, and give fire flows."""

from __future__ import annotations

from contextlib import ExitStack

import numpy as np

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.demands import Demands
from ..hydraulics.engine import Engine
from ..hydraulics.friction import area_m2, velocity
from ..hydraulics.period import PeriodEngine, Step
from ..hydraulics.snapshot import snapshot
from ..network.edit import with_lift
from ..network.model import Network
from ..service.fire import FireEngine, needed_pressures
from ..types import Floats, Ints
from .fire_limit import FireLimit
from .front import best_front
from .problem import AS_TODAY_M, Designs, Problem

_SPEEDS_MS = (2.0, 1.4, 1.0, 0.7, 0.45, 0.25, 0.1, 0.0)
_RESERVE = 0.1
# Runs are rationed by links times steps, for each solve of the search's budget.
_WORK_A_SOLVE = 200
_DESIGNS = (6, 60)


class WholeRun:
    """Use in a ``with`` block. A design here is a choice for every pipe of the ``network``, sized or not."""

    def __init__(self, network: Network, problem: Problem, times: Ints, time_s: int, feedback: Feedback) -> None:
        self._network, self._problem, self._times, self._time_s = network, problem, times, time_s
        self._feedback, self._options = feedback.part(0, 0, quiet=True), problem.options
        self._stack, self._pipes = ExitStack(), np.arange(len(network.pipes))
        self.sized = np.array([network.link_index[problem.network.pipes[pipe].id] for pipe in problem.sized], dtype=int)
        self.bores = np.tile(network.graph.diameter[:, None], len(problem.sizes))
        self.costs = np.zeros(self.bores.shape)
        self.bores[self.sized], self.costs[self.sized] = problem.bores[problem.sized], problem.costs
        self._today = self.spread(problem.today)
        self._fires: list[tuple[FireEngine, FireLimit]] = []
        self._engine: PeriodEngine | None = None
        self._runs = int(self._options.evaluations * _WORK_A_SOLVE / (len(times) * (len(network.links) + 500)))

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
            for _ in range(3):
                wanted, lift = self.spread(design.genes[0]), float(design.lift[0])
                mended = self._mended(wanted, base, lift, is_first)
                if mended is None or design.violation[0]:
                    break
                if (mended == wanted).all():
                    found.append(design)
                    base = mended if is_first else base
                    break
                design = self._problem.evaluate(mended[None, self.sized])
        sound = Designs.joined(found)
        return best_front(sound, len(sound))

    def _open(self) -> None:
        network, options = self._network, self._options
        for time in {self._time_s, 0} if options.fire_flow_lps else ():
            engine = self._stack.enter_context(
                FireEngine(snapshot(network, time, self._feedback), options.fire_flow_lps or 0, self._feedback)
            )
            residuals = engine.residuals_m(np.arange(len(network.junctions)))
            needed = needed_pressures(residuals, options.fire_pressure_m, options.fire_everywhere)
            self._fires.append((engine, FireLimit(engine, self.bores, self.costs, needed)))
        if not self._times[-1]:
            return
        period = self._engine = self._stack.enter_context(
            PeriodEngine(network.with_options(demand_model="DDA"), self._times[-1], feedback=self._feedback)
        )
        demands, count = Demands(network), len(network.junctions)
        self._draws = np.array([demands.at(time)[:count] > 0 for time in self._times])
        flows = period.sampled(self._times, lambda _: np.abs(period.flows()), self._feedback)
        self._busiest = np.zeros(len(self._pipes)) if flows is None else flows.max(axis=0)[: len(self._pipes)]
        today = self._misses(network.graph.diameter, 0.0)
        # What today's network misses through the run, a design may miss too. A warning will say so.
        self._allowed = 1e-3 if today is None else np.where(today > 0, today + AS_TODAY_M, 1e-3)

    def _misses(self, diameters: Floats, lift: float) -> Floats | None:
        """By how much each limit is missed at its worst: low and high pressures, tank levels and velocities."""
        engine, network, options = self._engine, self._network, self._options
        if engine is None:
            return None
        self._set(engine, diameters, lift)
        count, nodes = len(network.junctions), len(network.nodes)

        def read(step: Step) -> Floats:
            heights = np.where(step.lasting, engine.heads() - network.graph.elevation, np.nan)
            return (
                np.append(heights, velocity(engine.flows()[: len(diameters)], diameters))
                if options.max_velocity_ms
                else heights
            )

        values = engine.sampled(self._times, read, self._feedback)
        if values is None:
            return None
        pressure = np.nan_to_num(values[:, :count] * network.options.specific_gravity)
        reserves = [tank.min_m + _RESERVE * (tank.max_m - tank.min_m) for tank in network.tanks]
        return np.concatenate(
            [
                np.where(self._draws, options.service_pressure_m - pressure, -1).max(axis=0),
                pressure.max(axis=0) - [options.highest_pressure_m(junction.id) for junction in network.junctions],
                reserves - values[:, nodes - len(reserves) : nodes].min(axis=0),
                # A tank that starts empty must still fill.
                reserves - values[len(values) // 3 :, nodes - len(reserves) : nodes].min(axis=0),
                np.nan_to_num(values[:, nodes:]).max(axis=0) - (options.max_velocity_ms or 0),
            ]
        )

    def _set(self, engine: Engine, diameters: Floats, lift: float) -> None:
        engine.set_diameters(diameters)
        if self._problem.is_pumped:
            heads = np.array([source.head_m for source in with_lift(engine.network, lift, self._time_s).reservoirs])
            engine.project.set_nodes(
                en.ELEVATION, len(engine.network.junctions) + np.arange(len(heads)), heads / engine.units.length
            )

    def _holds(self, design: Ints, lift: float) -> bool:
        if self._engine is None:
            return True
        misses = self._misses(self.bores[self._pipes, design], lift)
        return misses is not None and bool((misses <= self._allowed).all())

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
        """Gives back what widening it can, a size at a time, trying many pipes together first."""
        is_free, runs = np.ones(len(design), dtype=bool), self._runs
        while runs > 0 and len(pipes := np.flatnonzero(is_free & (design > least))):
            saving = self.costs[pipes, design[pipes]] - self.costs[pipes, design[pipes] - 1]
            speed = velocity(self._busiest[pipes], self.bores[pipes, design[pipes]])
            batches = np.array_split(
                pipes[np.argsort(speed**2 / np.maximum(saving, 1e-9), kind="stable")], min(len(pipes), 6)
            )
            while batches and runs > 0:
                batch, runs = batches.pop(0), runs - 1
                trial = design - np.isin(self._pipes, batch)
                if self._holds(trial, lift):
                    design = trial
                elif len(batch) > 1 + len(pipes) // self._runs:
                    batches += np.array_split(batch, 2)
                else:
                    is_free[batch] = False
        return design
