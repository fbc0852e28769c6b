"""Water not delivered while segments are shut: exact where that is free, run where it matters, else estimated.

    lost = sum over junctions of max(integral of intact delivery - integral of delivery with the segment shut, 0)

Every segment is first screened at one hour. Extended-period runs go to those with the highest ``rerun_priority``.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...feedback import Feedback
from ...hydraulics import budget
from ...hydraulics.demands import Demands, pattern_cycle_s
from ...hydraulics.pool import Pool
from ...hydraulics.resume import resumed
from ...hydraulics.snapshot import snapshot
from ...messages import mark, require, tr
from ...network.controls import controlled_links
from ...network.edit import without_actions_on
from ...numeric import TINY
from ...service.tanks import has_storage
from ...types import Floats, Ints
from ...units import HOUR
from ..isolation.customers import Connections
from ..isolation.outage import Outage
from ..options import DemandLaw
from ..steady.laws import wagner
from ..steady.study import Loss, Study
from .engine import RepairEngine, RepairRun, RepairStep

DIRECT, RUN, ESTIMATED, UNBALANCED = mark("direct"), mark("run"), mark("estimated"), mark("unbalanced")
# A repair is run in at least this many steps, of at most an hour. Our choice.
_FEWEST_STEPS = 8
# A customer is affected who misses more than this share of their supply. Our choice.
_NOTICED_SHARE = 0.05
# A boundary junction may have to send this much more than before, which is the solver's noise.
_FLOW_NOISE_LPS = 0.001
# The rest are tuned. The benchmark holds them against EPANET 2.3 run on every segment of five networks.
# Water that passes at other hours: what is over this multiple of the screened hour's flow counts for this share.
_OTHER_HOURS_FROM, _OTHER_HOURS_WEIGHT = 1.5, 0.3
# This share of all that passes counts too, so that trunk mains come first among equals.
_THROUGHPUT_WEIGHT = 0.002
# Beyond the budget, a segment is run if this share of a day's demand passes it, and its priority is at least the other.
_ALWAYS_RUN_THROUGHPUT, _ALWAYS_RUN_PRIORITY = 0.04, 0.004


@dataclass(frozen=True)
class Shortfall:
    """What an outage costs over the repair. NaN is unknown."""

    lost_m3: float
    customer_hours: float
    customers: int
    """Those who miss over a twentieth of their supply; ``critical`` names some of them."""
    critical: tuple[str, ...]
    basis: str
    rerun_priority: float = 0.0
    """For an estimate, how much a run might add, in m³."""
    passing_m3: float = 0.0
    """For an estimate, what the segment carries through the repair's hours when it is not shut."""


_UNKNOWN = Shortfall(np.nan, np.nan, 0, (), UNBALANCED)


