"""The one reader of table files: CSV and its relatives, and xlsx."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...feedback import LOG, Feedback
from ...messages import InputError, listed, require, tr
from .layer import Layer
from .text import as_text, column_key, decode_lines, guessed_encoding, read_bytes
from .xlsx import read_sheets

SUFFIXES = (".csv", ".txt", ".tsv", ".dat", ".xlsx", ".xlsm")
MAX_CELLS = 10_000_000
_Row = tuple[int, list[Any]]


def read_table(path: str | Path, feedback: Feedback = LOG, expected: Sequence[str] = (), sheet: str = "") -> Layer:
    """A table with its header found and its blank rows dropped. ``expected`` column names help to find the header."""
    name, data = Path(path).name, read_bytes(path)
    require(
        not data.startswith(b"\xd0\xcf\x11\xe0"),
        tr("{file} is an old or protected workbook. Save it as xlsx or CSV.", file=name),
    )
    if data.startswith(b"PK\x03\x04"):
        rows = _sheet_rows(data, name, sheet, expected, feedback)
    else:
        lines, codec = decode_lines(data)
        if codec:
            feedback.warn(guessed_encoding(name, codec))
        rows = _text_rows(lines, name, feedback)
    rows = [(line, cells) for line, cells in rows if _filled(cells)]
    require(len(rows) > 1, tr("{file} has no rows of data under a header. Check the file.", file=name))
    start = _header_row(rows, expected)
    header = [as_text(cell) for cell in rows[start][1]]
    body: list[_Row] = []
    notes = [line for line, _ in rows[:start]]
    for line, cells in rows[start + 1 :]:
        if _is_note(cells, header) or (not body and not any(map(_has_a_number, cells))):
            notes.append(line)
        elif _filled(cells[len(header) :]):
            raise InputError(
                tr(
                    "{file}, line {line}: more values than column names. Check the separators and the decimal mark.",
                    file=name,
                    line=line,
                )
            )
        else:
            body.append((line, (cells + [None] * len(header))[: len(header)]))
    if notes:
        feedback.info(
            tr("{file}: lines {lines} hold titles or notes and were skipped.", file=name, lines=listed(notes))
        )
    repeated = [column for column, count in Counter(header).items() if column and count > 1]
    require(
        not repeated,
        tr("{file} has several columns named {names}. Rename or remove them.", file=name, names=listed(repeated)),
    )
    fields = [column or f"#{position + 1}" for position, column in enumerate(header)]
    return Layer(name, fields, [cells for _, cells in body], feature_ids=[line for line, _ in body], is_file=True)


def _filled(cells: list[Any]) -> int:
    return sum(cell is not None and (not isinstance(cell, str) or bool(cell.strip())) for cell in cells)


def _header_row(rows: list[_Row], expected: Sequence[str]) -> int:
    counts = [_filled(cells) for _, cells in rows[:200]]
    # pandas leaves the first column without a name.
    counts[0] += not as_text(rows[0][1][0]) and counts[0] == len(rows[0][1]) - 1
    usual = sorted(counts)[len(counts) // 2]
    full = [position for position, count in enumerate(counts[:60]) if count >= max(2, usual - 1)] or [0]
    named = [position for position in full if _names_any(rows[position][1], expected)]
    # A note above the table may name a column too, as in "Date; 2024-05-01".
    undated = [p for p in named if not any(re.search(r"\d[-/.:]\d+[-/.:]\d", as_text(cell)) for cell in rows[p][1])]
    return (undated or named or full)[0]


def _names_any(cells: list[Any], expected: Sequence[str]) -> bool:
    return any(isinstance(cell, str) and column_key(cell) in expected for cell in cells)


def _has_a_number(cell: object) -> bool:
    """A row under the header with none is a row of units."""
    return re.search(r"(?<![^\W\d])\d", as_text(cell)) is not None


def _is_note(cells: list[Any], header: list[str]) -> bool:
    """A repeated header, a comment, a row of totals, or a lone remark."""
    first = as_text(cells[0])
    if (first.startswith("#") and not re.fullmatch(r"#[A-Z/0]+[!?]?", first)) or column_key(first) in (
        "total",
        "sum",
        "合计",
    ):
        return True
    if first[:1].isdigit() and first != header[0]:
        return False
    return [as_text(cell) for cell in cells[: len(header)]] == header or (
        _filled(cells) == 1 and " " in first and len(first) > 15
    )


def _text_rows(lines: list[str], name: str, feedback: Feedback) -> list[_Row]:
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)
    if declared:
        lines[0] = ""
    delimiter = declared[1] if declared else _delimiter([line for line in lines[:300] if line.strip()])
    rows, cells = [], 0
    reader = csv.reader(
        (line.strip() if delimiter == " " else line for line in lines), delimiter=delimiter, skipinitialspace=True
    )
    try:
        for row in reader:
            rows.append((reader.line_num, row))
            cells += len(row)
            if len(rows) % 5000 == 0:
                feedback.step()
                require(
                    cells <= MAX_CELLS,
                    tr("{file} passes the limit of {limit:,} cells. Shorten it.", file=name, limit=MAX_CELLS),
                )
    except csv.Error as error:
        raise InputError(tr("{file}, line {line}: {message}", file=name, line=reader.line_num, message=error)) from None
    return rows


def _delimiter(lines: list[str]) -> str:
    """The first separator found on most lines. Commas come late, since they may be decimal marks."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    shares = {mark: sum(mark in line for line in bare) / max(len(bare), 1) for mark in "\t;|,，"}
    likely = [mark for mark, share in shares.items() if share >= 0.6]
    return likely[0] if likely else max(shares, key=shares.__getitem__) if any(shares.values()) else " "


def _sheet_rows(data: bytes, name: str, sheet: str, expected: Sequence[str], feedback: Feedback) -> list[_Row]:
    sheets = read_sheets(data, name, MAX_CELLS, feedback)
    if sheet not in sheets:
        filled = [title for title, rows in sheets.items() if len(rows) > 1] or list(sheets)
        named = [title for title in filled if any(_names_any(cells, expected) for _, cells in sheets[title][:60])]
        sheet = (named or filled or [""])[0]
        if len(filled) > 1:
            feedback.warn(tr("{file} has several sheets; '{sheet}' was read.", file=name, sheet=sheet))
    return sheets.get(sheet, [])
