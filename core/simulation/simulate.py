from __future__ import annotations

import numpy as np

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..hydraulics.demands import chosen_time, report_times
from ..hydraulics.simulation import Simulation, run, with_duration
from ..network.model import Network
from .options import SimulationOptions


def simulate(
    network: Network, options: SimulationOptions = SimulationOptions(), feedback: Feedback = LOG
) -> Simulation:
    """Run the model through its duration."""
    network = with_duration(prepare(network, feedback, skip_islands=options.skip_islands), options.duration_h)
    time = chosen_time(network, options.hour, feedback)
    if time > network.options.duration:
        network = network.with_options(duration=time)
    return run(network, np.union1d(report_times(network), [time]), feedback, needed=time)
