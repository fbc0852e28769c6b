"""What every algorithm shares."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import QgsProcessingAlgorithm, QgsProcessingException
from qgis.PyQt.QtGui import QIcon

from ...core.display import showing
from ...core.feedback import Cancelled
from ...core.messages import InputError, mark, tr
from .companions import complete_network, given_layer
from .job import Job, Log
from .packages import check_versions, import_on_main_thread, missing_message, missing_packages
from .parameters import advanced, currency, decimal_mark, display_units, encoding
from .preselect import preselect, remember_valves

ROOT = Path(__file__).parents[2]
ICON = ROOT / "icon.svg"
_KEPT_LINES = 30
GROUPS = {
    "network": mark("1 Get a network"),
    "model": mark("2 How does it run, and what if?"),
    "renewal": mark("3 Which pipes to renew first?"),
    "failure": mark("4 What does a failure cost?"),
    "zones": mark("5 How to zone it and size its pipes?"),
    "burst": mark("6 Where is a burst?"),
    "maps": mark("7 Maps and set-up"),
    "models": mark("8 Ready-made models"),
}


MANUAL_SCHEME = "mainstay"
"""The desktop opens such links in the manual's own viewer."""


def report_title(analysis: str) -> str:
    return tr("Report: {name}", name=analysis)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass declares its parameters, and in ``perform`` calls one analysis and writes the result."""

    ID = TITLE = GROUP = HELP = TAGS = PAGE = ""
    SCOPE = ""
    """Follows the title in the toolbox, to tell it from one that sounds alike."""
    READING = ""
    """A line on how to read its map."""
    ASIDE: tuple[str, ...] = ()
    """Outputs that would hide the main ones, and so are not drawn with them."""
    SHEET_TABLES: dict[str, str] = {}
    """By output, the name of the table that its map sheet shows. The main result comes first."""
    REDESIGNS = False
    """Its pipes are not those in the ground, so the next dialog must not offer them unasked."""
    NETWORK_NAME = ""
    """What its network is called, from the ``{name}`` of the one that it was given."""
    NEEDS_PACKAGES = True
    TABLES: tuple[str, ...] = ()
    """Parameters that may be files which QGIS cannot open as layers, but our own reader can."""

    def __init__(self) -> None:
        super().__init__()
        self._job: Job | None = None
        self._refusal: InputError | None = None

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
        return f"{tr(self.TITLE)} ({tr(self.SCOPE)})" if self.SCOPE else tr(self.TITLE)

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
        return f"{MANUAL_SCHEME}:docs/{self.PAGE}.md"

    def shortHelpString(self) -> str:
        missing = [missing_message()] if self.NEEDS_PACKAGES and missing_packages() else []
        return "\n".join(escape(line, quote=False) for line in [*missing, *tr(self.HELP).split("\n")])

    def initAlgorithm(self, _: Any = None) -> None:
        for definition in self.declare():
            if definition.name() == "OUT_REPORT":
                # The Results Viewer lists it under this name.
                definition.setDescription(report_title(tr(self.TITLE)))
            (self.addParameter if hasattr(definition, "defaultValue") else self.addOutput)(definition)
        for definition in advanced(*self._file_parameters(), *self._display_parameters()):
            self.addParameter(definition)
        preselect(self)
        if qgis.utils.iface is not None:
            # Where QGIS no longer has Python widgets, dialogs stay metric.
            with suppress(ImportError):
                from .unit_box import offer_units

                offer_units(self)

    def _file_parameters(self) -> Iterable[Any]:
        """Whatever reads a text file can be told how."""
        if self.TABLES or self.parameterDefinition("INP"):
            yield encoding()
        if self.TABLES:
            yield decimal_mark()

    def _display_parameters(self) -> Iterable[Any]:
        if any(definition.type() == "sink" for definition in self.parameterDefinitions()):
            yield display_units()
        if self.parameterDefinition("CATALOGUE"):
            yield currency()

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
        """Layer trees belong to this thread."""
        if self.NEEDS_PACKAGES:
            import_on_main_thread(Log(feedback))
        self._job = Job(self, parameters, context, Log(feedback))
        try:
            complete_network(self._job)
            remember_valves(*(given_layer(self._job, name) for name in ("PIPES", "ISOLATION_VALVES")))
        except InputError as error:
            self._refusal = error
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        if self.NEEDS_PACKAGES and missing_packages():
            raise QgsProcessingException(missing_message())
        job = self._job = self._job or Job(self, parameters, context, Log(feedback))
        # On a worker thread, Processing makes a context of its own.
        job.context = context
        try:
            if self._refusal:
                raise self._refusal
            if self.NEEDS_PACKAGES:
                check_versions(self.GROUP == "zones", job.feedback)
            job.choose_display()
            with showing(job.facts.display):
                self.perform(job)
            job.feedback.step(1)
        except InputError as error:
            message = "\n".join([str(error), *job.hints])
        except Cancelled:
            message = tr("Cancelled.")
        except MemoryError:
            message = tr("The computer ran out of memory. Shorten the run, or analyse the network in parts.")
        else:
            return job.results
        job.discard_outputs()
        self._job = None
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        job, self._job = self._job, None
        if job and job.styled:
            facts, log = job.facts, job.feedback
            facts.headline = log.ahead_of(facts.headline).strip()
            facts.reading = tr(self.READING) if self.READING else ""
            facts.warnings, facts.notes = (
                [line for line in lines if line not in facts.headline][:_KEPT_LINES]
                for lines in (reversed(log.warnings), (note for note in log.notes if note not in job.reading_notes))
            )
            if log.of_data:
                text = tr(
                    "Warnings about the input as a whole: {count}. See the log or the report.", count=len(log.of_data)
                )
                facts.warnings.append(text)
            drawn = [output for output in job.styled if output.is_drawn and not output.is_empty]
            # A design's own network would bury its works.
            is_design = self.parameterDefinition("SETTINGS") is not None
            facts.companions = [output.reference for output in drawn if not (output.form and is_design)]
            with showing(facts.display):
                for output in job.styled:
                    output.deliver(context)
        return {}
