"""Editing a network with QGIS's own tools, and what the next run makes of it."""

import pytest
from helpers import library
from qgis.core import QgsGeometry, QgsProcessingException, QgsProject, QgsVectorLayer, QgsVectorLayerUtils
from qgis_helpers import MEMORY, Log, column, edit, memory_layer, opened, rows

from mainstay.processing_provider.framework.places import NAME_MARK
from scripts.headless import run

pytestmark = pytest.mark.usefixtures("qgis")


@pytest.fixture
def pipes_of(tmp_path):
    def imported(name, **more):
        package = run("importinp", INP=str(library(name)), OUT_NETWORK=str(tmp_path / f"{name}.gpkg"), **more)
        return QgsProject.instance().addMapLayer(QgsVectorLayer(f"{package['OUT_NETWORK']}|layername=pipes", "mains"))

    yield imported
    QgsProject.instance().clear()


def lowest(pipes, log=None, **more):
    return min(
        column(run("simulate", log, PIPES=pipes, OUT_JUNCTIONS=MEMORY, **more)["OUT_JUNCTIONS"], "pmin_m").values()
    )


def middle(pipes, name, share=0.5):
    line = next(pipes.getFeatures(f"id = '{name}'")).geometry()
    return line.interpolate(share * line.length()).asPoint()


def draw(pipes, *points):
    pipes.startEditing()
    assert pipes.addFeature(QgsVectorLayerUtils.createFeature(pipes, QgsGeometry.fromPolylineXY(list(points))))


def test_a_result_stands_for_its_network_as_it_is_now(pipes_of):
    pipes, log = pipes_of("Net1"), Log()
    result = run("forecastbreaks", PIPES=run("simulate", PIPES=pipes, OUT_PIPES=MEMORY)["OUT_PIPES"], OUT_PIPES=MEMORY)
    result, before = result["OUT_PIPES"], lowest(pipes)
    assert (lowest(result, log), [text for text in log.warnings if "mains" in text]) == (before, [])
    edit(pipes, "121", diam_mm=60.0)
    assert lowest(result, log) == lowest(pipes) < before - 0.5
    assert any("used as it is now" in text and "121" in text for text in log.warnings)
    assert all(row["breaks_yr"] for row in rows(run("simulate", PIPES=result, OUT_PIPES=MEMORY)["OUT_PIPES"]))


def test_an_edited_result_is_used_and_a_conflict_is_told(pipes_of):
    pipes, log = pipes_of("Net1"), Log()
    result = run("simulate", PIPES=pipes, OUT_PIPES=MEMORY)["OUT_PIPES"]
    edit(result, "121", diam_mm=60.0)
    edited = lowest(result, log)
    assert edited < lowest(pipes) - 0.5
    assert any("The result was used" in text and "121" in text for text in log.warnings)
    edit(pipes, "10", diam_mm=200.0)
    assert lowest(result, log) == edited
    assert any("NOT used" in text for text in log.warnings)


def test_lengths_keep_the_scale_of_a_drawing_in_feet(pipes_of):
    pipes, log = pipes_of("ky4"), Log()
    assert lowest(pipes, log, FROM_GEOMETRY=True) == pytest.approx(lowest(pipes), abs=0.1)
    edit(pipes, "P-1", length_m=9999.0)
    lowest(pipes, log, FROM_GEOMETRY=True)
    assert any("have not moved" in text and "P-1" in text for text in log.warnings)


def test_a_schematic_gives_no_lengths(pipes_of):
    pipes = pipes_of("Net1")
    for name, length in zip(("11", "12", "21", "22", "31", "111"), (10.0, 50.0, 200.0, 9000.0, 20000.0, 40000.0)):
        edit(pipes, name, length_m=length)
    with pytest.raises(QgsProcessingException, match="schematic"):
        lowest(pipes, FROM_GEOMETRY=True)
    draw(pipes, middle(pipes, "11"), middle(pipes, "21"))
    with pytest.raises(QgsProcessingException, match=r"new_P1.*Fill in field 'length_m'"):
        lowest(pipes)


