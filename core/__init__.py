"""Mainstay's analyses for scripts. Nothing here imports QGIS or Qt.

The names below are the public interface. They load on first use, so that the plugin starts quickly.
"""

from importlib import import_module
from typing import Any

_MODULES = {
    "building.build": "build_network",
    "building.options": "BuildOptions",
    "burst.locate": "locate_burst",
    "burst.options": "BurstOptions Sensor",
    "burst.readings": "Readings parse_readings",
    "failure.consequence": "failure_consequence",
    "failure.options": "FailureOptions IsolationValve",
    "failure.shutoff": "shutoff_plan",
    "feedback": "Cancelled Feedback",
    "simulation.options": "SimulationOptions",
    "simulation.simulate": "simulate",
    "messages": "InputError",
    "diagnosis.diagnose": "check_network",
    "io.inp.reader": "read_inp",
    "io.wntr_model.export": "write_inp",
    "network.model": "Junction Network Pipe Pump Reservoir Tank Valve",
    "io.wntr_model.given": "from_wntr",
    "io.wntr_model.build": "to_wntr",
    "renewal.options": "PlanOptions RenewalOptions",
    "renewal.plan": "ScoredPipes plan_renewal",
    "renewal.ranking": "rank_renewal",
    "io.tables.catalogue": "read_catalogue",
    "prices": "Catalogue",
    "sizing.options": "SizingOptions",
    "sizing.sizing": "size_pipes",
    "io.tables.layer": "Layer",
    "io.tables.reader": "read_table",
    "zoning.design": "design_zones",
    "zoning.options": "DesignOptions ZoningOptions",
    "zoning.zones": "pressure_zones",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
