"""Mainstay: water network analyses for QGIS. Scripts without QGIS use ``mainstay.core``."""

from typing import TYPE_CHECKING, Any

__version__ = "1.2.0"

if TYPE_CHECKING:
    from .processing_provider.console import model_from_layers as model_from_layers
else:

    def __getattr__(name: str) -> object:
        if name != "model_from_layers":
            raise AttributeError(name)
        from .processing_provider.console import model_from_layers

        return model_from_layers


def classFactory(iface: Any) -> Any:
    """The entry point that QGIS calls."""
    from .plugin.main import MainstayPlugin

    return MainstayPlugin(iface)
