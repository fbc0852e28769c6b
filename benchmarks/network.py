"""Heads after INP to layers to INP, against EPANET on the untouched file."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from mainstay.core import SimulationOptions, read_inp, simulate
from scripts.headless import run
from tests.helpers import epanet_heads

from .common import LIBRARY, QUIET, as_layers, table


def fidelity(data: Path) -> None:
    def row(path: Path) -> tuple[Any, ...]:
        network = read_inp(path, QUIET)
        run("exportinp", **as_layers(path), SKIP_ISLANDS=True, OUT_INP=str(Path.cwd() / "out.inp"))
        result = simulate(network, SimulationOptions(0, 24), QUIET)
        names = result.network.node_index
        untouched, ours = epanet_heads(path, names, 24), result.head_m[result.times_s % 3600 == 0]
        gaps = np.abs(epanet_heads("out.inp", names, 24) - untouched).max(), np.nanmax(np.abs(ours - untouched))
        return (
            path.stem,
            len(names),
            *(round(float(gap), 4) for gap in gaps),
            int(np.isnan(ours).any(axis=0).sum()),
        )

    paths = sorted([*LIBRARY.glob("*.inp"), *(data / "networks").resolve().glob("*.inp")])
    header = ("Network", "Nodes", "Exported file (m)", "Our engine (m)", "Cut off")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        table("Largest difference in head from EPANET, hours 0 to 24", header, map(row, paths))


BENCHMARKS = (fidelity,)
