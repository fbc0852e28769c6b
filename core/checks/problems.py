"""Something wrong with a feature, or done to it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..feedback import Feedback
from ..geometry import Point
from ..messages import InputError, mark, tr
from ..network.model import Network

ERROR, WARNING, INFO = "error", "warning", "info"
SEVERITY_NAMES = {ERROR: mark("Error"), WARNING: mark("Warning"), INFO: mark("Repaired or noted")}
_SHOWN_OF_A_KIND = 5


@dataclass(frozen=True)
class Problem:
    """Something wrong with a feature, or done to it. ``severity`` is ``error``, ``warning`` or ``info``."""

    severity: str
    kind: str
    feature: str
    message: str
    xy: Point | None = None
    field: str = ""
    """Our name for the field at fault, if there is one."""


def about(layer: str, feature: object, text: str, field: str = "") -> str:
    """A message that starts with the layer, the feature and any field."""
    if field:
        return tr(
            "Layer '{layer}', feature {feature}, field '{field}': {text}",
            layer=layer,
            feature=feature,
            field=field,
            text=text,
        )
    return tr("Layer '{layer}', feature {feature}: {text}", layer=layer, feature=feature, text=text)


def flag(network: Network, severity: str, kind: str, layer: str, element: Any, text: str, field: str = "") -> Problem:
    """A problem with an element of the network, in the user's own names for its layer and field."""
    message = about(network.layer_name(layer), element.id, text, network.origin.get(f"{layer}.{field}", field))
    return Problem(severity, kind, element.id, message, place(network, element), field)


def place(network: Network, element: Any) -> Point | None:
    """Where to mark a node or a link."""
    if hasattr(element, "xy"):
        return element.xy
    ends = [
        network.nodes[network.node_index[name]].xy if name in network.node_index else None
        for name in (element.from_node, element.to_node)
    ]
    path = [point for point in (ends[0], *element.vertices, ends[1]) if point]
    if not path:
        return None
    (x1, y1), (x2, y2) = path[(len(path) - 1) // 2], path[len(path) // 2]
    return (x1 + x2) / 2, (y1 + y2) / 2


def summary(problems: Iterable[Problem]) -> list[str]:
    """The first few messages of each kind."""
    by_kind: dict[str, list[Problem]] = {}
    for problem in problems:
        by_kind.setdefault(problem.kind, []).append(problem)
    lines = []
    for alike in by_kind.values():
        messages = list(dict.fromkeys(problem.message for problem in alike))
        lines += messages[:_SHOWN_OF_A_KIND]
        if len(messages) > _SHOWN_OF_A_KIND:
            # On one line, since sheets and reports reorder their warnings.
            more = len(messages) - _SHOWN_OF_A_KIND
            lines[-1] += " " + tr("… and {count} more like it. 'Check network' maps them all.", count=more)
    return lines


def stop_on_errors(problems: list[Problem], feedback: Feedback) -> None:
    for line in summary(problem for problem in problems if problem.severity == WARNING):
        feedback.warn_of_data(line)
    errors = summary(problem for problem in problems if problem.severity == ERROR)
    if errors:
        raise InputError("\n".join(errors))
