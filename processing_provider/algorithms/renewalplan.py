from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputNumber

from ...core.messages import InputError, listed, mark, tr
from ...core.renewal.options import MAX_YEARS, Basis, PlanOptions
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.register import chosen_codes, chosen_fields, diameter_unit, register_parameters

if TYPE_CHECKING:
    from ...core.io.tables.layer import Layer
    from ...core.renewal.scored import ScoredPipes


class RenewalPlan(Algorithm):
    ID, GROUP, PAGE = "renewalplan", "renewal", "renewal"
    TABLES = ("PIPES", "CATALOGUE", "CODES")
    TITLE = mark("Plan renewal")
    SCOPE = mark("by risk, within a budget")
    TAGS = mark("risk,budget,priority,age,breaks,programme,years")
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
        yield p.number(
            "BUDGET",
            tr("Budget for a year"),
            tr("Unset, 5% of the cost of renewing every pipe for a single year, and 1% a year for more."),
        )
        yield p.number("YEARS", tr("Years"), tr("Of the programme."), PlanOptions.years, 1, MAX_YEARS, True)
        yield p.number("JOB_COST", tr("Fixed cost of a job"), tr("For each project, whatever its length."), 0.0)
        yield p.flag(
            "MAINS_ONLY", tr("Only mains"), tr("Leave out pipes that a field marks as service or private pipes.")
        )
        yield p.number(
            "MIN_PROJECT",
            tr("Least length of a project (m)"),
            tr("Adjacent pipes are added until it is this long."),
            PlanOptions.least_project_m,
            most=10000,
        )
        yield p.catalogue()
        yield from p.advanced(
            p.number(
                "AGEING", tr("Ageing (% a year)"), tr("A scenario: by how much old pipes' breaks grow."), 0.0, most=20
            ),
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
            p.field(
                "YEAR_FIELD", tr("Year laid field"), tr("A plan by percentiles uses it only if it is set."), "PIPES"
            ),
            p.field("ID_FIELD", tr("Pipe id field"), tr("Unset, a field with one of the usual names."), "PIPES"),
            p.field("MATERIAL_FIELD", tr("Material field"), tr("Unset, a field with one of the usual names."), "PIPES"),
            *register_parameters(),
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
            "risk risk_class plan_rank plan_cost selected project risk_m3_yr plan_year",
        )
        yield p.sink(
            "OUT_PROJECTS",
            tr("Projects"),
            p.ANY_GEOMETRY,
            "project n_pipes length_m plan_cost breaks_yr risk_m3_yr plan_year material diam_mm laid n_breaks",
        )
        yield p.sink(
            "OUT_YEARS",
            tr("Year by year"),
            p.TABLE,
            "plan_year n_pipes length_m plan_cost breaks_yr breaks_lo breaks_hi breaks_0 risk_m3_yr risk_lo_m3 "
            "risk_hi_m3 risk_0_m3",
        )
        yield p.report()
        yield QgsProcessingOutputNumber("PLAN_COST", tr("Renewal cost"))

    def perform(self, job: Job) -> None:
        import numpy as np

        from ...core.numeric import groups
        from ...core.renewal.plan import RISK_NAMES, plan_renewal
        from ...core.renewal.plan_report import plan_report
        from ..cartography import styles
        from ..layers.columns import record_of, with_results
        from ..layers.features import MULTI_LINE, NO_GEOMETRY, lines_geometry, table_features
        from ..layers.inputs import as_layer, frame_of, longest_parts, read_table_or_features
        from ..layers.outputs import write

        features = read_table_or_features(job, "PIPES", ("breaks_yr", "ren_score", "diameter"))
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
            years=job.whole("YEARS"),
            job_cost=job.number("JOB_COST"),
            ageing_pct=job.number("AGEING"),
        )
        plan = plan_renewal(_scored(job, layer, record_of(features)), options, job.analysis)
        planned, projects = plan.pipe_table(), plan.project_table()
        write(job, "OUT_PIPES", with_results(features, "plan", planned, job.feedback), styles.plan(planned, RISK_NAMES))
        members = groups(np.nan_to_num(plan.project).astype(int), len(projects) + 1)[1:]
        lines = (lines_geometry(part for row in rows for part in layer.shapes[row]) for rows in members)
        write(
            job,
            "OUT_PROJECTS",
            table_features(projects, MULTI_LINE if frame else NO_GEOMETRY, lines, frame),
            styles.projects(),
        )
        write(job, "OUT_YEARS", table_features(plan.year_table()))
        job.results["PLAN_COST"] = float(plan.cost[plan.selected].sum())
        job.report(partial(plan_report, paths=longest_parts(layer)), plan)


