"""Files to text, and text to numbers and flags."""

from __future__ import annotations

import codecs
import math
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from ...messages import InputError, tr

MAX_FILE_MB = 200
EMPTY_WORDS = frozenset({"", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "?"})
_TRUE = frozenset({"1", "-1", "1.0", "true", "t", "yes", "y", "x", "on", "oui", "ja", "si", "sí", "是"})
_FALSE = frozenset({"0", "0.0", "false", "f", "no", "n", "off", "non", "nein", "否"})
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_WITH_DECIMALS = re.compile(r"[+-]?(\d*|\d{1,3}(?:\.\d{3})+(?=,)|\d{1,3}(?:,\d{3})+(?=\.))([.,])(\d+)")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def read_bytes(path: str | Path) -> bytes:
    try:
        if Path(path).stat().st_size > MAX_FILE_MB * 2**20:
            raise InputError(tr("{file} is larger than the limit of {size} MB.", file=path, size=MAX_FILE_MB))
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(tr("Cannot read {file}: {cause}.", file=path, cause=error.strerror)) from None


def write_text(path: str | Path, text: str) -> None:
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(tr("Cannot write {file}: {cause}.", file=path, cause=error.strerror)) from None


def decode_lines(data: bytes) -> tuple[list[str], str]:
    """The file's lines, whatever its encoding and line ends, and the code page if that had to be guessed."""
    codec, is_guess = _encoding(data)
    text = data.decode(codec, "replace").lstrip("\ufeff").replace("\x00", "").rstrip("\x1a")
    return re.split(r"\r\r\n|\r\n|\r|\n", text), codec if is_guess else ""


def guessed_encoding(name: str, codec: str) -> str:
    return tr(
        "{file} is not clean UTF-8 and was read as {codec}. If names look wrong, save it as UTF-8.",
        file=name,
        codec=codec,
    )


def _encoding(data: bytes) -> tuple[str, bool]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32", False
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16", False
    for codec, zeros in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[:200:2])):
        if zeros.count(0) > len(zeros) / 2:
            return codec, False
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if not broken or len(re.findall(r"[^\x00-\x7f]", text)) > 4 * broken:
        return "utf-8", bool(broken)
    return "gb18030" if _looks_chinese(data) else "cp1252", True


def _looks_chinese(data: bytes) -> bool:
    """Chinese comes in pairs of high bytes; Western accents mostly stand alone."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    return sum(len(run) % 2 == 0 for run in runs) > 0.8 * len(runs)


def as_text(value: object) -> str:
    """A cell as trimmed text. Whole numbers lose their ``.0``, so that ids stored as reals still match."""
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.15g}"
    return str(value).strip().strip("\u200b\ufeff")


def folded(value: object) -> str:
    """Text for comparing words: lower case, ordinary widths."""
    return unicodedata.normalize("NFKC", as_text(value)).casefold().strip()


def column_key(name: str) -> str:
    """A column's name without case, spacing or brackets: ``Diameter (mm)`` gives ``diameter_mm``."""
    return re.sub(r"[\W_]+", "_", folded(name)).strip("_")


def decimal_mark(values: Iterable[object]) -> str:
    """The decimal mark that texts show beyond doubt, or nothing."""
    marks = set()
    for value in values:
        if isinstance(value, str) and (match := _WITH_DECIMALS.fullmatch(value.strip())):
            whole, mark, decimals = match.groups()
            if len(decimals) != 3 or not re.fullmatch(r"[1-9]\d{0,2}", whole):
                marks.add(mark)
    return marks.pop() if len(marks) == 1 else ""


def could_be_thousands(text: str) -> bool:
    return _COULD_BE_THOUSANDS.fullmatch(text) is not None


def as_number(value: object, decimal: str = "") -> float:
    """A cell as a number, NaN if it is empty. Raises ``ValueError`` for anything else.

    Unless ``decimal`` names the decimal mark, ``1,234`` is refused: it has two readings.
    """
    if isinstance(value, (int, float)):
        if math.isinf(value):
            raise ValueError(value)
        return float(value)
    text = folded(value).replace("−", "-").lstrip("'").strip("€$£¥ ")
    if text in EMPTY_WORDS:
        return math.nan
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}(\D|$))", "", text)
    if not decimal:
        if could_be_thousands(text):
            raise ValueError(value)
        decimal = "," if text.rfind(",") > text.rfind(".") and text.count(",") == 1 else "."
    grouping = "." if decimal == "," else ","
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{grouping}]\d{{3}})+([{decimal}]\d*)?", text):
        text = text.replace(grouping, "")
    text = text.replace(",", ".")
    if not _PLAIN_NUMBER.fullmatch(text) or math.isinf(float(text)):
        raise ValueError(value)
    return float(text)


def as_flag(value: object, true_words: tuple[str, ...] = (), false_words: tuple[str, ...] = ()) -> bool:
    """A cell as yes or no; empty is no. Raises ``ValueError`` for anything else."""
    text = folded(value)
    if text in _TRUE or text in true_words:
        return True
    if text in _FALSE or text in EMPTY_WORDS or text in false_words:
        return False
    raise ValueError(value)