class Repairs:
    """Use in a ``with`` block, inside that of its study. ``lookahead_s`` runs on beyond the repair."""

    def __init__(self, study: Study, feedback: Feedback, lookahead_s: int = 0) -> None:
        self._study, self._feedback = study, feedback
        network, options = study.running, study.options
        self.seconds = round(options.repair_hours * HOUR)
        self.connections = Connections(study.steady, study.segments, options.customers, feedback)
        self._controlled = controlled_links(network)
        patterned = pattern_cycle_s(network) or any(source.pattern for source in network.reservoirs)
        changes = has_storage(network) or patterned or self._controlled
        self.is_dynamic = bool(self.seconds and study.hydraulic and changes)
        """Whether anything changes during the repair that takes a run to see."""
        self._step_s = network.options.longest_step
        if not any(pump.pattern for pump in network.pumps):
            self._step_s *= max(min(HOUR, self.seconds // _FEWEST_STEPS) // self._step_s, 1)
        moment, start_s = study.steady, study.repair_start_s
        if start_s != study.time_s:
            moment = snapshot(network, start_s, feedback.quiet()) if study.hydraulic else moment
            feedback.info(
                tr(
                    "Repairs begin at hour {hour:g}, from which the most water is drawn in {hours:g} hours. The score "
                    "and the demand lost are for the peak.",
                    hour=round(start_s / HOUR, 2),
                    hours=options.repair_hours,
                )
            )
        self._model = resumed(network, moment, start_s, max(self.seconds, lookahead_s, 1), self._step_s)
        self._watched = np.isin(np.arange(len(study.demand)), self.connections.nodes) | bool(lookahead_s)
        self._pool = Pool(lambda: RepairEngine(self._model, options, self._watched, feedback), options.threads)
        self.runs = 0

    def __enter__(self) -> Repairs:
        with self._pool.closed_on_error():
            if self.is_dynamic:
                self._run_intact()
            else:
                self._add_up_demands()
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.__exit__()

    @property
    def steps(self) -> int:
        """In a run through the repair."""
        return len(self._flows_lps) if self.is_dynamic else 1

    @property
    def greatest_flows_lps(self) -> Floats:
        """In each link of the intact network, through the hours of the repair."""
        return np.abs(self._flows_lps).max(axis=0) if self.is_dynamic else np.abs(self._study.flows)

    def _add_up_demands(self) -> None:
        study, starts = self._study, np.arange(0, self.seconds, self._step_s)
        demands = Demands(self._model).of_junctions(starts).reshape(-1, len(study.demand))
        litres = np.minimum(self._step_s, self.seconds - starts) @ demands
        self.volumes_m3 = np.maximum(litres, 0) / 1000 * study.isolator.live[: len(study.demand)]
        if self.seconds and not study.hydraulic and study.steady.tanks:
            self._feedback.info(tr("Connectivity only: tanks count as sources that never run dry."))

    def _run_intact(self) -> None:
        study, engine, steps = self._study, self._pool.engine(), list[RepairStep]()
        self.intact = engine.run(np.zeros(0, dtype=int), np.ones(len(study.demand)), self.seconds, steps.append)
        require(
            self.intact.balanced,
            tr(
                "The intact network is unbalanced during the repair. Run 'Simulate' to find where, or set the "
                "repair time to 0."
            ),
        )
        engine.report_run([], self._feedback)
        # A row for each step of the intact run.
        seconds, self._demand_lps, self._flows_lps, self._spare_m3 = map(np.array, zip(*steps))
        self.volumes_m3 = self.intact.delivered_m3
        self._passing_m3 = seconds @ np.abs(self._flows_lps) / 1000
        self._storing = len(study.steady.reservoirs) + np.flatnonzero([not t.is_fixed for t in study.steady.tanks])
        """The places among the sources of the tanks whose level moves."""
        self._feedback.info(
            tr(
                "Over the {hours:g} hours of a repair, tanks drain and controls act, in steps of {minutes:g} minutes.",
                hours=study.options.repair_hours,
                minutes=self._step_s / 60,
            )
        )
        if study.options.law == DemandLaw.SINE:
            self._feedback.info(tr("Runs through a repair follow Wagner's law. The sine law applies to the score."))

    def assess(
        self, scenarios: Sequence[Sequence[int]], feedback: Feedback, budget_share: float = 1.0
    ) -> tuple[list[Loss], list[Shortfall]]:
        """The steady loss and the shortfall of each set of segments."""
        middle = 0.4 if self.is_dynamic else 1.0
        screened = self._study.map(self._screen, scenarios, feedback.part(0, middle))
        shortfalls = [shortfall for _, shortfall in screened]
        chosen = self._worth_a_run(shortfalls, budget_share)
        runs = self._pool.map(lambda engine, row: self.run(scenarios[row], engine)[0], chosen, feedback.part(middle, 1))
        for row, shortfall in zip(chosen, runs):
            shortfalls[row] = shortfall
        self.runs += len(chosen)
        return [loss for loss, _ in screened], shortfalls

    def _worth_a_run(self, shortfalls: list[Shortfall], budget_share: float) -> list[int]:
        rows = [row for row, one in enumerate(shortfalls) if one.basis == ESTIMATED]
        rows.sort(key=lambda row: -shortfalls[row].rerun_priority)
        if not rows or self._study.options.run_all:
            return rows
        count = int(budget_share * budget.REPAIRS.runs_through_time(self._model, self.steps))
        day_m3 = self._study.daily_m3

        def is_large(one: Shortfall) -> bool:
            carries_much = one.passing_m3 > _ALWAYS_RUN_THROUGHPUT * day_m3 > 0
            return carries_much and one.rerun_priority > _ALWAYS_RUN_PRIORITY * day_m3

        return rows[:count] + [row for row in rows[count:] if budget_share == 1 and is_large(shortfalls[row])]

    def _screen(self, engine: Any, shut: Sequence[int]) -> tuple[Loss, Shortfall]:
        outage = self._study.isolator.isolate(shut)
        loss, pressure = self._study.examine(engine, outage, may_skip=True)
        shortfall = self.from_steady_state(outage, loss, pressure)
        if shortfall.basis == ESTIMATED:
            extra_lps = self._study.source_outflows - engine.source_outflows() if loss.solved else None
            shortfall = self._with_priority(shortfall, shut, extra_lps)
        return loss, shortfall

    def from_steady_state(self, outage: Outage, loss: Loss, pressure: Floats) -> Shortfall:
        """As if each junction went on losing the share that it loses at the chosen hour."""
        study, limits = self._study, (self._study.options.min_pressure_m, self._study.options.service_pressure_m)
        shares, missed = study.shares(outage), np.zeros(len(pressure))
        if study.hydraulic:
            missed = np.fmax(wagner(study.pressure, *limits) - wagner(pressure, *limits), 0)
        cut_off_m3 = float(self.volumes_m3 @ (1 - shares))
        is_solved = not np.isnan(loss.score)
        if not self.is_dynamic:
            lost = loss.lost_lps * self.seconds / 1000 if study.hydraulic else cut_off_m3
            return self._shortfall(lost, outage, missed, DIRECT) if is_solved else _UNKNOWN
        lost = float(self.volumes_m3 @ (1 - shares * (1 - missed)))
        is_exact = is_solved and outage.is_lasting and self._only_relieves(outage, shares)
        certain_m3 = cut_off_m3 if outage.is_lasting else 0.0
        shortfall = self._shortfall(lost, outage, missed, DIRECT if is_exact else ESTIMATED)
        return replace(shortfall, rerun_priority=lost - certain_m3 if is_solved else np.inf)

    def _shortfall(self, lost_m3: float, outage: Outage, missed: Floats, basis: str) -> Shortfall:
        """``missed`` is the share of the repair for which each junction lacks its supply."""
        lost_m3 = lost_m3 if self.seconds and self._study.daily_m3 else np.nan
        if not len(self.connections):
            return Shortfall(lost_m3, np.nan, 0, (), basis)
        each = np.nan_to_num(self.connections.of_nodes(outage, missed, 1.0))
        hours = float(each.sum()) * self.seconds / HOUR if self.seconds else np.nan
        affected = each > _NOTICED_SHARE
        return Shortfall(lost_m3, hours, int(affected.sum()), self.connections.critical_among(affected), basis)

    def _only_relieves(self, outage: Outage, shares: Floats) -> bool:
        """True if at every step of the intact run, all that keeps its supply has less to deliver than before.

        No tank then falls faster and no pressure is lower, so only the outage's own demand is lost.
        """
        graph = self._study.steady.graph
        links = np.flatnonzero(outage.closed & ~self._study.isolator.closed | outage.shut)
        links = links[outage.live[graph.start[links]] | outage.live[graph.end[links]]]
        for node in {*graph.start[links].tolist(), *graph.end[links].tolist()}:
            if outage.live[node]:
                sent = self._flows_lps[:, links] @ ((graph.start[links] == node) * 1.0 - (graph.end[links] == node))
                cut = self._demand_lps[:, node] * (1 - shares[node]) if node < len(shares) else 0.0
                if (sent + cut).min() < -_FLOW_NOISE_LPS:
                    return False
        return True

    def _with_priority(self, shortfall: Shortfall, shut: Sequence[int], extra_lps: Floats | None) -> Shortfall:
        """A run may find more where water passes at other hours, or where a tank must give what it cannot spare.

        A tank that would give V more, and never holds less than S, adds V^2 / (V + S).
        """
        links = self._links_of(shut)
        passing = float(self._passing_m3[links].max())
        at_the_hour = float(np.abs(self._study.flows[links]).max()) * self.seconds / 1000
        at_other_hours = max(passing - _OTHER_HOURS_FROM * at_the_hour, 0)
        priority = shortfall.rerun_priority + _OTHER_HOURS_WEIGHT * at_other_hours + _THROUGHPUT_WEIGHT * passing
        if extra_lps is not None:
            drawn = np.maximum(extra_lps[self._storing], 0) * self.seconds / 1000
            priority += float((drawn**2 / (drawn + self._spare_m3.min(axis=0) + TINY)).sum())
        return replace(shortfall, rerun_priority=priority, passing_m3=passing)

    def _links_of(self, shut: Sequence[int]) -> Ints:
        segments = self._study.segments
        return np.unique(segments.link[np.concatenate([segments.pieces[segment] for segment in shut])])

    def run(self, shut: Sequence[int], engine: RepairEngine | None = None) -> tuple[Shortfall, RepairRun, Outage]:
        """Also returns the outage that lasts whatever the controls do."""
        study, links = self._study, self._links_of(shut)
        outage = study.lasting_isolator.isolate(shut)
        controlled = {self._model.links[link].id for link in links.tolist()} & self._controlled
        # Open links that nothing can feed leave EPANET with equations that it cannot solve.
        links = np.union1d(links, np.flatnonzero(outage.closed & ~study.may_open))
        if controlled:
            # EPANET cannot be told to ignore a rule, so these get a model of their own.
            model = without_actions_on(self._model, controlled)
            with RepairEngine(model, study.options, self._watched, self._feedback.quiet()) as own:
                run = own.run(links, study.shares(outage), self.seconds)
        else:
            run = (engine or self._pool.engine()).run(links, study.shares(outage), self.seconds)
        if not run.balanced:
            return _UNKNOWN, run, outage
        lost = np.maximum(self.intact.delivered_m3 - run.delivered_m3, 0).sum()
        missed = np.maximum(run.short_h - self.intact.short_h, 0) * HOUR / self.seconds
        return self._shortfall(float(lost), outage, missed, RUN), run, outage
