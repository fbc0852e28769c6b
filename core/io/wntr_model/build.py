"""Builds a ``WaterNetworkModel`` through WNTR's own API. WNTR's units are m, m3/s and W."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...feedback import LOG, Feedback
from ...messages import InputError, listed, tr
from ...network.model import Network, Options
from ...units import STRICT_SI
from .controls import add_controls
from .library import load_wntr
from .names import Names, one_line, one_word

if TYPE_CHECKING:
    from wntr.network import WaterNetworkModel

_CURVE_TYPES = {"pump": "HEAD", "volume": "VOLUME", "headloss": "HEADLOSS", "efficiency": "EFFICIENCY"}
_OPTIONS_ALIKE = (
    "specific_gravity",
    "viscosity",
    "trials",
    "accuracy",
    "demand_multiplier",
    "demand_model",
    "minimum_pressure",
    "required_pressure",
    "pressure_exponent",
    "emitter_exponent",
    "checkfreq",
    "maxcheck",
    "damplimit",
)
_TIMES_ALIKE = (
    "duration",
    "hydraulic_timestep",
    "pattern_timestep",
    "pattern_start",
    "report_timestep",
    "report_start",
    "start_clocktime",
)


def to_wntr(network: Network, feedback: Feedback = LOG) -> WaterNetworkModel:
    """The network's hydraulics as a ``wntr.network.WaterNetworkModel``, in WNTR's units: m, m3/s and W.

    Ids that EPANET cannot hold are changed, and any control that WNTR cannot hold is left out, each with a warning.

    Parameters
    ----------
    network : a ``Network``.
    feedback : takes the log and the progress, and can cancel.

    >>> wntr.sim.EpanetSimulator(to_wntr(read_inp("town.inp"))).run_sim()
    """
    # In L/s, because WNTR writes US emitters rightly only when their exponent is 0.5.
    network = network.with_options(flow_units="LPS")
    model, left_out = build_model(network, Names.kept(network, feedback), feedback)
    if left_out:
        feedback.warn(
            tr(
                "WNTR's model cannot hold these controls, and lacks them: {names}. Export an INP file to keep them.",
                names=listed(left_out),
            )
        )
    if network.carried:
        feedback.info(tr("Water quality, energy and labels are not in WNTR's model. An exported INP file has them."))
    return model


def build_model(network: Network, names: Names, feedback: Feedback) -> tuple[WaterNetworkModel, list[str]]:
    """The model, and the controls and rules that it cannot hold."""
    model = load_wntr().network.WaterNetworkModel()
    try:
        model.title = [one_line(line).lstrip("; ") for line in network.title.splitlines()]
        _set_options(model, network.options, names)
        _add_tables(model, network, names)
        _add_nodes(model, network, names, feedback)
        _add_links(model, network, names, feedback)
        return model, add_controls(model, network, names)
    except (AssertionError, KeyError, RuntimeError, ValueError) as error:
        raise InputError(
            tr("WNTR refuses the network: {cause}. Run 'Check network' to find what is wrong.", cause=error)
        ) from None


def _set_options(model: WaterNetworkModel, options: Options, names: Names) -> None:
    # Setting the formula afterwards would warn that roughness is not converted.
    hydraulic = load_wntr().network.options.HydraulicOptions(headloss=options.headloss)
    for name in _OPTIONS_ALIKE:
        setattr(hydraulic, name, getattr(options, name))
    hydraulic.inpfile_units = options.file_flow_units
    hydraulic.pattern = names.pattern.get(options.default_pattern)
    hydraulic.unbalanced = "STOP" if options.extra_trials < 0 else "CONTINUE"
    hydraulic.unbalanced_value = options.extra_trials if options.extra_trials >= 0 else None
    # WNTR keeps these two in the file's units.
    hydraulic.headerror = options.headerror / options.file_units.length
    hydraulic.flowchange = options.flowchange / options.file_units.flow
    model.options.hydraulic = hydraulic
    for name in _TIMES_ALIKE:
        setattr(model.options.time, name, int(getattr(options, name)))
    model.options.time.rule_timestep = options.rule_timestep or options.longest_step // 10


def _add_tables(model: WaterNetworkModel, network: Network, names: Names) -> None:
    for name, values in network.patterns.items():
        model.add_pattern(names.pattern[name], list(values))
    for name, curve in network.curves.items():
        x_scale, y_scale = STRICT_SI.curve(curve.kind)
        points = [(x / x_scale, y / y_scale) for x, y in curve.points]
        model.add_curve(names.curve[name], _CURVE_TYPES[curve.kind], points)


def _add_nodes(model: WaterNetworkModel, network: Network, names: Names, feedback: Feedback) -> None:
    for junction, demand in feedback.paced(zip(network.junctions, network.demands)):
        model.add_junction(
            names.node[junction.id],
            base_demand=float(demand.demand_lps / STRICT_SI.flow),
            demand_pattern=names.pattern.get(demand.pattern),
            elevation=float(junction.elev_m),
            demand_category=one_line(demand.category) or None,
        )
        if junction.emitter:
            model.get_node(names.node[junction.id]).emitter_coefficient = junction.emitter / STRICT_SI.flow
    for demand in feedback.paced(network.demands[len(network.junctions) :]):
        model.get_node(names.node[demand.junction]).add_demand(
            float(demand.demand_lps / STRICT_SI.flow),
            names.pattern.get(demand.pattern),
            one_line(demand.category) or None,
        )
    for reservoir in network.reservoirs:
        model.add_reservoir(names.node[reservoir.id], float(reservoir.head_m), names.pattern.get(reservoir.pattern))
    for tank in network.tanks:
        model.add_tank(
            names.node[tank.id], float(tank.elev_m), min_vol=float(tank.min_vol_m3), overflow=bool(tank.overflow)
        )
        # Set afterwards, since WNTR would refuse levels that EPANET takes in a tank of no diameter.
        added = model.get_node(names.node[tank.id])
        added.init_level = tank.init_m
        added.min_level = tank.min_m
        added.max_level = tank.max_m
        # With a volume curve the diameter goes unused, but EPANET takes 0 to mean a fixed head.
        added.diameter = 1.0 if math.isnan(tank.diam_m) else tank.diam_m
        added.vol_curve_name = names.curve.get(tank.curve)
    for node in feedback.paced(network.nodes):
        added = model.get_node(names.node[node.id])
        added.tag = one_word(node.tag) or None
        if node.xy:
            added.coordinates = node.xy


def _add_links(model: WaterNetworkModel, network: Network, names: Names, feedback: Feedback) -> None:
    roughness_unit = STRICT_SI.roughness(network.options.headloss)
    for pipe in feedback.paced(network.pipes):
        model.add_pipe(
            names.link[pipe.id],
            names.node[pipe.from_node],
            names.node[pipe.to_node],
            length=float(pipe.length_m),
            diameter=float(pipe.diam_mm / STRICT_SI.diameter),
            roughness=float(pipe.roughness / roughness_unit),
            minor_loss=float(pipe.minor_loss),
            initial_status="CLOSED" if pipe.status == "closed" else "OPEN",
            check_valve=pipe.status == "cv",
        )
    for pump in network.pumps:
        # A closed pump may lack both curve and power, yet WNTR and EPANET demand one.
        power_kw = 1.0 if math.isnan(pump.power_kw) else pump.power_kw
        model.add_pump(
            names.link[pump.id],
            names.node[pump.from_node],
            names.node[pump.to_node],
            pump_type="HEAD" if pump.curve else "POWER",
            pump_parameter=names.curve[pump.curve] if pump.curve else float(power_kw / STRICT_SI.power),
            speed=float(pump.speed),
            pattern=names.pattern.get(pump.pattern),
            initial_status=pump.status.upper(),
        )
    for valve in feedback.paced(network.valves):
        setting = 0.0 if math.isnan(valve.setting) else float(valve.setting / STRICT_SI.setting(valve.valve_type))
        model.add_valve(
            names.link[valve.id],
            names.node[valve.from_node],
            names.node[valve.to_node],
            diameter=float(valve.diam_mm / STRICT_SI.diameter),
            valve_type=valve.valve_type,
            minor_loss=float(valve.minor_loss),
            initial_setting=names.curve[valve.curve] if valve.valve_type == "GPV" else setting,
            initial_status=valve.status.upper(),
        )
    for link in feedback.paced(network.links):
        if link.tag or link.vertices:
            added = model.get_link(names.link[link.id])
            added.tag = one_word(link.tag) or None
            added.vertices = list(link.vertices)
