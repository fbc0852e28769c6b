"""One HTML page. Every text given to it is escaped."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import Protocol

from ..display import Unit, current, retitled, rounded
from ..fields import FIELDS, MONEY_FIELDS, PRESSURE_FIELDS
from ..frames import Table
from ..messages import tr

_FIRST_WARNINGS = 2
_STYLE = """
body{font:15px/1.45 system-ui,sans-serif;color:#222;max-width:820px;margin:2em auto;padding:0 1em}
h1{font-size:1.6em;margin-bottom:.4em}h2{font-size:1.15em;margin:1.4em 0 .4em;break-after:avoid}
table{border-collapse:collapse;font-size:.9em;margin:.4em 0}
th{vertical-align:bottom;word-break:keep-all;border-bottom:2px solid #444}
td,th{padding:.2em .7em;text-align:left}td{border-bottom:1px solid #ddd;overflow-wrap:break-word;min-width:5em}
.n{text-align:right;font-variant-numeric:tabular-nums}td.n{white-space:nowrap;min-width:0}
.about{color:#555;margin-top:0}.lead{background:#e8f1f8;border-left:4px solid #0072b2;padding:.6em .9em}
.warn{background:#fdf3e0;border-left:4px solid #e69f00;padding:.4em .9em;margin:.3em 0;font-size:.92em}
.log{color:#555;font-size:.85em;padding-left:1.2em}svg{margin-top:.4em;max-width:100%;height:auto;break-inside:avoid}
@page{size:A4;margin:12mm}@media print{body{margin:0;font-size:11px;print-color-adjust:exact}h2{margin-top:.8em}}
"""


def shown(value: object) -> str:
    """A value as a reader wants it: about three significant digits, and a dash for none."""
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    return "–" if value is None else rounded(value) if isinstance(value, float) else str(value)


def priced(title: str) -> str:
    return f"{title} ({current().currency})" if current().currency else title


def alias(name: str) -> str:
    """In the field's own unit. Tables and charts turn that into the reader's."""
    title = tr(FIELDS[name].alias)
    return priced(title) if name in MONEY_FIELDS else title


def for_reader(title: str) -> tuple[str, Unit]:
    """The title of a column or an axis, and the unit for its values."""
    return retitled(title, title in aliases(*PRESSURE_FIELDS))


def converted(header: Sequence[str], rows: Iterable[Sequence[object]]) -> tuple[list[str], list[list[object]]]:
    titles = list(map(for_reader, header))
    cells = [
        [
            unit.of(cell) if unit.name and isinstance(cell, (int, float)) else cell
            for cell, (_, unit) in zip(row, titles)
        ]
        for row in rows
    ]
    return [title for title, _ in titles], cells


class Drawing(Protocol):
    def svg(self) -> str: ...


def aliases(*names: str) -> list[str]:
    return list(map(alias, names))


class Page:
    """The answer, a map and what to do come first, and then the evidence in the order in which it is added."""

    def __init__(self, title: str, finding: str, time_s: int | None = None) -> None:
        self._title, self.finding, self.time_s = title, finding, time_s
        self.map: Drawing | None = None
        self._advice: list[str] = []
        self._blocks: list[str] = []

    def advise(self, text: str) -> None:
        self._advice.append(f"<p>{escape(text)}</p>")

    def heading(self, text: str) -> None:
        self._blocks.append(f"<h2>{escape(text)}</h2>")

    def text(self, text: str) -> None:
        self._blocks.append(f"<p>{escape(text)}</p>")

    def figure(self, svg: str) -> None:
        self._blocks.append(svg)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self._blocks.append(_table(*converted(header, rows)))

    def frame(self, table: Table, out_of: int = 0) -> None:
        """A result's table with its index, under the fields' aliases. It may be the first rows ``out_of`` more."""
        self.table(aliases(table.index.name, *table.columns), table.itertuples())
        if out_of > len(table):
            self.text(
                tr("The first {count} of {total:,} rows. The layer has them all.", count=len(table), total=out_of)
            )

    def html(
        self,
        settings: Sequence[tuple[str, object]] = (),
        warnings: Sequence[str] = (),
        notes: Sequence[str] = (),
        about: str = "",
    ) -> str:
        """Warnings begin at the top, the latest first: those of the analysis matter more than those of reading."""
        boxes = [f'<p class="warn">{escape(warning)}</p>' for warning in warnings[::-1] if warning not in self.finding]
        first, more = boxes[:_FIRST_WARNINGS], boxes[_FIRST_WARNINGS:]
        parts = [f"<h1>{escape(self._title)}</h1>", *([f'<p class="about">{escape(about)}</p>'] if about else [])]
        parts += [f'<p class="lead">{escape(self.finding)}</p>', *first]
        if more:
            parts.append(f'<p class="warn">{escape(tr("More warnings follow: {count}.", count=len(more)))}</p>')
        parts += [self.map.svg()] if self.map else []
        for title, blocks in ((tr("What to do"), self._advice), (tr("More warnings"), more)):
            parts += [f"<h2>{escape(title)}</h2>", *blocks] if blocks else []
        parts += self._blocks
        if settings or notes:
            lines = ["; ".join(f"{name}: {shown(value)}" for name, value in settings), *notes]
            items = "".join(f"<li>{escape(line)}</li>" for line in lines if line and line not in self.finding)
            parts += [f"<h2>{escape(tr('Settings and assumptions'))}</h2>", f'<ul class="log">{items}</ul>']
        head = f'<meta charset="utf-8"><title>{escape(self._title)}</title><style>{_STYLE}</style>'
        return "<!DOCTYPE html>\n<html><head>" + head + "</head><body>\n" + "\n".join(parts) + "\n</body></html>\n"


def _table(header: Sequence[str], rows: list[list[object]]) -> str:
    numeric = [
        any(isinstance(row[column], (int, float)) and not isinstance(row[column], bool) for row in rows)
        for column in range(len(header))
    ]

    def line(tag: str, cells: Sequence[object]) -> str:
        starts = (f'<{tag} class="n">' if is_number else f"<{tag}>" for is_number in numeric)
        return "<tr>" + "".join(f"{start}{escape(shown(cell))}</{tag}>" for start, cell in zip(starts, cells)) + "</tr>"

    return "<table>" + line("th", header) + "\n".join(line("td", row) for row in rows) + "</table>"
