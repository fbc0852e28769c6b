"""He and Yuan's two steps, zoning and then sizing, compared over one to several zones."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..checks.structure import prepare
from ..display import Money, Pressure
from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..hydraulics.snapshot import at_demands_of
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import InputError, require, tr
from ..network.model import Network
from ..service.baseline import check_baseline
from ..sizing.limits import check_fire_flow
from ..sizing.options import Supply
from ..sizing.sizing import Infeasible, catalogue_of, is_built, with_sizes_to_start
from .options import DesignOptions, ZoningOptions
from .scheme import Designer, Scheme, Today
from .supply import bare_network
from .zones import pressure_zones

_WORTH_A_ZONE = 0.01
_MORE_ZONES = (7, 10, 14, 20, 30, 45)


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

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the most zones, the limits and prices for sizing, and the costs of stations.
    feedback : takes the log and the progress, and can cancel.

    >>> design_zones(model, DesignOptions(max_zones=4)).comparison_table()
    """
    sizing = options.sizing
    feedback.warn(
        tr(
            "This lays the network out anew, with new pipes and stations and without its tanks. To zone a network "
            "that is in the ground, use 'Manage pressure'."
        )
    )
    given = as_network(network, feedback)
    catalogue = catalogue_of(given, sizing, feedback)
    network = prepare(with_sizes_to_start(given, sizing, catalogue), feedback, skip_islands=sizing.skip_islands)
    network = through_its_cycle(network, sizing.hour, feedback)
    time = chosen_time(network, sizing.hour, feedback)
    bare = bare_network(at_demands_of(network, time), catalogue.diameters_mm[-1], feedback)
    require(
        any(j.demand_lps for j in bare.junctions),
        tr("There is no demand to size the pipes for. Check the demands and the hour."),
    )
    feedback.info(
        tr(
            "The design is a steady state at the design hour, and is checked at the night hour too. Stations hold "
            "their outlet's head at any flow, and closed boundary pipes cost nothing."
        )
    )
    kept = sizing.keep | ({pipe.id for pipe in bare.pipes} - {pipe.id for pipe in network.pipes})
    if is_built(given):
        check_baseline(network, time, time, feedback)
    today = Today.of(network, time, is_built(given), sizing, feedback.part(0, 0.02, quiet=True))
    pumped = replace(sizing, keep=kept, supply=Supply.PUMPED, built=False)
    schemes, failures = _designed(
        bare, Designer(replace(options, sizing=pumped), catalogue, today), options, feedback.part(0.02, 0.95)
    )
    if not schemes:
        raise InputError(tr("With {count} zones: {cause}", count=max(failures), cause=failures[max(failures)]))
    best = _recommended(schemes, today.highest_m)
    reason = _reason(schemes, best, today.highest_m)
    (feedback.warn if schemes[best].highest_for_customers_m > today.highest_m else feedback.info)(reason)
    if schemes[best].highest_pressure_m > 80 and not sizing.max_pressure_m:
        feedback.warn(
            tr(
                "The recommended design reaches {pressure:.0f} m. Set a highest pressure to rule that out.",
                pressure=Pressure(schemes[best].highest_pressure_m),
            )
        )
    check_fire_flow(network if is_built(given) else None, schemes[best].network, time, 0, sizing, feedback)
    return ZoneDesign(
        schemes=schemes,
        failures=failures,
        recommended=best,
        reason=reason,
        time_s=time,
        service_pressure_m=sizing.service_pressure_m,
    )


def _designed(
    bare: Network, designer: Designer, options: DesignOptions, feedback: Feedback
) -> tuple[dict[int, Scheme], dict[int, str]]:
    schemes: dict[int, Scheme] = {}
    failures: dict[int, str] = {}
    may_go_on = options.more_zones and options.max_zones >= DesignOptions.max_zones
    further = [count for count in _MORE_ZONES if may_go_on and options.max_zones < count <= len(bare.junctions) / 3]
    for count in (*range(1, options.max_zones + 1), *further):
        if count in further and any(
            one.highest_for_customers_m <= designer.today.highest_m for one in schemes.values()
        ):
            break
        stage = feedback.part(min((count - 1) / options.max_zones, 1), min(count / options.max_zones, 1), quiet=True)
        wanted = ZoningOptions(
            zone_count=count,
            min_zone_size=options.min_zone_size,
            method=options.method,
            seed=options.sizing.seed,
            curve=False,
        )
        zoning = pressure_zones(bare, wanted, stage.part(0, 0.2))
        is_hopeless = (
            count in further and zoning.relief_m + options.sizing.service_pressure_m > designer.today.highest_m
        )
        if is_hopeless or len(zoning.zones) in (*schemes, *failures):
            continue
        try:
            schemes[len(zoning.zones)] = designer.scheme(zoning, stage.part(0.2, 1))
        except Infeasible as error:
            failures[len(zoning.zones)] = str(error)
            feedback.warn(tr("With {count} zones: {cause}", count=len(zoning.zones), cause=error))
    return schemes, failures


def _recommended(schemes: dict[int, Scheme], today_m: float) -> int:
    """The cheapest of those within today's greatest pressure, if any is. A further zone must earn its keep."""
    best, *others = sorted(
        [count for count, one in schemes.items() if one.highest_for_customers_m <= today_m] or schemes
    )
    for count in others:
        if schemes[count].annual <= (1 - _WORTH_A_ZONE) * schemes[best].annual:
            best = count
    return best


def _reason(schemes: dict[int, Scheme], best: int, today_m: float) -> str:
    chosen = schemes[best]
    sentences = [
        tr(
            "Recommended number of zones: {count}, at an annual cost of {cost:,.0f}.",
            count=best,
            cost=Money(chosen.annual),
        ),
        tr("No further zone saves 1% of that.")
        if best < max(schemes)
        else tr("No design with more zones was compared."),
    ]
    if chosen.highest_for_customers_m > today_m:
        sentences.insert(
            0,
            tr(
                "Every design raises the customers' greatest pressure above today's {today:.0f} m: this one to "
                "{pressure:.0f} m, "
                "since its ground differs by {relief:.0f} m within a zone.",
                today=Pressure(today_m),
                pressure=Pressure(chosen.highest_for_customers_m),
                relief=chosen.zoning.relief_m,
            ),
        )
    elif any(one.highest_for_customers_m > today_m for one in schemes.values()):
        sentences.append(
            tr("Designs above today's greatest pressure, {today:.0f} m, were passed over.", today=Pressure(today_m))
        )
    if best != 1 and 1 in schemes:
        one = schemes[1]
        sentences.append(
            tr(
                "Against one zone, surplus energy goes from {s1:.1f} to {s2:.1f} kW, pumping from {p1:.1f} to {p2:.1f} "
                "kW, and the highest pressure from {h1:.0f} m to {h2:.0f} m.",
                s1=one.surplus_kw,
                s2=chosen.surplus_kw,
                p1=one.pump_kw,
                p2=chosen.pump_kw,
                h1=Pressure(one.highest_pressure_m),
                h2=Pressure(chosen.highest_pressure_m),
            )
        )
    return " ".join(sentences)
