"""The one reader of table files: CSV and its relatives, and xlsx."""

from __future__ import annotations

import csv
import re
import sys
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ...feedback import LOG, Feedback
from ...messages import InputError, listed, require, tr
from .columns import role_of
from .files import decode, guessed_encoding, read_bytes
from .layer import Layer
from .text import as_text, column_key
from .xlsx import read_sheets

SUFFIXES = (".csv", ".txt", ".tsv", ".dat", ".gz", ".xlsx", ".xlsm")
MAX_CELLS = 10_000_000
MAX_RECORD_CELLS = 16_000_000
"""For a long record of readings."""
_TOTALS = ("total", "sum", "summe", "合计")
_Row = tuple[int, list[Any]]


def read_table(
    path: str | Path,
    feedback: Feedback = LOG,
    expected: Sequence[str] = (),
    sheet: str = "",
    encoding: str = "",
    decimal_mark: str = "",
    most_cells: int = MAX_RECORD_CELLS,
) -> Layer:
    """A CSV or xlsx table with its header found, its row of units kept aside and its blank rows dropped.

    Parameters
    ----------
    path : the file.
    feedback : takes the log and the progress, and can cancel.
    expected : names of columns, or of what they hold, to help find the header.
    sheet : of a workbook.
    encoding : the code page, such as ``cp1251``, where the file leaves it open.
    decimal_mark : ``.`` or ``,``, where the file leaves it open.
    most_cells : a larger table is refused.
    """
    name, data, delimiter = Path(path).name, read_bytes(path), ""
    require(decimal_mark in ("", ".", ","), tr("Use one of: {words}.", words="'.', ','"))
    require(
        not data.startswith(b"\xd0\xcf\x11\xe0"),
        tr("{file} is an old or protected workbook. Save it as xlsx or CSV.", file=name),
    )
    if data.startswith(b"PK\x03\x04"):
        rows = _sheet_rows(data, name, sheet, expected, most_cells, feedback)
    else:
        text, codec = decode(data, encoding)
        if codec:
            feedback.warn(guessed_encoding(name, codec))
        rows, delimiter = _text_rows(text, name, most_cells, feedback)
    require(len(rows) > 1, tr("{file} has no rows of data under a header. Check the file.", file=name))
    table = _under_its_header(rows, name, expected, feedback)
    table.decimal = decimal_mark
    table.points_may_group = delimiter in (";", "\t", "|")
    return table


def _under_its_header(rows: list[_Row], name: str, expected: Sequence[str], feedback: Feedback) -> Layer:
    start = _header_row(rows, expected)
    header = [as_text(cell) for cell in rows[start][1]]
    repeated = [column for column, count in Counter(header).items() if column and count > 1]
    require(
        not repeated,
        tr("{file} has several columns named {names}. Rename or remove them.", file=name, names=listed(repeated)),
    )
    table = Layer(name, [column or f"#{position + 1}" for position, column in enumerate(header)], [], is_file=True)
    notes, width = [line for line, _ in rows[:start]], len(header)
    has_numbers = any(_has_a_number(cell) for _, cells in rows[start + 2 : start + 50] for cell in cells)
    is_note = cache(_opens_a_note)
    for line, cells in feedback.paced(rows[start + 1 :]):
        if not table.rows and _is_row_of_units(cells, has_numbers and "code" not in expected):
            table.units.update((field, as_text(cell)) for field, cell in zip(table.fields, cells) if as_text(cell))
        elif (
            isinstance(cells[0], str)
            and not cells[0][:1].isdigit()
            and is_note(cells[0], header[0])
            and _is_note(cells, header)
        ):
            notes.append(line)
        elif len(cells) > width and _filled(cells[width:]):
            raise InputError(
                tr(
                    "{file}, line {line}: more values than column names. Check the separators and the decimal mark.",
                    file=name,
                    line=line,
                )
            )
        else:
            table.rows.append(cells if len(cells) == width else (cells + [None] * width)[:width])
            table.feature_ids.append(line)
    if notes:
        feedback.info(
            tr("{file}: lines {lines} hold titles or notes and were skipped.", file=name, lines=listed(notes))
        )
    return table


