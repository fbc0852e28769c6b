"""The pressure that is left at a junction while it gives a fire flow."""

from __future__ import annotations

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..hydraulics.engine import DEFAULT_ACCURACY, Engine
from ..hydraulics.snapshot import snapshot, supplied_state
from ..messages import listed, tr
from ..network.model import Network
from ..types import Floats, Ints

CUSTOMARY_FLOW_LPS = 32.0
"""500 gpm."""
FIRE_MARGIN_M = 1.0
"""Tank levels differ a little under a new design, so this much is kept in hand where today has it. Our choice."""
# The solver's noise in a residual pressure.
_NOISE_M = 0.01
# Where no fire flow was asked for, the comparison is of this many junctions at most.
_SAMPLE = 300


class FireEngine(Engine):
    """Opened on a snapshot."""

    def __init__(self, steady: Network, flow_lps: float, feedback: Feedback) -> None:
        steady, self._live = supplied_state(steady)
        super().__init__(steady, DEFAULT_ACCURACY, feedback)
        self.flow_lps, self._feedback = flow_lps, feedback

    def residual_m(self, junction: int) -> float:
        """Minus infinity if the junction is cut off, or the network does not balance."""
        self._feedback.step()
        if not self._live[junction]:
            return -np.inf
        self.set_extra_demand(junction, self.flow_lps)
        balanced = self.solve_with_retries()
        self.set_extra_demand(junction, 0.0)
        return float(self.pressure_reader(np.array([junction]))()[0]) if balanced else -np.inf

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
    flow, quiet = flow_lps or CUSTOMARY_FLOW_LPS, feedback.quiet()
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
        remedy = "" if flow_lps else tr("Set 'Fire flow' to keep it.")
        feedback.warn(f"{text} {tr('It is lost at {names}.', names=listed(lost))} {remedy}".strip())
    else:
        feedback.info(text)
    return lost


def needed_pressures(today_m: Floats, pressure_m: float, everywhere: bool = False) -> Floats:
    """The one rule for fire flow: the residual pressure that each junction must keep, NaN where none is asked.

    A junction whose residual pressure ``today_m`` reaches ``pressure_m`` must still reach it, with the margin that it
    has today, up to ``FIRE_MARGIN_M``. With ``everywhere``, every junction that has water must reach it.
    """
    kept = np.where(today_m >= pressure_m, np.clip(today_m - _NOISE_M, pressure_m, pressure_m + FIRE_MARGIN_M), np.nan)
    return np.where(np.isfinite(today_m), pressure_m + _NOISE_M, np.nan) if everywhere else kept
