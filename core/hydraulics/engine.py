"""A network open in EPANET, read and edited in our units and numbering."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from ..feedback import LOG, Feedback
from ..network.elements import EMPTY_LEVEL_M
from ..network.model import Network
from ..types import Floats, Ints
from . import toolkit as en
from .emitters import EmitterGuard
from .opening import open_project
from .tanks import TankGuard

DEFAULT_ACCURACY = 1e-3
"""EPANET's own. An analysis asks for it where the file's may be looser."""
_NONE = np.zeros(0, dtype=int)
_MOST_INTERVENTIONS = 50
AnyEngine = TypeVar("AnyEngine", bound="Engine")

# Tried in turn on a network that does not balance: trials, damping, and how often and how long statuses are checked.
RETRY_SETTINGS: tuple[dict[int, float], ...] = (
    {en.TRIALS: 200, en.DAMPLIMIT: 0.1, en.CHECKFREQ: 10, en.MAXCHECK: 100},
    {en.TRIALS: 300, en.DAMPLIMIT: 0.01, en.CHECKFREQ: 1, en.MAXCHECK: 2},
)


class Engine:
    """One project for one thread. Use it in a ``with`` block, which leaves no file behind."""

    def __init__(self, network: Network, accuracy: float | None = None, feedback: Feedback = LOG) -> None:
        self.network, self.graph = network, network.graph
        self.units = network.options.file_units
        self.project = open_project(network, feedback)
        self.tanks = TankGuard(self.project, network)
        self.emitters = EmitterGuard(self.project, network)
        self._watches_tanks = any(t.is_empty or t.init_m >= t.max_m - EMPTY_LEVEL_M for t in network.tanks)
        self.held: dict[tuple[int, int], float] = {}
        """By EPANET's code and link, a status or setting that is set again after every restart."""
        self._extra_categories: dict[int, int] = {}
        self._interventions = 0
        self.accuracy = min(accuracy or 1.0, max(network.options.accuracy, 1e-5), 0.1)
        self.project.set_option(en.ACCURACY, self.accuracy)
        self._diameters = np.full(self.graph.pipe_count, np.nan)
        self._roughness = np.full(self.graph.pipe_count, np.nan)
        self._minor_losses = np.array([pipe.minor_loss for pipe in network.pipes])
        self._has_minor_losses = bool(self._minor_losses.any())

    def __enter__(self: AnyEngine) -> AnyEngine:
        return self

    def __exit__(self, *_: object) -> None:
        self.project.close()

    def node_reader(self, code: int, nodes: Ints, scale: float = 1.0) -> Callable[[], Floats]:
        return partial(self.project.reader(False, code, nodes), scale)

    def link_reader(self, code: int, links: Ints, scale: float = 1.0) -> Callable[[], Floats]:
        return partial(self.project.reader(True, code, links), scale)

    def pressure_reader(self, nodes: Ints) -> Callable[[], Floats]:
        """Call the result for those nodes' pressures in m."""
        read_heads = self.node_reader(en.HEAD, nodes, self.units.length)
        return lambda: self.network.pressures(read_heads(), nodes)

    def flow_reader(self, links: Ints) -> Callable[[], Floats]:
        """Call the result for those links' flows in L/s."""
        read_flows = self.link_reader(en.FLOW, links, self.units.flow)
        return (lambda: read_flows() - self.tanks.refused_lps[links]) if self.tanks.has_direct_feeds else read_flows

    @cached_property
    def heads(self) -> Callable[[], Floats]:
        """Call for every node's head in m."""
        return self.node_reader(en.HEAD, np.arange(self.graph.node_count), self.units.length)

    @cached_property
    def source_outflows(self) -> Callable[[], Floats]:
        """Call for what leaves the network at each reservoir and tank in L/s; negative where it supplies."""
        return self.node_reader(en.DEMAND, np.flatnonzero(self.graph.is_source), self.units.flow)

    @cached_property
    def flows(self) -> Callable[[], Floats]:
        """Call for every link's flow in L/s."""
        return self.flow_reader(np.arange(self.graph.link_count))

    def set_diameters(self, diameters_mm: Floats) -> None:
        changed = (diameters_mm != self._diameters).nonzero()[0]
        self._diameters = diameters_mm.copy()
        self.project.set_links(en.DIAMETER, changed, diameters_mm[changed] / self.units.diameter)
        if self._has_minor_losses:
            # EPANET rescales these with each change, which would let rounding depend on the designs solved before.
            changed = changed[self._minor_losses[changed] > 0]
            self.project.set_links(en.MINOR_LOSS, changed, self._minor_losses[changed])

    def set_roughness(self, roughness: Floats) -> None:
        changed = (roughness != self._roughness).nonzero()[0]
        self._roughness = roughness.copy()
        self.project.set_links(
            en.ROUGHNESS, changed, roughness[changed] / self.units.roughness(self.network.options.headloss)
        )

    def restart(self) -> None:
        self.project.restart()
        for (code, link), value in self.held.items():
            self.project.set_link(code, link, value)

    def solve_afresh(self, shut: Ints = _NONE) -> bool:
        """A steady state from a cold start, with those links shut. False if the network did not balance."""
        self.release()
        while True:
            self.restart()
            if len(shut):
                self.project.set_links(en.STATUS, shut, np.zeros(len(shut)))
            self.tanks.keep_shut()
            balanced = self.project.solve()
            if not self._intervenes():
                return balanced

    def solve_with_retries(self, shut: Ints = _NONE) -> bool:
        for settings in ({}, *RETRY_SETTINGS):
            with self.solver_settings(settings):
                if self.solve_afresh(shut):
                    return True
        return False

    def set_extra_demand(self, junction: int, flow_lps: float, multiplier: float | None = None) -> None:
        """A constant draw, as of a leak or a hydrant. Give the demand ``multiplier`` if it is not the network's own."""
        if junction not in self._extra_categories:
            self._extra_categories[junction] = self.project.add_constant_demand(junction)
        base = flow_lps / self.units.flow / (multiplier or self.network.options.demand_multiplier)
        self.project.set_demands(self._extra_categories[junction], np.array([junction]), np.array([base]))

    def set_reservoir_heads(self, heads_m: Floats) -> None:
        self.project.set_nodes(
            en.ELEVATION, self.graph.junction_count + np.arange(len(heads_m)), heads_m / self.units.length
        )

    def solve_step(self) -> bool:
        """The current time step, from the flows of the last. False if the network did not balance."""
        while True:
            balanced = self.project.solve()
            if not self._intervenes():
                return balanced

    def _intervenes(self) -> bool:
        """Stops water that comes from nowhere."""
        self._interventions += 1
        if self._interventions > _MOST_INTERVENTIONS:
            return False
        return (self._watches_tanks and self.tanks.watch()) or self.emitters.watch()

    def release(self) -> None:
        self._interventions = 0
        self.tanks.release()
        self.emitters.release()

    @contextmanager
    def solver_settings(self, settings: dict[int, float]) -> Iterator[None]:
        options = self.network.options
        usual = {
            en.TRIALS: options.trials,
            en.DAMPLIMIT: options.damplimit,
            en.CHECKFREQ: options.checkfreq,
            en.MAXCHECK: options.maxcheck,
            en.ACCURACY: self.accuracy,
            en.DEMAND_MULTIPLIER: options.demand_multiplier,
        }
        for code, value in settings.items():
            self.project.set_option(code, value)
        try:
            yield
        finally:
            for code in settings:
                self.project.set_option(code, usual[code])
