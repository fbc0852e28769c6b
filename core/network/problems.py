"""Something wrong with a feature, or done to it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..feedback import Feedback
from ..messages import InputError, mark, tr
from ..tables.layer import Point

ERROR, WARNING, INFO = "error", "warning", "info"
SEVERITY_NAMES = {ERROR: mark("Error"), WARNING: mark("Warning"), INFO: mark("Repaired or noted")}
_SHOWN_OF_A_KIND = 5


@dataclass(frozen=True)
class Problem:
    severity: str
    kind: str
    feature: str
    message: str
    xy: Point | None = None


def summary(problems: Iterable[Problem]) -> list[str]:
    """The first few messages of each kind."""
    by_kind: dict[str, list[Problem]] = {}
    for problem in problems:
        by_kind.setdefault(problem.kind, []).append(problem)
    lines = []
    for alike in by_kind.values():
        lines += [problem.message for problem in alike[:_SHOWN_OF_A_KIND]]
        if len(alike) > _SHOWN_OF_A_KIND:
            lines.append(
                tr("… and {count} more like it. 'Check network' maps them all.", count=len(alike) - _SHOWN_OF_A_KIND)
            )
    return lines


def stop_on_errors(problems: list[Problem], feedback: Feedback) -> None:
    for line in summary(problem for problem in problems if problem.severity == WARNING):
        feedback.warn(line)
    errors = summary(problem for problem in problems if problem.severity == ERROR)
    if errors:
        raise InputError("\n".join(errors))
