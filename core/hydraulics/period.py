"""Runs a network through time, knowing at each step what is cut off and whether it balanced."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..feedback import LOG, Feedback
from ..messages import listed, tr
from ..network.controls import controlled_links
from ..network.graph import Reach
from ..network.model import Network
from ..numeric import groups
from ..types import Bools, Floats, Ints
from ..units import HOUR
from . import toolkit as en
from .demands import Demands
from .engine import RETRY_SETTINGS, Engine

# A run may lose track of this much water at a tank before it is reported.
_BALANCE_TOLERANCE_M3 = 0.5
_STILL_LPS = 0.01
_NOTHING = np.zeros(0, dtype=int)


class Step(NamedTuple):
    """While a step is current, the engine's readers give its solution."""

    time: int
    balanced: bool
    supplied: Bools
    lasting: Bools
    """The same, less the nodes that have water only until a tank that has just been empty runs dry again."""
    rows: slice
    """Which of the times given to ``steps_at`` it answers."""


class PeriodEngine(Engine):
    """EPANET draws cut-off demand through closed links. Here that demand is dropped, and the step solved again."""

    def __init__(self, network: Network, end_s: int, accuracy: float | None = None, feedback: Feedback = LOG) -> None:
        super().__init__(network.with_options(duration=int(end_s)), accuracy, feedback)
        self._watches_tanks = True
        self._longest_s = network.options.longest_step
        self._length_s: int | None = None
        graph = self.graph
        self.controlled = np.array(sorted(network.link_index[name] for name in controlled_links(network)), dtype=int)
        self.unsettled: dict[int, list[str]] = {}
        """By time, the links whose flow was still changing when the model's own trials ran out."""
        self.steps_solved = 0
        self.lost_supply = False
        """Whether a demand has been cut off for a part of any run."""
        self.unaccounted_m3 = np.zeros(len(self.tanks.nodes))
        """The mass balance of the latest run, by tank."""
        self._states = self.link_reader(en.STATE, self.controlled)
        self._settings = self.link_reader(en.SETTING, self.controlled)
        self._regulating = graph.of_type("PRV", "PSV")[self.controlled]
        self.demands = Demands(network)
        self._category = np.zeros(len(self.demands.junction), dtype=int)
        """For each demand, its place among those of its junction."""
        for rows in groups(self.demands.junction, graph.node_count):
            self._category[rows] = np.arange(len(rows))
        self._inflows = np.bincount(self.demands.junction, self.demands.base < 0, graph.node_count) > 0
        self.draws = np.bincount(self.demands.junction, self.demands.base != 0, graph.node_count) > 0
        self.draws[: graph.junction_count] |= np.array([j.emitter > 0 for j in network.junctions], dtype=bool)
        self._drawn_shares = np.ones(graph.node_count)
        self._reaches: dict[bytes, Reach] = {}
        self.isolate(_NOTHING, np.ones(graph.node_count))

    def isolate(self, links: Ints, shares: Floats) -> None:
        """From the next run, these links stay shut and nodes draw these shares. No control may open the links."""
        self._shut, self.shares = links, shares
        self._known: dict[tuple[bytes, ...], Bools] = {}
        self._never_supplied = ~self._search(
            np.zeros(len(self.controlled), dtype=bool), self._regulating, _NOTHING, _NOTHING
        )

    def forget_demands(self) -> None:
        """The next run sets every demand afresh, so that none differs in its last digit by what was run before."""
        self._drawn_shares = np.full(self.graph.node_count, np.nan)

    def steps(self, before: Callable[[int], None] | None = None, watch: bool = True) -> Iterator[Step]:
        """The one loop through time: every step that EPANET takes, from a cold start to the network's duration.

        ``before`` is called with each step's time ahead of its solve. Without ``watch``, only what is cut off for good
        is dropped, which is quicker.
        """
        self.release()
        self.restart()
        self.project.set_links(en.STATUS, self._shut, np.zeros(len(self._shut)))
        self.unsettled = {}
        self.unaccounted_m3 = np.zeros(len(self.tanks.nodes))
        self._drop(self._never_supplied & self.draws)
        now, was_supplied, was_empty = 0, ~self._never_supplied, _NOTHING
        while True:
            if before:
                before(now)
            self.steps_solved += 1
            balanced, supplied = self._solve() if watch else (self.solve_again(), was_supplied)
            # An empty tank with an inlet fills for the rest of a step, and so has water at every reporting time.
            is_brief = len(was_empty) and np.isin(was_empty, self.tanks.emptying_within(self._longest_s)).any()
            self._length_s = None
            yield Step(now, balanced, supplied, supplied & was_supplied if is_brief else supplied, slice(0))
            was_supplied, was_empty = supplied, self.tanks.empty
            if not self.end_step():
                return
            now += self.end_step()

    def end_step(self) -> int:
        """The current step's length in seconds, 0 for the last. Finding it moves the tanks, so read the step first."""
        if self._length_s is None:
            self._length_s = self._advance()
        return self._length_s

    def steps_at(
        self, times: Ints, feedback: Feedback, before: Callable[[int], None] | None = None, watch: bool = True
    ) -> Iterator[Step]:
        """The steps in force at the sorted ``times``.

        A step is offered for every time that it might last until, and a later step takes over those that it reaches.
        """
        wanted = times.tolist()
        for step in self.steps(before, watch):
            feedback.step(step.time / max(wanted[-1], 1))
            rows = slice(bisect_left(wanted, step.time), bisect_left(wanted, step.time + self._longest_s))
            if rows.stop > rows.start:
                yield step._replace(rows=rows)
            if step.time + self.end_step() > wanted[-1]:
                return

    def sampled(self, times: Ints, read: Callable[[Step], Floats], feedback: Feedback) -> Floats | None:
        """What ``read`` gives, with a row for each of the ``times``; None if any of them does not balance."""
        rows: list[Floats | None] = [None] * len(times)
        for step in self.steps_at(times, feedback):
            rows[step.rows] = [read(step) if step.balanced else None] * len(times[step.rows])
        return None if any(row is None for row in rows) else np.array(rows)

    def _advance(self) -> int:
        self.release()
        if not len(self.tanks.nodes):
            return self.project.advance()
        volumes = self.tanks.volumes_m3()
        is_brief = self.tanks.about_to_turn(volumes)
        if is_brief:
            self.project.set_step(1)
        length = self.project.advance()
        if is_brief:
            self.project.set_step(self._longest_s)
        self.unaccounted_m3 += self.tanks.unaccounted_m3(volumes, length)
        return length

    def solve_again(self) -> bool:
        """The current step once more, with other solver settings if need be. False if it does not balance."""
        return self.solve_step() or self._retry()

    def _solve(self) -> tuple[bool, Bools]:
        self._drop(self._never_supplied & self.draws)
        supplied = ~self._never_supplied
        while True:
            balanced = self.solve_step()
            supplied = supplied & self._supplied_now()
            if (~supplied & self.draws & ~self._dropped).any():
                self._drop(~supplied & self.draws)
                self.lost_supply = True
            else:
                return balanced or self._retry(), supplied

    def _retry(self) -> bool:
        before = self.flows()
        # EPANET judges the change of flow against the flow, so it never accepts a network that has run dry.
        if np.abs(before).max() < _STILL_LPS:
            return True
        balanced = False
        for settings in RETRY_SETTINGS:
            with self.solver_settings(settings):
                balanced = balanced or self.solve_step()
        moving = np.argsort(-np.abs(np.nan_to_num(self.flows() - before)), kind="stable")[:5]
        self.unsettled[self.project.time] = [self.network.links[link].id for link in moving]
        return balanced

    def _drop(self, junctions: Bools) -> None:
        shares = np.where(junctions, 0.0, self.shares)
        rows = np.flatnonzero((shares != self._drawn_shares)[self.demands.junction])
        for category in set(self._category[rows].tolist()):
            own = rows[self._category[rows] == category]
            at = self.demands.junction[own]
            self.project.set_demands(category, at, self.demands.base[own] * shares[at] / self.units.flow)
        self.emitters.supply(~junctions)
        self._dropped, self._drawn_shares = junctions, shares

    def control_state(self) -> tuple[Bools, Floats]:
        """For the ``controlled`` links: whether the controls have shut each, and its setting in the INP's units."""
        settings = self._settings()
        # A regulating valve that has a setting has shut itself, and opens again by itself.
        shut = (self._states() == en.STATE_CLOSED) & ~(self._regulating & (settings != 0))
        # So does a link that the tank guard has shut.
        for link, setting in self.tanks.shut.items():
            shut[self.controlled == link] = False
            settings[self.controlled == link] = setting
        return shut, settings

    def _supplied_now(self) -> Bools:
        shut, settings = self.control_state()
        held_open = self._regulating & (settings == 0)
        empty = blocked = self.tanks.empty
        if len(empty):
            # What flows into an empty tank does not flow on, if its outlet has been shut.
            links = self.tanks.links
            at_empty = np.isin(self.graph.start[links], empty) | np.isin(self.graph.end[links], empty)
            blocked = links[at_empty & (self.tanks.link_states() <= en.STATE_CLOSED)]
        key = (shut.tobytes(), held_open.tobytes(), empty.tobytes(), blocked.tobytes())
        if key not in self._known:
            self._known[key] = self._search(shut, held_open, empty, blocked)
        return self._known[key]

    def _search(self, shut: Bools, held_open: Bools, empty_tanks: Ints, blocked: Ints) -> Bools:
        closed, sources, one_way = self.graph.closed.copy(), self.graph.is_source.copy(), self.graph.one_way.copy()
        closed[self.controlled] = shut
        closed[blocked] = closed[self._shut] = True
        one_way[self.controlled[self._regulating]] = ~held_open[self._regulating]
        sources[empty_tanks] = False
        if held_open.tobytes() not in self._reaches:
            self._reaches[held_open.tobytes()] = Reach(self.graph, one_way)
        return self._reaches[held_open.tobytes()].supplied(sources, closed, self._inflows) | self.graph.is_source

    def unbalanced_message(self, times: list[int]) -> str:
        return tr(
            "The network is unbalanced at hour {hours}: flow keeps changing in {links}. "
            "Check the pumps, valves and controls there, or raise the option 'trials'.",
            hours=listed(f"{time / HOUR:g}" for time in times),
            links=listed(self.unsettled[times[0]]),
        )

    def report_run(self, failed: list[int], feedback: Feedback) -> None:
        """Says what had to be done beyond EPANET's own solve, and whether the water adds up."""
        network = self.network
        if (astray := self.unaccounted_m3 > _BALANCE_TOLERANCE_M3).any():
            feedback.warn(
                tr(
                    "The water does not add up: tanks {names} gave or took {volume:,.0f} m³ more than they can hold. "
                    "Results after they empty or fill are wrong. Check their diameters and volume curves, and join "
                    "each to the network by a plain pipe.",
                    names=listed(network.nodes[node].id for node in self.tanks.nodes[astray]),
                    volume=self.unaccounted_m3.sum(),
                )
            )
        if self.emitters.ever_sucked.any():
            names = listed(network.junctions[j].id for j in self.emitters.junctions[self.emitters.ever_sucked])
            feedback.info(tr("Emitters at {names} draw nothing while their pressure is negative.", names=names))
        mended = [time for time in self.unsettled if time not in failed]
        if mended:
            feedback.warn(self.unbalanced_message(mended) + " " + tr("Further trials were run."))
