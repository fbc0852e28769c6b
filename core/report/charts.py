"""Charts as SVG text. Matplotlib is unsafe off the main thread, where analyses run."""

from __future__ import annotations

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from ..display import capitalised
from ..types import Floats, Ints, Values
from .page import for_reader, shown
from .palette import INK


class Series(NamedTuple):
    label: str
    x: Values | Ints
    y: Values | Ints
    colour: str
    style: str = "line"
    """``line``, ``dashed``, ``dots`` or ``ring``."""


def svg(width: float, height: float, body: Sequence[str]) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return f'<svg {size} font-size="12" fill="{INK}" role="img">{"".join(body)}</svg>'


def label(x: float, y: float, text: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {extra}>{escape(text)}</text>'


def text_width(text: str) -> float:
    return sum(12.5 if ord(character) > 0x2E7F else 6.8 for character in text)


_KEY_WIDTH = 36


def legend(entries: Sequence[tuple[str, str]], x: float, y: float) -> list[str]:
    body = []
    for text, colour in entries:
        body += [
            f'<rect x="{x:.0f}" y="{y - 9:.0f}" width="14" height="9" fill="{colour}"/>',
            label(x + 19, y, capitalised(text), "start"),
        ]
        x += _KEY_WIDTH + text_width(text)
    return body


def in_rows(entries: Sequence[tuple[str, str]], width: float) -> list[list[tuple[str, str]]]:
    """A legend's entries, in rows that fit the width."""
    rows: list[list[tuple[str, str]]] = [[]]
    for entry in entries:
        if sum(_KEY_WIDTH + text_width(text) for text, _ in (*rows[-1], entry)) > width:
            rows.append([])
        rows[-1].append(entry)
    return rows


def ticks(low: float, high: float, most: int, whole: bool = False) -> Floats:
    """Round values that span ``low`` to ``high``."""
    if high - low < 1e-9 * max(abs(high), 1e-3):
        low, high = low - 0.5, high + 0.5
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= most)
    step = max(step, 1.0) if whole else step
    return np.arange(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1) * step


def _tick_text(value: float, marks: Floats) -> str:
    return f"{value + 0.0:,.{max(0, -math.floor(math.log10(marks[1] - marks[0]) + 1e-6))}f}"


