import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import changed, random_grid

from mainstay.core import (
    BuildOptions,
    InputError,
    Junction,
    Layer,
    Pipe,
    build_network,
    check_network,
    messages,
    simulate,
)
from mainstay.core.building.attributes import read_roughness
from mainstay.core.io.tables.diameters import diameter_mm

OPTIONS = BuildOptions("size", year=2020)


def lines(*paths, fields=("size",), rows=None):
    return Layer(
        "mains",
        list(fields),
        rows or [[100]] * len(paths),
        [
            [list(part) for part in path] if path and isinstance(path[0][0], tuple) else [list(path)] if path else []
            for path in paths
        ],
    )


def points(fields, *features):
    return Layer("points", fields.split(), [list(values) for _, *values in features], [[[xy]] for xy, *_ in features])


def kinds(problems):
    return {problem.kind for problem in problems}


@pytest.mark.parametrize(
    ("text", "size"),
    [
        *[
            ("DN50", 50),
            ("Ø110", 110),
            ('1.25"', 31.75),
            ("PVC110-PN16", 110),
            ("100,0", 100),
            (150, 150),
            ("1 1/4 in", 31.75),
            ("1½”", 38.1),
        ],
        *[
            ("PE100 SDR11 63", 63),
            ("PEHD110-PN16", 110),
            ("110x6.6", 96.8),
            ("0.3 m", 300),
            ("ＤＮ２００", 200),
            ("PE100", 100),
        ],
        *[("0", math.nan), (9999.0, math.nan), (None, math.nan), (" ", math.nan), ("DN0", math.nan)],
    ],
)
def test_diameters(text, size):
    assert diameter_mm(text, 1.0) == pytest.approx(size, nan_ok=True)


@pytest.mark.parametrize("text", ["100/125", "VIRTUAL", "1,200"])
def test_unclear_diameters_are_reported(text):
    built = build_network({"pipes": lines([(0, 0), (9, 0)], rows=[[text]])}, replace(OPTIONS, default_diameter_mm=80))
    assert built.network.pipes[0].diam_mm == 80
    assert {"unreadable_diameter", "default_diameter"} <= kinds(built.problems)


def test_gaps_tees_crossings_rings_and_multi_lines():
    pipes = lines(
        [(0, 0), (100, 0)],
        [(100.3, 0), (200, 0)],
        [(50, 0.2), (50, 80)],
        [(150, -50), (150, 50)],
        [((0, 0), (0, 50)), ((300, 0), (400, 0))],
        [(50, 80), (70, 90), (30, 90), (50, 80)],
        [(7, 7), (7, 7)],
        [],
    )
    built = build_network({"pipes": pipes}, OPTIONS)
    assert [pipe.id for pipe in built.network.pipes] == ["1_1", "1_2", "2", "3", "4", "5_1", "5_2", "6_1", "6_2"]
    assert (built.parts_before, built.parts_after) == (5, 3)
    assert {"snapped", "split", "multipart", "ring", "zero_length"} <= kinds(built.problems)
    assert {built.source_ids[row] for row in built.pipe_rows} | {p.feature for p in built.problems} >= set("12345678")
    assert build_network({"pipes": pipes}, replace(OPTIONS, split_crossings=True)).parts_after == 2


def test_a_short_pipe_between_two_others_survives():
    built = build_network({"pipes": lines([(0, 0), (50, 0)], [(50, 0), (50.2, 0)], [(50.2, 0), (90, 0)])}, OPTIONS)
    assert built.network.graph.length == pytest.approx([50, 0.2, 39.8])


