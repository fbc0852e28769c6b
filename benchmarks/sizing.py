"""Pipe sizing on the public design problems, beside pymoo's NSGA-II."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import wntr

from mainstay.core import SizingOptions, read_catalogue, read_inp, read_table, size_pipes, write_inp
from mainstay.core.hydraulics.engine import Engine
from mainstay.core.hydraulics.pool import Pool
from mainstay.core.hydraulics.snapshot import at_demands_of
from mainstay.core.network.model import Network
from mainstay.core.prices import built_in_for
from mainstay.core.sizing.options import Pick
from mainstay.core.sizing.problem import SizingProblem
from mainstay.core.sizing.sizing import with_sizes_to_start

from .common import QUIET, plain_wntr, table, timed

# The least pressure, the highest velocity, and the cheapest known design.
PROBLEMS = {
    "two-loop": (30, None, 419_000),
    "hanoi": (30, None, 6_081_128),
    "modena": (20, 2.0, 2_539_438),
    "balerma": (20, None, 1_923_426),
}
SOLVES, SEEDS = 50_000, 5


def load(data: Path, name: str) -> tuple[Network, SizingOptions, Any]:
    folder = data / "design" / name
    limits = folder / "max_pressure.csv"
    options = SizingOptions(
        catalogue=read_catalogue(read_table(folder / "catalogue.csv", QUIET)),
        service_pressure_m=PROBLEMS[name][0],
        max_velocity_ms=PROBLEMS[name][1],
        junction_max_pressure_m={node: float(value) for node, value in read_table(limits, QUIET).rows}
        if limits.exists()
        else {},
        evaluations=SOLVES,
        pick=Pick.CHEAPEST,
    )
    return (
        read_inp(folder / "network.inp", QUIET),
        options,
        np.loadtxt(folder / "pareto_front.csv", delimiter=",", skiprows=1) * [1e6, 1],
    )


def hypervolume_share(cost: Any, resilience: Any, known: Any) -> float:
    """In percent of the best known front's, from that front's highest cost and lowest resilience."""

    def volume(x: Any, y: Any) -> float:
        order = np.argsort(x)
        x, y = (
            np.minimum(x[order], known[:, 0].max()),
            np.maximum.accumulate(np.maximum(y[order] - known[:, 1].min(), 0)),
        )
        return float(np.diff(np.append(x, known[:, 0].max())) @ y)

    return 100 * volume(cost, resilience) / volume(*known.T)


def meets_limits(network: Network, options: SizingOptions) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        write_inp(network, Path(folder, "design.inp"), QUIET)
        results = plain_wntr(wntr.network.WaterNetworkModel(str(Path(folder, "design.inp"))))
    pressure = results.node["pressure"].iloc[0]
    return bool(
        all(pressure[d.junction] >= options.service_pressure_m for d in network.demands if d.demand_lps > 0)
        and all(pressure[node] <= limit for node, limit in options.junction_max_pressure_m.items())
        and results.link["velocity"].iloc[0].max() <= (options.max_velocity_ms or np.inf)
    )


def our_rows(data: Path, names: Any = PROBLEMS, seeds: int = SEEDS) -> Iterator[tuple[Any, ...]]:
    for name in names:
        network, options, known = load(data, name)
        runs = []
        for seed in range(1, seeds + 1):
            result, seconds = timed(partial(size_pipes, network, replace(options, seed=seed), QUIET))
            front = result.front
            runs.append(
                (
                    front.capital[0],
                    hypervolume_share(front.capital, front.resilience, known),
                    seconds,
                    100 * front.epanet_seconds / seconds,
                    meets_limits(result.network, options),
                )
            )
        cost, volume, seconds, share, _ = np.median(runs, axis=0)
        yield (
            name,
            cost,
            100 * (cost / PROBLEMS[name][2] - 1),
            100 * (max(runs)[0] / PROBLEMS[name][2] - 1),
            volume,
            seconds,
            share,
            all(run[4] for run in runs),
        )


def design_problems(data: Path) -> None:
    header = (
        "Problem",
        "Cheapest",
        "Above the best known (%)",
        "Worst seed (%)",
        "Hypervolume (%)",
        "Seconds",
        "In EPANET (%)",
        "WNTR confirms",
    )
    table(f"Sizing, {SOLVES:,} solves, median of {SEEDS} seeds", header, our_rows(data))


def _pymoo_front(network: Network, options: SizingOptions, seed: int) -> Any:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import SizingProblem as PymooProblem
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling
    from pymoo.optimize import minimize

    catalogue = options.catalogue or built_in_for(network)
    steady = at_demands_of(with_sizes_to_start(network, options, catalogue), 0)
    with Pool(lambda: Engine(steady), 1) as pool:
        ours = SizingProblem(steady, options, catalogue, pool, QUIET)

        class Wrapped(PymooProblem):
            def _evaluate(self, genes: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
                designs = ours.evaluate(genes.astype(int))
                out["F"], out["G"] = np.column_stack([designs.cost, designs.merit]), designs.violation

        whole = {"vtype": float, "repair": RoundingRepair()}
        algorithm = NSGA2(
            100, sampling=IntegerRandomSampling(), crossover=SBX(eta=15, **whole), mutation=PM(eta=20, **whole)
        )
        problem = Wrapped(n_var=len(ours.sized), n_obj=2, n_ieq_constr=1, xl=0, xu=len(ours.sizes) - 1, vtype=int)
        return minimize(problem, algorithm, ("n_eval", SOLVES), seed=seed).F


def pymoo_beside(data: Path) -> None:
    def row(name: str) -> tuple[Any, ...]:
        network, options, known = load(data, name)
        fronts = [_pymoo_front(network, options, seed) for seed in range(1, SEEDS + 1)]
        cost, volume = np.median(
            [
                (np.inf, 0) if f is None else (f[:, 0].min(), hypervolume_share(f[:, 0], -f[:, 1], known))
                for f in fronts
            ],
            axis=0,
        )
        return name, cost, 100 * (cost / PROBLEMS[name][2] - 1), volume

    table(
        "pymoo's NSGA-II, same engine, limits, budget and seeds",
        ("Problem", "Cheapest", "Above the best known (%)", "Hypervolume (%)"),
        map(row, PROBLEMS),
    )


BENCHMARKS = (design_problems, pymoo_beside)
