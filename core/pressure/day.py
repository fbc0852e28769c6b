"""A network run through the day with some PRVs set and some pipes closed, and what it must keep."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.engine import Engine
from ..hydraulics.period import PeriodEngine, Step
from ..messages import InputError
from ..network.model import Network
from ..service.pressure import ROUNDING_M, PressureRule, customers_in
from ..types import Bools, Floats, Ints


@dataclass(frozen=True)
class DayRun:
    """Heads in m and flows in L/s have a row a time. A node that is cut off has NaN. Flows are read only if wanted."""

    heads: Floats
    flows: Floats
    pressures: Floats
    """Of the junctions of the network as it was given."""
    levels: Floats
    """Of the tanks."""
    steps: int = 0
    """That EPANET took. Tanks at their limits can make them many more than the times."""

    @property
    def mean_flows(self) -> Floats:
        return self.flows.mean(axis=0)

    def mean_m(self, customers: Bools) -> float:
        return float(np.nanmean(self.pressures[:, customers]))

    def first(self, steps: int) -> DayRun:
        return DayRun(self.heads[:steps], self.flows[:steps], self.pressures[:steps], self.levels[:steps])


def hold(engine: Engine, settings: dict[str, float], closed: tuple[str, ...]) -> None:
    index = engine.network.link_index
    engine.held = {(en.SETTING, index[name]): value / engine.units.setting("PRV") for name, value in settings.items()}
    engine.held.update({(en.STATUS, index[name]): 0.0 for name in closed})


class DayEngine(PeriodEngine):
    def __init__(self, network: Network, times: Ints, junctions: int, feedback: Feedback) -> None:
        super().__init__(network, times[-1], feedback=feedback)
        self._times, self._count, self._feedback = times, junctions, feedback.part(0, 0)

    def day(self, settings: dict[str, float], closed: tuple[str, ...] = (), with_flows: bool = False) -> DayRun | None:
        """None if it does not balance."""
        hold(self, settings, closed)
        graph, steps = self.graph, self.steps_solved

        def read(step: Step) -> Floats:
            heads = np.where(step.lasting, self.heads(), np.nan)
            return np.append(heads, self.flows()) if with_flows else heads

        values = self.sampled(self._times, read, self._feedback)
        if values is None:
            return None
        heads, flows = np.hsplit(values, [graph.node_count])
        levels = (heads - graph.elevation)[:, graph.tanks]
        return DayRun(heads, flows, self.network.pressures(heads)[:, : self._count], levels, self.steps_solved - steps)


def day_times(network: Network) -> Ints:
    options = network.options
    return np.union1d(np.arange(0, options.duration, options.longest_step), [options.duration])


def run_day(network: Network, times: Ints, junctions: int, feedback: Feedback) -> DayRun:
    """Raises ``InputError`` if it does not balance."""
    with DayEngine(network, times, junctions, feedback) as engine:
        day = engine.day({}, with_flows=True)
        if day is None:
            raise InputError(engine.unbalanced_message(list(engine.unsettled)))
        engine.report_run([], feedback)
    return day


class OwnSteps:
    """The rule for pressure at a model's own steps, for a search that takes longer ones."""

    def __init__(self, today: Network, service_m: float, feedback: Feedback) -> None:
        self._today, self._times, self._feedback = today, day_times(today), feedback.quiet()
        self._count = len(today.junctions)
        pressures = run_day(today, self._times, self._count, self._feedback).pressures
        self._rule = PressureRule(pressures, customers_in(today, self._times), service_m)

    def margin_lacking_m(self, design: Network) -> Floats:
        """What each junction lacks. All lack without end if the design does not balance."""
        design = replace(design, patterns=self._today.patterns, options=self._today.options)
        with DayEngine(design, self._times, self._count, self._feedback) as engine:
            day = engine.day({})
        lacking = self._rule.shortfall_m(day.pressures) if day else np.full(self._count, np.inf)
        return np.where(lacking > ROUNDING_M, lacking, 0)