def roughened(network, random):
    """Runs of like pipes merged through their junctions, ends jittered, lines reversed and rows shuffled."""
    runs, merged_at = [[pipe.diam_mm, network.path(pipe)] for pipe in network.pipes], set()
    for _ in range(400):
        a, b = (runs[i] for i in random.choice(len(runs), 2, replace=False))
        if a[0] == b[0] and a[1][-1] == b[1][0] and b[1][0] not in merged_at:
            merged_at.add(b[1][0])
            a[1] += b[1][1:]
            runs.remove(b)
    for _, path in runs:
        path[0], path[-1] = (tuple(np.add(end, random.uniform(-0.17, 0.17, 2))) for end in (path[0], path[-1]))
    runs = [runs[i] for i in random.permutation(len(runs))]
    return lines(*(path[:: random.choice([1, -1])] for _, path in runs), rows=[[f"DN{size:g}"] for size, _ in runs])


@pytest.mark.parametrize("seed", range(10))
def test_a_roughened_network_rebuilds_to_the_same_topology_and_pressures(seed):
    clean = random_grid(seed)
    layers = {
        "pipes": roughened(clean, np.random.default_rng(seed)),
        "junctions": points("id z q", *((j.xy, j.id, j.elev_m, j.demand_lps) for j in clean.junctions)),
        "sources": points("id head_m", (clean.reservoirs[0].xy, "R", clean.reservoirs[0].head_m)),
    }
    network = build_network(layers, replace(OPTIONS, junction_elevation_field="z", junction_demand_field="q")).network

    def edges(some):
        return sorted((*sorted((pipe.from_node, pipe.to_node)), pipe.diam_mm) for pipe in some.pipes)

    assert len(layers["pipes"].rows) < len(clean.pipes)
    assert edges(network) == edges(clean)
    order = [network.node_index[name] for name in clean.node_index]
    assert simulate(network).pressure_m[0, order] == pytest.approx(simulate(clean).pressure_m[0], abs=0.01)


def test_roughness_from_field_material_and_age(log):
    rows = [
        [100, 99, "CI", 1980],
        [100, None, "Cast iron", "1980-05-01"],
        [100, None, "uPVC", 50321],
        [100, None, "wood", 1990],
    ]
    pipes = lines(*([(10 * i, 0), (10 * i + 10, 0)] for i in range(4)), fields=("size", "c", "made", "laid"), rows=rows)
    options = replace(OPTIONS, roughness_field="c", material_field="made", year_field="laid")
    built = build_network({"pipes": pipes}, options, feedback=log)
    assert [pipe.roughness for pipe in built.network.pipes] == [99, 90, 146.875, 130]
    assert log.warned("wood")
    own = read_roughness(Layer("own", ["Material", "Age (years)", "Roughness"], [["wood", 0, 120], ["wood", 60, 100]]))
    assert build_network({"pipes": pipes}, options, own).network.pipes[3].roughness == 110


def test_no_data_is_never_zero():
    pipes = lines([(0, 0), (10, 0)], [(10, 0), (40, 0)])

    def levels(layer, options=OPTIONS, dem=None):
        built = build_network({"pipes": layer}, options, dem=dem)
        return built.network.graph.elevation, kinds(built.problems)

    def dem(xy):
        return np.where(xy[:, 0] == 10, -9999, 100 + xy[:, 0])

    assert levels(pipes, dem=dem) == (pytest.approx([100, math.nan, 140], nan_ok=True), {"missing_value", "no_source"})
    assert levels(pipes, replace(OPTIONS, fill_elevations=True), dem) == (
        pytest.approx([100, 110, 140]),
        {"interpolated", "no_source"},
    )
    assert levels(replace(pipes, heights=[[[5.0, 6.0]], [[0.0, 0.0]]]))[0] == pytest.approx(
        [5, 6, math.nan], nan_ok=True
    )
    assert "no_elevations" in levels(pipes)[1]


def test_missing_elevations_are_one_problem_in_any_language(monkeypatch):
    monkeypatch.setattr(messages, "_translate", lambda text: text.replace("'{field}'", "“{field}”"))
    assert messages.tr("field '{field}'", field="elev_m") == "field “elev_m”"
    built = build_network({"pipes": lines([(0, 0), (100, 0)])}, OPTIONS)
    assert kinds(built.problems) == {"no_elevations", "no_source"}


