"""A made-up hillside town, drawn from a seed: one pumped zone over 100 m of relief, with a tank at the top.

Coordinates are metres in ``CRS``. Nothing here needs QGIS.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import minimum_spanning_tree

from ..core.building.attributes import BUILT_IN_ROUGHNESS
from ..core.feedback import LOG
from ..core.geometry.lines import path_length, point_at
from ..core.hydraulics.simulation import run
from ..core.io.tables.layer import Layer
from ..core.io.vocabulary.materials import material_of
from ..core.network.elements import Curve, Demand, Junction, Pipe, Pump, Reservoir, Tank
from ..core.network.model import Network, Options
from ..core.sizing.forest import Forest
from ..core.units import DAY

CRS = "EPSG:32648"
ORIGIN = np.array([648_000.0, 3_281_000.0])
YEAR = 2025
DEMAND_LPS = 62.0
BURST_JUNCTION, BURST_LPS = "J58", 6.0
DAILY_PATTERN = (
    0.45,
    0.4,
    0.38,
    0.38,
    0.48,
    0.8,
    1.3,
    1.6,
    1.45,
    1.2,
    1.1,
    1.15,
    1.25,
    1.15,
    1.0,
    0.98,
    1.05,
    1.3,
    1.5,
    1.45,
    1.25,
    1.0,
    0.8,
    0.58,
)
_YEARS_ON_RECORD = 20
_COLUMNS, _ROWS, _SPINE = 20, 13, 8
_SIZES = np.array([80, 100, 150, 200, 250, 300, 350])


@dataclass(frozen=True)
class Town:
    network: Network
    register: Layer
    """Material, year and breaks, a row a pipe."""
    layers: dict[str, Layer]
    """Streets, isolation valves, customers, sensors and breaks, and the raw lines and source of an asset register."""


def _bend(x: Any) -> Any:
    return 150 * np.sin(x / 520 + 0.5) + 45 * np.sin(x / 210)


def ground(points: Any) -> Any:
    """The hill rises northward from the river, with a spur and a hollow."""
    x, y = (np.asarray(points) - ORIGIN).T
    climb = (y - _bend(x)) / 1320
    return 212 + 98 * (0.75 * climb + 0.25 * climb * np.abs(climb)) + 5 * np.sin(x / 330 + 1) * np.sin(3 * climb)


def _place(column: float, row: float) -> tuple[float, float]:
    x = 125 * column + 16 * np.sin(0.9 * row + 0.5 * column) + 9 * row
    return tuple((ORIGIN + np.array([x, 110 * row + _bend(x) + 9 * np.sin(1.3 * column + row)])).round(2).tolist())


def _street_plan(
    rng: np.random.Generator,
) -> tuple[list[tuple[int, int]], list[tuple[int, int]], list[tuple[int, int]]]:
    """Crossroads, every street between them, and the streets that have a pipe."""
    cells = [
        (c, r)
        for r in range(_ROWS)
        for c in range(_COLUMNS)
        if abs(c - 9.3) <= 10.2 - 0.45 * r + rng.uniform(-0.7, 0.7)
    ]
    index = {cell: number for number, cell in enumerate(cells)}
    streets = [(index[c, r], index[other]) for c, r in cells for other in ((c + 1, r), (c, r + 1)) if other in index]
    need = np.array(
        [
            0.1
            if cells[a][0] == cells[b][0] == _SPINE or cells[a][1] == cells[b][1] in (2, 7)
            else rng.uniform(0.2, 1.2) + 0.5 * (cells[a][1] != cells[b][1])
            for a, b in streets
        ]
    )
    tree = minimum_spanning_tree(csr_matrix((need, tuple(np.array(streets).T)), shape=(len(cells),) * 2))
    piped = [street for street, value in zip(streets, need) if tree[street] or value < 1.12]
    return cells, streets, piped


def make_town(seed: int = 7) -> Town:
    rng = np.random.default_rng(seed)
    cells, streets, piped = _street_plan(rng)

    def path(a: int, b: int) -> list[tuple[float, float]]:
        return [_place(*point) for point in np.linspace(cells[a], cells[b], 4)]

    xy = [_place(*cell) for cell in cells]
    shares = rng.gamma(3, size=len(cells)) * np.array([1.5 - row / _ROWS for _, row in cells])
    demands = (DEMAND_LPS * shares / shares.sum()).round(3).tolist()
    junctions = [
        Junction(f"J{n + 1}", round(float(ground(p)), 1), d, "day", xy=p) for n, (p, d) in enumerate(zip(xy, demands))
    ]
    pipes = [
        Pipe(f"P{n + 1}", f"J{a + 1}", f"J{b + 1}", vertices=tuple(path(a, b)[1:-1])) for n, (a, b) in enumerate(piped)
    ]
    foot, top = junctions[cells.index((_SPINE, 0))], junctions[cells.index((_SPINE, _ROWS - 1))]
    outlet = Junction("Outlet", 205.0, xy=_place(_SPINE, -1))
    works, tank = (
        Reservoir("Works", 204.0, xy=_place(_SPINE, -1.3)),
        Tank("Hilltop", 346.0, 3.0, 0.5, 6.0, 20.0, xy=_place(_SPINE, _ROWS + 1.6)),
    )
    pipes += [Pipe("Rising_main", outlet.id, foot.id), Pipe("Tank_main", top.id, tank.id)]
    network = Network(
        (*junctions, outlet),
        (works,),
        (tank,),
        tuple(pipes),
        (Pump("High_lift", works.id, outlet.id, curve="High_lift"),),
        patterns={"day": DAILY_PATTERN},
        curves={"High_lift": Curve("pump", ((74.0, 152.0),))},
        controls=("LINK High_lift CLOSED IF NODE Hilltop ABOVE 5.8", "LINK High_lift OPEN IF NODE Hilltop BELOW 3.5"),
        options=Options(duration=DAY),
        title="Hill town, a made-up example",
    )
    network, register = _with_assets(
        network, [cells[a][0] == cells[b][0] == _SPINE for a, b in piped] + [True, True], rng
    )
    layers = {
        "streets": Layer("", ["name"], [[None]] * len(streets), [[path(a, b)] for a, b in streets]),
        **_field_layers(network, register, rng),
    }
    return Town(network, register, layers)


def _with_assets(network: Network, on_spine: list[bool], rng: np.random.Generator) -> tuple[Network, Layer]:
    """The town grew outward from the works, and its oldest mains were sized for a smaller one."""
    paths = [network.path(pipe) for pipe in network.pipes]
    lengths = np.array([round(path_length(path), 1) for path in paths])
    routes = np.append(lengths * np.where(on_spine, 0.05, 1), 0.01)
    flows = np.abs(
        Forest(network.graph, routes, shortest_paths=True).flows(np.array([j.demand_lps for j in network.junctions]))
    )
    pipes, rows = [], []
    for pipe, path, length, flow, is_spine in zip(network.pipes, paths, lengths.tolist(), flows, on_spine):
        distance = float(np.hypot(*(path[0] - network.graph.xy[len(network.junctions)])))
        year = int(np.clip(1952 + distance / 30 + rng.normal(0, 6), 1950, 2020))
        material = (
            "CI"
            if year < 1975
            else "DI"
            if is_spine or flow > 4
            else "AC"
            if year < 1985
            else "PVC"
            if year < 2002
            else "PE"
        )
        size = (
            300
            if is_spine
            else _SIZES[np.searchsorted(_SIZES, (40 if year < 1975 else 60) * np.sqrt(flow))]
            + 20 * (flow < 1.7 and year >= 1975)
        )
        pipes.append(
            replace(
                pipe,
                length_m=length,
                diam_mm=float(size),
                roughness=round(BUILT_IN_ROUGHNESS.roughness(str(material_of(material)), YEAR - year)),
            )
        )
        rows.append([material, year, int(rng.poisson(length * (YEAR - year) ** 2 / 6e5))])
    return replace(network, pipes=tuple(pipes)), Layer("", ["material", "year", "breaks"], rows)


def _field_layers(network: Network, register: Layer, rng: np.random.Generator) -> dict[str, Layer]:
    valves, customers = Layer("", ["id", "closed", "unusable"], []), Layer("", ["id"], [])
    raw = Layer("", ["asset_id", "size", "material", "laid"], [])
    for pipe, (material, year, _) in zip(network.pipes, register.rows):
        path = network.path(pipe)
        for share in (8 / pipe.length_m, 1 - 8 / pipe.length_m):
            if rng.random() < 0.55 or "main" in pipe.id:
                valves.rows.append([f"V{len(valves.rows) + 1}", 0, int(rng.random() < 0.03 and "main" not in pipe.id)])
                valves.shapes.append([[point_at(path, share)]])
        for share in rng.uniform(0.15, 0.85, 3 * ("main" not in pipe.id)):
            customers.rows.append([f"C{len(customers.rows) + 1}"])
            customers.shapes.append([[tuple(np.add(point_at(path, share), rng.choice([-12, 12], 2)).tolist())]])
        if pipe.id != "Tank_main":
            raw.rows.append(
                [
                    pipe.id,
                    f"DN{pipe.diam_mm:g}" if material in ("CI", "DI") else f"{material}{pipe.diam_mm:g}-PN16",
                    material,
                    year,
                ]
            )
            raw.shapes.append(
                [[tuple(point) for point in (path + rng.uniform(-0.12, 0.12, (len(path), 2))).round(2).tolist()]]
            )
    xy = network.graph.xy[: len(network.junctions) - 1]
    chosen = [0]
    while len(chosen) < 14:
        chosen.append(int(np.hypot(*(xy[:, None] - xy[chosen]).T).min(axis=0).argmax()))
    sensors = Layer(
        "", ["name"], [[network.junctions[j].id] for j in chosen], [[[tuple(xy[j].tolist())]] for j in chosen]
    )
    source = Layer("", ["name", "head_m"], [["Works", 352.0]], [[[network.path(network.pipes[-2])[0]]]])
    return {
        "isolation_valves": valves,
        "customers": customers,
        "sensors": sensors,
        "breaks": _dated_breaks(network, register),
        "raw_pipes": raw,
        "raw_source": source,
    }


def _dated_breaks(network: Network, register: Layer) -> Layer:
    """The register's counts, spread over the years on record."""
    rng, breaks = np.random.default_rng(3), Layer("", ["id", "pipe", "date"], [])
    for pipe, (_, laid, count) in zip(network.pipes, register.rows):
        start = datetime(max(laid + 1, YEAR - _YEARS_ON_RECORD), 1, 1)
        for days in np.sort(rng.integers(0, max((datetime(YEAR, 1, 1) - start).days, 1), count)).tolist():
            breaks.rows.append([f"B{len(breaks.rows) + 1}", pipe.id, str((start + timedelta(days=days)).date())])
            breaks.shapes.append([[point_at(network.path(pipe), rng.uniform(0.1, 0.9))]])
    return breaks


