"""Segments whose failures have one cause, such as the lengths of a single trunk main."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..feedback import Feedback
from ..types import Floats, Ints
from .steady.study import Loss, Study

# Segments share a cause if they lose within this share of each other; and if the second adds under twice
# this share to what the first cuts off.
_ALIKE = 0.1
# Only the worst so many causes are looked into. Each other segment is a cause of its own.
_LOOKED_INTO = 60


def causes_of(study: Study, amounts: Floats, losses: list[Loss], feedback: Feedback) -> Ints:
    """A number for each segment, from 1 for the worst cause."""
    segments, known = study.segments, np.nan_to_num(amounts)
    neighbours: dict[int, set[int]] = defaultdict(set)
    for one, other in segments.sides.tolist():
        neighbours[one].add(other)
        neighbours[other].add(one)

    def cut_off(*shut: int) -> float:
        outage = study.isolator.isolate(shut)
        if (study.demand > 0).any():
            return float(np.maximum(study.demand, 0) @ (1 - study.shares(outage)))
        return float(segments.length[outage.dry].sum())

    steady = [loss.lost_lps if (study.demand > 0).any() else loss.dry_m for loss in losses]
    causes, count = np.zeros(len(amounts), dtype=int), 0
    for lead in np.argsort(-known, kind="stable").tolist():
        if causes[lead]:
            continue
        causes[lead] = count = count + 1
        if count > _LOOKED_INTO or not known[lead]:
            continue
        alone, seen, waiting = cut_off(lead), {lead}, [lead]
        while waiting:
            feedback.step()
            for other in sorted(neighbours[waiting.pop()] - seen):
                seen.add(other)
                # A junction or a pump between two valves is a segment without a pipe, and is passed through.
                if other >= len(amounts):
                    waiting.append(other)
                elif not causes[other] and known[other] >= (1 - _ALIKE) * known[lead]:
                    # Two branches of one size lose the same, but not the same customers.
                    added = cut_off(lead, other) - alone
                    if added <= 2 * _ALIKE * steady[lead] or not steady[lead]:
                        causes[other] = count
                        waiting.append(other)
    return causes
