"""Hands back the lines of an INP file that have no effect on hydraulics: quality, energy, labels and the like."""

from __future__ import annotations

from ...feedback import Feedback
from ...messages import listed, tr
from ...network import tokens as tk
from ...network.model import Network
from ...units import FLOWS, Units
from ..inp.carried import DESCRIPTIONS, OWN_SECTIONS, QUALITY_OPTIONS, QUALITY_TIMES, SOURCE_UNITS
from .names import Names, one_line
from .text import Text

_DESCRIBED = {"NODE": ("JUNCTIONS", "RESERVOIRS", "TANKS"), "LINK": ("PIPES", "PUMPS", "VALVES")}


def with_carried(text: Text, network: Network, names: Names, feedback: Feedback) -> Text:
    """In place of WNTR's defaults. A line that names what is no longer there would make EPANET refuse the file."""
    text = {**text, **{section: [] for section in OWN_SECTIONS}, "CURVES": list(text["CURVES"])}
    text["OPTIONS"] = [line for line in text["OPTIONS"] if not tk.keyword(line, QUALITY_OPTIONS)]
    text["TIMES"] = [line for line in text["TIMES"] if not tk.keyword(line, QUALITY_TIMES)]
    wall_scale, stale = _wall_scale(network), []
    for section, line in network.carried:
        line = one_line(line)
        words = tk.split(line.partition(";")[0])
        if section not in (*OWN_SECTIONS, "OPTIONS", "TIMES", "CURVES") or not words:
            continue
        try:
            changed = _renamed(section, words, names)
        except KeyError:
            stale.append(f"[{section}] {' '.join(words)}")
            continue
        if section == "REACTIONS" and wall_scale != 1 and _is_wall_coefficient(words):
            changed[-1] = f"{tk.number(words[-1]) * wall_scale:.12g}"
        text[section].append(line if changed == words else " ".join(changed))
    if stale:
        feedback.warn(
            tr("These lines name what is not in the network, and were left out: {names}.", names=listed(stale))
        )
    _describe(text, network, names)
    return text


def _renamed(section: str, words: list[str], names: Names) -> list[str]:
    """Raises ``KeyError`` for an id that is gone."""
    lead, last, families = words[0].upper(), len(words) - 1, {}
    if section == "CURVES" and words[0] in names.curve.values():
        raise KeyError(words[0])
    # A line with two ids gives a range, whose ends need not exist.
    if section in ("SOURCES", "MIXING") or (section == "QUALITY" and last == 1):
        families[0] = names.node
    if section == "SOURCES" and (last == 3 or not _is_number(words[last])):
        families[last] = {"*": "*", "": "", **names.pattern}
    if section == "REACTIONS" and last == 2 and lead.startswith(("BULK", "WALL", "TANK")):
        families[1] = names.node if lead.startswith("TANK") else names.link
    if section == "ENERGY" and last > 1:
        if lead.startswith("PUMP"):
            families[1] = names.link
        if tk.keyword(words[last - 1], ("PATT",)):
            families[last] = names.pattern
        elif lead.startswith("PUMP") and tk.keyword(words[last - 1], ("EFFI",)):
            families[last] = names.curve
    if section == "OPTIONS" and last > 1 and tk.keyword(words[1], ("TRACE",)):
        families[2] = names.node
    if section == "REPORT" and lead.startswith(("NODE", "LINK")) and words[last].upper() not in ("ALL", "NONE"):
        families = dict.fromkeys(range(1, last + 1), names.node if lead.startswith("NODE") else names.link)
    return [families[place][word] if place in families else word for place, word in enumerate(words)]


def _is_number(word: str) -> bool:
    return word.replace(".", "", 1).lstrip("+-").partition("e")[0].partition("E")[0].isdigit()


def _is_wall_coefficient(words: list[str]) -> bool:
    is_global = tk.keyword(words[0], ("GLOB",)) and tk.keyword(words[min(1, len(words) - 1)], ("WALL",))
    return bool(is_global or tk.keyword(words[0], ("WALL", "ROUG"))) and _is_number(words[-1])


def _wall_scale(network: Network) -> float:
    """Wall reactions are the one carried quantity with a length in its unit: a speed, or of order 0 a mass an area."""
    source = next((line for section, line in network.carried if section == SOURCE_UNITS and line in FLOWS), None)
    ratio = Units.epanet(source).length / network.options.file_units.length if source else 1.0
    reactions = [line.partition(";")[0].upper().split() for section, line in network.carried if section == "REACTIONS"]
    orders = [words[2] for words in reactions if words[:2] == ["ORDER", "WALL"] and _is_number(words[-1])]
    return ratio**-2 if orders and float(orders[-1]) == 0 else ratio


def _describe(text: Text, network: Network, names: Names) -> None:
    """WNTR ends each element's line with an empty comment."""
    described: dict[str, dict[str, str]] = {"NODE": {}, "LINK": {}}
    for section, line in network.carried:
        subject, _, description = one_line(line).partition(";")
        if section == DESCRIPTIONS and len(words := tk.split(subject)) == 2:
            family = names.node if words[0] == "NODE" else names.link
            if words[0] in described and words[1] in family:
                described[words[0]][family[words[1]]] = description
    for kind, sections in _DESCRIBED.items():
        for section in sections if described[kind] else ():
            text[section] = [line + described[kind].get(line.split()[0], "") for line in text[section]]
