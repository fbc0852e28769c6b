"""Metered flows and tank levels, and the model's pumps and tanks driven by them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..feedback import Feedback
from ..hydraulics import toolkit as en
from ..hydraulics.engine import Engine
from ..io.readings.meters import match_meters
from ..io.readings.options import ReadingOptions
from ..io.readings.table import Readings
from ..messages import listed, require, tr
from ..network.edit import without_actions_on
from ..network.model import Network
from ..numeric import TINY, column_means
from ..types import Bools, Floats, Ints
from .clock import Period, binned
from .thresholds import FULL_WITHIN_M, thresholds, touched_levels

# Tuned on L-TOWN and C-Town. Between these shares of its running flow, a pump was on for a part of the step.
_OFF, _ON = 0.05, 0.85
# Its running flow is the median of those over this share of its greatest.
_FLOWING = 0.3
# Steps in which a tank turns are left out, unless they are more than this share of all.
_MOST_LEFT_OUT = 0.4
# Meters that read outside these multiples of the model are in another unit: the nearest mistake is 3.6 times.
_BELIEVABLE_RATIOS = (0.4, 2.8)
# A tank that reads empty is held this far above its floor, so that it still passes water.
_ABOVE_FLOOR_M = 0.01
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

    def is_switching(self, network: Network) -> Bools:
        """For each time, whether something switched or a pump's meter was silent."""
        by_levels = ~np.isnan(self.touched).all(axis=1)
        # Among many tanks one is always filling up, which is then a part of the noise.
        return self.is_pump_unsure(network) | (by_levels & (by_levels.mean() <= _MOST_LEFT_OUT))

    def is_pump_unsure(self, network: Network) -> Bools:
        pumps = self.pumps(network)
        shares = self.flows[:, pumps] / self.running[pumps]
        return ~((shares < _OFF) | (shares > _ON)).all(axis=1)

    def is_at_a_limit(self, network: Network) -> Bools:
        """For each time, whether a tank was empty, or so near a control's threshold that it may have acted or not."""
        left, found = without_metered_controls(network, self), np.zeros(len(self.times), dtype=bool)
        for node, levels in zip(self.tanks.tolist(), self.levels.T):
            tank = network.tank_at(node)
            found |= levels < tank.min_m + FULL_WITHIN_M
            for _, threshold in thresholds(left, tank):
                found |= np.abs(levels - threshold) < FULL_WITHIN_M
        return found

    def rows(self, rows: Ints | Bools, earlier_s: int = 0) -> Metered:
        own = {name: getattr(self, name)[rows] for name in ("flows", "levels", "touched")}
        return replace(self, times=self.times[rows] - earlier_s, **own)


class Meters:
    """A table of flows and levels, matched to the network."""

    def __init__(self, network: Network, table: Readings, options: ReadingOptions, feedback: Feedback) -> None:
        self._times, self._network = table.times, network
        self._links, self._tanks = match_meters(network, table, options, feedback)

    def during(self, period: Period, step_s: int) -> Metered:
        """On the clock and at the times of a period of readings."""
        own, columns = self._times - period.shift, np.column_stack([*self._links.values(), *self._tanks.values()])
        near = (own >= period.times[0] - step_s) & (own < period.times[-1] + step_s)
        found = binned(own[near], columns[near], step_s)
        values = np.full((len(period.times), columns.shape[1]), np.nan)
        _, rows, matches = np.intersect1d(period.times, found.times, return_indices=True)
        values[rows] = found.values[matches]
        sizes = (np.abs(np.nan_to_num(flows)) for flows in self._links.values())
        running = np.array([np.median(one[one > _FLOWING * one.max()]) if one.any() else 1.0 for one in sizes])
        flows, levels = np.hsplit(values, [len(self._links)])
        links, tanks = np.array(list(self._links), dtype=int), np.array(list(self._tanks), dtype=int)
        metered = Metered(links, tanks, period.times, flows, levels, running, np.full(levels.shape, np.nan))
        left = without_metered_controls(self._network, metered)
        for column, node in enumerate(self._tanks):
            metered.touched[:, column] = touched_levels(left, left.tank_at(node), levels[:, column])
        return metered

    def up_to(self, period: Period, step_s: int) -> Metered:
        """From the model's start, since how a control stands depends on what went before."""
        lead_in = np.arange(0, period.times[0] - step_s + 1, step_s)
        return self.during(replace(period, times=np.append(lead_in, period.times)), step_s)


def without_metered_controls(network: Network, metered: Metered) -> Network:
    """Metered pumps run as their meters say, not as their controls do."""
    names = {network.links[link].id for link in metered.links[metered.pumps(network)]}
    pumps = tuple(replace(p, status="open", speed=p.speed or 1.0) if p.id in names else p for p in network.pumps)
    return without_actions_on(replace(network, pumps=pumps), names)


def drive(engine: Engine, metered: Metered, time_s: int) -> None:
    """Sets the tanks and pumps as they were at that time, where that is known."""
    row, network = int(np.searchsorted(metered.times, time_s)), engine.network
    if row == len(metered.times) or metered.times[row] != time_s:
        return
    for node, level, touched in zip(metered.tanks.tolist(), metered.levels[row].tolist(), metered.touched[row]):
        tank = network.tank_at(node)
        if not np.isnan(level) and not tank.is_fixed:
            # A full tank has its inlet shut, which moves the pressures around it by metres.
            level = tank.max_m if level >= tank.max_m - FULL_WITHIN_M else max(level, tank.min_m + _ABOVE_FLOOR_M)
            within = np.clip([level if np.isnan(touched) else touched], tank.min_m + _HAIR_M, tank.max_m - _HAIR_M)
            engine.project.set_nodes(en.TANK_LEVEL, np.array([node]), within / engine.units.length)
    for column in metered.pumps(network).tolist():
        link, share = int(metered.links[column]), metered.flows[row, column] / metered.running[column]
        if not np.isnan(share):
            engine.project.set_link(
                en.SETTING, link, network.pumps[link - len(network.pipes)].speed if share > 0.5 else 0
            )


def oriented(network: Network, metered: Metered, modelled_lps: Floats, feedback: Feedback) -> Metered:
    return replace(
        metered, flows=metered.flows * meter_signs(network, metered.links, metered.flows, modelled_lps, feedback)
    )


def meter_signs(network: Network, links: Ints, flows: Floats, modelled_lps: Floats, feedback: Feedback) -> Ints:
    """-1 for a meter that counts against the direction of its link. ``modelled_lps`` is each one's mean flow."""
    measured = np.nan_to_num(column_means(flows))
    is_reversed = (measured * modelled_lps < 0) & ~(flows < 0).any(axis=0)
    if is_reversed.any():
        names = listed(network.links[link].id for link in links[is_reversed])
        feedback.info(
            tr("Meters {names} are taken to count against the direction in which their links are drawn.", names=names)
        )
    ratio = np.abs(measured).sum() / max(np.abs(modelled_lps).sum(), TINY)
    require(
        not len(measured) or not measured.any() or _BELIEVABLE_RATIOS[0] < ratio < _BELIEVABLE_RATIOS[1],
        tr(
            "The meters read {ratio:.1f} times what the model gives. Set the unit of the flows, or check the model's "
            "demands.",
            ratio=ratio,
        ),
    )
    return np.where(is_reversed, -1, 1)
