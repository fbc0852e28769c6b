"""Flow meters and tank levels: what they are on, and what they say of pumps, tanks and districts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.engine import Engine
from ..io.readings.columns import sensor_names
from ..io.readings.options import FLOW_UNIT_NAMES, ReadingOptions
from ..io.readings.table import Readings
from ..io.tables.text import folded
from ..messages import listed, require, tr
from ..network.edit import without_controls_on
from ..network.elements import Tank
from ..network.model import Network
from ..types import Bools, Floats, Ints
from ..units import SCALES
from .clock import Period, binned
from .thresholds import FULL_WITHIN_M, touched_levels

# Between these shares of its running flow, a pump was on for a part of the step.
_OFF, _ON = 0.05, 0.85
_MOST_LEFT_OUT = 0.4
# EPANET refuses a level that rounds past a tank's limit, and takes one this near as being at it.
_HAIR_M = 5e-5


@dataclass(frozen=True)
class Metered:
    """A row for each of ``times``, NaN for a gap. Flows are in L/s along ``links``, and levels in m of ``tanks``."""

    links: Ints
    tanks: Ints
    times: Ints
    flows: Floats
    levels: Floats
    running: Floats
    """For each link, the usual flow while it flows."""
    touched: Floats
    """Like ``levels``: the level at which a control acted or the tank filled about then, or NaN."""

    @property
    def is_empty(self) -> bool:
        return bool(np.isnan(self.flows).all() and np.isnan(self.levels).all())

    def pumps(self, network: Network) -> Ints:
        """The columns of ``flows`` that are on pumps."""
        return np.flatnonzero(network.graph.of_type("PUMP")[self.links])

    def is_unsure(self, network: Network) -> Bools:
        """For each time, whether something switched or a pump's meter was silent."""
        pumps = self.pumps(network)
        shares = self.flows[:, pumps] / self.running[pumps]
        by_meters = ~((shares < _OFF) | (shares > _ON)).all(axis=1)
        by_levels = ~np.isnan(self.touched).all(axis=1)
        # Among many tanks one is always filling up, which is then a part of the noise.
        return by_meters | (by_levels & (by_levels.mean() <= _MOST_LEFT_OUT))

    def rows(self, rows: Ints | Bools, earlier_s: int = 0) -> Metered:
        return replace(
            self,
            times=self.times[rows] - earlier_s,
            flows=self.flows[rows],
            levels=self.levels[rows],
            touched=self.touched[rows],
        )


class Meters:
    """A table of flows and levels, matched to the network."""

    def __init__(self, network: Network, table: Readings, options: ReadingOptions, feedback: Feedback) -> None:
        self._table, self._network = table, network
        tanks = {folded(tank.id): tank.id for tank in network.tanks}
        links = {folded(link.id): link.id for link in network.links}
        self._links: dict[int, int] = {}
        self._tanks: dict[int, int] = {}
        self._values, unknown = table.values.copy(), []
        for column, name in enumerate(table.sensors):
            names = [options.meters.get(one, one) for one in sensor_names(name, "flow")]
            unit = table.units.get(name)
            link = next(
                filter(None, (one if one in network.link_index else links.get(folded(one)) for one in names)), None
            )
            tank = next(filter(None, (tanks.get(folded(one)) for one in names)), None)
            require(
                not (link and tank) or unit,
                tr(
                    "{file}: '{name}' is ambiguous: a link and a tank have that id. Add its unit, as in '{name} (m)'.",
                    file=table.name,
                    name=name,
                ),
            )
            if tank and unit in (None, *SCALES["elevation"]):
                self._tanks[network.node_index[tank]] = column
                self._values[:, column] = self._levels(
                    network.tanks[[t.id for t in network.tanks].index(tank)], column, unit, feedback
                )
            elif link and unit in (None, *SCALES["flow"]):
                self._links[network.link_index[link]] = column
                self._values[:, column] *= SCALES["flow"][unit or FLOW_UNIT_NAMES[options.flow_unit]]
            else:
                unknown.append(name)
        require(
            self._links or self._tanks,
            tr(
                "{file}: no meter ({names}) is named after a link or a tank. Rename them, or give a meter layer.",
                file=table.name,
                names=listed(unknown),
            ),
        )
        if unknown:
            feedback.warn(
                tr(
                    "{file}: meters {names} are not links or tanks of the network, and were left out.",
                    file=table.name,
                    names=listed(unknown),
                )
            )

    def _levels(self, tank: Tank, column: int, unit: str | None, feedback: Feedback) -> Floats:
        levels = self._values[:, column] * SCALES["elevation"][unit or "m"]
        impossible = (levels < -0.5) | (levels > tank.max_m + 0.5 + 0.1 * tank.max_m)
        require(
            impossible.mean() < 0.2,
            tr(
                "{file}: the levels of tank {id} do not fit between its floor and its top, {top:g} m. Give them in "
                "metres above the floor, or state their unit.",
                file=self._table.name,
                id=tank.id,
                top=tank.max_m,
            ),
        )
        if impossible.any():
            feedback.warn(
                tr(
                    "{file}: {count} wild readings were taken as gaps: {values}.",
                    file=self._table.name,
                    count=int(impossible.sum()),
                    values=tank.id,
                )
            )
        return np.where(impossible, np.nan, levels)

    def during(self, period: Period, step_s: int) -> Metered:
        """On the clock and at the times of a period of readings."""
        own = self._table.times - period.shift
        near = (own >= period.times[0] - step_s) & (own < period.times[-1] + step_s)
        found = binned(own[near], self._values[near], step_s)
        values = np.full((len(period.times), self._values.shape[1]), np.nan)
        _, rows, matches = np.intersect1d(period.times, found.times, return_indices=True)
        values[rows] = found.values[matches]
        every = np.abs(np.nan_to_num(self._values[:, list(self._links.values())])).T
        running = np.array([np.median(flows[flows > 0.3 * flows.max()]) if flows.any() else 1.0 for flows in every])
        flows, levels = (values[:, list(some.values())] for some in (self._links, self._tanks))
        metered = Metered(
            links=np.array(list(self._links), dtype=int),
            tanks=np.array(list(self._tanks), dtype=int),
            times=period.times,
            flows=flows,
            levels=levels,
            running=running,
            touched=np.full(levels.shape, np.nan),
        )
        left = without_metered_controls(self._network, metered)
        for column, node in enumerate(self._tanks):
            metered.touched[:, column] = touched_levels(left, left.tanks[node - len(left.nodes)], levels[:, column])
        return metered

    def up_to(self, period: Period, step_s: int) -> Metered:
        """From the model's start, since how a control stands depends on what went before."""
        lead_in = np.arange(0, period.times[0] - step_s + 1, step_s)
        return self.during(replace(period, times=np.append(lead_in, period.times)), step_s)


