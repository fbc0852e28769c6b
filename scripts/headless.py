"""QGIS without a window, with the plugin loaded, for the demo, tests and benchmarks."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any


@cache
def start_qgis(language: str = "en") -> Any:
    """Returns the application, on a profile of its own."""
    profile = tempfile.mkdtemp(prefix="qgis-profile-")
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.update(QGIS_CUSTOM_CONFIG_PATH=profile, XDG_RUNTIME_DIR=profile, XDG_CONFIG_HOME=profile)
    from qgis.core import QgsApplication, QgsSettings

    application = QgsApplication([], True, profile)
    application.initQgis()
    QgsSettings().setValue("locale/overrideFlag", True)
    QgsSettings().setValue("locale/userLocale", language)
    sys.path.append(str(Path(QgsApplication.pkgDataPath(), "python", "plugins")))
    from processing.core.Processing import Processing

    import mainstay

    Processing.initialize()
    application.plugin = mainstay.classFactory(None)
    application.plugin.initProcessing()
    return application


def run(name: str, feedback: Any = None, context: Any = None, **parameters: Any) -> dict[str, Any]:
    import processing

    return processing.run(f"mainstay:{name}", parameters, feedback=feedback, context=context)


def leave(code: int = 0) -> None:
    """QGIS can crash while Python tears it down, after all the work is done."""
    sys.stdout.flush()
    sys.stderr.flush()
    atexit._run_exitfuncs()
    os._exit(code)
