from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..display import Pressure
from ..hydraulics.simulation import Simulation
from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page, alias, aliases, for_reader
from ..report.palette import BLUE, DEPTH, HEAT, ORANGE
from ..report.sketch import network_sketch
from ..units import HOUR

_MOST_CHARTS = 40


def simulation_report(result: Simulation, plotted: Sequence[str] = ()) -> Page:
    """The ``plotted`` junctions are shown through time; by default, those of lowest and highest pressure."""
    junctions = result.network.junctions
    pressure = result.pressure_m[:, : len(junctions)]
    now, (lowest, highest) = pressure[result.row], result.pressure_range_m
    finding = tr(
        "At hour {hour:g}, pressure runs from {low:.1f} m to {high:.1f} m.",
        hour=round(result.times_s[result.row] / HOUR, 2),
        low=Pressure(np.fmin.reduce(now)),
        high=Pressure(np.fmax.reduce(now)),
    )
    page = Page(tr("Pressures"), finding, int(result.times_s[result.row]))
    page.map = sketch = network_sketch(result.network)
    xy, low, high = result.network.graph.xy[: len(junctions)], Pressure(28), Pressure(60)
    sketch.points(xy[now > high], DEPTH[3], 2, tr("Over {pressure} m", pressure=high))
    sketch.points(xy[now < low], HEAT[2], 3, tr("Under {pressure} m", pressure=low))
    page.advise(tr("Compare these pressures with a few measured ones before you rely on the model."))
    page.heading(tr("Pressures"))
    lines = [
        Series(for_reader(alias(name))[0], result.times_s / HOUR, pick.reduce(pressure, axis=1), colour)
        for name, pick, colour in (("pmax_m", np.fmax, BLUE), ("pmin_m", np.fmin, ORANGE))
    ]
    page.figure(plot(lines, tr("Hour"), alias("press_m")))
    extremes = [np.nan_to_num(lowest[: len(now)], nan=np.inf).argmin(), np.nan_to_num(highest[: len(now)]).argmax()]
    _through_time(page, result, plotted or [junctions[j].id for j in extremes])
    page.heading(tr("The lowest pressures"))
    page.table(
        aliases("id", "elev_m", "press_m", "pmin_m", "pmax_m"),
        (
            (junctions[j].id, junctions[j].elev_m, now[j], lowest[j], highest[j])
            for j in np.argsort(lowest[: len(junctions)])[:15]
        ),
    )
    return page


def _through_time(page: Page, result: Simulation, junctions: Sequence[str]) -> None:
    network, hours = result.network, result.times_s / HOUR
    tanks = [tank.id for tank in network.tanks if not tank.is_fixed]
    for title, names, values, axis in (
        (tr("Junctions through time"), list(dict.fromkeys(junctions)), result.pressure_m, alias("press_m")),
        (tr("Tank levels"), tanks, result.head_m - network.graph.elevation, tr("Level (m)")),
    ):
        if names and len(hours) > 1:
            page.heading(title)
            for name in names[:_MOST_CHARTS]:
                line = Series("", hours, values[:, network.node_index[name]], BLUE)
                page.figure(plot([line], tr("Hour"), axis, 400, 180, name))
            if len(names) > _MOST_CHARTS:
                page.text(tr("The first {count} of {total:,}.", count=_MOST_CHARTS, total=len(names)))
