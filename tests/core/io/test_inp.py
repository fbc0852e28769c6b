import csv

import numpy as np
import pytest
from helpers import DATA, changed, epanet_heads, library, load, wntr_model, wntr_run

from mainstay.core import InputError, SimulationOptions, from_wntr, read_inp, simulate, to_wntr, write_inp
from mainstay.core.units import FLOWS

FORMS = DATA / "inp_forms"
BASE = (FORMS / "base.inp").read_text()
with open(FORMS / "expected.csv") as expected:
    OUTCOMES = list(csv.reader(expected))[1:]


def hourly_heads(network, hours=24):
    result = simulate(network, SimulationOptions(0, hours))
    return result.head_m[result.times_s % 3600 == 0]


def read_text(tmp_path, text, log):
    (tmp_path / "case.inp").write_text(text, encoding="utf-8")
    return read_inp(tmp_path / "case.inp", log)


def everything(tmp_path, headloss="H-W"):
    path = tmp_path / "everything.inp"
    path.write_text(
        (DATA / "everything.inp")
        .read_text()
        .format(headloss=headloss, roughness={"H-W": 120, "D-W": 0.8, "C-M": 0.012}[headloss])
    )
    return path


@pytest.mark.parametrize(("name", "outcome", "head"), OUTCOMES)
def test_files_as_people_save_them(name, outcome, head, log):
    if outcome.startswith("error") or "unsupported" in outcome:
        word = outcome.split()[-1] if outcome.startswith("error") else name[4:-4].upper()
        with pytest.raises(InputError, match=rf"line \d+.*{word}"):
            read_inp(FORMS / name, log)
        return
    result = simulate(network := read_inp(FORMS / name, log))
    assert np.nanmin(result.head_m[:, : len(result.network.junctions)]) == pytest.approx(float(head), abs=0.002)
    assert bool(log.warnings) == ("warning" in outcome or "schematic" in network.origin)


@pytest.mark.parametrize(
    ("name", "hours"), [("Net1", 24), ("Net2", 24), ("Net3", 24), ("Net6", 24), ("ky4", 24), ("ky10", 6)]
)
@pytest.mark.slow
def test_heads_are_those_of_epanet_on_the_untouched_file(name, hours):
    network = load(name)
    assert hourly_heads(network, hours) == pytest.approx(
        epanet_heads(library(name), network.node_index, hours), abs=0.001
    )


@pytest.mark.parametrize("headloss", ["H-W", "D-W", "C-M"])
@pytest.mark.parametrize("units", FLOWS)
def test_every_feature_survives_every_unit(tmp_path, headloss, units, log):
    network = read_inp(path := everything(tmp_path, headloss), log)
    write_inp(network.with_options(flow_units=units), tmp_path / "out.inp")
    original = epanet_heads(path, network.node_index, 24)
    assert epanet_heads(tmp_path / "out.inp", network.node_index, 24) == pytest.approx(original, abs=0.01)
    assert ("QUALITY", "R 1") in read_inp(tmp_path / "out.inp").carried


def test_wntr_model_both_ways():
    model = to_wntr(load("Net3").with_options(duration=6 * 3600))
    expected = wntr_run(wntr_model("Net3", 6)).node["head"]
    assert wntr_run(model).node["head"][expected.columns].to_numpy() == pytest.approx(expected.to_numpy(), abs=0.01)
    network = from_wntr(model)
    assert hourly_heads(network, 6) == pytest.approx(expected[list(network.node_index)].to_numpy(), abs=0.01)


def test_a_users_text_cannot_become_inp_syntax(tmp_path, log):
    network = changed(read_text(tmp_path, BASE, log), "pipes", "P2", id='[END] a;b "c"\n' + "长" * 20, tag="x\n[END]")
    write_inp(network, tmp_path / "out.inp", log)
    assert log.warned("were changed")
    assert epanet_heads(tmp_path / "out.inp", network.node_index, 0) == pytest.approx(
        hourly_heads(network, 0), abs=1e-4
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("J2 12 3", "J2 twelve 3", "line 5: 'twelve' is not a number"),
        ("J2 12 3", "J2 nan 3", "line 5: 'nan' is not a number"),
        ("P2 J1 J2 400", "P2 J1 J2 1,200", "line 11.*decimals or thousands"),
        ("P2 J1 J2", "P2 J1 J9", "line 11: 'J9' is not defined"),
        ("P2 J1 J2 400 100 110 0 Open", "P2 J1 J2 400", "line 11.*incomplete"),
        ("Units LPS", "Units buckets", "line 15: 'buckets'"),
        ("[END]", "[CONTROLS]\nLINK P9 OPEN AT TIME 1", "line 23: 'P9' is not defined"),
        ("[END]", "[TIMES]\nDuration 2 fortnights", "line 23.*not a time"),
        ("[END]", "[EMITTERS]\nJ1 1\n[OPTIONS]\nBackflow Allowed No", "line 23.*EPANET 2.3"),
        ("[END]", "[RULES]\nRULE 1\nTHEN PIPE P2 STATUS IS CLOSED", "line 24: 'THEN' is out of place"),
        (BASE, "just words", "no junctions"),
    ],
)
def test_errors_give_the_line(tmp_path, old, new, message, log):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, BASE.replace(old, new), log)


def test_kilopascals_and_days(tmp_path, log):
    text = (FORMS / "status_valve_setting.inp").read_text().replace("V1 20", "V1 196.04")
    network = read_text(tmp_path, text.replace("[END]", "[OPTIONS]\nPressure KPA\n[TIMES]\nDuration 1 DAYS"), log)
    assert network.options.duration == 86400
    assert network.valves[0].setting == pytest.approx(20, abs=0.002)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("R1 J1 5", "R1 J1 40 12"),
        ("R1 J1 5", "R1 J1 60 50 8 30 16"),
        (
            "[OPTIONS]",
            "[PIPES]\n7 J1 J2 900 99 99\n8 J1 J2 900 99 99\n12 J1 J2 900 99 99\n[STATUS]\n7 9 CLOSED\n[OPTIONS]",
        ),
    ],
)
def test_old_forms_are_read_as_epanet_reads_them(tmp_path, old, new, log):
    network = read_text(tmp_path, (DATA / "engine_cases" / "pump_epanet1_power.inp").read_text().replace(old, new), log)
    assert hourly_heads(network, 0) == pytest.approx(
        epanet_heads(tmp_path / "case.inp", network.node_index, 0), abs=1e-3
    )
