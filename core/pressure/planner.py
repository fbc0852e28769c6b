"""Adds the PRV that saves most, tunes its setting through the day, and repeats."""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..feedback import Feedback
from ..hydraulics.demands import Demands
from ..hydraulics.snapshot import snapshot
from ..messages import InputError, require, tr
from ..network.controls import controlled_links
from ..network.edit import with_status
from ..network.model import Network
from ..numeric import components
from ..service.fire import FireEngine
from ..types import Ints
from .candidates import Candidate, Finder
from .day import Day, DayEngine, Limits, hold
from .edits import Site, with_prvs, with_settings
from .options import ManagementOptions

# Runs for each PRV are rationed by links times steps, so that every computer gives the same answer.
_WORK = 8e6
_RUNS = (14, 250)
_TUNINGS = 6
_CLOSE_ENOUGH_M = 0.08
_LEAST_SHARE = 0.0005
_FIRE_SCREEN = 25
_FIRE_IN_HAND_M = 0.1


@dataclass(frozen=True)
class Change:
    """A new PRV, or existing ones that are reset together."""

    valves: tuple[str, ...]
    site: Site | None
    closed: tuple[str, ...]
    mean_m: float
    """The customers' mean pressure once it is made."""


class _Tuned(NamedTuple):
    mean_m: float
    settings: dict[str, float]


