"""The model calibrated to the quiet days with which a record begins."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...calibration.options import CalibrationOptions
from ...calibration.solving import fit_measurements
from ...feedback import Feedback
from ...hydraulics.resume import coarsened
from ...io.readings.table import Readings
from ...messages import require, tr
from ...network.model import Network
from ...types import Floats
from ...units import HOUR
from ..options import BurstOptions
from .hourly import Record

_FEWEST_HOURS = 12
# Leaks are placed by centimetres, so more of the hours are fitted than usual.
_FITTED_HOURS = 28


class QuietFit(NamedTuple):
    """By sensor, in m. Errors are root mean squares; those after leave the offset out."""

    before_m: Floats
    after_m: Floats
    offset_m: Floats
    shut: list[int]
    """The links that the model has open, and that the readings show to be shut."""


def fitted_to_quiet_days(
    network: Network, record: Record, options: BurstOptions, feedback: Feedback
) -> tuple[Network, QuietFit]:
    """The ``record``'s meters must already count along their links."""
    rows, metered = slice(24 * options.quiet_days), record.metered
    times, values = record.period.times[rows].astype(float), record.period.values[rows]
    require(
        (~np.isnan(values).all(axis=1) & ~metered.is_switching(network)[rows]).sum() >= _FEWEST_HOURS,
        tr(
            "{file} has too few readings in its first {days} days to adjust the model to. Lengthen the quiet period.",
            file=record.name,
            days=options.quiet_days,
        ),
    )
    links, tanks = [network.links[link].id for link in metered.links], [network.nodes[n].id for n in metered.tanks]
    units = {**dict.fromkeys(links, "L/s"), **dict.fromkeys(tanks, "m")}
    flows = np.hstack([metered.flows, metered.levels])[rows]
    fit = fit_measurements(
        coarsened(network, HOUR),
        Readings(record.sensors, times, values, name=record.name),
        Readings(links + tanks, times, flows, name=record.name, units=units) if units else None,
        [],
        CalibrationOptions(unit=options.unit, sensors=dict(zip(record.sensors, record.places))),
        feedback.quiet(),
        _FITTED_HOURS,
    )
    numbers = {one.name: number for number, one in enumerate(fit.survey.instruments) if one.is_head}
    own, (before, after, offsets) = fit.comparison, np.full((3, len(record.sensors)), np.nan)
    for sensor, name in enumerate(record.sensors):
        if (readings := own.instrument == numbers.get(name, -1)).any():
            before[sensor], after[sensor] = own.error_m(own.before, readings), own.error_m(own.after, readings)
            offsets[sensor] = fit.offsets[numbers[name]]
    return fit.deviation.applied(network), QuietFit(before, after, offsets, list(fit.solution.estimate.shut))