def _scored(job: Job, layer: Layer, record: dict[str, dict[str, str]]) -> ScoredPipes:
    import numpy as np

    from ...core.io.layers.schema import pipe_units
    from ...core.io.register.register import Register
    from ...core.io.tables.catalogue import read_catalogue
    from ...core.io.tables.measures import measures
    from ...core.renewal.scored import ScoredPipes
    from ..layers.inputs import read_any_table
    from ..layers.source import layer_format

    def result(analysis: str, name: str) -> Any:
        return np.array(layer.numbers(layer.find(record.get(analysis, {}).get(name, name))))

    size_unit, length_unit = pipe_units(layer, layer_format(job), job.feedback)
    chosen = chosen_fields(job, layer)
    register = Register(layer, chosen, chosen_codes(job), job.feedback, diameter_unit(job) or size_unit, length_unit)
    breaks_yr, lost, prices = result("forecast", "breaks_yr"), result("failure", "lost_lps"), None
    lengths = register.drawn_m if job.flag("FROM_GEOMETRY") else register.lengths_m
    if np.isnan(lengths).all():
        # A bare table's forecast was made from its lengths, whatever their field is called.
        lengths = 1e5 * breaks_yr / np.fmax(result("forecast", "break_rate"), 1e-30)
    if job.is_set("COST_FIELD"):
        prices = np.array(measures(layer, job.text("COST_FIELD"), "price", job.feedback))
    elif not register.field("diameter"):
        text = tr(
            "Layer '{layer}' has no field of diameters among {names}. Set 'Diameter field'.",
            layer=layer.name,
            names=listed(layer.fields, 30),
        )
        raise InputError(text)
    elif table := read_any_table(job, "CATALOGUE", ("diameter",)):
        prices = np.array(read_catalogue(table, job.feedback).prices_of(register.diameters_mm, job.feedback))
    is_wanted = register.mains(job.flag("MAINS_ONLY")) & (register.repeats == np.arange(len(lengths)))
    is_wanted &= register.in_service() if job.flag("IN_SERVICE_ONLY") else True
    # A plan by percentiles goes by age and by breaks only where it is asked to.
    by_loss = not np.isnan(breaks_yr).all() and job.choice("BASIS") != Basis.PERCENTILES
    past = result("forecast", "n_breaks") if by_loss and "forecast" in record else None
    return ScoredPipes(
        ids=register.ids,
        renewal_score=result("renewal", "ren_score"),
        failure_score=result("failure", "fail_score"),
        length_m=lengths,
        diam_mm=register.diameters_mm,
        cost_per_m=prices,
        year_laid=register.years if by_loss or job.is_set("YEAR_FIELD") else None,
        breaks=np.array(layer.numbers(job.text("BREAKS_FIELD"))) if job.is_set("BREAKS_FIELD") else past,
        lost_lps=None if np.isnan(lost).all() else lost,
        breaks_yr=breaks_yr,
        lost_m3=result("failure", "lost_m3"),
        ends=register.ends(),
        sources=register.sources if job.is_set("BREAKS_FIELD") else None,
        materials=register.materials,
        is_left_out=1.0 - is_wanted,
    )
