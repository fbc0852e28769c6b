"""Link mains, judged by running every failure again on the network that they make."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from mainstay.core import (
    Catalogue,
    FailureOptions,
    LinkOptions,
    Network,
    failure_consequence,
    place_links,
    read_inp,
    write_inp,
)
from mainstay.core.failure.steady.study import Study
from mainstay.core.hydraulics.demands import chosen_time, through_its_cycle
from mainstay.core.links.mains import Main, with_mains
from mainstay.core.links.routes import Route, Routes
from mainstay.core.prices import BUILT_IN

from .common import QUIET, network_file, peak_memory_mb, table, timed

BY_LENGTH = Catalogue(BUILT_IN.diameters_mm, (1.0,) * len(BUILT_IN.diameters_mm))


def _at_the_peak(data: Path, name: str) -> tuple[Network, FailureOptions]:
    network = read_inp(data / "valves" / f"{name}.inp" if name.endswith("_v") else network_file(data, name), QUIET)
    hour = chosen_time(through_its_cycle(network, None, QUIET), None, QUIET) / 3600
    return network, FailureOptions(hour=hour, rate_valves=False)


def _loss(network: Network, options: FailureOptions) -> float:
    """Water not delivered times length, from the network's own INP file."""
    with tempfile.TemporaryDirectory() as folder:
        write_inp(network, Path(folder, "linked.inp"), QUIET)
        network = read_inp(Path(folder, "linked.inp"), QUIET)
    return float(np.nansum(failure_consequence(network, options, QUIET).pipe_table()["lost_m3"] * network.graph.length))


def _simply_linked(network: Network, options: FailureOptions, money: float) -> Network:
    """For each worst outage in turn, the shortest link from what it cuts off to a junction that keeps its water."""
    today, routes, mains = failure_consequence(network, options, QUIET), Routes(network, LinkOptions(), QUIET), []
    lengths = np.array([today.length_of(segment) for segment in range(len(today.losses))])
    linked = np.zeros(len(network.nodes), dtype=bool)
    with Study(network, options, QUIET) as study:
        for segment in np.argsort(-np.nan_to_num(today.amounts * lengths), kind="stable")[:300].tolist():
            live = study.lasting_isolator.isolate([segment]).live
            dead = ~live
            dead[study.segments.nodes[segment]] = False
            fitting = np.flatnonzero(dead[routes.pairs].any(axis=1) & live[routes.pairs].any(axis=1))
            pair = fitting[routes.length_m[fitting].argmin()] if len(fitting) else None
            if pair is not None and routes.length_m[pair] <= money and not (linked & dead).any():
                ends, length = routes.pairs[pair], float(routes.length_m[pair])
                size = max(network.pipes[network.link_index[name]].diam_mm for name in today.pipes_of(segment))
                mains.append(
                    Main(pair, network.nodes[ends[0]].id, network.nodes[ends[1]].id, Route((), length), size, 0)
                )
                linked[ends] = True
                money -= length
    return with_mains(network, options, mains, QUIET)[0]


def cuts(data: Path, names: tuple[str, ...] = ("C-Town", "ky4", "L-TOWN", "ky8_v")) -> None:
    def row(name: str) -> tuple[Any, ...]:
        network, options = _at_the_peak(data, name)
        links = LinkOptions(budget=0.01 * network.graph.length.sum(), catalogue=BY_LENGTH)
        result, seconds = timed(lambda: place_links(network, links, options, QUIET))
        today, simple = _loss(network, options), _simply_linked(network, options, links.budget or 0)
        cut, simple_cut = (100 - 100 * _loss(one, options) / today for one in (result.network, simple))
        doubled = place_links(network, replace(links, budget=2 * (links.budget or 0)), options, QUIET)
        return name, len(result.picks), cut, 100 * result.gains.sum(), simple_cut, 100 * doubled.gains.sum(), seconds

    header = ("Network", "Links", "Cut (%)", "Claimed", "Simple rule", "Claimed for 2%", "Seconds")
    table("New pipe of 1% of the length", header, map(row, names))


def largest(data: Path) -> None:
    network, options = _at_the_peak(data, "Net6")
    links = LinkOptions(budget=0.01 * network.graph.length.sum(), catalogue=BY_LENGTH)
    result, seconds = timed(lambda: place_links(network, links, options, QUIET))
    row = len(result.picks), 100 * result.gains.sum(), seconds, peak_memory_mb()
    table("Link mains on Net6", ("Links", "Claimed (%)", "Seconds", "Peak MB"), [row])


BENCHMARKS = (cuts, largest)
