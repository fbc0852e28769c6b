"""One number of zones, designed: each zone sized, the stations set, and the whole solved and checked."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..feedback import Feedback
from ..hydraulics.demands import Demands, step_times
from ..hydraulics.simulation import AT_THE_START, run
from ..hydraulics.snapshot import snapshot
from ..messages import InputError, listed, tr
from ..network.edit import with_diameters, with_lift
from ..network.model import Network
from ..prices import Catalogue
from ..service.fire import FireEngine, FireRule
from ..sizing.costs import annual_share, energy_cost
from ..sizing.fire_limit import FireLimit
from ..sizing.limits import missed_limits
from ..sizing.options import LEAST_EVALUATIONS, Pick, SizingOptions
from ..sizing.sizing import Infeasible, find_front, load_factor
from ..types import Floats
from ..units import water_power_kw
from .options import DesignOptions
from .stations import BOOSTER, SizedZone, Station, assemble
from .supply import Inlet, choose_inlets, zone_network
from .zones import Zoning

_MARGIN_M = 0.02
_CORRECTIONS = 6
_NEAR_MISS_M = 3.0
# A zone needs this much beyond its relief and the service pressure, for friction.
_LEAST_FRICTION_M = 5.0


@dataclass(frozen=True)
class Scheme:
    """One number of zones, designed for the design hour and solved as a whole. Pressures are in m, and powers in kW."""

    zoning: Zoning
    network: Network
    stations: list[Station]
    pressure_m: Floats
    """For each junction of ``network``."""
    surplus_kw: float
    pump_kw: float
    capital: float
    """Pipes and stations."""
    annual: float
    """The capital's yearly share, and energy."""
    night_m: Floats
    """The same as ``pressure_m``, at night, when next to no head is lost."""

    def zone_of(self, node: str) -> int:
        """Of a node of ``network``. Those added for a station are in the zone that it serves."""
        known = self.zoning.network.node_index
        if node in known:
            return int(self.zoning.node_zone[known[node]])
        links = {link.id for link in self.network.links if node in (link.from_node, link.to_node)}
        return next(station.zone for station in self.stations if station.id in links)

    @property
    def highest_pressure_m(self) -> float:
        return float(np.nanmax([self.pressure_m, self.night_m]))

    @property
    def highest_for_customers_m(self) -> float:
        """A rising main has more, but nobody draws from it."""
        draws = np.array([junction.demand_lps > 0 for junction in self.network.junctions])
        return float(np.nanmax([self.pressure_m[draws], self.night_m[draws]]))

    @property
    def highest_lift_m(self) -> float:
        return max([0.0, *(station.lift_m for station in self.stations)])


@dataclass(frozen=True)
class Today:
    """What a design is held to, from the network as it is."""

    load_factor: float
    highest_m: float
    """At a junction with demand. Infinite if it is not known."""
    fire_rule: FireRule | None

    @classmethod
    def of(cls, network: Network, time_s: int, is_built: bool, options: SizingOptions, feedback: Feedback) -> Today:
        demands, highest, fire = Demands(network), np.inf, None
        # A network that is still to be designed need not solve.
        with suppress(InputError):
            if is_built:
                pressure = run(network, step_times(network), feedback).pressure_m[:, : len(network.junctions)]
                draws = (demands.of_junctions(step_times(network)) > 0).any(axis=0)
                serves = np.nanmedian(pressure[:, draws]) >= options.service_pressure_m
                highest = float(np.nanmax(pressure[:, draws])) if serves else np.inf
            if is_built and options.fire_flow_lps:
                with FireEngine(snapshot(network, time_s, feedback), options.fire_flow_lps, feedback) as engine:
                    fire = FireRule(engine, options.fire_pressure_m)
        return cls(load_factor(network, time_s), highest, fire)


