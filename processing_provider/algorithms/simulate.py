from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class Simulate(Algorithm):
    ID, GROUP, PAGE = "simulate", "network", "network"
    TITLE = mark("Simulate")
    TAGS = mark("pressure,flow,velocity,hydraulics")
    HELP = mark(
        "Runs the network through its duration with EPANET, and maps pressures and flows at one hour.\n"
        "Junctions that are cut off get no pressure. Flow is positive from a pipe's first node to its second."
    )

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.hour()
        yield from p.advanced(p.duration())
        yield p.sink("OUT_JUNCTIONS", tr("Pressures"), p.POINTS, "head_m press_m pmin_m pmax_m")
        yield p.sink("OUT_PIPES", tr("Flows"), p.LINES, "flow_lps vel_ms loss_m_km")
        yield p.report()

    def perform(self, job: Job) -> None:
        from ...core.simulation.options import SimulationOptions
        from ...core.simulation.report import simulation_report
        from ...core.simulation.simulate import simulate
        from ..cartography import styles
        from ..layers.outputs import write_results
        from ..layers.source import read_network

        source = read_network(job)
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
        job.report(simulation_report, result)
