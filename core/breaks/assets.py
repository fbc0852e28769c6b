"""A register's pipes as assets. The pieces that one pipe was split into are one asset, with one history."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np

from ..feedback import Feedback
from ..geometry.lines import path_length
from ..io.tables.diameters import diameter_mm
from ..io.tables.doubt import unknown
from ..io.tables.layer import Layer
from ..io.tables.measures import column_scale, measures
from ..io.tables.text import as_text
from ..io.tables.years import read_years
from ..io.vocabulary.materials import is_blank, read_materials
from ..io.vocabulary.roles import YEAR_NAMES, field_for
from ..io.vocabulary.words import word_key
from ..messages import listed, require, tr
from ..numeric import sums
from ..types import Floats, Ints
from .options import ForecastOptions

_LENGTH_NAMES = ("length_m", "length", "length_ft", "Shape__Length", "Shape_Length")


@dataclass(frozen=True)
class Assets:
    """``ids``, ``of_row`` and ``row_length_m`` go by the layer's rows; all else by asset, NaN where unknown."""

    ids: list[str]
    of_row: Ints
    row_length_m: Floats
    by_name: dict[str, int]
    length_m: Floats
    material: list[str]
    """Its name in the vocabulary, else the register's own code, else empty."""
    year: Floats
    diam_mm: Floats


def read_assets(pipes: Layer, options: ForecastOptions, feedback: Feedback) -> Assets:
    require(pipes.rows, tr("{file} has no rows of data under a header. Check the file.", file=pipes.name))
    ids = pipes.labels(options.id_field or pipes.find("id", "pipe_id", "asset_id", "name", "src_id"))
    sources = [as_text(value) for value in pipes.column(pipes.find("src_id"))]
    keys = [source or f" {name}" for source, name in zip(sources, ids)]
    number = {key: position for position, key in enumerate(dict.fromkeys(keys))}
    of_row = np.array([number[key] for key in keys])
    first = np.unique(of_row, return_index=True)[1]
    if len(first) < len(keys):
        feedback.info(tr("Rows with the same id or source feature are one pipe, whose breaks they share by length."))
    fields = {
        "material": options.material_field or field_for(pipes, "material"),
        "year": options.year_field or pipes.find(*YEAR_NAMES),
        "diameter": options.diameter_field or pipes.find("diam_mm") or field_for(pipes, "diameter"),
    }
    for name, title in (
        ("material", tr("Material field")),
        ("year", tr("Year laid field")),
        ("diameter", tr("Diameter field")),
    ):
        say = feedback.info if fields[name] else feedback.warn
        say(
            f"{title}: {fields[name]}"
            if fields[name]
            else tr("'{parameter}' is not set, so the forecast does without it.", parameter=title)
        )
    lengths, materials = (
        _lengths(pipes, ids, options, feedback),
        _materials(pipes, fields["material"], options, feedback),
    )
    return Assets(
        ids=ids,
        of_row=of_row,
        row_length_m=lengths,
        by_name={name: asset for names in (sources, ids) for name, asset in zip(names, of_row.tolist()) if name},
        length_m=sums(of_row, np.nan_to_num(lengths), len(first)),
        material=[materials[row] for row in first],
        year=_years(pipes, fields["year"], feedback)[first],
        diam_mm=_diameters(pipes, fields["diameter"], feedback)[first],
    )


def _lengths(pipes: Layer, ids: list[str], options: ForecastOptions, feedback: Feedback) -> Floats:
    drawn = np.array([sum(map(path_length, parts)) for parts in pipes.shapes] or np.zeros(len(ids)))
    field = options.length_field or (pipes.find("length_m") if drawn.any() else pipes.find(*_LENGTH_NAMES))
    lengths = np.array(measures(pipes, field, "length", feedback))
    feedback.info(
        tr("Lengths are from field '{field}', in metres unless its name says otherwise.", field=field)
        if field
        else tr("Lengths are from the geometry.")
    )
    # Each piece of a split pipe carries a copy of the whole pipe's length.
    if pipes.find("src_id") and pipes.find("length_m"):
        lengths = np.array(pipes.numbers("length_m"))
    lengths = np.where(lengths > 0, lengths, np.where(drawn > 0, drawn, np.nan))
    require(
        (lengths > 0).any(), tr("Layer '{layer}' has neither lines nor lengths. Set 'Length field'.", layer=pipes.name)
    )
    if np.isnan(lengths).any():
        feedback.warn(
            tr(
                "Pipes {names} have no length, and so no forecast.",
                names=listed(ids[row] for row in np.flatnonzero(np.isnan(lengths))),
            )
        )
    return lengths


def _materials(pipes: Layer, field: str | None, options: ForecastOptions, feedback: Feedback) -> list[str]:
    texts, known = pipes.column(field), read_materials(pipes, field, options.codes, feedback)
    own = cache(lambda text: "" if is_blank(text) else word_key(text))
    strange = (text for text, material in zip(texts, known) if not material and own(text))
    unknown(feedback, pipes, field, strange, tr("Each counts as a material of its own, with no published rate."))
    return [material or own(text) for text, material in zip(texts, known)]


def _years(pipes: Layer, field: str | None, feedback: Feedback) -> Floats:
    years = np.array(read_years(pipes, field, feedback))
    years[~((years >= 1800) & (years <= date.today().year + 1))] = np.nan
    if field and np.isnan(years).any():
        feedback.warn(
            tr(
                "{count} pipes have no plausible year, and are taken to be older than the records.",
                count=int(np.isnan(years).sum()),
            )
        )
    return np.floor(years)


def _diameters(pipes: Layer, field: str | None, feedback: Feedback) -> Floats:
    scale, cells = column_scale(pipes, field, "diameter", None, feedback) if field else 1.0, pipes.column(field)
    sizes, unreadable = {}, set()
    for cell in set(cells):
        try:
            sizes[cell] = diameter_mm(cell, scale)
        except ValueError:
            sizes[cell] = math.nan
            unreadable.add(cell)
    unknown(
        feedback,
        pipes,
        field,
        (cell for cell in cells if cell in unreadable),
        tr("Those pipes are taken to be of middling size."),
    )
    return np.array([sizes[cell] for cell in cells])
