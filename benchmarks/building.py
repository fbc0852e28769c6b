"""Real utility layers through 'Build network', and on into the analyses."""

from __future__ import annotations

import csv
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from scripts.headless import run, start_qgis

from .common import KINDS, peak_memory_mb, table, timed

_HEADER = (
    "Layer",
    "Features",
    "Pipes built",
    "Parts before",
    "Parts after",
    "Length changed (%)",
    "Features unaccounted for",
    "Seconds",
    "Peak MB",
)


def _layer(path: Path, name: str) -> Any:
    from qgis.core import QgsVectorLayer

    start_qgis()
    return QgsVectorLayer(f"{path}|layername={name}", name, "ogr")


def _build(title: str, pipes: Any, diameter: str, **more: Any) -> tuple[tuple[Any, ...], dict[str, Any]]:
    outputs = {f"OUT_{kind}": "memory:" for kind in (*KINDS, "PROBLEMS")}
    built, seconds = timed(
        lambda: run("buildnetwork", PIPES=pipes, DIAMETER_FIELD=diameter, ID_FIELD="fid", **more, **outputs)
    )
    drawn, length = (
        sum(f.geometry().length() for f in pipes.getFeatures()),
        sum(f["length_m"] for f in built["OUT_PIPES"].getFeatures()),
    )
    seen = {f["src_id"] for f in built["OUT_PIPES"].getFeatures() if f["src_id"]} | {
        f["feature"] for f in built["OUT_PROBLEMS"].getFeatures() if f["feature"]
    }
    lost = sum(str(feature["fid"]) not in seen for feature in pipes.getFeatures())
    row = (
        title,
        pipes.featureCount(),
        built["OUT_PIPES"].featureCount(),
        built["PARTS_BEFORE"],
        built["PARTS_AFTER"],
        100 * (length / drawn - 1),
        lost,
        seconds,
        peak_memory_mb(),
    )
    return row, {kind: built[f"OUT_{kind}"] for kind in KINDS}


def _scored(result: dict[str, Any], field: str) -> str:
    layer = result["OUT_PIPES"]
    count = sum(isinstance(feature[field], (int, float)) for feature in layer.getFeatures())
    return f"{count:,} of {layer.featureCount():,} pipes have `{field}`"


def _giswater_analyses(network: dict[str, Any], valves: Any) -> Iterator[tuple[str, str]]:
    network, out = {**network, "SKIP_ISLANDS": True}, {"OUT_PIPES": "memory:"}
    yield "renewal", _scored(run("rankrenewal", **network, **out), "ren_score")
    yield (
        "failure",
        _scored(
            run("failureconsequence", **network, ISOLATION_VALVES=valves, CLOSED_FIELD="closed", **out), "fail_score"
        ),
    )
    yield "zones and sizes", f"{run('designzones', **network, EVALUATIONS=5000)['ZONES']} zones recommended"
    junctions = network["JUNCTIONS"]
    true, *sensors = list(junctions.getFeatures())[20::25]
    position = junctions.fields().lookupField("demand_lps")
    junctions.dataProvider().changeAttributeValues({true.id(): {position: true["demand_lps"] + 3}})
    pressure = {
        f["id"]: f["press_m"]
        for f in run("simulate", **network, OUT_JUNCTIONS="memory:")["OUT_JUNCTIONS"].getFeatures()
    }
    junctions.dataProvider().changeAttributeValues({true.id(): {position: true["demand_lps"]}})
    with tempfile.TemporaryDirectory() as folder:
        with open(path := Path(folder, "readings.csv"), "w", newline="") as file:
            csv.writer(file).writerows(
                [
                    ("sensor", "value"),
                    *((s["id"], pressure[s["id"]]) for s in sensors if isinstance(pressure[s["id"]], float)),
                ]
            )
        found = run("locateburst", **network, READINGS=str(path), OUT_JUNCTIONS="memory:")["OUT_JUNCTIONS"]
    rank, plausible = next((f["burst_rank"], f["plausible"]) for f in found.getFeatures() if f["id"] == true["id"])
    yield "burst", f"a simulated 3 L/s burst ranks {rank}, and is {'' if plausible else 'not '}plausible"


def samples(data: Path) -> None:
    # QGIS may write to a GeoPackage that it merely opens, so it gets copies.
    with tempfile.TemporaryDirectory() as folder:
        names = ("giswater_ws_sample.gpkg", "qwat_sample.gpkg", "narok_from_tiles.gpkg")
        _samples(*(shutil.copyfile(data / "gis" / name, Path(folder, name)) for name in names))


