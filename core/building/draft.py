"""A network while it is being built, and the record of what was done to it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ..checks.problems import Problem, about
from ..geometry import Point
from ..io.tables.layer import Layer
from ..network.elements import Curve, Node, Pipe, Pump, Valve


@dataclass
class Draft:
    nodes: dict[str, Node] = field(default_factory=dict)
    pipes: list[Pipe] = field(default_factory=list)
    pipe_rows: list[int | None] = field(default_factory=list)
    """For each pipe, its row in the source layer; none for a pipe that was added."""
    junction_rows: dict[str, int] = field(default_factory=dict)
    pumps: list[Pump] = field(default_factory=list)
    valves: list[Valve] = field(default_factory=list)
    curves: dict[str, Curve] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    pipes_at: dict[str, list[int]] = field(default_factory=dict)
    placed: list[str] = field(default_factory=list)
    """The id of what stands at each node of the noded lines."""
    node_names: set[str] = field(default_factory=set)
    link_names: set[str] = field(default_factory=set)

    def add_pipe(self, pipe: Pipe, row: int | None) -> None:
        for node in (pipe.from_node, pipe.to_node):
            self.pipes_at.setdefault(node, []).append(len(self.pipes))
        self.pipes.append(pipe)
        self.pipe_rows.append(row)
        self.link_names.add(pipe.id)

    def move_ends(self, pipes: list[int], old: str, new: str) -> None:
        for number in list(pipes):
            pipe = self.pipes[number]
            self.pipes[number] = replace(pipe, from_node=new) if pipe.from_node == old else replace(pipe, to_node=new)
            self.pipes_at[old].remove(number)
            self.pipes_at.setdefault(new, []).append(number)

    def note(self, severity: str, kind: str, layer: Layer | str, feature: str, text: str, xy: Point | None) -> None:
        name = layer if isinstance(layer, str) else layer.name
        self.problems.append(Problem(severity, kind, feature, about(name, feature, text), xy))
