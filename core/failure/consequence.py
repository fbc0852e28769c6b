"""The consequence of isolating every pipe."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table, table_by, table_of
from ..geometry import Point
from ..geometry.lines import between
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, mark, tr
from ..network.model import Network
from ..numeric import equal_intervals, natural_breaks, ranks
from ..types import Floats, Ints
from .options import Classes, FailureOptions, IsolationValve
from .segments import Segments
from .study import Loss, Study

CLASS_NAMES = (mark("Very slight"), mark("Slight"), mark("Moderate"), mark("Severe"), mark("Very severe"))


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
        return np.where(np.isnan(scores), np.nan, np.searchsorted(self.class_bounds, scores) + 1)

    def pipes_of(self, segment: int) -> list[str]:
        pieces = self.segments.pieces[segment]
        links = self.segments.link[pieces[self.segments.length[pieces] > 0]]
        return [self.network.pipes[link].id for link in dict.fromkeys(links.tolist())]

    def length_of(self, segment: int) -> float:
        return float(self.segments.length[self.segments.pieces[segment]].sum())

    def segment_table(self) -> Table:
        """By segment, numbered from 1: the published score and its terms, demand lost in L/s, and lengths in m."""
        scores = np.array([loss.score for loss in self.losses])
        segments = range(len(self.losses))
        outage, flow, pressure = np.array([loss.terms for loss in self.losses]).T
        return table_by(
            "segment",
            (segment + 1 for segment in segments),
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
        """Each pipe with the values of its worst segment, ranked among the pipes."""
        worst = self.segment_table().drop(columns=["length_m", "n_pipes"]).iloc[self.worst].reset_index()
        return worst.assign(fail_rank=self.rank).set_index(table_of(self.network.pipes).index)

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
            valve_rank=ranks(self.valve_more_score, ids),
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
    """Shut off each segment in turn, and find the demand (L/s) and pressure (m) that are lost.

    >>> failure_consequence(model, FailureOptions(hour=8)).pipe_table().nlargest(10, "lost_lps")
    """
    with Study(as_network(network, feedback), options, feedback) as study:
        segments = study.segments
        rated = options.rate_valves and not study.valves_assumed
        middle = 0.05 + 0.95 * segments.with_pipe / (segments.with_pipe + rated * len(segments.valves))
        losses = study.assess_all([(segment,) for segment in range(segments.with_pipe)], feedback.part(0.05, middle))
        more_score, more_lps, valve_solves = _rate_valves(study, losses if rated else [], feedback.part(middle, 1))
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
    bounds = (
        list(options.class_bounds)
        if options.classes == Classes.OWN_BOUNDS
        else (natural_breaks if options.classes == Classes.NATURAL_BREAKS else equal_intervals)(known)
    )
    solves = sum(loss.solved for loss in losses) + valve_solves
    valves = [] if study.valves_assumed else study.valves
    result = Consequences(
        network=network,
        time_s=study.time_s,
        segments=segments,
        losses=losses,
        worst=worst,
        class_bounds=bounds,
        valves=valves,
        valve_more_score=more_score[: len(valves)],
        valve_more_lps=more_lps[: len(valves)],
        solves=solves,
    )
    _warn_if_underrated(result, feedback)
    return result


def _warn_if_underrated(result: Consequences, feedback: Feedback) -> None:
    """The published score counts no loss of pressure where the water is off, so a total outage can score low."""
    lost = np.nan_to_num(result.lost_lps)
    underrated = np.flatnonzero((lost >= lost.max() / 2) & (lost > 0) & (result.classify(result.score) <= 2))
    if len(underrated):
        feedback.warn(
            tr(
                "Pipes {names} lose up to {flow:.1f} L/s yet are classed as slight, because the published score "
                "weighs lost pressure above lost supply. Look at 'lost_lps' as well.",
                names=listed(result.network.pipes[pipe].id for pipe in underrated),
                flow=lost[underrated].max(),
            )
        )


def _rate_valves(study: Study, losses: list[Loss], feedback: Feedback) -> tuple[Floats, Floats, int]:
    """If a valve fails to close, the segment beyond it is shut off too.

    Each gets the larger increase of its two sides.
    """
    segments = study.segments
    needs = [(valve, segment) for segment, loss in enumerate(losses) for valve in loss.valves]
    sides = [tuple(sorted(pair)) for pair in segments.sides.tolist()]
    pairs = list(dict.fromkeys(sides[valve] for valve, _ in needs))
    together = dict(zip(pairs, study.assess_all(pairs, feedback)))
    more = np.full((len(segments.valves), 2), 0.0 if losses else np.nan)
    for valve, segment in needs:
        alone, both = losses[segment], together[sides[valve]]
        more[valve] = np.maximum(more[valve], (both.score - alone.score, both.lost_lps - alone.lost_lps))
    more[segments.valve_closed] = np.nan
    row = {id(valve): number for number, valve in enumerate(segments.valves)}
    rows = np.vstack([more, [np.nan, np.nan]])[[row.get(id(valve), -1) for valve in study.valves]]
    return rows[:, 0], rows[:, 1], sum(loss.solved for loss in together.values())
