"""The report on pressure management."""

from __future__ import annotations

import numpy as np

from ..fields import SETTING_MEANINGS
from ..messages import tr
from ..report.charts import Series, plot
from ..report.page import Page
from ..report.palette import BLUE, GREY, INK, RED
from ..report.sketch import zones_sketch
from .manage import Management


def management_report(result: Management) -> Page:
    page, network = Page(tr("Pressure management"), result.verdict()), result.network
    if not result.changes:
        return page
    sketch = zones_sketch(network, result.node_zone)
    closed = [network.path(network.links[network.link_index[name]]) for name in result.pipe_table().index]
    sketch.lines(closed, INK, 4, tr("Pipes to close"))
    outlets = [network.node_index[valve.to_node] for *_, valve in result.valves]
    sketch.points(network.graph.xy[outlets], RED, 5, tr("Stations"))
    page.map = sketch
    page.heading(tr("Stations"))
    stations = result.station_table().rename(columns=SETTING_MEANINGS)
    stations = stations.assign(kind=stations["kind"].map(tr), cavitates=stations["cavitates"] > 0)
    page.frame(stations[["kind", "zone", "pipe", "old_set_m", "new_set_m", "closes", "gain_pct"]])
    page.frame(stations[["inlet_m", "drop_m", "qmin_lps", "qmax_lps", "n_nodes", "cavitates", "in_series"]])
    page.advise(tr("Size each new valve for its range of flow, and set its outlet as listed."))
    if closed:
        page.advise(
            tr("Close the pipes listed beside each station. Test each zone first, by closing them for a night.")
        )
    page.heading(tr("The saving against the number of PRVs"))
    counts = np.append(0, np.cumsum([bool(change.site) for change in result.changes]))
    curve = [Series("", counts, 100 * result.savings, BLUE, style) for style in ("line", "dots")]
    page.figure(plot(curve, tr("New PRVs"), tr("Mean pressure saved (%)")))
    page.heading(tr("Pressure zones"))
    page.frame(result.zone_table())
    hours = np.linspace(0, result.options.duration_h, len(result.day.pressures))
    lines = [
        Series(name, hours, np.nanmean(day.pressures[:, result.customers], axis=1), colour)
        for name, day, colour in ((tr("Today"), result.today, GREY), (tr("Managed"), result.day, BLUE))
    ]
    page.figure(plot(lines, tr("Hour"), tr("Pressure (m)"), height=240))
    return page
