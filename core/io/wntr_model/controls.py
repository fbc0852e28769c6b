"""Controls and rules as WNTR's objects."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, Any

from ...network import tokens as tk
from ...network.controls import LINK_WORDS, Rewriter, is_enabled, rule_blocks
from ...network.edit import fresh_name
from ...network.model import Network
from ...units import STRICT_SI
from .library import load_wntr
from .names import Names, safe_names

if TYPE_CHECKING:
    from wntr.network import WaterNetworkModel

_STATUSES = ("OPEN", "CLOSED", "ACTIVE")
_ATTRIBUTES = ("DEMAND", "HEAD", "LEVEL", "PRESSURE", "FLOW", "STATUS", "SETTING")


class _NotInWntr(Exception):
    pass


def add_controls(model: WaterNetworkModel, network: Network, names: Names) -> list[str]:
    """Adds those that are enabled, and returns the first lines of any that WNTR has no object for."""
    rewriter = Rewriter(network, target=STRICT_SI, node_name=names.node.__getitem__, link_name=names.link.__getitem__)
    maker, left_out = _Maker(model), []
    for number, line in enumerate(network.controls, 1):
        try:
            if is_enabled([line]):
                model.add_control(f"control {number}", maker.control(tk.split(rewriter.control(tk.split(line)))))
        except _NotInWntr:
            left_out.append(line)
    taken: set[str] = set()
    for block in filter(is_enabled, rule_blocks(network.rules)):
        title, *clauses = (tk.split(rewriter.rule_line(tk.split(line))) for line in block)
        name = fresh_name(safe_names(title[1:])[title[1]], taken)
        try:
            model.add_control(name, maker.rule(name, clauses))
        except _NotInWntr:
            left_out.append(block[0])
    return left_out


class _Maker:
    """Takes the words of lines that ``Rewriter`` has put into WNTR's units and ids."""

    def __init__(self, model: WaterNetworkModel) -> None:
        self._model = model
        self._controls = load_wntr().network.controls
        self._statuses = load_wntr().network.LinkStatus

    def control(self, words: list[str]) -> Any:
        _, link, value, _, kind, *rest = words
        if kind != "NODE":
            condition = self._time_condition(kind, "=", rest[0])
        else:
            node = self._model.get_node(rest[0])
            if node.node_type == "Reservoir":
                raise _NotInWntr
            attribute = "level" if node.node_type == "Tank" else "pressure"
            condition = self._controls.ValueCondition(node, attribute, rest[1], float(rest[2]))
        return self._controls.Control(condition, self._action(link, value, speed="base_speed"))

    def rule(self, name: str, clauses: list[list[str]]) -> Any:
        premises: list[Any] = []
        actions: dict[str, list[Any]] = {"THEN": [], "ELSE": []}
        part, priority = "", 0
        for lead, *words in clauses:
            part = part if lead in ("AND", "OR") else lead
            if part == "PRIORITY":
                priority = round(float(words[0]))
            elif part != "IF":
                actions[part].append(self._action(words[1], words[-1], speed="setting"))
            elif lead == "OR":
                # In EPANET, OR binds more tightly than AND.
                premises[-1] = self._controls.OrCondition(premises[-1], self._premise(words))
            else:
                premises.append(self._premise(words))
        condition = reduce(self._controls.AndCondition, premises)
        return self._controls.Rule(condition, actions["THEN"], actions["ELSE"], priority=priority, name=name)

    def _action(self, name: str, value: str, speed: str) -> Any:
        """WNTR writes a pump's speed from one attribute in a control, and from another in a rule."""
        link = self._model.get_link(name)
        if value in _STATUSES:
            return self._controls.ControlAction(link, "status", self._statuses[value])
        if link.link_type == "Pipe" or getattr(link, "valve_type", "") == "GPV":
            return self._controls.ControlAction(link, "status", self._statuses["OPEN" if float(value) else "CLOSED"])
        return self._controls.ControlAction(link, speed if link.link_type == "Pump" else "setting", float(value))

    def _time_condition(self, kind: str, relation: str, clock: str) -> Any:
        make = self._controls.SimTimeCondition if kind == "TIME" else self._controls.TimeOfDayCondition
        return make(self._model, relation, tk.seconds([clock]))

    def _premise(self, words: list[str]) -> Any:
        kind, (attribute, relation, value) = words[0], words[-3:]
        if attribute in ("TIME", "CLOCKTIME"):
            return self._time_condition(attribute, relation, value)
        if kind == "SYSTEM" or attribute not in _ATTRIBUTES:
            raise _NotInWntr
        find = self._model.get_link if kind in LINK_WORDS else self._model.get_node
        threshold = self._statuses[value] if attribute == "STATUS" else float(value)
        try:
            return self._controls.ValueCondition(find(words[1]), attribute.lower(), relation, threshold)
        except ValueError:
            # A tank's level can only be above or below.
            raise _NotInWntr from None