class Planner:
    """``network`` and ``day`` are as the ``changes`` leave them. Junctions and pipes keep their numbers."""

    def __init__(
        self, network: Network, times: Ints, peak_s: int, options: ManagementOptions, feedback: Feedback
    ) -> None:
        self.network, self._times, self._options, self._feedback = network, times, options, feedback
        self._count, self._own_pipes = len(network.junctions), len(network.pipes)
        self._existing = [valve.id for valve in network.valves]
        self.today = self.day = self._run(network, feedback)
        demands = Demands(network)
        customers = np.any([demands.at(time)[: self._count] > 0 for time in times], axis=0)
        self.limits = Limits(network, self.today, customers, options.service_pressure_m)
        require(
            self.limits.customers.any(),
            tr("No junction has a demand, so there are no customers to serve. Check the demands."),
        )
        self.changes: list[Change] = []
        self._feedback = feedback.part(0, 0, quiet=True)
        self._gains: dict[object, float] = {}
        self._runs, self._ration = 0, int(np.clip(_WORK / len(times) / (len(network.links) + 500), *_RUNS))
        self._peak, self._fire_m = network, np.full(self._count, np.nan)
        if options.fire_flow_lps:
            self._peak = snapshot(network, peak_s, self._feedback)
            with FireEngine(self._peak, options.fire_flow_lps, self._feedback) as engine:
                self._fire_m = engine.residuals_m(np.arange(self._count))
        kept = np.clip(self._fire_m - 0.01, options.fire_pressure_m, options.fire_pressure_m + _FIRE_IN_HAND_M)
        self._fire_needed = np.where(self._fire_m >= options.fire_pressure_m, kept, np.nan)
        self._passing = np.flatnonzero(~np.isnan(self._fire_needed))

    def _run(self, network: Network, feedback: Feedback) -> Day:
        with DayEngine(network, self._times, self._count, feedback) as engine:
            day = engine.day({}, with_flows=True)
            if day is None:
                raise InputError(engine.unbalanced_message(list(engine.unsettled)))
            engine.report_run([], feedback)
        return day

    def _engines(self, stack: ExitStack, sites: list[Site]) -> tuple[DayEngine, FireEngine | None, dict[Site, str]]:
        model, names = with_prvs(self.network, sites)
        engine = stack.enter_context(DayEngine(model, self._times, self._count, self._feedback))
        flow = self._options.fire_flow_lps
        fire = stack.enter_context(FireEngine(with_prvs(self._peak, sites)[0], flow, self._feedback)) if flow else None
        return engine, fire, names

    def reset_existing(self) -> None:
        """PRVs that feed the same junctions are lowered together, so that they go on sharing the load."""
        graph, fixed = self.network.graph, controlled_links(self.network)
        zone = zones_of(self.network)
        feeding: dict[int, dict[str, float]] = {}
        for valve in self.network.valves:
            if (
                valve.id in self._existing
                and (valve.valve_type, valve.status) == ("PRV", "active")
                and valve.id not in fixed
            ):
                feeding.setdefault(zone[self.network.node_index[valve.to_node]], {})[valve.id] = valve.setting
        for number, settings in feeding.items():
            members = np.flatnonzero(zone[: min(self._count, graph.junction_count)] == number)
            spare = self.limits.spare_m(self.day)[members].min(initial=np.inf)
            if _CLOSE_ENOUGH_M < spare < np.inf:
                with ExitStack() as stack:
                    engine, fire, _ = self._engines(stack, [])
                    tuned = self._tune(engine, fire, settings, -spare, (), members, thorough=True)
                if tuned:
                    self._adopt(tuned, None, ())

    def add_one(self) -> bool:
        """False if no further PRV helps."""
        least = self.network.graph.elevation.copy()
        least[: self._count] += np.nan_to_num(self.limits.pressure_m) / self.network.options.specific_gravity
        customers = np.append(self.limits.customers, np.zeros(len(least) - self._count, dtype=bool))
        found = Finder(self.network, self.day, least, customers, self._own_pipes).candidates(
            self._options.most_closures, self._feedback
        )
        found.sort(key=lambda candidate: -self._hope(candidate))
        found = [candidate for candidate in found if self._hope(candidate) > 0]
        # Where none of the most promising holds, the next are tried.
        for start in range(0, min(len(found), 3 * self._ration), self._ration):
            if self._add_best_of(found[start : start + self._ration]):
                return True
        return False

    def _hope(self, candidate: Candidate) -> float:
        """Of the pressure saved, summed over customers. One that was tried is not expected to do better again."""
        return min(candidate.gain_m, self._gains.get(candidate.key, np.inf))

    def _add_best_of(self, shortlist: list[Candidate]) -> bool:
        now, count, self._runs = self.limits.mean_m(self.day), int(self.limits.customers.sum()), 0
        tried: list[tuple[float, Candidate, _Tuned]] = []
        with ExitStack() as stack:
            engine, fire, names = self._engines(stack, [candidate.site for candidate in shortlist])

            def tune(candidate: Candidate, thorough: bool) -> _Tuned | None:
                ground = self.network.nodes[self.network.node_index[candidate.site.outlet]].elev_m
                setting = (candidate.head_m - ground) * self.network.options.specific_gravity
                members = candidate.members[candidate.members < self._count]
                tuned = self._tune(
                    engine, fire, {names[candidate.site]: setting}, 0.0, candidate.closed, members, thorough
                )
                self._gains[candidate.key] = (now - tuned.mean_m) * count if tuned else 0.0
                return tuned

            for candidate in shortlist:
                best = max((gain for gain, *_ in tried), default=0.0)
                if best and (self._hope(candidate) <= best or self._runs >= self._ration):
                    break
                if screened := tune(candidate, False):
                    tried.append((self._gains[candidate.key], candidate, screened))
            for _, candidate, screened in sorted(tried, key=lambda row: -row[0]):
                tuned = tune(candidate, True) if fire else screened
                if tuned and self._adopt(tuned, candidate.site, candidate.closed):
                    return True
                self._gains[candidate.key] = 0.0
        return False

    def _tune(
        self,
        engine: DayEngine,
        fire: FireEngine | None,
        start: dict[str, float],
        shift: float,
        closed: tuple[str, ...],
        members: Ints,
        thorough: bool,
    ) -> _Tuned | None:
        """The settings, all shifted alike, that leave the zone just what it needs."""
        best, too_low, now = None, -np.inf, self.limits.mean_m(self.day)
        # No setting gives back what closing pipes takes from the junctions around the zone.
        today = zones_of(self.network)[: self._count]
        beside = np.setdiff1d(np.flatnonzero(np.isin(today, today[members])), members)
        for _ in range(_TUNINGS):
            settings = {name: round(max(value + shift, 0.1), 2) for name, value in start.items()}
            day, self._runs = engine.day(settings, closed), self._runs + 1
            if day is None:
                break
            spares = self.limits.spare_m(day)
            if closed and (spares[beside] < 0).any():
                break
            spare = spares[members].min(initial=np.inf)
            holds = spares.min() >= 0 and self.limits.tanks_recover(day)
            if holds and fire:
                hold(fire, settings, closed)
                spare = min(spare, self._fire_spare(fire, day, members, bool(closed), thorough))
            mean = self.limits.mean_m(day)
            if (mean > now * (1 - _LEAST_SHARE) and spare < _CLOSE_ENOUGH_M) or not np.isfinite(spare):
                break
            if holds and spare >= 0:
                best = _Tuned(mean, settings) if mean <= now * (1 - _LEAST_SHARE) else best
                if spare < _CLOSE_ENOUGH_M:
                    break
                shift = max(shift - spare + _CLOSE_ENOUGH_M / 2, (shift + too_low) / 2)
            else:
                # Where the zone itself has enough, what it feeds further on may not.
                lack = -spare if spare < 0 else max(-spares.min(), 2.0)
                too_low, shift = shift, shift + min(lack, 50.0) + _CLOSE_ENOUGH_M / 2
        return best

    def _fire_spare(self, fire: FireEngine, day: Day, members: Ints, closes: bool, thorough: bool) -> float:
        """Screened by today's margin less the pressure lost, unless ``thorough``."""
        drop = np.nan_to_num(np.fmax.reduce(self.today.pressures - day.pressures))
        junctions = self._passing if closes else self._passing[drop[self._passing] > 0.01]
        if not thorough:
            margins = (self._fire_m - self._fire_needed - drop - 10 * np.isin(np.arange(self._count), members))[
                junctions
            ]
            junctions = junctions[np.argsort(margins, kind="stable")[:_FIRE_SCREEN]]
        return float((fire.residuals_m(junctions) - self._fire_needed[junctions]).min(initial=np.inf))

    def _adopt(self, tuned: _Tuned, site: Site | None, closed: tuple[str, ...]) -> bool:
        """Only if the network itself, with no other candidate's valve in it, keeps every limit."""

        def changed(network: Network) -> tuple[Network, tuple[str, ...]]:
            network, names = with_prvs(network, [site] if site else [])
            settings = dict(zip(names.values(), tuned.settings.values())) if site else tuned.settings
            return with_status(with_settings(network, settings), set(closed), "closed"), tuple(settings)

        network, valves = changed(self.network)
        try:
            day = self._run(network, self._feedback)
        except InputError:
            return False
        if self.limits.spare_m(day).min() < -0.004 or not self.limits.tanks_recover(day):
            return False
        self.network, self._peak, self.day = network, changed(self._peak)[0], day
        self.changes.append(Change(valves, site, closed, self.limits.mean_m(day)))
        return True


def zones_of(network: Network) -> Ints:
    """A label for each node: what hangs together through open links other than pumps and working PRVs."""
    graph = network.graph
    joins = ~(graph.closed | graph.of_type("PUMP") | (graph.of_type("PRV") & graph.one_way))
    return components(graph.node_count, graph.start[joins], graph.end[joins])
