"""Calibration against truths that plain WNTR solves."""

from dataclasses import replace

import numpy as np
import pytest
import wntr
from helpers import Recorder, changed, plain_pressures, random_grid, shuffled, wntr_run

from mainstay import core
from mainstay.core import (
    CalibrationOptions,
    Demand,
    HydrantTest,
    InputError,
    Junction,
    Layer,
    Readings,
    Valve,
    calibrate,
    calibration_status,
    declare_calibrated,
    draw_models,
    locate_burst,
    read_hydrant_tests,
    read_inp,
    read_table,
    simulate,
    write_inp,
)
from mainstay.core.calibration.groups import pipe_groups
from mainstay.core.network.edit import with_status
from mainstay.core.uncertainty.roughness import BOUNDS

DAY_SHAPE = [0.4, 0.4, 0.5, 0.7, 1.1, 1.5, 1.6, 1.4, 1.2, 1.1, 1.0, 1.0] * 2
LOGGERS = ["J0_5", "J1_2", "J2_4", "J3_1", "J4_5", "J5_0", "J5_3", "J3_3"]
HYDRANTS = ["J1_5", "J2_2", "J4_2", "J5_5", "J3_4", "J4_0"]


def town(formula="H-W", units="LPS", seed=1):
    grid = random_grid(seed)
    roughness = {"H-W": 130.0, "D-W": 0.1, "C-M": 0.011}[formula]
    return replace(
        grid,
        junctions=tuple(replace(j, pattern="day", demand_lps=1.5 * j.demand_lps) for j in grid.junctions),
        pipes=tuple(replace(p, roughness=roughness) for p in grid.pipes),
        patterns={"day": tuple(DAY_SHAPE)},
    ).with_options(duration=23 * 3600, headloss=formula, flow_units=units)


def aged(model):
    roughness = {"H-W": 90.0, "D-W": 2.5, "C-M": 0.016}[model.options.headloss]
    return replace(model, pipes=tuple(replace(p, roughness=roughness) for p in model.pipes))


def logged(truth, names=LOGGERS, offsets=0.0):
    pressures = plain_pressures(truth, 23)[names]
    noise = np.random.default_rng(0).normal(0, 0.02, pressures.shape)
    return Readings(list(names), pressures.index.to_numpy(float), pressures.to_numpy() + noise + offsets)


def hydrant_tests(truth, flow=15.0):
    static, tests = plain_pressures(truth, 9).iloc[-1], []
    for name in HYDRANTS:
        flowing = replace(truth, further_demands=(Demand(name, flow),))
        tests.append(HydrantTest(name, flow, float(static[name]), float(plain_pressures(flowing, 9).iloc[-1][name]), 9))
    return tests


def error_m(network, truth):
    return float(np.sqrt(((plain_pressures(network, 23) - plain_pressures(truth, 23)) ** 2).to_numpy().mean()))


@pytest.fixture(scope="module")
def fitted():
    truth = aged(town())
    return calibrate(town(), logged(truth), tests=hydrant_tests(truth), feedback=Recorder())


@pytest.mark.parametrize(("formula", "units"), [("H-W", "LPS"), ("D-W", "GPM"), ("C-M", "CMH")])
@pytest.mark.parametrize("kind", ["loggers", "tests"])
def test_the_written_model_is_near_the_truth(formula, units, kind, tmp_path):
    model = town(formula, units)
    truth = aged(model)
    given = {"readings": logged(truth)} if kind == "loggers" else {"tests": hydrant_tests(truth)}
    result = calibrate(model, **given, feedback=Recorder())
    write_inp(result.network, tmp_path / "out.inp")
    assert error_m(read_inp(tmp_path / "out.inp"), truth) < 0.25 * error_m(model, truth)
    assert not result.suspects
    assert not result.is_worse
    assert result.comparison.proof[1] < 0.4 * result.comparison.proof[0]


def test_the_misfit_before_is_that_of_plain_wntr():
    truth = aged(town())
    readings = logged(truth)
    table = calibrate(town(), readings, feedback=Recorder()).sensor_table()
    misses = readings.values - plain_pressures(town(), 23)[LOGGERS].to_numpy()
    assert list(table["before_m"][LOGGERS]) == pytest.approx(np.sqrt((misses**2).mean(axis=0)), abs=0.01)


def test_a_shut_pipe_is_found_among_those_that_fit_alike(log):
    name = next(p.id for p in town().pipes if (p.from_node, p.to_node) == ("J1_0", "J2_0"))
    truth = with_status(town(), {name}, "closed")
    result = calibrate(town(), logged(truth), feedback=log)
    table = result.suspect_table()
    assert name in table.index
    assert set(table["suspect"]) == {1}
    assert [p.id for p in result.network.pipes if p.status == "closed"] == list(table.index[table["chosen"]])
    assert log.warned("seems shut", name)
    unasked = calibrate(town(), logged(truth), options=CalibrationOptions(find_closures=False), feedback=log)
    assert not unasked.suspects


