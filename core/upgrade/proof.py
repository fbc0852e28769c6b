"""The search sees one hour of one model. Here its works are run through the day, and on drawn models."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..hydraulics.demands import step_times
from ..hydraulics.period import PeriodEngine, Step
from ..hydraulics.simulation import AT_THE_START
from ..messages import listed, tr
from ..network.model import Network
from ..service.pressure import ROUNDING_M, PressureRule, customers_in
from ..service.trials import ROBUST_FAILURES, DrawnEngine
from ..types import Floats, Ints
from ..uncertainty.prior import NO_DEVIATION, Deviation
from ..units import DAY
from .options import UpgradeOptions
from .works import Works

# The works are tried in at most so many batches.
_BATCHES = 24


class DayCheck:
    """Today's demand through a day, by the rule for pressure. Use in a ``with`` block."""

    def __init__(self, network: Network, works: Works, options: UpgradeOptions, feedback: Feedback) -> None:
        self._times = step_times(network.with_options(duration=min(network.options.duration, DAY), report_start=0))
        self._engine = PeriodEngine(network.with_options(demand_model="DDA"), self._times[-1], feedback=feedback)
        self._works, self._feedback, self._left_out = works, feedback, 0
        self._read = self._engine.pressure_reader(np.arange(len(network.junctions)))
        today, customers = self._pressures(np.zeros(len(works.pipes), dtype=int)), customers_in(network, self._times)
        self._rule = None if today is None else PressureRule(today, customers, options.service_pressure_m)

    def __enter__(self) -> DayCheck:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.__exit__()

    def _pressures(self, plan: Ints) -> Floats | None:
        engine, works = self._engine, self._works
        engine.set_diameters(works.diameter[plan, works.pipes])
        engine.set_roughness(works.roughness[plan, works.pipes])

        def read(step: Step) -> Floats:
            return np.where(step.lasting[engine.graph.junctions], self._read(), np.nan)

        return engine.sampled(self._times, read, self._feedback.quiet())

    def newly_short(self, plan: Ints) -> list[str]:
        if self._rule is None or not plan.any():
            return []
        pressures, junctions = self._pressures(plan), self._engine.network.junctions
        shortfalls = self._rule.shortfall_m(np.zeros((1, len(junctions))) if pressures is None else pressures)
        return [junctions[j].id for j in np.argsort(-shortfalls, kind="stable") if shortfalls[j] > ROUNDING_M]

    def harmless_part(self, plan: Ints, order: list[int]) -> Ints:
        """Adds the works in their order, and passes over those that leave someone newly short."""
        kept = np.zeros(len(plan), dtype=int)
        for batch in np.array_split(order, min(len(order), _BATCHES)):
            trial = np.where(np.isin(self._works.pipes, batch), plan, kept)
            if self.newly_short(trial):
                self._left_out += len(batch)
            else:
                kept = trial
        return kept

    def tell(self, plan: Ints) -> None:
        if self._left_out:
            text = tr(
                "{count} works were left out, since they leave customers newly short at other hours.",
                count=self._left_out,
            )
            self._feedback.info(text)
        if names := self.newly_short(plan):
            self._feedback.warn(
                tr(
                    "At today's demand, the works leave junctions {names} newly short at some hours. Pumps may switch "
                    "at other times: simulate the new network.",
                    names=listed(names),
                )
            )


def _drawn_pressures(design: Network, today: Network, deviations: list[Deviation], feedback: Feedback) -> Floats:
    """Of steady networks, by drawn model and junction. NaN for a model that does not balance."""
    with DrawnEngine(design, today, AT_THE_START, feedback) as engine:
        runs = [engine.pressures(deviation) for deviation in deviations]
    return np.array([np.full(len(today.junctions), np.nan) if run is None else run[0] for run in runs])


def margins_m(steady: Network, deviations: list[Deviation], feedback: Feedback) -> Floats:
    """How far each junction's pressure may be below the model's, on all but the worst of the drawn models."""
    own, *drawn = _drawn_pressures(steady, steady, [NO_DEVIATION, *deviations], feedback)
    falls = np.nan_to_num(own - np.array(drawn))
    return falls[np.argsort(-falls.mean(axis=1), kind="stable")[ROBUST_FAILURES:]].max(axis=0, initial=0)


def gain_range(
    steady: Network, designed: Network, service_m: float, deviations: list[Deviation], feedback: Feedback
) -> tuple[float, float] | None:
    """The 10th and 90th percentiles of the share of the deficit that is removed. None if no drawn model has one."""
    demands = np.array(
        [[max(j.demand_lps, 0) * one.demand_factor.get(j.id, 1) for j in steady.junctions] for one in deviations]
    )
    before, after = (_drawn_pressures(one, steady, deviations, feedback) for one in (steady, designed))
    old, new = (np.nansum(demands * np.maximum(service_m - pressures, 0), axis=1) for pressures in (before, after))
    known = (old > 0) & ~np.isnan(after).all(axis=1)
    if not known.any():
        return None
    low, high = np.percentile(1 - new[known] / old[known], (10, 90)).tolist()
    return low, high
