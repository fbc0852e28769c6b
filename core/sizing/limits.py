"""Whether a finished network meets its limits, by a fresh run."""

from __future__ import annotations

import numpy as np

from ..display import retitled
from ..feedback import Feedback
from ..hydraulics.demands import Demands
from ..hydraulics.simulation import AT_THE_START, run
from ..hydraulics.snapshot import snapshot
from ..messages import InputError, listed, tr
from ..network.model import Network
from ..service.fire import FireEngine, FireRule, lost_fire_flow
from ..service.tanks import AS_TODAY_M
from ..types import Floats, Ints
from ..units import HOUR
from .options import SizingOptions

# A limit that is missed by less than this, in m or m/s, is met.
_ROUNDING = 1e-3


def missed_limits(
    network: Network, options: SizingOptions, feedback: Feedback, times: Ints = AT_THE_START
) -> list[str]:
    """A sentence for each kind of limit that is missed at any of the ``times``, naming where and by how much."""
    count = len(network.junctions)
    try:
        result = run(network.with_options(demand_model="DDA"), times, feedback.quiet())
    except InputError as error:
        return [str(error)]
    pressure = result.pressure_m[:, :count]
    drawing = (Demands(network).of_junctions(times) > 0) & result.balanced[:, None]
    highest = np.array([options.highest_pressure_m(j.id) for j in network.junctions])

    def worst(excess: Floats, elements: tuple, unit: str) -> str:
        excess = np.nan_to_num(excess, nan=0.0, neginf=0.0)
        most = excess.max(axis=0)
        order = np.argsort(-most, kind="stable")[: np.count_nonzero(most > _ROUNDING)]
        name, reader = retitled(unit, is_pressure=True)
        when = [f", {round(times[excess[:, e].argmax()] / HOUR, 1):g} h" if len(times) > 1 else "" for e in order]
        return listed(f"{elements[e].id} ({reader.of(most[e]):.2f} {name}{hour})" for e, hour in zip(order, when))

    low = worst(np.where(drawing, options.service_pressure_m - np.nan_to_num(pressure), 0), network.junctions, "m")
    high = worst(pressure - highest, network.junctions, "m")
    fast = worst(result.velocity_ms - (options.max_velocity_ms or np.inf), network.pipes, "m/s")
    sentences = (
        (low, tr("Short of the service pressure: junctions {names}.", names=low)),
        (high, tr("Above the highest pressure: junctions {names}.", names=high)),
        (fast, tr("Above the highest velocity: pipes {names}.", names=fast)),
    )
    return [sentence for names, sentence in sentences if names]


def check_fire_flow(
    today: Network | None, design: Network, today_s: int, design_s: int, options: SizingOptions, feedback: Feedback
) -> str:
    """Warns of junctions that should give a fire flow and do not, and returns what ``today``'s lose.

    A new network has no ``today``.
    """
    quiet, flow = feedback.quiet(), options.fire_flow_lps
    try:
        if options.fire_everywhere and flow:
            with FireEngine(snapshot(design, design_s, quiet), flow, quiet) as engine:
                rule = FireRule(engine, options.fire_pressure_m - AS_TODAY_M, everywhere=True)
                short = [fire for fire in rule.fires.tolist() if rule.least_spare(engine, fire)[0] < 0]
            if len(short):
                feedback.warn(
                    tr(
                        "Junctions {names} do NOT give the fire flow, which wider pipes could not mend.",
                        names=listed(design.junctions[j].id for j in short),
                    )
                )
        elif today:
            return lost_fire_flow(today, design, today_s, flow, options.fire_pressure_m, feedback, design_s)
        else:
            feedback.warn(
                tr("The network is new, so there is no fire flow to compare with. Ask one of every junction.")
            )
    except InputError as error:
        feedback.warn(tr("Fire flow could not be compared: {cause}", cause=error))
    return ""
