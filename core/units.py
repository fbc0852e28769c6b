"""The one unit converter. Inside, everything is in m, mm (diameters), L/s, kW and metres of water."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, overload

if TYPE_CHECKING:
    from .types import Floats

FOOT = 0.3048
GRAVITY = 9.81
HOUR = 3600
DAY = 86400
MAX_HOURS = 8784

_HORSEPOWER_KW = 0.745699872
_GALLON = 3.785411784
_CUBIC_FOOT = 1000 * FOOT**3
US_FLOWS = {
    "GPM": _GALLON / 60,
    "CFS": _CUBIC_FOOT,
    "MGD": 1e6 * _GALLON / DAY,
    "IMGD": 1e6 * 4.54609 / DAY,
    "AFD": 43560 * _CUBIC_FOOT / DAY,
}
FLOWS = {"LPS": 1.0, "LPM": 1 / 60, "MLD": 1e6 / DAY, "CMH": 1000 / HOUR, "CMD": 1000 / DAY, "CMS": 1000.0, **US_FLOWS}

# EPANET's own rounded constants, so that a valve setting means here what it means there.
_PSI = FOOT / 0.4333
PRESSURES = {"METERS": 1.0, "FEET": FOOT, "PSI": _PSI, "KPA": _PSI / 6.895, "BAR": _PSI / 0.068948}


_LENGTHS = {
    "mm": 0.001,
    "cm": 0.01,
    "m": 1.0,
    "km": 1000.0,
    "in": 0.0254,
    "ft": FOOT,
    "yd": 3 * FOOT,
    "mi": 5280 * FOOT,
}
_KPA = 1 / 9.80665
SCALES = {
    "length": _LENGTHS,
    "elevation": {"m": 1.0, "ft": FOOT},
    "diameter": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8},
    "price": {name: 1 / metres for name, metres in _LENGTHS.items() if metres > 0.1},
    "velocity": {"m/s": 1.0, "ft/s": FOOT},
    "pressure": {
        "m": 1.0,
        "ft": FOOT,
        "kPa": _KPA,
        "MPa": 1000 * _KPA,
        "bar": 100 * _KPA,
        "mbar": _KPA / 10,
        "psi": 6.894757 * _KPA,
        "kgf/cm²": 10.0,
    },
    "flow": {
        "L/s": 1.0,
        "L/min": FLOWS["LPM"],
        "L/d": 1 / DAY,
        "m³/s": FLOWS["CMS"],
        "m³/h": FLOWS["CMH"],
        "m³/d": FLOWS["CMD"],
        "gpm": FLOWS["GPM"],
        "gpd": _GALLON / DAY,
        "MGD": FLOWS["MGD"],
    },
    "age": {"years": 1.0},
    "time": {"seconds": 1.0, "minutes": 60.0, "hours": float(HOUR)},
}
"""By quantity, what each unit that people write is worth in ours. A price goes by the length that it is for."""
SCALES["metered"] = {**SCALES["flow"], **SCALES["elevation"]}


@dataclass(frozen=True)
class Units:
    """What one of a source's units is worth in ours, by quantity."""

    flow: float = 1.0
    length: float = 1.0
    diameter: float = 1.0
    pressure: float = 1.0
    power: float = 1.0
    darcy_roughness: float = 1.0

    @classmethod
    def epanet(cls, flow_units: str, pressure_units: str = "") -> Units:
        """EPANET's family for a flow unit: feet and inches with US flows, metres and millimetres otherwise."""
        if flow_units in US_FLOWS:
            return cls(FLOWS[flow_units], FOOT, 25.4, PRESSURES[pressure_units or "PSI"], _HORSEPOWER_KW, FOOT)
        return cls(FLOWS[flow_units], pressure=PRESSURES[pressure_units or "METERS"])

    def factor(self, quantity: str) -> float:
        if quantity == "volume":
            return self.length**3
        return getattr(self, quantity) if quantity else 1.0

    def roughness(self, headloss: str) -> float:
        return self.darcy_roughness if headloss == "D-W" else 1.0

    def emitter(self, exponent: float) -> float:
        return self.flow / self.pressure**exponent

    def setting(self, valve_type: str) -> float:
        if valve_type in ("PRV", "PSV", "PBV"):
            return self.pressure
        return self.flow if valve_type == "FCV" else 1.0

    def curve(self, kind: str) -> tuple[float, float]:
        if kind == "volume":
            return self.length, self.length**3
        return self.flow, 1.0 if kind == "efficiency" else self.length


METRIC = Units()
STRICT_SI = Units(flow=1000.0, diameter=1000.0, power=0.001, darcy_roughness=1000.0)


@overload
def water_power_kw(flow_lps: float, head_m: float) -> float: ...
@overload
def water_power_kw(flow_lps: Floats | float, head_m: Floats) -> Floats: ...
def water_power_kw(flow_lps: Floats | float, head_m: Floats | float) -> Floats | float:
    """rho g Q H."""
    return GRAVITY * flow_lps * head_m / 1000


DIAMETER_UNITS = ("mm", "in", "m", "cm")
