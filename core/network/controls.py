"""Controls and rules: checked, put in one spelling, and carried between units and ids."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import dropwhile

from ..messages import InputError, tr
from ..units import DAY, METRIC, Units
from . import tokens as tk
from .elements import Junction, Link, Node, Valve
from .model import Network

_STATUSES = ("OPEN", "CLOSED", "ACTIVE")
_NODE_WORDS = {"NODE": "NODE", "JUNC": "JUNCTION", "RESER": "RESERVOIR", "TANK": "TANK"}
LINK_WORDS = ("LINK", "PIPE", "PUMP", "VALVE")
_RELATIONS = ("<>", "<=", ">=", "=", "<", ">", "IS", "NOT", "BELOW", "ABOVE")
_FOLLOWS = {
    "RULE": ("", "THEN", "ELSE", "PRIO", "DISABLED"),
    "IF": ("RULE",),
    "AND": ("IF", "THEN", "ELSE"),
    "OR": ("IF",),
    "THEN": ("IF",),
    "ELSE": ("THEN",),
    "PRIO": ("THEN", "ELSE"),
    "DISABLED": ("THEN", "ELSE", "PRIO"),
}
_ATTRIBUTES = {
    "DEMA": ("DEMAND", "flow"),
    "HEAD": ("HEAD", "length"),
    "GRADE": ("HEAD", "length"),
    "LEVEL": ("LEVEL", "length"),
    "PRES": ("PRESSURE", "pressure"),
    "FLOW": ("FLOW", "flow"),
    "STATUS": ("STATUS", ""),
    "SETT": ("SETTING", ""),
    "POWER": ("POWER", "power"),
    "FILL": ("FILLTIME", ""),
    "DRAI": ("DRAINTIME", ""),
    "TIME": ("TIME", ""),
    "CLOCKTIME": ("CLOCKTIME", ""),
}


@dataclass
class Rewriter:
    """Rewrites one line at a time from the ``source`` units to the ``target`` units."""

    network: Network
    source: Units = METRIC
    target: Units = METRIC
    node_name: Callable[[str], str] = str
    link_name: Callable[[str], str] = str
    digits: int = 15
    _clause: str = ""
    """The part of a rule that the last line was in."""

    def control(self, words: list[str]) -> str:
        suffix = ["DISABLED"] if words and words[-1].upper() == "DISABLED" else []
        words = words[: len(words) - len(suffix)]
        tk.need(words, 6)
        link = self._link(words[1], acted_on=True)
        result = ["LINK", self.link_name(link.id), tk.keyword(words[2], _STATUSES) or self._setting(link, words[2])]
        when = tk.keyword(words[4], ("TIME", "CLOCKTIME"))
        if when:
            time_s = tk.seconds(words[5:])
            return tk.join([*result, "AT", when, tk.clock(time_s if when == "TIME" else time_s % DAY), *suffix])
        tk.need(words, 8)
        node = self._node(words[5])
        level = self._scaled(words[7], "pressure" if isinstance(node, Junction) else "length")
        side = tk.choice(words[6], ("ABOVE", "BELOW"))
        return tk.join([*result, "IF", "NODE", self.node_name(node.id), side, level, *suffix])

    def rule_line(self, words: list[str]) -> str:
        tk.need(words, 1)
        lead = tk.choice(words[0], _FOLLOWS)
        if self._clause not in _FOLLOWS[lead]:
            raise InputError(tr("'{word}' is out of place. A rule runs RULE, IF, THEN, ELSE, PRIORITY.", word=words[0]))
        self._clause = self._clause if lead in ("AND", "OR") else lead
        if lead == "DISABLED":
            return lead
        tk.need(words, 2)
        if lead == "PRIO":
            return f"PRIORITY {tk.number(words[1]):g}"
        if lead == "RULE":
            return tk.join([lead, words[1]])
        return tk.join([lead, *(self._premise(words) if self._clause == "IF" else self._action(words))])

    def _action(self, words: list[str]) -> list[str]:
        tk.need(words, 6)
        link = self._link(words[2], acted_on=True)
        status = tk.keyword(words[5], _STATUSES)
        change = ["STATUS", "IS", status] if status else ["SETTING", "IS", self._setting(link, words[5])]
        return [type(link).__name__.upper(), self.link_name(link.id), *change]

    def _premise(self, words: list[str]) -> list[str]:
        kind = tk.choice(words[1], ("SYST", *_NODE_WORDS, *LINK_WORDS))
        tk.need(words, 5 if kind == "SYST" else 6)
        link = self._link(words[2]) if kind in LINK_WORDS else None
        if link:
            subject = [kind, self.link_name(link.id)]
        else:
            subject = ["SYSTEM"] if kind == "SYST" else [_NODE_WORDS[kind], self.node_name(self._node(words[2]).id)]
        name, relation, *value = words[1 + len(subject) :]
        attribute, quantity = _ATTRIBUTES[tk.choice(name, _ATTRIBUTES)]
        if attribute in ("TIME", "CLOCKTIME"):
            text = tk.clock(tk.seconds(value))
        elif attribute == "STATUS":
            text = tk.choice(value[0], _STATUSES)
        elif attribute == "SETTING" and link:
            text = self._setting(link, value[0])
        else:
            text = self._scaled(value[0], quantity)
        return [*subject, attribute, tk.choice(relation, _RELATIONS), text]

    def _scaled(self, token: str, quantity: str) -> str:
        return f"{tk.number(token) * self.source.factor(quantity) / self.target.factor(quantity):.{self.digits}g}"

    def _setting(self, link: Link, token: str) -> str:
        kind = link.valve_type if isinstance(link, Valve) else ""
        return f"{tk.number(token) * self.source.setting(kind) / self.target.setting(kind):.{self.digits}g}"

    def _node(self, name: str) -> Node:
        if name not in self.network.node_index:
            raise undefined(name)
        return self.network.nodes[self.network.node_index[name]]

    def _link(self, name: str, acted_on: bool = False) -> Link:
        if name not in self.network.link_index:
            raise undefined(name)
        link = self.network.links[self.network.link_index[name]]
        if acted_on and link.status == "cv":
            raise InputError(
                tr("Pipe {id} has a check valve, so its status cannot be set. Remove one or the other.", id=name)
            )
        return link


def undefined(name: str) -> InputError:
    return InputError(tr("'{name}' is not defined. Add it, or correct the name.", name=name))


def rule_blocks(lines: Iterable[str]) -> list[list[str]]:
    blocks: list[list[str]] = []
    for line in lines:
        if line.startswith("RULE") or not blocks:
            blocks.append([])
        blocks[-1].append(line)
    return blocks


def is_enabled(lines: list[str]) -> bool:
    return not any(tk.split(line)[-1] == "DISABLED" for line in lines)


def mentioned(lines: Iterable[str]) -> tuple[set[str], set[str]]:
    """The nodes and the links that rewritten controls or rules name."""
    nodes, links = set(), set()
    for words in map(tk.split, lines):
        if words[0] == "LINK":
            links.add(words[1])
            if words[3] == "IF":
                nodes.add(words[5])
        elif len(words) > 2 and words[1] != "SYSTEM":
            (links if words[1] in LINK_WORDS else nodes).add(words[2])
    return nodes, links


def _does_nothing(action: str) -> bool:
    return action.startswith("THEN PIPE") and action.endswith("STATUS IS ACTIVE")


def controlled_links(network: Network) -> set[str]:
    """Links whose status or setting may change in a run."""
    links = {tk.split(line)[1] for line in network.controls if is_enabled([line])}
    for block in filter(is_enabled, rule_blocks(network.rules)):
        actions = dropwhile(lambda line: not line.startswith("THEN"), block)
        links |= mentioned(line for line in actions if not _does_nothing(line))[1]
    return links | {pump.id for pump in network.pumps if pump.pattern}
