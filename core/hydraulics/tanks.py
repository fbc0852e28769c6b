"""Keeps an empty tank from giving water and a full one from taking it, where EPANET 2.2 does not.

EPANET shuts a tank's link only if the link loses some head, and looks only at the first end of a link between two
sources. It also overlooks a tank with under half a second of water left, and draws on it for a whole step.

A link straight from a reservoir into a full tank acts on no head, so it is left running, and what the tank has no room
for is taken off its flow. The tank then stays full on what is drawn from it, as behind a float valve.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..network.elements import EMPTY_LEVEL_M, Pipe, Pump, Valve
from ..network.model import Network
from ..types import Bools, Floats, Ints
from ..units import GRAVITY
from . import toolkit as en
from .friction import velocity

NO_FLOW_LPS = 1e-3
# EPANET's own tolerance on heads, within which it takes a tank to be empty or full.
_AT_LIMIT_M = 0.0005 * 0.3048
_NOTICED_LOSS_M = 0.05
# EPANET refuses a minor loss of 0 once a project is open.
_NO_MINOR_LOSS = 1e-30


class TankGuard:
    """Call ``watch`` after a solve, and solve again while it returns true. ``release`` undoes what it did."""

    def __init__(self, project: en.Project, network: Network) -> None:
        graph, units = network.graph, network.options.file_units
        self._project, self._network = project, network
        self._tanks = [tank for tank in network.tanks if not tank.is_fixed]
        self.nodes = np.array([network.node_index[tank.id] for tank in self._tanks], dtype=int)
        self._floors = np.array([tank.elev_m + tank.min_m for tank in self._tanks])
        self._tops = np.array([np.inf if tank.overflow else tank.elev_m + tank.max_m for tank in self._tanks])
        self.links = np.flatnonzero(np.isin(graph.start, self.nodes) | np.isin(graph.end, self.nodes))
        """Those that meet a tank."""
        self._units = units
        self._read_heads = project.reader(False, en.HEAD, self.nodes)
        self._read_inflows = project.reader(False, en.DEMAND, self.nodes)
        self._read_volumes = project.reader(False, en.VOLUME, self.nodes)
        self._read_flows = project.reader(True, en.FLOW, self.links)
        self._read_settings = project.reader(True, en.SETTING, self.links)
        self.link_states = project.reader(True, en.STATE, self.links)
        self._least_m3 = project.reader(False, en.MIN_VOLUME, self.nodes)(units.length**3)
        self._most_m3 = project.reader(False, en.MAX_VOLUME, self.nodes)(units.length**3)
        self._most_m3[np.isinf(self._tops)] = np.inf
        self._throttled: dict[int, float] = {}
        self.shut: dict[int, float] = {}
        """By link, the setting to give back."""
        self._restorers: list[Callable[[], None]] = []
        has_fixed_head = graph.is_source & ~np.isin(np.arange(graph.node_count), self.nodes)
        self._direct_feeds = np.flatnonzero((has_fixed_head[graph.start] | has_fixed_head[graph.end])[self.links])
        """The places among ``links`` of those between a reservoir and a tank."""
        self.has_direct_feeds = bool(len(self._direct_feeds))
        self.refused_lps = np.zeros(graph.link_count)
        """For each link, the part of EPANET's flow that a full tank did not take."""
        self.heads = self.inflows = np.zeros(len(self.nodes))
        """As ``watch`` last saw them, in m and L/s."""

    @property
    def empty(self) -> Ints:
        """The nodes of the tanks that have nothing to give."""
        return self.nodes[self.at_floor & (self.inflows >= -NO_FLOW_LPS)]

    @property
    def at_floor(self) -> Bools:
        return self.heads <= self._floors + EMPTY_LEVEL_M

    def spare_m3(self) -> Floats:
        return self.volumes_m3() - self._least_m3

    def watch(self) -> bool:
        if not len(self.nodes):
            return False
        self.heads = self._read_heads(self._units.length)
        self.inflows = self._read_inflows(self._units.flow)
        drained = (self.heads <= self._floors + _AT_LIMIT_M) & (self.inflows < -NO_FLOW_LPS)
        is_full = self.heads >= self._tops - _AT_LIMIT_M
        if self.has_direct_feeds:
            self._refuse_surplus(is_full)
        flooded = is_full & (self.inflows > NO_FLOW_LPS)
        return bool((drained | flooded).any()) and self._stop(self.nodes[drained], self.nodes[flooded])

    def _refuse_surplus(self, is_full: Bools) -> None:
        """Feeds into one tank share its surplus in proportion to their flows."""
        graph, links = self._network.graph, self.links[self._direct_feeds]
        flows = self._read_flows(self._units.flow)[self._direct_feeds]
        enters = np.where(flows > 0, graph.end[links], graph.start[links]) == self.nodes[:, None]
        fed = enters @ np.abs(flows)
        surplus = np.clip(self.inflows, 0, fed) * is_full
        self.refused_lps[links] = flows * ((surplus / np.maximum(fed, NO_FLOW_LPS)) @ enters)
        self.inflows = self.inflows - surplus

    def _stop(self, drained: Ints, flooded: Ints) -> bool:
        graph, flows = self._network.graph, self._read_flows(self._units.flow) - self.refused_lps[self.links]
        start, end = graph.start[self.links], graph.end[self.links]
        giving, taking = np.where(flows > 0, start, end), np.where(flows > 0, end, start)
        wrong = (np.isin(giving, drained) | np.isin(taking, flooded)) & (np.abs(flows) > NO_FLOW_LPS / 10)
        settings, acted = self._read_settings(), False
        for row in np.flatnonzero(wrong).tolist():
            index = int(self.links[row])
            link = self._network.links[index]
            if isinstance(link, Pipe) and not graph.is_source[[start[row], end[row]]].all():
                self._throttle(index, link, flows[row])
                acted = True
            elif link.status != "cv" and index not in self.shut:
                self.shut[index] = settings[row]
                if isinstance(link, Pump):
                    self._restorers.append(self._project.suspend_controls(index))
                acted = True
        if acted:
            self.keep_shut()
        return acted

    def _throttle(self, index: int, pipe: Pipe, flow_lps: float) -> None:
        """With a loss that it can notice, EPANET shuts the pipe itself. Unlike a status, no control undoes this."""
        speed = float(velocity(np.array(flow_lps), np.array(pipe.diam_mm)))
        self._throttled[index] = self._throttled.get(index, pipe.minor_loss) + _NOTICED_LOSS_M * 2 * GRAVITY / speed**2
        self._project.set_link(en.MINOR_LOSS, index, self._throttled[index])

    def keep_shut(self) -> None:
        """A restart opens every link, so call this after one."""
        for index in self.shut:
            self._project.set_link(en.STATUS, index, 0)

    def release(self) -> None:
        for index in self._throttled:
            self._project.set_link(en.MINOR_LOSS, index, self._network.pipes[index].minor_loss or _NO_MINOR_LOSS)
        for index, setting in self.shut.items():
            link = self._network.links[index]
            is_plain = isinstance(link, Pipe) or (isinstance(link, Valve) and link.valve_type == "GPV")
            code, value = (en.STATUS, 1.0) if is_plain or not setting else (en.SETTING, setting)
            self._project.set_link(code, index, value)
        while self._restorers:
            self._restorers.pop()()
        self._throttled.clear()
        self.shut.clear()

    def volumes_m3(self) -> Floats:
        return self._read_volumes(self._units.length**3)

    def emptying_within(self, seconds: float) -> Ints:
        return self.nodes[self.volumes_m3() + self.inflows / 1000 * seconds < self._least_m3]

    def about_to_turn(self, volumes_m3: Floats) -> bool:
        """Whether a tank will be empty or full within half a second."""
        change = self.inflows / 1000 / 2
        turning = (volumes_m3 + change < self._least_m3) | (volumes_m3 + change > self._most_m3)
        within = (self.heads > self._floors + _AT_LIMIT_M) & (self.heads < self._tops - _AT_LIMIT_M)
        # No step is short enough for a tank that holds next to nothing. The mass balance reports those.
        return bool((turning & within & (self._most_m3 - self._least_m3 > 4 * np.abs(change))).any())

    def unaccounted_m3(self, volumes_m3: Floats, seconds: int) -> Floats:
        """The mass balance of a step: what each tank gave beyond what it held, or took beyond its room."""
        # EPANET counts time in whole seconds.
        change = self.inflows / 1000 * max(seconds - 2, 0)
        water, room = np.maximum(volumes_m3 - self._least_m3, 0), np.maximum(self._most_m3 - volumes_m3, 0)
        return np.maximum(np.maximum(-change - water, change - room), 0)
