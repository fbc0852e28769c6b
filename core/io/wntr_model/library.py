"""WNTR itself. It takes a second or two to import, so that waits for its first use."""

from __future__ import annotations

import re
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

from ...messages import InputError, tr

# Earlier releases write Darcy-Weisbach roughness a thousand times too small, and keep EPANET in another folder.
_LEAST_VERSION = (1, 3, 2)


def version_of(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", text)[:3]))


def _is_too_old(version: str) -> bool:
    return () < version_of(version) < _LEAST_VERSION


def is_usable(spec: ModuleSpec | None) -> bool:
    """Whether a package is there; for WNTR also whether it is new enough, which is read without importing it."""
    if spec is None or spec.origin is None:
        return False
    if spec.name != "wntr":
        return True
    stated = re.search(r"__version__\s*=\s*['\"](.*?)['\"]", Path(spec.origin).read_text("utf-8", "replace"))
    return not (stated and _is_too_old(stated[1]))


def load_wntr() -> ModuleType:
    try:
        wntr = import_module("wntr")
    except ImportError as error:
        raise InputError(tr("WNTR cannot be imported: {cause}. Install it and what it needs.", cause=error)) from None
    if _is_too_old(wntr.__version__):
        raise InputError(
            tr("WNTR {version} is too old, and would give wrong files. Install wntr 1.5.0.", version=wntr.__version__)
        )
    return wntr
