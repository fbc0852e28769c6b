"""Several layers in one GeoPackage."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path

from qgis.core import QgsCoordinateTransformContext, QgsFeature, QgsVectorFileWriter

from ...core.feedback import Feedback
from ...core.messages import InputError, tr
from ...core.network.edit import fresh_name
from ..framework.places import NAME_MARK
from .features import Features


def package_path(wanted: str, name: str) -> Path:
    path = Path(wanted if wanted.lower().endswith(".gpkg") else f"{wanted}.gpkg")
    if NAME_MARK not in path.name:
        return path
    stem = path.stem.replace(NAME_MARK, re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name).strip(" .")[:80] or "network")
    while (free := path.with_name(f"{stem}.gpkg")).exists():
        stem = fresh_name(stem, {stem, *(other.stem for other in path.parent.glob("*.gpkg"))})
    return free


def write_package(path: Path, tables: dict[str, Features], feedback: Feedback) -> dict[str, str]:
    """Returns each table's source. An earlier file is replaced only once the new one is whole."""
    # On Windows a file from a temporary folder is its owner's alone, and making that folder can retry for ever.
    draft = path.with_name(f".{path.stem}.{os.getpid()}.draft.gpkg")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.unlink(missing_ok=True)
        for name, features in tables.items():
            _add_table(draft, name, features, feedback)
        for ending in ("-wal", "-shm"):
            Path(f"{path}{ending}").unlink(missing_ok=True)
        os.replace(draft, path)
    except OSError:
        raise InputError(
            tr("Cannot write {file}. Check the folder, and that the file is not open.", file=path)
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    return {name: f"{path}|layername={name}" for name in tables}


def _add_table(path: Path, name: str, features: Features, feedback: Feedback) -> None:
    options, actions = QgsVectorFileWriter.SaveVectorOptions(), QgsVectorFileWriter.ActionOnExistingFile
    options.driverName, options.layerName, options.fileEncoding = "GPKG", name, "UTF-8"
    options.actionOnExistingFile = actions.CreateOrOverwriteLayer if path.exists() else actions.CreateOrOverwriteFile
    if features.fields.lookupField("fid") >= 0:
        options.layerOptions = ["FID=ogc_fid"]
    writer = QgsVectorFileWriter.create(
        str(path), features.fields, features.wkb_type, features.crs, QgsCoordinateTransformContext(), options
    )
    try:
        if writer.errorMessage():
            raise OSError(writer.errorMessage())
        for row, geometry in feedback.paced(zip(features.rows, features.geometries)):
            feature = QgsFeature(features.fields)
            feature.setAttributes(row)
            feature.setGeometry(geometry)
            if not writer.addFeature(feature):
                raise OSError(writer.errorMessage())
    finally:
        # Closes the file, also when an error keeps this frame alive.
        del writer