@pytest.mark.parametrize("units", ["LPS", "GPM"])
def test_a_prv_and_a_loggers_offset_are_told_apart(units, log):
    model = town(units=units)
    inlet = Junction("In", 0.0, xy=(-50.0, 0.0))
    valve = Valve("PRV", "In", "J0_0", "PRV", 250.0, 55.0)
    model = changed(replace(model, junctions=(*model.junctions, inlet), valves=(valve,)), "pipes", "Main", to_node="In")
    readings = logged(changed(model, "valves", "PRV", setting=51.0), offsets=np.eye(8)[2] * 3)
    result = calibrate(model, readings, feedback=log)
    assert result.network.valves[0].setting == pytest.approx(51, abs=0.3)
    assert list(result.sensor_table()["offset_m"][LOGGERS]) == pytest.approx(np.eye(8)[2] * 3, abs=0.3)
    assert log.warned("J2_4", "off by over")


def test_a_meter_tells_demand_from_roughness():
    model = town()
    truth = model.with_options(demand_multiplier=1.3)
    inflow = wntr_run(core.to_wntr(truth)).link["flowrate"][["Main"]]
    flows = Readings(["Main"], inflow.index.to_numpy(float), 1000 * inflow.to_numpy())
    network = calibrate(model, logged(truth), flows, feedback=Recorder()).network
    drawn = [sum(j.demand_lps for j in one.junctions) for one in (network, model)]
    assert drawn[0] / drawn[1] == pytest.approx(1.3, abs=0.04)
    assert np.median([p.roughness for p in network.pipes]) == pytest.approx(130, abs=8)


@pytest.mark.parametrize("formula", BOUNDS)
def test_roughness_stays_physical(formula):
    model = town(formula)
    narrow = replace(model, pipes=tuple(replace(p, diam_mm=0.62 * p.diam_mm) for p in aged(model).pipes))
    narrow = changed(narrow, "reservoirs", "R", head_m=185.0)
    result = calibrate(changed(model, "reservoirs", "R", head_m=185.0), logged(narrow), feedback=Recorder())
    assert result.pipe_table()["roughness"].between(*BOUNDS[formula]).all()
    assert result.pipe_table()["loss_pct"].median() > 50


def test_groups_follow_the_field():
    model = town()
    groups = {p.id: "iron" if number % 2 else "plastic" for number, p in enumerate(model.pipes)}
    truth = replace(model, pipes=tuple(replace(p, roughness=70) if groups[p.id] == "iron" else p for p in model.pipes))
    options = CalibrationOptions(groups=groups)
    result = calibrate(model, logged(truth), tests=hydrant_tests(truth), options=options, feedback=Recorder())
    medians = result.pipe_table().groupby("group")["roughness"].median()
    assert medians["iron"] < 90 < 110 < medians["plastic"]


def test_groups_come_from_material_and_age(log):
    layer = Layer("pipes", ["Material", "laid"], [["CI", 1955], ["cast iron", 1948], ["PVC", None], [None, None]])
    assert pipe_groups(layer, "abcd", None, None, None, log) == {
        "a": "cast iron 1940-1959",
        "b": "cast iron 1940-1959",
        "c": "pvc",
        "d": "",
    }


def test_a_fit_that_cannot_be_proven_or_is_worse_says_so(fitted, log):
    result = calibrate(town(), logged(aged(town()), LOGGERS[:2]), feedback=log)
    assert "may be worse" in result.verdict()
    assert log.warned("too few")
    swapped = fitted.comparison._replace(before=fitted.comparison.held_out, held_out=fitted.comparison.before)
    assert replace(fitted, comparison=swapped).verdict().startswith("The calibrated model is WORSE")
    assert "worse" not in fitted.verdict().lower()


def test_a_sensor_that_is_held_out_was_not_seen():
    readings = logged(town(), offsets=np.eye(8)[3] * 1.5)
    row = calibrate(town(), readings, feedback=Recorder()).sensor_table().loc["J3_1"]
    assert row["held_m"] == pytest.approx(1.5, abs=0.15)
    assert row["after_m"] < 0.1


def test_drawn_models_are_seeded_and_hold_the_truth(fitted):
    def heads(network, seed=1):
        return np.array([simulate(one).head_m[6, :36] for one in draw_models(network, 30, seed, Recorder())])

    prior, posterior = heads(town()), heads(fitted.network)
    assert (posterior == heads(fitted.network)).all()
    assert (posterior != heads(fitted.network, 2)).any()
    assert posterior.std(axis=0).mean() < prior.std(axis=0).mean() / 1.5
    assert posterior.std(axis=0) == pytest.approx(fitted.head_sd_m, rel=0.45)
    assert (np.abs(posterior.mean(axis=0) - simulate(aged(town())).head_m[6, :36]) < 2 * fitted.head_sd_m).all()
    declared = heads(declare_calibrated(town(), "2024, by a consultant"))
    assert declared.std(axis=0).mean() == pytest.approx(prior.std(axis=0).mean() / 3, rel=0.35)


