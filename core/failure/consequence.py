"""The consequence of isolating every pipe."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..feedback import LOG, Feedback
from ..fields import MAX_TEXT
from ..frames import Table, table_by, table_of
from ..geometry import Point
from ..geometry.lines import between
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, mark, tr
from ..network.model import Network
from ..numeric import classes_of, equal_intervals, natural_breaks, ranks
from ..types import Floats, Ints
from .causes import causes_of
from .isolation.segments import Segments
from .options import Classes, FailureOptions, IsolationValve, MapBy
from .repair.measure import Measure, measure_for
from .repair.repairs import DIRECT, ESTIMATED, RUN, UNBALANCED, Repairs, Shortfall
from .steady.study import Loss, Study

CLASS_NAMES = (mark("Very slight"), mark("Slight"), mark("Moderate"), mark("Severe"), mark("Very severe"))
SLIGHT, SEVERE = 2, 4
"""The numbers of those classes."""
# Pairs of segments rate valves alone, so they get this share of the segments' budget of runs. Our choice.
_VALVES_BUDGET_SHARE = 0.2
_REPAIR_FIELDS = ("lost_m3", "loss_class", "loss_basis", "cust_hours", "n_cust", "critical")


@dataclass(frozen=True)
class Consequences:
    """What isolating each segment costs. Flows are in L/s.

    ``losses`` has one entry a segment, numbered from 0, and ``worst`` gives each pipe's.
    """

    network: Network
    time_s: int
    segments: Segments
    losses: list[Loss]
    worst: Ints
    class_bounds: list[float]
    valves: list[IsolationValve]
    """Empty where valves were only assumed."""
    valve_more_score: Floats
    valve_more_lps: Floats
    solves: int
    options: FailureOptions
    shortfalls: list[Shortfall]
    """For each segment."""
    valve_more_m3: Floats
    valve_more_loss: Floats
    measure: Measure
    runs: int
    causes: Ints
    """For each segment. Those of a run of pipes that fail alike have one number, from 1 for the worst."""
    repair_start_s: int
    lacks_sources: bool
    """Whether most of the network has none, so that an outage is its segment alone."""

    @property
    def by_loss(self) -> bool:
        return self.options.map_by == MapBy.LOSS

    @property
    def amounts(self) -> Floats:
        """Each segment's loss, in the unit of the ``measure``."""
        return self.measure.of(self.losses, self.shortfalls)

    @cached_property
    def worst_by_loss(self) -> Ints:
        """For each pipe, the segment that loses most."""
        amounts = self.amounts
        return np.array([_worst_of(self.segments.of_link(pipe), amounts) for pipe in range(len(self.worst))])

    @property
    def score(self) -> Floats:
        """For each pipe; NaN where its scenario did not balance."""
        return np.array([loss.score for loss in self.losses])[self.worst]

    @property
    def lost_lps(self) -> Floats:
        return np.array([loss.lost_lps for loss in self.losses])[self.worst]

    @property
    def rank(self) -> Floats:
        return ranks(self.score, [pipe.id for pipe in self.network.pipes])

    def classify(self, scores: Floats) -> Floats:
        """From 1, very slight, to 5, very severe."""
        return classes_of(scores, self.class_bounds)

    def pipes_of(self, segment: int) -> list[str]:
        """In order of name, as ties are ranked."""
        pieces = self.segments.pieces[segment]
        links = self.segments.link[pieces[self.segments.length[pieces] > 0]]
        return sorted({self.network.pipes[link].id for link in links.tolist()})

    @cached_property
    def first_pipes(self) -> list[str]:
        """For each segment. Segments that tie are ranked by these, so that they come in the order of their pipes."""
        return [min(self.pipes_of(segment), default="") for segment in range(len(self.losses))]

    def pipes_with_cause_of(self, segment: int) -> list[str]:
        """Its own come first."""
        alike = [segment, *np.flatnonzero(self.causes == self.causes[segment]).tolist()]
        return list(dict.fromkeys(name for one in alike for name in self.pipes_of(one)))

    def length_of(self, segment: int) -> float:
        return float(self.segments.length[self.segments.pieces[segment]].sum())

    def segment_table(self) -> Table:
        """By segment, numbered from 1: water not delivered, demand lost, the consequence score and its terms."""
        scores = np.array([loss.score for loss in self.losses])
        segments, counted = range(len(self.losses)), bool(self.options.customers)
        outage, flow, pressure = np.array([loss.terms for loss in self.losses]).T
        return table_by(
            "segment",
            (segment + 1 for segment in segments),
            lost_m3=[one.lost_m3 for one in self.shortfalls],
            loss_rank=ranks(self.amounts, self.first_pipes),
            loss_class=self.measure.classify(self.amounts),
            loss_basis=[one.basis for one in self.shortfalls],
            cust_hours=[one.customer_hours for one in self.shortfalls],
            n_cust=[one.customers if counted and one.basis != UNBALANCED else np.nan for one in self.shortfalls],
            critical=[listed(one.critical, 8)[:MAX_TEXT] for one in self.shortfalls],
            cause=self.causes,
            fail_score=scores,
            fail_class=self.classify(scores),
            fail_rank=ranks(scores, [""] * len(scores)),
            lost_lps=[loss.lost_lps for loss in self.losses],
            n_valves=[len(loss.valves) for loss in self.losses],
            fail_state=np.where(np.isnan(scores), "unbalanced", "ok"),
            t_outage=outage,
            t_flow=flow,
            t_pressure=pressure,
            out_m=[loss.dry_m for loss in self.losses],
            length_m=[self.length_of(segment) for segment in segments],
            n_pipes=[len(self.pipes_of(segment)) for segment in segments],
        )

    def pipe_table(self) -> Table:
        """Each pipe with the values of its worst segment by score, and of its worst by loss, ranked among the pipes."""
        segments = self.segment_table().drop(columns=["length_m", "n_pipes"])
        table = segments.iloc[self.worst].reset_index().set_index(table_of(self.network.pipes).index)
        for name in _REPAIR_FIELDS:
            table[name] = segments[name].to_numpy()[self.worst_by_loss]
        table["cause"] = self.causes[self.worst_by_loss if self.by_loss else self.worst]
        table["loss_seg"] = self.worst_by_loss + 1
        return table.assign(fail_rank=self.rank, loss_rank=ranks(self.amounts[self.worst_by_loss], list(table.index)))

    def valve_table(self) -> Table:
        """How much worse an outage gets if the valve fails to close."""
        ids = [valve.id for valve in self.valves]
        return table_by(
            "valve",
            ids,
            pipe=[valve.link for valve in self.valves],
            state=[valve.state for valve in self.valves],
            more_score=self.valve_more_score,
            more_lps=self.valve_more_lps,
            more_m3=self.valve_more_m3,
            more_loss=self.valve_more_loss,
            valve_rank=ranks(self.valve_more_loss if self.by_loss else self.valve_more_score, ids),
        )


