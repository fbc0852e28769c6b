"""A network's record of its calibration, as comments after the end of an INP file, where no other reader looks."""

from __future__ import annotations

import json
from collections.abc import Iterable

from ...feedback import Feedback
from ...messages import tr
from ...network.record import CalibrationRecord, record_from

_LEAD = ";Mainstay calibration "
_CHARACTERS_A_LINE = 200


def record_lines(record: CalibrationRecord) -> list[str]:
    # No spaces, which an editor may trim from the ends of lines.
    text = json.dumps(record.texts(), separators=(",", ":")).replace(" ", "\\u0020")
    return [_LEAD + text[at : at + _CHARACTERS_A_LINE] for at in range(0, len(text), _CHARACTERS_A_LINE)]


def read_record(lines: Iterable[str], file: str, feedback: Feedback) -> CalibrationRecord | None:
    text = "".join(line.removeprefix(_LEAD).strip() for line in lines if line.startswith(_LEAD))
    try:
        return record_from(json.loads(text)) if text else None
    except (ValueError, TypeError):
        feedback.warn(tr("The record of calibration in {file} is damaged, and was left out.", file=file))
        return None
