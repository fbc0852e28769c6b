"""Runs a network through a repair, pressure-driven, with a segment shut."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...feedback import Feedback
from ...hydraulics import toolkit as en
from ...hydraulics.period import PeriodEngine
from ...hydraulics.series import joined_in_series
from ...network.model import Network
from ...types import Bools, Floats, Ints
from ...units import HOUR
from ..options import FailureOptions
from ..steady.laws import wagner
from ..steady.solver import ACCURACY, closable, seepage_lps

# A tank that empties and refills by the second is not worth following for ever.
_MOST_STEPS_EACH = 300
_MOST_UNBALANCED = 0.1
_DRY_SHARE = 0.05


@dataclass(frozen=True)
class Run:
    """By junction, or by tank. Times are hours from the shut-off, and NaN for never."""

    delivered_m3: Floats
    short_h: Floats
    """The hours of full supply that were missed."""
    dry_at_h: Floats
    empty_at_h: Floats
    balanced: bool


class Moment(NamedTuple):
    """A step of a run."""

    seconds: float
    demand_lps: Floats
    flows_lps: Floats
    spare_m3: Floats


class RepairEngine(PeriodEngine):
    """Takes and gives arrays in the numbering of its network. Pressures are read where ``watched``."""

    def __init__(self, network: Network, options: FailureOptions, watched: Bools, feedback: Feedback) -> None:
        self._count = len(network.junctions)
        network, self._junctions, parts, self._signs = joined_in_series(network, watched)
        model, links = closable(network)
        self._links = links[parts]
        self._limits = options.min_pressure_m, options.service_pressure_m
        model = model.with_options(
            demand_model="PDA",
            minimum_pressure=options.min_pressure_m,
            required_pressure=options.service_pressure_m,
            pressure_exponent=0.5,
            accuracy=ACCURACY,
            # Links at empty tanks can switch for ever. The last trials hold them, and the tank guard checks the result.
            trials=30,
            extra_trials=10,
        )
        super().__init__(model, network.options.duration, ACCURACY, feedback)
        self._feedback = feedback
        self._watched = np.flatnonzero(watched[self._junctions] | self._draws[: len(self._junctions)])
        self._ground = network.graph.elevation[self._watched]
        self._emitters = np.array([junction.emitter for junction in network.junctions])[self._watched]
        self._read_heads = self.node_reader(en.HEAD, self._watched, self.units.length)
        self._read_sources = self.node_reader(en.DEMAND, np.flatnonzero(self.graph.is_source), self.units.flow)
        times = range(0, network.options.duration + 1, network.options.pattern_timestep)
        self._asked = [self._demands.at(time)[self._watched] for time in times]
        # Every demand is set afresh, so that none differs in its last digit by whether it has been changed before.
        self._drawn_shares = np.full(self.graph.node_count, np.nan)

    def run(self, shut: Ints, shares: Floats, repair_s: float, observe: Callable[[Moment], None] | None = None) -> Run:
        """Volumes and hours count until ``repair_s``; times of running dry, until the network's duration."""
        options, watched = self.network.options, self._watched
        shares = np.append(shares[self._junctions], np.ones(self.graph.node_count - len(self._junctions)))
        self.isolate(self._links[shut], shares)
        self._begin()
        litres, short_s = np.zeros((2, len(watched)))
        dry_at, empty_at = np.full(len(watched), np.nan), np.full(len(self.tanks.nodes), np.nan)
        now = unbalanced_s = 0
        for _ in range(_MOST_STEPS_EACH * len(self._asked)):
            self._feedback.step()
            asked = self._asked[now // options.pattern_timestep] * shares[watched]
            balanced, met = self._share_met(asked)
            dry_at[(met < _DRY_SHARE) & np.isnan(dry_at)] = now
            empty_at[self.tanks.at_floor & np.isnan(empty_at)] = now
            state = (self._by_junction(asked), self._given_flows(), self.tanks.spare_m3()) if observe else None
            length = self._advance()
            counted = max(min(length, repair_s - now), 0)
            litres += counted * met * np.maximum(asked, 0)
            short_s += counted * (1 - met)
            unbalanced_s += 0 if balanced else length
            if observe and state and counted:
                observe(Moment(counted, *state))
            now += length
            if not length or now >= options.duration or unbalanced_s > _MOST_UNBALANCED * options.duration:
                break
        return Run(
            delivered_m3=self._by_junction(litres / 1000),
            short_h=self._by_junction(short_s / HOUR),
            dry_at_h=self._by_junction(dry_at / HOUR, np.nan),
            empty_at_h=empty_at / HOUR,
            balanced=unbalanced_s + max(options.duration - now, 0) <= _MOST_UNBALANCED * options.duration,
        )

    def _by_junction(self, values: Floats, elsewhere: float = 0.0) -> Floats:
        every = np.full(self._count, elsewhere)
        every[self._junctions[self._watched]] = values
        return every

    def _given_flows(self) -> Floats:
        return self.flows()[self._links] * self._signs

    def _share_met(self, asked: Floats) -> tuple[bool, Floats]:
        """Whether the step balanced, and the share of its demand that each watched junction gets.

        From warm, EPANET 2.2 can stop after one trial with every demand at its full value. A solve at lower demands
        makes it go on.
        """
        balanced, supplied = self._solve()
        met, astray = self._on_the_curve(asked, supplied)
        if astray:
            with self.solver_settings({en.DEMAND_MULTIPLIER: 0.9 * self.network.options.demand_multiplier}):
                self.solve_step()
            balanced = self.solve_step() or self._retry()
            met = self._on_the_curve(asked, supplied)[0]
        return balanced, met

    def _on_the_curve(self, asked: Floats, supplied: Bools) -> tuple[Floats, bool]:
        """The shares that the pressures allow, and whether the sources give other than that."""
        options, live = self.network.options, supplied[self._watched]
        pressure = (self._read_heads() - self._ground) * options.specific_gravity
        met = wagner(pressure, *self._limits) * live
        if not ((met < 1) & live & (asked > 0)).any():
            return met, False
        emitted = (self._emitters * live * np.maximum(pressure, 0) ** options.emitter_exponent).sum()
        seeping = seepage_lps(pressure[live & (asked > 0)], *self._limits).sum()
        drawn = np.where(asked > 0, asked * met, asked * live).sum() + emitted + seeping
        missing = (asked * (live - met))[asked > 0].sum()
        return met, abs(drawn + self._read_sources().sum()) > 0.002 + 2e-5 * abs(drawn) + 0.03 * missing
