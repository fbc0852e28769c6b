"""The scale at which a network is drawn."""

from __future__ import annotations

import numpy as np

from ..geometry.lines import common_scale, path_length
from ..types import Ints
from .model import Network


def typical_length(network: Network) -> float:
    """The drawn length of a typical pipe, long pipes counting for more."""
    lengths = np.sort([path_length(network.path(link)) for link in network.links])
    return float(lengths[np.searchsorted(np.cumsum(lengths), 0.35 * lengths.sum())]) or 1.0


def metres_a_map_unit(network: Network) -> float | None:
    """From the pipes' lengths. None for a schematic, whose lines do not follow them."""
    pipes = network.pipes[:: len(network.pipes) // 2000 + 1]
    scale = common_scale([pipe.length_m for pipe in pipes], [path_length(network.path(pipe)) for pipe in pipes])
    return None if "schematic" in network.origin else scale


def spread_out(network: Network, junctions: Ints, most: int) -> Ints:
    """Farthest-point sampling: so many, each as far as can be from those before it."""
    if len(junctions) <= most:
        return junctions
    xy, gaps, chosen = np.nan_to_num(network.graph.xy[junctions]), np.full(len(junctions), np.inf), [0]
    while len(chosen) < most:
        gaps = np.minimum(gaps, np.hypot(*(xy - xy[chosen[-1]]).T))
        gaps[chosen] = -1
        chosen.append(int(gaps.argmax()))
    return junctions[chosen]
