"""What a newcomer finds in the toolbox, and what a crew or a colleague gets on paper."""

import re
from datetime import date
from pathlib import Path

import pytest
from helpers import library
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback
from qgis.gui import QgsProcessingToolboxProxyModel
from qgis_helpers import MEMORY, Log, Printed, drawn, memory_layer, opened, rows

from mainstay.processing_provider.framework.facts import facts_of
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


def found_by(text):
    model = QgsProcessingToolboxProxyModel()
    model.setFilterString(text)

    def under(parent):
        for row in range(model.rowCount(parent)):
            index = model.index(row, 0, parent)
            yield model.toolboxModel().algorithmForIndex(model.mapToSource(index))
            yield from under(index)

    return {one.name() for one in under(model.index(-1, -1)) if one is not None and one.provider().id() == "mainstay"}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("fire", {"fireflow"}),
        ("scenario", {"copynetwork", "comparenetworks"}),
        ("compare", {"comparenetworks"}),
        ("calibrate", {"calibrate"}),
    ],
)
def test_a_search_of_the_toolbox_finds_the_right_algorithm(text, names):
    assert found_by(text) == names


def test_algorithms_that_sound_alike_say_how_they_differ():
    for name in ("rankrenewal", "renewalplan", "upgradepipes", "sizepipes", "managepressure", "pressurezones"):
        algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")
        assert (algorithm.displayName()[-1], algorithm.group()[-1]) == (")", "?")


def star(branches):
    """A main with a valve on each of many branches, and another halfway along each."""
    ends = [(500_000 + 100 * number, 5_000_600) for number in range(branches)]
    hub = "500000 5000500"
    layers = drawn()
    layers["JUNCTIONS"] = memory_layer(
        "Point",
        "id:string elev_m:double demand_lps:double",
        [(f"POINT({hub})", "A", 10.0, 1.0)],
    )
    layers["RESERVOIRS"] = memory_layer(
        "Point",
        "id:string head_m:double",
        [("POINT(500000 5000000)", "R", 60.0), *((f"POINT({x} {y})", f"R{x}", 60.0) for x, y in ends)],
    )
    lines = [(f"LINESTRING({hub}, {x} {y})", f"B{x}", 100.0) for x, y in ends]
    layers["PIPES"] = memory_layer(
        "LineString", "id:string diam_mm:double", [(f"LINESTRING(500000 5000000, {hub})", "P1", 150.0), *lines]
    )
    points = [("POINT(500000 5000010)", "1", "inlet"), ("POINT(400000 5000000)", "2", "far away")]
    for x, y in ends:
        for share, name in ((0.5, "near"), (0.9, "far")):
            place = f"POINT({500_000 + share * (x - 500_000)} {5_000_500 + share * (y - 5_000_500)})"
            points.append((place, f"{name}{x}", f"Riverside North district, {name} gate valve {x}"))
    points[-1] = (*points[-1][:2], None)
    return {**layers, "ISOLATION_VALVES": memory_layer("Point", "id:string plate:string", points)}


def test_a_crew_gets_every_valve_with_its_own_number_and_place(tmp_path):
    report = tmp_path / "crew.html"
    result = run(
        "shutoffplan", **star(20), VALVE_ID_FIELD="plate", PIPE_ID="P1", OUT_PIPES=MEMORY, OUT_REPORT=str(report)
    )
    sheet = Printed(result["OUT_PIPES"])
    listed = {row[2]: row for table in sheet.tables for row in table[1:]}
    near, far = (listed[f"Riverside North district, {name} gate valve 501000"] for name in ("near", "far"))
    assert "[far501900]" in listed
    assert (len(listed), len(sheet.tables)) == (40, 2)
    assert (near[1], near[3:]) == ("now", ["500500.0", "5000550.0"])
    assert (far[1], far[3:]) == (f"if {near[0]} sticks", ["500900.0", "5000590.0"])
    assert {near[0], far[0]} <= set(sheet.texts)
    assert "500900.0" in report.read_text()

    assert not [text for text in sheet.texts if "far away" in text]
    assert "Warnings about the input as a whole: 1. See the log or the report." in sheet.texts
    assert report.read_text().index("far away") > report.read_text().index("Who is affected")


def test_a_crew_is_told_when_no_source_is_known():
    layers, log = drawn(), Log()
    layers["RESERVOIRS"] = None
    layers["PIPES"].dataProvider().deleteFeatures([1])
    pipes = run("shutoffplan", log, **layers, PIPE_ID="P2", CONNECTIVITY_ONLY=True, OUT_PIPES=MEMORY)["OUT_PIPES"]
    assert "more pipes may go dry than are shown" in " ".join(Printed(pipes).texts)


