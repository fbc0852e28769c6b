"""An INP file cut into sections of numbered lines."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ...checks.structure import MAX_LINKS, check_size
from ...feedback import Feedback
from ...messages import InputError, listed, tr
from ...network import tokens as tk
from ..tables.files import decode, guessed_encoding, read_bytes
from ..tables.text import could_be_thousands

_READ = {
    *("JUNC", "RESE", "TANK", "PIPE", "PUMP", "VALV", "CONT", "RULE", "DEMA", "EMIT", "PATT", "CURV", "STAT", "TIME"),
    *("OPTI", "COOR", "VERT", "TAGS", "LEAK", "QUAL", "SOUR", "REAC", "MIXI", "ENER", "REPO", "LABE", "BACK"),
}
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+([eE][+-]?\d+)?")
# How many leading items of a line are ids, in which a comma is just a comma.
_ID_COUNT = {"PIPE": 3, "PUMP": 3, "VALV": 3, "CONT": 2, "RULE": 3, "TAGS": 3, "REPO": 99}


class Line(NamedTuple):
    number: int
    words: list[str]
    comment: str
    text: str


def _refuse_if_too_large(text: str) -> None:
    """Before any line is parsed."""
    if text.count("\n") > MAX_LINKS:
        counts: Counter[str] = Counter()
        for section in re.split(r"\n[ \t]*\[", "\n" + text)[1:]:
            if section[:4].upper() in ("PIPE", "PUMP", "VALV", "JUNC"):
                counts[section[:4].upper()] += len(re.findall(r"\n[ \t]*[^\s;]", section))
        check_size(counts["PIPE"] + counts["PUMP"] + counts["VALV"], counts["JUNC"])


class Sections:
    """Sections go by their first four letters."""

    def __init__(self, path: str | Path, feedback: Feedback, encoding: str = "") -> None:
        self.name = Path(path).name
        self.lines: dict[str, list[Line]] = defaultdict(list)
        self.title: list[str] = []
        self.after_end: list[str] = []
        self._feedback = feedback
        text, codec = decode(read_bytes(path), encoding)
        _refuse_if_too_large(text)
        self._split(text.split("\n"))
        if codec:
            hydraulic = (
                line for section, some in self.lines.items() if section not in ("LABE", "BACK") for line in some
            )
            in_ids = any(not word.isascii() for line in hydraulic for word in line.words)
            (feedback.warn if in_ids else feedback.info)(guessed_encoding(self.name, codec))
        self._mend_decimal_commas()

    def each(self, section: str, handle: Callable[[Line], None]) -> None:
        """Call ``handle`` on each line, adding the line's number to any error."""
        for line in self._feedback.paced(self.lines.get(section, ())):
            try:
                handle(line)
            except InputError as error:
                raise self.error(line.number, str(error)) from None

    def error(self, number: int, message: str) -> InputError:
        return InputError(tr("{file}, line {line}: {message}", file=self.name, line=number, message=message))

    def _split(self, lines: list[str]) -> None:
        section = header = ""
        skipped: dict[str, None] = {}
        for number, text in self._feedback.paced(enumerate(lines, 1)):
            text = text.replace("\xa0", " ")
            data, _, comment = text.partition(";")
            words = tk.split(data) if '"' in data else data.split()
            if not words:
                continue
            if data.lstrip().startswith("["):
                header = words[0].upper()
                if header.startswith("[END"):
                    self.after_end = lines[number:]
                    break
                section = header[1:5].rstrip("]")
                self.lines.setdefault(section, [])
            elif section == "TITL":
                self.title.append(text.strip())
            elif section in _READ:
                self.lines[section].append(Line(number, words, comment.strip(), text.strip()))
            elif header and section != "ROUG":
                skipped[header] = None
        if skipped:
            self._feedback.warn(tr("Sections that EPANET does not know were skipped: {names}.", names=listed(skipped)))

    def _mend_decimal_commas(self) -> None:
        found = [
            (section, line, position)
            for section, lines in self.lines.items()
            for line in lines
            for position, word in enumerate(line.words)
            if "," in word and position >= _ID_COUNT.get(section, 1) and _DECIMAL_COMMA.fullmatch(word)
        ]
        if found and all(could_be_thousands(line.words[position]) for _, line, position in found):
            _, line, position = found[0]
            message = tr(
                "The comma in '{value}' may mark decimals or thousands. Use a decimal point.",
                value=line.words[position],
            )
            raise self.error(line.number, message)
        for _, line, position in found:
            line.words[position] = line.words[position].replace(",", ".")
        hydraulic = sorted(
            {line.number for section, line, _ in found if section not in ("COOR", "VERT", "LABE", "BACK")}
        )
        if hydraulic:
            self._feedback.warn(tr("Decimal commas were read as points on lines {lines}.", lines=listed(hydraulic)))
