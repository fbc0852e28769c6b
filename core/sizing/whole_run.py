"""The search sees one hour. A design must also keep the tanks filled and serve every other hour."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..feedback import Feedback
from ..hydraulics.demands import report_times
from ..hydraulics.friction import area_m2
from ..hydraulics.simulation import run
from ..messages import InputError
from ..network.model import Network
from ..prices import Catalogue
from ..types import Bools, Floats

_SPEEDS_MS = (2.0, 1.4, 1.0, 0.7, 0.45, 0.25, 0.1, 1e-6)


def reinforced(
    network: Network, diameters_mm: Floats, sized: Bools, catalogue: Catalogue, feedback: Feedback
) -> Iterator[Floats]:
    """The design with ever more pipes widened back toward today's sizes, those that carry most at any hour first."""
    try:
        today = run(network, report_times(network), feedback.part(0, 0, quiet=True))
    except InputError:
        return
    sizes, most = np.array(catalogue.diameters_mm), np.fmax.reduce(np.abs(today.pipe_flow_lps))
    present = [catalogue.next_size_up(size) for size in network.graph.diameter]
    for speed in _SPEEDS_MS:
        needed = np.searchsorted(1000 * area_m2(sizes) * speed, most)
        yield np.where(sized, np.maximum(diameters_mm, sizes[np.minimum(needed, present)]), diameters_mm)
