"""Adjoint sensitivities: how heads at a few nodes answer a change anywhere, by one linear solve a node.

Linearised, the network is A dH = -dq, with A the Laplacian of the links' conductances dQ/dh, as in the global gradient
algorithm that EPANET uses (Todini and Pilati 1988). An output c' H then moves by -z' dq, where A' z = c.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, csc_matrix
from scipy.sparse.linalg import splu

from ..network.elements import Pump, Tank
from ..network.graph import Graph
from ..network.model import Network
from ..numeric import mask_of
from ..types import Bools, Floats, Ints
from . import toolkit as en
from .engine import Engine
from .friction import Friction
from .period import PeriodEngine

# Conductances are in L/s for a metre of head.
_CLOSED, _WIDE_OPEN = 1e-7, 1e5
# Head loss has no slope at zero flow, but a burst is not infinitely small.
TYPICAL_CHANGE_LPS = 0.3


class Jacobian:
    """The network's equations, linearised at the engine's latest solution."""

    def __init__(self, engine: Engine, typical_change_lps: float = TYPICAL_CHANGE_LPS) -> None:
        self._typical_lps = typical_change_lps
        network = self._network = engine.network
        self._engine = engine
        self.friction, self.diameters_mm = Friction(network), engine.graph.diameter
        self._states = engine.link_reader(en.STATE, np.arange(engine.graph.link_count))
        self._regulates = engine.graph.of_type("PRV", "PSV")
        self._breaks, self._limits_flow = engine.graph.of_type("PBV"), engine.graph.of_type("FCV")
        self._emitters = np.array([junction.emitter for junction in network.junctions])

    def factorised(self, supplied: Bools) -> Factorised:
        """It stays true of this solution when the engine has moved on."""
        heads, flows, states = self._engine.heads(), self._engine.flows(), self._states()
        holding = np.flatnonzero(self._regulates & (states == en.STATE_ACTIVE))
        graph = self._network.graph
        conductance = self._conductances(flows, np.abs(heads[graph.start] - heads[graph.end]), states)
        conductance[(states <= en.STATE_CLOSED) | ~supplied[graph.start] | ~supplied[graph.end]] = _CLOSED
        conductance[holding] = _CLOSED
        return Factorised(graph, self._balance(heads, conductance, holding), conductance, flows, holding, supplied)

    def _balance(self, heads: Floats, conductance: Floats, holding: Ints) -> coo_matrix:
        """Each node's change in outflow.

        The unknowns are the changes in head, then in flow through ``holding`` valves.
        """
        graph = self._network.graph
        start, end, extra = graph.start, graph.end, graph.node_count + np.arange(len(holding))
        held = np.where(graph.link_type[holding] == "PRV", end[holding], start[holding])
        junctions, ones = np.arange(graph.junction_count), np.ones(len(holding))
        exponent = self._network.options.emitter_exponent
        pressure = np.maximum((heads - graph.elevation)[junctions], 1.0)
        leaking = exponent * self._emitters * pressure ** (exponent - 1) + 1e-9
        rows = np.concatenate([start, end, start, end, start[holding], end[holding], extra, extra, junctions])
        columns = np.concatenate([start, end, end, start, extra, extra, held, extra, junctions])
        values = np.concatenate(
            [conductance, conductance, -conductance, -conductance, ones, -ones, ones, 1e-9 * ones, leaking]
        )
        size = graph.node_count + len(holding)
        return coo_matrix((values, (rows, columns)), shape=(size, size))

    def _conductances(self, flows: Floats, drops: Floats, states: Floats) -> Floats:
        graph, network = self._network.graph, self._network
        pipes, flows = graph.pipe_count, np.abs(flows)
        # A valve's loss goes with the square of its flow.
        slope = 2 * drops / np.maximum(flows, self._typical_lps)
        slope[:pipes] = self.friction.gradient(np.hypot(flows[:pipes], self._typical_lps), self.diameters_mm)
        for link, pump in enumerate(network.pumps, pipes):
            slope[link] = _pump_slope(network, pump, max(flows[link], 1e-3), drops[link])
        active = states == en.STATE_ACTIVE
        slope[self._breaks & active] = 0
        slope[self._limits_flow & active] = 1 / _CLOSED
        return 1 / np.maximum(slope, 1 / _WIDE_OPEN)


class Responses(NamedTuple):
    """A row for each output, in m or L/s, with the tanks held as they are."""

    by_demand: Floats
    """For 1 L/s more drawn at each junction."""
    by_lift: Floats
    """For a metre less loss in each link, along its flow."""
    by_source: Floats
    """For a metre more head at each reservoir and tank."""
    by_setting: Floats
    """For a metre more head that each link holds; 0 but for a PRV or PSV that is at work."""


class Factorised:
    """The linearised equations at one solution, solved by LU factors."""

    def __init__(
        self, graph: Graph, balance: coo_matrix, conductance: Floats, flows: Floats, holding: Ints, supplied: Bools
    ) -> None:
        self.balance, self.flows, self.size = balance, flows, balance.shape[0]
        self._graph, self._conductance, self._holding, self._supplied = graph, conductance, holding, supplied
        # A source's balance gives way to its fixed head.
        sources = np.flatnonzero(graph.is_source)
        free = ~mask_of(sources, self.size)[balance.row]
        rows, columns = np.append(balance.row[free], sources), np.append(balance.col[free], sources)
        self._transposed = csc_matrix(
            (np.append(balance.data[free], np.ones(len(sources))), (columns, rows)), balance.shape
        )

    def _solve(self, columns: Floats) -> Floats:
        """The factors are not kept, since they take megabytes and a calibration holds hundreds of these."""
        return splu(self._transposed, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01).solve(columns)

    def of_outputs(self, outputs: Floats) -> Responses:
        """``outputs`` has a column of weights on the unknowns for each."""
        graph, adjoint = self._graph, self._solve(outputs).T
        free = adjoint[:, : graph.node_count] * ~graph.is_source
        by_setting = np.zeros((len(adjoint), graph.link_count))
        by_setting[:, self._holding] = adjoint[:, graph.node_count :]
        return Responses(
            by_demand=-adjoint[:, graph.junctions] * self._supplied[graph.junctions],
            by_lift=self._conductance * np.sign(self.flows) * (free[:, graph.end] - free[:, graph.start]),
            by_source=adjoint[:, graph.junction_count : graph.node_count],
            by_setting=by_setting,
        )

    def responses(self, nodes: Ints, links: Ints) -> Responses:
        """Of the heads at those nodes, then the flows in those links."""
        graph, conductance = self._graph, self._conductance[links]
        outputs, columns = np.zeros((self.size, len(nodes) + len(links))), len(nodes) + np.arange(len(links))
        outputs[nodes, np.arange(len(nodes))] = 1
        outputs[graph.start[links], columns] = conductance
        outputs[graph.end[links], columns] = -conductance
        is_holding = np.isin(links, self._holding)
        outputs[graph.node_count + np.searchsorted(self._holding, links[is_holding]), columns[is_holding]] = 1
        responses = self.of_outputs(outputs)
        responses.by_lift[columns, links] += conductance * np.sign(self.flows[links])
        return responses

    def closing_losses_m(self, links: Ints) -> Floats:
        """The further loss in each link that would stop its flow: a rank-one estimate of the head across it if shut."""
        graph, columns = self._graph, np.arange(len(links))
        across = np.zeros((self.size, len(links)))
        across[graph.start[links], columns] = 1
        across[graph.end[links], columns] = -1
        across[np.flatnonzero(graph.is_source)] = 0
        resistance = (across * self._solve(across)).sum(axis=0)
        # The link in series with the rest of the network between its ends.
        around = self._conductance[links] * (1 - self._conductance[links] * resistance)
        return np.abs(self.flows[links]) / np.maximum(around, _CLOSED)


class Linearised(Jacobian):
    """Linearises whatever step the engine is on."""

    def __init__(
        self,
        engine: PeriodEngine,
        observed: Ints,
        held_tanks: Collection[int] = (),
        typical_change_lps: float = TYPICAL_CHANGE_LPS,
    ) -> None:
        """The levels of the nodes in ``held_tanks`` are measured, so no demand moves them."""
        self._held = held_tanks
        super().__init__(engine, typical_change_lps)
        network, graph = engine.network, engine.graph
        self._observed = observed
        self._tanks = np.arange(graph.node_count - len(network.tanks), graph.node_count)
        self._levels = np.zeros((len(self._tanks), graph.junction_count))
        self._filling: tuple[Floats, Floats] | None = None
        self._time = 0

    def response(self, time_s: int, supplied: Bools) -> Floats:
        """Metres at each observed node for 1 L/s drawn at each junction since the first call, tank levels included."""
        tanks = self._tanks
        if self._filling is not None and len(tanks):
            by_demand, by_level = self._filling
            elapsed = time_s - self._time
            self._levels = np.linalg.solve(np.eye(len(tanks)) - elapsed * by_level, self._levels + elapsed * by_demand)
        heads = self._engine.heads()
        system = self.factorised(supplied)
        outputs = np.zeros((system.size, len(self._observed) + len(tanks)))
        outputs[self._observed, np.arange(len(self._observed))] = 1
        areas = np.array(
            [tank_area_m2(self._network, tank, head) for tank, head in zip(self._network.tanks, heads[tanks])]
        )
        areas[np.isin(tanks, list(self._held))] = np.inf
        outputs[:, len(self._observed) :] = -system.balance.tocsr()[tanks].toarray().T / (1000 * areas)
        responses = system.of_outputs(outputs)
        by_demand, by_level = responses.by_demand, responses.by_source[:, len(self._network.reservoirs) :]
        seen = len(self._observed)
        self._filling, self._time = (by_demand[seen:], by_level[seen:]), time_s
        return by_demand[:seen] + by_level[:seen] @ self._levels


def _pump_slope(network: Network, pump: Pump, flow: float, gain: float) -> float:
    """Metres less for one more L/s, at the nominal speed."""
    if not pump.curve:
        return gain / flow
    flows, heads = np.array(network.curves[pump.curve].points).T
    if len(flows) == 1:
        return float(2 / 3 * heads[0] * flow / flows[0] ** 2)
    if len(flows) == 3 and flows[0] == 0:
        exponent = np.log((heads[0] - heads[2]) / (heads[0] - heads[1])) / np.log(flows[2] / flows[1])
        return float(exponent * (heads[0] - heads[1]) * (flow / flows[1]) ** exponent / flow)
    piece = int(np.clip(np.searchsorted(flows, flow), 1, len(flows) - 1))
    return float((heads[piece - 1] - heads[piece]) / (flows[piece] - flows[piece - 1]))


def tank_area_m2(network: Network, tank: Tank, head: float) -> float:
    if not tank.curve:
        return np.pi / 4 * tank.diam_m**2 or np.inf
    levels, volumes = np.array(network.curves[tank.curve].points).T
    piece = int(np.clip(np.searchsorted(levels, head - tank.elev_m), 1, len(levels) - 1))
    return max(float((volumes[piece] - volumes[piece - 1]) / (levels[piece] - levels[piece - 1])), 1e-3)
