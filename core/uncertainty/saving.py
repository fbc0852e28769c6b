"""A survey as JSON, by ids, so that it survives saving and edits.

What it names and the network lacks is passed over.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..hydraulics.demands import Demands
from ..messages import InputError, tr
from ..network.model import Network
from .states import State
from .survey import GAUGE, LOGGER, Instrument, Occasion


class SavedSurvey(NamedTuple):
    kinds: Sequence[str]
    instruments: Sequence[Instrument] = ()
    biases: Sequence[float] = ()
    occasions: Sequence[Occasion] = ()
    """Without their measured values."""
    suspects: Sequence[list[int]] = ()


def _short(value: float) -> float:
    return float(f"{value:.4g}")


def saved(network: Network, survey: SavedSurvey) -> str:
    members = defaultdict(list)
    for pipe, kind in zip(network.pipes, survey.kinds):
        members[kind].append(pipe.id)
    usual = max(members, key=lambda kind: len(members[kind]))
    instruments = [
        [one.kind, one.name, (network.nodes if one.is_head else network.links)[one.place].id, _short(bias)]
        for one, bias in zip(survey.instruments, survey.biases)
    ]
    occasions = [
        {
            "time": one.state.time_s,
            "tanks": {
                t.id: [_short(m), _short(sd)]
                for t, m, sd in zip(network.tanks, one.state.levels_m, one.state.level_sd_m)
            },
            "links": {network.links[link].id: _short(value) for link, value in one.state.links.items()},
            "instruments": one.instruments.tolist(),
            "noise": list(map(_short, one.noise_sd)),
            "demand": one.demand_sd,
            "hydrant": [network.nodes[one.hydrant].id, _short(one.flow_lps)] if one.flow_lps else [],
        }
        for one in survey.occasions
    ]
    content = {
        "kinds": {kind: names if kind != usual else [] for kind, names in members.items()},
        "instruments": instruments,
        "occasions": occasions,
        "suspects": [[network.links[link].id for link in alike] for alike in survey.suspects],
    }
    # No spaces, which a table's cells would lose at their ends.
    return json.dumps(content, separators=(",", ":")).replace(" ", "\\u0020")


def restored(network: Network, text: str) -> SavedSurvey:
    try:
        return _restored(network, json.loads(text))
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, StopIteration):
        raise InputError(tr("The network's record of its calibration is damaged. Calibrate it again.")) from None


def _restored(network: Network, content: dict[str, Any]) -> SavedSurvey:
    nodes, links = network.node_index, network.link_index
    usual = next(kind for kind, names in content["kinds"].items() if not names)
    kinds = {name: kind for kind, names in content["kinds"].items() for name in names}
    instruments, biases, numbers = list[Instrument](), [], np.full(len(content["instruments"]), -1)
    for number, (kind, name, place, bias) in enumerate(content["instruments"]):
        if place in (index := nodes if kind in (LOGGER, GAUGE) else links):
            numbers[number] = len(instruments)
            instruments.append(Instrument(kind, name, index[place]))
            biases.append(float(bias))
    occasions, demands = [], Demands(network)
    for one in content["occasions"]:
        levels, level_sd = np.reshape([one["tanks"].get(t.id, (t.init_m, 0)) for t in network.tanks], (-1, 2)).T
        switched = {links[name]: float(value) for name, value in one["links"].items() if name in links}
        switched = {link: value for link, value in switched.items() if network.links[link].status != "cv"}
        state = State(one["time"], demands.of_junctions([one["time"]])[0], levels, level_sd, switched)
        own, (hydrant, flow) = numbers[one["instruments"]], one["hydrant"] or (network.junctions[0].id, 0.0)
        if nodes.get(hydrant, len(nodes)) < len(network.junctions) and (own >= 0).any():
            whole = Occasion(
                state, own, np.zeros(len(own)), np.array(one["noise"]), one["demand"], nodes[hydrant], flow
            )
            occasions.append(whole.only(own >= 0))
    still_shut = (alike for alike in content["suspects"] if alike[0] in links and network.graph.closed[links[alike[0]]])
    suspects = [[links[name] for name in alike if name in links] for alike in still_shut]
    return SavedSurvey([kinds.get(pipe.id, usual) for pipe in network.pipes], instruments, biases, occasions, suspects)
