"""Which pipes of a register are in service, and which of those are closed or have a check valve."""

from __future__ import annotations

from ..checks.problems import INFO
from ..feedback import Feedback
from ..io.tables.doubt import rival_columns
from ..io.tables.layer import Layer
from ..io.vocabulary.states import (
    PIPE_POSITION,
    SERVICE,
    holds_only_words,
    likely_fields,
    read_states,
    warn_of_unchosen,
)
from ..messages import listed, tr
from .draft import Draft
from .options import BuildOptions


def rows_to_build(pipes: Layer, names: list[str], options: BuildOptions, draft: Draft, feedback: Feedback) -> list[int]:
    """All, with a warning of those out of service; or with ``in_service_only``, the others."""
    field = options.service_field or (_service_field(pipes, options) if options.in_service_only else None)
    if field:
        states = read_states(pipes, field, SERVICE, options.codes, feedback)
        marked = {field: [row for row, state in enumerate(states) if state != SERVICE.usual]}
    else:
        marked = likely_fields(pipes, SERVICE, options.codes)
    if field and options.in_service_only:
        for row in marked[field]:
            draft.note(
                INFO,
                "out_of_service",
                pipes,
                names[row],
                tr("it is not in service, and was left out."),
                pipes.point(row),
            )
        feedback.info(tr("{count} pipes that are not in service were left out.", count=len(marked[field])))
        return sorted(set(range(len(names))) - set(marked[field]))
    for name, rows in marked.items():
        if rows:
            feedback.warn(
                tr(
                    "Layer '{layer}', field '{field}': pipes {names} seem to be out of service, but were built as "
                    "open. To leave them out, tick 'Only pipes in service'.",
                    layer=pipes.name,
                    field=name,
                    names=listed(names[row] for row in rows),
                )
            )
    return list(range(len(names)))


def _service_field(pipes: Layer, options: BuildOptions) -> str | None:
    likely = likely_fields(pipes, SERVICE, options.codes)
    if len({tuple(rows) for rows in likely.values()}) > 1:
        raise rival_columns(pipes, list(likely), tr("Set '{parameter}'.", parameter=tr("In service field")))
    return next(iter(likely), None)


def read_statuses(pipes: Layer, names: list[str], options: BuildOptions, feedback: Feedback) -> list[str]:
    """``open``, ``closed`` or ``cv``. A field named ``status`` is used unasked if it holds nothing but such words."""
    field, usual = options.status_field, pipes.find("status")
    if not field and usual and holds_only_words(pipes, usual, PIPE_POSITION, options.codes):
        field = usual
    if not field:
        warn_of_unchosen(pipes, names, PIPE_POSITION, options.codes, tr("Pipe status field"), feedback)
    return read_states(pipes, field, PIPE_POSITION, options.codes, feedback)
