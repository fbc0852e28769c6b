"""One diameter and one roughness for each row of the pipes layer."""

from __future__ import annotations

import math
from datetime import date
from functools import cache

from ..checks.problems import INFO, WARNING
from ..feedback import Feedback
from ..io.register.register import Register
from ..io.tables.doubt import unknown
from ..io.tables.text import as_text
from ..messages import require, tr
from ..network.elements import DEFAULT_ROUGHNESS
from .attributes import RoughnessTable
from .draft import Draft
from .options import BuildOptions

ASSUMED_AGE = 25


def read_diameters(register: Register, names: list[str], options: BuildOptions, draft: Draft) -> list[float]:
    pipes, field, default = register.layer, register.field("diameter"), options.default_diameter_mm
    text = tr(
        "Layer '{layer}' has no field of diameters. Set 'Diameter field', or a default diameter.", layer=pipes.name
    )
    require(field or default, text)
    sizes = register.diameters_mm.tolist()
    for row, value in enumerate(pipes.column(field)):
        if value in register.unreadable_sizes:
            text = tr(
                "'{value}' in field '{field}' is not one diameter, and counts as empty.", value=value, field=field
            )
            draft.note(WARNING, "unreadable_diameter", pipes, names[row], text, pipes.point(row))
        if math.isnan(sizes[row]) and default:
            sizes[row] = default
            text = tr("field '{field}' is empty, so {size:g} mm was assumed.", field=field or "diameter", size=default)
            draft.note(WARNING, "default_diameter", pipes, names[row], text, pipes.point(row))
    return sizes


def read_roughnesses(
    register: Register, names: list[str], table: RoughnessTable, options: BuildOptions, draft: Draft, feedback: Feedback
) -> list[float]:
    """From the field where it is filled, else from material and age, else the default."""
    pipes = register.layer
    values, this_year = pipes.numbers(options.roughness_field), options.year or date.today().year
    wanted = [row for row, value in enumerate(values) if not value > 0]
    if not wanted:
        return values
    material_field, year_field = register.field("material"), register.field("year")
    texts, laid, meanings, years = (
        pipes.column(material_field),
        pipes.column(year_field),
        register.meanings,
        register.years,
    )
    entry_for, roughness = cache(table.material), cache(table.roughness)
    default, undated, strange_years, strange_materials = DEFAULT_ROUGHNESS["H-W"], 0, [], []
    for row in feedback.paced(wanted):
        material, age = entry_for(texts[row], meanings[row]), this_year - years[row]
        if not 1800 <= years[row] <= this_year:
            if as_text(laid[row]) not in ("", "0"):
                text = tr("'{value}' is not a plausible year, and counts as empty.", value=laid[row])
                draft.note(INFO, "bad_year", pipes, names[row], text, pipes.point(row))
                strange_years.append(laid[row])
            age, undated = ASSUMED_AGE, undated + (material is not None)
        if material is None:
            strange_materials.append(texts[row])
        values[row] = roughness(material, age) if material else default
    if not material_field:
        feedback.warn(
            tr(
                "{count} pipes have no roughness, and were given C = {value:g}. Choose a roughness or material field.",
                count=len(wanted),
                value=default,
            )
        )
        return values
    feedback.info(
        tr(
            "Roughness is Hazen-Williams C by material and by age in {year}. Pipes without a year ({count}) are "
            "taken as {age} years old.",
            year=this_year,
            count=undated,
            age=ASSUMED_AGE,
        )
    )
    outcome = tr("They are no plausible years, so those pipes are taken as {age} years old.", age=ASSUMED_AGE)
    unknown(feedback, pipes, year_field, strange_years, outcome)
    outcome = tr(
        "Those pipes were given C = {value:g}. Name their materials in a table of codes, or in the roughness table.",
        value=default,
    )
    unknown(feedback, pipes, material_field, strange_materials, outcome)
    return values
