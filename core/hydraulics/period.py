"""Runs a network through time, knowing at each step what is cut off and whether it balanced."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..feedback import Feedback
from ..messages import listed, tr
from ..network.controls import controlled_links
from ..network.graph import Reach
from ..network.model import Network
from ..numeric import groups
from ..types import Array
from ..units import HOUR
from . import toolkit as en
from .demands import Demands
from .engine import RETRY_SETTINGS, Engine

EMPTY_LEVEL_M = 0.001


@dataclass(frozen=True)
class Step:
    """While a step is current, the engine's readers give its solution."""

    time: int
    samples: range
    """Which of the wanted times this step answers."""
    balanced: bool
    supplied: Array


class PeriodEngine(Engine):
    """EPANET draws cut-off demand through closed links. Here that demand is dropped, and the step solved again."""

    def __init__(self, network: Network, end_s: int, accuracy: float | None = None) -> None:
        super().__init__(network.with_options(duration=int(end_s)), accuracy)
        graph = self.graph
        self.controlled = np.array(sorted(network.link_index[name] for name in controlled_links(network)), dtype=int)
        self.unsettled: dict[int, list[str]] = {}
        """By time, the links whose flow was still changing when the model's own trials ran out."""
        self.lost_supply = False
        """Whether a demand has been cut off for a part of any run."""
        self._states = self.link_reader(en.STATE, self.controlled)
        self._settings = self.link_reader(en.SETTING, self.controlled)
        self._regulating = graph.of_type("PRV", "PSV")[self.controlled]
        self._tanks = np.arange(graph.node_count - len(network.tanks), graph.node_count)
        self._tank_heads = self.node_reader(en.HEAD, self._tanks, self.units.length)
        self._tank_inflows = self.node_reader(en.DEMAND, self._tanks)
        self._floors = np.array([tank.elev_m + tank.min_m + EMPTY_LEVEL_M for tank in network.tanks])
        self._demands = Demands(network)
        self._categories = groups(self._demands.junction, graph.node_count)
        self._inflows = np.bincount(self._demands.junction, self._demands.base < 0, graph.node_count) > 0
        self._draws = np.bincount(self._demands.junction, self._demands.base != 0, graph.node_count) > 0
        self._draws[: graph.junction_count] |= np.array([j.emitter > 0 for j in network.junctions], dtype=bool)
        self._dropped = np.zeros(graph.node_count, dtype=bool)
        self._known: dict[bytes, Array] = {}
        self._never_supplied = ~self._search(
            np.zeros(len(self.controlled), dtype=bool), self._regulating, self._tanks[:0]
        )

    def steps(
        self, times: Array, feedback: Feedback, before: Callable[[int], None] | None = None, watch: bool = True
    ) -> Iterator[Step]:
        """The steps in force at the sorted ``times``. ``before`` is called with each step's time ahead of its solve.

        Without ``watch``, only what is cut off for good is dropped, which is quicker.
        """
        project, wanted = self.project, times.tolist()
        project.restart()
        self.unsettled, ever_supplied = {}, ~self._never_supplied
        self._drop(self._never_supplied & self._draws)
        options = self.network.options
        longest = min(options.hydraulic_timestep, options.pattern_timestep, options.report_timestep)
        now = done = 0
        while done < len(wanted):
            feedback.step(now / max(wanted[-1], 1))
            if before:
                before(now)
            balanced, supplied = self._solve() if watch else (project.solve() or self._retry(), ever_supplied)
            # The next step's time is known only after advancing, which moves the tanks. So a step is offered for
            # every time that it might answer, and a later step takes those over that it reaches.
            last = done
            while last < len(wanted) and wanted[last] < now + longest:
                last += 1
            if last > done:
                yield Step(now, range(done, last), balanced, supplied)
            length = project.advance()
            if not length:
                return
            now += length
            while done < len(wanted) and wanted[done] < now:
                done += 1

    def _solve(self) -> tuple[bool, Array]:
        self._drop(self._never_supplied & self._draws)
        supplied = ~self._never_supplied
        while True:
            balanced = self.project.solve()
            supplied = supplied & self._supplied_now()
            if (~supplied & self._draws & ~self._dropped).any():
                self._drop(~supplied & self._draws)
                self.lost_supply = True
            else:
                return balanced or self._retry(), supplied

    def _retry(self) -> bool:
        before = self.flows()
        balanced = False
        for settings in RETRY_SETTINGS:
            with self.solver_settings(settings):
                balanced = balanced or self.project.solve()
        moving = np.argsort(-np.abs(np.nan_to_num(self.flows() - before)), kind="stable")[:5]
        self.unsettled[self.project.time] = [self.network.links[link].id for link in moving]
        return balanced

    def _drop(self, junctions: Array) -> None:
        for junction in np.flatnonzero(junctions != self._dropped):
            one, on = np.array([junction]), not junctions[junction]
            for category, row in enumerate(self._categories[junction]):
                self.project.set_demands(category, one, self._demands.base[[row]] * on / self.units.flow)
            self.set_emitters(one, on)
        self._dropped = junctions

    def control_state(self) -> tuple[Array, Array]:
        """For the ``controlled`` links: whether the controls have shut each, and its setting in the INP's units."""
        settings = self._settings()
        # A regulating valve that has a setting has shut itself, and opens again by itself.
        return (self._states() == en.STATE_CLOSED) & ~(self._regulating & (settings != 0)), settings

    def _supplied_now(self) -> Array:
        shut, settings = self.control_state()
        held_open = self._regulating & (settings == 0)
        empty = self._tanks[(self._tank_heads() <= self._floors) & (self._tank_inflows() >= 0)]
        key = shut.tobytes() + held_open.tobytes() + empty.tobytes()
        if key not in self._known:
            self._known[key] = self._search(shut, held_open, empty)
        return self._known[key]

    def _search(self, shut: Array, held_open: Array, empty_tanks: Array) -> Array:
        closed, sources, one_way = self.graph.closed.copy(), self.graph.is_source.copy(), self.graph.one_way.copy()
        closed[self.controlled] = shut
        one_way[self.controlled[self._regulating]] = ~held_open[self._regulating]
        sources[empty_tanks] = False
        return Reach(self.graph, one_way).supplied(sources, closed, self._inflows) | self.graph.is_source

    def unbalanced_message(self, times: list[int]) -> str:
        return tr(
            "The network is unbalanced at hour {hours}: flow keeps changing in {links}. "
            "Check the pumps, valves and controls there, or raise the option 'trials'.",
            hours=listed(f"{time / HOUR:g}" for time in times),
            links=listed(self.unsettled[times[0]]),
        )

    def report_retries(self, failed: list[int], feedback: Feedback) -> None:
        mended = [time for time in self.unsettled if time not in failed]
        if mended:
            feedback.warn(self.unbalanced_message(mended) + " " + tr("Further trials were run."))
