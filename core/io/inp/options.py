"""The [OPTIONS] and [TIMES] of an INP file."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...messages import InputError, tr
from ...network import tokens as tk
from ...network.elements import HEADLOSS_FORMULAS
from ...network.model import OPTION_QUANTITIES, Options
from ...units import DAY, FLOWS, FOOT, HOUR, PRESSURES, US_FLOWS, Units

# Prefix: the option, and the position of its value.
_NUMBERS = {
    "SPEC": ("specific_gravity", 2),
    "VISC": ("viscosity", 1),
    "TRIAL": ("trials", 1),
    "ACCU": ("accuracy", 1),
    "DEMA": ("demand_multiplier", 2),
    "MINI": ("minimum_pressure", 2),
    "REQ": ("required_pressure", 2),
    "PRES": ("pressure_exponent", 2),
    "EMIT": ("emitter_exponent", 2),
    "CHECKFREQ": ("checkfreq", 1),
    "MAXCHECK": ("maxcheck", 1),
    "DAMPLIMIT": ("damplimit", 1),
    "HEADERROR": ("headerror", 1),
    "FLOWCHANGE": ("flowchange", 1),
    "HTOL": ("htol", 1),
    "QTOL": ("qtol", 1),
    "RQTOL": ("rqtol", 1),
}
_NOT_HYDRAULIC = ("QUAL", "DIFF", "TOLE", "MAP", "VERI", "SEGM", "HYDR")
_TIMES = {"DURA": "duration", "HYDR": "hydraulic_timestep", "RULE": "rule_timestep", "STAR": "start_clocktime"}
_WATER_VISCOSITY_FT2_S = 1.1e-5


class OptionReader:
    """Collects option lines in any order, then gives them in our units."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.pressure_units = ""
        self.backflow = True
        self.incomplete: list[str] = []
        self.version_2_3 = False

    def option(self, words: list[str]) -> None:
        if len(words) < 2 or tk.keyword(words[0], _NOT_HYDRAULIC):
            return
        lead = tk.choice(words[0], ("UNIT", "HEADL", "UNBA", "PATT", "BACK", *_NUMBERS))
        if lead == "UNIT":
            self.values["flow_units"] = "LPS" if words[1].upper() == "SI" else tk.choice(words[1], FLOWS)
        elif lead == "HEADL":
            self.values["headloss"] = tk.choice(words[1], HEADLOSS_FORMULAS)
        elif lead == "UNBA":
            stop = tk.choice(words[1], ("STOP", "CONT")) == "STOP"
            self.values["extra_trials"] = -1 if stop else int(tk.number(words[2])) if len(words) > 2 else 0
        elif lead == "PATT":
            self.values["default_pattern"] = words[1]
        elif lead == "BACK" or (lead == "EMIT" and tk.keyword(words[1], ("BACK",))):
            self.version_2_3, self.backflow = True, tk.choice(words[-1], ("YES", "NO")) == "YES"
        elif lead == "PRES" and not tk.keyword(words[1], ("EXP",)):
            self.pressure_units = "METERS" if tk.keyword(words[1], ("METER",)) else tk.choice(words[1], PRESSURES)
        elif lead == "DEMA" and tk.keyword(words[1], ("MODEL",)):
            self.values["demand_model"] = tk.choice(words[-1], ("DDA", "PDA"))
        else:
            name, position = _NUMBERS[lead]
            if len(words) > position:
                self.values[name] = type(getattr(Options, name))(tk.number(words[position]))
            else:
                self.incomplete.append(" ".join(words))

    def time(self, words: list[str]) -> None:
        lead = tk.choice(words[0], ("STAT", "QUAL", "MINI", "PATT", "REPO", *_TIMES))
        if lead in ("STAT", "QUAL", "MINI"):
            return
        tk.need(words, 2)
        name = _TIMES.get(lead)
        if name is None:
            suffix = "timestep" if tk.choice(words[1], ("TIME", "STAR")) == "TIME" else "start"
            name = f"{'pattern' if lead == 'PATT' else 'report'}_{suffix}"
        self.values[name] = tk.seconds(words[-2:] if words[-1][:1].isalpha() else words[-1:])

    @property
    def flow_units(self) -> str:
        return self.values.get("flow_units", "GPM")

    @property
    def pressure_is_disputed(self) -> bool:
        """EPANET 2.2 ignores a pressure unit from the other family, and 2.3 obeys it."""
        foreign = ("METERS", "KPA") if self.flow_units in US_FLOWS else ("PSI",)
        return self.pressure_units in foreign and not self.version_2_3 and self.flow_units != "CMS"

    def units(self) -> Units:
        units = Units.epanet(self.flow_units, "" if self.pressure_is_disputed else self.pressure_units)
        if self._is_2_3 and units.pressure in (1.0, FOOT):
            # 2.3 takes these as heights of the liquid itself, 2.2 as heights of water.
            return replace(units, pressure=units.pressure * self.values.get("specific_gravity", 1.0))
        return units

    def emitter_units(self) -> Units:
        """2.3 gives emitters in psi or metres of head whatever the pressure unit."""
        if not self._is_2_3:
            return self.units()
        units = Units.epanet(self.flow_units)
        return units if self.flow_units in US_FLOWS else replace(units, pressure=self.values.get("specific_gravity", 1))

    @property
    def _is_2_3(self) -> bool:
        return self.version_2_3 or self.pressure_units in ("BAR", "FEET") or self.flow_units == "CMS"

    def options(self) -> Options:
        values = {"extra_trials": -1, "default_pattern": "1", "report_timestep": HOUR, **self.values}
        values["flow_units"] = self.flow_units
        values.setdefault("required_pressure", values.get("minimum_pressure", 0.0) + 0.1)
        units = self.units()
        for name, quantity in OPTION_QUANTITIES.items():
            values[name] = values.get(name, 0.0) * units.factor(quantity)
        if values.get("viscosity", 1.0) <= 1e-3:
            values["viscosity"] /= _WATER_VISCOSITY_FT2_S * (1 if self.flow_units in US_FLOWS else FOOT**2)
        return tidy(Options(**values))


def tidy(options: Options) -> Options:
    """Fill in zero time steps as EPANET does, and refuse values that it refuses."""
    for name in ("specific_gravity", "viscosity", "trials", "accuracy", "demand_multiplier", "emitter_exponent"):
        if not getattr(options, name) > 0:
            raise InputError(tr("The option '{name}' must be above zero. Correct it.", name=name))
    pattern_step = options.pattern_timestep or HOUR
    return replace(
        options,
        pattern_timestep=pattern_step,
        report_timestep=options.report_timestep or pattern_step,
        hydraulic_timestep=options.hydraulic_timestep or HOUR,
        report_start=0 if options.report_start > options.duration else options.report_start,
        start_clocktime=options.start_clocktime % DAY,
    )
