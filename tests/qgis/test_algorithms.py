"""Every algorithm and model on the example, as a script would run it."""

import json
import re
from pathlib import Path

import pytest
from helpers import DATA
from qgis.core import (
    QgsApplication,
    QgsExpressionContextUtils,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsRenderContext,
)
from qgis.PyQt.QtGui import QImage
from qgis_helpers import MEMORY, Log, as_inputs, column, drawn, edit, network_outputs, opened, rows

from mainstay.core.fields import FIELDS
from mainstay.examples.town import BURST_JUNCTION
from mainstay.processing_provider.framework.facts import facts_of
from scripts.headless import run
from scripts.reference import interface

pytestmark = pytest.mark.usefixtures("qgis")


def algorithm(name):
    return QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")


def assert_styled(layer):
    """Every feature gets a symbol."""
    renderer, context = layer.renderer(), QgsRenderContext()
    context.expressionContext().appendScopes(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        assert renderer.willRenderFeature(feature, context)
    renderer.stopRender(context)
    assert any(field.alias() for field in layer.fields())


def own_parameters(name, example):
    valves = {"ISOLATION_VALVES": example["isolation_valves"], "CLOSED_FIELD": "closed", "UNUSABLE_FIELD": "unusable"}
    return {
        "failureconsequence": {**valves, "CUSTOMERS": example["customers"]},
        "calibrate": {"HYDRANT_TESTS": example["hydrant_tests"]},
        "fireflow": {"HYDRANTS": example["hydrant_tests"]},
        "upgradepipes": {"DEMAND_FACTOR": 3},
        "managepressure": {"COUNT": 1},
        "placevalves": {**valves, "COUNT": 3},
        "placelinks": {**valves, "CONNECTIVITY_ONLY": True, "BUDGET": 1e5},
        "comparenetworks": {"OTHER_PIPES": example["pipes"]},
        "placeloggers": {"COUNT": 2, "SENSORS": example["sensors"]},
        "shutoffplan": {**valves, "PIPE_ID": "P84", "CUSTOMERS": example["customers"]},
        "sizepipes": {"EVALUATIONS": 600},
        "designzones": {"EVALUATIONS": 600, "MAX_ZONES": 2},
        "locateburst": {
            "READINGS": example["readings"],
            "REFERENCE": example["reference"],
            "SENSORS": example["sensors"],
            "CANDIDATES": 12,
        },
    }.get(name, {})


MAY_BE_EMPTY = [("managepressure", "OUT_PIPES"), ("calibrate", "OUT_SUSPECTS")]
OWN_FEATURES = ("designzones", "managepressure", "placelinks", "comparenetworks")
ANALYSES = [
    "simulate",
    "calibrate",
    "fireflow",
    "rankrenewal",
    "failureconsequence",
    "shutoffplan",
    "placevalves",
    "placelinks",
    "comparenetworks",
    "upgradepipes",
    "managepressure",
    "pressurezones",
    "sizepipes",
    "designzones",
    "locateburst",
    "placeloggers",
]


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
@pytest.mark.parametrize("name", ANALYSES)
def test_files_written_headless_open_whole_and_styled(name, suffix, example, town_layers, tmp_path):
    sinks = [d for d in algorithm(name).destinationParameterDefinitions() if d.type() == "sink"]
    outputs = {d.name(): str(tmp_path / f"结果 {d.name()}.{suffix}") for d in sinks}
    results = run(
        name, **town_layers, **own_parameters(name, example), **outputs, OUT_REPORT=str(tmp_path / "报告.html")
    )
    for definition in sinks:
        layer = opened(results[definition.name()])
        promised = re.fullmatch(r"Fields: (.*)\.", definition.help())
        assert layer.isValid()
        if promised:
            assert set(promised[1].split(", ")) <= set(layer.fields().names())
            assert layer.featureCount() or (name, definition.name()) in MAY_BE_EMPTY
        if definition.name() in ("OUT_PIPES", "OUT_JUNCTIONS") and name not in OWN_FEATURES:
            given = rows(town_layers[definition.name()[4:]])
            assert [(row["id"], row.get("material")) for row in rows(layer)] == [
                (row["id"], row.get("material")) for row in given
            ]
            assert layer.renderer().type() == "RuleRenderer"
        if layer.isSpatial():
            assert_styled(layer)
    page = Path(results["OUT_REPORT"]).read_text(encoding="utf-8")
    assert "<svg" in page
    assert not re.search(r"\bnan\b|https?:|src=", page)


@pytest.mark.parametrize("name", ANALYSES)
def test_every_output_can_be_skipped(name, example, town_layers):
    assert not [key for key in run(name, **town_layers, **own_parameters(name, example)) if key.startswith("OUT_")]


def test_writing_twice_into_one_geopackage(town_layers, tmp_path):
    for score in (0, 1):
        result = run(
            "rankrenewal",
            **town_layers,
            SCORE=score,
            OUT_PIPES=f"ogr:dbname='{tmp_path / 'all.gpkg'}' table=\"ranked\" (geom)",
        )
    assert opened(result["OUT_PIPES"]).listStylesInDatabase()[0] == 1


def test_a_file_loaded_on_completion_is_styled(town_layers, tmp_path):
    import processing

    processing.runAndLoadResults("mainstay:rankrenewal", {**town_layers, "OUT_PIPES": str(tmp_path / "ranked.gpkg")})
    (layer,) = QgsProject.instance().mapLayers().values()
    assert layer.renderer().type() == "RuleRenderer"
    QgsProject.instance().clear()


def test_a_cancelled_run_raises_and_leaves_no_file(town_layers, tmp_path):
    feedback = Log()
    feedback.progressChanged.connect(lambda percent: percent > 90 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run(
            "pressurezones",
            feedback,
            **town_layers,
            OUT_PIPES=str(tmp_path / "pipes.shp"),
            OUT_ZONES=str(tmp_path / "zones.gpkg"),
        )
    assert not list(tmp_path.iterdir())


def test_a_users_text_stays_text(tmp_path):
    layers, name = drawn(), "<script>[% 1+1 %]'\""
    edit(layers["PIPES"], "P1", id=name)
    for analysis, more in (("rankrenewal", {}), ("failureconsequence", {}), ("shutoffplan", {"PIPE_ID": name})):
        page = Path(run(analysis, **layers, **more, OUT_REPORT=str(tmp_path / "r.html"))["OUT_REPORT"]).read_text(
            encoding="utf-8"
        )
        assert "<script>" not in page
        assert "&lt;script&gt;" in page


def test_shutoff_by_a_point_in_another_crs():
    result = run("shutoffplan", **drawn(), POINT="15.0001,45.1605 [EPSG:4326]", OUT_PIPES=MEMORY, OUT_VALVES=MEMORY)
    assert column(result["OUT_PIPES"], "supply") == {"P1": "normal", "P2": "burst"}
    assert [row["valve"] for row in rows(result["OUT_VALVES"])] == ["P2 @ A"]


def test_tables_go_through_our_reader(town_layers, example, tmp_path):
    for name in ("readings", "reference"):
        table = rows(example[name])
        lines = [
            ";".join(str(value).replace(".", ",") for value in list(row)[1:])
            for row in (table[0], *(row.values() for row in table))
        ]
        (tmp_path / f"{name}.csv").write_text("\n".join(["Export 导出", *lines]), encoding="utf-16")
    result = run(
        "locateburst",
        **town_layers,
        READINGS=str(tmp_path / "readings.csv"),
        REFERENCE=str(tmp_path / "reference.csv"),
        CANDIDATES=12,
    )
    assert (result["BEST_NODE"], result["BURST_EVIDENT"]) == (BURST_JUNCTION, True)
    (tmp_path / "prices.csv").write_text("Prices\ndiameter_mm;cost_per_m\n126,6;1,5\n")
    sized = run(
        "sizepipes", **drawn(), CATALOGUE=opened(str(tmp_path / "prices.csv")), EVALUATIONS=100, OUT_PIPES=MEMORY
    )
    assert (sized["CAPITAL_COST"], column(sized["OUT_PIPES"], "diam_mm")) == (1500, {"P1": 126.6, "P2": 126.6})


def test_the_designed_layers_run_again(town_layers):
    design = run("designzones", **town_layers, MAX_ZONES=3, EVALUATIONS=900, **network_outputs())
    again = run("simulate", **as_inputs(design), OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"]
    assert min(row["press_m"] for row in rows(again) if row["demand_lps"]) == pytest.approx(28, abs=0.1)
    assert set(column(design["OUT_JUNCTIONS"], "zone").values()) == set(range(1, design["ZONES"] + 1))


@pytest.mark.parametrize(
    ("name", "field"), [("rawtorenewal", "ren_rank"), ("zonestosizes", "old_diam"), ("prioritylist", "selected")]
)
def test_models_run_and_their_final_outputs_are_styled(name, field, example, town_layers, tmp_path):
    parameters = {
        "rawtorenewal": {
            "PIPES": example["raw_pipes"],
            "DIAMETER_FIELD": "size",
            "SOURCES": example["raw_source"],
            "DEM": example["dem"],
            "TOTAL_DEMAND": 62,
        },
        "zonestosizes": {**town_layers, "EVALUATIONS": 400},
        "prioritylist": {
            **town_layers,
            "ISOLATION_VALVES": example["isolation_valves"],
            "BUDGET": 100_000,
            "YEAR_FIELD": "year",
        },
    }[name]
    sinks = {
        d.name(): str(tmp_path / f"{n}.gpkg")
        for n, d in enumerate(algorithm(name).destinationParameterDefinitions())
        if d.type() == "sink"
    }
    layers = [opened(value) for key, value in run(name, **parameters, **sinks).items() if key in sinks]
    assert len(layers) == len(sinks)
    assert all(layer.renderer().type() == "RuleRenderer" or layer.labelsEnabled() for layer in layers)
    (final,) = (rows(layer) for layer in layers if field in layer.fields().names())
    assert all(row[field] is not None for row in final)
    assert name != "prioritylist" or 90_000 < sum(row["plan_cost"] for row in final if row["selected"]) <= 100_000


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_map_sheet(town_layers, example, tmp_path, suffix):
    context, project = QgsProcessingContext(), QgsProject()
    context.setProject(project)
    ranked = run("rankrenewal", **town_layers, OUT_PIPES=str(tmp_path / "ranked.gpkg"))["OUT_PIPES"]
    result = run(
        "mapsheet",
        None,
        context,
        LAYER=ranked,
        OTHER_LAYERS=[example["streets"]],
        TITLE="A [% 1+1 %]",
        DPI=60,
        OUT_SHEET=str(tmp_path / f"图.{suffix}"),
    )
    layout = project.layoutManager().layoutByName(result["LAYOUT"])
    assert {"QgsLayoutItemMap", "QgsLayoutItemLegend", "QgsLayoutItemScaleBar", "QgsLayoutItemPicture"} <= {
        type(item).__name__ for item in layout.items()
    }
    assert any("1+1" in item.currentText() for item in layout.items() if hasattr(item, "currentText"))
    first = min(rows(ranked), key=lambda row: row["ren_rank"])["id"]
    assert layout.multiFrames()[0].tableContents()[1][1].content().strip() == first
    if suffix == "png":
        image = QImage(result["OUT_SHEET"])
        assert "#4a0c4e" in {image.pixelColor(x, y).name() for x in range(30, 440) for y in range(60, 440, 3)}
    else:
        assert Path(result["OUT_SHEET"]).read_bytes().startswith(b"%PDF")


def test_every_algorithm_and_parameter_has_help():
    for one in QgsApplication.processingRegistry().providerById("mainstay").algorithms():
        assert one.shortHelpString()
        assert [
            d.name()
            for d in one.parameterDefinitions()
            if not d.help() and not d.isDestination() and "VERBOSE" not in d.name()
        ] == []
    assert max(map(len, FIELDS)) <= 10


def test_the_released_interface_still_holds():
    now = interface()
    for name, released in json.loads((DATA / "interface.json").read_text()).items():
        assert now[name][: len(released)] == released, name


def test_a_register_and_its_breaks_become_projects(example, town_layers):
    raw = {"PIPES": example["raw_pipes"], "SOURCES": example["raw_source"], "DEM": example["dem"], "TOTAL_DEMAND": 62}
    fields = {"ID_FIELD": "asset_id", "DIAMETER_FIELD": "size", "MATERIAL_FIELD": "material", "YEAR_FIELD": "laid"}
    for name, given in (("registertoprojects", {**raw, **fields}), ("prioritylist", town_layers)):
        projects = rows(
            run(name, **given, BREAKS=example["breaks"], **{"renewalplan:Projects": MEMORY})["renewalplan:Projects"]
        )
        assert all(row["length_m"] >= 100 and row["risk_m3_yr"] > 0 for row in projects)
        assert projects
    plan = run("prioritylist", **town_layers, **{"renewalplan:Renewal plan": MEMORY})["renewalplan:Renewal plan"]
    plain = run("renewalplan", PIPES=plan, BASIS=2, OUT_PIPES=MEMORY)["OUT_PIPES"]
    assert column(plan, "plan_rank") == column(plain, "plan_rank")


def test_a_forecast_and_a_plan_from_bare_files(tmp_path):
    (tmp_path / "mains.csv").write_text(
        "Nr;Werkstoff;Baujahr;DN;Länge\n1;GG;1950;100;120,5\n2;PE;1990;150;80\n", encoding="cp1252"
    )
    (tmp_path / "breaks.csv").write_text("Rohr;Datum;Art\n1;03.02.2010;Netz\n1;04.05.2015;Netz\n2;01.01.2012;Haus\n")
    files = {
        "PIPES": str(tmp_path / "mains.csv"),
        "BREAKS": str(tmp_path / "breaks.csv"),
        "BREAK_FILTER": "Art = 'Netz'",
    }
    fields = {"ID_FIELD": "Nr", "YEAR_FIELD": "Baujahr", "LENGTH_FIELD": "Länge", "BREAK_PIPE_FIELD": "Rohr"}
    forecast = run("forecastbreaks", **files, **fields, OUT_PIPES=MEMORY, OUT_REPORT=str(tmp_path / "r.html"))[
        "OUT_PIPES"
    ]
    assert column(forecast, "n_breaks", "Nr") == {"1": 2, "2": 0}
    plan = run("renewalplan", PIPES=forecast, BUDGET=10_000, OUT_PROJECTS=MEMORY, OUT_REPORT=str(tmp_path / "p.html"))
    assert [row["length_m"] for row in rows(plan["OUT_PROJECTS"])] == pytest.approx([120.5])


def test_the_saving_that_a_script_gets_is_that_of_the_stations(town_layers):
    result = run("managepressure", **town_layers, COUNT=1, OUT_STATIONS=MEMORY)
    (station,) = rows(result["OUT_STATIONS"])
    assert result["GAIN_PCT"] == pytest.approx(station["gain_pct"])
    assert opened(result["OUT_STATIONS"]).fields().field("after_m").alias() == "Setting after (m)"


def test_problems_are_counted_in_the_headline():
    layers = drawn()
    edit(layers["PIPES"], rows(layers["PIPES"])[0]["id"], diam_mm=0.0)
    problems = run("checknetwork", **layers, OUT_PROBLEMS=MEMORY)["OUT_PROBLEMS"]
    others = len(rows(problems)) - 1
    assert facts_of(opened(problems)).headline == f"Errors: 1. Warnings and notes: {others}."
