"""Which of a register's fields holds what, told by its name."""

from __future__ import annotations

from ...messages import tr
from ..tables.columns import role_of
from ..tables.doubt import rival_columns
from ..tables.layer import Layer

YEAR_NAMES = (
    "year",
    "year_laid",
    "laid",
    "year_built",
    "install_year",
    "installation_date",
    "install_date",
    "InstalDate",
    "installed",
)


def field_for(pipes: Layer, role: str) -> str | None:
    found = [field for field in pipes.fields if role_of(field) == role]
    if len(found) > 1 and not pipes.find(role):
        raise rival_columns(pipes, found, tr("Choose one of them."))
    return pipes.find(role) or next(iter(found), None)