def piece_paths(network: Network, segments: Segments, pieces: Ints) -> list[list[Point]]:
    return [
        between(network.path(network.links[segments.link[piece]]), segments.begin[piece], segments.finish[piece])
        for piece in pieces.tolist()
        if segments.length[piece] > 0
    ]


def _worst_of(segments: list[int], scores: Floats) -> int:
    """A scenario that did not balance may be the worst, so it wins."""
    return max(segments, key=lambda segment: np.inf if np.isnan(scores[segment]) else scores[segment])


def failure_consequence(
    network: AnyNetwork, options: FailureOptions = FailureOptions(), feedback: Feedback = LOG
) -> Consequences:
    """Shut off each segment in turn, and find the water (m³) not delivered while it is repaired.

    Segment-based criticality analysis (Jun and Loganathan 2007), by pressure-driven runs through the repair. The
    demand and pressure lost at one hour give the two-level consequence model's score as well.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the valves, the hour, the repair time (h) and the pressures (m) that customers need.
    feedback : takes the log and the progress, and can cancel.

    >>> failure_consequence(model, FailureOptions(repair_hours=24)).pipe_table().nlargest(10, "lost_m3")
    """
    with Study(as_network(network, feedback), options, feedback) as study, Repairs(study, feedback) as repairs:
        segments, measure = study.segments, measure_for(study, len(repairs.connections))
        rated = options.rate_valves and not study.valves_assumed
        middle = 0.05 + 0.95 * segments.with_pipe / (segments.with_pipe + rated * len(segments.valves))
        singles = [(segment,) for segment in range(segments.with_pipe)]
        losses, shortfalls = repairs.assess(singles, feedback.part(0.05, middle))
        alone = (losses, shortfalls) if rated else ([], [])
        more, valve_solves = _rate_valves(study, repairs, measure, alone, feedback.part(middle, 1))
        amounts = measure.of(losses, shortfalls) if options.map_by == MapBy.LOSS else [loss.score for loss in losses]
        causes = causes_of(study, np.array(amounts), losses, feedback)
        inside = [name for segment in range(segments.with_pipe) for name in study.sources_inside(segment)]
    network, scores = study.network, np.array([loss.score for loss in losses])
    worst = np.array([_worst_of(segments.of_link(pipe), scores) for pipe in range(len(network.pipes))])
    if inside:
        feedback.warn(
            tr(
                "No valve stands between sources {names} and their pipes. Each is assumed to be shut at its outlet, "
                "which is not counted among the valves.",
                names=listed(inside),
            )
        )
    unscored = np.flatnonzero(np.isnan(scores[worst]))
    if len(unscored):
        feedback.warn(
            tr(
                "With pipes {names} isolated the network stays unbalanced after retries. They have no score, and may "
                "be severe.",
                names=listed(network.pipes[p].id for p in unscored),
            )
        )
    known = scores[worst][~np.isnan(scores[worst])]
    bounds = list(options.class_bounds)
    if options.classes != Classes.OWN_BOUNDS:
        bounds = natural_breaks(known) if options.classes == Classes.NATURAL_BREAKS else equal_intervals(known)
    valves = [] if study.valves_assumed else study.valves
    more_score, more_lps, more_m3, more_loss = more[: len(valves)].T
    result = Consequences(
        network=network,
        time_s=study.time_s,
        segments=segments,
        losses=losses,
        worst=worst,
        class_bounds=bounds,
        valves=valves,
        valve_more_score=more_score,
        valve_more_lps=more_lps,
        solves=sum(loss.solved for loss in losses) + valve_solves,
        options=options,
        shortfalls=shortfalls,
        valve_more_m3=more_m3,
        valve_more_loss=more_loss,
        measure=measure,
        runs=repairs.runs,
        causes=causes,
        repair_start_s=study.repair_start_s,
        lacks_sources=study.lacks_sources,
    )
    _log_bases(result, repairs.is_dynamic, feedback)
    if not result.by_loss:
        _warn_if_underrated(result, feedback)
    return result


