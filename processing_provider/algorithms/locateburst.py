from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputBoolean, QgsProcessingOutputNumber, QgsProcessingOutputString

from ...core.burst.options import BurstMethod, BurstOptions
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.readings import moment, read_readings, reading_parameters, reading_settings

_AREA_FIELDS = "burst_rank best_node burst_lps n_nodes length_m"


class LocateBurst(Algorithm):
    ID, GROUP, PAGE = "locateburst", "burst", "burst"
    TABLES = ("READINGS", "REFERENCE", "FLOWS")
    TITLE = mark("Locate burst")
    SCOPE = mark("one, at a known time")
    TAGS = mark("burst,leak,loggers,pressure,sensors")
    READING = mark("Search all the plausible pipes, from the best fit outward. Pink triangles are sensors.")
    HELP = mark(
        "Ranks every junction as the place of one burst, by how well it explains the pressure loggers' readings, "
        "and outlines the area that the readings cannot rule out.\n"
        "Give a reference period from before the burst if you can: errors in the model then cancel. "
        "The log and the report say when no burst is evident."
    )
    SHEET_TABLES = {"OUT_JUNCTIONS": "burst", "OUT_PIPES": "burst", "OUT_AREA": "burst"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield from reading_parameters()
        yield p.source(
            "REFERENCE", tr("Reference readings"), tr("The same sensors in a period without the burst."), p.TABLE
        )
        yield p.text(
            "BURST_TIME",
            tr("Or when the burst began"),
            tr("Such as 2024-03-31 14:30, or hours. Earlier readings are then the reference."),
        )
        yield p.number(
            "BURST_MINUTES",
            tr("How long it lasted (minutes)"),
            tr("For a short burst. Unset, it is sought."),
            None,
            1,
            120,
        )
        yield p.number("MAX_LEAKS", tr("Most leaks"), tr("How many may be fitted together."), 1, 1, 10, whole=True)
        yield from p.advanced(
            p.choice(
                "METHOD",
                tr("Method"),
                tr("The three searches of Liu et al. (2014) are far slower, and may miss."),
                [tr("Every junction"), tr("Cuckoo search"), tr("Genetic algorithm"), tr("Particle swarm")],
            ),
            p.seed(),
            p.hour(tr("For a single snapshot without a time. Unset, the hour of peak demand.")),
            p.number(
                "NOISE",
                tr("Sensor noise (m)"),
                tr("The standard deviation of a reading. Unset, it is estimated."),
                most=100,
            ),
            p.number(
                "MAX_FLOW", tr("Greatest burst flow (L/s)"), tr("Unset, it follows from the network and the readings.")
            ),
            p.number(
                "CANDIDATES",
                tr("Junctions to simulate exactly"),
                tr("0 chooses by the size of the network."),
                0,
                whole=True,
            ),
            p.number(
                "POPULATION",
                tr("Population"),
                tr("For the stochastic searches. 0 follows Liu et al. (2014)."),
                0,
                most=10000,
                whole=True,
            ),
            p.number(
                "GENERATIONS",
                tr("Generations"),
                tr("For the stochastic searches. 0 follows Liu et al. (2014)."),
                0,
                most=100000,
                whole=True,
            ),
            p.threads(),
        )
        yield p.sink(
            "OUT_JUNCTIONS", tr("Burst ranking"), p.POINTS, "burst_rank burst_lps misfit_m plausible simulated leak"
        )
        yield p.sink("OUT_PIPES", tr("Pipes to search"), p.LINES, "burst_rank burst_lps misfit_m plausible")
        yield p.sink("OUT_AREA", tr("Search area"), p.POLYGONS, _AREA_FIELDS)
        yield p.report()
        yield QgsProcessingOutputString("BEST_NODE", tr("Best junction"))
        yield QgsProcessingOutputNumber("BEST_FLOW", tr("Fitted burst flow (L/s)"))
        yield QgsProcessingOutputBoolean("BURST_EVIDENT", tr("A burst is evident"))
        yield QgsProcessingOutputNumber("SIMULATIONS", tr("Simulations"))

    def perform(self, job: Job) -> None:

        from ...core.burst.locate import locate_burst
        from ...core.burst.single.area import area_table, search_areas
        from ...core.burst.single.report import burst_report
        from ..cartography import styles
        from ..layers.features import MULTI_POLYGON, area_geometry, table_features
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network

        source = read_network(job)
        given = BurstOptions(**reading_settings(job, source))
        options = replace(
            given,
            method=BurstMethod(job.choice("METHOD")),
            seed=job.whole("SEED"),
            burst_time=moment(job, "BURST_TIME", allow_hours=True),
            hour=job.optional_number("HOUR"),
            noise_m=job.optional_number("NOISE"),
            max_flow_lps=job.optional_number("MAX_FLOW"),
            candidates=job.whole("CANDIDATES"),
            population=job.whole("POPULATION"),
            generations=job.whole("GENERATIONS"),
            threads=job.whole("THREADS"),
            burst_minutes=job.optional_number("BURST_MINUTES"),
            max_leaks=job.whole("MAX_LEAKS"),
        )
        readings, reference, flows = (read_readings(job, name, job.is_set("BURST_TIME")) for name in self.TABLES)
        if readings is None:
            return
        result = locate_burst(source.network, readings, reference, options, job.analysis, flows)
        style = partial(styles.burst, evident=result.evident)
        write_results(job, source, "junctions", "burst", result.junction_table(), partial(style, is_line=False))
        write_results(job, source, "pipes", "burst", result.pipe_table(), partial(style, is_line=True))
        if job.is_set("OUT_AREA"):
            areas = search_areas(result, job.feedback)
            shapes = (area_geometry(area.polygon) for area in areas)
            features = table_features(area_table(result, areas), MULTI_POLYGON, shapes, source.frame)
            write(job, "OUT_AREA", features, styles.search_area())
        xy = result.network.graph.xy
        job.facts.marks = {"sensors": source.frame.to_map(xy[result.sensor_nodes]).tolist()}
        if result.evident:
            graph, pipes = result.network.graph, result.plausible_pipes.nonzero()[0]
            plausible = source.frame.to_map(xy[[*graph.start[pipes], *graph.end[pipes]]])
            job.facts.focus = [plausible.min(axis=0).tolist(), plausible.max(axis=0).tolist()] if len(plausible) else []
        job.results.update(
            BEST_NODE=result.best_id,
            BEST_FLOW=float(result.flow_lps[result.best]),
            BURST_EVIDENT=bool(result.evident),
            SIMULATIONS=result.simulations,
        )
        job.report(burst_report, result)
