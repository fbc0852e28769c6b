from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from helpers import load, random_grid, wntr_model, wntr_run
from scipy.optimize import minimize_scalar

from mainstay.core import BurstOptions, InputError, Readings, Sensor, locate_burst, parse_readings, simulate
from mainstay.core.burst.options import BurstMethod
from mainstay.core.burst.single.area import search_areas
from mainstay.core.io.readings.options import ReadingUnit
from mainstay.core.io.readings.times import Clock
from mainstay.core.io.tables.timestamps import EPOCH
from mainstay.core.network.elements import Demand
from mainstay.examples.town import BURST_JUNCTION, BURST_LPS, logger_tables

SENSORS = {"Net1": ["13", "31"], "Net3": ["111", "209"]}


def from_wntr(name, junction, flow, hours=24, start_h=0):
    model = wntr_model(name, hours)
    step = model.options.time.pattern_timestep // 3600
    model.add_pattern("burst", [float(hour >= start_h) for hour in range(0, hours + step, step)])
    model.get_node(junction).add_demand(flow / 1000, "burst")
    pressure = wntr_run(model).node["pressure"][SENSORS[name]]
    return Readings(SENSORS[name], pressure.index.to_numpy(float), pressure.to_numpy(float), name="log.csv")


@pytest.fixture(scope="module")
def loggers(town):
    return {name: parse_readings(table) for name, table in logger_tables(town).items()}


@pytest.mark.parametrize(
    ("name", "junction", "flow"),
    [
        ("Net1", "22", 2),
        ("Net1", "32", 4),
        ("Net1", "12", 8),
        ("Net3", "199", 4),
        ("Net3", "215", 4),
        ("Net3", "145", 2),
    ],
)
@pytest.mark.slow
def test_cases_from_the_paper(name, junction, flow):
    found = locate_burst(load(name), from_wntr(name, junction, flow))
    true = found.network.node_index[junction]
    assert found.misfit_m[true] <= found.misfit_m[found.best] + 1e-4
    assert found.plausible[true]
    assert found.flow_lps[found.best] == pytest.approx(flow, rel=0.05)
    assert sorted(found.rank) == list(range(1, len(found.rank) + 1))


@pytest.mark.parametrize("method", [BurstMethod.CUCKOO, BurstMethod.GENETIC, BurstMethod.SWARM])
@pytest.mark.slow
def test_published_searches_find_it_and_repeat(method):
    readings = from_wntr("Net1", "23", 8)
    first, other, again = (
        locate_burst(load("Net1"), readings, options=BurstOptions(method=method, seed=seed)) for seed in (1, 2, 1)
    )
    assert ("23", pytest.approx(8, rel=0.05)) in [
        (found.best_id, found.flow_lps[found.best]) for found in (first, other)
    ]
    assert first.convergence == again.convergence != other.convergence


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_the_screen_finds_what_brute_force_finds(seed):
    network, random, sensors = random_grid(seed, side=5), np.random.default_rng(seed), [4, 12, 20, 24]

    def pressures(junction, flow):
        return simulate(
            replace(network, further_demands=(Demand(junction.id, flow),)).with_options(accuracy=1e-5)
        ).pressure_m[0, sensors]

    measured = pressures(network.junctions[random.integers(25)], 6.0) + random.normal(0, 0.003, 4)
    costs = [
        minimize_scalar(
            lambda q, j=j: ((pressures(j, q) - measured) ** 2).sum(),
            bounds=(0, 30),
            method="bounded",
            options={"xatol": 0.01},
        ).fun
        for j in network.junctions
    ]
    found = locate_burst(
        network,
        Readings([network.junctions[s].id for s in sensors], np.zeros(1), measured[None]),
        options=BurstOptions(candidates=4),
    )
    assert costs[found.best] == pytest.approx(min(costs), abs=2e-6)
    assert found.simulated.sum() < 15


@pytest.mark.parametrize(
    ("unit", "scale"),
    [(ReadingUnit.KPA, 9.80665), (ReadingUnit.BAR, 0.0980665), (ReadingUnit.PSI, 1.42233), (ReadingUnit.HEAD, 1)],
)
def test_units_are_converted_and_wrong_ones_named(unit, scale):
    network, readings = load("Net1"), from_wntr("Net1", "22", 4)
    ground = np.array([network.nodes[network.node_index[name]].elev_m for name in readings.sensors]) * (
        unit == ReadingUnit.HEAD
    )
    readings = replace(readings, values=readings.values * scale + ground)
    found = locate_burst(network, readings, options=BurstOptions(unit=unit))
    assert (found.best_id, found.flow_lps[found.best]) == ("22", pytest.approx(4, rel=0.02))
    with pytest.raises(InputError, match=f"log.csv.*look like .*{unit.name[:3].lower().replace('kpa', 'kPa')}"):
        locate_burst(network, readings)


def test_timestamps_gaps_heights_and_faulty_sensors(log):
    network, clean = load("Net1").with_options(start_clocktime=6 * 3600), from_wntr("Net1", "21", 8)
    rows = [3, 4, 5, 8, 9, 13, 14, 15, 20, 23]
    values = np.column_stack([clean.values[rows] - [0, 1.5], np.full(10, 80.0), np.arange(10)])
    values[2, 0] = np.nan
    times = clean.times[rows] + (datetime(2024, 5, 1, 6) - EPOCH).total_seconds()
    options = BurstOptions(sensors={"pit": Sensor("31", 1.5)})
    found = locate_burst(
        network, Readings(["13 (m)", "pit", "22", "flow"], times, values, Clock.EPOCH), options=options, feedback=log
    )
    assert (found.best_id, found.flow_lps[found.best]) == ("21", pytest.approx(8, rel=0.01))
    assert log.warned("22", "flat-lined")
    assert log.warned("unknown sensors flow")


def test_everything_before_the_burst_time_is_the_reference():
    readings = from_wntr("Net1", "32", 8, hours=48, start_h=26)
    found = locate_burst(
        load("Net1"), replace(readings, values=readings.values + [0.8, -1.1]), options=BurstOptions(burst_time=26.0)
    )
    assert (found.best_id, found.flow_lps[found.best]) == ("32", pytest.approx(8, rel=0.02))


@pytest.mark.slow
def test_noisy_readings_from_an_imperfect_model(town, loggers):
    found = locate_burst(town.network, loggers["readings"], loggers["reference"])
    assert found.evident
    assert found.is_narrow
    assert found.plausible[town.network.node_index[BURST_JUNCTION]]
    assert found.flow_lps[found.best] == pytest.approx(BURST_LPS, rel=0.15)
    assert sum(area.length_m for area in search_areas(found)) == pytest.approx(found.plausible_length_m)


@pytest.mark.slow
def test_more_demand_everywhere_is_no_burst(town, loggers, log):
    busier = logger_tables(replace(town, network=town.network.with_options(demand_multiplier=1.05)))["reference"]
    readings = parse_readings(busier)
    noisy = replace(readings, values=readings.values + np.random.default_rng(0).normal(0, 0.04, readings.values.shape))
    found = locate_burst(town.network, noisy, loggers["reference"], feedback=log)
    assert not found.evident
    assert search_areas(found) == []
    assert log.warned("No burst is evident")


def test_one_sensor_cannot_narrow_it_down(log):
    network = random_grid(1)
    measured = simulate(replace(network, further_demands=(Demand("J3_3", 25.0),))).pressure_m[:, [0]]
    locate_burst(network, Readings(["J0_0"], np.zeros(1), measured), feedback=log)
    assert log.warned("cannot narrow")
