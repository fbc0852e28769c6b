"""Expected breaks a year for every pipe, and a test of the method on the utility's own last years."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..feedback import LOG, Feedback
from ..frames import Table, table_by
from ..io.register.fields import PARAMETERS
from ..io.register.register import Register
from ..io.tables.layer import Layer
from ..messages import mark, tr
from ..types import Floats, Ints
from .assets import Assets, read_assets
from .model import forecast, years_on_record
from .options import ForecastOptions
from .records import NO_RECORDS, Records, read_records

FEW_BREAKS = 50
FORECAST, PAST_BREAKS, AGE = mark("Forecast"), mark("Past breaks a metre"), mark("Age")
SHARES = np.linspace(0, 1, 201)


class BackTest(NamedTuple):
    first_year: int
    """Breaks from this year on were hidden."""
    observed: int
    expected: float
    caught: dict[str, Floats]
    """By way of ranking, the share of those breaks in each of ``SHARES`` of the length."""


@dataclass(frozen=True)
class Forecast:
    """``breaks_yr`` goes by asset. ``back_test`` is None where the records are too few for one."""

    assets: Assets
    records: Records
    breaks_yr: Floats
    back_test: BackTest | None

    def pipe_table(self) -> Table:
        """Breaks a year, the same for 100 km, and the breaks on record; in the order of the layer's rows."""
        assets = self.assets
        share = assets.row_length_m / np.maximum(assets.length_m, 1e-9)[assets.of_row]
        breaks = self.breaks_yr[assets.of_row] * share
        past = np.bincount(self.records.asset, minlength=len(assets.length_m))[assets.of_row] * share
        rates = (1e5 * breaks / assets.row_length_m)[assets.repeats]
        return table_by("id", assets.ids, breaks_yr=breaks, break_rate=rates, n_breaks=past)


def forecast_breaks(
    pipes: Layer, breaks: Layer | None = None, options: ForecastOptions = ForecastOptions(), feedback: Feedback = LOG
) -> Forecast:
    """Breaks a year, from each pipe's material, size, year laid and own history. Lengths are in m.

    Parameters
    ----------
    pipes : the register of mains.
    breaks : a row a break. With none, rates are those of a published survey.
    options : the fields to read, and the years of records to use.
    feedback : takes the log and the progress, and can cancel.

    >>> forecast_breaks(read_table("mains.csv"), read_table("breaks.csv")).pipe_table().nlargest(10, "break_rate")
    """
    fields = {role: getattr(options, f"{role}_field") for role in (*PARAMETERS, "service")}
    register = Register(pipes, fields, options.codes, feedback, options.diameter_unit)
    assets = read_assets(register, options.in_service_only, feedback)
    records = read_records(breaks, register, assets, options, feedback) if breaks and breaks.rows else NO_RECORDS
    if len(records.asset) < FEW_BREAKS:
        feedback.warn(
            tr(
                "With {count} breaks on record, the forecast leans on published rates by material, from the USA and "
                "Canada. Yours may differ severalfold.",
                count=len(records.asset),
            )
        )
    return Forecast(assets, records, forecast(assets, records, feedback), _back_test(assets, records, feedback))


def _back_test(assets: Assets, records: Records, feedback: Feedback) -> BackTest | None:
    if not (split := records.split()):
        return None
    cut, earlier = split.end, records.year < split.end
    rates = forecast(assets, split, feedback)
    lengths = assets.length_m * ~(assets.year >= cut)
    past, later = (
        np.bincount(records.asset[some], minlength=len(rates)) * (lengths > 0) for some in (earlier, ~earlier)
    )
    each = np.maximum(lengths, 1e-9)
    scores = {FORECAST: rates / each, PAST_BREAKS: past / each, AGE: np.nan_to_num(-assets.year, nan=-3000)}
    expected = float((rates * years_on_record(assets, cut, records.end))[lengths > 0].sum())
    return BackTest(
        int(cut),
        int(later.sum()),
        expected,
        {name: gain_curve(score, lengths, later) for name, score in scores.items()},
    )


def gain_curve(scores: Floats, lengths: Floats, breaks: Ints | Floats) -> Floats:
    """The share of the breaks in each of ``SHARES`` of the length, highest scores first. Ties share alike."""
    level = np.unique(-scores, return_inverse=True)[1]
    along, caught = (np.append(0, np.cumsum(np.bincount(level, values))) for values in (lengths, breaks))
    return np.interp(SHARES, along / along[-1], caught / max(caught[-1], 1))
