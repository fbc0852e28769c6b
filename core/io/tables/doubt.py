"""The one rule for reading a utility's data.

What is certain is read and logged. What has two readings is refused, naming both and what settles it. What is unknown
is a warning that names the values and counts the features.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from ...feedback import Feedback
from ...messages import InputError, listed, tr
from .layer import Layer
from .text import as_text


def _where(layer: Layer, field: str | None) -> str:
    if layer.is_file:
        return tr("{file}, column '{field}'", file=layer.name, field=field)
    return tr("Layer '{layer}', field '{field}'", layer=layer.name, field=field)


def certain(feedback: Feedback, layer: Layer, field: str | None, reading: str) -> None:
    feedback.info(tr("{where} was read as: {reading}.", where=_where(layer, field), reading=reading))


def rival_columns(layer: Layer, columns: Sequence[str], remedy: str) -> InputError:
    message = tr(
        "Table '{table}' is ambiguous: columns {names} could each be the one to read.",
        table=layer.name,
        names=listed(columns),
    )
    return InputError(f"{message} {remedy}")


def unknown(feedback: Feedback, layer: Layer, field: str | None, values: Iterable[object], outcome: str) -> None:
    """``values`` has one entry for each feature. ``outcome`` says what was done, and the remedy."""
    counts = Counter(map(as_text, values))
    if counts:
        feedback.warn(
            tr(
                "{where}: these values, in {count} rows, are not known: {values}. {outcome}",
                where=_where(layer, field),
                count=sum(counts.values()),
                values=listed((f"'{value}' ({count})" for value, count in counts.most_common()), 15),
                outcome=outcome,
            )
        )
