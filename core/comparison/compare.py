"""Today's network and another, run through the same hours."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..failure.consequence import failure_consequence
from ..failure.expected import expected_loss, failures_a_metre
from ..failure.options import FailureOptions
from ..feedback import LOG, Feedback
from ..fields import MAX_TEXT
from ..fire.fireflow import FireFlows, fire_flow
from ..frames import Table, table_by
from ..hydraulics.simulation import Simulation
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, tr
from ..network.elements import LINK_KINDS
from ..network.model import Network
from ..service.pressure import customers_in
from ..simulation.options import SimulationOptions
from ..simulation.simulate import simulate
from ..types import Floats
from ..units import HOUR
from .changes import REMOVED, Change, changed_settings, changes_between, check_overlap
from .options import ComparisonOptions
from .other import OfTheOther


class ExpectedLoss(NamedTuple):
    """From failures, in the ``unit``: in a year, or else for each of today's failures."""

    before: float
    after: float
    unit: str
    is_yearly: bool


@dataclass(frozen=True)
class Comparison:
    """``before`` is the first network's run, and ``after`` the other's. ``changes`` goes by kind and id."""

    before: Simulation
    after: Simulation
    changes: dict[str, dict[str, Change]]
    options: ComparisonOptions
    fires: tuple[FireFlows, FireFlows] | None = None
    loss: ExpectedLoss | None = None

    @property
    def time_s(self) -> int:
        return int(self.before.times_s[self.before.row])

    @cached_property
    def customers(self) -> list[str]:
        """The junctions that draw water in both networks."""
        before, after = (
            {run.network.junctions[j].id for j in np.flatnonzero(customers_in(run.network, run.times_s))}
            for run in (self.before, self.after)
        )
        return [name for name in self.changes["junctions"] if name in before and name in after]

    def junction_table(self) -> Table:
        """Pressures in m, at the hour and the lowest of the run; NaN where a junction is absent or cut off."""
        changes = self.changes["junctions"]
        before, after = (run.junction_table().reindex(list(changes)) for run in (self.before, self.after))
        flows = [fire.junction_table()["avail_lps"].reindex(list(changes)).to_numpy() for fire in self.fires or ()]
        return table_by(
            "id",
            changes,
            before_m=before["press_m"].to_numpy(),
            after_m=after["press_m"].to_numpy(),
            change_m=(after["press_m"] - before["press_m"]).to_numpy(),
            pmin_0_m=before["pmin_m"].to_numpy(),
            pmin_m=after["pmin_m"].to_numpy(),
            change=[one.change for one in changes.values()],
            details=[one.details[:MAX_TEXT] for one in changes.values()],
            fire_0_lps=flows[0] if flows else np.nan,
            avail_lps=flows[1] if flows else np.nan,
        )

    def link_changes(self) -> list[tuple[str, str, Change]]:
        """The kind, id and change of each row of ``pipe_table``."""
        return [(kind, name, change) for kind in LINK_KINDS for name, change in self.changes[kind].items()]

    def pipe_table(self) -> Table:
        """Pipes, pumps and valves. Flows are in L/s at the hour, both in the direction of the other network's link."""
        rows, old, new = self.link_changes(), self.before.network, self.after.network
        before, after = np.full((2, len(rows)), np.nan)
        for row, (_, name, change) in enumerate(rows):
            was = old.link_index.get(change.was or name)
            now = None if change.change == REMOVED else new.link_index.get(name)
            if was is not None:
                before[row] = self.before.flow_lps[self.before.row, was]
            if now is not None:
                after[row] = self.after.flow_lps[self.after.row, now]
            if was is not None and now is not None:
                one, two = old.links[was], new.links[now]
                before[row] *= -1 if one.from_node == two.to_node or one.to_node == two.from_node else 1
        return table_by(
            "id",
            (name for _, name, _ in rows),
            change=[change.change for *_, change in rows],
            kind=[kind[:-1] for kind, *_ in rows],
            details=[change.details[:MAX_TEXT] for *_, change in rows],
            flow_0_lps=before,
            flow_lps=after,
            change_lps=np.nan_to_num(after) - np.nan_to_num(before),
        )


def compare_networks(
    network: AnyNetwork, other: AnyNetwork, options: ComparisonOptions = ComparisonOptions(), feedback: Feedback = LOG
) -> Comparison:
    """What differs between two networks, and what that does to pressures (m), flows (L/s) and tanks.

    Parameters
    ----------
    network : today's, as a ``Network`` or a WNTR model. Both are run for its duration.
    other : a variant or a design of it, with the same ids.
    options : the hour, and whether to compare fire flows and the loss from failures.
    feedback : takes the log and the progress, and can cancel.

    >>> compare_networks(model, variant).junction_table().nsmallest(10, "change_m")
    """
    today, other = as_network(network, feedback), as_network(other, feedback)
    check_overlap(today, other, feedback)
    runs = 0.1 if options.fire or options.failure else 1.0
    before = simulate(today, SimulationOptions(options.hour, None, options.skip_islands), feedback.part(0, runs / 2))
    hour, duration_h = before.times_s[before.row] / HOUR, before.network.options.duration / HOUR
    with OfTheOther.errors():
        same_hours = SimulationOptions(float(hour), duration_h, options.skip_islands)
        after = simulate(other, same_hours, OfTheOther(feedback.part(runs / 2, runs)))
    if settings := changed_settings(today, other):
        feedback.warn(tr("The networks also differ in their settings: {names}.", names=listed(settings)))
    result = Comparison(before, after, changes_between(before.network, after.network), options)
    if options.fire:
        fire = replace(options.fire, hour=float(hour), skip_islands=options.skip_islands)
        fires = fire_flow(today, fire, feedback.part(0.1, 0.2))
        with OfTheOther.errors():
            result = replace(result, fires=(fires, fire_flow(other, fire, OfTheOther(feedback.part(0.2, 0.3)))))
    if options.failure:
        result = replace(result, loss=_expected_loss(result, options.failure, feedback.part(0.3, 1)))
    return result


def _expected_loss(result: Comparison, failure: FailureOptions, feedback: Feedback) -> ExpectedLoss:
    options, failure = result.options, replace(failure, rate_valves=False)
    before = failure_consequence(result.before.network, failure, feedback.part(0, 0.5))
    with OfTheOther.errors():
        failure = replace(options.other_failure or failure, rate_valves=False)
        after = failure_consequence(result.after.network, failure, OfTheOther(feedback.part(0.5, 1)))
    rates = failures_a_metre(before.network, options.breaks_yr, feedback)
    by_id, mean = _by_id(before.network, rates), np.average(rates, weights=before.network.graph.length)
    changes = result.changes["pipes"]
    other_rates = np.array([by_id.get(changes[pipe.id].was or pipe.id, mean) for pipe in after.network.pipes])
    failures = 1.0 if options.breaks_yr else float(before.network.graph.length.sum())
    losses = expected_loss(before, rates) / failures, expected_loss(after, other_rates, before) / failures
    return ExpectedLoss(*losses, before.measure.unit, bool(options.breaks_yr))


def _by_id(network: Network, values: Floats) -> dict[str, float]:
    return dict(zip((pipe.id for pipe in network.pipes), values.tolist()))