def test_demand_is_conserved():
    layers = {"pipes": lines([(0, 0), (100, 0)], [(100, 0), (400, 0)])}

    def demands(**options):
        return [
            junction.demand_lps for junction in build_network(layers, replace(OPTIONS, **options)).network.junctions
        ]

    assert demands(total_demand=28.8, demand_unit="m³/h") == pytest.approx([1, 4, 3])
    layers["customers"] = points("q", ((10, 5), 1.0), ((390, 900), 2.0), ((380, 0), None))
    assert demands(customer_demand_field="q") == pytest.approx([1, 0, 2])
    assert demands(total_demand=6) == pytest.approx([2, 0, 4])
    with pytest.raises(InputError, match="more than the total"):
        demands(customer_demand_field="q", total_demand=1)


@pytest.mark.parametrize("direction", [1, -1])
def test_sources_tanks_pumps_and_prvs(direction):
    layers = {
        "pipes": lines([(0, 0), (900, 0)][::direction], rows=[[400]]),
        "sources": points("id head_m", ((-20, 0), "Well", 30.0)),
        "pumps": points("id flow_lps head_m", ((200, 0.1), "Lift", 5.0, 50.0)),
        "prvs": points("id setting", ((600, 0), "Drop", 25.0), ((600, 70), "Lost", 25.0)),
        "customers": points("q", ((900, 0), 5.0)),
    }
    built = build_network(layers, replace(OPTIONS, customer_demand_field="q"), dem=lambda xy: np.full(len(xy), 10.0))
    heads = {node.xy[0]: head for node, head in zip(built.network.nodes, simulate(built.network).head_m[0])}
    assert [heads[x] for x in (0, 600, 900)] == pytest.approx([30, 80, 35], abs=0.02)
    assert [problem.feature for problem in built.problems if problem.severity == "error"] == ["Lost"]
    layers["tanks"] = points("id max_m", ((400, 0), "Tower", 8.0))
    (tank,) = build_network(
        layers, replace(OPTIONS, total_demand=1), dem=lambda xy: np.full(len(xy), 10.0)
    ).network.tanks
    assert (tank.elev_m, tank.init_m) == (10, 4)


GRID = random_grid(0)
STUB = replace(
    GRID,
    junctions=(*GRID.junctions, Junction("X", 5.0, 1.0, xy=(0.4, 50.0))),
    pipes=(*GRID.pipes, Pipe("Stub", "J1_0", "X", 90.0, 100.0, 130.0)),
)


@pytest.mark.parametrize(
    ("network", "kind", "feature"),
    [
        (STUB, "near_miss", "X"),
        (replace(STUB, pipes=GRID.pipes), "island", "X"),
        (replace(GRID, pipes=(*GRID.pipes, replace(GRID.pipes[3], id="Twin"))), "duplicate_pipe", "Twin"),
        (changed(GRID, "pipes", "P3", id="P4"), "duplicate_id", "P4"),
        (changed(GRID, "pipes", "P3", length_m=0.0), "zero_length", "P3"),
        (changed(GRID, "pipes", "P3", diam_mm=9999.0), "implausible", "P3"),
        (changed(GRID, "pipes", "P3", to_node="nowhere"), "unknown_node", "P3"),
        (replace(GRID, pipes=tuple(replace(p, diam_mm=p.diam_mm / 25.4) for p in GRID.pipes)), "wrong_unit", ""),
        (changed(GRID, "pipes", "Main", from_node="J0_0", to_node="R", status="cv"), "one_way", "Main"),
        (changed(GRID, "junctions", "J2_2", elev_m=200.0), "negative_pressure", "J2_2"),
    ],
)
def test_check_finds_and_places_each_kind(network, kind, feature):
    assert any((problem.kind, problem.feature) == (kind, feature) and problem.xy for problem in check_network(network))


def test_a_sound_network_has_no_problems(town):
    assert check_network(town.network) == []
