from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page, alias, aliases
from ..report.palette import BLUE, GREY, ORANGE, RED
from ..units import HOUR
from .design import Scheme, ZoneDesign
from .options import COMPARISON_FIELDS, STATION_FIELDS, ZONE_FIELDS
from .zones import Zoning

_MOST_ROWS = 60


def zone_rows(zoning: Zoning) -> list[tuple]:
    return [
        (
            number,
            z.junctions,
            z.low_m,
            z.high_m,
            z.high_m - z.low_m,
            z.exceeds,
            z.demand_lps,
            z.total_lps,
            z.tier,
            z.fed_by,
        )
        for number, z in enumerate(zoning.zones, 1)
    ]


def comparison_rows(design: ZoneDesign) -> list[tuple]:
    rows: list[tuple] = [(count, False, False, *[None] * 8) for count in design.failures]
    rows += [
        (
            count,
            True,
            count == design.recommended,
            s.zoning.relief_m,
            s.surplus_kw,
            s.pump_kw,
            s.capital,
            s.annual,
            len(s.stations),
            s.highest_lift_m,
            s.highest_pressure_m,
        )
        for count, s in design.schemes.items()
    ]
    return sorted(rows)


def station_rows(scheme: Scheme) -> list[tuple]:
    return [
        (s.id, s.kind, s.zone, s.fed_by, s.flow_lps, s.lift_m, s.outlet_pressure_m, s.power_kw) for s in scheme.stations
    ]


def zoning_report(zoning: Zoning) -> Page:
    finding = tr(
        "Zones at a relief of {relief:.1f} m: {count}. Links across their boundaries: {links}.",
        relief=zoning.relief_m,
        count=len(zoning.zones),
        links=int(zoning.boundary.sum()),
    )
    page = Page(tr("Pressure zones"), finding)
    page.heading(tr("Relief against the number of zones"))
    reliefs, counts = np.array(zoning.curve).T
    marks = [
        Series("", reliefs, counts, BLUE),
        Series("", reliefs, counts, BLUE, "dots"),
        Series(tr("Chosen"), [zoning.relief_m], [len(zoning.zones)], RED, "ring"),
    ]
    page.figure(plot(marks, alias("relief_m"), alias("zones")))
    page.text(tr("The other points come from a shorter search, and may overstate the number of zones a little."))
    page.heading(tr("The largest zones"))
    page.table(aliases(*ZONE_FIELDS), sorted(zone_rows(zoning), key=lambda row: -row[1])[:_MOST_ROWS])
    return page


def design_report(design: ZoneDesign) -> Page:
    page = Page(tr("Zoned supply design"), design.reason)
    page.heading(tr("Comparison at hour {hour:g}", hour=design.time_s / HOUR))
    page.table(aliases(*COMPARISON_FIELDS), comparison_rows(design))
    page.text(tr("Capital cost covers pipes and stations. Annual cost is its yearly share plus pumping energy."))
    page.heading(tr("Junction pressures before and after zoning"))
    marks = []
    for count in dict.fromkeys([min(design.schemes), design.recommended]):
        scheme = design.schemes[count]
        ground = scheme.network.graph.elevation[: len(scheme.pressure_m)]
        marks.append(
            Series(
                tr("Zones: {count}", count=count),
                ground,
                scheme.pressure_m,
                BLUE if count == design.recommended else ORANGE,
                "dots",
            )
        )
    marks.append(
        Series(
            tr("Service pressure (m)"), [ground.min(), ground.max()], [design.service_pressure_m] * 2, GREY, "dashed"
        )
    )
    page.figure(plot(marks, alias("elev_m"), alias("press_m")))
    page.heading(tr("Stations"))
    page.table(aliases(*STATION_FIELDS), ((name, tr(kind), *rest) for name, kind, *rest in station_rows(design.best)))
    page.heading(tr("Pressure zones"))
    page.table(aliases(*ZONE_FIELDS), zone_rows(design.best.zoning))
    return page
