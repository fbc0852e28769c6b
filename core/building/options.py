from __future__ import annotations

from dataclasses import dataclass

from ..validation import Check

DIAMETER_UNITS = {"mm": 1.0, "in": 25.4, "m": 1000.0, "cm": 10.0}
DEMAND_UNITS = {"L/s": "LPS", "m³/h": "CMH", "m³/d": "CMD", "gpm": "GPM"}


@dataclass(frozen=True)
class BuildOptions:
    """How a register is read. Lengths and heads are in m, and demands in ``demand_unit``.

    Names ending in ``_field`` are fields of the layer that they start with; with no prefix, of the pipes.
    """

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

    def __post_init__(self) -> None:
        check = Check(self)
        check.word("diameter_unit", DIAMETER_UNITS)
        check.word("demand_unit", DEMAND_UNITS)
        check.numbers("default_diameter_mm", "tolerance_m", "total_demand")
        check.numbers("source_head_m", least=-500, most=9000)
        check.whole_numbers("year", least=1800, most=2200)
        check.flags("split_crossings", "use_z", "fill_elevations")
