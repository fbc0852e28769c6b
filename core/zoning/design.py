"""The paper's two steps, zoning and then sizing, compared over one to several zones."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..hydraulics.simulation import AT_THE_START, run
from ..hydraulics.snapshot import at_demands_of
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import InputError, require, tr
from ..network.edit import with_diameters, with_lift
from ..network.model import Network
from ..prices import Catalogue
from ..sizing.costs import annual_share, energy_cost
from ..sizing.limits import missed_limits
from ..sizing.options import LEAST_EVALUATIONS, Pick, SizingOptions, Supply
from ..sizing.sizing import Infeasible, catalogue_of, find_front, load_factor, with_sizes_to_start
from ..types import Floats
from ..units import water_power_kw
from .options import DesignOptions, ZoningOptions
from .stations import BOOSTER, SizedZone, Station, assemble
from .supply import Inlet, bare_network, choose_inlets, zone_network
from .zones import Zoning, pressure_zones

_MARGIN_M = 0.02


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

    def zone_of(self, node: str) -> int:
        """Of a node of ``network``. Those added for a station are in the zone that it serves."""
        known = self.zoning.network.node_index
        if node in known:
            return int(self.zoning.node_zone[known[node]])
        links = {link.id for link in self.network.links if node in (link.from_node, link.to_node)}
        return next(station.zone for station in self.stations if station.id in links)

    @property
    def highest_pressure_m(self) -> float:
        return float(np.nanmax(self.pressure_m))

    @property
    def highest_lift_m(self) -> float:
        return max([0.0, *(station.lift_m for station in self.stations)])


@dataclass(frozen=True)
class ZoneDesign:
    """Supply designed for each number of zones, and the one that is recommended."""

    schemes: dict[int, Scheme]
    """By number of zones."""
    failures: dict[int, str]
    """Why a number of zones has no scheme."""
    recommended: int
    reason: str
    time_s: int
    service_pressure_m: float

    @property
    def best(self) -> Scheme:
        return self.schemes[self.recommended]

    def comparison_table(self) -> Table:
        """By number of zones. Powers are in kW, heads in m, and costs in the catalogue's money."""
        schemes = self.schemes.values()
        table = table_by(
            "zones",
            self.schemes,
            relief_m=[scheme.zoning.relief_m for scheme in schemes],
            surplus_kw=[scheme.surplus_kw for scheme in schemes],
            pump_kw=[scheme.pump_kw for scheme in schemes],
            capital=[scheme.capital for scheme in schemes],
            annual=[scheme.annual for scheme in schemes],
            stations=[len(scheme.stations) for scheme in schemes],
            lift_m=[scheme.highest_lift_m for scheme in schemes],
            pmax_m=[scheme.highest_pressure_m for scheme in schemes],
        ).reindex(sorted([*self.schemes, *self.failures]))
        table.insert(0, "feasible", table.index.isin(list(self.schemes)))
        table.insert(1, "chosen", table.index == self.recommended)
        return table

    def station_table(self) -> Table:
        """Of the recommended design, as are the tables below. Flows are in L/s, and heads in m."""
        stations = self.best.stations
        return table_of(
            stations,
            kind=[station.kind for station in stations],
            zone=[station.zone for station in stations],
            fed_by=[station.fed_by for station in stations],
            flow_lps=[station.flow_lps for station in stations],
            lift_m=[station.lift_m for station in stations],
            press_m=[station.outlet_pressure_m for station in stations],
            power_kw=[station.power_kw for station in stations],
        )

    def zone_table(self) -> Table:
        return self.best.zoning.zone_table()

    def junction_table(self) -> Table:
        junctions = self.best.network.junctions
        return table_of(junctions, zone=[self.best.zone_of(junction.id) for junction in junctions])

    def pipe_table(self) -> Table:
        best, pipes = self.best, self.best.network.pipes
        ends = np.array([(best.zone_of(pipe.from_node), best.zone_of(pipe.to_node)) for pipe in pipes])
        return table_of(
            pipes, diam_mm=best.network.graph.diameter, zone=ends.min(axis=1), boundary=ends[:, 0] != ends[:, 1]
        )


