"""Zoning that a utility can build next year: its pipes, tanks and pumps stay."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..checks.structure import prepare
from ..display import Pressure
from ..feedback import LOG, Feedback
from ..fields import MAX_TEXT
from ..frames import Table, table_by, table_of
from ..hydraulics import budget
from ..hydraulics.age import water_age_h
from ..hydraulics.demands import MAX_VALUES, chosen_time
from ..hydraulics.resume import coarsened
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, mark, require, tr
from ..network.elements import Valve
from ..network.graph import Reach, pressure_zone_labels
from ..network.model import Network
from ..numeric import column_means
from ..service.baseline import check_baseline
from ..service.fire import lost_fire_flow
from ..service.tanks import RECOVERY_SLACK_M
from ..service.trials import Trials, deviations_for
from ..types import Bools, Floats, Ints
from ..units import HOUR
from .day import DayRun, OwnSteps, day_times, run_day
from .options import ManagementOptions
from .planner import Change, Margin, Planner
from .stations import duties

_NOTICED_AGEING_H = 24.0
# Some models take steps of a minute, at which a search would run for many minutes.
_SHORTEST_SEARCH_STEP_S = 300
NEW, RESET = mark("PRV"), mark("reset")


@dataclass(frozen=True)
class Management:
    """``network`` has the ``changes`` made, and the junctions and pipes of ``before`` first. Pressures are in m."""

    network: Network
    before: Network
    options: ManagementOptions
    changes: list[Change]
    today: DayRun
    day: DayRun
    customers: Bools
    age_before_h: Floats | float = np.nan
    age_after_h: Floats | float = np.nan
    """By junction, if pipes are closed."""
    cautions: tuple[str, ...] = ()
    """Of model error and of fire flow, for the headline."""

    @property
    def mean_before_m(self) -> float:
        return self.today.mean_m(self.customers)

    @property
    def savings(self) -> Floats:
        """The share of the mean pressure that is saved with none of the changes, with the first, and so on."""
        return 1 - np.array([self.mean_before_m, *(change.mean_m for change in self.changes)]) / self.mean_before_m

    @property
    def leakage_saved(self) -> float:
        """As a share, with leaks spread along the pipes and growing as pressure to the power of the exponent."""
        lengths = self.before.graph.at_nodes(self.before.graph.length)[: len(self.customers)]
        exponent = self.options.leakage_exponent
        before, after = (
            np.nansum(lengths * np.maximum(day.pressures, 0) ** exponent) for day in (self.today, self.day)
        )
        return float(1 - after / before)

    @property
    def valves(self) -> list[tuple[int, Change, Valve]]:
        """Each with the number of its change, which is that of its zone."""
        links = {valve.id: valve for valve in self.network.valves}
        return [(zone, change, links[name]) for zone, change in enumerate(self.changes, 1) for name in change.valves]

    @property
    def node_zone(self) -> Ints:
        """For each node of ``network``, the change that sets its pressure; 0 for none."""
        label = pressure_zone_labels(self.network.graph)
        numbers = np.zeros(len(label), dtype=int)
        for number, _, valve in self.valves:
            numbers[label[self.network.node_index[valve.to_node]]] = number
        return numbers[label]

    @property
    def single_feed(self) -> Bools:
        """The customers who now depend on one pipe at a new PRV, and did not."""

        def cut_off(network: Network, link: str) -> Bools:
            graph, closed = network.graph, network.graph.closed & ~network.graph.of_type("PUMP")
            closed[network.link_index[link]] = True
            return ~Reach(graph).from_nodes(graph.is_source, closed)[: len(self.customers)]

        newly = np.zeros(len(self.customers), dtype=bool)
        for change in self.changes:
            if change.site:
                newly |= cut_off(self.network, change.valves[0]) & ~cut_off(self.before, change.site.pipe)
        return self.customers & newly

    def station_table(self) -> Table:
        """``before_m`` and ``after_m`` are settings, which are outlet pressures. Flows are in L/s."""
        numbers, changes, valves = zip(*self.valves) if self.changes else ((), (), ())
        every = duties(self.network, self.day, self.customers)
        own = [every[valve.id] for valve in valves]
        old = {valve.id: valve.setting for valve in self.before.valves}
        return table_of(
            valves,
            kind=[NEW if change.site else RESET for change in changes],
            zone=numbers,
            pipe=[change.site.pipe if change.site else "" for change in changes],
            setting=[valve.setting for valve in valves],
            before_m=[old.get(valve.id, np.nan) for valve in valves],
            after_m=[valve.setting for valve in valves],
            inlet_m=[duty.inlet_m for duty in own],
            drop_m=[duty.drop_m for duty in own],
            qmin_lps=[duty.least_lps for duty in own],
            qmax_lps=[duty.most_lps for duty in own],
            n_nodes=[duty.customers for duty in own],
            cavitates=[duty.cavitates for duty in own],
            in_series=[len(duty.upstream) + 1 for duty in own],
            closes=[", ".join(change.closed)[:MAX_TEXT] for change in changes],
            n_pipes=[len(change.closed) for change in changes],
            gain_pct=100 * np.diff(self.savings)[np.array(numbers, dtype=int) - 1],
        )

    def pipe_table(self) -> Table:
        """The pipes to close, each with the zone that it bounds."""
        closed = {name: number for number, change in enumerate(self.changes, 1) for name in change.closed}
        return table_by("id", closed, zone=list(closed.values()))

    def junction_table(self) -> Table:
        """Mean pressures before and after, and the least and greatest after."""
        zone = self.node_zone[: len(self.customers)]
        return table_of(
            self.before.junctions,
            zone=np.where(zone, zone, np.nan),
            before_m=column_means(self.today.pressures),
            after_m=column_means(self.day.pressures),
            pmin_m=np.fmin.reduce(self.day.pressures),
            pmax_m=np.fmax.reduce(self.day.pressures),
            one_feed=self.single_feed,
            age_0_h=self.age_before_h,
            age_h=self.age_after_h,
        )

    def zone_table(self) -> Table:
        junctions = self.junction_table()[self.customers].groupby("zone")
        numbers = range(1, len(self.changes) + 1)
        means = junctions[["before_m", "after_m"]].mean().reindex(numbers)
        sizes = np.bincount(self.node_zone[: len(self.customers)], minlength=len(numbers) + 1)[1:]
        before, after = means.to_numpy().T
        return table_by("zone", numbers, n_nodes=sizes, before_m=before, after_m=after)

    def verdict(self) -> str:
        if not self.changes:
            return tr("No PRV lowers the pressure while every customer keeps what they need and the tanks recover.")
        saving = tr(
            "New PRVs: {new}. PRVs to reset: {reset}. Pipes to close: {closed}. The customers' mean pressure then "
            "falls from {before:.1f} m to {after:.1f} m, by {share:.1%}. Leakage should fall by {leakage:.0%}, if it "
            "goes as pressure to the power {exponent:g}.",
            new=sum(bool(change.site) for change in self.changes),
            reset=sum(len(change.valves) for change in self.changes if not change.site),
            closed=sum(len(change.closed) for change in self.changes),
            before=Pressure(self.mean_before_m),
            after=Pressure(self.changes[-1].mean_m),
            share=self.savings[-1],
            leakage=self.leakage_saved,
            exponent=self.options.leakage_exponent,
        )
        return " ".join([saving, *self.cautions])


def manage_pressure(
    network: AnyNetwork, options: ManagementOptions = ManagementOptions(), feedback: Feedback = LOG
) -> Management:
    """Place PRVs, close boundary pipes and reset existing PRVs, to lower the customers' mean pressure (m) most.

    Candidate zones are minimum cuts. They are chosen greedily, and each is proven by runs through the day.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : how many PRVs, and the service pressure (m) and fire flow (L/s) to keep.
    feedback : takes the log and the progress, and can cancel.

    >>> manage_pressure(model, ManagementOptions(count=5, fire_flow_lps=32)).station_table()
    """
    given = prepare(as_network(network, feedback), feedback, skip_islands=options.skip_islands)
    network = given.with_options(duration=round(options.duration_h * HOUR), report_start=0, demand_model="DDA")
    times = day_times(network)
    # Today's run, the present one and a trial are held at once, and one of them for days.
    require(
        len(times) * (len(network.nodes) + len(network.links)) <= MAX_VALUES / 4,
        tr("The run is too long for a network of this size. Shorten the duration."),
    )
    feedback.info(
        tr(
            "At each step of {hours:g} hours every junction with demand keeps {pressure:g} m, or what it has then "
            "today if that is lower, and tanks end within {slack:g} m of today. Demands are met in full.",
            hours=options.duration_h,
            pressure=Pressure(options.service_pressure_m),
            slack=RECOVERY_SLACK_M,
        )
    )
    peak = chosen_time(network, None, feedback)
    check_baseline(network, 0, times[-1], feedback, needs_pattern=options.duration_h > 0)
    margins: list[Margin] = []
    if network.options.longest_step < _SHORTEST_SEARCH_STEP_S < network.options.duration:
        margins.append(OwnSteps(network, options.service_pressure_m, feedback).margin_lacking_m)
        network = coarsened(network, _SHORTEST_SEARCH_STEP_S)
        times = day_times(network)
        note = tr(
            "The search and the tables take steps of {minutes:g} minutes. Each change is proven at the model's own.",
            minutes=_SHORTEST_SEARCH_STEP_S / 60,
        )
        feedback.info(note)
    today = run_day(network, times, len(network.junctions), feedback)
    # Drawn models and water age take hourly steps, and as many more for tanks and controls as today's run did.
    hourly_steps = min(len(times), round(options.duration_h) + 1) + max(today.steps - len(times), 0)
    deviations = deviations_for(network, hourly_steps, options.robust, feedback)
    trials = Trials(network, times, options.service_pressure_m, deviations, feedback)
    if options.robust:
        margins.append(trials.margin_lacking_m)
    planner = Planner(network, times, today, peak, margins, options, feedback)
    for done in range(options.count):
        feedback.step(0.05 + 0.9 * done / options.count)
        if not planner.add_one():
            feedback.warn(tr("Only {count} new PRVs were found that help.", count=done))
            break
    # Last, since it takes up the slack that closing pipes needs.
    if options.reset_existing:
        planner.reset_existing()
    own = given.options if given.options.duration else replace(given.options, duration=network.options.duration)
    managed, customers = replace(planner.network, options=own, patterns=given.patterns), planner.limits.customers
    result = Management(managed, given, options, planner.changes, planner.today, planner.day, customers)
    if result.changes:
        cautions = (
            trials.warning(planner.network, feedback),
            lost_fire_flow(network, planner.network, peak, options.fire_flow_lps, options.fire_pressure_m, feedback),
        )
        result = replace(result, cautions=tuple(filter(None, cautions)))
    if any(change.closed for change in result.changes):
        days = budget.AGE_DAYS.runs_through_time(network, hourly_steps)
        feedback.info(tr("Water age is the mean of the last of {days} days, before and after.", days=days))
        before, after = (
            water_age_h(one, days, feedback.quiet())[: len(customers)] for one in (network, planner.network)
        )
        result = replace(result, age_before_h=before, age_after_h=after)
        _tell_of_water_age(result, after - before, feedback)
    _tell_of_stations(result, feedback)
    (feedback.info if result.changes else feedback.warn)(result.verdict())
    if (alone := np.flatnonzero(result.single_feed)).size:
        feedback.warn(
            tr(
                "{count} junctions with customers are left on a single feed: {names}.",
                count=len(alone),
                names=listed((given.junctions[j].id for j in alone), 6),
            )
        )
    if given.options.duration > network.options.duration:
        feedback.warn(
            tr(
                "The model runs for {hours:g} hours, and later days may ask more. Set the duration to cover them.",
                hours=given.options.duration / HOUR,
            )
        )
    return result


def _tell_of_water_age(result: Management, rises_h: Floats, feedback: Feedback) -> None:
    older = np.flatnonzero(result.customers & (rises_h > _NOTICED_AGEING_H))
    if np.isnan(rises_h).all():
        feedback.warn(tr("The network is unbalanced on later days, so the water age is unknown."))
    elif len(older):
        feedback.warn(
            tr(
                "Closing the pipes makes the water over a day older at {names}, by up to {hours:.0f} hours. Plan to "
                "flush there.",
                names=listed((result.before.junctions[j].id for j in older[np.argsort(-rises_h[older])]), 6),
                hours=rises_h[older].max(),
            )
        )


def _tell_of_stations(result: Management, feedback: Feedback) -> None:
    table = result.station_table()
    if names := list(table.index[table["cavitates"] > 0]):
        feedback.warn(
            tr(
                "PRVs {names} may cavitate, since they take off over two thirds of their inlet's absolute pressure. "
                "Use anti-cavitation trim, or two stages.",
                names=listed(names),
            )
        )
    if names := list(table.index[table["in_series"] > 1]):
        feedback.warn(tr("PRVs {names} are fed through other PRVs. Check that they do not hunt.", names=listed(names)))
