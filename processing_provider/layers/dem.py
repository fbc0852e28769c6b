"""Ground levels from a raster."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from qgis.core import QgsPointXY

from ...core.feedback import Feedback
from ...core.types import Floats
from .frame import Frame


def sampler(provider: Any, crs: Any, frame: Frame, feedback: Feedback) -> Callable[[Floats], Floats]:
    """Gives the first band's cell at each point, and NaN outside the raster or where it has no data."""

    def sample(points: Floats) -> Floats:
        levels = np.full(len(points), np.nan)
        for row, (x, y) in feedback.paced(enumerate(frame.to_map(points, crs).tolist())):
            level, found = provider.sample(QgsPointXY(x, y), 1)
            if found:
                levels[row] = level
        return levels

    return sample
