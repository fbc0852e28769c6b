"""Calibration on a real district and on seeded truths, each judged by plain WNTR on the INP file that was written."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import wntr
from wntr.epanet.toolkit import ENepanet

from mainstay.core import (
    CalibrationOptions,
    Network,
    Readings,
    ReadingUnit,
    calibrate,
    parse_readings,
    read_inp,
    read_table,
    simulate,
    write_inp,
)
from mainstay.core.calibration.result import BANDS_M
from mainstay.core.hydraulics.snapshot import at_demands_of, snapshot
from mainstay.core.network.controls import controlled_links
from mainstay.core.network.edit import with_status
from mainstay.core.types import Floats, Ints

from .common import QUIET, peak_memory_mb, plain_wntr, table, timed
from .truths import measured_in, model_of, truth_of

NETWORKS = ("Modena", "L-TOWN", "C-Town", "ky4")
SEEDS = range(7000, 7010)
"""None of these was used in development."""
_FIRE_PRESSURE_M, _MOST_FIRE_LPS, _HYDRANTS = 14.0, 200.0, 25


def plain_heads(network: Network) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        write_inp(network, Path(folder, "model.inp"), QUIET)
        return plain_wntr(wntr.network.WaterNetworkModel(str(Path(folder, "model.inp")))).node["head"]


def district(data: Path) -> None:
    model = read_inp(data / "calibration" / "stkl.inp", QUIET)
    readings = parse_readings(read_table(data / "calibration" / "stkl_head_m.csv", QUIET), feedback=QUIET)

    def errors(network: Network) -> Floats:
        return (readings.values - plain_heads(network)[readings.sensors].to_numpy())[24:]

    def fitted_without(columns: Ints) -> Floats:
        kept = np.setdiff1d(np.arange(len(readings.sensors)), columns)
        day = Readings([readings.sensors[n] for n in kept], readings.times[:24], readings.values[:24, kept])
        return errors(calibrate(model, day, options=CalibrationOptions(unit=ReadingUnit.HEAD), feedback=QUIET).network)

    held = np.hstack([fitted_without(np.array([n]))[:, [n]] for n in range(len(readings.sensors))])
    cases = {
        "before": errors(model),
        "after": fitted_without(np.zeros(0, dtype=int)),
        "each logger left out in turn": held,
    }
    rows = (
        (name, float(np.sqrt(np.nanmean(found**2))), *(100 * float(np.mean(np.abs(found) <= band)) for band in BANDS_M))
        for name, found in cases.items()
    )
    table(
        "A real district, fitted to day 1, on days 2 to 8",
        ("", "RMS (m)", *(f"Within {band} m (%)" for band in BANDS_M)),
        rows,
    )


def _at_the_peak(network: Network, moment: Network, time_s: int) -> Network:
    """With the tanks and the controlled links of that ``moment`` of the truth."""
    steady, switched = at_demands_of(network, time_s), controlled_links(network)
    pipes = tuple(replace(p, status=q.status) if p.id in switched else p for p, q in zip(steady.pipes, moment.pipes))
    valves = tuple(w if v.id in switched else v for v, w in zip(steady.valves, moment.valves))
    return replace(steady, tanks=moment.tanks, pumps=moment.pumps, pipes=pipes, valves=valves)


def available_lps(steady: Network, junctions: list[str]) -> Floats:
    """The flow that leaves each junction the fire pressure, by bisection in WNTR's own binding of EPANET."""
    with tempfile.TemporaryDirectory() as folder:
        write_inp(steady.with_options(flow_units="LPS"), Path(folder, "fire.inp"), QUIET)
        epanet, found = ENepanet(), []
        epanet.ENopen(str(Path(folder, "fire.inp")), str(Path(folder, "fire.rpt")), "")
        epanet.ENopenH()
        for index in map(epanet.ENgetnodeindex, junctions):
            own, low, high = epanet.ENgetnodevalue(index, 1), 0.0, _MOST_FIRE_LPS
            for _ in range(11):
                epanet.ENsetnodevalue(index, 1, own + (middle := (low + high) / 2))
                epanet.ENinitH(10)
                epanet.ENrunH()
                low, high = (middle, high) if epanet.ENgetnodevalue(index, 11) > _FIRE_PRESSURE_M else (low, middle)
            epanet.ENsetnodevalue(index, 1, own)
            found.append(low)
        epanet.ENcloseH()
        epanet.ENclose()
    return np.array(found)


class Trial(NamedTuple):
    before_m: float
    after_m: float
    fire_errors: Floats
    closures: list[tuple[float, float, bool]]
    """The greatest change that each makes in a head, the greatest at a sensor, and whether it was found."""
    false: int
    covered: float
    is_warned: bool
    seconds: float


