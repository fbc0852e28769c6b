"""What the benchmarks share."""

from __future__ import annotations

import os
import resource
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import wntr

from mainstay.core.feedback import LOG
from mainstay.core.report.page import shown
from scripts.headless import run, start_qgis

KINDS = ("PIPES", "JUNCTIONS", "RESERVOIRS", "TANKS", "PUMPS", "VALVES", "SETTINGS")
QUIET = LOG.quiet()
LIBRARY = Path(wntr.__file__).parent / "library" / "networks"


def network_file(data: Path, name: str) -> Path:
    return next(p for folder in (LIBRARY, data / "networks", data / "valves") if (p := folder / f"{name}.inp").exists())


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def peak_memory_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def plain_wntr(model: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        return wntr.sim.EpanetSimulator(model).run_sim(os.path.join(folder, "run"))


def table(title: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """Markdown, printed as the rows arrive."""
    header = list(header)
    print(f"\n### {title}\n\n| " + " | ".join(header) + " |\n|" + " --- |" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(map(shown, row)) + " |", flush=True)


def as_layers(path: Path) -> dict[str, Any]:
    """An INP file imported to layers, as parameters for the next algorithm."""
    start_qgis()
    results = run("importinp", INP=str(path), **{f"OUT_{kind}": "memory:" for kind in KINDS})
    return {kind: results[f"OUT_{kind}"] for kind in KINDS}
