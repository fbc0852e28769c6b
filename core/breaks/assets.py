"""A register's pipes as assets. The pieces that one pipe was split into are one asset, with one history."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..feedback import Feedback
from ..io.register.fields import PARAMETERS
from ..io.register.register import Register
from ..io.tables.doubt import unknown
from ..messages import listed, require, tr
from ..numeric import sums
from ..types import Floats, Ints


@dataclass(frozen=True)
class Assets:
    """The first four go by the layer's rows; all else by asset, NaN where unknown."""

    ids: list[str]
    of_row: Ints
    row_length_m: Floats
    """NaN for a row that has no length, repeats another, or is left out."""
    repeats: Ints
    length_m: Floats
    material: list[str]
    """Its name in the vocabulary, else the register's own code, else empty."""
    year: Floats
    diam_mm: Floats


def read_assets(register: Register, in_service_only: bool, feedback: Feedback) -> Assets:
    pipes, lengths = register.layer, register.lengths_m.copy()
    require(
        (lengths > 0).any(), tr("Layer '{layer}' has neither lines nor lengths. Set 'Length field'.", layer=pipes.name)
    )
    if np.isnan(lengths).any():
        feedback.warn(tr("Pipes {names} have no length, and so no forecast.", names=register.names(np.isnan(lengths))))
    _tell_of_gaps(register, feedback)
    traits = zip(
        register.materials, *(np.nan_to_num(values).tolist() for values in (register.years, register.diameters_mm))
    )
    keys = [(source or f" {name}", own) for source, name, own in zip(register.sources, register.ids, traits)]
    number = {key: position for position, key in enumerate(dict.fromkeys(keys))}
    of_row = np.array([number[key] for key in keys])
    first = np.unique(of_row, return_index=True)[1]
    if len(first) < len(keys):
        feedback.info(tr("Rows with the same id or source feature are one pipe, whose breaks they share by length."))
    if shared := [name.strip() for name, count in Counter(name for name, _ in number).items() if count > 1]:
        feedback.warn(
            tr(
                "Layer '{layer}', field '{field}': rows with the ids {names} differ in material, year or size, and are "
                "taken as different pipes. Breaks with such an id go to the first.",
                layer=pipes.name,
                field=register.field("id"),
                names=listed(shared),
            )
        )
    lengths[register.repeats != np.arange(len(lengths))] = np.nan
    is_retired = ~register.in_service() if in_service_only else np.zeros(len(lengths), dtype=bool)
    lengths[is_retired] = np.nan
    require(
        (lengths > 0).any(), tr("No pipe of layer '{layer}' is in service. Check 'In service field'.", layer=pipes.name)
    )
    return Assets(
        ids=register.ids,
        of_row=of_row,
        row_length_m=lengths,
        repeats=register.repeats,
        length_m=sums(of_row, np.nan_to_num(lengths), len(first)),
        material=[register.materials[row] for row in first],
        year=register.years[first],
        diam_mm=register.diameters_mm[first],
    )


def _tell_of_gaps(register: Register, feedback: Feedback) -> None:
    pipes = register.layer
    for role in ("material", "year", "diameter"):
        if not register.field(role):
            feedback.warn(
                tr("'{parameter}' is not set, so the forecast does without it.", parameter=tr(PARAMETERS[role]))
            )
    texts = zip(pipes.column(register.field("material")), register.meanings, register.materials)
    strange = (text for text, meaning, own in texts if own and not meaning)
    outcome = tr("Each counts as a material of its own, with no published rate.")
    unknown(feedback, pipes, register.field("material"), strange, outcome)
    if register.field("year") and (undated := int(np.isnan(register.years).sum())):
        feedback.warn(
            tr("{count} pipes have no plausible year, and are taken to be older than the records.", count=undated)
        )
    unreadable = (cell for cell in pipes.column(register.field("diameter")) if cell in register.unreadable_sizes)
    unknown(
        feedback, pipes, register.field("diameter"), unreadable, tr("Those pipes are taken to be of middling size.")
    )
