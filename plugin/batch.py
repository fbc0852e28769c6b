"""QGIS 3.22's batch dialog lists a report without the time that its own Results Viewer asks for, and then fails."""

from __future__ import annotations

import time
from contextlib import suppress
from typing import Any


def mend_batch_reports() -> None:
    with suppress(ImportError):
        from processing.core.ProcessingResults import resultsList

        add = type(resultsList).addResult

        def add_result(icon: Any, name: str, timestamp: Any = None, result: str = "") -> None:
            add(resultsList, icon, name, timestamp or time.localtime(), result)

        resultsList.addResult = add_result
