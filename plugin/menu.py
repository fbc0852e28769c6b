"""The Mainstay menu."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsTask
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QMenu, QMessageBox, QPushButton

from ..core.feedback import Cancelled, Feedback
from ..core.messages import InputError, tr
from ..processing_provider.framework.base import ICON
from ..processing_provider.framework.packages import missing_packages
from ..processing_provider.provider import ALGORITHMS
from ..processing_provider.shipped_models import MODELS, model_file
from . import dependencies


class _InstallTask(QgsTask):
    def __init__(self, done: Callable[[bool, str], None]) -> None:
        super().__init__(tr("Install dependencies"), QgsTask.Flag.CanCancel)
        self._done, self._error = done, ""

    def run(self) -> bool:
        task = self

        class Watching(Feedback):
            def cancelled(self) -> bool:
                return task.isCanceled()

        try:
            dependencies.install(Watching())
        except (InputError, Cancelled) as error:
            self._error = str(error)
            return False
        return True

    def finished(self, succeeded: bool) -> None:
        self._done(succeeded, self._error)


class Menu:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._task: _InstallTask | None = None
        self._notice: Any = None
        self._window: Any = None
        self.menu = QMenu("Mainstay", iface.mainWindow())
        self.menu.setIcon(QIcon(str(ICON)))
        self._add(self.menu, tr("Open the example"), self.open_example)
        group = ""
        for kind in ALGORITHMS:
            algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{kind.ID}")
            if algorithm.groupId() != group:
                group = algorithm.groupId()
                self.menu.addSeparator()
            self._add(self.menu, algorithm.displayName() + "…", partial(self._open_dialog, algorithm.id()))
        self.menu.addSeparator()
        models = self.menu.addMenu(tr("Open a model in the designer"))
        for name, (title, _) in MODELS.items():
            self._add(models, tr(title), partial(self.open_model, name))
        self._add(self.menu, tr("Install dependencies"), self.install)
        self._add(self.menu, tr("Help"), self.show_help)
        iface.pluginMenu().addMenu(self.menu)
        if missing_packages():
            self._offer_install()

    @staticmethod
    def _add(menu: QMenu, text: str, act: Callable[[], Any]) -> None:
        menu.addAction(text).triggered.connect(lambda _=False: act())

    def remove(self) -> None:
        if self._task is not None:
            self._task.cancel()
            self._task.waitForFinished(3000)
        self._clear_notice()
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()

    def _clear_notice(self) -> None:
        if self._notice in self._iface.messageBar().items():
            self._iface.messageBar().popWidget(self._notice)
        self._notice = None

    def _offer_install(self) -> None:
        self._clear_notice()
        text = (
            tr("An earlier install was left half finished.")
            if dependencies.is_half_finished()
            else tr("WNTR, the hydraulic engine, is not installed yet.")
        )
        self._notice = self._iface.messageBar().createMessage("Mainstay", text)
        button = QPushButton(tr("Install dependencies"))
        button.clicked.connect(lambda _=False: self.install())
        self._notice.layout().addWidget(button)
        self._iface.messageBar().pushWidget(self._notice, Qgis.MessageLevel.Warning, 0)

    def install(self) -> None:
        if self._task is None:
            self._clear_notice()
            self._task = _InstallTask(self._installed)
            QgsApplication.taskManager().addTask(self._task)
            self._iface.messageBar().pushInfo("Mainstay", tr("Installing in the background."))

    def _installed(self, succeeded: bool, error: str) -> None:
        self._task = None
        if succeeded:
            self._iface.messageBar().pushSuccess("Mainstay", tr("Everything that Mainstay needs is installed."))
        elif error:
            self._show_error(error)

    def _show_error(self, text: str) -> None:
        self._window = QMessageBox(QMessageBox.Icon.Warning, "Mainstay", text, parent=self._iface.mainWindow())
        self._window.setTextFormat(Qt.TextFormat.PlainText)
        self._window.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._window.show()

    def _open_dialog(self, algorithm_id: str) -> None:
        import processing

        self._window = processing.createAlgorithmDialog(algorithm_id)
        self._window.show()

    def open_model(self, name: str) -> None:
        from processing.modeler.ModelerDialog import ModelerDialog

        self._window = ModelerDialog.create()
        self._window.loadModel(model_file(name))
        self._window.show()

    def show_help(self) -> None:
        from .manual import Manual

        self._window = Manual(self._iface.mainWindow())
        self._window.show()

    def open_example(self) -> None:
        if missing_packages():
            self._offer_install()
            return
        from .example import show_example

        try:
            show_example(self._iface)
        except InputError as error:
            self._show_error(str(error))
