"""A survey: what was measured, when, and how precisely; and how the model's errors would show in it.

    y = f(x) + e,    J = df/dx by adjoint solves,    cov(e) = the instruments' noise + N N'

N is what varies from one occasion to the next and is not fitted: the demand of that hour, an unmeasured tank's level
and a test's flow. Its standard deviations are our choices.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.friction import Friction
from ..hydraulics.sensitivity import Factorised
from ..network.model import Network
from ..types import Bools, Floats, Ints
from .prior import Prior, indicators
from .roughness import roughened
from .states import State, StateEngine

LOGGER, METER, TANK_FLOW, GAUGE = "logger", "meter", "tank", "gauge"
BIAS_SD = {LOGGER: 0.4, GAUGE: 0.5, METER: 0.02, TANK_FLOW: 0.03}
"""In m for a head, which includes the error in its junction's elevation; as a share for a flow."""
# By how much demand differs from the model's on one occasion: in an area, and at a junction.
_AREA_SD, _JUNCTION_SD = 0.04, 0.15
# Of a hydrant's flow, as a share. Pitot gauges are good to about this.
_TEST_FLOW_SD = 0.04
# The step in log resistance over which a pipe's loss is differentiated.
_STEP = 0.01


class Instrument(NamedTuple):
    kind: str
    name: str
    place: int
    """The node of a head, or the link of a flow."""

    @property
    def is_head(self) -> bool:
        return self.kind in (LOGGER, GAUGE)


class Occasion(NamedTuple):
    """Readings at one time, heads first; or a hydrant test, with its static and its residual head."""

    state: State
    instruments: Ints
    measured: Floats
    noise_sd: Floats
    demand_sd: float
    """The share by which all demand may then have differed from the model's."""
    hydrant: int = 0
    flow_lps: float = 0.0

    def only(self, kept: Bools) -> Occasion:
        return self._replace(
            instruments=self.instruments[kept], measured=self.measured[kept], noise_sd=self.noise_sd[kept]
        )


class Linearisation(NamedTuple):
    """A row for each observation of each occasion."""

    modelled: Floats
    jacobian: Floats
    nuisance: Floats
    """N N'."""
    by_lift: Floats
    """For a metre less loss in each link."""
    systems: list[tuple[slice, Factorised]]
    """Each steady state, with its rows."""


