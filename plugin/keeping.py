"""Temporary results, which a saved project would open empty."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsDataProvider, QgsProcessingUtils, QgsProject, QgsVectorLayer

from ..core.messages import InputError, listed, tr
from ..processing_provider.framework.facts import facts_of
from ..processing_provider.framework.places import NAME_MARK
from .notices import Notice


def temporary_results(project: Any) -> list[Any]:
    layers = (layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer))
    return [
        layer
        for layer in layers
        if (layer.providerType() == "memory" or layer.source().startswith(QgsProcessingUtils.tempFolder()))
        and facts_of(layer).date
    ]


class Keeper:
    def __init__(self, iface: Any) -> None:
        self.notice = Notice(iface)
        QgsProject.instance().projectSaved.connect(self._warn)

    def remove(self) -> None:
        QgsProject.instance().projectSaved.disconnect(self._warn)
        self.notice.clear()

    def _warn(self) -> None:
        self.notice.clear()
        if layers := temporary_results(QgsProject.instance()):
            text = tr(
                "These results are temporary, and will be empty when the project is opened again: {names}.",
                names=listed((layer.name() for layer in layers), 4),
            )
            self.notice.show(text, Qgis.MessageLevel.Warning, tr("Keep them in a GeoPackage"), self.keep)

    def keep(self) -> None:
        from ..core.feedback import LOG
        from ..processing_provider.framework.preselect import lasting_folder
        from ..processing_provider.layers.features import Features
        from ..processing_provider.layers.package import package_path, write_package

        project, tables = QgsProject.instance(), {}
        layers = {f"result_{number}": layer for number, layer in enumerate(temporary_results(project), 1)}
        for name, layer in layers.items():
            fields, features = layer.dataProvider().fields(), list(layer.getFeatures())
            rows = [feature.attributes()[: len(fields)] for feature in features]
            tables[name] = Features(name, fields, layer.wkbType(), layer.crs(), rows, [f.geometry() for f in features])
        path = package_path(str(lasting_folder() / f"{NAME_MARK} results.gpkg"), Path(project.fileName()).stem)
        try:
            sources = write_package(path, tables, LOG) if tables else {}
        except InputError as error:
            self.notice.show(str(error), Qgis.MessageLevel.Warning)
            return
        for name, source in sources.items():
            layers[name].setDataSource(source, layers[name].name(), "ogr", QgsDataProvider.ProviderOptions())
        project.write()
