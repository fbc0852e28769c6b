"""MPR-Pipe's two-way PageRank."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix

from ..feedback import LOG, Feedback
from ..types import Floats, Ints

INFLOW_SHARE = 0.5
TOLERANCE = 1e-9


def pagerank(
    count: int, upstream: Ints, downstream: Ints, weight: Floats, damping: float = 0.85, feedback: Feedback = LOG
) -> Floats:
    """PR(i) = (1 - d) + d [c1 sum PR(j) w(j,i) / W_out(j) + c2 sum PR(k) w(i,k) / W_in(k)], by Jacobi iteration.

    Edges run from ``upstream`` to ``downstream`` with weights above zero; parallel ones add up.
    """
    leaving, entering = np.bincount(upstream, weight, count), np.bincount(downstream, weight, count)
    shares = np.concatenate(
        [INFLOW_SHARE * weight / leaving[upstream], (1 - INFLOW_SHARE) * weight / entering[downstream]]
    )
    rows, columns = np.concatenate([downstream, upstream]), np.concatenate([upstream, downstream])
    spread = csr_matrix((damping * shares, (rows, columns)), shape=(count, count))
    rank = np.ones(count)
    while True:
        feedback.step()
        for _ in range(8):
            previous, rank = rank, spread @ rank
            rank += 1 - damping
        if np.abs(rank - previous).max() <= TOLERANCE:
            return rank
