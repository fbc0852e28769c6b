"""Heads and flows at the reporting times."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..frames import Table, table_of
from ..messages import InputError, listed, require, tr
from ..network.model import Network
from ..types import Bools, Floats, Ints
from ..units import HOUR
from .demands import MAX_VALUES, check_hour, through_its_cycle
from .friction import velocity
from .period import PeriodEngine

AT_THE_START = np.zeros(1, dtype=int)


@dataclass(frozen=True)
class Simulation:
    """Heads in m and flows in L/s: a row a time, and a column a node or link of ``network``.

    A cut-off node has NaN for its head; a step that did not balance is NaN throughout.
    """

    network: Network
    times_s: Ints
    head_m: Floats
    flow_lps: Floats
    balanced: Bools
    row: int = 0
    """The row of the hour of interest."""
    unreported_m: Floats | None = None
    """Where steps were solved between these rows, each node's least and greatest pressure over them all."""

    @property
    def pressure_m(self) -> Floats:
        return self.network.pressures(self.head_m)

    @property
    def pressure_range_m(self) -> tuple[Floats, Floats]:
        """Each node's lowest and highest over the run, while it has supply."""
        pressures = self.pressure_m if self.unreported_m is None else self.unreported_m
        return np.fmin.reduce(pressures), np.fmax.reduce(pressures)

    def at_times(self, times_s: Ints) -> Simulation:
        """Only the rows of those times, among which is the hour of interest. The range of pressures stays."""
        rows = np.isin(self.times_s, times_s)
        row, extremes = int(rows[: self.row].sum()), np.array(self.pressure_range_m)
        return Simulation(
            self.network, times_s, self.head_m[rows], self.flow_lps[rows], self.balanced[rows], row, extremes
        )

    @property
    def pipe_flow_lps(self) -> Floats:
        return self.flow_lps[:, : len(self.network.pipes)]

    @property
    def velocity_ms(self) -> Floats:
        return velocity(self.pipe_flow_lps, self.network.graph.diameter)

    @property
    def head_loss_m(self) -> Floats:
        """Along each pipe; zero where nothing flows."""
        graph, pipes = self.network.graph, len(self.network.pipes)
        drop = np.abs(self.head_m[:, graph.start[:pipes]] - self.head_m[:, graph.end[:pipes]])
        return np.where(self.pipe_flow_lps == 0, 0.0, drop)

    def junction_table(self) -> Table:
        """Head and pressure at the hour of interest, and the least and greatest pressure of the run, in m."""
        count = len(self.network.junctions)
        lowest, highest = self.pressure_range_m
        return table_of(
            self.network.junctions,
            head_m=self.head_m[self.row, :count],
            press_m=self.pressure_m[self.row, :count],
            pmin_m=lowest[:count],
            pmax_m=highest[:count],
        )

    def pipe_table(self) -> Table:
        """Flow in L/s, velocity in m/s and head loss in m/km, at the hour of interest."""
        return table_of(
            self.network.pipes,
            flow_lps=self.pipe_flow_lps[self.row],
            vel_ms=self.velocity_ms[self.row],
            loss_m_km=1000 * self.head_loss_m[self.row] / self.network.graph.length,
        )


def with_duration(network: Network, duration_h: float | None, hour: float | None, feedback: Feedback) -> Network:
    if duration_h is None:
        return through_its_cycle(network, hour, feedback)
    check_hour(duration_h)
    return network.with_options(duration=round(duration_h * HOUR))


def run(network: Network, times: Ints, feedback: Feedback, needed: int | None = None) -> Simulation:
    """Solve a checked network at the sorted ``times``. It is an error if the ``needed`` one does not balance."""
    graph = network.graph
    require(
        len(times) * (graph.node_count + graph.link_count) <= MAX_VALUES,
        tr(
            "{steps} steps of this network pass the limit of {limit:,} results. Shorten the duration or lengthen the "
            "report step.",
            steps=len(times),
            limit=MAX_VALUES,
        ),
    )
    heads, flows = np.full((len(times), graph.node_count), np.nan), np.full((len(times), graph.link_count), np.nan)
    balanced, solved_at = np.zeros(len(times), dtype=bool), np.zeros(len(times), dtype=int)
    with PeriodEngine(network, times[-1], feedback=feedback) as engine:
        for step in engine.steps_at(times, feedback):
            rows = step.rows
            balanced[rows], solved_at[rows] = step.balanced, step.time
            heads[rows] = np.where(step.lasting, engine.heads(), np.nan)
            flows[rows] = np.where(step.lasting[graph.start] & step.lasting[graph.end], engine.flows(), 0.0)
    heads[~balanced] = flows[~balanced] = np.nan
    row = 0 if needed is None else int(np.searchsorted(times, needed))
    failed = sorted(set(solved_at[~balanced].tolist()))
    if not balanced.any() or (needed is not None and not balanced[row]):
        raise InputError(engine.unbalanced_message(failed))
    if failed:
        feedback.warn(engine.unbalanced_message(failed) + " " + tr("Those steps are left out."))
    engine.report_run(failed, feedback)
    result = Simulation(network, times, heads, flows, balanced, row)
    pressure = result.pressure_m[balanced, : graph.junction_count]
    warn_of_supply(network, np.isnan(pressure).any(axis=0), np.fmin.reduce(pressure), feedback)
    return result


def warn_of_supply(network: Network, cut_off: Bools, pressure: Floats, feedback: Feedback) -> None:
    """Both arrays hold one value a junction."""
    if cut_off.any():
        feedback.warn(
            tr(
                "Closed or one-way links, or empty tanks, cut off these junctions: {names}. While cut off they draw "
                "no water and have no pressure.",
                names=listed(network.junctions[j].id for j in np.flatnonzero(cut_off)),
            )
        )
    negative = np.flatnonzero(pressure < -0.01)
    if len(negative):
        feedback.warn(
            tr(
                "Pressure is negative, down to {lowest:.1f} m, at {names}. Check elevations, diameters, demands and "
                "source heads.",
                lowest=Pressure(pressure[negative].min()),
                names=listed(network.junctions[j].id for j in negative[np.argsort(pressure[negative])]),
            )
        )
