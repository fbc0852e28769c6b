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
        self._interventions = 0
        self.accuracy = min(accuracy or 1.0, max(network.options.accuracy, 1e-5), 0.1)
        self.project.set_option(en.ACCURACY, self.accuracy)
        self._diameters = np.full(self.graph.pipe_count, np.nan)
        self._roughness = np.full(self.graph.pipe_count, np.nan)
        self._minor_losses = (
            np.array([pipe.minor_loss for pipe in network.pipes])
            if any(pipe.minor_loss for pipe in network.pipes)
            else None
        )

    def __enter__(self: AnyEngine) -> AnyEngine:
        return self

    def __exit__(self, *_: object) -> None:
        self.project.close()

    def node_reader(self, code: int, nodes: Ints, scale: float = 1.0) -> Callable[[], Floats]:
        return partial(self.project.reader(False, code, nodes), scale)

    def link_reader(self, code: int, links: Ints, scale: float = 1.0) -> Callable[[], Floats]:
        return partial(self.project.reader(True, code, links), scale)

    @cached_property
    def heads(self) -> Callable[[], Floats]:
        """Call for every node's head in m."""
        return self.node_reader(en.HEAD, np.arange(self.graph.node_count), self.units.length)

    @cached_property
    def outflows(self) -> Callable[[], Floats]:
        """Call for what leaves the network at every node in L/s, emitters included; negative at a source."""
        return self.node_reader(en.DEMAND, np.arange(self.graph.node_count), self.units.flow)

    @cached_property
    def flows(self) -> Callable[[], Floats]:
        """Call for every link's flow in L/s."""
        return self.link_reader(en.FLOW, np.arange(self.graph.link_count), self.units.flow)

    def set_diameters(self, diameters_mm: Floats) -> None:
        changed = (diameters_mm != self._diameters).nonzero()[0]
        self._diameters = diameters_mm.copy()
        self.project.set_links(en.DIAMETER, changed, diameters_mm[changed] / self.units.diameter)
        if self._minor_losses is not None:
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
