"""What failures are expected to cost: each outage's loss, weighted by how often its pipes fail."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..messages import listed, require, tr
from ..network.model import Network
from ..numeric import sums
from ..types import Floats
from .consequence import Consequences
from .isolation.segments import Segments


def failures_a_metre(network: Network, breaks_yr: dict[str, float] | None, feedback: Feedback) -> Floats:
    """For each pipe; all 1 if there is no forecast."""
    lengths = network.graph.length
    if not breaks_yr:
        feedback.info(tr("Pipes are taken to fail in proportion to their length."))
        return np.ones(len(lengths))
    breaks = np.array([breaks_yr.get(pipe.id, np.nan) for pipe in network.pipes])
    known = ~np.isnan(breaks)
    require(
        np.nansum(breaks) > 0 and not (breaks < 0).any(),
        tr("Breaks a year must be zero or more, and somewhere above zero. Correct the field."),
    )
    feedback.info(tr("Pipes are taken to fail as often as their forecast says."))
    if not known.all():
        names = listed(pipe.id for pipe, has in zip(network.pipes, known) if not has)
        feedback.warn(tr("Pipes {names} have no forecast, and take the network's mean rate.", names=names))
    return np.where(known, breaks / lengths, breaks[known].sum() / lengths[known].sum())


def segment_weights(network: Network, segments: Segments, rates: Floats) -> Floats:
    """How often each segment that has pipe in it fails."""
    by_link = np.pad(rates, (0, len(network.links) - len(network.pipes)))
    return sums(segments.of_piece, segments.length * by_link[segments.link], segments.count)[: segments.with_pipe]


def expected_loss(result: Consequences, rates: Floats, other: Consequences | None = None) -> float:
    """An outage whose loss is unknown counts for nothing.

    To compare with an ``other`` network, a pipe whose loss is unknown in either counts as it does in that one.
    """
    amounts = result.amounts
    if other is not None:
        theirs = dict(zip((pipe.id for pipe in other.network.pipes), other.amounts[other.worst_by_loss]))
        for pipe, segment in zip(result.network.pipes, result.worst_by_loss):
            if np.isnan(amounts[segment] + theirs.get(pipe.id, 0.0)):
                amounts[segment] = theirs.get(pipe.id, np.nan)
    return float(segment_weights(result.network, result.segments, rates) @ np.nan_to_num(amounts))
