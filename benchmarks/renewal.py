"""The speed of the renewal ranking."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from mainstay.core import RenewalOptions, read_inp
from mainstay.core.hydraulics import simulation
from mainstay.core.renewal.options import Weight
from mainstay.core.renewal.ranking import rank_simulation
from scripts.headless import run

from .common import QUIET, as_layers, network_file, peak_memory_mb, table, timed


def ranking_alone(data: Path) -> None:
    solved = simulation.run(read_inp(network_file(data, "L-TOWN"), QUIET), 3600 * np.arange(24), QUIET)
    runs = [
        timed(lambda: [rank_simulation(solved, RenewalOptions(weight=weight), QUIET) for weight in Weight])[1]
        for _ in range(9)
    ]
    table(
        "L-TOWN, 24 steps and 4 weights, without hydraulics",
        ("Pipes", "Seconds, median of 9"),
        [(len(solved.network.pipes), np.median(runs))],
    )


def layers_to_layers(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        layers = as_layers(network_file(data, name))
        seconds = timed(
            lambda: run(
                "rankrenewal",
                **layers,
                DURATION=24,
                OUT_PIPES="memory:",
                OUT_JUNCTIONS="memory:",
                OUT_REPORT="TEMPORARY_OUTPUT",
            )
        )[1]
        count = layers["PIPES"].featureCount()
        return name, count, seconds, 1000 * seconds / count, peak_memory_mb()

    table(
        "Layers to ranked layers, 24 hours",
        ("Network", "Pipes", "Seconds", "ms a pipe", "Peak MB so far"),
        map(row, ("ky4", "Net6", "ky17", "BWSN_Network_2", "NJ1")),
    )


BENCHMARKS = (ranking_alone, layers_to_layers)
