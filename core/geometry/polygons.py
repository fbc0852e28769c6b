"""Areas around pipes, as shapely geometries."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from shapely.geometry import LineString, Point, Polygon
from shapely.ops import unary_union

from ..feedback import Feedback
from . import Path

_CHUNK = 200


def around_paths(paths: Sequence[Path], distance: float, feedback: Feedback) -> Any:
    """Everything within ``distance`` of the paths. Merged a few at a time, so that the work can be cancelled."""
    ordered = sorted(
        (path for path in paths if len(path)), key=lambda path: (path[0][0] // (30 * distance), path[0][1])
    )
    shapes = []
    for first in range(0, len(ordered), _CHUNK):
        feedback.step()
        lines = [
            LineString(path).simplify(distance / 20) if len(set(path)) > 1 else Point(path[0])
            for path in ordered[first : first + _CHUNK]
        ]
        shapes.append(unary_union([line.buffer(distance, 4) for line in lines]))
    while len(shapes) > 1:
        feedback.step()
        shapes = shapes[2:] + [shapes[0].union(shapes[1])]
    return shapes[0] if shapes else Polygon()


def polygons_of(shape: Any) -> list[Any]:
    return [part for part in getattr(shape, "geoms", [shape]) if part.geom_type == "Polygon" and not part.is_empty]
