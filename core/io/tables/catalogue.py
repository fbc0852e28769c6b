"""The pipe catalogue."""

from __future__ import annotations

from ...prices import Catalogue
from .layer import DIAMETER_COLUMNS, Layer

COST_COLUMNS = ("cost_per_m", "cost_m", "cost", "price_per_m", "price", "unit_cost", "单价")


def read_catalogue(table: Layer) -> Catalogue:
    """A ``Catalogue`` from a table of ``diameter_mm`` and ``cost_per_m``."""
    diameters = table.distinct_numbers(table.require_column(*DIAMETER_COLUMNS))
    return Catalogue(*zip(*sorted(zip(diameters, table.positive_numbers(table.require_column(*COST_COLUMNS))))))