def _samples(giswater: Path, qwat: Path, narok: Path) -> None:
    from qgis.core import QgsFeatureRequest

    nodes = _layer(giswater, "node")
    source = nodes.materialize(QgsFeatureRequest().setFilterExpression("epa_type = 'RESERVOIR'"))
    given = {
        "JUNCTIONS": nodes,
        "JUNCTION_ELEVATION_FIELD": "top_elev",
        "SOURCES": source,
        "SOURCE_HEAD": 125,
        "TOTAL_DEMAND": 20,
    }
    builds = [
        _build(
            "Giswater", _layer(giswater, "arc"), "arccat_id", MATERIAL_FIELD="arccat_id", DEFAULT_DIAMETER=100, **given
        ),
        _build("QWAT", _layer(qwat, "pipe"), "material_diameter"),
        _build("Narok", _layer(narok, "pipeline"), "pipesize", MATERIAL_FIELD="material"),
    ]
    table("Utility layers, at the default tolerance", _HEADER, (row for row, _ in builds))
    rows = [("Giswater", *outcome) for outcome in _giswater_analyses(builds[0][1], _layer(giswater, "valve"))]
    for (row, network), path, more in zip(
        builds[1:],
        (qwat, narok),
        ({"CLOSED_FIELD": "closed"}, {"CLOSED_FIELD": "status", "VALVE_FILTER": "valvetype != 'Air Valve'"}),
    ):
        result = run(
            "failureconsequence",
            **network,
            ISOLATION_VALVES=_layer(path, "valve"),
            DEMAND_LAW=2,
            OUT_PIPES="memory:",
            OUT_SEGMENTS="memory:",
            **more,
        )
        rows.append(
            (
                row[0],
                "failure, connectivity only",
                f"{_scored(result, 'fail_score')}, in {result['OUT_SEGMENTS'].featureCount():,} segments",
            )
        )
    table("Analyses of the built networks", ("Layer", "Analysis", "Outcome"), rows)


def wasac(data: Path) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        zipfile.ZipFile(data / "gis" / "wasac_rural_from_tiles.zip") as archive,
    ):
        pipes = _layer(Path(archive.extract(archive.namelist()[0], folder)), "pipeline")

        def row(share: int) -> tuple[Any, ...]:
            pipes.setSubsetString(f"fid <= {85129 // share}" if share > 1 else "")
            return _build(
                f"WASAC, 1/{share}",
                pipes,
                "pipe_size",
                DEFAULT_DIAMETER=50,
                MATERIAL_FIELD="material",
                YEAR_FIELD="construction_year",
            )[0]

        table("WASAC's rural schemes", _HEADER, map(row, (4, 2, 1)))


def qwat_to_projects(data: Path) -> None:
    """A real register and its leaks, as points, through to a plan; and the map tool's clicks on it."""
    start_qgis()
    from qgis.core import QgsPointXY, QgsProject, QgsVectorLayer

    from mainstay.plugin.shutoff_tool import OpenNetwork

    with tempfile.TemporaryDirectory() as folder:
        qwat = shutil.copyfile(data / "gis" / "qwat_sample.gpkg", Path(folder, "qwat.gpkg"))
        package = run("buildnetwork", PIPES=_layer(qwat, "pipe"), OUT_NETWORK=f"{folder}/built.gpkg")["OUT_NETWORK"]
        pipes, valves = QgsVectorLayer(f"{package}|layername=pipes", "pipes"), _layer(qwat, "valve")
        leaks = _layer(qwat, "leak")
        forecast = run("forecastbreaks", PIPES=pipes, BREAKS=leaks, OUT_PIPES="memory:")
        programme = {"YEARS": 10, "JOB_COST": 5000, "MAINS_ONLY": True, "OUT_PROJECTS": "memory:"}
        plan = run("renewalplan", PIPES=forecast["OUT_PIPES"], **programme)["OUT_PROJECTS"]
        run("mapsheet", LAYER=plan, OUT_SHEET=f"{folder}/programme.pdf")
        rated = [feature for feature in forecast["OUT_PIPES"].getFeatures() if feature["break_rate"]]
        rated.sort(key=lambda feature: -feature["break_rate"])
        lengths = np.array([feature["length_m"] for feature in rated])
        top = lengths * (lengths.cumsum() <= 0.05 * lengths.sum())
        recent = 100 * top @ [(feature["year"] or 0) >= 2005 for feature in rated] / top.sum()
        matched = sum(feature["n_breaks"] for feature in rated)
        QgsProject.instance().addMapLayers([pipes, valves])
        network, first = timed(lambda: OpenNetwork(pipes, valves))
        places = [feature.geometry().vertexAt(0) for feature in pipes.getFeatures()][::200]
        clicks = [timed(partial(network.plan, place, pipes.crs()))[1] for place in map(QgsPointXY, places)]
        row = leaks.featureCount(), matched, recent, plan.featureCount(), first, max(clicks)
    header = ("Leaks", "Used", "Top 5% laid since 2005 (%)", "Projects", "First click (s)", "Slowest later click (s)")
    table("QWAT", header, [row])


BENCHMARKS = (samples, qwat_to_projects, wasac)
