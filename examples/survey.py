"""The example town as it really is, and what a survey of it measures.

Its model is wrong in ways that calibration finds.
"""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ..core.feedback import LOG
from ..core.hydraulics.simulation import AT_THE_START, run
from ..core.hydraulics.snapshot import snapshot
from ..core.io.readings.hydrants import HYDRANT_WORDS
from ..core.io.tables.layer import Layer
from ..core.network.edit import with_status
from ..core.network.elements import Demand
from ..core.network.model import Network
from ..core.units import DAY, HOUR
from .town import YEAR, Town, logged

SHUT_PIPE = "P120"
# The true Hazen-Williams C as a share of the model's, by material.
_TRUE_SHARES = {"CI": 0.68, "DI": 0.85, "AC": 0.9}
_TESTED_JUNCTIONS = ("J20", "J47", "J66", "J92", "J118", "J141", "J160", "J183")
_TEST_LPS = 18.0


def hidden_truth(town: Town, seed: int = 7) -> Network:
    """Old iron is rougher than its model, the east of the town draws more, and a valve was left shut."""
    rng, network = np.random.default_rng(seed), town.network
    shares = (_TRUE_SHARES.get(material, 1.0) for material in town.register.column("material"))
    pipes = (replace(p, roughness=p.roughness * s * rng.uniform(0.94, 1.06)) for p, s in zip(network.pipes, shares))
    is_east = network.graph.xy[:, 0] > np.median(network.graph.xy[:, 0])
    junctions = (replace(j, demand_lps=j.demand_lps * (1.2 if e else 0.95)) for j, e in zip(network.junctions, is_east))
    truth = replace(network, pipes=tuple(pipes), junctions=tuple(junctions))
    return with_status(truth, {SHUT_PIPE}, "closed").with_options(hydraulic_timestep=900)


def survey_tables(town: Town, seed: int = 7) -> dict[str, Layer]:
    """A day of pressures, of the pump's flow and the tank's level, and hydrant tests on that day."""
    rng, truth, day = np.random.default_rng(seed), hidden_truth(town, seed), datetime(YEAR, 4, 8)
    pressures, flows = logged(town, truth, day, np.arange(0, DAY, 900), rng)
    tests = Layer("", list(HYDRANT_WORDS), [])
    for number, name in enumerate(_TESTED_JUNCTIONS):
        time_s, junction = (9 + number) * HOUR, truth.node_index[name]
        steady = snapshot(truth, time_s, LOG.quiet())
        flowing = replace(steady, further_demands=(Demand(name, _TEST_LPS),))
        heads = [run(one, AT_THE_START, LOG.quiet()).pressure_m[0, junction] for one in (steady, flowing)]
        static, residual = (heads + rng.normal(0, 0.1, 2)).round(1).tolist()
        tests.rows.append([name, str(day + timedelta(seconds=time_s)), _TEST_LPS, static, residual])
        tests.shapes.append([[tuple(truth.graph.xy[junction].tolist())]])
    return {"survey": pressures, "survey_flows": flows, "hydrant_tests": tests}
