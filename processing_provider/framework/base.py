"""What every algorithm shares."""

from __future__ import annotations

import os
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QIcon

from ...core.feedback import Cancelled
from ...core.messages import InputError, mark, tr
from .job import Job, Log
from .packages import import_on_main_thread, missing_message, missing_packages
from .parameters import advanced, decimal_mark, encoding
from .preselect import preselect

ROOT = Path(__file__).parents[2]
ICON = ROOT / "icon.svg"
GROUPS = {
    "network": mark("1 Network"),
    "renewal": mark("2 Renewal and failure"),
    "zones": mark("3 Zones and pipe sizes"),
    "burst": mark("4 Bursts"),
    "maps": mark("5 Maps and set-up"),
    "models": mark("6 Models"),
}


def manual_url(page: str) -> str:
    return QUrl.fromLocalFile(str(ROOT / page)).toString()


class Algorithm(QgsProcessingAlgorithm):
    """A subclass declares its parameters, and in ``perform`` calls one analysis and writes the result."""

    ID = TITLE = GROUP = HELP = TAGS = PAGE = ""
    NEEDS_PACKAGES = True
    TABLES: tuple[str, ...] = ()
    """Parameters that may be files which QGIS cannot open as layers, but our own reader can."""

    def __init__(self) -> None:
        super().__init__()
        self._styled: list[Any] = []

    def declare(self) -> Iterable[Any]:
        """Parameters and outputs, in the order shown."""
        raise NotImplementedError

    def perform(self, job: Job) -> None:
        raise NotImplementedError

    def createInstance(self) -> Algorithm:
        return type(self)()

    def name(self) -> str:
        return self.ID

    def displayName(self) -> str:
        return tr(self.TITLE)

    def groupId(self) -> str:
        return self.GROUP

    def group(self) -> str:
        return tr(GROUPS[self.GROUP])

    def tags(self) -> list[str]:
        return list(dict.fromkeys(["water", "epanet", "wntr", *self.TAGS.split(","), *tr(self.TAGS).split(",")]))

    def icon(self) -> QIcon:
        return QIcon(str(ICON))

    def svgIconPath(self) -> str:
        return str(ICON)

    def helpUrl(self) -> str:
        return manual_url(f"docs/{self.PAGE}.md")

    def shortHelpString(self) -> str:
        missing = [missing_message()] if self.NEEDS_PACKAGES and missing_packages() else []
        return "\n".join(escape(line, quote=False) for line in [*missing, *tr(self.HELP).split("\n")])

    def initAlgorithm(self, _: Any = None) -> None:
        for definition in self.declare():
            (self.addParameter if hasattr(definition, "defaultValue") else self.addOutput)(definition)
        for definition in advanced(*self._file_parameters()):
            self.addParameter(definition)
        preselect(self)

    def _file_parameters(self) -> Iterable[Any]:
        """Whatever reads a text file can be told how."""
        if self.TABLES or self.parameterDefinition("INP"):
            yield encoding()
        if self.TABLES:
            yield decimal_mark()

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        files = [
            name for name in self.TABLES if isinstance(parameters.get(name), str) and os.path.isfile(parameters[name])
        ]
        if not files:
            return super().checkParameterValues(parameters, context)
        for definition in self.parameterDefinitions():
            if definition.name() not in files and not definition.checkValueIsAcceptable(
                parameters.get(definition.name()), context
            ):
                return False, tr("The value of '{name}' is missing or wrong.", name=definition.description())
        return True, ""

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        if self.NEEDS_PACKAGES:
            import_on_main_thread(Log(feedback))
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        if self.NEEDS_PACKAGES and missing_packages():
            raise QgsProcessingException(missing_message())
        job = Job(self, parameters, context, Log(feedback))
        try:
            self.perform(job)
            job.feedback.step(1)
        except InputError as error:
            message = "\n".join([str(error), *job.hints])
        except Cancelled:
            message = tr("Cancelled.")
        except MemoryError:
            message = tr("The computer ran out of memory. Shorten the run, or analyse the network in parts.")
        else:
            self._styled = job.styled
            return job.results
        job.discard_outputs()
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        for output in self._styled:
            output.deliver(context, feedback)
        return {}
