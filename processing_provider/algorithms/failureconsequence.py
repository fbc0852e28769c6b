from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...core.failure.options import Classes, MapBy
from ...core.messages import InputError, mark, tr
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job
from .shared.failure import failure_options, failure_parameters

if TYPE_CHECKING:
    from ...core.frames import Table
    from ..cartography.symbols import Style

_SCORE_FIELDS = "segment fail_score fail_class fail_rank lost_lps n_valves fail_state t_outage t_flow t_pressure out_m"
_LOSS_FIELDS = "lost_m3 loss_rank loss_class loss_basis cust_hours n_cust critical " + _SCORE_FIELDS
_SEGMENT_FIELDS = _LOSS_FIELDS + " length_m n_pipes"
_VALVE_FIELDS = "valve pipe state more_score more_lps more_m3 more_loss valve_rank"


class FailureConsequence(Algorithm):
    ID, GROUP, PAGE = "failureconsequence", "failure", "failure"
    TABLES = ("CODES",)
    TITLE = mark("Failure consequence")
    TAGS = mark("criticality,segments,valves,outage,consequence")
    READING = mark("The darker and thicker a pipe, the more its failure costs the customers.")
    ASIDE = ("OUT_SEGMENTS", "OUT_VALVES")
    HELP = mark(
        "Shuts the valves around each pipe in turn, and finds the water that is not delivered during its repair, "
        "as tanks drain and controls act. The published score is given too.\n"
        "The valves layer says how much worse things get if a valve fails to close. "
        "A scenario that does not balance has no score; it is never shown as zero."
    )
    SHEET_TABLES = {"OUT_PIPES": "losses", "OUT_SEGMENTS": "losses", "OUT_VALVES": "valve ranks"}

    def declare(self) -> Iterator[Any]:
        yield from p.network()
        yield from failure_parameters()
        yield from p.advanced(
            p.choice(
                "MAP_BY",
                tr("Map and rank by"),
                tr("The fields of both are always written."),
                [tr("Water not delivered"), tr("Published score")],
            ),
            p.flag(
                "RUN_ALL",
                tr("Run every segment"),
                tr("On a large network, those unlikely to drain a tank are otherwise estimated."),
            ),
            p.choice(
                "CLASSES",
                tr("Classes"),
                tr("How scores are put into five classes."),
                [tr("Natural breaks"), tr("Equal intervals (published)"), tr("Own bounds")],
            ),
            p.text("CLASS_BOUNDS", tr("Own bounds"), tr("Give four rising class bounds, such as 0.6 1.2 1.8 2.4.")),
        )
        yield p.sink("OUT_PIPES", tr("Failure consequence"), p.LINES, _LOSS_FIELDS + " loss_seg cause")
        yield p.sink("OUT_SEGMENTS", tr("Segments"), p.LINES, _SEGMENT_FIELDS, by_default=False)
        yield p.sink("OUT_VALVES", tr("Valve importance"), p.POINTS, _VALVE_FIELDS)
        yield p.report()

    def perform(self, job: Job) -> None:
        import pandas as pd

        from ...core.failure.consequence import CLASS_NAMES, failure_consequence, piece_paths
        from ...core.failure.report import consequence_report
        from ...core.frames import table_by
        from ..cartography import styles
        from ..layers.features import MULTI_LINE, POINT, lines_geometry, point_geometry, table_features
        from ..layers.outputs import write, write_results
        from ..layers.source import read_network

        source = read_network(job)
        options, unplaced = failure_options(job, source)
        bounds = _bounds(job.text("CLASS_BOUNDS") or "")
        classes = Classes.OWN_BOUNDS if bounds else Classes(job.choice("CLASSES"))
        result = failure_consequence(
            source.network,
            replace(
                options,
                classes=classes,
                class_bounds=bounds,
                rate_valves=job.is_set("OUT_VALVES"),
                run_all=job.flag("RUN_ALL"),
                map_by=MapBy(job.choice("MAP_BY")),
            ),
            job.analysis,
        )

        if not result.by_loss:
            job.sheet_tables.update(OUT_PIPES="scores", OUT_SEGMENTS="scores")

        def style(table: Table) -> Style:
            if result.by_loss:
                return styles.classes(
                    "loss_class", table["loss_class"], CLASS_NAMES, result.measure.bounds, result.measure.unit
                )
            return styles.classes("fail_class", table["fail_class"], CLASS_NAMES, result.class_bounds)

        write_results(job, source, "pipes", "failure", result.pipe_table(), style)
        if job.is_set("OUT_SEGMENTS"):
            segments = result.segment_table()
            lines = (
                lines_geometry(piece_paths(result.network, result.segments, pieces))
                for pieces in result.segments.pieces[: len(segments)]
            )
            write(job, "OUT_SEGMENTS", table_features(segments, MULTI_LINE, lines, source.frame), style(segments))
        if job.is_set("OUT_VALVES"):
            lost = table_by("valve", (name for name, _ in unplaced), state=["unplaced"] * len(unplaced))
            valves = pd.concat([result.valve_table(), lost]) if unplaced else result.valve_table()
            points = map(point_geometry, [*(valve.xy for valve in result.valves), *(xy for _, xy in unplaced)])
            more, unit = ("more_loss", result.measure.unit) if result.by_loss else ("more_score", "")
            look = styles.valve_importance(more, valves[more], unit, bool(unplaced))
            write(job, "OUT_VALVES", table_features(valves, POINT, points, source.frame), look)
        job.report(consequence_report, result)


def _bounds(text: str) -> tuple[float, ...]:
    """Separated by spaces or semicolons, or by commas if those are not the decimal marks."""
    words = text.replace(";", " ").replace(", ", " ").split()
    try:
        return tuple(float(word.replace(",", ".")) for word in (words if len(words) != 1 else words[0].split(",")))
    except ValueError:
        raise InputError(tr("Give four rising class bounds, such as 0.6 1.2 1.8 2.4.")) from None
