from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.fire.options import FireOptions
from ...core.messages import mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job

_FIELDS = "avail_lps need_lps static_m resid_m limit_node passes fire_rank"


class FireFlow(Algorithm):
    ID, GROUP, PAGE = "fireflow", "model", "fire"
    TITLE = mark("Fire flow")
    TAGS = mark("fire,hydrant,available flow,residual pressure")
    READING = mark("Colours are the usual hydrant classes. A triangle does not give its required flow.")
    HELP = mark(
        "Finds the flow that each hydrant or junction can give at the peak, before it or any customer falls under the "
        "fire pressure.\n"
        "It names the junction that sets each limit, and says whether the required flow is met."
    )
    SHEET_TABLES = {"OUT_JUNCTIONS": "fire ranks", "OUT_HYDRANTS": "fire ranks"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield p.source(
            "HYDRANTS", tr("Hydrants"), tr("Each is tried at its nearest junction. Unset, every junction is."), p.POINTS
        )
        yield p.number(
            "FIRE_FLOW", tr("Required flow (L/s)"), tr("32 L/s is 500 gpm."), FireOptions.flow_lps, most=1000
        )
        yield p.fire_pressure()
        required = tr("In L/s, unless its name says otherwise. Where it is filled, it wins over the value.")
        yield from p.advanced(
            p.field("FIRE_FLOW_FIELD", tr("Required flow field of the hydrants"), required, "HYDRANTS"),
            p.field("JUNCTION_FLOW_FIELD", tr("Required flow field of the junctions"), required, "JUNCTIONS"),
            p.number(
                "MAX_FLOW", tr("Most flow sought (L/s)"), tr("More reads as this."), FireOptions.max_flow_lps, 1, 5000
            ),
            p.hour(),
            p.threads(),
        )
        yield p.sink("OUT_JUNCTIONS", tr("Available fire flow"), p.POINTS, _FIELDS)
        yield p.sink("OUT_HYDRANTS", tr("Fire flow at the hydrants"), p.POINTS, f"node {_FIELDS}")
        yield p.report()
        yield QgsProcessingOutputNumber("FAIL_COUNT", tr("Junctions that fail"))

    def perform(self, job: Job) -> None:
        from ...core.fire.fireflow import fire_flow
        from ...core.fire.hydrants import hydrant_junctions, required_flows
        from ...core.fire.report import fire_report
        from ..cartography import styles
        from ..layers.columns import with_results
        from ..layers.inputs import as_layer, read_features
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network

        source, hydrants = read_network(job), read_features(job, "HYDRANTS")
        ids, usual = [junction.id for junction in source.network.junctions], job.number("FIRE_FLOW")
        # Without hydrants, either field may name one of the junctions.
        own_field = job.text("JUNCTION_FLOW_FIELD") or (None if hydrants else job.text("FIRE_FLOW_FIELD"))
        required, places = required_flows(source.layer("junctions"), own_field, ids, usual, job.feedback), None
        if hydrants:
            layer = as_layer(job, hydrants, source.frame)
            places = hydrant_junctions(source.network, layer, job.feedback)
            required |= required_flows(layer, job.text("FIRE_FLOW_FIELD"), places, usual, job.feedback)
        options = FireOptions(
            flow_lps=usual,
            pressure_m=job.number("FIRE_PRESSURE"),
            max_flow_lps=job.number("MAX_FLOW"),
            junctions=None if places is None else tuple(filter(None, places)),
            required_lps=required,
            hour=job.optional_number("HOUR"),
            skip_islands=job.flag("SKIP_ISLANDS"),
            threads=job.whole("THREADS"),
        )
        result = fire_flow(source.network, options, job.analysis)
        table = result.junction_table()
        if hydrants and places:
            own = table.reindex(places).assign(node=places)
            write(job, "OUT_HYDRANTS", with_results(hydrants, "fire", own, job.feedback), styles.fire_flow(own))
        write_results(job, source, "junctions", "fire", table, partial(styles.fire_flow, is_sample=bool(hydrants)))
        job.results["FAIL_COUNT"] = int((table["passes"] == 0).sum())
        job.report(fire_report, result)
