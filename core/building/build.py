"""Raw lines and points to a network, with every repair on record."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..checks.problems import INFO, WARNING, Problem
from ..checks.structure import check_size
from ..diagnosis.diagnose import check_network
from ..feedback import LOG, Feedback
from ..frames import Table, table_of
from ..geometry import Point
from ..geometry.lines import path_length
from ..io.register.register import Register
from ..io.tables.layer import Layer
from ..messages import require, tr
from ..network.edit import fresh_name
from ..network.elements import Junction, Pipe, Reservoir, Tank
from ..network.model import Network
from ..types import Floats
from .attributes import BUILT_IN_ROUGHNESS, RoughnessTable
from .demands import allocate_demands
from .draft import Draft
from .elevations import node_levels
from .equipment import add_in_line, add_storage
from .noding import TOUCHING_M, Noding, length_of, node_lines
from .options import BuildOptions
from .pipes import read_diameters, read_roughnesses
from .service import read_statuses, rows_to_build

POINT_LAYERS = ("junctions", "sources", "tanks", "pumps", "prvs")


@dataclass(frozen=True)
class Built:
    """A network made from a register, with every repair and assumption among its ``problems``."""

    network: Network
    pipe_rows: list[int | None]
    """For each pipe, its row in the source layer; none for a connecting pipe that was added."""
    source_ids: list[str]
    """For each row of the source layer."""
    junction_rows: dict[str, int]
    """By id, the rows of the junctions that were adopted."""
    problems: list[Problem]
    parts_before: int
    parts_after: int

    def pipe_table(self) -> Table:
        """Which feature of the register each pipe came from."""
        return table_of(
            self.network.pipes, src_id=[None if row is None else self.source_ids[row] for row in self.pipe_rows]
        )

    def shares(self) -> list[float]:
        """Each pipe's share, by length, of the feature that it came from."""
        totals: dict[int | None, float] = defaultdict(float)
        for row, pipe in zip(self.pipe_rows, self.network.pipes):
            totals[row] += pipe.length_m
        return [pipe.length_m / totals[row] for row, pipe in zip(self.pipe_rows, self.network.pipes)]


def build_network(
    layers: dict[str, Layer],
    options: BuildOptions,
    roughness: RoughnessTable = BUILT_IN_ROUGHNESS,
    dem: Callable[[Floats], Floats] | None = None,
    feedback: Feedback = LOG,
) -> Built:
    """Make a network from an asset register's lines, whose coordinates are in m.

    Parameters
    ----------
    layers : ``pipes``, and any of ``customers`` and the ``POINT_LAYERS``.
    options : the fields to read and their units, and the snapping tolerance (m).
    roughness : by material and age.
    dem : gives the ground level (m) at rows of (x, y), NaN where it has no data.
    feedback : takes the log and the progress, and can cancel.
    """
    register, draft = layers["pipes"], Draft()
    check_size(len(register.rows))
    fields = {role: getattr(options, f"{role}_field") for role in ("id", "material", "year", "diameter", "service")}
    whole = Register(register, fields, options.codes, feedback)
    source_ids, kept = whole.ids, rows_to_build(whole, options, draft, feedback)
    pipes, names = register.subset(kept), [source_ids[row] for row in kept]
    # The usual unit may stand for no choice at all.
    unit = None if options.diameter_unit == BuildOptions.diameter_unit else options.diameter_unit
    wanted = Register(pipes, fields, options.codes, feedback, unit)
    lines, rows, heights = _single_lines(pipes, names, draft, feedback)
    points = [
        (kind, row, xy)
        for kind in POINT_LAYERS
        if kind in layers
        for row in range(len(layers[kind].rows))
        if (xy := layers[kind].point(row))
    ]
    noding = node_lines(
        lines, [xy for *_, xy in points], options.tolerance_m, options.split_crossings, feedback.part(0.05, 0.5)
    )
    require(
        noding.edges,
        tr(
            "Layer '{layer}' has no lines longer than the tolerance. Check the layer, its CRS and the tolerance.",
            layer=pipes.name,
        ),
    )
    _note_repairs(noding, pipes, [names[row] for row in rows], draft)
    anchored = {(kind, row): node for (kind, row, _), node in zip(points, noding.anchor_nodes)}
    node_names, adopted = _name_nodes(noding, layers.get("junctions"), anchored, options, draft)
    feedback.step(0.55)
    levels = node_levels(
        noding, (lines, heights), layers.get("junctions"), adopted, node_names, dem, options, draft, feedback
    )
    draft.nodes = {
        name: Junction(name, level, xy=xy)
        for name, level, xy in feedback.paced(zip(node_names, levels.tolist(), noding.nodes))
    }
    draft.placed, draft.node_names = list(node_names), set(node_names)

    diameters = read_diameters(wanted, names, options, draft)
    roughnesses = read_roughnesses(wanted, names, roughness, options, draft, feedback)
    statuses = read_statuses(pipes, names, options, feedback)
    pieces, seen, taken = Counter(names[rows[edge.line]] for edge in noding.edges), Counter[str](), set(names)
    for number, edge in enumerate(noding.edges):
        if number % 5000 == 0:
            feedback.step(0.6 + 0.1 * number / len(noding.edges))
        row = rows[edge.line]
        seen[names[row]] += 1
        name = names[row] if pieces[names[row]] == 1 else fresh_name(f"{names[row]}_{seen[names[row]]}", taken)
        draft.add_pipe(
            Pipe(
                name,
                node_names[edge.start],
                node_names[edge.end],
                length_of(edge),
                diameters[row],
                roughnesses[row],
                status=statuses[row],
                vertices=tuple(edge.path[1:-1]),
            ),
            kept[row],
        )
    for kind, add, variant in (
        ("sources", add_storage, False),
        ("tanks", add_storage, True),
        ("pumps", add_in_line, True),
        ("prvs", add_in_line, False),
    ):
        if kind in layers:
            add(
                draft,
                layers[kind],
                [anchored.get((kind, row)) for row in range(len(layers[kind].rows))],
                variant,
                options,
                feedback,
            )

    network = _assembled(draft, {"pipes": pipes.name, "pipes.diam_mm": wanted.field("diameter") or ""})
    require(
        network.junctions,
        tr("The network has no junctions or no pipes. Check the layers, and any filter or selection on them."),
    )
    demand = allocate_demands(network, draft, layers.get("junctions"), layers.get("customers"), options, feedback)
    network = replace(
        network,
        junctions=tuple(
            replace(j, demand_lps=d) if d else j for j, d in feedback.paced(zip(network.junctions, demand.tolist()))
        ),
    )
    remaining = check_network(network, max(4 * options.tolerance_m, 1.0), False, feedback.part(0.75, 1))
    if np.isnan(levels).all():
        remaining = [problem for problem in remaining if problem.kind != "no_elevations"]
    parts = int(network.graph.parts().max()) + 1
    feedback.info(
        tr(
            "Connected parts: {before} before, {after} after. Length: {drawn:,.1f} m before, {built:,.1f} m after.",
            before=noding.parts_before,
            after=parts,
            drawn=sum(map(path_length, lines)),
            built=network.graph.length.sum(),
        )
    )
    return Built(
        network=network,
        pipe_rows=draft.pipe_rows,
        source_ids=source_ids,
        junction_rows=draft.junction_rows,
        problems=draft.problems + remaining,
        parts_before=noding.parts_before,
        parts_after=parts,
    )


