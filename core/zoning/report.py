from __future__ import annotations

import numpy as np

from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page, alias
from ..report.palette import BLUE, GREY, ORANGE, RED
from ..report.sketch import zones_sketch
from ..units import HOUR
from .design import ZoneDesign
from .zones import Zoning

_MOST_ROWS = 60


def zoning_report(zoning: Zoning) -> Page:
    finding = tr(
        "Zones needed for at most {relief:.1f} m of relief in each: {count}. Links across their boundaries: {links}.",
        relief=zoning.relief_m,
        count=len(zoning.zones),
        links=int(zoning.boundary.sum()),
    )
    page = Page(tr("Pressure zones"), finding)
    page.map = zones_sketch(zoning.network, zoning.node_zone)
    page.advise(tr("Each link across a boundary needs a closed valve, a PRV or a booster."))
    page.heading(tr("Relief against the number of zones"))
    reliefs, counts = np.array(zoning.curve).reshape(-1, 2).T
    marks = [
        Series("", reliefs, counts, BLUE),
        Series("", reliefs, counts, BLUE, "dots"),
        Series(tr("Chosen"), [zoning.relief_m], [len(zoning.zones)], RED, "ring"),
    ]
    page.figure(plot(marks, alias("relief_m"), alias("zones")))
    page.text(tr("The other points come from a shorter search, and may overstate the number of zones a little."))
    page.heading(tr("The largest zones"))
    page.frame(zoning.zone_table().nlargest(_MOST_ROWS, "n_nodes"))
    return page


def design_report(design: ZoneDesign) -> Page:
    page = Page(tr("Zoned supply design"), design.reason, design.time_s)
    page.map = sketch = zones_sketch(design.best.zoning.network, design.best.zoning.node_zone)
    sketch.points([station.xy for station in design.best.stations if station.xy], RED, 4, tr("Stations"))
    page.advise(tr("Check the stations' sites and your own prices, and add storage and a second feed."))
    page.heading(tr("Comparison at hour {hour:g}", hour=design.time_s / HOUR))
    page.frame(design.comparison_table())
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
        Series(tr("Service pressure"), [ground.min(), ground.max()], [design.service_pressure_m] * 2, GREY, "dashed")
    )
    page.figure(plot(marks, alias("elev_m"), alias("press_m")))
    page.heading(tr("Stations"))
    stations = design.station_table()
    page.frame(stations.assign(kind=stations["kind"].map(tr)))
    page.heading(tr("Pressure zones"))
    page.frame(design.zone_table())
    return page
