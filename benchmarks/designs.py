"""Designs at their defaults and under model error, and fire flows, each judged by plain WNTR from its INP file."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import wntr
from wntr.epanet.toolkit import ENepanet

from mainstay.core import (
    Feedback,
    Management,
    ManagementOptions,
    Network,
    SizingOptions,
    calibrate,
    fire_flow,
    manage_pressure,
    read_inp,
    size_pipes,
    upgrade_pipes,
    write_inp,
)
from mainstay.core.hydraulics.demands import Demands, chosen_time, through_its_cycle
from mainstay.core.hydraulics.snapshot import snapshot
from mainstay.core.network.edit import with_status
from mainstay.core.pressure.edits import with_prvs, with_settings
from mainstay.core.types import Floats

from .common import QUIET, network_file, peak_memory_mb, plain_wntr, table, timed
from .truths import measured_in, model_of, truth_of

SMALL = ("Modena", "Balerma", "C-Town", "L-TOWN", "Micropolis", "Rural", "ky2", "ky7", "ky13", "ky15", "ky24_v", "ky4")
SEEDS = range(7100, 7110)
"""None of these was used in development."""
# At its own demand Modena has no pressure to spare.
_MODENA_DEMAND, _MODENA_SERVICE_M = 0.8, 20.0


class _Warnings(Feedback):
    def __init__(self) -> None:
        self.text = ""

    def warn(self, message: str) -> None:
        self.text += message


def _model(network: Network) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        write_inp(network, Path(folder, "design.inp"), QUIET)
        return wntr.network.WaterNetworkModel(str(Path(folder, "design.inp")))


def newly_short_m(today: Network, design: Network, service_m: float = 28.0) -> float:
    """The most that any customer lacks in any step of a day, of the service pressure or of today's in that step."""
    customers = sorted({demand.junction for demand in today.demands if demand.demand_lps > 0})
    days = (one.with_options(duration=86400, report_start=0, demand_model="DDA") for one in (today, design))
    before, after = (plain_wntr(_model(day)).node["pressure"][customers] for day in days)
    return max(float((before.clip(upper=service_m) - after).max().max()), 0.0)


def _fire_pressures(network: Network, time_s: int, fires: dict[str, float], watched: list[str]) -> Floats:
    """By fire and watched junction, from WNTR's own binding of EPANET."""
    with tempfile.TemporaryDirectory() as folder:
        steady = snapshot(network, time_s, QUIET).with_options(flow_units="LPS", demand_model="DDA")
        write_inp(steady, Path(folder, "fire.inp"), QUIET)
        epanet, rows = ENepanet(), []
        epanet.ENopen(str(Path(folder, "fire.inp")), str(Path(folder, "fire.rpt")), "")
        epanet.ENopenH()
        indices = list(map(epanet.ENgetnodeindex, watched))
        for name, flow in fires.items():
            own = epanet.ENgetnodevalue(index := epanet.ENgetnodeindex(name), 1)
            epanet.ENsetnodevalue(index, 1, own + flow)
            epanet.ENinitH(10)
            epanet.ENrunH()
            rows.append([epanet.ENgetnodevalue(node, 11) for node in indices])
            epanet.ENsetnodevalue(index, 1, own)
        epanet.ENcloseH()
        epanet.ENclose()
    return np.array(rows)


def _fires_lost(today: Network, design: Network) -> int:
    time_s, names = chosen_time(through_its_cycle(today, None, QUIET), None, QUIET), [j.id for j in today.junctions]
    before, after = (_fire_pressures(one, time_s, dict.fromkeys(names, 32.0), names) for one in (today, design))
    watched = (Demands(today).of_junctions([time_s]) > 0) | np.eye(len(names), dtype=bool)
    return int(((watched & (before >= 14) & (after < 13.95)).any(axis=1) & (np.diag(before) >= 14)).sum())


def defaults(data: Path) -> None:
    def rows(name: str) -> Iterator[tuple[Any, ...]]:
        network = read_inp(network_file(data, name), QUIET)
        for title, analysis in (("pressure", manage_pressure), ("upgrade", upgrade_pipes), ("as built", _as_built)):
            result, seconds = timed(partial(analysis, network, feedback=(log := _Warnings())))
            gain, least = None, None
            if title == "pressure" and len(new := result.station_table().query("kind == 'PRV'")):
                least = f"{new['drop_m'].min():.1f} m, {new['qmax_lps'].min():.1f} L/s, {new['n_nodes'].min()}"
            if title == "pressure":
                gain = 100 * float(result.savings[-1])
            if title == "upgrade" and result.order:
                gains = result.pipe_table()["gain_pct"]
                gain, least = float(gains.sum()), f"{gains.min():.2f}%"
            is_changed = (result.network.pipes, result.network.valves) != (network.pipes, network.valves)
            checks = (
                (newly_short_m(network, result.network), _fires_lost(network, result.network))
                if is_changed
                else (None, None)
            )
            flags = ("Fire flow is lost" in log.text, "NOT safe" in log.text, "The model is" in log.text)
            yield name, title, gain, least, *checks, *flags, seconds

    header = (
        "Network",
        "Design",
        "Gain (%)",
        "Least",
        "Newly short (m)",
        "Fires lost",
        "Said so",
        "Unsafe",
        "Broken",
        "Seconds",
    )
    table("At the defaults", header, (row for name in SMALL for row in rows(name)))


