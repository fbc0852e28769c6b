from __future__ import annotations

import numpy as np

from ..hydraulics.simulation import Simulation
from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page, alias, aliases
from ..report.palette import BLUE, ORANGE
from ..units import HOUR


def simulation_report(result: Simulation) -> Page:
    junctions = result.network.junctions
    pressure = result.pressure_m[:, : len(junctions)]
    now, (lowest, highest) = pressure[result.row], result.pressure_range_m
    finding = tr(
        "At hour {hour:g}, pressure runs from {low:.1f} to {high:.1f} m.",
        hour=result.times_s[result.row] / HOUR,
        low=np.fmin.reduce(now),
        high=np.fmax.reduce(now),
    )
    page = Page(tr("Pressures"), finding)
    lines = [
        Series(alias(name), result.times_s / HOUR, pick.reduce(pressure, axis=1), colour)
        for name, pick, colour in (("pmax_m", np.fmax, BLUE), ("pmin_m", np.fmin, ORANGE))
    ]
    page.figure(plot(lines, tr("Hour"), alias("press_m")))
    page.heading(tr("The lowest pressures"))
    page.table(
        aliases("id", "elev_m", "press_m", "pmin_m", "pmax_m"),
        (
            (junctions[j].id, junctions[j].elev_m, now[j], lowest[j], highest[j])
            for j in np.argsort(lowest[: len(junctions)])[:15]
        ),
    )
    return page
