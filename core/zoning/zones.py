"""Pressure zones from elevations and connections alone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..checks.structure import prepare
from ..checks.values import TERRAIN
from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..hydraulics import budget
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, tr
from ..network.model import Network
from ..numeric import sums
from ..types import Bools, Ints
from .boundaries import shorten_boundaries
from .options import ZoningMethod, ZoningOptions
from .partition import SLACK_M, Terrain, TreeSearch, absorb_small, published

_CURVE_POINTS = 14
_BISECTIONS = 11
_TINY = 5


@dataclass(frozen=True)
class Zone:
    junctions: int
    low_m: float
    high_m: float
    exceeds: bool
    demand_lps: float
    """Base demand."""
    total_lps: float
    """With all that the zone passes on."""
    tier: int | None
    """1 with a source, 2 next to such a zone, and so on; none if no source is connected."""
    fed_by: int | None


@dataclass(frozen=True)
class Zoning:
    """Zones count from 1, lowest ground first. ``node_zone`` is 0 for a source that touches no junction."""

    network: Network
    relief_m: float
    node_zone: Ints
    zones: list[Zone]
    curve: list[tuple[float, int]]
    """Relief, and the zones that it needs."""

    @property
    def boundary(self) -> Bools:
        """For each link."""
        return self.node_zone[self.network.graph.start] != self.node_zone[self.network.graph.end]

    @property
    def link_zone(self) -> Ints:
        """A boundary link goes to the lower of its zones."""
        return np.minimum(self.node_zone[self.network.graph.start], self.node_zone[self.network.graph.end])

    def junction_table(self) -> Table:
        return table_of(self.network.junctions, zone=self.node_zone[: len(self.network.junctions)])

    def pipe_table(self) -> Table:
        count = len(self.network.pipes)
        return table_of(self.network.pipes, zone=self.link_zone[:count], boundary=self.boundary[:count])

    def zone_table(self) -> Table:
        """Ground levels are in m, and demands in L/s."""
        zones = self.zones
        return table_by(
            "zone",
            range(1, len(zones) + 1),
            n_nodes=[zone.junctions for zone in zones],
            low_m=[zone.low_m for zone in zones],
            high_m=[zone.high_m for zone in zones],
            relief_m=[zone.high_m - zone.low_m for zone in zones],
            exceeds=[zone.exceeds for zone in zones],
            demand_lps=[zone.demand_lps for zone in zones],
            total_lps=[zone.total_lps for zone in zones],
            tier=[zone.tier for zone in zones],
            fed_by=[zone.fed_by for zone in zones],
        )


class _Partitioner:
    def __init__(self, network: Network, options: ZoningOptions) -> None:
        graph, self._options = network.graph, options
        count = graph.junction_count
        inner = (graph.start < count) & (graph.end < count)
        if options.keep_boundaries:
            inner &= ~(graph.of_type("PUMP", "PRV", "PSV") | graph.closed)
        self._is_published = options.method == ZoningMethod.PUBLISHED
        # Our method sees junctions in order of id, so that row order cannot matter.
        order = np.arange(count) if self._is_published else np.argsort([junction.id for junction in network.junctions])
        self.place = np.argsort(order)
        self.terrain = Terrain(graph.elevation[order], self.place[graph.start[inner]], self.place[graph.end[inner]])
        self._rounds = min(budget.ZONING.runs(count), max(3 * count, budget.ZONING.least))

    def labels(self, relief: float, effort: float, feedback: Feedback) -> Ints:
        feedback.step()
        if self._is_published:
            return published(self.terrain, relief)
        return TreeSearch(self.terrain, relief, self._options.seed).run(max(round(self._rounds * effort), 1), feedback)

    def merged(self, labels: Ints) -> Ints:
        return (
            absorb_small(self.terrain, labels, self._options.min_zone_size)
            if self._options.min_zone_size > 1
            else labels
        )

    def finished(self, labels: Ints, relief: float, feedback: Feedback) -> Ints:
        return self.merged(labels if self._is_published else shorten_boundaries(self.terrain, labels, relief, feedback))

    def for_count(self, wanted: int, feedback: Feedback) -> tuple[float, Ints]:
        """The least relief, by bisection, that needs no more than the wanted zones."""
        low, high = 0.0, max(float(np.ptp(self.terrain.height)), 0.01)
        best = self.merged(published(self.terrain, high))
        target = max(wanted, best.max() + 1)
        for step in range(_BISECTIONS if wanted > 1 else 0):
            relief, stage = (low + high) / 2, feedback.part(step / _BISECTIONS, (step + 1) / _BISECTIONS)
            labels = self.labels(relief, 1 / _BISECTIONS, stage)
            labels = self.finished(labels, relief, stage) if self.merged(labels).max() < target else labels
            # With a least size, a tiny relief gives few zones of great relief; so what the zones really span is
            # compared.
            if labels.max() < target and self._span(labels) <= self._span(best):
                best, high = labels, relief
            else:
                low = relief
        while best.max() + 1 < wanted and (split := self._split(best)) is not None:
            best = split
        return self._span(best), best

    def _span(self, labels: Ints) -> float:
        low, high = self.terrain.extents(labels)
        return float((high - low).max())

    def _split(self, labels: Ints) -> Ints | None:
        """One more zone, cut along a contour from the zone of greatest relief that allows it."""
        terrain = self.terrain
        low, high = terrain.extents(labels)
        for zone in np.argsort(low - high, kind="stable")[: np.count_nonzero(high > low)]:
            inside = labels == zone
            upper = inside & (terrain.height > (low[zone] + high[zone]) / 2)
            parts = terrain.connected(np.where(upper, -1, labels))
            core = parts == np.bincount(parts[upper]).argmax()
            parts = terrain.connected(np.where(core, -1, labels))
            rest = parts == np.bincount(parts[inside & ~core]).argmax()
            if min(rest.sum(), (inside & ~rest).sum()) >= self._options.min_zone_size:
                return terrain.connected(np.where(rest, -1, labels))
        return None


def pressure_zones(network: AnyNetwork, options: ZoningOptions = ZoningOptions(), feedback: Feedback = LOG) -> Zoning:
    """Group junctions into connected zones whose ground differs by at most the relief, in m (He and Yuan 2012).

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the relief (m) or the number of zones, and the method.
    feedback : takes the log and the progress, and can cancel.

    >>> pressure_zones(model, ZoningOptions(max_relief_m=30)).zone_table()
    """
    network = prepare(as_network(network, feedback), feedback, TERRAIN)
    partitioner, searching = _Partitioner(network, options), feedback.part(0, 0.8 if options.curve else 1)
    if options.zone_count:
        relief, labels = partitioner.for_count(options.zone_count, searching)
        feedback.info(tr("The zones need a relief of {relief:.1f} m.", relief=relief))
        if labels.max() + 1 != options.zone_count:
            feedback.warn(
                tr(
                    "{wanted} zones were wanted, but the network's separate parts, its ground or the least size allow "
                    "{count}.",
                    wanted=options.zone_count,
                    count=labels.max() + 1,
                )
            )
    else:
        relief = options.max_relief_m
        labels = partitioner.finished(partitioner.labels(relief, 1, searching), relief, feedback)
    curve = {relief: int(labels.max()) + 1}
    span = float(np.ptp(partitioner.terrain.height))
    if options.curve and span > 0:
        for number, other in enumerate(
            np.geomspace(min(relief / 2, span / 4) or span / 10, span, _CURVE_POINTS).tolist()
        ):
            stage = feedback.part(0.8 + 0.2 * number / _CURVE_POINTS, 0.8 + 0.2 * (number + 1) / _CURVE_POINTS)
            curve.setdefault(other, int(partitioner.merged(partitioner.labels(other, 0.015, stage)).max()) + 1)
    reliefs, counts = zip(*sorted(curve.items()))
    # Zones that fit one relief fit any greater one.
    counts = (
        tuple(np.minimum.accumulate(counts).tolist())
        if options.min_zone_size == 1 and options.method == ZoningMethod.FEWEST_ZONES
        else counts
    )
    low, high = partitioner.terrain.extents(labels)
    numbers = np.argsort(np.lexsort((np.unique(labels, return_index=True)[1], high, low))) + 1
    node_zone = _with_sources(network, numbers[labels][partitioner.place])
    zones = _describe(network, node_zone, relief)
    if over := [str(n) for n, zone in enumerate(zones, 1) if zone.exceeds]:
        feedback.warn(
            tr("Zones {names} exceed the relief because they took in zones under the least size.", names=listed(over))
        )
    if (tiny := sum(zone.junctions <= _TINY for zone in zones)) and len(network.junctions) > 10 * _TINY:
        feedback.warn(
            tr(
                "{tiny} of the {count} zones have {size} junctions or fewer. A least size of {least} would join them "
                "to their neighbours, where they have any.",
                tiny=tiny,
                count=len(zones),
                size=_TINY,
                least=_TINY + 1,
            )
        )
    return Zoning(network, relief, node_zone, zones, list(zip(reliefs, counts)))


def _with_sources(network: Network, junction_zone: Ints) -> Ints:
    """A source joins the highest zone that it touches."""
    graph = network.graph
    zone = np.append(junction_zone, np.zeros(graph.node_count - graph.junction_count, dtype=int))
    tails, heads = np.append(graph.start, graph.end), np.append(graph.end, graph.start)
    np.maximum.at(zone, tails[graph.is_source[tails]], zone[heads[graph.is_source[tails]]])
    tails, heads = tails[zone[tails] == 0], heads[zone[tails] == 0]
    np.maximum.at(zone, tails, zone[heads])
    return zone


def _describe(network: Network, node_zone: Ints, relief: float) -> list[Zone]:
    graph, count = network.graph, int(node_zone.max()) + 1
    junction_zone = node_zone[: graph.junction_count]
    low, high = Terrain(graph.elevation[: graph.junction_count], graph.start, graph.end).extents(junction_zone)
    own = sums(
        node_zone[[network.node_index[d.junction] for d in network.demands]],
        [d.demand_lps for d in network.demands],
        count,
    )
    own *= network.options.demand_multiplier
    # A zone is fed by the neighbour in the tier below that has the most pipe capacity toward it.
    capacity: list[dict[int, float]] = [{} for _ in range(count)]
    for link in np.flatnonzero(node_zone[graph.start] != node_zone[graph.end]).tolist():
        a, b = int(node_zone[graph.start[link]]), int(node_zone[graph.end[link]])
        size = np.nan_to_num(getattr(network.links[link], "diam_mm", 300.0), nan=100.0)
        capacity[a][b] = capacity[b][a] = capacity[a].get(b, 0.0) + round(size**2.63)
    tier = dict.fromkeys(sorted(set(node_zone[graph.is_source].tolist())), 1)
    queue, fed_by = list(tier), {}
    for zone in queue:
        for other in sorted(capacity[zone].keys() - tier.keys()):
            tier[other] = tier[zone] + 1
            fed_by[other] = max((size, -n, n) for n, size in capacity[other].items() if tier.get(n) == tier[zone])[2]
            queue.append(other)
    total, sizes = own.copy(), np.bincount(junction_zone)
    for zone in reversed(fed_by):
        total[fed_by[zone]] += total[zone]
    return [
        Zone(
            int(sizes[z]),
            float(low[z]),
            float(high[z]),
            bool(high[z] - low[z] > relief + 2 * SLACK_M),
            float(own[z]),
            float(total[z]),
            tier.get(z),
            fed_by.get(z),
        )
        for z in range(1, count)
    ]
