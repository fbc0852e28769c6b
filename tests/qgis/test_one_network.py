"""A network as one GeoPackage, which its pipes alone stand for."""

import shutil

import pytest
from helpers import library
from qgis.core import (
    QgsApplication,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsVectorLayerUtils,
)
from qgis_helpers import MEMORY, Log, column, drawn, edit, imported, opened, rows

from mainstay.processing_provider.framework import packages
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def packaged(folder, name="Net1", **more):
    path = run("importinp", INP=library(name), OUT_NETWORK=str(folder / "{network}.gpkg"), **more)["OUT_NETWORK"]
    return f"{path}|layername=pipes"


def pressures(**parameters):
    return column(run("simulate", **parameters, OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"], "press_m")


def load(name, **parameters):
    import processing

    return processing.runAndLoadResults(f"mainstay:{name}", parameters)


def test_pipes_alone_bring_their_geopackage_and_no_file_is_replaced(tmp_path):
    pipes, log = packaged(tmp_path), Log()
    assert pressures(feedback=log, PIPES=pipes) == pytest.approx(pressures(INP=library("Net1")), abs=1e-4)
    assert "Tanks 'tanks' (1)" in log.text
    assert packaged(tmp_path) == pipes.replace("Net1.gpkg", "Net1_2.gpkg")


def test_a_geopackage_without_a_crs_is_in_metres(tmp_path):
    plan = run("shutoffplan", PIPES=packaged(tmp_path), POINT="60,150", OUT_PIPES=MEMORY)["OUT_PIPES"]
    assert "burst" in column(plan, "supply").values()


def test_layers_that_are_named_are_all_that_is_used(tmp_path):
    pipes, log = packaged(tmp_path), Log()
    named = {
        kind.upper(): pipes.replace("=pipes", f"={kind}") for kind in ("junctions", "reservoirs", "tanks", "pumps")
    }
    run("pressurezones", log, PIPES=pipes, **named)
    assert "Settings '" not in log.text
    assert any("settings of the same network" in warning for warning in log.warnings)


@pytest.mark.parametrize("suffix", [None, "gpkg", "shp"])
@pytest.mark.parametrize("origin", ["package", "file", "layers"])
def test_a_results_pipes_stand_for_its_network(origin, suffix, tmp_path):
    given = {"package": lambda: {"PIPES": packaged(tmp_path)}, "file": lambda: {"INP": library("Net1")}}
    network = given.get(origin, lambda: imported(library("Net1")))()
    ranked = run("rankrenewal", **network, OUT_PIPES=str(tmp_path / f"r.{suffix}") if suffix else MEMORY)["OUT_PIPES"]
    forecast = run("forecastbreaks", PIPES=ranked, OUT_PIPES=MEMORY)["OUT_PIPES"]
    assert pressures(PIPES=forecast) == pytest.approx(pressures(INP=library("Net1")), abs=1e-4)


def test_a_folder_may_be_moved_and_a_lost_network_is_said(tmp_path):
    run("rankrenewal", PIPES=packaged(tmp_path / "old"), OUT_PIPES=str(tmp_path / "old" / "r.gpkg"))
    shutil.move(tmp_path / "old", tmp_path / "new")
    assert len(pressures(PIPES=str(tmp_path / "new" / "r.gpkg"))) == 9
    (tmp_path / "new" / "Net1.gpkg").unlink()
    with pytest.raises(QgsProcessingException, match="advanced parameters"):
        pressures(PIPES=str(tmp_path / "new" / "r.gpkg"))


@pytest.mark.parametrize(("name", "more"), [("prioritylist", {}), ("zonestosizes", {"EVALUATIONS": 200})])
def test_models_take_pipes_alone(name, more, tmp_path):
    output = {"prioritylist": "renewalplan:Renewal plan", "zonestosizes": "sizepipes:Sized pipes"}[name]
    assert len(rows(run(name, PIPES=packaged(tmp_path), **more, **{output: MEMORY})[output])) == 12


def test_two_networks_load_as_groups_and_unsaved_edits_count(project, tmp_path):
    for name in ("Net1", "Net3"):
        load("importinp", INP=library(name), OUT_NETWORK=str(tmp_path / "{network}.gpkg"))
    root, (pipes,), (junctions,) = (
        project.layerTreeRoot(),
        *map(project.mapLayersByName, ("Pipes (Net1)", "Junctions (Net1)")),
    )
    assert [(group.name(), len(group.children())) for group in root.children()] == [("Net3", 6), ("Net1", 6)]
    before = pressures(PIPES=pipes)["32"]
    junctions.startEditing()
    feature = next(junctions.getFeatures("id = '32'"))
    junctions.changeAttributeValue(feature.id(), junctions.fields().lookupField("elev_m"), feature["elev_m"] + 10)
    assert pressures(PIPES=pipes)["32"] == pytest.approx(before - 10, abs=1e-3)
    junctions.rollBack()
    load("simulate", PIPES=pipes, OUT_PIPES=MEMORY, OUT_JUNCTIONS=MEMORY)
    load("shutoffplan", PIPES=pipes, PIPE_ID="11", OUT_PIPES=MEMORY)
    load("checknetwork", PIPES=pipes, OUT_PROBLEMS=MEMORY)
    shown = [(group.name(), group.itemVisibilityChecked()) for group in root.children()]
    assert shown == [("Net1: Shut-off plan", True), ("Net1: Simulate", False), ("Net3", True), ("Net1", True)]
    with pytest.raises(QgsProcessingException, match="not open"):
        load("importinp", INP=library("Net2"), OUT_NETWORK=str(tmp_path / "Net1.gpkg"))


def test_a_group_is_a_network_and_two_in_one_are_refused(project):
    layers, group = drawn(pipe_fields="roughness:double", extra=(130.0,)), project.layerTreeRoot().addGroup("North")
    for layer in layers.values():
        group.addLayer(project.addMapLayer(layer, False))
    assert pressures(PIPES=layers["PIPES"]) == pressures(**layers)
    group.addLayer(project.addMapLayer(drawn()["JUNCTIONS"], False))
    with pytest.raises(QgsProcessingException, match=r"Several layers.*nodes, nodes"):
        pressures(PIPES=layers["PIPES"])


def test_a_design_is_a_network_of_its_own(example, tmp_path):
    design = run("managepressure", PIPES=example["pipes"], COUNT=1, OUT_NETWORK=str(tmp_path / "d.gpkg"))
    pipes = f"{design['OUT_NETWORK']}|layername=pipes"
    assert "material" in opened(pipes).fields().names()
    today, managed = pressures(PIPES=example["pipes"]), pressures(PIPES=pipes)
    assert sum(managed[name] for name in today) < 0.98 * sum(today.values())


def test_dialogs_guess_no_required_value():
    for name, parameter in (("buildnetwork", "PIPES"), ("locateburst", "READINGS")):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"mainstay:{name}")
        assert algorithm.parameterDefinition(parameter).defaultValueForGui() == "Choose…"


def test_forms_have_lists_and_defaults_and_tips_keep_text_as_text(tmp_path):
    layer = opened(packaged(tmp_path))
    assert layer.editorWidgetSetup(layer.fields().lookupField("status")).config()["map"][1] == {"Closed": "closed"}
    new = QgsVectorLayerUtils.createFeature(layer)
    assert (new["roughness"], new["status"]) == (130, "open")
    edit(layer, "10", id="<b>")
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    context.setFeature(next(layer.getFeatures()))
    assert "<td>Id</td><td><b>&lt;b></b>" in QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)


