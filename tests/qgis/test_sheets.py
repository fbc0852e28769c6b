"""Sheets and reports as their readers get them: scale, numbers on the map, units and money."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import library
from qgis.core import (
    QgsApplication,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsProcessingException,
    QgsUnitTypes,
)
from qgis_helpers import MEMORY, Log, Printed, column, drawn, edit, opened, rows

from mainstay.core.fields import FIELDS
from mainstay.processing_provider.framework.facts import facts_of
from mainstay.processing_provider.framework.sheet_tables import TABLES
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


@pytest.mark.parametrize("units", [0, 1])
@pytest.mark.parametrize(
    ("crs", "x", "y", "step", "stated"),
    [("EPSG:4326", 15, 45, 0.0045, None), ("EPSG:2263", 1e6, 2e5, 1640.42, None), ("", 0, 0, 7, 500.0)],
)
def test_the_scale_bar_agrees_with_the_pipes(crs, x, y, step, stated, units, tmp_path):
    """Two pipes of 500 m, end to end."""
    layers = drawn(x, y, step, crs, "length_m:double roughness:double", (stated, 130.0))
    for layer in layers.values():
        layer.setCrs(type(layer.crs())(crs))
    ranked = run("rankrenewal", **layers, DISPLAY_UNITS=units, OUT_PIPES=str(tmp_path / "r.gpkg"))["OUT_PIPES"]
    sheet, line = Printed(ranked), QgsGeometry.collectGeometry([one.geometry() for one in opened(ranked).getFeatures()])
    if crs:
        line.transform(QgsCoordinateTransform(layers["PIPES"].crs(), sheet.map.crs(), sheet.project))
    (bar,) = sheet.items("ScaleBar")
    map_units = bar.unitsPerSegment()
    if bar.units() != QgsUnitTypes.DistanceUnit.DistanceUnknownUnit:
        map_units *= QgsUnitTypes.fromUnitToUnitFactor(bar.units(), sheet.map.crs().mapUnits())
    labelled_m = bar.unitsPerSegment() / bar.mapUnitsPerScaleBarUnit() * {"m": 1, "ft": 0.3048}[bar.unitLabel()]
    assert bar.unitLabel() == ("m", "ft")[units]
    assert line.length() / map_units * labelled_m == pytest.approx(1000, rel=0.005)
    assert bar.rect().width() > 2 * map_units / sheet.map.extent().width() * sheet.map.rect().width() > 15


def test_a_schematic_has_no_scale_bar(tmp_path):
    sheet = Printed(run("rankrenewal", INP=library("Net3"), OUT_PIPES=str(tmp_path / "r.gpkg"))["OUT_PIPES"])
    assert sheet.items("ScaleBar") == []
    assert any("not to scale" in text for text in sheet.texts)


def test_a_failure_sheet_stands_alone_and_has_an_atlas(example, tmp_path):
    scored = run("failureconsequence", PIPES=example["pipes"], REPAIR_HOURS=0, OUT_PIPES=str(tmp_path / "f.gpkg"))
    sheet = Printed(scored["OUT_PIPES"], ROWS=4)
    text = " ".join(sheet.texts)
    for part in ("Hill town", "of the model", "The worst failure", "Warnings", "first 4 of "):
        assert part in text
    assert [row[0] for row in sheet.table] == ["#", "1", "2", "3", "4"]
    assert {"1", "2", "3", "4"} <= set(sheet.texts)
    assert column(scored["OUT_PIPES"], "loss_rank")[sheet.table[1][1]] == 1
    assert "The layers were read" not in text
    assert {"Reservoirs", "Tanks", "Pumps"} <= {layer.name() for layer in sheet.map.layers()}
    assert Printed(scored["OUT_PIPES"], ATLAS=2).layout.pageCollection().pageCount() == 3
    with pytest.raises(QgsProcessingException, match="An atlas needs"):
        Printed(example["tanks"], ATLAS=2)


def test_warnings_that_do_not_fit_are_counted(example, tmp_path):
    ranked = run("rankrenewal", PIPES=example["pipes"], OUT_PIPES=MEMORY)["OUT_PIPES"]
    replace(facts_of(ranked), warnings=[f"Caveat {number}." for number in range(20)]).attach(ranked)
    texts = Printed(ranked).texts
    printed = sum(text.startswith("Caveat") for text in texts)
    assert 5 < printed < 20
    assert f"And {20 - printed} more, in the log and the report." in texts


def test_a_new_networks_problems_print_beside_its_settings_table(example, tmp_path):
    register = {"PIPES": example["raw_pipes"], "DIAMETER_FIELD": "size", "OUT_NETWORK": str(tmp_path / "n.gpkg")}
    sheet = Printed(run("buildnetwork", **register, OUT_PROBLEMS=MEMORY)["OUT_PROBLEMS"])
    assert all(layer.isSpatial() for layer in sheet.map.layers())
    assert len(sheet.table) > 1


def test_a_projects_page_lists_its_pipes(example, tmp_path):
    forecast = run("forecastbreaks", PIPES=example["pipes"], BREAKS=example["breaks"], OUT_PIPES=MEMORY)["OUT_PIPES"]
    plan = run("renewalplan", PIPES=forecast, OUT_PIPES=str(tmp_path / "a.gpkg"), OUT_PROJECTS=str(tmp_path / "b.gpkg"))
    sheet = Printed(plan["OUT_PROJECTS"], ATLAS=1, ROWS=30)
    listed = {row[1].content().strip() for row in sheet.layout.multiFrames()[1].tableContents()[1:]}
    assert listed == {name for name, project in column(plan["OUT_PIPES"], "project").items() if project == 1}
    assert any(text.endswith(": Renewal plan · Project 1") for text in sheet.texts)


def test_a_shutoff_sheet_is_zoomed_and_lists_its_valves(example, tmp_path):
    outputs = {"OUT_PIPES": str(tmp_path / "p.gpkg"), "OUT_VALVES": str(tmp_path / "v.gpkg")}
    plan = run(
        "shutoffplan", PIPES=example["pipes"], ISOLATION_VALVES=example["isolation_valves"], PIPE_ID="P84", **outputs
    )
    sheet = Printed(plan["OUT_PIPES"])
    assert [row[2] for row in sheet.table if row[1] == "now"] == [row["valve"] for row in rows(plan["OUT_VALVES"])]
    assert "Valves to shut" in [layer.name() for layer in sheet.map.layers()]
    assert sheet.map.extent().area() < opened(example["pipes"]).extent().area() / 2
    assert ("×" in sheet.texts, len(sheet.items("Map"))) == (True, 2)
    older = opened(plan["OUT_PIPES"])
    replace(facts_of(older), marks={"valves": facts_of(older).marks["valves"]}).attach(older)
    assert [row[-1] for row in Printed(older).table[1:]] == [row["fallback"] for row in rows(plan["OUT_VALVES"])]


def test_us_units_add_fields_and_change_what_is_read(tmp_path):
    outputs = {"OUT_PIPES": MEMORY, "OUT_JUNCTIONS": MEMORY, "OUT_REPORT": str(tmp_path / "r.html")}
    result = run("simulate", INP=library("Net1"), HOUR=0, DISPLAY_UNITS=1, **outputs)
    # EPANET's own figures for this file.
    assert column(result["OUT_JUNCTIONS"], "press_psi")["10"] == pytest.approx(127.54, abs=0.1)
    assert column(result["OUT_PIPES"], "flow_gpm")["10"] == pytest.approx(1866.18, abs=0.1)
    assert column(result["OUT_PIPES"], "diam_in")["10"] == 18
    assert column(result["OUT_JUNCTIONS"], "press_m")["10"] == pytest.approx(89.72, abs=0.01)
    assert result["OUT_JUNCTIONS"].renderer().rootRule().children()[0].label() == "> 130 psi"
    assert "press_psi" in result["OUT_JUNCTIONS"].mapTipTemplate()
    page = Path(result["OUT_REPORT"]).read_text(encoding="utf-8")
    assert "from 111 psi to 128 psi" in page
    assert re.search(r'<td>10</td><td class="n">710</td><td class="n">128</td>', page)
    bar = run("simulate", INP=library("Net1"), HOUR=0, DISPLAY_UNITS=2, OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"]
    assert column(bar, "press_bar")["10"] == pytest.approx(8.798, abs=0.002)


def test_added_fields_never_go_stale_or_replace_the_users(tmp_path):
    path = run("importinp", INP=library("Net1"), DISPLAY_UNITS=1, OUT_NETWORK=str(tmp_path / "n.gpkg"))["OUT_NETWORK"]
    pipes = opened(f"{path}|layername=pipes")
    assert pipes.renderer().rootRule().children()[-1].label() == "≤ 6 in"
    edit(pipes, "10", diam_mm=508.0)
    assert column(pipes, "diam_in")["10"] == 20
    ranked = run("rankrenewal", PIPES=pipes, DISPLAY_UNITS=1, OUT_PIPES=MEMORY)["OUT_PIPES"]
    sized = run("sizepipes", PIPES=ranked, EVALUATIONS=200, OUT_PIPES=MEMORY)["OUT_PIPES"]
    assert ("diam_in" in ranked.fields().names(), "diam_in" in sized.fields().names()) == (True, False)
    own = run("rankrenewal", **drawn(pipe_fields="diam_in:string", extra=("mine",)), DISPLAY_UNITS=1, OUT_PIPES=MEMORY)
    assert (rows(own["OUT_PIPES"])[0]["diam_in"], rows(own["OUT_PIPES"])[0]["diam_in_2"]) == ("mine", 150 / 25.4)


@pytest.mark.parametrize(("currency", "shown"), [(None, "yuan"), ("CHF", "yuan"), ("<€>", "&lt;€&gt;")])
def test_money_has_its_currency(currency, shown, tmp_path):
    log, prices = Log(), tmp_path / "prices.csv"
    prices.write_text("diam_mm,cost_per_m\n100,80\n150,100\n200,130\n")
    money = {"CURRENCY": currency, "CATALOGUE": None if shown == "yuan" else str(prices)}
    run("sizepipes", log, **drawn(), EVALUATIONS=100, **money, OUT_REPORT=str(tmp_path / "r.html"))
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert re.search(rf"cost [\d,]+ {shown} in the design.*What to do.*<svg.*Capital cost \({shown}\)", page, re.DOTALL)
    assert any("in yuan, not CHF" in warning for warning in log.warnings) == (currency == "CHF")


def test_the_providers_settings_give_the_defaults():
    from processing.core.ProcessingConfig import ProcessingConfig

    ProcessingConfig.setSettingValue("MAINSTAY_DISPLAY_UNITS", 2)
    try:
        assert "press_bar" in run("simulate", **drawn(), OUT_JUNCTIONS=MEMORY)["OUT_JUNCTIONS"].fields().names()
    finally:
        ProcessingConfig.setSettingValue("MAINSTAY_DISPLAY_UNITS", 0)


def test_leaks_are_a_temporal_layer(example, tmp_path):
    tables = {"READINGS": example["record"], "FLOWS": example["record_flows"]}
    found = run("findleaks", PIPES=example["pipes"], **tables, OUT_EVENTS=MEMORY, OUT_REPORT=str(tmp_path / "r.html"))
    (event,) = rows(found["OUT_EVENTS"])
    assert (event["start"][5:10], event["end"], event["burst_lps"]) == ("06-16", None, pytest.approx(6, rel=0.15))
    assert found["OUT_EVENTS"].temporalProperties().startField() == "start"


def test_the_largest_zones_come_first(town_layers):
    zones = run("pressurezones", **town_layers, MAX_RELIEF=20, OUT_ZONES="memory:")["OUT_ZONES"]
    sizes = sorted((feature["n_nodes"] for feature in zones.getFeatures()), reverse=True)
    assert len(set(sizes)) > 2
    assert [int(row[1]) for row in Printed(zones).table if row[1].isdigit()] == sizes[:10]


def test_each_output_declares_its_table_and_an_older_layer_keeps_one(town_layers):
    ranked = run("rankrenewal", **town_layers, OUT_PIPES=MEMORY)["OUT_PIPES"]
    scored = run("failureconsequence", PIPES=ranked, REPAIR_HOURS=0, MAP_BY=1, OUT_PIPES=MEMORY)["OUT_PIPES"]
    assert column(scored, "fail_rank")[Printed(scored).table[1][1]] == 1
    assert Printed(scored).table[0][-1] == "Consequence score"
    replace(facts_of(scored), table="").attach(scored)
    assert column(scored, "loss_rank")[Printed(scored).table[1][1]] == 1


def test_declared_tables_and_their_fields_exist():
    for algorithm in QgsApplication.processingRegistry().providerById("mainstay").algorithms():
        for output, name in getattr(algorithm, "SHEET_TABLES", {}).items():
            assert algorithm.parameterDefinition(output) is not None
            assert {TABLES[name].key.lstrip("-"), *TABLES[name].columns.split()} <= FIELDS.keys()


def test_stations_are_listed_in_the_order_to_build_them(town_layers):
    stations = run("managepressure", **town_layers, COUNT=3, OUT_STATIONS=MEMORY)["OUT_STATIONS"]
    assert [row[:3] for row in Printed(stations).table[1:]] == [
        [str(row["zone"]), row["id"], row["pipe"]] for row in rows(stations)
    ]
