"""The new mains that most cut the water that failures are expected to leave undelivered."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..failure.consequence import Consequences, failure_consequence
from ..failure.expected import expected_loss, failures_a_metre, segment_weights
from ..failure.isolation.customers import Connections
from ..failure.options import FailureOptions, IsolationValve
from ..feedback import LOG, Feedback
from ..frames import Table, table_of
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import require, tr
from ..network.elements import Pipe
from ..network.model import Network
from ..numeric import TINY
from ..prices import built_in_for, note_built_in_prices
from ..types import Floats
from .mains import with_mains
from .options import LinkOptions
from .routes import Routes
from .search import LinkSearch, Pick

# With no budget, this share of the cost of renewing every pipe is spent. Our choice.
_BUDGET_SHARE = 0.01


@dataclass(frozen=True)
class Links:
    """``network`` has the new mains as its last pipes, in the order to build them.

    ``before`` and ``after`` are the expected loss, in the ``unit``; ``gains`` are shares of the first.
    """

    network: Network
    picks: list[Pick]
    gains: Floats
    before: float
    after: float
    unit: str
    is_yearly: bool
    """Whether the loss is that of a year, or that of an average failure."""
    budget: float
    junctions_fed: list[int]
    customers_fed: list[float]
    """Those to whom each link is the first to give a second feed. NaN if no customers were given."""

    @property
    def pipes(self) -> tuple[Pipe, ...]:
        return self.network.pipes[len(self.network.pipes) - len(self.picks) :]

    @property
    def valves(self) -> list[IsolationValve]:
        """One at each end of each new main."""
        return [
            IsolationValve(f"{pipe.id}_V{side + 1}", pipe.id, float(side), xy=self.network.path(pipe)[-side])
            for pipe in self.pipes
            for side in (0, 1)
        ]

    def pipe_table(self) -> Table:
        return table_of(
            self.pipes,
            order=range(1, len(self.picks) + 1),
            from_node=[pick.main.start for pick in self.picks],
            to_node=[pick.main.end for pick in self.picks],
            length_m=[pipe.length_m for pipe in self.pipes],
            diam_mm=[pipe.diam_mm for pipe in self.pipes],
            cost=[pick.main.cost for pick in self.picks],
            gain_pct=100 * self.gains,
            total_pct=100 * self.gains.cumsum(),
            fed_nodes=self.junctions_fed,
            fed_cust=self.customers_fed,
        )


def place_links(
    network: AnyNetwork,
    links: LinkOptions = LinkOptions(),
    options: FailureOptions = FailureOptions(),
    feedback: Feedback = LOG,
) -> Links:
    """For a budget, the new mains that most cut the expected loss from failures, in the order to build them.

        expected loss = sum over segments of (how often it fails) x (the water that its repair leaves undelivered)

    The gain of them all is that of ``failure_consequence`` on the new network, with their own failures counted.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    links : the budget, the prices, each pipe's breaks a year, and the streets and barriers.
    options : the valves, the hour, the repair time (h) and the customers.
    feedback : takes the log and the progress, and can cancel.

    >>> place_links(model, LinkOptions(budget=500_000)).pipe_table()
    """
    network, options = as_network(network, feedback), replace(options, rate_valves=False, importance=None)
    today = failure_consequence(network, options, feedback.part(0, 0.3))
    network, catalogue = today.network, links.catalogue or built_in_for(today.network)
    require(
        not today.lacks_sources,
        tr("Without its sources, nothing tells what a second feed would save. Add them to the network."),
    )
    if not links.catalogue:
        note_built_in_prices(feedback)
    money = links.budget
    if money is None:
        money = _BUDGET_SHARE * np.nansum(network.graph.length * catalogue.prices_of(network.graph.diameter, feedback))
        feedback.info(
            tr("No budget was given, so it is {share:.0%} of the cost of renewing every pipe.", share=_BUDGET_SHARE)
        )
    rates = failures_a_metre(network, links.breaks_yr, feedback)
    weights, routes = segment_weights(network, today.segments, rates), Routes(network, links, feedback)
    search = LinkSearch(today, weights, routes, (catalogue, links.job_cost), feedback.part(0.3, 0.7))
    search.run(money)
    if search.harmful:
        text = tr(
            "{count} links were rejected, since they would lower pressures or drain a tank.", count=search.harmful
        )
        feedback.info(text)
    before = after = expected_loss(today, rates)
    linked, linked_options = with_mains(network, options, [pick.main for pick in search.picks], feedback)
    if search.picks:
        feedback.info(
            tr("The links serve no customers of their own, and are taken to fail as often as the average pipe.")
        )
        proof = failure_consequence(linked, linked_options, feedback.part(0.7, 1, quiet=True))
        own_rates = np.full(len(search.picks), np.average(rates, weights=network.graph.length))
        after = expected_loss(proof, np.append(rates, own_rates), today)
    gains = np.array([search.gain(pick) for pick in search.picks])
    gains *= (before - after) / max(before, TINY) / max(gains.sum(), TINY)
    if search.picks and after >= before:
        feedback.alert(tr("Run in full, these links save nothing. Do not build them."))
    failures = 1.0 if links.breaks_yr else weights.sum()
    fed = _newly_fed(today, search.picks, feedback)
    unit, is_yearly = today.measure.unit, bool(links.breaks_yr)
    return Links(linked, search.picks, gains, before / failures, after / failures, unit, is_yearly, float(money), *fed)


def _newly_fed(today: Consequences, picks: list[Pick], feedback: Feedback) -> tuple[list[int], list[float]]:
    connections = Connections(today.network, today.segments, today.options.customers, feedback.quiet())
    junctions, customers, earlier = list[int](), list[float](), set[int]()
    for pick in picks:
        fed = pick.rescued - earlier
        earlier |= fed
        junctions.append(len(fed))
        customers.append(np.isin(connections.near, list(fed)).sum() if len(connections) else np.nan)
    return junctions, customers
