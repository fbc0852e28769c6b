"""Whether a network was calibrated, when and how well, and whether it has been edited since."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Any
from zlib import crc32

import numpy as np

from ..display import Amount
from ..messages import listed, mark, require, tr
from ..network.controls import controlled_links
from ..network.model import Network
from ..network.record import CalibrationRecord

# Files round a value in about its eleventh digit.
_ROUNDING = 1e-8
_PARTS = {
    "layout": mark("connections"),
    "diameters": mark("diameters"),
    "lengths": mark("lengths"),
    "roughness": mark("roughness"),
    "statuses": mark("what is open or closed"),
    "elevations": mark("elevations"),
    "demands": mark("demands"),
    "sources": mark("reservoirs and tanks"),
    "equipment": mark("pumps, valves and controls"),
}


def _checksums(network: Network) -> dict[str, float]:
    """Sums weighted by a hash of each id. Unlike a digest, they survive other row orders, units and rounding."""

    def total(pairs: Iterable[tuple[str, float]]) -> float:
        return math.fsum((1 + crc32(name.encode()) / 2**32) * value for name, value in pairs if math.isfinite(value))

    def of(elements: Iterable[Any], *names: str) -> float:
        return total((f"{one.id} {name}", getattr(one, name)) for one in elements for name in names)

    def series(name: str) -> float:
        """Stands for a pattern, whose name may change."""
        values = network.patterns.get(name) or (1.0,)
        return float(np.average(values, weights=np.arange(len(values)) + len(values)))

    means = {name: series(name) for name in ("", *network.patterns)}
    draws = ((d.junction, abs(d.demand_lps) * means.get(d.pattern, 1.0)) for d in network.demands)
    curves = (
        (p.id, x + y) for p in network.pumps if p.curve in network.curves for x, y in network.curves[p.curve].points
    )
    actions = total((link, 1) for link in controlled_links(network))
    return {
        "layout": total((f"{link.id} {end}", 1) for link in network.links for end in (link.from_node, link.to_node)),
        "diameters": of(network.pipes, "diam_mm"),
        "lengths": of(network.pipes, "length_m"),
        "roughness": of(network.pipes, "roughness", "minor_loss"),
        "statuses": total((f"{link.id} {link.status}", 1) for link in network.links if link.status in ("closed", "cv")),
        "elevations": of(network.junctions, "elev_m"),
        "demands": total(draws) * network.options.demand_multiplier + of(network.junctions, "emitter"),
        "sources": of(network.reservoirs, "head_m") + of(network.tanks, "elev_m", "max_m", "diam_m"),
        "equipment": of((v for v in network.valves if not v.curve), "setting")
        + total(curves)
        + actions
        + of(network.pumps, "power_kw", "speed"),
    }


def stamped(network: Network, record: CalibrationRecord) -> Network:
    """With that record, dated today and true of the network as it is now."""
    checksums = json.dumps(_checksums(network), separators=(",", ":"))
    return replace(network, calibration=replace(record, date=date.today().isoformat(), checksums=checksums))


def declare_calibrated(network: Network, note: str) -> Network:
    """The network, marked as calibrated elsewhere. Reports repeat the note, and drawn models stray less.

    Parameters
    ----------
    network : a ``Network``.
    note : when, by whom and how well, in your own words.
    """
    require(isinstance(note, str) and note.strip(), tr("Say when and how well the model was calibrated."))
    return stamped(network, CalibrationRecord(declared=" ".join(note.split())))


def edits_since_calibration(network: Network) -> list[str]:
    then = json.loads(network.calibration.checksums or "{}") if network.calibration else {}
    now = _checksums(network) if then else {}
    return [
        tr(_PARTS[part]) for part in now if not math.isclose(then.get(part, now[part]), now[part], rel_tol=_ROUNDING)
    ]


def calibration_status(network: Network) -> str:
    """One line on whether the network was calibrated, when and how well, and what has been edited since.

    Parameters
    ----------
    network : a ``Network``.
    """
    record = network.calibration
    if record is None:
        return tr("The model is not calibrated.")
    if not record.survey:
        line = (
            tr("The model is declared to be calibrated: {note}", note=record.declared or record.date).rstrip(".。")
            + "."
        )
    elif record.before_m is None or record.after_m is None:
        line = tr("The model was calibrated on {date}, with too few measurements to test it.", date=record.date)
    else:
        line = tr(
            "The model was calibrated on {date}: it misses by {after:.2f} m where measurements were held out, against "
            "{before:.2f} m before.",
            date=record.date,
            after=Amount(record.after_m),
            before=Amount(record.before_m),
        )
    edits = edits_since_calibration(network)
    return f"{line} {tr('Edited since: {names}.', names=listed(edits))}" if edits else line
