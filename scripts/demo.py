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

    from mainstay.core.messages import tr
    from mainstay.examples.town import BURST_JUNCTION, BURST_LPS, CRS
    from mainstay.plugin.example import add_example, write_example

    project, package = QgsProject.instance(), folder / "results.gpkg"
    project.setCrs(QgsCoordinateReferenceSystem(CRS))
    town = add_example(project, write_example(folder))
    for earlier in folder.glob(f"{package.name}*"):
        earlier.unlink()
    network = {kind.upper(): town[kind] for kind in ("pipes", "junctions", "reservoirs", "tanks", "pumps", "settings")}
    valves = {"ISOLATION_VALVES": town["isolation_valves"], "CLOSED_FIELD": "closed", "UNUSABLE_FIELD": "unusable"}

    def step(name: str, outputs: str, backdrop: str = "reservoirs tanks streets", **parameters: Any) -> dict[str, Any]:
        """The first output is the subject of the map; those after a bar are not drawn."""
        algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{name}")
        keys = [f"OUT_{word}" for word in outputs.replace("|", " ").split()]
        sinks = {
            key: f"ogr:dbname='{package}' table=\"{name}_{key[4:].lower()}\"" + " (geom)" * (key not in TABLES)
            for key in keys
        }
        if algorithm.parameterDefinition("OUT_REPORT"):
            sinks["OUT_REPORT"] = str(folder / f"{name}.html")
        results, group = (
            run(name, **parameters, **sinks),
            project.layerTreeRoot().insertGroup(0, algorithm.displayName()),
        )
        for key in keys:
            source = results[key].source() if isinstance(results[key], QgsVectorLayer) else results[key]
            results[key] = project.addMapLayer(
                QgsVectorLayer(source, algorithm.parameterDefinition(key).description(), "ogr"), False
            )
            group.addLayer(results[key])
        group.setItemVisibilityChecked(name == "rankrenewal")
        subject, *drawn = (results[f"OUT_{word}"] for word in outputs.split("|")[0].split())
        title = f"{tr('Hill town (example)')}: {algorithm.displayName()}"
        run(
            "mapsheet",
            LAYER=subject,
            OTHER_LAYERS=drawn + [town[kind] for kind in backdrop.split()],
            TITLE=title,
            DPI=130,
            OUT_SHEET=str(folder / f"{name}.png"),
        )
        print(f"{name}: {folder / name}.png", *(f"{k}={v}" for k, v in results.items() if not k.startswith("OUT_")))
        return results

    raw = {"PIPES": town["raw_pipes"], "SOURCES": town["raw_source"], "DEM": town["dem"]}
    step(
        "buildnetwork",
        "PIPES PROBLEMS RESERVOIRS | JUNCTIONS",
        "streets",
        **raw,
        DIAMETER_FIELD="size",
        MATERIAL_FIELD="material",
        YEAR_FIELD="laid",
        TOTAL_DEMAND=62,
    )
    step("simulate", "JUNCTIONS PIPES", **network)
    ranked = step("rankrenewal", "PIPES | JUNCTIONS", **network)["OUT_PIPES"]
    scored = step("failureconsequence", "PIPES | SEGMENTS VALVES", **{**network, "PIPES": ranked}, **valves)[
        "OUT_PIPES"
    ]
    step("renewalplan", "PIPES", PIPES=scored, YEAR_FIELD="year", BREAKS_FIELD="breaks")
    step(
        "shutoffplan",
        "PIPES VALVES CUSTOMERS | JUNCTIONS",
        "streets",
        **network,
        **valves,
        PIPE_ID="P84",
        CUSTOMERS=town["customers"],
    )
    step("pressurezones", "ZONES PIPES | JUNCTIONS", "reservoirs tanks", **network)
    step("sizepipes", "PIPES | FRONT", **network, MAX_VELOCITY=2.5)
    step(
        "designzones",
        "STATIONS ZONES PIPES | COMPARISON JUNCTIONS RESERVOIRS PUMPS VALVES SETTINGS",
        "",
        **network,
        OUT_INP=str(folder / "zoned_design.inp"),
    )
    step(
        "locateburst",
        "JUNCTIONS AREA PIPES",
        "sensors streets",
        **network,
        READINGS=town["readings"],
        REFERENCE=town["reference"],
    )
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