class Designer:
    def __init__(self, options: DesignOptions, catalogue: Catalogue, today: Today) -> None:
        self._options = options
        self._sizing = options.sizing
        self._catalogue = catalogue
        self.today = today

    def scheme(self, zoning: Zoning, feedback: Feedback) -> Scheme:
        inlets, sizing = choose_inlets(zoning), self._sizing
        sized, done = {}, 0.0
        for number in inlets:
            zone = zone_network(zoning, number, inlets)
            share = len(zone.pipes) / len(zoning.network.pipes)
            if zoning.zones[number - 1].total_lps > 0:
                budget = max(int(share * sizing.evaluations / self._options.max_zones), LEAST_EVALUATIONS)
                boosted = np.zeros(len(zone.junctions))
                for other, fed in enumerate(zoning.zones, 1):
                    if fed.fed_by == number and fed.high_m > zoning.zones[number - 1].high_m:
                        boosted[zone.node_index[inlets[other][0].upstream]] += fed.total_lps
                sized[number] = self._size(
                    zone,
                    {junction.id for junction in zoning.network.junctions if junction.demand_lps > 0},
                    inlets[number],
                    boosted,
                    replace(sizing, evaluations=budget),
                    feedback.part(done, done + share),
                )
            done += share
        network, stations, pressure = self._corrected(zoning, inlets, sized, feedback)
        if sizing.fire_flow_lps:
            network = self._with_fire_flows(network, feedback)
            pressure = _pressures(network, feedback)
        if missed := missed_limits(network, sizing, feedback):
            raise Infeasible(" ".join(missed))
        night = _at_rest(network, stations)
        excess = night - [sizing.highest_pressure_m(junction.id) for junction in network.junctions]
        if len(over := np.flatnonzero(excess > _CORRECTIONS * _MARGIN_M)):
            names = listed(f"{network.junctions[j].id} ({excess[j]:.2f} m)" for j in over)
            raise Infeasible(tr("At night, above the highest pressure: junctions {names}.", names=names))
        demand = np.array([junction.demand_lps for junction in network.junctions])
        priced = np.array([pipe.id not in sizing.keep and pipe.status == "open" for pipe in network.pipes])
        prices = np.interp(network.graph.diameter, self._catalogue.diameters_mm, self._catalogue.cost_per_m)
        capital = float((network.graph.length * prices)[priced].sum()) + sum(map(self._station_cost, stations))
        pump_kw = sum(station.power_kw for station in stations)
        surplus_kw = float(np.nansum(water_power_kw(demand, pressure - sizing.service_pressure_m)))
        annual = capital * annual_share(sizing) + energy_cost(pump_kw, self.today.load_factor, sizing)
        return Scheme(
            zoning=zoning,
            network=network,
            stations=stations,
            pressure_m=pressure,
            surplus_kw=surplus_kw,
            pump_kw=pump_kw,
            capital=capital,
            annual=annual,
            night_m=night,
        )

    def _corrected(
        self, zoning: Zoning, inlets: dict[int, list[Inlet]], sized: dict[int, SizedZone], feedback: Feedback
    ) -> tuple[Network, list[Station], Floats]:
        """Zones sized apart can fall just short together. Their stations' heads are raised until they do not."""
        count = len(zoning.network.junctions)
        draws = np.array([junction.demand_lps > 0 for junction in zoning.network.junctions])
        for _ in range(_CORRECTIONS):
            network, stations = assemble(zoning, inlets, sized, self._sizing.fire_flow_lps or 0.0)
            pressure = _pressures(network, feedback)
            lacking = np.nan_to_num(self._sizing.service_pressure_m - pressure[:count]) * draws
            short = {number: lacking[zoning.node_zone[:count] == number].max(initial=0) for number in sized}
            if not 0 < max(short.values()) < _NEAR_MISS_M:
                break
            sized = {
                number: zone.raised(short[number] + _MARGIN_M) if short[number] else zone
                for number, zone in sized.items()
            }
        return network, stations, pressure

    def _with_fire_flows(self, network: Network, feedback: Feedback) -> Network:
        sizing, graph = self._sizing, network.graph
        sizes, prices = np.array(self._catalogue.diameters_mm), np.array(self._catalogue.cost_per_m)
        is_kept = np.array([pipe.id in sizing.keep for pipe in network.pipes])[:, None]
        bores = np.where(is_kept, graph.diameter[:, None], sizes)
        design = np.array([self._catalogue.next_size_up(size) for size in graph.diameter])
        with FireEngine(network, sizing.fire_flow_lps or 0.0, feedback) as engine:
            rule = self.today.fire_rule and self.today.fire_rule.renumbered(network)
            if sizing.fire_everywhere:
                rule = FireRule(engine, sizing.fire_pressure_m, everywhere=True)
            if rule:
                design = FireLimit(engine, bores, graph.length[:, None] * prices, rule).widened(design, thorough=True)
        return with_diameters(network, bores[np.arange(len(design)), design])

    def _may_hold(self, zone: Network, customers: set[str]) -> bool:
        """Whether the zone's ground lets its customers keep within today's greatest pressure."""
        lowest = min((j.elev_m for j in zone.junctions if j.id in customers), default=np.inf)
        highest = max(j.elev_m + self._sizing.service_pressure_m * (j.demand_lps > 0) for j in zone.junctions)
        return highest - lowest + _LEAST_FRICTION_M < self.today.highest_m

    def _station_cost(self, station: Station) -> float:
        options = self._options
        return (
            options.booster_cost + options.booster_cost_per_kw * station.power_kw
            if station.kind == BOOSTER
            else options.prv_cost
        )

    def _size(
        self,
        zone: Network,
        customers: set[str],
        inlets: list[Inlet],
        boosted: Floats,
        options: SizingOptions,
        feedback: Feedback,
    ) -> SizedZone:
        inner = replace(options, service_pressure_m=options.service_pressure_m + _MARGIN_M)
        pumped = boosted if options.pick == Pick.LEAST_ANNUAL_COST else None
        front, most = None, self.today.highest_m - _LEAST_FRICTION_M / 2
        limits = {j.id: min(most, inner.highest_pressure_m(j.id)) for j in zone.junctions if j.id in customers}
        if most < (options.max_pressure_m or np.inf) and np.isfinite(most):
            with suppress(Infeasible):
                within = replace(inner, junction_max_pressure_m={**inner.junction_max_pressure_m, **limits})
                front = (
                    find_front(zone, within, self._catalogue, feedback, pumped)
                    if self._may_hold(zone, customers)
                    else None
                )
        front = front or find_front(zone, inner, self._catalogue, feedback, pumped)
        drawn, chosen = (
            sum(junction.demand_lps for junction in zone.junctions),
            front.pick(options, self.today.load_factor),
        )
        zone = with_diameters(with_lift(zone, front.lift_m[chosen]), front.diameters_mm[chosen])
        solved, graph = run(zone.with_options(accuracy=1e-5), AT_THE_START, feedback.part(0, 0)), zone.graph
        sent = graph.outflow(solved.flow_lps[0])
        return SizedZone(
            {pipe.id: pipe.diam_mm for pipe in zone.pipes},
            dict(zip(zone.node_index, solved.head_m[0].tolist())),
            {
                inlet.outlet: drawn if len(inlets) == 1 else float(flow)
                for inlet, flow in zip(inlets, sent[graph.junction_count :])
            },
        )


def _pressures(network: Network, feedback: Feedback) -> Floats:
    return run(network, AT_THE_START, feedback.part(0, 0)).pressure_m[0, : len(network.junctions)]


def _at_rest(network: Network, stations: list[Station]) -> Floats:
    """Each junction's pressure with no flow, every station holding its outlet's head."""
    graph = network.graph
    joins = graph.of_type("PIPE") & ~graph.closed
    part = graph.parts(joins)
    heads = np.full(graph.node_count, -np.inf)
    np.maximum.at(heads, part[graph.is_source], graph.elevation[graph.is_source])
    for station in stations:
        outlet = graph.end[network.link_index[station.id]]
        heads[part[outlet]] = max(heads[part[outlet]], network.heads(station.outlet_pressure_m, outlet))
    return network.pressures(heads[part])[graph.junctions]
