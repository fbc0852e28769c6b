"""What a network remembers of its calibration, and that as named texts for a settings table or an INP file."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class CalibrationRecord:
    """``date`` is like 2025-05-13. Errors are root mean squares in m, on what was held out of the fit."""

    date: str = ""
    declared: str = ""
    """For a model that was calibrated elsewhere, what its owner says of that."""
    loggers: int = 0
    tests: int = 0
    before_m: float | None = None
    after_m: float | None = None
    checksums: str = ""
    """Of the network as it was then, in JSON. They tell later edits."""
    survey: str = ""
    """What was measured, where, when and how precisely, in JSON. The remaining uncertainty follows from it."""

    def texts(self) -> list[tuple[str, str]]:
        return [(name, str(value)) for name, value in asdict(self).items() if value not in ("", None)]


def record_from(texts: Iterable[tuple[str, str]]) -> CalibrationRecord:
    """Raises ``ValueError`` for a name or a text that no record has."""
    values: dict[str, Any] = {}
    for name, text in texts:
        if name in ("checksums", "survey") and not isinstance(json.loads(text), dict):
            raise ValueError(name)
        if name not in CalibrationRecord.__dataclass_fields__:
            raise ValueError(name)
        values[name] = int(text) if name in ("loggers", "tests") else float(text) if name.endswith("_m") else text
    return CalibrationRecord(**values)
