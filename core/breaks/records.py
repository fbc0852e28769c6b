"""Break records matched to assets, with an account of each one that is not used."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ..feedback import Feedback
from ..io.register.register import Register
from ..io.tables.columns import role_of
from ..io.tables.layer import Layer
from ..io.tables.text import as_text
from ..io.tables.timestamps import Stamp, parse_stamp, possible_orders
from ..io.tables.years import read_years
from ..io.vocabulary.words import name_key
from ..messages import InputError, listed, mark, require, tr
from ..types import Floats, Ints
from ..units import DAY
from .assets import Assets
from .matching import rows_of
from .options import ForecastOptions

USED, UNDATED, OUTSIDE = mark("used"), mark("without a date"), mark("outside the years used")
UNMATCHED, LEFT_OUT = mark("matching no pipe"), mark("on pipes out of service or without a length")
PREDATES, LAYING_YEAR = mark("older than their pipe"), mark("in the year that their pipe was laid")
REPEATS = mark("repeating a break of the same day")
_TEST_YEARS, _FEWEST_FOR_A_TEST = 5, 10
# Date fields agree if this share of their years do. One is passed over if it has under this share of the fullest's.
_AGREEING_SHARE, _FULL_ENOUGH = 0.8, 0.5


@dataclass(frozen=True)
class Records:
    """``asset`` and ``year`` go by the breaks that are used."""

    asset: Ints
    year: Floats
    begin: float
    end: float
    """The span of the records, in years: 2019.0 is the end of 2018."""
    fates: dict[str, list[str]]
    """By what became of them, the breaks' names."""
    is_dated: bool = True

    def split(self) -> Records | None:
        """Without the last few years, on which a forecast can then be tested. None if either part has too few."""
        cut = float(np.ceil(self.end) - min(_TEST_YEARS, (self.end - self.begin) // 3))
        earlier = self.year < cut
        if min(earlier.sum(), (~earlier).sum()) < _FEWEST_FOR_A_TEST:
            return None
        return replace(self, asset=self.asset[earlier], year=self.year[earlier], end=cut)


NO_RECORDS = Records(np.zeros(0, dtype=int), np.zeros(0), 0.0, 0.0, {})


def read_records(
    breaks: Layer, register: Register, assets: Assets, options: ForecastOptions, feedback: Feedback
) -> Records:
    field = options.break_date_field or _date_field(breaks, feedback)
    rows = rows_of(breaks, register, options, feedback)
    asset = np.where(rows >= 0, assets.of_row[rows], -1)
    if field:
        years = np.floor(read_years(breaks, field, feedback))
        years[~((years >= 1800) & (years <= max(date.today().year, options.last_year or 0)))] = np.nan
        if np.isnan(years).all():
            remedy = tr("No value of it is a date or a year. Set 'Date of the break'.")
            raise InputError(breaks.bad_value(0, field, breaks.column(field)[0], remedy))
    else:
        require(
            options.first_year and options.last_year,
            tr(
                "Layer '{layer}' has no dates. Set 'Date of the break', or the first and last year that it covers.",
                layer=breaks.name,
            ),
        )
        years = np.full(len(asset), float(options.last_year or 0))
    matched = years[(asset >= 0) & ~np.isnan(years)]
    require(
        len(matched),
        tr(
            "No break of layer '{layer}' has both a date and a pipe. Check the id fields of both layers, the date "
            "field and the CRS.",
            layer=breaks.name,
        ),
    )
    last = options.last_year or int(matched.max())
    first = options.first_year or _first_complete_year(matched[matched <= last], last, feedback)
    days, fates, seen = [_day(cell) for cell in breaks.column(field)], [], set()
    for pipe, year, day in zip(asset.tolist(), years.tolist(), days):
        reasons = {
            UNDATED: year != year,
            OUTSIDE: not first <= year <= last,
            UNMATCHED: pipe < 0,
            LEFT_OUT: not assets.length_m[pipe] > 0,
            PREDATES: year < assets.year[pipe],
            # Most of these are what got the pipe's forerunner replaced.
            LAYING_YEAR: bool(field) and year == assets.year[pipe],
            REPEATS: day is not None and (pipe, day) in seen,
        }
        fates.append(next((fate for fate, holds in reasons.items() if holds), USED))
        seen.add((pipe, day))
    names, used = breaks.labels(), np.array(fates) == USED
    by_fate = {fate: [name for name, own in zip(names, fates) if own == fate] for fate in (USED, *reasons)}
    for fate, some in by_fate.items():
        if some and fate != USED:
            say = feedback.info if fate in (OUTSIDE, LAYING_YEAR) else feedback.warn
            say(
                tr(
                    "Layer '{layer}': {count} breaks {fate} were left out: {names}.",
                    layer=breaks.name,
                    count=len(some),
                    fate=tr(fate),
                    names=listed(some, 6),
                )
            )
    end = last + (1.0 if options.last_year else _share_recorded(days, years, last, feedback))
    feedback.info(tr("{count} breaks from {first} to {last} were used.", count=int(used.sum()), first=first, last=last))
    fates_met = {fate: some for fate, some in by_fate.items() if some}
    return Records(asset[used], years[used], float(first), end, fates_met, is_dated=bool(field))


def _date_field(breaks: Layer, feedback: Feedback) -> str | None:
    """Of the fields named as dates, one that holds them. Several must agree, as those of finding and repair do."""
    exact = [field for field in breaks.fields if role_of(field) in ("date", "time") or name_key(field) == "year"]
    like = [f for f in breaks.fields if {"date", "year"} & set(name_key(f).split()) and f not in exact]
    like = [field for field in like if not re.search("install|laid|built", field, re.IGNORECASE)]
    years = {field: np.floor(read_years(breaks, field, feedback.quiet())) for field in (*exact, *like)}
    counts = {field: np.count_nonzero(values >= 1800) for field, values in years.items()}
    full = [field for field, count in counts.items() if count >= _FULL_ENOUGH * max(counts.values())]
    full = [field for field in full if field in exact] or full
    require(
        all(np.mean(years[field] == years[full[0]]) >= _AGREEING_SHARE for field in full[1:]),
        tr(
            "Layer '{layer}' has several dates ({names}). Set 'Date of the break'.",
            layer=breaks.name,
            names=listed(full),
        ),
    )
    field = max(full, key=lambda field: (counts[field], len(set(breaks.column(field)))), default=None)
    if field:
        feedback.info(f"{tr('Date of the break')}: {field}")
    return field


def _first_complete_year(years: Floats, last: int, feedback: Feedback) -> int:
    """A few early records, from before breaks were logged as a rule, would make every rate too low."""
    if not len(years):
        return last
    span = np.arange(int(years.min()), last + 1)
    counts = np.bincount((years - span[0]).astype(int), minlength=len(span))
    usual = float(np.median(counts[(years - span[0]).astype(int)]))
    first = int(span[np.argmax(counts >= usual / 4)])
    if first > span[0]:
        feedback.warn(
            tr(
                "The records seem complete only from {year}, and earlier ones were left out. Set the first year if "
                "that is wrong.",
                year=first,
            )
        )
    return first


def _day(cell: object) -> object:
    """Equal for two breaks of one day; None if the cell gives only a year."""
    try:
        stamp = parse_stamp(cell)
    except ValueError:
        return as_text(cell) if len(as_text(cell)) > 6 else None
    return stamp._replace(seconds=0, zone="") if stamp.date else None


def _share_recorded(days: list[object], years: Floats, last: int, feedback: Feedback) -> float:
    """How much of the last year the records cover, where they are dense enough to tell."""
    stamps = [day for day in days if isinstance(day, Stamp)]
    latest, orders = (
        [day for day, year in zip(days, years) if isinstance(day, Stamp) and year == last],
        possible_orders(stamps),
    )
    if not latest or len(orders) == 0 or (years == last - 1).sum() < 24:
        return 1.0
    new_year = Stamp((last, 1, 1), False, 0).since_epoch(True)
    share = (max(day.since_epoch(orders[0]) for day in latest) - new_year) / DAY / 365
    if share > 0.8:
        return 1.0
    feedback.info(tr("The records end {share:.0%} of the way through {year}.", share=share, year=last))
    return share
