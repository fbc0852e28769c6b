from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..hydraulics.demands import chosen_time, report_times, step_times
from ..hydraulics.simulation import Simulation, run, with_duration
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import listed, tr
from ..service.baseline import tell_baseline
from .options import SimulationOptions

# No network holds such a pressure. It is what EPANET gives where it forces a demand through a valve that limits flow.
_IMPOSSIBLE_PRESSURE_M = -1000.0


def simulate(
    network: AnyNetwork, options: SimulationOptions = SimulationOptions(), feedback: Feedback = LOG
) -> Simulation:
    """Run the network through its duration with EPANET. Heads and pressures are in m, and flows in L/s.

    Rows are at the reporting times and the hour of interest. The range of pressures covers the steps between them too.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    options : the hour of interest, and the duration (h).
    feedback : takes the log and the progress, and can cancel.

    >>> simulate(model, SimulationOptions(hour=8)).junction_table()["press_m"].min()
    """
    network = prepare(as_network(network, feedback), feedback, skip_islands=options.skip_islands)
    network = with_duration(network, options.duration_h, options.hour, feedback)
    time = chosen_time(network, options.hour, feedback)
    if time > network.options.duration:
        network = network.with_options(duration=time)
    result = run(network, np.union1d(step_times(network, feedback), [time]), feedback, needed=time)
    tell_baseline(result, feedback)
    starved = result.pressure_m < _IMPOSSIBLE_PRESSURE_M
    if starved.any():
        feedback.warn(
            tr(
                "Junctions {names} cannot be given their demand, so they have no pressure and the flows toward them "
                "are too high. Look upstream for a flow limit, a stopped pump or a far too narrow pipe.",
                names=listed(network.nodes[node].id for node in np.flatnonzero(starved.any(axis=0))),
            )
        )
    result = replace(result, head_m=np.where(starved, np.nan, result.head_m))
    return result.at_times(np.union1d(report_times(network), [time]))
