"""Pipes and valves that the model has open and that seem shut. No roughness can stand in for one.

Stepwise selection, by likelihood ratio. A score test screens every link, a rank-one estimate of the closure sorts the
best of those, exact solves sort the best of these, and the first few are fitted again. Each closure is then challenged
with the others in place. Numbers were tuned on seeded truths of Modena, L-TOWN, C-Town and ky4.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve, solve_triangular

from ..feedback import Feedback
from ..network.controls import controlled_links
from ..numeric import TINY, mask_of
from ..types import Floats
from .fitting import TEMPERING, Estimate, Fitter

MOST_CLOSURES = 5
# A closure must lower -2 log likelihood by this, and by this share of the misfit: a poor model gains from any change.
_LEAST_GAIN, _LEAST_SHARE = 9.0, 0.04
# So many links pass the score test, so many are solved, and so many fitted.
_SCREENED, _SOLVED, _FITTED = 120, 6, 2
# The rank-one estimate is linear, and so too small where the way round is loaded: its factor is within these.
_FACTORS = (0.8, 15.0)
# Beyond the usual factor, its gain counts for only this share.
_USUAL_FACTOR, _UNUSUAL_SHARE = 2.5, 0.9
# Estimates are compared with the noise this many times larger, for what they leave out: about a fit, and before.
_NOISE_FITTED, _NOISE_UNFITTED = 1.5, 5.0
# A link goes on to the next stage only if it promises this share of the gain that is needed.
_PROMISE = 0.4
# A fit is strained if -2 log likelihood is over this much an observation.
_STRAINED = 1.3
# Effects are alike from this cosine. Another link fits as well if it is within this of the best in -2 log likelihood.
_ALIKE, _AS_WELL = 0.995, 6.0
# So many links are solved in a closure's place, beginning with so many whose effects are likest.
_MOST_RIVALS, _LIKEST = 20, 5
_REFIT = (2.5, 1.0, 1.0)


class Suspect(NamedTuple):
    link: int
    gain: float
    """The fall in -2 log likelihood."""
    rivals: list[int]
    """The links that would fit about as well in its place."""


class _Candidate(NamedTuple):
    link: int
    gain: float
    effect: Floats
    """Of shutting it, on each observation."""


class ClosureSearch:
    """``on_step`` is given each fit that is accepted on the way."""

    def __init__(self, fitter: Fitter, on_step: Callable[[Estimate], None], feedback: Feedback) -> None:
        self._fitter, self._on_step, self._feedback = fitter, on_step, feedback
        network = fitter.survey.network
        controlled, graph = controlled_links(network), network.graph
        self._may_shut = graph.of_type("PIPE", "TCV") & ~graph.closed & [k.id not in controlled for k in network.links]
        self._drawing = np.any([one.state.demand_lps != 0 for one in fitter.occasions], axis=0)
        self._gains: dict[int, float] = {}
        self._likest: dict[int, list[int]] = {}

    def run(self, estimate: Estimate) -> tuple[Estimate, list[Suspect]]:
        while len(estimate.shut) < MOST_CLOSURES and (better := self._with_one_more(estimate)):
            estimate = better
            self._on_step(estimate)
            self._feedback.step(0.1 * len(estimate.shut))
        # The first picks were made to explain the later closures too.
        challenged: list[int] = []
        while (waiting := [k for k in estimate.shut[:-1] if k not in challenged]) and len(challenged) < MOST_CLOSURES:
            challenged.append(waiting[0])
            estimate = self._challenged(estimate, waiting[0])
        suspects = []
        for link in estimate.shut:
            estimate, suspect = self._among_rivals(estimate, link)
            suspects.append(suspect)
        return estimate, suspects

    def _needed(self, estimate: Estimate) -> float:
        fitter = self._fitter
        misfit = fitter.misfit(estimate.x, estimate.linear.modelled, cho_factor(fitter.noise(estimate)))
        return max(_LEAST_GAIN, _LEAST_SHARE * misfit)

    def _with_one_more(self, estimate: Estimate) -> Estimate | None:
        """The fit with one more link shut, if that is significantly better."""
        fitter = self._fitter
        starts = [(estimate, _NOISE_FITTED**2 * fitter.noise(estimate))]
        if self._is_strained(estimate):
            # A large closure bends the fit until its own effect no longer stands out, so the old model is screened too.
            unfitted = fitter.at(np.zeros(len(estimate.x)), estimate.shut)
            starts.append((unfitted, _NOISE_UNFITTED**2 * fitter.stated_noise(unfitted)))
        fits: list[tuple[float, Estimate]] = []
        for start, noise in starts:
            for link, x in self._promising(start, noise):
                if all(link != fit.shut[-1] for _, fit in fits):
                    fit = fitter.at(x, (*estimate.shut, link))
                    fit = fitter.improved(fit, _REFIT if start is estimate else TEMPERING[1:5], start is estimate)
                    fits.append((fitter.evidence(fit), fit))
        least, best = min(fits, key=lambda one: one[0], default=(np.inf, estimate))
        if (gain := fitter.evidence(estimate) - least) < self._needed(best):
            return None
        self._gains[best.shut[-1]] = gain
        return fitter.improved(fitter.at(best.x, best.shut), _REFIT[1:])

    def _is_strained(self, estimate: Estimate) -> bool:
        """Whether the fit needs larger errors or more noise than it should."""
        fitter = self._fitter
        return fitter.has_outliers or fitter.evidence(estimate) > _STRAINED * len(fitter.measured)

    def _promising(self, estimate: Estimate, noise: Floats) -> list[tuple[int, Floats]]:
        """The links that are worth a fit, each with the errors to start it from."""
        fitter, promise = self._fitter, _PROMISE * _LEAST_GAIN
        if np.isnan(estimate.linear.modelled).any():
            return []
        target, covariance = fitter.signal(estimate)
        loose = cho_factor(covariance + noise)
        candidates, solved = self._estimated(estimate, target, loose, promise), []
        for candidate in _distinct(candidates, loose):
            # The roughness that stood in for the closure is given back first.
            x = fitter.solution(estimate, cho_solve(loose, target - candidate.effect))
            modelled = fitter.survey.modelled(fitter.occasions, x, (*estimate.shut, candidate.link))
            left = fitter.measured - modelled + estimate.linear.jacobian @ x
            if not np.isnan(left).any():
                solved.append((float(left @ cho_solve(loose, left)), candidate, x))
        today, found = target @ cho_solve(loose, target), []
        for misfit, candidate, x in sorted(solved, key=lambda one: one[0])[:_FITTED]:
            if misfit < today - promise:
                likest = sorted(candidates, key=partial(_cosine, candidate, factors=loose), reverse=True)
                self._likest[candidate.link] = [one.link for one in likest[: _LIKEST + 1]]
                found.append((candidate.link, x))
        return found

    def _challenged(self, estimate: Estimate, link: int) -> Estimate:
        """The best of keeping that closure, opening it, and in a strained fit shutting another link instead."""
        fitter = self._fitter
        # The fit may have bent so far round a wrong closure that the old model is the nearer start.
        starts = (fitter.at(x, _without(estimate.shut, link)) for x in (estimate.x, np.zeros(len(estimate.x))))
        opened = fitter.improved(min(starts, key=fitter.evidence), _REFIT)
        gain = fitter.evidence(opened) - fitter.evidence(estimate)
        other = self._with_one_more(opened) if self._is_strained(estimate) else None
        if gain >= self._needed(estimate) and not (other and fitter.evidence(other) < fitter.evidence(estimate)):
            self._gains[link] = gain
            return estimate
        self._on_step(other or opened)
        return other or opened

    def _among_rivals(self, estimate: Estimate, link: int) -> tuple[Estimate, Suspect]:
        """Of the links that fit alike, the one is shut whose heads are nearest to their mean."""
        fitter, others = self._fitter, _without(estimate.shut, link)
        misfits = self._alike(estimate, link)
        heaviest = max(fitter.occasions, key=lambda one: one.state.demand_lps.sum())
        heads = []
        for rival in misfits:
            fitter.survey.modelled([heaviest._replace(flow_lps=0.0)], estimate.x, (*others, rival))
            heads.append(fitter.survey.engine.heads()[: len(self._drawing)][self._drawing])
        excess = np.array(list(misfits.values())) - min(misfits.values())
        mean = np.average(heads, axis=0, weights=np.exp(-excess / 2))
        chosen = list(misfits)[int(np.linalg.norm(heads - mean, axis=1).argmin())]
        if chosen != link:
            moved = fitter.improved(fitter.at(estimate.x, (*others, chosen)), _REFIT[1:], keep_jacobian=True)
            if fitter.evidence(moved) <= fitter.evidence(estimate) + _AS_WELL:
                estimate = moved
                self._on_step(estimate)
            else:
                chosen = link
        rivals = [rival for rival in sorted(misfits, key=misfits.__getitem__) if rival != chosen]
        return estimate, Suspect(chosen, self._gains[link], rivals)

    def _alike(self, estimate: Estimate, link: int) -> dict[int, float]:
        """The misfits of the links that do about as well in its place, with the other errors fitted linearly.

        The search spreads from each of those to the links that touch it.
        """
        fitter, graph, others = self._fitter, self._fitter.survey.network.graph, _without(estimate.shut, link)
        target, covariance = fitter.signal(estimate)
        marginal = cho_factor(covariance + fitter.noise(estimate))
        misfits: dict[int, float] = {}
        waiting = deque([link, *self._likest[link]])
        while waiting and len(misfits) < _MOST_RIVALS:
            rival = waiting.popleft()
            if rival in misfits or rival in others or not self._leaves_all_fed((*others, rival)):
                continue
            modelled = fitter.survey.modelled(fitter.occasions, estimate.x, (*others, rival))
            left = target + estimate.linear.modelled - modelled
            misfits[rival] = np.inf if np.isnan(left).any() else float(left @ cho_solve(marginal, left))
            if misfits[rival] <= min(misfits.values()) + _AS_WELL:
                ends = [graph.start[rival], graph.end[rival]]
                waiting += np.flatnonzero(
                    (np.isin(graph.start, ends) | np.isin(graph.end, ends)) & self._may_shut
                ).tolist()
        least = min(misfits.values())
        return {rival: misfit for rival, misfit in misfits.items() if misfit <= least + _AS_WELL or rival == link}

    def _estimated(self, estimate: Estimate, target: Floats, factors: Any, least_gain: float) -> list[_Candidate]:
        """The most promising first."""
        linear, weights = estimate.linear, cho_solve(factors, target)
        # A closure acts like a further loss in its link, which grows with the flow that it stops.
        effects = -linear.by_lift
        for rows, system in linear.systems:
            effects[rows] *= np.abs(system.flows) ** 1.5
        whitened = solve_triangular(factors[0].T.astype(np.float32), effects, lower=True, check_finite=False)
        scores = np.maximum(weights @ effects, 0) ** 2 / np.maximum((whitened**2).sum(axis=0), TINY) * self._may_shut
        ranked = (link for link in np.argsort(-scores, kind="stable").tolist() if scores[link] > least_gain)
        feasible = (
            link for link in ranked if link not in estimate.shut and self._leaves_all_fed((*estimate.shut, link))
        )
        links = np.fromiter(islice(feasible, _SCREENED), dtype=int)
        effects = -linear.by_lift[:, links].astype(float)
        for rows, system in linear.systems if len(links) else ():
            effects[rows] *= system.closing_losses_m(links)
        projection, information = weights @ effects, (effects * cho_solve(factors, effects)).sum(axis=0) + TINY
        amounts = np.clip(projection / information, *_FACTORS)
        gains = 2 * amounts * projection - amounts**2 * information
        gains[amounts > _USUAL_FACTOR] *= _UNUSUAL_SHARE
        order = (row for row in np.argsort(-gains, kind="stable") if gains[row] > least_gain)
        return [_Candidate(int(links[row]), gains[row], amounts[row] * effects[:, row]) for row in order]

    def _leaves_all_fed(self, shut: tuple[int, ...]) -> bool:
        """Customers without water would have said so."""
        engine, graph = self._fitter.survey.engine, self._fitter.survey.network.graph
        closed = graph.closed & graph.of_type("PIPE", "TCV")
        before = engine.reach.from_nodes(graph.is_source, closed)[graph.junctions]
        after = engine.reach.from_nodes(graph.is_source, closed | mask_of(list(shut), len(closed)))[graph.junctions]
        return not (before & ~after & self._drawing).any()


def _without(shut: tuple[int, ...], link: int) -> tuple[int, ...]:
    return tuple(other for other in shut if other != link)


def _cosine(one: _Candidate, other: _Candidate, factors: Any) -> float:
    effects = np.column_stack([one.effect, other.effect])
    products = effects.T @ cho_solve(factors, effects)
    return float(products[0, 1] / np.sqrt(products[0, 0] * products[1, 1]))


def _distinct(candidates: list[_Candidate], factors: Any) -> list[_Candidate]:
    """Of links with nearly one effect, as those in series have, the first stands for all."""
    kept: list[_Candidate] = []
    for candidate in candidates:
        if len(kept) < _SOLVED and all(_cosine(candidate, other, factors) < _ALIKE for other in kept):
            kept.append(candidate)
    return kept
