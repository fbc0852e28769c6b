"""Which pipes of a register are in service, and which of those are closed or have a check valve."""

from __future__ import annotations

import numpy as np

from ..checks.problems import INFO
from ..feedback import Feedback
from ..io.register.register import Register
from ..io.tables.layer import Layer
from ..io.vocabulary.states import (
    PIPE_POSITION,
    holds_only_words,
    read_states,
    warn_of_unchosen,
)
from ..messages import tr
from .draft import Draft
from .options import BuildOptions


def rows_to_build(register: Register, options: BuildOptions, draft: Draft, feedback: Feedback) -> list[int]:
    """All but those that repeat a pipe, with a warning of any out of service; or with ``in_service_only``, the rest."""
    pipes, is_retired = register.layer, register.out_of_service
    kept = register.repeats == np.arange(len(is_retired))
    if options.in_service_only:
        for row in np.flatnonzero(is_retired).tolist():
            text = tr("it is not in service, and was left out.")
            draft.note(INFO, "out_of_service", pipes, register.ids[row], text, pipes.point(row))
        feedback.info(tr("{count} pipes that are not in service were left out.", count=int(is_retired.sum())))
        kept &= ~is_retired
    elif is_retired.any():
        feedback.warn(
            tr(
                "Layer '{layer}', field '{field}': pipes {names} seem to be out of service, but were built as "
                "open. To leave them out, tick 'Only pipes in service'.",
                layer=pipes.name,
                field=register.service_field,
                names=register.names(is_retired),
            )
        )
    return np.flatnonzero(kept).tolist()


def read_statuses(pipes: Layer, names: list[str], options: BuildOptions, feedback: Feedback) -> list[str]:
    """``open``, ``closed`` or ``cv``. A field named ``status`` is used unasked if it holds nothing but such words."""
    field, usual = options.status_field, pipes.find("status")
    if not field and usual and holds_only_words(pipes, usual, PIPE_POSITION, options.codes):
        field = usual
    if not field:
        warn_of_unchosen(pipes, names, PIPE_POSITION, options.codes, tr("Pipe status field"), feedback)
    return read_states(pipes, field, PIPE_POSITION, options.codes, feedback)
