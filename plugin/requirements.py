"""What to ask pip for: WNTR and all that it imports, less what QGIS ships."""

from __future__ import annotations

import importlib
import sys
from importlib.machinery import PathFinder
from pathlib import Path

from ..core.io.wntr_model.library import is_usable

# By module, the further modules that it cannot be imported without. WNTR imports six without declaring it.
IMPORTS = {
    "wntr": ("scipy", "pandas", "networkx", "matplotlib", "six"),
    "pandas": ("dateutil", "pytz", "tzdata"),
    "dateutil": ("six",),
    "matplotlib": ("contourpy", "cycler", "fontTools", "kiwisolver", "packaging", "PIL", "pyparsing", "dateutil"),
}
_SCIPY_BY_NUMPY = (
    ((1, 26, 4), "<1.18"),
    ((1, 25, 2), "<1.17"),
    ((1, 23, 5), "<1.16"),
    ((1, 22, 4), "<1.14"),
    ((), "<1.11"),
)
_DISTRIBUTIONS = {"dateutil": "python-dateutil", "PIL": "pillow", "pkg_resources": "setuptools"}


def _versions(numpy: tuple[int, ...]) -> dict[str, str]:
    """Nothing here may need a newer numpy than QGIS has. Within a range, pip takes the last that has a wheel here."""
    versions = {"wntr": "==1.5.0", "six": "==1.17.0", "shapely": "<2.2", "networkx": "<3.6", "pkg_resources": "<81"}
    if sys.version_info < (3, 10):
        # The last release for Python 3.9 ships the same EPANET.
        versions["wntr"] = "==1.3.2"
    versions["scipy"] = next(below for least, below in _SCIPY_BY_NUMPY if numpy >= least)
    if numpy < (1, 23, 2):
        return {**versions, "pandas": "<2.1", "matplotlib": "<3.8", "contourpy": "<1.2"}
    return {**versions, "pandas": "<2.4", "matplotlib": "<3.11", "contourpy": "<1.4" if numpy >= (1, 25) else "<1.3.3"}


def requirements(own_folder: Path) -> list[str]:
    """Everything that is missing apart from our own folder, which is replaced as a whole."""
    elsewhere = [entry for entry in sys.path if entry != str(own_folder)]

    def is_missing(module: str) -> bool:
        return not is_usable(PathFinder.find_spec(module, elsewhere))

    numpy = tuple(int(part) for part in importlib.import_module("numpy").__version__.split(".")[:3] if part.isdigit())
    versions = _versions(numpy)
    wanted = ["wntr", "shapely", *IMPORTS["wntr"]]
    if versions["wntr"] == "==1.3.2":
        wanted += ["pkg_resources", "importlib_resources", "zipp"]
    for module in wanted:
        if is_missing(module):
            wanted += [other for other in IMPORTS.get(module, ()) if other not in wanted]
    return [_DISTRIBUTIONS.get(module, module) + versions.get(module, "") for module in wanted if is_missing(module)]
