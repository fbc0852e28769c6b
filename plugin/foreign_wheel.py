"""WNTR where it has no wheel. Every wheel holds every system's EPANET, and Mainstay uses neither compiled extension."""

from __future__ import annotations

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

PIP_OPTIONS = ("--platform=win_amd64", f"--python-version={'3.9' if sys.version_info < (3, 10) else '3.12'}")
_EXTENSIONS = ("sim/aml/evaluator", "sim/network_isolation/network_isolation")
_PLACEHOLDER = '''"""Stands in for a compiled extension that only WNTRSimulator uses."""


def _missing(*arguments, **keywords):
    raise RuntimeError("WNTRSimulator is not compiled for this Python. Use EpanetSimulator.")


Evaluator = check_for_isolated_junctions = get_long_size = _missing
'''


def adapt(folder: Path) -> None:
    """Gives the WNTR in that folder a placeholder for each extension that this Python cannot load."""
    for wrapper in (folder / "wntr" / f"{name}.py" for name in _EXTENSIONS):
        fits = any(wrapper.with_name(f"_{wrapper.stem}{ending}").exists() for ending in EXTENSION_SUFFIXES)
        if wrapper.exists() and not fits and wrapper.read_text(encoding="utf-8") != _PLACEHOLDER:
            wrapper.write_text(_PLACEHOLDER, encoding="utf-8")


if __name__ == "__main__":
    adapt(Path(sys.argv[1]))