def plot(
    series: Sequence[Series], x_title: str, y_title: str, width: int = 800, height: int = 320, title: str = ""
) -> str:
    """With a ``title``, the chart is one of many small ones and has no legend."""
    (x_title, x_unit), (y_title, y_unit) = for_reader(x_title), for_reader(y_title)
    data = [(x_unit.of(np.asarray(s.x, dtype=float)), y_unit.of(np.asarray(s.y, dtype=float))) for s in series]
    data = [(x[np.isfinite(x + y)], y[np.isfinite(x + y)]) for x, y in data]
    xs, ys = (np.concatenate([pair[axis] for pair in data]) for axis in (0, 1))
    if not len(xs):
        return ""
    x_marks = ticks(xs.min(), xs.max(), width // 90 + 2, bool((xs % 1 == 0).all()))
    y_marks = ticks(ys.min(), ys.max(), height // 50 + 1, bool((ys % 1 == 0).all()))
    left = 28 + max(text_width(_tick_text(mark, y_marks)) for mark in y_marks)
    right, top, bottom = width - 12 - text_width(_tick_text(x_marks[-1], x_marks)) / 2, 28, height - 42

    def at(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return np.interp(x, x_marks[[0, -1]], [left, right]), np.interp(y, y_marks[[0, -1]], [bottom, top])

    body = [
        label((left + right) / 2, height - 8, x_title),
        label(-(top + bottom) / 2, 13, y_title, extra='transform="rotate(-90)"'),
    ]
    across, down = at(x_marks, y_marks)
    for mark, y in zip(y_marks, down):
        body += [
            f'<path d="M{left:.0f} {y:.1f}H{right:.0f}" stroke="#ddd"/>',
            label(left - 6, y + 4, _tick_text(mark, y_marks), "end"),
        ]
    for mark, x in zip(x_marks, across):
        body += [f'<path d="M{x:.1f} {bottom}v4" stroke="#888"/>', label(x, bottom + 17, _tick_text(mark, x_marks))]
    for one, pair in zip(series, data):
        body.append(_marks(one, *at(*pair)))
    if title:
        body.append(label(left, 18, title, "start", 'font-weight="bold"'))
    else:
        body += legend([(s.label, s.colour) for s in series if s.label], left, 14)
    return svg(width, height, body)


def _marks(series: Series, x: Floats, y: Floats) -> str:
    points = list(dict.fromkeys(f"{a:.1f} {b:.1f}" for a, b in zip(x, y)))
    if series.style == "ring":
        return "".join(
            f'<circle cx="{a:.1f}" cy="{b:.1f}" r="7" fill="none" stroke="{series.colour}" stroke-width="3"/>'
            for a, b in zip(x, y)
        )
    if series.style == "dots" or len(points) == 1:
        path, pen = (
            "".join(f"M{point}h0" for point in points),
            f'stroke-width="{6 if len(points) < 60 else 3.5}" stroke-linecap="round"',
        )
    else:
        path, pen = (
            "M" + "L".join(points),
            'stroke-width="1.8"' + (' stroke-dasharray="6 4"' if series.style == "dashed" else ""),
        )
    return f'<path d="{path}" fill="none" stroke="{series.colour}" {pen}/>' if points else ""


def bars(names: Sequence[str], stacks: Sequence[tuple[str, Values, str]], width: int = 800, unit: str = "") -> str:
    """A bar a name, stacked from (label, values, colour), with its total at the end."""
    if not names:
        return ""
    names = [name if len(name) <= 30 else name[:29] + "…" for name in names]
    values = for_reader(unit)[1].of(np.nan_to_num(np.array([stack[1] for stack in stacks], dtype=float)))
    left = 12 + max(map(text_width, names))
    scale = (width - left - 80) / max(values.sum(axis=0).max(), 1e-12)
    body = legend([(text, colour) for text, _, colour in stacks], left, 14)
    for row, name in enumerate(names):
        x, y = left, 26 + 20 * row
        body.append(label(left - 6, y + 12, name, "end"))
        for (_, _, colour), value in zip(stacks, values[:, row]):
            body.append(f'<rect x="{x:.1f}" y="{y}" width="{value * scale:.1f}" height="15" fill="{colour}"/>')
            x += value * scale
        body.append(label(x + 5, y + 12, f"{shown(float(values[:, row].sum()))} {for_reader(unit)[0]}", "start"))
    return svg(width, 32 + 20 * len(names), body)


class Span(NamedTuple):
    label: str
    x: Floats
    height: Floats
    colour: str
    note: str


def timeline(spans: Sequence[Span], marks: dict[float, str], width: int = 800) -> str:
    """A row for each span, drawn as thick as it is high. ``marks`` label the axis, and give its ends."""
    left, bottom = 14 + max(text_width(span.label) for span in spans), 10 + 24 * len(spans)
    tallest = max(float(span.height.max()) for span in spans) or 1.0

    def at(x: Values) -> Floats:
        return np.interp(x, [min(marks), max(marks)], [left, width - 70])

    body = []
    for x, text in zip(at(list(marks)), marks.values()):
        body += [f'<path d="M{x:.1f} 4V{bottom}" stroke="#ddd"/>', label(x, bottom + 16, text)]
    for row, span in enumerate(spans):
        base, xs = 28 + 24 * row, at(span.x)
        outline = "".join(f"L{x:.1f} {base - 1 - 19 * height / tallest:.1f}" for x, height in zip(xs, span.height))
        body += [
            label(left - 6, base - 3, span.label, "end"),
            f'<path d="M{xs[0]:.1f} {base}{outline}V{base}Z" fill="{span.colour}"/>',
            label(xs[-1] + 5, base - 3, span.note, "start"),
        ]
    return svg(width, bottom + 24, body)