def without_metered_controls(network: Network, metered: Metered) -> Network:
    """Metered pumps run as their meters say, not as their controls do."""
    names = {network.links[link].id for link in metered.links[metered.pumps(network)]}
    pumps = tuple(
        replace(p, pattern="", status="open", speed=p.speed or 1.0) if p.id in names else p for p in network.pumps
    )
    return replace(without_controls_on(network, set(), names), pumps=pumps)


def drive(engine: Engine, metered: Metered, time_s: int) -> None:
    """Sets the tanks and pumps as they were at that time, where that is known."""
    row, network = int(np.searchsorted(metered.times, time_s)), engine.network
    if row == len(metered.times) or metered.times[row] != time_s:
        return
    for node, level, touched in zip(metered.tanks.tolist(), metered.levels[row].tolist(), metered.touched[row]):
        tank = network.tanks[node - len(network.nodes)]
        if level == level and not tank.is_fixed:
            # A full tank has its inlet shut, which moves the pressures around it by metres.
            level = tank.max_m if level >= tank.max_m - FULL_WITHIN_M else max(level, tank.min_m + 0.01)
            within = np.clip([touched if touched == touched else level], tank.min_m + _HAIR_M, tank.max_m - _HAIR_M)
            engine.project.set_nodes(en.TANK_LEVEL, np.array([node]), within / engine.units.length)
    for column in metered.pumps(network).tolist():
        link, share = int(metered.links[column]), metered.flows[row, column] / metered.running[column]
        if share == share:
            engine.project.set_link(en.SETTING, link, network.pumps[link - len(network.pipes)].speed * (share > 0.5))


def oriented(network: Network, metered: Metered, modelled_lps: Floats, feedback: Feedback) -> Metered:
    """A meter may count against the direction in which its link is drawn. ``modelled_lps`` is each one's mean flow."""
    measured = np.nan_to_num(metered.flows).sum(axis=0) / np.maximum((~np.isnan(metered.flows)).sum(axis=0), 1)
    is_reversed = (measured * modelled_lps < 0) & ~(metered.flows < 0).any(axis=0)
    if is_reversed.any():
        names = listed(network.links[link].id for link in metered.links[is_reversed])
        feedback.info(
            tr("Meters {names} are taken to count against the direction in which their links are drawn.", names=names)
        )
    ratio = np.abs(measured).sum() / max(np.abs(modelled_lps).sum(), 1e-9)
    require(
        not len(measured) or not measured.any() or 0.4 < ratio < 2.8,
        tr(
            "The meters read {ratio:.1f} times what the model gives. Set the unit of the flows, or check the model's "
            "demands.",
            ratio=ratio,
        ),
    )
    return replace(metered, flows=metered.flows * np.where(is_reversed, -1, 1))
