"""Adjoint sensitivities: how heads at a few nodes answer a change anywhere, by one linear solve a node.

Linearised, the network is A dH = -dq, with A the Laplacian of the links' conductances dQ/dh, as in the global gradient
algorithm that EPANET uses (Todini and Pilati 1988). An output c' H then moves by -z' dq, where A' z = c.
"""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import splu

from ..network.elements import Pump, Tank
from ..network.model import Network
from ..types import Bools, Floats, Ints
from . import toolkit as en
from .engine import Engine
from .friction import Friction
from .period import PeriodEngine

# Conductances are in L/s for a metre of head.
_CLOSED, _WIDE_OPEN = 1e-7, 1e5
# Head loss has no slope at zero flow, but a burst is not infinitely small.
_TYPICAL_CHANGE_LPS = 0.3


class Jacobian:
    """The network's equations, linearised at the engine's latest solution."""

    def __init__(self, engine: Engine) -> None:
        network = self._network = engine.network
        self._engine = engine
        self.friction, self.diameters_mm = Friction(network), engine.graph.diameter
        self._states = engine.link_reader(en.STATE, np.arange(engine.graph.link_count))
        self._emitters = np.array([junction.emitter for junction in network.junctions])

    def lift_worth(self, weights: Floats, supplied: Bools) -> Floats:
        """For each link, how much a weighted sum of the junctions' heads rises for a metre less loss along its flow."""
        _, system, conductance = self._equations(self._engine.heads(), supplied)
        adjoint = _solved(system, np.append(weights, np.zeros(system.shape[0] - len(weights))))
        return self._by_lift(adjoint[None], conductance)[0]

    def responses(self, nodes: Ints, links: Ints, supplied: Bools) -> tuple[Floats, Floats]:
        """How the heads at those nodes, then the flows in those links, change with the tanks held as they are.

        For 1 L/s more drawn at each junction; and for a metre less loss in each link.
        """
        graph = self._network.graph
        _, system, conductance = self._equations(self._engine.heads(), supplied)
        outputs, columns = np.zeros((system.shape[0], len(nodes) + len(links))), len(nodes) + np.arange(len(links))
        outputs[nodes, np.arange(len(nodes))] = 1
        outputs[graph.start[links], columns] = conductance[links]
        outputs[graph.end[links], columns] = -conductance[links]
        holding = self._holding()
        is_holding = np.isin(links, holding)
        outputs[graph.node_count + np.searchsorted(holding, links[is_holding]), columns[is_holding]] = 1
        adjoint = _solved(system, outputs).T
        by_lift = self._by_lift(adjoint, conductance)
        by_lift[columns, links] += conductance[links] * np.sign(self._engine.flows()[links])
        return -adjoint[:, : graph.junction_count] * supplied[: graph.junction_count], by_lift

    def _by_lift(self, adjoint: Floats, conductance: Floats) -> Floats:
        graph = self._network.graph
        free = adjoint[:, : graph.node_count] * ~graph.is_source
        return conductance * np.sign(self._engine.flows()) * (free[:, graph.end] - free[:, graph.start])

    def _holding(self) -> Ints:
        return np.flatnonzero(self._network.graph.of_type("PRV", "PSV") & (self._states() == en.STATE_ACTIVE))

    def _equations(self, heads: Floats, supplied: Bools) -> tuple[csr_matrix, csr_matrix, Floats]:
        """Each node's change in outflow, the same with fixed heads imposed, and each link's conductance.

        The unknowns are the changes in head, then in flow through each valve that is holding a pressure.
        """
        graph, states = self._network.graph, self._states()
        holding = self._holding()
        conductance = self._conductances(self._engine.flows(), np.abs(heads[graph.start] - heads[graph.end]), states)
        conductance[(states <= en.STATE_CLOSED) | ~supplied[graph.start] | ~supplied[graph.end]] = _CLOSED
        conductance[holding] = _CLOSED
        start, end, extra = graph.start, graph.end, graph.node_count + np.arange(len(holding))
        held = np.where(graph.link_type[holding] == "PRV", end[holding], start[holding])
        junctions, ones = np.arange(graph.junction_count), np.ones(len(holding))
        exponent, pressure = (
            self._network.options.emitter_exponent,
            np.maximum((heads - graph.elevation)[junctions], 1.0),
        )
        leaking = exponent * self._emitters * pressure ** (exponent - 1) + 1e-9
        rows = np.concatenate([start, end, start, end, start[holding], end[holding], extra, extra, junctions])
        columns = np.concatenate([start, end, end, start, extra, extra, held, extra, junctions])
        values = np.concatenate(
            [conductance, conductance, -conductance, -conductance, ones, -ones, ones, 1e-9 * ones, leaking]
        )
        size = graph.node_count + len(holding)
        balance = csr_matrix((values, (rows, columns)), shape=(size, size))
        fixed = np.append(graph.is_source, np.zeros(len(holding)))
        return balance, diags(1 - fixed) @ balance + diags(fixed), conductance

    def _conductances(self, flows: Floats, drops: Floats, states: Floats) -> Floats:
        graph, network = self._network.graph, self._network
        pipes, flows = graph.pipe_count, np.abs(flows)
        # A valve's loss goes with the square of its flow.
        slope = 2 * drops / np.maximum(flows, _TYPICAL_CHANGE_LPS)
        slope[:pipes] = self.friction.gradient(np.hypot(flows[:pipes], _TYPICAL_CHANGE_LPS), self.diameters_mm)
        for link, pump in enumerate(network.pumps, pipes):
            slope[link] = _pump_slope(network, pump, max(flows[link], 1e-3), drops[link])
        active = states == en.STATE_ACTIVE
        slope[graph.of_type("PBV") & active] = 0
        slope[graph.of_type("FCV") & active] = 1 / _CLOSED
        return 1 / np.maximum(slope, 1 / _WIDE_OPEN)


