"""A quick estimate of what each possible link would save in each outage, by which the search chooses what to try."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..numeric import TINY, mask_of, sums
from ..types import Floats, Ints
from .trials import Trials

# Our choices. A link that saves less than this share of an outage's loss gets no credit for it.
_LEAST_SHARE = 0.03
# Heads that differ by less than this across an outage, in m, are the solver's noise.
_LEAST_FALL_M = 0.05


class Credit(NamedTuple):
    """For one segment: the pairs that would help, and the share of its loss that each would save."""

    pairs: Ints
    shares: Floats
    is_hydraulic: bool
    """Much of its loss comes from low pressure or an empty tank, beyond what is cut off."""


def credit_for(
    trials: Trials, segment: int, loss: float, in_use: Collection[int], pairs: Ints, values: Floats, may_solve: bool
) -> Credit:
    """A link from a junction with water to one without saves the part that it reconnects.

    The rest of the loss is from low pressure. Of that a link is credited with the difference between the falls of head
    at its ends, over the greatest such difference, since that is what would drive water through it.
    """
    graph, outage = trials.study.steady.graph, trials.outage(segment, in_use)
    inside = mask_of(trials.nodes_of(segment), graph.node_count)
    dead = trials.study.lasting_isolator.live & ~outage.live & ~inside
    first, second = pairs.T
    saved = np.zeros(len(pairs))
    if dead.any():
        part = graph.parts(dead[graph.start] & dead[graph.end] & ~outage.shut & ~graph.closed)
        rescued = sums(part, values * dead, graph.node_count)[part] * dead
        saved = rescued[first] * outage.live[second] + rescued[second] * outage.live[first]
    shares = outage.share if trials.study.options.redistribute else outage.live
    beyond = loss - float(values @ (1 - shares))
    is_hydraulic = trials.study.hydraulic and beyond > _LEAST_SHARE * loss
    if is_hydraulic and may_solve:
        fall = trials.head_fall_m(segment, in_use)
        across = np.nan_to_num(np.abs(fall[first] - fall[second]))
        saved = saved + beyond * across / max(across.max(initial=0), _LEAST_FALL_M)
    share = np.minimum(saved / max(loss, TINY), 1)
    helping = np.flatnonzero(share >= _LEAST_SHARE)
    return Credit(helping, share[helping], is_hydraulic)
