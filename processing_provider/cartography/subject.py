"""What a sheet shows: a result, the layers that belong with it, and the styles that they have there."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsLineSymbol,
    QgsMapLayerStyle,
    QgsMemoryProviderUtils,
    QgsRenderContext,
    QgsVectorLayer,
)

from ...core.feedback import LOG
from ...core.geometry.lines import common_scale
from ...core.messages import InputError, tr
from ...core.network.elements import KIND_NAMES
from ...core.report.palette import GREY, HEAT, PALE
from ..framework.companions import network_of
from ..framework.facts import facts_of, find_layer, open_in
from ..framework.signs import is_whole_network
from ..framework.tree import is_faded, unfade
from ..layers.frame import known
from ..layers.groups import drawing_order
from ..layers.source import recorded_inp
from . import styles
from .symbols import Look, Rule, Style, thinning

_VEIL = 0.45
OUTAGE = "supply IN ('burst', 'no water')"


def _in_project(layer: Any, project: Any, is_listed: bool) -> Any:
    """A layout can only show the project's layers. Processing opens files without their saved style."""
    if project.mapLayer(layer.id()) is not None:
        return layer
    if layer.providerType() == "ogr" and (own := open_in(project, layer)) is not layer:
        return own
    copy = layer.clone()
    if copy.providerType() == "ogr":
        copy.loadDefaultStyle()
        copy.setCrs(known(copy.crs()))
        titles = {reference["source"]: reference["name"] for reference in facts_of(copy).companions}
        copy.setName(titles.get(copy.source()) or tr(KIND_NAMES.get(copy.name(), copy.name())))
    return project.addMapLayer(copy, is_listed)


def restyled(layer: Any, style: Style | None = None, is_close: bool = False) -> str:
    """A style for one map only: the given one, or else the layer's own without labels, and paler if it is a raster.

    Seen from close by, lines need not be thin.
    """
    copy, saved = layer.clone(), QgsMapLayerStyle()
    if isinstance(copy, QgsVectorLayer):
        unfade(copy)
        copy.setLabelsEnabled(False)
        if style:
            style.apply(copy, {})
        for symbol in copy.renderer().symbols(QgsRenderContext()) if is_close else ():
            if isinstance(symbol, QgsLineSymbol):
                symbol.setWidth(max(symbol.width() / thinning(copy), 0.6))
    else:
        copy.setOpacity(_VEIL * copy.opacity())
    saved.readFromLayer(copy)
    return saved.xmlData()


class Subject:
    """``layers`` are in drawing order, and all in the project. ``backdrop`` is pipes drawn only for bearings,
    and ``connectors`` the pumps and valves without which the network would have gaps."""

    def __init__(self, layer: Any, others: list[Any], project: Any, context: Any) -> None:
        self.facts = facts_of(layer)
        chosen = [_in_project(one, project, True) for one in (layer, *others)]
        self.layer = chosen[0]
        companions = (find_layer(reference, context, layer) for reference in self.facts.companions)
        drawn = (one for one in companions if one is not None and one.isSpatial() and one.id() != layer.id())
        brought = [_in_project(one, project, False) for one in drawn]
        whole = (one for one in (*chosen, *brought) if isinstance(one, QgsVectorLayer) and is_whole_network(one))
        self.pipes: Any = next(whole, None)
        self.backdrop: Any = None
        self.connectors: list[Any] = []
        for name, one in self._network(layer, context).items():
            if name in ("PUMPS", "VALVES"):
                self.connectors.append(_in_project(one, project, False))
            elif name != "PIPES":
                brought.append(_in_project(one, project, False))
            elif self.pipes is None:
                self.pipes = self.backdrop = _in_project(one, project, False)
        unique = {
            one.id(): one for one in (self.layer, *brought, self.backdrop, *self.connectors, *chosen) if one is not None
        }
        self.connectors = [one for one in self.connectors if one not in chosen]
        self.layers = sorted(unique.values(), key=drawing_order)

    def _network(self, layer: Any, context: Any) -> dict[str, Any]:
        """Its pipes and sources, as far as they can still be found. A design has sources of its own."""
        kinds = (
            ("PIPES",) if self.facts.analysis == "designzones" else ("PIPES", "RESERVOIRS", "TANKS", "PUMPS", "VALVES")
        )
        try:
            if "INP" in self.facts.network:
                source = recorded_inp(self.facts.network["INP"], context, LOG.quiet())
                found = {kind: _temporary(source, kind.lower()) for kind in kinds}
            elif self.facts.analysis:
                pipes = find_layer(self.facts.network.get("PIPES", {}), context, layer)
                found = {**network_of(layer, context), "PIPES": pipes}
            else:
                return {}
        except InputError:
            return {}
        return {kind: one for kind in kinds if (one := found.get(kind)) is not None and one.featureCount()}

    def faint(self, width: float, is_close: bool = False) -> str:
        return restyled(self.pipes, Style([Rule("", "", Look(PALE, width))]), is_close)

    def in_small(self) -> str:
        """For an inset, which shows all of an outage that the map may cut."""
        dry = [Rule("", OUTAGE, Look(HEAT[3], 0.4))] * (self.pipes.fields().lookupField("supply") >= 0)
        return restyled(self.pipes, Style([*dry, Rule("", "ELSE" if dry else "", Look(GREY, 0.12))]))

    def looks(self) -> dict[str, str]:
        looks = {one.id(): restyled(one) for one in self.layers if not isinstance(one, QgsVectorLayer) or is_faded(one)}
        looks.update({one.id(): restyled(one, Style([Rule("", "", Look(GREY, 0.3))])) for one in self.connectors})
        return {**looks, self.backdrop.id(): self.faint(0.35)} if self.backdrop is not None else looks

    @property
    def metres_each(self) -> float | None:
        """Of a map unit, by the pipes' stated lengths. None for a schematic."""
        pipes = self.layer if self.pipes is None else self.pipes
        if pipes.fields().lookupField("length_m") < 0:
            return None
        lines = [one for one in pipes.getFeatures(QgsFeatureRequest().setLimit(5000)) if one["length_m"]]
        return common_scale([float(one["length_m"]) for one in lines], [one.geometry().length() for one in lines])


def _temporary(source: Any, kind: str) -> Any:
    features = source.features(kind)
    layer = QgsMemoryProviderUtils.createMemoryLayer(features.name, features.fields, features.wkb_type, features.crs)
    layer.setCrs(features.crs)
    made = [QgsFeature(features.fields) for _ in features.rows]
    for feature, row, geometry in zip(made, features.rows, features.geometries):
        feature.setAttributes(row)
        feature.setGeometry(geometry)
    layer.dataProvider().addFeatures(made)
    if style := styles.network_layer(kind, source.network):
        style.apply(layer, {})
    return layer
