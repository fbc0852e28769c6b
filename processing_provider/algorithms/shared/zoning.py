"""What the algorithms for zones and pipe sizes share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ....core.messages import tr
from ....core.sizing.options import Pick, SizingOptions
from ...framework import parameters as p
from ...framework.job import Job

if TYPE_CHECKING:
    from ....core.frames import Table
    from ....core.network.model import Network
    from ....core.types import Ints
    from ...layers.frame import Frame
    from ...layers.source import Source


def zoning_parameters() -> Iterator[Any]:
    yield p.number(
        "MIN_ZONE_SIZE",
        tr("Least junctions in a zone"),
        tr("Smaller zones join a neighbour, which may then exceed the relief."),
        1,
        1,
        whole=True,
    )
    yield p.choice(
        "METHOD",
        tr("Method"),
        tr("The published method depends on the order of the rows."),
        [tr("Fewest zones"), tr("Published")],
    )


def sizing_parameters(pick: Pick) -> Iterator[Any]:
    usual, picks = (
        SizingOptions,
        [
            tr("The knee of the front"),
            tr("The cheapest"),
            tr("Least annual cost with energy"),
            tr("The cheapest if built, else the knee"),
        ],
    )
    yield p.catalogue()
    yield p.service_pressure()
    yield p.number("MAX_PRESSURE", tr("Highest pressure (m)"), tr("Unset, there is no limit."), most=10000)
    yield p.number("MAX_VELOCITY", tr("Highest velocity (m/s)"), tr("Unset, there is no limit."), most=100)
    yield p.fire_flow()
    yield from p.advanced(
        p.fire_pressure(),
        p.flag("FIRE_EVERYWHERE", tr("Fire flow at every junction"), tr("For a new network, which gives none today.")),
        p.choice("PICK", tr("Design to pick"), tr("The knee is where more money begins to buy little."), picks, pick),
        p.number(
            "EVALUATIONS",
            tr("Hydraulic solves"),
            tr("The search's budget. More takes longer and finds better designs."),
            usual.evaluations,
            100,
            10_000_000,
            True,
        ),
        p.seed(),
        p.hour(),
        p.field(
            "MAX_PRESSURE_FIELD",
            tr("Highest pressure field"),
            tr("In metres. Where it is filled, it wins over the value."),
            "JUNCTIONS",
        ),
        p.field("KEEP_FIELD", tr("Keep pipe field"), tr("Yes or 1 where a pipe stays as it is, at no cost."), "PIPES"),
        p.number("INTEREST", tr("Interest (%)"), tr("For the annual cost."), usual.interest_percent, most=100),
        p.number("PAYBACK_YEARS", tr("Payback (years)"), tr("For the annual cost."), usual.payback_years, 1, 200),
        p.number(
            "UPKEEP",
            tr("Depreciation and repair (% a year)"),
            tr("For the annual cost."),
            usual.upkeep_percent,
            most=100,
        ),
        p.number("ENERGY_PRICE", tr("Price of a kWh"), tr("In the money of the catalogue."), usual.energy_price),
        p.number("PUMP_EFFICIENCY", tr("Pump efficiency"), tr("From wire to water."), usual.pump_efficiency, 0.05, 1),
        p.threads(),
    )


def sizing_options(job: Job, source: Source) -> SizingOptions:
    from ....core.io.tables.catalogue import read_catalogue
    from ...layers.inputs import read_any_table

    table = read_any_table(job, "CATALOGUE", ("diameter",))
    kept = source.layer("pipes").flags(job.text("KEEP_FIELD"), ("keep",)) if job.is_set("KEEP_FIELD") else []
    return SizingOptions(
        catalogue=read_catalogue(table, job.feedback) if table else None,
        service_pressure_m=job.number("SERVICE_PRESSURE"),
        max_pressure_m=job.optional_number("MAX_PRESSURE"),
        junction_max_pressure_m=source.numbers_by_id("junctions", job.text("MAX_PRESSURE_FIELD")),
        max_velocity_ms=job.optional_number("MAX_VELOCITY"),
        keep=frozenset(pipe.id for pipe, keep in zip(source.network.pipes, kept) if keep),
        hour=job.optional_number("HOUR"),
        evaluations=job.whole("EVALUATIONS"),
        seed=job.whole("SEED"),
        pick=Pick(job.choice("PICK")),
        interest_percent=job.number("INTEREST"),
        payback_years=job.number("PAYBACK_YEARS"),
        upkeep_percent=job.number("UPKEEP"),
        energy_price=job.number("ENERGY_PRICE"),
        pump_efficiency=job.number("PUMP_EFFICIENCY"),
        skip_islands=job.flag("SKIP_ISLANDS"),
        threads=job.whole("THREADS"),
        fire_flow_lps=job.optional_number("FIRE_FLOW"),
        fire_pressure_m=job.number("FIRE_PRESSURE"),
        fire_everywhere=job.flag("FIRE_EVERYWHERE"),
        built=job.flag("BUILT"),
        robust=job.flag("ROBUST"),
    )


def write_zones(job: Job, network: Network, node_zone: Ints, table: Table, frame: Frame) -> None:
    from ....core.report.sketch import zone_colours
    from ....core.zoning.outlines import zone_outlines
    from ...cartography import styles
    from ...layers.features import MULTI_POLYGON, area_geometry, table_features
    from ...layers.outputs import write

    if job.is_set("OUT_ZONES"):
        outlines = map(area_geometry, zone_outlines(network, node_zone, job.feedback.part(0.9, 0.98)))
        style = styles.zones(zone_colours(network, node_zone), 0.25, label=True)
        write(job, "OUT_ZONES", table_features(table, MULTI_POLYGON, outlines, frame), style)
