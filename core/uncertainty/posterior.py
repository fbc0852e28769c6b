"""What is still uncertain after a survey, by the Laplace approximation about the calibrated model.

    cov(x) = I - J' (J J' + R)^-1 J

It depends on what was measured and how precisely, and not on the values. So a network keeps only that, in a few
kilobytes, and the covariance is found again when it is wanted.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from scipy.linalg import solve_triangular

from ..feedback import Feedback
from ..network.model import Network
from ..types import Floats, Ints
from .prior import kinds_by_roughness
from .saving import SavedSurvey, restored
from .states import states_at
from .survey import LOGGER, Instrument, Occasion, Survey

DECLARED_SHARE = 1 / 3
"""A model that was calibrated elsewhere is taken to be wrong by this share of the prior. Our choice."""
# A period's covariance is the mean over so many of its times.
_TIMES_AVERAGED = 4
# Draws are centred by so many antithetic pairs.
_CENTRING_PAIRS = 6


class Posterior:
    """About the survey's own network. With no ``occasions`` it is the prior, times ``scale``.

    Each of ``suspects`` lists a link that the network has shut, and then those that would fit as well.
    """

    def __init__(
        self, survey: Survey, occasions: list[Occasion], suspects: list[list[int]], scale: float = 1.0
    ) -> None:
        self.survey, self._suspects, self._scale = survey, suspects, scale
        self._occasions, self._information = occasions, np.zeros(0)
        self._informed = np.zeros((0, survey.prior.size))
        """Orthogonal directions in x, each as long as the root of its information."""
        if occasions:
            linear = survey.linearised(occasions, np.zeros(survey.prior.size))
            noise = linear.nuisance + np.diag(np.concatenate([one.noise_sd for one in occasions]) ** 2)
            whitening = solve_triangular(np.linalg.cholesky(noise), np.eye(len(noise)), lower=True)
            whitened = whitening @ linear.jacobian
            information, combinations = np.linalg.eigh(whitened @ whitened.T)
            self._information, self._informed = np.maximum(information, 0), combinations.T @ whitened
            self._modelled, self._to_informed = linear.modelled, combinations.T @ whitening

    def covariance(self, jacobian: Floats) -> Floats:
        """Of the outputs whose derivatives by x are its rows."""
        shared = jacobian @ self._informed.T
        return self._scale**2 * (jacobian @ jacobian.T - shared / (1 + self._information) @ shared.T)

    def draws(self, count: int, seed: int) -> Iterator[tuple[Floats, list[int], list[int]]]:
        """Each has its x, the links that it shuts, and those that it opens. They come in antithetic pairs."""
        rng, centre = np.random.default_rng(seed), self._centre()
        x = np.zeros(self.survey.prior.size)
        for number in range(count):
            x = -x if number % 2 else self._linear_draw(rng)
            chosen = [(alike[0], int(rng.choice(alike))) for alike in self._suspects]
            moved = [(own, other) for own, other in chosen if own != other]
            yield centre + x, [other for _, other in moved], [own for own, _ in moved]

    def _linear_draw(self, rng: np.random.Generator) -> Floats:
        """White noise times the square root of the covariance."""
        x, roots = rng.standard_normal(self.survey.prior.size), np.sqrt(1 + self._information)
        return self._scale * (x - (self._informed @ x) / (roots * (roots + 1)) @ self._informed)

    def _centre(self) -> Floats:
        """Errors that cancel to first order still raise the losses. This Gauss-Newton step takes back their mean."""
        if not self._occasions:
            return np.zeros(self.survey.prior.size)
        rng = np.random.default_rng(0)
        draws = [self._linear_draw(rng) for _ in range(_CENTRING_PAIRS)]
        modelled = np.array([self.survey.modelled(self._occasions, sign * x) for x in draws for sign in (1, -1)])
        bias = np.nan_to_num(modelled.mean(axis=0) - self._modelled)
        return -(self._to_informed @ bias / (1 + self._information)) @ self._informed


@contextmanager
def posterior_of(network: Network, feedback: Feedback, loggers: Sequence[int] = ()) -> Iterator[Posterior]:
    """From what the network remembers, or else the prior. Its survey has a logger at each of those nodes."""
    record = network.calibration
    saved = restored(network, record.survey) if record and record.survey else SavedSurvey(kinds_by_roughness(network))
    known = {one.place for one in saved.instruments if one.kind == LOGGER}
    more = [Instrument(LOGGER, "", node) for node in dict.fromkeys(loggers) if node not in known]
    with Survey(network, saved.kinds, [*saved.instruments, *more], feedback) as survey:
        scale = DECLARED_SHARE if record and not record.survey else 1.0
        yield Posterior(survey, list(saved.occasions), list(saved.suspects), scale)


def logger_errors(network: Network, nodes: Ints, times: Ints, step_s: int, feedback: Feedback) -> tuple[Floats, Floats]:
    """The offsets in m of loggers at those nodes of a calibrated network, and the covariance of its errors there."""
    saved = restored(network, network.calibration.survey if network.calibration else "")
    offsets = {one.place: bias for one, bias in zip(saved.instruments, saved.biases) if one.kind == LOGGER}
    some = np.unique(times[np.linspace(0, len(times) - 1, _TIMES_AVERAGED).astype(int)])
    states = states_at(network, some, step_s, None, feedback.quiet())
    with posterior_of(network, feedback, nodes.tolist()) as posterior:
        covariances = [posterior.covariance(posterior.survey.logger_jacobian(state, nodes)) for state in states]
    return np.array([offsets.get(node, 0.0) for node in nodes.tolist()]), np.mean(covariances, axis=0)
