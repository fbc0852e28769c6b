"""A network run through the day with some PRVs set and some pipes closed, and what it must keep."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.engine import Engine
from ..hydraulics.period import PeriodEngine, Step
from ..network.model import Network
from ..types import Bools, Floats, Ints

# What a customer who lacks the service pressure today may lose, and by how much lower a tank may end the day.
AS_TODAY_M, TANK_SLACK_M = 0.02, 0.25


@dataclass(frozen=True)
class Day:
    """Heads in m and flows in L/s have a row a time. A node that is cut off has NaN. Flows are read only if wanted."""

    heads: Floats
    flows: Floats
    pressures: Floats
    """Of the junctions of the network as it was given."""
    levels: Floats
    """Of the tanks."""

    @property
    def mean_flows(self) -> Floats:
        return self.flows.mean(axis=0)


def hold(engine: Engine, settings: dict[str, float], closed: tuple[str, ...]) -> None:
    index = engine.network.link_index
    engine.held = {(en.SETTING, index[name]): value / engine.units.setting("PRV") for name, value in settings.items()}
    engine.held.update({(en.STATUS, index[name]): 0.0 for name in closed})


class DayEngine(PeriodEngine):
    def __init__(self, network: Network, times: Ints, junctions: int, feedback: Feedback) -> None:
        super().__init__(network, times[-1], feedback=feedback)
        self._times, self._count, self._feedback = times, junctions, feedback.part(0, 0)

    def day(self, settings: dict[str, float], closed: tuple[str, ...] = (), with_flows: bool = False) -> Day | None:
        """None if it does not balance."""
        hold(self, settings, closed)
        graph = self.graph

        def read(step: Step) -> Floats:
            heads = np.where(step.lasting, self.heads(), np.nan)
            return np.append(heads, self.flows()) if with_flows else heads

        values = self.sampled(self._times, read, self._feedback)
        if values is None:
            return None
        heads, flows = np.hsplit(values, [graph.node_count])
        heights = heads - graph.elevation
        pressures = heights[:, : self._count] * self.network.options.specific_gravity
        return Day(heads, flows, pressures, heights[:, graph.node_count - len(self.network.tanks) :])


class Limits:
    """Set by today's run."""

    def __init__(self, network: Network, today: Day, customers: Bools, service_m: float) -> None:
        lowest = np.fmin.reduce(today.pressures)
        self.customers, self._supplied = customers & ~np.isnan(lowest), ~np.isnan(today.pressures)
        wanted = np.where(customers, service_m, 0.0)
        self.pressure_m = np.where(
            lowest >= wanted, np.minimum(wanted + 0.005, lowest), lowest - np.where(customers, AS_TODAY_M, 1.0)
        )
        floors = np.array([tank.min_m + 0.1 * (tank.max_m - tank.min_m) for tank in network.tanks])
        self._lowest_levels = np.minimum(floors, today.levels.min(axis=0) - AS_TODAY_M)
        self._last_levels = today.levels[-1] - TANK_SLACK_M

    def spare_m(self, day: Day) -> Floats:
        """For each junction, its least pressure beyond what it needs."""
        spare = np.where(self._supplied, np.nan_to_num(day.pressures - self.pressure_m, nan=-np.inf), np.inf)
        return spare.min(axis=0)

    def tanks_recover(self, day: Day) -> bool:
        return bool(
            (day.levels[-1] >= self._last_levels).all() and (day.levels.min(axis=0) >= self._lowest_levels).all()
        )

    def mean_m(self, day: Day) -> float:
        return float(np.nanmean(day.pressures[:, self.customers]))
