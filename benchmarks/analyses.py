"""Every analysis on one network, by public names alone, so that ``release.py`` can run it in an earlier release too."""

from __future__ import annotations

import logging
import pickle
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mainstay import core

DAY = 86400
FIRE_LPS = 32.0


def _burst(network: Any, method: int = 0) -> Callable[[], Any]:
    """A day with 6 L/s more at one junction and a day without, read by 12 loggers with 3 cm of noise."""
    random, network = np.random.default_rng(1), network.with_options(duration=DAY, report_timestep=3600)
    names = [str(name) for name in random.choice([junction.id for junction in network.junctions], 13, replace=False)]
    burst = replace(
        network,
        further_demands=(*network.further_demands, core.Demand(names.pop(), 6.0, "burst")),
        patterns={**network.patterns, "burst": (1.0,)},
    )
    days = []
    for day in (burst, network):
        run = core.simulate(day, core.SimulationOptions(hour=0))
        hourly = run.times_s % 3600 == 0
        pressure = run.pressure_m[hourly][:, [day.node_index[name] for name in names]]
        noisy = (pressure + random.normal(0, 0.03, pressure.shape)).round(3)
        days.append(core.Readings(names, run.times_s[hourly].astype(float), noisy))
    options = core.BurstOptions(method=core.BurstMethod(method), population=10, generations=10, max_leaks=2)
    return partial(core.locate_burst, network, days[0], days[1], options)


def _record(network: Any, data: Path, burst_time: Any = None) -> Callable[[], Any]:
    """The first 100 days of BattLeDIM's year."""
    tables = []
    for name, of_meters in (("pressures_m", False), ("flows_m3h_level_m", True)):
        table = core.read_table(data / "bursts" / "2019" / f"{name}.csv.gz")
        year = core.parse_readings(table, chosen=core.ReadingFormat(of_meters=of_meters))
        early = year.times < year.times[0] + 100 * DAY
        tables.append(replace(year, times=year.times[early], values=year.values[early]))
    options = core.BurstOptions(flow_unit=core.FlowUnit.CMH, burst_time=burst_time)
    if burst_time:
        return partial(core.locate_burst, network, tables[0], None, options, flows=tables[1])
    return partial(core.find_leaks, network, tables[0], tables[1], options)


def _prepared(name: str, network: Any, data: Path) -> Callable[[], Any]:
    """What is timed: the analysis, without the making of its input."""
    quick = core.SizingOptions(evaluations=3000)
    if name in ("burst", "cuckoo"):
        return _burst(network, name == "cuckoo")
    if name in ("leaks", "burst in record"):
        return _record(network, data, None if name == "leaks" else pd.Timestamp("2019-01-24 18:30").to_pydatetime())
    calls: dict[str, tuple[Any, ...]] = {
        "check": (core.check_network,),
        "simulate": (core.simulate,),
        "renewal": (core.rank_renewal,),
        "failure": (core.failure_consequence,),
        "failure, sine": (core.failure_consequence, core.FailureOptions(law=core.DemandLaw.SINE, repair_hours=0)),
        "shut-off": (core.shutoff_plan, network.pipes[len(network.pipes) // 3].id),
        "valves": (core.place_new_valves, core.PlacementOptions(count=6)),
        "zones": (core.pressure_zones,),
        "zoned design": (core.design_zones, core.DesignOptions(3, sizing=replace(quick, evaluations=600))),
        "pressure": (core.manage_pressure, core.ManagementOptions(count=3)),
        "pressure, fire": (core.manage_pressure, core.ManagementOptions(count=2, fire_flow_lps=FIRE_LPS)),
        "upgrade": (core.upgrade_pipes, core.UpgradeOptions(demand_factor=2.5)),
        "sizing": (core.size_pipes, replace(quick, service_pressure_m=20)),
        "sizing, pumped": (core.size_pipes, replace(quick, supply=core.Supply.PUMPED, max_velocity_ms=2.5)),
        "sizing, built": (core.size_pipes, replace(quick, built=True, fire_flow_lps=FIRE_LPS)),
        "loggers": (core.place_loggers, core.LoggerOptions(count=5)),
    }
    analysis, *arguments = calls[name]
    return partial(analysis, network, *arguments)


def tables_and_seconds(name: str, path: Path, data: Path) -> tuple[dict[str, Any], float]:
    """Every table of the result, or the message of its refusal; and the CPU seconds that it took."""
    logging.disable()
    network = core.read_inp(path)
    core.to_wntr(network)
    work, start = _prepared(name, network, data), time.process_time()
    try:
        result = work()
    except core.InputError as error:
        return {"refusal": pd.DataFrame([str(error)])}, time.process_time() - start
    seconds = time.process_time() - start
    if isinstance(result, list):
        return {"problems": pd.DataFrame([problem.message for problem in result])}, seconds
    return {table: getattr(result, table)() for table in dir(result) if table.endswith("_table")}, seconds


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pickle.dumps(tables_and_seconds(sys.argv[1], *map(Path, sys.argv[3:]))))
