"""Mainstay: water network analyses for QGIS. Scripts without QGIS use ``mainstay.core``."""

from typing import Any


def classFactory(iface: Any) -> Any:
    """The entry point that QGIS calls."""
    from .plugin.main import MainstayPlugin

    return MainstayPlugin(iface)
