"""The tables that a map sheet can show. Each output names its own in its algorithm's ``SHEET_TABLES``.

A layer carries that name, so the names stay from release to release.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...core.fields import SENSOR_MEANINGS, SETTING_MEANINGS
from ...core.messages import mark


class SheetTable(NamedTuple):
    analysis: str
    """Whose fields it shows, as ``ms_result`` calls it; empty for a layer that is wholly ours."""
    caption: str
    key: str
    """The field to sort by, falling if it starts with a minus."""
    columns: str
    only: str = ""
    """Rows in which this field is 0 or empty are left out."""
    preferred: str = ""
    """The same, unless that would leave none."""
    last: str = ""
    """Rows in which this field has a value come last."""
    one_of_each: str = ""
    """Of rows that agree in this field, the first stands for all."""
    meanings: Mapping[str, str] = {}
    """Fields that take the alias of another."""
    by_size: bool = False
    """The largest values of the key come first, whatever their sign."""


_FIRST_PIPES, _WORST, _LOWEST = mark("The first pipes"), mark("The worst outages"), mark("The lowest pressures")
TABLES = {
    "plan": SheetTable(
        "plan", mark("Projects, each by one of its pipes"), "project", "project plan_year id", one_of_each="project"
    ),
    "works": SheetTable(
        "upgrade", mark("The works, in order"), "order", "order id action length_m old_diam diam_mm cost"
    ),
    "breaks": SheetTable(
        "forecast", mark("The pipes most likely to break"), "-breaks_yr", "id breaks_yr break_rate length_m n_breaks"
    ),
    "burst": SheetTable(
        "burst", mark("Best fit"), "burst_rank", "id best_node burst_lps misfit_m", preferred="plausible"
    ),
    "losses": SheetTable("failure", _WORST, "loss_rank", "id lost_m3 cust_hours out_m n_valves", one_of_each="cause"),
    "scores": SheetTable("failure", _WORST, "fail_rank", "id lost_lps fail_score", one_of_each="cause"),
    "ranking": SheetTable("renewal", _FIRST_PIPES, "ren_rank", "id diam_mm load ren_score"),
    "pagerank": SheetTable("renewal", mark("PageRank"), "-pagerank", "id pagerank"),
    "sizes": SheetTable("sizes", mark("The dearest pipes"), "-cost", "id length_m old_diam diam_mm cost", only="cost"),
    "pressures": SheetTable("simulation", _LOWEST, "press_m", "id press_m pmin_m pmax_m"),
    "head losses": SheetTable(
        "simulation", mark("The steepest head losses"), "-loss_m_km", "id flow_lps vel_ms loss_m_km"
    ),
    "supply": SheetTable("shutoff", mark("Who is affected"), "supply", "id supply after_m"),
    "valve ranks": SheetTable("", mark("Valves to maintain first"), "valve_rank", "valve more_lps more_score"),
    "located": SheetTable("loggers", mark("The hardest to place"), "located", "id located"),
    "managed pressures": SheetTable("manage", _LOWEST, "pmin_m", "id zone before_m after_m pmin_m"),
    "closures": SheetTable("manage", mark("Pipes to close"), "zone", "id zone diam_mm length_m"),
    "upgraded pressures": SheetTable("upgrade", _LOWEST, "after_m", "id before_m after_m"),
    "projects": SheetTable(
        "", mark("Projects"), "project", "project plan_year material diam_mm laid length_m plan_cost"
    ),
    "leaks": SheetTable("", mark("Leaks"), "-burst_lps", "leak node start end burst_lps", last="end"),
    "fittings": SheetTable("", mark("Fit them in this order"), "order", "order pipe node gain_pct"),
    "valves to shut": SheetTable("", mark("Valves to shut"), "valve", "valve pipe"),
    "zones": SheetTable(
        "", mark("The largest zones"), "-n_nodes", "zone n_nodes relief_m demand_lps tier before_m after_m"
    ),
    "stations": SheetTable("", mark("Stations"), "-lift_m", "zone id flow_lps lift_m press_m"),
    "prvs": SheetTable("", mark("Stations"), "zone", "zone id pipe before_m after_m closes", meanings=SETTING_MEANINGS),
    "problems": SheetTable(
        "", mark("One problem of each kind"), "severity", "severity feature message", one_of_each="kind"
    ),
    "boundaries": SheetTable("zones", mark("Boundary pipes"), "-boundary", "id zone diam_mm status", only="boundary"),
    "heights": SheetTable("zones", mark("The highest junctions"), "-elev_m", "id zone elev_m"),
    "roughness": SheetTable("calibrate", mark("The greatest changes"), "-loss_pct", "id old_rough roughness loss_pct"),
    "uncertainty": SheetTable("calibrate", mark("The least certain heads"), "-head_sd_m", "id head_sd_m"),
    "fire ranks": SheetTable("fire", mark("The weakest"), "fire_rank", "id avail_lps need_lps limit_node"),
    "fire flows": SheetTable("fire", mark("The weakest"), "avail_lps", "id avail_lps need_lps limit_node"),
    "misfits": SheetTable(
        "", mark("The poorest fits"), "-after_m", "name before_m after_m held_m", meanings=SENSOR_MEANINGS
    ),
    "suspects": SheetTable("", mark("Pipes that seem shut"), "suspect", "suspect id rivals", only="chosen"),
    "links": SheetTable("", mark("New mains"), "order", "order from_node to_node length_m diam_mm cost gain_pct"),
    "compared pressures": SheetTable(
        "", mark("The greatest changes"), "change_m", "id before_m after_m change_m", by_size=True
    ),
    "differences": SheetTable(
        "", mark("The greatest changes"), "change_lps", "id change flow_0_lps flow_lps", by_size=True
    ),
    "pipes": SheetTable("", mark("The widest pipes"), "-diam_mm", "id diam_mm length_m"),
}
