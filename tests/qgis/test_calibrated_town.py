"""The example town calibrated as a user would, and what its network then remembers."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, small
from qgis_helpers import MEMORY, column, edit, imported, opened, rows

from mainstay.core import calibration_status, draw_models, read_inp, write_inp
from mainstay.examples.survey import SHUT_PIPE
from mainstay.processing_provider.framework.facts import facts_of
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


def pipes_of(package):
    return f"{package}|layername=pipes"


def test_the_town_is_calibrated_and_remembers(example, town_layers, tmp_path):
    survey = {
        "READINGS": example["survey"],
        "FLOWS": example["survey_flows"],
        "HYDRANT_TESTS": example["hydrant_tests"],
    }
    outputs = {f"OUT_{name}": MEMORY for name in ("SUSPECTS", "SENSORS", "PIPES")}
    package, inp, page = (str(tmp_path / name) for name in ("town.gpkg", "town.inp", "page.html"))
    result = run("calibrate", **town_layers, **survey, **outputs, OUT_NETWORK=package, OUT_INP=inp)
    assert result["AFTER_M"] < result["BEFORE_M"] / 4
    assert SHUT_PIPE in column(result["OUT_SUSPECTS"], "suspect")
    assert opened(result["OUT_SENSORS"]).fields().field("before_m").alias() == "Misfit before (m)"
    iron = [row["roughness"] / row["old_rough"] for row in rows(result["OUT_PIPES"]) if row["material"] == "CI"]
    assert np.median(iron) == pytest.approx(0.68, abs=0.08)

    def line(**network):
        run("simulate", **network, OUT_REPORT=page)
        return re.search(r"The model (is|was) [^<]*", Path(page).read_text(encoding="utf-8"))[0]

    assert line(**town_layers) == "The model is not calibrated."
    assert line(INP=inp) == line(PIPES=pipes_of(package))
    assert f"misses by {result['AFTER_M']:.2f} m" in line(INP=inp)
    assert "Edited" not in line(INP=inp)
    edit(opened(pipes_of(package)), "P5", diam_mm=400.0)
    assert line(PIPES=pipes_of(package)).endswith("Edited since: diameters.")


@pytest.mark.parametrize("destination", [MEMORY, "{}.shp"])
def test_a_model_can_be_declared_calibrated(destination, tmp_path):
    destination = destination if destination == MEMORY else str(tmp_path / destination)
    layers = imported(DATA / "inp_forms" / "base.inp", destination, CALIBRATED="2024, to <0.5 m")
    run("simulate", **layers, OUT_REPORT=str(tmp_path / "page.html"))
    assert "declared to be calibrated: 2024, to &lt;0.5 m.</p>" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_layers_of_format_3_open_with_their_calibration(tmp_path):
    layers = {path.stem.upper(): str(path) for path in (DATA / "format_3").glob("*.csv")}
    run("exportinp", **layers, OUT_INP=str(tmp_path / "out.inp"))
    network = read_inp(tmp_path / "out.inp")
    assert network.calibration.tests == 3
    assert "Edited" not in calibration_status(network)
    assert len(draw_models(network, 2)) == 2


def test_a_broken_model_is_named_ahead_of_any_figure(tmp_path):
    write_inp(small("R-A:100 A-B:100", {"A": 1.0, "B": 1.0}, elevations={"B": 90.0}), tmp_path / "broken.inp")
    result = run("rankrenewal", INP=str(tmp_path / "broken.inp"), OUT_PIPES=MEMORY, OUT_REPORT=str(tmp_path / "a.html"))
    assert '<p class="lead">The model is broken' in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert facts_of(opened(result["OUT_PIPES"])).headline.count("The model is broken") == 1