def _log_bases(result: Consequences, is_dynamic: bool, feedback: Feedback) -> None:
    feedback.info(result.measure.explanation())
    if not is_dynamic:
        return
    counts = Counter(one.basis for one in result.shortfalls)
    feedback.info(
        tr(
            "Segments: {run} were run through the repair, {direct} cannot affect storage, and {estimated} were "
            "estimated.",
            run=counts[RUN],
            direct=counts[DIRECT],
            estimated=counts[ESTIMATED],
        )
    )
    if counts[ESTIMATED]:
        passing = max(one.passing_m3 for one in result.shortfalls if one.basis == ESTIMATED)
        feedback.warn(
            tr(
                "{count} segments that are unlikely to drain a tank were estimated from one hour, and may lose more. "
                "At most {volume:,.0f} m³ passes through any of them. Tick 'Run every segment' to be sure.",
                count=counts[ESTIMATED],
                volume=passing,
            )
        )
    if counts[UNBALANCED]:
        unbalanced = (segment for segment, one in enumerate(result.shortfalls) if one.basis == UNBALANCED)
        feedback.warn(
            tr(
                "With pipes {names} isolated the network is unbalanced during the repair. Their loss is unknown, and "
                "may be severe.",
                names=listed(name for segment in unbalanced for name in result.pipes_of(segment)),
            )
        )


def _warn_if_underrated(result: Consequences, feedback: Feedback) -> None:
    """The score counts no loss of pressure where the water is off, so an outage of half the worst can score low."""
    lost = np.nan_to_num(result.lost_lps)
    underrated = np.flatnonzero((lost >= lost.max() / 2) & (lost > 0) & (result.classify(result.score) <= SLIGHT))
    if len(underrated):
        feedback.warn(
            tr(
                "Pipes {names} lose up to {flow:.1f} L/s yet are classed as slight, because the published score "
                "weighs lost pressure above lost supply. Look at the demand lost as well.",
                names=listed(result.network.pipes[pipe].id for pipe in underrated),
                flow=lost[underrated].max(),
            )
        )


def _rate_valves(
    study: Study, repairs: Repairs, measure: Measure, alone: tuple[list[Loss], list[Shortfall]], feedback: Feedback
) -> tuple[Floats, int]:
    """If a valve fails to close, the segment beyond it is shut off too.

    Each gets the larger increase of its two sides: in score, in L/s, in m³ and in the measure. Also counts the solves.
    """

    def amounts(losses: list[Loss], shortfalls: list[Shortfall]) -> Floats:
        rows = [(loss.score, loss.lost_lps, shortfall.lost_m3) for loss, shortfall in zip(losses, shortfalls)]
        return np.column_stack([np.reshape(rows, (-1, 3)), measure.of(losses, shortfalls)])

    segments, single = study.segments, amounts(*alone)
    needs = [(valve, segment) for segment, loss in enumerate(alone[0]) for valve in loss.valves]
    sides = [tuple(sorted(pair)) for pair in segments.sides.tolist()]
    pairs = list(dict.fromkeys(sides[valve] for valve, _ in needs))
    losses, shortfalls = repairs.assess(pairs, feedback, _VALVES_BUDGET_SHARE)
    together, over_the_repair = dict(zip(pairs, amounts(losses, shortfalls))), slice(2, None)
    for pair, shortfall in zip(pairs, shortfalls):
        if shortfall.basis == ESTIMATED:
            # An estimate may miss what a run of one side has shown.
            worst = np.fmax.reduce([together[pair], *(single[side] for side in pair if side < len(single))])
            together[pair][over_the_repair] = worst[over_the_repair]
    more = np.tile(np.where(np.isnan(single).all(axis=0), np.nan, 0.0), (len(segments.valves), 1))
    for valve, segment in needs:
        more[valve] = np.maximum(more[valve], together[sides[valve]] - single[segment])
    more[segments.valve_closed] = np.nan
    # An unusable valve bounds no segment, and has no rating.
    by_valve = dict(zip(segments.valves, more))
    rows = np.array([by_valve.get(valve, np.full(4, np.nan)) for valve in study.valves]).reshape(-1, 4)
    return rows, sum(loss.solved for loss in losses)
