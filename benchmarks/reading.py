"""How much of real registers the vocabularies know, and how quickly the limits of size refuse."""

from __future__ import annotations

import resource
import shutil
import sqlite3
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mainstay.core import Layer, read_table
from mainstay.core.io.vocabulary.materials import is_blank, read_materials
from scripts.headless import run, start_qgis

from .common import LIBRARY, QUIET, peak_memory_mb, table, timed


def materials(data: Path) -> None:
    from qgis.core import QgsVectorLayer

    def row(title: str, names: list[Any], lengths: list[float]) -> tuple[Any, ...]:
        found = read_materials(Layer(title, ["material"], [[name] for name in names]), "material", {}, QUIET)
        stated = [(name, known, length) for name, known, length in zip(names, found, lengths) if not is_blank(name)]
        share = sum(length for _, known, length in stated if known) / sum(length for *_, length in stated)
        return title, 100 * share, ", ".join({name: None for name, known, _ in stated if not known}) or "none"

    start_qgis()
    mains = read_table(data / "breaks" / "kitchener_mains.csv", QUIET)
    rows = [row("Kitchener", mains.column("MATERIAL"), mains.numbers("Shape__Length"))]
    with tempfile.TemporaryDirectory() as folder:
        layer = QgsVectorLayer(shutil.copy(data / "gis" / "qwat_sample.gpkg", folder) + "|layername=pipe", "", "ogr")
        pipes = list(layer.getFeatures())
        rows.append(row("QWAT", [f["material_short_fr"] or "" for f in pipes], [f.geometry().length() for f in pipes]))
    table("Materials recognised", ("Register", "Of the length that has one (%)", "Unknown codes"), rows)


def _too_large(folder: Path) -> Iterator[tuple[str, str, dict[str, Any]]]:
    for links in (500_001, 2_000_000):
        with (folder / "big.inp").open("w") as file:
            file.write("[RESERVOIRS]\nJ0 50\n[JUNCTIONS]\n")
            file.writelines(f"J{n + 1} 0 0.001\n" for n in range(links))
            file.write("[PIPES]\n")
            file.writelines(f"P{n} J{n} J{n + 1} 100 100 120\n" for n in range(links))
        yield f"INP of {links:,} links", "simulate", {"INP": str(folder / "big.inp")}
    pipes = _many_lines(folder / "big.gpkg", 500_001)
    yield "GeoPackage of 500,001 pipes", "buildnetwork", {"PIPES": pipes, "DIAMETER_FIELD": "fid"}
    burst = {"INP": str(LIBRARY / "Net1.inp"), "READINGS": str(folder / "big.csv")}
    with (folder / "big.csv").open("w") as file:
        file.write(",".join(["time", *map(str, range(100))]) + "\n")
        file.writelines(f"{n}{',41.25' * 100}\n" for n in range(100_000))
    yield "CSV of 10.1 million cells", "locateburst", burst
    with (folder / "big.csv").open("w") as file:
        file.write("time,sensor,value\n")
        file.writelines(f"{n},{n % 300},41.2\n" for n in range(900_000))
    yield "CSV of 900,000 times", "locateburst", burst
    with zipfile.ZipFile(folder / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", '<workbook xmlns:r="r"><sheets><sheet name="a" r:id="1"/></sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", '<r><Relationship Id="1" Target="worksheets/sheet1.xml"/></r>')
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(b"<worksheet><sheetData>")
            for _ in range(100_000):
                sheet.write(b"<row>" + b"<c><v>41</v></c>" * 101 + b"</row>")
            sheet.write(b"</sheetData></worksheet>")
    yield "xlsx of 10.1 million cells", "locateburst", {**burst, "READINGS": str(folder / "big.xlsx")}


def _many_lines(path: Path, count: int) -> str:
    run("importinp", INP=str(LIBRARY / "Net1.inp"), OUT_PIPES=str(path))
    with sqlite3.connect(path) as database:
        for (trigger,) in database.execute("select name from sqlite_master where type = 'trigger'").fetchall():
            database.execute(f'drop trigger "{trigger}"')
        database.executemany("insert into big (geom) select geom from big where fid = 1", [()] * (count - 12))
        database.execute("update gpkg_ogr_contents set feature_count = null")
    return f"{path}|layername=big"


def limits(_: Path) -> None:
    from qgis.core import QgsProcessingException

    def row(title: str, algorithm: str, parameters: dict[str, Any]) -> tuple[Any, ...]:
        def attempt() -> str:
            try:
                run(algorithm, **parameters)
            except QgsProcessingException as error:
                return str(error)
            return "ACCEPTED"

        return title, *timed(attempt), peak_memory_mb()

    start_qgis()
    resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
    with tempfile.TemporaryDirectory() as folder:
        rows = (row(*case) for case in _too_large(Path(folder)))
        table("Refusals under a cap of 3 GB", ("Input", "Message", "Seconds", "Peak MB so far"), rows)


BENCHMARKS = (materials, limits)
