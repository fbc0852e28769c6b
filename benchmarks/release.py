"""This tree against the first release, each in a process of its own. It needs the git history."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from .common import LIBRARY, network_file, table

RELEASE = "55b5ab7"
ROOT = Path(__file__).parent.parent


def _in_both(probe: str, *paths: Path, repeats: int = 1) -> tuple[list[Any], list[Any]]:
    """What a function of ``probes.py`` returns in the release, and here. The two take turns."""
    found: tuple[list[Any], list[Any]] = [], []
    with tempfile.TemporaryDirectory() as folder:
        released, answer = Path(folder, "mainstay"), Path(folder, "answer")
        released.mkdir()
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x"], input=archive, cwd=released, check=True)
        command = [sys.executable, "-W", "ignore", str(ROOT / "benchmarks" / "probes.py"), probe, str(answer)]
        for _ in range(repeats):
            for answers, search in zip(found, ([folder, str(released)], [str(ROOT)])):
                environment = {**os.environ, "PYTHONPATH": os.pathsep.join(search), "PYTHONSAFEPATH": "1"}
                subprocess.run([*command, *(str(path.resolve()) for path in paths)], env=environment, check=True)
                answers.append(pickle.loads(answer.read_bytes()))
    return found


def heads(data: Path) -> None:
    paths = sorted([*LIBRARY.glob("*.inp"), *(data / "networks").glob("*.inp")])
    (before,), (after,) = _in_both("heads", *paths)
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
        before, after = map(np.median, _in_both(probe, *(network_file(data, name) for name in names), repeats=3))
        return title, before, after, 100 * (after / before - 1)

    cases = (
        ("Failure on Net6, one steady state", "failure", "Net6"),
        ("BWSN_Network_2 ranked over 24 hours", "ranking", "BWSN_Network_2"),
        ("Loading the plugin", "start_up"),
    )
    header = ("Work", "First release (s)", "Now (s)", "Change (%)")
    table("Layers to layers, the median of 3", header, (row(*case) for case in cases))


BENCHMARKS = (heads, speed)
