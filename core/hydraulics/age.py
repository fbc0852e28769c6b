"""Water age, by EPANET's own transport."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..network.model import Network
from ..types import Floats
from ..units import DAY, HOUR
from . import toolkit as en
from .period import PeriodEngine
from .resume import coarsened

# Age is wanted to the hour, so water moves in steps this long, and parcels whose ages differ by less are merged.
_TRANSPORT_STEP_S, _SAME_AGE_H = 900, 0.25


def water_age_h(network: Network, days: int, feedback: Feedback) -> Floats:
    """Each junction's mean over the last day. NaN throughout if much of the run does not balance.

    Age starts from zero, so no water reads as older than the ``days``.
    """
    end_s, count = days * DAY, len(network.junctions)
    total, seconds, unbalanced_s = np.zeros(count), 0, 0
    with (
        PeriodEngine(coarsened(network, HOUR), end_s, feedback=feedback) as engine,
        engine.project.following_age(_SAME_AGE_H),
    ):
        read = engine.node_reader(en.QUALITY, np.arange(count))
        for step in engine.steps():
            feedback.step(step.time / end_s)
            engine.project.begin_transport()
            length = engine.end_step()
            engine.project.transport(_TRANSPORT_STEP_S)
            unbalanced_s += 0 if step.balanced else length
            if step.time >= end_s - DAY:
                total += length * read()
                seconds += length
    return total / seconds if seconds and unbalanced_s < DAY else np.full(count, np.nan)
