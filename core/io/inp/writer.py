"""Writes INP text that EPANET 2.2, EPANET 2.3 and WNTR all read alike."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ...feedback import LOG, Feedback
from ...messages import listed, tr
from ...network import tokens as tk
from ...network.controls import Rewriter, is_enabled, rule_blocks
from ...network.edit import fresh_name
from ...network.model import TIME_OPTIONS, Link, Network
from ...units import Units
from ..tables.text import write_text

_MAX_ID_BYTES = 31
_UNSAFE = re.compile(r'[\s;"\x00-\x1f]|^\[')
# Twelve digits give back the digits of the file that a number came from, whatever its units were.
_DIGITS = 12


def write_inp(network: Network, path: str | Path, feedback: Feedback = LOG) -> None:
    """Save the network in its ``options.flow_units``. Ids that EPANET cannot hold are changed, and logged."""
    writer = InpWriter(network, for_engine=False)
    families = (writer.node, writer.link, writer.pattern, writer.curve)
    changed = [f"{old} → {new}" for names in families for old, new in names.items() if old != new]
    if changed:
        feedback.warn(tr("Ids that an INP file cannot hold were changed: {names}.", names=listed(changed, 50)))
    if not is_enabled([*network.controls, *network.rules]):
        feedback.info(tr("Disabled controls and rules are written as comments."))
    write_text(path, writer.text())


def _safe_names(names: Iterable[str]) -> dict[str, str]:
    names = list(names)
    good = {name for name in names if len(name.encode()) <= _MAX_ID_BYTES and not _UNSAFE.search(name)}
    taken = set(good)
    return {
        name: name if name in good else fresh_name(_UNSAFE.sub("_", name).encode()[:24].decode(errors="ignore"), taken)
        for name in names
    }


def _row(*items: str | float) -> str:
    return " ".join(item if isinstance(item, str) else f"{item:.{_DIGITS}g}" for item in items).rstrip()


def _one_line(text: str) -> str:
    return " ".join(text.split())[:200]


class InpWriter:
    """For the engine, ids are short serial numbers and no user text is written."""

    def __init__(self, network: Network, for_engine: bool) -> None:
        flow_units = network.options.flow_units
        self.network, self.for_engine = network, for_engine
        self.options = replace(network.options, flow_units="LPS" if flow_units == "CMS" else flow_units)
        self.units = Units.epanet(self.options.flow_units)
        families: tuple[Iterable[str], ...] = (network.node_index, network.link_index, network.patterns, network.curves)
        self.node, self.link, self.pattern, self.curve = (
            {name: f"{prefix}{i}" for i, name in enumerate(names)} if for_engine else _safe_names(names)
            for prefix, names in zip("NLPC", families)
        )
        if self.pattern.get("1") == "1" and not self.options.default_pattern:
            # EPANET would take a pattern of this name as the default.
            self.pattern["1"] = fresh_name("1", set(self.pattern.values()))
        self._rewriter = Rewriter(
            network, target=self.units, node_name=self.node.__getitem__, link_name=self.link.__getitem__, digits=_DIGITS
        )

    def text(self) -> str:
        sections = {
            "JUNCTIONS": self._junctions(),
            "RESERVOIRS": self._reservoirs(),
            "TANKS": self._tanks(),
            "PIPES": self._pipes(),
            "PUMPS": self._pumps(),
            "VALVES": self._valves(),
            "DEMANDS": self._demands(),
            "STATUS": self._status(),
            "EMITTERS": self._emitters(),
            "PATTERNS": self._patterns(),
            "CURVES": self._curves(),
            "CONTROLS": self._controls(),
            "RULES": self._rules(),
            "TIMES": self._times(),
            "OPTIONS": self._settings(),
        }
        if self.for_engine:
            sections["REPORT"] = iter(("STATUS NO", "SUMMARY NO"))
        else:
            sections.update(TAGS=self._tags(), COORDINATES=self._coordinates(), VERTICES=self._vertices())
        lines = ["[TITLE]", "" if self.for_engine else _one_line(self.network.title).lstrip("[; ")]
        for name, rows in sections.items():
            lines += ["", f"[{name}]", *rows]
        return "\n".join([*lines, "", "[END]", ""])

    def _junctions(self) -> Iterator[str]:
        for j in self.network.junctions:
            pattern = self.pattern.get(j.pattern or self.options.default_pattern, "")
            yield _row(self.node[j.id], j.elev_m / self.units.length, j.demand_lps / self.units.flow, pattern)

    def _reservoirs(self) -> Iterator[str]:
        for r in self.network.reservoirs:
            yield _row(self.node[r.id], r.head_m / self.units.length, self.pattern.get(r.pattern, ""))

    def _tanks(self) -> Iterator[str]:
        length = self.units.length
        for t in self.network.tanks:
            diameter = 1.0 if math.isnan(t.diam_m) else t.diam_m
            sizes = (value / length for value in (t.elev_m, t.init_m, t.min_m, t.max_m, diameter))
            curve = self.curve.get(t.curve, "*" if t.overflow else "")
            yield _row(self.node[t.id], *sizes, t.min_vol_m3 / length**3, curve, "YES" if t.overflow else "")

    def _ends(self, link: Link) -> tuple[str, str, str]:
        return self.link[link.id], self.node[link.from_node], self.node[link.to_node]

    def _pipes(self) -> Iterator[str]:
        units, roughness = self.units, self.units.roughness(self.options.headloss)
        for p in self.network.pipes:
            sizes = (p.length_m / units.length, p.diam_mm / units.diameter, p.roughness / roughness, p.minor_loss)
            yield _row(*self._ends(p), *sizes, p.status.upper())

    def _pumps(self) -> Iterator[str]:
        for p in self.network.pumps:
            # A closed pump may lack both curve and power, yet the format demands one.
            power = 1.0 if math.isnan(p.power_kw) else p.power_kw / self.units.power
            drive = f"HEAD {self.curve[p.curve]}" if p.curve else _row("POWER", power)
            speed = _row("SPEED", p.speed) if p.speed != 1 else ""
            yield _row(*self._ends(p), drive, speed, f"PATTERN {self.pattern[p.pattern]}" if p.pattern else "")

    def _valves(self) -> Iterator[str]:
        for v in self.network.valves:
            number = 0.0 if math.isnan(v.setting) else v.setting / self.units.setting(v.valve_type)
            setting = self.curve[v.curve] if v.valve_type == "GPV" else _row(number)
            yield _row(*self._ends(v), v.diam_mm / self.units.diameter, v.valve_type, setting, v.minor_loss)

    def _demands(self) -> Iterator[str]:
        several = {demand.junction for demand in self.network.further_demands}
        for d in self.network.demands:
            category = f";{_one_line(d.category)}" if d.category and not self.for_engine else ""
            if d.junction in several or category:
                yield _row(
                    self.node[d.junction], d.demand_lps / self.units.flow, self.pattern.get(d.pattern, ""), category
                )

    def _status(self) -> Iterator[str]:
        yield from (f"{self.link[p.id]} CLOSED" for p in self.network.pumps if p.status == "closed")
        yield from (f"{self.link[v.id]} {v.status.upper()}" for v in self.network.valves if v.status != "active")

    def _emitters(self) -> Iterator[str]:
        scale = self.units.emitter(self.options.emitter_exponent)
        return (_row(self.node[j.id], j.emitter / scale) for j in self.network.junctions if j.emitter)

    def _patterns(self) -> Iterator[str]:
        for name, values in self.network.patterns.items():
            yield from (_row(self.pattern[name], *values[i : i + 8]) for i in range(0, len(values), 8))

    def _curves(self) -> Iterator[str]:
        for name, curve in self.network.curves.items():
            x_scale, y_scale = self.units.curve(curve.kind)
            yield from (_row(self.curve[name], x / x_scale, y / y_scale) for x, y in curve.points)

    def _controls(self) -> Iterator[str]:
        for line in self.network.controls:
            yield ("" if is_enabled([line]) else ";") + self._rewriter.control(tk.split(line))

    def _rules(self) -> Iterator[str]:
        for number, block in enumerate(rule_blocks(self.network.rules), 1):
            for words in map(tk.split, block):
                if words[0] == "RULE":
                    words[1] = str(number) if self.for_engine else _safe_names(words[1:2])[words[1]]
                yield ("" if is_enabled(block) else ";") + self._rewriter.rule_line(words)

    def _times(self) -> Iterator[str]:
        for name in TIME_OPTIONS:
            time_s = getattr(self.options, name)
            if time_s or name == "duration":
                yield f"{name.replace('_', ' ').upper()} {tk.clock(time_s)}"

    def _settings(self) -> Iterator[str]:
        options, units = self.options, self.units
        yield f"UNITS {options.flow_units}"
        yield f"HEADLOSS {options.headloss}"
        yield "UNBALANCED STOP" if options.extra_trials < 0 else f"UNBALANCED CONTINUE {options.extra_trials}"
        if options.default_pattern:
            yield f"PATTERN {self.pattern[options.default_pattern]}"
        always = "specific_gravity viscosity trials accuracy demand_multiplier emitter_exponent checkfreq maxcheck"
        for name in always.split():
            yield _row(name.replace("_", " ").upper(), getattr(options, name))
        for name, scale in (
            ("damplimit", 1),
            ("headerror", units.length),
            ("flowchange", units.flow),
            ("htol", 1),
            ("qtol", 1),
            ("rqtol", 1),
        ):
            if getattr(options, name):
                yield _row(name.upper(), getattr(options, name) / scale)
        if options.demand_model == "PDA":
            minimum = options.minimum_pressure / units.pressure
            yield "DEMAND MODEL PDA"
            yield _row("MINIMUM PRESSURE", minimum)
            # EPANET refuses a gap under 0.1, and rounding must not bring one.
            yield _row("REQUIRED PRESSURE", max(options.required_pressure / units.pressure, minimum + 0.1 + 1e-9))
            yield _row("PRESSURE EXPONENT", options.pressure_exponent)

    def _tags(self) -> Iterator[str]:
        for word, elements, names in (("NODE", self.network.nodes, self.node), ("LINK", self.network.links, self.link)):
            yield from (f"{word} {names[e.id]} {_UNSAFE.sub('_', e.tag)[:200]}" for e in elements if e.tag)

    def _coordinates(self) -> Iterator[str]:
        return (_row(self.node[node.id], *node.xy) for node in self.network.nodes if node.xy)

    def _vertices(self) -> Iterator[str]:
        return (_row(self.link[link.id], *point) for link in self.network.links for point in link.vertices)
