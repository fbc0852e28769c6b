"""What a script can rely on."""

import inspect
import re
import shutil
from dataclasses import is_dataclass

import numpy as np
import pandas as pd
import pytest
from helpers import DATA, ROOT, library, load, small, wntr_model

import mainstay
from mainstay import core
from mainstay.core.fields import FIELDS

QUICK = core.SizingOptions(evaluations=200)
READINGS = core.Readings(["13", "31"], np.zeros(1), np.array([[83.4, 81.3]]))
ANALYSES = {
    "simulate": (),
    "rank_renewal": (),
    "failure_consequence": (),
    "shutoff_plan": ("11",),
    "pressure_zones": (),
    "size_pipes": (QUICK,),
    "design_zones": (core.DesignOptions(2, sizing=QUICK),),
    "locate_burst": (READINGS,),
}


@pytest.mark.parametrize("name", ANALYSES)
def test_every_analysis_takes_a_wntr_model_and_gives_tables(name):
    model = wntr_model("Net1", 24)
    ours, theirs = (getattr(core, name)(network, *ANALYSES[name]) for network in (load("Net1"), model))
    assert type(theirs).__name__ in core.__all__
    assert theirs.pipe_table().index.tolist()[:12] == model.pipe_name_list
    for table in (method for method in dir(theirs) if method.endswith("_table")):
        pd.testing.assert_frame_equal(getattr(theirs, table)(), getattr(ours, table)(), rtol=1e-4, atol=1e-4)
        assert set(getattr(theirs, table)().columns) <= set(FIELDS)


def test_checking_and_writing_take_a_wntr_model():
    assert core.check_network(wntr_model("Net1")) == []
    core.write_inp(wntr_model("Net1"), "out.inp")
    assert len(core.read_inp("out.inp").pipes) == 12
    with pytest.raises(core.InputError, match="A str is not a network"):
        core.simulate("Net1.inp")


def test_a_plan_joins_its_results_by_id():
    network = load("Net3")
    ranking, failures = core.rank_renewal(network), core.failure_consequence(network)
    assert [pipe.id for pipe in ranking.network.pipes] != [pipe.id for pipe in failures.network.pipes]
    table = ranking.pipe_table().join(failures.pipe_table())
    share = (table[["ren_score", "fail_score", "lost_lps"]].rank() - 0.5) / len(table)
    risk = share["ren_score"] * np.maximum(share["fail_score"], share["lost_lps"] * (table["lost_lps"] > 0))
    plan = core.plan_renewal(ranking, failures, core.PlanOptions(budget=5e5))
    assert plan.pipe_table()["risk"].to_dict() == pytest.approx(risk.to_dict())
    assert plan.budget == 5e5
    with pytest.raises(core.InputError, match="rank_renewal, and then"):
        core.plan_renewal(failures, ranking)


def test_series_are_joined_by_id():
    values = pd.Series({"b": 2.0, "a": 1.0})
    assert core.ScoredPipes(["a", "b"], values, values, [1, 1], [1, 1]).failure_score.tolist() == [1, 2]


LINE = small("R-A:500 A-B:400", {"A": 2.0, "B": 8.0})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: core.RenewalOptions(score="product"), "score cannot be 'product'. Give one of Score.PRODUCT"),
        (lambda: core.RenewalOptions(score=core.Weight.FLOW), "score cannot be"),
        (lambda: core.RenewalOptions(weight=7), "weight cannot be 7"),
        (lambda: core.RenewalOptions(hour=-1), "from 0 to 8784"),
        (lambda: core.RenewalOptions(damping=None), "damping cannot be None"),
        (lambda: core.PlanOptions(budget=np.nan), "budget"),
        (lambda: core.FailureOptions(law="connectivity"), "DemandLaw.CONNECTIVITY"),
        (lambda: core.FailureOptions(redistribute="no"), "True, False"),
        (lambda: core.FailureOptions(service_pressure_m=5), "must be above"),
        (lambda: core.FailureOptions(importance={1: 2.0}), "ids as text"),
        (lambda: core.IsolationValve("V", "RA", 50), "from 0 to 1"),
        (lambda: core.Catalogue((200, 100), (9, 5)), "narrowest to the widest"),
        (lambda: core.Catalogue((100, 200), (9,)), "for each diameter"),
        (lambda: core.SizingOptions(keep="RA"), "a list of str"),
        (lambda: core.SizingOptions(pump_efficiency=75), "pump_efficiency"),
        (lambda: core.ZoningOptions(zone_count=2.5), "whole number"),
        (lambda: core.DesignOptions(method="published"), "ZoningMethod.PUBLISHED"),
        (lambda: core.BurstOptions(unit="bar"), "ReadingUnit.BAR"),
        (lambda: core.BuildOptions("size", diameter_unit="furlong"), "one of mm"),
        (lambda: core.ScoredPipes(["a"], [1, 2], [1], [1], [1]), "one value for each pipe"),
        (
            lambda: core.failure_consequence(LINE, core.FailureOptions([core.IsolationValve("V", "X", 0)])),
            "'valves' names X",
        ),
        (lambda: core.failure_consequence(LINE, core.FailureOptions(importance={"X": 1})), "names X"),
        (lambda: core.rank_renewal(LINE, core.RenewalOptions(pipe_velocity={"X": 1})), "names X"),
        (lambda: core.size_pipes(LINE, core.SizingOptions(keep={"X"})), "'keep' names X"),
        (
            lambda: core.locate_burst(LINE, READINGS, None, core.BurstOptions(sensors={"13": core.Sensor("X")})),
            "names X",
        ),
    ],
)
def test_options_refuse_what_they_cannot_mean(make, message):
    with pytest.raises(core.InputError, match=message):
        make()


def test_a_number_stands_for_its_member():
    assert core.FailureOptions(law=np.int64(2)).law is core.DemandLaw.CONNECTIVITY


@pytest.mark.parametrize("name", core.__all__)
def test_every_public_name_has_a_docstring_of_its_own(name):
    thing = getattr(core, name)
    text = vars(thing).get("__doc__") if inspect.isclass(thing) else thing.__doc__
    assert text
    assert not (is_dataclass(thing) and text.startswith(f"{name}("))
    assert text != "An enumeration."


def test_a_script_of_the_first_release_prints_what_it_did(capsys):
    shutil.copy(library("Net3"), "network.inp")
    exec((DATA / "format_1" / "script.txt").read_text(), {})
    assert capsys.readouterr().out == (DATA / "format_1" / "script_output.txt").read_text()


@pytest.mark.parametrize("name", [n for n in core.__all__ if n[0].islower() or re.fullmatch(r"\w+Options", n)])
def test_help_lists_every_argument(name):
    listed = getattr(core, name).__doc__.partition("Parameters\n")[2]
    names = {word for line in re.findall(r"^ *(\w[\w, ]*) : ", listed, re.MULTILINE) for word in line.split(", ")}
    assert names == set(inspect.signature(getattr(core, name)).parameters)


def test_the_package_has_the_plugins_version():
    assert f"version={mainstay.__version__}\n" in (ROOT / "metadata.txt").read_text()
