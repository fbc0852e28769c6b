"""What the algorithms that read a register share. A field that was chosen in one step is used in the next."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ....core.messages import tr
from ....core.units import DIAMETER_UNITS
from ...framework import parameters as p
from ...framework.job import Job

if TYPE_CHECKING:
    from ....core.io.tables.layer import Layer

_ROLES = ("id", "material", "year", "diameter", "length", "service")


def register_parameters() -> Iterator[Any]:
    """Those that a forecast and a plan both have among their advanced ones."""
    usual = tr("Unset, a field with one of the usual names.")
    yield p.field("DIAMETER_FIELD", tr("Diameter field"), usual, "PIPES")
    yield p.choice(
        "DIAMETER_UNIT",
        tr("Unit of the diameters"),
        tr("A unit written in the text wins."),
        [tr("Detect"), *DIAMETER_UNITS],
    )
    yield p.field("LENGTH_FIELD", tr("Length field"), tr("Unset, 'length_m' or the geometry."), "PIPES")
    yield p.flag(
        "IN_SERVICE_ONLY",
        tr("Only pipes in service"),
        tr("Leave out pipes that a field marks as abandoned, removed or planned."),
        True,
    )
    yield p.field(
        "SERVICE_FIELD", tr("In service field"), tr("Unset, the field with words such as abandoned."), "PIPES"
    )
    yield p.codes()


def chosen_fields(job: Job, layer: Layer) -> dict[str, str]:
    """By role: from this step's parameters, and else from the steps that made the layer."""
    earlier = {role: field for role, field in job.facts.register.items() if role in _ROLES and layer.find(field)}
    chosen = earlier | {role: field for role in _ROLES if (field := job.text(f"{role.upper()}_FIELD"))}
    job.facts.register = {**job.facts.register, **chosen}
    return chosen


def diameter_unit(job: Job) -> str | None:
    if unit := (None, *DIAMETER_UNITS)[job.choice("DIAMETER_UNIT")]:
        job.facts.register = {**job.facts.register, "unit": unit}
    return job.facts.register.get("unit")


def chosen_codes(job: Job) -> dict[str, str]:
    from ...layers.inputs import read_code_table

    job.facts.codes = {**job.facts.codes, **read_code_table(job)}
    return job.facts.codes
