"""Whose layers these are, and so what their fields are called and what units they hold."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...feedback import Feedback
from ...fields import FIELDS
from ...messages import mark, tr
from ...network.elements import HEADLOSS_FORMULAS
from ...units import FLOWS, METRIC, SCALES, STRICT_SI, Units
from ..tables.layer import Layer

SI = "SI"
_UNKNOWN_TOOL = mark("another tool")
# Names that other tools share with us but fill in their own units.
_SHARED_NAMES = ("roughness", "setting")


@dataclass(frozen=True)
class LayerFormat:
    """Each may be left empty to have it detected."""

    schema: str = ""
    """``Mainstay``, ``Gusnet``, ``QGISRed``, ``WNTR`` or ``QWater``."""
    units: str = ""
    """One of EPANET's flow units, standing for its family, or ``SI`` for metres and m3/s."""
    headloss: str = ""
    project_units: dict[str, str] = field(default_factory=dict)
    """By schema, what that tool recorded in the QGIS project; so is ``project_headloss``."""
    project_headloss: dict[str, str] = field(default_factory=dict)
    gusnet_options: dict[str, str] = field(default_factory=dict)
    """Gusnet's other project variables, without their prefix."""
    from_geometry: bool = False
    """Take the ends and lengths of lines from their geometry, whatever their fields say."""
    has_crs: bool = True
    """Without one, coordinates may be in any unit, or a schematic's."""


@dataclass(frozen=True)
class Schema:
    name: str
    units: Units
    headloss: str

    @property
    def is_foreign(self) -> bool:
        return self.name != "Mainstay"

    def locate(self, layer: Layer, name: str) -> tuple[str | None, Units]:
        """The layer's field for one of ours, and its units.

        Our own name wins, so that a sized layer keeps its sizes.
        """
        own = layer.find(name)
        if not self.is_foreign:
            return own, METRIC
        foreign = layer.find(*FIELDS[name].foreign)
        if foreign and (own is None or not FIELDS[name].quantity):
            return foreign, self.units
        return own, self.units if name in _SHARED_NAMES else METRIC


def detect(layers: dict[str, Layer], given: LayerFormat, feedback: Feedback) -> Schema:
    name = given.schema or _whose(layers["pipes"], layers.get("junctions"))
    headloss = given.headloss or given.project_headloss.get(name, "")
    headloss = {formula[0]: formula for formula in HEADLOSS_FORMULAS}.get(headloss[:1].upper(), "")
    if name == "Mainstay":
        feedback.info(tr("The layers were read by Mainstay's field names, in m, mm and L/s."))
        return Schema(name, METRIC, headloss)
    recorded = given.project_units.get(name, "").upper()
    units = given.units or (recorded if recorded in FLOWS else "")
    if not units:
        units = _units_by_size(layers["pipes"], name)
        if (name, units) != ("WNTR", SI):
            feedback.warn(
                tr(
                    "Nothing states the layers' units, so {units} was assumed from the size of the diameters. If that "
                    "is wrong, set 'Units of the layers'.",
                    units=units,
                )
            )
    family = Units.epanet(units) if units != SI else STRICT_SI
    described = "m, m³/s" if units == SI else f"{units}, ft, in" if family.length != 1 else f"{units}, m, mm"
    feedback.info(
        tr("The layers were read by the field names of {schema}, in {units}.", schema=tr(name), units=described)
    )
    return Schema(name, family, headloss)


def pipe_units(pipes: Layer, given: LayerFormat, feedback: Feedback) -> tuple[str | None, str | None]:
    """Of the diameters and the lengths, where the layer is another tool's or its units were chosen."""
    if not (given.units or given.schema) and _whose(pipes, None) in ("Mainstay", _UNKNOWN_TOOL):
        return None, None
    schema = detect({"pipes": pipes}, given, feedback)
    if not schema.is_foreign:
        return None, None
    sizes = {scale: unit for unit, scale in SCALES["diameter"].items()}
    return None if pipes.find("diam_mm") else sizes[
        round(schema.units.diameter, 6)
    ], "m" if schema.units.length == 1 else "ft"


def _whose(pipes: Layer, junctions: Layer | None) -> str:
    """Without junctions, it must be told from the pipes alone."""
    if junctions is None:
        is_ours = not pipes.find("diameter") or bool(pipes.find("diam_mm") and pipes.find("length_m"))
        junctions = Layer("", ["elev_m"] if is_ours else ["elevation"], [])
    if pipes.find("diam_mm") and junctions.find("elev_m"):
        return "Mainstay"
    if pipes.find("start_node_name"):
        return "WNTR"
    if pipes.find("RoughCoeff", "LossCoeff", "IniStatus") or junctions.find("BaseDem"):
        return "QGISRed"
    if pipes.find("DC_ID"):
        return "QWater"
    if junctions.find("elev_m") or not junctions.find("elevation", "base_demand"):
        return "Mainstay"
    return "Gusnet" if junctions.find("base_demand") or pipes.find("name", "initial_status") else _UNKNOWN_TOOL


def _units_by_size(pipes: Layer, schema: str) -> str:
    diameters = [value for value in pipes.numbers(pipes.find("diameter")) if value > 0]
    if not diameters:
        return SI if schema == "WNTR" else "LPS"
    typical = np.median(diameters)
    return SI if typical < (3 if schema == "WNTR" else 1) else "GPM" if typical < 40 else "LPS"
