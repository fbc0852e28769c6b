"""WNTR's model on the way to the engine, to a file, and to and from scripts."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import wntr
from helpers import DATA, changed, epanet_heads, load, small, wntr_model, wntr_run

from mainstay.core import Curve, Pump, SimulationOptions, from_wntr, read_inp, simulate, to_wntr, write_inp
from mainstay.core.io.inp.sections import Sections
from mainstay.core.io.wntr_model import text

LINE = small("R-A:500 A-B:400", {"A": 2.0, "B": 8.0})


def test_the_engine_solves_wntrs_model(monkeypatch):
    build = text.build_model

    def with_a_higher_source(network, names, feedback):
        model, left_out = build(network, names, feedback)
        model.get_node(names.node["R"]).base_head += 7
        return model, left_out

    before = simulate(LINE).head_m
    monkeypatch.setattr(text, "build_model", with_a_higher_source)
    assert simulate(LINE).head_m == pytest.approx(before + 7)


@pytest.mark.parametrize(("headloss", "roughness"), [("H-W", 120), ("D-W", 0.8)])
def test_plain_wntr_solves_the_model_as_epanet_solves_the_file(headloss, roughness, log):
    Path("all.inp").write_text((DATA / "everything.inp").read_text().format(headloss=headloss, roughness=roughness))
    network = read_inp("all.inp", log)
    heads = wntr_run(to_wntr(network, log)).node["head"][list(network.node_index)]
    assert heads.to_numpy() == pytest.approx(epanet_heads("all.inp", network.node_index, 24), abs=0.01)
    assert not log.warned("cannot hold")


def test_what_wntr_rounds_is_written_in_full():
    network = replace(
        changed(LINE, "junctions", "B", pattern="day", category="homes", emitter=0.3),
        pumps=(Pump("U", "A", "B", curve="lift"),),
        patterns={"day": (0.12345678,)},
        curves={"lift": Curve("pump", ((0.0123, 30.0),))},
        controls=("LINK U CLOSED AT TIME 100:20:00",),
        rules=("RULE 1", "IF JUNCTION A HEAD > 1234.5678", "THEN PUMP U STATUS IS OPEN"),
    ).with_options(flow_units="MGD", emitter_exponent=1.1, demand_model="PDA", required_pressure=20.004, htol=0.001)
    write_inp(network, "ours.inp")
    wntr.network.write_inpfile(to_wntr(network), "theirs.inp", units="MGD")
    facts = {
        "pattern": lambda n: n.patterns["day"][0],
        "curve": lambda n: n.curves["lift"].points[0][0],
        "emitter": lambda n: n.junctions[1].emitter,
        "category": lambda n: n.junctions[1].category,
        "control": lambda n: n.controls[0],
        "rule": lambda n: float(n.rules[1].split()[-1]),
        "limit": lambda n: n.options.required_pressure,
        "tolerance": lambda n: n.options.htol,
    }
    ours, theirs = read_inp("ours.inp"), read_inp("theirs.inp")
    for name, fact in facts.items():
        right = fact(network) if isinstance(fact(network), str) else pytest.approx(fact(network), rel=1e-9)
        assert fact(ours) == right, name
        assert fact(theirs) != right, f"WNTR now gets the {name} right"


def test_a_rule_that_wntr_cannot_hold_is_solved_and_named(log):
    network = replace(LINE, rules=("RULE busy", "IF SYSTEM DEMAND > 5", "THEN PIPE AB STATUS IS CLOSED"))
    assert np.isnan(simulate(network.with_options(rule_timestep=3600), SimulationOptions(1)).head_m[-1, 1])
    assert to_wntr(network, log).num_controls == 0
    assert log.warned("RULE busy")


def test_a_model_made_in_a_script(log):
    model = wntr.network.WaterNetworkModel()
    model.add_reservoir("R", 60)
    model.add_junction("A", 0.002)
    model.add_junction("B", 0.008)
    model.add_pipe("RA", "R", "A", 500, 0.15, 130)
    model.add_pipe("AB", "A", "B", 400, 0.15, 130)
    model.get_node("B").add_leak(model, 0.001)
    assert simulate(model, feedback=log).head_m == pytest.approx(simulate(LINE).head_m, abs=1e-3)
    assert log.warned("Leaks", "B")
    assert log.warned("no coordinates")


def test_a_change_to_the_model_is_seen():
    model = wntr_model("Net1")
    model.get_link("10").diameter = 0.2
    assert from_wntr(model).pipes[0].diam_mm == pytest.approx(200)
    assert from_wntr(model).pipes[1:] == load("Net1").pipes[1:]


def test_an_export_hands_back_what_has_no_effect_on_hydraulics(log):
    network = read_inp(DATA / "carried.inp")
    write_inp(network, "out.inp", log)
    given, written = Sections(DATA / "carried.inp", log), Sections("out.inp", log)
    for section in ("ENER", "QUAL", "SOUR", "REAC", "MIXI", "REPO", "LABE", "BACK"):
        assert [line.text for line in written.lines[section]] == [line.text for line in given.lines[section]]
    again = read_inp("out.inp")
    assert (again.carried, again.curves, again.title) == (network.carried, network.curves, network.title)
    assert ("DESCRIPTIONS", "LINK P1 ;relined") in again.carried
    assert log.warnings == []


@pytest.mark.parametrize("order", [1, 0])
def test_water_quality_is_the_same_in_other_units(order):
    given = (DATA / "carried.inp").read_text().replace("Global Wall", f"Order Wall {order}\nGlobal Wall")
    Path("in.inp").write_text(given)
    write_inp(read_inp("in.inp").with_options(flow_units="LPS"), "out.inp")
    assert epanet_quality("out.inp") == pytest.approx(epanet_quality("in.inp"), rel=1e-3)
    assert 0.1 < epanet_quality("in.inp") < 1.5
    assert read_inp("out.inp").curves["wire"].points[0] == pytest.approx((6.30902, 60))


def epanet_quality(path):
    epanet = wntr.epanet.toolkit.ENepanet()
    epanet.ENopen(path, "quality.rpt", "")
    epanet.ENsolveH()
    epanet.ENsolveQ()
    quality = epanet.ENgetnodevalue(epanet.ENgetnodeindex("J2"), 12)
    epanet.ENclose()
    return quality


def test_carried_lines_follow_renamed_and_removed_features(log):
    network = changed(read_inp(DATA / "carried.inp"), "pipes", "P1", id="other")
    network = replace(network, carried=(*network.carried, ("LABELS", "[JUNCTIONS]\n1 2 x"), ("PIPES", "X J1 J2 1 1 1")))
    write_inp(network, "out.inp", log)
    assert log.warned("Wall P1 -2", "left out")
    assert len(epanet_heads("out.inp", ["J1"], 1)) == 2
    assert len(read_inp("out.inp").pipes) == 2
