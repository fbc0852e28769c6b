from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import mark, tr
from ...core.renewal.options import Basis, PlanOptions
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job

if TYPE_CHECKING:
    from ...core.io.tables.layer import Layer
    from ...core.renewal.scored import ScoredPipes


class RenewalPlan(Algorithm):
    ID, GROUP, PAGE = "renewalplan", "renewal", "renewal"
    TABLES = ("CATALOGUE",)
    TITLE = mark("Plan renewal")
    TAGS = mark("risk,budget,priority,age,breaks")
    READING = mark("The budget buys the blue pipes. Dark ones would come next.")
    HELP = mark(
        "Buys the most risk removed for a budget, as projects of adjacent pipes. Risk is breaks a year times the "
        "water that a break fails to deliver.\n"
        "Run 'Forecast breaks' and 'Failure consequence' on one layer, and give that layer here. A layer with no "
        "forecast is planned by the percentiles of its renewal and failure scores."
    )
    SHEET_TABLES = {"OUT_PIPES": "plan", "OUT_PROJECTS": "projects"}

    def declare(self) -> Iterator[Any]:
        yield p.source(
            "PIPES",
            tr("Pipes"),
            tr("With 'breaks_yr' and 'lost_m3', or with 'ren_score' and 'fail_score'."),
            p.TABLE,
            required=True,
        )
        yield p.budget()
        yield p.number(
            "MIN_PROJECT",
            tr("Least length of a project (m)"),
            tr("Adjacent pipes are added until it is this long."),
            PlanOptions.least_project_m,
            most=10000,
        )
        yield p.catalogue()
        yield from p.advanced(
            p.choice(
                "BASIS",
                tr("Basis of risk"),
                tr("Detected: expected loss if the pipes have a forecast."),
                [tr("Detect"), tr("Expected loss"), tr("Percentiles")],
            ),
            p.number(
                "REPAIR_COST",
                tr("Cost of repairing a break"),
                tr("Added to the value of the water not delivered."),
                0.0,
            ),
            p.number(
                "WATER_VALUE",
                tr("Value of a m³ not delivered"),
                tr("Used only beside a cost of repair."),
                PlanOptions.water_value,
                0.001,
            ),
            p.field("YEAR_FIELD", tr("Year laid field"), tr("For a plan by percentiles. A year or a date."), "PIPES"),
            p.field(
                "BREAKS_FIELD",
                tr("Breaks field"),
                tr("For a plan by percentiles. How often each pipe has broken."),
                "PIPES",
            ),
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
        yield p.sink(
            "OUT_PIPES",
            tr("Renewal plan"),
            p.ANY_GEOMETRY,
            "risk risk_class plan_rank plan_cost selected project risk_m3_yr",
        )
        yield p.sink(
            "OUT_PROJECTS", tr("Projects"), p.ANY_GEOMETRY, "project n_pipes length_m plan_cost breaks_yr risk_m3_yr"
        )
        yield p.report()
        yield QgsProcessingOutputNumber("PLAN_COST", tr("Renewal cost"))

    def perform(self, job: Job) -> None:
        from ...core.renewal.plan import RISK_NAMES, plan_renewal
        from ...core.renewal.report import plan_report
        from ..cartography import styles
        from ..layers.columns import record_of, with_results
        from ..layers.features import MULTI_LINE, NO_GEOMETRY, lines_geometry, table_features
        from ..layers.inputs import as_layer, frame_of, longest_parts, read_features
        from ..layers.outputs import write

        features = read_features(job, "PIPES")
        if features is None:
            return
        frame = frame_of(job, features) if features.wkb_type != NO_GEOMETRY else None
        layer = as_layer(job, features, frame)
        options = PlanOptions(
            budget=job.optional_number("BUDGET"),
            condition_weight=job.number("CONDITION_WEIGHT"),
            basis=Basis(job.choice("BASIS")),
            least_project_m=job.number("MIN_PROJECT"),
            repair_cost=job.number("REPAIR_COST"),
            water_value=job.number("WATER_VALUE"),
        )
        plan = plan_renewal(_scored(job, layer, record_of(features)), options, job.analysis)
        planned, projects = plan.pipe_table(), plan.project_table()
        write(job, "OUT_PIPES", with_results(features, "plan", planned, job.feedback), styles.plan(planned, RISK_NAMES))
        members = ((plan.project == number).nonzero()[0] for number in projects.index)
        lines = (lines_geometry(part for row in rows for part in layer.shapes[row]) for rows in members)
        write(
            job,
            "OUT_PROJECTS",
            table_features(projects, MULTI_LINE if frame else NO_GEOMETRY, lines, frame),
            styles.projects(),
        )
        job.results["PLAN_COST"] = float(plan.cost[plan.selected].sum())
        job.report(partial(plan_report, paths=longest_parts(layer)), plan)


def _scored(job: Job, layer: Layer, record: dict[str, dict[str, str]]) -> ScoredPipes:
    import numpy as np

    from ...core.io.layers.reader import pipe_ends, pipe_sizes
    from ...core.io.tables.catalogue import read_catalogue
    from ...core.io.tables.measures import measures
    from ...core.io.tables.text import as_text
    from ...core.io.tables.years import read_years
    from ...core.renewal.scored import ScoredPipes
    from ..layers.inputs import read_any_table
    from ..layers.source import layer_format

    def result(analysis: str, name: str) -> Any:
        return np.array(layer.numbers(layer.find(record.get(analysis, {}).get(name, name))))

    ids, lengths, sizes = pipe_sizes(layer, layer_format(job), job.feedback)
    prices, year, breaks = None, job.text("YEAR_FIELD"), job.text("BREAKS_FIELD")
    if job.is_set("COST_FIELD"):
        prices = np.array(measures(layer, job.text("COST_FIELD"), "price", job.feedback))
    elif table := read_any_table(job, "CATALOGUE", ("diameter",)):
        prices = np.array(read_catalogue(table, job.feedback).prices_of(sizes, job.feedback))
    lost = result("failure", "lost_lps")
    return ScoredPipes(
        ids=ids,
        renewal_score=result("renewal", "ren_score"),
        failure_score=result("failure", "fail_score"),
        length_m=np.array(lengths),
        diam_mm=np.array(sizes),
        cost_per_m=prices,
        year_laid=np.array(read_years(layer, year, job.feedback)) if year else None,
        breaks=np.array(layer.numbers(breaks)) if breaks else None,
        lost_lps=None if np.isnan(lost).all() else lost,
        breaks_yr=result("forecast", "breaks_yr"),
        lost_m3=result("failure", "lost_m3"),
        ends=pipe_ends(layer),
        sources=[as_text(value) for value in layer.column(layer.find("src_id"))],
    )