def design_zones(network: AnyNetwork, options: DesignOptions = DesignOptions(), feedback: Feedback = LOG) -> ZoneDesign:
    """For each number of zones: zone, choose transfer points, size the pipes (mm) and set each station's head (m).

    After He and Yuan (2012).

    >>> design_zones(model, DesignOptions(max_zones=4)).comparison_table()
    """
    sizing = options.sizing
    catalogue = catalogue_of(sizing, feedback)
    network = with_sizes_to_start(as_network(network, feedback), sizing, catalogue)
    network = prepare(network, feedback, skip_islands=sizing.skip_islands)
    network = through_its_cycle(network, sizing.hour, feedback)
    time = chosen_time(network, sizing.hour, feedback)
    bare = bare_network(at_demands_of(network, time), catalogue.diameters_mm[-1], feedback)
    require(
        any(j.demand_lps for j in bare.junctions),
        tr("There is no demand to size the pipes for. Check the demands and the hour."),
    )
    feedback.info(
        tr(
            "The design is a steady state at the design hour. Boosters are taken to hold their head at other hours, "
            "and closed boundary pipes cost nothing."
        )
    )
    kept = sizing.keep | ({pipe.id for pipe in bare.pipes} - {pipe.id for pipe in network.pipes})
    designer = _Designer(
        replace(options, sizing=replace(sizing, keep=kept, supply=Supply.PUMPED)), catalogue, load_factor(network, time)
    )
    schemes: dict[int, Scheme] = {}
    failures: dict[int, str] = {}
    for count in range(1, options.max_zones + 1):
        stage = feedback.part((count - 1) / options.max_zones, count / options.max_zones, quiet=True)
        zoning = pressure_zones(
            bare,
            ZoningOptions(
                zone_count=count,
                min_zone_size=options.min_zone_size,
                method=options.method,
                seed=sizing.seed,
                curve=False,
            ),
            stage.part(0, 0.2),
        )
        if len(zoning.zones) in (*schemes, *failures):
            continue
        try:
            schemes[len(zoning.zones)] = designer.scheme(zoning, stage.part(0.2, 1))
        except Infeasible as error:
            failures[len(zoning.zones)] = str(error)
            feedback.warn(tr("With {count} zones: {cause}", count=len(zoning.zones), cause=error))
    if not schemes:
        raise InputError(tr("With {count} zones: {cause}", count=max(failures), cause=failures[max(failures)]))
    best = min(schemes, key=lambda count: schemes[count].annual)
    reason = tr(
        "Recommended number of zones: {count}. It has the least annual cost, {cost:,.0f}, of the designs that meet "
        "every limit.",
        count=best,
        cost=schemes[best].annual,
    )
    if best != 1 and 1 in schemes:
        one, chosen = schemes[1], schemes[best]
        reason += " " + tr(
            "Against one zone, surplus energy goes from {s1:.1f} to {s2:.1f} kW, pumping from {p1:.1f} to {p2:.1f} "
            "kW, and the highest pressure from {h1:.0f} to {h2:.0f} m.",
            s1=one.surplus_kw,
            s2=chosen.surplus_kw,
            p1=one.pump_kw,
            p2=chosen.pump_kw,
            h1=one.highest_pressure_m,
            h2=chosen.highest_pressure_m,
        )
    feedback.info(reason)
    if schemes[best].highest_pressure_m > 80 and not sizing.max_pressure_m:
        feedback.warn(
            tr(
                "The recommended design reaches {pressure:.0f} m. Set a highest pressure to rule that out.",
                pressure=schemes[best].highest_pressure_m,
            )
        )
    return ZoneDesign(
        schemes=schemes,
        failures=failures,
        recommended=best,
        reason=reason,
        time_s=time,
        service_pressure_m=sizing.service_pressure_m,
    )


class _Designer:
    def __init__(self, options: DesignOptions, catalogue: Catalogue, load_factor: float) -> None:
        self._options = options
        self._sizing = options.sizing
        self._catalogue = catalogue
        self._load_factor = load_factor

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
                    inlets[number],
                    boosted,
                    replace(sizing, evaluations=budget),
                    feedback.part(done, done + share),
                )
            done += share
        network, stations = assemble(zoning, inlets, sized)
        if missed := missed_limits(network, sizing, feedback):
            raise Infeasible(" ".join(missed))
        pressure = run(network, AT_THE_START, feedback.part(0, 0)).pressure_m[0, : len(network.junctions)]
        demand = np.array([junction.demand_lps for junction in network.junctions])
        priced = np.array([pipe.id not in sizing.keep and pipe.status == "open" for pipe in network.pipes])
        prices = np.interp(network.graph.diameter, self._catalogue.diameters_mm, self._catalogue.cost_per_m)
        capital = float((network.graph.length * prices)[priced].sum()) + sum(map(self._station_cost, stations))
        pump_kw = sum(station.power_kw for station in stations)
        surplus_kw = float(np.nansum(water_power_kw(demand, pressure - sizing.service_pressure_m)))
        annual = capital * annual_share(sizing) + energy_cost(pump_kw, self._load_factor, sizing)
        return Scheme(
            zoning=zoning,
            network=network,
            stations=stations,
            pressure_m=pressure,
            surplus_kw=surplus_kw,
            pump_kw=pump_kw,
            capital=capital,
            annual=annual,
        )

    def _station_cost(self, station: Station) -> float:
        options = self._options
        return (
            options.booster_cost + options.booster_cost_per_kw * station.power_kw
            if station.kind == BOOSTER
            else options.prv_cost
        )

    def _size(
        self, zone: Network, inlets: list[Inlet], boosted: Floats, options: SizingOptions, feedback: Feedback
    ) -> SizedZone:
        inner = replace(options, service_pressure_m=options.service_pressure_m + _MARGIN_M)
        front = find_front(
            zone, inner, self._catalogue, feedback, boosted if options.pick == Pick.LEAST_ANNUAL_COST else None
        )
        drawn, chosen = sum(junction.demand_lps for junction in zone.junctions), front.pick(options, self._load_factor)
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