def _as_built(network: Network, feedback: Feedback) -> Any:
    return size_pipes(network, SizingOptions(built=True), feedback)


def _built_in(truth: Network, result: Management) -> Network:
    """The works of a design, done in the true network."""
    sites = [change.site for change in result.changes if change.site]
    settings = {valve.id: valve.setting for *_, valve in result.valves}
    return with_status(with_settings(with_prvs(truth, sites)[0], settings), set(result.pipe_table().index), "closed")


def under_error(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        model, options = model_of(data, name), ManagementOptions()
        if name == "Modena":
            model = model.with_options(demand_multiplier=_MODENA_DEMAND)
            options = replace(options, service_pressure_m=_MODENA_SERVICE_M)
        plain, shortfalls, savings = manage_pressure(model, options, QUIET), [], []
        for seed in SEEDS:
            truth = truth_of(model, seed)[0]
            calibrated = calibrate(model, *measured_in(truth, seed), feedback=QUIET).network
            robust = manage_pressure(calibrated, replace(options, robust=True), QUIET)
            shortfalls.append(
                [newly_short_m(truth, _built_in(truth, one), options.service_pressure_m) for one in (plain, robust)]
            )
            savings.append(100 * robust.savings[-1])
        short = (np.array(shortfalls) > 0.5).sum(axis=0).tolist()
        return (
            name,
            "NOT safe" in plain.verdict(),
            100 * float(plain.savings[-1]),
            short[0],
            float(np.median(savings)),
            short[1],
        )

    header = (
        "Network",
        "Warned",
        "Saved (%)",
        "Truths with someone 0.5 m short",
        "Calibrated and robust: saved",
        "Truths",
    )
    table("PRVs built in ten truths", header, map(row, ("Modena", "C-Town")))


def _bisection_seconds(network: Network, time_s: int, names: list[str]) -> float:
    """A junction, for eleven runs of WNTR's simulator, which find a flow to 0.1 L/s."""
    model = _model(snapshot(network, time_s, QUIET))

    def bisect(name: str) -> float:
        demands, low, high = model.get_node(name).demand_timeseries_list, 0.0, 0.2
        for _ in range(11):
            demands.append(((middle := (low + high) / 2), None, "fire"))
            low, high = (middle, high) if plain_wntr(model).node["pressure"][name].iloc[0] > 14 else (low, middle)
            demands.pop()
        return low

    return timed(lambda: [bisect(name) for name in names])[1] / len(names)


def fire_flows(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        network = read_inp(network_file(data, name), QUIET)
        result, seconds = timed(partial(fire_flow, network, feedback=QUIET))
        found, memory, names = result.junction_table(), peak_memory_mb(), [j.id for j in network.junctions]
        limited = found[(found["limit_node"] != "") & (found["avail_lps"] > 0)]
        limited = limited.iloc[:: len(limited) // 300 + 1]
        pressures = _fire_pressures(network, result.time_s, limited["avail_lps"].to_dict(), names)
        protected = (Demands(network).of_junctions([result.time_s])[0] > 0) & (found["static_m"] >= 14).to_numpy()
        watched = protected | (np.array(limited.index)[:, None] == np.array(names))
        misses = np.abs(np.where(watched, pressures, np.inf).min(axis=1) - 14)
        speed = _bisection_seconds(network, result.time_s, list(limited.index[:2])) * len(found) / seconds
        solves = np.array([one.solves for one in result.found])
        return (
            name,
            len(found),
            100 * float(np.mean(misses <= 0.1)),
            float(solves.mean()),
            100 * float(np.mean(solves <= 4)),
            seconds,
            memory,
            speed,
        )

    header = (
        "Network",
        "Junctions",
        "Within 0.1 m (%)",
        "Solves each",
        "In four or fewer (%)",
        "Seconds",
        "MB",
        "Times faster",
    )
    table("Available fire flow", header, map(row, ("Modena", "C-Town", "L-TOWN", "ky4", "ky7", "Net6")))


BENCHMARKS = (defaults, under_error, fire_flows)
