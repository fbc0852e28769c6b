"""Measurements that ``release.py`` takes in two trees, so they use only what the first release had."""

from __future__ import annotations

import logging
import pickle
import sys
import time
from pathlib import Path
from typing import Any

from scripts.headless import leave, run, start_qgis

KINDS = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES", "SETTINGS")


def heads(*paths: str) -> list[Any]:
    from mainstay.core import SimulationOptions, read_inp, simulate

    logging.disable()
    return [simulate(read_inp(path), SimulationOptions(0, 24)).head_m for path in paths]


def _seconds(algorithm: str, path: str, **parameters: Any) -> float:
    """Importing the file comes first, and with it whatever is loaded on first use."""
    start_qgis()
    layers = run("importinp", INP=path, **{f"OUT_{kind}": "memory:" for kind in KINDS})
    network = {kind: layers[f"OUT_{kind}"] for kind in KINDS}
    start = time.perf_counter()
    run(algorithm, **network, **parameters, OUT_PIPES="memory:", OUT_REPORT="TEMPORARY_OUTPUT")
    return time.perf_counter() - start


def failure(path: str) -> float:
    return _seconds("failureconsequence", path, REPAIR_HOURS=0, OUT_SEGMENTS="memory:", OUT_VALVES="memory:")


def ranking(path: str) -> float:
    return _seconds("rankrenewal", path, DURATION=24, OUT_JUNCTIONS="memory:")


def start_up() -> float:
    from qgis.core import QgsApplication

    application = QgsApplication([], False)
    application.initQgis()
    start = time.perf_counter()
    import mainstay

    application.plugin = mainstay.classFactory(None)
    application.plugin.initProcessing()
    _KEPT_ALIVE.append(application)
    return time.perf_counter() - start


_KEPT_ALIVE: list[Any] = []

if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pickle.dumps(globals()[sys.argv[1]](*sys.argv[3:])))
    leave()
