"""Words, numbers and times as EPANET spells them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ..messages import InputError, tr
from ..units import DAY, HOUR

_TOKEN = re.compile(r'"((?:[^"]|"")*)"?|([^ \t]+)')
_TIME_UNITS = {"SEC": 1, "MIN": 60, "HOU": HOUR, "DAY": DAY}


def split(line: str) -> list[str]:
    return [bare or quoted.replace('""', '"') for quoted, bare in _TOKEN.findall(line.strip())]


def join(tokens: Iterable[str]) -> str:
    return " ".join('"{}"'.format(t.replace('"', '""')) if re.search(r'^$|[\s"]', t) else t for t in tokens)


def keyword(token: str, prefixes: Iterable[str]) -> str:
    """The prefix that ``token`` starts with, as EPANET matches words; empty if there is none."""
    upper = token.upper()
    return next((prefix for prefix in prefixes if upper.startswith(prefix)), "")


def choice(token: str, prefixes: Iterable[str]) -> str:
    found = keyword(token, prefixes)
    if not found:
        raise InputError(tr("'{word}' is not a word that EPANET knows here. Correct it.", word=token))
    return found


def need(tokens: list[str], count: int) -> None:
    if len(tokens) < count:
        raise InputError(
            tr("'{line}' is incomplete: it needs {count} items. Complete it.", line=join(tokens), count=count)
        )


def number(token: str) -> float:
    try:
        value = float(token)
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or "_" in token:
        raise InputError(tr("'{value}' is not a number. Correct it.", value=token))
    return value


def seconds(tokens: list[str]) -> int:
    """A time such as ``1.5``, ``1:30``, ``90 MIN`` or ``1:30 PM``."""
    need(tokens, 1)
    parts = [number(part) for part in tokens[0].split(":")]
    total = sum(part * scale for part, scale in zip(parts, (HOUR, 60, 1)))
    unit = keyword(tokens[1], (*_TIME_UNITS, "AM", "PM")) if len(tokens) > 1 else "HOU"
    if unit in ("AM", "PM") and 0 <= total < 13 * HOUR:
        total = total % (12 * HOUR) + (12 * HOUR if unit == "PM" else 0)
    elif unit in _TIME_UNITS and total >= 0 and (len(parts) == 1 or unit == "HOU") and len(parts) <= 3:
        total *= _TIME_UNITS[unit] / HOUR
    else:
        raise InputError(tr("'{value}' is not a time. Write hours, or hours:minutes.", value=" ".join(tokens)))
    return int(total + 0.5)


def clock(time_s: int) -> str:
    return f"{time_s // HOUR}:{time_s % HOUR // 60:02d}:{time_s % 60:02d}"
