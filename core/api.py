"""The public interface of ``mainstay.core``. Once released, a name here keeps working."""

from .breaks.forecast import Forecast, forecast_breaks
from .breaks.options import ForecastOptions
from .building.build import Built, build_network
from .building.options import BuildOptions
from .burst.locate import locate_burst
from .burst.options import BurstMethod, BurstOptions, LoggerOptions
from .burst.record.leaks import Leaks, find_leaks
from .burst.single.location import BurstLocation
from .burst.siting.siting import Siting, place_loggers
from .calibration.calibrate import calibrate
from .calibration.options import CalibrationOptions
from .calibration.result import Calibration
from .calibration.status import calibration_status, declare_calibrated
from .checks.problems import Problem
from .comparison.compare import Comparison, compare_networks
from .comparison.options import ComparisonOptions
from .diagnosis.diagnose import check_network
from .failure.consequence import Consequences, failure_consequence
from .failure.options import (
    Classes,
    Customer,
    DemandLaw,
    FailureOptions,
    IsolationValve,
    MapBy,
    ModelValves,
    PlacementOptions,
)
from .failure.placement.placement import Placement, place_new_valves
from .failure.shutoff import ShutoffPlan, shutoff_plan
from .feedback import Cancelled, Feedback
from .fire.fireflow import FireFlows, fire_flow
from .fire.options import FireOptions
from .hydraulics.simulation import Simulation
from .io.inp.reader import read_inp
from .io.readings.hydrants import HydrantTest, read_hydrant_tests
from .io.readings.options import DateOrder, FlowUnit, ReadingFormat, ReadingUnit, Sensor
from .io.readings.table import Readings, parse_readings
from .io.readings.times import Clock
from .io.tables.catalogue import read_catalogue
from .io.tables.layer import Layer
from .io.tables.reader import read_table
from .io.vocabulary.codes import read_codes
from .io.wntr_model.build import to_wntr
from .io.wntr_model.export import write_inp
from .io.wntr_model.given import from_wntr
from .links.links import Links, place_links
from .links.options import LinkOptions
from .messages import InputError
from .network.elements import Curve, Demand, Junction, Pipe, Pump, Reservoir, Tank, Valve
from .network.model import Network, Options
from .pressure.manage import Management, manage_pressure
from .pressure.options import ManagementOptions
from .prices import Catalogue
from .renewal.options import Basis, PlanOptions, RenewalOptions, Score, Weight
from .renewal.plan import Plan, plan_renewal
from .renewal.ranking import Ranking, rank_renewal
from .renewal.scored import ScoredPipes
from .service.drawn import draw_models
from .simulation.options import SimulationOptions
from .simulation.simulate import simulate
from .sizing.options import Pick, SizingOptions, Supply
from .sizing.sizing import Front, Sizing, size_pipes
from .upgrade.options import UpgradeOptions
from .upgrade.upgrade import Upgrade, upgrade_pipes
from .zoning.design import ZoneDesign, design_zones
from .zoning.options import DesignOptions, ZoningMethod, ZoningOptions
from .zoning.scheme import Scheme
from .zoning.zones import Zoning, pressure_zones

__all__ = [
    "Basis",
    "BuildOptions",
    "Built",
    "BurstLocation",
    "BurstMethod",
    "BurstOptions",
    "Calibration",
    "CalibrationOptions",
    "Cancelled",
    "Catalogue",
    "Classes",
    "Clock",
    "Comparison",
    "ComparisonOptions",
    "Consequences",
    "Curve",
    "Customer",
    "DateOrder",
    "Demand",
    "DemandLaw",
    "DesignOptions",
    "FailureOptions",
    "Feedback",
    "FireFlows",
    "FireOptions",
    "FlowUnit",
    "Forecast",
    "ForecastOptions",
    "Front",
    "HydrantTest",
    "InputError",
    "IsolationValve",
    "Junction",
    "Layer",
    "Leaks",
    "LinkOptions",
    "Links",
    "LoggerOptions",
    "Management",
    "ManagementOptions",
    "MapBy",
    "ModelValves",
    "Network",
    "Options",
    "Pick",
    "Pipe",
    "Placement",
    "PlacementOptions",
    "Plan",
    "PlanOptions",
    "Problem",
    "Pump",
    "Ranking",
    "ReadingFormat",
    "ReadingUnit",
    "Readings",
    "RenewalOptions",
    "Reservoir",
    "Scheme",
    "Score",
    "ScoredPipes",
    "Sensor",
    "ShutoffPlan",
    "Simulation",
    "SimulationOptions",
    "Siting",
    "Sizing",
    "SizingOptions",
    "Supply",
    "Tank",
    "Upgrade",
    "UpgradeOptions",
    "Valve",
    "Weight",
    "ZoneDesign",
    "Zoning",
    "ZoningMethod",
    "ZoningOptions",
    "build_network",
    "calibrate",
    "calibration_status",
    "check_network",
    "compare_networks",
    "declare_calibrated",
    "design_zones",
    "draw_models",
    "failure_consequence",
    "find_leaks",
    "fire_flow",
    "forecast_breaks",
    "from_wntr",
    "locate_burst",
    "manage_pressure",
    "parse_readings",
    "place_links",
    "place_loggers",
    "place_new_valves",
    "plan_renewal",
    "pressure_zones",
    "rank_renewal",
    "read_catalogue",
    "read_codes",
    "read_hydrant_tests",
    "read_inp",
    "read_table",
    "shutoff_plan",
    "simulate",
    "size_pipes",
    "to_wntr",
    "upgrade_pipes",
    "write_inp",
]
