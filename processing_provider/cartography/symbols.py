"""Styles as plain data, and their conversion to QGIS renderers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsExpression,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor, QFont

from ...core.display import capitalised
from ...core.report.palette import INK


class Look(NamedTuple):
    colour: str
    size: float
    """A line's width or a marker's size in mm; a fill's opacity."""
    shape: str = ""
    """A marker's name, or a line's dash style."""


class Rule(NamedTuple):
    label: str
    condition: str
    """An expression in which ``{name}`` stands for one of our fields. It never holds a user's text."""
    look: Look


@dataclass(frozen=True)
class Style:
    """The first rule is first in the legend, and drawn on top."""

    rules: Sequence[Rule]
    label: str = ""
    """An expression like a rule's condition, for the features' labels."""
    span: Sequence[str] = ()
    """The fields of each feature's start and end, for the time slider."""

    def apply(self, layer: Any, names: dict[str, str]) -> None:
        columns = _Columns(names)
        if len(self.rules) == 1 and not self.rules[0].condition:
            layer.setRenderer(QgsSingleSymbolRenderer(_symbol(layer, self.rules[0].look)))
        else:
            root = QgsRuleBasedRenderer.Rule(None)
            for level, rule in enumerate(self.rules):
                symbol = _symbol(layer, rule.look)
                symbol.symbolLayer(0).setRenderingPass(len(self.rules) - level)
                root.appendChild(
                    QgsRuleBasedRenderer.Rule(symbol, 0, 0, rule.condition.format_map(columns), capitalised(rule.label))
                )
            layer.setRenderer(QgsRuleBasedRenderer(root))
        if self.label:
            layer.setLabeling(_labeling(layer, self.label.format_map(columns)))
            layer.setLabelsEnabled(True)
        if self.span:
            temporal = layer.temporalProperties()
            modes = getattr(Qgis, "VectorTemporalMode", None)
            temporal.setMode(
                modes.FeatureDateTimeStartAndEndFromFields
                if modes
                else temporal.ModeFeatureDateTimeStartAndEndFromFields
            )
            temporal.setStartField(self.span[0])
            temporal.setEndField(self.span[1])
            temporal.setIsActive(True)


class _Columns(dict):
    def __getitem__(self, name: str) -> str:
        return QgsExpression.quotedColumnRef(self.get(name, name))


def thinning(layer: Any) -> float:
    """On a dense network, symbols of full size would merge into blots."""
    return min(max((400 / max(layer.featureCount(), 1)) ** 0.25, 0.5), 1)


def _symbol(layer: Any, look: Look) -> Any:
    # There is only ever one star.
    if layer.geometryType() != QgsWkbTypes.GeometryType.PolygonGeometry and look.shape != "star":
        look = look._replace(size=look.size * thinning(layer))
    if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        outline = {"outline_color": "#ffffff", "outline_width": "0.25"} if look.size >= 1.6 else {"outline_style": "no"}
        return QgsMarkerSymbol.createSimple(
            {"name": look.shape or "circle", "color": look.colour, "size": str(look.size), **outline}
        )
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        ends = {"line_style": look.shape, "capstyle": "flat"} if look.shape else {"capstyle": "round"}
        return QgsLineSymbol.createSimple(
            {"line_color": look.colour, "line_width": str(look.size), "joinstyle": "round", **ends}
        )
    colour = QColor(look.colour)
    fill = f"{colour.red()},{colour.green()},{colour.blue()},{round(255 * look.size)}"
    return QgsFillSymbol.createSimple(
        {"color": fill, "outline_color": colour.darker(130).name(), "outline_width": "0.3"}
    )


def _labeling(layer: Any, expression: str) -> Any:
    halo, text, settings = QgsTextBufferSettings(), QgsTextFormat(), QgsPalLayerSettings()
    halo.setEnabled(True)
    halo.setSize(0.7)
    text.setBuffer(halo)
    is_area = layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
    text.setSize((10 if layer.featureCount() <= 30 else 6) if is_area else 8)
    text.setColor(QColor(INK))
    text.setFont(QFont(text.font().family(), weight=QFont.Weight.Bold))
    settings.setFormat(text)
    settings.fieldName, settings.isExpression, settings.dist = expression, True, 1.8
    if is_area:
        settings.placement, settings.displayAll = QgsPalLayerSettings.Placement.Horizontal, True
        settings.labelPerPart = False
    elif layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        # Beside the line's middle, where a thick line cannot hide it.
        settings.geometryGeneratorEnabled, settings.geometryGeneratorType = True, QgsWkbTypes.GeometryType.PointGeometry
        settings.geometryGenerator = "closest_point($geometry, centroid($geometry))"
    return QgsVectorLayerSimpleLabeling(settings)
