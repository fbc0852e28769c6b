"""Lazy greedy choice of link mains, by gain for the money.

Each round estimates every pair's gain, draws up a shortlist, and opens one model with all of it. Links are then tried
on the outages that they should help, and the best are kept if a day's run shows no harm.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_matrix

from ..failure.consequence import Consequences
from ..feedback import Feedback
from ..hydraulics import budget
from ..hydraulics.friction import velocity
from ..numeric import TINY
from ..prices import Catalogue
from ..types import Floats, Ints
from .credit import credit_for
from .mains import Guard, Main
from .routes import Routes
from .trials import Trials

# Our choices. A link carries the flow that it rescues at no more than this, in m/s.
_VELOCITY_MS = 1.5
# It is sized for the outages that give it at least this share of the gain of its best one.
_SIZING_SHARE = 0.1
# A link must save this share of today's expected loss, and no less than the share that it adds to the network's length.
_LEAST_GAIN = 0.0005
# The rest are tuned on C-Town, ky4 and L-TOWN.
_ROUNDS, _SHORTLIST = 10, 24
# So many of the worst outages are credited, and so many of those are solved for their heads.
_CREDITED, _SOLVED = 1500, 60
# A link is tried on the outages that hold this share of its estimate, up to so many; the first few through the repair.
_TRIED_SHARE, _MOST_TRIED, _RUN_FIRST = 0.95, 25, 2
# On the shortlist, a link is taken to save only this much of its estimate, so that its rivals are listed too.
_COVER = 0.7
# A round ends when its best link gives less for the money than this share of what the best one left out promises.
_PATIENCE = 0.6


class Pick(NamedTuple):
    main: Main
    saved: dict[int, float]
    """By segment, how much less it loses."""
    rescued: frozenset[int]
    """The junctions that it feeds in some outage."""


class LinkSearch:
    """``weights`` says how often each of today's segments fails."""

    def __init__(
        self,
        today: Consequences,
        weights: Floats,
        routes: Routes,
        prices: tuple[Catalogue, float],
        feedback: Feedback,
    ) -> None:
        self._today, self._weights, self._routes, self._feedback = today, weights, routes, feedback
        self._catalogue, self._job_cost = prices
        self._losses = np.nan_to_num(today.amounts)
        self._least = _LEAST_GAIN * self._losses @ weights
        self._least_a_metre = self._losses @ weights / today.network.graph.length.sum()
        self._trust = np.ones(len(routes.pairs))
        """What trials have shown of each pair, or of its twins, over their estimate."""
        self._is_hydraulic: dict[int, bool] = {}
        self._solves_left = budget.LINK_TRIALS.runs_through_time(today.network, 1)
        self.picks: list[Pick] = []
        self.harmful = 0
        self._guard: Guard | None = None

    def gain(self, pick: Pick) -> float:
        return float(sum(self._weights[segment] * saved for segment, saved in pick.saved.items()))

    def run(self, money: float) -> None:
        with Trials(self._today, [], self._feedback) as trials:
            study, shares = trials.study, self._credits(trials, [])
            self._sizes = self._segment_sizes(trials)
        self._guard = Guard(study.running, study.options, self._feedback) if study.hydraulic else None
        for done in range(_ROUNDS):
            left = money - sum(pick.main.cost for pick in self.picks)
            self._feedback.step(max(done / _ROUNDS, 1 - left / max(money, TINY)))
            shortlist, bar = self._shortlist(shares, left)
            if not shortlist or self._solves_left <= 0:
                break
            mains = [*(pick.main for pick in self.picks), *shortlist]
            with Trials(self._today, mains, self._feedback) as trials:
                in_use = self._choose(trials, mains, shares, left, bar if done < _ROUNDS - 2 else 0.0)
                shares = self._credits(trials, in_use) if len(in_use) > len(mains) - len(shortlist) else shares

    def _credits(self, trials: Trials, in_use: list[int]) -> csc_matrix:
        """By segment and pair, the share of the loss that would be saved."""
        expected, values, pairs = self._weights * self._losses, trials.node_values(), self._routes.pairs
        worst = np.argsort(-expected, kind="stable")[: min(_CREDITED, np.count_nonzero(expected > 0))].tolist()
        credits, solved = [], 0
        for segment in self._feedback.paced(worst, 10):
            credits.append(credit_for(trials, segment, self._losses[segment], in_use, pairs, values, solved < _SOLVED))
            solved += credits[-1].is_hydraulic
            self._is_hydraulic[segment] = self._is_hydraulic.get(segment, False) or credits[-1].is_hydraulic
        rows = np.repeat(np.array(worst, dtype=int), [len(credit.pairs) for credit in credits])
        columns = np.concatenate([np.zeros(0, dtype=int), *(credit.pairs for credit in credits)])
        shares = np.concatenate([[], *(credit.shares for credit in credits)])
        return csc_matrix((shares, (rows, columns)), shape=(len(expected), len(pairs)))

    def _segment_sizes(self, trials: Trials) -> Ints:
        """For each segment, the size in the catalogue that can stand in for it. None is wider than its own pipes."""
        study, catalogue = trials.study, self._catalogue
        sizes, prices = np.array(catalogue.diameters_mm), np.array(catalogue.cost_per_m)
        flows = np.maximum(np.abs(study.flows), trials.repairs.greatest_flows_lps)
        segments, graph, found = study.segments, study.steady.graph, []
        for pieces in segments.pieces[: segments.with_pipe]:
            pipes = segments.link[pieces[segments.length[pieces] > 0]]
            widest = catalogue.next_size_up(np.nan_to_num(graph.diameter[pipes]).max())
            too_fast = int((velocity(flows[pipes].max(), sizes) > _VELOCITY_MS).sum()) if study.hydraulic else widest
            size = min(too_fast, widest)
            # Width that costs nothing is taken.
            found.append(size + int(np.flatnonzero(prices[size : widest + 1] <= prices[size]).max()))
        return np.array(found)

    def _estimates(self, shares: csc_matrix, pair: int, expected: Floats) -> tuple[Ints, Floats]:
        """The segments that a pair should help, the most first, and its gain from each."""
        span = slice(shares.indptr[pair], shares.indptr[pair + 1])
        gains = shares.data[span] * expected[shares.indices[span]]
        order = np.argsort(-gains, kind="stable")
        return shares.indices[span][order], gains[order]

    def _shortlist(self, shares: csc_matrix, money: float) -> tuple[list[Main], float]:
        """The mains to try, and the best gain for the money that is promised by one left out."""
        routes, junctions, prices = self._routes, self._today.network.junctions, np.array(self._catalogue.cost_per_m)
        expected = self._weights * self._losses
        whole, size = shares.T @ expected, np.zeros(len(routes.pairs), dtype=int)
        entries = shares.multiply(expected[:, None]).tocoo()
        best = np.zeros(len(size))
        np.maximum.at(best, entries.col, entries.data)
        counted = entries.data >= _SIZING_SHARE * best[entries.col]
        np.maximum.at(size, entries.col[counted], self._sizes[entries.row[counted]])
        is_open = self._trust * whole >= max(self._least, TINY)
        gains, mains = self._trust * whole, list[Main]()
        while True:
            self._feedback.step()
            costs = np.maximum(routes.length_m * (prices[size] + TINY) + self._job_cost, TINY)
            ratios = np.where(
                is_open & (costs <= money) & (gains >= self._least_a_metre * routes.length_m), gains / costs, 0
            )
            if not ratios.any() or len(mains) == _SHORTLIST:
                return mains, float(ratios.max(initial=0))
            pair = int(ratios.argmax())
            estimate_m, route = routes.length_m[pair], routes.route(pair)
            if route is None or route.length_m > estimate_m:
                continue
            ends = [junctions[junction].id for junction in routes.pairs[pair]]
            cost = float(route.length_m * prices[size[pair]] + self._job_cost)
            mains.append(Main(pair, ends[0], ends[1], route, self._catalogue.diameters_mm[size[pair]], cost))
            is_open[pair] = False
            expected = expected * (1 - _COVER * self._trust[pair] * shares[:, pair].toarray().ravel())
            gains = self._trust * (shares.T @ expected)

    def _choose(self, trials: Trials, mains: list[Main], shares: csc_matrix, money: float, bar: float) -> list[int]:
        """A link's gain can only fall as others are built, so one that is still the best when tried again is chosen.

        Returns the places of all the mains now in use.
        """
        in_use, known = list(range(len(self.picks))), dict[tuple[int, bool], float]()
        waiting = {
            place: self._trust[main.pair] * self._estimates(shares, main.pair, self._weights * self._losses)[1].sum()
            for place, main in enumerate(mains)
            if place not in in_use
        }
        tried: dict[int, Pick] = {}
        has_tried, least = False, [max(self._least, self._least_a_metre * main.route.length_m) for main in mains]
        while waiting := {p: gain for p, gain in waiting.items() if mains[p].cost <= money and gain >= least[p]}:
            place = max(waiting, key=lambda p: waiting[p] / max(mains[p].cost, TINY))
            if waiting[place] < _PATIENCE * bar * mains[place].cost and has_tried:
                break
            if place not in tried:
                if self._solves_left <= 0:
                    break
                tried[place] = self._tried(trials, mains, place, in_use, shares, known)
                waiting[place], has_tried = self.gain(tried[place]), True
                continue
            pick = tried[place]
            del waiting[place]
            if self._guard and not self._guard.allows([*(one.main for one in self.picks), pick.main]):
                twins = self._routes.twins(pick.main.pair)
                self._trust[twins] = 0
                waiting = {p: gain for p, gain in waiting.items() if mains[p].pair not in twins}
                self.harmful += 1
                continue
            self.picks.append(pick)
            in_use.append(place)
            money -= pick.main.cost
            self._trust[pick.main.pair] = 0
            self._losses[list(pick.saved)] -= list(pick.saved.values())
            helped = set(self._estimates(shares, pick.main.pair, self._weights)[0].tolist())
            tried = {p: other for p, other in tried.items() if not helped & other.saved.keys()}
            known = {key: loss for key, loss in known.items() if key[0] not in helped}
        return in_use

    def _tried(
        self,
        trials: Trials,
        mains: Sequence[Main],
        place: int,
        in_use: list[int],
        shares: csc_matrix,
        known: dict[tuple[int, bool], float],
    ) -> Pick:
        """``known`` keeps the losses without the link, by segment and by whether it was run."""
        main = mains[place]
        segments, gains = self._estimates(shares, main.pair, self._weights * self._losses)
        count = min(int(np.searchsorted(gains.cumsum(), _TRIED_SHARE * gains.sum())) + 1, _MOST_TRIED)
        saved, rescued = dict[int, float](), set[int]()
        for rank, segment in enumerate(segments[:count].tolist()):
            key = segment, self._is_hydraulic[segment] or rank < _RUN_FIRST
            if key not in known:
                known[key] = trials.loss(segment, in_use, key[1])
            less = np.nan_to_num(known[key] - trials.loss(segment, [*in_use, place], key[1]))
            saved[segment] = float(min(less, self._losses[segment]))
            self._solves_left -= 2 * (trials.repairs.steps if key[1] else 1)
        for segment in segments[:count].tolist():
            fed = trials.outage(segment, [*in_use, place]).live & ~trials.outage(segment, in_use).live
            rescued.update(np.flatnonzero(fed[: len(self._today.network.junctions)]).tolist())
        proven = sum(self._weights[segment] * less for segment, less in saved.items())
        trust = float(np.clip(proven / max(gains[:count].sum(), TINY), 0, 1))
        saved.update(zip(segments[count:].tolist(), trust * gains[count:] / self._weights[segments[count:]]))
        twins = self._routes.twins(main.pair)
        self._trust[twins] = np.minimum(self._trust[twins], np.sqrt(trust))
        self._trust[main.pair] = trust
        return Pick(main, saved, frozenset(rescued))
