from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base import ICON, Algorithm
from .shipped_models import MODELS, ShippedModel

ALGORITHMS = (
    "importinp",
    "buildnetwork",
    "checknetwork",
    "simulate",
    "exportinp",
    "rankrenewal",
    "failureconsequence",
    "shutoffplan",
    "renewalplan",
    "pressurezones",
    "sizepipes",
    "designzones",
    "locateburst",
    "mapsheet",
)


class Provider(QgsProcessingProvider):
    def __init__(self, more: Sequence[type[Algorithm]] = ()) -> None:
        super().__init__()
        self._more = more

    def register(self) -> None:
        QgsApplication.processingRegistry().addProvider(self)
        # Models look their steps up in the registry, so they can load only now.
        self.refreshAlgorithms()

    def id(self) -> str:
        return "mainstay"

    def name(self) -> str:
        return "Mainstay"

    def icon(self) -> QIcon:
        return QIcon(str(ICON))

    def svgIconPath(self) -> str:
        return str(ICON)

    def loadAlgorithms(self) -> None:
        for name in ALGORITHMS:
            import_module(f".algorithms.{name}", __package__)
        known = {kind.ID: kind for kind in Algorithm.__subclasses__()}
        for kind in (*(known[name] for name in ALGORITHMS), *self._more):
            self.addAlgorithm(kind())
        if QgsApplication.processingRegistry().providerById(self.id()):
            for name in MODELS:
                self.addAlgorithm(ShippedModel(name))
