"""A simulation as a layer for QGIS's time slider."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ....core.frames import Table, table_by
from ....core.hydraulics.simulation import Simulation
from ....core.messages import require, tr
from ....core.types import Floats
from ...cartography.symbols import Style
from ...framework.job import Job
from ...layers.features import table_features, with_dates
from ...layers.outputs import write
from ...layers.source import Source

MAX_ROWS = 2_000_000
# A model has a clock but no calendar.
_FIRST_DAY = datetime(2000, 1, 1)


def write_series(
    job: Job,
    name: str,
    source: Source,
    result: Simulation,
    kind: str,
    values: dict[str, Floats],
    style: Callable[[Table], Style],
) -> None:
    """A feature for each element and time. ``values`` go by field, and have a row a time."""
    if not job.is_set(name):
        return
    ids, options = [element.id for element in getattr(result.network, kind)], result.network.options
    require(
        len(ids) * len(result.times_s) <= MAX_ROWS,
        tr("A layer through time may have {limit:,} features at most. Shorten the duration.", limit=MAX_ROWS),
    )
    edges = np.append(result.times_s, result.times_s[-1] + options.report_timestep) + options.start_clocktime
    moments = [str(_FIRST_DAY + timedelta(seconds=seconds)) for seconds in edges.tolist()]
    table = table_by(
        "id",
        ids * len(result.times_s),
        time=np.repeat(moments[:-1], len(ids)),
        until=np.repeat(moments[1:], len(ids)),
        **{field: rows[:, : len(ids)].ravel() for field, rows in values.items()},
    )
    given = source.features(kind)
    shapes = dict(zip((element.id for element in getattr(source.network, kind)), given.geometries))
    features = replace(
        table_features(table), wkb_type=given.wkb_type, crs=given.crs, geometries=[shapes[one] for one in table.index]
    )
    job.feedback.info(tr("On the time slider, the model begins on 1 January 2000."))
    write(job, name, with_dates(features, ("time", "until")), replace(style(table), span=("time", "until")))
