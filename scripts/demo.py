"""Runs every analysis through Processing on the example town, and leaves a GeoPackage, a project, maps and reports."""

from __future__ import annotations

import argparse
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from scripts.headless import leave, run, start_qgis

TABLES = ("OUT_FRONT", "OUT_COMPARISON", "OUT_SETTINGS")


def main(folder: Path) -> None:
    from qgis.core import (
        QgsApplication,
        QgsCoordinateReferenceSystem,
        QgsProject,
        QgsReferencedRectangle,
        QgsVectorLayer,
    )

    from mainstay.examples.town import BURST_JUNCTION, BURST_LPS, CRS
    from mainstay.plugin.example import add_example, write_example

    project, package = QgsProject.instance(), folder / "results.gpkg"
    project.setCrs(QgsCoordinateReferenceSystem(CRS))
    town = add_example(project, write_example(folder))
    for earlier in folder.glob(f"{package.name}*"):
        earlier.unlink()
    valves = {"ISOLATION_VALVES": town["isolation_valves"], "CUSTOMERS": town["customers"]}

    def step(name: str, outputs: str, atlas: int = 0, **parameters: Any) -> dict[str, Any]:
        """The first output is the subject of the sheet, which brings the others by itself."""
        algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")
        keys = [f"OUT_{word}" for word in outputs.split()]
        sinks = {
            key: f"ogr:dbname='{package}' table=\"{name}_{key[4:].lower()}\"" + " (geom)" * (key not in TABLES)
            for key in keys
        }
        if algorithm.parameterDefinition("OUT_REPORT"):
            sinks["OUT_REPORT"] = str(folder / f"{name}.html")
        results = run(name, **{"PIPES": town["pipes"], **parameters}, **sinks)
        group = project.layerTreeRoot().insertGroup(0, algorithm.displayName())
        for key in keys:
            source = results[key].source() if isinstance(results[key], QgsVectorLayer) else results[key]
            results[key] = project.addMapLayer(
                QgsVectorLayer(source, algorithm.parameterDefinition(key).description(), "ogr"), False
            )
            group.addLayer(results[key])
        group.setItemVisibilityChecked(name == "renewalplan")
        sheet = str(folder / f"{name}.png")
        run("mapsheet", LAYER=results[keys[0]], OTHER_LAYERS=[town["streets"]], ATLAS=atlas, DPI=130, OUT_SHEET=sheet)
        print(f"{name}: {sheet}", *(f"{k}={v}" for k, v in results.items() if not k.startswith("OUT_")))
        return results

    raw = {"PIPES": town["raw_pipes"], "SOURCES": town["raw_source"], "DEM": town["dem"], "TOTAL_DEMAND": 62}
    fields: dict[str, Any] = {"DIAMETER_FIELD": "size", "MATERIAL_FIELD": "material", "YEAR_FIELD": "laid"}
    step("buildnetwork", "PROBLEMS PIPES RESERVOIRS JUNCTIONS", **raw, **fields)
    step("simulate", "JUNCTIONS PIPES")
    survey = {"READINGS": town["survey"], "FLOWS": town["survey_flows"], "HYDRANT_TESTS": town["hydrant_tests"]}
    step("calibrate", "SENSORS SUSPECTS JUNCTIONS PIPES", **survey, OUT_INP=str(folder / "calibrated.inp"))
    step("fireflow", "JUNCTIONS")
    step("rankrenewal", "PIPES JUNCTIONS")
    forecast = step("forecastbreaks", "PIPES", BREAKS=town["breaks"])["OUT_PIPES"]
    scored = step("failureconsequence", "PIPES SEGMENTS VALVES", 1, PIPES=forecast, **valves)["OUT_PIPES"]
    step("renewalplan", "PROJECTS PIPES", 2, PIPES=scored, YEARS=5)
    step("upgradepipes", "PIPES JUNCTIONS", DEMAND_FACTOR=3)
    step("shutoffplan", "PIPES VALVES CUSTOMERS JUNCTIONS", **valves, PIPE_ID="P84")
    step("placevalves", "VALVES", **valves)
    ways = {"STREETS": town["streets"], "OUT_INP": str(folder / "linked.inp")}
    step("placelinks", "PIPES", **valves, **ways, BUDGET=150_000)
    step("managepressure", "STATIONS ZONES PIPES JUNCTIONS", OUT_INP=str(folder / "managed.inp"))
    step("comparenetworks", "JUNCTIONS PIPES", OTHER_INP=str(folder / "managed.inp"))
    step("pressurezones", "ZONES PIPES JUNCTIONS")
    step("sizepipes", "PIPES FRONT", MAX_VELOCITY=2.5)
    designed = "STATIONS ZONES PIPES COMPARISON JUNCTIONS RESERVOIRS PUMPS VALVES SETTINGS"
    step("designzones", designed, OUT_INP=str(folder / "zoned_design.inp"))
    step("locateburst", "PIPES AREA JUNCTIONS", READINGS=town["readings"], REFERENCE=town["reference"])
    step("findleaks", "EVENTS AREA", READINGS=town["record"], FLOWS=town["record_flows"])
    step("placeloggers", "SENSORS PIPES", SENSORS=town["sensors"], COUNT=4)
    print(f"The readings were made with a burst of {BURST_LPS:g} L/s at {BURST_JUNCTION}.")
    project.viewSettings().setDefaultViewExtent(
        QgsReferencedRectangle(town["pipes"].extent().buffered(100), project.crs())
    )
    project.write(str(folder / "demo.qgz"))
    project.clear()
    # Until then some rows are only in a side file, and a copy of the GeoPackage would lack them.
    with closing(sqlite3.connect(package)) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    print(f"Open {folder / 'demo.qgz'} in QGIS.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--language", default="en", choices=("en", "zh_CN"))
    arguments = parser.parse_args()
    start_qgis(arguments.language)
    main(arguments.folder.resolve())
    leave()
