"""Pressure-driven solves of a steady network with links closed and demands changed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...feedback import LOG, Feedback
from ...hydraulics import toolkit as en
from ...hydraulics.engine import RETRY_SETTINGS, Engine
from ...network.edit import fresh_name
from ...network.elements import Junction
from ...network.model import Network
from ...types import Bools, Floats, Ints
from ..options import DemandLaw, FailureOptions
from .laws import sine, wagner

Law = Callable[[Floats, float, float], Floats]
ACCURACY = 1e-3
_ROUNDS = 80
_ATTEMPTS: tuple[dict[int, float], ...] = (
    {},
    {en.ACCURACY: 1e-5, en.TRIALS: 100},
    *RETRY_SETTINGS,
    *({**settings, en.ACCURACY: 1e-5} for settings in RETRY_SETTINGS),
    {en.ACCURACY: 1e-7, en.TRIALS: 300, en.DAMPLIMIT: 0.01},
)
# EPANET bounds a demand by a steep slope, not a wall: this much passes for each metre beyond either end of the curve.
_SEEPAGE_LPS_M = 28.317e-8 / 0.3048
_SINE_TOLERANCE = 5e-4
_PRESSURE_SLACK_M = 0.01


def seepage_lps(pressure: Floats, least: float, service: float) -> Floats:
    return _SEEPAGE_LPS_M * (pressure - np.clip(pressure, least, service))


def closable(network: Network) -> tuple[Network, Ints]:
    """EPANET will not close a check-valve pipe, so each is halved and the plain half is closed in its place.

    New junctions come last among the junctions and new pipes last among the pipes. Also returns where each link went.
    """
    checks = [index for index, pipe in enumerate(network.pipes) if pipe.status == "cv"]
    pipes, junctions = list(network.pipes), list(network.junctions)
    node_names, link_names = set(network.node_index), set(network.link_index)
    for index in checks:
        pipe, middle = pipes[index], fresh_name(pipes[index].id, node_names)
        junctions.append(Junction(middle, network.nodes[network.node_index[pipe.from_node]].elev_m))
        pipes[index] = replace(pipe, from_node=middle, length_m=pipe.length_m / 2, minor_loss=0.0, status="open")
        pipes.append(replace(pipe, id=fresh_name(pipe.id, link_names), to_node=middle, length_m=pipe.length_m / 2))
    links = np.arange(len(network.links))
    return replace(network, pipes=tuple(pipes), junctions=tuple(junctions)), links + len(checks) * (
        links >= len(network.pipes)
    )


class ScenarioEngine(Engine):
    """Takes and gives arrays in the numbering of the steady network that it was opened on."""

    def __init__(self, network: Network, options: FailureOptions, feedback: Feedback = LOG) -> None:
        self._options = options
        self._is_sine = options.law == DemandLaw.SINE
        least, service = options.min_pressure_m, options.service_pressure_m
        model, self._links = closable(network)
        # Under the sine law EPANET follows a straight line, and multipliers bend it onto the curve.
        model = model.with_options(
            demand_model="PDA",
            minimum_pressure=0.0 if self._is_sine else least,
            required_pressure=service,
            pressure_exponent=1.0 if self._is_sine else 0.5,
            trials=max(network.options.trials, 40),
            extra_trials=0,
        )
        super().__init__(model, ACCURACY, feedback)
        junctions = np.arange(len(network.junctions))
        # Every value is set afresh, so that none differs in its last digit by whether it has been changed before.
        self._demand = np.full(len(junctions), np.nan)
        self._emitter = np.array([junction.emitter for junction in network.junctions])
        self._already_closed = network.graph.closed
        self._ground = network.graph.elevation[junctions]
        self._junction_heads = self.node_reader(en.HEAD, junctions, self.units.length)
        self._junction_outflows = self.node_reader(en.DEMAND, junctions, self.units.flow)
        self.source_outflows = self.node_reader(en.DEMAND, np.flatnonzero(self.graph.is_source), self.units.flow)

    def link_flows(self) -> Floats:
        return self.flows()[self._links]

    def solve(
        self, closed: Bools, demand: Floats, live: Bools, guess: Floats | None = None
    ) -> tuple[Floats, Floats] | None:
        """Each junction's pressure (NaN if cut off) and delivered demand, or None if no attempt balances.

        A ``guess`` of the pressures saves rounds under the sine law.
        """
        shut = self._links[closed & ~self._already_closed]
        self.emitters.supply(live)
        for settings in _ATTEMPTS:
            with self.solver_settings(settings):
                pressure = self._follow_sine(shut, demand, guess) if self._is_sine else self._balance(shut, demand)
            if pressure is not None:
                delivered = self._delivered(demand, pressure, sine if self._is_sine else wagner)
                return np.where(live, pressure, np.nan), delivered
        return None

    def _delivered(self, demand: Floats, pressure: Floats, law: Law) -> Floats:
        return np.where(
            demand > 0, demand * law(pressure, self._options.min_pressure_m, self._options.service_pressure_m), demand
        )

    def _balance(self, shut: Ints, demand: Floats) -> Floats | None:
        """Always from cold: warm, EPANET 2.2 stops after one trial with every demand at its full value."""
        changed = np.flatnonzero(demand != self._demand)
        self.project.set_demands(0, changed, demand[changed] / self.units.flow)
        self._demand = demand
        if not self.solve_afresh(shut):
            return None
        pressure = (self._junction_heads() - self._ground) * self.network.options.specific_gravity
        return pressure if self._on_curve(demand, pressure) else None

    def _on_curve(self, demand: Floats, pressure: Floats) -> bool:
        """EPANET can report success with demands off its own pressure curve."""
        law: Law = _straight if self._is_sine else wagner
        emitted = np.zeros(len(demand))
        at = self.emitters.junctions[self.emitters.is_on]
        emitted[at] = self._emitter[at] * np.abs(pressure[at]) ** self.network.options.emitter_exponent
        limits = self.network.options.minimum_pressure, self._options.service_pressure_m
        emitted += seepage_lps(pressure, *limits) * (demand > 0)
        tolerance = 0.002 + 2e-5 * np.abs(demand).sum() + 0.002 * np.abs(emitted).sum()
        # When the totals agree there is no need to read every junction.
        if (
            abs(self._delivered(demand, pressure, law).sum() + emitted.sum() + self.source_outflows().sum())
            <= tolerance / 2
        ):
            return True
        drawn = self._junction_outflows() - emitted
        low, high = (
            self._delivered(demand, pressure + slack, law) for slack in (-_PRESSURE_SLACK_M, _PRESSURE_SLACK_M)
        )
        return bool(np.abs(drawn - np.clip(drawn, low, high)).sum() <= tolerance)

    def _follow_sine(self, shut: Ints, demand: Floats, guess: Floats | None) -> Floats | None:
        limits = self._options.min_pressure_m, self._options.service_pressure_m

        def wanted(pressure: Floats) -> Floats:
            line = _straight(pressure, *limits)
            return np.where(
                (demand > 0) & (line > 0), np.maximum(sine(pressure, *limits) / np.fmax(line, 1e-12), 0.01), 1.0
            )

        multiplier = np.ones(len(demand)) if guess is None else wanted(guess)
        for round_number in range(_ROUNDS):
            pressure = self._balance(shut, demand * multiplier)
            if pressure is None:
                return None
            if (
                np.abs(multiplier * _straight(pressure, *limits) - sine(pressure, *limits))[demand > 0].max(initial=0)
                <= _SINE_TOLERANCE
            ):
                return pressure
            damping = 1.0 if round_number < 2 else 0.7 if round_number < 20 else 0.3
            multiplier = multiplier + damping * (wanted(pressure) - multiplier)
        return None


def _straight(pressure: Floats, _: float, service: float) -> Floats:
    return np.clip(pressure / service, 0, 1)
