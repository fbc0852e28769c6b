"""The change in heads that a burst has to explain."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...feedback import Feedback
from ...io.readings.screening import as_heads, check_unit, without_faults
from ...messages import require, tr
from ...network.model import Network
from ...numeric import centred, column_means
from ...observed.clock import Period
from ...types import Floats, Ints
from ...uncertainty.posterior import logger_errors
from ...units import DAY, HOUR
from ..options import BurstOptions
from .alignment import Aligned

# Tuned on L-TOWN. A reference reading stands for the times of day within this.
_SAME_TIME_OF_DAY_S = 1.5 * HOUR
# The share by which head losses are off: at least, where the readings cannot show it, and at most.
_LEAST_PIPE_ERROR, _USUAL_PIPE_ERROR, _MOST_PIPE_ERROR = 0.02, 0.1, 0.5
# They can show it from this many steps, at sensors whose head swings by this much.
_ENOUGH_STEPS, _LEAST_SWING_M = 6, 0.02
# This few sensors may all be off alike by chance, and so say little of the pipes between them.
_FEW_SENSORS = 3


@dataclass(frozen=True)
class Evidence:
    """Heads in m, a row a time of the burst period and a column a sensor."""

    measured: Floats
    expected: Floats
    """Without a burst: the model, corrected by its error in the reference period."""
    reference: Floats | None
    pipe_error: float = 0.0
    """The share by which the model's head losses seem to be off."""
    model_covariance: Floats | None = None
    """Where there is no reference, what a calibration left uncertain in the heads at the sensors, in m²."""

    @property
    def allows_for_errors(self) -> bool:
        return self.reference is not None or self.model_covariance is not None


def gather_evidence(
    network: Network,
    aligned: Aligned,
    modelled: tuple[Floats, Floats],
    tables: tuple[str, str],
    options: BurstOptions,
    feedback: Feedback,
) -> Evidence:
    """``modelled`` gives both periods' heads without a burst, and ``tables`` names the tables of both."""

    def heads(period: Period, model: Floats, table: str) -> Floats:
        check_unit(network, aligned.sensors, period.values, options.unit, model, table)
        converted = as_heads(network, aligned.sensors, period.values, options.unit)
        return without_faults(period.values, converted, model, aligned.names, table, feedback)

    measured, expected = heads(aligned.burst, modelled[0], tables[0]), modelled[0]
    reference, pipe_error, covariance = None, _LEAST_PIPE_ERROR, None
    if aligned.reference is None and network.calibration and network.calibration.survey:
        offsets, covariance = logger_errors(network, aligned.nodes, aligned.burst.times, aligned.step_s, feedback)
        expected = expected + offsets
        feedback.info(
            tr(
                "There is no reference period, so the loggers' offsets and the model's remaining uncertainty were "
                "taken from its calibration. Whatever has changed since is read as a burst."
            )
        )
    elif aligned.reference is None:
        feedback.warn(
            tr(
                "There is no reference period, so any error in the model is read as a burst. Give readings from "
                "before the burst if you have them."
            )
        )
    else:
        reference, model = heads(aligned.reference, modelled[1], tables[1]), modelled[1]
        pipe_error = _pipe_error(reference, model)
        expected = expected + model_error(aligned.reference.times, reference - model, aligned.burst.times)
    usable = int((~np.isnan(measured - expected)).any(axis=0).sum())
    require(usable, tr("No sensor is left with usable readings. See the warnings above."))
    return Evidence(measured, expected, reference, pipe_error, covariance)


def _pipe_error(reference: Floats, model: Floats) -> float:
    """The scatter about 1 of the slopes of each sensor's measured swing on its modelled one."""
    measured, modelled = centred(reference), centred(np.where(np.isnan(reference), np.nan, model))
    sizes = (modelled**2).sum(axis=0)
    swings = sizes > _LEAST_SWING_M**2 * len(model)
    if len(model) < _ENOUGH_STEPS or not swings.any():
        return _USUAL_PIPE_ERROR
    slopes = (measured * modelled).sum(axis=0)[swings] / sizes[swings]
    seen = np.sqrt(np.mean((slopes - np.median(slopes)) ** 2) + (np.median(slopes) - 1) ** 2 / len(slopes))
    unseen = _FEW_SENSORS / len(slopes) * min(seen, _USUAL_PIPE_ERROR)
    return float(np.clip(np.hypot(seen, unseen), _LEAST_PIPE_ERROR, _MOST_PIPE_ERROR))


def model_error(reference_times: Ints, errors: Floats, times: Ints) -> Floats:
    """Each sensor's error at the same time of day, or its mean error where the reference does not cover that time."""
    result = np.tile(column_means(errors), (len(times), 1))
    for sensor, column in enumerate(errors.T):
        known = ~np.isnan(column)
        if known.any():
            clock, slot = np.unique(reference_times[known] % DAY, return_inverse=True)
            means = np.bincount(slot, column[known]) / np.bincount(slot)
            around = np.concatenate([clock - DAY, clock, clock + DAY])
            after = np.searchsorted(around, times % DAY)
            near = np.minimum(around[after] - times % DAY, times % DAY - around[after - 1]) <= _SAME_TIME_OF_DAY_S
            result[near, sensor] = np.interp(times[near] % DAY, around, np.tile(means, 3))
    # Where the reference has the very same model time, that is the better match.
    _, rows, matches = np.intersect1d(times, reference_times, return_indices=True)
    result[rows] = np.where(np.isnan(errors[matches]), result[rows], errors[matches])
    return result
