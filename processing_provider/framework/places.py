"""Where a layer's data lies and where an output would go, to see that they are not the same."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsProviderRegistry

NAME_MARK = "{network}"
"""In an output's file name, it stands for the network's name, numbered so that no file is replaced."""
_FILES_OF_TABLES = (".gpkg", ".sqlite", ".db", ".gdb")
_SHAPEFILE = (".shp", ".dbf")


class Place(NamedTuple):
    store: str
    """A file, or a database's name."""
    table: str = ""
    """Empty stands for the whole store."""
    is_file: bool = True

    def replaces(self, other: Place) -> bool:
        if self.table and other.table and self.table.lower() != other.table.lower():
            return False
        if not (self.is_file and other.is_file):
            # A service may stand for any database.
            return self.is_file == other.is_file and (self.store == other.store or not (self.store and other.store))
        own, others = (
            Path(path).with_suffix(".dbf") if Path(path).suffix.lower() in _SHAPEFILE else path
            for path in (self.store, other.store)
        )
        return os.path.exists(own) and os.path.exists(others) and os.path.samefile(own, others)


def destination_place(destination: str) -> Place | None:
    """None for a temporary layer."""
    provider, rest = re.findall(r"(?s)(?:([a-z]{3,}):)?(.*)", destination)[0]
    if provider == "memory":
        return None
    uri = QgsDataSourceUri(rest.removeprefix("//") if provider != "ogr" else rest)
    if provider and provider not in ("ogr", "spatialite"):
        return _in_database(uri)
    if (inner := uri.database()).startswith("PG:"):
        return _in_postgres(inner, uri.table())
    path, table = (uri.database(), uri.table()) if provider and uri.database() else (rest.split("|")[0], "")
    if not Path(path).suffix:
        # Processing adds the usual extension to a bare name.
        return Place(f"{path}.gpkg") if os.path.exists(f"{path}.gpkg") else None
    return Place(path, table if Path(path).suffix.lower() in _FILES_OF_TABLES else "")


def layer_place(layer: QgsMapLayer) -> Place:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    if not parts.get("path"):
        return _in_database(QgsDataSourceUri(layer.source()))
    table = parts.get("layerName") or ""
    if parts["path"].startswith("PG:"):
        return _in_postgres(parts["path"], table)
    if not table and layer.providerType() == "ogr" and Path(parts["path"]).suffix.lower() in _FILES_OF_TABLES:
        # A source that names no table is the file's first, or the one of that number.
        tables = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(parts["path"])
        table = next((one.name() for one in tables if one.layerNumber() == (parts.get("layerId") or 0)), "")
    return Place(parts["path"], table)


def _in_database(uri: QgsDataSourceUri) -> Place:
    return Place(uri.database(), f"{uri.schema() or 'public'}.{uri.table()}", is_file=False)


def _in_postgres(connection: str, table: str) -> Place:
    """As GDAL spells it."""
    database = QgsDataSourceUri(connection.removeprefix("PG:")).database()
    return Place(database, table if "." in table else f"public.{table}", is_file=False)
