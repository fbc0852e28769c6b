"""The leaks in a long record, found without knowing when any began."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...checks.structure import prepare
from ...feedback import LOG, Feedback
from ...frames import Table, table_by
from ...io.readings.screening import screened
from ...io.readings.table import Readings
from ...io.wntr_model.given import AnyNetwork, as_network
from ...messages import listed, mark, tr
from ...network.model import Network
from ...service.baseline import check_baseline
from ...units import DAY
from ...validation import require_known
from ..options import BurstOptions
from ..single.area import pipes_at
from ..sudden.scan import Sudden, sudden_bursts
from .events import Event, Scan
from .hourly import Record, hourly_record
from .quiet import QuietFit

ABRUPT, GROWING, SUDDEN = mark("abrupt"), mark("growing"), mark("sudden")
# The narrowest of the bands by which calibrations are usually judged.
_POOR_FIT_M = 0.5
# The daily search needs so many days after the quiet ones.
_LEAST_LATER_DAYS = 2


@dataclass(frozen=True)
class Leaks:
    """``events`` are in the order in which they began, and ``sudden`` bursts in order of strength.

    A record too short for the daily search has no ``calibration``.
    """

    network: Network
    record: Record
    calibration: QuietFit | None
    events: list[Event]
    sudden: Sequence[Sudden] = ()

    @property
    def all_events(self) -> list[Event | Sudden]:
        """The rows of ``event_table``."""
        return [*self.events, *self.sudden]

    def event_table(self) -> Table:
        """Times are dates, or hours for a record without any. A leak that still runs has no ``end``."""
        events, when, graph = self.all_events, self.record.when, self.network.graph
        seconds = [math.nan if event.end_s is None else event.end_s - event.start_s for event in self.sudden]
        unknown = [math.nan] * len(self.events)
        return table_by(
            "leak",
            range(1, len(events) + 1),
            node=[self.network.junctions[event.junction].id for event in events],
            start=[when(event.start_s) for event in events],
            end=[None if event.end_s is None else when(event.end_s) for event in events],
            found=[when(event.found_s) for event in events],
            kind=[ABRUPT if event.is_abrupt else GROWING for event in self.events] + [SUDDEN] * len(self.sudden),
            burst_lps=[event.flow_lps for event in events],
            leak_m3=[float(DAY / 1000 * event.flows_lps.sum()) for event in self.events]
            + [event.flow_lps * length / 1000 for event, length in zip(self.sudden, seconds)],
            length_m=[graph.length[pipes_at(self.network, event.plausible)].sum() for event in events],
            minutes=unknown + [length / 60 for length in seconds],
            strength=unknown + [event.strength for event in self.sudden],
        )

    def sensor_table(self) -> Table:
        """How well the model fits each sensor in the quiet period, in m."""
        before, after, offset, _ = self.calibration or (math.nan,) * 4
        return table_by("name", self.record.sensors, misfit_0_m=before, misfit_m=after, offset_m=offset)

    def verdict(self) -> str:
        sudden = tr("Sudden bursts: {count}.", count=len(self.sudden)) if self.sudden or not self.calibration else ""
        return " ".join(filter(None, (sudden, self._daily_verdict() if self.calibration else "")))

    def _daily_verdict(self) -> str:
        if not self.events:
            return tr("No new leak was found. Leaks that were running in the quiet period cannot be seen.")
        running = [event for event in self.events if event.end_s is None]
        return tr(
            "Leaks that began in this record: {count}. Still running: {running}, with {flow:.1f} L/s in all.",
            count=len(self.events),
            running=len(running),
            flow=sum(event.flows_lps[-1] for event in running),
        )


def find_leaks(
    network: AnyNetwork,
    readings: Readings,
    flows: Readings | None = None,
    options: BurstOptions = BurstOptions(),
    feedback: Feedback = LOG,
) -> Leaks:
    """Calibrate the model to the record's first days, then test each later day for new leaks and for repairs.

    Regularised Gauss-Newton calibration, then sequential generalised likelihood-ratio tests on daily residuals.
    Readings by the minute are also scanned for sudden bursts, which needs no quiet period.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    readings : pressures or heads over weeks or more, in the unit that they or the options state.
    flows : meters named by link and levels (m) by tank; read it with ``ReadingFormat(of_meters=True)``.
    options : how to read them, the quiet period (days), and the least leak (L/s).
    feedback : takes the log and the progress, and can cancel.

    >>> find_leaks(model, parse_readings(read_table("year.csv"))).event_table()
    """
    network = as_network(network, feedback)
    require_known("sensors", (sensor.junction for sensor in options.sensors.values()), network.node_index)
    network = prepare(network, feedback, skip_islands=options.skip_islands)
    readings = screened(readings, options, feedback)
    record = hourly_record(network, readings, flows, options, feedback)
    sudden = sudden_bursts(network, readings, record, options, feedback.part(0, 0.2))
    if sudden is not None and np.ptp(record.period.times) < (options.quiet_days + _LEAST_LATER_DAYS) * DAY:
        check_baseline(network, 0, DAY, feedback)
        feedback.warn(tr("The record is too short for more than sudden bursts. Slower leaks were not sought."))
        return Leaks(network, record, None, [], sudden)
    feedback.info(
        tr(
            "The model is adjusted to the first {days} days, and leaks that were running then are taken as usual.",
            days=options.quiet_days,
        )
    )
    check_baseline(network, 0, DAY, feedback, needs_pattern=True)
    scan = Scan(network, record, options, feedback)
    unmetered = [tank.id for tank in network.tanks if network.node_index[tank.id] not in record.metered.tanks]
    if unmetered:
        feedback.warn(
            tr(
                "The levels of tanks {names} are not given, so the model's own are used. Small leaks will be missed.",
                names=listed(unmetered),
            )
        )
    if poor := [name for name, misfit in zip(record.sensors, scan.calibration.after_m) if not misfit <= _POOR_FIT_M]:
        feedback.warn(
            tr(
                "The adjusted model still misses sensors {names} by over {gap:g} m. Check its valves and pumps there.",
                names=listed(poor),
                gap=_POOR_FIT_M,
            )
        )
    events = (scan.event(leak) for leak in scan.tracker.leaks if leak.flow >= options.least_flow_lps)
    result = Leaks(network, record, scan.calibration, sorted(events, key=lambda event: event.start_s), sudden or ())
    feedback.info(result.verdict())
    return result
