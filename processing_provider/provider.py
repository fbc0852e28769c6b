from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms.buildnetwork import BuildNetwork
from .algorithms.calibrate import Calibrate
from .algorithms.checknetwork import CheckNetwork
from .algorithms.comparenetworks import CompareNetworks
from .algorithms.copynetwork import CopyNetwork
from .algorithms.designzones import DesignZones
from .algorithms.exportinp import ExportInp
from .algorithms.failureconsequence import FailureConsequence
from .algorithms.findleaks import FindLeaks
from .algorithms.fireflow import FireFlow
from .algorithms.forecastbreaks import ForecastBreaks
from .algorithms.importinp import ImportInp
from .algorithms.locateburst import LocateBurst
from .algorithms.managepressure import ManagePressure
from .algorithms.mapsheet import MapSheet
from .algorithms.placelinks import PlaceLinks
from .algorithms.placeloggers import PlaceLoggers
from .algorithms.placevalves import PlaceValves
from .algorithms.pressurezones import PressureZones
from .algorithms.rankrenewal import RankRenewal
from .algorithms.renewalplan import RenewalPlan
from .algorithms.shutoffplan import ShutoffPlan
from .algorithms.simulate import Simulate
from .algorithms.sizepipes import SizePipes
from .algorithms.upgradepipes import UpgradePipes
from .framework.base import ICON, Algorithm
from .framework.settings import add_settings
from .shipped_models import MODELS, ShippedModel

ALGORITHMS: tuple[type[Algorithm], ...] = (
    ImportInp,
    BuildNetwork,
    CheckNetwork,
    ExportInp,
    Simulate,
    Calibrate,
    FireFlow,
    CopyNetwork,
    CompareNetworks,
    ForecastBreaks,
    RenewalPlan,
    RankRenewal,
    UpgradePipes,
    FailureConsequence,
    ShutoffPlan,
    PlaceValves,
    PlaceLinks,
    ManagePressure,
    PressureZones,
    SizePipes,
    DesignZones,
    LocateBurst,
    FindLeaks,
    PlaceLoggers,
    MapSheet,
)


class Provider(QgsProcessingProvider):
    def __init__(self, more: Sequence[type[Algorithm]] = ()) -> None:
        super().__init__()
        self._more = more

    def register(self) -> None:
        QgsApplication.processingRegistry().addProvider(self)
        # Models look their steps up in the registry, so they can load only now.
        self.refreshAlgorithms()

    def load(self) -> bool:
        add_settings()
        return super().load()

    def id(self) -> str:
        return "mainstay"

    def name(self) -> str:
        return "Mainstay"

    def icon(self) -> QIcon:
        return QIcon(str(ICON))

    def svgIconPath(self) -> str:
        return str(ICON)

    def loadAlgorithms(self) -> None:
        for kind in (*ALGORITHMS, *self._more):
            self.addAlgorithm(kind())
        if QgsApplication.processingRegistry().providerById(self.id()):
            for name in MODELS:
                self.addAlgorithm(ShippedModel(name))
