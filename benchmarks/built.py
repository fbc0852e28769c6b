"""Pressure management and sizing of real networks, each design solved afresh by plain WNTR from its INP file."""

from __future__ import annotations

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import wntr

from mainstay.core import (
    ManagementOptions,
    SizingOptions,
    design_zones,
    manage_pressure,
    read_inp,
    size_pipes,
    write_inp,
)
from mainstay.core.service.fire import lost_fire_flow

from .common import QUIET, network_file, peak_memory_mb, plain_wntr, table, timed

FIRE_LPS = 32.0


def _pressures(network: Any, hours: int) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        write_inp(network, Path(folder, "design.inp"), QUIET)
        model = wntr.network.WaterNetworkModel(str(Path(folder, "design.inp")))
    model.options.time.duration = 3600 * hours
    return plain_wntr(model).node["pressure"]


def managed(data: Path) -> None:
    def row(name: str, fire: float | None) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        result, seconds = timed(partial(manage_pressure, network, ManagementOptions(fire_flow_lps=fire), QUIET))
        customers, tanks = (
            sorted({d.junction for d in network.demands if d.demand_lps > 0}),
            [t.id for t in network.tanks],
        )
        memory, (before, after) = peak_memory_mb(), (_pressures(one, 24) for one in (network, result.network))
        saved = 100 - 100 * after[customers].to_numpy().mean() / before[customers].to_numpy().mean()
        short = (before[customers].clip(upper=28) - after[customers]).max().max()
        return (
            name,
            fire,
            saved,
            max(float(short), 0.0),
            float((before[tanks] - after[tanks]).iloc[-1].max()),
            seconds,
            memory,
        )

    header = (
        "Network",
        "Fire flow",
        "Pressure saved (%)",
        "Worst shortfall (m)",
        "Tanks lower by (m)",
        "Seconds",
        "MB",
    )
    cases: list[tuple[str, float | None]] = [(name, FIRE_LPS) for name in ("C-Town", "ky4", "L-TOWN")]
    cases.append(("Net6", None))
    table("Five PRVs", header, (row(*case) for case in cases))


def sized(data: Path) -> None:
    def row(name: str, built: bool) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        options = SizingOptions(fire_flow_lps=FIRE_LPS, built=built)
        result, seconds = timed(partial(size_pipes, network, options, QUIET))
        lost = lost_fire_flow(network, result.network, result.time_s, FIRE_LPS, 14.0, QUIET)
        levels = _pressures(result.network, 72)
        lowest = min(float(levels[tank.id].loc[86400:].min() - tank.min_m) for tank in network.tanks)
        today = min(float(_pressures(network, 72)[tank.id].loc[86400:].min() - tank.min_m) for tank in network.tanks)
        return name, built, result.front.capital[result.chosen], result.capital_cost, bool(lost), today, lowest, seconds

    header = (
        "Network",
        "Built",
        "On the front",
        "Applied",
        "Fire flows lost",
        "Least water after a day (m)",
        "With the design",
        "Seconds",
    )
    table(
        "Sizing with a fire flow", header, (row(*case) for case in (("Net3", False), ("C-Town", True), ("ky4", False)))
    )


def hilly(data: Path) -> None:
    design, seconds = timed(partial(design_zones, read_inp(network_file(data, "ky15"), QUIET), feedback=QUIET))
    junctions = [junction.id for junction in design.best.network.junctions]
    highest = float(_pressures(design.best.network, 0)[junctions].to_numpy().max())
    row = design.recommended, highest, design.best.highest_pressure_m, seconds
    table("Zoned supply for ky15", ("Zones", "Greatest pressure (m)", "At night", "Seconds"), [row])


BENCHMARKS = (managed, sized, hilly)
