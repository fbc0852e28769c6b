"""Writes the example town to a folder, and opens it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProcessingContext,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer

from ..core.feedback import LOG
from ..core.messages import mark, tr
from ..core.network.edit import fresh_name
from ..core.network.elements import KIND_NAMES
from ..core.report.palette import BLUE, GREY, INK, PINK, RED
from ..examples import town as example
from ..examples.survey import survey_tables
from ..processing_provider.cartography import styles
from ..processing_provider.cartography.symbols import Look, Rule, Style
from ..processing_provider.framework.facts import Facts
from ..processing_provider.layers.columns import with_attributes
from ..processing_provider.layers.delivery import Form, Output, save_style
from ..processing_provider.layers.features import (
    layer_features,
    network_features,
)
from ..processing_provider.layers.frame import Frame
from ..processing_provider.layers.package import write_package
from ..processing_provider.layers.snapping import snap_to

# Top first. Those with a look of their own are not part of the network.
_LAYERS: dict[str, tuple[str, Look | None]] = {
    **{kind: (KIND_NAMES[kind], None) for kind in ("reservoirs", "tanks", "pumps")},
    "sensors": (mark("Sensors"), Look(PINK, 2.6, "square")),
    "hydrant_tests": (mark("Hydrant flow tests"), Look(RED, 2.6, "triangle")),
    "isolation_valves": (mark("Isolation valves"), Look(INK, 1.4, "diamond")),
    "junctions": (KIND_NAMES["junctions"], None),
    "pipes": (KIND_NAMES["pipes"], None),
    "customers": (mark("Customers"), Look(GREY, 0.7, "square")),
    "breaks": (mark("Breaks"), Look(RED, 1.6, "cross_fill")),
    "streets": (mark("Streets"), Look("#ece8e0", 2.4)),
    "raw_source": (mark("Raw source"), Look(BLUE, 4, "triangle")),
    "raw_pipes": (mark("Raw pipes"), Look(GREY, 0.4)),
    "settings": (KIND_NAMES["settings"], None),
    "survey": (mark("Survey readings"), None),
    "survey_flows": (mark("Survey flows"), None),
    "readings": (mark("Readings"), None),
    "reference": (mark("Reference readings"), None),
    "record": (mark("Four weeks of readings"), None),
    "record_flows": (mark("Four weeks of flows"), None),
}
_HIDDEN = ("breaks", "raw_source", "raw_pipes", "customers", "sensors", "hydrant_tests", "isolation_valves")
_DEM_CELL_M = 10.0


def write_example(folder: Path) -> dict[str, str]:
    """A GeoPackage of styled layers and a DEM. Returns each one's source by name."""
    folder.mkdir(parents=True, exist_ok=True)
    town, package, crs = example.make_town(), folder / "hill_town.gpkg", QgsCoordinateReferenceSystem(example.CRS)
    frame, plain = (
        Frame(crs, QgsPointXY(*example.ORIGIN.tolist()), QgsProcessingContext(), LOG),
        {**town.layers, **example.logger_tables(town), **example.record_tables(town), **survey_tables(town)},
    )
    tables = {
        name: layer_features(plain[name], crs) if name in plain else network_features(town.network, name, frame)
        for name in _LAYERS
    }
    register = layer_features(town.register, crs)
    tables["pipes"] = with_attributes(tables["pipes"], register, range(len(register.rows)), LOG)
    sources = write_package(package, tables, LOG)
    for name, (_, look) in _LAYERS.items():
        layer = QgsVectorLayer(sources[name], name, "ogr")
        style = Style([Rule("", "", look)]) if look else styles.network_layer(name, town.network)
        form = Form(name, town.network.options.headloss) if name in KIND_NAMES else None
        Output({}, style, tables[name].ours, Facts(tr("Hill town (example)")), form).apply(layer)
        save_style(layer)
    sources["dem"] = str(folder / "hill_town_dem.tif")
    _write_dem(sources["dem"], town.network.graph.xy, crs)
    return sources


def _write_dem(path: str, nodes: Any, crs: Any) -> None:
    (left, bottom), (right, top) = nodes.min(axis=0).round(-2) - 200, nodes.max(axis=0).round(-2) + 200
    x, y = np.meshgrid(
        np.arange(left, right, _DEM_CELL_M) + _DEM_CELL_M / 2, np.arange(top, bottom, -_DEM_CELL_M) - _DEM_CELL_M / 2
    )
    raster = gdal.GetDriverByName("GTiff").Create(path, x.shape[1], x.shape[0], 1, gdal.GDT_Float32)
    raster.SetGeoTransform((left, _DEM_CELL_M, 0, top, 0, -_DEM_CELL_M))
    raster.SetProjection(crs.toWkt())
    raster.WriteRaster(
        0,
        0,
        x.shape[1],
        x.shape[0],
        example.ground(np.column_stack([x.ravel(), y.ravel()])).astype(np.float32).tobytes(),
    )


def add_example(project: Any, sources: dict[str, str]) -> dict[str, Any]:
    group, layers = project.layerTreeRoot().insertGroup(0, tr("Hill town (example)")), {}
    for name, source in sources.items():
        layers[name] = (
            QgsRasterLayer(source, tr("Elevation model (DEM)"))
            if name == "dem"
            else QgsVectorLayer(source, tr(_LAYERS[name][0]), "ogr")
        )
        project.addMapLayer(layers[name], False)
        node = group.addLayer(layers[name])
        node.setItemVisibilityChecked(name not in (*_HIDDEN, "dem"))
        node.setExpanded(name == "pipes")
    snap_to(project, [layer for name, layer in layers.items() if name in KIND_NAMES])
    return layers


def show_example(iface: Any) -> None:
    """Each opening gets a fresh copy, so that edits to an earlier one are never lost."""
    project, home = QgsProject.instance(), Path(QgsApplication.qgisSettingsDirPath(), "mainstay")
    if not project.mapLayers():
        project.setCrs(QgsCoordinateReferenceSystem(example.CRS))
    pipes = add_example(
        project, write_example(home / fresh_name("example", {path.name for path in home.glob("example*")}))
    )["pipes"]

    iface.setActiveLayer(pipes)

    def zoom() -> None:
        canvas = iface.mapCanvas()
        extent = QgsCoordinateTransform(
            pipes.crs(), canvas.mapSettings().destinationCrs(), project
        ).transformBoundingBox(pipes.extent())
        canvas.setExtent(extent.buffered(0.06 * extent.width()))
        canvas.refresh()

    # QGIS zooms to the first layers of a project by itself, a moment later.
    QTimer.singleShot(100, zoom)
