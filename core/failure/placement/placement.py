"""Where further isolation valves cut the expected loss most."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...feedback import LOG, Feedback
from ...frames import Table, table_by
from ...geometry.lines import path_length, point_at
from ...io.wntr_model.given import AnyNetwork, as_network
from ...messages import tr
from ...network.edit import fresh_name
from ...network.model import Network
from ...types import Floats
from ...validation import require_known
from ..expected import failures_a_metre
from ..isolation.customers import Connections
from ..isolation.valves import at_the_end_m
from ..options import DemandLaw, FailureOptions, IsolationValve, PlacementOptions
from ..steady.study import Study
from .layouts import Layouts
from .splitting import Cuts, Splitter

# Gains that differ by less than this share of the whole are equal but for rounding.
_ROUNDING = 1e-10
# A loop may gain nothing from its first valves, so a segment is given up only when this many more gain too little.
_PATIENCE = 3


@dataclass(frozen=True)
class Placement:
    """New valves in the order to fit them. ``gains`` are shares of today's expected loss."""

    network: Network
    valves: list[IsolationValve]
    gains: list[float]
    existing: list[IsolationValve]
    mean_loss: float
    """What a failure loses today on average, in the ``unit``."""
    unit: str

    def valve_table(self) -> Table:
        """A valve whose gain is 0 works together with the next."""
        links = [self.network.links[self.network.link_index[valve.link]] for valve in self.valves]
        return table_by(
            "valve",
            (valve.id for valve in self.valves),
            order=range(1, len(links) + 1),
            pipe=[link.id for link in links],
            node=[link.to_node if valve.position else link.from_node for link, valve in zip(links, self.valves)],
            diam_mm=[getattr(link, "diam_mm", np.nan) for link in links],
            gain_pct=100 * np.array(self.gains),
            total_pct=100 * np.cumsum(self.gains),
        )


def place_new_valves(
    network: AnyNetwork,
    placement: PlacementOptions = PlacementOptions(),
    options: FailureOptions = FailureOptions(),
    feedback: Feedback = LOG,
) -> Placement:
    """The ends of pipes where new valves most cut the demand that an average failure shuts off. Needs no solve.

        expected loss = sum over segments of (how often it fails) x (the demand that its outage cuts off)

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    placement : how many valves to add, and each pipe's breaks a year.
    options : the valves that exist, the hour, and the customers.
    feedback : takes the log and the progress, and can cancel.

    >>> place_new_valves(model, PlacementOptions(count=10), FailureOptions(valves=valves)).valve_table()
    """
    network = as_network(network, feedback)
    require_known("breaks_yr", placement.breaks_yr or (), network.link_index)
    with Study(network, replace(options, law=DemandLaw.CONNECTIVITY, valves=options.valves or ()), feedback) as study:
        network, segments = study.network, study.segments
        customers = Connections(network, segments, options.customers, feedback)
    if not study.valves:
        feedback.alert(
            tr(
                "No isolation valves were given, so the network is taken to have none yet. 'Failure consequence' "
                "assumes one at each end of every pipe instead, so do not compare their figures."
            )
        )
    rates = np.pad(
        failures_a_metre(network, placement.breaks_yr, feedback), (0, len(network.links) - len(network.pipes))
    )
    weights = segments.length * rates[segments.link]
    layouts = Layouts(study, weights, customers)
    costs = np.array([layouts.cost(segment) for segment in feedback.paced(range(segments.with_pipe))])
    steps = _in_order(_choose(layouts, costs, placement.count, feedback.part(0.1, 0.95)))
    if len(steps) < placement.count:
        feedback.warn(tr("Only {count} new valves at the ends of pipes would lessen any outage.", count=len(steps)))
    taken = {valve.id for valve in study.valves}
    without_demand = tr("customers") if len(customers) else tr("m of pipe")
    return Placement(
        network=network,
        valves=[_valve(network, fresh_name(f"NEW{order}", taken), *place) for order, (place, _) in enumerate(steps, 1)],
        gains=[gain / costs.sum() for _, gain in steps],
        existing=study.valves,
        mean_loss=float(costs.sum() / weights.sum()),
        unit="L/s" if (study.demand > 0).any() else without_demand,
    )


class _Chosen(NamedTuple):
    """The new valves of one segment. ``places`` has the link and the end that each number in ``cuts`` stands for."""

    splitter: Splitter
    cuts: Cuts
    places: list[tuple[int, int]]


def _choose(layouts: Layouts, costs: Floats, count: int, feedback: Feedback) -> list[_Chosen]:
    """Dynamic programming, as for a knapsack, since a valve changes only its own segment.

    gains[n] = max over k of (the gain of n - k valves in earlier segments + that of the best k in this one)
    """
    gains, plans = np.zeros(count + 1), [list[_Chosen]() for _ in range(count + 1)]
    for done, segment in enumerate(np.argsort(-costs, kind="stable").tolist()):
        feedback.step(done / (done + count))
        # To earn a place here, a valve must gain more than the least useful one elsewhere.
        least = min((gains[count] - gains[count - size]) / size for size in range(1, count + 1))
        if costs[segment] <= max(least, 0):
            break
        layout, places = layouts.layout(segment)
        splitter, own = Splitter(layout, feedback), [0.0]
        before, earlier = gains.copy(), list(plans)
        for size in range(1, min(count, layout.places) + 1):
            own.append(costs[segment] - splitter.cost(splitter.best(size)))
            is_better = before[: count + 1 - size] + own[size] > gains[size:] + _ROUNDING * costs.sum()
            for total in np.flatnonzero(is_better) + size:
                gains[total] = before[total - size] + own[size]
                plans[total] = [*earlier[total - size], _Chosen(splitter, splitter.best(size), places)]
            if costs[segment] - own[size] <= least or (size > _PATIENCE and own[size] - own[size - _PATIENCE] <= least):
                break
    return plans[count]


def _in_order(chosen: list[_Chosen]) -> list[tuple[tuple[int, int], float]]:
    """Each place with its gain, the most gain for a valve first."""
    done: list[Cuts] = [frozenset() for _ in chosen]
    steps: list[tuple[tuple[int, int], float]] = []

    def gain(number: int, more: tuple[int, ...]) -> float:
        splitter = chosen[number].splitter
        return splitter.cost(done[number]) - splitter.cost(done[number] | set(more))

    while left := [(n, sorted(one.cuts - done[n])) for n, one in enumerate(chosen) if one.cuts - done[n]]:
        # One valve, a pair that closes a loop, or all that its segment has left.
        options = [
            (n, more) for n, rest in left for size in sorted({1, 2, len(rest)}) for more in combinations(rest, size)
        ]
        number, more = max(options, key=lambda option: float(f"{gain(*option) / len(option[1]):.9g}"))
        for place in more:
            steps.append((chosen[number].places[place], max(gain(number, (place,)), 0.0)))
            done[number] |= {place}
    return steps


def _valve(network: Network, name: str, link: int, end: int) -> IsolationValve:
    """Drawn just inside its pipe, so that a layer of these leaves no doubt which pipe each shuts."""
    path = network.path(network.links[link])
    inside = at_the_end_m(path_length(path)) / 2 / (path_length(path) or 1) if path else 0.0
    xy = point_at(path, 1 - inside if end else inside) if path else None
    return IsolationValve(name, network.links[link].id, float(end), xy=xy)
