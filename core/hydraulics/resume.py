"""A network that takes up a run part of the way through."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..network import tokens as tk
from ..network.model import Network
from ..types import Ints
from ..units import DAY

_FAR_FUTURE_S = 1000 * DAY


def resumed(network: Network, moment: Network, start_s: int, span_s: int, step_s: int) -> Network:
    """The ``network`` with its time 0 at ``start_s``, and with the tanks and links of its snapshot at that ``moment``.

    Patterns are averaged over steps of ``step_s``, which may be longer than their own.
    """
    options, speeds = network.options, {pump.pattern for pump in network.pumps}
    edges = start_s + options.pattern_start + step_s * np.arange(math.ceil(span_s / step_s) + 2)
    patterns = {
        name: _sampled(values, edges, options.pattern_timestep)
        if name in speeds
        else _averaged(values, edges, options.pattern_timestep)
        for name, values in network.patterns.items()
        if values
    }
    return replace(
        network,
        tanks=moment.tanks,
        pipes=moment.pipes,
        valves=moment.valves,
        pumps=tuple(replace(now, pattern=pump.pattern) for now, pump in zip(moment.pumps, network.pumps)),
        patterns=patterns,
        controls=tuple(filter(None, (_later_control(line, start_s) for line in network.controls))),
        rules=tuple(_later_rule(line, start_s) for line in network.rules),
    ).with_options(
        duration=span_s,
        hydraulic_timestep=step_s,
        pattern_timestep=step_s,
        report_timestep=step_s,
        rule_timestep=options.rule_timestep or max(options.longest_step // 10, 1),
        pattern_start=0,
        report_start=0,
        start_clocktime=(options.start_clocktime + start_s) % DAY,
    )


def coarsened(network: Network, step_s: int) -> Network:
    """With steps of ``step_s``, and its patterns averaged over them. They still repeat."""
    options, speeds = network.options, {pump.pattern for pump in network.pumps}
    own, patterns = options.pattern_timestep, {}
    for name, values in network.patterns.items():
        edges = options.pattern_start + np.arange(0, math.lcm(len(values) * own, step_s) + 1, step_s)
        patterns[name] = (_sampled if name in speeds else _averaged)(values, edges, own) if values else values
    steps = dict.fromkeys(("hydraulic_timestep", "pattern_timestep", "report_timestep"), step_s)
    return replace(network, patterns=patterns).with_options(**steps, pattern_start=0, report_start=0)


def _sampled(values: tuple[float, ...], edges: Ints, own_step_s: int) -> tuple[float, ...]:
    """A pump is on or off, never half of each."""
    return tuple(values[edge // own_step_s % len(values)] for edge in edges[:-1].tolist())


def _averaged(values: tuple[float, ...], edges: Ints, own_step_s: int) -> tuple[float, ...]:
    steps = np.arange(edges[0] // own_step_s, edges[-1] // own_step_s + 2)
    totals = np.append(0, np.cumsum(np.array(values)[steps[:-1] % len(values)]))
    return tuple(
        (np.diff(np.interp(edges, steps * own_step_s, totals)) * own_step_s / np.diff(edges)).round(12).tolist()
    )


def _later_control(line: str, start_s: int) -> str:
    """Empty for one whose time has passed."""
    words = tk.split(line)
    if words[3:5] != ["AT", "TIME"]:
        return line
    remaining = tk.seconds(words[5:6]) - start_s
    return tk.join([*words[:5], tk.clock(remaining), *words[6:]]) if remaining >= 0 else ""


def _later_rule(line: str, start_s: int) -> str:
    words = tk.split(line)
    if words[1:3] != ["SYSTEM", "TIME"]:
        return line
    remaining = tk.seconds(words[4:]) - start_s
    if remaining >= 0:
        return tk.join([*words[:4], tk.clock(remaining)])
    always_holds = words[3] in (">", ">=", "ABOVE", "<>", "NOT")
    return tk.join([*words[:3], "<" if always_holds else ">", tk.clock(_FAR_FUTURE_S)])
