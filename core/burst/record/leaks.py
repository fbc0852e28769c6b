"""The leaks in a long record, found without knowing when any began."""

from __future__ import annotations

from dataclasses import dataclass

from ...checks.structure import prepare
from ...feedback import LOG, Feedback
from ...frames import Table, table_by
from ...io.readings.table import Readings
from ...io.wntr_model.given import AnyNetwork, as_network
from ...messages import listed, mark, tr
from ...network.model import Network
from ...service.baseline import check_baseline
from ...units import DAY
from ...validation import require_known
from ..options import BurstOptions
from ..single.area import pipes_at
from .events import Event, Scan
from .hourly import Record, hourly_record
from .quiet import QuietFit

ABRUPT, GROWING = mark("abrupt"), mark("growing")
# The narrowest of the bands by which calibrations are usually judged.
_POOR_FIT_M = 0.5


@dataclass(frozen=True)
class Leaks:
    """``events`` are in the order in which they began."""

    network: Network
    record: Record
    calibration: QuietFit
    events: list[Event]

    def event_table(self) -> Table:
        """Times are dates, or hours for a record without any. A leak that still runs has no ``end``."""
        events, when, graph = self.events, self.record.when, self.network.graph
        return table_by(
            "leak",
            range(1, len(events) + 1),
            node=[self.network.junctions[event.junction].id for event in events],
            start=[when(event.start_s) for event in events],
            end=[None if event.end_s is None else when(event.end_s) for event in events],
            found=[when(event.found_s) for event in events],
            kind=[ABRUPT if event.is_abrupt else GROWING for event in events],
            burst_lps=[event.flow_lps for event in events],
            leak_m3=[float(DAY / 1000 * event.flows_lps.sum()) for event in events],
            length_m=[graph.length[pipes_at(self.network, event.plausible)].sum() for event in events],
        )

    def sensor_table(self) -> Table:
        """How well the model fits each sensor in the quiet period, in m."""
        before, after, offset, _ = self.calibration
        return table_by("name", self.record.sensors, misfit_0_m=before, misfit_m=after, offset_m=offset)

    def verdict(self) -> str:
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
    record = hourly_record(network, readings, flows, options, feedback)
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
    result = Leaks(network, record, scan.calibration, sorted(events, key=lambda event: event.start_s))
    feedback.info(result.verdict())
    return result
