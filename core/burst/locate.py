"""Every junction ranked as the place of one burst."""

from __future__ import annotations

from ..checks.structure import prepare
from ..feedback import LOG, Feedback
from ..io.readings.screening import screened
from ..io.readings.table import Readings
from ..io.wntr_model.given import AnyNetwork, as_network
from ..messages import tr
from ..validation import require_known
from .options import BurstMethod, BurstOptions
from .record.known_start import days_around, is_long, locate_in_record
from .single.location import BurstLocation
from .single.search import locate_in_period
from .sudden.locate import locate_sudden


def locate_burst(
    network: AnyNetwork,
    readings: Readings,
    reference: Readings | None = None,
    options: BurstOptions = BurstOptions(),
    feedback: Feedback = LOG,
    flows: Readings | None = None,
) -> BurstLocation:
    """Find the junction and the constant flow, in L/s, that best explain the readings (Liu et al. 2014).

    Maximum likelihood by generalised least squares, over every junction. Likelihood-ratio tests say which junctions
    are plausible, and whether there is a burst at all.

    Parameters
    ----------
    network : a ``Network`` or a WNTR model.
    readings : pressures or heads during the burst, in the unit that they or the options state.
    reference : the same sensors in a period without the burst, so that errors in the model cancel.
    options : how to read them, and how to search.
    feedback : takes the log and the progress, and can cancel.
    flows : meters named by link and levels (m) by tank, through both periods.

    >>> locate_burst(model, parse_readings(read_table("loggers.csv"))).junction_table().nsmallest(5, "burst_rank")
    """
    network = as_network(network, feedback)
    require_known("sensors", (sensor.junction for sensor in options.sensors.values()), network.node_index)
    network = prepare(network, feedback, skip_islands=options.skip_islands)
    readings, reference = screened(readings, options, feedback), reference and screened(reference, options, feedback)
    result = None
    if options.method == BurstMethod.EVERY_JUNCTION and options.max_leaks == 1 and (not flows or options.burst_minutes):
        result = locate_sudden(network, readings, reference, options, feedback)
        if result and flows:
            feedback.warn(tr("A short burst is placed by pressures alone, so {file} was not used.", file=flows.name))
    if result is None and is_long(readings, options):
        if reference is None and options.method == BurstMethod.EVERY_JUNCTION:
            result = locate_in_record(network, readings, flows, options, feedback)
        if result is None:
            readings, options = days_around(network, readings, reference, options, feedback)
    result = result or locate_in_period(network, readings, reference, flows, options, feedback)
    (feedback.info if result.evident and result.is_narrow else feedback.warn)(result.verdict())
    return result
