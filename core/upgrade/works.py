"""What can be done to each pipe, and the pressure deficit that any choice of works leaves."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..feedback import Feedback
from ..hydraulics.engine import Engine
from ..hydraulics.friction import Friction
from ..hydraulics.sensitivity import Jacobian
from ..network.elements import DEFAULT_ROUGHNESS
from ..network.model import Network
from ..prices import NO_WIDER, Catalogue
from ..service.pressure import ROUNDING_M, PressureRule
from ..types import Bools, Floats, Ints
from .options import UpgradeOptions

KEEP, RELINE, WIDEN = 0, 1, 2
# A pipe may be widened by so many sizes. Our choice.
_WIDER_SIZES = 6
# Gains are small differences between solves, so these are finer than a model usually asks.
_ACCURACY = 1e-4


class Works:
    """A plan gives each pipe a choice: keep, reline, or one of the next sizes. Tables are by choice and pipe."""

    def __init__(self, network: Network, catalogue: Catalogue, options: UpgradeOptions, feedback: Feedback) -> None:
        graph, formula = network.graph, network.options.headloss
        sizes, prices = np.array(catalogue.diameters_mm), np.array(catalogue.cost_per_m)
        wider = np.searchsorted(sizes, graph.diameter * NO_WIDER) + np.arange(_WIDER_SIZES)[:, None]
        exists, wider = wider < len(sizes), np.minimum(wider, len(sizes) - 1)
        old = np.array([pipe.roughness for pipe in network.pipes])
        new = options.new_roughness or DEFAULT_ROUGHNESS[formula]
        # A smoother pipe has a higher C, but a lower roughness height or Manning's n.
        renewed = np.maximum(old, new) if formula == "H-W" else np.minimum(old, new)
        self.replacement = graph.length * catalogue.prices_of(graph.diameter, feedback)
        self.diameter = np.vstack([graph.diameter, graph.diameter, sizes[wider]])
        self.roughness = np.vstack([old, *[renewed] * (1 + _WIDER_SIZES)])
        can_reline = (renewed != old) & (graph.diameter <= sizes[-1] * NO_WIDER)
        relining = np.where(can_reline, options.reline_share * self.replacement, np.inf)
        self.cost = np.vstack([np.zeros(len(old)), relining, np.where(exists, prices[wider] * graph.length, np.inf)])
        self.pipes = np.arange(len(old))

    def cost_of(self, plan: Ints) -> float:
        return float(self.cost[plan, self.pipes].sum())


class DeficitEngine(Engine):
    """deficit = sum over junctions of q max(service pressure - p, 0), in L/s times m."""

    def __init__(self, steady: Network, live: Bools, works: Works, service_m: float, feedback: Feedback) -> None:
        super().__init__(steady, _ACCURACY, feedback)
        self.works, self._live, self._feedback = works, live, feedback
        self.demand = np.maximum([junction.demand_lps for junction in steady.junctions], 0)
        self._served = np.flatnonzero(self.demand)
        self._served_pressures = self.pressure_reader(self._served)
        self._jacobian = Jacobian(self)
        self.solves = 0
        self.target_m = np.full(len(self.demand), service_m)
        """The service pressure, with any margin for the model's error."""
        self._rule: PressureRule | None = None
        if np.isfinite(self.deficit(np.zeros(len(works.pipes), dtype=int))):
            self._rule = PressureRule(self._served_pressures()[None], self.demand[self._served] > 0, service_m)

    def harmless_deficit(self, plan: Ints) -> float:
        """Infinite also if a customer is left shorter than today."""
        deficit = self.deficit(plan)
        is_harmed = self._rule and self._rule.shortfall_m(self._served_pressures()[None]).max(initial=0) > ROUNDING_M
        return np.inf if is_harmed else deficit

    def deficit(self, plan: Ints) -> float:
        """Infinite if the network does not balance."""
        self._feedback.step()
        works = self.works
        self.solves += 1
        self.set_diameters(works.diameter[plan, works.pipes])
        self.set_roughness(works.roughness[plan, works.pipes])
        if not self.solve_with_retries():
            return np.inf
        return float(self.demand[self._served] @ np.maximum(self.target_m[self._served] - self._served_pressures(), 0))

    def pressures(self) -> Floats:
        """Of the latest solve; NaN where cut off."""
        return np.where(self._live, self.network.pressures(self.heads()), np.nan)[: len(self.demand)]

    def losses_m(self) -> Floats:
        """By choice and pipe, the head that the flows of the latest solve would lose."""
        works = self.works
        return Friction(self.network, works.roughness).loss_m(self.flows()[: len(works.pipes)], works.diameter)

    def estimates(self, plan: Ints) -> Floats:
        """By choice and pipe, the deficit that a change from the plan would remove, to first order.

        It is the head loss saved at today's flow, times the adjoint sensitivity of the deficit to that loss.
        """
        works = self.works
        self.deficit(plan)
        self._jacobian.friction = Friction(self.network, works.roughness[plan, works.pipes])
        self._jacobian.diameters_mm = works.diameter[plan, works.pipes]
        system, weights = (
            self._jacobian.factorised(self._live),
            np.where(self.pressures() < self.target_m, self.demand, 0),
        )
        worth = system.of_outputs(np.pad(weights, (0, system.size - len(weights)))[:, None]).by_lift[0]
        losses = self.losses_m()
        return worth[: len(works.pipes)] * (losses[plan, works.pipes] - losses)


def with_works(network: Network, works: Works, plan: Ints) -> Network:
    values = zip(network.pipes, works.diameter[plan, works.pipes].tolist(), works.roughness[plan, works.pipes].tolist())
    pipes = (replace(pipe, diam_mm=size, roughness=roughness) for pipe, size, roughness in values)
    return replace(network, pipes=tuple(pipes))
