from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.messages import mark, tr
from ...core.renewal.options import RenewalOptions, Score, Weight
from ..framework import parameters as p
from ..framework.base import Algorithm
from ..framework.job import Job


class RankRenewal(Algorithm):
    ID, GROUP, PAGE = "rankrenewal", "renewal", "renewal"
    TABLES = ("VELOCITY_TABLE",)
    TITLE = mark("Rank pipes for renewal")
    SCOPE = mark("by hydraulic load")
    TAGS = mark("renewal,rehabilitation,PageRank,priority")
    READING = mark("Dark, thick pipes are central and heavily loaded. This says nothing of their condition.")
    ASIDE = ("OUT_JUNCTIONS",)
    HELP = mark(
        "Ranks first the pipes that are both central to the flow and loaded beyond their economic flow (MPR-Pipe).\n"
        "The ranking is hydraulic and knows nothing of condition. 'Plan renewal' adds consequence, age and breaks."
    )
    SHEET_TABLES = {"OUT_PIPES": "ranking", "OUT_JUNCTIONS": "pagerank"}

    def declare(self) -> Iterator[Any]:
        usual = RenewalOptions
        yield from p.network()
        yield p.hour(tr("Hours from the model's start. Unset, every reporting step counts."))
        yield p.choice(
            "WEIGHT",
            tr("Weight"),
            tr("What shares importance among the pipes at a junction."),
            [tr("Unit head loss"), tr("Flow"), tr("Velocity"), tr("Head loss")],
        )
        yield p.choice(
            "SCORE",
            tr("Score"),
            tr("In the published score, more load can lower a pipe's rank."),
            [tr("Product of importance and load"), tr("Published: importance to the power of load")],
        )
        yield p.demand_factor()
        yield from p.advanced(
            p.duration(),
            p.source(
                "VELOCITY_TABLE",
                tr("Economic velocity table"),
                tr("Columns 'diameter_mm' and 'velocity_ms'. A row holds from its diameter up to the next."),
                p.TABLE,
            ),
            p.field(
                "VELOCITY_FIELD",
                tr("Economic velocity field"),
                tr("In m/s. Where it is filled, it wins over the table."),
                "PIPES",
            ),
            p.number(
                "URGENT_TOP",
                tr("Urgent: in the top (%)"),
                tr("How high a pipe must rank in a step."),
                usual.urgent_top_percent,
                most=100,
            ),
            p.number(
                "URGENT_STEPS",
                tr("Urgent: in more than (% of steps)"),
                tr("How often it must rank that high."),
                usual.urgent_steps_percent,
                most=100,
            ),
            p.number(
                "LOW_LOAD", tr("Load is low below"), tr("As a multiple of the economic flow."), usual.low_load, most=100
            ),
            p.number(
                "HIGH_LOAD",
                tr("Overloaded above"),
                tr("As a multiple of the economic flow."),
                usual.high_load,
                most=100,
            ),
            p.number("DAMPING", tr("Damping"), tr("PageRank's d."), usual.damping, 0.01, 0.99),
        )
        yield p.sink(
            "OUT_PIPES", tr("Renewal ranking"), p.LINES, "ren_score ren_rank ren_urgent load load_class power_w_m"
        )
        yield p.sink("OUT_JUNCTIONS", tr("PageRank"), p.POINTS, "pagerank", by_default=False)
        yield p.report()

    def perform(self, job: Job) -> None:
        from ...core.renewal.ranking import rank_renewal, read_velocities
        from ...core.renewal.report import ranking_report
        from ..cartography import styles
        from ..layers.inputs import read_any_table
        from ..layers.outputs import write_results
        from ..layers.source import read_network

        source, table = read_network(job), read_any_table(job, "VELOCITY_TABLE", ("diameter",))
        options = RenewalOptions(
            hour=job.optional_number("HOUR"),
            duration_h=job.optional_number("DURATION"),
            weight=Weight(job.choice("WEIGHT")),
            score=Score(job.choice("SCORE")),
            damping=job.number("DAMPING"),
            urgent_top_percent=job.number("URGENT_TOP"),
            urgent_steps_percent=job.number("URGENT_STEPS"),
            low_load=job.number("LOW_LOAD"),
            high_load=job.number("HIGH_LOAD"),
            velocity_table=read_velocities(table, job.feedback) if table else (),
            pipe_velocity=source.numbers_by_id("pipes", job.text("VELOCITY_FIELD")),
            demand_factor=job.number("DEMAND_FACTOR"),
            skip_islands=job.flag("SKIP_ISLANDS"),
        )
        result = rank_renewal(source.network, options, job.analysis)
        write_results(job, source, "pipes", "renewal", result.pipe_table(), styles.renewal)
        write_results(job, source, "junctions", "renewal", result.junction_table(), styles.pagerank)
        job.report(ranking_report, result)