def trial(model: Network, seed: int, mix: str = "loggers meters tests") -> Trial:
    truth, shut = truth_of(model, seed)
    loggers, meters, tests = measured_in(truth, seed)
    given = loggers if "loggers" in mix else None, meters if "meters" in mix else None, tests if "tests" in mix else ()
    result, seconds = timed(lambda: calibrate(model, *given, feedback=QUIET))
    moment = snapshot(truth, result.time_s, QUIET)
    measured = {*loggers.sensors, *(test.node for test in tests)}
    names = [junction.id for junction in result.solved.junctions if junction.id not in measured]
    steady = [_at_the_peak(one, moment, result.time_s) for one in (truth, model, result.network)]
    true, before, after = (plain_heads(one)[names].to_numpy()[0] for one in steady)
    drawing = [name for name in names if moment.junctions[moment.node_index[name]].demand_lps > 0]
    hydrants = np.random.default_rng(seed).choice(drawing, _HYDRANTS, replace=False).tolist()
    true_lps, fitted_lps = available_lps(steady[0], hydrants), available_lps(steady[2], hydrants)
    # Where next to nothing is available, or more than is ever asked, a share of it means nothing.
    counted = (true_lps > 5) & (true_lps < _MOST_FIRE_LPS - 1)
    heads = simulate(steady[0], feedback=QUIET).head_m
    opened = (simulate(with_status(steady[0], {name}, "open"), feedback=QUIET).head_m for name in shut)
    changes = (np.nan_to_num(np.abs(other - heads))[0] for other in opened)
    sensed, suspects = [truth.node_index[name] for name in measured], result.suspect_table()
    return Trial(
        before_m=float(np.sqrt(np.mean((before - true) ** 2))),
        after_m=float(np.sqrt(np.mean((after - true) ** 2))),
        fire_errors=100 * np.abs(fitted_lps[counted] / true_lps[counted] - 1),
        closures=[(m.max(), m[sensed].max(), name in suspects.index) for name, m in zip(shut, changes)],
        false=sum(not set(shut) & set(alike.index) for _, alike in suspects.groupby("suspect")),
        covered=float(np.mean(np.abs(after - true) <= 1.645 * result.junction_table()["head_sd_m"][names])),
        is_warned="worse" in result.verdict().lower(),
        seconds=seconds,
    )


def summary(name: str, trials: list[Trial]) -> tuple[Any, ...]:
    fire = np.concatenate([one.fire_errors for one in trials])
    anywhere, at_a_sensor, found = np.reshape([closure for one in trials for closure in one.closures], (-1, 3)).T
    return (
        name,
        float(np.median([one.before_m for one in trials])),
        float(np.median([one.after_m for one in trials])),
        *np.percentile(fire, (50, 90)).tolist(),
        *(f"{found[worth >= 1].sum():g} of {(worth >= 1).sum()}" for worth in (anywhere, at_a_sensor)),
        sum(one.false for one in trials),
        100 * float(np.mean([one.covered for one in trials])),
        sum(one.after_m > one.before_m and not one.is_warned for one in trials),
        max(one.seconds for one in trials),
    )


HEADER = (
    "Network",
    "Head RMS before (m)",
    "After",
    "Fire flow error (%)",
    "At the 90th percentile",
    "Closures worth 1 m found",
    "Worth 1 m at a sensor",
    "False",
    "Covered (%)",
    "Worse unwarned",
    "Slowest (s)",
)


def truths(data: Path) -> None:
    rows = (summary(name, [trial(model_of(data, name), seed) for seed in SEEDS]) for name in NETWORKS)
    table("Ten truths each, with loggers, meters and tests", HEADER, rows)


def less_data(data: Path) -> None:
    cases = [(name, mix) for mix in ("tests", "loggers") for name in ("Modena", "C-Town")]
    rows = (
        summary(f"{name}, {mix}", [trial(model_of(data, name), seed, mix) for seed in SEEDS]) for name, mix in cases
    )
    table("With tests alone, and with loggers alone", HEADER, rows)


def largest(data: Path) -> None:
    model = model_of(data, "BWSN_Network_2")
    given = measured_in(truth_of(model, SEEDS[0])[0], SEEDS[0])
    result, seconds = timed(lambda: calibrate(model, *given, feedback=QUIET))
    row = *(result.comparison.proof or (np.nan, np.nan)), seconds, peak_memory_mb()
    table("Calibrating BWSN_Network_2", ("Held out, before (m)", "After", "Seconds", "Peak MB"), [row])


BENCHMARKS = (district, truths, less_data, largest)
