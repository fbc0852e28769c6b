from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ...core.upgrade.options import UpgradeOptions
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class UpgradePipes(Algorithm):
    ID, GROUP, PAGE = "upgradepipes", "renewal", "upgrades"
    TABLES = ("CATALOGUE",)
    TITLE = mark("Upgrade pipes")
    SCOPE = mark("those too narrow for the demand")
    TAGS = mark("capacity,widen,reline,pressure,growth,budget")
    READING = mark("Do the works in the order of their numbers.")
    ASIDE = ("OUT_JUNCTIONS",)
    REDESIGNS = True
    HELP = mark(
        "Finds the pipes to widen or reline, and to what size, so that a budget removes most of the pressure deficit "
        "at a design demand.\n"
        "Keeping a pipe is free. If there is no deficit, it gives the demand factor at which one begins."
    )
    SHEET_TABLES = {"OUT_PIPES": "works", "OUT_JUNCTIONS": "upgraded pressures"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.budget()
        yield p.demand_factor()
        yield p.service_pressure()
        yield p.catalogue()
        yield p.robust()
        yield from p.advanced(
            p.number(
                "LEAST_GAIN",
                tr("Least gain of a work (%)"),
                tr("Of the deficit. The rest of the budget is left unspent."),
                UpgradeOptions.least_gain_pct,
                most=100,
            ),
            p.hour(),
            p.number(
                "NEW_ROUGHNESS",
                tr("Roughness of new and relined pipe"),
                tr("Unset, 130 (H-W), 0.1 mm (D-W) or 0.011 (C-M)."),
                most=200,
            ),
            p.number(
                "RELINE_SHARE",
                tr("Price of relining"),
                tr("As a share of a new pipe of that size."),
                UpgradeOptions.reline_share,
                0.01,
                1,
            ),
        )
        yield p.sink(
            "OUT_PIPES", tr("Upgrades"), p.LINES, "selected order action old_diam diam_mm roughness cost gain_pct"
        )
        yield p.sink("OUT_JUNCTIONS", tr("Pressure after the works"), p.POINTS, "before_m after_m")
        yield p.network_output(by_default=False)
        yield p.inp_output()
        yield p.report()
        yield QgsProcessingOutputNumber("PLAN_COST", tr("Cost"))
        yield QgsProcessingOutputNumber("GAIN_PCT", tr("Deficit removed (%)"))
        yield QgsProcessingOutputNumber("DEFICIT_BEGINS", tr("Demand factor at which a deficit begins"))

    def perform(self, job: Job) -> None:
        import math

        from ...core.io.tables.catalogue import read_catalogue
        from ...core.upgrade.report import upgrade_report
        from ...core.upgrade.upgrade import upgrade_pipes
        from ..cartography import styles
        from ..layers.inputs import read_any_table
        from ..layers.outputs import write_results
        from ..layers.source import read_network
        from .shared.network_outputs import focus_on, write_design

        source, prices = read_network(job), read_any_table(job, "CATALOGUE", ("diameter",))
        options = UpgradeOptions(
            budget=job.optional_number("BUDGET"),
            catalogue=read_catalogue(prices, job.feedback) if prices else None,
            service_pressure_m=job.number("SERVICE_PRESSURE"),
            demand_factor=job.number("DEMAND_FACTOR"),
            hour=job.optional_number("HOUR"),
            new_roughness=job.optional_number("NEW_ROUGHNESS"),
            reline_share=job.number("RELINE_SHARE"),
            least_gain_pct=job.number("LEAST_GAIN"),
            robust=job.flag("ROBUST"),
            skip_islands=job.flag("SKIP_ISLANDS"),
        )
        result = upgrade_pipes(source.network, options, job.analysis)
        write_results(job, source, "pipes", "upgrade", result.pipe_table(), styles.upgrades, ("diam_mm", "roughness"))
        write_results(
            job,
            source,
            "junctions",
            "upgrade",
            result.junction_table(),
            lambda table: styles.pressure(table, "after_m"),
        )
        focus_on(job, source.frame, (result.network.path(result.network.pipes[pipe]) for pipe in result.order))
        write_design(job, source, result.network)
        job.results.update(
            PLAN_COST=float(result.cost.sum()),
            GAIN_PCT=float(100 - 100 * result.deficits[-1] / result.deficits[0]) if result.deficits[0] else None,
            DEFICIT_BEGINS=result.deficit_begins if math.isfinite(result.deficit_begins) else None,
        )
        job.report(upgrade_report, result)
