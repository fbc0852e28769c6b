"""Pressure zones against the published method, and the zoned design of the example town."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from mainstay.core import ZoningOptions, design_zones, pressure_zones, read_inp
from mainstay.core.report.page import aliases
from mainstay.core.zoning.options import COMPARISON_FIELDS, ZoningMethod
from mainstay.examples.town import make_town

from .common import QUIET, network_file, table, timed


def zone_counts(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        paper = pressure_zones(network, ZoningOptions(method=ZoningMethod.PUBLISHED), QUIET)
        ours, seconds = timed(lambda: pressure_zones(network, feedback=QUIET))
        return name, len(paper.zones), len(ours.zones), int(paper.boundary.sum()), int(ours.boundary.sum()), seconds

    rows = list(map(row, ("ky4", "Net6", "C-Town", "Balerma")))
    total = ("total", *map(sum, list(zip(*rows))[1:]))
    table(
        "Zones at 35 m",
        ("Network", "Published", "Fewest zones", "Boundary links, published", "Boundary links, ours", "Seconds"),
        [*rows, total],
    )


def example_town(_: Path) -> None:
    table(
        "Zoned designs of the example town",
        aliases(*COMPARISON_FIELDS),
        design_zones(make_town().network, feedback=QUIET).comparison_table().itertuples(),
    )


BENCHMARKS = (zone_counts, example_town)
