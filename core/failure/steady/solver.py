"""Pressure-driven solves of a steady network with links closed and demands changed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...feedback import LOG, Feedback
from ...hydraulics import toolkit as en
from ...hydraulics.engine import DEFAULT_ACCURACY, RETRY_SETTINGS, Engine
from ...network.edit import fresh_name
from ...network.elements import Junction
from ...network.model import Network
from ...numeric import TINY
from ...types import Bools, Floats, Ints
from ...units import FOOT
from ..options import DemandLaw, FailureOptions
from .laws import sine, wagner

Law = Callable[[Floats, float, float], Floats]
# Tried in turn until a solve balances with its demands on their curve.
# Hard networks, such as BIWS, need the later ones.
_ATTEMPTS: tuple[dict[int, float], ...] = (
    {},
    {en.ACCURACY: 1e-5, en.TRIALS: 100},
    *RETRY_SETTINGS,
    *({**settings, en.ACCURACY: 1e-5} for settings in RETRY_SETTINGS),
    {en.ACCURACY: 1e-7, en.TRIALS: 300, en.DAMPLIMIT: 0.01},
)
# Pressure-driven solves take more trials than some files allow. This is the default of EPANET's own program.
_LEAST_TRIALS = 40
# EPANET bounds a demand by a steep slope, not a wall: this much passes for each metre beyond either end of the curve.
_SEEPAGE_LPS_M = 28.317e-8 / FOOT
# The solver's own noise in a mass balance, at its default accuracy: in L/s, as a share of demand, and of what emitters
# draw.
_NOISE_LPS, _NOISE_OF_DEMAND, _NOISE_OF_EMITTERS = 0.002, 2e-5, 0.002
_PRESSURE_NOISE_M = 0.01
# The damping of each round of the sine law's fixed point. In 200 trials it took at most 21 rounds.
_DAMPINGS = (1.0,) * 2 + (0.7,) * 18 + (0.3,) * 60
# Of a junction's demand. The multiplier stays above zero, so that a starved junction can draw again.
_SINE_TOLERANCE, _LEAST_MULTIPLIER = 5e-4, 0.01


def seepage_lps(pressure: Floats, least: float, service: float) -> Floats:
    return _SEEPAGE_LPS_M * (pressure - np.clip(pressure, least, service))


def balance_noise_lps(demand_lps: float) -> float:
    return _NOISE_LPS + _NOISE_OF_DEMAND * demand_lps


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
    links[len(network.pipes) :] += len(checks)
    return replace(network, pipes=tuple(pipes), junctions=tuple(junctions)), links


class ScenarioEngine(Engine):
    """Takes and gives arrays in the numbering of the steady network that it was opened on."""

    def __init__(self, network: Network, options: FailureOptions, feedback: Feedback = LOG) -> None:
        self._limits = options.min_pressure_m, options.service_pressure_m
        self._is_sine = options.law == DemandLaw.SINE
        model, self._links = closable(network)
        # Under the sine law EPANET follows a straight line, and multipliers bend it onto the curve.
        model = model.with_options(
            demand_model="PDA",
            minimum_pressure=0.0 if self._is_sine else options.min_pressure_m,
            required_pressure=options.service_pressure_m,
            pressure_exponent=1.0 if self._is_sine else 0.5,
            trials=max(network.options.trials, _LEAST_TRIALS),
            extra_trials=0,
        )
        super().__init__(model, DEFAULT_ACCURACY, feedback)
        junctions = np.arange(len(network.junctions))
        # Every value is set afresh, so that none differs in its last digit by whether it has been changed before.
        self._demand = np.full(len(junctions), np.nan)
        self._emitter = np.array([junction.emitter for junction in network.junctions])
        self._already_closed = network.graph.closed
        self._junction_pressures = self.pressure_reader(junctions)
        self._junction_outflows = self.node_reader(en.DEMAND, junctions, self.units.flow)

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
        return np.where(demand > 0, demand * law(pressure, *self._limits), demand)

    def _balance(self, shut: Ints, demand: Floats) -> Floats | None:
        """Always from cold: warm, EPANET 2.2 stops after one trial with every demand at its full value."""
        changed = np.flatnonzero(demand != self._demand)
        self.project.set_demands(0, changed, demand[changed] / self.units.flow)
        self._demand = demand
        if not self.solve_afresh(shut):
            return None
        pressure = self._junction_pressures()
        return pressure if self._on_curve(demand, pressure) else None

    def _on_curve(self, demand: Floats, pressure: Floats) -> bool:
        """A mass balance, since EPANET can report success with demands off its own pressure curve."""
        law, options = _straight if self._is_sine else wagner, self.network.options
        emitted = np.zeros(len(demand))
        at = self.emitters.junctions[self.emitters.is_on]
        emitted[at] = self._emitter[at] * np.abs(pressure[at]) ** options.emitter_exponent
        emitted += seepage_lps(pressure, options.minimum_pressure, options.required_pressure) * (demand > 0)
        tolerance = balance_noise_lps(np.abs(demand).sum()) + _NOISE_OF_EMITTERS * np.abs(emitted).sum()
        imbalance = self._delivered(demand, pressure, law).sum() + emitted.sum() + self.source_outflows().sum()
        # When the totals agree there is no need to read every junction.
        if abs(imbalance) <= tolerance / 2:
            return True
        drawn = self._junction_outflows() - emitted
        low = self._delivered(demand, pressure - _PRESSURE_NOISE_M, law)
        high = self._delivered(demand, pressure + _PRESSURE_NOISE_M, law)
        return bool(np.abs(drawn - np.clip(drawn, low, high)).sum() <= tolerance)

    def _follow_sine(self, shut: Ints, demand: Floats, guess: Floats | None) -> Floats | None:
        """A damped fixed-point iteration on demand multipliers m: m += damping (sine(h) / straight(h) - m)."""

        def wanted(pressure: Floats) -> Floats:
            line = _straight(pressure, *self._limits)
            ratio = np.maximum(sine(pressure, *self._limits) / np.fmax(line, TINY), _LEAST_MULTIPLIER)
            return np.where((demand > 0) & (line > 0), ratio, 1.0)

        multiplier = np.ones(len(demand)) if guess is None else wanted(guess)
        for damping in _DAMPINGS:
            pressure = self._balance(shut, demand * multiplier)
            if pressure is None:
                return None
            error = np.abs(multiplier * _straight(pressure, *self._limits) - sine(pressure, *self._limits))
            if error[demand > 0].max(initial=0) <= _SINE_TOLERANCE:
                return pressure
            multiplier = multiplier + damping * (wanted(pressure) - multiplier)
        return None


def _straight(pressure: Floats, _: float, service: float) -> Floats:
    return np.clip(pressure / service, 0, 1)
