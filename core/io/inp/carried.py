"""The parts of an INP file that have no effect on hydraulics, kept as text so that an export can hand them back."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ...network import tokens as tk
from .sections import Line, Sections

OWN_SECTIONS = ("ENERGY", "QUALITY", "SOURCES", "REACTIONS", "MIXING", "REPORT", "LABELS", "BACKDROP")
QUALITY_OPTIONS = ("QUAL", "DIFF", "TOLE", "MAP")
QUALITY_TIMES = ("QUAL", "STAT")
# These two are not EPANET's sections: the comments on nodes and links, and the flow units that the lines are in.
DESCRIPTIONS, SOURCE_UNITS = "DESCRIPTIONS", "UNITS"
_ELEMENTS = {"JUNC": "NODE", "RESE": "NODE", "TANK": "NODE", "PIPE": "LINK", "PUMP": "LINK", "VALV": "LINK"}


def carried_lines(sections: Sections, unused_curves: Collection[str], flow_units: str) -> tuple[tuple[str, str], ...]:
    """Each line with the name of its section."""
    lines = tuple(_lines(sections, unused_curves))
    return ((SOURCE_UNITS, flow_units), *lines) if lines else ()


def _lines(sections: Sections, unused_curves: Collection[str]) -> Iterator[tuple[str, str]]:
    for section in OWN_SECTIONS:
        yield from ((section, _text(line)) for line in sections.lines.get(section[:4], ()))
    for section, leads in (("OPTIONS", QUALITY_OPTIONS), ("TIMES", QUALITY_TIMES)):
        for line in sections.lines.get(section[:4], ()):
            if tk.keyword(line.words[0], leads):
                yield section, _text(line)
    yield from (("CURVES", _text(line)) for line in sections.lines.get("CURV", ()) if line.words[0] in unused_curves)
    for section, kind in _ELEMENTS.items():
        for line in sections.lines.get(section, ()):
            if line.comment:
                yield DESCRIPTIONS, f"{kind} {tk.join(line.words[:1])} ;{line.comment}"


def _text(line: Line) -> str:
    """As it was written, unless a decimal comma in it has been mended."""
    is_untouched = tk.split(line.text.partition(";")[0]) == line.words
    return line.text if is_untouched else tk.join(line.words)
