"""Every analysis gives the same tables from one model written in L/s and in gpm, under both usual friction laws."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import PRICES, darcy, round_tank, small, with_pattern, wntr_run, written_in

from mainstay import core
from mainstay.core import Valve

QUICK = core.SizingOptions(PRICES, evaluations=300, pick=core.Pick.CHEAPEST)
# A loop on a hill with a tank, and a branch in the valley behind a PRV.
TOWN = replace(
    with_pattern(
        small(
            "R-A:300 A-B:400 B-C:300 A-C:700 C-T:50 C-D:200 E-F:500 A-G:200",
            {"A": 1.0, "B": 4.0, "C": 2.0, "D": 0.0, "E": 0.0, "F": 3.0, "G": 1.5},
            head=100.0,
            elevations={"A": 60.0, "B": 55.0, "C": 50.0, "D": 10.0, "E": 10.0, "F": 5.0, "G": 5.0},
        ),
        *(0.6, 1.0, 1.7, 0.7),
        duration=86_400,
        pattern_timestep=21_600,
    ),
    tanks=(round_tank("T", 94.0, 3.0, 8.0, 900.0, xy=(300.0, 200.0)),),
    valves=(Valve("V", "D", "E", "PRV", 150.0, 45.0),),
)
LOGGERS = ["A", "B", "C", "F"]


def readings(network, days, from_hour):
    """With 5 L/s more at B from that hour."""
    model = core.to_wntr(network.with_options(duration=days * 86_400 - 3600, pattern_timestep=21_600))
    model.add_pattern("burst", [float(6 * step >= from_hour) for step in range(4 * days)])
    model.get_node("B").add_demand(0.005, "burst")
    pressure = wntr_run(model).node["pressure"]
    noise = np.random.default_rng(1).normal(0, 0.005, (len(pressure), 4))
    levels = core.Readings(["T"], pressure.index.to_numpy(float), pressure[["T"]].to_numpy(float))
    return core.Readings(LOGGERS, levels.times, pressure[LOGGERS].to_numpy(float) + noise), levels


def burst(network, truth):
    return core.locate_burst(
        network, readings(truth, 2, 24)[0], options=core.BurstOptions(burst_time=24.0, noise_m=0.02)
    )


def leaks(network, truth):
    return core.find_leaks(network, *readings(truth, 10, 6 * 24), core.BurstOptions(quiet_days=4))


ANALYSES = {
    "simulate": core.simulate,
    "renewal": core.rank_renewal,
    "failure": core.failure_consequence,
    "sine": partial(core.failure_consequence, options=core.FailureOptions(law=1, service_pressure_m=50)),
    "shutoff": partial(core.shutoff_plan, where="RA"),
    "valves": partial(core.place_new_valves, placement=core.PlacementOptions(3)),
    "zones": core.pressure_zones,
    "pressure": partial(core.manage_pressure, options=core.ManagementOptions(1, fire_flow_lps=20)),
    "upgrade": partial(core.upgrade_pipes, options=core.UpgradeOptions(3e4, PRICES, 40, demand_factor=3)),
    "sizing": partial(core.size_pipes, options=replace(QUICK, built=True, fire_flow_lps=20)),
    "pumped": partial(core.size_pipes, options=replace(QUICK, supply=1, catalogue=core.Catalogue((150,), (9,)))),
    "zoned design": partial(core.design_zones, options=core.DesignOptions(2, sizing=QUICK)),
    "loggers": partial(core.place_loggers, options=core.LoggerOptions(2, ("A", "F"))),
    "burst": burst,
    "leaks": leaks,
}
# Among equal values, the solver's last digits set these.
TIED = ["loss_rank", "fail_rank", "burst_rank", "ren_rank", "fail_class"]


@pytest.mark.parametrize("formula", ["H-W", "D-W"])
@pytest.mark.parametrize("name", ANALYSES)
def test_the_files_units_change_no_table(name, formula):
    truth = darcy(TOWN, 0.5) if formula == "D-W" else TOWN
    analysis = partial(ANALYSES[name], truth=truth) if name in ("burst", "leaks") else ANALYSES[name]
    metric, us = (analysis(written_in(truth, units)) for units in ("LPS", "GPM"))
    assert us.network.options.flow_units == "GPM" if hasattr(us, "network") else us.best
    tables = [table for table in dir(metric) if table.endswith("_table") and table != "front_table"]
    assert any(len(getattr(metric, table)()) for table in tables)
    for table in tables:
        one, other = (getattr(result, table)().drop(columns=TIED, errors="ignore") for result in (metric, us))
        pd.testing.assert_frame_equal(one, other, rtol=2e-3, atol=0.02)


@pytest.mark.parametrize("flow_units", ["LPS", "GPM"])
def test_a_burst_and_a_leak_are_found_under_darcy_weisbach(flow_units):
    truth = darcy(TOWN, 0.5)
    found, (event,) = burst(written_in(truth, flow_units), truth), leaks(written_in(truth, flow_units), truth).events
    assert (found.best_id, found.flow_lps[found.best]) == ("B", pytest.approx(5, rel=0.03))
    assert (event.plausible[1], event.flow_lps, event.start_s) == (True, pytest.approx(5, rel=0.1), 6 * 86_400)


def test_darcy_weisbach_by_hand():
    speed = 0.02 / (np.pi / 4 * 0.15**2)
    factor = 0.25 / np.log10(0.5 / 150 / 3.7 + 5.74 / (speed * 0.15 / 1.022e-6) ** 0.9) ** 2
    line = written_in(darcy(small("R-A:1000", {"A": 20.0}), 0.5), "GPM")
    assert 60 - core.simulate(line).head_m[0, 0] == pytest.approx(factor * 1000 / 0.15 * speed**2 / 19.62, rel=2e-3)
