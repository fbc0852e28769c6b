"""Files as utilities really keep them, each through Processing."""

import json
import shutil
from pathlib import Path

import pytest
from qgis.core import QgsApplication, QgsProcessingException, QgsProject, QgsVectorLayer
from qgis_helpers import MEMORY, Log, column, drawn, memory_layer, opened, rows

from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")
CASES = Path(__file__).parents[1] / "data" / "field_cases"
CALLS = json.loads((CASES / "calls.json").read_text())


@pytest.fixture
def case(tmp_path):
    def call(name, **changes):
        folder = shutil.copytree(CASES / name, tmp_path / name, dirs_exist_ok=True)
        algorithm, given = CALLS[name]
        sinks = QgsApplication.processingRegistry().algorithmById(f"mainstay:{algorithm}").parameterDefinitions()
        files = {key: str(folder / value) for key, value in given.items() if Path(str(value)).suffix[1:].isalpha()}
        log = Log()
        outputs = {sink.name(): MEMORY for sink in sinks if sink.type() == "sink"}
        return run(algorithm, feedback=log, **{**outputs, **given, **files, **changes}), "\n".join(log.warnings)

    return call


def values(results, output, field):
    return [row[field] for row in rows(results[output])]


@pytest.mark.parametrize(
    ("name", "output", "field", "right"),
    [
        ("catalogue_refused", "OUT_PIPES", "plan_cost", [6000, 11000]),
        ("units_row", "OUT_PIPES", "plan_cost", [19685.04, 36089.24]),
        ("closed_built_open", "OUT_PIPES", "status", ["open", "closed", "cv"]),
        ("dem_feet", "OUT_JUNCTIONS", "elev_m", [21.336, 24.384]),
        ("emitter_backflow", "OUT_PIPES", "flow_lps", [6.0, 1.917, 1.917, 2.083]),
        ("inch_word", "OUT_PIPES", "diam_mm", [300, 304.8, 406.4]),
        ("install_date", "OUT_PIPES", "roughness", [67.5, 86.25, 119.0]),
        ("material_unknown", "OUT_PIPES", "roughness", [77.5, 117.5, 142.5, 127.5, 115, 100]),
        ("material_wrong", "OUT_PIPES", "roughness", [80, 100]),
        ("multipoint_customers", "OUT_JUNCTIONS", "demand_lps", [1, 1, 2]),
        ("qwater_fields", "OUT_JUNCTIONS", "press_m", [35.381]),
    ],
)
def test_the_right_values_come_out(case, name, output, field, right):
    assert values(case(name)[0], output, field) == pytest.approx(right, abs=0.005)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("fault_code", "'-999.9' are not readings"),
        ("historian_long", ""),
        ("quality_flag", "8 rows of quality 0"),
        ("reading_unit", ""),
        ("time_column", "time zone"),
        ("time_compact", ""),
        ("time_form", "since 1970 in ms"),
        ("value_column", ""),
    ],
)
def test_a_historians_export_finds_the_burst(case, name, warning):
    results, warnings = case(name)
    assert (results["BEST_NODE"], results["BURST_EVIDENT"]) == ("J5", True)
    assert results["BEST_FLOW"] == pytest.approx(3, abs=0.02)
    assert warning in warnings


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("valve_inverted", {}),
        ("valve_on_off", {}),
        ("valve_words", {}),
        ("valve_state_ignored", {"CLOSED_FIELD": "status"}),
    ],
)
def test_a_closed_valve_is_known_by_any_words(case, name, changes):
    results, _ = case(name, **changes)
    assert results["LOST_LPS"] == pytest.approx(5.273, abs=0.001)
    assert values(results, "OUT_VALVES", "valve") == ["V1"]
    supply = column(results["OUT_JUNCTIONS"], "supply")
    assert supply["B"] == supply["C"] == "no water"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("valve_state_ignored", ["field 'status' was not used", "Closed valve field"]),
        ("disused", ["P2, P3, P4, P5, P6 seem to be out of service"]),
        ("stale_fields", ["P1", "P2", "split"]),
        ("gusnet_loose", ["P1, P2 lie off their nodes", "no controls"]),
    ],
)
def test_a_doubt_is_named(case, name, words):
    warnings = case(name)[1]
    assert all(word in warnings for word in words), warnings


