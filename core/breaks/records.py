"""Break records matched to assets, with an account of each one that is not used."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import numpy as np

from ..feedback import Feedback
from ..geometry.index import LineIndex
from ..io.tables.columns import role_of
from ..io.tables.layer import Layer
from ..io.tables.text import as_text
from ..io.tables.timestamps import Stamp, parse_stamp, possible_orders
from ..io.tables.years import read_years
from ..io.vocabulary.words import name_key
from ..messages import listed, mark, require, tr
from ..types import Floats, Ints
from ..units import DAY
from .assets import Assets
from .options import ForecastOptions

USED, UNDATED, OUTSIDE, UNMATCHED, PREDATES, REPEATS = (
    mark("used"),
    mark("without a date"),
    mark("outside the years used"),
    mark("matching no pipe"),
    mark("older than their pipe"),
    mark("repeating a break of the same day"),
)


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


NO_RECORDS = Records(np.zeros(0, dtype=int), np.zeros(0), 0.0, 0.0, {})


def read_records(breaks: Layer, pipes: Layer, assets: Assets, options: ForecastOptions, feedback: Feedback) -> Records:
    field = options.break_date_field or _date_field(breaks)
    asset = _assets_of(breaks, pipes, assets, options, feedback)
    if field:
        years = np.floor(read_years(breaks, field, feedback))
        years[~((years >= 1800) & (years <= max(date.today().year, options.last_year or 0)))] = np.nan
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
            PREDATES: year < assets.year[pipe],
            REPEATS: day is not None and (pipe, day) in seen,
        }
        fates.append(next((fate for fate, holds in reasons.items() if holds), USED))
        seen.add((pipe, day))
    names, used = breaks.labels(), np.array(fates) == USED
    by_fate = {fate: [name for name, own in zip(names, fates) if own == fate] for fate in (USED, *reasons)}
    for fate, some in by_fate.items():
        if some and fate != USED:
            say = feedback.info if fate == OUTSIDE else feedback.warn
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
    return Records(asset[used], years[used], float(first), end, {fate: some for fate, some in by_fate.items() if some})


def _date_field(breaks: Layer) -> str | None:
    exact = [field for field in breaks.fields if role_of(field) in ("date", "time") or name_key(field) == "year"]
    like = exact or [field for field in breaks.fields if "date" in name_key(field).split()]
    require(
        len(like) < 2,
        tr(
            "Layer '{layer}' has several dates ({names}). Set 'Date of the break'.",
            layer=breaks.name,
            names=listed(like),
        ),
    )
    return next(iter(like), None)


def _assets_of(breaks: Layer, pipes: Layer, assets: Assets, options: ForecastOptions, feedback: Feedback) -> Ints:
    """By id where a break gives one, and else by its place; -1 for none."""
    field = options.break_pipe_field or breaks.find("pipe", "pipe_id", "src_id")
    names = [as_text(value) for value in breaks.column(field)]
    asset = np.array([assets.by_name.get(name, -1) for name in names], dtype=int)
    placed = [row for row, name in enumerate(names) if not name and breaks.point(row)]
    has_lines = any(pipes.shapes)
    require(
        field or (placed and has_lines),
        tr(
            "Layer '{layer}' cannot be matched to the pipes. Set 'Pipe of the break', or give points and lines.",
            layer=breaks.name,
        ),
    )
    if placed and has_lines:
        owners = [row for row, parts in enumerate(pipes.shapes) for _ in parts]
        index = LineIndex([part for parts in pipes.shapes for part in parts], feedback)
        hits = index.near([breaks.shapes[row][0][0] for row in placed], options.tolerance_m).nearest()
        asset[np.array(placed)[hits.point]] = assets.of_row[np.array(owners)[hits.line]]
        feedback.info(
            tr("Breaks without a pipe's id go to the nearest pipe within {distance:g} m.", distance=options.tolerance_m)
        )
    return np.where(assets.length_m[asset] > 0, asset, -1)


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
