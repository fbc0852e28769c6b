"""What was added, removed and changed between two networks. Elements are matched by id."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import fields
from typing import Any, NamedTuple

from ..feedback import Feedback
from ..fields import FIELDS
from ..geometry.index import LineIndex
from ..geometry.lines import point_at
from ..messages import mark, require, tr
from ..network.elements import KINDS, Pipe
from ..network.model import Network
from ..report.page import shown

ADDED, REMOVED, CHANGED, SPLIT, SAME = mark("added"), mark("removed"), mark("changed"), mark("split"), mark("same")
# Our choices. With a smaller share of the junctions in common the comparison is doubted, or else refused.
_DOUBTED_SHARE, _REFUSED_SHARE = 0.7, 0.2
# A junction is the same one if its place or its elevation agrees within this, in m.
_SAME_M = 0.5
# Numbers that differ by less than this share were only rounded in a file.
_ROUNDING = 1e-4
_SETTINGS = {
    "patterns": mark("patterns"),
    "curves": mark("curves"),
    "controls": mark("controls"),
    "rules": mark("rules"),
    "further_demands": mark("further demands"),
}
# These options change the answer, and not only how it is found or reported.
_OPTIONS = ("headloss", "demand_multiplier", "demand_model", "default_pattern", "pattern_timestep", "pattern_start")


class Change(NamedTuple):
    change: str
    details: str = ""
    was: str = ""
    """For a piece of a split pipe, that pipe's id."""


def check_overlap(today: Network, other: Network, feedback: Feedback) -> None:
    """Ids alone prove nothing, since most models number their junctions alike."""
    theirs = {junction.id: junction for junction in other.junctions}
    pairs = [(junction, theirs[junction.id]) for junction in today.junctions if junction.id in theirs]
    common = sum(
        abs(one.elev_m - two.elev_m) <= _SAME_M or bool(one.xy and two.xy and math.dist(one.xy, two.xy) <= _SAME_M)
        for one, two in pairs
    )
    text = tr(
        "The networks have little in common: {count:,} of the first one's {total:,} junctions are in the other, with "
        "the same id and the same place or elevation.",
        count=common,
        total=len(today.junctions),
    )
    remedy = tr("That is too little to compare. Choose a variant or a design of the same network.")
    require(common >= _REFUSED_SHARE * min(len(today.junctions), len(other.junctions)), f"{text} {remedy}")
    if common < _DOUBTED_SHARE * len(today.junctions):
        feedback.alert(text)


def changes_between(today: Network, other: Network) -> dict[str, dict[str, Change]]:
    """By kind and id, every element of either network. The other's come first."""
    found: dict[str, dict[str, Change]] = {}
    for kind in KINDS:
        old = {element.id: element for element in getattr(today, kind)}
        own = {new.id: _change(old[new.id], new) if new.id in old else Change(ADDED) for new in getattr(other, kind)}
        found[kind] = own | {name: Change(REMOVED) for name in old if name not in own}
    for whole, pieces in _split_pipes(today, other, found["pipes"]).items():
        found["pipes"].pop(whole)
        found["pipes"].update({piece.id: Change(SPLIT, whole, whole) for piece in pieces})
    return found


def _is_alike(old: Any, new: Any) -> bool:
    if isinstance(old, (int, float)) and isinstance(new, (int, float)):
        return math.isclose(old, new, rel_tol=_ROUNDING, abs_tol=1e-9) or (old != old and new != new)
    if isinstance(old, dict):
        return old.keys() == new.keys() and all(_is_alike(old[key], new[key]) for key in old)
    if isinstance(old, tuple):
        return len(old) == len(new) and all(map(_is_alike, old, new))
    return _is_alike(vars(old), vars(new)) if hasattr(old, "__dataclass_fields__") else old == new


def _change(old: Any, new: Any) -> Change:
    if old == new:
        return Change(SAME)
    names = [item.name for item in fields(old) if item.name in FIELDS and item.name != "tag"]
    if isinstance(old, Pipe) and old.status != "cv" and (old.from_node, old.to_node) == (new.to_node, new.from_node):
        names = [name for name in names if not name.endswith("_node")]
    values = ((name, getattr(old, name), getattr(new, name)) for name in names)
    details = [f"{name}: {shown(one)} → {shown(two)}" for name, one, two in values if not _is_alike(one, two)]
    return Change(CHANGED, "; ".join(details)) if details else Change(SAME)


def _split_pipes(today: Network, other: Network, changes: dict[str, Change]) -> dict[str, list[Pipe]]:
    """Today's pipes that are now several, of the same size and together as long."""
    gone = [pipe for pipe in today.pipes if changes[pipe.id].change != SAME and len(today.path(pipe)) > 1]
    fresh = [pipe for pipe in other.pipes if changes[pipe.id].change != SAME and len(other.path(pipe)) > 1]
    if not gone or not fresh:
        return {}
    middles = [point_at(other.path(pipe), 0.5) for pipe in fresh]
    hits = LineIndex([today.path(pipe) for pipe in gone]).near(middles, _SAME_M).nearest()
    along: dict[Pipe, list[Pipe]] = defaultdict(list)
    for piece, whole in zip(hits.point, hits.line):
        along[gone[whole]].append(fresh[piece])
    return {
        whole.id: pieces
        for whole, pieces in along.items()
        if len(pieces) > 1
        and math.isclose(sum(piece.length_m for piece in pieces), whole.length_m, rel_tol=0.01)
        and all(_is_alike((piece.diam_mm, piece.roughness), (whole.diam_mm, whole.roughness)) for piece in pieces)
        and {piece.status for piece in pieces} - {"open"} == {whole.status} - {"open"}
    }


def changed_settings(today: Network, other: Network) -> list[str]:
    tables = [
        tr(title) for name, title in _SETTINGS.items() if not _is_alike(getattr(today, name), getattr(other, name))
    ]
    return tables + [n for n in _OPTIONS if not _is_alike(getattr(today.options, n), getattr(other.options, n))]
