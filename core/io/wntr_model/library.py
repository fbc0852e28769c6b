"""WNTR itself. It takes a second or two to import, so that waits for its first use."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from ...messages import InputError, tr


def load_wntr() -> ModuleType:
    try:
        return import_module("wntr")
    except ImportError as error:
        raise InputError(tr("WNTR cannot be imported: {cause}. Install it and what it needs.", cause=error)) from None
