"""One HTML page. Every text given to it is escaped."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Protocol

from ..display import Unit, current, retitled, rounded
from ..fields import FIELDS, MONEY_FIELDS, PRESSURE_FIELDS
from ..frames import Table
from ..messages import tr

_FIRST_WARNINGS, _LONGEST_ID = 3, 16
_STYLE = """
body{font:15px/1.45 system-ui,sans-serif;color:#222;max-width:820px;margin:2em auto;padding:0 1em}
h1{font-size:1.6em;margin-bottom:.4em}h2{font-size:1.15em;margin:1.4em 0 .4em;break-after:avoid}
table{border-collapse:collapse;font-size:.9em;margin:.4em 0}
th{vertical-align:bottom;word-break:keep-all;border-bottom:2px solid #444}
td,th{padding:.2em .7em;text-align:left}td{border-bottom:1px solid #ddd;overflow-wrap:break-word;min-width:5em}
.n{text-align:right;font-variant-numeric:tabular-nums}td.n{white-space:nowrap;min-width:0}
.wide{font-size:.8em}.wide td,.wide th{padding:.2em .45em;min-width:0}.id{white-space:nowrap}
.about{color:#555;margin:0 0 .2em}.lead{background:#e8f1f8;border-left:4px solid #0072b2;padding:.6em .9em}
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
    """The answer, what to do and a map come first, and then the evidence in the order in which it is added."""

    def __init__(self, title: str, finding: str, time_s: int | None = None) -> None:
        self.title, self.finding, self.time_s = title, finding, time_s
        self.map: Drawing | None = None
        self._advice: list[str] = []
        self._blocks: list[str] = []

    def advise(self, text: str) -> None:
        lead = "" if self._advice else f"<b>{escape(tr('What to do'))}:</b> "
        self._advice.append(f"<p>{lead}{escape(text)}</p>")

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
        model: str = "",
        of_data: Sequence[str] = (),
    ) -> str:
        """The latest warnings are at the top, since they are the analysis's own. Those ``of_data`` come last."""
        boxes = [f'<p class="warn">{escape(warning)}</p>' for warning in warnings[::-1] if warning not in self.finding]
        count = _FIRST_WARNINGS + (len(boxes) == _FIRST_WARNINGS + 1)
        first, more = boxes[:count], boxes[count:] + [f'<p class="warn">{escape(one)}</p>' for one in of_data]
        parts = [
            f"<h1>{escape(self.title)}</h1>",
            *(f'<p class="about">{escape(line)}</p>' for line in (about, model) if line),
        ]
        parts += [f'<p class="lead">{escape(self.finding)}</p>', *self._advice, *first]
        if more:
            parts.append(f'<p class="warn">{escape(tr("More warnings are at the end: {count}.", count=len(more)))}</p>')
        parts += [self.map.svg()] if self.map else []
        parts += self._blocks
        parts += [f"<h2>{escape(tr('More warnings'))}</h2>", *more] if more else []
        if settings or notes:
            lines = ["; ".join(f"{name}: {shown(value)}" for name, value in settings), *notes]
            items = "".join(f"<li>{escape(line)}</li>" for line in lines if line and line not in self.finding)
            parts += [f"<h2>{escape(tr('Settings and assumptions'))}</h2>", f'<ul class="log">{items}</ul>']
        head = f'<meta charset="utf-8"><title>{escape(self.title)}</title><style>{_STYLE}</style>'
        return "<!DOCTYPE html>\n<html><head>" + head + "</head><body>\n" + "\n".join(parts) + "\n</body></html>\n"


def _table(header: Sequence[str], rows: list[list[object]]) -> str:
    """A column without a value is left out."""
    kept = [column for column in range(len(header)) if not rows or any(shown(row[column]) != "–" for row in rows)]

    def start(tag: str, column: int) -> str:
        if any(isinstance(row[column], (int, float)) and not isinstance(row[column], bool) for row in rows):
            return f'<{tag} class="n">'
        # A browser would break an id at its hyphen.
        is_id = all(len(shown(row[column])) <= _LONGEST_ID for row in rows)
        return (
            f'<{tag} class="id">'
            if tag == "td" and is_id and any("-" in shown(row[column]) for row in rows)
            else f"<{tag}>"
        )

    def lines(tag: str, some: Iterable[Sequence[object]]) -> Iterator[str]:
        starts = {column: start(tag, column) for column in kept}
        for row in some:
            yield "<tr>" + "".join(f"{starts[at]}{escape(shown(row[at]))}</{tag}>" for at in kept) + "</tr>"

    opening = '<table class="wide">' if len(kept) > 9 else "<table>"
    return opening + "".join(lines("th", [header])) + "\n".join(lines("td", rows)) + "</table>"
