from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ...core.sizing.options import Pick, Supply
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.zoning import sizing_options, sizing_parameters

_FRONT_FIELDS = "design capital annual resilience surplus_kw lift_m pump_kw chosen"


class SizePipes(Algorithm):
    ID, GROUP, PAGE = "sizepipes", "zones", "sizing"
    TABLES = ("CATALOGUE",)
    TITLE = mark("Size pipes")
    SCOPE = mark("every diameter anew")
    TAGS = mark("diameter,design,optimise,NSGA-II,cost")
    READING = mark("The darker and thicker a pipe, the wider it is in the design.")
    REDESIGNS = True
    HELP = mark(
        "Chooses a catalogue diameter for every pipe, for the hour of peak demand, and finds the designs that no other "
        "beats on both cost and resilience (fixed heads) or on both cost and surplus energy (pumped).\n"
        "Each design is checked over the whole run, and against any fire flow. One is applied."
    )
    SHEET_TABLES = {"OUT_PIPES": "sizes"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.choice(
            "SUPPLY",
            tr("Supply"),
            tr("When pumped, the reservoirs' head becomes what the critical junction needs."),
            [tr("Fixed heads"), tr("Pumped")],
        )
        yield p.flag(
            "BUILT",
            tr("The network is built"),
            tr("Keeping a pipe is free, and no junction is asked for more pressure than it has today."),
        )
        yield p.robust()
        yield from sizing_parameters(Pick.AUTOMATIC)
        yield from p.advanced(
            p.number(
                "DESIGN",
                tr("Design to apply"),
                tr("Its number on the front from a run with the same settings."),
                whole=True,
            )
        )
        yield p.sink("OUT_PIPES", tr("Sized pipes"), p.LINES, "diam_mm old_diam cost")
        yield p.sink("OUT_FRONT", tr("The front"), p.TABLE, _FRONT_FIELDS)
        yield p.network_output(by_default=False)
        yield p.inp_output()
        yield p.report()
        yield QgsProcessingOutputNumber("CAPITAL_COST", tr("Capital cost"))

    def perform(self, job: Job) -> None:
        from ...core.sizing.report import sizing_report
        from ...core.sizing.sizing import size_pipes
        from ..cartography import styles
        from ..layers.features import table_features
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network
        from .shared.network_outputs import focus_on, write_design

        source = read_network(job)
        options = replace(
            sizing_options(job, source), supply=Supply(job.choice("SUPPLY")), design=job.optional_whole("DESIGN")
        )
        result = size_pipes(source.network, options, job.analysis)
        write_results(
            job,
            source,
            "pipes",
            "sizes",
            result.pipe_table(),
            lambda table: styles.by_diameter(table["diam_mm"]),
            ["diam_mm"],
        )
        write(job, "OUT_FRONT", table_features(result.front_table()))
        changed = (pipe for pipe, cost in zip(result.network.pipes, result.pipe_cost) if cost)
        focus_on(job, source.frame, map(result.network.path, changed))
        write_design(job, source, result.network)
        job.results["CAPITAL_COST"] = result.capital_cost
        job.report(sizing_report, result)
