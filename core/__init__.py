"""Mainstay's analyses for scripts. Nothing here imports QGIS or Qt.

The public names are those of ``api.py``. They load on first use, so that the plugin starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name.startswith("_") and name != "__all__":
            raise AttributeError(name)
        return getattr(import_module(".api", __name__), name)

    def __dir__() -> list[str]:
        return __getattr__("__all__")