def test_a_simulation_through_time(tmp_path):
    outputs = {"OUT_PRESSURE_SERIES": MEMORY, "OUT_FLOW_SERIES": MEMORY, "OUT_REPORT": str(tmp_path / "r.html")}
    result = run("simulate", None, QgsProcessingContext(), INP=library("Net1"), PLOT_JUNCTIONS="22, 31", **outputs)
    series = result["OUT_PRESSURE_SERIES"]
    at_five = {row["id"]: row["press_m"] for row in rows(series) if row["time"] == "2000-01-01 05:00:00"}
    assert at_five == pytest.approx(pressures(INP=library("Net1"), HOUR=5))
    assert (series.temporalProperties().isActive(), result["OUT_FLOW_SERIES"].featureCount()) == (True, 12 * 25)
    assert all(text in (tmp_path / "r.html").read_text() for text in ("Tank levels", ">22</text>", ">31</text>"))
    with pytest.raises(QgsProcessingException, match="names 99"):
        run("simulate", INP=library("Net1"), PLOT_JUNCTIONS="99")


def test_an_old_scipy_stops_only_what_needs_a_new_one(monkeypatch):
    monkeypatch.setitem(packages._LEAST_VERSIONS, "scipy", "99.0")
    with pytest.raises(QgsProcessingException, match=r"has scipy .* 99.0 or later"):
        run("pressurezones", **drawn())
    assert len(pressures(**drawn())) == 2
