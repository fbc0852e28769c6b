"""The Mainstay menu and toolbar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMapLayer, QgsProcessingUtils, QgsProject, QgsTask
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QFileDialog, QMenu, QMessageBox

from ..core.feedback import Cancelled, Feedback
from ..core.io.tables.files import write_text
from ..core.messages import InputError, tr
from ..processing_provider.framework.base import GROUPS, ICON, MANUAL_SCHEME
from ..processing_provider.framework.facts import report_of
from ..processing_provider.framework.packages import missing_packages
from ..processing_provider.framework.tree import fade_networks
from ..processing_provider.provider import ALGORITHMS
from ..processing_provider.shipped_models import MODELS, model_file
from . import dependencies
from .batch import mend_batch_reports
from .keeping import Keeper
from .notices import Notice

_VECTOR = Qgis.LayerType.Vector if Qgis.QGIS_VERSION_INT >= 33000 else QgsMapLayer.VectorLayer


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


class Menu(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._iface = iface
        self._task: _InstallTask | None = None
        self._notice, self.keeper = Notice(iface), Keeper(iface)
        self.tool: Any = None
        self._window: Any = None
        self.menu = QMenu("Mainstay", iface.mainWindow())
        self.menu.setIcon(QIcon(str(ICON)))
        self._add(self.menu, tr("Open the example"), self.open_example)
        self._add(self.menu, tr("Click a pipe for its shut-off"), self.start_tool)
        self._report = self._add(self.menu, tr("Open the selected layer's report"), self.open_report)
        iface.addCustomActionForLayerType(self._report, "", _VECTOR, True)
        self.menu.addSeparator()
        groups = {name: self.menu.addMenu(tr(title)) for name, title in GROUPS.items()}
        for kind in ALGORITHMS:
            algorithm = QgsApplication.processingRegistry().algorithmById(f"mainstay:{kind.ID}")
            self._add(groups[kind.GROUP], algorithm.displayName() + "…", partial(self._open_dialog, algorithm.id()))
        self.menu.addSeparator()
        for name, (title, _) in MODELS.items():
            self._add(groups["models"], tr(title), partial(self.open_model, name))
        self._add(self.menu, tr("Install dependencies"), self.install)
        self._add(self.menu, tr("Help"), self.show_help)
        iface.pluginMenu().addMenu(self.menu)
        self.toolbar = iface.addToolBar("Mainstay")
        self.toolbar.setObjectName("MainstayToolbar")
        for icon, text, act in (
            ("/mActionFileOpen.svg", tr("Import EPANET file"), self.import_file),
            ("/mActionStart.svg", tr("Simulate"), partial(self._open_dialog, "mainstay:simulate")),
            ("", tr("Failure consequence"), partial(self._open_dialog, "mainstay:failureconsequence")),
            ("/mActionIdentify.svg", tr("Click a pipe for its shut-off"), self.start_tool),
            ("/mActionNewLayout.svg", tr("Map sheet"), partial(self._open_dialog, "mainstay:mapsheet")),
        ):
            self._add(self.toolbar, text, act).setIcon(QgsApplication.getThemeIcon(icon) if icon else self.menu.icon())
        QDesktopServices.setUrlHandler(MANUAL_SCHEME, self._open_link)
        mend_batch_reports()
        root = QgsProject.instance().layerTreeRoot()
        self._tree_signals = (root.visibilityChanged, root.removedChildren)
        for signal in self._tree_signals:
            signal.connect(self._fade_networks)
        if missing_packages():
            self._offer_install()

    @staticmethod
    def _add(menu: Any, text: str, act: Callable[[], Any]) -> Any:
        action = menu.addAction(text)
        action.triggered.connect(lambda _=False: act())
        return action

    def _fade_networks(self, *_: Any) -> None:
        fade_networks(QgsProject.instance())

    def remove(self) -> None:
        for signal in self._tree_signals:
            signal.disconnect(self._fade_networks)
        if self._task is not None:
            self._task.cancel()
            self._task.waitForFinished(3000)
        if self.tool is not None:
            self._iface.mapCanvas().unsetMapTool(self.tool)
        QDesktopServices.unsetUrlHandler(MANUAL_SCHEME)
        self._notice.clear()
        self.keeper.remove()
        self._iface.removeCustomActionForLayerType(self._report)
        self.toolbar.deleteLater()
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()

    def _offer_install(self) -> None:
        text = (
            tr("An earlier install was left half finished.")
            if dependencies.is_half_finished()
            else tr("WNTR, the hydraulic engine, is not installed yet.")
        )
        self._notice.show(text, Qgis.MessageLevel.Warning, tr("Install dependencies"), self.install)

    def install(self) -> None:
        if self._task is None:
            self._task = _InstallTask(self._installed)
            QgsApplication.taskManager().addTask(self._task)
            self._notice.show(tr("Installing in the background."), Qgis.MessageLevel.Info)

    def _installed(self, succeeded: bool, error: str) -> None:
        self._task = None
        self._notice.clear()
        if succeeded:
            self._iface.messageBar().pushSuccess("Mainstay", tr("Everything that Mainstay needs is installed."))
        elif error:
            self._show_error(error)

    def _show_error(self, text: str) -> None:
        self._window = QMessageBox(QMessageBox.Icon.Warning, "Mainstay", text, parent=self._iface.mainWindow())
        self._window.setTextFormat(Qt.TextFormat.PlainText)
        self._window.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._window.show()

    def _open_dialog(self, algorithm_id: str, parameters: dict[str, Any] | None = None) -> None:
        import processing

        self._window = processing.createAlgorithmDialog(algorithm_id, parameters or {})
        self._window.show()

    def import_file(self) -> None:
        kinds = tr("EPANET files (*.inp)") + ";;* (*)"
        if path := QFileDialog.getOpenFileName(self._iface.mainWindow(), tr("Import EPANET file"), "", kinds)[0]:
            self._open_dialog("mainstay:importinp", {"INP": path})

    def open_report(self) -> None:
        layer = self._iface.activeLayer()
        if layer is None or not (page := report_of(layer)):
            self._notice.show(tr("This layer has no report. Select a result of Mainstay's."), Qgis.MessageLevel.Info)
            return
        path = QgsProcessingUtils.generateTempFilename("report.html")
        write_text(path, page)
        QDesktopServices.openUrl(QUrl.fromLocalFile(path))

    def start_tool(self) -> None:
        if missing_packages():
            self._offer_install()
            return
        from .shutoff_tool import ShutoffTool

        self.tool = self.tool or ShutoffTool(self._iface, self._run_plan)
        self._iface.mapCanvas().setMapTool(self.tool)

    def _run_plan(self, parameters: dict[str, Any]) -> None:
        self._open_dialog("mainstay:shutoffplan", parameters)
        # QGIS calls this class unstable. Without the button, the user presses Run.
        if hasattr(self._window, "runButton"):
            self._window.runButton().click()

    @pyqtSlot(QUrl)
    def _open_link(self, link: QUrl) -> None:
        self.show_help(link.path())

    def open_model(self, name: str) -> None:
        try:
            from processing.modeler.ModelerDialog import ModelerDialog
        except ImportError:
            self._show_error(tr("Open this file in the model designer: {file}", file=model_file(name)))
            return
        self._window = ModelerDialog.create()
        self._window.loadModel(model_file(name))
        self._window.show()

    def show_help(self, page: str = "") -> None:
        from .manual import Manual

        self._window = Manual(self._iface.mainWindow(), page)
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