@pytest.mark.parametrize("crs", [None, "EPSG:3089"])
def test_a_main_drawn_between_two_pipes_in_a_variant(pipes_of, crs, tmp_path):
    today, log = pipes_of("ky4", CRS=crs), Log()
    package = run("copynetwork", PIPES=today, NAME="loop", OUT_NETWORK=str(tmp_path / f"{NAME_MARK}.gpkg"))[
        "OUT_NETWORK"
    ]
    variant = QgsProject.instance().addMapLayer(QgsVectorLayer(f"{package}|layername=pipes", "variant"))
    ends = middle(variant, "P-1", 0.25), middle(variant, "P-10")
    draw(variant, *ends)
    result = run("comparenetworks", log, PIPES=today, OTHER_PIPES=variant, OUT_PIPES=MEMORY, OUT_JUNCTIONS=MEMORY)
    changes = {name: change for name, change in column(result["OUT_PIPES"], "change").items() if change != "same"}
    assert changes == {"new_P1": "added", **dict.fromkeys(("P-1", "P-1_2", "P-10", "P-10_2"), "split")}
    assert package.endswith("loop.gpkg")
    assert any("interpolated" in text and "NEW1" in text for text in log.warnings)
    simulated = run("simulate", PIPES=variant, OUT_PIPES=MEMORY, OUT_JUNCTIONS=MEMORY)
    lengths, whole = column(simulated["OUT_PIPES"], "length_m"), next(row for row in rows(today) if row["id"] == "P-1")
    assert (lengths["P-1"], lengths["P-1_2"]) == pytest.approx((whole["length_m"] / 4, whole["length_m"] * 3 / 4))
    assert lengths["new_P1"] == pytest.approx(0.3048 * ends[0].distance(ends[1]), rel=0.002)
    levels = column(simulated["OUT_JUNCTIONS"], "elev_m")
    assert levels["NEW1"] == pytest.approx(0.75 * levels[whole["from_node"]] + 0.25 * levels[whole["to_node"]])
    assert lowest(simulated["OUT_PIPES"]) == lowest(variant)
    edit(simulated["OUT_PIPES"], "new_P1", minor_loss=0.01)
    assert lowest(simulated["OUT_PIPES"]) == pytest.approx(lowest(variant), abs=0.01)


def test_a_design_is_compared_from_its_file(example, tmp_path):
    lake = memory_layer("Polygon", "field=id:string", [], crs=opened(example["pipes"]).crs().authid())
    linked = run(
        "placelinks",
        PIPES=example["pipes"],
        STREETS=example["streets"],
        BARRIERS=lake,
        REPAIR_HOURS=0,
        BUDGET=1e5,
        OUT_PIPES=MEMORY,
        OUT_INP=str(tmp_path / "linked.inp"),
    )
    result = run("comparenetworks", PIPES=example["pipes"], OTHER_INP=linked["OUT_INP"], OUT_PIPES=MEMORY)
    changes = {name: change for name, change in column(result["OUT_PIPES"], "change").items() if change != "same"}
    assert changes == {row["id"]: "added" for row in rows(linked["OUT_PIPES"])} != {}
    with pytest.raises(QgsProcessingException, match="Choose the other network"):
        run("comparenetworks", PIPES=example["pipes"])


def test_no_link_enters_a_barriers_area(example):
    pipes = opened(example["pipes"])
    lake = memory_layer("Polygon", "field=id:string", [], crs=pipes.crs().authid())
    lake.dataProvider().addFeature(
        QgsVectorLayerUtils.createFeature(lake, QgsGeometry.fromRect(pipes.extent().buffered(50)))
    )
    assert run("placelinks", PIPES=pipes, BARRIERS=lake, CONNECTIVITY_ONLY=True, BUDGET=1e5)["PLAN_COST"] == 0
