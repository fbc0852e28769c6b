"""Lazy greedy selection: adds the PRV that saves most, tunes its setting through the day, and repeats.

Numbers were tuned on C-Town, ky4 and L-TOWN.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..feedback import Feedback
from ..hydraulics import budget
from ..hydraulics.snapshot import snapshot
from ..messages import InputError, require, tr
from ..network.controls import controlled_links
from ..network.edit import with_status
from ..network.graph import Reach, pressure_zone_labels
from ..network.model import Network
from ..numeric import mask_of
from ..service.fire import FireEngine, FireRule
from ..service.pressure import PressureRule, customers_in
from ..service.tanks import PROOF_S, TankRule, has_storage
from ..types import Bools, Floats, Ints
from ..units import HOUR
from .candidates import Candidate, ZoneFinder
from .day import DayEngine, DayRun, hold, run_day
from .edits import Site, with_prvs, with_settings
from .options import ManagementOptions
from .stations import duties

# A setting is found in at most so many runs, to within this of what the zone needs.
_TUNINGS, _CLOSE_ENOUGH_M = 6, 0.08
# It is at least this, and is raised by these bounds when something falls short.
_LEAST_SETTING_M, _LEAST_RAISE_M, _MOST_RAISE_M = 0.1, 2.0, 50.0
# A first guess of an outlet's head may be this much too high.
_GUESS_M = 1.0
# A setting is raised at most so often for a margin that is lacking.
_RAISES = 3
# A change must save this share of the mean pressure.
_LEAST_SHARE = 0.0005
# Where none of the most promising candidates holds, the next are tried, in so many lists, or until so many times the
# budget of runs is spent.
_SHORTLISTS, _MOST_BUDGETS = 3, 2
# Fires are first tried at so many junctions. Those in the zone count as having this much less to spare.
_FIRE_SCREEN, _IN_ZONE_M = 25, 10
# Without closures, a junction's fire flow is at risk only if its pressure falls by this.
_NOTICED_DROP_M = 0.01
# The network without the other candidates' valves may differ by this much, within the limits' own margin.
_SOLVER_NOISE_M = 0.004


Margin = Callable[[Network], Floats]
"""A further test of a design, which gives the pressure in m that each junction lacks."""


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
        self,
        network: Network,
        times: Ints,
        today: DayRun,
        peak_s: int,
        margins: Sequence[Margin],
        options: ManagementOptions,
        feedback: Feedback,
    ) -> None:
        self.network, self._times, self._options, self._feedback = network, times, options, feedback
        self._count, self._own_pipes = len(network.junctions), len(network.pipes)
        self._existing = [valve.id for valve in network.valves]
        self.today = self.day = today
        self.limits = PressureRule(self.today.pressures, customers_in(network, times), options.service_pressure_m)
        self._margins = margins
        self._tanks = self._tanks_for_days = TankRule(network, times, self.today.levels)
        self._proof_times = times
        if has_storage(network) and 0 < times[-1] < PROOF_S:
            longer = np.union1d(times, np.arange(times[-1], PROOF_S + 1, HOUR))
            try:
                self._tanks_for_days = TankRule(
                    network, longer, run_day(network, longer, self._count, feedback.quiet()).levels
                )
                self._proof_times = longer
            except InputError:
                feedback.warn(tr("The network is unbalanced on a later day, so tanks were followed no further."))
        require(
            self.limits.customers.any(),
            tr("No junction has a demand, so there are no customers to serve. Check the demands."),
        )
        self.changes: list[Change] = []
        self._feedback = feedback.quiet()
        self._gains: dict[object, float] = {}
        self._runs = 0
        self._run_budget = budget.PRV_TRIALS.runs_through_time(network, self.today.steps)
        self._peak = snapshot(network, peak_s, self._feedback) if options.fire_flow_lps else network
        if options.fire_flow_lps:
            with FireEngine(self._peak, options.fire_flow_lps, self._feedback) as engine:
                self._fire_rule = FireRule(engine, options.fire_pressure_m)

    def _mean_m(self, day: DayRun) -> float:
        return day.mean_m(self.limits.customers)

    def _engines(self, stack: ExitStack, sites: list[Site]) -> tuple[DayEngine, FireEngine | None, dict[Site, str]]:
        model, names = with_prvs(self.network, sites)
        engine = stack.enter_context(DayEngine(model, self._times, self._count, self._feedback))
        flow = self._options.fire_flow_lps
        fire = stack.enter_context(FireEngine(with_prvs(self._peak, sites)[0], flow, self._feedback)) if flow else None
        return engine, fire, names

    def reset_existing(self) -> None:
        """PRVs that feed the same junctions are lowered together, so that they go on sharing the load."""
        fixed = controlled_links(self.network)
        zone = pressure_zone_labels(self.network.graph)
        feeding: dict[int, dict[str, float]] = {}
        for valve in self.network.valves:
            is_working_prv = (valve.valve_type, valve.status) == ("PRV", "active")
            if is_working_prv and valve.id in self._existing and valve.id not in fixed:
                feeding.setdefault(zone[self.network.node_index[valve.to_node]], {})[valve.id] = valve.setting
        for number, settings in feeding.items():
            members = np.flatnonzero(zone[: self._count] == number)
            spare = self.limits.spare_m(self.day.pressures)[members].min(initial=np.inf)
            if _CLOSE_ENOUGH_M < spare < np.inf:
                with ExitStack() as stack:
                    engine, fire, _ = self._engines(stack, [])
                    tuned = self._tune(engine, fire, settings, -spare, (), members, thorough=True)
                if tuned and not self._adopt(tuned, None, ()):
                    # Half the way may still leave a new PRV below them enough to do.
                    halved = {name: round((value + settings[name]) / 2, 2) for name, value in tuned.settings.items()}
                    self._adopt(tuned._replace(settings=halved), None, ())

    def add_one(self) -> bool:
        """False if no further PRV helps."""
        others = (0, len(self.network.nodes) - self._count)
        least = self.network.heads(np.pad(np.nan_to_num(np.fmax.reduce(self.limits.needed_m)), others))
        finder = ZoneFinder(self.network, self.day, least, np.pad(self.limits.customers, others), self._own_pipes)
        found = finder.candidates(self._options.most_closures, self._feedback)
        found = [one for one in found if self._gain_upper_bound(one) > 0 and self._may_be_worthwhile(one)]
        found.sort(key=lambda candidate: -self._gain_upper_bound(candidate))
        self._runs = 0
        for start in range(0, min(len(found), _SHORTLISTS * self._run_budget), self._run_budget):
            if self._runs >= _MOST_BUDGETS * self._run_budget:
                break
            if self._add_best_of(found[start : start + self._run_budget]):
                return True
        return False

    def _may_be_worthwhile(self, candidate: Candidate) -> bool:
        """By what needs no run."""
        options, network, members = self._options, self.network, candidate.members
        closed_m = sum(network.pipes[network.link_index[name]].length_m for name in candidate.closed)
        head = np.fmax.reduce(self.day.heads[:, network.node_index[candidate.site.outlet]])
        boundary = [network.link_index[name] for name in (candidate.site.pipe, *candidate.closed)]
        inward = np.where(np.isin(network.graph.end[boundary], members), 1, -1)
        return bool(
            closed_m <= options.most_closed_m
            and self.limits.customers[members[members < self._count]].sum() >= options.least_customers
            and head - candidate.head_m >= options.least_drop_m - _GUESS_M
            and (self.day.flows[:, boundary] @ inward).max() >= options.least_flow_lps
        )

    def _gain_upper_bound(self, candidate: Candidate) -> float:
        """Of the pressure saved, summed over customers. One that was tried is not expected to do better again."""
        return min(candidate.gain_m, self._gains.get(candidate.key, np.inf))

    def _add_best_of(self, shortlist: list[Candidate]) -> bool:
        now, count = self._mean_m(self.day), int(self.limits.customers.sum())
        enough = self._runs + self._run_budget
        tried: list[tuple[float, Candidate, _Tuned]] = []
        with ExitStack() as stack:
            engine, fire, names = self._engines(stack, [candidate.site for candidate in shortlist])

            def tune(candidate: Candidate, thorough: bool) -> _Tuned | None:
                outlet = self.network.node_index[candidate.site.outlet]
                start = {names[candidate.site]: float(self.network.pressures(candidate.head_m, outlet))}
                members = candidate.members[candidate.members < self._count]
                tuned = self._tune(engine, fire, start, 0.0, candidate.closed, members, thorough)
                self._gains[candidate.key] = (now - tuned.mean_m) * count if tuned else 0.0
                return tuned

            for candidate in shortlist:
                best = max((gain for gain, *_ in tried), default=0.0)
                if best and (self._gain_upper_bound(candidate) <= best or self._runs >= enough):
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
        """The settings, all shifted alike, that leave the zone just what it needs.

        A zone's pressures follow its settings metre for metre, so each step takes off what is spare, but goes no more
        than half the way to a setting that was too low.
        """
        best, too_low, now = None, -np.inf, self._mean_m(self.day)
        # No setting gives back what closing pipes takes from the junctions around the zone.
        today = pressure_zone_labels(self.network.graph)[: self._count]
        beside = np.setdiff1d(np.flatnonzero(np.isin(today, today[members])), members)
        for _ in range(_TUNINGS):
            settings = {name: round(max(value + shift, _LEAST_SETTING_M), 2) for name, value in start.items()}
            day = engine.day(settings, closed)
            self._runs += 1
            if day is None:
                break
            spares = self.limits.spare_m(day.pressures)
            if closed and (spares[beside] < 0).any():
                break
            spare = spares[members].min(initial=np.inf)
            holds = spares.min() >= 0 and self._tanks.holds(day.levels)
            if holds and fire:
                hold(fire, settings, closed)
                spare = min(spare, self._fire_spare(fire, day, members, bool(closed), thorough))
            mean = self._mean_m(day)
            if (mean > now * (1 - _LEAST_SHARE) and spare < _CLOSE_ENOUGH_M) or not np.isfinite(spare):
                break
            if holds and spare >= 0:
                best = _Tuned(mean, settings) if mean <= now * (1 - _LEAST_SHARE) else best
                if spare < _CLOSE_ENOUGH_M:
                    break
                shift = max(shift - spare + _CLOSE_ENOUGH_M / 2, (shift + too_low) / 2)
            else:
                # Where the zone itself has enough, what it feeds further on may not.
                lack = -spare if spare < 0 else max(-spares.min(), _LEAST_RAISE_M)
                too_low = shift
                shift = shift + min(lack, _MOST_RAISE_M) + _CLOSE_ENOUGH_M / 2
        return best

    def _fire_spare(self, fire: FireEngine, day: DayRun, members: Ints, closes: bool, thorough: bool) -> float:
        """Screened by today's margin less the pressure lost, unless ``thorough``."""
        drop = np.nan_to_num(np.fmax.reduce(self.today.pressures - day.pressures))
        rule = self._fire_rule
        fires = rule.fires if closes else rule.fires[drop[rule.fires] > _NOTICED_DROP_M]
        if not thorough:
            margins = rule.spare_today_m - drop - _IN_ZONE_M * mask_of(members, self._count)
            fires = fires[np.argsort(margins[fires], kind="stable")[:_FIRE_SCREEN]]
        return min((rule.least_spare(fire, junction)[0] for junction in fires.tolist()), default=np.inf)

    def _adopt(self, tuned: _Tuned, site: Site | None, closed: tuple[str, ...]) -> bool:
        """Only if the network itself, with no other candidate's valve in it, keeps every limit for days."""

        def changed(network: Network) -> tuple[Network, tuple[str, ...]]:
            network, names = with_prvs(network, [site] if site else [])
            settings = dict(zip(names.values(), tuned.settings.values())) if site else tuned.settings
            return with_status(with_settings(network, settings), set(closed), "closed"), tuple(settings)

        network, valves = changed(self.network)
        for raises in range(_RAISES + 1):
            lacking = np.max([np.zeros(self._count), *(margin(network) for margin in self._margins)], axis=0)
            if not lacking.any():
                break
            # No setting gives back what closing pipes takes from the junctions before the valve.
            is_before = ~_fed_through(network, valves)[: self._count]
            if raises == _RAISES or lacking[is_before].any() or lacking.max() > _MOST_RAISE_M:
                return False
            tuned = tuned._replace(settings={name: round(m + lacking.max(), 2) for name, m in tuned.settings.items()})
            network, valves = changed(self.network)
        try:
            days = run_day(network, self._proof_times, self._count, self._feedback)
        except InputError:
            return False
        day = days.first(len(self._times))
        tanks_hold = self._tanks.holds(day.levels) and self._tanks_for_days.holds(days.levels)
        if self.limits.spare_m(day.pressures).min() < -_SOLVER_NOISE_M or not tanks_hold:
            return False
        change = Change(valves, site, closed, self._mean_m(day))
        if change.mean_m > self._mean_m(self.day) * (1 - _LEAST_SHARE) or not self._is_buildable(network, day, change):
            return False
        self.network, self.day = network, day
        self._peak = changed(self._peak)[0]
        self.changes.append(change)
        return True

    def _is_buildable(self, network: Network, day: DayRun, change: Change) -> bool:
        """A later PRV may leave an earlier one with too little to do."""
        new = {one.valves[0] for one in (*self.changes, change) if one.site}
        own = [duty for name, duty in duties(network, day, self.limits.customers).items() if name in new]
        is_short_series = all(len(new.intersection(duty.upstream)) < self._options.most_in_series for duty in own)
        return is_short_series and all(duty.is_worthwhile(self._options) for duty in own)


def _fed_through(network: Network, valves: tuple[str, ...]) -> Bools:
    """The nodes that water can reach from those valves."""
    graph = network.graph
    outlets = mask_of(graph.end[[network.link_index[name] for name in valves]], graph.node_count)
    return Reach(graph).from_nodes(outlets, graph.closed)
