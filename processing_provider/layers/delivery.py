"""Sees that each output arrives styled and in its place. All of it runs on the thread that owns the context."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsProject, QgsVectorLayer

from ...core.display import showing
from ...core.fields import FIELDS
from ...core.report.page import alias
from ..framework.facts import Facts, Reference, attach_report, open_file
from .forms import set_form, set_map_tip
from .frame import known
from .groups import Arrival, arrange
from .twins import Twin, add_virtual

_STYLE_NAME = "Mainstay"
# Names that are ours beyond doubt, even in a layer that we did not write.
_DISTINCTIVE = {name for name in FIELDS if "_" in name}
_NOT_IN_TIPS = ("ms_result", "from_node", "to_node", "minor_loss", "tag", "category", "emitter")
# QGIS does not keep a post-processor's Python half alive.
_waiting: dict[str, _Receiver] = {}


class Styling(Protocol):
    def apply(self, layer: QgsVectorLayer, names: dict[str, str]) -> None:
        """``names`` gives, for each of our fields, the name that it has in the layer."""


class Form(NamedTuple):
    kind: str
    headloss: str


@dataclass
class Output:
    reference: Reference
    """Its ``id`` is the destination that Processing knows it by."""
    style: Styling | None
    names: dict[str, str]
    facts: Facts
    form: Form | None = None
    twins: list[Twin] = field(default_factory=list)
    is_drawn: bool = True
    is_empty: bool = False
    is_packaged: bool = False
    """A table of a GeoPackage that Processing knows only as a file."""
    analysis: str = ""
    redesigns: bool = False
    table: str = ""
    place: int = 0
    """Among the run's outputs, with the main one first."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """Fields that take the alias of another."""
    report: str = ""

    def apply(self, layer: QgsVectorLayer) -> None:
        if layer.crs().isValid() and not known(layer.crs()).isValid():
            layer.setCrs(known(layer.crs()))
        if self.form:
            add_virtual(layer, self.twins)
        found = {name.lower(): name for name in layer.fields().names() if name.lower() in _DISTINCTIVE}
        titles = {here: alias(self.meanings.get(name, name)) for name, here in {**found, **self.names}.items()}
        for here, title in {**titles, **{twin.name: twin.alias for twin in self.twins}}.items():
            if (position := layer.fields().lookupField(here)) >= 0:
                layer.setFieldAlias(position, title)
        if layer.isSpatial():
            shown = {twin.of: twin.name for twin in self.twins}
            tipped = ["id", "diam_mm", *(here for name, here in self.names.items() if name not in _NOT_IN_TIPS)]
            set_map_tip(layer, [shown.get(name, name) for name in tipped])
            if self.style:
                self.style.apply(layer, self.names)
        if self.form:
            # Last, since setting an alias resets the field's widget in QGIS 3.22.
            set_form(layer, *self.form)
        replace(self.facts, table=self.table).attach(layer)
        if self.report:
            attach_report(layer, self.report)

    def deliver(self, context: Any) -> None:
        """A file gets its style saved with it, since a headless run has no post-processor."""
        destination = self.reference["id"]
        if (temporary := context.getMapLayer(destination)) is not None:
            self.apply(temporary)
        elif (
            Path(destination.split("|")[0]).is_file() and (layer := open_file(destination, with_style=False)).isValid()
        ):
            self.apply(layer)
            save_style(layer)
        if self.is_packaged and context.project() is not None:
            details = QgsProcessingContext.LayerDetails(self.reference["name"], context.project())
            context.addLayerToLoadOnCompletion(destination, details)
        if not context.willLoadLayerOnCompletion(destination):
            return
        if self.is_empty:
            others = {key: one for key, one in context.layersToLoadOnCompletion().items() if key != destination}
            context.setLayersToLoadOnCompletion(others)
        else:
            _waiting.pop(destination, None)
            _waiting[destination] = _Receiver(self)
            context.layerToLoadOnCompletionDetails(destination).setPostProcessor(_waiting[destination])


class _Receiver(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, output: Output) -> None:
        super().__init__()
        self._output = output
        self._arrival: Arrival | None = None

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        """The last of a run to arrive puts them all in their groups."""
        output = self._output
        with showing(output.facts.display):
            output.apply(layer)
        if output.is_packaged:
            layer.setName(f"{output.reference['name']} ({output.facts.name})")
        layer.triggerRepaint()
        self._arrival = Arrival(
            layer.id(), output.analysis, bool(output.form), output.is_drawn, output.redesigns, output.place
        )
        expected = [destination for destination in _waiting if context.willLoadLayerOnCompletion(destination)]
        arrivals = [arrival for destination in expected if (arrival := _waiting[destination]._arrival)]
        if len(arrivals) == len(expected):
            for destination in expected:
                del _waiting[destination]
            arrange(context.project() or QgsProject.instance(), arrivals)


def save_style(layer: QgsVectorLayer) -> None:
    path = Path(layer.source().split("|")[0])
    if path.suffix.lower() not in (".gpkg", ".sqlite"):
        layer.saveNamedStyle(str(path.with_suffix(".qml")))
        return
    # Saving over a style of the same name would open a question box, even headless.
    related, ids, names, *_ = layer.listStylesInDatabase()
    for style_id, name in list(zip(ids, names))[: max(related, 0)]:
        if name == _STYLE_NAME:
            layer.deleteStyleFromDatabase(style_id)
    getattr(layer, "saveStyleToDatabaseV2", layer.saveStyleToDatabase)(_STYLE_NAME, "", True, "")
