"""What a layer carries with it about where it came from: its network, and what a map sheet must say of it."""

from __future__ import annotations

import json
import os
import zlib
from base64 import b64decode, b64encode
from dataclasses import asdict, dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt import sip

from ...core.display import Display, DisplayUnits
from ...core.messages import tr
from .places import layer_place

_PROPERTY, _REPORT = "mainstay/facts", "mainstay/report"
Reference = dict[str, str]
"""A layer's ``id``, ``name`` and file ``source``, as far as they are known."""
# A script's layers need not be in any project.
_met: WeakValueDictionary[str, Any] = WeakValueDictionary()


@dataclass
class Facts:
    """Kept as a property of the layer, and so saved with its style and with the project. Places are in its CRS."""

    name: str = ""
    network: dict[str, Reference] = field(default_factory=dict)
    """By parameter. Pipes alone stand for the network that they belong to."""
    digests: dict[str, str] = field(default_factory=dict)
    """Of that network's pipes at the time, to tell later which has been edited."""
    variant_of: Reference = field(default_factory=dict)
    """For a copy of a network, the pipes of the original."""
    analysis: str = ""
    """An algorithm's id; empty for a layer of a network."""
    date: str = ""
    hour: float | None = None
    title: str = ""
    headline: str = ""
    model: str = ""
    """Whether the model was calibrated, when and how well."""
    reading: str = ""
    table: str = ""
    """Which of ``sheet_tables`` its sheet shows."""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    register: dict[str, str] = field(default_factory=dict)
    codes: dict[str, str] = field(default_factory=dict)
    """How the register was read, for the next step: the fields chosen by role, and the user's codes."""
    units: int = 0
    currency: str = ""
    companions: list[Reference] = field(default_factory=list)
    """The outputs that are drawn together."""
    focus: list[list[float]] = field(default_factory=list)
    marks: dict[str, list[list[Any]]] = field(default_factory=dict)
    """By ``burst``, ``sensors``, ``valves`` or ``fallbacks``: each one's x and y, and then what a table says of it."""

    @property
    def display(self) -> Display:
        return Display(DisplayUnits(self.units), self.currency)

    @property
    def about(self) -> str:
        hour = tr("Hour {hour:g} of the model", hour=round(self.hour, 2)) if self.hour is not None else ""
        return "  ·  ".join(filter(None, (self.name, self.date, hour)))

    def attach(self, layer: Any) -> None:
        layer.setCustomProperty(_PROPERTY, json.dumps(asdict(self), ensure_ascii=False))


def facts_of(layer: Any) -> Facts:
    text = layer.customProperty(_PROPERTY)
    if not text and layer.providerType() == "ogr" and QgsProject.instance().mapLayer(layer.id()) is None:
        # Processing opens files without their saved style.
        text = open_file(layer.source()).customProperty(_PROPERTY)
    try:
        return Facts(**{key: value for key, value in json.loads(text).items() if key in Facts.__dataclass_fields__})
    except (TypeError, ValueError, AttributeError):
        return Facts()


def attach_report(layer: Any, page: str) -> None:
    """In the layer itself, so that it is saved and moved with it."""
    layer.setCustomProperty(_REPORT, b64encode(zlib.compress(page.encode())).decode())


def report_of(layer: Any) -> str:
    """Its HTML; empty if it has none."""
    packed = layer.customProperty(_REPORT)
    return zlib.decompress(b64decode(packed)).decode() if packed else ""


def open_file(source: str, name: str = "", with_style: bool = True) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(with_style)
    options.skipCrsValidation = True
    return QgsVectorLayer(source, name, "ogr", options)


def reference_to(layer: Any) -> Reference:
    _met[layer.id()] = layer
    source = layer.source() if layer.providerType() == "ogr" else ""
    return {"id": layer.id(), "source": source, "name": layer.name()}


def open_in(project: Any, wanted: Any) -> Any:
    """The project's layer of the same table, which may have unsaved edits; or else the one given."""
    place = layer_place(wanted)
    files = (layer for layer in project.mapLayers().values() if layer.providerType() == "ogr" and layer.isValid())
    return next((layer for layer in files if not layer.subsetString() and place.replaces(layer_place(layer))), wanted)


def find_layer(reference: Reference, context: Any, beside: Any) -> Any:
    """None if it is gone. A file that was moved is sought next to the layer ``beside``."""
    project, key = context.project() or QgsProject.instance(), reference.get("id", "")
    for layer in (project.mapLayer(key), context.getMapLayer(key), _met.get(key)):
        if layer is not None and not sip.isdeleted(layer) and layer.isValid():
            return layer
    path, bar, table = reference.get("source", "").partition("|")
    for one in (path, os.path.join(os.path.dirname(layer_place(beside).store), os.path.basename(path))):
        if os.path.isfile(one) and (layer := open_file(one + bar + table, reference.get("name", ""))).isValid():
            return open_in(project, layer)
    return None
