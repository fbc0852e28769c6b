"""Keeps an emitter under negative pressure from feeding the network, as it does in EPANET 2.2."""

from __future__ import annotations

import numpy as np

from ..network.model import Network
from ..types import Bools
from . import toolkit as en


class EmitterGuard:
    """Call ``watch`` after a solve, and solve again while it returns true. ``release`` undoes what it did."""

    def __init__(self, project: en.Project, network: Network) -> None:
        units = network.options.file_units
        emitters = np.array([junction.emitter for junction in network.junctions])
        self._project = project
        self.junctions = np.flatnonzero(emitters)
        self._coefficients = emitters[self.junctions] / units.emitter(network.options.emitter_exponent)
        self._ground = network.graph.elevation[self.junctions] / units.length
        self._read_heads = project.reader(False, en.HEAD, self.junctions)
        self._has_supply = np.ones(len(self.junctions), dtype=bool)
        self.is_on = self._has_supply.copy()
        self.ever_sucked = np.zeros(len(self.junctions), dtype=bool)
        # Set afresh, so that none differs in its last digit by whether it has been switched before.
        project.set_nodes(en.EMITTER, self.junctions, self._coefficients)

    def supply(self, live: Bools) -> None:
        """``live`` has a value for each junction. Emitters that are cut off stay off."""
        if len(self.junctions):
            self._has_supply = live[self.junctions]
            self.release()

    def watch(self) -> bool:
        if not len(self.junctions):
            return False
        # Shutting these only lowers other pressures, so none has to open again.
        sucking = self.is_on & (self._read_heads() < self._ground)
        self.ever_sucked |= sucking
        self._switch(self.is_on & ~sucking)
        return bool(sucking.any())

    def release(self) -> None:
        if len(self.junctions):
            self._switch(self._has_supply)

    def _switch(self, on: Bools) -> None:
        changed = on != self.is_on
        self._project.set_nodes(en.EMITTER, self.junctions[changed], (self._coefficients * on)[changed])
        self.is_on = on