def logger_tables(town: Town, seed: int = 7) -> dict[str, Layer]:
    """A quiet day and a day with a burst, from a town whose pipes differ a little from the model's."""
    rng, truth = _truth(town, seed)
    burst = replace(truth, further_demands=(Demand(BURST_JUNCTION, BURST_LPS),))
    return {
        "reference": logged(town, truth, datetime(YEAR, 5, 13), np.arange(0, DAY, 900), rng)[0],
        "readings": logged(town, burst, datetime(YEAR, 5, 14), np.arange(0, DAY, 900), rng)[0],
    }


def record_tables(town: Town, seed: int = 7) -> dict[str, Layer]:
    """Four weeks by the hour, in which the same burst begins on the sixteenth day."""
    rng, truth = _truth(town, seed)
    steps = 28 * DAY // truth.options.pattern_timestep
    began = tuple(float(step >= steps * 15.3 / 28) for step in range(steps))
    leaking = replace(
        truth,
        further_demands=(Demand(BURST_JUNCTION, BURST_LPS, "burst"),),
        patterns={**truth.patterns, "burst": began},
    )
    pressures, flows = logged(town, leaking, datetime(YEAR, 6, 1), np.arange(0, 28 * DAY, 3600), rng)
    return {"record": pressures, "record_flows": flows}


