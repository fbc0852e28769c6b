from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class Simulate(Algorithm):
    ID, GROUP, PAGE = "simulate", "model", "network"
    TITLE = mark("Simulate")
    TAGS = mark("pressure,flow,velocity,hydraulics")
    READING = mark("Red and orange junctions are short of pressure. Dark, thick pipes run fast.")
    ASIDE = ("OUT_PRESSURE_SERIES", "OUT_FLOW_SERIES")
    HELP = mark(
        "Runs the network through its duration with EPANET, and maps pressures and flows at one hour.\n"
        "Junctions that are cut off get no pressure. Flow is positive from a pipe's first node to its second."
    )
    SHEET_TABLES = {"OUT_JUNCTIONS": "pressures", "OUT_PIPES": "head losses"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.hour()
        yield p.text(
            "PLOT_JUNCTIONS",
            tr("Junctions to plot"),
            tr("Ids parted by commas. Unset, those of lowest and highest pressure."),
        )
        yield from p.advanced(p.duration())
        yield p.sink("OUT_JUNCTIONS", tr("Pressures"), p.POINTS, "head_m press_m pmin_m pmax_m")
        yield p.sink("OUT_PIPES", tr("Flows"), p.LINES, "flow_lps vel_ms loss_m_km")
        yield p.sink("OUT_PRESSURE_SERIES", tr("Pressures through time"), p.POINTS, "id time until press_m", False)
        yield p.sink("OUT_FLOW_SERIES", tr("Flows through time"), p.LINES, "id time until flow_lps vel_ms", False)
        yield p.report()

    def perform(self, job: Job) -> None:
        from ...core.simulation.options import SimulationOptions
        from ...core.simulation.report import simulation_report
        from ...core.simulation.simulate import simulate
        from ...core.validation import require_known
        from ..cartography import styles
        from ..layers.outputs import write_results
        from ..layers.source import read_network
        from .shared.series import write_series

        source = read_network(job)
        plotted = [name.strip() for name in (job.text("PLOT_JUNCTIONS") or "").split(",") if name.strip()]
        require_known(tr("Junctions to plot"), plotted, source.network.node_index)
        result = simulate(
            source.network,
            SimulationOptions(
                hour=job.optional_number("HOUR"),
                duration_h=job.optional_number("DURATION"),
                skip_islands=job.flag("SKIP_ISLANDS"),
            ),
            job.analysis,
        )
        write_results(job, source, "junctions", "simulation", result.junction_table(), styles.pressure)
        write_results(job, source, "pipes", "simulation", result.pipe_table(), styles.velocity)
        pressures = {"press_m": result.pressure_m}
        write_series(job, "OUT_PRESSURE_SERIES", source, result, "junctions", pressures, styles.pressure)
        flows = {"flow_lps": result.flow_lps, "vel_ms": result.velocity_ms}
        write_series(job, "OUT_FLOW_SERIES", source, result, "pipes", flows, styles.velocity)
        plotted = [name for name in plotted if name in result.network.node_index]
        job.report(partial(simulation_report, plotted=plotted), result)
