"""One run of an algorithm: its parameter values, its log and its results."""

from __future__ import annotations

import os
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ...core.display import retitled, rounded
from ...core.feedback import Feedback
from ...core.io.tables.files import write_text
from ...core.messages import InputError, tr
from ...core.units import HOUR
from .facts import Facts
from .parameters import is_pressure
from .places import Place, destination_place, layer_place

if TYPE_CHECKING:
    from ...core.report.page import Page


Result = TypeVar("Result")


def is_null(value: Any) -> bool:
    """NULL is a QVariant on Qt 5 and None on Qt 6."""
    return value is None or (hasattr(value, "isNull") and value.isNull())


class Log(Feedback):
    """Passes messages and progress on to Processing."""

    def __init__(self, feedback: QgsProcessingFeedback | None) -> None:
        self._feedback = feedback or QgsProcessingFeedback()
        self._percent = 0

    def info(self, message: str) -> None:
        self._feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        self._feedback.pushWarning(message)

    def progress(self, fraction: float) -> None:
        if int(100 * fraction) > self._percent:
            self._percent = int(100 * fraction)
            self._feedback.setProgress(self._percent)

    def cancelled(self) -> bool:
        return self._feedback.isCanceled()


class _Kept(Feedback):
    """Passes each message on once, and keeps it for the report."""

    def __init__(self, feedback: Feedback) -> None:
        self._feedback = feedback
        self.notes: dict[str, None] = {}
        self.warnings: dict[str, None] = {}
        self.alerts: dict[str, None] = {}
        self.of_data: dict[str, None] = {}

    def info(self, message: str) -> None:
        if message not in self.notes:
            self.notes[message] = None
            self._feedback.info(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings[message] = None
            self._feedback.warn(message)

    def alert(self, message: str) -> None:
        self.alerts[message] = None
        self.warn(message)

    def warn_of_data(self, message: str) -> None:
        if message not in self.of_data:
            self.of_data[message] = None
            self._feedback.warn(message)

    def log_only(self, message: str) -> None:
        """For what is true only on this computer, such as a path."""
        self._feedback.info(message)

    def ahead_of(self, finding: str) -> str:
        return " ".join([*(alert for alert in self.alerts if alert not in finding), finding])

    def progress(self, fraction: float) -> None:
        self._feedback.progress(fraction)

    def cancelled(self) -> bool:
        return self._feedback.cancelled()


class Job:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: Feedback,
    ) -> None:
        self.algorithm = algorithm
        self.parameters = parameters
        self.context = context
        self.feedback = _Kept(feedback)
        self.results: dict[str, Any] = {}
        self.styled: list[Any] = []
        self.sheet_tables = dict(getattr(algorithm, "SHEET_TABLES", {}))
        self.facts = Facts(analysis=algorithm.name(), date=date.today().isoformat())
        self.home_pipes: Any = None
        """Where the pipes given are a result, the layer of the network that it stands for."""
        self.hints: list[str] = []
        """Added to any error."""
        self.reading_notes: list[str] = []
        """What was logged before the analysis began, which a map sheet leaves out."""
        self._new_files: list[Path] = []

    @property
    def analysis(self) -> Feedback:
        """The stage between reading and writing."""
        self.reading_notes = self.reading_notes or list(self.feedback.notes)
        return self.feedback.part(0.05, 0.9)

    def is_set(self, name: str) -> bool:
        definition = self.algorithm.parameterDefinition(name)
        if definition is None:
            return False
        value = self.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            # Batch mode wraps even an output that was left empty.
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        value = definition.defaultValue() if is_null(value) else value
        return not is_null(value) and not (isinstance(value, str) and not value.strip())

    def number(self, name: str) -> float:
        """Of a parameter that has a default."""
        return self.algorithm.parameterAsDouble(self.parameters, name, self.context)

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.is_set(name) else None

    def whole(self, name: str) -> int:
        return round(self.number(name))

    def optional_whole(self, name: str) -> int | None:
        return self.whole(name) if self.is_set(name) else None

    def choice(self, name: str) -> int:
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def flag(self, name: str) -> bool:
        return self.is_set(name) and self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def text(self, name: str) -> str | None:
        """None if it is unset. Also gives a field's name or an expression."""
        return self.algorithm.parameterAsString(self.parameters, name, self.context) if self.is_set(name) else None

    def choose_display(self) -> None:
        self.facts.units = self.choice("DISPLAY_UNITS") if self.is_set("DISPLAY_UNITS") else 0
        self.facts.currency = (self.text("CURRENCY") or "").strip()[:20]
        if self.algorithm.parameterDefinition("CURRENCY") and not (
            self.is_set("CATALOGUE") or self.is_set("COST_FIELD")
        ):
            if self.facts.currency.upper() not in ("", "CNY", "RMB", "YUAN", "元"):
                self.feedback.warn(
                    tr(
                        "No prices were given. The built-in ones are yuan of 2012, so costs and any budget are in "
                        "yuan, not {currency}. Give a catalogue.",
                        currency=self.facts.currency,
                    )
                )
                self.facts.currency = ""
            self.facts.currency = self.facts.currency or tr("yuan")

    def output_file(self, name: str) -> str | None:
        if not self.is_set(name):
            return None
        path = self.results[name] = self.algorithm.parameterAsFileOutput(self.parameters, name, self.context)
        self.claim(path)
        return path

    def claim(self, destination: str) -> None:
        """Call before writing a file or a table. Inputs are never changed."""
        place = destination_place(destination)
        if place is None:
            return
        if place.is_file and not os.path.exists(place.store):
            self._new_files.append(Path(place.store))
            return
        for definition in self.algorithm.parameterDefinitions():
            if (
                definition.type() in ("source", "file", "raster")
                and self.is_set(definition.name())
                and place.replaces(self._place_of(definition))
            ):
                name = f"{place.store} ({place.table})" if place.table else place.store
                raise InputError(
                    tr("{file} is also an input, and would be overwritten. Choose another file.", file=name)
                )

    def _place_of(self, definition: Any) -> Place:
        name, value = definition.name(), self.parameters.get(definition.name())
        value = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        layer = (
            self.algorithm.parameterAsLayer({name: value}, name, self.context) if definition.type() != "file" else None
        )
        return layer_place(layer) if layer is not None else Place(self.text(name) or "")

    def report(self, make_page: Callable[[Result], Page], result: Result) -> None:
        """The layers carry the page's finding, also when the page itself is not wanted."""
        if not self.styled and not self.is_set("OUT_REPORT"):
            return
        page, log = make_page(result), self.feedback
        page.finding = log.ahead_of(page.finding)
        self.facts.title, self.facts.headline = page.title, page.finding
        self.facts.hour = None if page.time_s is None else page.time_s / HOUR
        if path := self.output_file("OUT_REPORT"):
            html = page.html(
                self._settings(),
                list(log.warnings),
                list(log.notes),
                self.facts.about,
                self.facts.model,
                list(log.of_data),
            )
            write_text(path, html)
            for output in self.styled:
                output.report = "" if output.form else html

    def _settings(self) -> list[tuple[str, object]]:
        settings: list[tuple[str, object]] = []
        for definition in self.algorithm.parameterDefinitions():
            name, kind = definition.name(), definition.type()
            if self.is_set(name) and name != "THREADS":
                if kind == "enum" and definition.options()[self.choice(name)] != tr("Detect"):
                    settings.append((definition.description(), definition.options()[self.choice(name)]))
                elif kind == "number":
                    title, unit = retitled(definition.description(), is_pressure(definition))
                    value = self.number(name)
                    settings.append((title, rounded(unit.of(value)) if unit.name else f"{value:.10g}"))
                elif kind == "boolean":
                    settings.append((definition.description(), self.flag(name)))
                elif kind in ("field", "string", "expression"):
                    settings.append((definition.description(), self.text(name)))
        return settings

    def discard_outputs(self) -> None:
        """A run that stops leaves no half-written file that could be taken for a result."""
        for path in self._new_files:
            for suffix in (".shp", ".shx", ".dbf", ".prj", ".cpg") if path.suffix == ".shp" else (path.suffix,):
                try:
                    path.with_suffix(suffix).unlink(missing_ok=True)
                except OSError:
                    self.feedback.warn(tr("{file} is incomplete, and could not be removed.", file=path))
