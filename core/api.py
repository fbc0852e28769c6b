"""The public interface of ``mainstay.core``. Once released, a name here keeps working."""

from .building.build import Built, build_network
from .building.options import BuildOptions
from .burst.locate import locate_burst
from .burst.location import BurstLocation
from .burst.loggers.times import Clock
from .burst.options import BurstMethod, BurstOptions, DateOrder, ReadingFormat, ReadingUnit, Sensor
from .burst.readings import Readings, parse_readings
from .checks.problems import Problem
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
from .failure.placement import Placement, place_new_valves
from .failure.shutoff import ShutoffPlan, shutoff_plan
from .feedback import Cancelled, Feedback
from .hydraulics.simulation import Simulation
from .io.inp.reader import read_inp
from .io.tables.catalogue import read_catalogue
from .io.tables.layer import Layer
from .io.tables.reader import read_table
from .io.vocabulary.codes import read_codes
from .io.wntr_model.build import to_wntr
from .io.wntr_model.export import write_inp
from .io.wntr_model.given import from_wntr
from .messages import InputError
from .network.model import Curve, Demand, Junction, Network, Options, Pipe, Pump, Reservoir, Tank, Valve
from .prices import Catalogue
from .renewal.options import PlanOptions, RenewalOptions, Score, Weight
from .renewal.plan import Plan, ScoredPipes, plan_renewal
from .renewal.ranking import Ranking, rank_renewal
from .simulation.options import SimulationOptions
from .simulation.simulate import simulate
from .sizing.options import Pick, SizingOptions, Supply
from .sizing.sizing import Front, Sizing, size_pipes
from .zoning.design import Scheme, ZoneDesign, design_zones
from .zoning.options import DesignOptions, ZoningMethod, ZoningOptions
from .zoning.zones import Zoning, pressure_zones

__all__ = [
    "BuildOptions",
    "Built",
    "BurstLocation",
    "BurstMethod",
    "BurstOptions",
    "Cancelled",
    "Catalogue",
    "Classes",
    "Clock",
    "Consequences",
    "Curve",
    "Customer",
    "DateOrder",
    "Demand",
    "DemandLaw",
    "DesignOptions",
    "FailureOptions",
    "Feedback",
    "Front",
    "InputError",
    "IsolationValve",
    "Junction",
    "Layer",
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
    "Sizing",
    "SizingOptions",
    "Supply",
    "Tank",
    "Valve",
    "Weight",
    "ZoneDesign",
    "Zoning",
    "ZoningMethod",
    "ZoningOptions",
    "build_network",
    "check_network",
    "design_zones",
    "failure_consequence",
    "from_wntr",
    "locate_burst",
    "parse_readings",
    "place_new_valves",
    "plan_renewal",
    "pressure_zones",
    "rank_renewal",
    "read_catalogue",
    "read_codes",
    "read_inp",
    "read_table",
    "shutoff_plan",
    "simulate",
    "size_pipes",
    "to_wntr",
    "write_inp",
]