def _truth(town: Town, seed: int) -> tuple[np.random.Generator, Network]:
    rng = np.random.default_rng(seed)
    pipes = tuple(replace(p, roughness=p.roughness * rng.uniform(0.92, 1.08)) for p in town.network.pipes)
    return rng, replace(town.network, pipes=pipes).with_options(hydraulic_timestep=900)


def logged(town: Town, truth: Network, start: datetime, times: Any, rng: np.random.Generator) -> list[Layer]:
    """The sensors' pressures; and the pumps' flows with the tanks' levels."""
    result, sensors = run(truth, times, LOG), town.layers["sensors"].column("name")
    pumps, tanks = [pump.id for pump in truth.pumps], [tank.id for tank in truth.tanks]
    pressure = result.pressure_m[:, [truth.node_index[name] for name in (*sensors, *tanks)]]
    noisy = pressure[:, : len(sensors)] + rng.normal(0, 0.04, (len(times), len(sensors)))
    metered = np.hstack([result.flow_lps[:, [truth.link_index[name] for name in pumps]], pressure[:, len(sensors) :]])
    stamps = [str(start + timedelta(seconds=seconds)) for seconds in times.tolist()]
    return [
        Layer("", ["time", *names], [[stamp, *row] for stamp, row in zip(stamps, values.round(2).tolist())])
        for names, values in ((sensors, noisy), (pumps + tanks, metered))
    ]
