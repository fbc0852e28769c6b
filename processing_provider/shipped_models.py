"""The Processing models in ``models/``, under fixed ids and translated names."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingModelAlgorithm

from ..core.messages import mark, tr
from .framework.base import GROUPS, report_title
from .framework.parameters import currency, display_units
from .framework.preselect import preselect

MODELS = {
    "rawtorenewal": (
        mark("Raw layers to renewal ranking"),
        mark("Builds a network from the register's lines, leaves out islands, and ranks its pipes."),
    ),
    "registertoprojects": (
        mark("Register and breaks to projects"),
        mark(
            "Builds a network from the register's lines, forecasts its breaks, finds what each costs, and plans "
            "projects within a budget."
        ),
    ),
    "zonestosizes": (
        mark("Zoning to sizing"),
        mark("Finds pressure zones, then sizes the pipes, so that each has its zone and its new diameter."),
    ),
    "prioritylist": (
        mark("Renewal and consequence to a priority list"),
        mark(
            "Picks the riskiest pipes within a budget: by expected loss if breaks are given, and else by percentiles."
        ),
    ),
}


def model_file(name: str) -> str:
    return str(Path(__file__).parent / "models" / f"{name}.model3")


class ShippedModel(QgsProcessingModelAlgorithm):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._id = name
        self.fromFile(model_file(name))
        for definition in self.parameterDefinitions():
            definition.setDescription(tr(definition.description()))
            definition.setHelp(tr(definition.help() or definition.description()))
        for definition in (*self.destinationParameterDefinitions(), *self.outputDefinitions()):
            if definition.name().endswith(":Report"):
                definition.setDescription(report_title(self.displayName()))
        for usual in (display_units(), currency()):
            if definition := self.parameterDefinition(usual.name()):
                definition.setDefaultValue(usual.defaultValue())

    def createInstance(self) -> ShippedModel:
        return ShippedModel(self._id)

    def initAlgorithm(self, _: Any = None) -> None:
        preselect(self)

    def name(self) -> str:
        return self._id

    def displayName(self) -> str:
        return tr(MODELS[self._id][0])

    def shortHelpString(self) -> str:
        return tr(MODELS[self._id][1])

    def groupId(self) -> str:
        return "models"

    def group(self) -> str:
        return tr(GROUPS["models"])
