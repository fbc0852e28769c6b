from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..core.messages import set_translator
from ..processing_provider.framework.base import ROOT
from ..processing_provider.provider import Provider
from .dependencies import InstallDependencies, use_installed


class MainstayPlugin:
    """qgis_process calls only ``initProcessing``, and gives no interface."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: Provider | None = None
        self._menu: Any = None
        self._translator = QTranslator()
        if QgsApplication.locale().startswith("zh") and self._translator.load(str(ROOT / "i18n" / "mainstay_zh_CN.qm")):
            QCoreApplication.installTranslator(self._translator)
        set_translator(lambda text: QCoreApplication.translate("Mainstay", text.encode()))
        use_installed()

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = Provider([InstallDependencies])
            self._provider.register()

    def initGui(self) -> None:
        from .menu import Menu

        self.initProcessing()
        self._menu = Menu(self._iface)

    def unload(self) -> None:
        if self._menu is not None:
            self._menu.remove()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider.id())
        self._menu = self._provider = None
        QCoreApplication.removeTranslator(self._translator)
        set_translator(str)
