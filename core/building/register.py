"""One diameter and one roughness for each row of the pipes layer."""

from __future__ import annotations

import math
from datetime import date
from functools import cache

import numpy as np

from ..checks.problems import INFO, WARNING
from ..feedback import Feedback
from ..io.tables.diameters import diameter_mm, size_and_unit
from ..io.tables.doubt import unknown
from ..io.tables.layer import Layer
from ..io.tables.measures import stated_unit
from ..io.tables.text import as_text
from ..io.tables.years import read_years
from ..io.vocabulary.materials import read_materials
from ..messages import tr
from ..network.elements import DEFAULT_ROUGHNESS
from ..units import SCALES
from .attributes import RoughnessTable
from .draft import Draft
from .options import BuildOptions

ASSUMED_AGE = 25
# No main is wider, so a field such as "diam_in" with larger sizes means the inner diameter.
_WIDEST_INCHES = 48


def read_diameters(
    pipes: Layer, names: list[str], options: BuildOptions, draft: Draft, feedback: Feedback
) -> list[float]:
    field, default = options.diameter_field, options.default_diameter_mm
    cells, unreadable, strange = pipes.column(field), set(), set()
    for value in feedback.paced(dict.fromkeys(cells)):
        try:
            if size_and_unit(value)[2]:
                strange.add(value)
        except ValueError:
            unreadable.add(value)
    unit = _diameter_unit(pipes, options, [cell for cell in cells[:5000] if cell not in unreadable])
    feedback.info(
        tr(
            "Diameters are read in {unit} unless the text says otherwise, and nominal sizes are taken as bores.",
            unit=unit,
        )
    )
    outcome = tr("Their numbers were read in {unit}. If that is wrong, set 'Unit of the diameters'.", unit=unit)
    unknown(feedback, pipes, field, (cell for cell in cells if cell in strange), outcome)
    parse, sizes = cache(lambda value: diameter_mm(value, SCALES["diameter"][unit])), []
    for row, value in feedback.paced(enumerate(cells)):
        size = math.nan if value in unreadable else parse(value)
        if value in unreadable:
            text = tr(
                "'{value}' in field '{field}' is not one diameter, and counts as empty.", value=value, field=field
            )
            draft.note(WARNING, "unreadable_diameter", pipes, names[row], text, pipes.point(row))
        if math.isnan(size) and default:
            size = default
            text = tr("field '{field}' is empty, so {size:g} mm was assumed.", field=field, size=default)
            draft.note(WARNING, "default_diameter", pipes, names[row], text, pipes.point(row))
        sizes.append(size)
    return sizes


def _diameter_unit(pipes: Layer, options: BuildOptions, cells: list[object]) -> str:
    """The unit in the field's name, unless another than the usual one was chosen or the sizes rule it out."""
    stated = stated_unit(pipes, options.diameter_field, "diameter")
    if not stated or options.diameter_unit != BuildOptions.diameter_unit:
        return options.diameter_unit
    sizes = [size for cell in cells if (size := diameter_mm(cell, 1.0)) > 0]
    is_possible = not sizes or np.median(sizes) * stated[1] <= _WIDEST_INCHES * SCALES["diameter"]["in"]
    return stated[0] if is_possible else options.diameter_unit


def read_roughnesses(
    pipes: Layer, names: list[str], table: RoughnessTable, options: BuildOptions, draft: Draft, feedback: Feedback
) -> list[float]:
    """From the field where it is filled, else from material and age, else the default."""
    values, this_year = pipes.numbers(options.roughness_field), options.year or date.today().year
    wanted = [row for row, value in enumerate(values) if not value > 0]
    if not wanted:
        return values
    texts, laid = pipes.column(options.material_field), pipes.column(options.year_field)
    meanings = read_materials(pipes, options.material_field, options.codes, feedback)
    years = read_years(pipes, options.year_field, feedback)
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
    if not options.material_field:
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
    unknown(feedback, pipes, options.year_field, strange_years, outcome)
    outcome = tr(
        "Those pipes were given C = {value:g}. Name their materials in a table of codes, or in the roughness table.",
        value=default,
    )
    unknown(feedback, pipes, options.material_field, strange_materials, outcome)
    return values
