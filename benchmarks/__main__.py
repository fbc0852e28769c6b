"""Runs each benchmark in a process of its own, so that peak memory means something."""

from __future__ import annotations

import argparse
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from scripts.headless import leave

TOPICS = (
    "network",
    "release",
    "reading",
    "renewal",
    "breaks",
    "failure",
    "links",
    "zoning",
    "building",
    "sizing",
    "built",
    "designs",
    "calibration",
    "burst",
    "leaks",
    "city",
)
BENCHMARKS = {
    f"{topic}.{work.__name__}": work for topic in TOPICS for work in import_module(f"benchmarks.{topic}").BENCHMARKS
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("data", type=Path, help="the folder of public data described in docs/benchmarks.md")
parser.add_argument("names", nargs="*", default=TOPICS, help="topics, or any of: " + ", ".join(BENCHMARKS))
arguments = parser.parse_args()
chosen = [name for name in BENCHMARKS if name in arguments.names or name.split(".")[0] in arguments.names]
if not chosen or not (arguments.data / "networks").is_dir():
    parser.error("no such benchmark, or no 'networks' in the data folder")
if chosen == arguments.names and len(chosen) == 1:
    BENCHMARKS[chosen[0]](arguments.data)
    leave()
sys.exit(
    max(
        subprocess.run([sys.executable, "-W", "ignore", "-m", "benchmarks", str(arguments.data), name]).returncode
        for name in chosen
    )
)
