"""Notices lengths that an edit of the geometry left behind, and keeps quiet on schematic drawings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...checks.problems import WARNING, Problem, about
from ...geometry import Point
from ...messages import tr
from ...numeric import components, groups

_SAME_LENGTH = 0.02
_NOTABLE_SHARE, _NOTABLE_M = 0.1, 15.0


class DrawnPipe(NamedTuple):
    id: str
    stated: float
    drawn: float
    ends: tuple[Point, Point]
    has_moved: bool = False
    """An end is no longer at the node that its field names."""

    @property
    def agrees(self) -> bool:
        return math.isclose(self.stated, self.drawn, rel_tol=_SAME_LENGTH, abs_tol=0.5)


def edit_remedy() -> str:
    return tr("Correct the field, or tick 'Take ends and lengths from the geometry'.")


def stale_lengths(pipes: list[DrawnPipe], layer: str) -> Iterator[Problem]:
    """Pieces of a split pipe; and where nearly all lengths were measured from the map, those that no longer are."""
    odd = [pipe for pipe in pipes if not pipe.agrees]
    pieces = set(pieces_of_split_pipes(odd))
    others, agreeing = [pipe for pipe in odd if pipe not in pieces], len(pipes) - len(odd)
    if len(others) > agreeing:
        return
    is_measured = len(others) < agreeing and len(others) <= max(1, agreeing / 50)
    for pipe in odd:
        is_notable = abs(pipe.stated - pipe.drawn) > max(_NOTABLE_M, _NOTABLE_SHARE * pipe.stated)
        if pipe in pieces or (is_measured and is_notable):
            text = tr(
                "its length of {stated:,.0f} m was used, but it is drawn {drawn:,.0f} m long.",
                stated=pipe.stated,
                drawn=pipe.drawn,
            )
            cause = [tr("It seems to be a piece of a pipe that was split.")] if pipe in pieces else []
            yield Problem(
                WARNING,
                "length_disagrees",
                pipe.id,
                about(layer, pipe.id, " ".join([text, *cause, edit_remedy()])),
                pipe.ends[0],
            )


def pieces_of_split_pipes(pipes: list[DrawnPipe]) -> Iterator[DrawnPipe]:
    """Pipes that state one length, lie end to end, and together are drawn that long."""
    meeting: dict[tuple[float, int, int], list[int]] = defaultdict(list)
    for number, pipe in enumerate(pipes):
        for x, y in pipe.ends:
            meeting[pipe.stated, round(x * 100), round(y * 100)].append(number)
    pairs = np.array([(some[0], other) for some in meeting.values() for other in some[1:]], dtype=int).reshape(-1, 2)
    chain = components(len(pipes), pairs[:, 0], pairs[:, 1]) if len(pairs) else np.arange(0)
    for members in groups(chain, int(chain.max(initial=-1)) + 1):
        pieces = [pipes[number] for number in members]
        if len(pieces) > 1 and math.isclose(
            sum(piece.drawn for piece in pieces), pieces[0].stated, rel_tol=_SAME_LENGTH
        ):
            yield from pieces
