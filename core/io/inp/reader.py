"""Reads an INP file as EPANET 2.2 and 2.3 do, or refuses it by line."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...feedback import LOG, Feedback
from ...geometry import Point
from ...messages import InputError, listed, require, tr
from ...network import tokens as tk
from ...network.controls import Rewriter, undefined
from ...network.edit import fresh_name
from ...network.elements import KINDS, NODE_KINDS, VALVE_TYPES, Curve, Demand
from ...network.model import Network
from .carried import carried_lines
from .options import OptionReader
from .record import read_record
from .schematic import place_missing
from .sections import Line, Sections

Record = dict[str, Any]


def read_inp(path: str | Path, feedback: Feedback = LOG, encoding: str = "") -> Network:
    """The network in an EPANET input file of any units and encoding, in m, mm and L/s.

    It is read as EPANET reads it, or refused by line. WNTR's own reader silently misreads several valid forms.

    Parameters
    ----------
    path : the file.
    feedback : takes the log and the progress, and can cancel.
    encoding : the code page, such as ``cp1251``, where it cannot be told.
    """
    return read_sections(Sections(path, feedback, encoding), feedback)


def read_sections(sections: Sections, feedback: Feedback) -> Network:
    return place_missing(_Reader(sections, feedback).read(), feedback)


def _positive(words: list[str], position: int, field: str) -> float:
    value = tk.number(words[position])
    if value <= 0:
        raise InputError(
            tr(
                "{id} has {field} {value}, which must be above zero. Correct it.",
                id=words[0],
                field=field,
                value=words[position],
            )
        )
    return value


def _unsupported(feature: str) -> InputError:
    return InputError(
        tr(
            "{feature} needs EPANET 2.3, and Mainstay solves with 2.2. Remove it or model it another way.",
            feature=feature,
        )
    )


def _in_range(name: str, first: str, last: str) -> bool:
    """As EPANET has it: by leading digits if both ends have them, and else by spelling."""
    number, low, high = (int(digits[0]) if (digits := re.match(r"\d+", text)) else 0 for text in (name, first, last))
    return low <= number <= high if low and high else first <= name <= last


class _Reader:
    def __init__(self, sections: Sections, feedback: Feedback) -> None:
        self.sections, self.feedback = sections, feedback
        self.settings = OptionReader()
        self.settings.version_2_3 = "LEAK" in sections.lines
        sections.each("OPTI", lambda line: self.settings.option(line.words))
        sections.each("TIME", lambda line: self.settings.time(line.words))
        self.units, self.options = self.settings.units(), self.settings.options()
        self.records: dict[str, dict[str, Record]] = {kind: {} for kind in KINDS}
        self.nodes: dict[str, Record] = {}
        self.links: dict[str, Record] = {}
        self.patterns: dict[str, list[float]] = defaultdict(list)
        self.raw_curves: dict[str, list[Point]] = defaultdict(list)
        self.curves: dict[str, Curve] = {}
        self.demands: list[Demand] = []
        self.demand_replaced: set[str] = set()
        self.stale: list[str] = []

    def read(self) -> Network:
        for section, handle in (
            ("PATT", self.pattern),
            ("CURV", self.curve),
            ("JUNC", self.junction),
            ("RESE", self.storage),
            ("TANK", self.storage),
            ("PIPE", self.pipe),
            ("PUMP", self.pump),
            ("VALV", self.valve),
            ("DEMA", self.demand),
            ("EMIT", self.emitter),
            ("STAT", self.status),
            ("LEAK", self.leakage),
            ("COOR", self.coordinate),
            ("VERT", self.vertex),
            ("TAGS", self.tag),
            ("ENER", self.efficiency),
        ):
            self.sections.each(section, handle)
        require(
            self.nodes,
            tr(
                "{file} has no junctions, reservoirs or tanks. Choose an EPANET input file (.inp).",
                file=self.sections.name,
            ),
        )
        self.log_assumptions()
        elements: dict[str, Any] = {
            kind: tuple(KINDS[kind](**record) for record in records.values()) for kind, records in self.records.items()
        }
        default = self.options.default_pattern
        network = Network(
            **elements,
            further_demands=tuple(self.demands),
            patterns={name: tuple(values or [1.0]) for name, values in self.patterns.items()},
            curves=self.curves,
            options=replace(self.options, default_pattern=default if default in self.patterns else ""),
            title="\n".join(self.sections.title),
            calibration=read_record(self.sections.after_end, self.sections.name, self.feedback),
            carried=carried_lines(self.sections, self.raw_curves.keys() - self.curves.keys(), self.options.flow_units),
        )
        rewriter = Rewriter(network, source=self.units)
        controls: list[str] = []
        rules: list[str] = []
        self.sections.each("CONT", lambda line: controls.append(rewriter.control(line.words)))
        self.sections.each("RULE", lambda line: rules.append(rewriter.rule_line(line.words)))
        return replace(network, controls=tuple(controls), rules=tuple(rules))

    def log_assumptions(self) -> None:
        warn = self.feedback.warn
        if "flow_units" not in self.settings.values:
            warn(tr("The file gives no Units, so it was read in GPM and feet, as EPANET does."))
        if self.settings.pressure_is_disputed:
            warn(
                tr(
                    "'Pressure {unit}' was ignored, as EPANET 2.2 does with these flow units. EPANET 2.3 obeys it: "
                    "check the valve settings.",
                    unit=self.settings.pressure_units,
                )
            )
        if self.options.default_pattern not in (*self.patterns, "1"):
            warn(
                tr(
                    "The default pattern '{name}' is not defined, so demands without a pattern are constant.",
                    name=self.options.default_pattern,
                )
            )
        if self.stale:
            warn(
                tr(
                    "Coordinates or tags that are unreadable or belong to nothing were skipped: {names}.",
                    names=listed(self.stale),
                )
            )
        if self.settings.incomplete:
            warn(
                tr(
                    "Options without a value were ignored, as EPANET does: {names}.",
                    names=listed(self.settings.incomplete),
                )
            )
        linked = {link[end] for link in self.links.values() for end in ("from_node", "to_node")}
        lone = [name for name in self.nodes if name not in linked]
        if lone:
            warn(tr("No link reaches these nodes: {names}.", names=listed(lone)))

    def add(self, kind: str, words: list[str], **record: Any) -> None:
        family = self.nodes if kind in NODE_KINDS else self.links
        if words[0] in family:
            raise InputError(tr("The id {id} is used twice. Give each its own id.", id=words[0]))
        if family is self.links:
            for name in words[1:3]:
                if name not in self.nodes:
                    raise undefined(name)
            if words[1] == words[2]:
                raise InputError(tr("{id} starts and ends at the same node. Correct one end.", id=words[0]))
            record.update(from_node=words[1], to_node=words[2])
        family[words[0]] = self.records[kind][words[0]] = {"id": words[0], **record}

    def pattern(self, line: Line) -> None:
        self.patterns[line.words[0]].extend(map(tk.number, line.words[1:]))

    def pattern_name(self, words: list[str], position: int) -> str:
        if len(words) <= position:
            return ""
        if words[position] not in self.patterns:
            raise undefined(words[position])
        return words[position]

    def curve(self, line: Line) -> None:
        tk.need(line.words, 3)
        self.raw_curves[line.words[0]].append((tk.number(line.words[1]), tk.number(line.words[2])))

    def curve_name(self, name: str, kind: str) -> str:
        """A curve gets its units from its use, so one with two uses becomes two."""
        if name not in self.raw_curves:
            raise undefined(name)
        x_scale, y_scale = self.units.curve(kind)
        curve = Curve(kind, tuple((x * x_scale, y * y_scale) for x, y in self.raw_curves[name]))
        while self.curves.setdefault(name, curve) != curve:
            name += "_" + kind
        return name

    def junction(self, line: Line) -> None:
        words = line.words
        elevation, demand = (tk.number(word) for word in (words + ["0", "0"])[1:3])
        self.add(
            "junctions",
            words,
            elev_m=elevation * self.units.length,
            demand_lps=demand * self.units.flow,
            pattern=self.pattern_name(words, 3),
        )

    def storage(self, line: Line) -> None:
        words, length = line.words, self.units.length
        tk.need(words, 2)
        if len(words) <= 3:
            self.add("reservoirs", words, head_m=tk.number(words[1]) * length, pattern=self.pattern_name(words, 2))
            return
        tk.need(words, 6)
        sizes = {
            name: tk.number(word) * length
            for name, word in zip(("elev_m", "init_m", "min_m", "max_m", "diam_m"), words[1:])
        }
        self.add(
            "tanks",
            words,
            **sizes,
            min_vol_m3=tk.number(words[6]) * length**3 if len(words) > 6 else 0.0,
            curve=self.curve_name(words[7], "volume") if len(words) > 7 and words[7] not in ("*", "") else "",
            overflow=len(words) > 8 and tk.choice(words[8], ("YES", "NO")) == "YES",
        )

    def pipe(self, line: Line) -> None:
        words, statuses = line.words, ("OPEN", "CLOSED", "CV")
        tk.need(words, 6)
        rest = words[6:8]
        if len(rest) == 1 and tk.keyword(rest[0], statuses):
            rest.insert(0, "0")
        self.add(
            "pipes",
            words,
            length_m=_positive(words, 3, tr("length")) * self.units.length,
            diam_mm=_positive(words, 4, tr("diameter")) * self.units.diameter,
            roughness=_positive(words, 5, tr("roughness")) * self.units.roughness(self.options.headloss),
            minor_loss=tk.number(rest[0]) if rest else 0.0,
            status=tk.choice(rest[1], statuses).lower() if len(rest) > 1 else "open",
        )

    def pump(self, line: Line) -> None:
        words = line.words
        tk.need(words, 4)
        if not words[3][:1].isalpha():
            self.add("pumps", words, **self.pump_of_epanet_1(words))
            return
        tk.need(words, 5)
        record: Record = {}
        for position in range(4, len(words), 2):
            key = tk.choice(words[position - 1], ("HEAD", "POWER", "SPEE", "PATT"))
            if key == "HEAD":
                record["curve"] = self.curve_name(words[position], "pump")
            elif key == "POWER":
                record["power_kw"] = _positive(words, position, "POWER") * self.units.power
            elif key == "SPEE":
                record["speed"] = tk.number(words[position])
            else:
                record["pattern"] = self.pattern_name(words, position)
        if "power_kw" in record:
            record.pop("curve", None)
        self.add("pumps", words, **record)

    def pump_of_epanet_1(self, words: list[str]) -> Record:
        """Bare numbers: a power; a duty head and flow; or a shut-off head and two more heads with their flows."""
        values = [tk.number(word) for word in words[3:]]
        if len(values) == 1:
            return {"power_kw": _positive(words, 3, "POWER") * self.units.power}
        if len(values) == 2:
            points = [(values[1], values[0])]
        else:
            tk.need(words, 8)
            points = [(0.0, values[0]), (values[2], values[1]), (values[4], values[3])]
        name = fresh_name(words[0], set(self.raw_curves))
        self.raw_curves[name] = points
        return {"curve": self.curve_name(name, "pump")}

    def efficiency(self, line: Line) -> None:
        """Its curve is read like the others, so that it follows the flow units of an export."""
        *lead, name = line.words
        is_of_a_pump = len(lead) == 3 and tk.keyword(lead[0], ("PUMP",)) and tk.keyword(lead[2], ("EFFI",))
        if is_of_a_pump and name in self.raw_curves:
            line.words[-1] = self.curve_name(name, "efficiency")

    def valve(self, line: Line) -> None:
        words = line.words
        tk.need(words, 6)
        kind = tk.choice(words[4], (*VALVE_TYPES, "PCV"))
        if kind == "PCV":
            raise _unsupported(tr("The positional control valve (PCV) {id}", id=words[0]))
        record: Record = {"minor_loss": tk.number(words[6]) if len(words) > 6 else 0.0}
        if kind == "GPV":
            record["curve"] = self.curve_name(words[5], "headloss")
        else:
            record["setting"] = tk.number(words[5]) * self.units.setting(kind)
        self.add(
            "valves",
            words,
            valve_type=kind,
            diam_mm=_positive(words, 3, tr("diameter")) * self.units.diameter,
            **record,
        )

    def junction_record(self, words: list[str]) -> Record | None:
        """EPANET ignores a demand or an emitter on a tank or a reservoir."""
        tk.need(words, 2)
        if words[0] not in self.nodes:
            raise undefined(words[0])
        return self.records["junctions"].get(words[0])

    def demand(self, line: Line) -> None:
        words = line.words
        if words[0] not in self.nodes and tk.keyword(words[0], ("MULT",)):
            self.options = replace(self.options, demand_multiplier=_positive(words, -1, "MULTIPLY"))
            return
        junction = self.junction_record(words)
        if junction is None:
            return
        demand = Demand(words[0], tk.number(words[1]) * self.units.flow, self.pattern_name(words, 2), line.comment)
        if words[0] in self.demand_replaced:
            self.demands.append(demand)
        else:
            self.demand_replaced.add(words[0])
            junction.update(demand_lps=demand.demand_lps, pattern=demand.pattern, category=demand.category)

    def emitter(self, line: Line) -> None:
        junction = self.junction_record(line.words)
        coefficient = tk.number(line.words[1])
        if coefficient and not self.settings.backflow:
            raise _unsupported("BACKFLOW ALLOWED NO")
        if junction is not None:
            junction["emitter"] = coefficient * self.settings.emitter_units().emitter(self.options.emitter_exponent)

    def status(self, line: Line) -> None:
        words = line.words
        tk.need(words, 2)
        names = [name for name in self.links if _in_range(name, words[0], words[1])] if len(words) > 2 else words[:1]
        for name in names:
            # In a range, EPANET passes over check valves.
            if len(words) == 2 or self.links[name].get("status") != "cv":
                self.set_status([name, words[-1]])

    def set_status(self, words: list[str]) -> None:
        link = self.links.get(words[0])
        if link is None:
            raise undefined(words[0])
        if link.get("status") == "cv":
            raise InputError(
                tr("Pipe {id} has a check valve, so its status cannot be set. Remove one or the other.", id=words[0])
            )
        status = tk.keyword(words[1], ("OPEN", "CLOSED", "ACTIVE")).lower()
        is_pump = words[0] in self.records["pumps"]
        if status == "active":
            link["status"] = "active" if "valve_type" in link else "open"
        elif status:
            link["status"] = status
            if is_pump and status == "open":
                link["speed"] = 1.0
        elif is_pump:
            link["speed"] = tk.number(words[1])
            link["status"] = "open" if link["speed"] else "closed"
        elif "setting" in link:
            link.update(setting=tk.number(words[1]) * self.units.setting(link["valve_type"]), status="active")

    def leakage(self, line: Line) -> None:
        if any(map(tk.number, line.words[1:3])):
            raise _unsupported(tr("The leakage ([LEAKAGE]) of pipe {id}", id=line.words[0]))

    def point(self, line: Line, family: dict[str, Record]) -> Point | None:
        try:
            if line.words[0] in family:
                return tk.number(line.words[1]), tk.number(line.words[2])
        except (InputError, IndexError):
            pass
        self.stale.append(line.words[0])
        return None

    def coordinate(self, line: Line) -> None:
        if point := self.point(line, self.nodes):
            self.nodes[line.words[0]]["xy"] = point

    def vertex(self, line: Line) -> None:
        if point := self.point(line, self.links):
            link = self.links[line.words[0]]
            link["vertices"] = (*link.get("vertices", ()), point)

    def tag(self, line: Line) -> None:
        if len(line.words) > 2:
            kind, name, tag = line.words[:3]
            record = (self.nodes if kind.upper() == "NODE" else self.links).get(name)
            if record is None:
                self.stale.append(name)
            else:
                record["tag"] = tag
