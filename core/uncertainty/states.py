"""Moments of a network as steady states, with tanks and pumps as they then were, and an engine that solves them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.demands import Demands
from ..hydraulics.engine import Engine
from ..hydraulics.friction import Friction
from ..hydraulics.opening import NEXT_TO_ZERO
from ..hydraulics.period import PeriodEngine
from ..hydraulics.resume import coarsened
from ..hydraulics.sensitivity import Jacobian
from ..hydraulics.snapshot import at_demands_of
from ..messages import require, tr
from ..network.controls import controlled_links
from ..network.elements import EMPTY_LEVEL_M
from ..network.graph import Graph, Reach
from ..network.model import Network
from ..observed.metered import Metered, drive, without_metered_controls
from ..observed.thresholds import FULL_WITHIN_M
from ..types import Bools, Floats, Ints
from .prior import Errors, Prior
from .roughness import roughened

CLOSED, OPEN = -1.0, 0.0
# Differences between solves are centimetres, so they must be finer than a model usually asks.
_ACCURACY = 1e-4
# Calibration makes small changes, so it takes the slope of a head loss nearer to no flow than a burst does.
_TYPICAL_CHANGE_LPS = 0.05
# An unmeasured level is off by this share of its tank's depth, and by at most so many m; a measured one by the last.
_LEVEL_SHARE, _MOST_LEVEL_SD_M, _MEASURED_SD_M = 0.3, 1.5, 0.02
# EPANET refuses a level that rounds past a tank's limit.
_HAIR_M = 5e-5


class State(NamedTuple):
    time_s: int
    demand_lps: Floats
    """The model's, by junction."""
    levels_m: Floats
    level_sd_m: Floats
    links: dict[int, float]
    """Each pump and controlled link: ``CLOSED``, ``OPEN``, or its setting or speed."""


def states_at(network: Network, times: Ints, step_s: int, metered: Metered | None, feedback: Feedback) -> list[State]:
    """From a run in steps of ``step_s``, with tanks and pumps as ``metered`` where they were. ``times`` are sorted."""
    graph, demands = network.graph, Demands(network).of_junctions(times)
    depths = np.array([0 if tank.is_fixed else tank.max_m - tank.min_m for tank in network.tanks])
    switched = sorted({network.link_index[name] for name in controlled_links(network)} | set(_pumps(graph).tolist()))
    if not network.tanks and not switched:
        return [State(time, demand, depths, depths, {}) for time, demand in zip(times.tolist(), demands)]
    model = coarsened(without_metered_controls(network, metered) if metered else network, step_s)
    states: dict[int, State] = {}
    with PeriodEngine(model, times[-1], feedback=feedback) as engine:
        pump_speeds = engine.link_reader(en.SETTING, _pumps(graph))
        for step in engine.steps_at(times, feedback, partial(drive, engine, metered) if metered else None):
            links = {pump: speed or CLOSED for pump, speed in zip(_pumps(graph).tolist(), pump_speeds().tolist())}
            for link, is_shut, setting in zip(engine.controlled.tolist(), *engine.control_state()):
                is_plain = graph.link_type[link] in ("PIPE", "GPV")
                links[link] = (
                    CLOSED if is_shut else OPEN if is_plain else setting * engine.units.setting(graph.link_type[link])
                )
            for row in range(len(times))[step.rows]:
                levels = (engine.heads() - graph.elevation)[graph.tanks]
                level_sd = np.minimum(_LEVEL_SHARE * depths, _MOST_LEVEL_SD_M)
                if metered and times[row] in metered.times:
                    read = metered.levels[np.searchsorted(metered.times, times[row])]
                    tanks, read = metered.tanks[~np.isnan(read)] - graph.tanks.start, read[~np.isnan(read)]
                    tops = np.array([network.tanks[tank].max_m for tank in tanks])
                    levels[tanks], level_sd[tanks] = np.where(read > tops - FULL_WITHIN_M, tops, read), _MEASURED_SD_M
                states[row] = State(int(times[row]), demands[row], levels, level_sd, links)
    require(len(states) == len(times), tr("The network is unbalanced at these times. Run 'Simulate' to find where."))
    return list(states.values())


