"""Water not delivered while segments are shut: exact where that is free, run where it matters, else estimated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...feedback import Feedback
from ...hydraulics.demands import Demands, pattern_cycle_s
from ...hydraulics.pool import Pool
from ...hydraulics.resume import resumed
from ...messages import InputError, mark, tr
from ...network.controls import controlled_links
from ...network.edit import without_actions_on
from ...types import Floats, Ints
from ...units import HOUR
from ..isolation.customers import Connections
from ..isolation.outage import Outage
from ..options import DemandLaw
from ..steady.laws import wagner
from ..steady.study import NO_FLOW_LPS, Loss, Study
from .engine import Moment, RepairEngine, Run

DIRECT, RUN, ESTIMATED, UNBALANCED = mark("direct"), mark("run"), mark("estimated"), mark("unbalanced")
# Runs are rationed by links times steps, not by the clock, so that every computer gives the same answer.
_WORK = 1.1e7
_LINKS_A_STEP_COSTS = 500
_FEWEST_RUNS = 100
# Whatever the ration, a segment is run if this share of a day's demand passes through it and is under suspicion.
ALWAYS_RUN_SHARE = 0.04
_NOTICED_SHARE = 0.05


@dataclass(frozen=True)
class Shortfall:
    """What an outage costs over the repair. NaN is unknown."""

    lost_m3: float
    customer_hours: float
    customers: int
    """Those who miss over a twentieth of their supply; ``critical`` names some of them."""
    critical: tuple[str, ...]
    basis: str
    suspicion: float = 0.0
    """For an estimate, how much a run might add, in m³."""
    passing_m3: float = 0.0


class _Intact(NamedTuple):
    run: Run
    seconds: Floats
    demand_lps: Floats
    """By step and junction; ``flows_lps`` is by step and link."""
    flows_lps: Floats
    spare_m3: Floats
    """The least that each tank holds."""


class Repairs:
    """Use in a ``with`` block, inside that of its study. ``lookahead_s`` runs on beyond the repair."""

    def __init__(self, study: Study, feedback: Feedback, lookahead_s: int = 0) -> None:
        self._study, self._feedback = study, feedback
        network, options = study.running, study.options
        self.seconds = round(options.repair_hours * HOUR)
        self.connections = Connections(study.steady, study.segments, options.customers, feedback)
        self.span_s = max(self.seconds, lookahead_s)
        stores = any(not tank.is_fixed for tank in network.tanks)
        patterned = pattern_cycle_s(network) or any(source.pattern for source in network.reservoirs)
        self.moves = bool(self.seconds and study.hydraulic and (stores or patterned or controlled_links(network)))
        """Whether anything changes during the repair that takes a run to see."""
        step = network.options.longest_step
        if not any(pump.pattern for pump in network.pumps):
            step *= max(min(HOUR, self.seconds // 8) // step, 1)
        self._step_s = step
        self._model = resumed(network, study.steady, study.time_s, max(self.span_s, 1), step)
        self._controlled = controlled_links(network)
        self._watched = np.isin(np.arange(len(study.demand)), self.connections.nodes) | bool(lookahead_s)
        self._pool = Pool(lambda: RepairEngine(self._model, options, self._watched, feedback), options.threads)
        self.runs = 0

    def __enter__(self) -> Repairs:
        try:
            self._prepare()
        except BaseException:
            self._pool.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.__exit__()

    def _prepare(self) -> None:
        study, options = self._study, self._study.options
        if not self.moves:
            demands, starts = Demands(self._model), range(0, self.seconds, self._step_s)
            asked = sum(demands.at(time) * min(self._step_s, self.seconds - time) for time in starts) + np.zeros(
                len(study.steady.nodes)
            )
            self._volumes_m3 = (
                np.maximum(asked[: len(study.demand)], 0) / 1000 * study.isolator.live[: len(study.demand)]
            )
            if self.seconds and not study.hydraulic and study.steady.tanks:
                self._feedback.info(tr("Connectivity only: tanks count as sources that never run dry."))
            return
        moments: list[Moment] = []
        run = self._pool.engine().run(np.zeros(0, dtype=int), np.ones(len(study.demand)), self.seconds, moments.append)
        if not run.balanced:
            raise InputError(
                tr(
                    "The intact network is unbalanced during the repair. Run 'Simulate' to find where, or set the "
                    "repair time to 0."
                )
            )
        self._pool.engine().report_run([], self._feedback)
        seconds, demand, flows, spare = map(np.array, zip(*moments))
        self.intact = _Intact(run, seconds, demand, flows, spare.min(axis=0))
        self._volumes_m3, self._passing_m3 = run.delivered_m3, seconds @ np.abs(flows) / 1000
        self._tanks = np.array([not tank.is_fixed for tank in study.steady.tanks], dtype=bool)
        self._feedback.info(
            tr(
                "Over the {hours:g} hours of a repair, tanks drain and controls act, in steps of {minutes:g} minutes.",
                hours=options.repair_hours,
                minutes=self._step_s / 60,
            )
        )
        if options.law == DemandLaw.SINE:
            self._feedback.info(tr("Runs through a repair follow Wagner's law. The sine law applies to the score."))

    def assess(
        self, scenarios: Sequence[Sequence[int]], feedback: Feedback, ration: float = 1.0
    ) -> tuple[list[Loss], list[Shortfall]]:
        """The steady loss and the shortfall of each set of segments."""
        middle = 0.4 if self.moves else 1.0
        screened = self._study.map(self._screen, scenarios, feedback.part(0, middle))
        shortfalls = [shortfall for _, shortfall in screened]
        chosen = self._worth_a_run(shortfalls, ration)
        runs = self._pool.map(lambda engine, row: self.run(scenarios[row], engine)[0], chosen, feedback.part(middle, 1))
        for row, shortfall in zip(chosen, runs):
            shortfalls[row] = shortfall
        self.runs += len(chosen)
        return [loss for loss, _ in screened], shortfalls

    def _worth_a_run(self, shortfalls: list[Shortfall], ration: float) -> list[int]:
        rows = sorted(
            (row for row, one in enumerate(shortfalls) if one.basis == ESTIMATED),
            key=lambda row: -shortfalls[row].suspicion,
        )
        if not rows or self._study.options.run_all:
            return rows
        cost = len(self.intact.seconds) * (len(self._model.links) + _LINKS_A_STEP_COSTS)
        count = int(ration * max(_WORK / cost, _FEWEST_RUNS))
        large = ALWAYS_RUN_SHARE * self._study.daily_m3 * (ration == 1)
        return rows[:count] + [
            row for row in rows[count:] if min(shortfalls[row].passing_m3, 10 * shortfalls[row].suspicion) > large > 0
        ]

    def _screen(self, engine: Any, shut: Sequence[int]) -> tuple[Loss, Shortfall]:
        outage = self._study.isolator.isolate(shut)
        loss, pressure = self._study.examine(engine, outage, may_skip=True)
        shortfall = self.from_steady_state(outage, loss, pressure)
        if shortfall.basis == ESTIMATED:
            extra_lps = self._study.source_outflows - engine.source_outflows() if loss.solved else None
            shortfall = self._with_suspicion(shortfall, shut, extra_lps)
        return loss, shortfall

    def from_steady_state(self, outage: Outage, loss: Loss, pressure: Floats) -> Shortfall:
        """As if each junction went on losing the share that it loses at the chosen hour."""
        study, limits = self._study, (self._study.options.min_pressure_m, self._study.options.service_pressure_m)
        shares, missed = study.shares(outage), np.zeros(len(pressure))
        if study.hydraulic:
            missed = np.fmax(wagner(study.pressure, *limits) - wagner(pressure, *limits), 0)
        if self.moves:
            lost = float(self._volumes_m3 @ (1 - shares * (1 - missed)))
            is_exact = outage.is_lasting and self._only_relieves(outage, shares)
        else:
            lost = loss.lost_lps * self.seconds / 1000 if study.hydraulic else float(self._volumes_m3 @ (1 - shares))
            is_exact = True
        if np.isnan(loss.score) and not self.moves:
            return Shortfall(np.nan, np.nan, 0, (), UNBALANCED)
        basis = DIRECT if is_exact and not np.isnan(loss.score) else ESTIMATED
        return replace(
            self._shortfall(lost, outage, missed, basis),
            suspicion=np.inf
            if np.isnan(loss.score)
            else lost - float(self._volumes_m3 @ (1 - shares)) * outage.is_lasting,
        )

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
        graph, intact, count = self._study.steady.graph, self.intact, len(shares)
        links = np.flatnonzero(outage.closed & ~self._study.isolator.closed | outage.shut)
        links = links[outage.live[graph.start[links]] | outage.live[graph.end[links]]]
        for node in {*graph.start[links].tolist(), *graph.end[links].tolist()}:
            if outage.live[node]:
                sent = intact.flows_lps[:, links] @ ((graph.start[links] == node) * 1.0 - (graph.end[links] == node))
                cut = intact.demand_lps[:, node] * (1 - shares[node]) if node < count else 0.0
                if (sent + cut).min() < -100 * NO_FLOW_LPS:
                    return False
        return True

    def _with_suspicion(self, shortfall: Shortfall, shut: Sequence[int], extra_lps: Floats | None) -> Shortfall:
        """A run may find more where a tank must give what it cannot spare, or where water passes at other hours."""
        study, links = self._study, self._links_of(shut)
        passing = float(self._passing_m3[links].max())
        at_the_hour = float(np.abs(study.flows[links]).max()) * self.seconds / 1000
        suspicion = shortfall.suspicion + 0.3 * max(passing - 1.5 * at_the_hour, 0) + 0.002 * passing
        if extra_lps is not None:
            drawn = np.maximum(extra_lps[len(study.steady.reservoirs) :][self._tanks], 0) * self.seconds / 1000
            suspicion += float((drawn**2 / (drawn + self.intact.spare_m3 + 1e-9)).sum())
        return replace(shortfall, suspicion=suspicion, passing_m3=passing)

    def _links_of(self, shut: Sequence[int]) -> Ints:
        segments = self._study.segments
        return np.unique(segments.link[np.concatenate([segments.pieces[segment] for segment in shut])])

    def run(self, shut: Sequence[int], engine: RepairEngine | None = None) -> tuple[Shortfall, Run, Outage]:
        """Also returns the outage that lasts whatever the controls do."""
        study, links = self._study, self._links_of(shut)
        outage = study.lasting_isolator.isolate(shut)
        named = {self._model.links[link].id for link in links.tolist()} & self._controlled
        # Open links that nothing can feed leave EPANET with equations that it cannot solve.
        links = np.union1d(links, np.flatnonzero(outage.closed & ~study.may_open))
        if named:
            # EPANET cannot be told to ignore a control, so these get a model without it.
            with RepairEngine(
                without_actions_on(self._model, named),
                study.options,
                self._watched,
                self._feedback.part(0, 0, quiet=True),
            ) as own:
                run = own.run(links, study.shares(outage), self.seconds)
        else:
            run = (engine or self._pool.engine()).run(links, study.shares(outage), self.seconds)
        if not run.balanced:
            return Shortfall(np.nan, np.nan, 0, (), UNBALANCED), run, outage
        lost = np.maximum(self.intact.run.delivered_m3 - run.delivered_m3, 0).sum()
        missed = np.maximum(run.short_h - self.intact.run.short_h, 0) * HOUR / self.seconds
        return self._shortfall(float(lost), outage, missed, RUN), run, outage
