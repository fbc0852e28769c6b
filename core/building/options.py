from __future__ import annotations

from dataclasses import dataclass

DIAMETER_UNITS = {"mm": 1.0, "in": 25.4, "m": 1000.0, "cm": 10.0}
DEMAND_UNITS = {"L/s": "LPS", "m³/h": "CMH", "m³/d": "CMD", "gpm": "GPM"}


@dataclass(frozen=True)
class BuildOptions:
    """Names ending in ``_field`` are fields of the layer that they start with; with no prefix, of the pipes."""

    diameter_field: str
    diameter_unit: str = "mm"
    default_diameter_mm: float | None = None
    tolerance_m: float = 0.5
    split_crossings: bool = False
    id_field: str | None = None
    roughness_field: str | None = None
    material_field: str | None = None
    year_field: str | None = None
    year: int | None = None
    """The year to which ages are counted. Unset, this year."""
    junction_id_field: str | None = None
    junction_elevation_field: str | None = None
    junction_demand_field: str | None = None
    use_z: bool = True
    fill_elevations: bool = False
    """Interpolate along the pipes where a field, Z or the DEM has no data."""
    customer_demand_field: str | None = None
    demand_unit: str = "L/s"
    total_demand: float | None = None
    source_head_field: str | None = None
    source_head_m: float | None = None
    prv_setting_field: str | None = None
