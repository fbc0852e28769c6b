"""The pipe catalogue."""

from __future__ import annotations

from ...feedback import LOG, Feedback
from ...messages import require, tr
from ...prices import Catalogue
from .columns import required_column
from .diameters import size_and_unit
from .layer import Layer
from .measures import measures, stated_unit
from .text import as_text


def _says_inches(cell: object) -> bool:
    return isinstance(cell, str) and "," not in cell and size_and_unit(cell)[1] == "in"


def read_catalogue(table: Layer, feedback: Feedback = LOG) -> Catalogue:
    """A ``Catalogue`` from a table of ``diameter_mm`` and ``cost_per_m``, or of those in other, stated units.

    Parameters
    ----------
    table : from ``read_table``.
    feedback : takes the log and the progress, and can cancel.
    """
    size, price = required_column(table, "diameter"), required_column(table, "price")
    diameters = table.distinct(size, table.positive(size, measures(table, size, "diameter", feedback)))
    prices = table.positive(price, measures(table, price, "price", feedback))
    in_inches = (stated_unit(table, size, "diameter") or ("",))[0] == "in" or all(map(_says_inches, table.column(size)))
    says_length = (stated_unit(table, price, "price") or ("",))[0] or all(
        "/" in as_text(c) for c in table.column(price)
    )
    require(
        says_length or not in_inches,
        tr(
            "Table '{table}' is ambiguous: its diameters are in inches, so '{field}' may be for a foot or for a metre. "
            "Name the column 'cost_per_ft' or 'cost_per_m'.",
            table=table.name,
            field=price,
        ),
    )
    rows = sorted(zip(diameters, prices))
    return Catalogue(tuple(diameter for diameter, _ in rows), tuple(cost for _, cost in rows))
