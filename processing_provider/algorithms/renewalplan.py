from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, require, tr
from ...core.renewal.options import PlanOptions
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class RenewalPlan(Algorithm):
    ID, GROUP, PAGE = "renewalplan", "renewal", "renewal"
    TABLES = ("CATALOGUE",)
    TITLE = mark("Plan renewal")
    TAGS = mark("risk,budget,priority,age,breaks")
    HELP = mark(
        "Combines the need for renewal with the consequence of failure into a risk, and picks pipes in order of risk "
        "while the budget lasts.\n"
        "Run 'Rank pipes for renewal', then 'Failure consequence' on its output, and give that layer here. "
        "Risk is relative: it compares the pipes of this network with each other."
    )

    def declare(self) -> Iterator[Any]:
        yield p.source(
            "PIPES",
            tr("Pipes with both scores"),
            tr("With the fields 'ren_score' and 'fail_score'."),
            p.LINES,
            required=True,
        )
        yield p.number(
            "BUDGET", tr("Budget"), tr("In the money of the prices. Unset, 5% of the cost of renewing every pipe.")
        )
        yield p.field("YEAR_FIELD", tr("Year laid field"), tr("A year or a date."), "PIPES")
        yield p.field("BREAKS_FIELD", tr("Breaks field"), tr("How often each pipe has broken."), "PIPES")
        yield p.catalogue()
        yield from p.advanced(
            p.field(
                "COST_FIELD", tr("Price field"), tr("The cost of renewing a metre, in place of the catalogue."), "PIPES"
            ),
            p.number(
                "CONDITION_WEIGHT",
                tr("Weight of age and breaks"),
                tr("From 0 to 1; the hydraulic ranking has the rest."),
                PlanOptions.condition_weight,
                most=1,
            ),
            p.layer_units(),
            p.from_geometry(),
        )
        yield p.sink("OUT_PIPES", tr("Renewal plan"), p.LINES, "risk risk_class plan_rank plan_cost selected")
        yield p.report()
        yield QgsProcessingOutputNumber("PLAN_COST", tr("Renewal cost"))

    def perform(self, job: Job) -> None:
        import numpy as np

        from ...core.io.layers.reader import pipe_sizes
        from ...core.io.tables.catalogue import read_catalogue
        from ...core.io.tables.measures import measures
        from ...core.io.tables.years import read_years
        from ...core.renewal.plan import RISK_NAMES, ScoredPipes, plan_renewal
        from ...core.renewal.report import plan_report
        from ..cartography import styles
        from ..layers.columns import record_of, with_results
        from ..layers.inputs import as_layer, frame_of, read_any_table, read_features
        from ..layers.outputs import write
        from ..layers.source import layer_format

        features = read_features(job, "PIPES")
        if features is None:
            return
        layer, record = as_layer(job, features, frame_of(job, features)), record_of(features)
        *scores, lost = (
            layer.find(record.get(analysis, {}).get(name, name))
            for analysis, name in (("renewal", "ren_score"), ("failure", "fail_score"), ("failure", "lost_lps"))
        )
        require(
            all(scores), tr("No pipe has both scores. Run the renewal ranking, then failure consequence on its output.")
        )

        def numbers(name: str | None) -> Any:
            return np.array(layer.numbers(name))

        ids, lengths, sizes = pipe_sizes(layer, layer_format(job), job.feedback)
        diameters = np.array(sizes)
        table, year = read_any_table(job, "CATALOGUE", ("diameter",)), job.text("YEAR_FIELD")
        prices = (
            np.array(measures(layer, job.text("COST_FIELD"), "price", job.feedback))
            if job.is_set("COST_FIELD")
            else np.array(read_catalogue(table, job.feedback).prices_of(diameters, job.feedback))
            if table
            else None
        )
        pipes = ScoredPipes(
            ids,
            numbers(scores[0]),
            numbers(scores[1]),
            np.array(lengths),
            diameters,
            prices,
            np.array(read_years(layer, year, job.feedback)) if year else None,
            numbers(job.text("BREAKS_FIELD")) if job.is_set("BREAKS_FIELD") else None,
            numbers(lost) if lost else None,
        )
        plan = plan_renewal(
            pipes, PlanOptions(job.optional_number("BUDGET"), job.number("CONDITION_WEIGHT")), job.analysis
        )
        planned = plan.pipe_table()
        write(job, "OUT_PIPES", with_results(features, "plan", planned, job.feedback), styles.plan(planned, RISK_NAMES))
        job.results["PLAN_COST"] = float(plan.cost[plan.selected].sum())
        job.report(plan_report, plan)