def _solved(system: csr_matrix, outputs: Floats) -> Floats:
    return splu(system.T.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01).solve(outputs)


class Linearised(Jacobian):
    """Linearises whatever step the engine is on."""

    def __init__(self, engine: PeriodEngine, observed: Ints, held_tanks: Collection[int] = ()) -> None:
        """The levels of the nodes in ``held_tanks`` are measured, so no demand moves them."""
        self._held = held_tanks
        super().__init__(engine)
        network, graph = engine.network, engine.graph
        self._observed = observed
        self._tanks = np.arange(graph.node_count - len(network.tanks), graph.node_count)
        self._levels = np.zeros((len(self._tanks), graph.junction_count))
        self._filling: tuple[Floats, Floats] | None = None
        self._time = 0

    def response(self, time_s: int, supplied: Bools) -> Floats:
        """Metres at each observed node for 1 L/s drawn at each junction since the first call, tank levels included."""
        graph, tanks = self._network.graph, self._tanks
        if self._filling is not None and len(tanks):
            by_demand, by_level = self._filling
            elapsed = time_s - self._time
            self._levels = np.linalg.solve(np.eye(len(tanks)) - elapsed * by_level, self._levels + elapsed * by_demand)
        heads = self._engine.heads()
        balance, system, _ = self._equations(heads, supplied)
        outputs = np.zeros((system.shape[0], len(self._observed) + len(tanks)))
        outputs[self._observed, np.arange(len(self._observed))] = 1
        areas = np.array([_area_m2(self._network, tank, head) for tank, head in zip(self._network.tanks, heads[tanks])])
        areas[np.isin(tanks, list(self._held))] = np.inf
        outputs[:, len(self._observed) :] = -balance[tanks].toarray().T / (1000 * areas)
        adjoint = _solved(system, outputs).T
        by_demand, by_level = -adjoint[:, : graph.junction_count] * supplied[: graph.junction_count], adjoint[:, tanks]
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


def _area_m2(network: Network, tank: Tank, head: float) -> float:
    if not tank.curve:
        return np.pi / 4 * tank.diam_m**2 or np.inf
    levels, volumes = np.array(network.curves[tank.curve].points).T
    piece = int(np.clip(np.searchsorted(levels, head - tank.elev_m), 1, len(levels) - 1))
    return max(float((volumes[piece] - volumes[piece - 1]) / (levels[piece] - levels[piece - 1])), 1e-3)
