"""Isolation valves: from a point layer, from the model's TCV links, or assumed."""

from __future__ import annotations

import math
from collections import Counter
from functools import cache

import numpy as np

from ...feedback import LOG, Feedback
from ...geometry import Point
from ...geometry.index import LineIndex
from ...geometry.lines import point_at
from ...io.register.fields import kinds_by_row
from ...io.tables.layer import Layer
from ...io.tables.text import as_text
from ...io.vocabulary.states import OPERABILITY, VALVE_POSITION, Topic, read_states, warn_of_unchosen
from ...io.vocabulary.words import Codes, vocabulary
from ...messages import listed, require, tr
from ...network.model import Network
from ...numeric import groups
from ..options import FailureOptions, IsolationValve, ModelValves

# A model with fewer TCVs than this a pipe uses them to throttle, not to record its isolation valves.
LEAST_TCVS_A_PIPE = 0.02
# Our choices, for the rounding of drawn coordinates. Pipes are equally near a valve within this share of their length,
# and these bounds in m.
_TIE_SHARE, _TIE_M = 1e-4, (1e-7, 0.005)
# A valve is at the end of its pipe within this share of its length, and so many m.
_END_SHARE, _END_M = 0.002, 0.1


def place_valves(
    network: Network,
    layer: Layer,
    tolerance_m: float = 1.0,
    closed_field: str | None = None,
    unusable_field: str | None = None,
    feedback: Feedback = LOG,
    codes: Codes | None = None,
    every_kind: bool = False,
    id_field: str | None = None,
) -> tuple[tuple[IsolationValve, ...], list[tuple[str, Point | None]]]:
    """Snap each point to its pipe. Returns the valves, and the names and places of those that fit no pipe.

    Points that a field calls air, washout, hydrant or control valves are left out, unless ``every_kind`` is wanted.
    """
    layer = layer if every_kind else _isolating(layer, feedback)
    layer, features = layer.single_points()
    names, seen = layer.labels(), Counter[int]()
    if id_field:
        # In brackets, an id cannot be taken for another valve's number.
        names = [as_text(number) or f"[{name}]" for number, name in zip(layer.column(id_field), names)]
    parts = Counter(features)
    for row, feature in enumerate(features):
        seen[feature] += 1
        if parts[feature] > 1:
            names[row] += f" ({seen[feature]})"
    closed = _marked(layer, names, closed_field, VALVE_POSITION, tr("Closed valve field"), codes or {}, feedback)
    unusable = _marked(layer, names, unusable_field, OPERABILITY, tr("Unusable valve field"), codes or {}, feedback)
    points = {row: xy for row in range(len(names)) if (xy := layer.point(row))}
    rows = sorted(points, key=names.__getitem__)
    paths = [network.path(pipe) for pipe in network.pipes]
    index = LineIndex(paths)
    hits = index.near([points[row] for row in rows], tolerance_m)
    degree = np.bincount([*network.graph.start, *network.graph.end])
    valves: dict[int, IsolationValve] = {}
    used: set[tuple[int, float]] = set()
    for row, near in zip(rows, groups(hits.point, len(rows))):
        if not len(near):
            continue
        slack = float(np.clip(_TIE_SHARE * index.lengths[hits.line[near]].min(), *_TIE_M))
        near = near[hits.distance[near] <= hits.distance[near].min() + slack]
        lines, alongs = hits.line[near].tolist(), hits.along[near]
        spots = [(line, _position(along, index.lengths[line], slack)) for line, along in zip(lines, alongs)]
        pipe, position = min(spots, key=lambda s: (s in used, *_branch_first(network, paths, s, spots)))
        used.add((pipe, position))
        node = (network.graph.end if position else network.graph.start)[pipe]
        ambiguous = len(spots) > 1 and (position not in (0, 1) or degree[node] > 2)
        link = network.pipes[pipe].id
        valves[row] = IsolationValve(
            names[row], link, position, closed[row], unusable[row], points[row], bool(ambiguous)
        )
    unplaced = [(names[row], layer.point(row)) for row in range(len(names)) if row not in valves]
    _log_placing(layer, valves, [name for name, _ in unplaced], tolerance_m, feedback)
    return tuple(valves[row] for row in sorted(valves)), unplaced


def _isolating(layer: Layer, feedback: Feedback) -> Layer:
    kinds, fields = kinds_by_row(layer, "valve kind")
    if not any(kinds):
        return layer
    text = tr(
        "Layer '{layer}', field '{field}': {count:,} air, washout, hydrant or control valves isolate no main, and were "
        "left out: {names}. To use them, tick 'Use every kind of valve'.",
        layer=layer.name,
        field=listed(fields),
        count=sum(map(bool, kinds)),
        names=listed((name for name, kind in zip(layer.labels(), kinds) if kind), 6),
    )
    require(not all(kinds), text)
    feedback.warn_of_data(text)
    return layer.subset([row for row, kind in enumerate(kinds) if not kind])