def _pumps(graph: Graph) -> Ints:
    return np.flatnonzero(graph.of_type("PUMP"))


class StateEngine(Engine):
    """Solves any state of the model, with any errors and any links shut. Demands are met in full."""

    def __init__(self, prior: Prior, feedback: Feedback) -> None:
        self._model, self._prior, self._feedback = prior.network, prior, feedback
        super().__init__(at_demands_of(self._model, 0).with_options(demand_model="DDA"), _ACCURACY, feedback)
        self._watches_tanks = True
        self.jacobian, self.reach = Jacobian(self, _TYPICAL_CHANGE_LPS), Reach(self.graph)
        self.own_roughness = np.array([pipe.roughness for pipe in self._model.pipes])
        self._moving = np.flatnonzero([not tank.is_fixed for tank in self._model.tanks])
        self._floors, self._tops = np.reshape([(tank.min_m, tank.max_m) for tank in self._model.tanks], (-1, 2)).T
        self.demand_lps = np.full(self.graph.junction_count, np.nan)
        """Of the latest solve."""
        self._supplies: dict[bytes, Bools] = {}

    def adjust(self, errors: Errors, shut: Sequence[int] = (), reopened: Sequence[int] = ()) -> None:
        """For the solves that follow."""
        self.errors, self._demand_factor = errors, errors.demand_factor
        self.roughness = roughened(
            self._model.options.headloss, self.own_roughness, self.graph.diameter, errors.log_resistance
        )
        self.set_roughness(self.roughness)
        self.jacobian.friction = Friction(self._model, self.roughness)
        settings = np.array([self._model.valves[link - self.graph.link_count].setting for link in self._prior.valves])
        self._links = dict(
            zip(self._prior.valves.tolist(), np.maximum(settings + errors.setting_m, NEXT_TO_ZERO).tolist())
        )
        self._links.update({**dict.fromkeys(reopened, OPEN), **dict.fromkeys(shut, CLOSED)})

    def closed_in(self, state: State) -> Bools:
        closed = self.graph.closed.copy()
        for link, value in {**state.links, **self._links}.items():
            closed[link] = value == CLOSED
        return closed

    def solve(self, state: State, hydrant: int = 0, flow_lps: float = 0.0) -> Bools | None:
        """With that flow drawn at the ``hydrant`` as well. Returns the nodes that have water; None if unbalanced."""
        self._feedback.step()
        supplied = self._supplied(state)
        demand = state.demand_lps * self._demand_factor
        demand[hydrant] += flow_lps
        demand *= supplied[self.graph.junctions]
        changed = np.flatnonzero(demand != self.demand_lps)
        self.project.set_demands(0, changed, demand[changed] / self.units.flow)
        self.demand_lps = demand
        self.emitters.supply(supplied[self.graph.junctions])
        heads = [r.head_m for r in self._model.reservoirs] + self.errors.head_m / self._prior.mean_multipliers
        self.set_reservoir_heads(
            heads * [self._model.multiplier(r.pattern, state.time_s) for r in self._model.reservoirs]
        )
        levels = np.clip(state.levels_m, self._floors + _HAIR_M, self._tops - _HAIR_M)[self._moving]
        self.project.set_nodes(en.TANK_LEVEL, self.graph.tanks.start + self._moving, levels / self.units.length)
        self.held = {}
        for link, value in {**state.links, **self._links}.items():
            if value in (CLOSED, OPEN):
                self.held[en.STATUS, link] = float(value == OPEN)
            else:
                self.held[en.SETTING, link] = value / self.units.setting(self.graph.link_type[link])
        return supplied if self.solve_with_retries() else None

    def _supplied(self, state: State) -> Bools:
        closed, sources = self.closed_in(state), self.graph.is_source.copy()
        sources[self.graph.tanks.start + self._moving] = (state.levels_m > self._floors + EMPTY_LEVEL_M)[self._moving]
        inflows = np.pad(state.demand_lps < 0, (0, self.graph.node_count - self.graph.junction_count))
        key = np.packbits(np.concatenate([closed, sources, inflows])).tobytes()
        if key not in self._supplies:
            self._supplies[key] = self.reach.supplied(sources, closed, inflows) | self.graph.is_source
        return self._supplies[key]
