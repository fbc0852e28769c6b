"""Results as pandas tables, whose columns are the layers' fields."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from pandas import DataFrame as Table
from pandas import Index

from .fields import FIELDS

__all__ = ["Table", "table_by", "table_of"]


def table_by(key: str, ids: Iterable[Any], /, **columns: Any) -> Table:
    """``key`` and each column are named after fields. An unknown value is NaN."""
    if unknown := {key, *columns} - FIELDS.keys():
        raise KeyError(unknown)
    return Table(columns, index=Index(list(ids), name=key))


def table_of(elements: Iterable[Any], /, **columns: Any) -> Table:
    """Indexed by the ids of nodes or links."""
    return table_by("id", (element.id for element in elements), **columns)
