"""Runs a network through a repair, pressure-driven, with a segment shut."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...feedback import Feedback
from ...hydraulics import toolkit as en
from ...hydraulics.engine import DEFAULT_ACCURACY
from ...hydraulics.period import PeriodEngine, Step
from ...hydraulics.series import joined_in_series
from ...network.model import Network
from ...types import Bools, Floats, Ints
from ...units import HOUR
from ..options import FailureOptions
from ..steady.laws import wagner
from ..steady.solver import balance_noise_lps, closable, seepage_lps

# Our choices. A tank that empties and refills by the second is not worth following for ever.
_MOST_STEPS_A_PATTERN_STEP = 300
# A run counts if no more than this share of its time is unbalanced.
_MOST_UNBALANCED = 0.1
# A junction has lost its water once it gets less than this share of its demand.
_DRY_SHARE = 0.05
# Links at empty tanks can switch for ever. The extra trials hold them, and the tank guard checks the result.
_TRIALS, _EXTRA_TRIALS = 30, 10
# A step is solved again if its mass balance is off by this share of the demand that is not met.
_MOST_IMBALANCE = 0.03
# Any lower demand makes EPANET go on with its trials.
_NUDGE = 0.9


@dataclass(frozen=True)
class RepairRun:
    """By junction, or by tank. Times are hours from the shut-off, and NaN for never."""

    delivered_m3: Floats
    short_h: Floats
    """The hours of full supply that were missed."""
    dry_at_h: Floats
    empty_at_h: Floats
    balanced: bool
    """Through the repair itself."""
    followed_h: float
    """How far the times of running dry can be trusted, in the repair and beyond it."""


class RepairStep(NamedTuple):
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
            accuracy=DEFAULT_ACCURACY,
            trials=_TRIALS,
            extra_trials=_EXTRA_TRIALS,
        )
        super().__init__(model, network.options.duration, DEFAULT_ACCURACY, feedback)
        self._feedback = feedback
        self._watched = np.flatnonzero(watched[self._junctions] | self.draws[: len(self._junctions)])
        self._emitters = np.array([junction.emitter for junction in network.junctions])[self._watched]
        self._read_pressures = self.pressure_reader(self._watched)
        times = range(0, network.options.duration + 1, network.options.pattern_timestep)
        self._asked = self.demands.of_junctions(times)[:, self._watched]
        self.forget_demands()

    def run(
        self, shut: Ints, shares: Floats, repair_s: float, observe: Callable[[RepairStep], None] | None = None
    ) -> RepairRun:
        """Volumes and hours count until ``repair_s``; times of running dry, until the network's duration."""
        options, watched = self.network.options, self._watched
        shares = np.append(shares[self._junctions], np.ones(self.graph.node_count - len(self._junctions)))
        self.isolate(self._links[shut], shares)
        litres, short_s = np.zeros((2, len(watched)))
        dry_at, empty_at = np.full(len(watched), np.nan), np.full(len(self.tanks.nodes), np.nan)
        solved_s = repair_solved_s = unbroken_s = 0.0
        for step in islice(self.steps(), _MOST_STEPS_A_PATTERN_STEP * len(self._asked)):
            self._feedback.step()
            asked = self._asked[step.time // options.pattern_timestep] * shares[watched]
            balanced, met = self._share_met(step, asked)
            dry_at[(met < _DRY_SHARE) & np.isnan(dry_at)] = step.time
            empty_at[self.tanks.at_floor & np.isnan(empty_at)] = step.time
            state = (self._by_junction(asked), self._given_flows(), self.tanks.spare_m3()) if observe else None
            end_s = step.time + self.end_step()
            repairing_s = max(min(end_s, repair_s) - step.time, 0)
            litres += repairing_s * met * np.maximum(asked, 0)
            short_s += repairing_s * (1 - met)
            if observe and state and repairing_s:
                observe(RepairStep(repairing_s, *state))
            if balanced:
                solved_s += end_s - step.time
                repair_solved_s += repairing_s
                unbroken_s = end_s if unbroken_s == step.time else unbroken_s
            if end_s >= options.duration or end_s - solved_s > _MOST_UNBALANCED * options.duration:
                break
        is_whole = solved_s >= (1 - _MOST_UNBALANCED) * options.duration
        return RepairRun(
            delivered_m3=self._by_junction(litres / 1000),
            short_h=self._by_junction(short_s / HOUR),
            dry_at_h=self._by_junction(dry_at / HOUR, np.nan),
            empty_at_h=empty_at / HOUR,
            balanced=repair_solved_s >= (1 - _MOST_UNBALANCED) * repair_s,
            followed_h=(options.duration if is_whole else unbroken_s) / HOUR,
        )

    def _by_junction(self, values: Floats, elsewhere: float = 0.0) -> Floats:
        every = np.full(self._count, elsewhere)
        every[self._junctions[self._watched]] = values
        return every

    def _given_flows(self) -> Floats:
        return self.flows()[self._links] * self._signs

    def _share_met(self, step: Step, asked: Floats) -> tuple[bool, Floats]:
        """Whether the step balanced, and the share of its demand that each watched junction gets.

        From warm, EPANET 2.2 can stop after one trial with every demand at its full value. A solve at lower demands
        makes it go on.
        """
        met, is_off_curve = self._wagner_shares(asked, step.supplied)
        if not is_off_curve:
            return step.balanced, met
        with self.solver_settings({en.DEMAND_MULTIPLIER: _NUDGE * self.network.options.demand_multiplier}):
            self.solve_step()
        return self.solve_again(), self._wagner_shares(asked, step.supplied)[0]

    def _wagner_shares(self, asked: Floats, supplied: Bools) -> tuple[Floats, bool]:
        """The shares that the pressures allow, and whether the sources give other than that."""
        live, pressure = supplied[self._watched], self._read_pressures()
        met = wagner(pressure, *self._limits) * live
        if not ((met < 1) & live & (asked > 0)).any():
            return met, False
        emitted = (self._emitters * live * np.maximum(pressure, 0) ** self.network.options.emitter_exponent).sum()
        seeping = seepage_lps(pressure[live & (asked > 0)], *self._limits).sum()
        drawn = np.where(asked > 0, asked * met, asked * live).sum() + emitted + seeping
        unmet = (asked * (live - met))[asked > 0].sum()
        return met, abs(drawn + self.source_outflows().sum()) > balance_noise_lps(abs(drawn)) + _MOST_IMBALANCE * unmet
