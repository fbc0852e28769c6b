"""From measurements to the best fit: checks of units, Gauss-Newton, pumps, noise and closures, in that order."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..feedback import Feedback
from ..io.readings.hydrants import HydrantTest
from ..io.readings.table import Readings
from ..network.model import Network
from ..types import Floats
from ..uncertainty.prior import Deviation, kinds_by_roughness
from ..uncertainty.survey import Survey
from .checking import checked
from .closures import ClosureSearch, Suspect
from .fitting import TEMPERING, Estimate, Fitter, with_likeliest_switches
from .folds import Folds
from .gathering import Measurements, gather
from .options import CalibrationOptions
from .result import Comparison

# Readings are fitted at this many times divided by the pipes, within these bounds. More add little, since the model's
# errors are the same at all.
_TIMES_BY_PIPES, _TIMES = 8000, (10, 24)
# That is as far as the Jacobian stays within so many values and rows.
_MOST_VALUES, _MOST_OBSERVATIONS, _FEWEST_TIMES = 1.5e7, 1500, 3
# A switched link's state is judged with this share of the prior's variance: before any fit, and after one.
_BEFORE_FIT, _AFTER_FIT = 0.3, 0.01


class Solution(NamedTuple):
    fitter: Fitter
    estimate: Estimate
    suspects: list[Suspect]
    folds: Folds
    switched: int


class Fit(NamedTuple):
    survey: Survey
    solution: Solution
    comparison: Comparison

    @property
    def offsets(self) -> Floats:
        return self.survey.prior.errors(self.solution.estimate.x).bias

    @property
    def deviation(self) -> Deviation:
        estimate, links = self.solution.estimate, self.survey.network.links
        return self.survey.prior.deviation(estimate.x, {links[link].id: "closed" for link in estimate.shut})


def fit_measurements(
    network: Network,
    readings: Readings | None,
    flows: Readings | None,
    tests: list[HydrantTest],
    options: CalibrationOptions,
    feedback: Feedback,
    times: int | None = None,
) -> Fit:
    """For a prepared network. ``times`` is at how many of them the readings are fitted."""
    groups = options.groups
    kinds = [groups.get(pipe.id, "") for pipe in network.pipes] if groups else kinds_by_roughness(network)
    rows = _rows_to_fit(network, (readings, flows), len(tests), times)
    measurements = gather(network, readings, flows, tests, options, rows, feedback.part(0, 0.1))
    with Survey(network, kinds, measurements.instruments, feedback) as survey:
        measurements = checked(survey, measurements, readings, tests, options, feedback)
        solution = _solve(survey, measurements, options.find_closures, feedback.part(0.1, 1))
        return Fit(survey, solution, _compared(survey, measurements, solution))


def _rows_to_fit(network: Network, tables: Iterable[Readings | None], tests: int, wanted: int | None) -> int:
    columns = max(sum(len(table.sensors) for table in tables if table), 1)
    observations = min(_MOST_OBSERVATIONS, _MOST_VALUES / (len(network.pipes) + len(network.junctions))) - 2 * tests
    wanted = wanted or int(np.clip(_TIMES_BY_PIPES // len(network.pipes), *_TIMES))
    return int(np.clip(observations // columns, _FEWEST_TIMES, wanted))


def _solve(survey: Survey, measurements: Measurements, find_closures: bool, feedback: Feedback) -> Solution:
    fitter, switches = Fitter(survey, measurements.fitted), measurements.unmetered_switches
    start = fitter.at(np.zeros(survey.prior.size), ())
    # A valve is left until the closures are known, since it could pass for one.
    pumps = [link for link in switches if survey.network.graph.link_type[link] == "PUMP"]
    if fitter.try_switches(start, pumps, _BEFORE_FIT):
        start = fitter.at(start.x, ())
    # Outlying occasions are weighed down before they can bend the fit.
    rough = fitter.improved(start, TEMPERING[:2])
    fitter.noise_sd = fitter.scatter_sd(rough, is_pooled=True)
    estimate = fitter.improved(rough, TEMPERING[2:])
    feedback.step(0.3)
    if fitter.try_switches(estimate, pumps, _AFTER_FIT):
        estimate = fitter.improved(fitter.at(estimate.x, ()), TEMPERING[2:])
    estimate = fitter.sharpened(fitter.rescaled(estimate, is_pooled=find_closures))
    folds, suspects = Folds(fitter), list[Suspect]()
    folds.offer(estimate)
    if find_closures:
        estimate, suspects = ClosureSearch(fitter, folds.offer, feedback.part(0.4, 1)).run(estimate)
    if fitter.try_switches(estimate, switches, _AFTER_FIT):
        estimate = fitter.improved(fitter.at(estimate.x, estimate.shut), TEMPERING[2:])
    estimate = fitter.rescaled(estimate)
    folds.offer(estimate, is_final=True)
    pairs = zip(measurements.fitted, fitter.occasions)
    switched = sum(old.state.links[link] != new.state.links[link] for old, new in pairs for link in switches)
    return Solution(fitter, estimate, suspects, folds, switched)


def _compared(survey: Survey, measurements: Measurements, solution: Solution) -> Comparison:
    fitter, estimate = solution.fitter, solution.estimate
    held = measurements.held_out
    if solution.switched:
        # A time that is held out must have its pumps right too, for the old model as for the new.
        spreads = (
            survey.linearised([one], estimate.x, estimate.shut).nuisance + np.diag(one.noise_sd**2) for one in held
        )
        pumps = measurements.unmetered_switches
        held = [with_likeliest_switches(survey, one, estimate, pumps, spread)[0] for one, spread in zip(held, spreads)]
    occasions = [*fitter.occasions, *held]
    counts = [len(one.measured) for one in occasions]
    columns = (
        np.concatenate([one.instruments for one in occasions]),
        np.repeat([one.state.time_s for one in occasions], counts),
        np.repeat(np.arange(len(occasions)) < len(fitter.occasions), counts),
        np.concatenate([one.measured for one in occasions]),
        survey.modelled(occasions, np.zeros(survey.prior.size)),
        np.append(estimate.linear.modelled, survey.modelled(held, estimate.x, estimate.shut)),
        solution.folds.modelled(occasions),
    )
    return Comparison(*(column[survey.is_head[columns[0]]] for column in columns))
