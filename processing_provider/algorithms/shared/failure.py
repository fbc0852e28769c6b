"""What the analyses of failure share."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ....core.failure.options import MAX_REPAIR_HOURS, DemandLaw, FailureOptions, ModelValves
from ....core.messages import tr
from ...framework import parameters as p
from ...framework.job import Job

if TYPE_CHECKING:
    from ...layers.source import Source


def valve_parameters() -> Iterator[Any]:
    yield p.source(
        "ISOLATION_VALVES",
        tr("Isolation valves"),
        tr(
            "Points along pipes or at their ends. With none, the model's TCV links, or else a valve at each end of "
            "every pipe."
        ),
        p.POINTS,
    )
    yield p.field(
        "CLOSED_FIELD",
        tr("Closed valve field"),
        tr("Words such as open and closed, or yes and no in the sense of its name. Unset, a field named 'closed'."),
        "ISOLATION_VALVES",
    )
    yield p.hour()
    yield p.source("CUSTOMERS", tr("Customers"), tr("Points, each served by the nearest pipe."), p.POINTS, p.POLYGONS)
    yield from p.advanced(
        p.flag(
            "REDISTRIBUTE",
            tr("Redistribute demand"),
            tr("A junction at the edge of an outage loses the share of its demand that belongs to its dead pipes."),
            True,
        ),
        p.field(
            "UNUSABLE_FIELD",
            tr("Unusable valve field"),
            tr(
                "Words such as operable and broken, or yes and no in the sense of its name. Unset, a field named "
                "'unusable'."
            ),
            "ISOLATION_VALVES",
        ),
        p.field(
            "VALVE_ID_FIELD",
            tr("Valve number field"),
            tr("What crews know a valve by. Unset, a field such as 'id', 'name' or 'valve_no'."),
            "ISOLATION_VALVES",
        ),
        p.expression(
            "VALVE_FILTER",
            tr("Valve filter"),
            tr("Only valves for which this is true are used."),
            "ISOLATION_VALVES",
        ),
        p.flag(
            "ALL_VALVES",
            tr("Use every kind of valve"),
            tr("Off, points that a field calls air, washout, hydrant or control valves are left out."),
        ),
        p.number(
            "VALVE_TOLERANCE",
            tr("Valve snapping tolerance (m)"),
            tr("Valves farther than this from any pipe are listed, and not used."),
            1.0,
            most=1000,
        ),
        p.choice(
            "MODEL_VALVES",
            tr("TCV links are isolation valves"),
            tr("Detected if there is at least one for every 50 pipes."),
            [tr("Detect"), tr("yes"), tr("no")],
        ),
        p.codes(),
    )


def repair_hours() -> Any:
    return p.number(
        "REPAIR_HOURS",
        tr("Repair time (hours)"),
        tr("How long the valves stay shut. 0 solves only the chosen hour."),
        FailureOptions.repair_hours,
        most=MAX_REPAIR_HOURS,
    )


def failure_parameters() -> Iterator[Any]:
    laws = [tr("Wagner's square root"), tr("Sine law (published)"), tr("Connectivity only")]
    yield from valve_parameters()
    yield repair_hours()
    yield p.service_pressure()
    yield p.flag(
        "CONNECTIVITY_ONLY",
        tr("Connectivity only"),
        tr("Connectivity only needs no elevations, diameters or demands, and ignores pressure."),
    )
    yield from p.advanced(
        p.choice(
            "DEMAND_LAW", tr("Demand at low pressure"), tr("How much a customer gets below the service pressure."), laws
        ),
        p.number(
            "MIN_PRESSURE",
            tr("Least supply pressure (m)"),
            tr("Below this, next to no water is drawn."),
            FailureOptions.min_pressure_m,
            most=1000,
        ),
        p.field(
            "IMPORTANCE_FIELD",
            tr("Importance field"),
            tr("A junction's weight in the score. Unset, its demand."),
            "JUNCTIONS",
        ),
        p.field(
            "CRITICAL_FIELD",
            tr("Critical customer field"),
            tr("A yes, or a name such as that of a hospital. Unset, a field named 'critical'."),
            "CUSTOMERS",
        ),
        p.threads(),
    )


def valve_options(job: Job, source: Source) -> tuple[FailureOptions, list[Any]]:
    """The options of ``valve_parameters``, and the valves that fit no pipe."""
    from ....core.checks.problems import stop_on_errors
    from ....core.checks.structure import structure_problems
    from ....core.failure.isolation.customers import read_customers
    from ....core.failure.isolation.valves import place_valves
    from ...layers.inputs import read_code_table, read_layer

    valves = None
    unplaced: list[Any] = []
    if layer := read_layer(job, "ISOLATION_VALVES", source.frame, job.text("VALVE_FILTER")):
        stop_on_errors(list(structure_problems(source.network)), job.feedback)
        valves, unplaced = place_valves(
            source.network,
            layer,
            job.number("VALVE_TOLERANCE"),
            job.text("CLOSED_FIELD"),
            job.text("UNUSABLE_FIELD"),
            job.feedback,
            read_code_table(job),
            job.flag("ALL_VALVES"),
            job.text("VALVE_ID_FIELD"),
        )
    customers = read_layer(job, "CUSTOMERS", source.frame)
    options = FailureOptions(
        valves=valves,
        model_valves=ModelValves(job.choice("MODEL_VALVES")),
        hour=job.optional_number("HOUR"),
        redistribute=job.flag("REDISTRIBUTE"),
        skip_islands=job.flag("SKIP_ISLANDS"),
        customers=read_customers(customers, job.text("CRITICAL_FIELD")) if customers else (),
    )
    return options, unplaced


def failure_options(job: Job, source: Source) -> tuple[FailureOptions, list[Any]]:
    """The same for ``failure_parameters``."""
    (options, unplaced), importance = valve_options(job, source), job.text("IMPORTANCE_FIELD")
    options = replace(
        options,
        repair_hours=job.number("REPAIR_HOURS"),
        service_pressure_m=job.number("SERVICE_PRESSURE"),
        min_pressure_m=job.number("MIN_PRESSURE"),
        law=DemandLaw.CONNECTIVITY if job.flag("CONNECTIVITY_ONLY") else DemandLaw(job.choice("DEMAND_LAW")),
        importance=source.numbers_by_id("junctions", importance) if importance else None,
        threads=job.whole("THREADS"),
    )
    network = source.network
    values = [*(junction.elev_m for junction in network.junctions), *(pipe.diam_mm for pipe in network.pipes)]
    if options.law != DemandLaw.CONNECTIVITY and (
        not (network.reservoirs or network.tanks) or any(map(math.isnan, values))
    ):
        job.hints.append(tr("Or tick 'Connectivity only', which needs no source, elevations or diameters."))
    return options, unplaced
