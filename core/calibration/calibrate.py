"""The model fitted to what was measured."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..hydraulics.demands import chosen_time, through_its_cycle
from ..io.readings.hydrants import MAX_TESTS, HydrantTest
from ..io.readings.table import Readings
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import require, tr
from ..network.model import Network
from ..network.record import CalibrationRecord
from ..service.baseline import check_baseline
from ..uncertainty.posterior import posterior_of
from ..uncertainty.roughness import BOUNDS
from ..uncertainty.saving import SavedSurvey, saved
from ..uncertainty.states import states_at
from ..uncertainty.survey import LOGGER
from ..units import DAY, HOUR
from ..validation import Check, require_known
from .findings import tell_findings
from .options import CalibrationOptions
from .outlook import further_loggers, further_tests, head_deviations_m, places_to_try
from .result import Calibration
from .solving import fit_measurements
from .status import stamped

# Fitted values are kept to so many significant digits.
_DIGITS = 5


def calibrate(
    network: AnyNetwork,
    readings: Readings | None = None,
    flows: Readings | None = None,
    tests: Iterable[HydrantTest] = (),
    options: CalibrationOptions = CalibrationOptions(),
    feedback: Feedback = LOG,
) -> Calibration:
    """Fit roughness, demands, PRV settings and loggers' offsets to measurements, and find pipes that seem shut.

    Regularised Gauss-Newton over steady states, with tanks and pumps as they were, and cross-validation as its proof.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    readings : pressures or heads from loggers, in the unit that they or the options state.
    flows : meters named by link and levels (m) by tank; read it with ``ReadingFormat(of_meters=True)``.
    tests : hydrant flow tests, in L/s and m. These or readings are needed.
    options : how to read them, and how pipes are grouped.
    feedback : takes the log and the progress, and can cancel.

    >>> calibrate(model, parse_readings(read_table("loggers.csv"))).network
    """
    given, tests = as_network(network, feedback), list(tests)
    require(readings or tests, tr("Give readings from loggers, or hydrant tests, or both."))
    require_known("sensors", (sensor.junction for sensor in options.sensors.values()), given.node_index)
    require_known("groups", options.groups or (), given.link_index)
    network = prepare(given, feedback, skip_islands=options.skip_islands)
    _check_hydrants(network, tests)
    _tell_assumptions(network, options, feedback)
    fit = fit_measurements(network, readings, flows, tests, options, feedback.part(0, 0.8))
    (survey, solution, comparison), fitter = fit, fit.solution.fitter
    occasions = [one._replace(noise_sd=fitter.noise_sd[own]) for one, own in zip(fitter.occasions, fitter.rows)]
    suspects = [[one.link, *one.rivals] for one in solution.suspects]
    record = CalibrationRecord(
        loggers=sum(one.kind == LOGGER for one in survey.instruments),
        tests=len(tests),
        before_m=comparison.proof and round(comparison.proof[0], 3),
        after_m=comparison.proof and round(comparison.proof[1], 3),
        survey=saved(
            network, SavedSurvey(survey.prior.kinds, survey.instruments, fit.offsets.tolist(), occasions, suspects)
        ),
    )
    calibrated = stamped(_rounded(fit.deviation.applied(given), given), record)
    ready = through_its_cycle(prepare(calibrated, feedback.quiet(), skip_islands=True), None, feedback.quiet())
    peak, places = chosen_time(ready, None, feedback.quiet()), places_to_try(ready)
    check_baseline(ready, 0, min(ready.options.duration, DAY), feedback)
    step_s = max(ready.options.longest_step, HOUR // 4)
    (state,) = states_at(ready, np.array([peak]), step_s, None, feedback.part(0.8, 0.9))
    with posterior_of(ready, feedback, places) as posterior:
        result = Calibration(
            network=calibrated,
            before=given,
            solved=network,
            time_s=peak,
            instruments=survey.instruments,
            offsets=fit.offsets,
            comparison=comparison,
            suspects=solution.suspects,
            kinds=survey.prior.kinds,
            areas=survey.prior.areas,
            head_sd_m=head_deviations_m(posterior, state, options.seed),
            further_loggers=further_loggers(posterior, state, places),
            further_tests=further_tests(posterior, state, places),
        )
    tell_findings(result, solution.switched, feedback)
    return result


def _check_hydrants(network: Network, tests: list[HydrantTest]) -> None:
    Check(None).number("tests", len(tests), most=MAX_TESTS)
    for test in tests:
        if not isinstance(test, HydrantTest):
            Check(None).refuse("tests", test, tr("a list of {kind}", kind="HydrantTest"))
        for name in filter(None, (test.node or " ", test.gauge)):
            test.require(
                network.node_index.get(name, math.inf) < len(network.junctions),
                tr("'{name}' is no junction of the network, or has no source. Correct it.", name=name),
            )


def _tell_assumptions(network: Network, options: CalibrationOptions, feedback: Feedback) -> None:
    least, most = BOUNDS[network.options.headloss]
    feedback.info(
        tr(
            "Roughness is kept from {least:g} to {most:g}. Diameters, elevations, pump curves and patterns are taken "
            "as right, and demands as met in full.",
            least=least,
            most=most,
        )
    )
    if not options.groups:
        feedback.info(tr("Pipes are grouped by size, and by the roughness that the model gives them."))


def _rounded(network: Network, given: Network) -> Network:
    def short(elements: tuple[Any, ...], old: tuple[Any, ...], name: str) -> tuple[Any, ...]:
        digits = _DIGITS + (name == "head_m")
        return tuple(
            was if one == was else replace(one, **{name: float(f"{getattr(one, name):.{digits}g}")})
            for one, was in zip(elements, old)
        )

    fitted = {
        "pipes": "roughness",
        "junctions": "demand_lps",
        "further_demands": "demand_lps",
        "valves": "setting",
        "reservoirs": "head_m",
    }
    changes: dict[str, Any] = {
        kind: short(getattr(network, kind), getattr(given, kind), name) for kind, name in fitted.items()
    }
    return replace(network, **changes)
