"""Lengths from the geometry, at the scale at which the model is drawn."""

from __future__ import annotations

from typing import Any

from ...checks.problems import ERROR, Problem, about
from ...feedback import Feedback
from ...geometry.lines import common_scale
from ...messages import listed, require, tr
from .edits import DrawnPipe, pieces_of_split_pipes, stale_lengths

# Our choices. It takes so many stated lengths to tell a drawing's scale, with a CRS and without one.
_FEWEST_WITH_A_CRS, _FEWEST = 20, 5
# A scale within this of 1 is only the slope and the bends that a map leaves out.
_TRUE_TO_SCALE = 0.05


def measure_pipes(
    lines: list[tuple[dict[str, Any], DrawnPipe]], layer: str, has_crs: bool, remeasure: bool, feedback: Feedback
) -> list[Problem]:
    """Fills in ``length_m`` where it is empty, or everywhere. Each record comes with its line, in map units."""
    stated = [line for record, line in lines if "length_m" in record]
    wanted = [(record, line) for record, line in lines if remeasure or "length_m" not in record]
    scale: float | None = 1.0
    if sum(line.stated > 0 for line in stated) >= (_FEWEST_WITH_A_CRS if has_crs else _FEWEST):
        scale = common_scale([line.stated for line in stated], [line.drawn for line in stated])
    if scale is None and not has_crs:
        text = tr("The drawing is a schematic, whose lines do not follow the pipes' lengths.")
        require(
            not remeasure, f"{text} " + tr("Untick 'Take ends and lengths from the geometry', and correct the fields.")
        )
        remedy = tr("Fill in field 'length_m'.")
        return [
            Problem(ERROR, "no_length", line.id, about(layer, line.id, f"{text} {remedy}"), line.ends[0])
            for _, line in wanted
        ]
    scale = scale if scale and abs(scale - 1) > _TRUE_TO_SCALE else 1.0
    for record, line in wanted:
        record["length_m"] = scale * line.drawn
    if wanted:
        feedback.info(tr("Lengths were measured from the geometry for {names}.", names=listed(k.id for _, k in wanted)))
    if wanted and scale != 1:
        text = tr("By its own lengths the model is drawn at {scale:.4g} m to a unit, and was measured so.", scale=scale)
        (feedback.warn if has_crs else feedback.info)(text)
    stated = [line._replace(drawn=scale * line.drawn) for line in stated]
    if not remeasure:
        return list(stale_lengths(stated, layer))
    odd = [line for line in stated if not line.agrees]
    pieces = set(pieces_of_split_pipes(odd))
    if untouched := [line for line in odd if line not in pieces and not line.has_moved]:
        text = tr(
            "Layer '{layer}': remeasuring changes {count:,} pipes whose ends have not moved, from {before:,.0f} m to "
            "{after:,.0f} m in all: {names}. To keep their lengths, untick it, and empty the fields of the pipes that "
            "you edited.",
            layer=layer,
            count=len(untouched),
            before=sum(line.stated for line in untouched),
            after=sum(line.drawn for line in untouched),
            names=listed((line.id for line in untouched), 5),
        )
        feedback.warn(text)
    return []
