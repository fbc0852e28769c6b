"""The intact network at the chosen hour, against which any outage is scored."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...checks.structure import prepare
from ...checks.values import CONNECTIONS, HYDRAULICS
from ...feedback import Feedback
from ...hydraulics.demands import chosen_time, daily_demand_m3, heaviest_start, through_its_cycle
from ...hydraulics.pool import Outcome, Pool, Task
from ...hydraulics.simulation import warn_of_supply
from ...hydraulics.snapshot import at_demands_of, snapshot
from ...messages import InputError, listed, require, tr
from ...network.controls import controlled_links
from ...network.edit import with_status, without_actions_on
from ...network.model import Network
from ...service.baseline import check_baseline
from ...types import Bools, Floats
from ...units import HOUR
from ...validation import require_known
from ..isolation.outage import Isolator, Outage
from ..isolation.segments import Segments
from ..isolation.valves import gather_valves
from ..options import DemandLaw, FailureOptions
from .laws import score_terms, severity
from .solver import ScenarioEngine

# What rounding leaves in a balance of flows.
_ROUNDING_LPS = 1e-5


@dataclass(frozen=True)
class Loss:
    """What one outage costs. The terms and the demand are NaN if the scenario did not balance.

    The demand is also NaN in a network that has none.
    """

    terms: tuple[float, float, float]
    lost_lps: float
    dry_m: float
    valves: list[int]
    solved: bool
    """False where the answer needed no solve."""

    @property
    def score(self) -> float:
        return sum(self.terms)


class Study:
    """Use in a ``with`` block, which closes its engines.

    ``running`` is the network with its closed valves shut, and ``steady`` its snapshot at ``time_s``. ``demand``,
    ``delivered`` (L/s) and ``pressure`` (m) are the intact network's, by junction.
    """

    def __init__(self, network: Network, options: FailureOptions, feedback: Feedback) -> None:
        self.options, self.hydraulic = options, options.law != DemandLaw.CONNECTIVITY
        require_known("valves", (valve.link for valve in options.valves or ()), network.link_index)
        require_known("importance", options.importance or (), network.node_index)
        network = prepare(network, feedback, HYDRAULICS if self.hydraulic else CONNECTIONS, options.skip_islands)
        self.network = through_its_cycle(network, options.hour, feedback)
        self.time_s = chosen_time(self.network, options.hour, feedback)
        repair_s, self.repair_start_s = round(options.repair_hours * HOUR), self.time_s
        if options.hour is None:
            self.repair_start_s = heaviest_start(self.network, repair_s, self.time_s)
        self.valves, self.valves_assumed = gather_valves(self.network, options, feedback)
        shut = {valve.link for valve in options.valves or () if valve.closed}
        if names := listed(sorted(shut)):
            feedback.info(
                tr("Closed valves shut these pipes throughout, whatever the controls say: {names}.", names=names)
            )
        running = with_status(without_actions_on(self.network, shut), shut, "closed")
        may_open = (controlled_links(running) | {pump.id for pump in running.pumps}) - shut
        self.running = running
        if self.hydraulic:
            times = self.time_s, self.repair_start_s, self.repair_start_s + repair_s
            check_baseline(running, min(times), max(times), feedback)
        self.steady = self._steady(running, may_open, feedback)
        self.daily_m3 = daily_demand_m3(running)
        opened = {link.id for link in self.steady.valves if link.id in may_open}
        self.valves = [replace(v, closed=False) if v.link in opened else v for v in self.valves]
        self.segments = Segments(self.steady, self.valves)
        graph = self.steady.graph
        self.unfed = self._unfed_parts(feedback)
        all_sources, self.lacks_sources = graph.is_source | self.unfed, bool(self.unfed.mean() > 0.5)
        sources = all_sources.copy()
        sources[graph.tanks] = [not t.is_empty for t in self.steady.tanks]
        self.all_sources = all_sources
        self.may_open = np.array([link.id in may_open for link in self.steady.links])
        self.isolator = Isolator(self.steady, self.segments, sources, self.may_open, all_sources)
        self.demand = np.array([j.demand_lps for j in self.steady.junctions]) * self.isolator.live[graph.junctions]
        self.importance = self._importance(feedback)
        self.pool = Pool(lambda: ScenarioEngine(self.steady, options, feedback), options.threads)
        self.delivered = self.demand
        self.pressure = np.full(len(self.demand), np.nan)
        self.flows = np.zeros(graph.link_count)
        self.source_outflows = np.zeros(int(graph.is_source.sum()))
        self._feedback = feedback

    def __enter__(self) -> Study:
        if self.hydraulic:
            with self.pool.closed_on_error():
                self._solve_intact()
        warn_of_supply(self.steady, ~self.isolator.live[: len(self.demand)], self.pressure, self._feedback)
        return self

    def __exit__(self, *_: object) -> None:
        self.pool.__exit__()

    def _steady(self, running: Network, may_open: set[str], feedback: Feedback) -> Network:
        if self.hydraulic:
            return snapshot(running, self.time_s, feedback.part(0, 0.05))
        if may_open:
            feedback.info(tr("Connectivity only: pumps, and links that controls can open, count as open."))
        idle = {link.id for link in running.links if link.id in may_open and link.status == "closed"}
        return with_status(at_demands_of(running, self.time_s), idle, "open")

    def _unfed_parts(self, feedback: Feedback) -> Bools:
        """With no source known, water may come from any side, and only the segment itself is out."""
        graph = self.steady.graph
        part = graph.parts()
        unfed = ~np.isin(part, part[graph.is_source])
        if unfed.any():
            feedback.warn_of_data(
                tr(
                    "Junctions {names} are in islands with no source. There an outage is the segment alone, without "
                    "what lies beyond it. Add sources to see that.",
                    names=listed(self.steady.nodes[node].id for node in np.flatnonzero(unfed)),
                )
            )
        return unfed

    def _importance(self, feedback: Feedback) -> Floats:
        given, junctions = self.options.importance, self.steady.junctions
        if given is None:
            weights = np.maximum(self.demand, 0)
        else:
            weights = np.array([given.get(junction.id, np.nan) for junction in junctions])
            bad = [junctions[j].id for j in np.flatnonzero(weights < 0)]
            require(
                not bad and np.nansum(weights) > 0,
                tr(
                    "Importance must be zero or more, and somewhere above zero. Correct the field: {names}.",
                    names=listed(bad),
                ),
            )
            if np.isnan(weights).any():
                feedback.warn(
                    tr(
                        "Junctions {names} have no importance, and count as 0.",
                        names=listed(junctions[j].id for j in np.flatnonzero(np.isnan(weights))),
                    )
                )
        if not self.daily_m3:
            feedback.warn(
                tr(
                    "The network has no demands, so the water lost is unknown. Outages are ranked by their customers "
                    "if any are given, and else by their length of pipe."
                )
            )
        elif not (self.demand > 0).any():
            feedback.warn(
                tr("There is no demand at this hour, so the score is the length of pipe without water, in km.")
            )
        return np.nan_to_num(weights)

    def _solve_intact(self) -> None:
        engine = self.pool.engine()
        solution = engine.solve(self.isolator.closed, self.demand, self.isolator.live[: len(self.demand)])
        if solution is None:
            raise InputError(
                tr(
                    "The intact network is unbalanced under pressure-driven demand. Run 'Simulate' to find where, or "
                    "choose connectivity only."
                )
            )
        self.pressure, self.delivered = solution
        self.flows = engine.link_flows()
        self.source_outflows = engine.source_outflows()
        short = np.flatnonzero(self.delivered < self.demand)
        if len(short):
            self._feedback.warn_of_data(
                tr(
                    "Even intact, junctions {names} are below the service pressure and lack {flow:.2f} L/s. Only "
                    "further losses count.",
                    names=listed(self.steady.junctions[j].id for j in short),
                    flow=(self.demand - self.delivered).sum(),
                )
            )

    def examine(self, engine: Any, outage: Outage, may_skip: bool = False) -> tuple[Loss, Floats]:
        """The loss, and the pressures. With ``may_skip`` those are only a lower bound where no solve was needed."""
        options, count = self.options, len(self.demand)
        live, share = outage.live[:count], self.shares(outage)
        demand = self.demand * np.where(self.demand > 0, share, live)
        dry_m = float(self.segments.length[outage.dry].sum())
        solved = self.hydraulic and not (may_skip and self._only_relieves(outage, demand))
        solution = self.pressure, np.minimum(demand, self.delivered)
        if solved:
            solution = engine.solve(outage.closed, demand, live, self.pressure)
        if solution is None:
            return Loss((np.nan, np.nan, np.nan), np.nan, dry_m, outage.valves, True), np.full(count, np.nan)
        pressure, delivered = solution
        lost = np.maximum(self.delivered - delivered, 0) * (self.demand > 0)
        weights = severity(pressure, options.min_pressure_m, options.service_pressure_m)
        terms = dry_m / 1000, 0.0, 0.0
        if (self.demand > 0).any():
            terms = score_terms(self.importance, share < 1, lost, weights * np.fmax(self.pressure - pressure, 0))
        return Loss(terms, float(lost.sum()) if self.daily_m3 else np.nan, dry_m, outage.valves, solved), pressure

    def _only_relieves(self, outage: Outage, demand: Floats) -> bool:
        """True if every junction that keeps its supply has less to deliver than before.

        Heads then only rise, as in any network whose links pass more flow under more head. So nothing more is
        lost, provided that the junctions whose demand was cut had their full pressure.
        """
        graph, count = self.steady.graph, len(demand)
        live, cut = outage.live[:count], self.demand - demand
        if (live & (cut > 0) & (self.delivered < self.demand)).any():
            return False
        links = np.flatnonzero(outage.closed & ~self.isolator.closed)
        sent = graph.outflow(self.flows, links)
        return bool((sent[:count] + cut >= -_ROUNDING_LPS)[live].all())

    def map(self, work: Callable[[Any, Task], Outcome], tasks: Sequence[Task], feedback: Feedback) -> list[Outcome]:
        """``work`` is given an engine, or None for connectivity only."""
        if self.hydraulic:
            return self.pool.map(work, tasks, feedback)
        outcomes = []
        for done, task in enumerate(tasks):
            feedback.step(done / len(tasks))
            outcomes.append(work(None, task))
        return outcomes

    def engine(self) -> ScenarioEngine | None:
        return self.pool.engine() if self.hydraulic else None

    def shares(self, outage: Outage) -> Floats:
        """For each junction, the share of its demand that still has a way to water."""
        count = len(self.demand)
        return outage.share[:count] if self.options.redistribute else outage.live[:count].astype(float)

    @cached_property
    def lasting_isolator(self) -> Isolator:
        """With every link open that a control could open, and water in every tank."""
        idle = {link.id for link, may in zip(self.steady.links, self.may_open) if may and link.status == "closed"}
        opened = with_status(self.steady, idle, "open")
        return Isolator(opened, self.segments, self.all_sources, self.may_open, self.all_sources)

    def sources_inside(self, segment: int) -> list[str]:
        nodes = self.segments.nodes[segment]
        return [self.steady.nodes[node].id for node in nodes[self.steady.graph.is_source[nodes]]]
