"""The ways in which a model may be wrong, as a hierarchical Gaussian prior.

    log resistance of a pipe  = overall + its kind + its size + its own
    log demand at a junction  = overall + its pressure zone + its area + its own

Each term is a standard deviation times a parameter x whose prior is N(0, 1). PRV settings, reservoir heads and each
instrument's bias have one parameter each. The deviations are our choices, for a model built from a register: they put
a group's Hazen-Williams C within about 30% and a junction's demand within about 35%.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import block_diag, csr_matrix, hstack, identity

from ..network.controls import controlled_links
from ..network.edit import with_status
from ..network.graph import distances_m, pressure_zone_labels
from ..network.model import Network
from ..types import Floats, Ints
from .roughness import roughened

RESISTANCE_SD = {"overall": 0.3, "kind": 0.3, "size": 0.35, "own": 0.3}
DEMAND_SD = {"overall": 0.1, "zone": 0.1, "area": 0.13, "own": 0.3}
SETTING_SD_M, SOURCE_SD_M = 3.0, 0.2
# Demand is changed by at most this factor either way.
_MOST_DEMAND_FACTOR = 4.0
# Pipes are of one size up to each of these diameters in mm, which lie between the usual ones.
SIZE_BOUNDS_MM = (70, 90, 115, 140, 175, 225, 275, 350, 475, 700)
# An area has about this many junctions, within these bounds on the number of areas.
_JUNCTIONS_AN_AREA, _AREAS = 70, (4, 20)


class Deviation(NamedTuple):
    """How one possible truth differs from the model, by id. Whatever it does not name stays as it is."""

    log_resistance: dict[str, float]
    demand_factor: dict[str, float]
    setting_m: dict[str, float]
    head_m: dict[str, float]
    statuses: dict[str, str]

    def applied(self, network: Network) -> Network:
        """To the model itself, or to a design made from it."""
        old, changes = [p.roughness for p in network.pipes], [self.log_resistance.get(p.id, 0.0) for p in network.pipes]
        new = roughened(network.options.headloss, np.array(old), network.graph.diameter, np.array(changes))
        roughness = np.where(np.equal(changes, 0), old, new).tolist()
        factors, shifts = self.demand_factor, self.setting_m
        changed = replace(
            network,
            pipes=tuple(replace(pipe, roughness=value) for pipe, value in zip(network.pipes, roughness)),
            junctions=tuple(replace(j, demand_lps=j.demand_lps * factors.get(j.id, 1)) for j in network.junctions),
            further_demands=tuple(
                replace(d, demand_lps=d.demand_lps * factors.get(d.junction, 1)) for d in network.further_demands
            ),
            valves=tuple(
                replace(v, setting=max(v.setting + shifts[v.id], 0.0)) if v.id in shifts else v for v in network.valves
            ),
            reservoirs=tuple(replace(r, head_m=r.head_m + self.head_m.get(r.id, 0)) for r in network.reservoirs),
        )
        for status in set(self.statuses.values()):
            changed = with_status(changed, {name for name, own in self.statuses.items() if own == status}, status)
        return changed


NO_DEVIATION = Deviation({}, {}, {}, {}, {})


class Errors(NamedTuple):
    """The same in a network's own numbering, with the biases of the instruments."""

    log_resistance: Floats
    log_demand: Floats
    setting_m: Floats
    head_m: Floats
    bias: Floats

    @property
    def demand_factor(self) -> Floats:
        return np.exp(self.log_demand).clip(1 / _MOST_DEMAND_FACTOR, _MOST_DEMAND_FACTOR)


class Prior:
    """``kinds`` gives each pipe's group, such as its material and age. ``bias_sd`` has a value for each instrument."""

    def __init__(self, network: Network, kinds: Sequence[str], bias_sd: Floats) -> None:
        graph, controlled = network.graph, controlled_links(network)
        self.network, self.kinds = network, list(kinds)
        self.sizes = np.searchsorted(SIZE_BOUNDS_MM, graph.diameter)
        zones = pressure_zone_labels(graph)[graph.junctions]
        self.areas = _areas(network, zones)
        regulates = graph.of_type("PRV", "PSV") & graph.one_way
        self.valves = np.flatnonzero(regulates & [link.id not in controlled for link in network.links])
        """Those whose setting is uncertain. One that a control sets is left alone."""
        self.mean_multipliers = np.array(
            [np.mean(network.patterns.get(r.pattern) or 1) or 1 for r in network.reservoirs]
        )
        blocks = [
            _terms(RESISTANCE_SD, kind=self.kinds, size=self.sizes),
            _terms(DEMAND_SD, zone=zones, area=self.areas),
            SETTING_SD_M * identity(len(self.valves)),
            SOURCE_SD_M * identity(len(network.reservoirs)),
            identity(len(bias_sd)).multiply(bias_sd),
        ]
        self.spread = block_diag(blocks, format="csr")
        """The errors, end to end, are this matrix times x."""
        self.size = self.spread.shape[1]
        self._ends = np.cumsum([block.shape[0] for block in blocks])[:-1]
        self.heavy_tailed = np.arange(self.size) >= self.size - len(bias_sd) - len(self.valves) - len(
            network.reservoirs
        )
        """Settings, heads and biases are now and then wrong by far more than usual."""

    def errors(self, x: Floats) -> Errors:
        return Errors(*np.split(self.spread @ x, self._ends))

    def deviation(self, x: Floats, statuses: dict[str, str]) -> Deviation:
        errors, network = self.errors(x), self.network

        def by_id(elements: Iterable[Any], values: Floats) -> dict[str, float]:
            return {element.id: value for element, value in zip(elements, values.tolist())}

        return Deviation(
            by_id(network.pipes, errors.log_resistance),
            by_id(network.junctions, errors.demand_factor),
            by_id((network.links[link] for link in self.valves), errors.setting_m),
            by_id(network.reservoirs, errors.head_m / self.mean_multipliers),
            statuses,
        )


def kinds_by_roughness(network: Network) -> list[str]:
    """Where nothing else tells them, the model's own roughness stands for material and age."""
    return [f"{float(f'{pipe.roughness:.2g}'):g}" for pipe in network.pipes]


def indicators(labels: Sequence[str] | Ints) -> csr_matrix:
    """A row for each label, and a column for each of their values."""
    numbers = np.unique(labels, return_inverse=True)[1]
    return csr_matrix((np.ones(len(numbers)), (np.arange(len(numbers)), numbers)))


def _terms(deviations: dict[str, float], **labels: Any) -> csr_matrix:
    count = len(next(iter(labels.values())))
    every = {"overall": np.zeros(count, dtype=int), **labels, "own": np.arange(count)}
    return hstack([deviations[level] * indicators(some) for level, some in every.items()])


def _areas(network: Network, zones: Ints) -> Ints:
    """Each junction goes to the nearest, along the pipes, of some junctions far apart, and stays within its zone."""
    graph = network.graph
    distances = [distances_m(graph, np.array([network.node_index[min(j.id for j in network.junctions)]]))[0]]
    for _ in range(int(np.clip(graph.junction_count // _JUNCTIONS_AN_AREA, *_AREAS))):
        nearest = np.min(distances[1:] or distances, axis=0)[graph.junctions]
        distances.append(distances_m(graph, np.array([nearest.argmax()]))[0])
    cells = np.argmin(distances[1:], axis=0)[graph.junctions]
    return np.unique(zones * len(distances) + cells, return_inverse=True)[1]
