"""Measurements against the model as it is: wrong units are refused, and what cannot be used is named and left out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..io.readings.hydrants import HydrantTest
from ..io.readings.options import ReadingOptions
from ..io.readings.screening import as_heads, check_unit, without_faults
from ..io.readings.sensors import match_sensors
from ..io.readings.table import Readings
from ..messages import listed, require, tr
from ..numeric import column_means
from ..observed.metered import meter_signs
from ..uncertainty.survey import LOGGER, METER, Occasion, Survey
from ..units import HOUR, SCALES
from .gathering import Measurements

# A static pressure is in another unit if it is this many times too high or too low, and within this factor once
# converted.
_STATIC_RATIO, _CONVERTED_RATIO = 1.3, 1.25
# From this many times, no error in the model is as likely.
_SURE_RATIO = 2.5
# Only where the model's static pressure is at least this, in m.
_LEAST_STATIC_M = 8.0
# A flow is in another unit if the model's drop is this many times the measured one, with so many m added to that.
# The nearest mistake, m³/h for L/s, gives eleven times.
_DROP_RATIO, _DROP_SLACK_M = 7.0, 0.5


def checked(
    survey: Survey,
    measurements: Measurements,
    readings: Readings | None,
    tests: Sequence[HydrantTest],
    options: ReadingOptions,
    feedback: Feedback,
) -> Measurements:
    network, instruments, zero = survey.network, survey.instruments, np.zeros(survey.prior.size)
    count = len(measurements.fitted) - len(tests)
    occasions = [*measurements.fitted[:count], *measurements.held_out]
    measured, modelled = np.full((2, len(occasions), len(instruments)), np.nan)
    for row, occasion in enumerate(occasions):
        measured[row, occasion.instruments] = occasion.measured
        modelled[row, occasion.instruments] = survey.modelled([occasion], zero)
    loggers, meters = ([n for n, one in enumerate(instruments) if one.kind == kind] for kind in (LOGGER, METER))
    if readings:
        names = [instruments[number].name for number in loggers]
        sensors = [match_sensors(network, readings, options, feedback.quiet())[name] for name in names]
        zero_m = as_heads(network, sensors, np.zeros(len(sensors)), options.unit)
        one_m = as_heads(network, sensors, np.ones(len(sensors)), options.unit) - zero_m
        raw = ((measured[:, loggers] - zero_m) / one_m).round(9)
        check_unit(network, sensors, raw, options.unit, modelled[:, loggers], readings.name)
        measured[:, loggers] = without_faults(
            raw, measured[:, loggers], modelled[:, loggers], names, readings.name, feedback
        )
    if meters and occasions:
        links, usual = (
            np.array([instruments[n].place for n in meters]),
            np.nan_to_num(column_means(modelled[:, meters])),
        )
        measured[:, meters] *= meter_signs(network, links, measured[:, meters], usual, feedback)
    usable = ~np.isnan(measured - modelled)
    occasions = [
        one._replace(measured=measured[row, one.instruments]).only(usable[row, one.instruments])
        for row, one in enumerate(occasions)
    ]
    if lost := [f"{one.state.time_s / HOUR:g}" for one in occasions if not len(one.measured)]:
        feedback.warn(tr("Hours {hours} are left out: the model is unbalanced or dry then.", hours=listed(lost)))
    fitted, held_out = ([one for one in some if len(one.measured)] for some in (occasions[:count], occasions[count:]))
    doubts = [_checked_test(survey, *pair) for pair in zip(tests, measurements.fitted[count:])]
    for test, occasion, doubt in zip(tests, measurements.fitted[count:], doubts):
        # Among sound tests, it may as well be the model that is wrong there.
        test.require(not doubt or 2 * sum(map(bool, doubts)) < len(tests), doubt)
        if doubt:
            feedback.warn(test.about(f"{doubt} {tr('The test is left out.')}"))
        else:
            fitted.append(occasion)
    has_heads = any(survey.is_head[one.instruments].any() for one in fitted)
    require(has_heads, tr("No sensor is left with usable readings. See the warnings above."))
    return measurements._replace(fitted=fitted, held_out=held_out)


def _checked_test(survey: Survey, test: HydrantTest, occasion: Occasion) -> str:
    """Refuses what is surely wrong, and returns any doubt about its units."""
    network, gauge = survey.network, survey.instruments[occasion.instruments[0]].place
    static, residual = network.pressures(survey.modelled([occasion], np.zeros(survey.prior.size)), gauge)
    supplied = survey.engine.solve(occasion.state)
    test.require(
        not np.isnan(static + residual) and supplied is not None and supplied[occasion.hydrant],
        tr("The model has no water there, or is unbalanced with this flow. Check the hydrant, or remove the test."),
    )
    ratio = test.static_m / max(static, _LEAST_STATIC_M)
    if static >= _LEAST_STATIC_M and not 1 / _STATIC_RATIO < ratio < _STATIC_RATIO:
        # With no demand, nothing but a wrong unit can put a pressure above the model's.
        survey.engine.solve(occasion.state._replace(demand_lps=0 * occasion.state.demand_lps))
        is_possible = static / 5 < test.static_m < network.pressures(survey.engine.heads()[gauge], gauge) * 1.15
        for unit, metres in SCALES["pressure"].items():
            if not is_possible and 1 / _CONVERTED_RATIO < ratio * metres < _CONVERTED_RATIO:
                doubt = tr(
                    "The static pressure is {measured:.1f} m, where the model has {modelled:.1f} m. It looks "
                    "like {unit}: state the unit, as in 'static_psi'.",
                    measured=Pressure(test.static_m),
                    modelled=Pressure(static),
                    unit=unit,
                )
                test.require(1 / _SURE_RATIO < ratio < _SURE_RATIO, doubt)
                return doubt
    if static - residual < _DROP_RATIO * (test.static_m - test.residual_m + _DROP_SLACK_M):
        return ""
    return tr(
        "The pressure fell by {measured:.1f} m, where the model's falls by {modelled:.1f} m. Check the flow's unit "
        "and state it, as in 'flow_gpm'; or check the diameters there.",
        measured=Pressure(test.static_m - test.residual_m),
        modelled=Pressure(static - residual),
    )
