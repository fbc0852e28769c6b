import locale
import subprocess
import tempfile
import threading
from dataclasses import replace

import numpy as np
import pytest
from helpers import DATA, Recorder, changed, hazen_williams, load, small, wntr_model, wntr_run

import mainstay.core as core
from mainstay.core import Cancelled, InputError, Junction, Pipe, SimulationOptions, Tank, read_inp, simulate
from mainstay.core.burst.single.simulator import BurstEngine
from mainstay.core.feedback import LOG
from mainstay.core.hydraulics.friction import Friction
from mainstay.core.hydraulics.snapshot import snapshot

LINE = small("R-A:500 A-B:400", {"A": 2.0, "B": 8.0})


def test_heads_by_hand():
    first = 60 - hazen_williams(10, 500, 150)
    assert simulate(LINE).head_m[0] == pytest.approx([first, first - hazen_williams(8, 400, 150), 60], abs=0.002)


def test_cut_off_junction_has_no_pressure_and_draws_nothing(log):
    result = simulate(
        changed(changed(LINE, "pipes", "AB", status="closed"), "junctions", "B", emitter=1.0), feedback=log
    )
    assert np.isnan(result.head_m[0, 1])
    assert result.flow_lps[0] == pytest.approx([2, 0], abs=1e-3)
    assert log.warned("cut off", "B")


def test_supply_lost_and_restored_by_controls():
    network = replace(LINE, controls=("LINK AB CLOSED AT TIME 1:00:00", "LINK AB OPEN AT TIME 2:00:00"))
    result = simulate(network, SimulationOptions(duration_h=2))
    assert result.flow_lps[:, 0] == pytest.approx([10, 2, 10], abs=1e-3)
    assert np.isnan(result.head_m[:, 1]).tolist() == [False, True, False]


def test_an_empty_tank_supplies_nothing():
    network = replace(LINE, reservoirs=(), tanks=(Tank("R", 50.0, 1.0, 0.0, 3.0, 8.0),))
    assert np.isnan(simulate(network, SimulationOptions(duration_h=3)).head_m[:, 0]).tolist() == [
        False,
        False,
        True,
        True,
    ]


@pytest.mark.parametrize("hour", [0, 5, 14, 22])
def test_snapshot_is_the_run_at_that_hour(hour):
    network = load("Net3")
    expected = wntr_run(wntr_model("Net3", 24)).node["head"].loc[hour * 3600, list(network.node_index)]
    assert simulate(snapshot(network, hour * 3600, LOG)).head_m[0] == pytest.approx(expected.to_numpy(), abs=0.01)


def test_unset_hour_is_the_peak():
    result = simulate(load("Net1"))
    assert result.times_s[result.row] == 6 * 3600


@pytest.mark.parametrize(("formula", "roughness"), [("H-W", 110), ("D-W", 0.5), ("C-M", 0.012)])
def test_friction_formulas_agree_with_epanet(formula, roughness):
    network = replace(
        LINE, pipes=tuple(replace(p, roughness=roughness, minor_loss=3.0) for p in LINE.pipes)
    ).with_options(headloss=formula)
    result = simulate(network)
    assert Friction(network).loss_m(result.flow_lps[0], network.graph.diameter) == pytest.approx(
        result.head_loss_m[0], rel=0.01
    )


@pytest.mark.parametrize("name", ["Net2", "everything"])
def test_adjoint_sensitivities_match_simulation(name, tmp_path):
    (tmp_path / "all.inp").write_text((DATA / "everything.inp").read_text().format(headloss="H-W", roughness=120))
    network = load(name) if name == "Net2" else read_inp(tmp_path / "all.inp", Recorder())
    times, sensors = np.array([0, 3600]), np.array([1, 3, 9])
    with BurstEngine(network, sensors, times[-1], 0) as engine:
        baseline = engine.baseline(times, times[-1], LOG)
        for junction in (1, 3, 9, 11):
            exact = (engine.with_burst(junction, 0.2, times, True, LOG) - baseline.heads) / 0.2
            assert baseline.responses[:, :, junction] == pytest.approx(exact, abs=0.15 * np.abs(exact).max())


def test_unbalanced_model_names_links_and_remedy(log):
    simulate(load("Net1").with_options(trials=1, extra_trials=-1), feedback=log)
    assert log.warned("unbalanced", "flow keeps changing in", "trials")


def test_a_step_that_never_balances_is_an_error():
    flipping = ("LINK AB CLOSED IF NODE A BELOW 59.5", "LINK AB OPEN IF NODE A ABOVE 59.5")
    network = replace(small("R-A:900 A-B:400 R-B:90000", {"A": 1.0, "B": 20.0}), controls=flipping).with_options(
        extra_trials=-1
    )
    with pytest.raises(InputError, match=r"unbalanced at hour 0.*AB"):
        simulate(network)


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (replace(LINE, reservoirs=(), junctions=(*LINE.junctions, Junction("R", 0.0))), "no source. Add"),
        (changed(LINE, "pipes", "AB", diam_mm=np.nan), "feature AB, field 'diam_mm': the value is empty"),
        (changed(LINE, "pipes", "AB", id="RA"), "feature RA, field 'id': duplicate id"),
        (changed(LINE, "pipes", "AB", to_node="Z"), "feature AB, field 'to_node': there is no node 'Z'"),
        (changed(LINE, "junctions", "B", pattern="week"), "feature B, field 'pattern'"),
        (replace(LINE, pipes=tuple(replace(p, roughness=0.1) for p in LINE.pipes)), "head loss formula"),
    ],
)
def test_bad_networks_are_named(network, message):
    with pytest.raises(InputError, match=message):
        simulate(network)


def test_islands_stop_a_run_unless_left_out(log):
    network = replace(
        LINE,
        junctions=(*LINE.junctions, Junction("X", 0, 1), Junction("Y", 0, 1)),
        pipes=(*LINE.pipes, Pipe("XY", "X", "Y", 9, 90, 99)),
    )
    with pytest.raises(InputError, match=r"X, Y \(pipes: XY\) form an island.*Connect"):
        simulate(network)
    assert len(simulate(network, SimulationOptions(skip_islands=True), log).network.junctions) == 2
    assert log.warned("X, Y", "2.00 L/s")


class StopsAfter(Recorder):
    def __init__(self, fraction):
        super().__init__()
        self.fraction, self.reached = fraction, 0

    def progress(self, fraction):
        self.reached = fraction

    def cancelled(self):
        return self.reached >= self.fraction


@pytest.mark.parametrize(
    "name",
    ["simulate", "rank_renewal", "failure_consequence", "pressure_zones", "size_pipes", "design_zones", "locate_burst"],
)
@pytest.mark.slow
def test_cancelling_leaves_no_file_or_thread(name, town, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    threads, feedback = threading.active_count(), StopsAfter(0.1)
    more = (
        [core.Readings(["J5"], np.arange(0, 86400, 3600), 110 + np.arange(24.0)[:, None])]
        if name == "locate_burst"
        else []
    )
    with pytest.raises(Cancelled):
        getattr(core, name)(town.network, *more, feedback=feedback)
    assert not list(tmp_path.iterdir())
    assert threading.active_count() == threads


def test_german_locale(tmp_path, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    network, before = changed(LINE, "pipes", "RA", length_m=500.5), locale.setlocale(locale.LC_NUMERIC)
    expected = simulate(network).head_m
    locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    try:
        assert (simulate(network).head_m == expected).all()
        assert locale.localeconv()["decimal_point"] == ","
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
