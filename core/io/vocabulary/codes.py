"""The user's own table of what their codes mean."""

from __future__ import annotations

from ...messages import InputError, listed, require, tr
from ..tables.columns import column_for, required_column
from ..tables.layer import Layer
from ..tables.text import as_text
from .words import Codes, vocabulary

TOPICS = ("material", "service", "position", "operability")


def read_codes(table: Layer) -> dict[str, str]:
    """From columns ``code`` and ``means``. A column ``field`` ties a code to one field.

    Parameters
    ----------
    table : from ``read_table``.
    """
    meaning_column = required_column(table, "meaning", "means")
    rows = zip(
        table.column(column_for(table, "field")),
        table.column(required_column(table, "code")),
        table.column(meaning_column),
    )
    codes: dict[str, str] = {}
    for row, (field, code, meaning) in enumerate(tuple(map(as_text, cells)) for cells in rows):
        if not _is_known(meaning):
            raise InputError(table.bad_value(row, meaning_column, meaning, _choices()))
        if codes.setdefault(f"{field}={code}" if field else code, meaning) != meaning:
            raise InputError(table.bad_value(row, meaning_column, meaning, tr("It is listed twice. Remove one.")))
    return codes


def check_codes(codes: Codes) -> None:
    strange = [meaning for meaning in codes.values() if not _is_known(meaning)]
    require(not strange, f"{listed(strange)}: {_choices()}")


def _is_known(meaning: str) -> bool:
    return any(meaning in vocabulary(topic).meanings or vocabulary(topic).meaning(meaning) for topic in TOPICS)


def _choices() -> str:
    meanings = (meaning for topic in TOPICS for meaning in sorted(vocabulary(topic).meanings - {"lining"}))
    return tr("Use one of: {words}.", words=", ".join(meanings))