class Survey:
    """Use in a ``with`` block, which closes its engine."""

    def __init__(
        self, network: Network, kinds: Sequence[str], instruments: list[Instrument], feedback: Feedback
    ) -> None:
        self.network, self.instruments = network, instruments
        self.prior = Prior(network, kinds, np.array([BIAS_SD[one.kind] for one in instruments]))
        self.engine = StateEngine(self.prior, feedback)
        self.is_head = np.array([one.is_head for one in instruments], dtype=bool)
        self._places = np.array([one.place for one in instruments], dtype=int)
        self._read_heads = self.engine.node_reader(en.HEAD, self._places[self.is_head], self.engine.units.length)
        self._read_flows = self.engine.flow_reader(self._places[~self.is_head])
        self.local_share = 1.0
        """Of the usual variation of demand by area and junction, where the readings show less."""
        self._areas = indicators(self.prior.areas)

    def __enter__(self) -> Survey:
        return self

    def __exit__(self, *_: object) -> None:
        self.engine.__exit__()

    def loggers_at(self, nodes: Iterable[int]) -> Ints:
        by_node = {one.place: number for number, one in enumerate(self.instruments) if one.kind == LOGGER}
        return np.array([by_node[node] for node in nodes], dtype=int)

    def logger_jacobian(self, state: State, nodes: Iterable[int]) -> Floats:
        """Of what loggers at those nodes would read in the network as it is."""
        own = self.loggers_at(nodes)
        occasion = Occasion(state, own, np.zeros(len(own)), np.zeros(len(own)), 0)
        return self.linearised([occasion], np.zeros(self.prior.size)).jacobian

    def _solves(self, occasion: Occasion) -> Iterator[tuple[Ints, Floats, Bools | None]]:
        """For each steady state of it: the instruments, what they would read, and the nodes with water."""
        parts = np.split(occasion.instruments, [1]) if occasion.flow_lps else [occasion.instruments]
        for instruments, flow in zip(parts, (0.0, occasion.flow_lps)):
            supplied, values = (
                self.engine.solve(occasion.state, occasion.hydrant, flow),
                np.full(len(self._places), np.nan),
            )
            if supplied is not None:
                bias = self.engine.errors.bias
                heads = np.where(supplied[self._places[self.is_head]], self._read_heads(), np.nan)
                values[self.is_head] = heads + bias[self.is_head]
                values[~self.is_head] = self._read_flows() * (1 + bias[~self.is_head])
            yield instruments, values[instruments], supplied

    def modelled(self, occasions: Sequence[Occasion], x: Floats, shut: Sequence[int] = ()) -> Floats:
        """NaN where an instrument is cut off, or its state does not balance."""
        self.engine.adjust(self.prior.errors(x), shut)
        return np.concatenate([np.zeros(0), *(values for one in occasions for _, values, _ in self._solves(one))])

    def linearised(self, occasions: Sequence[Occasion], x: Floats, shut: Sequence[int] = ()) -> Linearisation:
        engine, graph, errors = self.engine, self.network.graph, self.prior.errors(x)
        engine.adjust(errors, shut)
        formula, reservoirs = self.network.options.headloss, len(self.network.reservoirs)
        rougher = Friction(
            self.network, roughened(formula, engine.own_roughness, graph.diameter, errors.log_resistance + _STEP)
        )
        count = sum(len(one.instruments) for one in occasions)
        modelled, jacobian = np.full(count, np.nan), np.zeros((count, self.prior.size))
        by_lift, nuisances, systems, first = np.zeros((count, graph.link_count), dtype=np.float32), [], [], 0
        for occasion in occasions:
            varying = np.zeros((len(occasion.instruments), graph.junction_count + len(self.network.tanks) + 1))
            by_demand, by_level, by_flow = np.hsplit(varying, [graph.junction_count, -1])
            begin = first
            for instruments, values, supplied in self._solves(occasion):
                rows, own = slice(first, first + len(values)), slice(first - begin, first - begin + len(values))
                first, modelled[rows] = rows.stop, values
                if supplied is None:
                    continue
                system, places, is_head = (
                    engine.jacobian.factorised(supplied),
                    self._places[instruments],
                    self.is_head[instruments],
                )
                responses, flows = system.responses(places[is_head], places[~is_head]), system.flows[: graph.pipe_count]
                more_loss = rougher.loss_m(flows, graph.diameter) - engine.jacobian.friction.loss_m(
                    flows, graph.diameter
                )
                by_demand[own] = responses.by_demand * occasion.state.demand_lps * errors.demand_factor
                by_level[own] = responses.by_source[:, reservoirs:] * occasion.state.level_sd_m
                if own.start:
                    by_flow[own, 0] = responses.by_demand[:, occasion.hydrant] * occasion.flow_lps * _TEST_FLOW_SD
                by_bias = np.zeros((len(values), len(self.instruments)))
                by_bias[np.arange(len(values)), instruments] = np.where(is_head, 1, np.nan_to_num(values))
                by_error = [
                    -responses.by_lift[:, : graph.pipe_count] * more_loss / _STEP,
                    by_demand[own],
                    responses.by_setting[:, self.prior.valves] / self.network.options.specific_gravity,
                    responses.by_source[:, :reservoirs],
                    by_bias,
                ]
                jacobian[rows], by_lift[rows] = np.hstack(by_error) @ self.prior.spread, responses.by_lift
                systems.append((rows, system))
            overall = occasion.demand_sd * by_demand.sum(axis=1, keepdims=True)
            local = self.local_share * by_demand
            spread = np.hstack([overall, _AREA_SD * (local @ self._areas), _JUNCTION_SD * local, by_level, by_flow])
            nuisances.append(spread @ spread.T)
        return Linearisation(modelled, jacobian, block_diag(*nuisances), by_lift, systems)
