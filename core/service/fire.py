"""The pressure that is left at a junction while it gives a fire flow."""

from __future__ import annotations

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.engine import Engine
from ..hydraulics.snapshot import snapshot, supplied_state
from ..messages import listed, tr
from ..network.model import Network
from ..types import Floats, Ints

CUSTOMARY_FLOW_LPS, CUSTOMARY_PRESSURE_M = 32.0, 14.0
# Where no fire flow was asked for, the comparison is of this many junctions at most.
_SAMPLE = 300


class FireEngine(Engine):
    """Opened on a snapshot."""

    def __init__(self, steady: Network, flow_lps: float, feedback: Feedback) -> None:
        steady, self._live = supplied_state(steady)
        super().__init__(steady, 1e-3, feedback)
        self._flow, self._feedback = flow_lps, feedback
        self._demand = np.array([junction.demand_lps for junction in steady.junctions])
        self.project.set_demands(0, np.arange(len(self._demand)), self._demand / self.units.flow)

    def residual_m(self, junction: int) -> float:
        """Minus infinity if the junction is cut off, or the network does not balance."""
        self._feedback.step()
        if not self._live[junction]:
            return -np.inf
        one = np.array([junction])
        self.project.set_demands(0, one, (self._demand[one] + self._flow) / self.units.flow)
        balanced = self.solve_with_retries()
        self.project.set_demands(0, one, self._demand[one] / self.units.flow)
        head = self.node_reader(en.HEAD, one, self.units.length)()[0]
        return (
            float(head - self.graph.elevation[junction]) * self.network.options.specific_gravity
            if balanced
            else -np.inf
        )

    def residuals_m(self, junctions: Ints) -> Floats:
        return np.array([self.residual_m(junction) for junction in junctions.tolist()])


def warn_of_lost_fire_flow(
    before: Network,
    after: Network,
    time_s: int,
    flow_lps: float | None,
    pressure_m: float,
    feedback: Feedback,
    after_s: int | None = None,
) -> list[str]:
    """Compares two networks at that time, and returns the junctions that no longer give the flow."""
    names = [junction.id for junction in before.junctions if junction.id in after.node_index]
    if not flow_lps:
        names = names[:: len(names) // _SAMPLE + 1]
    flow, quiet = flow_lps or CUSTOMARY_FLOW_LPS, feedback.part(0, 0, quiet=True)
    count = len(names)
    passing = []
    for network, time in ((before, time_s), (after, time_s if after_s is None else after_s)):
        with FireEngine(snapshot(network, time, quiet), flow, quiet) as engine:
            names = [name for name in names if engine.residual_m(network.node_index[name]) >= pressure_m]
        passing.append(names)
    lost = sorted(set(passing[0]) - set(passing[1]))
    text = tr(
        "Fire flow: of {count} junctions tried, {before} give {flow:g} L/s at {pressure:g} m today, and {after} of "
        "those still do.",
        count=count,
        before=len(passing[0]),
        flow=flow,
        pressure=Pressure(pressure_m),
        after=len(passing[1]),
    )
    if lost:
        feedback.warn(
            " ".join(
                [
                    text,
                    tr("It is lost at {names}.", names=listed(lost)),
                    "" if flow_lps else tr("Set 'Fire flow' to keep it."),
                ]
            ).strip()
        )
    else:
        feedback.info(text)
    return lost


def needed_pressures(today_m: Floats, pressure_m: float, everywhere: bool) -> Floats:
    """From what each junction keeps today while it gives the flow."""
    kept = np.where(today_m >= pressure_m, np.clip(today_m - 0.01, pressure_m, pressure_m + FIRE_MARGIN_M), np.nan)
    return np.where(np.isfinite(today_m), pressure_m + 0.01, np.nan) if everywhere else kept


# Tank levels differ a little under a new design, so this much is kept in hand where today has it.
FIRE_MARGIN_M = 1.0
