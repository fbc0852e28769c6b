"""Plane geometry, in metres."""

from collections.abc import Sequence

Point = tuple[float, float]
Path = Sequence[Point]