def test_the_remedy_that_a_message_names_works(case):
    with pytest.raises(QgsProcessingException, match=r"ambiguous: 1150, or 1\.15.*Decimal mark"):
        case("thousands")
    assert values(case("thousands", DECIMAL_MARK=1)[0], "OUT_PIPES", "plan_cost") == [115000, 225000]
    results, warnings = case("stale_fields", FROM_GEOMETRY=True)
    assert column(results["OUT_JUNCTIONS"], "press_m")["B"] == pytest.approx(35.381, abs=0.001)
    assert not warnings
    results, warnings = case("disused", IN_SERVICE_ONLY=True)
    assert values(results, "OUT_PIPES", "src_id") == ["P1"]
    assert values(results, "OUT_PROBLEMS", "kind").count("out_of_service") == 5


def test_loose_ends_join_as_in_gusnet(case):
    pressures = values(case("gusnet_loose")[0], "OUT_JUNCTIONS", "press_m")
    assert 35.38 < pressures[-1] < 35.7


def test_a_zero_elevation_gives_way_to_the_dem_or_is_named(case):
    assert column(case("zero_elevation")[0]["OUT_JUNCTIONS"], "elev_m")["B"] == 354
    problems = rows(case("zero_elevation", DEM=None)[0]["OUT_PROBLEMS"])
    assert [problem["feature"] for problem in problems if problem["kind"] == "zero_elevation"] == ["B"]


def test_a_dem_that_declares_nothing_takes_its_unit_from_the_parameter(case, tmp_path):
    bare = tmp_path / "bare.vrt"
    text = (CASES / "dem_feet" / "dem.vrt").read_text().replace("<UnitType>US survey foot</UnitType>", "")
    shutil.copy(CASES / "dem_feet" / "dem.asc", tmp_path)
    bare.write_text(text)
    assert values(case("dem_feet", DEM=str(bare))[0], "OUT_JUNCTIONS", "elev_m") == pytest.approx([21.336, 24.384])
    flat = tmp_path / "flat.vrt"
    flat.write_text(text[: text.index("<SRS")] + "<SRS>EPSG:2278</SRS>" + text[text.index("</SRS>") + 6 :])
    results, warnings = case("dem_feet", DEM=str(flat))
    assert values(results, "OUT_JUNCTIONS", "elev_m") == [70, 80]
    assert "CRS is in feet" in warnings
    results, warnings = case("dem_feet", DEM=str(flat), ELEVATION_UNIT=2)
    assert values(results, "OUT_JUNCTIONS", "elev_m") == pytest.approx([21.336, 24.384])
    assert "feet" not in warnings


def test_formulas_on_their_way_to_a_csv_are_named(case, tmp_path):
    assert "=1+1. Save it as xlsx" in case("csv_formula", OUT_PIPES=str(tmp_path / "out.csv"))[1]
    assert "formula" not in case("csv_formula", OUT_PIPES=str(tmp_path / "out.xlsx"))[1]


def table_in(path, table):
    return f"ogr:dbname='{path}' table=\"{table}\" (geom)"


@pytest.mark.parametrize("source", ["{}|layername=mains", "{}"])
def test_no_destination_replaces_an_inputs_table(tmp_path, source):
    layers, path = drawn(), tmp_path / "utility.gpkg"
    run("simulate", **layers, OUT_PIPES=table_in(path, "mains"))
    layers["PIPES"] = source.format(path)
    for destination in (table_in(path, "MAINS"), str(path), f"{path}|layername=mains", str(path.with_suffix(""))):
        with pytest.raises(QgsProcessingException, match="also an input"):
            run("simulate", **layers, OUT_JUNCTIONS=destination)
    run("simulate", **layers, OUT_JUNCTIONS=table_in(path, "pressures"))
    assert list(column(f"{path}|layername=mains", "diam_mm").items()) == [("P1", 150), ("P2", 100)]