@pytest.mark.parametrize("units", ["LPS", "GPM"])
def test_an_inp_file_remembers(fitted, units, tmp_path):
    write_inp(fitted.network.with_options(flow_units=units), tmp_path / "out.inp")
    again = read_inp(tmp_path / "out.inp")
    assert again.calibration == fitted.network.calibration
    assert calibration_status(again) == calibration_status(fitted.network)
    assert "Edited" not in calibration_status(shuffled(again, 1))
    assert wntr.network.WaterNetworkModel(str(tmp_path / "out.inp")).num_pipes == len(again.pipes)


def test_a_damaged_record_is_named(fitted, tmp_path, log):
    write_inp(fitted.network, path := tmp_path / "out.inp")
    path.write_text(path.read_text()[:-30])
    assert read_inp(path, log).calibration is None
    assert log.warned("out.inp", "damaged")


@pytest.mark.parametrize(
    ("kind", "name", "edit", "word"),
    [
        ("pipes", "P3", {"diam_mm": 200.0}, "diameters"),
        ("pipes", "P3", {"roughness": 99.0}, "roughness"),
        ("pipes", "P3", {"status": "closed"}, "open or closed"),
        ("pipes", "P3", {"to_node": "J2_2"}, "connections"),
        ("junctions", "J2_2", {"demand_lps": 3.0}, "demands"),
        ("junctions", "J2_2", {"elev_m": 3.0}, "elevations"),
        ("reservoirs", "R", {"head_m": 90.0}, "reservoirs"),
    ],
)
def test_later_edits_are_noticed(fitted, kind, name, edit, word):
    edited = changed(fitted.network, kind, name, **edit)
    assert word in calibration_status(edited).partition("Edited since:")[2]
    assert len(draw_models(edited, 2, feedback=Recorder())) == 2


def test_a_burst_needs_no_reference_once_calibrated():
    truth, offsets = aged(town()), np.linspace(-0.6, 0.6, 8)
    network = calibrate(town(), logged(truth, offsets=offsets), tests=hydrant_tests(truth), feedback=Recorder()).network
    assert not locate_burst(network, logged(truth, offsets=offsets), feedback=Recorder()).evident
    burst = logged(replace(truth, further_demands=(Demand("J4_4", 12.0),)), offsets=offsets)
    found = locate_burst(network, burst, feedback=Recorder())
    assert found.evident
    assert found.junction_table()["plausible"]["J4_4"]
    assert found.flow_lps[found.best] == pytest.approx(12, rel=0.2)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("J2_2,9,15,50,55", "above the static"),
        ("Nowhere,9,15,50,45", "Nowhere"),
        ("J2_2,9,950,50,45", "flow_gpm"),
        ("J2_2,9,15,560,500", "kPa"),
        ("J2_2,9,,50,45", "flow_lps"),
    ],
)
def test_a_bad_test_is_named_by_its_row(row, words, tmp_path):
    good = "".join(f"{t.node},9,15,{t.static_m},{t.residual_m}\n" for t in hydrant_tests(town())[2:])
    (path := tmp_path / "tests.csv").write_text(f"node,time,flow_lps,static_m,residual_m\n{row}\n{good}")
    with pytest.raises(InputError, match=rf"(?s)tests\.csv.*(line|row) 2.*{words}|{words}.*tests\.csv.*2"):
        calibrate(town(), tests=read_hydrant_tests(read_table(path), town()), feedback=Recorder())


def test_tests_in_psi_are_read_if_they_say_so_and_refused_if_not(tmp_path):
    tests = hydrant_tests(town())
    rows = "".join(f"{t.node};09:00;237.755;{t.static_m / 0.70307};{t.residual_m / 0.70307}\n" for t in tests)
    (path := tmp_path / "tests.csv").write_text(f"Hydrant;Time;Flow (gpm);static_psi;Residual (psi)\n{rows}")
    read = read_hydrant_tests(read_table(path), town())
    assert [(t.flow_lps, t.residual_m) for t in read] == [pytest.approx((15, t.residual_m), rel=2e-3) for t in tests]
    path.write_text(f"node;time;flow_gpm;static_m;residual_m\n{rows}")
    with pytest.raises(InputError, match=r"line 2.*psi"):
        calibrate(town(), tests=read_hydrant_tests(read_table(path), town()), feedback=Recorder())


def test_something_must_be_measured():
    with pytest.raises(InputError, match="readings from loggers, or hydrant tests"):
        calibrate(town())