def test_a_report_is_dated_and_names_no_folder(tmp_path):
    report, log = tmp_path / "report.html", Log()
    outputs = {"OUT_NETWORK": str(tmp_path / "new.gpkg"), "OUT_REPORT": str(report), "OUT_STATIONS": MEMORY}
    stations = run("managepressure", log, INP=str(library("Net3")), COUNT=1, **outputs)["OUT_STATIONS"]
    page = report.read_text()
    assert date.today().isoformat() in page
    assert str(tmp_path) in log.text
    for text in (page, " ".join(Printed(stations).texts)):
        assert str(tmp_path) not in text
        assert str(Path(library("Net3")).parent) not in text
    assert page.index("What to do") < page.index("<svg")
    assert not [one for one in facts_of(stations).companions if "new.gpkg" in one["source"]]


def test_the_headline_and_the_first_rows_name_one_pipe(tmp_path):
    """The three pipes tie, and are not in order of name."""
    layers = drawn()
    layers["PIPES"].dataProvider().changeAttributeValues({1: {0: "Z"}, 2: {0: "M"}})
    layers["ISOLATION_VALVES"] = memory_layer("Point", "id:string", [("POINT(500000 5000000)", "V")])
    result = run("failureconsequence", **layers, OUT_PIPES=MEMORY, OUT_REPORT=str(tmp_path / "r.html"))["OUT_PIPES"]
    assert re.search(r"failure is at (\w+)", facts_of(result).headline)[1] == Printed(result).table[1][1] == "M"


def test_a_designs_sheet_is_zoomed_to_its_works_and_gives_both_sizes():
    pipes = run("upgradepipes", INP=str(library("Net3")), SERVICE_PRESSURE=30, BUDGET=2e5, OUT_PIPES=MEMORY)[
        "OUT_PIPES"
    ]
    sheet, first = Printed(pipes), next(row for row in rows(pipes) if row["order"] == 1)
    assert sheet.table[0][3:6] == ["Length (m)", "Diameter before (mm)", "Diameter (mm)"]
    assert sheet.table[1][1] == first["id"]
    assert sheet.map.extent().height() < pipes.extent().height()
    for work in pipes.getFeatures('"order" > 0'):
        assert sheet.map.extent().contains(work.geometry().boundingBox())


@pytest.mark.parametrize("progress", [10, 60])
def test_an_atlas_stops_when_it_is_cancelled(progress, tmp_path):
    pipes = run("failureconsequence", INP=str(library("Net1")), OUT_PIPES=MEMORY)["OUT_PIPES"]
    feedback, path = QgsProcessingFeedback(), tmp_path / "atlas.pdf"
    Printed(pipes, ATLAS=4, OUT_SHEET=str(path))
    assert len(re.findall(rb"/Type /Page\b", path.read_bytes())) == 5
    assert re.search(rb"/MediaBox \[0 0 84[12]\S* 595", path.read_bytes())
    path.unlink()
    feedback.progressChanged.connect(lambda percent: percent >= progress and feedback.cancel())
    with pytest.raises(QgsProcessingException):
        run("mapsheet", feedback, LAYER=pipes, ATLAS=4, OUT_SHEET=str(path))
    assert not path.exists()


def test_the_recipe_for_a_notification_list(example, tmp_path):
    layers = {"ISOLATION_VALVES": example["isolation_valves"], "CUSTOMERS": example["customers"]}
    path = str(tmp_path / "notify.xlsx")
    listed = rows(
        run("shutoffplan", PIPES=example["pipes"], PIPE_ID="P84", **layers, OUT_CUSTOMERS=path)["OUT_CUSTOMERS"]
    )
    assert {row["supply"] for row in listed} >= {"no water"}
    assert set(listed[0]) >= set(opened(example["customers"]).fields().names()) - {"fid"}


def test_the_recipe_for_a_round_of_valves(example):
    layers = {"PIPES": example["pipes"], "ISOLATION_VALVES": example["isolation_valves"]}
    valves = run("failureconsequence", **layers, OUT_VALVES=MEMORY)["OUT_VALVES"]
    assert valves.setSubsetString('"valve_rank" <= 20')
    first = [row["valve"] for row in sorted(rows(valves), key=lambda row: row["valve_rank"])]
    assert [row[1] for row in Printed(valves, PAPER=1, ROWS=20).table[1:]] == first
    assert len(first) == 20
