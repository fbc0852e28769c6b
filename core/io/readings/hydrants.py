"""Hydrant flow tests, from a table or from points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from datetime import time as time_of_day
from typing import Any

import numpy as np

from ...feedback import LOG, Feedback
from ...messages import InputError, require, tr
from ...network.model import Network
from ...units import DAY, HOUR
from ...validation import Check
from ..tables.columns import split_header
from ..tables.doubt import rival_columns
from ..tables.layer import Layer
from ..tables.measures import measures
from ..tables.text import as_text, folded
from ..tables.timestamps import EPOCH
from ..vocabulary.words import name_key
from .columns import tells_time
from .options import DateOrder
from .sensors import SENSOR_REACH_M, nearest_junctions
from .times import Clock, read_times

MAX_TESTS = 500
# No hydrant test is outside these flows, in L/s.
_LEAST_LPS, _MOST_LPS = 0.5, 400.0
# What each column may be called, without its unit. The first is the manual's name.
_COLUMNS = {
    "node": ("node", "junction", "hydrant", "flow hydrant", "flow node", "node id", "junction id", "hydrant id"),
    "gauge": ("gauge", "gage", "gauge node", "residual hydrant", "test hydrant"),
    "flow_lps": ("flow", "test flow", "discharge", "q"),
    "static_m": ("static", "static pressure"),
    "residual_m": ("residual", "residual pressure"),
}
HYDRANT_WORDS = ("node", "time", "flow_lps", "static_m", "residual_m")


@dataclass(frozen=True)
class HydrantTest:
    """A hydrant flow test.

    Parameters
    ----------
    node : the id of the junction at which the flow was drawn.
    flow_lps : that flow, in L/s.
    static_m, residual_m : the pressures (m) before the hydrant was opened, and while it ran.
    time : a date and time, a time of day, or hours from the model's start. Unset, an hour of average demand.
    gauge : the id of the junction at which the pressures were read. Unset, the ``node``.
    name : what messages call it, such as its line in a table.
    """

    node: str
    flow_lps: float
    static_m: float
    residual_m: float
    time: datetime | time_of_day | float | None = None
    gauge: str = ""
    name: str = ""

    def __post_init__(self) -> None:
        check = Check(self)
        check.numbers("flow_lps", "static_m", "residual_m", least=-math.inf)
        for name in ("node", "gauge", "name"):
            check.instance(name, str)
        if not isinstance(self.time, (datetime, time_of_day)):
            check.hours("time")
        self.require(
            self.residual_m <= self.static_m,
            tr("The residual pressure is above the static. Check the two, which may have been swapped."),
        )
        self.require(self.residual_m >= 0, tr("The residual pressure is negative. Correct it."))
        self.require(
            _LEAST_LPS <= self.flow_lps <= _MOST_LPS,
            tr(
                "No hydrant gives {flow:g} L/s. Check the flow's unit, and state it as in 'flow_gpm'.",
                flow=self.flow_lps,
            ),
        )

    def about(self, problem: str) -> str:
        return f"{self.name or tr('Hydrant test at {id}', id=self.node)}: {problem}"

    def require(self, condition: object, problem: str) -> None:
        require(condition, self.about(problem))


def read_hydrant_tests(
    table: Layer, network: Network, date_order: DateOrder = DateOrder.DETECT, feedback: Feedback = LOG
) -> list[HydrantTest]:
    """From columns ``node``, ``time``, ``flow_lps``, ``static_m``, ``residual_m`` and perhaps ``gauge``.

    A header may state another unit, as in ``Flow (gpm)`` or ``static_psi``. A point needs no ``node``.

    Parameters
    ----------
    table : from ``read_table``, or a layer of points.
    network : whose junctions are meant.
    date_order : whether the day or the month comes first.
    feedback : takes the log, and can cancel.
    """
    require(table.rows, tr("{file} has no rows of data under a header. Check the file.", file=table.name))
    require(
        len(table.rows) <= MAX_TESTS,
        tr("{file} passes the limit of {limit} tests. Remove some.", file=table.name, limit=MAX_TESTS),
    )
    fields = {role: _column(table, role) for role in _COLUMNS}
    values = []
    for role, quantity in (("flow_lps", "flow"), ("static_m", "pressure"), ("residual_m", "pressure")):
        if fields[role] is None:
            raise table.missing_column(role)
        values.append(measures(table, fields[role], quantity, feedback))
        if empty := np.flatnonzero(np.isnan(values[-1])).tolist():
            raise InputError(table.bad_value(empty[0], fields[role], "", tr("Fill it in.")))
    nodes, gauges = _junctions(table, network, fields["node"], True), _junctions(table, network, fields["gauge"], False)
    if table.is_file:
        names = [tr("{file}, line {line}", file=table.name, line=table.feature_id(row)) for row in range(len(nodes))]
    else:
        names = [tr("Layer '{layer}', feature {feature}", layer=table.name, feature=label) for label in table.labels()]
    rows = zip(nodes, *values, _times(table, date_order, feedback), gauges, names)
    return [HydrantTest(*row) for row in rows]


def _column(table: Layer, role: str) -> str | None:
    found = [field for field in table.fields if name_key(split_header(field).name) in _COLUMNS[role]]
    if table.match(role) is None and len(found) > 1 and role != "node":
        raise rival_columns(table, found, tr("Remove the others, or name the right one '{name}'.", name=role))
    return table.match(role) or next(iter(found), None)


def _junctions(table: Layer, network: Network, field: str | None, is_needed: bool) -> list[str]:
    """By id, in any case. A hydrant that has a point and no junction's id is read at the nearest junction."""
    ids = {folded(junction.id): junction.id for junction in network.junctions}
    if is_needed and not field and not any(table.shapes):
        raise table.missing_column("node")
    nearest = (
        nearest_junctions(network, table) if is_needed and any(table.shapes) else [(math.inf, "")] * len(table.rows)
    )
    found = []
    for row, (name, (distance, near)) in enumerate(zip(map(as_text, table.column(field)), nearest)):
        is_exact = network.node_index.get(name, math.inf) < len(network.junctions)
        is_label = not name or folded(field) != "node"
        found.append(
            name if is_exact else ids.get(folded(name)) or (near if is_label and distance <= SENSOR_REACH_M else "")
        )
        if not found[-1] and (name or is_needed):
            remedy = tr("It is no junction of the network. Give a junction's id, or a point near one.")
            raise InputError(table.bad_value(row, field or "node", name, remedy))
    return found


def _times(table: Layer, order: DateOrder, feedback: Feedback) -> list[Any]:
    """None for a test that has no time."""
    columns = [field for field in table.fields if tells_time(table, field) and any(map(as_text, table.column(field)))]
    cells = [list(map(as_text, table.column(column))) for column in columns]
    rows = [row for row in range(len(table.rows)) if columns and all(column[row] for column in cells)]
    times: list[Any] = [None] * len(table.rows)
    if rows:
        seconds, clock = read_times(table.subset(rows), columns, True, order, feedback)
        # A date alone does not say at what demand the test was made.
        if clock == Clock.EPOCH and not (seconds % DAY).any():
            return times
        for row, value in zip(rows, seconds.tolist()):
            moment = EPOCH + timedelta(seconds=value)
            times[row] = {Clock.EPOCH: moment, Clock.MIDNIGHT: moment.time()}.get(clock, value / HOUR)
    return times
