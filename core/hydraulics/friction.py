"""Pipe formulas, for estimates between solves. Arguments broadcast."""

from __future__ import annotations

import numpy as np

from ..network.model import Network
from ..types import Floats
from ..units import GRAVITY

SMALL_PIPE_MS, LARGE_PIPE_MS, LARGE_FROM_MM = 0.75, 1.15, 400
_VISCOSITY_M2_S = 1.022e-6


def area_m2(diameter_mm: Floats) -> Floats:
    return np.pi / 4 * (diameter_mm / 1000) ** 2


def velocity(flow_lps: Floats, diameter_mm: Floats) -> Floats:
    return np.abs(flow_lps) / 1000 / area_m2(diameter_mm)


def economic_velocity(diameter_mm: Floats) -> Floats:
    """The middle of the customary design ranges, in m/s."""
    return np.where(diameter_mm < LARGE_FROM_MM, SMALL_PIPE_MS, LARGE_PIPE_MS)


class Friction:
    """Head loss in a network's pipes. Flows and diameters have the pipes on their last axis."""

    def __init__(self, network: Network, roughness: Floats | None = None) -> None:
        self._formula, self._viscosity = network.options.headloss, network.options.viscosity * _VISCOSITY_M2_S
        self._length = network.graph.length
        self._roughness = np.array([pipe.roughness for pipe in network.pipes]) if roughness is None else roughness
        self._minor = np.array([pipe.minor_loss for pipe in network.pipes])

    def loss_m(self, flow_lps: Floats, diameter_mm: Floats) -> Floats:
        """By Hazen-Williams, Chezy-Manning, or Darcy-Weisbach with the Swamee-Jain factor; and minor losses."""
        flow, diameter = np.abs(flow_lps) / 1000, diameter_mm / 1000
        speed = velocity(flow_lps, diameter_mm)
        velocity_head = speed**2 / (2 * GRAVITY)
        if self._formula == "H-W":
            slope = 10.667 * (flow / self._roughness) ** 1.852 / diameter**4.871
        elif self._formula == "C-M":
            slope = 10.29 * (self._roughness * flow) ** 2 / diameter**5.333
        else:
            reynolds = np.maximum(speed * diameter / self._viscosity, 1.0)
            swamee_jain = (
                0.25 / np.log10(self._roughness / diameter_mm / 3.7 + 5.74 / np.maximum(reynolds, 2000) ** 0.9) ** 2
            )
            slope = np.maximum(swamee_jain, 64 / reynolds) / diameter * velocity_head
        return slope * self._length + self._minor * velocity_head

    def gradient(self, flow_lps: Floats, diameter_mm: Floats) -> Floats:
        """Metres of loss for one more L/s, at a flow above zero."""
        return (self.loss_m(flow_lps * 1.01, diameter_mm) - self.loss_m(flow_lps, diameter_mm)) / (
            0.01 * np.abs(flow_lps)
        )
