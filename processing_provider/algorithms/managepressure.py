from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ...core.pressure.options import ManagementOptions
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.zoning import write_zones


class ManagePressure(Algorithm):
    ID, GROUP, PAGE = "managepressure", "zones", "pressure"
    TITLE = mark("Manage pressure")
    SCOPE = mark("PRVs in today's network")
    TAGS = mark("PRV,leakage,zones,pressure,boundary,DMA")
    READING = mark("Each numbered zone is fed through its PRV, once the black pipes are closed.")
    ASIDE = ("OUT_JUNCTIONS",)
    REDESIGNS = True
    HELP = mark(
        "Places PRVs, closes boundary pipes and resets existing PRVs, to lower pressure most. Pipes, tanks and pumps "
        "stay.\n"
        "At each step of a day every customer keeps the service pressure, or what they have then today if that is "
        "lower, and the tanks recover."
    )
    SHEET_TABLES = {
        "OUT_STATIONS": "prvs",
        "OUT_PIPES": "closures",
        "OUT_JUNCTIONS": "managed pressures",
        "OUT_ZONES": "zones",
    }

    def declare(self) -> Iterator[Any]:
        usual = ManagementOptions
        yield from p.network()
        yield p.number("COUNT", tr("New PRVs"), tr("The most to add."), usual.count, most=100, whole=True)
        yield p.service_pressure()
        yield p.fire_flow()
        yield p.robust()
        yield from p.advanced(
            p.fire_pressure(),
            p.number(
                "DURATION",
                tr("Duration (hours)"),
                tr("Through which every limit must hold."),
                usual.duration_h,
                most=8784,
            ),
            p.number(
                "MOST_CLOSURES",
                tr("Most pipes to close for one PRV"),
                tr("0 leaves nobody newly on a single feed."),
                usual.most_closures,
                most=50,
                whole=True,
            ),
            p.number(
                "MOST_CLOSED_M",
                tr("Most length to close for one PRV (m)"),
                tr("Water stands still in a closed pipe."),
                usual.most_closed_m,
            ),
            p.number(
                "LEAST_DROP", tr("Least drop of a new PRV (m)"), tr("At some time of the day."), usual.least_drop_m
            ),
            p.number(
                "LEAST_FLOW", tr("Least flow of a new PRV (L/s)"), tr("At some time of the day."), usual.least_flow_lps
            ),
            p.number(
                "LEAST_CUSTOMERS",
                tr("Least junctions in a zone"),
                tr("Only those with demand count."),
                usual.least_customers,
                1,
                whole=True,
            ),
            p.number(
                "MOST_IN_SERIES",
                tr("Most new PRVs in series"),
                tr("PRVs in series may hunt."),
                usual.most_in_series,
                1,
                100,
                True,
            ),
            p.flag("RESET_EXISTING", tr("Reset existing PRVs"), tr("Those that a control sets are left alone."), True),
            p.number(
                "LEAKAGE_EXPONENT",
                tr("Leakage exponent"),
                tr("0.5 for holes in metal, and up to 1.5 for plastic."),
                usual.leakage_exponent,
                0.3,
                3,
            ),
        )
        yield p.sink(
            "OUT_STATIONS",
            tr("Stations"),
            p.POINTS,
            "id kind zone pipe setting before_m after_m inlet_m drop_m qmin_lps qmax_lps n_nodes cavitates in_series "
            "closes n_pipes gain_pct",
        )
        yield p.sink("OUT_PIPES", tr("Pipes to close"), p.LINES, "zone")
        yield p.sink(
            "OUT_JUNCTIONS",
            tr("Pressure after the works"),
            p.POINTS,
            "zone before_m after_m pmin_m pmax_m one_feed age_0_h age_h",
        )
        yield p.sink("OUT_ZONES", tr("Pressure zones"), p.POLYGONS, "zone n_nodes before_m after_m")
        yield p.network_output()
        yield p.inp_output()
        yield p.report()
        yield QgsProcessingOutputNumber("GAIN_PCT", tr("Mean pressure saved (%)"))

    def perform(self, job: Job) -> None:
        from ...core.pressure.manage import manage_pressure
        from ...core.pressure.report import management_report
        from ..cartography import styles
        from ..layers.columns import with_results
        from ..layers.features import POINT, point_geometry, table_features
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network
        from .shared.network_outputs import focus_on, write_design

        source = read_network(job)
        options = ManagementOptions(
            count=job.whole("COUNT"),
            service_pressure_m=job.number("SERVICE_PRESSURE"),
            duration_h=job.number("DURATION"),
            fire_flow_lps=job.optional_number("FIRE_FLOW"),
            fire_pressure_m=job.number("FIRE_PRESSURE"),
            most_closures=job.whole("MOST_CLOSURES"),
            reset_existing=job.flag("RESET_EXISTING"),
            leakage_exponent=job.number("LEAKAGE_EXPONENT"),
            least_drop_m=job.number("LEAST_DROP"),
            least_flow_lps=job.number("LEAST_FLOW"),
            least_customers=job.whole("LEAST_CUSTOMERS"),
            most_in_series=job.whole("MOST_IN_SERIES"),
            most_closed_m=job.number("MOST_CLOSED_M"),
            robust=job.flag("ROBUST"),
            skip_islands=job.flag("SKIP_ISLANDS"),
        )
        result = manage_pressure(source.network, options, job.analysis)
        network, closed = result.network, result.pipe_table()
        points = (point_geometry(network.nodes[network.node_index[valve.to_node]].xy) for *_, valve in result.valves)
        write(job, "OUT_STATIONS", table_features(result.station_table(), POINT, points, source.frame), styles.prvs())
        pipes = source.features("pipes").subset([source.network.link_index[name] for name in closed.index])
        write(job, "OUT_PIPES", with_results(pipes, "manage", closed, job.feedback), styles.pipes_to_close())
        write_results(
            job, source, "junctions", "manage", result.junction_table(), lambda table: styles.pressure(table, "after_m")
        )
        write_zones(job, network, result.node_zone, result.zone_table(), source.frame)
        zoned = (node.xy for node, zone in zip(network.nodes, result.node_zone) if zone and node.xy)
        shut = (network.path(network.links[network.link_index[name]]) for name in closed.index)
        focus_on(job, source.frame, [list(zoned), *shut])
        write_design(job, source, network)
        job.results["GAIN_PCT"] = 100 * float(result.savings[-1])
        job.report(management_report, result)
