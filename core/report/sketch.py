"""A small map as SVG text, north up, with a scale bar."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry import Path
from ..network.graph import metres_a_map_unit
from ..network.model import Network
from ..types import Floats, Points
from .charts import label, legend, svg, ticks
from .palette import INK, PALE


class Sketch:
    def __init__(self, focus: Points, width: int = 800, height: int = 400, metres_each: float | None = 1.0) -> None:
        """It shows all of ``focus`` with a margin. ``metres_each`` is None on a schematic."""
        self._metres_each = metres_each
        low, high = np.min(focus, axis=0), np.max(focus, axis=0)
        self._size = np.array([width, height])
        self._centre = (low + high) / 2
        self._scale = float((self._size / np.maximum((high - low) * 1.15, 1e-9 if (high > low).any() else 100)).min())
        self._body: list[str] = []
        self._legend: list[tuple[str, str]] = []

    def _pixels(self, points: Points) -> Floats:
        return (np.array(points).reshape(-1, 2) - self._centre) * self._scale * [1, -1] + self._size / 2

    def lines(self, paths: Sequence[Path], colour: str, width: float, name: str = "") -> None:
        drawn = [self._pixels(path) for path in paths if len(path) > 1]
        visible = [p for p in drawn if (p.max(axis=0) >= 0).all() and (p.min(axis=0) <= self._size).all()]
        data = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in pixels) for pixels in visible)
        self._body.append(
            f'<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}" '
            'stroke-linecap="round" stroke-linejoin="round"/>'
        )
        if name and visible:
            self._legend.append((name, colour))

    def points(self, points: Points, colour: str, radius: float, name: str, labels: Sequence[str] = ()) -> None:
        pixels = self._pixels(points)
        self._body += [
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{colour}" stroke="#fff"/>' for x, y in pixels
        ]
        self._body += [
            label(x, y + 4, text, extra='fill="#fff" font-weight="bold" font-size="11"')
            for (x, y), text in zip(pixels, labels)
        ]
        if len(pixels):
            self._legend.append((name, colour))

    def svg(self) -> str:
        width, height = self._size
        frame = [
            f'<svg width="{width}" height="{height}">',
            *self._body,
            "</svg>",
            f'<rect x=".5" y=".5" width="{width - 1}" height="{height - 1}" fill="none" stroke="#999"/>',
        ]
        if self._metres_each:
            metres = ticks(0, width / self._scale * self._metres_each, 8)[1]
            bar = metres / self._metres_each * self._scale
            frame += [
                f'<path d="M14 {height - 18}v6h{bar:.1f}v-6" fill="none" stroke="{INK}"/>',
                label(20, height - 18, f"{metres:,.12g} m", "start"),
                label(width - 20, 22, "N ↑"),
            ]
        return svg(width, height + 26, [*frame, *legend(self._legend, 2, height + 18)])


def network_sketch(network: Network, focus: Points | None = None) -> Sketch:
    """With the pipes drawn faintly. It shows the ``focus``, or else the whole network."""
    placed = network.graph.xy[~np.isnan(network.graph.xy[:, 0])]
    shown = np.array(focus if focus is not None and len(focus) else placed if len(placed) else [(0.0, 0.0)])
    if focus is not None:
        shown = shown.mean(axis=0) + 1.25 * (shown - shown.mean(axis=0))
    sketch = Sketch(shown, height=440 if focus is None else 360, metres_each=metres_a_map_unit(network))
    sketch.lines([network.path(link) for link in network.links], PALE, 0.8 if focus is None else 1.5)
    return sketch