def _is_row_of_units(cells: list[Any], above_numbers: bool) -> bool:
    if not above_numbers or as_text(cells[0]).startswith("#"):
        return False
    return not any(_has_a_number(cell) and not re.search(r"/ ?\d+ ?[a-z]", as_text(cell)) for cell in cells)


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
    return any(isinstance(cell, str) and (column_key(cell) in expected or role_of(cell) in expected) for cell in cells)


def _has_a_number(cell: object) -> bool:
    """A row under the header with none is a row of units."""
    return re.search(r"(?<![^\W\d])\d", as_text(cell)) is not None


def _is_comment_or_total(first: str) -> bool:
    return (first.startswith("#") and not re.fullmatch(r"#[A-Z/0]+[!?]?", first)) or column_key(first) in _TOTALS


def _opens_a_note(cell: str, first_name: str) -> bool:
    first = as_text(cell)
    return _is_comment_or_total(first) or first == first_name or (" " in first and len(first) > 15)


def _is_note(cells: list[Any], header: list[str]) -> bool:
    """A repeated header, a comment, a row of totals, or a lone remark."""
    is_header = [as_text(cell) for cell in cells[: len(header)]] == header
    return _is_comment_or_total(as_text(cells[0])) or is_header or (_filled(cells) == 1 and bool(as_text(cells[0])))


def _text_rows(text: str, name: str, most_cells: int, feedback: Feedback) -> tuple[list[_Row], str]:
    """The rows that hold anything, and the separator."""
    start = text[:1_000_000].split("\n")[:300]
    declared = re.fullmatch(r'"?sep=(.)"?', start[0].strip(" "), re.IGNORECASE)
    if declared:
        text = text[len(start[0]) :]
    delimiter = declared[1] if declared else _delimiter([line for line in start if line.strip()])
    too_large = tr("{file} passes the limit of {limit:,} cells. Shorten it.", file=name, limit=most_cells)
    # Counting separators refuses a large file at once. Those in quotes part no cells, so allow for them.
    if delimiter != " ":
        require(
            text.count(delimiter) + text.count("\n") - text.count('"') // 2 * (delimiter == ",") <= most_cells,
            too_large,
        )
    lines = text.split("\n")
    reader = csv.reader(
        map(str.strip, lines) if delimiter == " " else lines, delimiter=delimiter, skipinitialspace=True
    )
    rows, cells = [], 0
    try:
        for row in feedback.paced(reader):
            cells += len(row)
            require(cells <= most_cells, too_large)
            if "".join(row).strip():
                # Readings repeat, and one copy of each takes a tenth of the memory.
                rows.append((reader.line_num, list(map(sys.intern, row))))
    except csv.Error as error:
        raise InputError(tr("{file}, line {line}: {message}", file=name, line=reader.line_num, message=error)) from None
    return rows, delimiter


def _delimiter(lines: list[str]) -> str:
    """Of the separators found on most lines, the one that parts them most evenly. Commas may be decimal marks."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    shares = {mark: sum(mark in line for line in bare) / max(len(bare), 1) for mark in "\t;|,，"}
    likely = [mark for mark, share in shares.items() if share >= 0.6]
    if likely:
        return max(likely, key=lambda mark: max(Counter(line.count(mark) for line in bare if mark in line).values()))
    return max(shares, key=shares.__getitem__) if any(shares.values()) else " "


def _sheet_rows(
    data: bytes, name: str, sheet: str, expected: Sequence[str], most_cells: int, feedback: Feedback
) -> list[_Row]:
    sheets = read_sheets(data, name, most_cells, feedback)
    if sheet not in sheets:
        filled = [title for title, rows in sheets.items() if len(rows) > 1] or list(sheets)
        named = [title for title in filled if any(_names_any(cells, expected) for _, cells in sheets[title][:60])]
        sheet = (named or filled or [""])[0]
        if len(filled) > 1:
            feedback.warn(tr("{file} has several sheets; '{sheet}' was read.", file=name, sheet=sheet))
    return [(line, cells) for line, cells in sheets.get(sheet, []) if _filled(cells)]
