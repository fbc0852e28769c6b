"""This tree against earlier releases, each in a process of its own. It needs the git history."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .common import LIBRARY, network_file, table

FIRST_RELEASE, LAST_RELEASE = "55b5ab7", "fefc1c8"
ROOT = Path(__file__).parent.parent
_SMALL = ("Net3", "Modena", "Balerma", "Rural", "C-Town", "ky7")
_MIDDLING = (*_SMALL, "ky2", "ky13", "ky15", "L-TOWN", "Micropolis", "ky24_v")
_LARGE = (*_MIDDLING, "BIWS", "ky8_v", "ky17", "PacificCity", "BWSN_Network_2", "NJ1", "Vitens-benchmark")
NETWORKS_BY_ANALYSIS = {
    "check": _MIDDLING,
    "simulate": _LARGE,
    "renewal": (*_MIDDLING, "ky17", "BWSN_Network_2"),
    "zones": _SMALL,
    "failure": _MIDDLING,
    "failure, sine": ("Net3", "Modena", "C-Town"),
    "shut-off": _MIDDLING,
    "valves": ("Net3", "C-Town", "ky24_v", "ky8_v"),
    "pressure": _SMALL,
    "pressure, fire": ("Net3", "Modena", "C-Town"),
    "upgrade": _SMALL,
    "sizing": _SMALL,
    "sizing, pumped": ("Net3", "Modena", "Balerma"),
    "sizing, built": ("Net3", "Modena", "C-Town", "ky7"),
    "zoned design": ("Net3", "Balerma", "C-Town"),
    "burst": (*_SMALL, "L-TOWN"),
    "cuckoo": ("Net3",),
    "leaks": ("L-TOWN",),
    "burst in record": ("L-TOWN",),
    "loggers": (*_SMALL, "L-TOWN"),
}


def _in_both(release: str, script: str, probe: str, *paths: Path, repeats: int = 1) -> tuple[list[Any], list[Any]]:
    """What a script of this folder answers in that release, and here. The two take turns."""
    found: tuple[list[Any], list[Any]] = [], []
    with tempfile.TemporaryDirectory() as folder:
        released, answer = Path(folder, "mainstay"), Path(folder, "answer")
        released.mkdir()
        archive = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x"], input=archive, cwd=released, check=True)
        command = [sys.executable, "-W", "ignore", str(ROOT / "benchmarks" / script), probe, str(answer)]
        for _ in range(repeats):
            for answers, search in zip(found, ([folder, str(released)], [str(ROOT)])):
                environment = {**os.environ, "PYTHONPATH": os.pathsep.join(search), "PYTHONSAFEPATH": "1"}
                subprocess.run([*command, *(str(path.resolve()) for path in paths)], env=environment, check=True)
                answers.append(pickle.loads(answer.read_bytes()))
    return found


def heads(data: Path) -> None:
    paths = sorted([*LIBRARY.glob("*.inp"), *(data / "networks").glob("*.inp")])
    (before,), (after,) = _in_both(FIRST_RELEASE, "probes.py", "heads", *paths)
    rows = (
        (path.stem, round(float(np.nanmax(np.abs(old - new))), 4), int((np.isnan(old) != np.isnan(new)).sum()))
        for path, old, new in zip(paths, before, after)
    )
    table(
        "Heads over 24 hours against the first release",
        ("Network", "Largest change (m)", "Changed to or from NULL"),
        rows,
    )


def speed(data: Path) -> None:
    def row(title: str, probe: str, *names: str) -> tuple[Any, ...]:
        paths = (network_file(data, name) for name in names)
        before, after = map(np.median, _in_both(FIRST_RELEASE, "probes.py", probe, *paths, repeats=3))
        return title, before, after, 100 * (after / before - 1)

    cases = (
        ("Failure on Net6, one steady state", "failure", "Net6"),
        ("BWSN_Network_2 ranked over 24 hours", "ranking", "BWSN_Network_2"),
        ("Loading the plugin", "start_up"),
    )
    header = ("Work", "First release (s)", "Now (s)", "Change (%)")
    table("Layers to layers, the median of 3", header, (row(*case) for case in cases))


def changed_columns(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    """Of the earlier release's tables, the columns that differ by more than rounding."""
    changed = []
    for name, old in before.items():
        for column in old.columns:
            try:
                pd.testing.assert_series_equal(old[column], after[name][column], rtol=1e-5, atol=1e-5)
            except (AssertionError, KeyError):
                changed.append(str(column))
    return changed


def analyses(data: Path) -> None:
    def row(analysis: str, names: tuple[str, ...]) -> tuple[Any, ...]:
        seconds, changed = np.zeros(2), []
        for name in names:
            (old,), (new,) = _in_both(LAST_RELEASE, "analyses.py", analysis, network_file(data, name), data)
            seconds += old[1], new[1]
            if changed_columns(old[0], new[0]):
                changed.append(name)
        return analysis, len(names), ", ".join(changed), *seconds, 100 * (seconds[1] / seconds[0] - 1)

    header = ("Analysis", "Networks", "Tables differ on", "Last release (CPU s)", "Now (CPU s)", "Change (%)")
    table("Every analysis against the last release", header, (row(*case) for case in NETWORKS_BY_ANALYSIS.items()))


BENCHMARKS = (heads, speed, analyses)
