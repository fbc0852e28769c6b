"""A small map as SVG text, north up, with a scale bar."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..display import retitled
from ..geometry import Path, Point
from ..geometry.lines import common_scale, path_length, point_at
from ..messages import tr
from ..network.drawing import metres_a_map_unit
from ..network.model import Network
from ..types import Floats, Ints, Points
from .charts import in_rows, label, legend, svg, ticks
from .palette import CATEGORIES, INK, PALE

_LINE = 18


class Sketch:
    def __init__(self, focus: Points, width: int = 800, height: int = 400, metres_each: float | None = 1.0) -> None:
        """It shows all of ``focus`` with a margin. ``metres_each`` is None on a schematic."""
        self._metres_each = metres_each
        low, high = np.min(focus, axis=0), np.max(focus, axis=0)
        self._size = np.array([width, height])
        self._centre = (low + high) / 2
        self._scale = float((self._size / np.maximum((high - low) * 1.15, 1e-9 if (high > low).any() else 100)).min())
        self._steps: list[Callable[[], None]] = []
        """Put off, since a page may be made for its finding alone."""
        self._body: list[str] = []
        self._taken: list[Floats] = []
        self._legend: list[tuple[str, str]] = []

    def _pixels(self, points: Points) -> Floats:
        return (np.array(points).reshape(-1, 2) - self._centre) * self._scale * [1, -1] + self._size / 2

    def lines(self, paths: Sequence[Path], colour: str, width: float, name: str = "") -> None:
        self._steps.append(partial(self._lines, paths, colour, width, name))

    def points(self, points: Points, colour: str, radius: float, name: str, labels: Sequence[str] = ()) -> None:
        self._steps.append(partial(self._points, points, colour, radius, name, labels))

    def _lines(self, paths: Sequence[Path], colour: str, width: float, name: str) -> None:
        drawn = [self._pixels(path) for path in paths if len(path) > 1]
        visible = [p for p in drawn if (p.max(axis=0) >= 0).all() and (p.min(axis=0) <= self._size).all()]
        data = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in pixels) for pixels in visible)
        self._body.append(
            f'<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}" '
            'stroke-linecap="round" stroke-linejoin="round"/>'
        )
        if name and visible:
            self._legend.append((name, colour))

    def _points(self, points: Points, colour: str, radius: float, name: str, labels: Sequence[str]) -> None:
        pixels, edge = self._pixels(points), ' stroke="#fff"' * (radius > 3)
        if labels:
            pixels = np.array([self._clear_of_others(pixel, 2 * radius) for pixel in pixels[::-1]])[::-1].reshape(-1, 2)
        self._body += [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{colour}"{edge}/>' for x, y in pixels]
        self._body += [
            label(x, y + 4, text, extra='fill="#fff" font-weight="bold" font-size="11"')
            for (x, y), text in zip(pixels, labels)
        ]
        if name and len(pixels):
            self._legend.append((name, colour))

    def _clear_of_others(self, pixel: Floats, across: float) -> Floats:
        """A numbered mark that would hide another stands aside, with a line to its place."""
        around = (
            pixel + reach * across * np.array([np.cos(turn), np.sin(turn)])
            for reach in (0, 1.3, 2.2, 3.1)
            for turn in np.arange(8) * np.pi / 4
        )
        spot = next((one for one in around if all(np.hypot(*(one - other)) >= across for other in self._taken)), pixel)
        self._taken.append(spot)
        if (spot != pixel).any():
            self._body.append(f'<path d="M{pixel[0]:.1f} {pixel[1]:.1f}L{spot[0]:.1f} {spot[1]:.1f}" stroke="{INK}"/>')
        return spot

    def svg(self) -> str:
        while self._steps:
            self._steps.pop(0)()
        width, height = self._size
        frame = [
            f'<svg width="{width}" height="{height}">',
            *self._body,
            "</svg>",
            f'<rect x=".5" y=".5" width="{width - 1}" height="{height - 1}" fill="none" stroke="#999"/>',
        ]
        if self._metres_each:
            name, unit = retitled("m")
            length = ticks(0, unit.of(width / self._scale * self._metres_each), 8)[1]
            bar = length * unit.size / self._metres_each * self._scale
            frame += [
                f'<path d="M14 {height - 18}v6h{bar:.1f}v-6" fill="none" stroke="{INK}"/>',
                label(20, height - 18, f"{length:,.12g} {name}", "start"),
                label(width - 20, 22, "N ↑"),
            ]
        rows = in_rows(self._legend, width)
        keys = [part for number, row in enumerate(rows) for part in legend(row, 2, height + _LINE * (number + 1))]
        return svg(width, height + _LINE * len(rows) + 8, [*frame, *keys])


def network_sketch(network: Network, focus: Points | None = None) -> Sketch:
    """With the pipes drawn faintly. It shows the ``focus``, or else the whole network."""
    placed = network.graph.xy[~np.isnan(network.graph.xy[:, 0])]
    shown = np.array(focus if focus is not None and len(focus) else placed if len(placed) else [(0.0, 0.0)])
    if focus is not None:
        shown = shown.mean(axis=0) + 1.25 * (shown - shown.mean(axis=0))
    sketch = Sketch(shown, height=440 if focus is None else 360, metres_each=metres_a_map_unit(network))
    sketch.lines([network.path(link) for link in network.links], PALE, 0.8 if focus is None else 1.5)
    return sketch


def pipes_sketch(paths: Sequence[Path], lengths_m: Floats) -> Sketch | None:
    """The same for pipes that are not part of a network. None if they have no geometry."""
    points = [point for path in paths for point in path]
    if not points:
        return None
    sketch = Sketch(points, height=440, metres_each=common_scale(lengths_m.tolist(), list(map(path_length, paths))))
    sketch.lines(paths, PALE, 0.8)
    return sketch


def middle(path: Path) -> Point:
    return point_at(path, 0.5) if len(path) > 1 else (np.nan, np.nan)


def number_first(sketch: Sketch, points: Sequence[Point], name: str, colour: str = INK) -> None:
    """From 1, which is drawn on top."""
    placed = [(str(number), point) for number, point in enumerate(points, 1) if not np.isnan(point[0])][::-1]
    sketch.points([point for _, point in placed], colour, 9, name, [number for number, _ in placed])


def zones_sketch(network: Network, node_zone: Ints) -> Sketch:
    """Zone 0 is left faint."""
    sketch, graph = network_sketch(network), network.graph
    colours, centres = zone_colours(network, node_zone), []
    inside = np.where(node_zone[graph.start] == node_zone[graph.end], node_zone[graph.start], 0)
    for zone, colour in enumerate(colours, 1):
        sketch.lines([network.path(network.links[k]) for k in np.flatnonzero(inside == zone)], CATEGORIES[colour], 2)
        xy = graph.xy[node_zone == zone]
        centres.append(xy[np.hypot(*(xy - xy.mean(axis=0)).T).argmin()] if len(xy) else (np.nan, np.nan))
    number_first(sketch, centres, tr("Zone"))
    return sketch


def zone_colours(network: Network, node_zone: Ints) -> list[int]:
    """Palette numbers that differ between neighbouring zones."""
    neighbours: dict[int, set[int]] = {zone: set() for zone in range(int(node_zone.max()) + 1)}
    for a, b in set(zip(node_zone[network.graph.start].tolist(), node_zone[network.graph.end].tolist())):
        neighbours[max(a, b)].add(min(a, b))
    colours: dict[int, int] = {}
    for zone in range(1, len(neighbours)):
        turn = [(zone - 1 + step) % len(CATEGORIES) for step in range(len(CATEGORIES))]
        colours[zone] = min(turn, key=[colours.get(other) for other in neighbours[zone]].count)
    return list(colours.values())
