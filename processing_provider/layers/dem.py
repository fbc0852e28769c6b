"""Ground levels from a raster, and the unit that they are in."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qgis.core import QgsPointXY, QgsRasterLayer, QgsUnitTypes

from ...core.building.options import BuildOptions
from ...core.feedback import Feedback
from ...core.io.tables.layer import Layer
from ...core.io.tables.measures import stated_unit, unit_of
from ...core.messages import tr
from ...core.units import FOOT, SCALES

if TYPE_CHECKING:
    from ...core.types import Floats
    from .frame import Frame


@dataclass(frozen=True)
class Dem:
    provider: Any
    crs: Any
    unit: str | None
    """What the raster declares."""

    @classmethod
    def of(cls, layer: QgsRasterLayer) -> Dem:
        """On the main thread, to which the layer belongs. The copy of its provider may be read from any."""
        return cls(layer.dataProvider().clone(), layer.crs(), _declared_unit(layer))

    def sampler(self, frame: Frame, chosen_unit: str | None, feedback: Feedback) -> Callable[[Floats], Floats]:
        """Gives the first band's cell at each point in metres, and NaN outside the raster or where it has no data."""
        import numpy as np

        unit = self.unit or chosen_unit or "m"
        say = feedback.warn if chosen_unit and unit != chosen_unit else feedback.info
        say(
            tr("The DEM is read in {unit}, as it declares.", unit=unit)
            if self.unit
            else tr("The DEM declares no unit, and is read in {unit}.", unit=unit)
        )

        def sample(points: Floats) -> Floats:
            levels = np.full(len(points), np.nan)
            for row, (x, y) in feedback.paced(enumerate(frame.to_map(points, self.crs).tolist())):
                level, found = self.provider.sample(QgsPointXY(x, y), 1)
                if found and level not in (-999, 9999):
                    levels[row] = level * SCALES["length"][unit]
            return levels

        return sample


def _declared_unit(layer: QgsRasterLayer) -> str | None:
    """The band's unit, or that of a vertical CRS. QGIS itself passes on neither."""
    from osgeo import gdal

    raster = gdal.Open(layer.source()) if layer.providerType() == "gdal" else None
    if raster is None or not raster.RasterCount:
        return None
    band, crs = raster.GetRasterBand(1), raster.GetSpatialRef()
    texts = [band.GetUnitType(), band.GetMetadataItem("units"), crs and crs.GetAttrValue("VERT_CS|UNIT")]
    return next((unit[0] for text in texts if text and (unit := unit_of(text, "length"))), None)


def warn_of_feet(
    crs: Any, dem: Dem | None, layers: dict[str, Layer], options: BuildOptions, feedback: Feedback
) -> None:
    """Where the map is in feet, elevations that state no unit may well be too."""
    field, junctions = options.junction_elevation_field, layers.get("junctions")
    unstated = [crs] if field and junctions and not stated_unit(junctions, field, "elevation") else []
    if dem and not dem.unit:
        unstated += [crs, dem.crs]
    elif not dem and options.use_z and any(layer.heights for layer in layers.values()):
        unstated.append(crs)
    metres = (
        QgsUnitTypes.fromUnitToUnitFactor(one.mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters) for one in unstated
    )
    if not options.elevation_unit and any(abs(length - FOOT) < 0.001 for length in metres):
        feedback.warn(
            tr(
                "The CRS is in feet, but the elevations state no unit and were read in metres. Set 'Unit of the "
                "elevations'."
            )
        )
