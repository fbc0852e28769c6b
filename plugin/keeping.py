"""What a saved project would lose: temporary results, and networks that lie in the user's profile."""

from __future__ import annotations

import filecmp
import shutil
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsDataProvider, QgsProcessingContext, QgsProcessingUtils, QgsProject, QgsVectorLayer

from ..core.messages import InputError, listed, require, tr
from ..processing_provider.framework.facts import facts_of, find_layer
from ..processing_provider.framework.places import NAME_MARK, layer_place
from ..processing_provider.framework.preselect import lasting_folder, profile_folder
from .notices import Notice


def temporary_results(project: Any) -> list[Any]:
    layers = (layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer))
    return [
        layer
        for layer in layers
        if (layer.providerType() == "memory" or layer.source().startswith(QgsProcessingUtils.tempFolder()))
        and facts_of(layer).date
    ]


def in_the_profile(project: Any) -> list[Any]:
    """Layers of the networks that were made before the project had a folder."""
    files = (layer for layer in project.mapLayers().values() if layer.providerType() == "ogr" and layer.isValid())
    return [layer for layer in files if Path(layer_place(layer).store).parent == profile_folder() != lasting_folder()]


def _bring_networks(project: Any) -> None:
    """Copies them beside the project. The files in the profile stay, since another project may use them."""
    from ..processing_provider.layers.package import package_path

    layers, copies = in_the_profile(project), dict[str, Path]()
    editing = [layer.name() for layer in layers if layer.isEditable()]
    require(not editing, tr("Stop editing layers {names} first.", names=listed(editing, 4)))
    for layer in layers:
        store = layer_place(layer).store
        if store not in copies:
            copies[store] = package_path(str(lasting_folder() / f"{NAME_MARK}.gpkg"), Path(store).stem)
            _copy_package(store, copies[store])
        source = layer.source().replace(store, str(copies[store]), 1)
        layer.setDataSource(source, layer.name(), "ogr", QgsDataProvider.ProviderOptions())


def _copy_package(source: str, target: Path) -> None:
    """Through SQLite, since the latest edits may be only in a side file."""
    try:
        with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
            old.backup(new)
    except sqlite3.Error:
        raise InputError(
            tr("Cannot write {file}. Check the folder, and that the file is not open.", file=target)
        ) from None


def _name_files_alone(project: Any) -> None:
    """A result then finds a layer in the project's folder by its file's name, wherever the folder is."""
    for layer in (one for one in project.mapLayers().values() if isinstance(one, QgsVectorLayer)):
        if not (facts := facts_of(layer)).date:
            continue
        for reference in (*facts.network.values(), *facts.companions, facts.variant_of):
            named = find_layer(reference, QgsProcessingContext(), layer) if reference.get("id") else None
            if named is not None and Path(store := layer_place(named).store).parent == lasting_folder():
                reference.update(id=named.id(), source=named.source().replace(store, Path(store).name, 1))
        if (file := facts.network.get("INP")) and Path(file["source"]).is_absolute():
            file["source"] = _brought(Path(file["source"])).name
        facts.attach(layer)


def _brought(file: Path) -> Path:
    """A copy beside the project, under another name if a different file there has its own."""
    copies = (lasting_folder() / f"{file.stem}{f' {number}' if number else ''}{file.suffix}" for number in count())
    if not file.is_file():
        return file
    copy = next(one for one in copies if not one.exists() or filecmp.cmp(file, one, shallow=False))
    try:
        return copy if copy.exists() else Path(shutil.copyfile(file, copy))
    except OSError:
        raise InputError(
            tr("Cannot write {file}. Check the folder, and that the file is not open.", file=copy)
        ) from None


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
        elif layers := in_the_profile(QgsProject.instance()):
            text = tr(
                "These layers are in your QGIS profile, and will not move with the project: {names}.",
                names=listed((layer.name() for layer in layers), 4),
            )
            self.notice.show(text, Qgis.MessageLevel.Warning, tr("Copy them beside the project"), self.keep)

    def keep(self) -> None:
        from ..core.feedback import LOG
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
            _bring_networks(project)
            sources = write_package(path, tables, LOG) if tables else {}
            for name, source in sources.items():
                layers[name].setDataSource(source, layers[name].name(), "ogr", QgsDataProvider.ProviderOptions())
            _name_files_alone(project)
        except InputError as error:
            self.notice.show(str(error), Qgis.MessageLevel.Warning)
            return
        project.write()
