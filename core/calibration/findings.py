"""What a calibration found that someone should go and look at."""

from __future__ import annotations

from collections.abc import Iterator

from ..display import Amount
from ..feedback import Feedback
from ..messages import listed, tr
from ..uncertainty.roughness import BOUNDS
from .result import Calibration

# Our choices, in m: of a logger's offset, of a change in a setting or a head, and of what is left at a sensor.
_LARGE_OFFSET_M, _LARGE_SHIFT_M, _POOR_FIT_M = 2.0, 5.0, 2.0
# A pipe is at a bound if its roughness is within this share of it.
_AT_A_BOUND = 0.03


def tell_findings(result: Calibration, switched: int, feedback: Feedback) -> None:
    """``switched`` counts the times that a pump or valve was taken to stand otherwise than the model has it."""
    if switched:
        feedback.info(
            tr(
                "On {count} occasions a pump or valve was taken to stand otherwise than its controls have it. Give "
                "pumps' flows and tanks' levels to be sure.",
                count=switched,
            )
        )
    for warning in filter(None, (_at_bounds(result), _shifted(result), *_of_sensors(result), *_of_suspects(result))):
        feedback.warn(warning)
    (feedback.warn if result.is_worse or not result.comparison.proof else feedback.info)(result.verdict())


def _at_bounds(result: Calibration) -> str:
    formula = result.network.options.headloss
    roughest = min(BOUNDS[formula]) if formula == "H-W" else max(BOUNDS[formula])
    pairs = zip(result.network.pipes, result.before.pipes)
    names = [new.id for new, old in pairs if new != old and abs(new.roughness / roughest - 1) < _AT_A_BOUND]
    text = tr(
        "Pipes {names} came out as rough as a pipe can be. Check their diameters, and look for a part-shut valve.",
        names=listed(names),
    )
    return text if names else ""


def _shifted(result: Calibration) -> str:
    names = [name for name, _, old, new in result.changed_settings() if abs(new - old) > _LARGE_SHIFT_M]
    text = tr(
        "The settings or heads of {names} moved by over {gap:g} m. Check them on site, and their elevations.",
        names=listed(names),
        gap=Amount(_LARGE_SHIFT_M),
    )
    return text if names else ""


def _of_sensors(result: Calibration) -> Iterator[str]:
    table = result.sensor_table()
    if names := list(table.index[table["offset_m"].abs() > _LARGE_OFFSET_M]):
        yield tr(
            "Sensors {names} are off by over {gap:g} m at all times. Check their heights and their junctions' "
            "elevations, which were not changed.",
            names=listed(names),
            gap=Amount(_LARGE_OFFSET_M),
        )
    if names := list(table.index[table["after_m"] > _POOR_FIT_M]):
        yield tr(
            "The calibrated model still misses sensors {names} by over {gap:g} m, and may be worse than the old one "
            "around them. Check the valves, pumps and patterns there.",
            names=listed(names),
            gap=Amount(_POOR_FIT_M),
        )


def _of_suspects(result: Calibration) -> Iterator[str]:
    links = result.solved.links
    for suspect in result.suspects:
        text = tr("Link {id} seems shut. Have a crew check it.", id=links[suspect.link].id)
        rivals = tr("Any of {names} would fit as well.", names=listed(links[link].id for link in suspect.rivals))
        yield f"{text} {rivals}" if suspect.rivals else text
