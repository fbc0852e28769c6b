"""The INP text that WNTR writes of a network's model, with what WNTR gets wrong written afresh.

WNTR rounds curves and patterns to 6 decimals, pressure limits to 2, and the times of controls and the numbers in
rules to 6 digits. It converts emitters as if their exponent were 0.5, drops the category of a junction's only demand,
writes a power of 5 as 4.999999999999999, and has no HTOL, QTOL or RQTOL.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from ...feedback import Feedback
from ...network import tokens as tk
from ...network.controls import Rewriter, is_enabled, rule_blocks
from ...network.model import Network
from .build import build_model
from .library import load_wntr
from .names import Names, one_line, safe_names

Text = dict[str, list[str]]
"""The lines of each section, by its name."""

# Twelve digits give back the digits of the file that a number came from, whatever its units were.
_DIGITS = 12
_CURVE_COMMENTS = {"pump": "PUMP", "volume": "VOLUME", "headloss": "HEADLOSS", "efficiency": "EFFICIENCY"}
_VALUES_A_LINE = 8


def written_by_wntr(network: Network, names: Names, feedback: Feedback) -> Text:
    model, _ = build_model(network, names, feedback)
    with TemporaryDirectory(prefix="mainstay-") as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "REQUIRED PRESSURE")
        path = Path(folder, "model.inp")
        load_wntr().network.write_inpfile(model, str(path))
        lines = path.read_text(encoding="utf-8").split("\n")
    feedback.step()
    text: Text = {}
    section: list[str] = []
    for line in lines:
        if line.startswith("["):
            section = text.setdefault(line.strip("[] \r"), [])
        elif line:
            section.append(line)
    del text["END"]
    return text


def mended(text: Text, network: Network, names: Names) -> Text:
    rewriter = Rewriter(
        network,
        target=network.options.file_units,
        node_name=names.node.__getitem__,
        link_name=names.link.__getitem__,
        digits=_DIGITS,
    )
    rounded = ("MINIMUM PRESSURE", "REQUIRED PRESSURE")
    return {
        **text,
        "PUMPS": [re.sub(r"(?<= POWER    )\d\S+", lambda power: _row(float(power[0])), line) for line in text["PUMPS"]],
        "PATTERNS": list(_patterns(network, names)),
        "CURVES": list(_curves(network, names)),
        "EMITTERS": list(_emitters(network, names)),
        "DEMANDS": [*text["DEMANDS"], *_lone_categories(network, names)],
        "CONTROLS": [_unless_disabled([line], rewriter.control(tk.split(line))) for line in network.controls],
        "RULES": list(_rules(network, rewriter)),
        "OPTIONS": [*(line for line in text["OPTIONS"] if not line.startswith(rounded)), *_options(network)],
    }


def joined(text: Text) -> str:
    return "".join("\n".join([f"[{name}]", *lines, "", ""]) for name, lines in text.items()) + "[END]\n"


def _row(*items: str | float) -> str:
    return " ".join(item if isinstance(item, str) else f"{item:.{_DIGITS}g}" for item in items)


def _unless_disabled(block: list[str], line: str) -> str:
    """EPANET 2.2 has no word for a disabled control, so it becomes a comment."""
    return line if is_enabled(block) else ";" + line


def _patterns(network: Network, names: Names) -> Iterator[str]:
    for name, values in network.patterns.items():
        for first in range(0, len(values), _VALUES_A_LINE):
            yield _row(names.pattern[name], *values[first : first + _VALUES_A_LINE])


def _curves(network: Network, names: Names) -> Iterator[str]:
    for name, curve in network.curves.items():
        x_scale, y_scale = network.options.file_units.curve(curve.kind)
        # EPANET's editor takes a curve's kind from this comment.
        yield f";{_CURVE_COMMENTS[curve.kind]}:"
        yield from (_row(names.curve[name], x / x_scale, y / y_scale) for x, y in curve.points)


def _emitters(network: Network, names: Names) -> Iterator[str]:
    scale = network.options.file_units.emitter(network.options.emitter_exponent)
    return (_row(names.node[j.id], j.emitter / scale) for j in network.junctions if j.emitter)


def _lone_categories(network: Network, names: Names) -> Iterator[str]:
    several = {demand.junction for demand in network.further_demands}
    for demand in network.demands:
        if demand.category and demand.junction not in several:
            flow = demand.demand_lps / network.options.file_units.flow
            pattern = names.pattern.get(demand.pattern, "")
            yield _row(names.node[demand.junction], flow, pattern, ";" + one_line(demand.category))


def _rules(network: Network, rewriter: Rewriter) -> Iterator[str]:
    for block in rule_blocks(network.rules):
        for words in map(tk.split, block):
            if words[0] == "RULE":
                words[1] = safe_names(words[1:2])[words[1]]
            yield _unless_disabled(block, rewriter.rule_line(words))


def _options(network: Network) -> Iterator[str]:
    options = network.options
    yield from (
        _row(name.upper(), getattr(options, name)) for name in ("htol", "qtol", "rqtol") if getattr(options, name)
    )
    if options.demand_model == "PDA":
        minimum = options.minimum_pressure / options.file_units.pressure
        yield _row("MINIMUM PRESSURE", minimum)
        # EPANET refuses a gap under 0.1, and rounding must not bring one.
        yield _row(
            "REQUIRED PRESSURE", max(options.required_pressure / options.file_units.pressure, minimum + 0.1 + 1e-9)
        )
