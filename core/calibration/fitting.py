"""Regularised Gauss-Newton, in the space of the observations, to the maximum of the posterior (Tarantola 2005).

    minimise  r' R^-1 r + x' V^-1 x,    r = measured - modelled
    step to   x = V J' (J V J' + R)^-1 (r + J x)

V is 1 but for the heavy-tailed parameters, whose Student prior is followed by iterative reweighting. Numbers were tuned
on seeded truths of Modena, L-TOWN, C-Town and ky4.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ..network.elements import Link, Pump, Valve
from ..numeric import groups
from ..types import Floats
from ..uncertainty.states import CLOSED, OPEN
from ..uncertainty.survey import GAUGE, LOGGER, Linearisation, Occasion, Survey

TEMPERING = (30.0, 8.0, 2.5, 1.0, 1.0, 1.0, 1.0)
"""The noise is taken as so many times larger in each round, so that the fit does not stick far from the answer."""
_AGAIN = (1.0, 1.0, 1.0)
# The fit is repeated if the mean square of the log of the change in noise passes this.
_NOISE_CHANGE = 0.1
# The line search tries these shares of a step. A round that gains less than the last ends the fit.
_STEP_SHARES, _CONVERGED = (1.0, 0.3), 1.5
# The Student prior's degrees of freedom.
_FREEDOM = 3
# A reading is an outlier beyond so many of its instrument's own standard deviations.
_OUTLIER_SIGMAS = 3.0
# An occasion is an outlier if its misfit is so many times the median one.
_OUTLYING_OCCASION = 6.0
# From so many readings, their noise is lowered if it seems under this share of what was assumed, as far as the last.
_ENOUGH_TO_SHARPEN, _WORTH_SHARPENING, _SHARPEST = 100, 0.7, 0.3
# The median of the square of a standard normal value.
_MEDIAN_SQUARE = 0.455
# A link is taken to have been switched the other way if that gains this much, and this share of its occasion's misfit.
_SWITCH_GAIN, _SWITCH_SHARE = 12.0, 0.25


class Estimate(NamedTuple):
    x: Floats
    shut: tuple[int, ...]
    linear: Linearisation


class Fitter:
    """``noise_sd`` starts as the instruments' own, and grows where the readings scatter more."""

    def __init__(self, survey: Survey, occasions: list[Occasion]) -> None:
        self.survey, self.occasions = survey, list(occasions)
        self.measured = np.concatenate([one.measured for one in occasions])
        self.instruments = np.concatenate([one.instruments for one in occasions])
        self.noise_sd = self._stated_sd = np.concatenate([one.noise_sd for one in occasions])
        ends = np.cumsum([0, *(len(one.measured) for one in occasions)]).tolist()
        self.rows = list(map(slice, ends, ends[1:]))

    def at(self, x: Floats, shut: tuple[int, ...]) -> Estimate:
        return Estimate(x, shut, self.survey.linearised(self.occasions, x, shut))

    def noise(self, estimate: Estimate) -> Floats:
        """R."""
        return estimate.linear.nuisance + np.diag(self.noise_sd**2)

    def stated_noise(self, estimate: Estimate) -> Floats:
        """R before any reading was weighed down."""
        return estimate.linear.nuisance + np.diag(self._stated_sd**2)

    @property
    def has_outliers(self) -> bool:
        return bool((self.noise_sd > _OUTLYING_OCCASION * self._stated_sd).any())

    def prior_variance(self, x: Floats) -> Floats:
        """V."""
        return np.where(self.survey.prior.heavy_tailed, np.maximum((_FREEDOM + x**2) / (_FREEDOM + 1), 1), 1)

    def misfit(self, x: Floats, modelled: Floats, noise_factors: Any) -> float:
        """-2 log posterior, up to a constant. Infinite if anything is cut off or unbalanced."""
        residual, is_tail = self.measured - modelled, self.survey.prior.heavy_tailed & (np.abs(x) > 1)
        if np.isnan(residual).any():
            return np.inf
        prior = np.where(is_tail, 1 + (_FREEDOM + 1) * np.log((_FREEDOM + x**2) / (_FREEDOM + 1)), x**2)
        return float(residual @ cho_solve(noise_factors, residual) + prior.sum())

    def signal(self, estimate: Estimate) -> tuple[Floats, Floats]:
        """The linearised problem: what the errors have to explain, r + J x, and its prior covariance, J V J'."""
        jacobian, more = estimate.linear.jacobian, self.prior_variance(estimate.x) - 1
        tails = jacobian[:, more > 0]
        covariance = jacobian @ jacobian.T + tails * more[more > 0] @ tails.T
        return self.measured - estimate.linear.modelled + jacobian @ estimate.x, covariance

    def solution(self, estimate: Estimate, weights: Floats) -> Floats:
        """V J' w."""
        return self.prior_variance(estimate.x) * (weights @ estimate.linear.jacobian)

    def improved(self, estimate: Estimate, tempering: Sequence[float], keep_jacobian: bool = False) -> Estimate:
        """With ``keep_jacobian`` it is the chord method, which takes half the time a round."""
        for inflation in tempering:
            noise, (target, covariance) = inflation**2 * self.noise(estimate), self.signal(estimate)
            step = self.solution(estimate, cho_solve(cho_factor(covariance + noise), target)) - estimate.x
            factors, linear = cho_factor(noise), estimate.linear
            before = after = self.misfit(estimate.x, linear.modelled, factors)
            hoped = self.misfit(estimate.x + step, linear.modelled + linear.jacobian @ step, factors)
            for share in _STEP_SHARES if before - hoped > _CONVERGED else ():
                x = estimate.x + share * step
                if keep_jacobian:
                    modelled = self.survey.modelled(self.occasions, x, estimate.shut)
                    trial = Estimate(x, estimate.shut, linear._replace(modelled=modelled))
                else:
                    trial = self.at(x, estimate.shut)
                if (misfit := self.misfit(x, trial.linear.modelled, factors)) < before:
                    estimate, after = trial, misfit
                    break
            if inflation == 1 and before - after < _CONVERGED:
                break
        return estimate

    def _scatter(self, estimate: Estimate) -> tuple[Floats, Floats]:
        """Each residual's square and its variance, once the others of its occasion have told what then varied."""
        precision = np.linalg.inv(self.stated_noise(estimate))
        variance = 1 / np.diag(precision)
        return (precision @ (self.measured - estimate.linear.modelled) * variance) ** 2, variance

    def sharpened(self, estimate: Estimate) -> Estimate:
        """Where the loggers scatter much less than was assumed, their noise and local demand's are lowered to suit."""
        squares, variance = self._scatter(estimate)
        is_logger = np.array([one.kind == LOGGER for one in self.survey.instruments])[self.instruments]
        if is_logger.sum() < _ENOUGH_TO_SHARPEN:
            return estimate
        share = max(np.sqrt(np.median((squares / variance)[is_logger]) / _MEDIAN_SQUARE), _SHARPEST)
        if share > _WORTH_SHARPENING:
            return estimate
        self.survey.local_share = share
        self._stated_sd = np.where(is_logger, share * self._stated_sd, self._stated_sd)
        estimate = self.at(estimate.x, estimate.shut)
        self.noise_sd = self.scatter_sd(estimate, is_pooled=True)
        return self.improved(estimate, _AGAIN)

    def scatter_sd(self, estimate: Estimate, is_pooled: bool = False) -> Floats:
        """Each instrument's noise, grown to the median scatter of its residuals, and more for an outlier among them.

        If ``is_pooled``, no instrument scatters more than most do, and no one reading is an outlier. A whole occasion
        is one where a tank or a pump is not as the model has it. A hydrant test has no others to be judged by.
        """
        squares, variance = self._scatter(estimate)
        instruments = zip(self.survey.instruments, groups(self.instruments, len(self.survey.instruments)))
        series = [rows for instrument, rows in instruments if len(rows) and instrument.kind != GAUGE]
        factors = np.maximum([np.median(squares[rows] / variance[rows]) / _MEDIAN_SQUARE for rows in series], 1)
        total = variance.copy()
        for rows, factor in zip(series, factors):
            total[rows] *= min(factor, np.median(factors)) if is_pooled else factor
            if not is_pooled:
                total[rows] = np.where(squares[rows] > _OUTLIER_SIGMAS**2 * total[rows], squares[rows], total[rows])
        timed = [rows for rows, occasion in zip(self.rows, self.occasions) if not occasion.flow_lps]
        misfits = [np.mean(squares[rows] / total[rows]) for rows in timed]
        for own, misfit in zip(timed, misfits):
            if misfit > _OUTLYING_OCCASION * max(np.median(misfits), 1):
                total[own] += squares[own].max()
        return np.sqrt(self._stated_sd**2 + total - variance)

    def rescaled(self, estimate: Estimate, is_pooled: bool = False) -> Estimate:
        """Takes that scatter as the noise, and fits again if it differs much."""
        earlier, self.noise_sd = self.noise_sd, self.scatter_sd(estimate, is_pooled)
        is_changed = np.mean(np.log(self.noise_sd / earlier) ** 2) > _NOISE_CHANGE
        return self.improved(estimate, _AGAIN) if is_changed else estimate

    def evidence(self, estimate: Estimate) -> float:
        """-2 log posterior at its linearised least, with the scatter that this fit leaves."""
        if np.isnan(estimate.linear.modelled).any():
            return np.inf
        target, covariance = self.signal(estimate)
        noise = estimate.linear.nuisance + np.diag(self.scatter_sd(estimate) ** 2)
        factors = cho_factor(covariance + noise)
        # Only the further scatter is charged. The rest of the determinant grows with any head loss, right or wrong.
        scatter = np.linalg.slogdet(noise)[1] - np.linalg.slogdet(self.stated_noise(estimate))[1]
        # The Student prior is a mixture of variances, of which a large one is itself unlikely.
        variance = self.prior_variance(estimate.x)
        tails = ((_FREEDOM + 1) * np.log(variance) + _FREEDOM * (1 / variance - 1)).sum()
        return float(target @ cho_solve(factors, target) + scatter + tails)

    def try_switches(self, estimate: Estimate, switches: list[int], share_of_prior: float) -> int:
        """Tries each pump or valve the other way on each occasion of readings, and returns how many were switched.

        That share of the prior's variance is taken as still uncertain.
        """
        switched, noise = 0, self.noise(estimate)
        for number, rows in enumerate(self.rows):
            jacobian = estimate.linear.jacobian[rows]
            covariance = noise[rows, rows] + share_of_prior * jacobian @ jacobian.T
            self.occasions[number], count = with_likeliest_switches(
                self.survey, self.occasions[number], estimate, switches, covariance
            )
            switched += count
        return switched


