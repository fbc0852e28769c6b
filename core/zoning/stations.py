"""Puts sized zones together, with a booster or a PRV at each inlet."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..geometry import Point
from ..messages import mark
from ..network.edit import fresh_name, without
from ..network.elements import Curve, Junction, Pump, Valve
from ..network.model import Network
from ..units import water_power_kw
from .supply import Inlet, from_outlet
from .zones import Zoning

BOOSTER, PRV = mark("booster"), mark("PRV")
_NO_FLOW_LPS = 1e-4


@dataclass(frozen=True)
class Station:
    id: str
    kind: str
    zone: int
    fed_by: int | None
    flow_lps: float
    lift_m: float
    """Negative at a PRV."""
    outlet_pressure_m: float
    xy: Point | None

    @property
    def power_kw(self) -> float:
        return water_power_kw(self.flow_lps, max(self.lift_m, 0.0))


@dataclass(frozen=True)
class SizedZone:
    diameters_mm: dict[str, float]
    heads_m: dict[str, float]
    inflows_lps: dict[str, float]
    """By the outlet of each inlet."""

    def raised(self, metres: float) -> SizedZone:
        return replace(self, heads_m={node: head + metres for node, head in self.heads_m.items()})


def _holding_curve(flow_lps: float, lift_m: float, fire_lps: float) -> Curve:
    """A booster of variable speed, which holds its lift from no flow up to the peak and a fire."""
    most, droop = 1.2 * flow_lps + fire_lps, min(0.2, lift_m / 10)
    return Curve("pump", ((0.0, lift_m + droop), (flow_lps, lift_m), (most, lift_m - droop), (2 * most, lift_m / 2)))


def assemble(
    zoning: Zoning, inlets: dict[int, list[Inlet]], sized: dict[int, SizedZone], fire_lps: float = 0.0
) -> tuple[Network, list[Station]]:
    """Zones missing from ``sized`` draw nothing, and hang on an open pipe without a station."""
    bare = zoning.network
    heads = {reservoir.id: reservoir.head_m for reservoir in bare.reservoirs}
    diameters = {name: size for zone in sized.values() for name, size in zone.diameters_mm.items()}
    transfers = {inlet.pipe for some in inlets.values() for inlet in some}
    pipes = {
        pipe.id: replace(
            pipe,
            diam_mm=diameters.get(pipe.id, pipe.diam_mm),
            status="closed" if crosses and pipe.id not in transfers else "open",
        )
        for pipe, crosses in zip(bare.pipes, zoning.boundary)
    }
    stub_of = {pipe.from_node: pipe.id for pipe in bare.pipes[-len(bare.reservoirs) :]}
    nodes, links = (
        set(bare.node_index) | {inlet.outlet for some in inlets.values() for inlet in some},
        set(bare.link_index),
    )
    junctions, pumps, valves, curves, stations, unused = list(bare.junctions), [], [], {}, [], []
    for number, zone in sized.items():
        heads = {**zone.heads_m, **heads}
        for inlet in inlets[number]:
            upstream, flow = bare.nodes[bare.node_index[inlet.upstream]], zone.inflows_lps[inlet.outlet]
            site = upstream if inlet.pipe else bare.nodes[bare.node_index[inlet.outlet]]
            lift, intake = zone.heads_m[inlet.outlet] - heads[inlet.upstream], inlet.upstream
            if inlet.pipe:
                junctions.append(Junction(inlet.outlet, site.elev_m, xy=upstream.xy))
                pipes[inlet.pipe] = from_outlet(pipes[inlet.pipe], inlet)
            elif flow < _NO_FLOW_LPS:
                pipes[stub_of[intake]] = replace(pipes[stub_of[intake]], status="closed")
                continue
            elif lift > 0:
                unused.append(stub_of[intake])
            else:
                # EPANET lets no PRV touch a reservoir.
                intake = fresh_name(f"{upstream.id}_in", nodes)
                junctions.append(Junction(intake, site.elev_m, xy=upstream.xy))
                pipes[stub_of[upstream.id]] = replace(pipes[stub_of[upstream.id]], to_node=intake)
            pressure = float(bare.pressures(zone.heads_m[inlet.outlet], bare.node_index[site.id]))
            name = fresh_name(f"{'Booster' if lift > 0 else 'PRV'}_Z{number}", links)
            if lift > 0:
                curves[name] = _holding_curve(flow, lift, fire_lps)
                pumps.append(Pump(name, intake, inlet.outlet, curve=name))
            else:
                valves.append(
                    Valve(
                        name, intake, inlet.outlet, "PRV", pipes[inlet.pipe or stub_of[upstream.id]].diam_mm, pressure
                    )
                )
            stations.append(
                Station(
                    name,
                    BOOSTER if lift > 0 else PRV,
                    number,
                    zoning.zones[number - 1].fed_by,
                    flow,
                    lift,
                    pressure,
                    upstream.xy,
                )
            )
    network = replace(
        bare,
        junctions=tuple(junctions),
        pipes=tuple(pipes.values()),
        pumps=tuple(pumps),
        valves=tuple(valves),
        curves=curves,
    )
    return without(network, links=unused), stations
