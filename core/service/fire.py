"""Pressures during a fire, and the one rule for what a design must keep of them."""

from __future__ import annotations

import math
from copy import copy

import numpy as np

from ..display import Pressure
from ..feedback import Feedback
from ..hydraulics import budget
from ..hydraulics.engine import DEFAULT_ACCURACY, Engine
from ..hydraulics.snapshot import snapshot, supplied_state
from ..messages import listed, tr
from ..network.model import Network
from ..numeric import mask_of
from ..types import Bools, Floats, Ints

CUSTOMARY_FLOW_LPS, CUSTOMARY_PRESSURE_M = 32.0, 14.0
"""500 gpm at 20 psi."""
FIRE_MARGIN_M = 1.0
"""Tank levels differ a little under a new design, so this much is kept in hand where today has it. Our choice."""
# The solver's noise in a residual pressure.
_NOISE_M = 0.01


class FireEngine(Engine):
    """Opened on a snapshot. Every solve starts cold, since a warm start changes some answers."""

    def __init__(self, steady: Network, flow_lps: float, feedback: Feedback) -> None:
        steady, self.live = supplied_state(steady)
        super().__init__(steady, DEFAULT_ACCURACY, feedback)
        self.flow_lps, self._feedback = flow_lps, feedback
        self.customers = np.array([junction.demand_lps > 0 for junction in steady.junctions])
        self._read_pressures = self.pressure_reader(np.arange(len(steady.junctions)))

    def pressures_m(self, junction: int, flow_lps: float | None = None) -> Floats:
        """Every junction's, while that one gives the flow.

        Minus infinity for one that is cut off, and for all if the network does not balance.
        """
        self._feedback.step()
        self.set_extra_demand(junction, (self.flow_lps if flow_lps is None else flow_lps) * self.live[junction])
        balanced = self.solve_with_retries()
        self.set_extra_demand(junction, 0.0)
        return np.where(self.live[: len(self.customers)] & balanced, self._read_pressures(), -np.inf)

    def protected(self, pressure_m: float) -> Bools:
        """The customers who have that pressure when there is no fire."""
        return self.customers & (self.pressures_m(0, 0.0) >= pressure_m)


class FireRule:
    """During a fire at any junction that gives the flow today, whoever has the fire pressure then must still have it.

    That is the junction itself and every customer, each with its margin of today, up to ``FIRE_MARGIN_M``. With
    ``everywhere``, every junction that has water must give the flow, and no customer may lose the pressure to it.
    """

    def __init__(self, today: FireEngine, pressure_m: float, everywhere: bool = False) -> None:
        self._names = [junction.id for junction in today.network.junctions]
        protected, most_m = today.protected(pressure_m), pressure_m + (_NOISE_M if everywhere else FIRE_MARGIN_M)
        self._usual_m = np.where(protected, most_m, np.nan)
        self._exceptions: dict[int, tuple[Ints, Floats]] = {}
        """By fire, the junctions that need other than the usual, and what they need."""
        self.spare_today_m = np.full(len(protected), np.inf)
        for fire in np.flatnonzero(today.live[: len(protected)]).tolist():
            if everywhere:
                self._exceptions[fire] = np.array([fire]), np.array([most_m])
            elif (pressures := today.pressures_m(fire))[fire] >= pressure_m:
                others = np.union1d(np.flatnonzero(protected & (pressures < most_m + _NOISE_M)), [fire])
                own = pressures[others]
                kept = np.where(own >= pressure_m, np.clip(own - _NOISE_M, pressure_m, most_m), np.nan)
                self._exceptions[fire] = others, kept
                self.spare_today_m[fire] = np.nanmin(pressures - self._needed_m(fire))

    @property
    def fires(self) -> Ints:
        """The junctions at which a fire must be tried."""
        return np.array(sorted(self._exceptions), dtype=int)

    def renumbered(self, design: Network) -> FireRule:
        """For a design whose junctions are not today's, in their order."""
        rule, places = copy(self), np.array([design.node_index.get(name, -1) for name in self._names])
        places[places >= len(design.junctions)] = -1
        rule._usual_m = np.full(len(design.junctions), np.nan)
        rule._usual_m[places[places >= 0]] = self._usual_m[places >= 0]
        rule._exceptions = {
            int(places[fire]): (places[others][places[others] >= 0], needed[places[others] >= 0])
            for fire, (others, needed) in self._exceptions.items()
            if places[fire] >= 0
        }
        return rule

    def _needed_m(self, fire: int) -> Floats:
        needed, (others, own) = self._usual_m.copy(), self._exceptions[fire]
        needed[others] = own
        return needed

    def least_spare(self, design: FireEngine, fire: int) -> tuple[float, int]:
        """The least pressure that anyone has beyond their need during that fire, and who that is."""
        spare = design.pressures_m(fire)[: len(self._usual_m)] - self._needed_m(fire)
        junction = int(np.nanargmin(spare))
        return float(spare[junction]), junction


def lost_fire_flow(
    before: Network,
    after: Network,
    time_s: int,
    flow_lps: float | None,
    pressure_m: float,
    feedback: Feedback,
    after_s: int | None = None,
    can_keep: bool = True,
) -> str:
    """Compares two networks by the rule, without its margin. Returns a warning, or nothing if no fire flow is lost.

    ``can_keep`` says that the analysis has a parameter for the fire flow.
    """
    flow, quiet = flow_lps or CUSTOMARY_FLOW_LPS, feedback.quiet()
    names = [j.id for j in before.junctions if after.node_index.get(j.id, math.inf) < len(after.junctions)]
    old, new = (np.array([network.node_index[name] for name in names]) for network in (before, after))
    steady = snapshot(after, time_s if after_s is None else after_s, quiet)
    with FireEngine(snapshot(before, time_s, quiet), flow, quiet) as today, FireEngine(steady, flow, quiet) as design:
        protected, lost, harmed = today.protected(pressure_m)[old], list[str](), np.zeros(len(names), dtype=bool)
        # If not all can be tried, those are that lose most pressure without a fire.
        falls = np.nan_to_num(today.pressures_m(0, 0.0)[old]) - np.maximum(design.pressures_m(0, 0.0)[new], 0)
        tried = np.sort(np.argsort(-falls, kind="stable")[: budget.FIRE_CHECKS.runs(len(after.links))])
        for fire in tried.tolist():
            watched = protected | mask_of([fire], len(names))
            is_short = watched & (design.pressures_m(int(new[fire]))[new] < pressure_m - _NOISE_M)
            if not is_short.any():
                continue
            has = today.pressures_m(int(old[fire]))[old] >= pressure_m
            if has[fire] and (is_short & has).any():
                lost.append(names[fire])
                harmed |= is_short & has
    scope = tr("A fire of {flow:g} L/s was tried at all {count:,} junctions.", flow=flow, count=len(names))
    if len(tried) < len(names):
        scope = tr(
            "A fire of {flow:g} L/s was tried at a sample: the {count:,} of {total:,} junctions that lose most "
            "pressure.",
            flow=flow,
            count=len(tried),
            total=len(names),
        )
    if not lost:
        feedback.info(f"{scope} {tr('None loses its fire flow.')}")
        return ""
    warning = tr(
        "Fire flow is lost at {count} junctions: a fire at {names} would leave {others} under {pressure:g} m.",
        count=len(lost),
        names=listed(lost, 5),
        others=listed((names[j] for j in np.flatnonzero(harmed)), 3),
        pressure=Pressure(pressure_m),
    )
    warning += "" if flow_lps or not can_keep else " " + tr("Set 'Fire flow' to keep it.")
    feedback.info(scope)
    feedback.warn(warning)
    return warning
