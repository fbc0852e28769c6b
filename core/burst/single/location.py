"""The result of locating a burst."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...frames import Table, table_of
from ...messages import listed, tr
from ...network.graph import distances_m
from ...network.model import Network
from ...numeric import column_means
from ...types import Bools, Floats, Ints
from .evidence import Evidence

WIDE_SHARE = 0.25
"""A search area with more of the network's length than this is no help to a crew. Our choice."""


class FittedLeak(NamedTuple):
    junction: int
    flow_lps: float
    """Negative for one that stopped."""


@dataclass(frozen=True)
class BurstLocation:
    """Every junction ranked as the place of one burst. Flows are in L/s, and misfits in m.

    Arrays follow ``network.junctions``, and hold NaN for a junction that never has water.
    """

    network: Network
    best: int
    flow_lps: Floats
    misfit_m: Floats
    rank: Floats
    plausible: Bools
    simulated: Bools
    """Whether the values come from exact runs, not from the linear screen."""
    evident: bool
    """False if no burst explains the readings about as well."""
    no_burst_misfit_m: float
    noise_m: float
    simulations: int
    convergence: list[tuple[int, float]]
    """Runs used, and the least misfit by then."""
    sensor_names: list[str]
    sensor_nodes: Ints
    times_s: Ints
    evidence: Evidence
    effect_m: Floats
    leaks: list[FittedLeak]
    """Those fitted together, the best junction's first."""
    doubt: str = ""
    """Why the answer should not be taken as one narrow area."""
    metered_lps: float | None = None

    @property
    def best_id(self) -> str:
        return self.network.junctions[self.best].id

    @property
    def best_end(self) -> Ints:
        """For each pipe, its better ranked end junction; -1 if neither has a rank."""
        graph = self.network.graph
        rank = np.full(graph.node_count, np.inf)
        rank[: graph.junction_count] = np.nan_to_num(self.rank, nan=np.inf)
        start, end = graph.start[: graph.pipe_count], graph.end[: graph.pipe_count]
        better = np.where(rank[start] <= rank[end], start, end)
        return np.where(np.isinf(rank[better]), -1, better)

    @property
    def plausible_pipes(self) -> Bools:
        return np.append(self.plausible, False)[self.best_end]

    @property
    def plausible_length_m(self) -> float:
        return float(self.network.graph.length[self.plausible_pipes].sum())

    @property
    def is_narrow(self) -> bool:
        is_short = self.plausible_length_m <= WIDE_SHARE * self.network.graph.length.sum()
        return not self.doubt and bool(is_short or self.plausible.sum() <= 2)

    @property
    def logger_as_good(self) -> str:
        """The logger that fell most, if the pipes nearest to it are no longer than the plausible ones."""
        graph, falls = self.network.graph, column_means(self.evidence.expected - self.evidence.measured)
        if np.count_nonzero(~np.isnan(falls)) < 2 or self.plausible.sum() <= 2:
            return ""
        live, fallen = np.flatnonzero(~np.isnan(falls)), int(np.nanargmax(falls))
        nearest = live[distances_m(graph, self.sensor_nodes[live]).argmin(axis=0)]
        is_own = (nearest[graph.start] == fallen) | (nearest[graph.end] == fallen)
        return self.sensor_names[fallen] if self.plausible_length_m >= graph.length @ is_own[: graph.pipe_count] else ""

    def junction_table(self) -> Table:
        """Each junction as the place of the burst: the flow that fits it in L/s, and the misfit in m."""
        numbers = {leak.junction: number for number, leak in enumerate(self.leaks, 1) if self.evident}
        return table_of(
            self.network.junctions,
            burst_rank=self.rank,
            burst_lps=self.flow_lps,
            misfit_m=self.misfit_m,
            plausible=self.plausible,
            simulated=self.simulated,
            leak=[numbers.get(junction, np.nan) for junction in range(len(self.rank))],
        )

    def pipe_table(self) -> Table:
        """A pipe takes the values of its better end."""
        best_end = self.best_end
        return table_of(
            self.network.pipes,
            burst_rank=np.append(self.rank, np.nan)[best_end],
            burst_lps=np.append(self.flow_lps, np.nan)[best_end],
            misfit_m=np.append(self.misfit_m, np.nan)[best_end],
            plausible=self.plausible_pipes,
        )

    def verdict(self) -> str:
        if not self.evident:
            none = tr(
                "No burst is evident: the readings are explained about as well without one. Do not send a crew on "
                "this ranking."
            )
            return f"{none} {self.doubt}".strip()
        found = tr(
            "The best fit is a burst of {flow:.2f} L/s at junction {id}. Plausible junctions: {count}, on {km:.2f} km "
            "of pipe.",
            flow=self.flow_lps[self.best],
            id=self.best_id,
            count=int(self.plausible.sum()),
            km=self.plausible_length_m / 1000,
        )
        sentences = ["" if self.is_narrow else self.doubt or tr("The sensors cannot narrow the burst down."), found]
        if logger := self.logger_as_good:
            text = tr("That is no better than searching around the logger that fell most, {name}.", name=logger)
            sentences.append(text)
        if self.metered_lps is not None:
            sentences.append(tr("Its flow is from the meters."))
        if len(self.leaks) > 1:
            junctions = self.network.junctions
            others = (f"{junctions[leak.junction].id} ({leak.flow_lps:.2f} L/s)" for leak in self.leaks[1:])
            sentences.append(tr("Fitted together with it: {names}.", names=listed(others)))
        return " ".join(filter(None, sentences))
