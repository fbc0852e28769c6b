"""Failure consequence against plain WNTR: the same answers, and how much sooner."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import wntr

from mainstay.core import DemandLaw, FailureOptions, IsolationValve, failure_consequence, place_new_valves, read_inp
from mainstay.core.failure.isolation.segments import Segments
from scripts.headless import run

from .common import QUIET, as_layers, network_file, peak_memory_mb, plain_wntr, table, timed
from .outage_oracle import losses

_SAMPLE = 20
# At its usual accuracy a plain run can leave demands off their pressure curve: by 0.2 L/s on C-Town.
_FINE = 1e-5


def _delivered(path: Path, closed: list[str], accuracy: float | None = None, hours: int = 0) -> tuple[Any, float]:
    """L/s at each junction at hour 0, and the seconds that the simulator took."""
    model = wntr.network.WaterNetworkModel(str(path))
    model.options.time.duration, hydraulic = 3600 * hours, model.options.hydraulic
    hydraulic.demand_model, hydraulic.minimum_pressure, hydraulic.required_pressure = "PDA", 6, 28
    hydraulic.accuracy = accuracy or hydraulic.accuracy
    for name, control in list(model.controls()):
        if any(action.target()[0].name in closed for action in control.actions()):
            model.remove_control(name)
    for link in map(model.get_link, closed):
        link.initial_status = "Closed"
        if link.link_type == "Pipe":
            link.check_valve = False
    results, seconds = timed(lambda: plain_wntr(model))
    return 1000 * results.node["demand"].iloc[0][model.junction_name_list], seconds


def agreement(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        path = network_file(data, name)
        result = failure_consequence(
            read_inp(path, QUIET), FailureOptions(hour=0, redistribute=False, rate_valves=False, repair_hours=0), QUIET
        )
        before, segments = _delivered(path, [], _FINE)[0], result.segments
        losing = sorted(
            (s for s, loss in enumerate(result.losses) if loss.lost_lps > 0.1), key=lambda s: -result.losses[s].lost_lps
        )
        errors = []
        for segment in losing[:: max(len(losing) // _SAMPLE, 1)]:
            closed = [result.network.links[link].id for link in set(segments.link[segments.pieces[segment]])]
            errors.append(
                abs(
                    result.losses[segment].lost_lps / (before - _delivered(path, closed, _FINE)[0]).clip(lower=0).sum()
                    - 1
                )
            )
        return name, len(errors), 100 * max(errors)

    table(
        "Lost demand against plain WNTR, outages over 0.1 L/s",
        ("Network", "Closures", "Worst difference (%)"),
        map(row, ("Net3", "ky4", "C-Town", "ky8_v")),
    )


def hard_networks(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        one, two = (
            failure_consequence(network, FailureOptions(rate_valves=False, threads=threads, repair_hours=0), QUIET)
            for threads in (1, 2)
        )
        return (
            name,
            len(one.score),
            100 * float(np.mean(~np.isnan(one.score))),
            bool(np.array_equal(one.score, two.score, equal_nan=True)),
        )

    table(
        "Networks that are hard to balance",
        ("Network", "Pipes", "Scored (%)", "Same on 1 and 2 threads"),
        map(row, ("BIWS", "PacificCity", "ky15")),
    )


def segment_time(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        valves = [IsolationValve(pipe.id, pipe.id, 0.0) for pipe in network.pipes[::2]]
        seconds = min(timed(lambda: Segments(network, valves))[1] for _ in range(3))
        return name, len(network.pipes), 1e6 * seconds / len(network.pipes)

    table("Finding segments", ("Network", "Pipes", "µs a pipe"), map(row, ("ky4", "Net6", "NJ1", "Vitens-benchmark")))


def speed(data: Path) -> None:
    def row(name: str, hours: int) -> tuple[Any, ...]:
        path = network_file(data, name)
        layers, outputs = as_layers(path), dict.fromkeys(("OUT_PIPES", "OUT_SEGMENTS", "OUT_VALVES"), "memory:")
        seconds = timed(
            lambda: run("failureconsequence", **layers, **outputs, REPAIR_HOURS=hours, OUT_REPORT="TEMPORARY_OUTPUT")
        )[1]
        memory, pipes = peak_memory_mb(), [pipe.id for pipe in read_inp(path, QUIET).pipes]
        each = np.mean([_delivered(path, [pipe], hours=hours)[1] for pipe in np.random.default_rng(1).choice(pipes, 8)])
        return name, hours, seconds, 1000 * seconds / len(pipes), 1000 * each, each * len(pipes) / seconds, memory

    header = ("Network", "Repair (h)", "Seconds", "ms a pipe", "EpanetSimulator, ms a pipe", "Times faster", "Peak MB")
    table("Every pipe, layers to layers", header, map(row, ("Net6", "Net6", "BWSN_Network_2"), (0, 8, 0)))


def repairs(data: Path) -> None:
    def rows(name: str) -> Iterator[tuple[Any, ...]]:
        path = network_file(data, name)
        network = read_inp(path, QUIET)
        # The plain runs must first reach the hour, which on these two takes longer than the repair.
        hour = 0 if name in ("C-Town", "L-TOWN") else None
        for hours in (8, 24):
            options = FailureOptions(hour=hour, repair_hours=hours, redistribute=False)
            result, seconds = timed(partial(failure_consequence, network, options, QUIET))
            links = (set(result.segments.link[pieces]) for pieces in result.segments.pieces[: len(result.losses)])
            closures = [[result.network.links[link].id for link in some] for some in links]
            truth = losses(path, closures, result.repair_start_s, (hours,))
            true, ours = np.nan_to_num(truth[0][:, 0]), np.nan_to_num(result.amounts)
            worst = np.argsort(-true, kind="stable")[:20]
            sound = worst[truth[1][worst] < 0.02 * true[worst] + 1]
            hidden = (true >= 0.05 * result.measure.a_day) & (result.measure.classify(ours) <= 2)
            found = len(set(worst) & set(np.argsort(-ours, kind="stable")[:20]))
            error = 100 * np.abs(ours[sound] / true[sound] - 1).max()
            yield name, hours, found, len(sound), error, int(hidden.sum()), seconds

    header = (
        "Network",
        "Hours",
        "Of the worst 20",
        "Of those, in mass balance",
        "Worst error (%)",
        "Hidden",
        "Seconds",
    )
    names = ("Net3", "C-Town", "ky4", "L-TOWN", "ky8_v")
    table("Water not delivered, against EPANET 2.3", header, (row for name in names for row in rows(name)))


def new_valves(data: Path) -> None:
    def expected(network: Any, valves: Any) -> float:
        options = FailureOptions(tuple(valves), law=DemandLaw.CONNECTIVITY, rate_valves=False)
        segments = failure_consequence(network, options, QUIET).segment_table()
        return float(segments["length_m"] @ segments["lost_lps"])

    def row(name: str) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        found, seconds = timed(lambda: place_new_valves(network, feedback=QUIET))
        return (
            name,
            100 * sum(found.gains),
            100 - 100 * expected(network, found.valves) / expected(network, ()),
            seconds,
        )

    table("Ten new valves", ("Network", "Gain (%)", "By connectivity (%)", "Seconds"), map(row, ("ky8_v", "ky24_v")))


BENCHMARKS = (repairs, new_valves, agreement, hard_networks, segment_time, speed)
