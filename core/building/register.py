"""One diameter and one roughness for each row of the pipes layer."""

from __future__ import annotations

import math
import re
from datetime import date
from functools import cache

import numpy as np

from ..checks.problems import INFO, WARNING
from ..feedback import Feedback
from ..io.tables.layer import Layer
from ..io.tables.text import as_text
from ..io.tables.timestamps import year_of
from ..messages import listed, tr
from ..network.model import DEFAULT_ROUGHNESS
from .attributes import RoughnessTable, diameter_mm
from .draft import Draft
from .options import DIAMETER_UNITS, BuildOptions

ASSUMED_AGE = 25
_OUT_OF_SERVICE = re.compile(r"out of service|abandon|decommission|hors service|désaffecté|détruit|废弃", re.IGNORECASE)


def read_diameters(
    pipes: Layer, names: list[str], options: BuildOptions, draft: Draft, feedback: Feedback
) -> list[float]:
    field, default = options.diameter_field, options.default_diameter_mm
    feedback.info(
        tr(
            "Diameters are read in {unit} unless the text says otherwise, and nominal sizes are taken as bores.",
            unit=options.diameter_unit,
        )
    )
    parse, sizes = cache(lambda value: diameter_mm(value, DIAMETER_UNITS[options.diameter_unit])), []
    for row, value in feedback.paced(enumerate(pipes.column(field))):
        try:
            size = parse(value)
        except ValueError:
            size = math.nan
            draft.note(
                WARNING,
                "unreadable_diameter",
                pipes,
                names[row],
                tr("'{value}' in field '{field}' is not one diameter, and counts as empty.", value=value, field=field),
                pipes.point(row),
            )
        if math.isnan(size) and default:
            size = default
            draft.note(
                WARNING,
                "default_diameter",
                pipes,
                names[row],
                tr("field '{field}' is empty, so {size:g} mm was assumed.", field=field, size=default),
                pipes.point(row),
            )
        sizes.append(size)
    return sizes


def read_roughnesses(
    pipes: Layer, names: list[str], table: RoughnessTable, options: BuildOptions, draft: Draft, feedback: Feedback
) -> list[float]:
    """From the field where it is filled, else from material and age, else the default."""
    given, this_year = pipes.numbers(options.roughness_field), options.year or date.today().year
    material_of, roughness = cache(table.material), cache(table.roughness)
    default, undated, values = DEFAULT_ROUGHNESS["H-W"], 0, []
    unknown: dict[str, None] = {}
    for row, (value, text, laid) in feedback.paced(
        enumerate(zip(given, pipes.column(options.material_field), pipes.column(options.year_field)))
    ):
        if not value > 0:
            material, year = material_of(text), year_of(laid)
            if not 1800 <= year <= this_year:
                if as_text(laid) not in ("", "0"):
                    draft.note(
                        INFO,
                        "bad_year",
                        pipes,
                        names[row],
                        tr("'{value}' is not a plausible year, and counts as empty.", value=laid),
                        pipes.point(row),
                    )
                year, undated = this_year - ASSUMED_AGE, undated + (material is not None)
            if material is None:
                unknown[as_text(text) or "''"] = None
            value = roughness(material, this_year - year) if material else default
        values.append(value)
    if options.material_field:
        feedback.info(
            tr(
                "Roughness is Hazen-Williams C by material and by age in {year}. Pipes without a year ({count}) are "
                "taken as {age} years old.",
                year=this_year,
                count=undated,
                age=ASSUMED_AGE,
            )
        )
    if unknown:
        feedback.warn(
            tr(
                "Pipes with no roughness and no known material ({names}) were given C = {value:g}. Choose a roughness "
                "or material field, or extend the table.",
                names=listed(unknown),
                value=default,
            )
        )
    return values


def warn_of_disused(pipes: Layer, names: list[str], feedback: Feedback) -> None:
    disused = cache(lambda value: isinstance(value, str) and bool(_OUT_OF_SERVICE.search(value)))
    rows = np.flatnonzero(
        [any(isinstance(value, str) and disused(value) for value in row) for row in feedback.paced(pipes.rows)]
    )
    if len(rows):
        feedback.warn(
            tr(
                "Pipes {names} seem to be out of service, but were built as open. Filter the layer to leave them out.",
                names=listed(names[row] for row in rows),
            )
        )