def _when_on(link: Link) -> float:
    if isinstance(link, Pump):
        return link.speed or 1.0
    return link.setting if isinstance(link, Valve) and link.status == "active" and not link.curve else OPEN


def with_likeliest_switches(
    survey: Survey, occasion: Occasion, estimate: Estimate, switches: list[int], covariance: Floats
) -> tuple[Occasion, int]:
    """A greedy search, one link at a time. Also returns how many were switched."""
    factors, count = cho_factor(covariance), 0

    def misfit(trial: Occasion) -> float:
        residual = trial.measured - survey.modelled([trial], estimate.x, estimate.shut)
        return np.inf if np.isnan(residual).any() else float(residual @ cho_solve(factors, residual))

    least = misfit(occasion) if switches and not occasion.flow_lps else 0.0
    for link in switches:
        if least < len(occasion.measured) + _SWITCH_GAIN:
            break
        links = {
            **occasion.state.links,
            link: _when_on(survey.network.links[link]) if occasion.state.links[link] == CLOSED else CLOSED,
        }
        trial = occasion._replace(state=occasion.state._replace(links=links))
        if (found := misfit(trial)) < min(least - _SWITCH_GAIN, (1 - _SWITCH_SHARE) * least):
            occasion, least = trial, found
            count += 1
    return occasion, count
