"""What other tools keep in fields of their own, and what their layers lack."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any

from ...feedback import Feedback
from ...messages import listed, require, tr
from ...network.elements import Curve
from ...network.model import Options
from ...units import HOUR, Units
from ..tables.layer import Layer
from ..tables.text import as_number, as_text, folded
from .rows import Record
from .schema import Schema

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_CURVE_KINDS = {"pumps": "pump", "tanks": "volume", "valves": "headloss"}
_SETTING_FIELDS = {
    "pressure_setting": ("PRV", "PSV", "PBV"),
    "flow_setting": ("FCV",),
    "throttle_setting": ("TCV",),
}


def adapt_foreign(
    records: dict[str, list[Record]], layers: dict[str, Layer], schema: Schema, has_settings: bool, feedback: Feedback
) -> tuple[dict[str, tuple[float, ...]], dict[str, Curve]]:
    """Completes the records, and returns the patterns and curves written inside them."""
    pipes = layers["pipes"]
    for record, has_check_valve in zip(records["pipes"], pipes.flags(pipes.find("check_valve"))):
        if has_check_valve:
            record["status"] = "cv"
    if "pumps" in layers:
        for record, kind in zip(records["pumps"], layers["pumps"].column(layers["pumps"].find("pump_type"))):
            record.pop({"power": "curve", "head": "power_kw"}.get(folded(kind), ""), None)
    if "valves" in layers:
        for name, types in _SETTING_FIELDS.items():
            for record, value in zip(records["valves"], layers["valves"].numbers(layers["valves"].find(name))):
                if record.get("valve_type") in types and not math.isnan(value):
                    record["setting"] = value * schema.units.setting(types[0])
    inline = schema.name == "Gusnet"
    patterns = _inline_patterns(records) if inline else {}
    curves = _inline_curves(records, schema) if inline else {}
    if not has_settings:
        if inline:
            feedback.warn(
                tr(
                    "Gusnet's layers hold no controls, and one demand for each junction. Results differ from those of "
                    "a model that has more; for those, use its INP file."
                )
            )
        else:
            feedback.warn(
                tr(
                    "Layers from {schema} hold no controls, pattern values, curves or further demands. Results differ "
                    "from the full model's; for those, use its INP file.",
                    schema=tr(schema.name),
                )
            )
        _do_without_curves(records, layers, curves, feedback)
    return patterns, curves


def with_gusnet_options(options: Options, variables: dict[str, str], units: Units, feedback: Feedback) -> Options:
    """Gusnet keeps its options in the project, not in its layers."""
    changes: dict[str, Any] = {}
    scales = {"demand_multiplier": 1.0, "emitter_exponent": 1.0, "pressure_exponent": 1.0, "simulation_duration": HOUR}
    for name, scale in {**scales, "minimum_pressure": units.pressure, "required_pressure": units.pressure}.items():
        try:
            value = as_number(variables.get(name)) * scale
        except ValueError:
            value = -1.0
        require(
            not value < 0,
            tr("The project's variable {name} is not a number of 0 or more. Correct it.", name=f"gusnet_{name}"),
        )
        if not math.isnan(value):
            changes.update({"duration": round(value)} if name == "simulation_duration" else {name: value})
    if re.search("pd[ad]|pressure", folded(variables.get("demand_model") or variables.get("demand_type"))):
        changes["demand_model"] = "PDA"
    if changes:
        values = ", ".join(f"{name} = {as_text(value)}" for name, value in changes.items())
        feedback.info(tr("Gusnet's options were read from the project: {values}.", values=values))
    else:
        feedback.warn(
            tr("Gusnet keeps its demand multiplier in the project, where none was found, so it is taken as 1.")
        )
    return replace(options, **changes)


def _inline_patterns(records: dict[str, list[Record]]) -> dict[str, tuple[float, ...]]:
    names: dict[tuple[float, ...], str] = {}
    for record in (record for some in records.values() for record in some):
        text = record.get("pattern", "")
        if re.fullmatch(rf"[\[(\s]*{_NUMBER}([\s,;]+{_NUMBER})*[\])\s]*", text):
            values = tuple(map(float, re.findall(_NUMBER, text)))
            record["pattern"] = names.setdefault(values, f"pattern_{len(names) + 1}")
    return {name: values for values, name in names.items()}


def _inline_curves(records: dict[str, list[Record]], schema: Schema) -> dict[str, Curve]:
    curves: dict[str, Curve] = {}
    for layer, kind in _CURVE_KINDS.items():
        x_scale, y_scale = schema.units.curve(kind)
        for record in records[layer]:
            text = record.get("curve", "")
            values = [float(value) for value in re.findall(_NUMBER, text)]
            if values and len(values) % 2 == 0 and re.fullmatch(r"[\[\]()\s,;]*", re.sub(_NUMBER, "", text)):
                record["curve"] = f"curve_{len(curves) + 1}"
                curves[record["curve"]] = Curve(
                    kind, tuple((x * x_scale, y * y_scale) for x, y in zip(values[::2], values[1::2]))
                )
    return curves


def _do_without_curves(
    records: dict[str, list[Record]], layers: dict[str, Layer], curves: dict[str, Curve], feedback: Feedback
) -> None:
    pumps = [r for r in records["pumps"] if r.get("curve") not in curves and not r.get("power_kw", 0) > 0]
    for record in records["pumps"]:
        if record.get("curve") not in curves:
            record.pop("curve", None)
    for record in pumps:
        record["status"] = "closed"
    if pumps:
        feedback.warn(
            tr(
                "Layer '{layer}' does not hold the curves of pumps {names}, so they are taken as OFF. Add the curves "
                "in a settings table, or give each pump a 'power_kw'.",
                layer=layers["pumps"].name,
                names=listed(record["id"] for record in pumps),
            )
        )
    tanks = [record for record in records["tanks"] if "curve" in record and record["curve"] not in curves]
    for record in tanks:
        del record["curve"]
    if tanks:
        feedback.warn(
            tr(
                "The volume curves of tanks {names} are missing, so they are taken as cylinders.",
                names=listed(r["id"] for r in tanks),
            )
        )