def test_a_new_feature_runs_before_it_is_saved(tmp_path):
    layers, path = drawn(), str(tmp_path / "nodes.gpkg")
    right = column(run("simulate", **layers, OUT_JUNCTIONS=path)["OUT_JUNCTIONS"], "press_m")
    layer = layers["JUNCTIONS"] = QgsVectorLayer(path, "nodes", "ogr")
    layer.startEditing()
    last = list(layer.getFeatures())[-1]
    layer.deleteFeature(last.id())
    last["fid"] = layer.dataProvider().defaultValueClause(0)
    assert last["fid"] == "Autogenerate"
    layer.addFeature(last)
    for destination in (MEMORY, str(tmp_path / "result.gpkg")):
        assert column(
            run("simulate", **layers, OUT_JUNCTIONS=destination)["OUT_JUNCTIONS"], "press_m"
        ) == pytest.approx(right)
    layer.rollBack()


def peer_layers(tool, demand=72.0):
    fields = {
        "Gusnet": (
            "name:string diameter:double roughness:double",
            "name:string elevation:double base_demand:double",
            "name:string base_head:double",
        ),
        "QGISRed": (
            "PipeID:string Diameter:double RoughCoeff:double",
            "JunctionID:string Elevation:double BaseDem:double",
            "ReservID:string TotalHead:double",
        ),
    }[tool]
    lines = [
        ("LINESTRING(500000 0, 501000 0)", "P1", 200.0, 120.0),
        ("LINESTRING(501000 0, 502000 0)", "P2", 200.0, 120.0),
    ]
    return {
        "PIPES": memory_layer("LineString", fields[0], lines),
        "JUNCTIONS": memory_layer(
            "Point", fields[1], [("POINT(501000 0)", "J1", 0.0, 0.0), ("POINT(502000 0)", "J2", 0.0, demand)]
        ),
        "RESERVOIRS": memory_layer("Point", fields[2], [("POINT(500000 0)", "R1", 100.0)]),
    }


@pytest.mark.parametrize(
    ("variables", "demand", "right"),
    [
        ({"gusnet_flow_units": "CMH"}, 72.0, 94.55),
        ({"gusnet_flow_unit": "CMH"}, 72.0, 94.55),
        ({"gusnet_flow_units": "LPS", "gusnet_demand_multiplier": 2.0}, 20.0, 80.32),
    ],
)
def test_gusnets_options_come_from_the_project(variables, demand, right):
    QgsProject.instance().setCustomVariables(variables)
    try:
        results = run("simulate", **peer_layers("Gusnet", demand), OUT_JUNCTIONS=MEMORY)
    finally:
        QgsProject.instance().setCustomVariables({})
    assert column(results["OUT_JUNCTIONS"], "press_m", "name")["J2"] == pytest.approx(right, abs=0.01)


@pytest.mark.parametrize("tool", ["Gusnet", "QGISRed"])
def test_the_shipped_models_run_on_a_peers_layers(tool):
    prices = memory_layer("None", "diameter_mm:double cost_per_m:double", [(None, 150.0, 40.0), (None, 200.0, 50.0)])
    given = {**peer_layers(tool), "UNITS": 5, "CATALOGUE": prices}
    plan = run("prioritylist", **given, **{"renewalplan:Renewal plan": MEMORY})["renewalplan:Renewal plan"]
    assert [row["plan_cost"] for row in rows(plan)] == pytest.approx([50_000, 50_000])
    sized = run("zonestosizes", **given, EVALUATIONS=200, **{"sizepipes:Sized pipes": MEMORY})["sizepipes:Sized pipes"]
    assert opened(sized).featureCount() == 2
    assert [row["diam_mm"] for row in rows(sized)] == [150, 150]
