"""Each junction's signature at a finite flow. Head loss is not linear, least of all in pipes that are nearly still."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...hydraulics.sensitivity import TYPICAL_CHANGE_LPS
from ...numeric import TINY
from ...types import Floats
from .fitting import BurstFit
from .likelihood import Likelihood
from .simulator import FINITE_SHARES, Baseline

# Our choices. The network is linearised again if a signature misses this share of a burst's exact effect.
_NONLINEAR_SHARE = 0.1
# A sensor's responses are scaled within these bounds, if it sees more than this share of what the most affected one
# does.
_SCALES, _LEAST_SHARE = (0.5, 2.0), 0.02


class Signatures:
    """``linearise`` gives the responses with still pipes taken to carry so many L/s."""

    def __init__(self, likelihood: Likelihood, baseline: Baseline, linearise: Callable[[float], Floats]) -> None:
        self.likelihood, self.baseline, self._linearise = likelihood, baseline, linearise
        self._unscaled, self._flow_lps = baseline.responses, 0.0

    def refine(self, fit: BurstFit) -> Likelihood:
        """Takes the signatures that match that exact fit best, and scales each sensor's by what they still miss."""
        exact = np.median(fit.effect, axis=0)

        def linear(responses: Floats) -> Floats:
            return np.median(
                self.likelihood.linear_effect(fit.junction, fit.flow, responses) * self.likelihood.known, axis=0
            )

        def missed(responses: Floats) -> float:
            return float(np.linalg.norm(exact - linear(responses)))

        if not self._flow_lps / 1.5 < fit.flow < 1.5 * self._flow_lps:
            self._flow_lps = fit.flow
            for typical_lps in (share * fit.flow for share in FINITE_SHARES):
                if typical_lps > TYPICAL_CHANGE_LPS and missed(self._unscaled) > _NONLINEAR_SHARE * np.linalg.norm(
                    exact
                ):
                    self._unscaled = min(self._unscaled, self._linearise(typical_lps), key=missed)
        own = linear(self._unscaled)
        ridge = (_LEAST_SHARE * np.abs(own).max()) ** 2 + TINY**2
        scales = np.clip((exact * own + ridge) / (own**2 + ridge), *_SCALES).astype(np.float32)
        self.baseline = replace(self.baseline, responses=self._unscaled * scales[:, None])
        self.likelihood = self.likelihood.with_responses(self.baseline)
        return self.likelihood
