"""A network open in EPANET, read and edited in our units and numbering."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from ..io.inp.writer import InpWriter
from ..messages import InputError, tr
from ..network.model import Network
from ..types import Array
from . import toolkit as en

AnyEngine = TypeVar("AnyEngine", bound="Engine")

# Tried in turn on a network that does not balance: trials, damping, and how often and how long statuses are checked.
RETRY_SETTINGS: tuple[dict[int, float], ...] = (
    {en.TRIALS: 200, en.DAMPLIMIT: 0.1, en.CHECKFREQ: 10, en.MAXCHECK: 100},
    {en.TRIALS: 300, en.DAMPLIMIT: 0.01, en.CHECKFREQ: 1, en.MAXCHECK: 2},
)


class Engine:
    """One project for one thread. Use it in a ``with`` block, which leaves no file behind."""

    def __init__(self, network: Network, accuracy: float | None = None) -> None:
        self.network, self.graph = network, network.graph
        # Stopping at an unbalanced step is decided here, not by EPANET.
        writer = InpWriter(network.with_options(extra_trials=max(network.options.extra_trials, 0)), for_engine=True)
        self.units = writer.units
        try:
            self.project = en.Project(writer.text())
        except en.Refused as refusal:
            names = {new: old for family in (writer.node, writer.link, writer.curve) for old, new in family.items()}
            cause = re.sub(r"\b[NLC]\d+\b", lambda match: names.get(match[0], match[0]), str(refusal))
            raise InputError(tr("EPANET refuses the network. Correct what it names: {cause}", cause=cause)) from None
        self.accuracy = min(accuracy or 1.0, max(network.options.accuracy, 1e-5), 0.1)
        self.project.set_option(en.ACCURACY, self.accuracy)
        self._diameters = np.full(self.graph.pipe_count, np.nan)
        self._minor_losses = (
            np.array([pipe.minor_loss for pipe in network.pipes])
            if any(pipe.minor_loss for pipe in network.pipes)
            else None
        )

    def __enter__(self: AnyEngine) -> AnyEngine:
        return self

    def __exit__(self, *_: object) -> None:
        self.project.close()

    def node_reader(self, code: int, nodes: Array, scale: float = 1.0) -> Callable[[], Array]:
        return partial(self.project.reader(False, code, nodes), scale)

    def link_reader(self, code: int, links: Array, scale: float = 1.0) -> Callable[[], Array]:
        return partial(self.project.reader(True, code, links), scale)

    @cached_property
    def heads(self) -> Callable[[], Array]:
        """Call for every node's head in m."""
        return self.node_reader(en.HEAD, np.arange(self.graph.node_count), self.units.length)

    @cached_property
    def outflows(self) -> Callable[[], Array]:
        """Call for what leaves the network at every node in L/s, emitters included; negative at a source."""
        return self.node_reader(en.DEMAND, np.arange(self.graph.node_count), self.units.flow)

    @cached_property
    def flows(self) -> Callable[[], Array]:
        """Call for every link's flow in L/s."""
        return self.link_reader(en.FLOW, np.arange(self.graph.link_count), self.units.flow)

    def set_diameters(self, diameters_mm: Array) -> None:
        changed = (diameters_mm != self._diameters).nonzero()[0]
        self._diameters = diameters_mm.copy()
        self.project.set_links(en.DIAMETER, changed, diameters_mm[changed] / self.units.diameter)
        if self._minor_losses is not None:
            # EPANET rescales these with each change, which would let rounding depend on the designs solved before.
            changed = changed[self._minor_losses[changed] > 0]
            self.project.set_links(en.MINOR_LOSS, changed, self._minor_losses[changed])

    def set_emitters(self, junctions: Array, on: bool) -> None:
        scale = self.units.emitter(self.network.options.emitter_exponent)
        having = np.array([j for j in junctions.tolist() if self.network.junctions[j].emitter], dtype=int)
        values = np.array([self.network.junctions[j].emitter / scale * on for j in having.tolist()])
        self.project.set_nodes(en.EMITTER, having, values)

    @contextmanager
    def solver_settings(self, settings: dict[int, float]) -> Iterator[None]:
        options = self.network.options
        usual = {
            en.TRIALS: options.trials,
            en.DAMPLIMIT: options.damplimit,
            en.CHECKFREQ: options.checkfreq,
            en.MAXCHECK: options.maxcheck,
            en.ACCURACY: self.accuracy,
        }
        for code, value in settings.items():
            self.project.set_option(code, value)
        try:
            yield
        finally:
            for code in settings:
                self.project.set_option(code, usual[code])
