"""The settings table: options, times, patterns, curves, controls and further demands, one short row each."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import fields, replace
from typing import Any

from ...messages import InputError, require, tr
from ...network import tokens as tk
from ...network.controls import Rewriter, undefined
from ...network.elements import HEADLOSS_FORMULAS, Curve, Demand
from ...network.model import TIME_OPTIONS, Network, Options
from ...network.record import CalibrationRecord, record_from
from ...units import FLOWS
from ..inp.options import tidy
from ..tables.layer import Layer
from ..tables.text import as_number, as_text

FORMAT_VERSION = 3
# Earlier releases can still open a table that holds no calibration.
_WITHOUT_CALIBRATION = 2
COLUMNS = ("seq", "section", "name", "value", "pattern", "category")
_CHOICES = {"flow_units": tuple(FLOWS), "headloss": HEADLOSS_FORMULAS, "demand_model": ("DDA", "PDA")}
_CURVE_SECTIONS = {
    "pump_curve": "pump",
    "volume_curve": "volume",
    "headloss_curve": "headloss",
    "efficiency_curve": "efficiency",
}
# Rows stay under a shapefile's 254 characters.
_VALUES_A_ROW = 8
_CHARACTERS_A_ROW = 80
_CONTINUED = "+"


def _numbers(values: Any) -> str:
    return " ".join(f"{value:.15g}" for value in values)


def _text_rows(section: str, name: str, text: str) -> list[tuple[str, ...]]:
    """Long text goes on in further rows. It is never cut at a space, which a cell would lose."""
    parts = re.findall(rf".{{1,{_CHARACTERS_A_ROW}}}$|.{{1,{_CHARACTERS_A_ROW - 1}}}\S(?=\S)|.+", text)
    return [(section, _CONTINUED if number else name, part) for number, part in enumerate(parts)]


def settings_rows(network: Network) -> list[list[Any]]:
    rows: list[tuple[str, ...]] = [
        ("format", "version", str(FORMAT_VERSION if network.calibration else _WITHOUT_CALIBRATION))
    ]
    rows += [row for line in network.title.splitlines() for row in _text_rows("title", "", line)]
    for option in fields(Options):
        value = getattr(network.options, option.name)
        if option.name in TIME_OPTIONS:
            rows.append(("time", option.name, tk.clock(value)))
        else:
            rows.append(("option", option.name, as_text(value)))
    for name, values in network.patterns.items():
        rows += [
            ("pattern", name, _numbers(values[i : i + _VALUES_A_ROW])) for i in range(0, len(values), _VALUES_A_ROW)
        ]
    for name, curve in network.curves.items():
        rows += [(f"{curve.kind}_curve", name, _numbers(point)) for point in curve.points]
    rows += [("control", "", line) for line in network.controls]
    rows += [("rule", "", line) for line in network.rules]
    rows += [("demand", d.junction, _numbers([d.demand_lps]), d.pattern, d.category) for d in network.further_demands]
    rows += [row for section, line in network.carried for row in _text_rows("inp", section, line)]
    for name, text in network.calibration.texts() if network.calibration else ():
        rows += _text_rows("calibration", name, text)
    return [[seq, *row, None, None][: len(COLUMNS)] for seq, row in enumerate(rows, 1)]


class Settings:
    """A settings table read in the order of ``seq``; rows without one come last."""

    def __init__(self, table: Layer) -> None:
        self._table = table
        texts = [table.column(table.require_column(name)) for name in ("section", "name", "value")]
        texts += [table.column(table.match(name)) for name in ("pattern", "category")]
        order = [seq if seq == seq else float("inf") for seq in table.numbers(table.match("seq"))]
        self._rows: list[tuple[Any, ...]] = [
            (row, *(as_text(column[row]) for column in texts))
            for row in sorted(range(len(order)), key=order.__getitem__)
        ]
        self._values: dict[str, Any] = {}
        self._each(("format", "option", "time"), self._read_option)
        self.options = tidy(Options(**self._values))

    def _each(self, sections: Any, handle: Any) -> None:
        for row, section, *cells in self._rows:
            if section.lower() in sections:
                try:
                    handle(section.lower(), *cells)
                except (InputError, ValueError, OverflowError) as error:
                    remedy = str(error) if isinstance(error, InputError) else tr("Enter a plain number.")
                    raise InputError(
                        self._table.bad_value(row, "value", cells[1], remedy, f"{section} {cells[0]}")
                    ) from None

    def _read_option(self, section: str, name: str, value: str, *_: str) -> None:
        name = name.lower().replace(" ", "_")
        if section == "format":
            require(as_number(value) <= FORMAT_VERSION, tr("A later Mainstay wrote this table. Update the plugin."))
        elif name in TIME_OPTIONS:
            self._values[name] = tk.seconds(value.split())
        elif name in _CHOICES:
            self._values[name] = tk.choice(value, _CHOICES[name])
        elif name not in {option.name for option in fields(Options)}:
            raise undefined(name)
        else:
            kind = type(getattr(Options, name))
            self._values[name] = value if kind is str else kind(_number(value))

    def apply(self, network: Network) -> Network:
        """The network with the table's patterns, curves, demands, controls and rules."""
        patterns: dict[str, list[float]] = defaultdict(list)
        curves: dict[str, Curve] = {}
        demands: list[Demand] = []
        lines: dict[str, list[str]] = {"control": [], "rule": []}
        texts: dict[str, list[tuple[str, str]]] = {"title": [], "inp": [], "calibration": []}
        rewriter = Rewriter(network)

        def read_curve(section: str, name: str, value: str, *_: str) -> None:
            x, y = map(_number, value.split())
            curves[name] = Curve(_CURVE_SECTIONS[section], (*(curves[name].points if name in curves else ()), (x, y)))

        def read_demand(_: str, name: str, value: str, pattern: str, category: str) -> None:
            if network.node_index.get(name, len(network.junctions)) >= len(network.junctions):
                raise undefined(name)
            if pattern and pattern not in patterns:
                raise undefined(pattern)
            demands.append(Demand(name, _number(value), pattern, category))

        def read_line(section: str, _: str, value: str, *__: str) -> None:
            rewrite = {"control": rewriter.control, "rule": rewriter.rule_line}[section]
            lines[section].append(rewrite(tk.split(value)))

        def read_text(section: str, name: str, value: str, *_: str) -> None:
            if name == _CONTINUED and texts[section]:
                name, start = texts[section].pop()
                value = start + value
            texts[section].append((name.upper(), value))

        def refuse(section: str, *_: str) -> None:
            raise undefined(section)

        self._each(("pattern",), lambda _, name, value, *__: patterns[name].extend(map(_number, value.split())))
        self._each(_CURVE_SECTIONS, read_curve)
        self._each(("demand",), read_demand)
        self._each(lines, read_line)
        self._each(texts, read_text)
        known = {"", "format", "option", "time", "pattern", "demand", *_CURVE_SECTIONS, *lines, *texts}
        self._each({row[1].lower() for row in self._rows} - known, refuse)
        default = self.options.default_pattern
        if default and default not in patterns:
            raise InputError(f"{self._table.name}, default_pattern: {undefined(default)}")
        return replace(
            network,
            patterns={**network.patterns, **{name: tuple(values or [1.0]) for name, values in patterns.items()}},
            curves={**network.curves, **curves},
            further_demands=tuple(demands),
            controls=tuple(lines["control"]),
            rules=tuple(lines["rule"]),
            title="\n".join(line for _, line in texts["title"]),
            carried=tuple(texts["inp"]),
            calibration=self._record(texts["calibration"]) if texts["calibration"] else None,
        )

    def _record(self, texts: list[tuple[str, str]]) -> CalibrationRecord:
        try:
            return record_from((name.lower(), text) for name, text in texts)
        except ValueError:
            message = tr(
                "The rows of section 'calibration' in {name} are damaged. Delete them, and calibrate again.",
                name=self._table.name,
            )
            raise InputError(message) from None


def _number(text: str) -> float:
    value = as_number(text)
    if value != value:
        raise ValueError(text)
    return value
