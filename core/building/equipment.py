"""Sources, tanks, pumps and PRVs from point layers."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from ..checks.problems import ERROR, INFO, WARNING
from ..feedback import Feedback
from ..geometry.lines import between, path_length
from ..io.tables.layer import Layer
from ..io.tables.measures import measures, stated_unit
from ..messages import tr
from ..network.edit import fresh_name
from ..network.elements import DEFAULT_ROUGHNESS, Curve, Junction, Link, Node, Pipe, Pump, Reservoir, Tank, Valve
from .draft import Draft
from .options import BuildOptions

CONNECTING_REACH_M = 100.0
_TANK_DEFAULTS = {"min_m": 0.0, "max_m": 4.0, "diam_m": 10.0}
_DRAWN_LENGTH_M = 1.0


def add_storage(
    draft: Draft, layer: Layer, at: list[int | None], are_tanks: bool, options: BuildOptions, feedback: Feedback
) -> None:
    """A point on the network takes its junction's place; one beside it gets a connecting pipe.

    ``at`` gives each row's position in ``draft.placed``.
    """
    names = ("elev_m", "init_m", *_TANK_DEFAULTS) if are_tanks else ("head_m",)
    fields = {name: (not are_tanks and options.source_head_field) or layer.find(name) for name in names}
    columns = {name: measures(layer, field, "elevation", feedback) for name, field in fields.items()}
    head_field = fields.get("head_m")
    if options.elevation_unit == "ft" and head_field and not stated_unit(layer, head_field, "elevation"):
        feedback.warn(
            tr(
                "Layer '{layer}': field '{field}' was read in metres. If it holds feet, end its name with '_ft'.",
                layer=layer.name,
                field=head_field,
            )
        )
    tree = cKDTree([draft.nodes[name].xy for name in draft.placed])
    for row, label in enumerate(layer.labels()):
        feedback.step()
        xy, values, own = layer.point(row), {name: column[row] for name, column in columns.items()}, at[row]
        gap, nearest = tree.query(xy) if xy else (math.inf, 0)
        if gap > CONNECTING_REACH_M:
            draft.note(
                ERROR,
                "unplaced",
                layer,
                label,
                tr(
                    "it is not within {distance:g} m of a junction, and was left out. Move it, or draw its pipe.",
                    distance=CONNECTING_REACH_M,
                ),
                xy,
            )
            continue
        host = draft.nodes[draft.placed[nearest if own is None else own]]
        replaces = own is not None and isinstance(host, Junction)
        name = fresh_name(f"{'T' if are_tanks else 'R'}{label}" if label.isdigit() else label, draft.node_names)
        node: Node
        if are_tanks:
            node = _tank(draft, layer, label, Tank(name, host.elev_m, xy=host.xy if replaces else xy), values)
        else:
            head = (
                options.source_head_m
                if math.isnan(values["head_m"]) and options.source_head_m is not None
                else values["head_m"]
            )
            node = Reservoir(name, head, xy=host.xy if replaces else xy)
        draft.nodes[name] = node
        if own is not None and replaces:
            del draft.nodes[host.id]
            draft.move_ends(draft.pipes_at[host.id], host.id, name)
            draft.placed[own] = name
        else:
            widest = float(np.fmax.reduce([draft.pipes[pipe].diam_mm for pipe in draft.pipes_at[host.id]]))
            draft.add_pipe(
                Pipe(
                    fresh_name(f"{name}_link", draft.link_names),
                    name,
                    host.id,
                    max(gap, 0.1),
                    widest,
                    DEFAULT_ROUGHNESS["H-W"],
                ),
                None,
            )
            draft.note(
                WARNING,
                "connected",
                layer,
                label,
                tr("it was joined to junction {id} by a new pipe of {length:.1f} m.", id=host.id, length=gap),
                xy,
            )


def _tank(draft: Draft, layer: Layer, label: str, tank: Tank, given: dict[str, float]) -> Tank:
    assumed = {
        field: value for field, value in {**_TANK_DEFAULTS, "elev_m": tank.elev_m}.items() if math.isnan(given[field])
    }
    values: dict[str, Any] = {**given, **assumed}
    if math.isnan(values["init_m"]):
        assumed["init_m"] = values["init_m"] = (values["min_m"] + values["max_m"]) / 2
    if assumed:
        text = tr(
            "these values were assumed: {values}.",
            values=", ".join(f"{field} = {value:g}" for field, value in assumed.items()),
        )
        draft.note(WARNING, "assumed", layer, label, text, tank.xy)
    return replace(tank, **values)


def add_in_line(
    draft: Draft, layer: Layer, at: list[int | None], are_pumps: bool, options: BuildOptions, feedback: Feedback
) -> None:
    """A pump or a PRV goes into its pipe, facing away from the nearest source unless ``reverse`` is set."""
    flows, heads, powers = (
        layer.numbers(layer.find(name) if are_pumps else None) for name in ("flow_lps", "head_m", "power_kw")
    )
    settings = measures(
        layer, None if are_pumps else options.prv_setting_field or layer.find("setting"), "pressure", feedback
    )
    reversed_rows = layer.flags(layer.find("reverse"))
    for row, label in enumerate(layer.labels()):
        feedback.step()
        place = at[row]
        node = None if place is None else draft.nodes[draft.placed[place]]
        pipes = draft.pipes_at[node.id] if node else []
        at_source = are_pumps and not isinstance(node, Junction)
        if node is None or not pipes or not (len(pipes) == 2 or at_source):
            draft.note(
                ERROR,
                "unplaced",
                layer,
                label,
                tr("it must lie along a pipe, or where exactly two meet, and was left out. Move it."),
                layer.point(row),
            )
            continue
        downstream = pipes if at_source else [_downstream(draft, node.id, pipes)[reversed_rows[row]]]
        outlet = fresh_name(f"{node.id}_out", draft.node_names)
        first = draft.pipes[downstream[0]]
        drawn = [draft.nodes[first.from_node].xy, *first.vertices, draft.nodes[first.to_node].xy]
        path = [point for point in (drawn if first.from_node == node.id else drawn[::-1]) if point]
        rest = between(path, min(_DRAWN_LENGTH_M / max(path_length(path), 1e-9), 1 / 3), 1)
        draft.pipes[downstream[0]] = replace(
            first, vertices=tuple(rest[1:-1] if first.from_node == node.id else rest[-2:0:-1])
        )
        draft.nodes[outlet] = Junction(outlet, node.elev_m, xy=rest[0])
        draft.move_ends(downstream, node.id, outlet)
        name = fresh_name(label if not label.isdigit() else f"{'PU' if are_pumps else 'V'}{label}", draft.link_names)
        if not are_pumps:
            draft.valves.append(Valve(name, node.id, outlet, "PRV", first.diam_mm, settings[row]))
        elif flows[row] > 0 and heads[row] > 0:
            draft.curves[name] = Curve("pump", ((flows[row], heads[row]),))
            draft.pumps.append(Pump(name, node.id, outlet, curve=name))
        else:
            draft.pumps.append(Pump(name, node.id, outlet, power_kw=powers[row]))
        draft.note(
            INFO,
            "inserted",
            layer,
            label,
            tr("it delivers into pipe {id}. To turn it round, set its field 'reverse' to 1.", id=first.id),
            node.xy,
        )


def _downstream(draft: Draft, node: str, pipes: list[int]) -> list[int]:
    """The node's two pipes, the one farther from a reservoir (or failing that a tank) first; else as drawn."""
    others = [pipe for number, pipe in enumerate(draft.pipes) if number not in pipes]
    index = {name: number for number, name in enumerate(draft.nodes)}
    links: tuple[Link, ...] = (*others, *draft.pumps, *draft.valves)
    ends = [index[link.from_node] for link in links], [index[link.to_node] for link in links]
    matrix = csr_matrix(([getattr(link, "length_m", 1.0) for link in links], ends), shape=(len(index),) * 2)
    sources = [[index[n.id] for n in draft.nodes.values() if isinstance(n, kind)] for kind in (Reservoir, Tank)]
    distances = [dijkstra(matrix, directed=False, indices=some, min_only=True) for some in sources if some]

    def remoteness(number: int) -> tuple[float, ...]:
        pipe = draft.pipes[number]
        far = index[pipe.to_node if pipe.from_node == node else pipe.from_node]
        return (*(distance[far] + pipe.length_m for distance in distances), pipe.from_node == node)

    return sorted(pipes, key=remoteness, reverse=True)
