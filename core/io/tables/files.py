"""Files to lines of text, whatever their encoding, and back."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path

from ...messages import InputError, tr

MAX_FILE_MB = 200


def read_bytes(path: str | Path) -> bytes:
    try:
        if Path(path).stat().st_size > MAX_FILE_MB * 2**20:
            raise InputError(tr("{file} is larger than the limit of {size} MB.", file=path, size=MAX_FILE_MB))
        data = Path(path).read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_FILE_MB * 2**20 + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            tr("Cannot read {file}: {cause}.", file=path, cause=getattr(error, "strerror", None) or error)
        ) from None
    if len(data) > MAX_FILE_MB * 2**20:
        raise InputError(tr("{file} is larger than the limit of {size} MB.", file=path, size=MAX_FILE_MB))
    return data


def write_text(path: str | Path, text: str) -> None:
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(tr("Cannot write {file}: {cause}.", file=path, cause=error.strerror)) from None


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The file's text with plain line ends, and the code page if that had to be guessed.

    ``encoding`` names the code page of a file that is not Unicode.
    """
    codec, is_guess = _encoding(data)
    if encoding and is_guess:
        codec, is_guess = encoding, False
    try:
        text = data.decode(codec, "replace")
    except LookupError:
        raise InputError(tr("'{name}' is not an encoding. Give one such as cp1251.", name=encoding)) from None
    text = text.lstrip("\ufeff").replace("\x00", "").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), codec if is_guess else ""


def guessed_encoding(name: str, codec: str) -> str:
    return tr(
        "{file} is not clean UTF-8 and was read as {codec}. If names look wrong, set 'Encoding' or save it as UTF-8.",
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
    return _code_page(data), True


def _code_page(data: bytes) -> str:
    """Western accents mostly stand alone, East Asian characters come in pairs of bytes, and Cyrillic in whole words."""
    sample = b" ".join(dict.fromkeys(re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:5_000_000])))
    runs = re.findall(rb"[\x80-\xff]+", sample)
    japanese, korean = sample.decode("cp932", "replace"), sample.decode("euc_kr", "replace")
    if "\ufffd" not in japanese and len(re.findall("[\u3041-\u30ff]", japanese)) > 1:
        return "cp932"
    if sum(len(run) % 2 == 0 for run in runs) > 0.8 * len(runs):
        # Korean uses only the first rows of the table that Chinese fills.
        is_korean = re.fullmatch("[ -~\uac00-\ud7a3]*", korean) and len(set(re.findall("[\uac00-\ud7a3]", korean))) > 7
        return "cp949" if is_korean else "gb18030"
    return "cp1251" if sum(len(run) > 2 for run in runs) > len(runs) / 2 else "cp1252"
