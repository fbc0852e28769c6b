from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..io.vocabulary.codes import check_codes
from ..io.vocabulary.words import Codes
from ..units import DIAMETER_UNITS
from ..validation import Check

ELEVATION_UNITS = ("m", "ft")
DEMAND_UNITS = ("L/s", "m³/h", "m³/d", "gpm")


@dataclass(frozen=True)
class BuildOptions:
    """How a register is read.

    Parameters
    ----------
    diameter_field, diameter_unit : the pipes' diameters, in ``mm``, ``in``, ``m`` or ``cm``.
    default_diameter_mm : for pipes that have none.
    tolerance_m : ends that are this near (m) are joined.
    split_crossings : join lines where they cross.
    id_field, roughness_field, material_field, year_field : of the pipes.
    year : the year to which ages are counted. Unset, this year.
    junction_id_field, junction_elevation_field, junction_demand_field : of the junctions.
    use_z : take elevations from Z values.
    fill_elevations : interpolate along the pipes where a field, Z or the DEM has no data.
    customer_demand_field : of the customers.
    demand_unit : of every demand given: ``L/s``, ``m³/h``, ``m³/d`` or ``gpm``.
    total_demand : of the whole network, in that unit.
    source_head_field, source_head_m : the sources' heads (m), from a field or one for all.
    prv_setting_field : the PRVs' outlet pressures (m).
    status_field : says whether a pipe is open, closed or has a check valve.
    service_field, in_service_only : says whether a pipe is in service; and whether to leave out those that are not.
    elevation_unit : ``m`` or ``ft``, for Z values and for an elevation field whose name does not say.
    codes : by a code of the register's own, or by ``field=code``, the word that it stands for.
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
    junction_id_field: str | None = None
    junction_elevation_field: str | None = None
    junction_demand_field: str | None = None
    use_z: bool = True
    fill_elevations: bool = False
    customer_demand_field: str | None = None
    demand_unit: str = "L/s"
    total_demand: float | None = None
    source_head_field: str | None = None
    source_head_m: float | None = None
    prv_setting_field: str | None = None
    status_field: str | None = None
    service_field: str | None = None
    in_service_only: bool = False
    elevation_unit: str | None = None
    codes: Codes = field(default_factory=dict)

    def __post_init__(self) -> None:
        check = Check(self)
        check.word("diameter_unit", DIAMETER_UNITS)
        check.word("demand_unit", DEMAND_UNITS)
        check.numbers("default_diameter_mm", "tolerance_m", "total_demand")
        check.numbers("source_head_m", least=-500, most=9000)
        check.whole_numbers("year", least=1800, most=2200)
        check.flags("split_crossings", "use_z", "fill_elevations", "in_service_only")
        if self.elevation_unit is not None:
            check.word("elevation_unit", ELEVATION_UNITS)
        check.instance("codes", Mapping)
        check_codes(self.codes)
