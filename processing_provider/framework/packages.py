"""The packages that the analyses need, and importing WNTR where that is safe."""

from __future__ import annotations

import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec

from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, QThread, pyqtSignal, pyqtSlot

from ...core.feedback import Feedback
from ...core.io.wntr_model.library import is_usable, load_wntr, version_of
from ...core.messages import InputError, require, tr

REQUIRED_PACKAGES = ("wntr", "numpy", "scipy", "shapely", "pandas", "networkx", "matplotlib", "six")
_LEAST_VERSIONS = {"numpy": "1.20", "scipy": "1.8", "shapely": "1.8", "pandas": "1.3"}
INSTALL_COMMAND = "qgis_process run mainstay:installdependencies"
# A main thread that does not answer in this time is waiting for the worker.
_PATIENCE_S = 5.0


def missing_packages() -> list[str]:
    return [name for name in REQUIRED_PACKAGES if not is_usable(find_spec(name))]


def missing_message() -> str:
    return tr(
        "Mainstay needs {names}, which this QGIS lacks. Choose Plugins > Mainstay > Install dependencies, or run: "
        "{command}",
        names=", ".join(missing_packages()).replace("wntr", "WNTR"),
        command=INSTALL_COMMAND,
    )


def check_versions(needs_solvers: bool, feedback: Feedback) -> None:
    """Zones and sizes use scipy's maximum flow and HiGHS. The other analyses may well run on older packages."""
    for name, least in _LEAST_VERSIONS.items():
        version = import_module(name).__version__
        # Some distributions' builds do not know their version, and say "0+unknown".
        if (0,) < version_of(version) < version_of(least):
            message = tr(
                "This QGIS has {name} {version}, and Mainstay is made for {least} or later. Update QGIS.",
                name=name,
                version=version,
                least=least,
            )
            require(name != "scipy" or not needs_solvers, message)
            feedback.warn(message)


class _Importer(QObject):
    asked = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.begun = threading.Event()
        self.done = threading.Event()

    @pyqtSlot()
    def load(self) -> None:
        self.begun.set()
        try:
            # Whoever needs WNTR next gets the error, and reports it.
            with suppress(InputError):
                load_wntr()
        finally:
            self.done.set()


def import_on_main_thread(feedback: Feedback) -> None:
    """Importing WNTR first on a worker thread has crashed QGIS. A model prepares its steps on one."""
    application = QCoreApplication.instance()
    if "wntr" in sys.modules or missing_packages():
        return
    importer = _Importer()
    if application is None or QThread.currentThread() == application.thread():
        importer.load()
        return
    importer.moveToThread(application.thread())
    importer.asked.connect(importer.load, Qt.ConnectionType.QueuedConnection)
    importer.asked.emit()
    deadline = time.monotonic() + _PATIENCE_S
    while not importer.done.wait(0.05) and (importer.begun.is_set() or time.monotonic() < deadline):
        if feedback.cancelled() and not importer.begun.is_set():
            return
