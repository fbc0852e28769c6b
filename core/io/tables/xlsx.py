"""Cell values from an xlsx workbook. QGIS ships no Python reader for it, and scripts have no GDAL."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from datetime import datetime, timedelta
from typing import Any
from xml.etree import ElementTree  # nosec B405

from ...feedback import Feedback
from ...messages import InputError, require, tr

_MAX_UNPACKED_BYTES = 400 * 2**20
_BUILT_IN_DATE_FORMATS = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)}
# Quoted and escaped text, padding, and whatever is in brackets but for elapsed time such as [h].
_NOT_OF_A_DATE = r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].'
Rows = list[tuple[int, list[Any]]]


def read_sheets(data: bytes, name: str, max_cells: int, feedback: Feedback) -> dict[str, Rows]:
    """Each visible sheet as numbered rows of text, numbers, datetimes and timedeltas."""
    too_large = tr("{file} passes the limit of {limit:,} cells. Shorten it.", file=name, limit=max_cells)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            require(sum(item.file_size for item in archive.infolist()) <= _MAX_UNPACKED_BYTES, too_large)
            sheets = (
                item for item in archive.namelist() if item.startswith("xl/worksheets/") and item.endswith(".xml")
            )
            require(sum(_cell_count(archive, item) for item in sheets) <= max_cells, too_large)
            return _Workbook(archive, feedback).sheets()
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError, ValueError, IndexError, OverflowError):
        raise InputError(tr("{file} is not a readable xlsx workbook. Save it again, or as CSV.", file=name)) from None


def _cell_count(archive: zipfile.ZipFile, member: str) -> int:
    """Without parsing, which takes a minute for a workbook at the limit."""
    with archive.open(member) as sheet:
        return sum(block.count(b"</c>") + block.count(b":c>") for block in iter(lambda: sheet.read(2**24), b""))


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, feedback: Feedback) -> None:
        self._archive, self._feedback = archive, feedback
        self._strings = [_text(item) for item in self._elements("xl/sharedStrings.xml", "si")]
        formats = {
            int(f.attrib["numFmtId"]): f.get("formatCode", "") for f in self._elements("xl/styles.xml", "numFmt")
        }
        styles = [int(xf.get("numFmtId", 0)) for block in self._elements("xl/styles.xml", "cellXfs") for xf in block]
        self._is_date = [style in _BUILT_IN_DATE_FORMATS or _shows_a_date(formats.get(style, "")) for style in styles]
        self._units = [_unit_shown(formats.get(style, "")) for style in styles]
        from_1904 = any(p.get("date1904") in ("1", "true") for p in self._elements("xl/workbook.xml", "workbookPr"))
        self._epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)

    def _elements(self, member: str, tag: str) -> Any:
        if member not in self._archive.namelist():
            return
        data = self._archive.read(member)
        # Without a document type there are no entities, which are what makes XML unsafe to parse.
        if b"<!DOCTYPE" in data.replace(b"\0", b""):
            raise ValueError(member)
        for _, element in self._feedback.paced(ElementTree.iterparse(io.BytesIO(data))):  # nosec B314
            if element.tag.endswith("}" + tag):
                yield element
                element.clear()

    def sheets(self) -> dict[str, Rows]:
        targets = {r.get("Id"): r.get("Target") for r in self._elements("xl/_rels/workbook.xml.rels", "Relationship")}
        sheets = {}
        for sheet in self._elements("xl/workbook.xml", "sheet"):
            target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if sheet.get("state", "visible") == "visible":
                rows = self._elements(target[1:] if target.startswith("/") else "xl/" + target, "row")
                sheets[sheet.get("name")] = [(int(row.get("r", i)), self._cells(row)) for i, row in enumerate(rows, 1)]
        if not sheets:
            raise ValueError
        return sheets

    def _cells(self, row: Any) -> list[Any]:
        cells: list[Any] = []
        for cell in row:
            column = 0
            for letter in cell.get("r", "").rstrip("0123456789")[:3]:
                column = column * 26 + ord(letter) - 64
            cells += [None] * (column - 1 - len(cells)) + [self._value(cell)]
        return cells

    def _value(self, cell: Any) -> Any:
        kind, text = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr":
            return _text(cell)
        if not text:
            return None
        if kind != "n":
            return self._strings[int(text)] if kind == "s" else text
        style = int(cell.get("s", 0))
        if not self._is_date or not self._is_date[style]:
            return f"{float(text):.10f} {self._units[style]}" if self._units and self._units[style] else float(text)
        elapsed = timedelta(seconds=round(float(text) * 86400))
        return elapsed if elapsed.days < 366 else self._epoch + elapsed


def _shows_a_date(code: str) -> bool:
    bare = re.sub(_NOT_OF_A_DATE, "", code.lower())
    return bool(re.search("[dyhs]", bare)) and not re.search(r"#|(?<![.,0])0|general", bare)


def _unit_shown(code: str) -> str:
    """A format such as ``0.00" $/ft"`` shows a unit that the cell's value lacks."""
    shown = "".join(re.findall(r'"([^"]*)"', code.split(";")[0])) + "".join(re.findall(r"\\(.)", code.split(";")[0]))
    return shown.strip() if re.search(r"/ ?(ft|lf|yd|km)|^ ?(in|ft|\")", shown.lower()) else ""


def _text(element: Any) -> str:
    return "".join(part.text or "" for part in element.iterfind(".//{*}t"))