def _marked(
    layer: Layer, names: list[str], field: str | None, topic: Topic, parameter: str, codes: Codes, feedback: Feedback
) -> list[bool]:
    field = field or layer.find(topic.unusual)
    feedback.info(f"{parameter}: {field or '–'}")
    if not field:
        warn_of_unchosen(layer, names, topic, codes, parameter, feedback)
    return [state == topic.unusual for state in read_states(layer, field, topic, codes, feedback)]


def at_the_end_m(length: float) -> float:
    """A valve this near the end of a line is taken to be at the end."""
    return min(_END_M, _END_SHARE * length)


def _position(along: float, length: float, slack: float) -> float:
    slack = max(slack, at_the_end_m(length))
    if along <= slack:
        return 0.0
    return 1.0 if along >= length - slack else float(along / length)


def _branch_first(
    network: Network, paths: list[list[Point]], spot: tuple[int, float], spots: list[tuple[int, float]]
) -> tuple[float, float, str]:
    """Sorts the narrowest pipe first, then the one least in line with another."""

    def heading(pipe: int, position: float) -> float:
        (x1, y1), (x2, y2) = paths[pipe][:2] if position < 0.5 else paths[pipe][::-1][:2]
        return math.atan2(y2 - y1, x2 - x1)

    straightness = max(-math.cos(heading(*spot) - heading(*other)) for other in spots)
    pipe = network.pipes[spot[0]]
    return math.inf if math.isnan(pipe.diam_mm) else pipe.diam_mm, round(straightness, 6), pipe.id


def _log_placing(
    layer: Layer, valves: dict[int, IsolationValve], unplaced: list[str], tolerance_m: float, feedback: Feedback
) -> None:
    require(
        valves,
        tr(
            "No valve of layer '{layer}' lies within {tolerance:g} m of a pipe. Check its CRS and any filter, or "
            "raise the tolerance.",
            layer=layer.name,
            tolerance=tolerance_m,
        ),
    )
    if unplaced:
        feedback.warn_of_data(
            tr(
                "Layer '{layer}': valves {names} are not within {tolerance:g} m of a pipe and were not used. Move "
                "them, or raise the tolerance.",
                layer=layer.name,
                names=listed(unplaced),
                tolerance=tolerance_m,
            )
        )
    guessed = [f"{valve.id} → {valve.link}" for valve in valves.values() if valve.ambiguous]
    if guessed:
        feedback.warn_of_data(
            tr(
                "These valves are ambiguous, lying where several pipes meet. Each is assumed to shut the narrowest "
                "pipe or the branch: {names}. Move a valve along its pipe to settle it.",
                names=listed(guessed),
            )
        )
    # Any text may say so, such as a remark or an id.
    is_other = cache(lambda text: bool({"air", "washout"} & set(vocabulary("valve kind").meanings_within(text))))
    others = [
        valve.id
        for row, valve in valves.items()
        if not valve.unusable and any(isinstance(v, str) and is_other(v) for v in layer.rows[row])
    ]
    if others:
        feedback.warn(
            tr(
                "Valves {names} look like air valves or washouts, which isolate nothing, but were used. Leave them "
                "out with the valve filter.",
                names=listed(others),
            )
        )


def gather_valves(network: Network, options: FailureOptions, feedback: Feedback) -> tuple[list[IsolationValve], bool]:
    """All the isolation valves, and whether they are merely assumed."""
    valves = [valve for valve in options.valves or () if valve.link in network.link_index]
    throttles = [valve for valve in network.valves if valve.valve_type == "TCV"]
    many = len(throttles) >= LEAST_TCVS_A_PIPE * len(network.pipes)
    isolates = many if options.model_valves == ModelValves.AUTOMATIC else options.model_valves == ModelValves.ALWAYS
    if throttles and isolates:
        feedback.info(tr("The model's {count} TCV links are taken as isolation valves.", count=len(throttles)))
        for link in throttles:
            middle = point_at(path, 0.5) if (path := network.path(link)) else None
            valves.append(IsolationValve(link.id, link.id, 0.5, link.status == "closed", xy=middle))
    elif throttles:
        feedback.info(tr("The model's {count} TCV links are not taken as isolation valves.", count=len(throttles)))
    if valves or options.valves is not None:
        return valves, False
    feedback.warn(
        tr(
            "No isolation valves were given, so every pipe is assumed to have one at each end. Real outages are "
            "larger, and there are no valves to rate. 'Place valves' takes such a network to have none at all."
        )
    )
    return [
        IsolationValve(f"{pipe.id} @ {node}", pipe.id, position, xy=network.nodes[network.node_index[node]].xy)
        for pipe in network.pipes
        for node, position in ((pipe.from_node, 0.0), (pipe.to_node, 1.0))
    ], True