def _assembled(draft: Draft, origin: dict[str, str]) -> Network:
    nodes = draft.nodes.values()
    return Network(
        tuple(node for node in nodes if isinstance(node, Junction)),
        tuple(node for node in nodes if isinstance(node, Reservoir)),
        tuple(node for node in nodes if isinstance(node, Tank)),
        tuple(draft.pipes),
        tuple(draft.pumps),
        tuple(draft.valves),
        curves=draft.curves,
        origin=origin,
    )


def _single_lines(
    pipes: Layer, names: list[str], draft: Draft, feedback: Feedback
) -> tuple[list[list[Point]], list[int], list[list[float]]]:
    lines, rows, heights = [], [], []
    for row, parts in feedback.paced(enumerate(pipes.shapes)):
        real = [number for number, part in enumerate(parts) if path_length(part) > TOUCHING_M]
        if len(real) < max(len(parts), 1):
            draft.note(
                WARNING,
                "zero_length",
                pipes,
                names[row],
                tr("a line with no length or no geometry was left out."),
                pipes.point(row),
            )
        if len(real) > 1:
            draft.note(
                INFO,
                "multipart",
                pipes,
                names[row],
                tr("it was split into its {count} parts.", count=len(real)),
                pipes.point(row),
            )
        lines += [parts[number] for number in real]
        heights += [pipes.heights[row][number] if pipes.heights else [] for number in real]
        rows += [row] * len(real)
    require(
        lines,
        tr(
            "Layer '{layer}' has no lines longer than the tolerance. Check the layer, its CRS and the tolerance.",
            layer=pipes.name,
        ),
    )
    return lines, rows, heights


def _note_repairs(noding: Noding, pipes: Layer, line_names: list[str], draft: Draft) -> None:
    texts = {
        "snapped": tr("an end was moved {distance:.3f} m to meet its neighbour."),
        "split": tr("it was split where another feature meets it, {distance:.3f} m away."),
        "ring": tr("it closes on itself, and was split in the middle."),
        "collapsed": tr("a stretch within the tolerance shrank to a point, and was left out."),
    }
    for repair in noding.repairs:
        severity = WARNING if repair.kind == "collapsed" else INFO
        draft.note(
            severity,
            repair.kind,
            pipes,
            line_names[repair.line],
            texts[repair.kind].format(distance=repair.distance),
            repair.xy,
        )


def _name_nodes(
    noding: Noding,
    given: Layer | None,
    anchored: dict[tuple[str, int], int | None],
    options: BuildOptions,
    draft: Draft,
) -> tuple[list[str], dict[int, int]]:
    """Every node's id, and by node the row of the junction that it adopts."""
    adopted: dict[int, int] = {}
    names: dict[int, str] = {}
    taken: set[str] = set()
    for row, label in enumerate(
        given.labels(options.junction_id_field or given.find("id", "node_id", "name")) if given else ()
    ):
        node = anchored.get(("junctions", row))
        if given and (node is None or node in adopted):
            text = (
                tr("it is on no pipe, and was left out.")
                if node is None
                else tr("it was merged with junction {id}.", id=names[node])
            )
            draft.note(
                WARNING,
                "unplaced" if node is None else "merged",
                given,
                label,
                text + " " + tr("Any demand goes to the nearest junction."),
                given.point(row),
            )
        elif given and node is not None:
            adopted[node], names[node] = row, fresh_name(label, taken)
            draft.junction_rows[names[node]] = row
            if names[node] != label:
                draft.note(
                    WARNING,
                    "renamed",
                    given,
                    label,
                    tr("its id is used twice, so it became {id}.", id=names[node]),
                    given.point(row),
                )
    return [names.get(node) or fresh_name(f"J{node + 1}", taken) for node in range(len(noding.nodes))], adopted
