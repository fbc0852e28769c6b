"""The one table of fields. It drives reading, writing, aliases and the reference page."""

from __future__ import annotations

from typing import NamedTuple

from .messages import mark


class Field(NamedTuple):
    type: type
    alias: str
    """What users see; it carries the unit."""
    quantity: str = ""
    """How a value in other units is converted; see ``Units``."""
    foreign: tuple[str, ...] = ()
    """Its names in layers from Gusnet, QGISRed, QWater and WNTR."""


FIELDS = {
    # The network
    "id": Field(
        str,
        mark("Id"),
        "",
        ("name", "PipeID", "JunctionID", "ReservID", "TankID", "PumpID", "ValveID", "DC_ID", "index"),
    ),
    "elev_m": Field(float, mark("Elevation (m)"), "length", ("elevation",)),
    "demand_lps": Field(float, mark("Demand (L/s)"), "flow", ("base_demand", "BaseDem", "DEMAND")),
    "pattern": Field(
        str,
        mark("Pattern"),
        "",
        (
            "demand_pattern",
            "head_pattern",
            "speed_pattern",
            "head_pattern_name",
            "speed_pattern_name",
            "IdPattDem",
            "DemPattID",
            "IdHeadPatt",
            "HeadPattID",
            "IdSpeedPat",
            "SpeedPatID",
        ),
    ),
    "category": Field(str, mark("Demand category")),
    "emitter": Field(float, mark("Emitter flow at 1 m (L/s)"), "emitter", ("emitter_coefficient", "EmittCoef")),
    "tag": Field(str, mark("Tag")),
    "head_m": Field(float, mark("Head (m)"), "length", ("base_head", "TotalHead", "HEAD")),
    "init_m": Field(float, mark("Initial level (m)"), "length", ("init_level", "IniLevel", "INITIALLEV")),
    "min_m": Field(float, mark("Lowest level (m)"), "length", ("min_level", "MinLevel", "MINIMUMLEV")),
    "max_m": Field(float, mark("Highest level (m)"), "length", ("max_level", "MaxLevel", "MAXIMUMLEV")),
    "diam_m": Field(float, mark("Diameter (m)"), "length", ("tank_diameter", "diameter")),
    "min_vol_m3": Field(float, mark("Least volume (m³)"), "volume", ("min_vol", "MinVolume", "MINIMUMVOL")),
    "curve": Field(
        str,
        mark("Curve"),
        "",
        (
            "pump_curve",
            "pump_curve_name",
            "IdHFCurve",
            "vol_curve",
            "vol_curve_name",
            "headloss_curve",
            "headloss_curve_name",
            "PumpCurvID",
            "IdVolCurve",
            "VolCurveID",
            "IdHeadLoss",
            "HeadLossID",
        ),
    ),
    "overflow": Field(bool, mark("May overflow")),
    "from_node": Field(str, mark("From node"), "", ("start_node_name", "NODE1")),
    "to_node": Field(str, mark("To node"), "", ("end_node_name", "NODE2")),
    "length_m": Field(float, mark("Length (m)"), "length", ("length",)),
    "diam_mm": Field(float, mark("Diameter (mm)"), "diameter", ("diameter",)),
    "roughness": Field(float, mark("Roughness"), "roughness", ("RoughCoeff",)),
    "minor_loss": Field(float, mark("Minor loss coefficient"), "", ("LossCoeff", "MINORLOSS")),
    "status": Field(str, mark("Status"), "", ("valve_status", "initial_status", "IniStatus")),
    "power_kw": Field(float, mark("Power (kW)"), "power", ("power",)),
    "speed": Field(float, mark("Relative speed"), "", ("base_speed",)),
    "valve_type": Field(str, mark("Valve type"), "", ("ValveType", "Type")),
    "setting": Field(float, mark("Setting (m, L/s or loss coefficient)"), "setting", ("initial_setting",)),
    "src_id": Field(str, mark("Source feature")),
    # The settings table
    "seq": Field(int, mark("Order")),
    "section": Field(str, mark("Section")),
    "name": Field(str, mark("Name")),
    "value": Field(str, mark("Value")),
    # Any result
    "ms_result": Field(str, mark("Results that Mainstay added")),
    # Problems
    "severity": Field(str, mark("Severity")),
    "kind": Field(str, mark("Kind")),
    "feature": Field(str, mark("Feature")),
    "message": Field(str, mark("Message")),
    # Simulation
    "press_m": Field(float, mark("Pressure (m)")),
    "pmin_m": Field(float, mark("Lowest pressure (m)")),
    "pmax_m": Field(float, mark("Highest pressure (m)")),
    "flow_lps": Field(float, mark("Flow (L/s)")),
    "vel_ms": Field(float, mark("Velocity (m/s)")),
    "loss_m_km": Field(float, mark("Head loss (m/km)")),
    # Renewal
    "ren_score": Field(float, mark("Renewal score")),
    "ren_rank": Field(int, mark("Renewal rank")),
    "ren_urgent": Field(int, mark("Urgent")),
    "load": Field(float, mark("Load")),
    "load_class": Field(str, mark("Load class")),
    "power_w_m": Field(float, mark("Dissipated power (W/m)")),
    "pagerank": Field(float, mark("PageRank")),
    "risk": Field(float, mark("Risk")),
    "risk_class": Field(int, mark("Risk class")),
    "plan_rank": Field(int, mark("Priority")),
    "plan_cost": Field(float, mark("Renewal cost")),
    "selected": Field(int, mark("Within the budget")),
    # Failure
    "segment": Field(int, mark("Segment")),
    "fail_score": Field(float, mark("Consequence score")),
    "fail_class": Field(int, mark("Consequence class")),
    "fail_rank": Field(int, mark("Consequence rank")),
    "fail_state": Field(str, mark("State of the scenario")),
    "lost_lps": Field(float, mark("Demand lost (L/s)")),
    "n_valves": Field(int, mark("Valves to shut")),
    "t_outage": Field(float, mark("Score from the outage")),
    "t_flow": Field(float, mark("Score from flow elsewhere")),
    "t_pressure": Field(float, mark("Score from pressure elsewhere")),
    "out_m": Field(float, mark("Pipe without water (m)")),
    "n_pipes": Field(int, mark("Pipes")),
    "valve": Field(str, mark("Valve")),
    "pipe": Field(str, mark("Pipe")),
    "state": Field(str, mark("State")),
    "more_score": Field(float, mark("Added score if it fails to close")),
    "more_lps": Field(float, mark("Added demand lost if it fails to close (L/s)")),
    "valve_rank": Field(int, mark("Maintenance rank")),
    "supply": Field(str, mark("Supply")),
    "before_m": Field(float, mark("Pressure before (m)")),
    "after_m": Field(float, mark("Pressure after (m)")),
    # Burst
    "burst_rank": Field(int, mark("Burst rank")),
    "burst_lps": Field(float, mark("Fitted burst flow (L/s)")),
    "misfit_m": Field(float, mark("Misfit (m)")),
    "plausible": Field(int, mark("Plausible")),
    "simulated": Field(int, mark("Simulated exactly")),
    "best_node": Field(str, mark("Best junction")),
    "n_nodes": Field(int, mark("Junctions")),
    # Zones and sizes
    "zone": Field(int, mark("Zone")),
    "boundary": Field(int, mark("Crosses a zone boundary")),
    "low_m": Field(float, mark("Lowest ground (m)")),
    "high_m": Field(float, mark("Highest ground (m)")),
    "relief_m": Field(float, mark("Relief (m)")),
    "exceeds": Field(int, mark("Exceeds the relief")),
    "tier": Field(int, mark("Tier")),
    "fed_by": Field(int, mark("Feeding zone")),
    "total_lps": Field(float, mark("Demand with what is passed on (L/s)")),
    "old_diam": Field(float, mark("Diameter before (mm)")),
    "cost": Field(float, mark("Cost")),
    "design": Field(int, mark("Design")),
    "capital": Field(float, mark("Capital cost")),
    "annual": Field(float, mark("Annual cost")),
    "resilience": Field(float, mark("Network resilience")),
    "surplus_kw": Field(float, mark("Surplus energy (kW)")),
    "pump_kw": Field(float, mark("Pumping energy (kW)")),
    "lift_m": Field(float, mark("Head added (m)")),
    "chosen": Field(int, mark("Chosen")),
    "zones": Field(int, mark("Zones")),
    "stations": Field(int, mark("Stations")),
    "feasible": Field(int, mark("Meets the limits")),
}
