"""A historian's flags for readings that are not to be trusted."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from ...feedback import Feedback
from ...messages import listed, tr
from ...types import Bools
from ..tables.doubt import unknown
from ..tables.layer import Layer
from ..tables.text import as_text
from ..vocabulary.words import name_key, vocabulary, word_key

_OPC_GOOD = 192
_OPC_UA_UNCERTAIN = 0x40000000


def quality_sense(column: str) -> str | None:
    """``good`` or ``bad`` if a yes in the column means that; ``state`` for any other column of quality."""
    words, key = vocabulary("quality field"), name_key(column)
    whole = [word for word in words.words if word in key.split() or (len(word) > 5 and word in key) or key == word]
    return words.meaning(max(whole, key=len)) if whole else None


def flagged_rows(table: Layer, columns: list[str], good: str, feedback: Feedback) -> Bools:
    """``good`` lists the codes of good readings, parted by commas, in place of what can be told from the table."""
    flagged, doubtful = np.zeros(len(table.rows), dtype=bool), []
    for column in columns:
        texts = [as_text(cell).removesuffix(".0").removesuffix(",0") for cell in table.column(column)]
        codes = Counter(filter(None, texts))
        bad = _not_among(codes, good) if good else _bad_codes(table, column, codes, feedback)
        if bad is None:
            doubtful.append(column)
        elif bad:
            flagged |= [text in bad for text in texts]
            count = sum(codes[code] for code in bad)
            feedback.warn(
                tr(
                    "{file}, column '{field}': {count} rows of quality {values} were taken as gaps.",
                    file=table.name,
                    field=column,
                    count=count,
                    values=listed(sorted(bad)),
                )
            )
    if columns and doubtful == columns:
        cells = table.column(columns[0])
        rarest = Counter(filter(as_text, cells)).most_common()[-1][0]
        remedy = tr("Set '{parameter}'.", parameter=tr("Quality codes of good readings"))
        raise table.two_readings(
            cells.index(rarest), columns[0], rarest, [tr("a good reading"), tr("a bad one")], remedy
        )
    return flagged


def _not_among(codes: Counter[str], good: str) -> set[str]:
    wanted = {word_key(code) for code in re.split("[,;，]", good)}
    return {code for code in codes if word_key(code) not in wanted}


def _bad_codes(table: Layer, column: str, codes: Counter[str], feedback: Feedback) -> set[str] | None:
    """None if the codes are numbers of no scheme that can be told."""
    sense, flags = quality_sense(column), {code: vocabulary("flag").meaning(code) for code in codes}
    if sense != "state" and all(flags.values()):
        return {code for code, flag in flags.items() if (flag == "yes") == (sense == "bad")}
    numbers = {
        code: int(code, 16 if "x" in code else 10) for code in codes if re.fullmatch(r"-?\d+|0x[\dA-Fa-f]+", code)
    }
    if numbers and len(numbers) == len(codes):
        seen = set(numbers.values())
        if any(_OPC_GOOD <= number < 256 for number in seen):
            return {code for code, number in numbers.items() if not _OPC_GOOD <= number < 256}
        if sense == "bad" or max(map(abs, seen)) >= _OPC_UA_UNCERTAIN:
            return {code for code, number in numbers.items() if number}
        if max(seen) == 100:
            return {code for code, number in numbers.items() if number < 100}
        return set() if len(seen) == 1 else None
    words = vocabulary("quality")
    meanings = {code: {words.meaning(code)} - {None} or set(words.meanings_within(code)) for code in codes}
    outcome = (
        tr("Those readings were used.") + " " + tr("Set '{parameter}'.", parameter=tr("Quality codes of good readings"))
    )
    if len(codes) > 1:
        unknown(feedback, table, column, (code for code in codes.elements() if not meanings[code]), outcome)
    return {code for code in codes if "bad" in meanings[code] or word_key(code).startswith("not ")}
