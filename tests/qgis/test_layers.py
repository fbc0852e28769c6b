"""Layers to a network and back, through Processing."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
import wntr
from helpers import DATA, epanet_heads, hazen_williams, library, load, wntr_model, wntr_run
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
)
from qgis_helpers import (
    MEMORY,
    Log,
    as_inputs,
    column,
    drawn,
    edit,
    imported,
    memory_layer,
    network_outputs,
    opened,
    rows,
)

import mainstay
from mainstay.core import InputError, read_inp
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


def heads(layers, feedback=None, **more):
    return column(run("simulate", feedback, **layers, **more, OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"], "head_m")


def by_hand(length):
    return {
        "A": 60 - hazen_williams(10, length, 150),
        "B": 60 - hazen_williams(10, length, 150) - hazen_williams(8, length, 100),
    }


@pytest.mark.parametrize("destination", [MEMORY, "层 {}.gpkg", "层 {}.shp"])
def test_inp_to_layers_to_inp_keeps_the_hydraulics(tmp_path, destination):
    text = (
        (DATA / "everything.inp")
        .read_text()
        .format(headloss="D-W", roughness=0.8)
        .replace(" day", " 日变化")
        .replace("\nday", "\n日变化")
    )
    (path := tmp_path / "all.inp").write_text(text, encoding="utf-8")
    layers = imported(path, destination if destination == MEMORY else str(tmp_path / destination))
    run("exportinp", **layers, OUT_INP=str(tmp_path / "out.inp"))
    names = read_inp(path).node_index
    assert epanet_heads(tmp_path / "out.inp", names, 24) == pytest.approx(epanet_heads(path, names, 24), abs=1e-4)
    assert ";works" in (tmp_path / "out.inp").read_text(encoding="utf-8")


@pytest.mark.parametrize("form", ["csv", "gpkg"])
def test_layers_of_format_1_still_open(tmp_path, form):
    layers = {path.stem.upper(): str(path) for path in (DATA / "format_1").glob("*.csv")}
    if form == "gpkg":
        package = shutil.copy(DATA / "format_1" / "network.gpkg", tmp_path)
        layers = {name: f"{package}|layername={name.lower()}" for name in layers}
    (path := tmp_path / "all.inp").write_text(
        (DATA / "everything.inp").read_text().format(headloss="H-W", roughness=120)
    )
    run("exportinp", **layers, OUT_INP=str(tmp_path / "out.inp"))
    names = read_inp(path).node_index
    assert epanet_heads(tmp_path / "out.inp", names, 24) == pytest.approx(epanet_heads(path, names, 24), abs=1e-4)


@pytest.mark.parametrize("destination", [MEMORY, "{}.shp", "format_2"])
def test_layers_carry_quality_energy_and_labels(tmp_path, destination):
    if destination == "format_2":
        layers = {path.stem.upper(): str(path) for path in (DATA / "format_2").glob("*.csv")}
    else:
        layers = imported(DATA / "carried.inp", destination if destination == MEMORY else str(tmp_path / destination))
    run("exportinp", **layers, OUT_INP="out.inp")
    given, written = read_inp(DATA / "carried.inp"), read_inp("out.inp")
    assert (written.carried, written.curves, written.title) == (given.carried, given.curves, given.title)


def test_one_call_turns_layers_into_a_wntr_model(log):
    layers = drawn(x=15, y=45, step=0.005, crs="EPSG:4326")
    QgsProject.instance().addMapLayer(layers["RESERVOIRS"])
    model = mainstay.model_from_layers(layers["PIPES"], layers["JUNCTIONS"], reservoirs="works", feedback=log)
    QgsProject.instance().clear()
    assert wntr_run(model).node["head"].iloc[0][["A", "B"]].to_dict() == pytest.approx(by_hand(555.66), abs=0.01)
    assert model.get_node("B").coordinates == pytest.approx((15, 45.01))
    assert log.warned("130 (H-W) was assumed")
    with pytest.raises(InputError, match="reservoir is not among"):
        mainstay.model_from_layers(layers["PIPES"], layers["JUNCTIONS"], reservoir=None)


def test_edits_take_effect():
    layers = imported(DATA / "inp_forms" / "base.inp", CRS="EPSG:32633")
    edit(layers["PIPES"], "P1", diam_mm=100.0)
    assert heads(layers)["J1"] == pytest.approx(60 - hazen_williams(9, 500, 100, 110), abs=0.01)
    pipe = QgsFeature(layers["PIPES"].fields())
    pipe.setGeometry(QgsGeometry.fromWkt("LINESTRING(0 0, 250 1, 500 0)"))
    pipe["diam_mm"], pipe["roughness"] = 100.0, 110.0
    layers["PIPES"].dataProvider().addFeature(pipe)
    assert heads(layers)["J1"] == pytest.approx(60 - hazen_williams(4.5, 500, 100, 110), abs=0.01)


@pytest.mark.parametrize(
    ("place", "length"),
    [
        ({}, 500),
        ({"x": 15, "y": 45, "step": 0.005, "crs": "EPSG:4326"}, 555.66),
        ({"x": 984_250, "y": 200_000, "step": 1000, "crs": "EPSG:2263"}, 304.8),
        ({"x": 1_000_000, "y": 8_399_738, "step": 1000, "crs": "EPSG:3857"}, 500.4),
    ],
)
def test_hand_drawn_layers_run_on_stated_defaults(place, length):
    log = Log()
    assert heads(drawn(**place), log) == pytest.approx(by_hand(length), abs=0.01)
    assert all(
        words in log.text for words in ("130 (H-W) was assumed", "no settings table", "measured from the geometry")
    )


def test_layers_may_differ_in_crs():
    import processing

    layers = drawn()
    layers["JUNCTIONS"] = processing.run(
        "native:reprojectlayer", {"INPUT": layers["JUNCTIONS"], "TARGET_CRS": "EPSG:4326", "OUTPUT": MEMORY}
    )["OUTPUT"]
    result = run("simulate", **layers, OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"]
    assert column(result, "head_m") == pytest.approx(by_hand(500), abs=0.01)
    assert result.crs().authid() == "EPSG:4326"


@pytest.mark.parametrize(
    ("layer", "name", "values", "message"),
    [
        (
            "PIPES",
            "P2",
            {"diam_mm": None},
            "Layer 'mains', feature P2, field 'diam_mm': the value is empty. Fill it in.",
        ),
        ("PIPES", "P2", {"id": "P1"}, "Layer 'mains', feature P1, field 'id': duplicate id"),
        ("PIPES", "P2", {"status": "ajar"}, "Layer 'mains', feature P2, field 'status': cannot use 'ajar'. Use one of"),
        ("PIPES", "P2", {"roughness": "smooth"}, "feature P2, field 'roughness': cannot use 'smooth'"),
        ("JUNCTIONS", "B", {"elev_m": None}, "Layer 'nodes', feature B, field 'elev_m'"),
    ],
)
def test_bad_values_name_layer_feature_field_and_remedy(layer, name, values, message):
    layers = drawn(pipe_fields="status:string roughness:string", extra=("Open", "130,0"))
    edit(layers[layer], name, **values)
    with pytest.raises(QgsProcessingException) as caught:
        heads(layers)
    assert message in str(caught.value)
    assert "Traceback" not in str(caught.value)


def test_a_missing_source_is_named():
    with pytest.raises(QgsProcessingException, match="no source"):
        heads({**drawn(), "RESERVOIRS": None})


def test_a_file_cut_short_is_named(tmp_path):
    layers = drawn()
    run("simulate", **layers, OUT_PIPES=str(tmp_path / "mains.shp"))
    table = tmp_path / "mains.dbf"
    table.write_bytes(table.read_bytes()[:-20])
    heads({**layers, "PIPES": str(tmp_path / "mains.shp")}, log := Log(), SKIP_ISLANDS=True)
    assert any("'mains' lists 2 features, but only 1" in warning for warning in log.warnings)


def test_a_selection_works_or_says_why_not():
    layers = drawn()
    QgsProject.instance().addMapLayers(list(layers.values()))
    layers["PIPES"].selectByIds([1])
    selected = {**layers, "PIPES": QgsProcessingFeatureSourceDefinition(layers["PIPES"].id(), True)}
    with pytest.raises(QgsProcessingException, match=r"(?s)island.*selected features of 'mains'"):
        heads(selected)
    assert heads(selected, SKIP_ISLANDS=True) == {
        "A": pytest.approx(60 - hazen_williams(2, 500, 150), abs=0.01),
        "B": None,
    }
    QgsProject.instance().clear()


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_results_replace_ours_and_never_the_users(tmp_path, suffix):
    layers = drawn(pipe_fields="LOAD:string fid:integer", extra=("mine", 7))
    before = rows(layers["PIPES"])
    first = run("rankrenewal", **layers, OUT_PIPES=str(tmp_path / f"first.{suffix}"))["OUT_PIPES"]
    second = run("rankrenewal", **{**layers, "PIPES": first}, SCORE=1, OUT_PIPES=str(tmp_path / f"second.{suffix}"))[
        "OUT_PIPES"
    ]
    assert rows(layers["PIPES"]) == before
    assert opened(first).fields().names() == opened(second).fields().names()
    assert column(second, "LOAD") == {"P1": "mine", "P2": "mine"}
    assert column(second, "load_2")["P2"] == pytest.approx(8e-3 / (np.pi / 4 * 0.01) / 0.75, rel=1e-3)
    assert column(first, "ren_score") != column(second, "ren_score")
    with pytest.raises(QgsProcessingException, match="also an input"):
        run("rankrenewal", **{**layers, "PIPES": first}, OUT_PIPES=first)
    assert len(rows(first)) == 2


@pytest.mark.parametrize(("name", "writer"), [("Net3", "write_shapefile"), ("ky4", "write_geojson")])
def test_wntrs_own_gis_export(tmp_path, name, writer):
    script = f"from wntr.network import *; {writer}(WaterNetworkModel({library(name)!r}), 'net', crs='EPSG:32616')"
    subprocess.run([sys.executable, "-W", "ignore", "-c", script], check=True, env={"PROJ_DATA": "/usr/share/proj"})
    files = [path for path in tmp_path.rglob("net_*") if path.suffix in (".shp", ".geojson")]
    log = Log()
    run("exportinp", log, **{path.stem[4:].upper(): str(path) for path in files}, OUT_INP="out.inp")
    ours, theirs = wntr.network.WaterNetworkModel("out.inp"), wntr_model(name)
    for attribute in ("diameter", "length", "base_demand"):
        query = "query_node_attribute" if attribute == "base_demand" else "query_link_attribute"
        assert getattr(ours, query)(attribute).to_dict() == pytest.approx(
            getattr(theirs, query)(attribute).to_dict(), rel=1e-6
        )
    assert "field names of WNTR" in log.text
    assert ("curves of pumps 10, 335" in log.text) == (name == "Net3")


def foreign(pipe_fields, junction_fields, head_field, inches, *pattern):
    foot, flow, size = (0.3048, 0.0630902, 25.4) if inches else (1, 1, 1)
    name = pipe_fields.split(":")[0]
    return {
        "RESERVOIRS": memory_layer("Point", f"{name}:string {head_field}:double", [("POINT(0 0)", "R", 60 / foot)]),
        "JUNCTIONS": memory_layer(
            "Point",
            junction_fields,
            [("POINT(5 0)", "A", 10 / foot, 2 / flow, *pattern), ("POINT(9 0)", "B", 12 / foot, 8 / flow, *pattern)],
        ),
        "PIPES": memory_layer(
            "LineString",
            pipe_fields,
            [
                ("LINESTRING(0 0, 5 0)", "1", 500 / foot, 150 / size, 130.0, None),
                ("LINESTRING(5 0, 9 0)", "2", 500 / foot, 100 / size, 130.0, "CV"),
            ],
        ),
    }


GUSNET = (
    "name:string length:double diameter:double roughness:double initial_st:string",
    "name:string elevation:double base_deman:double demand_pat:string",
    "base_head",
)
QGISRED = (
    "Id:string Length:double Diameter:double RoughCoeff:double IniStatus:string",
    "Id:string Elevation:double BaseDem:double",
    "TotalHead",
)


@pytest.mark.parametrize("inches", [False, True])
@pytest.mark.parametrize(("schema", "fields", "pattern"), [("Gusnet", GUSNET, ["0.5 1 0.2"]), ("QGISRed", QGISRED, [])])
def test_other_plugins_layers(schema, fields, pattern, inches):
    log, layers = Log(), foreign(*fields, inches, *pattern)
    result = run("simulate", log, **layers, OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"]
    assert column(result, "head_m", result.fields()[0].name()) == pytest.approx(by_hand(500), abs=0.01)
    assert f"field names of {schema}, in {'GPM, ft' if inches else 'LPS, m'}" in log.text
    sized = run("sizepipes", **layers, EVALUATIONS=200, OUT_PIPES=MEMORY)["OUT_PIPES"]
    run("exportinp", **{**layers, "PIPES": sized}, OUT_INP="out.inp")
    assert read_inp("out.inp").graph.diameter.tolist() == [row["diam_mm"] for row in rows(sized)]


def test_units_from_the_project_or_a_parameter():
    layers, context, project = foreign(*GUSNET, False, None), QgsProcessingContext(), QgsProject()
    project.setCustomVariables({"gusnet_flow_unit": "CMH"})
    context.setProject(project)
    for more, flow in (({}, 10 / 3.6), ({"UNITS": 3}, 10 / 60)):
        result = run("simulate", None, context, **layers, **more, OUT_PIPES=MEMORY)["OUT_PIPES"]
        assert column(result, "flow_lps", "name")["1"] == pytest.approx(flow, rel=1e-4)


@pytest.mark.parametrize("crs", ["EPSG:32648", "EPSG:4326", "EPSG:3857"])
def test_raw_layers_build_alike_in_any_crs(example, town, crs):
    import processing

    raw = processing.run("native:reprojectlayer", {"INPUT": example["raw_pipes"], "TARGET_CRS": crs, "OUTPUT": MEMORY})[
        "OUTPUT"
    ]
    more = {
        "SOURCES": example["raw_source"],
        "DEM": example["dem"],
        "TOTAL_DEMAND": 62,
        "ID_FIELD": "asset_id",
        "MATERIAL_FIELD": "material",
    }
    built = run("buildnetwork", PIPES=raw, DIAMETER_FIELD="size", **more, **network_outputs())
    pipes = town.network.pipes[:-1]
    assert (built["PARTS_BEFORE"], built["PARTS_AFTER"], built["ERROR_COUNT"]) == (len(pipes), 1, 0)
    assert column(built["OUT_PIPES"], "diam_mm", "src_id") == {pipe.id: pipe.diam_mm for pipe in pipes}
    assert column(built["OUT_PIPES"], "length_m", "asset_id") == pytest.approx(
        {pipe.id: pipe.length_m for pipe in pipes}, abs=0.6
    )
    assert built["OUT_JUNCTIONS"].crs().authid() == crs
    assert sorted(column(built["OUT_JUNCTIONS"], "elev_m").values()) == pytest.approx(
        sorted(j.elev_m for j in town.network.junctions[:-1]), abs=0.8
    )
    assert min(heads(as_inputs(built)).values()) > 330


def test_check_network_maps_a_loose_end():
    layers = drawn()
    layers["PIPES"].dataProvider().changeGeometryValues(
        {2: QgsGeometry.fromWkt("LINESTRING(500000 5000500, 500000 5000999.2)")}
    )
    result = run("checknetwork", **layers, OUT_PROBLEMS=MEMORY)
    assert {(row["kind"], row["feature"]) for row in rows(result["OUT_PROBLEMS"])} >= {
        ("loose_end", "P2"),
        ("island", "B"),
        ("near_miss", "B"),
    }
    assert result["ERROR_COUNT"] == 2


def test_an_inp_file_in_place_of_layers():
    result = run("simulate", INP=library("Net1"), HOUR=3, OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"]
    names = [junction.id for junction in load("Net1").junctions]
    assert column(result, "head_m") == pytest.approx(
        dict(zip(names, epanet_heads(library("Net1"), names, 3)[3])), abs=1e-3
    )


@pytest.mark.parametrize("hand_drawn", [False, True])
def test_zones_need_no_source_layer(hand_drawn):
    layers, log = drawn() if hand_drawn else imported(library("Net1")), Log()
    result = run(
        "pressurezones", log, PIPES=layers["PIPES"], JUNCTIONS=layers["JUNCTIONS"], OUT_PIPES=MEMORY, OUT_ZONES=MEMORY
    )
    assert set(column(result["OUT_PIPES"], "zone").values()) == {1}
    assert "taken as sources" in log.text


def test_values_keep_their_columns_when_added_to_a_geopackage(tmp_path):
    layers = drawn(pipe_fields="fid:integer note:string", extra=(7, "mine"))
    into = f"ogr:dbname='{tmp_path / 'all.gpkg'}' table=\"{{}}\" (geom)"
    ranked = run("rankrenewal", **layers, OUT_PIPES=into.format("ranked"))["OUT_PIPES"]
    built = run("buildnetwork", PIPES=layers["PIPES"], DIAMETER_FIELD="diam_mm", OUT_PIPES=into.format("built"))[
        "OUT_PIPES"
    ]
    for result in (ranked, built):
        assert [(row["id"], row["diam_mm"], row["note"]) for row in rows(result)] == [
            ("P1", 150, "mine"),
            ("P2", 100, "mine"),
        ]
    assert set(column(built, "fid_2").values()) == {7}


def test_curves_multi_lines_and_z_values():
    arc = "CIRCULARSTRING Z(500000 5000000 1, 500250 5000250 1, 500000 5000500 1)"
    halves = "LINESTRING Z(500000 5001000 0, 500000 5000700 0), LINESTRING Z(500000 5000700 0, 500000 5000500 0)"
    features = [(f"MULTICURVE Z({arc})", 1, "150"), (f"MULTICURVE Z({halves})", 2, "100,0")]
    found = heads({**drawn(), "PIPES": memory_layer("MultiCurveZ", "id:integer diam_mm:string", features)})
    assert found["A"] == pytest.approx(60 - hazen_williams(10, 250 * np.pi, 150), abs=0.01)
    assert found["A"] - found["B"] == pytest.approx(hazen_williams(8, 500, 100), abs=0.01)
