"""Dates and times in their usual spellings."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from ...messages import tr
from .text import folded

EPOCH = datetime(1970, 1, 1)
SPREADSHEET_EPOCH_DAYS = 25569
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(上午|下午)?\s*(\d{1,4}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?\s*(z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?\s*$"
)


class Stamp(NamedTuple):
    date: tuple[int, int, int] | None
    """Year, month and day; or year and the other two as written, if their order is open."""
    order_is_open: bool
    seconds: float
    zone: str = ""

    def since_epoch(self, day_first: bool) -> float:
        """Raises ``ValueError`` for a day that does not exist."""
        if self.date is None:
            return self.seconds
        year, month, day = self.date
        if self.order_is_open and day_first:
            month, day = day, month
        return (datetime(year, month, day) - EPOCH).total_seconds() + self.seconds


def parse_stamp(value: object) -> Stamp:
    """A date, a time of day or both. Raises ``ValueError`` for anything else."""
    if isinstance(value, datetime):
        return Stamp((value.year, value.month, value.day), False, value.hour * 3600 + value.minute * 60 + value.second)
    if isinstance(value, timedelta):
        return Stamp(None, False, value.total_seconds())
    text, seconds, zone = folded(value), 0.0, ""
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)?(\d\d)?)?z?", text):
        text = "{}-{}-{} {}:{}:{}".format(*compact.groups("00"))
    text = re.sub(r"(?<!\d)(\d{1,2}) ?[h时點点] ?(\d\d)分?$", r"\1:\2", text)
    if clock := _CLOCK.search(text):
        half_day, hours, minutes = (clock[1] or clock[5] or "")[:1], int(clock[2]), int(clock[3])
        if minutes > 59 or (half_day and hours > 12):
            raise ValueError(value)
        if half_day:
            hours = hours % 12 + 12 * (half_day in "p下")
        seconds, zone = hours * 3600 + minutes * 60 + float((clock[4] or "0").replace(",", ".")), clock[6] or ""
        text = re.sub(r"(?<=\d)t$", "", text[: clock.start()]).strip(" ,_")
        if not text:
            return Stamp(None, False, seconds, zone)
    numbers = re.findall(r"\d+", text)
    months = [_MONTHS.index(word[:3]) + 1 for word in re.findall(r"[a-z]{3,}", text) if word[:3] in _MONTHS]
    if len(months) == 1 and len(numbers) == 2:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return Stamp((_year(year), months[0], int(day)), False, seconds, zone)
    if len(numbers) != 3 or months or ":" in text:
        raise ValueError(value)
    if len(numbers[0]) == 4:
        return Stamp((int(numbers[0]), int(numbers[1]), int(numbers[2])), False, seconds, zone)
    if "." in text:
        return Stamp((_year(numbers[2]), int(numbers[1]), int(numbers[0])), False, seconds, zone)
    return Stamp((_year(numbers[2]), int(numbers[0]), int(numbers[1])), True, seconds, zone)


def _year(text: str) -> int:
    return int(text) + (2000 if len(text) <= 2 else 0)


def possible_orders(stamps: Sequence[Stamp]) -> list[bool]:
    """The values of ``day_first`` under which every date exists."""
    distinct = {stamp._replace(seconds=0, zone="") for stamp in stamps}
    orders = []
    for day_first in (True, False):
        try:
            for stamp in distinct:
                stamp.since_epoch(day_first)
        except ValueError:
            continue
        orders.append(day_first)
    return orders


def epoch_unit(largest: float) -> tuple[float, str]:
    """For counts of time since 1970, the seconds in one count and what to call it."""
    for limit, seconds, unit in ((1e10, 1.0, "s"), (1e13, 1e-3, "ms"), (1e16, 1e-6, "µs"), (math.inf, 1e-9, "ns")):
        if largest < limit:
            return seconds, tr("time since 1970 in {unit}, in UTC", unit=unit)
    raise ValueError(largest)
