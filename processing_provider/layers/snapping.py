"""Snapping to a network's layers, so that a new line ends where it is meant to."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import Qgis, QgsSnappingConfig, QgsTolerance

_PIXELS = 12


def snap_to(project: Any, layers: Iterable[Any]) -> None:
    """To vertices and to segments. What the user has set for other layers stays."""
    config = project.snappingConfig()
    if Qgis.QGIS_VERSION_INT >= 32600:
        types, modes = Qgis.SnappingTypes(Qgis.SnappingType.Vertex | Qgis.SnappingType.Segment), Qgis.SnappingMode
    else:
        types, modes = QgsSnappingConfig.VertexFlag | QgsSnappingConfig.SegmentFlag, QgsSnappingConfig
    if config.enabled() and config.mode() == modes.AllLayers:
        config.setTypeFlag(config.typeFlag() | types)
    else:
        config.setMode(modes.AdvancedConfiguration)
    settings = QgsSnappingConfig.IndividualLayerSettings(True, types, _PIXELS, QgsTolerance.UnitType.Pixels, 0, 0)
    for layer in (layer for layer in layers if layer.isSpatial()):
        config.setIndividualLayerSettings(layer, settings)
    config.setEnabled(True)
    project.setSnappingConfig(config)
